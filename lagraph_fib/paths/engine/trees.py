"""One shortest-path tree after another, for sweeps that read only the parents."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np
from graphblas import Vector

from ... import tuning
from ...graph import PreparedGraph
from ...grb import Cells, Indices, Scratch, bulk, where
from ...search.problem import SHORTEST
from ...search.reach import sample_places
from ..dijkstra import Dijkstra
from ..sssp import best_paths, needs_bellman_ford, quickest_search
from .sweeps import full_parents


class Trees(ExitStack):
    """On one thread, and inside a ``with`` block. ``reached`` is what ``sampled_reach`` gave."""

    def __init__(self, G: PreparedGraph, reached: list[int]) -> None:
        super().__init__()
        self.G, self.reached = G, reached
        self._searches: dict[bool, Any] = {}
        self._last = self.enter_context(Scratch())

    def grow(self, source: int, goals: Indices, cutoff: Any = None) -> tuple[Cells, Vector]:
        """The parents, and the distance of each goal in its order; both until the next call."""
        G, scratch, start = self.G, self._last, np.array([source])
        scratch.__exit__()
        if needs_bellman_ford(G, SHORTEST):
            distance, parent = map(scratch.hold, best_paths(G, start, True, SHORTEST))
            if cutoff is not None:
                distance << where(distance, "<=", cutoff)
        else:
            if cutoff is None and tuning.targets_are_everywhere(len(goals), G.n, self.reached):
                search = self._search(True).settle(start)
            else:
                search = self._search(False).settle(start, np.unique(goals), cutoff)
            if not search.went_wide:  # the thin steps have written the parents
                return search.frontier.parent, scratch.hold(search.distances(goals))
            distance, parent = map(scratch.hold, search.paths())
        bulk.extract(at_goals := scratch.vector(distance.dtype, len(goals)), distance, goals)
        return full_parents(parent, scratch), at_goals

    def _search(self, is_whole: bool) -> Any:
        if is_whole not in self._searches:
            G = self.G
            search = quickest_search(G, True, SHORTEST) if is_whole else Dijkstra(G, None, True)
            self._searches[is_whole] = self.enter_context(search)
        return self._searches[is_whole]


def sampled_reach(G: PreparedGraph, sources: Indices, goals: Callable[[int], Indices]) -> list[int]:
    """How far two of a job's searches go before their last goal.

    It is learned beforehand, so that neither the way to search nor any tie depends on the threads.
    """
    if not tuning.sampled_searches(len(sources)) or needs_bellman_ford(G, SHORTEST):
        return []
    with Dijkstra(G) as search:
        return [
            len(search.settle(sources[k : k + 1], np.unique(goals(k))).reached())
            for k in sample_places(2, len(sources)).tolist()
        ]
