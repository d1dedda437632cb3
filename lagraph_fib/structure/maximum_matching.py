"""A maximum matching of a bipartite graph: the rows of a matrix against its columns.

Each augmenting path depends on the last, so they are found by element calls. A greedy matching
comes first, in which the rows with the fewest entries choose first. That leaves few paths to find.

The searches are Pothen and Fan's, with Duff, Kaya and Uçar's fairness. In a phase each free row
searches depth first through the columns that no other search of the phase has seen, and stops at
the first row that has a free column. Phases try the columns in rising and falling order by turns.
When a phase finds no path, the matching is maximum.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from graphblas.dtypes import INT64

from ..graph import Graph, Naming, PreparedGraph, arrays, convert, prepare, row_counts
from ..graph.aliases import GraphLike
from ..graph.compaction import narrowed, sides, widened
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    as_csr,
    cells,
    entry_point,
    kernel,
    pattern_rows,
    where,
)


@entry_point
def maximum_matching(A: GraphLike) -> Vector:
    """As many entries of a matrix as can be chosen with no two in one row or column.

    This is a maximum matching of the bipartite graph of rows and columns.

    Parameters
    ----------
    A : Matrix, SciPy sparse array or Graph
        Of any shape. Values are ignored, so a stored zero is an edge; +inf is none. A graph stands
        for its adjacency matrix: tails against heads.

    Returns
    -------
    Vector
        INT64: the column of each matched row, and no entry for the others.

    See Also
    --------
    assignment : The cheapest matching, where the values count.
    maximal_matching : A matching of a graph that need not be bipartite.

    Notes
    -----
    Augmenting paths are found by depth-first searches in phases [1]_, on one core. A phase takes
    O(m + n) time. There are n phases at worst, and seldom more than a few dozen.

    References
    ----------
    .. [1] A. Pothen and C.-J. Fan, "Computing the block triangular form of a sparse matrix", ACM
       Transactions on Mathematical Software 16(4), 1990.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> A = gb.Matrix.from_coo([0, 0, 1, 2], [0, 1, 0, 0], True)
    >>> lg.maximum_matching(A).to_dict()
    {0: 1, 1: 0}
    """
    entries, rows, columns = _entries(A)
    return widened(_matched(entries), rows, values=columns)


def _matched(A: Matrix) -> Vector:
    if not A.nvals:
        return Vector(INT64, A.nrows)
    with Scratch() as scratch:
        column_of, row_of = (scratch.full(INT64, size, NONE) for size in A.shape)
        degree = scratch.hold(row_counts(A))  # A plus.pair 1
        free = np.argsort(degree.to_dense(), kind="stable")
        seen = cells(scratch.full(INT64, A.ncols, 0))
        path, agenda = np.empty(A.nrows, np.int64), np.empty((2, A.nvals), np.int64)
        _augment(pattern_rows(A), cells(column_of), cells(row_of), seen, free, path, *agenda)
        return where(column_of, "!=", NONE).new()


def _entries(A: Any) -> tuple[Matrix, Naming, Naming]:
    """The matrix in compressed rows, and the namings of its rows and its columns."""
    if arrays.is_sparse(A) and not isinstance(A, (Graph, PreparedGraph)):
        entries = convert.checked_entries(arrays.sparse_matrix(A))
        rows, columns = sides(entries)
        return as_csr(narrowed(entries, rows, columns)), rows, columns
    G = prepare(A)
    return G.edges, G.naming, G.naming


@kernel
def _augment(
    A: Rows,
    column_of: Cells,
    row_of: Cells,
    seen: Cells,
    free: Indices,
    path: Indices,
    agenda: Indices,
    depths: Indices,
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
