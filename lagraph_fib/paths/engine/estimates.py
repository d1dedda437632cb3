"""A user's heuristic, as lower bounds in the type of the weights."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...errors import Advice, GraphError, warn
from ...graph import PreparedGraph, arrays
from ...graph.wording import number
from ...grb import Cells, bulk, largest

ROUNDING = 1e-9  # by this part a bound may exceed a length, as when both are sums of roots


class Estimates:
    """Bounds below 0 count as 0. Infinity says that there is no path."""

    def __init__(self, G: PreparedGraph, heuristic: Any) -> None:
        self.naming, self.dtype = G.naming, G.weights.dtype
        self.longest = (G.emax or 0) * G.n
        self.is_lazy = callable(heuristic) and not isinstance(heuristic, Vector)
        self.given: Any = (
            heuristic if self.is_lazy else arrays.vertex_values(heuristic, G.naming, "heuristic")
        )
        self.asked: dict[int, Any] = {}
        self.is_used = False

    def write_all(self, estimate: Cells) -> None:
        """estimate = given, between 0 and the longest path and rounded down."""
        given, vector, self.is_used = self.given, estimate.vector, True
        bulk.fill(vector, 0)
        bulk.assign(vector, given, accum=binary.max[given.dtype])  # to an integer, it truncates
        bulk.fill(vector, self.longest, accum=binary.min[self.dtype])
        if given.dtype == dtypes.FP64:
            cut_off = given.select("==", math.inf).new()
            bulk.fill(vector, largest(self.dtype), mask=cut_off, structure=True)
        estimate.attach()

    def write(self, estimate: Cells, vertices: NDArray[np.int64]) -> None:
        """Ask the function for some vertices."""
        for vertex, name in zip(vertices.tolist(), self.naming.answer(vertices), strict=True):
            bound = self.asked[vertex] = self.given(name)
            if not isinstance(bound, Real) or math.isnan(bound):
                cause = f"heuristic gave {bound!r} for the vertex {self.naming.text(vertex)}"
                raise GraphError(f"{cause}, not a number", vertices=[vertex], _naming=self.naming)
            finite = min(max(bound, 0), self.longest)
            estimate[vertex] = largest(self.dtype) if bound == math.inf else finite

    def warn_if_too_high(self, path: NDArray[np.int64], weights: NDArray[Any]) -> None:
        if not (self.is_used or self.asked):
            return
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
