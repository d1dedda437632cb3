"""Chooses the graph that Brandes's algorithm searches, and its form; runs it; sums the scores.

                   few levels and many edges                    otherwise
    unweighted     ``batched_brandes.py``, many sources at once     ``by_level.py``
    weighted       Δ-stepping, a matrix of the tight edges,         ``by_length.py``
                   and the same sweeps along it

The searches on the right are swept back by element calls, in ``dependencies.py``. A heap that the
user chose always takes ``by_length.py``.
"""

from __future__ import annotations

from contextlib import ExitStack
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, semiring

from ... import tuning
from ...graph import PreparedGraph, graph_property
from ...grb import Indices, Scratch, bulk, new_csr, new_vector, release, thread_count, where
from ...heaps.queue import open_queue
from ...parallel.batches import over_batches
from ...paths.delta_stepping import DeltaStepping
from ...paths.dijkstra import Dijkstra
from ...search.lengths import has_headroom
from ...search.reach import Reach, typical_reach
from ...search.tight import Tight, tight_edges
from ..weights import common_length, tie_stretch, unit_lengths, without_beaten_edges, without_loops
from .batched_brandes import Sweeps
from .dependencies import SourceBySource
from .zero_cycles import unroll_zero_cycles

FP64 = dtypes.FP64
# In a wide graph, shortest paths by weight have about this many times the edges of those by BFS.
DETOUR = 3


class _Job(NamedTuple):
    G: PreparedGraph
    ends: int  # the vertices from here on are copies
    of_edges: bool
    weighted: bool
    heap: Any
    reach: Reach


