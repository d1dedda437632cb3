"""NetworkX's optimum branchings and spanning arborescences."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph
from ..grb import INT64_MAX
from ..spanning.arborescence import optimum_arborescence
from .conversion import Converted


def maximum_branching(G: Converted, attr: Any, default: Any, preserve_attrs: bool) -> nx.Graph:
    gains, graph = _gains(G, attr, default, 1)
    tree = lg.maximum_branching(graph).tree
    return _as_graph(G, tree, gains, attr, default, preserve_attrs)


def minimum_branching(G: Converted, attr: Any, default: Any, preserve_attrs: bool) -> nx.Graph:
    gains, graph = _gains(G, attr, default, -1)
    tree = lg.maximum_branching(graph).tree
    return _as_graph(G, tree, gains, attr, default, preserve_attrs)


def maximum_spanning_arborescence(
    G: Converted, attr: Any, default: Any, preserve_attrs: bool
) -> nx.Graph:
    gains, graph = _gains(G, attr, default, 1)
    return _as_graph(G, _spanning(graph, "maximum"), gains, attr, default, preserve_attrs)


def minimum_spanning_arborescence(
    G: Converted, attr: Any, default: Any, preserve_attrs: bool
) -> nx.Graph:
    gains, graph = _gains(G, attr, default, -1)
    return _as_graph(G, _spanning(graph, "minimum"), gains, attr, default, preserve_attrs)


def _gains(G: Converted, attr: Any, default: Any, sign: int) -> tuple[NDArray[Any], PreparedGraph]:
    if not isinstance(attr, str):
        raise NotImplementedError("the attribute's name is not a string")
    weights = G.weights(attr, default)
    if not np.isfinite(weights).all():
        raise NotImplementedError("a weight is infinite or NaN")
    if weights.dtype.kind == "i" and (weights < -INT64_MAX).any():
        raise NotImplementedError("a weight has no negative in INT64")
    gains = sign * weights
    return gains, G.kept(("gains", attr, repr(default), sign), lambda: G.build(gains, "max"))


def _spanning(graph: PreparedGraph, kind: str) -> Matrix:
    """Any node may be the root."""
    if not graph.n:
        raise nx.NetworkXPointlessConcept("G has no nodes.")
    try:
        return optimum_arborescence(graph, None, maximize=True).tree
    except lg.InfeasibleError:
        raise nx.NetworkXException(f"No {kind} spanning arborescence in G.") from None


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
