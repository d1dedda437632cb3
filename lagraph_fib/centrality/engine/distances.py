"""Reduces the distances from each of many sources to one number, without storing them.

The method depends on the graph:

    unweighted, few levels    64 searches in the bits of a word    ``words.py``
    weighted, thin            rows from a contraction hierarchy    ``paths/oracles/``
    weighted, far-reaching    Δ-stepping, one search at a time
    otherwise                 many searches in one kernel          ``by_level.py``, ``by_length.py``
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, binary, dtypes, monoid, unary

from ... import tuning
from ...graph import PreparedGraph, row_counts
from ...grb import (
    Cells,
    Indices,
    Rows,
    Scratch,
    cells,
    full,
    kernel,
    kernel_methods,
    pattern_rows,
    release,
    rows,
    where,
)
from ...paths.delta_stepping import DeltaStepping
from ...paths.oracles.choice import forget_if_edited, hierarchy_for_rows
from ...paths.oracles.oracle import Blocks
from ...search.lengths import has_headroom
from ...search.reach import Reach, typical_reach
from ..weights import without_beaten_edges
from .by_length import search_by_length
from .by_level import search_by_level
from .words import WORD_BITS, level_sizes

# What is made of a source's distances d: Σ d, Σ 1/d over those that are not 0, or max d.
TOTAL, INVERSES, FARTHEST = range(3)


class _Job(NamedTuple):
    G: PreparedGraph
    kind: int
    weighted: bool
    reach: Reach

    @property
    def dtype(self) -> Any:
        return _number_type(self.G, self.kind, self.weighted)

    @property
    def in_words(self) -> bool:
        return not self.weighted and tuning.words_pay(self.G.n, self.G.edges.nvals, self.reach)


def _number_type(G: PreparedGraph, kind: int, weighted: bool) -> Any:
    if kind != FARTHEST:
        return dtypes.FP64
    return G.weights.dtype if weighted else dtypes.INT64


def summarize(
    G: PreparedGraph, sources: Indices, kind: int, weighted: bool, **options: Any
) -> tuple[Vector, Vector]:
    """For each of the distinct sources, how many others it reaches, and that kind of number.

    Both are full vectors, and 0 elsewhere. ``options`` go to ``over_batches``.
    """
    reach, hierarchy = typical_reach(G, sources), None
    if weighted and tuning.full_rows_may_pay(reach, G.n):
        forget_if_edited(G)
        hierarchy = hierarchy_for_rows(G, sources, options.get("progress"))
    if hierarchy is not None:
        table = hierarchy.rows(len(sources), None, None)
        blocks = Blocks(_row_summaries, (table, kind), table.batching)
    else:
        searched = without_beaten_edges(G, len(sources)) if weighted else G
        reach = reach if searched is G else typical_reach(searched, sources)
        job = _Job(searched, kind, weighted, reach)
        batching = job.reach.batching(len(sources))
        if job.in_words:
            batching["batch_size"] = WORD_BITS
        blocks = Blocks(_batch_summaries, job, batching)
    dtype = _number_type(G, kind, weighted)
    wholes = Vector.from_scalar(0.0, G.n), Vector.from_scalar(0, G.n, dtype=dtype)
    for _, parts in blocks.over(sources, options):
        for whole, part in zip(wholes, parts, strict=True):
            whole(binary.plus) << part
            release(part)
    return wholes


def _row_summaries(job: tuple[Blocks, int], sources: Indices) -> tuple[Vector, Vector]:
    """By reducing the sources' rows of the table."""
    table, kind = job
    with Scratch() as scratch:
        D = scratch.hold(table.work(table.shared, sources))
        counts = row_counts(D).apply(binary.minus, right=1.0).new()
        if kind == INVERSES:
            D = scratch.hold(where(D, ">", 0).new(dtypes.FP64))
            D << D.apply(unary.minv)
        reduction = monoid.max if kind == FARTHEST else monoid.plus[dtypes.FP64]
        parts = counts, D.reduce_rowwise(reduction).new()
        spread = Vector(counts.dtype, D.ncols), Vector(parts[1].dtype, D.ncols)
        for whole, part in zip(spread, parts, strict=True):
            whole[sources] << part
        return spread


def _batch_summaries(job: _Job, sources: Indices) -> tuple[Vector, Vector]:
    G = job.G
    if job.in_words:
        return _from_levels(job, sources)
    others, number = cells(full(dtypes.FP64, G.n, 0)), cells(full(job.dtype, G.n, 0))
    summary, sources = _Summary(others, number, job.kind), np.ascontiguousarray(sources)
    if not job.weighted:
        with search_by_level(G) as levels:
            summary.add_all(levels, pattern_rows(G.edges), sources, 1)
    elif has_headroom(G) and tuning.searches_share_a_kernel(job.reach):
        with search_by_length(G) as lengths:
            summary.add_all(lengths, rows(G.weights), sources, lengths.plan.origin)
    else:
        with DeltaStepping(G) as searches:
            for k, source in enumerate(sources.tolist()):
                search = searches.settle(sources[k : k + 1])
                summary.add(source, search.key, search.reached(), search.origin)
    return others.vector, number.vector


def _from_levels(job: _Job, sources: Indices) -> tuple[Vector, Vector]:
    sizes = np.reshape(list(level_sizes(job.G, sources)), (-1, len(sources)))
    level = np.arange(1, len(sizes) + 1)
    if job.kind == FARTHEST:
        number = np.count_nonzero(sizes, axis=0)
    else:
        number = ((level if job.kind == TOTAL else 1 / level)[:, None] * sizes).sum(axis=0)
    others = Vector.from_coo(sources, sizes.sum(axis=0), dtypes.FP64, size=job.G.n)
    return others, Vector.from_coo(sources, number, job.dtype, size=job.G.n)


@kernel_methods
class _Summary(NamedTuple):
    others: Cells
    number: Cells
    kind: int

    @kernel
    def add_all(self, search: Any, A: Rows, sources: Indices, origin: int) -> None:
        for source in sources:
            reached = search.order[: search.run(A, source, None)[0]]
            self.add(source, search.tight.distance, reached, origin)

    @kernel
    def add(self, source: int, distance: Cells, reached: Indices, origin: Any) -> None:
        """The distances count from ``origin``."""
        total, farthest = 0.0, distance[source] - origin
        for vertex in reached:
            length = distance[vertex] - origin
            farthest = max(farthest, length)
            if length:
                total += 1.0 / length if self.kind == INVERSES else length
        self.others[source] = len(reached) - 1
        if self.kind == FARTHEST:
            self.number[source] = farthest
        else:
            self.number[source] = total
