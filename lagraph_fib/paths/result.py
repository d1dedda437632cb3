"""The result of a search from one set of sources."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes, monoid

from ..graph import Vertex
from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Greatest, Layout, Share, Under
from ..graph.results import Result
from ..grb import bulk, entry_point


@dataclass(frozen=True, eq=False, repr=False)
class ShortestPaths(Result):
    """Distances from the nearest source. An unreached vertex has no entry.

    Attributes
    ----------
    distance : Vector
        INT64 for integer weights, FP64 for floats. Under another semiring, each best path's value.
    parent : Vector or None
        The vertex before each on a shortest path, if asked for. A source is its own parent.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> paths = lg.sssp(G, 1, parents=True)
    >>> paths.distance.to_dict(), paths.parent.to_dict()
    ({1: 0, 2: 2, 3: 6}, {1: 1, 2: 1, 3: 2})
    """

    distance: Vector
    parent: Vector | None = None
    _semiring: str | None = field(default=None, kw_only=True)  # its name, unless min_plus

    _layout = Layout(
        (Column("distance", draw=Draw.COLOURS), PARENT, Column("_origins", "origin", True)),
        (
            Share("distance", "vertices reached"),
            Greatest("distance"),
            Under("_semiring"),
            WITH_PARENTS,
        ),
    )

    @property
    def origin(self) -> Vector | None:
        """The index of the source that each vertex is reached from. It needs ``parents=True``."""
        return self._origin

    @cached_property
    @entry_point
    def _origin(self) -> Vector | None:
        if self.parent is None:
            return None
        vertices, parents = bulk.pointers(self.parent)
        above = np.searchsorted(vertices, parents)  # by position among the reached
        root, further = (Vector(dtypes.INT64, len(vertices)) for _ in range(2))
        bulk.build(root, np.arange(len(vertices)), above)
        while len(vertices):  # root = root(root), which doubles each pointer's stride
            bulk.extract(further, root, above)
            if further.isequal(root):
                break
            root, further, above = further, root, bulk.pointers(further)[1]
        origin = Vector(dtypes.INT64, self.parent.size, name="origin")
        bulk.build(origin, vertices, vertices[above])
        return origin

    @property
    def _origins(self) -> Vector | None:
        """A column of the table only if there are several."""
        if self.parent is None:
            return None
        is_root = self.parent.ewise_mult(self.parent.apply("rowindex").new(), binary.iseq).new()
        return self.origin if bulk.reduce(is_root, monoid.plus[is_root.dtype]) > 1 else None

    def path_to(self, v: Vertex) -> list[Any] | None:
        """A shortest path from a source to v. It needs ``parents=True``.

        Parameters
        ----------
        v : vertex
            Where the path ends.

        Returns
        -------
        list of vertices or None
            ``None`` if v was not reached.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
        >>> paths = lg.sssp(G, 1, parents=True)
        >>> paths.path_to(3), paths.path_to(0)
        ([1, 2, 3], None)
        """
        return self._path(self.parent, self.distance.size, v)
