"""Puts blocks of rows together as a table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from graphblas import Matrix

from ...grb import Indices, Scratch

ASSIGNMENTS, ENTRIES_PER_ASSIGNMENT = 16, 1 << 24


def write_blocks(
    results: list[Matrix], rows: Indices, batches: Iterable[tuple[Indices, list[Matrix]]]
) -> None:
    """Write the blocks to the rows in turn. An assignment passes over all, so they are few."""
    enough = max(len(rows) // ASSIGNMENTS, ENTRIES_PER_ASSIGNMENT // max(results[0].ncols, 1))
    held: list[list[Matrix]] = []
    count = 0
    for batch, blocks in batches:
        held.append(blocks)
        count += len(batch)
        if count >= min(enough, len(rows)):
            for matrix, pieces in zip(results, zip(*held, strict=True), strict=True):
                _write_rows(matrix, rows[:count], pieces)
            rows, held, count = rows[count:], [], 0


def _write_rows(matrix: Matrix, rows: Indices, blocks: Sequence[Matrix]) -> None:
    with Scratch() as scratch:
        tiles = [[scratch.hold(block)] for block in blocks]
        if len(rows) == matrix.nrows:
            matrix.ss.concat(tiles)
            return
        stack = scratch.hold(Matrix(matrix.dtype, len(rows), matrix.ncols))
        stack.ss.concat(tiles)
        matrix[rows, :] << stack
