"""Dijkstra's algorithm on a Fibonacci heap (Fredman and Tarjan; Demin, Sirotkin and Moiseev).

A vertex's *slack* is the weight of its lightest incoming edge. If its key is within its slack of
the least key, no path through another queued vertex can improve on it (Crauser, Mehlhorn, Meyer and
Sanders). All such vertices are a *wave*, and each vertex is settled in one wave:

    while the heap has items:
        wave = heap.extract_wave(slack)
        d min= d(wave) min.+ A
        push the vertices whose d fell

Under another semiring the heap is ordered by its ⊕, and a key is final if it is no worse than the
least key ⊗ the best edge in (``search/extension.py``). Under min and max, a dense graph is searched
on its best edges first (``search/light_heavy.py``).

While waves are thin, the items are in the heap's trees, and element calls do the work. While they
are wide, the items are in the heap's pool, a vector that masks work on, and a product relaxes a
wave. Either way the heap holds only the vertices within a horizon (``search/frontier.py``).

``algebraic/dijkstra.py`` is the same algorithm in notation.
"""

from __future__ import annotations

import math
from functools import cached_property, partial
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary

from .. import tuning
from ..errors import NegativeWeightError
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
from ..graph.masks import MaskLike, checked_masks
from ..grb import (
    COMPARISON,
    INT64_MAX,
    NONE,
    Indices,
    Rows,
    bulk,
    cells,
    entry_point,
    keep_sparse,
    kernel,
    note,
    release,
    rows,
)
from ..grb.stacks import Stack
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.forest import adopt_each
from ..heaps.pool import Pool
from ..heaps.queue import driver_for, open_queue
from ..search.bulk_masks import can_pull_under
from ..search.extension import Slack, extend
from ..search.frontier import CHANGED, Frontier, Plan, fibonacci_queue
from ..search.goal import NO_GOAL, Goal, new_goal
from ..search.light_heavy import best_edges, pull_heavy_edges
from ..search.problem import SHORTEST, PathProblem, checked_starts, posed
from ..search.semirings import MIN_PLUS, SemiringLike, checked_semiring
from ..search.weighted import WeightedSearch, origin_of
from ..search.weights import best_edge_in, horizon_weight
from ..search.zones import checked_zones
from .result import ShortestPaths, paths_of


@entry_point
@in_user_indices()
@avoids_closed_edges(lambda G, paths: paths.distance)
def dijkstra(
    G: GraphLike,
    source: Vertices,
    *,
    target: Vertices | None = None,
    cutoff: float | None = None,
    parents: bool = False,
    heap: type | None = None,
    shortcuts: bool = True,
    semiring: SemiringLike = "min_plus",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    initial: Any = None,
    no_through: Vertices | None = None,
) -> ShortestPaths:
    """Shortest paths over non-negative weights, in O(m + n log n) time and O(n) more memory.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex or list of vertices
        With several, each vertex gets its distance from the nearest.
    target : vertex or list of vertices, optional
        Stop when all are settled: the result holds the vertices that are no farther than the last.
        Implies ``parents``.
    cutoff : number, optional
        Leave out the vertices that are farther than this, or under any semiring worse.
    parents : bool
        Also find the tree of shortest paths, which ``path_to`` needs.
    heap : subclass of Heap, optional
        By default a ``FibonacciHeap`` gives whole waves, and a vertex that is already final skips
        it. Every vertex goes through a heap that you name, so that all run on equal terms.
    shortcuts : bool
        ``False`` is the textbook's run: each vertex goes through the heap's trees, one at a time.
    semiring : semiring or its name
        ``min_plus`` finds the shortest paths, ``max_min`` the widest, ``min_max`` those whose
        heaviest edge is lightest, and ``max_times`` the most reliable, over weights from 0 to 1.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    initial : Vector, dict, Series or number, optional
        The sources' starting values. A source without one has that of a path without edges.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.

    Returns
    -------
    ShortestPaths
        The distances, and the parents if asked for. An unreached vertex has no entry.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight under ``min_plus``; ``sssp`` takes those.
    GraphError
        If a source is outside the mask, or a weight outside the semiring's range.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    sssp : The quickest exact method for the graph, with weights of any sign.
    shortest_path : One route, by bidirectional Dijkstra or A*.

    References
    ----------
    .. [1] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987.
    .. [2] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", JGAA 28(1), 2024.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> lg.dijkstra(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 3, 3: 7}
    >>> lg.dijkstra(G, 0, target=2).path_to(2)
    [0, 1, 2]
    >>> lg.dijkstra(G, 0, semiring="max_min", mask=~G.mask([1])).distance.get(3)
    4
    """
    algebra = checked_semiring(semiring)
    G = prepare(G, duplicates=algebra.duplicates)
    starts, zoning = checked_starts(G, source, initial), checked_zones(G, no_through)
    targets = None if target is None else np.unique(G.naming.indices(target, "target"))
    if cutoff is not None:
        starts_at_zero = algebra is MIN_PLUS and initial is None
        cutoff = checks.number(cutoff, "cutoff", least=0 if starts_at_zero else -math.inf)
    masks, starts = zoning.masks(checked_masks(G, mask, edge_mask)), zoning.starts(starts)
    searched, problem = posed(zoning.graph(G), algebra, masks, starts)
    if algebra is MIN_PLUS:
        refuse_negative_weights(searched, "dijkstra", "use sssp or bellman_ford")
    parents = bool(parents) or target is not None
    with Dijkstra(searched, heap, parents, shortcuts, problem) as search:
        paths = search.settle(starts.sources, targets, cutoff).paths()
        return paths_of(zoning, starts.sources, *paths, algebra.mention)


