"""The subgraph that some vertices induce."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from .matrices import compressed
from .naming import Naming
from .prepared import PreparedGraph


def induced(G: PreparedGraph, vertices: NDArray[np.int64]) -> PreparedGraph:
    """A(vertices, vertices), for distinct vertices, with what the graph knows of them."""
    A = G.A[vertices, vertices].new() if len(vertices) else Matrix(G.A.dtype, 0, 0)
    labels: Any = vertices
    if G.naming.labels is not None:
        labels = G.naming.by_name().answer(vertices.tolist())
    places = None if G.coordinates is None else G.coordinates[vertices]
    if places is not None:
        places.flags.writeable = False
    naming = Naming.given(len(vertices), labels, G.naming.says_named)
    return PreparedGraph(compressed(A), G.directed, naming, places, G.merged, G.unchosen).owning()
