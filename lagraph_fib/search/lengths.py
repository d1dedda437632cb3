"""Whether the lengths of paths fit the type of the weights."""

from __future__ import annotations

import math
import sys
from typing import Any

from graphblas import Vector, dtypes, semiring

from ..graph import PreparedGraph
from ..grb import INT64_MAX, bulk


def greatest_distance(G: PreparedGraph) -> Any:
    return INT64_MAX if G.weights.dtype == "INT64" else sys.float_info.max


def far(dtype: Any) -> Any:
    """What stands for "no path" in a full object. With headroom, a length can be added to it."""
    return INT64_MAX // 2 if dtype == dtypes.INT64 else math.inf


def has_headroom(G: PreparedGraph, start: Any = 0) -> bool:
    """Whether a sum of four paths' lengths is sure to fit the weights' type."""
    longest = max(-(G.emin or 0), G.emax or 0) * G.n + start
    return bool(4 * longest < greatest_distance(G))


def overflow_error(G: PreparedGraph, vertex: int) -> OverflowError:
    remedy = "use float weights" if G.weights.dtype == "INT64" else "scale the weights down"
    return OverflowError(
        f"the distance to vertex {G.naming.text(vertex)} does not fit in {G.weights.dtype}; "
        f"{remedy}"
    )


def refuse_overflow(G: PreparedGraph, distance: Vector) -> None:
    """After a complete search, an edge can lead to an unreached vertex only by overflow."""
    beyond = distance.vxm(G.weights, semiring.any_pair[bool]).new(mask=~distance.S)
    if beyond.nvals:
        raise overflow_error(G, int(bulk.indices(beyond)[0]))


def adds_up_exactly(G: PreparedGraph) -> bool:
    """Whether all edges have one weight, of which k in a row weigh exactly k times as much."""
    if G.emin is None or G.emin != G.emax or not has_headroom(G):
        return False
    digits = G.emin.as_integer_ratio()[0]
    return G.weights.dtype == dtypes.INT64 or digits * G.n < 2**53
