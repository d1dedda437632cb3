"""NetworkX's shortest paths from one source or one set of sources."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from ..graph import PreparedGraph
from ..grb import Scratch, as_csr, where
from ..paths.reduced import shift
from . import all_pairs
from .conversion import Converted
from .searches import BELLMAN_FORD, BFS, DIJKSTRA, Tree, require, require_ends, route, search

# Any method


def shortest_path(G: Converted, source: Any, target: Any, weight: Any, method: str) -> Any:
    method = _method(method, weight)
    if source is None and target is None:
        return all_pairs.each(G, method, Tree.paths, weight)
    if source is None:
        paths = search(G, method, [target], weight, parents=True, backward=True).paths()
        return {node: path[::-1] for node, path in paths.items()}
    if target is None:
        return search(G, method, [source], weight, parents=True).paths()
    if method != BELLMAN_FORD:
        require_ends(G, source, target)
    return route(G, method, [source], target, weight)[1]


def shortest_path_length(G: Converted, source: Any, target: Any, weight: Any, method: str) -> Any:
    method = _method(method, weight)
    if source is None and target is None:
        return all_pairs.each(G, method, Tree.lengths, weight)
    if source is None:
        return search(G, method, [target], weight, backward=True).lengths()
    if target is None:
        return search(G, method, [source], weight).lengths()
    if method == BFS:
        require_ends(G, source, target)
    return route(G, method, [source], target, weight)[0]


def _method(method: str, weight: Any) -> str:
    if method not in (DIJKSTRA, BELLMAN_FORD):
        raise ValueError(f"method not supported: {method}")
    return BFS if weight is None else method


# Without weights


def has_path(G: Converted, source: Any, target: Any) -> bool:
    require_ends(G, source, target)
    try:
        route(G, BFS, [source], target)
    except nx.NetworkXNoPath:
        return False
    return True


def bidirectional_shortest_path(G: Converted, source: Any, target: Any) -> Any:
    require_ends(G, source, target)
    return route(G, BFS, [source], target)[1]


def single_source_shortest_path(G: Converted, source: Any, cutoff: Any) -> Any:
    return search(G, BFS, [source], cutoff=cutoff, parents=True).paths()


def single_source_shortest_path_length(G: Converted, source: Any, cutoff: Any) -> Any:
    return search(G, BFS, [source], cutoff=cutoff).lengths()


def single_target_shortest_path(G: Converted, target: Any, cutoff: Any) -> Any:
    if target not in G:
        raise nx.NodeNotFound(f"Target {target} not in G")
    paths = search(G, BFS, [target], cutoff=cutoff, parents=True, backward=True).paths()
    return {node: path[::-1] for node, path in paths.items()}


def single_target_shortest_path_length(G: Converted, target: Any, cutoff: Any) -> Any:
    require(G, target, "Target")
    return search(G, BFS, [target], cutoff=cutoff, backward=True).lengths()


# Dijkstra


def dijkstra_path(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    return single_source_dijkstra(G, source, target, None, weight)[1]


def dijkstra_path_length(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    return route(G, DIJKSTRA, [source], target, weight)[0]


def bidirectional_dijkstra(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    require_ends(G, source, target)
    return route(G, DIJKSTRA, [source], target, weight)


def single_source_dijkstra(G: Converted, source: Any, target: Any, cutoff: Any, weight: Any) -> Any:
    return multi_source_dijkstra(G, [source], target, cutoff, weight)


def single_source_dijkstra_path(G: Converted, source: Any, cutoff: Any, weight: Any) -> Any:
    return multi_source_dijkstra_path(G, [source], cutoff, weight)


def single_source_dijkstra_path_length(G: Converted, source: Any, cutoff: Any, weight: Any) -> Any:
    return multi_source_dijkstra_path_length(G, [source], cutoff, weight)


def multi_source_dijkstra(G: Converted, sources: Any, target: Any, cutoff: Any, weight: Any) -> Any:
    if target is not None:
        return route(G, DIJKSTRA, sources, target, weight, cutoff)
    tree = search(G, DIJKSTRA, sources, weight, cutoff, parents=True)
    return tree.lengths(), tree.paths()


def multi_source_dijkstra_path(G: Converted, sources: Any, cutoff: Any, weight: Any) -> Any:
    return search(G, DIJKSTRA, sources, weight, cutoff, parents=True).paths()


def multi_source_dijkstra_path_length(G: Converted, sources: Any, cutoff: Any, weight: Any) -> Any:
    return search(G, DIJKSTRA, sources, weight, cutoff).lengths()


def dijkstra_predecessor_and_distance(G: Converted, source: Any, cutoff: Any, weight: Any) -> Any:
    tree = search(G, DIJKSTRA, [source], weight, cutoff)
    return _predecessors(tree, G.graph(weight)), tree.lengths()


def _predecessors(tree: Tree, graph: PreparedGraph) -> dict[Any, list[Any]]:
    """The tails of the edges with d(u) + w(u, v) - d(v) = 0 into each node, nearest first."""
    with Scratch() as scratch:
        distance = scratch.hold(Vector.from_coo(tree.reached, tree.distance, size=graph.n))
        slack = scratch.hold(graph.weights.dup())
        shift(slack, distance, distance)
        slack << where(slack, "==", 0)
        tails, heads, _ = scratch.hold(as_csr(slack[tree.reached, tree.reached].new())).to_coo()
    before: list[list[Any]] = [[] for _ in tree.nodes]
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        before[head].append(tree.nodes[tail])
    return dict(zip(tree.nodes, before, strict=True))


# Bellman-Ford


def bellman_ford_path(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    return single_source_bellman_ford(G, source, target, weight)[1]


def bellman_ford_path_length(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    return route(G, BELLMAN_FORD, [source], target, weight)[0]


def single_source_bellman_ford(G: Converted, source: Any, target: Any, weight: Any) -> Any:
    if target is not None:
        return route(G, BELLMAN_FORD, [source], target, weight)
    tree = search(G, BELLMAN_FORD, [source], weight, parents=True)
    return tree.lengths(), tree.paths()


def single_source_bellman_ford_path(G: Converted, source: Any, weight: Any) -> Any:
    return search(G, BELLMAN_FORD, [source], weight, parents=True).paths()


def single_source_bellman_ford_path_length(G: Converted, source: Any, weight: Any) -> Any:
    return search(G, BELLMAN_FORD, [source], weight).lengths()


def bellman_ford_predecessor_and_distance(
    G: Converted, source: Any, target: Any, weight: Any
) -> Any:
    """NetworkX makes no use of the target either."""
    tree = _search_without_negative_loop(G, source, weight, parents=False)
    if len(G) == 1:  # here alone NetworkX passes over a self-loop of weight zero
        return {source: []}, tree.lengths()
    return _predecessors(tree, G.graph(weight, signed=True)), tree.lengths()


def goldberg_radzik(G: Converted, source: Any, weight: Any) -> Any:
    tree = _search_without_negative_loop(G, source, weight, parents=True)
    return {source: None, **tree.parents()}, tree.lengths()


def _search_without_negative_loop(G: Converted, source: Any, weight: Any, parents: bool) -> Tree:
    """Two of NetworkX's functions refuse such a loop even where the source cannot reach it."""
    require(G, source)
    graph = G.graph(weight, signed=True)
    if graph.nself_edges and where(graph.weights.diag(), "<", 0).new().nvals:
        raise nx.NetworkXUnbounded("Negative cycle detected.")
    return search(G, BELLMAN_FORD, [source], weight, parents=parents)


def negative_edge_cycle(G: Converted, weight: Any) -> bool:
    return _negative_cycle(G, np.arange(len(G)), weight) is not None


def find_negative_cycle(G: Converted, source: Any, weight: Any) -> list[Any]:
    require(G, source)
    cycle = _negative_cycle(G, G.index[source], weight)
    if cycle is None:
        raise nx.NetworkXError("No negative cycles detected.")
    return G.names([*cycle, cycle[0]])


def _negative_cycle(G: Converted, sources: Any, weight: Any) -> list[int] | None:
    graph = G.graph(weight, signed=True)
    try:
        if (graph.emin or 0) < 0:
            lg.bellman_ford(graph, sources)
    except lg.NegativeCycleError as error:
        return error.cycle
    return None
