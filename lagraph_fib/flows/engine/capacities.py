"""A graph's weights read as capacities. Here alone +inf is an edge: one without a limit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ...graph import Naming, PreparedGraph, refuse_negative_weights, warn_of_parallel_edges
from ...grb import Scratch, as_csr, where

VERTICES_NAMED = 8  # in a message; the error's ``vertices`` has them all


def capacities(G: PreparedGraph, algorithm: str) -> Matrix:
    """INT64 or FP64, in compressed rows. It may be the user's own matrix."""
    refuse_negative_weights(G, algorithm, "a capacity is at least 0")
    warn_of_parallel_edges(G, algorithm)
    return G.weights if G.edges.nvals == G.A.nvals else as_csr(G.A, dtypes.FP64)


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
