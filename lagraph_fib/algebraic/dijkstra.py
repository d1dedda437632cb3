"""Dijkstra's algorithm: Algorithm 8 of Demin, Sirotkin and Moiseev, whose lines are in the margin.

The paper's s is one vertex. Here it may be a *wave*: every queued vertex whose key is within its
lightest incoming edge of the least key. No path through another queued vertex can improve on such
a key (Crauser, Mehlhorn, Meyer and Sanders), so one product relaxes them all.

Any semiring may stand for (min, +) if its ⊕ orders the paths (``order.py``).
"""

from __future__ import annotations

from typing import Any

import graphblas as gb
from graphblas import Vector, binary

from .. import tuning
from ..graph import GraphLike, PreparedGraph, Vertices, in_user_indices, prepare
from ..graph.masks import NO_MASKS, MaskLike, Masks, checked_masks
from ..grb import entry_point, where
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import new_heap
from ..paths.result import ShortestPaths, paths_of
from ..search.lengths import greatest_distance, refuse_overflow
from ..search.problem import checked_starts
from ..search.semirings import SemiringLike, known_semiring
from ..search.zones import checked_zones
from .order import Order, arrivals, ordered, refuse_improving_edge
from .steps import extract_min, finished, rows_of, state


@entry_point
@in_user_indices()
def dijkstra(
    G: GraphLike,
    source: Vertices,
    *,
    parents: bool = False,
    heap: type = FibonacciHeap,
    waves: bool = True,
    semiring: SemiringLike = "min_plus",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    initial: Any = None,
    no_through: Vertices | None = None,
) -> ShortestPaths:
    """Find shortest paths over non-negative weights, by Dijkstra's algorithm as algebra.

    This is Algorithm 8 of [1]_, and takes O(m + n log n) time (Corollary 6.1).

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are the lengths of the edges.
    source : Vertices
        The vertex to start from. With several, each vertex gets its distance from the nearest.
    parents : bool, default False
        Whether to find the tree of shortest paths too, which ``path_to`` needs.
    heap : type, default FibonacciHeap
        The class of the priority queue: any subclass of ``Heap``.
    waves : bool, default True
        Whether a step settles a whole wave: every queued vertex whose key is within its lightest
        incoming edge of the least key [2]_. ``False`` settles one vertex a step, as in [1]_.
    semiring : semiring or its name
        ``min_plus`` finds the shortest paths, ``max_min`` the widest, ``min_max`` those whose
        heaviest edge is lightest, and ``max_times`` the most reliable, over weights from 0 to 1.
        Any other will do whose ⊕ is min or max, your own too, if no edge improves a path.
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
        The distance of each vertex that is reached, and its parent if that was asked for.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight, under ``min_plus``.
    GraphError
        If an edge improves a path, or a source is outside the mask.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    lagraph_fib.dijkstra : The tuned function, which gives the same distances.

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", Journal of Graph Algorithms and Applications, 2024.
    .. [2] A. Crauser, K. Mehlhorn, U. Meyer and P. Sanders, "A parallelization of Dijkstra's
       shortest path algorithm", Mathematical Foundations of Computer Science, 1998.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> lg.algebraic.dijkstra(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 3, 3: 7}
    """
    known = known_semiring(semiring)
    G = prepare(G, duplicates=known.duplicates if known else None, thorough=True)
    starts, masks = checked_starts(G, source, initial), checked_masks(G, mask, edge_mask)
    zoning = checked_zones(G, no_through)  # the graph is split at those, so that no path crosses
    G, masks, starts = zoning.graph(G), zoning.masks(masks), zoning.starts(starts)
    G, order, masks, start = ordered(G, semiring, masks, starts)
    turn = state(int, G.n, "turn") if parents else None
    distance = distances(G, start, order, heap, waves, masks, turn)
    if order.known is None:
        refuse_improving_edge(G, distance, order, masks)
    parent = None
    if turn is not None:
        parent = _parents(arrivals(G, distance, order, masks), start, distance, turn)
    name = order.product.parent.name if order.known is None else order.known.mention
    return paths_of(zoning, starts.sources, distance, parent, name)


def distances(
    G: PreparedGraph,
    start: Vector,
    order: Order,
    heap: type,
    waves: bool,
    masks: Masks = NO_MASKS,
    turn: Vector | None = None,
) -> Vector:
    """The distances. ``turn`` gets the number of the step that settled each vertex."""
    A, product = G.weights, order.product
    distance, offers = state(A.dtype, G.n, "dist"), Vector(product.type, G.n, name="offers")
    queue = new_heap(heap, G.n, A.dtype)
    queue.push(order.turned(start))  # 1: FH with values from s
    steps = looks = 0
    while len(queue):  # 2
        # A wave looks at every key. A limit on the looks for each vertex keeps the time bound.
        if waves and looks <= tuning.wave_looks() * distance.nvals:
            looks += len(queue)
            s = order.turned(order.extract_wave(G, queue))  # 7, for every vertex that is final
        else:
            s = order.turned(extract_min(queue, distance))  # 7: s = extractMin(FH)
        distance(s.S) << s  # 3: dist += values·s
        offers(~distance.S, replace=True) << product(s @ rows_of(s, A, masks))  # 4: G·s + valuesᵀs
        if masks.vertices is not None:
            offers(masks.vertices.notation, replace=True) << offers
        if not order.fits:
            offers << where(offers, "<=", greatest_distance(G))
        queue.push(order.turned(offers))  # 5: decreaseKey for each e in G·s
        if turn is not None:
            turn(s.S) << (steps := steps + 1)
    if not order.fits:
        refuse_overflow(G, distance)
    return finished(distance)


def _parents(Arrival: gb.Matrix, start: Vector, distance: Vector, turn: Vector) -> Vector:
    """Of the tight edges into a vertex, the one settled first. Others might close a cycle."""
    Tight, n = gb.semiring.any_eq[Arrival.dtype](Arrival @ distance.diag()).new(bool), turn.size
    Tight << where(Tight, "==", True)
    rank = turn.apply(binary.times, right=n).new()  # turn·n + u sorts by turn, and names u
    rank(binary.plus) << turn.apply("rowindex")
    first = gb.semiring.min_first(rank @ Tight).new()
    whole_turns = first.apply(binary.cdiv, right=n).new().apply(binary.times, right=n).new()
    parent = first.ewise_mult(whole_turns, binary.minus).new(name="parent")
    parent(start.ewise_mult(distance, binary.eq).new().V) << start.apply("rowindex")  # the roots
    return parent
