"""The package's breadth-first loop in element calls, for frontiers that hold few edges.

A step reads the frontier's rows, lists the heads that ``depth`` shows to be unvisited, and gives
them their depth in one masked assignment. ``levels.py`` takes the wide steps.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from .. import tuning
from ..grb import INT64_MAX, Cells, Indices, Rows, Scratch, cells, kernel, kernel_methods, registers
from ..grb.stencil import Stencil, new_stencil
from .prefetch import BLOCK_ROWS, prefetch

TRIAL_PART = 16  # a frontier is judged once this part of the budget has gone into it

_STATE = np.dtype([(name, "i8") for name in ("first", "reached", "listed", "level")])


@kernel_methods
class Walk(NamedTuple):
    """One search after another, each at the cost of what it reaches.

    ``order[:state.reached]`` lists the visited vertices level by level. Those from ``state.first``
    on are the frontier, at ``state.level``; when the search is over there are none.
    """

    depth: Cells  # one more than the level, and 0 if unvisited: as a mask it is the visited set
    parent: Cells  # of visited vertices, if ``has_parents``
    has_parents: bool
    order: Indices
    tails: Indices  # the vertex from which each of ``order`` was listed
    is_listed: NDArray[np.bool_]  # for the next level, which has no depth yet
    prefetches: bool
    stencil: Stencil
    state: Any

    @kernel
    def search(self, A: Rows, sources: Indices) -> int:
        """A whole search from distinct sources, for a kernel; returns how many it reached."""
        self.start(sources)
        self.advance(A, INT64_MAX, INT64_MAX, INT64_MAX)
        return self.state.reached

    @kernel
    def start(self, sources: Indices) -> None:
        """Forget the last search, and make distinct sources the frontier."""
        state = self.state
        self.clean()
        for k, source in enumerate(sources):
            self.order[k] = self.tails[k] = source
        state.listed, state.level = len(sources), -1
        self.visit_list()

    @kernel
    def clean(self) -> None:
        """depth⟨visited⟩ = 0, and nothing is listed."""
        state = self.state
        self.drop_list()
        self.stencil.fill(self.depth, self.order[: state.reached], 0)
        state.first = state.reached = state.listed = state.level = 0

    @kernel
    def advance(self, A: Rows, last_level: int, most: int, budget: int) -> float:
        """Take steps until the end, the last level, or more than ``most`` vertices are reached.

        Stop too at a frontier whose first rows promise over ``budget`` edges in the rest, and
        return their mean degree.
        """
        state = self.state
        while state.first < state.reached <= most and state.level < last_level:
            edges = 0
            for first in range(state.first, state.reached, BLOCK_ROWS):
                last = min(first + BLOCK_ROWS, state.reached)
                if self.prefetches:
                    prefetch(A, self.order[first:last], None)
                for k in range(first, last):
                    edges += self.list_heads(A, k)
                    if edges > budget // TRIAL_PART:
                        degree = edges / (k + 1 - state.first)
                        if degree * (state.reached - k - 1) > budget:
                            self.drop_list()
                            return degree
            self.visit_list()
        return 0.0

    @kernel
    def list_heads(self, A: Rows, position: int) -> int:
        """List the unvisited heads of ``order[position]``; return how many edges it has."""
        order, is_listed = self.order, self.is_listed
        tail, edges, listed = order[position], 0, self.state.listed
        for head in A.row(tail):
            order[listed], self.tails[listed] = head, tail
            is_new = (self.depth[head] == 0) > is_listed[head]  # no branch to mispredict
            if A.has_masks() and is_new:
                is_new = A.allows(tail, head)
            is_listed[head] |= is_new
            listed += is_new
            edges += 1
        self.state.listed = listed
        return edges

    @kernel
    def visit_list(self) -> None:
        """Make the listed vertices the frontier: depth⟨list⟩ = level + 1."""
        state = self.state
        first, last = state.reached, state.listed
        self.drop_list()
        state.first, state.reached, state.listed = first, last, last
        state.level += 1
        self.stencil.fill(self.depth, self.order[first:last], state.level + 1)
        if self.has_parents:
            for k in range(first, last):
                self.parent[self.order[k]] = self.tails[k]

    @kernel
    def drop_list(self) -> None:
        for k in range(self.state.reached, self.state.listed):
            self.is_listed[self.order[k]] = False
        self.state.listed = self.state.reached


def new_walk(scratch: Scratch, n: int, parents: bool) -> Walk:
    index = dtypes.INT32 if n < 2**31 - 1 else dtypes.INT64
    depth = cells(scratch.full(index, n, 0))
    parent = cells(scratch.full(index, n, 0)) if parents else depth
    order, tails = np.zeros((2, n + 1), np.int64)
    stencil, state = new_stencil(n, scratch), registers(_STATE)
    lists = order, tails, np.zeros(n, bool)
    return Walk(depth, parent, parents, *lists, tuning.prefetch_pays(n), stencil, state)
