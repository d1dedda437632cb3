"""Fredman and Tarjan's method (1987, section 5): Prim's, in passes that keep the heap small.

A pass grows a tree until its heap holds more than k vertices or it meets an older tree, and starts
again elsewhere; then the trees contract. With k = 2^(2m/t) for t vertices a pass takes O(m) time
and leaves at most 2m/k of them, so k grows as a tower of twos. That makes β(m, n) + O(1) passes,
where β(m, n) is how many logarithms bring n down to m/n.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from graphblas import Matrix, monoid
from numpy.typing import NDArray

from ..grb import Cells, Rows, Scratch, cells, kernel, rows
from ..heaps.fibonacci import FibonacciHeap
from .engine.edges import Edges, room_for
from .engine.fragments import Fragments
from .prim import JOINED, UNSEEN, Growth, grow_trees, new_growth


def fredman_tarjan(A: Matrix, entries: int | None = None) -> Edges:
    """``entries`` is 2m for the graph that A was contracted from."""
    entries = A.nvals if entries is None else entries
    with Scratch() as scratch:
        vertices = scratch.hold(A.reduce_rowwise(monoid.any).new()).nvals  # those with an edge
        bound = heap_bound(entries, vertices)
        if bound >= vertices:  # no heap can outgrow it
            return grow_trees(A)
        fragments = Fragments(A.nrows, scratch)
        fragments.join(_bounded_pass(A, bound))
        return fragments.complete(A, partial(fredman_tarjan, entries=entries))


def heap_bound(entries: int, vertices: int) -> int:
    return int(2 ** min(entries / max(vertices, 1), 32))


def _bounded_pass(A: Matrix, bound: int) -> Edges:
    with Scratch() as scratch:
        n = A.nrows
        growth, out = new_growth(A, FibonacciHeap, scratch, shortcuts=False), room_for(n, A)
        is_grown, touched = cells(scratch.full(bool, n, False)), np.empty(n, np.int64)
        return out.at(slice(_grow_bounded(growth, rows(A), bound, is_grown, touched, out)))


@kernel
def _grow_bounded(
    growth: Growth, A: Rows, bound: int, is_grown: Cells, touched: NDArray[np.int64], out: Edges
) -> int:
    queue, count = growth.queue, 0
    for root in range(len(touched)):
        if is_grown[root]:
            continue
        growth.place[root] = JOINED
        vertex, first_edge = root, count
        while not is_grown[vertex]:  # or else the tree has met an older one
            is_grown[vertex] = True
            growth.scan(A, vertex)
            if not 0 < queue.size() <= bound:
                break
            vertex = growth.take()
            count = out.put(count, growth.nearest[vertex], vertex, queue.key[vertex])
        # The next tree must see these vertices afresh, the joined ones too.
        left = queue.size()
        queue.clear(touched)
        for edge in range(first_edge, count):
            touched[left] = out.heads[edge]
            left += 1
        touched[left] = root
        for position in range(left + 1):
            growth.place[touched[position]] = UNSEEN
            queue.key[touched[position]] = growth.state.largest
    return count
