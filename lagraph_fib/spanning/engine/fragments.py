"""Fragments: the trees of a forest that can still be completed to a minimum one.

Every method but Prim's keeps them in one union-find. Contracting each to a vertex leaves a smaller
graph, whose minimum forest is what they lack. With P(v, f) = true for v in fragment f, that graph
is Pᵀ min.second A min.first P without its diagonal: the lightest edge between each two fragments.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, binary, dtypes, monoid, semiring
from numpy.typing import NDArray

from ...grb import NONE, Cells, Rows, Scratch, as_csr, bulk, cells, kernel, rows
from ...heaps.engine.disjoint_sets import DisjointSets
from ..forest import Method
from .edges import Edges, item, joined, pick, room_for
from .sorting import ascending

# Unions walk no rows, so they go back to Python for Ctrl-C: this many edges take under a second.
EDGES_AT_A_TIME = 2**21


class Fragments:
    """Fragments, at first n single vertices. They live until ``scratch`` is emptied."""

    def __init__(self, n: int, scratch: Scratch) -> None:
        self.scratch, self.count = scratch, n
        self.sets = DisjointSets(cells(scratch.full(dtypes.INT32, n, -1)))
        self.lists: list[Edges] = []

    def record(self, edges: Edges) -> None:
        """Take note of edges whose ends the caller has united."""
        self.lists.append(edges)
        self.count -= len(edges.tails)

    def join(self, edges: Edges) -> None:
        """Add, from the lightest up, each edge that closes no cycle."""
        self.lists.append(edges.at(self.unite(edges)))

    def unite(self, edges: Edges) -> NDArray[np.int64]:
        """Do the unions of ``join``, and return the positions of the edges that made one."""
        order, joins = ascending(edges.weights), np.zeros(len(edges.tails), bool)
        tails, heads = pick(edges.tails, order), pick(edges.heads, order)
        for start in range(0, len(joins), EDGES_AT_A_TIME):
            part = slice(start, start + EDGES_AT_A_TIME)
            self.count = _unite_ends(self.sets, tails[part], heads[part], self.count, joins[part])
        if not isinstance(order, slice):  # back to the list's order, which is nearly the tree's
            positions = order.take(np.flatnonzero(joins))
            joins.fill(False)
            joins[positions] = True
        return np.flatnonzero(joins)

    def largest(self) -> int:
        """The leader of a fragment with the most vertices."""
        above = self.sets.above.vector
        least = bulk.reduce(above, monoid.min[dtypes.INT32])
        return int(bulk.indices(above.select("==", least).new())[0])

    def complete(self, A: Matrix, method: Method) -> Edges:
        """The forest of A: these edges, and those that a method finds between the fragments."""
        scratch = self.scratch
        if self.count <= 1 or not A.nvals:
            return joined(self.lists)
        label = cells(scratch.full(dtypes.INT32, A.nrows, NONE))
        _number(self.sets, self.largest(), label, A.nrows)
        P = scratch.hold(
            Matrix.from_coo(np.arange(A.nrows), label.vector.to_dense(), True, ncols=self.count)
        )
        # Fragment 0 is the largest, and its rows are never read: their edges have other ends.
        members = scratch.hold(as_csr(scratch.hold(P.T.select("row>", 0).new())))
        with Scratch() as inner:
            between = method(_contracted(A, P, members, inner))
        wanted = scratch.hold(between.from_higher_ends().as_matrix(self.count))
        found = room_for(wanted.nvals, A)
        asker, weight = (cells(scratch.full(t, self.count, NONE)) for t in (dtypes.INT32, A.dtype))
        _expand(rows(wanted), rows(members), rows(A), label, asker, weight, self.count, found)
        return joined([*self.lists, found])


def _contracted(A: Matrix, P: Matrix, members: Matrix, scratch: Scratch) -> Matrix:
    """Pᵀ A P from its lower triangle, for which ``members`` needs no row 0."""
    with Scratch() as halves:
        reach = halves.hold(members.mxm(A, semiring.min_second[A.dtype]).new())
        lower = halves.hold(reach.mxm(P, semiring.min_first[A.dtype]).new())
        reach.clear()
        lower << lower.select("tril", -1)
        return scratch.hold(as_csr(scratch.hold(lower.ewise_add(lower.T, binary.min).new())))


@kernel
def _unite_ends(
    sets: DisjointSets,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    fragments: int,
    joins: NDArray[np.bool_],
) -> int:
    """Mark the edges that join two fragments, and return how many fragments are left."""
    for edge in range(len(tails)):
        if fragments == 1:
            break
        one, other = sets.find(item(tails, edge)), sets.find(item(heads, edge))
        if one != other:
            sets.unite(one, other)
            joins[edge] = True
            fragments -= 1
    return fragments


@kernel
def _number(sets: DisjointSets, first: int, label: Cells, n: int) -> None:
    """Label each vertex with its fragment: 0 for one leader's, then as they are met."""
    label[first], count = 0, 1
    for vertex in range(n):
        leader = sets.find(vertex)
        number = label[leader]
        if number == NONE:
            label[leader] = number = count
            count += 1
        if leader != vertex:
            label[vertex] = number


@kernel
def _expand(
    wanted: Rows,
    members: Rows,
    A: Rows,
    label: Cells,
    asker: Cells,
    weight: Cells,
    fragments: int,
    found: Edges,
) -> None:
    """For each wanted edge between two fragments, find an edge of A that it stands for: O(m)."""
    count = 0
    for fragment in range(fragments):
        goal = count
        for other in wanted.row(fragment):
            asker[other], weight[other] = fragment, wanted.value()
            goal += 1
        for tail in members.row(fragment):
            if count == goal:
                break
            for head in A.row(tail):
                other = label[head]
                if asker[other] == fragment and A.value() == weight[other]:
                    asker[other] = NONE
                    count = found.put(count, tail, head, weight[other])
