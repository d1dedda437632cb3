"""What both ways answer, and how a large job is cut into blocks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np
from graphblas import Matrix, Vector, binary

from ...grb import Indices, Scratch, as_bitmap
from ...grb.memory import require_memory
from ...parallel.batches import over_batches
from ..engine.stacking import write_blocks

FULL_ENTRY_BYTES = 9  # a value, and a byte that says whether it is there
SPARSE_ENTRY_BYTES = 32  # a value and a column, in its block and in the table


class Blocks(NamedTuple):
    """``work(shared, batch)`` gives the answer for a batch, as ``over_batches`` takes it."""

    work: Callable[[Any, Indices], Any]
    shared: Any
    batching: dict[str, Any]

    def over(self, items: Indices, options: dict[str, Any]) -> Iterator[tuple[Indices, Any]]:
        return over_batches(self.work, self.shared, items, **self.batching | options)


class Oracle(Protocol):
    """Answers questions about the distances of one graph. Vertices are indices."""

    dtype: Any

    def rows(self, sources: int, targets: Indices | None, cutoff: Any) -> Blocks:
        """For so many sources: a batch of them gives its rows of the table."""

    def pairs(self, origins: Indices, destinations: Indices) -> Blocks:
        """A batch of the pairs' positions gives a Vector of their distances."""


def require_room(sources: int, targets: int, cutoff: Any) -> None:
    """With a cutoff the size is not known beforehand, and ``table`` checks it as it goes."""
    if cutoff is None:
        _require(sources * targets * FULL_ENTRY_BYTES, sources, targets)


def _require(size: int, sources: int, targets: int) -> None:
    what = f"a table of {sources:,} sources by {targets:,} targets"
    require_memory(size, what, "pass fewer of them, or a lower cutoff")


def table(
    blocks: Blocks, dtype: Any, sources: Indices, width: int, cutoff: Any, options: dict[str, Any]
) -> Matrix:
    """All the blocks as one Matrix. With a cutoff it is sparse."""
    return tables(blocks, [dtype], sources, width, cutoff, options)[0]


def tables(
    blocks: Blocks,
    dtypes: list[Any],
    sources: Indices,
    width: int,
    cutoff: Any,
    options: dict[str, Any],
) -> list[Matrix]:
    """The same, where a batch may give a block for each of several tables."""
    names = zip(dtypes, ("distance", "along"), strict=False)
    results = [Matrix(dtype, len(sources), width, name=name) for dtype, name in names]
    if not len(sources) or not width:
        return results
    answers = blocks.over(sources, {"description": "distances"} | options)
    batches = ((batch, parts_of(block)) for batch, block in answers)
    if cutoff is None:
        write_blocks(list(map(as_bitmap, results)), np.arange(len(sources)), batches)
        for result in results:
            result.ss.config["sparsity_control"] = "auto"
        return results
    with Scratch() as scratch:
        tiles, entries = [], 0
        for _, parts in batches:
            tiles.append(list(map(scratch.hold, parts)))
            entries += len(parts) * parts[0].nvals
            _require(SPARSE_ENTRY_BYTES * entries, *results[0].shape)
        for k, result in enumerate(results):
            result.ss.concat([[parts[k]] for parts in tiles])
    return results


def parts_of(block: Matrix | list[Matrix]) -> list[Matrix]:
    return block if isinstance(block, list) else [block]


def paired(
    oracle: Oracle, origins: Indices, destinations: Indices, options: dict[str, Any]
) -> Vector:
    """The pairs go in the order of their origins, so that a batch can share a search among them."""
    result = Vector(oracle.dtype, len(origins), name="distance")
    options = {"description": "distances", "unit": "pair"} | options
    order = np.argsort(origins, kind="stable")
    for batch, found in oracle.pairs(origins, destinations).over(order, options):
        with Scratch() as scratch:
            result(binary.second)[batch] << scratch.hold(found)
    return result.wait()
