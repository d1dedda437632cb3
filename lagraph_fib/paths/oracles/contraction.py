"""Distances and routes from a hierarchy: its levels, and a way across its core."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from ... import tuning
from ...graph import PreparedGraph
from ...grb import NONE, Indices, kernel, machine_code, pinned
from ...hierarchy import queries
from ...hierarchy.core import CoreTable, core_distances
from ...hierarchy.elimination import eliminate
from ...hierarchy.levels import Levels
from ...hierarchy.routes import Climber, Router, new_climber, new_router
from ...parallel.batches import progress_bar
from ...search.lengths import far
from ..engine.bidirectional_dijkstra import Ends
from .oracle import Blocks
from .searched_core import SearchedCore


def contract(G: PreparedGraph, progress: Any, budget: float = math.inf) -> Contraction | None:
    """The hierarchy over non-negative weights, unless it costs more than a budget in ns."""
    with progress_bar(progress, G.n, "hierarchy", "vertex") as advance:
        levels = eliminate(G, advance, budget)
        if levels is None:
            return None
        return Contraction(levels, core_distances(levels) if levels.is_tabled else None)


@dataclass(eq=False)
class Contraction:
    """An ``Oracle``. Each thread has a workspace of its own, and the rest never changes."""

    levels: Levels
    table: Matrix | None  # of the core's distances

    def __post_init__(self) -> None:
        levels = self.levels
        self.n, self.dtype = levels.n, levels.dtype
        self.far = self.dtype.np_type.type(far(self.dtype))
        self.core: CoreTable | SearchedCore
        if self.table is not None:
            self.core = CoreTable(self.table, not levels.directed)
        else:
            self.core = SearchedCore(PreparedGraph(levels.rest, levels.directed))
        self._local = threading.local()
        self._route: Any = None  # the kernel's entry, which spares Numba's look at the types

    def __reduce__(self) -> tuple[Any, ...]:
        return Contraction, (self.levels, self.table)

    @property
    def nbytes(self) -> int:
        return self.levels.nbytes + (0 if self.table is None else self.table.ss.nbytes)

    def rows(self, sources: int, targets: Indices | None, cutoff: Any) -> Blocks:
        width = self.n if targets is None else len(targets)
        if not tuning.target_labels_pay(sources, width, self.n):
            return Blocks(_descended, (self, targets, cutoff), self._batching(self.n))
        ends = np.arange(self.n) if targets is None else targets
        labels = queries.target_labels(self.levels, self.core, ends)
        return Blocks(_labelled, (self, labels, cutoff), self._batching(width))

    def pairs(self, origins: Indices, destinations: Indices) -> Blocks:
        batching = self._batching(0)
        if self.table is not None:
            batching["batch_size"] = tuning.pairs_per_block()
        return Blocks(_pairs, (self, origins, destinations), batching)

    def _batching(self, width: int) -> dict[str, Any]:
        """Products use every core by themselves. Searches of the core need a thread each."""
        rows = tuning.table_rows(width)
        if self.table is not None:
            return {"bulk": True, "batch_size": rows}
        steps = tuning.search_steps(*self.levels.sizes[-1])
        return {"batch_size": min(rows, max(16, tuning.batch_steps() // steps))}

    def distances(self, sources: Indices) -> Vector:
        """From the nearest source to every vertex. The climb is thin, and the descent is wide."""
        with self._workspace("climber") as climber:
            count = _label(climber, np.unique(self.levels.place[sources]), self.far)
            label = climber.reached[:count], climber.lengths[:count]
            return queries.one_to_all(self.levels, self.core, *label)

    def route(self, source: int, target: int) -> tuple[Indices, NDArray[Any]] | None:
        """The vertices of a shortest path, none of them twice, and the weights between them."""
        ends = self.levels.place.item(source), self.levels.place.item(target)
        with self._workspace("router") as router:
            if isinstance(self.core, CoreTable):
                start, end = (self._route or _route)(router, *ends, self.far)
                self._route = self._route or machine_code(_route, router, *ends, self.far)
            else:
                start, end = self._searched_route(router, self.core, *ends)
            path, weights = router.path[start:end].copy(), router.weights[start + 1 : end].copy()
        return (path, weights) if end else None

    def _searched_route(
        self, router: Any, core: SearchedCore, source: int, target: int
    ) -> tuple[int, int]:
        outs, backs, best, turn = _meet(router, source, target, self.far)
        ends = []
        for side, count in (router.out, outs), (router.back, backs):
            in_core = side.reached[:count] < side.core
            ends.append(Ends(side.reached[:count][in_core], side.lengths[:count][in_core]))
        crossing, length = core.path(*ends)
        if crossing is not None and length < best:
            return _complete(router, crossing, self.far)
        return (0, 0) if turn == NONE else _complete(router, np.array([turn]), self.far)

    @contextmanager
    def _workspace(self, kind: str) -> Iterator[Any]:
        """This thread's. One that an exception leaves half written is not used again."""
        idle = vars(self._local)
        workspace = idle.pop(kind, None)
        if workspace is None:
            levels = self.levels
            core = levels.rest if self.table is None else self.table
            climber = new_climber(levels, levels.up)
            workspace = pinned(climber if kind == "climber" else new_router(levels, climber, core))
        yield workspace
        idle[kind] = workspace


def _labelled(job: tuple[Contraction, queries.TargetLabels, Any], sources: Indices) -> Matrix:
    return queries.table(job[0].levels, job[0].core, sources, *job[1:])


def _descended(job: tuple[Contraction, Indices | None, Any], sources: Indices) -> Matrix:
    return queries.to_all(job[0].levels, job[0].core, sources, *job[1:])


def _pairs(job: tuple[Contraction, Indices, Indices], batch: Indices) -> Vector:
    return queries.pairs(job[0].levels, job[0].core, job[1][batch], job[2][batch])


@kernel
def _label(climber: Climber, starts: Indices, far: Any) -> int:
    for k in range(len(starts)):
        climber.start(k, starts[len(starts) - 1 - k])
    count = climber.climb(len(starts), far)
    climber.forget(count, far)
    return count


@kernel
def _route(router: Router, source: int, target: int, far: Any) -> tuple[int, int]:
    return router.route(source, target, far)


@kernel
def _meet(router: Router, source: int, target: int, far: Any) -> tuple[int, int, Any, int]:
    return router.meet(source, target, far)


@kernel
def _complete(router: Router, crossing: Indices, far: Any) -> tuple[int, int]:
    return router.complete(crossing, far)
