"""The method behind "auto": Kruskal's, on as few edges and vertices as possible. O(m log m).

Kruskal's method spends its time on unions at random places in memory. So one round of Borůvka's
goes first: each vertex *hooks* to its nearest neighbour, which reads the rows in order and leaves
about a quarter as many *groups* as there were vertices. Only the edges between groups are sorted.

Where the graph is dense enough to split (``filtering.py``), all that is done on the light edges.
Of the heavy ones only those between fragments are then sorted, and the rows of the largest
fragment are not even read, since each edge that leaves it is also in a row outside.

Where a test is a toss-up, the kernels write first and then advance their count by its outcome:
a wrong guess at a branch costs more than the write.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from ..grb import NONE, Cells, Rows, Scratch, cells, kernel
from ..heaps.engine.disjoint_sets import DisjointSets
from .engine.edges import NOT_SYMMETRIC, Edges, joined, listing, room_for
from .engine.filtering import LIGHT_DEGREE, split_by_weight
from .engine.fragments import Fragments

TIES_A_ROW = LIGHT_DEGREE // 2  # an edge has two ends


def hybrid(A: Matrix) -> Edges:
    if not A.nvals:
        return room_for(0, A)
    with Scratch() as scratch:
        n, split = A.nrows, split_by_weight(A, scratch)
        light, nearest = A if split is None else split.light, np.empty(n, np.int32)
        edges = listing(_edges_and_hooks, light, light.nvals // 2 + 1, nearest)
        groups = Groups(scratch.hold(Vector.from_dense(nearest)), scratch)
        fragments = groups.fragments
        groups.join(edges)
        if split is not None and split.tie is not None:
            groups.join(listing(_some_ties, A, TIES_A_ROW * n, split.tie))
        if split is not None and fragments.count > 1:
            how = groups.group, fragments.sets, fragments.largest()
            groups.join(listing(_edges_between, A, A.nvals // 2, *how))
        return joined(fragments.lists)


class Groups:
    """The trees that the hooks form, and the fragments into which those unite."""

    def __init__(self, hooks: Vector, scratch: Scratch) -> None:
        self.hook, numbers = cells(hooks), np.full(hooks.size, NONE, np.int32)
        count = _number_groups(self.hook, numbers, np.empty_like(numbers))
        self.group = cells(scratch.hold(Vector.from_dense(numbers)))
        self.fragments = Fragments(count, scratch)

    def join(self, edges: Edges) -> None:
        """Add the hooks in a list, and by Kruskal's method its edges between groups."""
        chosen, crossing = np.empty((2, len(edges.tails)), bool)
        ends = Edges(*(np.empty(len(column), column.dtype) for column in edges))
        count = _classify(edges, self.hook, self.group, chosen, crossing, ends)
        joins = self.fragments.unite(ends.at(slice(count)))
        del ends
        chosen[np.flatnonzero(crossing).take(joins)] = True
        self.fragments.lists.append(edges.at(np.flatnonzero(chosen)))


@kernel
def _edges_and_hooks(A: Rows, n: int, nearest: NDArray[np.int32], out: Edges) -> int:
    """List the edges, and each vertex's nearest neighbour: the lowest of equals, or else itself."""
    count = 0
    for tail in range(n):
        best, least = tail, out.weights[0]  # any value of the weights' type
        for head in A.row(tail):
            weight = A.value()
            out.put(count, tail, head, weight)
            count += tail < head
            if (head != tail) & ((best == tail) | (weight < least)):
                best, least = head, weight
        nearest[tail] = best
    return count


@kernel
def _number_groups(hook: Cells, numbers: NDArray[np.int32], chain: NDArray[np.int32]) -> int:
    """List each vertex's group, and count those. The only cycle in a group is a mutual hook."""
    count = 0
    for start in range(len(numbers)):
        before, vertex, length = NONE, start, 0
        while numbers[vertex] == NONE:
            if length == len(chain):
                raise RuntimeError(NOT_SYMMETRIC)
            chain[length], length = vertex, length + 1
            after = hook[vertex]
            if after in (before, vertex):
                numbers[vertex], count = count, count + 1
            else:
                before, vertex = vertex, after
        for link in range(length):
            numbers[chain[link]] = numbers[vertex]
    return count


@kernel
def _classify(
    edges: Edges,
    hook: Cells,
    group: Cells,
    is_hook: NDArray[np.bool_],
    crossing: NDArray[np.bool_],
    ends: Edges,
) -> int:
    """Mark the hooks and the edges between groups, and list the latter by their groups."""
    count = 0
    for edge in range(len(edges.tails)):
        tail, head = edges.tails[edge], edges.heads[edge]
        one, other = group[tail], group[head]
        is_hook[edge] = (hook[tail] == head) | (hook[head] == tail)
        crossing[edge] = one != other
        ends.put(count, one, other, edges.weights[edge])
        count += one != other
    return count


@kernel
def _some_ties(A: Rows, n: int, weight: Any, out: Edges) -> int:
    """The first few edges of one weight in each row. Equal edges may come in any order."""
    count = 0
    for tail in range(n):
        goal = count + TIES_A_ROW
        for head in A.row(tail):
            if head != tail and A.value() == weight:  # a loop would pass for a hook
                count = out.put(count, tail, head, weight)
                if count == goal:
                    break
    return count


@kernel
def _edges_between(
    A: Rows, n: int, group: Cells, sets: DisjointSets, giant: int, out: Edges
) -> int:
    """The edges between fragments, without reading the rows of one."""
    count = 0
    for tail in range(n):
        own = sets.find(group[tail])
        if own != giant:
            for head in A.row(tail):
                other = sets.find(group[head])
                if other == giant or own < other:
                    count = out.put(count, tail, head, A.value())
    return count
