"""Graphs that a user derives from another, which carry its rows, data and zones along."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .defaults import Unchosen
from .matrices import transposed
from .prepared import PreparedGraph
from .rows import required


def undirected(G: PreparedGraph) -> PreparedGraph:
    if not G.directed:
        return G
    return G.to_undirected().carrying(G, table=G.table and replace(G.table, is_mirrored=True))


def reverse(G: PreparedGraph) -> PreparedGraph:
    table = G.table and replace(G.table, arcs=G.table.arcs.reversed())
    return G.derived(transposed(G.entries), G.directed).owning().carrying(G, table=table)


def with_weights(G: PreparedGraph, column: Any) -> PreparedGraph:
    table = required(G.table, "with_weights").weighted(column)
    # Rows that went each way with equal weights may now differ.
    stated = G.directed if G.directed or table.is_undirected else None
    unchosen = Unchosen(G.unchosen.parallel_edges)
    A = table.matrix(G.naming)
    graph = PreparedGraph(A, stated, G.naming, G.coordinates, G.merged, unchosen).owning()
    graph.edges, graph.directed  # noqa: B018  (validates, and settles the direction)
    return graph.carrying(G, table=table)
