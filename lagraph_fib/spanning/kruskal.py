"""Kruskal's method: from the lightest edge up, take each that joins two fragments. O(m log m)."""

from __future__ import annotations

from graphblas import Matrix

from ..grb import Rows, kernel
from .engine.edges import Edges, listing
from .engine.fragments import Fragments


def kruskal(fragments: Fragments, A: Matrix) -> None:
    fragments.join(listing(_every_edge, A, A.nvals // 2))


@kernel
def _every_edge(A: Rows, n: int, out: Edges) -> int:
    count = 0
    for tail in range(n):
        for head in A.row(tail):
            if tail < head:
                count = out.put(count, tail, head, A.value())
    return count
