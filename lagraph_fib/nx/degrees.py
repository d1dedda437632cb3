"""NetworkX's degree centralities. Parallel edges count, and so does each end of a self-loop."""

from __future__ import annotations

from typing import Any

from graphblas import monoid

from .conversion import Converted, Indices


def degree_centrality(G: Converted) -> dict[Any, Any]:
    return _scaled(G, degrees(G))


def in_degree_centrality(G: Converted) -> dict[Any, Any]:
    return _scaled(G, _row_sums(G.graph(parallel="sum").A.T))


def out_degree_centrality(G: Converted) -> dict[Any, Any]:
    return _scaled(G, _row_sums(G.graph(parallel="sum").A))


def degrees(G: Converted) -> Indices:
    A = G.graph(parallel="sum").A
    return _row_sums(A) + _row_sums(A.T if G.is_directed() else A.select("diag").new())


def _row_sums(A: Any) -> Indices:
    return A.reduce_rowwise(monoid.plus[int]).new().to_dense(0)


def _scaled(G: Converted, counts: Indices) -> dict[Any, Any]:
    return dict.fromkeys(G.nodes, 1) if len(G) <= 1 else G.by_node(counts * (1.0 / (len(G) - 1.0)))
