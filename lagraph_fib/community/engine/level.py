"""A graph as modularity reads it, and the smaller graph that its communities make."""

from __future__ import annotations

import math
import sys
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring, unary
from graphblas.dtypes import FP64
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph import PreparedGraph, checks, prepare, refuse_negative_weights, warn_of_parallel_edges
from ...graph.indicator import indicator
from ...graph.matrices import compressed
from ...grb import Scratch, as_csr, bulk, where

# Sums of weights beyond this size, or below its reciprocal, could overflow or vanish.
SAFE_WEIGHT = 1e100

PLUS_FIRST, PLUS_SECOND = semiring.plus_first[FP64], semiring.plus_second[FP64]
PLUS = binary.plus[FP64]
Labels = NDArray[np.int64]


class Level(NamedTuple):
    """``out`` and ``into`` are each vertex's shares of the weight; one vector if undirected."""

    B: Matrix
    total: float
    out: Vector
    into: Vector
    loops: float = 0.0  # what the total has beyond B, since an undirected loop counts twice
    by_size: bool = False  # the shares are of the vertices, and not of the weight

    @property
    def n(self) -> int:
        return int(self.B.nrows)

    def volumes(self, S: Matrix, scratch: Scratch) -> tuple[Vector, Vector]:
        """out S and into S: the shares of the communities."""

        def volume(share: Vector) -> Vector:
            summed = scratch.full(FP64, S.ncols, 0)
            bulk.vxm(summed, share, S, PLUS_FIRST, accum=PLUS)
            return summed

        out = volume(self.out)
        return out, out if self.into is self.out else volume(self.into)

    def degrees(self) -> NDArray[np.float64]:
        """In proportion to the weight at each vertex."""
        if self.by_size:
            with Scratch() as scratch:
                return scratch.hold(self.B.reduce_rowwise(monoid.plus).new()).to_dense(0)
        return self.out.to_dense() + (0 if self.into is self.out else self.into.to_dense())

    def both_ways(self, scratch: Scratch) -> Level:
        """With B + Bᵀ, which has the same modularity and lists all of a vertex's edges in a row."""
        if self.into is self.out:
            return self
        B = scratch.hold(as_csr(self.B.ewise_add(self.B.T, PLUS).new()))
        return self._replace(B=B, total=2 * self.total)

    def aggregated(self, community: Labels, scratch: Scratch) -> Level:
        """Sᵀ B S: each community becomes a vertex."""
        with Scratch() as product:
            S = product.hold(indicator(community))
            rows = product.hold(S.T.mxm(self.B, PLUS_SECOND).new())
            B = scratch.hold(as_csr(rows.mxm(S, PLUS_FIRST).new()))
            out, into = self.volumes(S, scratch)
            return self._replace(B=B, out=out, into=into)


def as_read(G: Any, weighted: bool, algorithm: str) -> PreparedGraph:
    """The graph with its weights, or with 1 for each."""
    graph = prepare(G, duplicates="sum" if weighted else None)
    if weighted:
        refuse_negative_weights(graph, algorithm, "use weighted=False, or shift or drop such edges")
        return graph
    ones = compressed(graph.edges.apply(unary.one[FP64]).new())
    return graph.derived(ones, graph.directed).owning()


def first_level(G: PreparedGraph, algorithm: str, scratch: Scratch) -> Level | None:
    """The graph's own level, or ``None`` if it has no weight. B may be the graph's own matrix."""
    refuse_negative_weights(G, algorithm)
    warn_of_parallel_edges(G, algorithm)
    if not G.emax:
        return None
    B = safe_weights(G, scratch)
    ones, out = scratch.full(FP64, G.n, 1), scratch.full(FP64, G.n, 0)
    bulk.mxv(out, B, ones, PLUS_FIRST, accum=PLUS)
    into, loops = out, 0.0
    if G.directed:
        into = scratch.full(FP64, G.n, 0)
        bulk.vxm(into, ones, B, PLUS_SECOND, accum=PLUS)
    elif G.nself_edges:
        diagonal = scratch.hold(B.diag())
        bulk.assign(out, diagonal, accum=PLUS)
        loops = bulk.reduce(diagonal, monoid.plus[FP64])
    total = bulk.reduce(out, monoid.plus[FP64])
    for share in (out, into) if G.directed else (out,):
        bulk.fill(share, total, accum=binary.truediv[FP64])
    return Level(B, total, out, into, loops)


def potts_level(
    G: PreparedGraph, resolution: float, scratch: Scratch
) -> tuple[Level, float] | None:
    """The level and the resolution whose modularity is the constant Potts model's quality.

    That is the weight within communities, less γ for each pair of vertices in one; for each ordered
    pair if directed. So every vertex has the same share. Weights count in units of γ, and from n²
    on an edge outweighs all the pairs, so no greater one can swallow the gains of the others.
    """
    refuse_negative_weights(G, "leiden")
    warn_of_parallel_edges(G, "leiden")
    if not G.emax:
        return None
    B, pairs = scratch.hold(where(G.edges, ">", 0).new(FP64)), float(G.n) ** 2
    B << binary.truediv(B, resolution)
    B << binary.min(B, pairs)
    out = into = scratch.full(FP64, G.n, 1 / G.n)
    if G.directed:
        into = scratch.hold(out.dup())
    level = Level(scratch.hold(as_csr(B)), float(B.nvals), out, into, by_size=True)
    return level, pairs / B.nvals if resolution else 0.0


def safe_weights(G: PreparedGraph, scratch: Scratch) -> Matrix:
    """The weights as FP64, in proportion, and of a size whose sums are safe. Do not change it."""
    if G.emax and not 1 / SAFE_WEIGHT < G.emax < SAFE_WEIGHT:
        unit = math.ldexp(1, math.frexp(G.emax)[1] - 1)
        return scratch.hold(as_csr(binary.truediv[FP64](G.edges, unit).new()))
    return G.edges if G.edges.dtype == FP64 else scratch.hold(as_csr(G.edges, FP64))


def checked_resolution(resolution: Any) -> float:
    if (resolution := checks.number(resolution, "resolution", 0)) > sys.float_info.max:
        raise GraphError("resolution must be finite")
    return float(resolution)
