"""A topological order: the reverse of the order in which a depth-first search leaves the vertices.

An edge to a vertex on the search's path closes a cycle. A vertex is on the path if the path has it
at the depth at which it was entered, so each vertex is written once and each edge is one read.
Kahn's method writes a count for each edge, and a write costs as much as several reads.

Roots and neighbours are taken from the greatest down, so indices that are in order stay in order.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas.dtypes import INT64

from ..errors import GraphError
from ..graph import GraphLike, PreparedGraph, prepare
from ..grb import (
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

UNSEEN = LEAVE = NONE
SHOWN = 8  # of a cycle's vertices, in a message


@entry_point
def topological_order(G: GraphLike) -> list[Any]:
    """List the vertices of a directed acyclic graph so that every edge points forwards.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        Weights are ignored.

    Returns
    -------
    list of vertices
        Labels on a named graph, and indices on any other. If every edge already goes to a
        greater index, this is the order of the indices.

    Raises
    ------
    GraphError
        If there is a cycle, which a self-loop or an undirected edge is too. Its ``vertices`` are
        those of one cycle, each once, in the order of its edges.

    See Also
    --------
    strongly_connected_components : All the vertices that lie on cycles together.
    dfs

    Notes
    -----
    The method is one depth-first search, which runs on one core and does not recurse. It takes
    O(m + n) time and memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges(["test", "fetch", "build"], ["ship", "build", "test"])
    >>> lg.topological_order(G)
    ['fetch', 'build', 'test', 'ship']
    >>> try:
    ...     lg.topological_order(lg.Graph.from_edges([0, 1, 2, 3], [1, 2, 3, 1]))
    ... except lg.GraphError as error:
    ...     print(error.vertices)
    (1, 2, 3)
    """
    G = prepare(G)
    order, cycle = order_or_cycle(G)
    if len(cycle):
        raise _refusal(G, cycle)
    listed: list[int] = order.tolist()
    return G.naming.answer(listed) if G.naming.named else listed


@entry_point
def order_or_cycle(G: PreparedGraph) -> tuple[Indices, Indices]:
    """One of the two is empty. A cycle starts at its least vertex."""
    order, path = np.empty((2, G.n), np.int64)
    if not G.n:
        return order, path
    agenda = np.empty(bulk.nvals(G.edges) + 2, np.int64)  # a LEAVE takes its vertex's place
    with Scratch() as scratch:
        depth = cells(scratch.full(INT64, G.n, UNSEEN))
        first, end = _search(pattern_rows(G.edges), depth, path, agenda, order)
    cycle = path[first:end]
    return (order[:0], np.roll(cycle, -cycle.argmin())) if len(cycle) else (order, cycle)


@kernel
def _search(
    A: Rows, depth: Cells, path: Indices, agenda: Indices, order: Indices
) -> tuple[int, int]:
    """Fill ``order`` from its end. Return the range of ``path`` that is a cycle, if any."""
    place = len(order)
    for root in range(len(order) - 1, -1, -1):
        agenda[0], pending, height = root, 1, 0
        while pending:
            pending -= 1
            v = agenda[pending]
            if v == LEAVE:
                place, height = place - 1, height - 1
                order[place], path[height] = path[height], NONE
                continue
            entered = depth[v]
            if entered == UNSEEN:
                depth[v], path[height], agenda[pending] = height, v, LEAVE
                height, pending = height + 1, pending + 1
                for head in A.row(v):
                    agenda[pending] = head
                    pending += 1
            elif path[entered] == v:
                return entered, height
    return 0, 0


def _refusal(G: PreparedGraph, cycle: Indices) -> GraphError:
    names = [G.naming.text(v) for v in cycle[:SHOWN].tolist()]
    shown = " -> ".join([*names, *["..."] * (len(cycle) > SHOWN), names[0]])
    cause = f"there is no topological order, since the graph has the cycle {shown}"
    if len(cycle) > 1 and not G.directed:
        cause += "; it is undirected, so every edge goes both ways"
    return GraphError(cause, vertices=cycle.tolist(), _naming=G.naming)
