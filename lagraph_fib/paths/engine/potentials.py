"""Johnson's reweighting, which takes the negative weights out of a graph.

With h(v) the least length of any path that ends at v, w(u, v) + h(u) - h(v) is never negative, and
every path from s to t changes by the same h(s) - h(t).
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from graphblas import Vector, dtypes, monoid

from ...errors import NegativeCycleError
from ...graph import PreparedGraph, graph_property
from ...grb import where
from ...search.lengths import has_headroom
from ..reduced import reweighted
from .negative_cycles import labels_without_cycle

# A float potential this many times a weight would take half of that weight's digits.
MOST_POTENTIAL_OVER_WEIGHT = 2.0**26


def potentials(G: PreparedGraph) -> Vector | None:
    """h, or ``None`` if no weight is negative. Raises NegativeCycleError for any such cycle."""
    return labels_without_cycle(G, np.arange(G.n)).distance if (G.emin or 0) < 0 else None


def keeps_precision(G: PreparedGraph, h: Vector) -> bool:
    if G.weights.dtype == dtypes.INT64:
        return True
    finest = where(G.weights.apply("abs").new(), ">", 0).new().reduce_scalar(monoid.min).new().value
    return bool(-h.reduce(monoid.min).new().value <= MOST_POTENTIAL_OVER_WEIGHT * finest)


@graph_property
def without_negative_weights(G: PreparedGraph) -> tuple[PreparedGraph, Vector] | None:
    """The reweighted graph and h, unless some cycle is negative or the weights are extreme."""
    with suppress(NegativeCycleError):
        h = potentials(G) if has_headroom(G) else None
        if h is not None and keeps_precision(G, h):
            return reweighted(G, h), h.wait()
    return None


def searchable(G: PreparedGraph) -> tuple[PreparedGraph, Vector | None]:
    """The graph without negative weights if that can be, and its potentials if it has any."""
    reduced = without_negative_weights(G) if (G.emin or 0) < 0 else None
    return (G, None) if reduced is None else (reduced[0].viewed(G.naming), reduced[1])
