"""A path of fewest edges between two vertices, by searching from both ends.

One search follows edges out of the source, the other edges into the target, and the smaller
frontier advances a whole level at a time. The two visited sets stay disjoint until some edge joins
their frontiers, so the first such edge lies on a shortest path.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from ..graph import prepare
from ..graph.results import follow_parents
from ..grb import NONE, Cells, Rows, Scratch, cells, kernel, memory_errors, rows


@kernel
def _meet(edges: tuple[Rows, Rows], parents: tuple[Cells, Cells], queues: NDArray[np.int64]) -> int:
    """The first vertex that both searches reach, or NONE. Each queue starts with its root."""
    side, start, end = 0, 0, 1
    other_start, other_end = 0, 1
    while start < end and other_start < other_end:
        if end - start > other_end - other_start:
            side, start, end, other_start, other_end = 1 - side, other_start, other_end, start, end
        A, parent, other_parent, queue = edges[side], parents[side], parents[1 - side], queues[side]
        level_end = end
        for k in range(start, level_end):
            for head in A.row(queue[k]):
                if parent[head] == NONE:
                    parent[head] = queue[k]
                    if other_parent[head] != NONE:
                        return head
                    queue[end] = head
                    end += 1
        start = level_end
    return NONE


@memory_errors
def bidirectional_bfs(G: Any, source: int, target: int) -> list[int] | None:
    """A path of fewest edges from source to target, or ``None`` if there is none.

    Parameters
    ----------
    G : PreparedGraph, or anything that Graph takes
    source, target : int

    Returns
    -------
    list of int or None
        The vertices of the path, both ends included.

    Notes
    -----
    O(n) time and memory, plus the edges searched: at most m, and in a small-world graph far fewer.
    The first call on a directed graph computes ``G.AT``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2, 0], [1, 2, 3, 2])
    >>> lg.bidirectional_bfs(G, 0, 3), lg.bidirectional_bfs(G, 3, 0)
    ([0, 2, 3], None)
    """
    G = prepare(G)
    source, target = G.naming.index(source, "source"), G.naming.index(target, "target")
    if source == target:
        return G.naming.answer([source])
    with Scratch() as scratch:
        before, after = (cells(scratch.full(dtypes.INT64, G.n, NONE)) for _ in range(2))
        before[source], after[target] = source, target
        queues = np.empty((2, G.n), np.int64)
        queues[:, 0] = source, target
        middle = _meet((rows(G.edges), rows(G.AT)), (before, after), queues)
        if middle == NONE:
            return None
        first, second = (follow_parents(side.vector, middle) or [] for side in (before, after))
        return G.naming.answer(first + second[-2::-1])
