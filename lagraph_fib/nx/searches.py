"""One search, run by any of three methods, and its result in NetworkX's forms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph, graph_property
from ..grb import release
from .conversion import Converted, Indices

BFS, DIJKSTRA, BELLMAN_FORD = "unweighted", "dijkstra", "bellman-ford"  # as NetworkX names them


class Tree:
    """The vertices that a search reached: the sources first, and then by distance."""

    def __init__(
        self, G: Converted, sources: Indices, reached: Any, distance: NDArray[Any], parent: Any
    ) -> None:
        is_source = reached == sources[0] if len(sources) == 1 else np.isin(reached, sources)
        order = np.lexsort((distance, ~is_source))
        self.G, self.sources = G, G.names(sources)
        self.reached, self.distance = reached[order].astype(np.int64), distance[order]
        self.parent = None if parent is None else parent[order]
        self.nodes = G.names(self.reached)

    def lengths(self) -> dict[Any, Any]:
        lengths = dict(zip(self.nodes, self.distance.tolist(), strict=True))
        lengths.update(dict.fromkeys(self.sources, 0))  # an int, whatever the weights are
        return lengths

    def parents(self) -> dict[Any, Any]:
        """For each node but the sources, the one before it."""
        parents = dict(zip(self.nodes, self.G.names(self.parent), strict=True))
        for source in self.sources:
            del parents[source]
        return parents

    def paths(self) -> dict[Any, list[Any]]:
        parents = self.parents()
        paths: dict[Any, Any] = dict.fromkeys(self.nodes)
        paths.update({source: [source] for source in self.sources})
        for node, parent in parents.items():
            if (before := paths[parent]) is not None:
                paths[node] = [*before, node]
                continue
            trail = [node, parent]  # after a weight of zero or less, the parent can come later
            while paths[trail[-1]] is None:
                trail.append(parents[trail[-1]])
            path = paths[trail.pop()]
            for step in reversed(trail):
                path = paths[step] = [*path, step]
        return paths


def graph_for(G: Converted, method: str, weight: Any) -> PreparedGraph:
    return G.graph(None if method == BFS else weight, signed=method == BELLMAN_FORD)


@graph_property
def reverse(graph: PreparedGraph) -> PreparedGraph:
    """For a directed graph. An undirected one is its own, and must not be in its own cache."""
    return graph.derived(graph.AT, directed=True)


def require(G: Converted, node: Any, role: str = "Source") -> None:
    if node not in G:
        raise nx.NodeNotFound(f"{role} {node} is not in G")


def require_node(G: Converted, node: Any) -> None:
    """The same, for the functions that raise NetworkX's general error."""
    if node not in G:
        raise nx.NetworkXError(f"The node {node} is not in the graph.")


def require_ends(G: Converted, source: Any, target: Any) -> None:
    require(G, source)
    require(G, target, "Target")


@contextmanager
def bounded() -> Iterator[None]:
    """Turn a negative cycle into NetworkX's exception."""
    try:
        yield
    except lg.NegativeCycleError:
        raise nx.NetworkXUnbounded("Negative cycle detected.") from None


def search(
    G: Converted,
    method: str,
    sources: Iterable[Any],
    weight: Any = None,
    cutoff: Any = None,
    *,
    parents: bool = False,
    backward: bool = False,
) -> Tree:
    graph = G.structure() if method == BFS else graph_for(G, method, weight)
    graph, starts = reverse(graph) if backward and graph.directed else graph, _starts(G, sources)
    distance, parent = _run(graph, method, starts, cutoff, parents)
    reached, lengths = distance.to_coo()
    tree = Tree(G, starts, reached, lengths, parent.to_coo()[1] if parents else None)
    for vector in (distance, parent) if parents else (distance,):
        release(vector)
    return tree


def route(
    G: Converted,
    method: str,
    sources: Iterable[Any],
    target: Any,
    weight: Any = None,
    cutoff: Any = None,
) -> tuple[Any, list[Any]]:
    """The length and the nodes of a shortest path to the target."""
    graph = G.structure() if method == BFS else graph_for(G, method, weight)
    starts, goal = _starts(G, sources), G.index[target] if target in G else None
    if goal in starts.tolist():
        return 0, [target]
    length, path = None, None
    if method == BELLMAN_FORD:
        with bounded():
            found = lg.sssp(graph, starts, parents=True)
        if goal is not None:
            length, path = found.distance.get(goal), found.path_to(goal)
    elif goal is not None and method == DIJKSTRA and len(starts) == 1 and cutoff is None:
        if (best := lg.shortest_path(graph, starts[0], goal)) is not None:
            length, path = best.length, best.vertices
    elif goal is not None and method == DIJKSTRA:
        found = lg.dijkstra(graph, starts, target=goal, cutoff=cutoff)
        length, path = found.distance.get(goal), found.path_to(goal)
    elif goal is not None:
        path = lg.bidirectional_bfs(graph, starts[0], goal)
        length = len(path or ()) - 1
    if path is None:
        raise nx.NetworkXNoPath(f"No path to {target}.")
    return length, G.names(path)


def _starts(G: Converted, sources: Iterable[Any]) -> Indices:
    sources = list(sources)
    if not sources:
        raise ValueError("sources must not be empty")
    for source in sources:
        require(G, source)
    return G.vertices(dict.fromkeys(sources))


def _run(
    graph: PreparedGraph, method: str, starts: Indices, cutoff: Any, parents: bool
) -> tuple[Any, Any]:
    if method == BFS:
        most = None if cutoff is None else math.ceil(min(cutoff, graph.n))
        tree = lg.bfs(graph, starts, parents=parents, max_level=most)
        return tree.level, tree.parent
    if cutoff is not None:
        found = lg.dijkstra(graph, starts, cutoff=cutoff, parents=parents)
    else:
        with bounded():
            found = lg.sssp(graph, starts, parents=parents)
    return found.distance, found.parent
