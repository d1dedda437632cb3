"""The inner loop that Dijkstra's algorithm and Δ-stepping share, in element calls.

``queue.key`` holds the tentative distances. A reached vertex whose distance is beyond the
*horizon* is only noted in a worklist; the others are in the queue or done. When the queue runs
dry, every distance up to the horizon is final, and the horizon moves on by a step Δ. With a heap
for the queue this is Dijkstra's algorithm on a small heap; with a first-in-first-out queue it is
Δ-stepping on the nearest bucket, and the other buckets take no space.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...grb import Cells, Rows, kernel, kernel_methods, registers
from ...heaps.engine.queue import driver_for

# Why ``advance`` returned.
DRY, OVER_BUDGET, WIDE_WAVE = range(3)

# A pass over the waiting list costs 5 ns a vertex, and an edge 12 ns or more. While the list is
# this many times as long as the work since the last pass, a step takes at least the part of it up
# to the least of some random picks: 1/17 on average, so passes cost O(1) a vertex for any Δ.
WAITING_PER_STEP_OF_WORK = 4
PICKS = 16
# A block's rows and edges stay in the first-level cache between its passes.
BLOCK_ROWS, BLOCK_EDGES = 32, 2048


@cache
def _state_layout(key_type: np.dtype[Any]) -> np.dtype[Any]:
    distances = [
        "horizon",
        "pause",  # no vertex beyond this leaves the queue for now
        "limit",  # distances beyond this are not wanted
        "step",
        "lightest",  # no edge weighs less
    ]
    options = ["target", "has_parents", "has_slack", "is_small"]
    counts = ["waiting", "wave_start", "wave_end", "work", "paid", "seed"]
    return np.dtype(
        [(name, key_type) for name in distances] + [(name, "i8") for name in options + counts]
    )


@kernel_methods
class Frontier(NamedTuple):
    queue: Any
    parent: Cells
    waiting: NDArray[np.int64]  # vertices that were beyond the horizon when they improved
    is_waiting: NDArray[np.bool_]
    wave: NDArray[np.int64]  # vertices that have left the queue, to be scanned
    offers: tuple[NDArray[Any], ...]  # the head, tail and length of a block's improving edges
    state: Any

    @kernel
    def advance(self, A: Rows, slack: Cells, budget: int, wide: int) -> int:
        """Scan waves until none is left, one has ``wide`` vertices, or the budget is spent."""
        state = self.state
        while True:
            while state.wave_start < state.wave_end:
                if state.work >= budget:
                    return OVER_BUDGET
                self.scan_block(A)
            state.wave_start = state.wave_end = 0
            reach = min(state.pause, state.limit)
            if self.queue.size():
                state.wave_end = self.queue.extract_wave(slack, reach, self.wave)
            if state.wave_end >= wide:
                return WIDE_WAVE
            if state.wave_end == 0:
                if state.waiting == 0 or state.horizon >= reach:
                    return DRY
                self.move_horizon(slack, reach)

    @kernel
    def scan_block(self, A: Rows) -> None:
        """Relax the edges out of the wave's next vertices.

        The time goes to cache misses, which overlap only while no branch depends on them. So the
        rows are touched first, then the edges filtered without a branch, and the rest applied.
        """
        state, distance = self.state, self.queue.key
        first, last = state.wave_start, min(state.wave_start + BLOCK_ROWS, state.wave_end)
        if not state.is_small:
            for position in range(first + 1, last):
                for _ in A.row(self.wave[position]):
                    A.value()
                    break
        heads, tails, lengths = self.offers
        count = work = 0
        while first < last and work < BLOCK_EDGES:
            tail = self.wave[first]
            here = distance[tail]
            first, work = first + 1, work + 1
            if here + state.lightest <= state.limit:
                for head in A.row(tail):
                    length = here + A.value()
                    heads[count], tails[count], lengths[count] = head, tail, length
                    count += length < distance[head]
                    work += 1
        state.wave_start = first
        state.work += work
        for offer in range(count):
            old = distance[heads[offer]]
            if lengths[offer] < old:
                self.improve(heads[offer], lengths[offer], old, tails[offer])

    @kernel
    def improve(self, vertex: int, length: Any, old: Any, parent: int) -> None:
        state = self.state
        if length > state.horizon:
            self.queue.key[vertex] = length
            self.wait(vertex)
        elif old > state.horizon:
            self.queue.insert(vertex, length)
        else:
            self.queue.decrease_key(vertex, length)
        if state.has_parents:
            self.parent[vertex] = parent
        if vertex == state.target:
            state.limit = min(state.limit, length)

    @kernel
    def wait(self, vertex: int) -> None:
        self.waiting[self.state.waiting] = vertex
        self.state.waiting += not self.is_waiting[vertex]
        self.is_waiting[vertex] = True

    @kernel
    def move_horizon(self, slack: Cells, reach: Any) -> None:
        state, distance = self.state, self.queue.key
        floor = state.horizon
        horizon = floor + state.step
        if state.waiting > WAITING_PER_STEP_OF_WORK * (state.work - state.paid):
            least = reach
            for _ in range(min(PICKS, state.waiting)):
                state.seed = state.seed * 48271 % 2147483647  # Park and Miller's generator
                least = min(least, distance[self.waiting[state.seed % state.waiting]])
            horizon = max(horizon, least)
        horizon = min(horizon, reach)
        # Split the list without a branch, which would be mispredicted; the wave's space is free.
        kept = taken = 0
        for position in range(state.waiting):
            vertex = self.waiting[position]
            near = horizon
            if state.has_slack:  # a vertex that is already final need not wait for the horizon
                near = max(near, min(floor + slack[vertex], reach))
            length = distance[vertex]
            stays = (near < length) & (length <= reach)
            self.waiting[kept] = self.wave[taken] = vertex
            kept += stays
            taken += not stays
        for position in range(taken):
            vertex = self.wave[position]
            self.is_waiting[vertex] = False
            # A nearer one came inside the horizon by itself. ``pull`` lists a farther one again.
            if floor < distance[vertex] <= reach:
                self.queue.insert(vertex, distance[vertex])
        state.horizon, state.waiting, state.paid = horizon, kept, state.work

    @kernel
    def offer(self, vertices: NDArray[np.int64], lengths: Cells) -> None:
        """Take the result of a bulk relaxation, or the sources: each is its own parent."""
        for position, vertex in enumerate(vertices):
            length, old = lengths[position], self.queue.key[vertex]
            if length < old:
                self.improve(vertex, length, old, vertex)

    @kernel
    def pull(self, AT: Rows, heads: NDArray[np.int64], cap: Any) -> None:
        """Relax the edges into some vertices, and list them. From ``cap`` on, none is reached."""
        distance = self.queue.key
        for head in heads:
            old = distance[head]
            best, parent = old, head
            for tail in AT.row(head):
                there = distance[tail]
                length = there + AT.value() if there < cap else old
                if length < best:
                    best, parent = length, tail
            if best < old:
                self.improve(head, best, old, parent)
            elif self.state.horizon < old < cap:
                self.wait(head)


def new_frontier(queue: Any, parent: Cells, n: int) -> Frontier:
    key_type = queue.key.zero.dtype
    waiting, wave = np.empty((2, n + 1), np.int64)
    offers = tuple(np.empty(n + BLOCK_EDGES, kind) for kind in (np.int64, np.int64, key_type))
    fields = queue, parent, waiting, np.zeros(n, bool), wave, offers
    return driver_for(queue, Frontier)(*fields, registers(_state_layout(key_type)))
