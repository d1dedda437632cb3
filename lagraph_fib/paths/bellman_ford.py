"""Bellman-Ford with a queue of the vertices that changed (LAGraph's algorithm 6, made sparse).

A vertex whose parent is queued too is about to change again, and goes to the back of the queue.
Any cycle among the parents is negative, and one forms soon after a negative cycle is reached. The
parents are searched for one after every O(n) steps of work, which pay for it (Cherkassky and
Goldberg's amortized search).

Rounding can make a cycle of length zero look negative, as (0.1 + 0.7) - 0.7 < 0.1 does. A cycle is
therefore summed exactly before it is reported. If it was innocent, the search starts again with
sums rounded up, under which only a truly negative cycle can form.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from ..errors import NegativeCycleError
from ..graph import PreparedGraph, prepare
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
from .engine.lengths import greatest_distance, overflow_error, refuse_overflow
from .result import ShortestPaths

# Searching the parents costs about one step a vertex, so at this spacing it adds an eighth.
STEPS_PER_VERTEX_BETWEEN_SEARCHES = 8

_STATE = np.dtype([(name, "i8") for name in ("first", "count", "too_high", "too_low", "round_up")])


@memory_errors
def bellman_ford(G: Any, source: int | Iterable[int], *, parents: bool = False) -> ShortestPaths:
    """Shortest paths over weights of any sign: O(nm) at worst, and usually a few times m.

    The parameters are those of ``dijkstra``. In an undirected graph a negative edge is a negative
    cycle.

    Raises
    ------
    NegativeCycleError
        If a source can reach one. Its ``cycle`` lists the vertices.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
    >>> lg.bellman_ford(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 5}
    """
    G = prepare(G)
    sources = np.unique(G.naming.indices(source))
    return _search(G, sources, bool(parents), round_up=False)


def _search(
    G: PreparedGraph, sources: NDArray[np.int64], parents: bool, round_up: bool
) -> ShortestPaths:
    n, dtype = G.n, G.weights.dtype
    highest = greatest_distance(G)
    with Scratch() as scratch:
        state = registers(_STATE, too_low=NONE, round_up=round_up)
        search = _Labels(
            cells(scratch.full(dtype, n, largest(dtype))),
            cells(scratch.full(dtypes.INT64, n, NONE)),
            np.empty(n, np.int64),
            np.zeros(n, bool),
            state,
        )
        search.start(sources)
        A, walked_from = rows(G.weights), np.empty(n, np.int64)
        while state["count"]:
            on_cycle = search.relax(A, highest, STEPS_PER_VERTEX_BETWEEN_SEARCHES * n)
            if on_cycle != NONE:
                raise _cycle_error(G, [on_cycle])
            on_cycle = search.find_cycle(walked_from)
            if on_cycle != NONE:
                cycle = [search.parent[on_cycle]]
                while cycle[-1] != on_cycle:
                    cycle.append(search.parent[cycle[-1]])
                if _length(G, cycle[::-1]) < 0:
                    raise _cycle_error(G, cycle[::-1])
                return _search(G, sources, parents, round_up=True)
            if state["too_low"] != NONE:
                raise overflow_error(G, state["too_low"])
        parent = search.parent.vector.select("!=", NONE).new()
        distance = search.distance.vector.dup(mask=parent.S)
    if state["too_high"]:
        refuse_overflow(G, distance)
    return ShortestPaths(distance, parent if parents else None, _naming=G.naming)


def _length(G: PreparedGraph, cycle: list[int]) -> Fraction:
    A = rows(G.weights)
    arcs = pairwise([*cycle, cycle[0]])
    weights = (next(A.value() for end in A.row(tail) if end == head) for tail, head in arcs)
    return sum(map(Fraction, weights), Fraction())


def _cycle_error(G: PreparedGraph, cycle: list[int]) -> NegativeCycleError:
    start = cycle.index(min(cycle))
    cycle = cycle[start:] + cycle[:start]
    names = [*map(G.naming.text, cycle[:8]), *["..."] * (len(cycle) > 8), G.naming.text(cycle[0])]
    remedy = "raise or drop one of its edges"
    if len(cycle) == 2 and not G.directed:
        remedy = "an undirected edge goes both ways, so it cannot be negative"
    return NegativeCycleError(
        f"the cycle {' -> '.join(names)} has negative length; {remedy}",
        cycle,
    )


@kernel_methods
class _Labels(NamedTuple):
    distance: Cells
    parent: Cells
    queue: NDArray[np.int64]  # circular
    is_queued: NDArray[np.bool_]
    state: Any

    @kernel
    def start(self, sources: NDArray[np.int64]) -> None:
        for source in sources:
            self.distance[source] = 0
            self.parent[source] = source
            self.enqueue(source)

    @kernel
    def enqueue(self, vertex: int) -> None:
        last = self.state.first + self.state.count
        self.queue[last if last < len(self.queue) else last - len(self.queue)] = vertex
        self.state.count += 1
        self.is_queued[vertex] = True

    @kernel
    def relax(self, A: Rows, highest: Any, budget: int) -> int:
        """Scan queued vertices for so many steps; return one with a negative loop, if met."""
        state = self.state
        while state.count and budget > 0:
            tail = self.queue[state.first]
            state.first = state.first + 1 if state.first + 1 < len(self.queue) else 0
            state.count -= 1
            self.is_queued[tail] = False
            budget -= 1
            if self.is_queued[self.parent[tail]]:
                self.enqueue(tail)
                continue
            here = self.distance[tail]
            for head in A.row(tail):
                budget -= 1
                weight = A.value()
                if weight < 0 and head == tail:
                    return tail
                if weight > 0 and here > highest - weight:
                    state.too_high = True  # harmless if the head is reached some other way
                    continue
                if weight < 0 and here < -highest - 1 - weight:
                    self.parent[head] = tail  # if that closes a cycle, the cycle is the cause
                    state.too_low = head
                    return NONE
                length = _sum_rounded_up(here, weight) if state.round_up else here + weight
                old = self.distance[head]
                if length < old or (length == old == highest and self.parent[head] == NONE):
                    self.distance[head] = length
                    self.parent[head] = tail
                    if not self.is_queued[head]:
                        self.enqueue(head)
        return NONE

    @kernel
    def find_cycle(self, walked_from: NDArray[np.int64]) -> int:
        """A vertex on a cycle of parents, or NONE. Each vertex is passed once."""
        for vertex in range(len(walked_from)):
            walked_from[vertex] = NONE
        for start in range(len(walked_from)):
            vertex = start
            while walked_from[vertex] == NONE:
                walked_from[vertex] = start
                parent = self.parent[vertex]
                if parent in (NONE, vertex):
                    break
                if walked_from[parent] == start:
                    return parent
                vertex = parent
        return NONE


@kernel
def _sum_rounded_up(a: Any, b: Any) -> Any:
    """Knuth's two-sum recovers what rounding took away. Integer sums are exact."""
    total = a + b
    b_share = total - a
    lost = (a - (total - b_share)) + (b - b_share)
    return type(total)(np.nextafter(total, np.inf)) if lost > 0 else total
