"""A graph's weights read as capacities. Only for flows is +inf an edge: one without a limit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ...errors import Advice
from ...graph import Naming, PreparedGraph, refuse_negative_weights
from ...graph.requirements import warn_of_lost_edges, warn_of_rival_measure
from ...grb import Scratch, as_csr, where

VERTICES_NAMED = 8  # in a message; the error's ``vertices`` has them all

# What to do about parallel arcs. With costs, no rule can make one arc of them.
ADD_THEM = Advice(
    'add their capacities by making the graph with duplicates="sum", or say duplicates="min"',
    "add their capacities with --duplicates sum, or say --duplicates min",
)
SPLIT_THEM = Advice(
    "keep each as a row, with from_table or keep=True, or lead it through a vertex of its own; or "
    'say duplicates="min"',
    "lead each of them through a vertex of its own, so that it keeps its capacity and cost",
)


def capacities(G: PreparedGraph, algorithm: str, merging: Advice) -> Matrix:
    """INT64 or FP64, in compressed rows. It may be the user's own matrix."""
    refuse_negative_weights(G, algorithm, "a capacity is at least 0")
    warn_of_lost_edges(G, algorithm, merging)
    if (measure := G.unchosen.measure) is not None:
        warn_of_rival_measure(measure, algorithm, "capacities")
    return G.weights if G.entries is G.edges else as_csr(G.A, dtypes.FP64)


def unlimited(capacity: Any) -> Any:
    return where(capacity, "==", math.inf).new()


def listed(vertices: Sequence[int], naming: Naming, separator: str) -> str:
    names = [naming.text(vertex) for vertex in vertices[:VERTICES_NAMED]]
    return separator.join(names + ["..."] * (len(vertices) > VERTICES_NAMED))


def as_vector(entries: NDArray[Any], scratch: Scratch) -> Vector:
    """A full vector that takes over a new array, which must not be used again."""
    if not len(entries):
        return scratch.vector(entries.dtype, 0)
    return scratch.hold(Vector.ss.import_full(np.ascontiguousarray(entries), take_ownership=True))
