"""NetworkX's eccentricity, and the measures made of it. They need a connected graph."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph
from . import components
from .conversion import Converted
from .searches import BFS, DIJKSTRA, search


def eccentricity(G: Converted, v: Any, weight: Any) -> Any:
    if v is None:
        return G.by_node(_eccentricities(G, weight))
    farthest = {}
    for node in _not_null(G).source.nbunch_iter(v):
        lengths = search(G, BFS if weight is None else DIJKSTRA, [node], weight).lengths()
        if len(lengths) < len(G):
            raise _not_connected(G)
        farthest[node] = max(lengths.values())
    return farthest[v] if v in G else farthest


def diameter(G: Converted, weight: Any) -> Any:
    return lg.diameter(_connected(G, weight)) or 0


def radius(G: Converted, weight: Any) -> Any:
    return _eccentricities(G, weight).min().item() or 0


def center(G: Converted, weight: Any) -> list[Any]:
    return _extreme(G, weight, np.min)


def periphery(G: Converted, weight: Any) -> list[Any]:
    return _extreme(G, weight, np.max)


def _extreme(G: Converted, weight: Any, which: Any) -> list[Any]:
    if G.graph(weight).A.dtype == float:
        raise NotImplementedError("with float weights, rounding decides which nodes tie")
    farthest = _eccentricities(G, weight)
    return G.names(farthest == which(farthest))


def _eccentricities(G: Converted, weight: Any) -> NDArray[Any]:
    return lg.eccentricity(_connected(G, weight)).to_dense(0)


def _connected(G: Converted, weight: Any) -> PreparedGraph:
    graph = _not_null(G).graph(weight)
    if not components.is_strongly_connected(G):
        raise _not_connected(G)
    return graph


def _not_null(G: Converted) -> Converted:
    if not len(G):
        raise NotImplementedError("NetworkX's releases differ on a graph without nodes")
    return G


def _not_connected(G: Converted) -> Exception:
    what = "digraph is not strongly" if G.is_directed() else "graph is not"
    return nx.NetworkXError(f"Found infinite path length because the {what} connected")
