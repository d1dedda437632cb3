"""Bellman-Ford, scanning only the vertices whose distance changed (after LAGraph's algorithm 6).

Strong components are taken in topological order, and each is settled by the Goldberg-Radzik
algorithm (``engine/goldberg_radzik.py``). A cycle counts as negative by the exact sum of its
weights, whatever rounding makes of it (``engine/negative_cycles.py``).
"""

from __future__ import annotations

import numpy as np

from ..graph import GraphLike, Vertices, in_user_indices, prepare
from ..grb import entry_point
from ..search.problem import checked_starts
from ..search.zones import Zoning
from .engine.negative_cycles import labels_without_cycle
from .result import ShortestPaths, paths_of


@entry_point
@in_user_indices()
def bellman_ford(G: GraphLike, source: Vertices, *, parents: bool = False) -> ShortestPaths:
    """Shortest paths over weights of any sign, by the Goldberg-Radzik form of Bellman-Ford.

    It takes O(nm) time at worst, and O(m + n) without cycles. In an undirected graph a negative
    edge is a negative cycle.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex or list of vertices
        With several, each vertex gets its distance from the nearest.
    parents : bool
        Also find the tree of shortest paths, which ``path_to`` needs.

    Returns
    -------
    ShortestPaths
        The distances, and the parents if asked for. An unreached vertex has no entry.

    Raises
    ------
    NegativeCycleError
        If a source can reach one, by the exact sum of its weights. ``cycle`` lists its vertices.

    See Also
    --------
    sssp : The quickest exact method for the graph.

    References
    ----------
    .. [1] A. Goldberg and T. Radzik, "A heuristic improvement of the Bellman-Ford algorithm",
       Applied Mathematics Letters 6(3), 1993.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
    >>> lg.bellman_ford(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 5}
    """
    G = prepare(G, thorough=True)
    sources = np.unique(checked_starts(G, source).sources)
    labels = labels_without_cycle(G, sources)
    parent = labels.parent if parents else None
    return paths_of(Zoning(G.naming, G.table), sources, labels.distance, parent)