class Brandes:
    """The sums over some sources, not normalized. ``options`` are ``progress`` and ``executor``."""

    def __init__(self, G: PreparedGraph, sources: Indices, weighted: bool, heap: Any) -> None:
        self.n, self.heap = G.n, heap
        if heap is not None:  # check the class now, in case there is no source to search
            open_queue(heap, 0, dtypes.INT64, Scratch())
        self.weighted = common_length(G, weighted, "betweenness") is None
        if self.weighted:
            G = without_beaten_edges(without_loops(G), len(sources))
        elif heap is not None:
            G, self.weighted = unit_lengths(G), True
        self.unrolled = unrolled(G) if self.weighted and G.emin == 0 else None
        if self.unrolled:
            G, sources = self.unrolled.graph, bulk.pointers(self.unrolled.entrance)[1][sources]
        self.G, self.sources = G, sources

    def vertex_scores(self, **options: Any) -> Vector:
        score = new_vector(FP64, self.G.n)
        bulk.fill(score, 0.0)
        self._sum(score, False, options)
        if self.unrolled:
            with Scratch() as scratch:
                total, score = scratch.hold(score), Vector.from_scalar(0.0, self.n)
                score(binary.plus) << total.vxm(self.unrolled.credit, semiring.plus_first[FP64])
        return score

    def edge_scores(self, **options: Any) -> Matrix:
        """An entry for some of the edges, among them all that lie on a shortest path."""
        G = self.G
        with Scratch() as scratch:
            by_entry = scratch.full(FP64, G.edges.nvals, 0)
            flows = self._sum(by_entry, True, options)
            used, amounts = scratch.hold(where(by_entry, ">", 0).new()).to_coo()
            if len(used):
                tails, heads, _ = G.edges.to_coo(values=False)
                placed = Matrix.from_coo(tails[used], heads[used], amounts, nrows=G.n, ncols=G.n)
                flows(binary.plus) << scratch.hold(placed)
            if not self.unrolled:
                return flows
            owner = self.unrolled.owner  # Oᵀ F O
            heads = scratch.hold(scratch.hold(flows).mxm(owner, semiring.plus_first[FP64]).new())
            flows = owner.T.mxm(heads, semiring.plus_second[FP64]).new()
            return scratch.hold(flows).select("offdiag").new()

    def _sum(self, score: Vector, of_edges: bool, options: dict[str, Any]) -> Any:
        """Add up the batches: a Vector's entries in ``score``, and return the sum of any Matrix."""
        G, sources = self.G, self.sources
        reach = typical_reach(G, sources)
        job = _Job(G, self.n, of_edges, self.weighted, self.heap, reach)
        flows: Any = _new_flows(G) if of_edges else None
        options |= reach.batching(len(sources))
        if options["executor"] is None and len(sources) <= tuning.few_sources():
            options["batch_size"] = -(-len(sources) // thread_count())
        for _, parts in over_batches(
            _batch_sums, job, sources, description="betweenness", **options
        ):
            for part in parts:
                total = score if isinstance(part, Vector) else flows
                bulk.assign(total, part, accum=binary.plus[FP64])
                release(part)
        return flows


def _batch_sums(job: _Job, sources: Indices) -> list[Vector | Matrix]:
    with ExitStack() as exits:
        batch = _Batch(job, exits)
        (batch.add_by_length if job.weighted else batch.add_by_level)(sources)
        return batch.parts


class _Batch:
    """The sums of some sources: one part for those taken in bulk, and one for the rest."""

    def __init__(self, job: _Job, exits: ExitStack) -> None:
        self.job, self.G, self.exits = job, job.G, exits
        self.parts: list[Vector | Matrix] = []

    @cached_property
    def by_elements(self) -> SourceBySource:
        sums = SourceBySource(self.G, self.exits, self.job.of_edges, self.job.ends)
        self.parts.append(sums.score)
        return sums

    @cached_property
    def in_bulk(self) -> Any:
        self.parts.append(_new_flows(self.G) if self.job.of_edges else Vector(FP64, self.G.n))
        return self.parts[-1]

    def add_by_level(self, sources: Indices) -> None:
        size = tuning.brandes_sources(self.G.n)
        most = self._most_levels(min(size, len(sources)))
        if self.job.reach.levels < most:
            sources = sources[self.G.out_degree[sources].new().to_dense() > 0]  # a row costs O(n)
            while len(sources) and self._sweep(sources[:size], most):
                sources = sources[size:]
        if len(sources):
            self.by_elements.add_by_level(sources)

    def add_by_length(self, sources: Indices) -> None:
        G, heap, reach = self.G, self.job.heap, self.job.reach
        most = self._most_levels(1) if heap is None and has_headroom(G) else 0
        is_wide = DETOUR * reach.levels < most
        if has_headroom(G) and not is_wide:
            self.by_elements.add_by_length(sources, heap)
            return
        # Unlike ``by_length.py``, these two report an overflow.
        searches = self.exits.enter_context(DeltaStepping(G) if heap is None else Dijkstra(G, heap))
        for k, source in enumerate(sources.tolist()):
            search = searches.settle(sources[k : k + 1])
            with Scratch() as scratch:
                if is_wide and len(reached := search.reached()) > reach.vertices / 4:
                    tight = tight_edges(G, Tight(search.key, tie_stretch(G)), np.sort(reached))
                    if self._sweep(sources[k : k + 1], most, scratch.hold(tight)):
                        continue
            self.by_elements.add_from(source, search.key)

    def _most_levels(self, sources: int) -> float:
        job = self.job
        return tuning.brandes_levels(job.G.n, job.reach, sources, job.weighted, job.of_edges)

    def _sweep(self, sources: Indices, most: float, tight: Matrix | None = None) -> bool:
        """Add the sources in bulk, unless they go far deeper than would pay."""
        with Scratch() as scratch:
            sweeps = Sweeps(self.G, sources, scratch, tight, self.job.ends)
            if not sweeps.out(2 * most):
                return False
            (sweeps.add_edge_scores if self.job.of_edges else sweeps.add_vertex_scores)(
                self.in_bulk
            )
            return True


def _new_flows(G: PreparedGraph) -> Matrix:
    return new_csr(FP64, G.n, G.n)


unrolled = graph_property(unroll_zero_cycles)
