"""A user's heuristic, as lower bounds in the type of the weights."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...errors import Advice, GraphError, warn
from ...graph import PreparedGraph, arrays, checks
from ...graph.wording import number
from ...grb import Cells, Indices, bulk, kernel, largest, where
from ...search.zones import Zoning

ROUNDING = 1e-9  # the relative error allowed in a bound, such as a sum of square roots


class Estimates:
    """Bounds below 0 count as 0. Infinity says that there is no path."""

    def __init__(self, G: PreparedGraph, heuristic: Any, zoning: Zoning) -> None:
        """G is the split graph, and the heuristic knows the user's."""
        self.naming, self.dtype, self.zoning = G.naming, G.weights.dtype, zoning
        self.longest, self.cut_off = (G.emax or 0) * G.n, largest(self.dtype)
        self.is_lazy = callable(heuristic) and not isinstance(heuristic, Vector)
        self.given: Any = (
            heuristic
            if self.is_lazy
            else zoning.spread(
                arrays.vertex_values(heuristic, zoning.naming, "heuristic", spare=True)
            )
        )
        self.asked: dict[int, Any] = {}

    def write_all(self, estimate: Cells) -> None:
        """estimate = given, between 0 and the longest path and rounded down."""
        given, vector = self.given, estimate.vector
        bulk.fill(vector, 0)
        bulk.assign(vector, given, accum=binary.max[given.dtype])  # to an integer, it truncates
        bulk.fill(vector, self.longest, accum=binary.min[self.dtype])
        if given.dtype == dtypes.FP64:
            infinite = where(given, "==", math.inf).new()
            bulk.fill(vector, self.cut_off, mask=infinite, structure=True)
        estimate.attach()

    def write(self, estimate: Cells, vertices: Indices) -> None:
        """Ask the function for some vertices."""
        indices, longest, cut_off = vertices.tolist(), self.longest, self.cut_off
        names = self.zoning.naming.answer(self.zoning.original(vertices).tolist())
        bounds = [self.given(name) for name in names]
        if not set(map(type, bounds)) <= {float, int}:
            bounds = [checks.unwrapped(bound, "what heuristic gave") for bound in bounds]
        for vertex, bound in zip(indices, bounds, strict=True):
            if not isinstance(bound, (float, int, Real)) or bound != bound:  # Real is a slow test
                cause = f"heuristic gave {bound!r} for the vertex {self.naming.text(vertex)}"
                raise GraphError(f"{cause}, not a number", vertices=[vertex], _naming=self.naming)
        self.asked.update(zip(indices, bounds, strict=True))
        usable = [cut_off if bound == math.inf else min(max(bound, 0), longest) for bound in bounds]
        _write_each(estimate, vertices, np.array(usable, estimate.zero.dtype))

    def warn_if_too_high(self, path: Indices, weights: NDArray[Any]) -> None:
        remaining = np.append(np.cumsum(weights[::-1])[::-1], 0)
        if self.is_lazy:
            bounds = np.array([self.asked[vertex] for vertex in path.tolist()], float)
        else:
            bounds = self.given[path].new().to_dense(0)
        for k in np.flatnonzero(bounds > remaining + ROUNDING * remaining[0])[:1]:
            warn(
                f"heuristic is {number(bounds[k])} at the vertex {self.naming.text(path[k])}, "
                f"which is only {number(remaining[k])} from the target; a shorter path may exist",
                Advice("scale it down, or leave out heuristic=", "scale the heuristic down"),
            )


@kernel
def _write_each(estimate: Cells, vertices: Indices, bounds: NDArray[Any]) -> None:
    for k, vertex in enumerate(vertices):
        estimate[vertex] = bounds[k]
