"""What Dijkstra's algorithm and Δ-stepping do before and after their loops.

Under min_plus, integer distances are counted from -2^63. Every wanted distance is then negative, so
adding a weight can neither wrap nor reach the value that stands for "unreached". The other
semirings make no sums, and their keys are those of ``extension.py``.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid

from .. import tuning
from ..graph import PreparedGraph
from ..grb import (
    INT64_MAX,
    NONE,
    Cells,
    Indices,
    Scratch,
    bulk,
    large_tasks,
    largest,
    new_vector,
    rows,
)
from ..grb.stacks import Stack, new_stack
from .frontier import Plan, new_frontier
from .lengths import has_headroom, overflow_error, refuse_overflow
from .levels import level_search
from .problem import SHORTEST, PathProblem
from .semirings import MIN_PLUS, Keys
from .tight import Tight, tight_parents
from .wide import WideSteps
from .workspace import borrowed


def origin_of(dtype: Any, problem: PathProblem = SHORTEST) -> Any:
    """What a key counts from."""
    if dtype != dtypes.INT64:
        return 0.0
    if problem.semiring is not MIN_PLUS:
        return 0
    least = 0 if problem.initial is None else bulk.reduce(problem.initial, monoid.min[dtype])
    return -INT64_MAX - 1 - min(least, 0)


class WeightedSearch(ExitStack, ABC):
    """Searches of one graph, one after another, on one thread and inside a ``with`` block.

    If ``is_kept``, the vectors stay with the graph, so that a later search costs what it reaches.
    """

    def __init__(
        self,
        G: PreparedGraph,
        new_queue: Callable[..., Any],
        step: float,
        parents: bool,
        problem: PathProblem,
        is_kept: bool = True,
    ) -> None:
        super().__init__()
        self.G, self.problem, self.semiring = G, problem, problem.semiring
        self.A, self.dtype = rows(G.weights, problem.masks.forwards()), G.weights.dtype
        self.origin, self.unreached = origin_of(self.dtype, problem), largest(self.dtype)
        self.scratch, shape = self.enter_context(Scratch()), (new_queue, G.n, self.dtype, parents)
        if is_kept:
            self.frontier = self.enter_context(borrowed(G, new_frontier, *shape))
        else:
            self.frontier = new_frontier(self.scratch, *shape)
        self.key: Cells = self.frontier.queue.key  # the distances, counted from ``origin``
        self.state = self.frontier.state
        self._identity = self.semiring.identity(self.dtype)
        self.plan = self._new_plan(step, parents)
        self.went_wide = False
        self.is_whole = True  # the last search stopped at no target
        self.light_in: Matrix | None = None  # the transpose of the edges that most paths take
        self.push(lambda failure, *_: None if failure else self._forget_wide_steps())

    @abstractmethod
    def settle(self, sources: Indices) -> WeightedSearch:
        """Search from the nearest of some sources. Returns the search that holds the answer."""

    @abstractmethod
    def settle_each(self, sources: Indices, keys: Stack, parents: Stack) -> None:
        """A whole search from each source, by thin steps in one kernel. Each adds its rows."""

    def table(self, sources: Indices) -> list[Matrix]:
        """The distances with a row for each source, and the parents if they were asked for.

        Nothing is checked or added after a search, so the graph needs headroom and no worst edges.
        """
        count, n, has_parents = len(sources), self.G.n, self.plan.has_parents
        with new_stack(count) as keys, new_stack(count * has_parents) as parents:
            self.settle_each(np.ascontiguousarray(sources), keys, parents)
            distance = keys.matrix(self.dtype, n)
            self._values(distance, distance, self.plan.limit)
            if not has_parents:
                return [distance]
            parent = parents.matrix(dtypes.INT64, n)
            bulk.ewise_mult(parent, parent, distance, binary.first[dtypes.INT64])
            return [distance, parent]

    def start(self, sources: Indices, target: int = NONE, cutoff: float | None = None) -> None:
        self._forget_wide_steps()
        self.sources, self.cutoff, plan = sources, cutoff, self.plan
        if target != NONE or cutoff is not None:
            plan = plan._replace(target=target, limit=self._limit(cutoff))
        if self.problem.initial is None:
            is_cut_off = cutoff is not None and self._is_worse(self._identity, cutoff)
            self.frontier.restart(plan, sources[:0] if is_cut_off else sources)
            return
        self.sources, keys = self._starts(cutoff)
        self.frontier.restart(
            plan._replace(origin=keys.min(initial=plan.limit).item()), sources[:0]
        )
        self.frontier.start_at(self.sources, keys)

    def finish(self, is_cut_short: bool = False) -> WeightedSearch:
        """Raise an error if a wanted distance did not fit the type of the weights."""
        target = self.state.target
        self.is_whole = not is_cut_short and (target == NONE or self.key[target] > self.state.limit)
        might_overflow = self.semiring is MIN_PLUS and not has_headroom(self.G, self.problem.span)
        if might_overflow and self.is_whole and self._wants_more():
            refuse_overflow(self.G, self.distances())
        return self

    def serial_passes(self) -> AbstractContextManager[None]:
        """Only calls that do much more than a pass over the vertices get several threads."""
        return large_tasks(tuning.search_task(self.G.n))

    def go_wide(self) -> WideSteps:
        self.went_wide = True
        return self._wide_steps

    def reached(self) -> Indices:
        """The vertices that a whole search reached, in no order."""
        if self.went_wide:
            return bulk.indices(self.distances())
        return self.frontier.reached[: self.state.reached]

    def distances(self, at: Indices | None = None) -> Vector:
        """distance⟨key ≤ limit⟩ = the key's value: of every vertex, or of some in their order."""
        size = self.G.n if at is None else len(at)
        keys, distance = self.key.vector, new_vector(self.dtype, size, "distance")
        if at is not None:
            bulk.extract(distance, keys, at)
            keys = distance
        elif not self.went_wide and self.state.reached <= tuning.local_reach(self.G.n):
            bulk.pattern(distance, self.reached())
            bulk.ewise_mult(distance, keys, distance, binary.first[self.dtype])
            keys = distance
        with self.serial_passes():
            return self._values(distance, keys, self.state.limit)

    def paths(self) -> tuple[Vector, Vector | None]:
        """The distances, and the parents if they were asked for."""
        distance = self.distances()
        parent = self._parents(distance) if self.plan.has_parents else None
        if self.has_worst_edges() and self.is_whole and self._wants_more():
            self._add_worst_paths(distance, parent)
        return distance, parent

    def _values(self, out: Keys, keys: Keys, limit: Any) -> Keys:
        bulk.select(out, keys, "<=", limit)
        if self.origin:
            bulk.apply(out, out, binary.minus[self.dtype], self.origin)
        return self.semiring.turn(out)

    def _parents(self, distance: Vector) -> Vector:
        if not self.went_wide:
            parent = new_vector(dtypes.INT64, self.G.n, "parent")
            bulk.ewise_mult(parent, self.frontier.parent.vector, distance, binary.first[int])
            return parent
        roots = self.sources  # a product does not say which tail gave a minimum
        if self.problem.initial is not None:  # one source may be nearer by way of another
            is_root = self.problem.initial.ewise_mult(distance, binary.eq).new()
            roots = bulk.indices(is_root.dup(mask=is_root.V))
        tight = Tight(self.key, type(self.key.zero)(1), self.plan.operator)
        return tight_parents(self.G, tight, roots, distance, self.problem.masks, self.light_in)

    def has_worst_edges(self) -> bool:
        """Under min and max the worst INT64 is a weight too, but as a key it means "unreached"."""
        semiring, G = self.semiring, self.G
        return semiring.is_bottleneck and semiring.worst(self.dtype) in (G.emin, G.emax)

    def _add_worst_paths(self, distance: Vector, parent: Vector | None) -> None:
        """That is the value of every vertex that has a path, and that the search did not reach."""
        worst = self.semiring.worst(self.dtype)
        with level_search(self.G, parents=True, masks=self.problem.masks) as search:
            search.run(bulk.indices(distance))
            beyond = search.parents(search.levels()).dup(mask=~distance.S)
        distance(beyond.S) << worst
        if parent is not None:
            parent(beyond.S) << beyond

    @cached_property
    def _wide_steps(self) -> WideSteps:
        return WideSteps(self.G, self.frontier, self.problem, self.scratch)

    def _forget_wide_steps(self) -> None:
        """key = ∞, since products list no vertex as reached."""
        if self.went_wide:
            bulk.fill(self.key.vector, self.unreached)
            self.key.attach()
            self.state.reached, self.went_wide = 0, False

    def _new_plan(self, step: float, parents: bool) -> Plan:
        semiring, dtype, G = self.semiring, self.dtype, self.G
        best = G.emax if semiring.is_max else G.emin
        weights = step, self._identity if best is None else best
        step, best = (self._as_weight(weight) for weight in weights)
        origin = semiring.key(self._identity, dtype) + self.origin
        return Plan(origin, self._limit(None), step, best, NONE, parents, semiring.operator(dtype))

    def _as_weight(self, weight: Any) -> Any:
        return math.floor(min(weight, INT64_MAX)) if self.dtype == dtypes.INT64 else float(weight)

    def _limit(self, cutoff: float | None) -> Any:
        """The greatest key whose value is no worse than a cutoff."""
        semiring, is_whole = self.semiring, self.dtype == dtypes.INT64
        most = -1 if is_whole and semiring is MIN_PLUS else semiring.worst_key(self.dtype)
        if cutoff is None:
            return most
        if not is_whole:
            return float(min(semiring.key(cutoff, self.dtype), most))
        rounded = (math.ceil if semiring.is_max else math.floor)(min(max(cutoff, -(2**64)), 2**64))
        return max(min(semiring.key(rounded, self.dtype) + self.origin, most), -INT64_MAX - 1)

    def _wants_more(self) -> bool:
        """Whether the cutoff lets in values that no key can hold."""
        last = self.semiring.key(self.plan.limit - self.origin, self.dtype)
        return self.cutoff is None or self._is_worse(self.cutoff, last)

    def _is_worse(self, value: Any, other: Any) -> bool:
        return bool(value < other if self.semiring.is_max else value > other)

    def _starts(self, cutoff: float | None) -> tuple[Indices, Any]:
        """The sources whose values are no worse than the cutoff, and their keys."""
        wanted = self.problem.initial.dup()  # type: ignore[union-attr]
        if cutoff is not None:
            bulk.select(wanted, wanted, ">=" if self.semiring.is_max else "<=", cutoff)
        sources, keys = self.semiring.turn(wanted).to_coo()
        if len(keys) and keys.max().item() + self.origin > self.plan.limit:
            raise overflow_error(self.G, int(sources[keys.argmax()]))
        return sources.astype(np.int64), keys + self.origin
