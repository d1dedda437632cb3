"""Prim's algorithm: Algorithm 9 of Demin, Sirotkin and Moiseev, whose lines are in the margin.

``values`` holds each vertex's lightest edge to the tree, and ``nearest`` that edge's other end:
the paper's mapping Nearest, as the vector of its rows. The paper's s is one vertex. With ``waves``
it is every vertex whose edge to the tree is its lightest of all. That is Borůvka's rule: such an
edge is the lightest across the cut around its vertex, so all of those vertices can join at once.
"""

from __future__ import annotations

from graphblas import Matrix, Vector, binary, monoid, semiring

from ..graph import GraphLike, in_user_indices, prepare_undirected
from ..graph.masks import MaskLike, masked_copy
from ..grb import entry_point, where
from ..grb.totals import exact_total
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import new_heap
from ..spanning.forest import SpanningForest
from .steps import extract_min, state


@entry_point
@in_user_indices()
def prim(
    G: GraphLike,
    *,
    heap: type = FibonacciHeap,
    waves: bool = True,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> SpanningForest:
    """Find a minimum spanning forest, by Prim's algorithm as algebra.

    This is Algorithm 9 of [1]_, after [2]_, and takes O(m + n log n) time (Corollary 6.2).

    Parameters
    ----------
    G : GraphLike
        An undirected graph. Weights may be zero or negative, and self-loops are ignored.
    heap : type, default FibonacciHeap
        The class of the priority queue: any subclass of ``Heap``.
    waves : bool, default True
        Whether a step adds every vertex whose lightest edge of all leads to the tree. ``False``
        adds one vertex a step, as in [1]_.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    SpanningForest
        Its ``tree`` has each edge once, at row < column, and its ``weight`` is their sum.

    Raises
    ------
    GraphError
        If the graph is directed and not symmetric.
    OverflowError
        If the sum does not fit in INT64, or for float weights in FP64.

    See Also
    --------
    lagraph_fib.prim : The tuned function, which gives a forest of the same weight.

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", Journal of Graph Algorithms and Applications, 2024.
    .. [2] R. C. Prim, "Shortest connection networks and some generalizations", Bell System
       Technical Journal, 1957.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 3], [1, 2, 2, 4], [2, 3, 9, 1], directed=False)
    >>> lg.algebraic.prim(G).tree.to_dicts()
    {0: {1: 2}, 1: {2: 3}, 3: {4: 1}}
    """
    G, masks = masked_copy(G, mask, edge_mask, "prim")
    G = prepare_undirected(G, "prim")
    A, n = G.weights.select("offdiag").new(name="G"), G.n
    lightest = A.reduce_rowwise(monoid.min).new(name="lightest")
    values, nearest = state(A.dtype, n, "values"), state(int, n, "nearest")
    joined, queue = state(bool, n, "joined"), new_heap(heap, n, A.dtype)

    for root in lightest.to_coo(values=False)[0].tolist():
        if root in joined:
            continue
        s = Vector.from_coo([root], 0, A.dtype, size=n, name="s")  # 1
        while s.nvals:  # 2
            joined(s.S) << True  # 3: T += Nearest·diag(s), as nearest(s) now stays
            Leaving = semiring.any_second(s.diag() @ A).new(name="Leaving")
            offers = Leaving.reduce_columnwise(monoid.min).new(mask=~joined.S, name="offers")  # G·s
            is_no_better = values.ewise_mult(offers, binary.le).new()
            offers(~is_no_better.V, replace=True) << offers  # values > G·s
            tails = _tails(s, Leaving, offers)
            nearest(tails.S) << tails  # 4, 5: Nearest += s·(values > G·s)ᵀ, less the old entries
            values(offers.S) << offers
            queue.push(offers)  # 6, 7: decreaseKey for each e in G·s
            s = offers.dup(mask=offers.ewise_mult(lightest, binary.eq).new().V, name="s")
            if waves and s.nvals:
                queue.delete_many(s)  # 9, for every vertex whose edge is safe
            elif len(queue):
                s = extract_min(queue, values)  # 9: s = extractMin(FH)

    vertices, ends = nearest.to_coo()
    T = Matrix.from_coo(ends, vertices, values.to_coo()[1], A.dtype, nrows=n, ncols=n, name="T")
    tree = T.ewise_add(T.T, binary.first).new().select("triu").new(name="tree")
    weight = exact_total(tree, "the forest's weight")
    return SpanningForest(tree, weight, _masked=n - masks.count(n), _naming=G.naming)


def _tails(s: Vector, Leaving: Matrix, offers: Vector) -> Vector:
    """For each offer, a vertex of s that makes it."""
    Makes = semiring.any_eq(Leaving @ offers.diag()).new(bool)
    return semiring.ss.min_secondi(s @ where(Makes, "==", True).new()).new(int, name="tails")
