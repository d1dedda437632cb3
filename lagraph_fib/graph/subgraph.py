"""The subgraph that some vertices induce."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from graphblas import Matrix

from ..grb import Indices
from .matrices import compressed
from .naming import Naming
from .prepared import PreparedGraph


def induced(G: PreparedGraph, vertices: Indices) -> PreparedGraph:
    """A(vertices, vertices), for distinct vertices. Its edges keep their rows' numbers."""
    A = G.A[vertices, vertices].new() if len(vertices) else Matrix(G.A.dtype, 0, 0)
    graph = on_vertices(G, vertices, A, G.directed)
    graph.merged, graph.unchosen = G.merged, G.unchosen
    graph.table = G.table and replace(G.table, arcs=G.table.arcs.induced(vertices))
    graph.sides = None if G.sides is None else G.sides[vertices]
    return graph


def on_vertices(G: PreparedGraph, vertices: Indices, A: Matrix, directed: bool) -> PreparedGraph:
    """A new matrix as a graph on some of G's vertices, with what G knows of them."""
    labels: Any = vertices
    if G.naming.labels is not None:
        labels = G.naming.by_name().answer(vertices.tolist())
    places = None if G.coordinates is None else G.coordinates[vertices]
    if places is not None:
        places.flags.writeable = False
    naming = Naming.given(len(vertices), labels, G.naming.says_named)
    graph = PreparedGraph(compressed(A), directed, naming, places).owning()
    if G.vertex_data:
        graph.vertex_data = G.vertex_data.taken(vertices.copy())
    if G.zones is not None and len(zones := np.flatnonzero(np.isin(vertices, G.zones))):
        graph.zones = zones
    return graph
