"""NetworkX's Louvain and Leiden methods, and its measures of a partition. Parallel edges add up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

import networkx as nx
from networkx.algorithms.community.quality import NotAPartition

import lagraph_fib as lg

from ..community import leiden
from ..community.louvain import LEAST_GAIN, partitions
from ..community.modularity import checked_resolution
from ..graph import PreparedGraph
from ..graph.indicator import named_by_least
from .conversion import SEEDS, Converted
from .versions import VERSION

Partition = list[set[Any]]


def louvain_communities(
    G: Converted, weight: Any, resolution: float, threshold: float, max_level: Any, seed: Any
) -> Partition:
    _check_levels(max_level)
    graph, resolution = _weighted(G, weight), checked_resolution(resolution)
    if max_level is None and threshold == LEAST_GAIN:
        found = lg.louvain(graph, resolution=resolution, seed=seed.randrange(SEEDS))
        return list(G.groups(found.to_dense(0)))
    *_, labels = islice(partitions(graph, resolution, seed.randrange(SEEDS), threshold), max_level)
    return list(G.groups(labels))


def louvain_partitions(
    G: Converted, weight: Any, resolution: float, threshold: float, seed: Any
) -> Iterator[Partition]:
    graph, resolution = _weighted(G, weight), checked_resolution(resolution)
    ladder = partitions(graph, resolution, seed.randrange(SEEDS), threshold)
    return (list(G.groups(labels)) for labels in ladder)


def leiden_communities(
    G: Converted,
    weight: Any,
    resolution: float,
    max_level: Any,
    seed: Any,
    metric: str = "modularity",  # the only one before 3.7
) -> Partition:
    _check_levels(max_level)
    if metric not in ("cpm", "modularity") and len(G.ends[0]):
        raise nx.NetworkXError(f'the metric must be "cpm" or "modularity", not {metric!r}')
    if max_level is not None:
        raise NotImplementedError("Leiden is served without max_level")
    potts, resolution = metric == "cpm", checked_resolution(resolution)
    graph = G.graph(weight, parallel="sum") if potts else _weighted(G, weight)
    *_, labels = leiden.partitions(graph, resolution, seed.randrange(SEEDS), potts=potts)
    return list(G.groups(named_by_least(labels).to_dense(0)))


def is_partition(G: Converted, communities: Any) -> bool:
    """NetworkX asks this before it hands ``partition_quality`` over."""
    communities = list(communities)
    nodes = {node for members in communities for node in members if node in G}
    return len(G) == len(nodes) == sum(map(len, communities))


def partition_quality(G: Converted, partition: Any) -> tuple[float, float]:
    if G.is_multigraph():
        raise NotImplementedError("NetworkX defines no performance for a multigraph")
    if len(G) < 2 or not G.graph().A.nvals:
        raise ZeroDivisionError("there is no edge, or no pair of nodes")
    return lg.partition_quality(G.graph(), _labels(G, partition))


def modularity(G: Converted, communities: Any, weight: Any, resolution: float) -> float:
    graph, resolution = _weighted(G, weight), checked_resolution(resolution)
    labels = _labels(G, communities)
    if not graph.emax:
        if VERSION >= (3, 7):
            return 0
        raise ZeroDivisionError("a graph without edges has no modularity")
    return lg.modularity(graph, labels, resolution=resolution)


def _labels(G: Converted, communities: Any) -> list[int]:
    communities = list(communities)
    label = {node: number for number, members in enumerate(communities) for node in members}
    if label.keys() != G.index.keys() or sum(map(len, communities)) != len(G):
        raise NotAPartition(G.source, communities)
    return [label[node] for node in G.nodes]


def _check_levels(max_level: Any) -> None:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")


def _weighted(G: Converted, weight: Any) -> PreparedGraph:
    graph = G.graph(weight, parallel="sum")
    if graph.emax == 0:
        raise NotImplementedError("every weight is zero")
    return graph
