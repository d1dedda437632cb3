"""Kruskal's method: from the lightest edge up, take each that joins two fragments. O(m log m)."""

from __future__ import annotations

from graphblas import Matrix

from ..grb import Rows, Scratch, kernel, rows
from .edges import Edges, joined, room_for
from .fragments import Fragments


def kruskal(A: Matrix) -> Edges:
    with Scratch() as scratch:
        fragments, edges = Fragments(A.nrows, scratch), room_for(A.nvals // 2, A)
        fragments.join(edges.at(slice(_list_edges(rows(A), A.nrows, edges))))
        return joined(fragments.lists)


@kernel
def _list_edges(A: Rows, n: int, out: Edges) -> int:
    count = 0
    for tail in range(n):
        for head in A.row(tail):
            if tail < head:
                count = out.put(count, tail, head, A.value())
    return count
