"""A maximal independent set: no two members are adjacent, and every other vertex has one beside it.

The *greedy* method (Demin, Sirotkin and Moiseev, section 6.3) takes a vertex of least remaining
degree, deletes it and its neighbours from a Fibonacci heap, and decreases the keys of their
neighbours. The heap holds only the vertices whose degree is at most some level; the others enter
when their degree falls to it. When the heap is empty, a scan raises the level to the least degree
left. A vertex is in no more scans than it has edges, so the scans cost O(m + n) in all.

*Luby's* method, as LAGraph has it, draws a score for every candidate and takes all that beat their
neighbours at once. Scores are divided by the degree, which favours larger sets.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes, semiring

from .. import tuning
from ..errors import GraphError
from ..graph import PreparedGraph, checks, in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike
from ..graph.masks import MaskLike, masked_copy
from ..graph.seeds import generator
from ..grb import Indices, Rows, Scratch, bulk, entry_point, kernel, pattern_rows
from ..heaps.base import checked_capacity
from ..heaps.fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .engine.degrees import simple_degree
from .engine.least_degree import choices_on_heap

GONE = -1


@entry_point
@in_user_indices()
def maximal_independent_set(
    G: GraphLike,
    *,
    method: str = "greedy",
    seed: int | None = None,
    heap: Any = None,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Vector:
    """A set of vertices, no two of them adjacent, to which no other can be added.

    It need not be a largest such set. An isolated vertex is always a member.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.
    method : {"greedy", "luby"}
        ``"greedy"`` takes a vertex of least remaining degree each time [1]_, in O(m + n log n) on
        one core. On a forest its set is a largest one. ``"luby"`` takes every vertex whose random
        score beats its neighbours', on every core; a round is O(m + n), and about log n are needed.
        It is faster, and its sets are usually smaller.
    seed : int, optional
        Chooses Luby's scores, or shuffles the greedy method's ties. Each seed, and ``None`` too,
        gives the same set on every run and with any number of threads.
    heap : class, optional
        Run the greedy method as the paper has it, with every vertex in a heap of this class. A tie
        then goes to the smallest index, unless there is a seed. By default a Fibonacci heap holds
        only the vertices of low degree, which is faster.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    Vector
        BOOL, with a true entry for each member and no other entry.

    Raises
    ------
    GraphError
        If an arc has no reverse, or if ``heap`` is given with ``method="luby"``.

    See Also
    --------
    coloring, maximal_matching

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", Journal of Graph Algorithms and Applications 28(1), 2024.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> star = lg.Graph.from_edges([0, 0, 0], [1, 2, 3], directed=False)
    >>> lg.maximal_independent_set(star).to_dict()
    {1: True, 2: True, 3: True}
    """
    checks.choice(method, ("greedy", "luby"))
    seed = None if seed is None else checks.whole_number(seed, "seed")
    if heap is not None and method != "greedy":
        raise GraphError(f'method="{method}" uses no heap; drop heap=, or use method="greedy"')
    G, masks = masked_copy(G, mask, edge_mask, "maximal_independent_set")
    graph = prepare_undirected(G, "maximal_independent_set", weights=False)
    members = Vector(bool, graph.n)
    if heap is not None:
        bulk.pattern(members, choices_on_heap(graph, _tie_order(graph.n, seed), heap))
    elif graph.n:
        bulk.pattern(members, (greedy_choices if method == "greedy" else _luby)(graph, seed))
    return masks.inside(members)


def _tie_order(n: int, seed: int | None) -> Indices:
    return np.arange(n) if seed is None else generator(seed).permutation(n)


def greedy_choices(G: PreparedGraph, seed: int | None) -> Indices:
    """The members, in the order in which they were taken."""
    n = checked_capacity(G.n)
    waiting = _tie_order(n, seed)
    with Scratch() as scratch:
        heap = new_fibonacci_trees(n, dtypes.INT64, scratch)
        bulk.assign(heap.key.vector, simple_degree(G))
        heap.key.attach()
        chosen, neighbours = np.empty((2, n), np.int64)
        A, long_heap = pattern_rows(G.simple), tuning.nearby_tie_heap_size()
        return chosen[: _take_all(A, heap, long_heap, waiting, neighbours, chosen)]


@kernel
def _take_all(
    A: Rows,
    heap: FibonacciTrees,
    long_heap: int,
    waiting: Indices,
    neighbours: Indices,
    chosen: Indices,
) -> int:
    """``heap.key`` is the remaining degree, or GONE. The heap has the vertices up to ``level``."""
    degree: Any = heap.key
    count, left = 0, len(waiting)
    while left:
        level, kept = len(waiting), 0
        for k in range(left):
            if degree[waiting[k]] != GONE:
                level = min(level, degree[waiting[k]])
                waiting[kept] = waiting[k]
                kept += 1
        left = kept
        for k in range(left):
            if degree[waiting[k]] == level:
                heap.enlist(waiting[k])
        nearby = GONE
        while heap.size():
            # In a long queue, a tie goes to a vertex near the last. That one is in cache, and the
            # queue stays one front instead of scattering.
            is_long = heap.size() > long_heap
            if is_long and nearby != GONE and degree[nearby] == degree[heap.find_min()]:
                heap.delete(nearby)
                chosen[count] = nearby
            else:
                chosen[count] = heap.extract_min()
            nearby = _remove_with_neighbours(A, heap, level, chosen[count], neighbours)
            count += 1
    return count


@kernel
def _remove_with_neighbours(
    A: Rows, heap: FibonacciTrees, level: int, v: int, neighbours: Indices
) -> int:
    """Return one of least degree among the heap's vertices that lost a neighbour, or GONE."""
    degree: Any = heap.key
    degree[v], removed = GONE, 0
    for u in A.row(v):
        if degree[u] != GONE:
            if degree[u] <= level:
                heap.delete(u)
            degree[u] = GONE
            neighbours[removed] = u
            removed += 1
    nearby, least = GONE, level + 1
    for k in range(removed):
        for w in A.row(neighbours[k]):
            before = degree[w]
            if before > level + 1:
                degree[w] = before - 1
            elif before == level + 1:
                heap.insert(w, level)
            elif before != GONE:
                heap.decrease_key(w, before - 1)
            if GONE < before <= least:
                nearby, least = w, before
    return nearby


def _luby(G: PreparedGraph, seed: int | None) -> Indices:
    A, degree, rng = G.simple, simple_degree(G), generator(seed)
    with Scratch() as scratch:
        score, rival = (scratch.vector(dtypes.FP64, G.n) for _ in range(2))
        members, beaten, winners, covered = (scratch.vector(bool, G.n) for _ in range(4))
        candidates = np.arange(G.n)
        while len(candidates):
            score.build(candidates, 1 - rng.random(len(candidates)), clear=True)
            score << score.ewise_mult(degree, binary.truediv)  # infinite if isolated
            rival(score.S, replace=True) << A.mxv(score, semiring.max_second[dtypes.FP64])
            beaten << score.ewise_mult(rival, binary.le)  # tied neighbours both draw again
            winners(~beaten.V, replace=True) << score
            members(winners.S) << True
            covered << winners.vxm(A, semiring.any_pair[dtypes.BOOL])
            covered(winners.S) << True
            score(~covered.S, replace=True) << score
            candidates = bulk.indices(score)
        return bulk.indices(members)
