"""The method behind "auto": Kruskal's, on as few edges and vertices as possible. O(m log m).

Kruskal's method spends its time on unions at random places in memory. So one round of Borůvka's
goes first: it reads the rows in order, and leaves about a quarter as many *groups* as there
were vertices. Only the edges between groups are sorted.

Where the graph is dense enough to split (``filtering.py``), all that is done on the light edges.
Of the heavy ones only those between fragments are then sorted, and the rows of the largest
fragment are not even read, since each edge that leaves it is also in a row outside.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, dtypes
from numpy.typing import NDArray

from ..grb import Cells, Rows, Scratch, cells, kernel, kernel_methods, rows
from ..heaps.disjoint_sets import DisjointSets
from .edges import NONE, NOT_SYMMETRIC, Edges, item, joined, room_for
from .filtering import LIGHT_DEGREE, split_by_weight
from .fragments import Fragments
from .kruskal import kruskal

# Below this many entries the unions stay in cache, and the round costs up to a fifth more than it
# saves. At twenty times as many it saves half the time.
CACHED_ENTRIES = 2**19
TIES_A_ROW = LIGHT_DEGREE // 2  # an edge has two ends


def hybrid(A: Matrix) -> Edges:
    with Scratch() as scratch:
        n, split = A.nrows, split_by_weight(A, scratch)
        if split is None and A.nvals < CACHED_ENTRIES:
            return kruskal(A)
        light = A if split is None else split.light
        group = cells(scratch.full(dtypes.INT32, n, NONE))
        hooks = _hook(light, group)
        fragments = Fragments(n - len(hooks.tails), scratch)  # of groups

        def join(walk: Any, edges: Matrix, most: int, *arguments: Any) -> None:
            out = room_for(most, A)
            ends = out._replace(tails=np.empty_like(out.tails), heads=np.empty_like(out.heads))
            count = walk(Candidates(group, fragments.sets, out, ends), rows(edges), n, *arguments)
            fragments.record(out.at(fragments.unite(ends.at(slice(count)))))

        join(Candidates.between, light, light.nvals // 2, NONE)
        if split is not None and split.tie is not None:
            join(Candidates.ties, A, TIES_A_ROW * n, split.tie)
        if split is not None and fragments.count > 1:
            join(Candidates.between, A, A.nvals // 2, fragments.largest())
        return joined([hooks, *fragments.lists])


def _hook(A: Matrix, group: Cells) -> Edges:
    """Each vertex's lightest edge, without repeats. ``group`` numbers the trees that they form."""
    hooks, chain = room_for(A.nrows, A), np.empty(A.nrows, np.int32)
    _lightest_edges(rows(A), hooks)
    _number_groups(hooks.heads, group, chain)
    return hooks.at(np.flatnonzero(hooks.heads != NONE))


@kernel
def _lightest_edges(A: Rows, out: Edges) -> None:
    """Among equal edges a vertex takes the one to its lowest neighbour; without any, ``NONE``."""
    for tail in range(len(out.tails)):
        nearest, least = NONE, out.weights[0]  # any value of the weights' type
        for head in A.row(tail):
            weight = A.value()
            if (head != tail) & ((nearest == NONE) | (weight < least)):  # no branch to guess
                nearest, least = head, weight
        out.put(tail, tail, nearest, least)


@kernel
def _number_groups(nearest: NDArray[np.int32], group: Cells, chain: NDArray[np.int32]) -> None:
    """Follow the hooks to a numbered vertex, or to an edge taken from both ends: drop one."""
    groups = 0
    for start in range(len(nearest)):
        vertex, length, number = start, 0, group[start]
        while number == NONE:
            if length == len(chain):
                raise RuntimeError(NOT_SYMMETRIC)
            chain[length], length = vertex, length + 1
            after = item(nearest, vertex)
            if after == NONE or nearest[after] == vertex:
                number, groups = groups, groups + 1
                if after != NONE:
                    nearest[after], group[after] = NONE, number
            else:
                vertex, number = after, group[after]
        for link in range(length):
            group[chain[link]] = number


@kernel_methods
class Candidates(NamedTuple):
    """Lists edges between fragments twice over: by their vertices, and by their fragments."""

    group: Cells
    sets: DisjointSets
    edges: Edges
    ends: Edges

    @kernel
    def fragment_of(self, vertex: int) -> int:
        return self.sets.find(self.group[vertex])

    @kernel
    def between(self, A: Rows, n: int, giant: int) -> int:
        """All of them, without reading the rows of one fragment (or ``NONE``)."""
        count = 0
        for tail in range(n):
            own = self.fragment_of(tail)
            if own == giant:
                continue
            for head in A.row(tail):
                if tail < head or giant != NONE:
                    other = self.fragment_of(head)
                    if other == giant or (other != own and tail < head):
                        weight = A.value()
                        self.ends.put(count, own, other, weight)
                        count = self.edges.put(count, tail, head, weight)
        return count

    @kernel
    def ties(self, A: Rows, n: int, weight: Any) -> int:
        """The first few edges of one weight in each row. Equal edges may come in any order."""
        count = 0
        for tail in range(n):
            goal = count + TIES_A_ROW
            for head in A.row(tail):
                if A.value() == weight:
                    self.ends.put(count, self.group[tail], self.group[head], weight)
                    count = self.edges.put(count, tail, head, weight)
                    if count == goal:
                        break
        return count
