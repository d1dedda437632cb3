"""Breadth-first searches for a kernel that runs many of them, counting paths as they go.

A *search*, here and in ``by_length.py``, is a record of kernels:

    run(A, source, counts)     lists the vertices reached in ``order``, and returns how many. Each
                               comes after the tails of its tight edges, unless ``is_in_doubt()``.
                               ``counts`` is a PathCounts to fill, or None.
    tight                      has the distances, and tells the edges that lie on shortest paths
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ...grb import Cells, Rows, Scratch, kernel, kernel_methods
from ...traversal.engine.walk import Walk, new_walk
from .path_counts import PathCounts


@kernel_methods
class OneLevelOn(NamedTuple):
    distance: Cells

    @kernel
    def holds(self, A: Rows, tail: int, here: int, head: int) -> bool:
        return self.distance[head] > here


@kernel_methods
class ByLevel(NamedTuple):
    walk: Walk
    tight: OneLevelOn
    order: Any

    @kernel
    def run(self, A: Rows, source: int, counts: Any) -> int:
        walk = self.walk
        walk.tails[0] = source
        if counts is None:
            return walk.search(A, walk.tails[:1])
        walk.start(walk.tails[:1])
        counts.put(source, 1.0, 0)
        while walk.state.first < walk.state.reached:
            self.list_and_count(A, counts)
            walk.visit_list()
        return walk.state.reached

    @kernel
    def list_and_count(self, A: Rows, counts: PathCounts) -> None:
        """The walk's step, in which each edge to an unvisited head adds its tail's paths."""
        walk, listed = self.walk, self.walk.state.listed
        for tail in walk.order[walk.state.first : walk.state.reached]:
            count, power = counts.of(tail)
            for head in A.row(tail):
                if walk.is_listed[head]:
                    counts.add(head, count, power)
                elif walk.depth[head] == 0:
                    walk.order[listed], walk.is_listed[head] = head, True
                    listed += 1
                    counts.put(head, count, power)
        walk.state.listed = listed

    @kernel
    def is_in_doubt(self) -> bool:
        return False


def search_by_level(n: int, scratch: Scratch) -> ByLevel:
    walk = new_walk(scratch, n, False)
    return ByLevel(walk, OneLevelOn(walk.depth), walk.order)
