"""Optimum branchings: directed spanning trees. ``engine/edmonds.py`` has the method."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from graphblas import Matrix, Vector, binary, dtypes

from ..errors import GraphError, InfeasibleError
from ..graph import PreparedGraph, in_user_indices, prepare
from ..graph.aliases import GraphLike, Vertex
from ..graph.layout import Column, Draw, Layout, Trees, Value
from ..graph.results import Result
from ..grb import INT64_MAX, NONE, Scratch, as_csr, bulk, entry_point, where
from ..grb.totals import exact_total
from ..heaps.base import MAX_ITEMS
from .engine.edmonds import Unreachable, best_root, lightest_parents


@dataclass(frozen=True, eq=False, repr=False)
class Branching(Result):
    """Arcs that form no cycle, with at most one into each vertex.

    Attributes
    ----------
    parent : graphblas.Vector
        For each vertex, the tail of its arc. A root is its own parent.
    tree : graphblas.Matrix
        n by n, with each arc's weight at (parent, child). FP64 for float weights, else INT64.
    weight : int or float
        The sum of those weights; exact for integers.

    See Also
    --------
    minimum_arborescence, maximum_branching

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> branching = lg.minimum_arborescence(lg.Graph.from_edges([0, 1], [1, 2], [4, 5]), 0)
    >>> branching.parent.to_dict(), branching.tree.to_dicts(), branching.weight
    ({0: 0, 1: 0, 2: 1}, {0: {1: 4}, 1: {2: 5}}, 9)
    """

    parent: Vector
    tree: Matrix
    weight: Any

    _layout = Layout(
        (Column("tree", "weight", draw=Draw.PICKS), Column("parent", of_vertices=True)),
        (Trees("tree"), Value("weight")),
        axes=("from", "to"),
    )


@entry_point
@in_user_indices()
def minimum_arborescence(G: GraphLike, root: Vertex, *, maximize: bool = False) -> Branching:
    """The lightest tree of arcs along which a root reaches every vertex.

    Parameters
    ----------
    G : Graph or matrix
        Weights may be zero or negative; self-loops are ignored. An undirected edge is two arcs.
    root : vertex
        The one vertex that has no arc into it.
    maximize : bool
        Find the heaviest tree instead.

    Returns
    -------
    Branching
        ``.parent``, ``.tree`` with the arcs from parent to child, and ``.weight``.

    Raises
    ------
    InfeasibleError
        If the root does not reach every vertex. ``.vertices`` has one that it misses.
    OverflowError
        If the sum, or the difference of two weights, does not fit in INT64 or FP64.

    See Also
    --------
    maximum_branching, minimum_spanning_tree

    Notes
    -----
    The method is Edmonds's, with Tarjan's melded heaps [1]_, and takes O(m log n) time. It
    subtracts weights, so with floats it may choose either of two trees that differ by rounding. A
    huge weight that the tree does not take costs the others no digits.

    References
    ----------
    .. [1] R. E. Tarjan, "Finding optimum branchings", Networks 7(1), 1977.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 1], [10, 8, 1, 2])
    >>> tree = lg.minimum_arborescence(G, 0)
    >>> tree.weight, tree.parent.to_dict()
    (10, {0: 0, 1: 2, 2: 0})
    """
    G = _prepared(G, "minimum_arborescence")
    return optimum_arborescence(G, G.naming.index(root, "root"), maximize)


def optimum_arborescence(G: PreparedGraph, root: int | None, maximize: bool) -> Branching:
    """From the root with this index, or else from the best one."""
    spread = 0 if G.emin is None else max(G.emax - G.emin, -G.emin if maximize else 0)
    if spread > INT64_MAX if G.weights.dtype == dtypes.INT64 else math.isinf(spread):
        span = f"weights from {G.emin} to {G.emax}"
        raise OverflowError(f"{span} lie too far apart for {G.weights.dtype}; scale them down")
    with Scratch() as scratch:
        arcs_in = _negated(G.weights_in, scratch) if maximize else G.weights_in
        if root is None:
            with Scratch() as search:
                root = best_root(arcs_in, spread, search)
        try:
            return _branching(G, lightest_parents(arcs_in, root, spread, scratch))
        except Unreachable as fault:
            ends = G.naming.text(root), G.naming.text(*fault.args)
            cause = "no path leads from the root {} to {}, so no tree spans the graph".format(*ends)
            raise InfeasibleError(cause, vertices=fault.args, _naming=G.naming) from None


@entry_point
@in_user_indices()
def maximum_branching(G: GraphLike) -> Branching:
    """The heaviest set of arcs with no cycle and at most one into each vertex.

    The method is that of ``minimum_arborescence`` [1]_, and takes O(m log n) time.

    Parameters
    ----------
    G : Graph or matrix
        Only arcs of positive weight are taken, and no self-loop. An undirected edge is two arcs.

    Returns
    -------
    Branching
        ``.parent``, ``.tree`` with the arcs from parent to child, and ``.weight``.

    Raises
    ------
    OverflowError
        If the total weight does not fit in INT64, or for float weights in FP64.

    See Also
    --------
    minimum_arborescence

    References
    ----------
    .. [1] R. E. Tarjan, "Finding optimum branchings", Networks 7(1), 1977.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3], [5, 6, 7, -1])
    >>> branching = lg.maximum_branching(G)
    >>> branching.weight, branching.parent.to_dict()
    (13, {0: 2, 1: 1, 2: 1, 3: 3})
    """
    G = _prepared(G, "maximum_branching")
    with Scratch() as scratch:
        gains = scratch.hold(where(G.weights_in, ">", 0).new())
        spread = max(G.emax or 0, 0)
        return _branching(G, lightest_parents(_negated(gains, scratch), NONE, spread, scratch))


def _prepared(G: GraphLike, algorithm: str) -> PreparedGraph:
    graph = prepare(G, thorough=True)
    if graph.n > MAX_ITEMS // 2:  # blossoms are numbered after the vertices
        raise GraphError(f"{algorithm} takes at most {MAX_ITEMS // 2:,} vertices, not {graph.n:,}")
    return graph


def _negated(A: Matrix, scratch: Scratch) -> Matrix:
    return scratch.hold(as_csr(scratch.hold(A.apply("ainv").new())))


def _branching(G: PreparedGraph, parent: Vector) -> Branching:
    children, parents = bulk.pointers(parent)
    has_arc = children != parents
    with Scratch() as scratch:
        arcs = Matrix.from_coo(children[has_arc], parents[has_arc], True, nrows=G.n, ncols=G.n)
        taken = scratch.hold(G.weights_in.ewise_mult(scratch.hold(arcs), binary.first).new())
        tree = taken.T.new().wait()
    return Branching(parent, tree, exact_total(tree, "the branching's weight"), _naming=G.naming)
