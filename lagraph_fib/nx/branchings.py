"""NetworkX's optimum branchings and spanning arborescences."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

import lagraph_fib as lg

from .conversion import Converted


def maximum_branching(G: Converted, attr: Any, default: Any, preserve_attrs: bool) -> nx.Graph:
    gains = _weights(G, attr, default)
    tree = lg.maximum_branching(G.build(gains, "max")).tree
    return _as_graph(G, tree, gains, attr, default, preserve_attrs)


def minimum_branching(G: Converted, attr: Any, default: Any, preserve_attrs: bool) -> nx.Graph:
    gains = -_weights(G, attr, default)
    tree = lg.maximum_branching(G.build(gains, "max")).tree
    return _as_graph(G, tree, gains, attr, default, preserve_attrs)


def maximum_spanning_arborescence(
    G: Converted, attr: Any, default: Any, preserve_attrs: bool
) -> nx.Graph:
    gains = _weights(G, attr, default)
    return _as_graph(G, _spanning(G, gains, "maximum"), gains, attr, default, preserve_attrs)


def minimum_spanning_arborescence(
    G: Converted, attr: Any, default: Any, preserve_attrs: bool
) -> nx.Graph:
    gains = -_weights(G, attr, default)
    return _as_graph(G, _spanning(G, gains, "minimum"), gains, attr, default, preserve_attrs)


def _weights(G: Converted, attr: Any, default: Any) -> NDArray[Any]:
    if not isinstance(attr, str):
        raise NotImplementedError("the attribute's name is not a string")
    return G.summable(G.weights(attr, default))


def _spanning(G: Converted, gains: NDArray[Any], kind: str) -> Matrix:
    """Any node may be the root. A new one points to each, at a loss that it takes only once."""
    if not (n := len(G)):
        raise nx.NetworkXPointlessConcept("G has no nodes.")
    loss = 2 * n * abs(gains).max(initial=0).item() or 1
    tails, heads = np.append(G.ends[0], np.full(n, n)), np.append(G.ends[1], np.arange(n))
    weights = np.append(gains, np.full(n, -loss, gains.dtype))
    rooted = lg.Graph.from_edges(tails, heads, weights, duplicates="max")
    tree = lg.minimum_arborescence(rooted, n, maximize=True).tree[:n, :n].new()
    if tree.nvals < n - 1:
        raise nx.NetworkXException(f"No {kind} spanning arborescence in G.")
    return tree


def _as_graph(
    G: Converted, tree: Matrix, gains: NDArray[Any], attr: str, default: Any, preserve_attrs: bool
) -> nx.Graph:
    """Of parallel edges, the first of the best stands for the tree's arc."""
    (tails, heads), parent = G.ends, np.full(len(G), -1)
    parents, children, _ = tree.to_coo()
    parent[children] = parents
    edges = np.flatnonzero(parent[heads] == tails)
    edges = edges[np.argsort(-gains[edges], kind="stable")]
    edges = np.sort(edges[np.unique(heads[edges], return_index=True)[1]])
    branching = type(G.source)()
    branching.add_nodes_from(G.nodes)
    branching.add_edges_from(
        (tail, head, {attr: data.get(attr, default), **(data if preserve_attrs else {})})
        for tail, head, data in G.listed(edges, keys=False, data=True)
    )
    return branching
