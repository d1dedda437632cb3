"""Dijkstra's algorithm on a Fibonacci heap (Fredman and Tarjan; Demin, Sirotkin and Moiseev).

A vertex's *slack* is the weight of its lightest incoming edge. If its key is within its slack of
the least key, no path through another queued vertex can improve on it (Crauser, Mehlhorn, Meyer and
Sanders). All such vertices are a *wave*, and each vertex is settled in one wave:

    while the heap has items:
        wave = heap.extract_wave(slack)
        d min= d(wave) min.+ A
        push the vertices whose d fell

While waves are thin, the items are in the heap's trees, and element calls do the work. While they
are wide, the items are in the heap's pool, a vector that masks work on, and a product relaxes a
wave. Either way the heap holds only the vertices within a horizon (``search/frontier.py``).

``algebraic/dijkstra.py`` is the same algorithm in notation.
"""

from __future__ import annotations

import math
from functools import cached_property, partial
from typing import Any

from .. import tuning
from ..errors import NegativeWeightError
from ..graph import (
    GraphLike,
    PreparedGraph,
    Vertex,
    Vertices,
    avoids_closed_edges,
    checks,
    prepare,
    refuse_negative_weights,
)
from ..grb import (
    INT64_MAX,
    NONE,
    Indices,
    Rows,
    bulk,
    cells,
    entry_point,
    kernel,
    release,
    small_tasks,
)
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.forest import adopt_each
from ..heaps.pool import Pool
from ..heaps.queue import driver_for, open_queue
from ..search.extension import Slack
from ..search.frontier import CHANGED, Frontier, fibonacci_queue
from ..search.weighted import WeightedSearch, origin_of
from ..search.weights import lightest_edge_in, natural_step
from .result import ShortestPaths


@entry_point
@avoids_closed_edges(lambda G, paths: paths.distance)
def dijkstra(
    G: GraphLike,
    source: Vertices,
    *,
    target: Vertex | None = None,
    cutoff: float | None = None,
    parents: bool = False,
    heap: type = FibonacciHeap,
    shortcuts: bool = True,
) -> ShortestPaths:
    """Shortest paths over non-negative weights, in O(m + n log n) time and O(n) more memory.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex or list of vertices
        With several, each vertex gets its distance from the nearest.
    target : vertex, optional
        Stop here: the result holds the vertices that are no farther. Implies ``parents``.
    cutoff : number, optional
        Leave out the vertices that are farther than this.
    parents : bool
        Also find the tree of shortest paths, which ``path_to`` needs.
    heap : class
        Any of the package's heaps, or a class with their interface.
    shortcuts : bool
        ``False`` is the textbook's run: each vertex goes through the heap's trees, one at a time.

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
    """
    G = prepare(G)
    sources = G.naming.indices(source)
    goal = NONE if target is None else G.naming.index(target, "target")
    bound = math.inf if cutoff is None else checks.number(cutoff, "cutoff", least=0)
    refuse_negative_weights(G, "dijkstra", "use sssp or bellman_ford")
    heap = FibonacciHeap if heap is None else heap
    with Dijkstra(G, heap, bool(parents) or target is not None, shortcuts) as search:
        return ShortestPaths(*search.settle(sources, goal, bound).paths(), _naming=G.naming)


class Dijkstra(WeightedSearch):
    """Only the Fibonacci heap gives waves. Any other heap gives one vertex at a time."""

    def __init__(
        self, G: PreparedGraph, heap: Any, parents: bool = False, shortcuts: bool = True
    ) -> None:
        self.shortcuts, self.has_waves = shortcuts, shortcuts and heap is FibonacciHeap
        other = partial(open_queue, heap, origin=origin_of(G.weights.dtype), eager=not shortcuts)
        step = tuning.horizon_step(natural_step(G)) if shortcuts else math.inf
        new_queue = fibonacci_queue if self.has_waves else other
        super().__init__(G, new_queue, step, parents, is_kept=self.has_waves)
        self.wide_work = tuning.wide_relaxation(G.n, True)

    def settle(
        self, sources: Indices, target: int = NONE, cutoff: float = math.inf
    ) -> WeightedSearch:
        frontier, queue = self.frontier, self.frontier.queue
        self.start(sources, target, cutoff)
        if not self.shortcuts:
            driver_for(queue, _textbook_loop)(frontier, self.A)
        elif not self.has_waves:
            driver_for(queue, _thin_waves)(frontier, self.A, None, INT64_MAX)
        else:
            slack = Slack(cells(lightest_edge_in(self.G)))
            while not _thin_waves(frontier, self.A, slack, self.wide_work):
                with small_tasks():
                    self._wide_waves(slack)
        return self.finish()

    def _wide_waves(self, slack: Slack) -> None:
        """Settle waves by bulk calls, until one proves thin."""
        A, wide, pool, state = self.G.weights, self.go_wide(), self._pool, self.state
        step = self.plan.lightest + tuning.pool_step(self.plan.step)
        pool.adopt(wide.keys_of(wide.take_over(A)))  # from the trees to the pool
        wide.move_horizon(state.horizon.item() + step)
        work, before = self.wide_work, self.origin
        while True:
            pool.merge(wide.take(state.horizon))  # insert, or decrease the key
            if not len(pool) or tuning.is_thin_again(work, self.wide_work):
                break
            if (least := pool.least()) > state.limit:
                break
            if least < before:
                raise NegativeWeightError(CHANGED)
            wave, before = pool.extract_wave(slack.best_edge_in.vector, least), least
            work = wide.relax(A, bulk.indices(wave))  # d min= d(wave) min.+ A
            wide.move_horizon(least + step)
            release(wave)
        adopt_each(self.frontier.queue, bulk.indices(pool.keys))  # and back to the trees
        pool.clear()
        wide.hand_back()

    @cached_property
    def _pool(self) -> Pool:
        return Pool(self.G.n, self.dtype, self.scratch)


@kernel
def _thin_waves(frontier: Frontier, A: Rows, slack: Slack | None, wide: int) -> bool:
    """Settle waves by element calls. Return True at the end, and False within a wide wave."""
    while frontier.next_batch(slack):  # heap.extract_wave(slack)
        if not frontier.relax_batch(A, wide):
            return False
    return True


@kernel
def _textbook_loop(frontier: Frontier, A: Rows) -> None:
    heap = frontier.queue
    while heap.size():
        tail = heap.extract_min()
        here = heap.key[tail]
        if here > frontier.state.limit:
            return
        for head in A.row(tail):
            length, old = here + A.value(), heap.key[head]
            if length < old:
                if length < here:
                    raise NegativeWeightError(CHANGED)
                frontier.improve(head, length, old, tail)  # insert, or decrease the key
