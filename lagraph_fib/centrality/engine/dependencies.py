"""Brandes's algorithm for one source after another, in element calls.

    forward     σ(w) = Σ σ(v)                       over tight edges v → w: the number of paths
    backward    δ(v) = Σ σ(v)/σ(w) · (1 + δ(w))     the paths through v, as shares of their pairs

The search counts σ as it goes. The sweep back walks the rows again, in the reverse of the search's
order, and tells the tight edges by the distances. Each term of δ is the flow along its edge.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import Cells, Rows, Scratch, bulk, cells, costs, full, kernel, kernel_methods, rows
from ...heaps.engine.queue import driver_for
from ...parallel.batches import Sources
from .by_length import search_by_length
from .by_level import search_by_level
from .path_counts import PathCounts, new_path_counts
from .recount import Recounter


@kernel_methods
class Dependencies(NamedTuple):
    counts: PathCounts
    dependency: Cells  # δ, which is zero between sources
    score: Cells  # of each vertex, or of each entry of the matrix
    row_starts: NDArray[np.int64]  # where each row's entries start; empty for scores of vertices
    ends: int  # the vertices from here on are copies (see ``zero_cycles.py``), and end no path

    @kernel
    def sweep(self, A: Rows, tight: Any, order: NDArray[np.int64]) -> None:
        dependency, of_edges = self.dependency, len(self.row_starts) > 0
        for place in range(len(order) - 1, -1, -1):
            tail, through = order[place], 0.0
            here = tight.distance[tail]
            count, power = self.counts.of(tail)
            for offset, head in enumerate(A.row(tail)):
                if tight.holds(A, tail, here, head):
                    flow = (head < self.ends) + dependency[head]
                    flow *= self.counts.share(count, power, head)
                    through += flow
                    if of_edges:
                        self.score[self.row_starts[tail] + offset] += flow
            if through and place:  # a source is not between anything
                dependency[tail] = through
        if order[0] >= self.ends:  # nor is it in these copies, whose δ would count as its own
            for head in A.row(order[0]):
                dependency[head] = 0.0

    @kernel
    def collect(self, reached: NDArray[np.int64]) -> None:
        """Move δ into the scores."""
        for vertex in reached:
            through = self.dependency[vertex]
            if through:
                self.dependency[vertex] = 0.0
                if not len(self.row_starts):
                    self.score[vertex] += through

    def collect_all(self) -> None:
        if not len(self.row_starts):
            bulk.assign(self.score.vector, self.dependency.vector, accum=binary.plus[dtypes.FP64])
            self.score.attach()
        bulk.fill(self.dependency.vector, 0.0, accum=binary.times[dtypes.FP64])  # in place
        self.dependency.attach()


@kernel_methods
class _Brandes(NamedTuple):
    search: Any
    sums: Dependencies

    @kernel
    def run(self, A: Rows, sources: Sources, many: int) -> int:
        """Stop at a search that is in doubt, or has ``many`` vertices to collect.

        Returns how many sources were done before that one.
        """
        search, sums = self.search, self.sums
        for done in range(len(sources)):
            reached, inner = search.run(A, sources[done], sums.counts)
            if search.is_in_doubt():
                return done
            sums.sweep(A, search.tight, search.tails[:inner])
            sums.counts.forget(search.order[:reached])
            if inner >= many:
                return done
            sums.collect(search.tails[:inner])
        return len(sources)


def many_vertices(n: int) -> int:
    """How many cost more to collect one by one than leaving the kernel for two bulk calls."""
    return int(8 * costs.CALL + costs.ENTRY * n / 4) // (2 * costs.WRITE)


class SourceBySource:
    """Sums the score of each vertex, or of each entry of ``G.edges`` in order, in ``score``."""

    def __init__(self, G: PreparedGraph, scratch: Scratch, of_edges: bool, ends: int) -> None:
        self.G, self.scratch = G, scratch
        self.score: Vector = full(dtypes.FP64, G.edges.nvals if of_edges else G.n, 0)
        self.sums = Dependencies(
            new_path_counts(G.n, scratch),
            cells(scratch.full(dtypes.FP64, G.n, 0)),
            cells(self.score),
            _row_starts(G) if of_edges else np.empty(0, np.int64),
            ends,
        )
        self._recounter: Recounter | None = None

    def add_by_level(self, sources: Sources) -> None:
        self._add(_Brandes, search_by_level(self.G.n, self.scratch), rows(self.G.edges), sources)

    def add_by_length(self, sources: Sources, heap: Any) -> None:
        search = search_by_length(self.G, self.scratch, heap, ties=True)
        self._add(driver_for(search.queue, _Brandes), search, rows(self.G.weights), sources)

    def add_from(self, source: int, distance: Cells) -> None:
        """Add a source whose distances are known."""
        recounter = self._recounter = self._recounter or Recounter(self.G, self.scratch)
        tight, order = recounter.run(source, distance, self.sums.counts)
        self.sums.sweep(recounter.rows, tight, order)
        self.sums.counts.forget(order)
        if len(order) < many_vertices(self.G.n):
            self.sums.collect(order)
        else:
            self.sums.collect_all()

    def _add(self, driver: Any, search: Any, A: Rows, sources: Sources) -> None:
        brandes, many = driver(search, self.sums), many_vertices(self.G.n)
        sources = np.ascontiguousarray(sources)
        while len(sources):
            done = brandes.run(A, sources, many)
            if done == len(sources):
                return
            if search.is_in_doubt():
                self.add_from(int(sources[done]), search.tight.distance)
            else:
                self.sums.collect_all()
            sources = sources[done + 1 :]


@graph_property
def _row_starts(G: PreparedGraph) -> NDArray[np.int64]:
    degrees = G.out_degree.to_dense()
    return np.cumsum(degrees) - degrees
