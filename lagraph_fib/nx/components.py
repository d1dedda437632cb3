"""NetworkX's components. Its decorators have checked the graph's direction already."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

import lagraph_fib as lg

from .conversion import Converted, Indices


def connected_components(G: Converted) -> Iterator[set[Any]]:
    return G.groups(_labels(G))


def number_connected_components(G: Converted) -> int:
    return _count(_labels(G))


def is_connected(G: Converted) -> bool:
    return _is_one(_labels(G))


def node_connected_component(G: Converted, n: Any) -> set[Any]:
    return set(G.names(lg.bfs(G.structure(), G.index[n]).level.to_coo()[0]))


weakly_connected_components = connected_components
number_weakly_connected_components = number_connected_components
is_weakly_connected = is_connected


def strongly_connected_components(G: Converted) -> Iterator[set[Any]]:
    """Each comes after those that it reaches, as users of NetworkX's have come to expect."""
    labels = _labels(G, strong=True)
    tails, heads = (labels[end] for end in G.ends)
    crosses = tails != heads
    condensed = lg.Graph.from_edges(tails[crosses], heads[crosses], n=len(G))
    return G.groups(lg.dfs(condensed, labels).postorder.to_dense(0)[labels])


def number_strongly_connected_components(G: Converted) -> int:
    return _count(_labels(G, strong=True))


def is_strongly_connected(G: Converted) -> bool:
    return _is_one(_labels(G, strong=True))


def _labels(G: Converted, strong: bool = False) -> Indices:
    """For each vertex, the first of its component."""
    label = lg.strongly_connected_components if strong else lg.connected_components
    return label(G.structure()).to_dense(0)


def _count(labels: Indices) -> int:
    return int(np.count_nonzero(labels == np.arange(len(labels))))


def _is_one(labels: Indices) -> bool:
    if not len(labels):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return not labels.any()
