"""The result of a search from one set of sources."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

from graphblas import Vector, semiring

from ..graph import PreparedGraph
from ..graph.results import Result
from ..grb import INT64_MAX, bulk


@dataclass(frozen=True, eq=False, repr=False)
class ShortestPaths(Result):
    """Distances from the nearest source. An unreached vertex has no entry.

    Attributes
    ----------
    distance : Vector
        INT64 for integer weights, FP64 for floats.
    parent : Vector or None
        The vertex before each on a shortest path, if asked for. A source is its own parent.
    """

    distance: Vector
    parent: Vector | None = None

    def path_to(self, v: Any) -> list[Any] | None:
        """The vertices of a shortest path from a source to v, or ``None`` if v is unreached."""
        return self._path(self.parent, self.distance.size, v)


def greatest_distance(G: PreparedGraph) -> Any:
    return INT64_MAX if G.weights.dtype == "INT64" else sys.float_info.max


def has_headroom(G: PreparedGraph) -> bool:
    """Whether a sum of four paths' lengths is sure to fit the weights' type."""
    longest = max(-(G.emin or 0), G.emax or 0) * G.n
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
