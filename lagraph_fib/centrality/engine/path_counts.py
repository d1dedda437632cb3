"""The number of shortest paths σ from one source to each vertex, in element calls.

Counts grow exponentially (a grid of 520 by 520 has more than FP64 can hold), so a count is a float
times a power of two that is kept beside it. Until one is scaled, no exponent is read.

A write costs six reads, so a count is written only where it differs from the last source's. With
weights that seldom tie, that is almost nowhere.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from ...grb import Cells, Scratch, cells, kernel, kernel_methods, registers

SCALE_BITS = 1000  # a count is scaled down when it passes this power of two
SCALE = 2.0**SCALE_BITS
_STATE = np.dtype([("is_scaled", np.int64)])


@kernel_methods
class PathCounts(NamedTuple):
    """σ = paths · 2^exponent. Its methods take and give a count as such a pair."""

    paths: Cells
    exponent: Cells  # zero between sources
    state: Any

    @kernel
    def of(self, vertex: int) -> tuple[float, int]:
        return self.paths[vertex], self.exponent[vertex] if self.state.is_scaled else 0

    @kernel
    def put(self, vertex: int, count: float, power: int) -> None:
        if self.paths[vertex] != count:
            self.paths[vertex] = count
        if self.state.is_scaled and self.exponent[vertex] != power:
            self.exponent[vertex] = power

    @kernel
    def add(self, vertex: int, count: float, power: int) -> None:
        earlier, its_power = self.of(vertex)
        if its_power != power:
            greater = max(power, its_power)
            earlier = math.ldexp(earlier, its_power - greater)
            count, power = math.ldexp(count, power - greater), greater
        count += earlier
        if count > SCALE:
            count, power, self.state.is_scaled = count / SCALE, power + SCALE_BITS, True
        self.paths[vertex] = count
        if power != its_power:
            self.exponent[vertex] = power

    @kernel
    def share(self, count: float, power: int, vertex: int) -> float:
        """A count as a part of the vertex's."""
        whole, its_power = self.of(vertex)
        return count / whole if power == its_power else math.ldexp(count / whole, power - its_power)

    @kernel
    def forget(self, reached: NDArray[np.int64]) -> None:
        if self.state.is_scaled:
            for vertex in reached:
                if self.exponent[vertex]:
                    self.exponent[vertex] = 0
            self.state.is_scaled = False


def new_path_counts(n: int, scratch: Scratch) -> PathCounts:
    exponent = scratch.full(dtypes.INT32 if n < 2**31 else dtypes.INT64, n, 0)
    return PathCounts(cells(scratch.full(dtypes.FP64, n, 1)), cells(exponent), registers(_STATE))
