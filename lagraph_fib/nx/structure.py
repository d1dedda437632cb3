"""NetworkX's bridges, articulation points, topological order and bipartite projection."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

import networkx as nx
import numpy as np

import lagraph_fib as lg

from ..graph.matrices import entries_by_row
from ..grb import Indices, Scratch, bulk
from ..structure.bridges import bridging_pairs
from ..structure.projection import shared_neighbours
from ..traversal.topological import order_or_cycle
from .conversion import Converted
from .native import Native


def bridges(G: Converted, root: Any) -> Iterator[tuple[Any, Any]]:
    return G.listed(_bridges(G, root), keys=False)


def has_bridges(G: Converted, root: Any) -> bool:
    return len(_bridges(G, root)) > 0


def articulation_points(G: Converted) -> Iterator[Any]:
    return iter(G.names(bulk.indices(lg.articulation_points(G.structure()))))


def is_biconnected(G: Converted) -> bool:
    graph = G.structure()
    if len(G) < 2 or lg.articulation_points(graph).nvals:
        return False
    return not lg.connected_components(graph).to_dense(0).any()


def topological_sort(G: Converted) -> Iterator[Any]:
    """As NetworkX's does, the generator raises its errors only when it is read."""
    if not G.is_directed():
        raise nx.NetworkXError("Topological sort not defined on undirected graphs.")
    order, cycle = order_or_cycle(G.structure())
    if len(cycle):
        raise nx.NetworkXUnfeasible("Graph contains a cycle or graph changed during iteration")
    live = G if isinstance(G, Native) else G.source
    for node in G.names(order):
        yield node
        if len(live) != len(order):
            raise RuntimeError("Graph changed during iteration")


def is_directed_acyclic_graph(G: Converted) -> bool:
    return G.is_directed() and not len(order_or_cycle(G.structure())[1])


def weighted_projected_graph(G: Converted, nodes: Any, ratio: bool) -> nx.Graph:
    if not isinstance(nodes, Collection) or not all(node in G for node in nodes):
        raise NotImplementedError("the nodes are not a collection of the graph's nodes")
    if (others := len(G) - len(nodes)) < 1:
        raise nx.NetworkXAlgorithmError(
            f"the size of the nodes to project onto ({len(nodes)}) is >= the graph size ({len(G)})"
        )
    vertices, is_kept = G.vertices(nodes), np.zeros(len(G), bool)
    is_kept[vertices] = True
    if is_kept.sum() < len(nodes) or (is_kept[G.ends[0]] == is_kept[G.ends[1]]).any():
        raise NotImplementedError("the nodes are not one side of the graph, each given once")
    with Scratch() as scratch:
        shared = scratch.hold(shared_neighbours(G.structure(), vertices))
        tails, heads, counts = entries_by_row(scratch.hold(shared.select("triu").new()))
    projected = nx.Graph()
    projected.graph.update(G.source.graph)
    projected.add_nodes_from((node, G.source.nodes[node]) for node in nodes)
    weights = (counts / others if ratio else counts).tolist()
    projected.add_weighted_edges_from(
        zip(G.names(vertices[tails]), G.names(vertices[heads]), weights, strict=True)
    )
    return projected


def _bridges(G: Converted, root: Any) -> Indices:
    """The numbers of those edges, in the component of the root if there is one."""
    if root is not None and root not in G:
        raise nx.NodeNotFound(f"Root node {root} is not in graph")
    graph, (tails, heads) = G.structure(), G.ends
    with Scratch() as scratch:
        ends = entries_by_row(scratch.hold(bridging_pairs(graph)))
    found = np.flatnonzero(np.isin(tails * len(G) + heads, ends[0] * len(G) + ends[1]))
    _, pair, counts = np.unique(
        tails[found] * len(G) + heads[found], return_inverse=True, return_counts=True
    )
    found = found[counts[pair] == 1]  # an edge with a parallel one is on a cycle
    if root is None:
        return found
    labels = lg.connected_components(graph).to_dense(0)
    return found[labels[tails[found]] == labels[G.index[root]]]
