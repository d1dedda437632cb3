"""The greedy independent set of Demin, Sirotkin and Moiseev, section 6.3.

Take a vertex of least degree, and delete it with its neighbours, until none is left. The paper
gives the steps in words, and they stand in the margin.
"""

from __future__ import annotations

from graphblas import Vector, binary, semiring

from ..graph import GraphLike, in_user_indices, prepare_undirected
from ..graph.masks import MaskLike, masked_copy
from ..grb import entry_point
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import new_heap
from .steps import extract_min, finished, state


@entry_point
@in_user_indices()
def maximal_independent_set(
    G: GraphLike,
    *,
    heap: type = FibonacciHeap,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Vector:
    """Find a maximal independent set, by the greedy algorithm as algebra.

    Each step takes a vertex of least remaining degree, the lowest index among equals, and deletes
    it with its neighbours. This is section 6.3 of [1]_, and takes O(m + n log n) time
    (Corollary 6.3).

    Parameters
    ----------
    G : GraphLike
        An undirected graph. Weights and self-loops are ignored.
    heap : type, default FibonacciHeap
        The class of the priority queue: any subclass of ``Heap``.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    Vector
        A BOOL vector with a true entry for each member of the set, and no other entry.

    Raises
    ------
    GraphError
        If some arc has none back.

    See Also
    --------
    lagraph_fib.maximal_independent_set : The tuned function.

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", Journal of Graph Algorithms and Applications, 2024.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> star = lg.Graph.from_edges([0, 0, 0], [1, 2, 3], directed=False)
    >>> lg.algebraic.maximal_independent_set(star).to_dict()
    {1: True, 2: True, 3: True}
    """
    G, masks = masked_copy(G, mask, edge_mask, "maximal_independent_set")
    G = prepare_undirected(G, "maximal_independent_set", weights=False)
    A, n, plus_pair = G.simple, G.n, semiring.plus_pair[int]
    members, gone = state(bool, n, "set"), state(bool, n, "gone")
    queue = new_heap(heap, n, int)

    ones = Vector.from_scalar(1, n, int, name="ones")
    degree = plus_pair(A @ ones).new(name="degree")  # count the degrees: G·ones
    values = ones.apply("rowindex").new(int, name="values")  # degree·n + v, which breaks ties
    values(binary.plus) << degree.apply(binary.times, right=n)
    queue.push(values)
    while len(queue):
        v = extract_min(queue, values)  # the vertex of minimal degree
        members(v.S) << True  # put it in the set
        gone(v.S) << True
        neighbours = plus_pair(v @ A).new(mask=~gone.S, name="neighbours")  # G·mindegree
        queue.delete_many(neighbours)  # delete it with its neighbours
        gone(neighbours.S) << True
        lost = plus_pair(neighbours @ A).new(mask=~gone.S, name="lost")
        lower = values.ewise_mult(lost.apply(binary.times, right=n).new(), binary.minus).new()
        values(lower.S) << lower
        queue.push(lower)  # decreaseKey for each vertex that lost a neighbour
    return masks.inside(finished(members))
