"""A*: Dijkstra's algorithm by f = g + h, the length so far plus a lower bound on the rest.

Let F be the greatest f that has been scanned; no path to the target is shorter. A vertex whose f
exceeds F waits in the frontier. One whose f equals F goes on a stack, so that an exact bound leads
straight to the target. An f below F shows the bounds to be inconsistent, and such vertices are
taken first and by g, from a second heap. That is Martelli's rule: a vertex is scanned at most once
for each F, where plain A* can scan it an exponential number of times.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graph import PreparedGraph
from ...graph.results import follow_parents
from ...grb import NONE, Cells, Rows, Scratch, cells, kernel, kernel_methods, registers, rows
from ...heaps.engine.queue import open_queue
from ...heaps.fibonacci import FibonacciHeap
from ...traversal.engine.workspace import borrowed
from .estimates import Estimates
from .local import LocalFrontier, Scale, new_local_frontier, scale_of

FOUND, NO_PATH, BEYOND_LIMIT, NEEDS_ESTIMATES = range(4)  # why ``advance`` returned
UNLISTED, OPEN, TIED, BELOW = range(4)  # the worklist that a vertex is on


def guided_path(G: PreparedGraph, source: int, target: int, bounds: Estimates) -> list[int] | None:
    """For weights that are not negative and have headroom."""
    A, scale = rows(G.weights), scale_of(G)
    with borrowed(G, new_guided_search, G.n, G.weights.dtype) as search:
        if not bounds.is_lazy:
            bounds.write_all(search.estimate)
        search.restart(scale)
        search.start(source, type(scale.step)(0))
        known = 0
        while True:
            if bounds.is_lazy:
                reached = int(search.open.counts["done"])
                bounds.write(search.estimate, search.open.done[known:reached])
                known = reached
            outcome = search.advance(
                A, search.estimate, scale, target, scale.farthest, bounds.is_lazy
            )
            if outcome != NEEDS_ESTIMATES:
                return search.path_to(target) if outcome == FOUND else None


@kernel_methods
class GuidedSearch(NamedTuple):
    open: LocalFrontier  # by f. Its ``done`` lists every vertex that has a g.
    below: Any  # a heap whose keys are the g of all vertices
    estimate: Cells  # room for h
    tied: NDArray[np.int64]
    offers: NDArray[np.int64]  # vertices whose g has fallen, and that are not yet listed anew
    place: NDArray[np.int8]
    state: Any

    def path_to(self, vertex: int) -> list[int] | None:
        return follow_parents(self.open.frontier.parent.vector, vertex)

    @kernel
    def restart(self, scale: Scale) -> None:
        reached = self.open.done[: self.open.counts.done]
        self.below.clear(self.tied)
        self.open.stencil.fill(self.below.key, reached, scale.unreached)
        for vertex in reached:
            self.place[vertex] = UNLISTED
        zero = scale.step - scale.step
        self.open.restart(scale, zero, False)
        self.state.tied = self.state.offers = self.state.too_long = 0
        self.state.level = zero

    @kernel
    def start(self, source: int, length: Any) -> None:
        self.open.note_done(source)
        self.lower(source, length, source)

    @kernel
    def advance(
        self, A: Rows, estimate: Cells, scale: Scale, target: int, limit: Any, is_lazy: bool
    ) -> int:
        """Scan until the target is next or F passes the limit; if lazy, until a vertex is new."""
        while True:
            for vertex in self.offers[: self.state.offers]:
                self.enlist(vertex, estimate[vertex], scale)
            self.state.offers = 0
            tail = self.take(scale)
            if tail == NONE:
                return NO_PATH
            if tail == target:
                return FOUND
            if self.state.level > limit:
                return BEYOND_LIMIT
            reached = self.open.counts.done
            self.scan(A, tail, scale)
            if is_lazy and self.open.counts.done > reached:
                return NEEDS_ESTIMATES

    @kernel
    def scan(self, A: Rows, tail: int, scale: Scale) -> None:
        g, work = self.below.key, 1
        here = g[tail]
        for head in A.row(tail):
            weight, old, work = A.value(), g[head], work + 1
            if weight > scale.farthest - here:
                self.state.too_long |= old == scale.unreached
            elif here + weight < old:
                if weight < 0:
                    raise RuntimeError("the matrix changed under the Graph; call G.clear_cache()")
                if old == scale.unreached:
                    self.open.note_done(head)
                self.lower(head, here + weight, tail)
        self.open.frontier.state.work += work

    @kernel
    def lower(self, vertex: int, length: Any, parent: int) -> None:
        if self.place[vertex] == BELOW:
            self.below.decrease_key(vertex, length)
        else:
            self.below.key[vertex] = length
            self.offers[self.state.offers] = vertex
            self.state.offers += 1
        self.open.frontier.parent[vertex] = parent

    @kernel
    def enlist(self, vertex: int, rest: Any, scale: Scale) -> None:
        frontier, state, length = self.open.frontier, self.state, self.below.key[vertex]
        if rest > scale.farthest - length:
            state.too_long |= rest != scale.unreached
            return
        f = length + rest
        if f > state.level:
            frontier.improve(vertex, f, frontier.queue.key[vertex], NONE)
            self.place[vertex] = OPEN
            return
        if self.place[vertex] == OPEN:  # it comes out first, and is passed over
            frontier.queue.decrease_key(vertex, f)
        if f < state.level:
            self.below.insert(vertex, length)
            self.place[vertex] = BELOW
        elif self.place[vertex] != TIED:
            self.tied[state.tied], self.place[vertex] = vertex, TIED
            state.tied += 1

    @kernel
    def take(self, scale: Scale) -> int:
        """The next vertex to scan, or NONE."""
        frontier, state = self.open.frontier, self.state
        while True:
            if self.below.size():
                vertex, place = self.below.extract_min(), BELOW
            elif state.tied:
                state.tied -= 1
                vertex, place = self.tied[state.tied], TIED
            elif frontier.queue.size():
                vertex, place = frontier.queue.extract_min(), OPEN
                state.level = max(state.level, frontier.queue.key[vertex])
            elif frontier.state.waiting:
                frontier.move_horizon(frontier.queue.key, scale.farthest)
                continue
            else:
                return NONE
            if self.place[vertex] == place:
                self.place[vertex] = UNLISTED
                return vertex


def new_guided_search(scratch: Scratch, n: int, dtype: Any) -> GuidedSearch:
    below, estimate = open_queue(FibonacciHeap, n, dtype, scratch), cells(scratch.full(dtype, n, 0))
    counts = [(name, np.int64) for name in ("tied", "offers", "too_long")]
    state = registers(np.dtype([("level", dtype.np_type), *counts]))
    tied, offers = np.empty((2, n + 1), np.int64)
    opened = new_local_frontier(scratch, n, dtype)
    return GuidedSearch(opened, below, estimate, tied, offers, np.zeros(n, np.int8), state)
