"""The result of every spanning-tree method, and the checks and set-up that they share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from graphblas import Matrix

from ..errors import GraphError
from ..graph import PreparedGraph, prepare_undirected
from ..graph.aliases import GraphLike
from ..graph.layout import Column, Draw, Layout, Trees, Value
from ..graph.masks import NO_MASKS, Masks
from ..graph.results import Result
from ..grb import Scratch
from ..grb.totals import exact_total
from ..heaps.base import MAX_ITEMS
from .engine.edges import Edges, upper_triangle
from .engine.fragments import Fragments

# Joins single vertices into a minimum forest of a symmetric FP64 or INT64 matrix.
Method = Callable[[Fragments, Matrix], None]


@dataclass(frozen=True, eq=False, repr=False)
class SpanningForest(Result):
    """A spanning tree of each connected component of an undirected graph.

    Attributes
    ----------
    tree : Matrix
        n by n, with each edge's weight once, at row < column. FP64 for float weights, else INT64.
        The graph has ``n - tree.nvals`` components.
    weight : int or float
        The sum of those weights; exact for integers.

    See Also
    --------
    minimum_spanning_tree, prim, marked_spanning_tree, degree_constrained_tree

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 2], [1, 3], [4, 5], directed=False)
    >>> forest = lg.minimum_spanning_tree(G)
    >>> forest.weight, G.n - forest.tree.nvals
    (9, 2)
    """

    tree: Matrix
    weight: Any
    _masked: int = field(default=0, kw_only=True)  # vertices

    _layout = Layout(
        (Column("tree", "weight", draw=Draw.PICKS),),
        (Trees("tree", "_masked"), Value("weight")),
        axes=("from", "to"),
    )


def prepare_spanning(G: GraphLike, algorithm: str) -> PreparedGraph:
    graph = prepare_undirected(G, algorithm)
    if graph.n > MAX_ITEMS:
        raise GraphError(f"{algorithm} takes at most {MAX_ITEMS:,} vertices, not {graph.n:,}")
    return graph


def minimum_forest(A: Matrix, method: Method) -> Edges:
    with Scratch() as scratch:
        fragments = Fragments(A.nrows, A.dtype, scratch)
        if A.nvals:
            method(fragments, A)
        return fragments.edges


def forest_of(G: PreparedGraph, edges: Edges, masks: Masks = NO_MASKS) -> SpanningForest:
    tree, masked = upper_triangle(edges, G.n), G.n - masks.count(G.n)
    return SpanningForest(
        tree, exact_total(tree, "the forest's weight"), _masked=masked, _naming=G.naming
    )
