"""The result of every spanning-tree method, and what they all do first and last."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from graphblas import Matrix, binary, dtypes

from .. import checks
from ..convert import INT64_MAX
from ..errors import GraphError
from ..grb import Scratch
from ..heaps.base import MAX_ITEMS
from ..results import Result
from .edges import Edges

# From a symmetric FP64 or INT64 matrix in compressed rows to a minimum spanning forest of it.
Method = Callable[[Matrix], Edges]

_HALF_WORD = 2**32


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
    G = checks.undirected(G, algorithm)
    if G.n > MAX_ITEMS:
        raise GraphError(f"{algorithm} takes at most {MAX_ITEMS:,} vertices, not {G.n:,}")
    tree = method(G._weights).from_higher_ends().reversed().as_matrix(G.n)
    return SpanningForest(tree, _total(tree), _labels=G._names)


def _total(tree: Matrix) -> Any:
    """The sum of the entries, even if a partial sum would overflow."""

    def sum_of(op: Any, operand: Any) -> Any:
        with Scratch() as scratch:
            return scratch.hold(tree.apply(op, right=operand).new()).reduce_scalar().get(0)

    if tree.dtype == dtypes.FP64:
        total = tree.reduce_scalar().get(0.0)
        if not math.isfinite(total):
            total = float(sum_of(binary.truediv, float(_HALF_WORD))) * _HALF_WORD
        if not math.isfinite(total):
            raise OverflowError("the forest's weight does not fit in FP64; scale the weights down")
        return float(total)
    # The quotients' sum cannot wrap. The remainders' is small, so its low 64 bits give it whole.
    rounded = int(sum_of(binary.cdiv, _HALF_WORD)) * _HALF_WORD
    total = rounded + (int(tree.reduce_scalar().get(0)) - rounded + 2**63) % 2**64 - 2**63
    if not -INT64_MAX - 1 <= total <= INT64_MAX:
        raise OverflowError(f"the forest weighs {total}, beyond INT64; use float weights")
    return total
