"""Crossing a core that is too large for a table: each label is the start of a search."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Matrix, Vector

from ...graph import PreparedGraph
from ...graph.masks import NO_MASKS
from ...grb import Indices, Scratch, bulk
from ...grb.stacks import stacked
from ...search.problem import PathProblem
from ..delta_stepping import DeltaStepping
from ..dijkstra import Dijkstra
from ..engine.bidirectional_dijkstra import Ends, path_between


@dataclass(eq=False)
class SearchedCore:
    """A ``hierarchy.core.Core``, whose vertices are the first places."""

    G: PreparedGraph

    def entrances(self, F: Matrix, backwards: bool) -> Matrix:
        return F.dup()

    def across(self, F: Matrix, wanted: Indices | None, cutoff: Any) -> Matrix:
        with Scratch() as scratch:
            return stacked([scratch.hold(self._from(label, wanted, cutoff)) for label in _rows(F)])

    def from_one(self, f: Vector) -> Vector:
        return self._from(f, None, None)

    def between(self, F: Matrix, B: Matrix) -> Vector:
        distance = Vector(F.dtype, F.nrows)
        for k, labels in enumerate(zip(_rows(F), _rows(B), strict=True)):
            ends = (label.to_coo() for label in labels)
            path, length = self.path(*(Ends(at.astype(np.int64), keys) for at, keys in ends))
            if path is not None:
                distance[k] = length
        return distance

    def path(self, sources: Ends, targets: Ends) -> tuple[Indices | None, Any]:
        if not len(sources.vertices) or not len(targets.vertices):
            return None, None
        return path_between(self.G, sources, targets, NO_MASKS)

    def _from(self, label: Vector, wanted: Indices | None, cutoff: Any) -> Vector:
        starts, problem = bulk.indices(label), PathProblem(initial=label)
        if not len(starts) or (wanted is not None and not len(wanted)):
            return Vector(label.dtype, label.size)
        if wanted is None and cutoff is None:
            with DeltaStepping(self.G, problem=problem) as stepping:
                return stepping.settle(starts).distances()
        with Dijkstra(self.G, problem=problem) as search:
            return search.settle(starts, wanted, cutoff).distances()


def _rows(F: Matrix) -> Iterator[Vector]:
    return (F[k, :].new() for k in range(F.nrows))
