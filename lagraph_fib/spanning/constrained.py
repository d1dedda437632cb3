"""The lightest spanning forest with exactly k marked edges (Gabow and Tarjan's swaps).

Only a minimum forest of the marked edges and one of the plain edges matter. Some of those are in
every answer; with them contracted, the two forests span the same vertices. From the plain one, each
*swap* takes in a marked edge and drops a plain one, and the best forest with one more marked edge
is always one swap away. So the answer makes the cheapest swaps.

Divide and conquer pairs the edges. Let L be the lighter half of the plain edges, and R the lightest
marked edges that complete L. Then R swaps with the heavier half, in the graph with L contracted,
and the other marked edges with L, in the graph with R contracted. All the graphs of one level are
handled together, so after the two forests the time is O(n log n α(n)).
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes
from numpy.typing import NDArray

from ..errors import GraphError, InfeasibleError
from ..graph import PreparedGraph, arrays, checks, in_user_indices
from ..graph.aliases import GraphLike, Vertex
from ..graph.indicator import compact
from ..graph.selections import is_mask
from ..grb import Indices, Scratch, as_csr, bulk, entry_point, where
from .engine.edges import Edges
from .engine.fragments import Fragments
from .engine.sorting import ascending
from .forest import SpanningForest, forest_of, minimum_forest, prepare_spanning
from .hybrid import hybrid

Ends = NDArray[np.int64]  # two rows: the tails and the heads of some edges, lightest first


@entry_point
@in_user_indices()
def marked_spanning_tree(G: GraphLike, marked: Any, k: int) -> SpanningForest:
    """The lightest spanning forest that has exactly k marked edges.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed and symmetric. Weights may be zero or negative, and a BOOL edge
        weighs 1. Self-loops are ignored.
    marked : Matrix, SciPy sparse array, or list of pairs of vertices
        An entry at (u, v) or at (v, u) marks that edge, unless it is a stored False. An entry that
        is no edge of G marks nothing.
    k : int
        The number of marked edges that the forest must have.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    InfeasibleError
        If no spanning forest has k marked edges. The message gives the numbers that are possible.

    See Also
    --------
    degree_constrained_tree, minimum_spanning_tree

    Notes
    -----
    The method [1]_ finds a minimum forest of the marked edges and one of the others, and makes the
    cheapest swaps between them. The swaps' costs are compared without rounding. It takes
    O(m log m + n log n α(n)) time.

    References
    ----------
    .. [1] H. N. Gabow and R. E. Tarjan, "Efficient algorithms for a family of matroid intersection
       problems", Journal of Algorithms 5(1), 1984.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9], directed=False)
    >>> lg.marked_spanning_tree(G, [(0, 2)], 1).tree.to_dicts()
    {0: {1: 1, 2: 9}}
    """
    G, k = prepare_spanning(G, "marked_spanning_tree"), checks.whole_number(k, "k")
    with Scratch() as scratch:
        marks = scratch.hold(_marks(marked, G))
        return _constrained(G, marks, k, "the number of marked edges")


@entry_point
@in_user_indices()
def degree_constrained_tree(G: GraphLike, vertex: Vertex, degree: int) -> SpanningForest:
    """The lightest spanning forest in which one vertex has exactly the given degree.

    This is ``marked_spanning_tree`` with that vertex's edges marked [1]_, and takes
    O(m log m + n log n α(n)) time.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed and symmetric. Weights may be zero or negative, and a BOOL edge
        weighs 1. Self-loops are ignored.
    vertex : vertex
        The vertex whose degree is fixed.
    degree : int
        The number of the forest's edges at that vertex.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    InfeasibleError
        If no spanning forest gives it that degree. The message gives those that are possible.

    See Also
    --------
    marked_spanning_tree, minimum_spanning_tree

    References
    ----------
    .. [1] H. N. Gabow and R. E. Tarjan, "Efficient algorithms for a family of matroid intersection
       problems", Journal of Algorithms 5(1), 1984.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1], [1, 2, 2], [1, 2, 9], directed=False)
    >>> [lg.degree_constrained_tree(G, 0, degree).weight for degree in (1, 2)]
    [10, 3]
    """
    G = prepare_spanning(G, "degree_constrained_tree")
    vertex, degree = G.naming.index(vertex), checks.whole_number(degree, "degree")
    with Scratch() as scratch:
        star = scratch.hold(Matrix(bool, G.n, G.n))
        star[vertex, :] << scratch.hold(G.weights[vertex, :].new())
        return _constrained(G, star, degree, f"the degree of {G.naming.text(vertex)}", vertex)


def _marks(marked: Any, G: PreparedGraph) -> Matrix:
    """A new matrix with an entry for each mark."""
    if is_mask(marked):
        return arrays.selected_edges(G.weights, marked, G.naming, "marked")
    if not arrays.is_sparse(marked):
        if not isinstance(marked, (list, tuple, set, frozenset)) or not all(
            isinstance(pair, (list, tuple)) and len(pair) == 2 for pair in marked
        ):
            raise TypeError("marked must be a Matrix, a sparse array or a list of vertex pairs")
        ends = ([G.naming.index(pair[end]) for pair in marked] for end in (0, 1))
        tails, heads = (np.array(column, np.int64) for column in ends)
        return Matrix.from_coo(tails, heads, True, nrows=G.n, ncols=G.n)
    if marked.shape != (size := G.naming.size, size):
        raise GraphError(f"marked must be {size} by {size}, like the graph, not {marked.shape}")
    matrix = arrays.edge_values(marked, G.naming, "marked", duplicates="max", keep=np.inf)
    is_bool = dtypes.lookup_dtype(marked.dtype) == dtypes.BOOL
    return where(matrix, "!=", 0).new() if is_bool else matrix.dup()


def _constrained(G: PreparedGraph, marks: Matrix, k: int, what: str, *at: int) -> SpanningForest:
    with Scratch() as scratch:
        both = scratch.hold(marks.ewise_add(marks.T, binary.any).new())
        parts = (scratch.hold(G.weights.dup(mask=mask)) for mask in (both.S, ~both.S))
        (marked, marked_weights), (plain, plain_weights) = map(_sorted_forest, parts)
    takes_marked, takes_plain = _completion(plain, marked)[0], _completion(marked, plain)[0]
    least, most = int(takes_marked.sum()), len(marked_weights)
    if not least <= k <= most:
        span = f"from {least} to {most}" if least < most else least
        cause = f"{what} is {span} in a spanning forest, and cannot be {k}"
        raise InfeasibleError(cause, vertices=at, _naming=G.naming)
    ins, outs = np.flatnonzero(~takes_marked), np.flatnonzero(~takes_plain)
    if least < k < most:
        forced = np.hstack([marked[:, takes_marked], plain[:, takes_plain]])
        free = _contracted(forced, np.hstack([marked[:, ins], plain[:, outs]]))
        outs = outs[_partners(*np.hsplit(free, 2))]
        # Among equal swaps the heavier plain edge goes first, as if weights rose with rank.
        order = np.lexsort((-outs, *_exact_difference(marked_weights[ins], plain_weights[outs])))
        ins, outs = ins[order], outs[order]
    takes_marked[ins[: k - least]], takes_plain[outs[k - least :]] = True, True
    tails, heads = np.hstack([marked[:, takes_marked], plain[:, takes_plain]]).astype(np.int32)
    weights = np.concatenate([marked_weights[takes_marked], plain_weights[takes_plain]])
    return forest_of(G, Edges(tails.copy(), heads.copy(), weights))


def _sorted_forest(A: Matrix) -> tuple[Ends, NDArray[Any]]:
    tails, heads, weights = minimum_forest(as_csr(A), hybrid)
    order = ascending(weights)
    return np.array([tails[order], heads[order]], np.int64), weights[order]


def _partners(marked: Ends, plain: Ends) -> Indices:
    """The plain edge that each marked one swaps with, found one bit of its rank a level."""
    ranks = np.arange(plain.shape[1])
    partner = np.zeros_like(ranks)
    for bit in reversed(range((len(ranks) - 1).bit_length())):
        is_heavy = (ranks >> bit & 1).astype(bool)
        completes, heavy_side = _completion(plain[:, ~is_heavy], marked, plain[:, is_heavy])
        light_side = _contracted(marked[:, completes], np.hstack([marked, plain[:, ~is_heavy]]))
        light_side += heavy_side.max(initial=0) + 1
        count = len(ranks)
        marked = np.where(completes, heavy_side[:, :count], light_side[:, :count])
        plain[:, is_heavy], plain[:, ~is_heavy] = heavy_side[:, count:], light_side[:, count:]
        # Without renumbering, the number of vertices would double each time.
        marked, plain = np.hsplit(compact(np.hstack([marked, plain])), 2)
        partner[completes] += 1 << bit
    return partner


def _completion(forest: Ends, others: Ends, *more: Ends) -> tuple[NDArray[np.bool_], Ends]:
    """Which other edges are the lightest that complete a forest; and all, with it contracted."""
    with Scratch() as scratch:
        ends = np.hstack([others, *more])
        fragments = _fragments_of(forest, ends, scratch)
        contracted, completes = _relabelled(ends, fragments), np.zeros(others.shape[1], bool)
        fragments.join(_ranked(others))
        completes[fragments.edges.weights[forest.shape[1] :]] = True
        return completes, contracted


def _contracted(forest: Ends, ends: Ends) -> Ends:
    with Scratch() as scratch:
        return _relabelled(ends, _fragments_of(forest, ends, scratch))


def _fragments_of(forest: Ends, others: Ends, scratch: Scratch) -> Fragments:
    size = 1 + max(forest.max(initial=0), others.max(initial=0))
    fragments = Fragments(int(size), dtypes.INT64, scratch)
    fragments.join(_ranked(forest))
    return fragments


def _ranked(ends: Ends) -> Edges:
    return Edges(ends[0].astype(np.int32), ends[1].astype(np.int32), np.arange(ends.shape[1]))


def _relabelled(ends: Ends, fragments: Fragments) -> Ends:
    labels = fragments.scratch.hold(Vector(dtypes.INT32, ends.size))
    if ends.size:
        bulk.extract(labels, fragments.label.vector, ends.ravel())
    return bulk.pointers(labels)[1].reshape(ends.shape)


def _exact_difference(one: NDArray[Any], other: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Keys that sort as ``one - other`` would without rounding or overflow; the last leads."""
    if one.dtype.kind == "i":
        return (one - other).view(np.uint64), one >= other
    with np.errstate(over="ignore"):
        rough = one - other
    scale = np.where(np.maximum(abs(one), abs(other)) > 2.0**1022, 0.25, 1)
    one, other = one * scale, other * -scale
    total = one + other  # and its rounding error, by Knuth's two-sum
    error = (one - (total - (total - one))) + (other - (total - one))
    return error / scale, np.where(np.isinf(rough), total, 0), rough
