"""NetworkX's spanning trees.

Its Kruskal takes tied edges in the order of ``G.edges``. With each weight replaced by its rank in
that order the forest is unique, so ours is the same one, and its weights say which edges it has.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph
from .conversion import Converted, Indices

BORUVKA = ("boruvka", "borůvka")


def minimum_spanning_edges(
    G: Converted, algorithm: str, weight: Any, keys: bool, data: bool, ignore_nan: bool
) -> Iterator[Any]:
    return _forest(G, algorithm, weight, ignore_nan, heaviest=False, keys=keys, data=data)


def maximum_spanning_edges(
    G: Converted, algorithm: str, weight: Any, keys: bool, data: bool, ignore_nan: bool
) -> Iterator[Any]:
    return _forest(G, algorithm, weight, ignore_nan, heaviest=True, keys=keys, data=data)


def minimum_spanning_tree(G: Converted, weight: Any, algorithm: str, ignore_nan: bool) -> nx.Graph:
    edges = _forest(G, algorithm, weight, ignore_nan, heaviest=False, data=True)
    return G.like(G.nodes, edges)


def maximum_spanning_tree(G: Converted, weight: Any, algorithm: str, ignore_nan: bool) -> nx.Graph:
    edges = _forest(G, algorithm, weight, ignore_nan, heaviest=True, data=True)
    return G.like(G.nodes, edges)


def _forest(
    G: Converted, algorithm: str, weight: Any, ignore_nan: bool, heaviest: bool, **form: bool
) -> Iterator[Any]:
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    if algorithm not in ("kruskal", "prim", *BORUVKA):
        raise ValueError(f"{algorithm} is not a valid choice for an algorithm.")
    if algorithm in BORUVKA and G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
    weights = G.weights(weight)
    if algorithm in BORUVKA and np.isinf(weights).any():
        raise NotImplementedError("NetworkX's Borůvka leaves out edges of infinite weight")
    if heaviest:
        weights = ~weights if weights.dtype.kind == "i" else -weights  # ~ cannot overflow
    unordered = np.flatnonzero(np.isnan(weights))

    def edges() -> Iterator[Any]:
        if len(unordered) and not ignore_nan:
            edge = next(G.listed(unordered[:1], data=True))
            raise ValueError(f"NaN found as an edge weight. Edge {edge}")
        order, ranked = G.kept(("ranked", weight, heaviest), lambda: _ranked(G, weights))
        ranks = lg.minimum_spanning_tree(ranked).tree.to_coo(rows=False, columns=False)[2]
        yield from G.listed(order[np.sort(ranks)], **form)

    return edges()


def _ranked(G: Converted, weights: NDArray[Any]) -> tuple[Indices, PreparedGraph]:
    """The edges by rising weight, without those of NaN, and the graph of their ranks."""
    order = np.argsort(weights, kind="stable")[: np.count_nonzero(~np.isnan(weights))]
    return order, G.build(np.arange(len(order)), which=order)
