"""Jarník and Prim's method: grow a tree by the lightest edge that leaves it.

Each vertex next to the tree has a key, the weight of its lightest edge to the tree. With the keys
in a Fibonacci heap the time is O(m + n log n) (Fredman and Tarjan, 1987, section 5). Taking an
item out of a heap costs as much as a hundred edges, so two shortcuts keep most vertices out of it:

- A vertex whose key is the weight of its lightest edge of all joins at once. That edge is a
  lightest across the cut around the vertex, which no edge of the tree crosses.
- A vertex whose key is above a *horizon* waits in a list, where its key falls for free. The
  horizon rises only when the heap is empty, so the heap always holds the least key.

Where the graph is dense enough to split (``filtering.py``), trees grow on the light edges first.
"""

from __future__ import annotations

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, dtypes
from numpy.typing import NDArray

from ..grb import (
    NONE,
    Cells,
    Rows,
    Scratch,
    cells,
    kernel,
    kernel_methods,
    largest,
    memory_errors,
    registers,
    rows,
)
from ..heaps.engine.queue import driver_for, open_queue
from ..heaps.fibonacci import FibonacciHeap
from .engine.edges import Edges, item, lightest_weights, listed
from .engine.filtering import light_first
from .forest import SpanningForest, spanning_forest

UNSEEN, WAITING, QUEUED, JOINED = range(4)

# The next horizon is the least of this many waiting keys, so about one in as many is let in. A look
# at a waiting vertex costs 20 ns, and that many looks a small part of one extraction.
HORIZON_SAMPLE = 16
# After this many looks a vertex the list is given up, which keeps its cost O(n) on any graph.
MOST_LOOKS = 4 * HORIZON_SAMPLE


@memory_errors
def prim(G: Any, *, heap: Any = FibonacciHeap) -> SpanningForest:
    """A minimum spanning forest, grown one tree at a time from a heap.

    It takes O(m + n log n) time on the Fibonacci heap, O(m log n) on the binary heap and the
    binomial queue. ``minimum_spanning_tree`` is faster on most graphs.

    Parameters
    ----------
    G : PreparedGraph, or anything that Graph takes
        Undirected. Weights may be zero or negative; self-loops are ignored.
    heap : class
        ``FibonacciHeap``, ``BinaryHeap``, ``BinomialQueue``, ``MappingHeap``, or a class of yours
        that is made by ``heap(n, dtype)`` and has their ``insert``, ``decrease_key``,
        ``extract_min`` and ``len``.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    GraphError
        If G is directed.
    OverflowError
        If the sum does not fit in INT64, or for float weights in FP64.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 3], [1, 2, 2, 4], [2, 3, 9, 1], directed=False)
    >>> forest = lg.prim(G, heap=lg.BinaryHeap)
    >>> forest.weight, forest.tree.to_dicts()
    (6, {0: {1: 2}, 1: {2: 3}, 3: {4: 1}})
    """
    return spanning_forest(G, "prim", partial(prim_edges, heap=heap))


def prim_edges(A: Matrix, heap: Any = FibonacciHeap) -> Edges:
    return light_first(A, partial(grow_trees, heap=heap))


def grow_trees(A: Matrix, heap: Any = FibonacciHeap, *, shortcuts: bool = True) -> Edges:
    """Prim's forest of a matrix. Without shortcuts, every vertex but a root goes through a heap."""
    with Scratch() as scratch:
        growth = new_growth(A, heap, scratch, shortcuts)
        growth.span(rows(A), A.nrows)
        nearest, key = growth.nearest.vector.to_dense(), growth.queue.key.vector.to_dense()
    joined = np.flatnonzero(nearest != NONE)
    return listed(joined, nearest[joined], key[joined])


