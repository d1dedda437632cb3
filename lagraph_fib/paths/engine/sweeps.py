"""Sweeps over a shortest-path tree: totals go down from the root, and loads up from the ends.

With P the tree's matrix of parents and w the value of the edge into each vertex, the totals solve
t = P·t + w, and the flows f = Pᵀ·f + demand. A road's tree is hundreds of levels deep, so both are
solved by substitution, in an order that climbing from the ends gives. A sweep thus costs only the
vertices on the paths that were asked for.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ...graph.plain import summable
from ...graph.rows import no_row
from ...grb import (
    NONE,
    Cells,
    Indices,
    Lookup,
    Scratch,
    bulk,
    cells,
    kernel,
    kernel_methods,
    largest,
    lookup,
)
from ...search.zones import Zoning


@kernel_methods
class _Paths(NamedTuple):
    """The vertices on some paths of a tree, each after its parent, with the row between them."""

    order: Indices
    above: Indices
    row: Indices  # NONE at a root
    is_listed: NDArray[np.bool_]

    @kernel
    def climb(self, parent: Cells, R: Lookup, zones: Indices, ends: Indices) -> int:
        """List the paths to the ends. Return their vertices' number, or -1 - a rowless place."""
        order, above, count, n = self.order, self.above, 0, len(self.order) - len(zones)
        for vertex in ends:
            first = count
            while not self.is_listed[vertex]:
                self.is_listed[vertex] = True
                order[count], vertex = vertex, parent[vertex]
                above[count] = vertex
                count += 1
            for k in range((count - first) // 2):
                low, high = first + k, count - 1 - k
                order[low], order[high] = order[high], order[low]
                above[low], above[high] = above[high], above[low]
        for k in range(count):
            head, tail, row = order[k], above[k], NONE
            if tail != head:
                row = R.get(tail if tail < n else zones[tail - n], head, NONE)
                if row == NONE:
                    return -1 - k
            self.is_listed[head], self.row[k] = False, row
        return count

    @kernel
    def add_down(self, count: int, value: Cells, total: Cells, zero: Any, most: Any) -> bool:
        """total(v) = total(parent) + value(row). Return whether every sum fits."""
        for k in range(count):
            length = zero
            if self.row[k] != NONE:
                length, step = total[self.above[k]], value[self.row[k]]
                if length > most - step if step > 0 else length < -most - step:
                    return False
                length += step
            total[self.order[k]] = length
        return True

    @kernel
    def add_up(
        self, count: int, ends: Indices, amounts: NDArray[Any], flow: Cells, load: Cells, zero: Any
    ) -> None:
        """load(row) += flow(v), and flow(parent) += flow(v), which leaves ``flow`` all 0."""
        for k, end in enumerate(ends):
            flow[end] += amounts[k]
        carried = zero  # from a child that stands just after its parent, and needs no write
        for k in range(count - 1, -1, -1):
            vertex, row = self.order[k], self.row[k]
            if flow[vertex] != 0:
                carried += flow[vertex]
                flow[vertex] = 0
            if row != NONE:
                load[row] += carried
                if self.above[k] == self.order[k - 1]:
                    continue
                flow[self.above[k]] += carried
            carried = zero


class Sweeps:
    """Over one tree after another, on one thread. The trees are of the split graph."""

    def __init__(self, zoning: Zoning, R: Matrix, by_row: Vector, scratch: Scratch) -> None:
        """``by_row`` is a full vector: the values to total, or the loads to add to."""
        size = zoning.n + len(zoning.zones)
        self.zoning, self.R, self.by_row = zoning, lookup(R), cells(by_row)
        self.by_vertex = cells(scratch.full(by_row.dtype, size, 0))
        order, above, row = np.empty((3, size), np.int64)
        self.paths = _Paths(order, above, row, np.zeros(size, bool))

    def totals(self, parent: Cells, ends: Indices) -> Vector:
        """A full vector that holds the totals at the ends, which the tree must reach."""
        count, total = self._climb(parent, ends), self.by_vertex
        if not self.paths.add_down(
            count, self.by_row, total, total.zero, largest(total.vector.dtype)
        ):
            raise OverflowError("a total along a path does not fit in INT64; use floats")
        return total.vector

    def load(self, parent: Cells, ends: Indices, amounts: NDArray[Any]) -> None:
        count, load = self._climb(parent, ends), self.by_row
        self.paths.add_up(count, ends, amounts, self.by_vertex, load, load.zero)

    def _climb(self, parent: Cells, ends: Indices) -> int:
        zoning, paths = self.zoning, self.paths
        count = paths.climb(parent, self.R, zoning.zones, ends)
        if count < 0:
            edge = np.array([paths.above[-1 - count], paths.order[-1 - count]])
            raise no_row(zoning.naming, *zoning.original(edge).tolist())
        return count


def row_vector(numbers: NDArray[Any]) -> Vector:
    numbers = summable(numbers, "the column")
    vector = Vector.from_dense(numbers.copy()) if len(numbers) else Vector(numbers.dtype, 0)
    return cells(vector).vector  # so that threads can share it


def full_parents(parent: Vector, scratch: Scratch) -> Cells:
    every = scratch.full(dtypes.INT64, parent.size, NONE)
    bulk.assign(every, parent, mask=parent, structure=True)
    return cells(every)
