"""The result of a search from one set of sources."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes, monoid

from ..errors import GraphError
from ..graph import Vertex
from ..graph.edge_table import EdgeTable
from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Greatest, Layout, Share, Under
from ..graph.results import Result, follow_parents
from ..graph.rows import required
from ..grb import NONE, Indices, Scratch, bulk, cells, entry_point
from ..search.zones import NO_ZONES, Zoning
from .engine.sweeps import Sweeps, parent_tree, row_vector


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
    _table: EdgeTable | None = field(default=None, kw_only=True)
    # The split graph's parents and zones, if a zone is a source and another source is nearer to it.
    _split: tuple[Vector, Indices] | None = field(default=None, kw_only=True)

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
        tree = self.parent if self._split is None else self._split[0]
        vertices, parents = bulk.pointers(tree)
        above = np.searchsorted(vertices, parents)  # by position among the reached
        root, further = (Vector(dtypes.INT64, len(vertices)) for _ in range(2))
        bulk.build(root, np.arange(len(vertices)), above)
        while len(vertices):  # root = root(root), which doubles each pointer's stride
            bulk.extract(further, root, above)
            if further.isequal(root):
                break
            root, further, above = further, root, bulk.pointers(further)[1]
        origin = Vector(dtypes.INT64, self.parent.size, name="origin")
        roots = vertices[above]
        if self._split is not None:
            zoning = self._zoning
            outer, kept = zoning.naming.outer, vertices < zoning.n
            vertices, roots = outer(vertices[kept]), outer(zoning.original(roots[kept]))
        bulk.build(origin, vertices, roots)
        return origin

    @property
    def _zoning(self) -> Zoning:
        zones = NO_ZONES if self._split is None else self._split[1]
        return Zoning(self._naming_for(self.distance.size), self._table, zones)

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
        if self._split is None:
            return self._path(self.parent, self.distance.size, v)
        zoning = self._zoning
        path = follow_parents(self._split[0], zoning.naming.index(v))
        return path and zoning.naming.answer(zoning.original(np.array(path)))

    @entry_point
    def total(self, column: Any) -> Vector:
        """The sum of a column along the path to each vertex. It needs ``parents=True``.

        Parameters
        ----------
        column : str or array_like
            The name of a column of ``G.edge_data``, or a value for each row.

        Returns
        -------
        Vector
            INT64 or FP64, with the pattern of ``distance``. A source has 0.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 0, 1], [1, 1, 2], [10, 4, 1], keep=True)
        >>> lg.sssp(G, 0, parents=True).total([5, 9, 1]).to_dict()
        {0: 0, 1: 9, 2: 10}
        """
        zoning = self._zoning
        tree = self._compact().parent if self._split is None else self._split[0]
        if tree is None:
            raise GraphError("totals need parents; search again with parents=True")
        table = required(self._table, "total")
        with Scratch() as scratch:
            values = scratch.hold(row_vector(table.numbers(column)))
            trees = [parent_tree(tree, zoning, table.chosen, scratch)]
            sweeps = Sweeps(zoning, values.dtype, scratch)
            totals = sweeps.totals(trees, bulk.indices(tree), cells(values))
            return zoning.naming.outside(zoning.joined(totals.dup(mask=tree.S, name="total")))


def paths_of(
    zoning: Zoning,
    sources: Indices,
    distance: Vector,
    parent: Vector | None,
    semiring: str | None = None,
) -> ShortestPaths:
    """The user's answer, from a search of the split graph from ``zoning.both`` the sources."""
    split = None
    if len(zoning.zones) and len(exits := sources[sources >= zoning.n]):
        zones = zoning.original(exits)
        if len(sources) == 2:  # only a round trip could lower a lone source
            distance[zones] << distance[exits].new()
        elif parent is not None and (parent[zones].new().to_dense(NONE) != zones).any():
            split = parent.dup(), zoning.zones
        if parent is not None:
            parent(binary.second) << Vector.from_coo(zones, zones, size=parent.size).dup(
                mask=parent.S
            )
    return ShortestPaths(
        zoning.joined(distance),
        zoning.joined(parent, of_vertices=True),
        _semiring=semiring,
        _naming=zoning.naming,
        _table=None if parent is None else zoning.table,
        _split=split,
    )
