"""Fragments: the trees of a forest that can still be completed to a minimum one.

Every method starts from n single vertices and merges them, by edges that are the lightest out of
some set of fragments. The edges so far are a matrix, and each vertex's fragment is a vector.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes
from numpy.typing import NDArray

from ...grb import NONE, Cells, Scratch, bulk, cells, kernel, release
from ...heaps.engine.disjoint_sets import DisjointSets, singletons
from .edges import Edges, item, pick
from .sorting import ascending

# Unions walk no rows, so they go back to Python for Ctrl-C: this many edges take under a second.
EDGES_AT_A_TIME = 2**21
ON_THE_WAY = -2


class Fragments:
    """The fragments, numbered 0..count-1.

    Attributes
    ----------
    tree : Matrix
        Their edges, at row < column. All else lives only until ``scratch`` is emptied.
    giant : int
        A fragment whose rows need not be read, since each edge that leaves it is also in a row
        outside; or ``NONE``.
    """

    def __init__(self, A: Matrix, scratch: Scratch) -> None:
        self.scratch, self.giant = scratch, NONE
        self.n = self.count = A.nrows
        self.tree = Matrix(A.dtype, self.n, self.n)
        self._label: Cells | None = None
        self._renumbering: NDArray[np.int32] | None = None  # not yet applied to the labels

    @property
    def are_vertices(self) -> bool:
        return bool(self.count == self.n)

    @property
    def label(self) -> Cells:
        """The fragment of each vertex; ``_labelled`` is the kernels' form."""
        if self._renumbering is not None or self._label is None:
            numbers, self._renumbering = self._renumbering, None
            label = Vector.from_dense(
                np.arange(self.n, dtype=np.int32) if numbers is None else numbers
            )
            if self._label is not None:
                label = self._at_vertices(self.scratch.hold(label), self._label)
                release(self._label.vector)
            self._label = cells(self.scratch.hold(label))
        return self._label

    def at_vertices(self, values: Vector) -> Vector:
        """A new vector with each fragment's entry at each of its vertices."""
        return values.dup() if self.are_vertices else self._at_vertices(values, self.label)

    def _at_vertices(self, values: Vector, label: Cells) -> Vector:
        bulk.extract(spread := Vector(values.dtype, self.n), values, bulk.pointers(label.vector)[1])
        return spread

    def pass_over_the_largest(self) -> None:
        self.giant = int(np.bincount(self.label.vector.to_dense()).argmax())

    def hook(self, edges: Edges) -> NDArray[np.int32]:
        """Add an edge out of each fragment that has one, and return each one's new number.

        Each edge is the lightest out of its fragment, so those on a cycle weigh the same and any
        one can be left out. Or else they form no cycle.
        """
        numbers = np.full(self.count, NONE, np.int32)
        count = _follow_hooks(edges.heads, self._labels(), numbers, np.empty_like(numbers))
        self._merge(edges.at(np.flatnonzero(edges.heads != NONE)), numbers, count)
        return numbers

    def join(self, edges: Edges) -> None:
        """Add, from the lightest up, each edge that closes no cycle."""
        order, joins = ascending(edges.weights), np.zeros(len(edges.tails), bool)
        tails, heads = pick(edges.tails, order), pick(edges.heads, order)
        sets, label, count = self.new_sets(), self._labels(), self.count
        for start in range(0, len(joins), EDGES_AT_A_TIME):
            part = slice(start, start + EDGES_AT_A_TIME)
            count = _unite_ends(sets, label, tails[part], heads[part], count, joins[part])
        if not isinstance(order, slice):  # back to the list's order, which is nearly the tree's
            positions = order.take(np.flatnonzero(joins))
            joins.fill(False)
            joins[positions] = True
        self.adopt(sets, edges.at(np.flatnonzero(joins)))

    def new_sets(self) -> DisjointSets:
        """A union-find of the fragments, for ``adopt``."""
        sets = singletons(self.count, dtypes.INT32)
        self.scratch.hold(sets.above.vector)
        return sets

    def adopt(self, sets: DisjointSets, edges: Edges) -> None:
        """Add the edges that made the unions in ``sets``."""
        numbers = np.full(self.count, NONE, np.int32)
        self._merge(edges, numbers, _number_sets(sets, numbers))

    def _labels(self) -> Cells | None:
        return None if self.are_vertices else self.label

    def _merge(self, edges: Edges, numbers: NDArray[np.int32], count: int) -> None:
        if count == self.count:
            return
        batch = upper_triangle(edges, self.n)
        if self.are_vertices:
            self.tree, self._label = batch, None
        else:
            bulk.ewise_add(
                self.tree, self.tree, self.scratch.hold(batch), binary.first[batch.dtype]
            )
        self._renumbering, self.count = numbers, count
        if self.giant != NONE:
            self.giant = int(numbers[self.giant])


def upper_triangle(edges: Edges, n: int) -> Matrix:
    """The n by n matrix of some edges, each at row < column."""
    low, high = np.minimum(edges.tails, edges.heads), np.maximum(edges.tails, edges.heads)
    order = ascending(low * np.int64(n) + high)  # build would sort more slowly
    matrix = Matrix(edges.weights.dtype, n, n)
    matrix.build(
        pick(low, order), pick(high, order), pick(edges.weights, order), dup_op=binary.first
    )
    return matrix


@kernel
def fragment_of(label: Cells | None, vertex: int) -> int:
    """Without labels, each vertex is still its own fragment."""
    return vertex if label is None else label[vertex]


@kernel
def _follow_hooks(
    heads: NDArray[np.int32],
    label: Cells | None,
    numbers: NDArray[np.int32],
    way: NDArray[np.int32],
) -> int:
    """Number the trees that the hooks form, and drop each hook that closes a cycle."""
    count = 0
    for start in range(len(numbers)):
        fragment, length = start, 0
        while numbers[fragment] == NONE:
            numbers[fragment], way[length], length = ON_THE_WAY, fragment, length + 1
            if heads[fragment] != NONE:
                fragment = fragment_of(label, item(heads, fragment))
        number = item(numbers, fragment)
        if number == ON_THE_WAY:
            heads[way[length - 1]], number, count = NONE, count, count + 1
        for step in range(length):
            numbers[way[step]] = number
    return count


@kernel
def _unite_ends(
    sets: DisjointSets,
    label: Cells | None,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    fragments: int,
    joins: NDArray[np.bool_],
) -> int:
    """Mark the edges that join two fragments, and return how many fragments are left."""
    for edge in range(len(tails)):
        if fragments == 1:
            break
        one, other = fragment_of(label, item(tails, edge)), fragment_of(label, item(heads, edge))
        one, other = sets.find(one), sets.find(other)
        if one != other:
            sets.unite(one, other)
            joins[edge] = True
            fragments -= 1
    return fragments


@kernel
def _number_sets(sets: DisjointSets, numbers: NDArray[np.int32]) -> int:
    count = 0
    for element in range(len(numbers)):
        leader = sets.find(element)
        if numbers[leader] == NONE:
            numbers[leader], count = count, count + 1
        numbers[element] = numbers[leader]
    return count
