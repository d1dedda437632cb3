"""Jarník and Prim's method: grow a tree by the lightest edge that leaves it.

Each vertex next to the tree has a key, the weight of its lightest edge to the tree. With the keys
in a Fibonacci heap the time is O(m + n log n) (Fredman and Tarjan, 1987, section 5).

That takes one vertex at a time, by element calls. So a large graph starts with Borůvka's method,
in which every tree takes its lightest edge at once, by products (``engine/cut_edges.py``). When so
few trees are left that the heap is cheaper, Prim's method joins them, with each tree as one item.
A Borůvka round is run only while the edges are O(trees), and it halves the trees, so the rounds
add O(n) to the bound. In a dense graph that is done on the light edges (``engine/filtering.py``).
"""

from __future__ import annotations

from functools import partial
from typing import Any

from graphblas import Matrix

from .. import tuning
from ..graph import in_user_indices
from ..graph.aliases import GraphLike
from ..graph.masks import MaskLike, masked_copy
from ..grb import Scratch, entry_point
from ..heaps.fibonacci import FibonacciHeap
from ..heaps.queue import checked_heap_class
from .engine.cut_edges import CutEdges
from .engine.filtering import light_first
from .engine.fragments import Fragments
from .engine.growth import span_fragments, span_in_place, span_vertices
from .forest import SpanningForest, forest_of, minimum_forest, prepare_spanning
from .hybrid import hybrid, weights_are_equal


@entry_point
@in_user_indices()
def prim(
    G: GraphLike,
    *,
    heap: Any = FibonacciHeap,
    shortcuts: bool = True,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> SpanningForest:
    """A minimum spanning forest by Prim's method, which on a large graph starts as Borůvka's.

    Prim's method [1]_ grows one tree at a time from a heap. By default a large graph first goes
    through rounds of Borůvka's method, in matrix products, and the heap holds only the trees that
    those leave. If it is also dense, that is done on its light edges, and the few heavy ones that
    still matter are sorted. If all the weights of a large graph are equal, any spanning forest is
    minimum, and no heap is used. ``shortcuts=False`` is Prim's method alone.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed and symmetric. Weights may be zero or negative, and a BOOL edge
        weighs 1. Self-loops are ignored.
    heap : class
        Any subclass of ``Heap``. Every heap gets the same operations. A class of your own and
        ``MappingHeap`` run as plain Python.
    shortcuts : bool
        ``False`` is the textbook's run: every vertex goes through the heap's trees, one at a time.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    GraphError
        If G is directed and not symmetric. Pass ``G.to_undirected()``.
    OverflowError
        If the total weight does not fit in INT64, or for float weights in FP64.

    See Also
    --------
    minimum_spanning_tree : Faster on most graphs.

    Notes
    -----
    It takes O(m + n log n) time on the Fibonacci heap [2]_, and O(m log n) on the binary heap and
    the binomial queue.

    References
    ----------
    .. [1] R. C. Prim, "Shortest connection networks and some generalizations", Bell System
       Technical Journal 36(6), 1957.
    .. [2] M. L. Fredman and R. E. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", 1987.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 3], [1, 2, 2, 4], [2, 3, 9, 1], directed=False)
    >>> forest = lg.prim(G, heap=lg.BinaryHeap)
    >>> forest.weight, forest.tree.to_dicts()
    (6, {0: {1: 2}, 1: {2: 3}, 3: {4: 1}})
    """
    G, masks = masked_copy(G, mask, edge_mask, "prim")
    heap, G = checked_heap_class(heap), prepare_spanning(G, "prim")
    if shortcuts and tuning.prim_keeps_workspace(G.n):
        return forest_of(G, span_in_place(G, heap), masks)
    method = boruvka_then_prim if shortcuts else partial(span_vertices, eager=True)
    return forest_of(G, minimum_forest(G.weights, partial(method, heap=heap)), masks)


def boruvka_then_prim(fragments: Fragments, A: Matrix, heap: Any = FibonacciHeap) -> None:
    if weights_are_equal(A):  # no key is below another, and any forest will do
        hybrid(fragments, A)
    else:  # sorting O(n) heavy edges keeps the bound
        light_first(fragments, A, partial(_grow, heap=heap), tuning.sorted_heavy_edges(A.nrows))


def _grow(fragments: Fragments, A: Matrix, heap: Any) -> None:
    with Scratch() as scratch:
        cuts = CutEdges(fragments, A, scratch)
        while tuning.boruvka_round_pays(cuts.least.nvals, cuts.keys.nvals, A.nrows, A.nvals):
            cuts.boruvka_round()
        span_fragments(cuts, heap)
