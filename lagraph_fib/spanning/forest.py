"""The result of every spanning-tree method, and what they all do first and last."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from graphblas import Matrix

from ..errors import GraphError
from ..graph import prepare_undirected
from ..graph.results import Result
from ..grb.totals import exact_total
from ..heaps.base import MAX_ITEMS
from .engine.edges import Edges

# From a symmetric FP64 or INT64 matrix in compressed rows to a minimum spanning forest of it.
Method = Callable[[Matrix], Edges]


@dataclass(frozen=True, eq=False, repr=False)
class SpanningForest(Result):
    """A minimum spanning tree of each connected component.

    Attributes
    ----------
    tree : graphblas.Matrix
        n by n, with each edge's weight once, at row < column. FP64 for float weights, else INT64.
    weight : int or float
        The sum of those weights; exact for integers.
    """

    tree: Matrix
    weight: Any


def spanning_forest(G: Any, algorithm: str, method: Method) -> SpanningForest:
    G = prepare_undirected(G, algorithm)
    if G.n > MAX_ITEMS:
        raise GraphError(f"{algorithm} takes at most {MAX_ITEMS:,} vertices, not {G.n:,}")
    tree = method(G.weights).from_higher_ends().reversed().as_matrix(G.n)
    return SpanningForest(tree, exact_total(tree, "the forest's weight"), _naming=G.naming)
