"""Unweighted betweenness for a batch of sources, in matrix products (LAGraph's algorithm 4).

Every matrix has a row for each source. Going out, level k + 1 is S⟨¬visited⟩ = S_k plus.first A,
and its values are the path counts σ. Coming back, each level hands (1 + δ)/σ to the one before it
along the same edges. Each product is pushed or pulled, whichever reads fewer edges.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring, unary

from ...graph import PreparedGraph, graph_property
from ...grb import Scratch, bulk, full
from ...parallel.batches import Sources
from ...traversal.engine.levels import LevelSearch

# Products save about 10 ns an edge over element calls, but spend more on each vertex.
LEAST_DEGREE = 6
# The calls for one level take some 0.5 ms, which is the saving on this many edges.
EDGES_PER_LEVEL = 50_000
# The levels of a small world. A batch that goes four times as deep has left it, and gives up.
SMALL_WORLD_LEVELS = 32
# A pushed edge costs about this many pulled ones, and so does a pull's visit to a vertex.
PUSH_COST = 4
# Scoring edges passes over the whole matrix at every level, which this many sources pay for.
LEAST_BATCH_FOR_EDGES = 16


@graph_property
def _levels_from_hub(G: PreparedGraph) -> float:
    """How deep a search from the vertex of greatest degree goes; infinite beyond a small world."""
    with Scratch() as scratch:
        hubs = scratch.hold(G.out_degree.select("==", G.out_degree.reduce(monoid.max)).new())
        search = LevelSearch(G, scratch)
        search.run(bulk.indices(hubs)[:1], SMALL_WORLD_LEVELS)
        return search.level if search.level < SMALL_WORLD_LEVELS else math.inf


def is_wide(G: PreparedGraph, batch_size: int, of_edges: bool) -> bool:
    """Whether matrix products will beat element calls on a batch of this size."""
    m = G.edges.nvals
    if m <= LEAST_DEGREE * G.n or (of_edges and batch_size < LEAST_BATCH_FOR_EDGES):
        return False
    return batch_size * m > EDGES_PER_LEVEL * _levels_from_hub(G)


def scores_by_batch(G: PreparedGraph, sources: Sources, of_edges: bool) -> Vector | None:
    """As ``scores_by_source``; ``None`` if the search is too deep or finds too many paths."""
    with Scratch() as scratch:
        batch = _Batch(G, sources, scratch)
        if not batch.sweep_out():
            return None
        return batch.edge_scores() if of_edges else batch.vertex_scores()


class _Batch:
    def __init__(self, G: PreparedGraph, sources: Sources, scratch: Scratch) -> None:
        self.G, self.scratch, self.shape = G, scratch, (len(sources), G.n)
        self.A, self.AT = G.edges, G.AT
        first = self.matrix("sparse")
        first.build(np.arange(len(sources)), sources, np.ones(len(sources)))
        self.levels = [first]
        self.edges: list[int] = []  # out of each level

    def matrix(self, sparsity: str, dtype: object = dtypes.FP64) -> Matrix:
        matrix = self.scratch.hold(Matrix(dtype, *self.shape))
        matrix.ss.config["format"] = "by_row"
        matrix.ss.config["sparsity_control"] = sparsity
        return matrix

    def sweep_out(self) -> bool:
        visited, dense = self.matrix("bitmap", bool), self.matrix("bitmap")
        unsearched = self.shape[0] * self.A.nvals
        plus_first = semiring.plus_first[dtypes.FP64]
        while (level := self.levels[-1]).nvals:
            if len(self.levels) > 4 * SMALL_WORLD_LEVELS:
                return False
            visited(level.S) << True
            edges = level.mxv(self.G.out_degree, semiring.plus_second[dtypes.INT64]).new()
            self.edges.append(edges.reduce().get(0))
            unsearched -= self.edges[-1]
            following = self.matrix("sparse")
            if PUSH_COST * (self.edges[-1] - math.prod(self.shape)) > unsearched:
                dense << level
                following(~visited.S, axb_method="dot") << dense.mxm(self.AT.T, plus_first)
            else:
                following(~visited.S) << level.mxm(self.A, plus_first)
            self.levels.append(following)
        self.levels.pop()
        return all(level.reduce_scalar(monoid.max).get(0) < 2.0**512 for level in self.levels)

    def sweep_back(self) -> Iterator[tuple[Matrix, Matrix, Matrix]]:
        """For each level but the last, from the far end: σ, δ/σ, and (1 + δ)/σ of the next one."""
        share, handed, dense = self.matrix("sparse"), self.matrix("sparse"), self.matrix("bitmap")
        plus_first = semiring.plus_first[dtypes.FP64]
        for k in range(len(self.levels) - 1, 0, -1):
            level, before = self.levels[k], self.levels[k - 1]
            share << level.apply(unary.minv)
            share(binary.plus) << handed
            if k == 1:
                handed.clear()  # a source is not between anything
            elif PUSH_COST * self.edges[k] > self.edges[k - 1] + math.prod(self.shape):
                dense << share
                handed(before.S, replace=True, axb_method="dot") << dense.mxm(self.A.T, plus_first)
            else:
                handed(before.S, replace=True) << share.mxm(self.AT, plus_first)
            yield before, handed, share

    def vertex_scores(self) -> Vector:
        score, dependency = full(dtypes.FP64, self.G.n, 0), self.matrix("sparse")
        for paths, handed, _ in self.sweep_back():
            dependency << paths.ewise_mult(handed, binary.times)
            score(binary.plus) << dependency.reduce_columnwise(monoid.plus)
        return score

    def edge_scores(self) -> Vector:
        """An edge u → v from one level to the next carries σ(u) · (1 + δ(v))/σ(v)."""
        flows = self.scratch.hold(self.A.apply(binary.second[dtypes.FP64], right=0.0).new())
        for paths, _, share in self.sweep_back():
            flows(self.A.S, binary.plus, axb_method="dot") << paths.T.mxm(share)
        return Vector.from_dense(flows.to_coo(rows=False, columns=False)[2])
