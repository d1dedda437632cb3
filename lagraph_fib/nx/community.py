"""NetworkX's Louvain method and modularity, for undirected graphs. Parallel edges add up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from networkx.algorithms.community.quality import NotAPartition

import lagraph_fib as lg

from ..community.louvain import LEAST_GAIN, levels
from ..community.modularity import checked_resolution, edge_shares
from ..graph import PreparedGraph
from ..grb import Scratch
from .conversion import Converted, Indices

Partition = list[set[Any]]
SEEDS = 2**31


def louvain_communities(
    G: Converted, weight: Any, resolution: float, threshold: float, max_level: Any, seed: Any
) -> Partition:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    graph, resolution = _weighted(G, weight), checked_resolution(resolution)
    if max_level is None and threshold == LEAST_GAIN:
        found = lg.louvain(graph, resolution=resolution, seed=seed.randrange(SEEDS))
        return list(G.groups(found.to_dense(0)))
    *_, labels = islice(_labels_by_level(graph, resolution, threshold, seed), max_level)
    return list(G.groups(labels))


def louvain_partitions(
    G: Converted, weight: Any, resolution: float, threshold: float, seed: Any
) -> Iterator[Partition]:
    ladder = _labels_by_level(_weighted(G, weight), checked_resolution(resolution), threshold, seed)
    return (list(G.groups(labels)) for labels in ladder)


def modularity(G: Converted, communities: Any, weight: Any, resolution: float) -> float:
    graph, resolution = _weighted(G, weight), checked_resolution(resolution)
    communities = list(communities)
    label = {node: number for number, members in enumerate(communities) for node in members}
    if label.keys() != G.index.keys() or sum(map(len, communities)) != len(G):
        raise NotAPartition(G.source, communities)
    if not graph.emax:
        raise ZeroDivisionError("a graph without edges has no modularity")
    return lg.modularity(graph, [label[node] for node in G.nodes], resolution=resolution)


def _weighted(G: Converted, weight: Any) -> PreparedGraph:
    graph = G.graph(weight, parallel="sum")
    if graph.emax == 0:
        raise NotImplementedError("every weight is zero")
    return graph


def _labels_by_level(
    graph: PreparedGraph, resolution: float, threshold: float, seed: Any
) -> Iterator[Indices]:
    """If no level joins anything, NetworkX still gives one partition."""
    random = np.random.default_rng(seed.randrange(SEEDS))
    labels = alone = np.arange(graph.n)
    with Scratch() as scratch:
        B = scratch.hold(edge_shares(graph, "louvain"))
        for _, S in levels(B, resolution, random, scratch, threshold) if B.nvals else ():
            labels = S.to_coo()[1].astype(np.int64)[labels]
            yield labels
    if labels is alone:
        yield alone
