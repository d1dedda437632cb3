"""Δ-stepping (Meyer and Sanders; LAGraph's algorithm 7).

The vertices within Δ of the nearest unfinished one are a *bucket*. They are relaxed in any order,
and again if their distances fall. That repeats some work, but needs no heap:

    while a vertex's distance has fallen since it was last relaxed:
        bucket = the nearest of those
        d min= d(bucket) min.+ A

Only the nearest bucket exists, so no range of weights costs memory. A thin bucket spans Δ, and is
relaxed by element calls. A wide one holds a share of the edges, and is relaxed by a product. From
the first wide one, a graph of high degree is searched on its light edges first
(``search/light_heavy.py``). If the buckets prove so coarse that the work is repeated too often,
Dijkstra's algorithm starts afresh.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid

from .. import tuning
from ..errors import GraphError
from ..graph import (
    GraphLike,
    PreparedGraph,
    Vertices,
    avoids_closed_edges,
    checks,
    in_user_indices,
    prepare,
    refuse_negative_weights,
)
from ..grb import INT64_MAX, Indices, Rows, bulk, entry_point, kernel, large_tasks, rows
from ..grb.stacks import Stack
from ..search.bucket import new_bucket
from ..search.bulk_masks import can_pull_under
from ..search.frontier import Frontier, Plan
from ..search.light_heavy import heavy_weight, light_edges, light_edges_in, relax_heavy_edges
from ..search.problem import SHORTEST, PathProblem, checked_starts
from ..search.weighted import WeightedSearch
from ..search.weights import edge_sample, natural_step
from ..search.wide import WideSteps
from ..search.zones import Zoning
from .dijkstra import Dijkstra
from .result import ShortestPaths, paths_of


@entry_point
@in_user_indices()
@avoids_closed_edges(lambda G, paths: paths.distance)
def delta_stepping(
    G: GraphLike, source: Vertices, *, delta: float | None = None, parents: bool = False
) -> ShortestPaths:
    """Shortest paths over non-negative weights: typically O(m + n), at worst O(m + n log n).

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex or list of vertices
        With several, each vertex gets its distance from the nearest.
    delta : number, optional
        The width of a thin bucket; wide ones hold a share of the edges. By default it follows
        from a sample of weights and degrees. It changes the speed, never the distances.
    parents : bool
        Also find the tree of shortest paths, which ``path_to`` needs.

    Returns
    -------
    ShortestPaths
        The distances, and the parents if asked for. An unreached vertex has no entry.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight; ``sssp`` takes those.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    dijkstra : Settles each vertex once, and can stop at a target or a cutoff.

    References
    ----------
    .. [1] U. Meyer and P. Sanders, "Δ-stepping: a parallelizable shortest path algorithm",
       Journal of Algorithms 49(1), 2003.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [0.5, 0.25, 1.0])
    >>> lg.delta_stepping(G, 0).distance.to_dict()
    {0: 0.0, 1: 0.5, 2: 0.75}
    """
    G = prepare(G)
    sources = checked_starts(G, source).sources
    if delta is not None and (delta := checks.number(delta, "delta")) <= 0:
        raise GraphError(f"delta must be positive, not {delta}")
    refuse_negative_weights(G, "delta_stepping", "use sssp or bellman_ford")
    with DeltaStepping(G, delta, bool(parents)) as search:
        return paths_of(Zoning(G.naming, G.table), sources, *search.settle(sources).paths())


class DeltaStepping(WeightedSearch):
    """Only under min_plus."""

    def __init__(
        self,
        G: PreparedGraph,
        delta: float | None = None,
        parents: bool = False,
        problem: PathProblem = SHORTEST,
    ) -> None:
        super().__init__(G, new_bucket, delta or natural_step(G), parents, problem)
        self.wide_work = tuning.wide_relaxation(G.n, False)
        self.state.edges_per_vertex = tuning.edges_per_vertex(False)
        self.budget = tuning.stepping_budget(G.n, bulk.nvals(G.weights))
        self.dijkstra: Dijkstra | None = None  # takes every search after one that ran over

    def settle(self, sources: Indices) -> WeightedSearch:
        G = self.G
        if self.dijkstra is None:
            self.start(sources)
            if _thin_buckets(self.frontier, self.A, self.wide_work, self.budget):
                return self.finish()
            may_split = heavy_weight(G) and can_pull_under(G, self.problem.masks)
            if may_split and self._relax_buckets(light_edges(G)):
                with large_tasks(tuning.stepping_task(self.G.n)):
                    relax_heavy_edges(G, self.go_wide())
                self.light_in = light_edges_in(G) if self.plan.has_parents else None
            if self._relax_buckets(G.weights):
                return self.finish()
        return self._hand_over().settle(sources)

    def settle_each(self, sources: Indices, keys: Stack, parents: Stack) -> None:
        done = _thin_rows(self.frontier, self.plan, self.A, self.budget, sources, keys, parents)
        if done < len(sources):
            self._hand_over().settle_each(sources[done:], keys.after(done), parents.after(done))

    def _hand_over(self) -> Dijkstra:
        if self.dijkstra is None:
            dijkstra = Dijkstra(self.G, None, self.plan.has_parents, problem=self.problem)
            self.dijkstra = self.enter_context(dijkstra)
        return self.dijkstra

    def _relax_buckets(self, A: Matrix) -> bool:
        """Go on along A's edges. Return True at the end, and False once over the budget."""
        while self.state.work <= self.budget:
            if self.state.first < self.state.last:  # the rest of a bucket that proved wide
                with large_tasks(tuning.stepping_task(self.G.n)):
                    self._wide_buckets(A)
            elif _thin_buckets(
                self.frontier, rows(A, self.problem.masks.forwards()), self.wide_work, self.budget
            ):
                return True
        return False

    def _wide_buckets(self, A: Matrix) -> None:
        """Relax buckets by bulk calls, until one proves thin."""
        wide, work = self.go_wide(), self.wide_work
        share = tuning.bucket_share(self.wide_work, bulk.nvals(A))
        wide.put_back(wide.take_over(A))
        while self.state.work <= self.budget and not tuning.is_thin_again(work, self.wide_work):
            bucket = wide.take(self._bucket_bound(wide, share))
            if not bulk.nvals(bucket):
                break
            wide.move_horizon(bulk.reduce(bucket, monoid.min[self.dtype]) + self.plan.step)
            work = wide.relax(A, bulk.indices(bucket))  # d min= d(bucket) min.+ A
        wide.hand_back()

    def _bucket_bound(self, wide: WideSteps, share: float) -> Any:
        """The distance within which the pending vertices have a share of all edges, by a sample."""
        tails, (keys, is_pending) = edge_sample(self.G).tails, self._samples
        bulk.extract(keys, wide.d, tails)
        bulk.extract(is_pending, wide.mark, tails)
        bulk.ewise_mult(is_pending, keys, is_pending, binary.lt[self.dtype])
        bulk.select(keys, keys, "<=", self.state.limit, mask=is_pending, replace=True)
        rank = int(len(tails) * share)
        return np.sort(keys.to_coo()[1])[rank] if rank < bulk.nvals(keys) else self.state.limit

    @cached_property
    def _samples(self) -> list[Vector]:
        return [Vector(self.dtype, len(edge_sample(self.G).tails)) for _ in range(2)]


@kernel
def _thin_buckets(frontier: Frontier, A: Rows, wide: int, budget: int) -> bool:
    """Relax buckets by element calls. Return True at the end; False if wide or over the budget."""
    while frontier.next_batch(None):
        if not frontier.relax_batch(A, wide) or frontier.state.work > budget:
            return False
    return True


@kernel
def _thin_rows(
    frontier: Frontier,
    plan: Plan,
    A: Rows,
    budget: int,
    sources: Indices,
    keys: Stack,
    parents: Stack,
) -> int:
    """Search from each source in turn, until one runs over the budget; return how many did not."""
    for row in range(len(sources)):
        frontier.restart(plan, sources[row : row + 1])
        if not _thin_buckets(frontier, A, INT64_MAX, budget):
            return row
        frontier.save(row, keys, parents)
    return len(sources)
