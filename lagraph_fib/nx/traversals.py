"""NetworkX's breadth-first and depth-first traversals, in its own order."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

import lagraph_fib as lg

from ..grb import Indices, Scratch
from .conversion import Converted
from .orders import Adjacency, Visits, breadth_first, depth_first
from .searches import require_node

Edges = Iterator[tuple[Any, Any]]
_KINDS = np.array(["reverse", "level", "forward", "tree"], object)

# Breadth first


def bfs_edges(
    G: Converted, source: Any, reverse: bool, depth_limit: Any, sort_neighbors: Any
) -> Edges:
    return _later(_breadth(G, source, reverse, depth_limit, sort_neighbors), G, _edges)


def generic_bfs_edges(G: Converted, source: Any, depth_limit: Any) -> Edges:
    return bfs_edges(G, source, False, depth_limit, None)


def bfs_tree(
    G: Converted, source: Any, reverse: bool, depth_limit: Any, sort_neighbors: Any
) -> nx.DiGraph:
    return _tree([source], bfs_edges(G, source, reverse, depth_limit, sort_neighbors))


def bfs_predecessors(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Edges:
    edges = bfs_edges(G, source, False, depth_limit, sort_neighbors)
    return ((child, parent) for parent, child in edges)


def bfs_successors(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Edges:
    def families(G: Converted, visits: Visits) -> Iterable[Any]:
        return _children(_edges(G, visits)).items() or [(source, [])]

    return _later(_breadth(G, source, False, depth_limit, sort_neighbors), G, families)


def bfs_layers(G: Converted, sources: Any) -> Iterator[list[Any]]:
    first = list({sources} if sources in G else set(sources))
    for source in first:
        require_node(G, source)
    if first:
        visits = breadth_first(G.adjacency(), G.vertices(first), None)
        nodes = G.names(visits.vertices)
        yield first
        for start, stop in pairwise(np.bincount(visits.numbers).cumsum().tolist()):
            yield nodes[start:stop]


def bfs_labeled_edges(G: Converted, sources: Any) -> Iterator[tuple[Any, Any, str]]:
    starts = G.vertices(dict.fromkeys([sources] if sources in G else sources))
    if not len(starts):
        return
    vertices, parents, levels = breadth_first(G.adjacency(), starts, None)
    tails, ends = G.adjacency().arcs_from(vertices)  # tails and heads are places in the queue
    ascending = np.argsort(vertices)
    heads = ascending[vertices.searchsorted(ends, sorter=ascending)]
    kinds = 1 + np.sign(levels[heads] - levels[tails])
    kinds += (kinds == 2) & (parents[heads] == vertices[tails])
    kept = slice(None) if G.is_directed() else tails <= heads
    columns = G.names(vertices[tails[kept]]), G.names(ends[kept]), _KINDS[kinds[kept]].tolist()
    yield from zip(*columns, strict=True)


def _breadth(
    G: Converted, source: Any, reverse: bool, depth_limit: Any, sort_neighbors: Any
) -> Callable[[], Visits]:
    limit = _limit(G, depth_limit)
    adjacency = G.adjacency(backward=bool(reverse) and G.is_directed())
    if sort_neighbors is not None and source in G:
        adjacency = _sorted(G, adjacency, _start(G, source), limit, sort_neighbors)
    return lambda: breadth_first(adjacency, _start(G, source), limit)


# Depth first


def dfs_edges(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Edges:
    return _later(_depth(G, source, depth_limit, sort_neighbors), G, _edges)


def dfs_tree(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> nx.DiGraph:
    edges = dfs_edges(G, source, depth_limit, sort_neighbors)
    return _tree(G.nodes if source is None else [source], edges)


def dfs_predecessors(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Any:
    return {child: parent for parent, child in dfs_edges(G, source, depth_limit, sort_neighbors)}


def dfs_successors(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Any:
    return _children(dfs_edges(G, source, depth_limit, sort_neighbors))


def dfs_preorder_nodes(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Any:
    search = _depth(G, source, depth_limit, sort_neighbors)
    return _later(search, G, lambda G, visits: G.names(visits.vertices))


def dfs_postorder_nodes(G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any) -> Any:
    search = _depth(G, source, depth_limit, sort_neighbors)
    return _later(search, G, lambda G, visits: G.names(visits.by(visits.numbers).vertices))


def _depth(
    G: Converted, source: Any, depth_limit: Any, sort_neighbors: Any
) -> Callable[[], Visits]:
    if _limit(G, depth_limit) < len(G):
        raise NotImplementedError("a depth-first search is served without a depth_limit")

    def starts() -> Indices:
        return np.arange(len(G)) if source is None else _start(G, source)

    if source is None and not len(G):
        return lambda: Visits(starts(), starts(), starts())
    adjacency = G.adjacency()
    if sort_neighbors is not None and (source is None or source in G):
        adjacency = _sorted(G, adjacency, starts(), None, sort_neighbors)
    return lambda: depth_first(adjacency, starts())


# Both


def _later(
    search: Callable[[], Visits], G: Converted, form: Callable[[Converted, Visits], Iterable[Any]]
) -> Iterator[Any]:
    """As in NetworkX, the search runs, and a wrong source is refused, when it is first read."""
    yield from form(G, search())


def _start(G: Converted, source: Any) -> Indices:
    require_node(G, source)
    return G.vertices([source])


def _limit(G: Converted, depth_limit: Any) -> int:
    if depth_limit is None:
        return len(G)
    if not isinstance(depth_limit, Real):
        raise NotImplementedError("the depth_limit is not a number")
    depth: Any = depth_limit
    return math.ceil(min(depth, len(G))) if depth > 0 else 0


def _sorted(
    G: Converted, adjacency: Adjacency, sources: Indices, limit: int | None, sort: Any
) -> Adjacency:
    """The rows within reach, as ``sort_neighbors`` lists them. It may leave neighbours out."""
    with Scratch() as scratch:
        level = scratch.hold(lg.bfs(adjacency.graph, sources, max_level=limit).level)
        reached = level.to_coo()[0].astype(np.int64)
    places, heads = adjacency.arcs_from(reached)
    names, rows = G.names(heads), []
    for start, stop in pairwise(places.searchsorted(np.arange(len(reached) + 1)).tolist()):
        rows.append(dict.fromkeys(sort(iter(names[start:stop]))))
        if rows[-1].keys() - names[start:stop]:
            raise NotImplementedError("sort_neighbors gave a node that is not a neighbour")
    tails = reached.repeat(list(map(len, rows)))
    return Adjacency.listing(len(G), tails, G.vertices(chain.from_iterable(rows)))


def _edges(G: Converted, visits: Visits) -> Edges:
    is_child = visits.vertices != visits.parents
    return zip(G.names(visits.parents[is_child]), G.names(visits.vertices[is_child]), strict=True)


def _children(edges: Edges) -> dict[Any, list[Any]]:
    children: dict[Any, list[Any]] = {}
    for parent, child in edges:
        children.setdefault(parent, []).append(child)
    return children


def _tree(nodes: list[Any], edges: Edges) -> nx.DiGraph:
    tree = nx.DiGraph()
    tree.add_nodes_from(nodes)
    tree.add_edges_from(edges)
    return tree
