"""Bellman-Ford over the vertices that changed (LAGraph's algorithm 6, made sparse).

Strong components are taken in topological order, and the passes within one in Goldberg and Radzik's
(``engine/passes.py``). A cycle counts as negative by the exact sum of its weights, whatever
rounding makes of it (``engine/negative_cycles.py``).
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..graph import prepare
from ..grb import entry_point
from .engine.negative_cycles import labels_without_cycle
from .result import ShortestPaths


@entry_point
def bellman_ford(G: Any, source: Any, *, parents: bool = False) -> ShortestPaths:
    """Shortest paths over weights of any sign: O(nm) at worst, and O(m + n) without cycles.

    The parameters are those of ``dijkstra``. In an undirected graph a negative edge is a negative
    cycle.

    Raises
    ------
    NegativeCycleError
        If a source can reach one, by the exact sum of its weights. ``cycle`` lists its vertices.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
    >>> lg.bellman_ford(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 5}
    """
    G = prepare(G, thorough=True)
    labels = labels_without_cycle(G, np.unique(G.naming.indices(source)))
    return ShortestPaths(labels.distance, labels.parent if parents else None, _naming=G.naming)
