"""The front door for single-source shortest paths."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..graph import prepare, wrapped
from ..grb import memory_errors
from .bellman_ford import bellman_ford
from .delta_stepping import delta_stepping
from .result import ShortestPaths


@memory_errors
def sssp(G: Any, source: int | Iterable[int], *, parents: bool = False) -> ShortestPaths:
    """Shortest paths by the fastest exact method for this graph.

    With a negative weight that is ``bellman_ford``, in O(nm) at worst. Otherwise it is
    ``delta_stepping``, which hands over to ``dijkstra`` where the weights do not suit it:
    O(m + n log n) at worst. The parameters are those of ``dijkstra``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2, 1], [1, 2, 1, 3], [2, 5, -4, 1])
    >>> paths = lg.sssp(G, 0, parents=True)
    >>> paths.distance.to_dict(), paths.path_to(3)
    ({0: 0, 1: 1, 2: 5, 3: 2}, [0, 2, 1, 3])
    """
    G = prepare(G)
    method = bellman_ford if (G.emin or 0) < 0 else delta_stepping
    return method(wrapped(G), source, parents=parents)
