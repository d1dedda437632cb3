"""Sweeps over a shortest-path tree: totals go down from the root, and flows up from the ends.

With P the tree's matrix of parents and w the value of the edge into each vertex, the totals solve
t = P·t + w, and the flows f = Pᵀ·f + demand. A road's tree is hundreds of levels deep, so both are
solved by substitution, in an order that climbing from the ends gives. A sweep thus costs only the
vertices on the paths that were asked for.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph.plain import summable
from ...graph.rows import no_row
from ...grb import (
    NONE,
    Cells,
    Indices,
    Lookup,
    Rows,
    Scratch,
    bulk,
    cells,
    kernel,
    kernel_methods,
    largest,
    lookup,
)
from ...grb.stencil import Stencil, new_stencil
from ...search.zones import Zoning

NO_ROW = -2  # of an edge that the user added to the matrix


@kernel_methods
class Parents(NamedTuple):
    """A tree that is held as a full vector. Made by ``parent_tree``."""

    parent: Cells
    R: Lookup  # each edge's row, by the user's vertices
    zones: Indices
    n: int

    @kernel
    def edge_into(self, head: int) -> tuple[int, int]:
        """Its tail and its row. A root gives itself, and NONE."""
        tail = self.parent[head]
        if tail == head or tail < 0 or tail >= self.n + len(self.zones):
            return (head, NONE) if tail == head else (NONE, NONE)
        own = tail if tail < self.n else self.zones[tail - self.n]
        return tail, self.R.get(own, head, NO_ROW)


@kernel_methods
class TightEdges(NamedTuple):
    """A tree that is read from a search's keys, which spares the search a write for each parent."""

    AT: Rows
    first: Cells  # the number of the first entry in each row of AT
    row: Cells  # of each entry
    key: Cells
    root: int

    @kernel
    def edge_into(self, head: int) -> tuple[int, int]:
        """A tight edge: from a nearer vertex if there is one, as those close no cycle."""
        if head == self.root:
            return head, NONE
        there, entry = self.key[head], self.first[head]
        tied, tied_entry = NONE, entry
        for tail in self.AT.row(head):
            here = self.key[tail]
            if (here <= there) & (min(here, there) + self.AT.value() <= there):
                if here < there or tail == self.root:
                    return tail, self.row[entry]
                if tied == NONE and tail != head:
                    tied, tied_entry = tail, entry
            entry += 1
        return (tied, NONE) if tied == NONE else (tied, self.row[tied_entry])


Tree: TypeAlias = Parents | TightEdges


@kernel_methods
class _Paths(NamedTuple):
    """The paths to some ends. An end's *branch* goes up from it until it joins an earlier one."""

    order: Indices  # branch after branch
    row: Indices  # of the edge into each of those; NONE at a root
    place: Indices  # of each vertex in ``order``, or NONE
    stencil: Stencil

    @kernel
    def climb(self, tree: Any, ends: Indices, stops: Indices, joints: Indices) -> bool:
        """Note where each branch stops in ``order``, and what it joins. False means a cycle."""
        order, place, count, is_tree = self.order, self.place, 0, True
        for branch, vertex in enumerate(ends):
            first = count
            while vertex != NONE and place[vertex] == NONE:
                order[count], place[vertex] = vertex, count
                vertex, self.row[count] = tree.edge_into(vertex)
                count += 1
            if vertex == NONE or (place[vertex] >= first and self.row[count - 1] != NONE):
                is_tree = False
                break
            stops[branch + 1], joints[branch] = count, vertex
        for vertex in order[:count]:
            place[vertex] = NONE
        return is_tree

    @kernel
    def add_down(
        self, stops: Indices, joints: Indices, value: Cells, total: Cells, zero: Any, most: Any
    ) -> bool:
        """total(v) = total(parent) + value(row). Return whether every sum fits."""
        for branch, joint in enumerate(joints):
            length = total[joint]
            for k in range(stops[branch + 1] - 1, stops[branch] - 1, -1):
                if self.row[k] == NONE:
                    length = zero
                else:
                    step = value[self.row[k]]
                    if length > most - step if step > 0 else length < -most - step:
                        return False
                    length += step
                total[self.order[k]] = length
        return True

    @kernel
    def add_up(
        self,
        stops: Indices,
        joints: Indices,
        amounts: NDArray[Any],
        joining: Cells,
        flows: NDArray[Any],
        zero: Any,
    ) -> None:
        """List the flow into each vertex: its branch's amount, and what joins at or below it."""
        for branch in range(len(joints) - 1, -1, -1):
            flow = amounts[branch]
            for k in range(stops[branch], stops[branch + 1]):
                flow += joining[self.order[k]]
                flows[k] = flow
            joining[joints[branch]] += flow
        self.stencil.fill(joining, self.order[: len(flows)], zero)


class Sweeps:
    """Over one tree after another, on one thread. The trees are of the split graph."""

    def __init__(self, zoning: Zoning, dtype: Any, scratch: Scratch) -> None:
        size = zoning.n + len(zoning.zones)
        self.zoning, self.by_vertex = zoning, cells(scratch.full(dtype, size, 0))
        order, row = np.empty((2, size), np.int64)
        self.paths = _Paths(order, row, np.full(size, NONE), new_stencil(size, scratch))

    def totals(self, trees: Iterable[Tree], ends: Indices, by_row: Cells) -> Vector:
        """A full vector that holds the totals at the ends, which the tree must reach."""
        (stops, joints), total = self._climb(trees, ends), self.by_vertex
        most = largest(total.vector.dtype)
        if not self.paths.add_down(stops, joints, by_row, total, total.zero, most):
            raise OverflowError("a total along a path does not fit in INT64; use floats")
        return total.vector

    def flows(
        self, trees: Iterable[Tree], ends: Indices, amounts: NDArray[Any]
    ) -> tuple[Indices, NDArray[Any]]:
        """The rows that carry the amounts to the ends, none twice, and what each carries."""
        (stops, joints), joining = self._climb(trees, ends), self.by_vertex
        rows, flows = self.paths.row[: stops[-1]], np.empty(stops[-1], amounts.dtype)
        self.paths.add_up(stops, joints, amounts, joining, flows, joining.zero)
        is_edge = rows != NONE
        return rows[is_edge], flows[is_edge]

    def _climb(self, trees: Iterable[Tree], ends: Indices) -> tuple[Indices, Indices]:
        """The branches of the first that proves to be a tree."""
        zoning, paths = self.zoning, self.paths
        stops, joints = np.zeros(len(ends) + 1, np.int64), np.empty(len(ends), np.int64)
        for tree in trees:
            if paths.climb(tree, ends, stops, joints):
                for k in np.flatnonzero(paths.row[: stops[-1]] == NO_ROW)[:1]:
                    edge = np.array([tree.edge_into(paths.order[k])[0], paths.order[k]])
                    raise no_row(zoning.naming, *zoning.original(edge).tolist())
                return stops, joints
        raise GraphError("the parents have been changed, and form no tree; search again")


def row_vector(numbers: NDArray[Any]) -> Vector:
    """A full INT64 or FP64 vector, which threads may share."""
    numbers = summable(numbers, "the column")
    vector = Vector.from_dense(numbers.copy()) if len(numbers) else Vector(numbers.dtype, 0)
    return cells(vector).vector


def parent_tree(parent: Vector, zoning: Zoning, R: Matrix, scratch: Scratch) -> Parents:
    every = scratch.full(dtypes.INT64, parent.size, NONE)
    bulk.assign(every, parent, mask=parent, structure=True)
    return Parents(cells(every), lookup(R), zoning.zones, zoning.n)