@kernel_methods
class Growth(NamedTuple):
    """The driver, for any queue. A joined vertex keeps its key and its nearest vertex."""

    queue: Any
    nearest: Cells  # the other end of the edge that a vertex's key is the weight of
    place: Cells
    lightest: Cells
    unscanned: NDArray[np.int32]  # joined by the shortcut
    waiting: NDArray[np.int32]  # with some that have moved on since
    state: Any

    @kernel
    def span(self, A: Rows, n: int) -> None:
        for root in range(n):
            if self.place[root] == UNSEEN:
                if self.state.has_shortcuts and self.state.looks_left > 0:
                    self.state.horizon = self.lightest[root]
                self.place[root] = JOINED
                vertex = root
                while vertex != NONE:
                    self.scan(A, vertex)
                    vertex = self.take()

    @kernel
    def scan(self, A: Rows, tail: int) -> None:
        """Lower the keys of a joined vertex's neighbours."""
        queue, state = self.queue, self.state
        for head in A.row(tail):
            weight, key = A.value(), queue.key[head]
            if weight > key:
                continue
            place = self.place[head]  # the key cannot tell: a weight may equal the unseen's
            if place == JOINED or (weight == key and place != UNSEEN):
                continue
            self.nearest[head] = tail
            if place == QUEUED:
                queue.decrease_key(head, weight)
            elif state.has_shortcuts and weight == self.lightest[head]:
                queue.key[head], self.place[head] = weight, JOINED
                self.unscanned[state.unscanned] = head
                state.unscanned += 1
            elif weight <= state.horizon:
                queue.insert(head, weight)
                self.place[head] = QUEUED
            else:
                queue.key[head] = weight
                if place == UNSEEN:
                    self.place[head] = WAITING
                    self.waiting[state.waiting] = head
                    state.waiting += 1

    @kernel
    def take(self) -> int:
        """The next vertex to scan, now joined; ``NONE`` when the tree is whole."""
        state = self.state
        if state.unscanned:
            state.unscanned -= 1
            return item(self.unscanned, state.unscanned)
        if not self.queue.size():
            self.raise_horizon()
            if not self.queue.size():
                return NONE
        vertex = self.queue.extract_min()
        self.place[vertex] = JOINED
        return vertex

    @kernel
    def raise_horizon(self) -> None:
        """Move the lightest of the waiting vertices into the heap."""
        queue, state, waiting = self.queue, self.state, self.waiting
        count = 0
        for position in range(state.waiting):
            if self.place[waiting[position]] == WAITING:
                waiting[count] = waiting[position]
                count += 1
        state.looks_left -= count
        state.horizon, state.waiting = state.largest, 0
        if count and state.looks_left > 0:
            for position in range(0, count, max(1, count // HORIZON_SAMPLE)):
                state.horizon = min(state.horizon, queue.key[waiting[position]])
        for position in range(count):
            vertex = item(waiting, position)
            key = queue.key[vertex]
            if key <= state.horizon:
                queue.insert(vertex, key)
                self.place[vertex] = QUEUED
            else:
                waiting[state.waiting] = vertex
                state.waiting += 1


@cache
def _state_layout(weight: np.dtype[Any]) -> np.dtype[Any]:
    counts = [(name, np.int64) for name in ("has_shortcuts", "unscanned", "waiting", "looks_left")]
    return np.dtype([*counts, ("horizon", weight), ("largest", weight)])


def new_growth(A: Matrix, heap: Any, scratch: Scratch, shortcuts: bool) -> Growth:
    n, top = A.nrows, largest(A.dtype)
    queue = open_queue(heap, n, A.dtype, scratch)
    nearest = cells(scratch.full(dtypes.INT32, n, NONE))
    place = cells(scratch.full(dtypes.INT8, n, UNSEEN))
    lightest = cells(lightest_weights(A, scratch)) if shortcuts else queue.key  # then never read
    state = registers(
        _state_layout(A.dtype.np_type),
        has_shortcuts=shortcuts,
        looks_left=MOST_LOOKS * n,
        horizon=top,
        largest=top,
    )
    unscanned, waiting = np.empty((2, n), np.int32)
    return driver_for(queue, Growth)(queue, nearest, place, lightest, unscanned, waiting, state)
