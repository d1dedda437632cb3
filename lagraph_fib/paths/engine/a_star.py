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

from ... import tuning
from ...errors import NegativeWeightError
from ...graph import PreparedGraph
from ...graph.masks import Masks
from ...graph.results import follow_parents
from ...grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    cells,
    kernel,
    kernel_methods,
    registers,
    rows,
)
from ...search.frontier import CHANGED, Frontier, fibonacci_queue, new_frontier
from ...search.workspace import borrowed
from .heuristics import Estimates
from .local import Scale, restart, scale_of

FOUND, NO_PATH, BEYOND_LIMIT, NEEDS_ESTIMATES = range(4)  # why ``advance`` returned
UNLISTED, OPEN, TIED, BELOW, UNKNOWN = range(5)  # the worklist that a vertex is on
# A heuristic function is called from Python, in batches. The search goes on while at most one in
# this many of the reached vertices is waiting for its estimate.
REACHED_PER_WANTED = 32


def a_star_scale(G: PreparedGraph) -> Scale:
    scale = scale_of(G)
    return scale._replace(step=type(scale.step)(tuning.a_star_step(scale.step)))


def a_star_path(
    G: PreparedGraph, source: int, target: int, bounds: Estimates, masks: Masks
) -> list[int] | None:
    """A shortest path by A*. The weights must be non-negative and have headroom."""
    A, scale = rows(G.weights, masks.forwards()), a_star_scale(G)
    with borrowed(G, new_a_star, G.n, G.weights.dtype) as search:
        search.restart(scale, bounds.is_lazy)
        search.start(source, type(scale.step)(0))
        if not bounds.is_lazy:
            bounds.write_all(search.estimate)
        outcome, known = NEEDS_ESTIMATES, 0
        while outcome == NEEDS_ESTIMATES:
            if bounds.is_lazy:
                fresh = search.reached[known : search.state["reached"]]
                bounds.write(search.estimate, fresh)
                known += len(fresh)
            outcome = search.advance(A, search.estimate, scale, target, scale.farthest)
        return search.path_to(target) if outcome == FOUND else None


