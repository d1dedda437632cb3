"""Johnson's reweighting, which takes the negative weights out of a graph.

With h(v) the least length of any path that ends at v, w(u, v) + h(u) - h(v) is never negative, and
every path from s to t changes by the same h(s) - h(t).
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from ...graph import PreparedGraph
from ..bellman_ford import bellman_ford

# A float potential this many times a weight would take half of that weight's digits.
MOST_POTENTIAL_OVER_WEIGHT = 2.0**26


def potentials(G: PreparedGraph) -> Vector | None:
    """h, or ``None`` if no weight is negative. Raises NegativeCycleError for any such cycle."""
    return bellman_ford(G, np.arange(G.n)).distance if (G.emin or 0) < 0 else None


def keeps_precision(G: PreparedGraph, h: Vector) -> bool:
    if G.weights.dtype == dtypes.INT64:
        return True
    finest = G.weights.apply("abs").select(">", 0).reduce_scalar(monoid.min).get()
    return bool(-h.reduce(monoid.min).get() <= MOST_POTENTIAL_OVER_WEIGHT * finest)


def shift(A: Matrix, by_row: Vector, by_column: Vector) -> None:
    """A(i, j) += by_row(i) - by_column(j)."""
    A << by_row.diag().mxm(A, semiring.min_plus)
    A << A.mxm(by_column.diag(), semiring.min_minus)


def reweighted(G: PreparedGraph, h: Vector) -> PreparedGraph:
    weights = G.weights.dup()
    shift(weights, h, h)
    weights << weights.apply(binary.max, right=0)  # rounding can leave -1e-17
    return G.derived(weights, directed=True)
