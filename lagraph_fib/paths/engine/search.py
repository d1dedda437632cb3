"""Drives a shortest-path search over non-negative weights, choosing the calls step by step.

Thin waves are scanned by element calls (``frontier.py``) and wide ones by one ``vxm``. After an
opening, a search of a small world takes the shortcut of ``window.py``.

Integer distances are counted from -2^63. Every wanted distance is then negative, so adding a
weight can neither wrap nor reach the mark for "unreached".
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, select, semiring
from numpy.typing import NDArray

from ...graph import PreparedGraph
from ...grb import INT64_MAX, NONE, Cells, Scratch, bulk, cells, largest, rows, thread_count, values
from ...heaps.engine.fibonacci_trees import FibonacciTrees
from ...heaps.engine.queue import open_queue
from ...heaps.fibonacci import FibonacciHeap
from ..result import ShortestPaths
from . import properties, window
from .bucket import new_bucket
from .frontier import DRY, OVER_BUDGET, WIDE_WAVE, new_frontier
from .lengths import greatest_distance, has_headroom, refuse_overflow

# Element calls relax an edge in 12 to 20 ns. On two threads vxm takes 35 ns an edge in a wave of
# 30,000 edges, and draws level at about this many; on one thread it never does.
WIDE_WAVE_EDGES = 2**19
# A search does this part of the graph's work before it spends O(m) on speeding up the rest.
OPENING = 1 / 32
# A heap scans its loose items for every wave, so it does best with a part of the bucket's Δ.
HEAP_STEP = 1 / 6
# Choosing among the ways to search takes 0.5 ms, which is more than it can save on a graph with
# fewer vertices and edges than this.
SMALL_GRAPH = 2**18
# Stepping gives way to the heap after this many times the work of scanning each vertex once.
MOST_RESCANS = 3


class Search:
    """Searches on one graph, from one set of sources after another, in the same O(n) space.

    With ``heap`` it is Dijkstra's algorithm. Without, it is Δ-stepping with the given ``delta`` or
    one of its own. It belongs to one thread, and lives until its ``scratch`` is emptied.
    """

    def __init__(
        self,
        G: PreparedGraph,
        scratch: Scratch,
        *,
        heap: Any = None,
        delta: float | None = None,
        parents: bool = False,
    ) -> None:
        self.G, self.scratch, self.dtype = G, scratch, G.weights.dtype
        self.is_integer = self.dtype == dtypes.INT64
        self.origin = -INT64_MAX - 1 if self.is_integer else 0.0
        self.unreached = largest(self.dtype)
        self.farthest = greatest_distance(G)
        if delta is None:
            delta = properties.natural_step(G) * (1 if heap is None else HEAP_STEP)
        self.step = self._as_length(delta)
        self.wants_parents = parents
        self.edges = rows(G.weights)
        self.batch, self.lengths = scratch.sparse(bool, G.n), scratch.sparse(self.dtype, G.n)
        self.blank: Vector | None = None
        self._open(heap)

    def _open(self, heap: Any) -> None:
        n, scratch = self.G.n, self.scratch
        if heap is None:
            queue = new_bucket(n, self.dtype, scratch)
        else:
            queue = open_queue(heap, n, self.dtype, scratch, self.origin)
        parent = cells(scratch.full(dtypes.INT64, n if self.wants_parents else 0, 0))
        self.frontier = new_frontier(queue, parent, n)
        self.state = self.frontier.state
        self.key, self.has_heap = queue.key, heap is not None
        self.is_fresh, self.is_quick = True, False

    def _as_length(self, length: float) -> Any:
        length = min(length, self.farthest)
        return math.floor(length) if self.is_integer else float(length)

    def run(
        self, sources: NDArray[np.int64], target: int = NONE, cutoff: float = math.inf
    ) -> ShortestPaths:
        """Search from the nearest of the sources. A search with a target or cutoff is the last."""
        self._settle(sources, target, cutoff)
        distance = self._distances()
        parent = self.frontier.parent.vector.dup(mask=distance.S) if self.wants_parents else None
        return ShortestPaths(distance, parent, _naming=self.G.naming)

    def settle(self, source: int) -> Cells:
        """Search from one of many sources, and return the distances where they lie.

        They count from ``origin``, are ``unreached`` where there is no path, and last until the
        next search. On a small graph this makes few calls from Python, and so hardly holds the GIL.
        """
        if self.is_quick:
            state = self.state
            self._forget()
            state["horizon"], state["work"], state["paid"] = self.origin, 0, 0
            self.frontier.improve(source, self.origin, self.unreached, source)
            if self.frontier.advance(self.edges, self.slack, self.budget, INT64_MAX) == DRY:
                return self.key
            self._open(FibonacciHeap)
        self._settle(np.array([source]), NONE, math.inf)
        self.is_quick = bool(self.state["is_small"]) and has_headroom(self.G)
        return self.key

    def _settle(self, sources: NDArray[np.int64], target: int, cutoff: float) -> None:
        G, state = self.G, self.state
        work = G.n + G.weights.nvals
        self._start(sources, target, cutoff)
        state["is_small"] = work < SMALL_GRAPH
        self.budget = INT64_MAX if self.has_heap else int(MOST_RESCANS * work)
        self.is_bounded = target != NONE or cutoff < math.inf
        self._choose_slack(from_edges=not self.is_bounded)
        finished = self.advance(G.weights, int(OPENING * work))
        if not finished:
            self._choose_slack(from_edges=True)
            finished = window.cross(self) and self.advance(G.weights, self.budget)
        if not finished:
            self._open(FibonacciHeap)
            self._settle(sources, target, cutoff)
            return
        has_target = target != NONE and self.key[target] <= state["limit"]
        if not has_target and cutoff > self.farthest and not has_headroom(G):
            refuse_overflow(G, self._distances())

    def _forget(self) -> None:
        if self.blank is None:  # a copy of this is quicker than expanding one repeated value
            self.blank = cells(self.scratch.full(self.dtype, self.G.n, self.unreached)).vector
        bulk.assign(self.key.vector, self.blank)
        self.key.attach()

    def _start(self, sources: NDArray[np.int64], target: int, cutoff: float) -> None:
        state = self.state
        if not self.is_fresh:
            self._forget()
            self.frontier.is_waiting.fill(False)
        self.is_fresh = False
        state["step"], state["lightest"] = self.step, self.G.emin or 0
        state["horizon"] = self.origin
        state["pause"] = state["limit"] = self.origin + self._as_length(cutoff)
        state["target"], state["has_parents"], state["seed"] = target, self.wants_parents, 1
        state["waiting"] = state["work"] = state["paid"] = 0
        bulk.pattern(self.batch, sources)
        bulk.fill(self.lengths, self.origin, mask=self.batch, structure=True, replace=True)
        self._offer_lengths()

    def _choose_slack(self, from_edges: bool) -> None:
        """A queued vertex is final if its key is within its lightest edge in of the least key.

        That is the rule of Crauser, Mehlhorn, Meyer and Sanders. Any lower bound will do.
        """
        self.state["has_slack"] = isinstance(self.frontier.queue, FibonacciTrees)
        if not self.state["has_slack"]:
            self.slack = self.key  # only the Fibonacci heap reads it
        elif from_edges:
            self.slack = cells(properties.lightest_edge_in(self.G))
        else:
            self.slack = cells(self.scratch.full(self.dtype, self.G.n, self.state["lightest"]))

    def advance(self, A: Matrix, budget: int) -> bool:
        """Search along A's edges up to the pause; return False if the budget ran out first."""
        view, degree = self.edges if A is self.G.weights else rows(A), A.nvals / max(A.nrows, 1)
        wide = INT64_MAX
        # vxm cannot say which tail gave a minimum, nor skip the tails at a bound.
        if degree and not self.wants_parents and not self.is_bounded and thread_count() > 1:
            wide = math.ceil(WIDE_WAVE_EDGES / degree)
        stop = WIDE_WAVE if self.state["wave_end"] - self.state["wave_start"] >= wide else None
        while True:
            if stop == WIDE_WAVE:
                if self.state["work"] >= budget:
                    return False
                self._push_wave(A, degree)
            stop = self.frontier.advance(view, self.slack, budget, wide)
            if stop != WIDE_WAVE:
                return bool(stop != OVER_BUDGET)

    def _push_wave(self, A: Matrix, degree: float) -> None:
        state, lengths = self.state, self.lengths
        wave = self.frontier.wave[state["wave_start"] : state["wave_end"]]
        bulk.pattern(self.batch, wave)
        bulk.ewise_mult(lengths, self.key.vector, self.batch, binary.first[self.dtype])
        bulk.vxm(lengths, lengths, A, semiring.min_plus[self.dtype])
        self._offer_lengths()
        state["work"] += int(len(wave) * (1 + degree))
        state["wave_start"] = state["wave_end"] = 0

    def _offer_lengths(self) -> None:
        self.frontier.offer(bulk.indices(self.lengths), values(self.lengths))

    def _distances(self) -> Vector:
        distance = Vector(self.dtype, self.G.n)
        bulk.select(distance, self.key.vector, select.valuele[self.dtype], self.state["limit"])
        if self.is_integer:  # adding -2^63 again wraps to the true value
            bulk.fill(distance, self.origin, mask=distance, structure=True, accum=binary.plus[int])
        return distance
