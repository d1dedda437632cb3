"""Kruskal's method: from the lightest edge up, take each that joins two fragments. O(m log m).

Where the graph is dense enough to split (``filtering.py``), the light edges go first. Of the
heavy ones only those between fragments are then sorted, and the rows of the largest fragment are
not even read, since each edge that leaves it is also in a row outside.
"""

from __future__ import annotations

from typing import Any

from graphblas import Matrix

from ..grb import Rows, Scratch, kernel, rows
from ..heaps.disjoint_sets import DisjointSets
from .edges import Edges, room_for
from .filtering import LIGHT_DEGREE, split_by_weight
from .fragments import Fragments


def kruskal(A: Matrix, *, filtered: bool = True) -> Edges:
    with Scratch() as scratch:
        fragments, n = Fragments(A, scratch), A.nrows
        split = split_by_weight(A, scratch) if filtered else None
        if split is None:
            fragments.join(_listing(_every_edge, A, A.nvals // 2))
            return fragments.edges()
        fragments.join(_listing(_every_edge, split.light, split.light.nvals // 2))
        if split.tie is not None:
            quota = LIGHT_DEGREE // 2  # an edge has two ends
            fragments.join(_listing(_some_ties, A, quota * n, split.tie, quota))
        if fragments.count > 1:
            giant = fragments.largest()
            fragments.join(_listing(_edges_between, A, A.nvals // 2, fragments.sets, giant))
        return fragments.edges()


def _listing(walk: Any, A: Matrix, most: int, *arguments: Any) -> Edges:
    out = room_for(most, A)
    return out.at(slice(walk(rows(A), A.nrows, *arguments, out)))


@kernel
def _every_edge(A: Rows, n: int, out: Edges) -> int:
    count = 0
    for tail in range(n):
        for head in A.row(tail):
            if tail < head:
                count = out.put(count, tail, head, A.value())
    return count


@kernel
def _some_ties(A: Rows, n: int, weight: Any, quota: int, out: Edges) -> int:
    """The first few edges of one weight in each row. Equal edges may come in any order."""
    count = 0
    for tail in range(n):
        goal = count + quota
        for head in A.row(tail):
            if count == goal:
                break
            if A.value() == weight:
                count = out.put(count, tail, head, weight)
    return count


@kernel
def _edges_between(A: Rows, n: int, sets: DisjointSets, giant: int, out: Edges) -> int:
    count = 0
    for tail in range(n):
        own = sets.find(tail)
        if own != giant:
            for head in A.row(tail):
                other = sets.find(head)
                if other == giant or own < other:
                    count = out.put(count, tail, head, A.value())
    return count
