"""Brandes's betweenness over weights: section 6.4 of Demin, Sirotkin and Moiseev.

For each source, Dijkstra's algorithm gives the distances, and they give the matrix Tight of the
edges on shortest paths. Brandes's two recurrences, which stand in the margin, are then products
with Tight: forwards for the number of paths σ, and backwards for the dependency δ.
"""

from __future__ import annotations

import math

from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from ..centrality.weights import TIE
from ..errors import GraphError
from ..graph import (
    GraphLike,
    PreparedGraph,
    Vertices,
    in_user_indices,
    prepare,
    refuse_negative_weights,
)
from ..graph.masks import MaskLike, masked_copy
from ..grb import entry_point, where
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import new_heap
from .dijkstra import distances
from .order import arrivals, shortest_first


@entry_point
@in_user_indices()
def betweenness(
    G: GraphLike,
    sources: Vertices | None = None,
    *,
    heap: type = FibonacciHeap,
    waves: bool = True,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Vector:
    """Score each vertex by the shortest paths through it, by Brandes's algorithm as algebra.

    This is section 6.4 of [1]_, after [2]_. It takes O(m + n log n) time for each source
    (Corollary 6.4).

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are the lengths of the edges.
    sources : Vertices, optional
        Count only the paths that start at these vertices. A repeated source counts once. By
        default every vertex is a source.
    heap : type, default FibonacciHeap
        The class of the priority queue: any subclass of ``Heap``.
    waves : bool, default True
        Whether Dijkstra's algorithm settles a whole wave in each step, or one vertex.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    Vector
        A full FP64 vector. A vertex's score is the sum, over ordered pairs of other vertices, of
        the share of their shortest paths that pass through it.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight.
    GraphError
        If a search meets a cycle of length zero, such as an undirected edge of weight 0.
    OverflowError
        If there are more shortest paths than FP64 can count.

    See Also
    --------
    lagraph_fib.betweenness : The tuned function, which takes zero cycles and any number of paths.

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", Journal of Graph Algorithms and Applications, 2024.
    .. [2] U. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
       Sociology, 2001.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 3])
    >>> lg.algebraic.betweenness(G).to_dense().tolist()
    [0.0, 0.5, 0.0]
    """
    G, masks = masked_copy(G, mask, edge_mask)
    G = prepare(G, thorough=True)
    starts, order = masks.sources(G, sources).tolist(), shortest_first(G)
    refuse_negative_weights(G, "betweenness")
    new_heap(heap, 0, int)  # refuses what is no heap, even without a source
    score = Vector.from_scalar(0, G.n, float, name="score")
    for source in starts:
        start = Vector.from_coo([source], 0, G.weights.dtype, size=G.n)
        Tight = _tight_edges(G, source, distances(G, start, order, heap, waves))  # Algorithm 8
        rounds = _count_paths(G, source, Tight)
        Into = Tight.T.new(name="Into")
        handed = Vector.from_scalar(0, G.n, float, name="handed")  # δ(v) / σ(v)
        for sigma in reversed(rounds[1:]):
            delta = sigma.ewise_mult(handed, binary.times).new(name="delta")
            score(binary.plus) << delta  # C(v) += δ(v)
            share = delta.apply(binary.plus, right=1).new().ewise_mult(sigma, binary.truediv).new()
            handed(binary.plus) << semiring.plus_first(share @ Into)  # Σ (1 + δ(w)) / σ(w)
    return masks.inside(score)


def _tight_edges(G: PreparedGraph, source: int, distance: Vector) -> Matrix:
    """The edges with dist(u) + A(u, v) = dist(v). Floats tie within a relative TIE."""
    Arrival, reach = arrivals(G, distance, shortest_first(G)), distance.dup()
    if reach.dtype == dtypes.FP64:
        reach << reach.apply(binary.times, right=1 + TIE)
    del reach[source]
    Tight = semiring.any_le[Arrival.dtype](Arrival @ reach.diag()).new(bool, name="Tight")
    Tail = semiring.any_first(distance.diag() @ where(Tight, "==", True).new()).new()
    Tight << semiring.any_le(Tail @ distance.diag())  # a tie never leads back to a nearer vertex
    return where(Tight, "==", True).new().select("offdiag").new(name="Tight")


def _count_paths(G: PreparedGraph, source: int, Tight: Matrix) -> list[Vector]:
    """σ, a vector for each round. A vertex is counted in the round after its last predecessor."""
    waiting = Vector.from_scalar(0, G.n, int, name="waiting")  # for so many predecessors
    waiting << semiring.plus_pair[int](waiting @ Tight)
    waiting.ss.config["sparsity_control"] = "bitmap"
    paths = Vector.from_scalar(0, G.n, float, name="paths")
    sigma, rounds = Vector.from_coo([source], 1.0, size=G.n, name="sigma"), []  # σ(s) = 1
    while sigma.nvals:
        rounds.append(sigma)
        paths(binary.plus) << semiring.plus_first(sigma @ Tight)  # σ(w) += σ(v)
        served = semiring.plus_pair[int](sigma @ Tight).new(name="served")
        is_ready = where(waiting.ewise_mult(served, binary.eq).new(), "==", True).new()
        waiting(binary.minus) << served
        sigma = paths.ewise_mult(is_ready, binary.first).new(name="sigma")
    if (stuck := where(waiting, ">", 0).new()).nvals:
        raise _zero_cycle(G, Tight, stuck)
    if math.isinf(paths.reduce(monoid.max).new().value):
        raise OverflowError("the shortest paths are too many for FP64; use lagraph_fib.betweenness")
    return rounds


def _zero_cycle(G: PreparedGraph, Tight: Matrix, stuck: Vector) -> GraphError:
    """Each stuck vertex has a stuck predecessor, so a walk backwards must close a cycle."""
    before = semiring.ss.min_secondi(stuck @ Tight).new().to_dict()
    head, seen = next(iter(before)), set()
    while head not in seen:
        seen.add(head)
        head = before[head]
    edge = before[head], head
    cause = f"{G.naming.edge(*edge)} lies on a cycle whose length is zero, or too small to tell"
    return GraphError(f"{cause}; use lagraph_fib.betweenness", vertices=edge, _naming=G.naming)