@kernel_methods
class AStar(NamedTuple):
    open: Frontier  # by f
    below: Any  # a heap whose keys are the g of all vertices
    estimate: Cells  # h, the heuristic
    reached: Indices  # every vertex that has a g
    tied: Indices  # the stack of vertices whose f equals F
    offers: Indices  # vertices whose g has fallen, and that are not yet listed anew
    place: NDArray[np.int8]
    state: Any

    def path_to(self, vertex: int) -> list[int]:
        return follow_parents(self.open.parent.vector, vertex) or []

    @kernel
    def restart(self, scale: Scale, is_lazy: bool) -> None:
        """Prepare a clean workspace for a search."""
        self.state.greatest_f = restart(self.open, scale, self.reached[:0], False)
        self.state.is_lazy = is_lazy

    @kernel
    def clean(self) -> None:
        reached = self.reached[: self.state.reached]
        self.below.clear(self.tied)
        self.open.stencil.fill(self.below.key, reached, self.open.state.unreached)
        for vertex in reached:
            self.place[vertex] = UNLISTED
        self.open.clean()
        self.state.reached = self.state.tied = self.state.offers = self.state.too_long = 0
        self.state.known = 0

    @kernel
    def start(self, source: int, length: Any) -> None:
        self.reach(source)
        self.lower(source, length, source)

    @kernel
    def reach(self, vertex: int) -> None:
        self.reached[self.state.reached] = vertex
        self.state.reached += 1
        if self.state.is_lazy:
            self.place[vertex] = UNKNOWN

    @kernel
    def advance(self, A: Rows, estimate: Cells, scale: Scale, target: int, limit: Any) -> int:
        """Scan until the target is next, F passes the limit, or a heuristic function is needed."""
        state = self.state
        if state.is_lazy:
            for vertex in self.reached[state.known : state.reached]:
                self.place[vertex] = UNLISTED
                self.schedule(vertex, estimate[vertex], scale)
            state.known = state.reached
        while True:
            for vertex in self.offers[: state.offers]:
                self.schedule(vertex, estimate[vertex], scale)
            state.offers, wanted = 0, state.is_lazy * (state.reached - state.known)
            if wanted > min(state.trip, state.reached // REACHED_PER_WANTED):
                return NEEDS_ESTIMATES
            tail = self.take(scale)
            if wanted and tail in (NONE, target):
                self.offers[0], state.offers = target, tail == target  # queue the target again
                return NEEDS_ESTIMATES
            if tail in (NONE, target):
                return NO_PATH if tail == NONE else FOUND
            if state.greatest_f > limit:
                return BEYOND_LIMIT
            self.scan(A, tail, scale)

    @kernel
    def scan(self, A: Rows, tail: int, scale: Scale) -> None:
        g, work = self.below.key, 1
        here = g[tail]
        for head in A.row(tail):
            weight, old, work = A.value(), g[head], work + 1
            if weight > scale.farthest - here:
                self.state.too_long |= old == scale.unreached
            elif here + weight < old and A.allows(tail, head):
                if weight < 0:
                    raise NegativeWeightError(CHANGED)
                if old == scale.unreached:
                    self.reach(head)
                self.lower(head, here + weight, tail)
        self.open.state.work += work

    @kernel
    def lower(self, vertex: int, length: Any, parent: int) -> None:
        if self.place[vertex] == BELOW:
            self.below.decrease_key(vertex, length)
        else:
            self.below.key[vertex] = length
            self.offers[self.state.offers] = vertex
            self.state.offers += self.place[vertex] != UNKNOWN
        self.open.parent[vertex] = parent

    @kernel
    def schedule(self, vertex: int, h: Any, scale: Scale) -> None:
        frontier, state, length = self.open, self.state, self.below.key[vertex]
        if h > scale.farthest - length:
            state.too_long |= h != scale.unreached
            return
        f = length + h
        if f > state.greatest_f:
            frontier.improve(vertex, f, frontier.queue.key[vertex], NONE)
            self.place[vertex] = OPEN
            return
        if self.place[vertex] == OPEN:  # it comes out first, and is passed over
            frontier.queue.decrease_key(vertex, f)
        if f < state.greatest_f:
            self.below.insert(vertex, length)
            self.place[vertex] = BELOW
        elif self.place[vertex] != TIED:
            self.tied[state.tied], self.place[vertex] = vertex, TIED
            state.tied += 1

    @kernel
    def take(self, scale: Scale) -> int:
        """The next vertex to scan, or NONE."""
        frontier, state = self.open, self.state
        while True:
            if self.below.size():
                vertex, place = self.below.extract_min(), BELOW
            elif state.tied:
                state.tied -= 1
                vertex, place = self.tied[state.tied], TIED
            elif frontier.queue.size():
                vertex, place = frontier.queue.extract_min(), OPEN
                state.greatest_f = max(state.greatest_f, frontier.queue.key[vertex])
            elif frontier.state.waiting:
                frontier.move_horizon(None)
                continue
            else:
                return NONE
            if self.place[vertex] == place:
                self.place[vertex] = UNLISTED
                return vertex


def new_a_star(scratch: Scratch, n: int, dtype: Any) -> AStar:
    below, estimate = fibonacci_queue(n, dtype, scratch), cells(scratch.full(dtype, n, 0))
    counts = ["reached", "tied", "offers", "too_long", "is_lazy", "known", "trip"]
    layout = np.dtype([("greatest_f", dtype.np_type), *((name, np.int64) for name in counts)])
    state = registers(layout, trip=tuning.estimates_per_trip())
    reached, tied, offers = np.empty((3, n + 1), np.int64)
    opened = new_frontier(scratch, fibonacci_queue, n, dtype, True)
    return AStar(opened, below, estimate, reached, tied, offers, np.zeros(n, np.int8), state)
