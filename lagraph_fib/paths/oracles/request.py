"""A table that a user asks for, and the blocks that answer it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

import numpy as np
from graphblas import Matrix, Vector

from ... import tuning
from ...graph import PreparedGraph, checks
from ...grb import Indices, Scratch, bulk, cells, where
from ...grb.stacks import stacked
from ...search.lengths import has_headroom
from ...search.zones import Zoning
from ..engine.bidirectional_dijkstra import reverse_of
from ..engine.sweeps import Sweeps
from ..reduced import shift
from . import oracle
from .oracle import Blocks, Oracle
from .searches import Searches
from .trees import Network, Trees


class Along(NamedTuple):
    """A column to total along the paths."""

    network: Network
    values: Vector  # by row


@dataclass(frozen=True)
class TableRequest:
    """The checked arguments of a table. Its vertices are the user's."""

    zoning: Zoning
    sources: Indices
    targets: Indices | None
    cutoff: Any
    along: Along | None = None  # which only searches can give

    @staticmethod
    def checked(zoning: Zoning, sources: Any, targets: Any, cutoff: Any) -> TableRequest:
        rows = zoning.naming.indices(sources)
        columns = None if targets is None else zoning.naming.indices(targets, "target")
        cutoff = None if cutoff is None else checks.number(cutoff, "cutoff")
        request = TableRequest(zoning, rows, columns, None if cutoff == math.inf else cutoff)
        oracle.require_room(len(rows), request.width, request.cutoff)
        return request

    @property
    def width(self) -> int:
        return self.zoning.n if self.targets is None else len(self.targets)

    def matrices(self, way: Oracle, h: Vector | None, options: dict[str, Any]) -> list[Matrix]:
        """The distances, and the totals if there is a column."""
        zoning, starts = self.zoning, self.zoning.exits(self.sources)
        targets = np.arange(zoning.n) if self.targets is None else self.targets
        if isinstance(way, Searches) and self.goes_backwards(way.G):
            back = replace(self, targets=starts)
            with Scratch() as scratch:
                turned = None if h is None else scratch.hold((-h).new())
                (found,) = back._rows(targets, Searches(reverse_of(way.G)), turned, options)
                matrices = [scratch.hold(found).T.new(name="distance")]
        elif self.targets is None and self.along is None:
            matrices = list(map(zoning.joined, self._rows(starts, way, h, options)))
        else:
            matrices = replace(self, targets=targets)._rows(starts, way, h, options)
        for matrix in matrices:
            zoning.write_own(matrix, self.sources, targets, 0)
        if len(zoning.zones) and self.cutoff is not None and self.cutoff < 0:
            _cut_off(matrices, self.cutoff)
        return matrices

    def goes_backwards(self, G: PreparedGraph) -> bool:
        """Errors are found from the sources, so a graph that may give one is searched forwards."""
        if self.targets is None or self.along or (G.emin or 0) < 0 or not has_headroom(G):
            return False
        return tuning.backward_table_pays(*map(count_distinct, (self.sources, self.targets)))

    def _rows(
        self, starts: Indices, way: Oracle, h: Vector | None, options: dict[str, Any]
    ) -> list[Matrix]:
        distinct, row = np.unique(starts, return_inverse=True)
        has_repeats = len(distinct) < len(starts)
        sources, dtypes = distinct if has_repeats else starts, [way.dtype]
        blocks = way.rows(len(sources), self.targets, self.reduced_cutoff(h))
        if self.along is not None:
            job = self.along, self.targets, self.reduced_cutoff(h)
            blocks = Blocks(_with_totals, job, cast(Searches, way).batching(len(sources)))
            dtypes.append(self.along.values.dtype)
        if h is not None:
            blocks = Blocks(_shifted, (blocks, h, self.targets, self.cutoff), blocks.batching)
        width = self.width + len(self.zoning.zones) * (self.targets is None)
        found = oracle.tables(blocks, dtypes, sources, width, self.cutoff, options)
        if not has_repeats:
            return found
        with Scratch() as scratch:
            return [scratch.hold(matrix)[row, :].new(name=matrix.name) for matrix in found]

    def reduced_cutoff(self, h: Vector | None) -> Any:
        """Potentials lengthen a path by up to their range, so there the cutoff comes afterwards."""
        return self.cutoff if h is None else None


def count_distinct(vertices: Indices) -> int:
    return len(np.unique(vertices))


def _with_totals(job: tuple[Along, Indices, Any], sources: Indices) -> list[Matrix]:
    (network, values), targets, cutoff = job
    distances, totals = [], []
    with Scratch() as scratch, Trees(network) as trees:
        sweeps, by_row = Sweeps(network.zoning, values.dtype, scratch), cells(values)
        for source in sources.tolist():
            tree, distance = trees.grow(source, targets, cutoff)
            everywhere = sweeps.totals(tree, targets[bulk.indices(distance)], by_row)
            total = scratch.vector(everywhere.dtype, len(targets))
            bulk.extract(total, everywhere, targets, mask=distance, structure=True)
            distances.append(scratch.hold(distance.dup()))
            totals.append(total)
        return [stacked(distances), stacked(totals)]


def _shifted(job: tuple[Blocks, Vector, Indices | None, Any], sources: Indices) -> list[Matrix]:
    """d(s, t) = the reduced distance - h(s) + h(t)."""
    blocks, h, targets, cutoff = job
    parts = oracle.parts_of(blocks.work(blocks.shared, sources))
    with Scratch() as scratch:
        ends = h[sources].new(), h.dup() if targets is None else h[targets].new()
        shift(parts[0], *(scratch.hold((-scratch.hold(end)).new()) for end in ends))
    if cutoff is not None:
        _cut_off(parts, cutoff)
    return parts


def _cut_off(matrices: list[Matrix], cutoff: Any) -> None:
    distance, *others = matrices
    distance << where(distance, "<=", cutoff)
    for matrix in others:
        matrix(distance.S, replace=True) << matrix
