"""Bridges and articulation points, from one depth-first search (Hopcroft and Tarjan).

In an undirected graph, every neighbour that was entered before a vertex is still on the search's
path, so its depth names it. Let low(v) be the least depth that an edge from v's subtree reaches,
other than the edge to v's parent. If low(v) is no less than the parent's depth, the subtree falls
off with the parent. If it is greater, the subtree falls off with that one edge.

A row is read once, as its vertex is entered. No step is wide, so all are element calls.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary
from graphblas.dtypes import BOOL, INT64

from ..errors import Advice, warn
from ..graph import PreparedGraph, in_user_indices, prepare, prepare_undirected
from ..graph.aliases import GraphLike
from ..graph.requirements import warn_of_lost_edges
from ..graph.rows import parallel_pairs
from ..grb import (
    INT64_MAX,
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    entry_point,
    kernel,
    pattern_rows,
)

UNSEEN = INT64_MAX  # deeper than any vertex
LEAVE = NONE
KEEP_THEM = Advice(
    'make the graph with keep=True, so that such an edge is no bridge; or say duplicates="min"',
    "say --duplicates min if they are one edge",
)
SETTLE_IT = Advice('say duplicates="min" to confirm it', "say --duplicates min to confirm it")


@entry_point
@in_user_indices()
def bridges(G: GraphLike) -> Matrix:
    """The edges of an undirected graph that lie on no cycle.

    Removing one leaves no path between its ends.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.
        An edge that has several rows is no bridge, unless ``duplicates=`` made them one.

    Returns
    -------
    Matrix
        Symmetric and n by n: the bridges, with their weights. If only the pattern of a directed
        graph is symmetric, the entries are all true.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    Warns
    -----
    GraphWarning
        If parallel edges were dropped by default, so that a bridge may have had one. Also if the
        rows list every edge both ways with the same weight, which is taken for one edge.

    See Also
    --------
    articulation_points, connected_components

    Notes
    -----
    The method is one depth-first search, which runs on one core and does not recurse. It takes
    O(m + n) time and memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], [5, 6, 7, 8], directed=False)
    >>> lg.bridges(G).to_dicts()
    {2: {3: 8}, 3: {2: 8}}
    """
    given = prepare(G)
    G = prepare_undirected(given, "bridges", weights=False)
    found = Matrix(G.edges.dtype, G.n, G.n)
    with Scratch() as scratch:
        pairs = scratch.hold(bridging_pairs(G))
        if not pairs.nvals:
            return found
        if (parallel := parallel_pairs(given)) is None:
            warn_of_lost_edges(given, "bridges", KEEP_THEM)
        else:  # parallel edges are a cycle, even if only one way has several arcs
            if (table := given.table) and table.duplicates is None and table.repeats_each_edge:
                warn("every edge is listed both ways, and bridges takes the two for one", SETTLE_IT)
            both = scratch.hold(scratch.hold(parallel).ewise_add(parallel.T, binary.any).new())
            pairs = scratch.hold(pairs.dup(mask=~both.S))
        bulk.ewise_mult(found, G.edges, pairs, binary.first[found.dtype])
    return found


@entry_point
@in_user_indices()
def articulation_points(G: GraphLike) -> Vector:
    """The vertices of an undirected graph whose removal splits their component.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights, self-loops and parallel edges
        make no difference.

    Returns
    -------
    Vector
        BOOL, with a true entry at each such vertex and no others.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    bridges, connected_components

    Notes
    -----
    The search is that of ``bridges``. It takes O(m + n) time and memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], directed=False)
    >>> lg.articulation_points(G).to_dict()
    {2: True}
    """
    G = prepare_undirected(G, "articulation_points", weights=False)
    found = Vector(BOOL, G.n)
    with Scratch() as scratch:
        bulk.select(found, _weak_spots(G, scratch)[1], "==", True)
    return found


@entry_point
def bridging_pairs(G: PreparedGraph) -> Matrix:
    """The symmetric pattern of the bridges, if each entry of the graph is one edge."""
    with Scratch() as scratch:
        hangs_from = scratch.sparse(INT64, G.n)
        bulk.select(hangs_from, _weak_spots(G, scratch)[0], "!=", NONE)
        ends = np.array(bulk.pointers(hangs_from), np.uint64)
    return Matrix.from_coo(ends.ravel(), ends[::-1].ravel(), True, nrows=G.n, ncols=G.n)


def _weak_spots(G: PreparedGraph, scratch: Scratch) -> tuple[Vector, Vector]:
    """Two full vectors: the parent of each vertex that hangs by a bridge, and which are cuts."""
    depth = scratch.full(INT64, G.n, UNSEEN)
    hangs_from, is_cut = scratch.full(INT64, G.n, NONE), scratch.full(BOOL, G.n, False)
    if G.n:
        path, low = np.empty((2, G.n), np.int64)
        agenda = np.empty(bulk.nvals(G.edges) + 2, np.int64)  # a LEAVE takes its vertex's place
        views = cells(depth), cells(hangs_from), cells(is_cut)
        _search(pattern_rows(G.edges), *views, path, low, agenda)
    return hangs_from, is_cut


@kernel
def _search(
    A: Rows,
    depth: Cells,
    hangs_from: Cells,
    is_cut: Cells,
    path: Indices,
    low: Indices,
    agenda: Indices,
) -> None:
    """``path`` and ``low`` are a stack, by depth. ``agenda`` holds v to enter it, or LEAVE."""
    for root in range(len(path)):
        agenda[0], pending, top, subtrees = root, 1, -1, 0
        while pending:
            pending -= 1
            v = agenda[pending]
            if v == LEAVE:
                top -= 1
                if top >= 0:
                    least = low[top + 1]
                    if least > top:
                        hangs_from[path[top + 1]] = path[top]
                    subtrees += top == 0
                    if least >= top and (top > 0 or subtrees == 2):  # a root needs two
                        is_cut[path[top]] = True
                    low[top] = min(low[top], least)
            elif depth[v] == UNSEEN:
                top += 1
                depth[v], path[top], least = top, v, top
                agenda[pending] = LEAVE
                pending += 1
                for head in A.row(v):
                    other = depth[head]
                    agenda[pending] = head
                    pending += other == UNSEEN  # no branch to mispredict
                    least = min(least, top if other == top - 1 else other)
                low[top] = least
