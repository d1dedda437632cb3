"""Zones: vertices where a path may start or end, but which it may not cross.

Each zone is split in two. It keeps its index and its incoming edges, and a new vertex, its *exit*,
takes the outgoing ones. No edge joins the two, so no path crosses a zone, and every search runs on
the split graph unchanged: from a zone's exit, and to the zone itself. Zone k has the exit n + k.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, binary, semiring

from ..graph import Naming, PreparedGraph, arrays, graph_property
from ..graph.edge_table import EdgeTable
from ..graph.masks import Masks
from ..grb import Indices, Scratch, bulk, new_csr, where
from .problem import Starts

NO_ZONES = np.empty(0, np.int64)
SPLITS_KEPT = 2  # the graph's own zones, and another set


class Zoning(NamedTuple):
    """The way between a user's graph and the one that is searched. Without zones they are one."""

    naming: Naming
    table: EdgeTable | None = None
    zones: Indices = NO_ZONES  # ascending

    @property
    def n(self) -> int:
        return self.naming.n

    def graph(self, G: PreparedGraph) -> PreparedGraph:
        """The split graph, which stays with G."""
        if not len(self.zones):
            return G
        kept, key = _splits(G), self.zones.tobytes()
        split = kept.pop(key, None)
        if split is None:
            split = PreparedGraph(
                self.split(G.entries), True, None, None, G.merged, G.unchosen
            ).owning()
        for stale in list(kept)[: 1 - SPLITS_KEPT]:
            kept.pop(stale, None)
        kept[key] = split
        return split.viewed(self.split_naming())

    def split(self, A: Matrix) -> Matrix:
        """P·A, where P moves each zone's row to its exit."""
        size, vertices = self.n + len(self.zones), np.arange(self.n)
        split = new_csr(A.dtype, size, self.n)
        with Scratch() as scratch:
            P = Matrix.from_coo(self.exits(vertices), vertices, True, nrows=size, ncols=self.n)
            bulk.mxm(split, scratch.hold(P), A, semiring.any_second[A.dtype])
        split.resize(size, size)
        return split.wait()

    def split_naming(self) -> Naming:
        return _SplitNaming(self.naming, self.zones) if len(self.zones) else self.naming

    def exits(self, vertices: Indices) -> Indices:
        """Where the paths from these vertices start."""
        if not len(self.zones):
            return vertices
        at = self.zones.searchsorted(vertices)
        return np.where(self.zones.take(at, mode="clip") == vertices, self.n + at, vertices)

    def original(self, vertices: Indices) -> Indices:
        """The user's vertex for each of the split graph."""
        if not len(self.zones):
            return vertices
        return np.where(
            vertices < self.n, vertices, self.zones.take(vertices - self.n, mode="clip")
        )

    def pair_starts(self, tails: Indices, heads: Indices) -> Indices:
        """From a zone to itself, the path has no edge."""
        return np.where(tails == heads, tails, self.exits(tails)) if len(self.zones) else tails

    def route_ends(self, source: int, target: int) -> tuple[int, int]:
        if not len(self.zones) or source == target:
            return source, target
        return self.exits(np.array([source])).item(), target

    def both(self, sources: Indices) -> Indices:
        """A zone that is a source is reached too, by the path without edges."""
        return np.union1d(sources, self.exits(sources)) if len(self.zones) else sources

    def starts(self, starts: Starts) -> Starts:
        if not len(self.zones):
            return starts
        given = None if starts.given is None else self.spread(starts.given)
        return Starts(self.both(starts.sources), given)

    def spread(self, x: Any) -> Any:
        """A Vector or Matrix by vertex, in which each exit has its zone's entry or row."""
        if not len(self.zones):
            return x
        rows = np.r_[np.arange(self.n), self.zones]
        if x.ndim == 1:
            return x[rows].new().wait()
        spread = x[rows, :].new()
        spread.resize(len(rows), len(rows))
        return spread.wait()

    def masks(self, masks: Masks) -> Masks:
        if not len(self.zones):
            return masks
        return Masks(*(mask and mask._replace(parent=self.spread(mask.parent)) for mask in masks))

    def joined(self, x: Any, *, of_vertices: bool = False) -> Any:
        """An answer without the places of the exits, in place. Its values may be vertices."""
        if x is None or not len(self.zones):
            return x
        x.resize(*x.shape[:-1], self.n)
        if of_vertices:
            *at, exits = where(x, ">=", self.n).new().to_coo()
            shape = {"size": self.n} if x.ndim == 1 else {"nrows": x.nrows, "ncols": self.n}
            x(binary.second) << type(x).from_coo(*at, self.original(exits), x.dtype, **shape)
        return x

    def write_own(self, table: Matrix, sources: Indices, targets: Indices, value: Any) -> None:
        """table(i, j) = value, wherever a zone is both the i-th source and the j-th target.

        ``None`` stands for that zone.
        """
        rows = np.flatnonzero(self.exits(sources) >= self.n)
        if not len(rows) or not len(targets):
            return
        shape, columns = {"nrows": len(sources), "ncols": self.n}, np.arange(len(targets))
        entries = sources[rows] if value is None else value
        with Scratch() as scratch:
            S = scratch.hold(Matrix.from_coo(rows, sources[rows], entries, table.dtype, **shape))
            T = scratch.hold(Matrix.from_coo(targets, columns, True, nrows=self.n))
            table(binary.second) << scratch.hold(S.mxm(T, semiring.any_first[table.dtype]).new())


def checked_zones(G: PreparedGraph, no_through: Any) -> Zoning:
    zones = G.zones if no_through is None else arrays.zone_set(no_through, G.naming)
    return Zoning(G.naming, G.table, NO_ZONES if zones is None else zones)


@graph_property
def _splits(G: PreparedGraph) -> dict[bytes, PreparedGraph]:
    return {}


class _SplitNaming(Naming):
    """Vertices go by index, and a message calls an exit by its zone's name."""

    def __init__(self, whole: Naming, zones: Indices) -> None:
        super().__init__(whole.n + len(zones))
        self._zoning = Zoning(whole, None, zones)

    def reported(self, vertices: Iterable[int]) -> list[Any]:
        zoning = self._zoning
        return zoning.naming.reported(zoning.original(np.fromiter(vertices, np.int64)).tolist())

    def text(self, vertex: int) -> str:
        return self._zoning.naming.text(self._zoning.original(np.array([vertex])).item())

    def __reduce__(self) -> tuple[Any, ...]:
        return _SplitNaming, (self._zoning.naming, self._zoning.zones)
