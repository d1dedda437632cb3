"""What NetworkX reads off one breadth-first search."""

from __future__ import annotations

import math
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

import lagraph_fib as lg

from .conversion import Converted
from .searches import BFS, DIJKSTRA, require, require_node, search


def descendants(G: Converted, source: Any) -> set[Any]:
    return _reached(G, source, backward=False)


def ancestors(G: Converted, source: Any) -> set[Any]:
    return _reached(G, source, backward=True)


def _reached(G: Converted, source: Any, backward: bool) -> set[Any]:
    require_node(G, source)
    return set(search(G, BFS, [source], backward=backward).nodes[1:])


def descendants_at_distance(G: Converted, source: Any, distance: Any) -> set[Any]:
    require_node(G, source)
    if not isinstance(distance, Integral) or int(distance) < 0:
        raise NotImplementedError("the distance is not a whole number")
    tree = search(G, BFS, [source], cutoff=int(distance))
    return set(G.names(tree.reached[tree.distance == distance]))


def ego_graph(
    G: Converted, n: Any, radius: Any, center: bool, undirected: bool, distance: Any
) -> nx.Graph:
    require(G, n)
    if not (undirected and G.is_directed()):
        near = search(G, BFS if distance is None else DIJKSTRA, [n], distance, radius).reached
    elif distance is None:
        most = None if radius is None else math.ceil(min(radius, len(G)))
        near = lg.bfs(G.structure().to_undirected(), G.index[n], max_level=most).level.to_coo()[0]
    else:
        raise NotImplementedError("of two opposite edges NetworkX takes the one that it meets last")
    is_kept = np.zeros(len(G), bool)
    is_kept[near] = True
    is_kept[G.index[n]] = center
    return G.induced(is_kept)
