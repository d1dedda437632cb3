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

from ..grb import Cells, Rows, kernel, kernel_methods

# Why ``advance`` returned.
DRY, OVER_BUDGET, WIDE_WAVE = range(3)
NO_TARGET = -1

# A pass over the waiting list costs 5 ns a vertex, and relaxing an edge 12 ns. While the list is
# more than twice as long as the work since the last pass, a step takes at least the part of it up
# to the least of some random picks: a ninth on average, so passes cost O(1) a vertex for any Δ.
WAITING_PER_STEP_OF_WORK = 2
PICKS = 8


@cache
def state_layout(key_type: np.dtype[Any]) -> np.dtype[Any]:
    distances = [
        "unreached",
        "floor",  # every vertex up to here has been scanned for the last time
        "horizon",
        "pause",  # the horizon goes no further for now
        "limit",  # distances beyond this are not wanted
        "step",
        "lightest",  # no edge weighs less
    ]
    counts = [
        "target",
        "wants_parents",
        "waiting",
        "wave_start",
        "wave_end",
        "work",
        "paid",
        "seed",
    ]
    return np.dtype([(name, key_type) for name in distances] + [(name, "i8") for name in counts])


@kernel_methods
class Frontier(NamedTuple):
    queue: Any
    parent: Cells
    waiting: NDArray[np.int64]  # vertices that were beyond the horizon when first reached
    wave: NDArray[np.int64]  # vertices that have left the queue, to be scanned
    state: Any

    @kernel
    def advance(self, A: Rows, slack: Cells, budget: int, wide: int) -> int:
        """Scan waves until none is left, one has ``wide`` vertices, or the budget is spent."""
        state, distance = self.state, self.queue.key
        while True:
            for position in range(state.wave_start, state.wave_end):
                if state.work >= budget:
                    state.wave_start = position
                    return OVER_BUDGET
                tail = self.wave[position]
                here, work = distance[tail], 1
                if here + state.lightest <= state.limit:
                    for head in A.row(tail):
                        length, old = here + A.value(), distance[head]
                        if length < old:
                            self.improve(head, length, old, tail)
                        work += 1
                state.work += work
            state.wave_start = state.wave_end = 0
            while self.queue.size() == 0:
                if state.waiting == 0 or state.horizon >= min(state.pause, state.limit):
                    return DRY
                self.move_horizon()
            state.wave_end = self.queue.extract_wave(slack, state.limit, self.wave)
            if state.wave_end == 0:
                return DRY
            if state.wave_end >= wide:
                return WIDE_WAVE

    @kernel
    def improve(self, vertex: int, length: Any, old: Any, parent: int) -> None:
        state = self.state
        if length > state.horizon:
            self.queue.key[vertex] = length
            if old == state.unreached:
                self.waiting[state.waiting] = vertex
                state.waiting += 1
        elif old > state.horizon:
            self.queue.insert(vertex, length)
        else:
            self.queue.decrease_key(vertex, length)
        if state.wants_parents:
            self.parent[vertex] = parent
        if vertex == state.target:
            state.limit = min(state.limit, length)

    @kernel
    def move_horizon(self) -> None:
        state, distance = self.state, self.queue.key
        floor = state.horizon
        horizon = floor + state.step
        if state.waiting > WAITING_PER_STEP_OF_WORK * (state.work - state.paid):
            least = state.unreached
            for _ in range(PICKS):
                state.seed = state.seed * 48271 % 2147483647  # Park and Miller's generator
                least = min(least, distance[self.waiting[state.seed % state.waiting]])
            horizon = max(horizon, least)
        horizon = min(horizon, state.pause, state.limit)
        kept = 0
        for position in range(state.waiting):
            vertex = self.waiting[position]
            length = distance[vertex]
            if length > horizon:
                self.waiting[kept] = vertex
                kept += 1
            elif length > floor:  # else it has come inside the horizon by itself
                self.queue.insert(vertex, length)
        state.floor, state.horizon, state.waiting, state.paid = floor, horizon, kept, state.work

    @kernel
    def offer(self, vertices: NDArray[np.int64], lengths: Cells) -> None:
        """Take the result of a bulk relaxation, or the sources: each is its own parent."""
        for position, vertex in enumerate(vertices):
            length, old = lengths[position], self.queue.key[vertex]
            if length < old:
                self.improve(vertex, length, old, vertex)

    @kernel
    def pull(self, AT: Rows) -> None:
        """Relax every edge from inside the horizon to outside it, from the far end."""
        distance, horizon = self.queue.key, self.state.horizon
        for head in range(len(self.wave)):
            old = distance[head]
            if old > horizon:
                best, parent = old, head
                for tail in AT.row(head):
                    there = distance[tail]
                    if there <= horizon:
                        length = there + AT.value()
                        if length < best:
                            best, parent = length, tail
                if best < old:
                    self.improve(head, best, old, parent)
