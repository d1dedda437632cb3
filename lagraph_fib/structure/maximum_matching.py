"""A maximum matching of a bipartite graph: the rows of a matrix against its columns.

While the free rows have many edges, each names a free column in one product, and each column
takes one of those who named it. That matches most rows of a wide graph.

The rest need augmenting paths, which are long and thin: Pothen and Fan's depth-first searches,
with Duff, Kaya and Uçar's fairness. In a phase each free row searches through the columns that no
other search of the phase has seen, and takes a free column as soon as one is in sight. Phases try
the columns in rising and falling order by turns. When one finds no path, the matching is largest.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary
from graphblas.dtypes import INT64
from numpy.typing import NDArray

from ..graph import Graph, PreparedGraph, arrays, convert, prepare
from ..grb import (
    NONE,
    Cells,
    Rows,
    Scratch,
    as_csr,
    bulk,
    cells,
    costs,
    kernel,
    memory_errors,
    rows,
)
from .engine.chance import generator
from .engine.degrees import at_tails
from .engine.proposals import proposals, tickets

CALLS_A_ROUND = 12
Worklist = NDArray[np.int64]


@memory_errors
def maximum_matching(A: Any) -> Vector:
    """As many entries of a matrix as can be chosen with no two in one row or column.

    Values are ignored, so a stored zero is an edge; +inf is none. A phase takes O(m + n) time.
    There are n at worst, and seldom more than a few dozen.

    Parameters
    ----------
    A : Matrix, SciPy sparse array or Graph
        Of any shape. A graph stands for its adjacency matrix: tails against heads.

    Returns
    -------
    Vector
        INT64: the column of each matched row, and no entry for the others.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> A = gb.Matrix.from_coo([0, 0, 1, 2], [0, 1, 0, 0], True)
    >>> lg.maximum_matching(A).to_dict()
    {0: 1, 1: 0}
    """
    A = _entries(A)
    if not A.nvals:
        return Vector(INT64, A.nrows)
    with Scratch() as scratch:
        column_of, row_of = (scratch.full(INT64, size, NONE) for size in A.shape)
        _propose(A, column_of, row_of, scratch)
        free = bulk.indices(scratch.hold(column_of.select("==", NONE).new()))
        seen = cells(scratch.full(INT64, A.ncols, 0))
        path, agenda = np.empty(A.nrows, np.int64), np.empty((2, A.nvals), np.int64)
        _augment(rows(A), cells(column_of), cells(row_of), seen, free, path, *agenda)
        return column_of.select("!=", NONE).new()


def _entries(A: Any) -> Matrix:
    if arrays.is_sparse(A) and not isinstance(A, (Graph, PreparedGraph)):
        return as_csr(convert.checked_entries(arrays.sparse_matrix(A)))
    return prepare(A).edges


def _is_wide(free_rows: int, A: Matrix) -> bool:
    """Whether a round is cheaper than these rows' own searches, which walk about as many edges."""
    calls = CALLS_A_ROUND * costs.NOTATION_CALL + costs.TRANSPOSE * (free_rows + A.ncols / 8)
    edges = free_rows * A.nvals / A.nrows
    return bool(edges > costs.break_even(costs.RELAX, 2 * costs.PULL, 2 * calls))


def _propose(A: Matrix, column_of: Vector, row_of: Vector, scratch: Scratch) -> None:
    if not _is_wide(A.nrows, A):
        return
    random = generator(None)
    free_rows, free_columns = (scratch.hold(tickets(size, random)) for size in A.shape)
    T, before = scratch.hold(at_tails(free_rows, A)), 2 * A.nrows
    while _is_wide(free_rows.nvals, A) and free_rows.nvals < 0.75 * before:
        before = free_rows.nvals
        asking, named = scratch.hold(proposals(T, free_rows, free_columns)).to_coo()
        taken = Vector.from_coo(named, asking, INT64, size=A.ncols, dup_op=binary.min)
        columns, winners = scratch.hold(taken).to_coo()
        placed = scratch.hold(Vector.from_coo(winners, columns, INT64, size=A.nrows))
        row_of(binary.second) << taken
        column_of(binary.second) << placed
        free_columns(~taken.S, replace=True) << free_columns
        free_rows(~placed.S, replace=True) << free_rows


@kernel
def _augment(
    A: Rows,
    column_of: Cells,
    row_of: Cells,
    seen: Cells,
    free: Worklist,
    path: Worklist,
    agenda: Worklist,
    depths: Worklist,
) -> None:
    """``agenda`` holds columns to try, ``path`` the rows down from the free one.

    ``seen`` is the last phase that went through a column. In phase 0 none may, so it is greedy.
    """
    waiting, phase = len(free), 0
    while waiting:
        left = 0
        for place in range(waiting):
            row, depth, pending, end = free[place], 0, 0, NONE
            while row != NONE:
                path[depth], first = row, pending
                for column in A.row(row):
                    if row_of[column] == NONE:
                        end = column
                        break
                    if phase:
                        agenda[pending], depths[pending] = column, depth + 1
                        pending += 1
                if end != NONE:
                    break
                for k in range((pending - first) // 2 * (phase % 2)):
                    low, high = first + k, pending - 1 - k
                    agenda[low], agenda[high] = agenda[high], agenda[low]
                row = NONE
                while pending and row == NONE:
                    pending -= 1
                    column = agenda[pending]
                    if seen[column] != phase:
                        seen[column] = phase
                        row, depth = row_of[column], depths[pending]
            if end == NONE:
                free[left] = free[place]
                left += 1
                continue
            for step in range(depth, -1, -1):  # each row takes a column, and hands back its own
                row = path[step]
                row_of[end], own = row, column_of[row]
                column_of[row], end = end, own
        if phase and left == waiting:
            return
        waiting, phase = left, phase + 1