class Dijkstra(WeightedSearch):
    """By default a Fibonacci heap gives waves. Any ``heap`` that is named gets every vertex."""

    def __init__(
        self,
        G: PreparedGraph,
        heap: Any = None,
        parents: bool = False,
        shortcuts: bool = True,
        problem: PathProblem = SHORTEST,
    ) -> None:
        self.shortcuts, self.has_waves = shortcuts, shortcuts and heap is None
        heap, dtype = FibonacciHeap if heap is None else heap, G.weights.dtype
        is_kept, semiring = shortcuts and heap is FibonacciHeap, problem.semiring
        other = partial(open_queue, heap, origin=origin_of(dtype, problem), eager=not shortcuts)
        step = horizon_weight(G, semiring) if shortcuts else semiring.worst_weight(dtype)
        super().__init__(G, fibonacci_queue if is_kept else other, step, parents, problem, is_kept)
        self.wide_work = tuning.wide_relaxation(G.n, True)
        self.state.edges_per_vertex = tuning.edges_per_vertex(True)

    def settle(
        self, sources: Indices, targets: Indices | None = None, cutoff: float | None = None
    ) -> WeightedSearch:
        frontier, queue = self.frontier, self.frontier.queue
        if self.has_waves and (self.state.reached or self.went_wide):
            frontier.clean()  # the last search may have stopped at targets, and left items
        target, goal = NONE, NO_GOAL
        if targets is not None and len(targets) == 1:  # each way to it lowers the limit at once
            target = int(targets[0])
        elif targets is not None:
            goal = new_goal(self.G.n, targets if len(targets) else np.unique(sources))
        self.start(sources, target, cutoff)
        if not self.shortcuts:
            driver_for(queue, _textbook_loop)(frontier, self.A, goal)
        elif not self.has_waves:
            driver_for(queue, _thin_waves)(frontier, self.A, None, goal, INT64_MAX)
        else:
            self._settle_in_waves(goal)
        return self.finish(goal.is_reached)

    def settle_each(self, sources: Indices, keys: Stack, parents: Stack) -> None:
        _thin_rows(self.frontier, self.plan, self.A, self._slack(), NO_GOAL, sources, keys, parents)

    def _slack(self) -> Slack:
        return Slack(cells(best_edge_in(self.G, self.semiring)), self.plan.operator)

    def _settle_in_waves(self, goal: Goal) -> None:
        G, semiring, state, slack = self.G, self.semiring, self.state, self._slack()
        if self._tries_best_edges():
            light, heavy = best_edges(G, semiring)
            self._waves(light, rows(light, self.problem.masks.forwards()), slack, goal)
            if state.limit < semiring.key(heavy, self.dtype):
                return
            reached = self.reached()
            if tuning.bottleneck_pull_pays(len(reached), G.n):
                pull_heavy_edges(G, self.go_wide())
            else:  # they are the next batch, for the sake of their other edges
                self.frontier.batch[: len(reached)] = reached
                state.first, state.last = 0, len(reached)
        self._waves(G.weights, self.A, slack, goal)

    def _tries_best_edges(self) -> bool:
        (semiring, masks, initial), edges = self.problem, bulk.nvals(self.G.weights)
        if not semiring.is_bottleneck or initial is not None:
            return False
        has_heavy = edges > 0 and tuning.bottleneck_light_share(self.G.n, edges) < 1
        return has_heavy and can_pull_under(self.G, masks)

    def _waves(self, A: Matrix, view: Rows, slack: Slack, goal: Goal) -> None:
        while not _thin_waves(self.frontier, view, slack, goal, self.wide_work):
            with self.serial_passes():
                self._wide_waves(A, slack, goal)

    def _wide_waves(self, A: Matrix, slack: Slack, goal: Goal) -> None:
        """Settle waves by bulk calls, until one proves thin."""
        wide, pool, state = self.go_wide(), self._pool, self.state
        pool.adopt(wide.keys_of(wide.take_over(A)))  # from the trees to the pool
        wide.move_horizon(self._pool_horizon(state.horizon.item()))
        work, before = self.wide_work, -math.inf
        while True:
            pool.merge(wide.take(state.horizon))  # insert, or decrease the key
            if not len(pool) or tuning.is_thin_again(work, self.wide_work):
                break
            if (least := pool.least()) > state.limit:
                break
            if least < before:
                raise NegativeWeightError(CHANGED)
            wave, before = self._extract_wave(slack, least), least
            goal.note(settled := bulk.indices(wave), self.key, state)
            work = wide.relax(A, settled)  # d ⊕= d(wave) ⊕.⊗ A
            wide.move_horizon(self._pool_horizon(least))
            release(wave)
        adopt_each(self.frontier.queue, bulk.indices(pool.keys))  # and back to the trees
        pool.clear()
        wide.hand_back()

    def _extract_wave(self, slack: Slack, least: Any) -> Vector:
        """The pool's keys that are no worse than the least ⊗ their best edge in."""
        pool, semiring, dtype = self._pool, self.semiring, self.dtype
        if semiring is MIN_PLUS:
            return pool.extract_wave(slack.best_edge_in.vector, least)
        reach, wave = pool.spare, keep_sparse(Vector(dtype, self.G.n, name="wave"))
        bulk.ewise_mult(reach, pool.keys, slack.best_edge_in.vector, binary.second[dtype])
        bulk.apply(reach, reach, getattr(binary, semiring.times)[dtype], semiring.key(least, dtype))
        note(COMPARISON, len(pool))
        bulk.ewise_mult(reach, pool.keys, semiring.turn(reach), binary.isle[dtype])
        bulk.select(reach, reach, "!=", 0)
        bulk.ewise_mult(wave, pool.keys, reach, binary.first[dtype])
        pool.drop(wave)
        return wave

    def _pool_horizon(self, least: Any) -> Any:
        """A few steps and an edge beyond the least key."""
        plan, steps = self.plan, tuning.pool_steps()
        if self.semiring is MIN_PLUS:
            return least + plan.lightest + steps * plan.step
        return least if self.semiring.is_bottleneck else least * plan.lightest * plan.step**steps

    @cached_property
    def _pool(self) -> Pool:
        return Pool(self.G.n, self.dtype, self.scratch)


