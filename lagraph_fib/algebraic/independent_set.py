"""The greedy independent set of Demin, Sirotkin and Moiseev, section 6.3.

Take a vertex of least degree, and delete it with its neighbours, until none is left. The paper
gives the steps in words, and they stand in the margin.
"""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, semiring

from ..graph import prepare_undirected
from ..grb import entry_point
from ..heaps.fibonacci import FibonacciHeap
from .steps import extract_min, finished, open_heap, state


@entry_point
def maximal_independent_set(G: Any, *, heap: type = FibonacciHeap) -> Vector:
    """A maximal independent set of an undirected graph, in O(m + n log n) time (Corollary 6.3).

    The result is a BOOL Vector with a true entry for each member. Of two vertices of one degree
    the lower is taken. Self-loops are ignored.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> star = lg.Graph.from_edges([0, 0, 0], [1, 2, 3], directed=False)
    >>> lg.algebraic.maximal_independent_set(star).to_dict()
    {1: True, 2: True, 3: True}
    """
    G = prepare_undirected(G, "maximal_independent_set", weights=False)
    A, n, plus_pair = G.simple, G.n, semiring.plus_pair[int]
    members, gone = state(bool, n, "set"), state(bool, n, "gone")
    queue = open_heap(heap, n, int, "delete_many")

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
    return finished(members)
