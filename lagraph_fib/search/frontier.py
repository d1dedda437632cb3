"""The thin steps of a search over weights: edges are relaxed by element calls.

``queue.key`` holds the tentative distances, or their keys under another semiring
(``extension.py``). Only the vertices whose distance is within the
*horizon* go into the queue, which keeps it small; the others wait in a list. When the queue is
empty, every distance up to the horizon is final, and the horizon moves on by a step Δ.

The queue is a heap for Dijkstra's algorithm, and the nearest bucket for Δ-stepping. The vertices
that leave it together are a *batch*.

Under min and max, every light edge out of a vertex of least key gives its head that same key. Those
heads are final, so they join the batch at once: it *floods* them, as a breadth-first search would.
No Δ suits every horizon there, so a sample moves it, and it retreats if the queue grows large.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from .. import tuning
from ..errors import NegativeWeightError
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    cells,
    deferred,
    kernel,
    kernel_methods,
    largest,
    registers,
)
from ..grb.stacks import Stack
from ..grb.stencil import Stencil, new_stencil
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import driver_for, open_queue
from .extension import MAX, PLUS, Slack, extend
from .prefetch import BLOCK_ROWS, prefetch

CHANGED = "a weight became negative or too great after the Graph was checked; call G.clear_cache()"

# Moving the horizon reads the whole waiting list. If the list is this many times as long as the
# work since the last move, the horizon goes at least as far as the nearest of some random picks.
# That takes 1/17 of the list on average, so the moves cost O(1) a vertex for any Δ.
WAITING_PER_STEP_OF_WORK, PICKS = 4, 16
BLOCK_EDGES = 2048  # so many stay in the first-level cache
TRIAL_PART = 16  # a batch's width is judged once this part of a wide one's work is done

fibonacci_queue = partial(open_queue, FibonacciHeap)


class Plan(NamedTuple):
    """How one search runs. The lengths have the type of the keys."""

    origin: Any  # the key of the best source
    limit: Any  # distances beyond this are not wanted
    step: Any  # Δ: the horizon moves as if along an edge of this weight
    lightest: Any  # no edge has a better weight
    target: int = NONE
    has_parents: bool = False
    operator: int = PLUS  # the semiring's ⊗


@cache
def _state_layout(key_type: np.dtype[Any]) -> np.dtype[Any]:
    distances = ["limit", "horizon", "step", "lightest", "unreached", "least"]
    options = [
        "target",
        "has_parents",
        "operator",
        "floods",
        "crowd",
        "prefetches",
        "edges_per_vertex",
    ]
    counts = ["reached", "waiting", "first", "last", "work", "paid", "seed"]
    return np.dtype(
        [(name, key_type) for name in distances] + [(name, "i8") for name in options + counts]
    )


@kernel_methods
class Frontier(NamedTuple):
    """The state of a search. ``state.work`` counts the vertices and edges that it has read."""

    queue: Any
    parent: Cells
    reached: Indices  # the vertices to which ``improve`` gave a key
    waiting: Indices  # vertices that were beyond the horizon when they improved
    is_waiting: NDArray[np.bool_]
    batch: Indices  # those from ``state.first`` to ``state.last`` are still to be relaxed
    offers: tuple[NDArray[Any], ...]  # the head, tail and length of a block's improving edges
    stencil: Stencil
    state: Any

    @kernel
    def restart(self, plan: Plan, sources: Indices) -> None:
        """Forget the last search, and start from the sources. The queue must be empty."""
        state = self.state
        self.forget()
        state.limit, state.operator = plan.limit, plan.operator
        state.horizon = min(extend(plan.operator, plan.origin, plan.step), plan.limit)
        state.step, state.lightest, state.target = plan.step, plan.lightest, plan.target
        state.has_parents, state.floods, state.seed = plan.has_parents, False, 1
        for source in sources:
            if self.queue.key[source] != plan.origin:
                self.improve(source, plan.origin, state.unreached, source)

    @kernel
    def start_at(self, sources: Indices, keys: NDArray[Any]) -> None:
        """Add distinct sources with keys of their own."""
        for k, source in enumerate(sources):
            self.improve(source, keys[k], self.state.unreached, source)

    @kernel
    def save(self, row: int, keys: Stack, parents: Stack) -> None:
        """keys(row, :) = key, and the same for the parents if there are any."""
        keys.put(row, self.queue.key)
        if self.state.has_parents:
            parents.put(row, self.parent)

    @kernel
    def clean(self) -> None:
        """Make it as good as new. The queue must have ``clear``."""
        self.queue.clear(self.batch)
        self.forget()

    @kernel
    def forget(self) -> None:
        """key⟨reached⟩ = ∞, and nothing waits."""
        state = self.state
        self.stencil.fill(self.queue.key, self.reached[: state.reached], state.unreached)
        for vertex in self.waiting[: state.waiting]:
            self.is_waiting[vertex] = False
        state.reached = state.waiting = state.first = state.last = state.work = state.paid = 0

    @kernel
    def next_batch(self, slack: Slack | None) -> int:
        """Take the queue's next vertices, moving the horizon if need be; return how many."""
        state, count = self.state, 0
        while count == 0:
            if self.queue.size():
                count = self.queue.extract_wave(slack, state.limit, self.batch)
                state.floods = slack is not None and state.operator >= MAX and count > 0
                state.least = state.unreached
                for vertex in self.batch[: count * state.floods]:
                    state.least = min(state.least, self.queue.key[vertex])
            if count or state.waiting == 0 or state.horizon >= state.limit:
                break
            count = self.move_horizon(slack)
        state.first, state.last = 0, count
        return count

    @kernel
    def relax_batch(self, A: Rows, wide: int) -> bool:
        """Relax the batch's edges. Return False instead if the rest looks to be ``wide`` work."""
        state, began = self.state, self.state.work
        while state.first < state.last:
            self.relax_block(A)
            done = state.work - began + state.edges_per_vertex * state.first
            if done * TRIAL_PART >= wide and done / state.first * (state.last - state.first) > wide:
                return False
        return True

    @kernel
    def relax_block(self, A: Rows) -> None:
        """Relax the edges out of the batch's next few vertices.

        Cache misses overlap only while no branch depends on them. So the edges that improve on a
        distance are listed without a branch, and applied afterwards. Only those are looked up in
        the masks.
        """
        state, distance = self.state, self.queue.key
        first, last = state.first, min(state.first + BLOCK_ROWS, state.last)
        if state.prefetches:
            prefetch(A, self.batch[first:last], A)
        heads, tails, lengths = self.offers
        count = work = 0
        operator, is_changed = state.operator, False
        while first < last and work < BLOCK_EDGES:
            tail = self.batch[first]
            here = distance[tail]
            first, work = first + 1, work + 1
            if extend(operator, here, state.lightest) <= state.limit:
                for head in A.row(tail):
                    weight = A.value()
                    length = extend(operator, here, weight)
                    is_changed |= weight < 0 if operator == PLUS else length < here
                    heads[count], tails[count], lengths[count] = head, tail, length
                    count += (length < distance[head]) & (length <= state.limit)
                    work += 1
        if is_changed:
            raise NegativeWeightError(CHANGED)
        state.first = first
        state.work += work
        for offer in range(count):
            old = distance[heads[offer]]
            if lengths[offer] < old and A.allows(tails[offer], heads[offer]):
                self.improve(heads[offer], lengths[offer], old, tails[offer])

    @kernel
    def improve(self, vertex: int, length: Any, old: Any, parent: int) -> None:
        """Lower a distance from ``old`` to ``length``."""
        state = self.state
        self.reached[state.reached] = vertex
        state.reached += old == state.unreached
        if length > state.horizon:
            self.queue.key[vertex] = length
            self.wait(vertex)
        elif old <= state.horizon:
            self.queue.decrease_key(vertex, length)
        elif state.floods and length <= state.least:
            self.queue.key[vertex], self.batch[state.last] = length, vertex
            state.last += 1
        else:
            self.queue.insert(vertex, length)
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
    def move_horizon(self, slack: Slack | None) -> int:
        """Queue the waiting vertices that the next step brings within the horizon.

        One that is within its slack of the old horizon is final already, and needs no queue. Those
        are the next batch; return how many.
        """
        state, distance = self.state, self.queue.key
        old = state.horizon
        horizon = extend(state.operator, old, state.step)
        is_long = state.waiting > WAITING_PER_STEP_OF_WORK * (state.work - state.paid)
        if is_long or state.operator >= MAX:
            least = state.limit
            for _ in range(min(PICKS, state.waiting)):
                state.seed = state.seed * 48271 % 2147483647  # Park and Miller's generator
                least = min(least, distance[self.waiting[state.seed % state.waiting]])
            horizon = max(horizon, least)
        horizon = min(horizon, state.limit)
        # Split the list without a branch, which would be mispredicted.
        near_ones, _, lengths = self.offers
        kept = near = final = 0
        for position in range(state.waiting):
            vertex = self.waiting[position]
            sure = old if slack is None else slack.reach(old, vertex)
            length = distance[vertex]
            is_live = (old < length) & (length <= state.limit)  # else it has been queued since
            is_final = is_live & (length <= sure)
            is_near = is_live & (sure < length) & (length <= horizon)
            stays = is_live & (sure < length) & (horizon < length)
            self.waiting[kept] = self.batch[final] = near_ones[near] = vertex
            lengths[near], self.is_waiting[vertex] = length, stays
            kept, final, near = kept + stays, final + is_final, near + is_near
        for position in range(near):
            self.queue.insert(near_ones[position], lengths[position])
        state.horizon, state.waiting, state.paid = horizon, kept, state.work
        return final

    @kernel
    def is_crowded(self) -> bool:
        """Whether a flood has filled the queue, and has paid for a pass over it."""
        state, size = self.state, self.queue.size()
        return state.floods and state.crowd + state.waiting // 4 < size < state.work - state.paid

    @deferred
    @kernel
    def retreat(self) -> None:
        """Take the horizon back to the least key. The queue must have ``clear``."""
        state, count, queued = self.state, self.queue.size(), self.offers[0]
        self.queue.clear(queued)
        state.horizon, state.paid = state.least, state.work
        self.enlist(queued[:count])

    @kernel
    def empty_waiting(self) -> int:
        """Return how many vertices were still waiting. They stay at the front of the list."""
        state, count = self.state, 0
        for vertex in self.waiting[: state.waiting]:
            self.is_waiting[vertex] = False
            self.waiting[count] = vertex
            count += self.queue.key[vertex] > state.horizon
        state.waiting = 0
        return count

    @kernel
    def enlist(self, vertices: Indices) -> None:
        """Queue some vertices whose distances are in place, or let them wait."""
        for vertex in vertices:
            length = self.queue.key[vertex]
            if length > self.state.horizon:
                self.wait(vertex)
            else:
                self.queue.insert(vertex, length)


def new_frontier(
    scratch: Scratch, new_queue: Callable[..., Any], n: int, dtype: Any, parents: bool
) -> Frontier:
    queue, key_type = new_queue(n, dtype, scratch), dtype.np_type
    parent = cells(scratch.full(dtypes.INT64, n * parents, 0))
    reached, waiting, batch = np.empty((3, n + 1), np.int64)
    offers = tuple(np.empty(n + BLOCK_EDGES, kind) for kind in (np.int64, np.int64, key_type))
    state = registers(
        _state_layout(key_type),
        unreached=largest(dtype),
        crowd=tuning.crowded_heap(),
        prefetches=tuning.prefetch_pays(n),
    )
    lists = reached, waiting, np.zeros(n, bool), batch, offers
    return driver_for(queue, Frontier)(queue, parent, *lists, new_stencil(n, scratch), state)
