"""Dijkstra's algorithm on a heap, for a kernel that runs many searches (see ``by_level.py``).

Paths are counted as vertices are settled: a shorter way in replaces σ(head), and an equal one adds
to it. The Fibonacci heap gives up a wave at a time, of the vertices whose key is *less* than the
least key plus their lightest edge in. No tight edge then joins two vertices of one wave.

Lengths of zero, or too small to tell from it, can still bring a tie after its head was settled. The
search notices, and ``recount.py`` puts the order and the counts right.

Unless the user chose the heap, a horizon keeps it small. Vertices beyond it wait in a list, and of
those that it passes, the ones that are already final need not enter the heap.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import Cells, Rows, Scratch, cells, kernel, kernel_methods, largest, registers
from ...grb.stencil import Stencil, new_stencil
from ...heaps.engine.fibonacci_trees import SCANS_PER_EXTRACTION
from ...heaps.engine.queue import driver_for, open_queue
from ...heaps.fibonacci import FibonacciHeap
from ...paths.engine.lengths import greatest_distance
from ...paths.engine.properties import lightest_edge_in, natural_step
from ...traversal.engine.walk import BLOCK_ROWS
from .by_level import BLOCK_EDGES, Block, new_block
from .weights import tie_stretch

# The horizon's step doubles if it took a smaller part of the waiting list than the first of these,
# and halves if it took more than the second. Longer steps mean fewer passes, and a larger heap.
LEAST_SHARE, MOST_SHARE = 1 / 12, 1 / 4
ROWS_IN_CACHE = 2**15
SHORT_LIST = 16  # too few to judge a step too long by
# Of the tolerance. Lengths this near tie whatever comes later; the rest of it is left to a recount.
CLEAR_TIE = 1 / 16
# The part of a float edge by which the slack falls short of it; rounding is less, as a rule.
SLACK_MARGIN = 2.0**-10


@cache
def _state_layout(key_type: np.dtype[Any]) -> np.dtype[Any]:
    lengths = [
        "horizon",
        "step",
        "least_step",
        "first_horizon",
        "far",  # beyond every distance
        "unreached",
        "clear",  # lengths within this factor tie,
        "unclear",  # and those beyond this one do not
    ]
    counts = ["reached", "waiting", "passed", "is_in_doubt"]
    return np.dtype([(name, key_type) for name in lengths] + [(name, "i8") for name in counts])


@kernel_methods
class AddsUp(NamedTuple):
    """An edge is tight if d(tail) + w ≤ d(head) · stretch."""

    distance: Cells
    stretch: Any

    @kernel
    def holds(self, A: Rows, tail: int, here: Any, head: int) -> bool:
        return here + A.value() <= self.distance[head] * self.stretch


@kernel_methods
class ByLength(NamedTuple):
    queue: Any
    tight: AddsUp
    slack: Cells
    order: NDArray[np.int64]
    tails: NDArray[np.int64]
    waiting: NDArray[np.int64]
    stencil: Stencil
    state: Any
    is_large: bool
    block: Block
    lengths: NDArray[Any]  # along the block's edges

    @kernel
    def run(self, A: Rows, source: int, counts: Any) -> tuple[int, int]:
        state, order, distance = self.state, self.order, self.queue.key
        self.stencil.fill(distance, order[: state.reached], state.unreached)
        state.horizon = state.first_horizon
        state.passed = state.is_in_doubt = 0
        self.queue.insert(source, 0 * state.far)
        settled = inner = 0
        while self.queue.size() or state.waiting:
            first = settled
            if self.queue.size():
                settled += self.queue.extract_wave(self.slack, state.horizon, order[first:])
            else:
                settled = self.move_horizon(settled)
            for start in range(first, settled, BLOCK_ROWS):
                inner = self.scan(A, order[start : min(start + BLOCK_ROWS, settled)], counts, inner)
        state.reached = settled
        return settled, max(inner, 1)

    @kernel
    def scan(self, A: Rows, block: NDArray[np.int64], counts: Any, inner: int) -> int:
        """Relax the edges out of some settled vertices; return the new length of ``tails``."""
        distance, unclear, (tails, heads) = self.queue.key, self.state.unclear, self.block
        if self.is_large:  # touch each row first, so that the cache misses overlap
            for tail in block[1:]:
                for _ in A.row(tail):
                    A.value()
                    break
        found = 0
        for place, tail in enumerate(block):
            here, before = distance[tail], found
            for head in A.row(tail):
                length = here + A.value()
                tails[found], heads[found], self.lengths[found] = tail, head, length
                found += length <= distance[head] * unclear
            self.tails[inner] = tail
            inner += found > before
            if found >= BLOCK_EDGES or place == len(block) - 1:
                for k in range(found):
                    self.offer(tails[k], heads[k], self.lengths[k], counts)
                found = 0
        return inner

    @kernel
    def offer(self, tail: int, head: int, length: Any, counts: Any) -> None:
        state, old = self.state, self.queue.key[head]
        if length * state.clear < old:
            self.lower(head, length, old)
            if counts is not None:
                count, power = counts.of(tail)
                counts.put(head, count, power)
                state.is_in_doubt |= old <= length * state.unclear
        elif counts is not None and length <= old * state.unclear:
            count, power = counts.of(tail)
            counts.add(head, count, power)
            may_be_settled = old <= self.queue.key[tail] + self.slack[head]
            state.is_in_doubt |= may_be_settled or length > old * state.clear

    @kernel
    def lower(self, vertex: int, length: Any, old: Any) -> None:
        state = self.state
        if length > state.horizon:
            self.queue.key[vertex] = length
            self.waiting[state.waiting] = vertex
            state.waiting += old == state.unreached
        elif old > state.horizon:
            self.queue.insert(vertex, length)
        else:
            self.queue.decrease_key(vertex, length)

    @kernel
    def move_horizon(self, settled: int) -> int:
        """With the heap empty, take in the next of the waiting; return how many are now settled."""
        state, distance, order, listed = self.state, self.queue.key, self.order, self.state.waiting
        floor = state.horizon
        state.passed += listed
        if state.passed > SCANS_PER_EXTRACTION * (settled + listed):  # keeps the heap's bound
            state.horizon = state.far
        horizon = state.horizon = min(state.horizon + state.step, state.far)
        kept, end = 0, settled
        for position in range(listed):  # without a branch, which would be mispredicted
            vertex = self.waiting[position]
            length = distance[vertex]
            self.waiting[kept] = order[end] = vertex
            kept += length > horizon
            end += (floor < length) & (length <= horizon)  # a nearer one came inside by itself
        state.waiting = kept
        if end - settled < LEAST_SHARE * listed:
            state.step = min(2 * state.step, state.far)
        elif end - settled > MOST_SHARE * max(listed, SHORT_LIST):
            state.step = max(state.step / 2, state.least_step)
        for place in range(settled, end):
            vertex = order[place]
            length = distance[vertex]
            if length <= floor + self.slack[vertex]:
                order[settled] = vertex
                settled += 1
            else:
                self.queue.insert(vertex, length)
        return settled

    @kernel
    def is_in_doubt(self) -> bool:
        return self.state.is_in_doubt != 0


@graph_property
def _slack(G: PreparedGraph) -> Vector:
    """Just under the lightest edge into each vertex, and not negative."""
    lightest = lightest_edge_in(G)
    if lightest.dtype == dtypes.FP64:
        slack = binary.times(lightest, 1 - SLACK_MARGIN).new()
    else:
        slack = binary.max(binary.minus(lightest, 1).new(), 0).new()
    return cells(slack).vector  # in the form that views need, before threads share it


def search_by_length(
    G: PreparedGraph, scratch: Scratch, heap: Any = None, *, ties: bool = False
) -> ByLength:
    """For a graph whose distances have headroom. ``ties`` is for searches that count paths."""
    dtype, far = G.weights.dtype, greatest_distance(G) // 4
    queue = open_queue(heap or FibonacciHeap, G.n, dtype, scratch)
    least_step = math.ulp(0) if dtype == dtypes.FP64 else 1
    state = registers(
        _state_layout(dtype.np_type),
        step=min(max((natural_step(G) or G.emax or 0) / 8, least_step), far),
        least_step=least_step,
        first_horizon=0 if heap is None else far,
        far=far,
        unreached=largest(dtype),
        clear=tie_stretch(G, CLEAR_TIE * ties),
        unclear=tie_stretch(G, 2 * ties),
    )
    order, tails, waiting = np.empty((3, G.n + 1), np.int64)
    tight = AddsUp(queue.key, tie_stretch(G))
    fields = queue, tight, cells(_slack(G)), order, tails, waiting, new_stencil(G.n, scratch), state
    return driver_for(queue, ByLength)(
        *fields, G.n > ROWS_IN_CACHE, new_block(G.n), np.empty(BLOCK_EDGES + G.n, dtype.np_type)
    )