@kernel
def _thin_waves(frontier: Frontier, A: Rows, slack: Slack | None, goal: Goal, wide: int) -> bool:
    """Settle waves by element calls. Return True at the end, and False within a wide wave."""
    state = frontier.state
    while state.first < state.last or frontier.next_batch(slack):  # heap.extract_wave(slack)
        is_thin = frontier.relax_batch(A, wide)
        goal.note(frontier.batch[: state.last], frontier.queue.key, state)
        if not is_thin:
            return False
        if slack is not None and frontier.is_crowded():
            frontier.retreat()
    return True


@kernel
def _thin_rows(
    frontier: Frontier,
    plan: Plan,
    A: Rows,
    slack: Slack,
    goal: Goal,
    sources: Indices,
    keys: Stack,
    parents: Stack,
) -> None:
    for row in range(len(sources)):
        frontier.restart(plan, sources[row : row + 1])
        _thin_waves(frontier, A, slack, goal, INT64_MAX)
        frontier.save(row, keys, parents)


@kernel
def _textbook_loop(frontier: Frontier, A: Rows, goal: Goal) -> None:
    heap, state = frontier.queue, frontier.state
    while heap.size():
        tail = frontier.batch[0] = heap.extract_min()
        here = heap.key[tail]
        if here > state.limit:
            return
        goal.note(frontier.batch[:1], heap.key, state)
        for head in A.row(tail):
            length, old = extend(state.operator, here, A.value()), heap.key[head]
            if length < old and A.allows(tail, head):
                if length < here:
                    raise NegativeWeightError(CHANGED)
                frontier.improve(head, length, old, tail)  # insert, or decrease the key
