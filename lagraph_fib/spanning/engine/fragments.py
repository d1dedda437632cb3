"""Fragments: the trees of a forest that can still be completed to a minimum one.

Every method starts from n single vertices and merges them, by edges that are the lightest out of
some set of fragments. Each vertex's fragment is an entry of a vector. The edges so far wait in a
list, which nothing reads until it becomes the forest's matrix.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, cast

import numpy as np
from graphblas import Matrix, Vector, dtypes, semiring
from numpy.typing import NDArray

from ... import tuning
from ...grb import NONE, Cells, Indices, Scratch, bulk, cells, kernel, release
from ...heaps.disjoint_sets import DisjointSets, singletons
from .edges import Edges, item, room_for
from .sorting import ascending

ON_THE_WAY = -2

Numbers = NDArray[np.int32]  # for each fragment, its number after a merge


class Fragments:
    """The fragments, numbered 0..count-1. They live until ``scratch`` is emptied."""

    def __init__(self, n: int, dtype: Any, scratch: Scratch) -> None:
        self.scratch = scratch
        self.n = self.count = n
        self.dtype, self._chosen = dtype, room_for(n, dtype)
        self._label: Cells | None = None
        self._renumbering: Callable[[], Numbers] | None = None  # applied when labels are read

    @property
    def are_vertices(self) -> bool:
        return bool(self.count == self.n)

    @property
    def label(self) -> Cells:
        """The fragment of each vertex."""
        if self._label is None and self._renumbering is None:
            self._renumbering = partial(np.arange, self.n, dtype=np.int32)
        if self._renumbering is not None:
            label = self.scratch.hold(Vector.from_dense(self._renumbering()))
            if self._label is not None:
                label = self.scratch.hold(self._at_vertices(label, self._label))
                release(self._label.vector)
            self._label, self._renumbering = cells(label), None
        return cast(Cells, self._label)

    def at_vertices(self, values: Vector) -> Vector:
        """A new vector with each fragment's entry at each of its vertices."""
        return values.dup() if self.are_vertices else self._at_vertices(values, self.label)

    def _at_vertices(self, values: Vector, label: Cells) -> Vector:
        """P any.second values. The generic kernel of ``extract`` takes four times as long."""
        spread, P = Vector(values.dtype, self.n), selection(label.vector.to_dense(), values.size)
        bulk.mxv(spread, P, values, semiring.any_second[values.dtype])
        release(P)
        return spread

    def hook(self, edges: Edges) -> Numbers:
        """Add an edge out of each fragment that has one, and return each one's new number.

        Either the edges form no cycle, or each is the lightest out of its fragment. Then those on
        a cycle weigh the same, and any one of them can be left out.
        """
        numbers = np.full(self.count, NONE, np.int32)
        way = np.empty_like(numbers)
        count = _follow_hooks(edges, self.labels_if_any(), numbers, way, self._room())
        self._merge(lambda: numbers, count)
        return numbers

    def join(self, edges: Edges) -> None:
        """Add, from the lightest up, each edge that closes no cycle."""
        order = ascending(edges.weights)
        ends: Any = edges.tails.take(order), edges.heads.take(order), order
        sets, label, room, joins = self.new_sets(), self.labels_if_any(), self._room(), 0
        batch = tuning.steps_between_stops(8)  # a union walks no rows
        for start in range(0, len(order), batch):
            tails, heads, positions = (column[start : start + batch] for column in ends)
            joins = _unite_ends(sets, label, tails, heads, positions, edges.weights, room, joins)
        self._merge(partial(_numbered, sets), self.count - joins)

    def new_sets(self) -> DisjointSets:
        """A union-find of the fragments, for ``adopt``."""
        sets = singletons(self.count, dtypes.INT32)
        self.scratch.hold(sets.above.vector)
        return sets

    def adopt(self, sets: DisjointSets, edges: Edges) -> None:
        """Add the edges that made the unions in ``sets``."""
        for column, found in zip(self._room(), edges, strict=True):
            column[: len(found)] = found
        self._merge(partial(_numbered, sets), self.count - len(edges.tails))

    @property
    def edges(self) -> Edges:
        """In the order in which they were added."""
        return self._chosen.part(0, self.n - self.count)

    def _room(self) -> Edges:
        """The places for the edges that the forest can still take."""
        return self._chosen.part(self.n - self.count, self.n - 1)

    def labels_if_any(self) -> Cells | None:
        """None while each vertex is a fragment, unless labels exist: None needs its own kernel."""
        return None if self.are_vertices and self._label is None else self.label

    def _merge(self, renumbering: Callable[[], Numbers], count: int) -> None:
        if count < self.count:
            if self.are_vertices:
                self._label = None
            self._renumbering, self.count = renumbering, count


def selection(numbers: Numbers, count: int) -> Matrix:
    """P(k, numbers[k]) = true, in a matrix of so many columns."""
    starts, columns = np.arange(len(numbers) + 1, dtype=np.uint64), numbers.astype(np.uint64)
    arrays = {"indptr": starts, "col_indices": columns, "values": np.ones(1, bool)}
    how = {"is_iso": True, "sorted_cols": True, "take_ownership": True}
    return Matrix.ss.import_csr(nrows=len(numbers), ncols=count, **arrays, **how)


def _numbered(sets: DisjointSets) -> Numbers:
    _number_sets(sets, numbers := np.full(sets.above.vector.size, NONE, np.int32))
    return numbers


@kernel
def fragment_of(label: Cells | None, vertex: int) -> int:
    """Without labels, each vertex is still its own fragment."""
    return vertex if label is None else label[vertex]


@kernel
def _follow_hooks(
    hooks: Edges,
    label: Cells | None,
    numbers: NDArray[np.int32],
    way: NDArray[np.int32],
    out: Edges,
) -> int:
    """Number the trees that the hooks form, and list every hook but those that close a cycle."""
    count = joins = 0
    for start in range(len(numbers)):
        fragment, length = start, 0
        while numbers[fragment] == NONE:
            numbers[fragment], way[length], length = ON_THE_WAY, fragment, length + 1
            if hooks.heads[fragment] != NONE:
                fragment = fragment_of(label, item(hooks.heads, fragment))
        number = item(numbers, fragment)
        if number == ON_THE_WAY:
            number, count, length = count, count + 1, length - 1
            numbers[way[length]] = number
        for step in range(length):
            fragment = item(way, step)
            numbers[fragment] = number
            tail, head = item(hooks.tails, fragment), item(hooks.heads, fragment)
            joins = out.put(joins, tail, head, hooks.weights[fragment])
    return count


@kernel
def _unite_ends(
    sets: DisjointSets,
    label: Cells | None,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    positions: Indices,
    weights: NDArray[Any],
    out: Edges,
    joins: int,
) -> int:
    """List the edges that join two fragments, until no more can; return the new count."""
    for edge in range(len(tails)):
        if joins == len(out.tails):
            break
        tail, head = item(tails, edge), item(heads, edge)
        one, other = fragment_of(label, tail), fragment_of(label, head)
        one, other = sets.find(one), sets.find(other)
        if one != other:
            sets.unite(one, other)
            joins = out.put(joins, tail, head, weights[positions[edge]])
    return joins


@kernel
def _number_sets(sets: DisjointSets, numbers: Numbers) -> None:
    count = 0
    for element in range(len(numbers)):
        leader = sets.find(element)
        if numbers[leader] == NONE:
            numbers[leader], count = count, count + 1
        numbers[element] = numbers[leader]
