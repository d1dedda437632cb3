"""The result of a search from one set of sources."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from graphblas import Vector

from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Greatest, Layout, Share
from ..graph.results import Result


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

    _layout = Layout(
        (Column("distance", draw=Draw.COLOURS), PARENT),
        (Share("distance", "vertices reached"), Greatest("distance"), WITH_PARENTS),
    )

    def path_to(self, v: Any) -> list[Any] | None:
        """The vertices of a shortest path from a source to v, or ``None`` if v is unreached."""
        return self._path(self.parent, self.distance.size, v)
