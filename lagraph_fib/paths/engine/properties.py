"""What a search knows of a graph's weights. Each is computed once, and only if needed."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, monoid
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import as_csr, cells, full, sample_entries

SAMPLE_SIZE = 256  # fractions of the edges come out to within a few per cent
# Δ in median weights over the onward degree, so that a vertex expects about two onward edges
# lighter than Δ. Scanning again then adds a tenth, and waves are wide enough to overlap misses.
STEP_FACTOR = 4.0
MOST_LIGHT_EDGES_PER_VERTEX = 8  # keeps the light edges within O(n) memory


class EdgeSample(NamedTuple):
    tails: list[int]
    weights: NDArray[Any]  # ascending
    degrees: NDArray[np.int64]  # of the tails, so a vertex counts as often as it has edges


@graph_property
def edge_sample(G: PreparedGraph) -> EdgeSample:
    tails, weights = sample_entries(G.weights, SAMPLE_SIZE)
    degrees = G.out_degree[np.array(tails, np.int64)].new().to_dense(0)
    return EdgeSample(tails, np.sort(weights), degrees)


@graph_property
def natural_step(G: PreparedGraph) -> float:
    _, weights, degrees = edge_sample(G)
    if not len(weights):
        return 0
    onward = max(float(degrees.mean()) - 1, 1)
    return STEP_FACTOR / onward * float(weights[len(weights) // 2])


@graph_property
def lightest_edge_in(G: PreparedGraph) -> Vector:
    """The least weight of an edge into each vertex; 0 where there is none."""
    lightest = full(G.weights.dtype, G.n, 0)
    if G.can_pull:
        lightest(binary.second) << G.weights_in.reduce_rowwise(monoid.min)
    else:
        lightest(binary.second) << G.weights.reduce_columnwise(monoid.min)
    return cells(lightest).vector  # in the form that views need, before threads share it


@graph_property
def heavy_weight(G: PreparedGraph) -> Any:
    """The weight from which edges are best put off, or ``None`` if that saves too little.

    Keeping a fraction f of the edges leaves a vertex of degree d without a useful one with
    probability about exp(-f·d/2). Its edges are then pulled, and pushed later on.
    """
    _, weights, degrees = edge_sample(G)
    fractions = np.searchsorted(weights, weights) / max(len(weights), 1)  # strictly lighter
    cost = fractions + 2 * np.exp(-np.outer(fractions, degrees) / 2).mean(axis=1)
    cost[fractions * G.weights.nvals > MOST_LIGHT_EDGES_PER_VERTEX * G.n] = np.inf
    return weights[cost.argmin()].item() if cost.min() < 0.75 else None


@graph_property
def light_edges(G: PreparedGraph) -> Matrix:
    return as_csr(G.weights.select("<", heavy_weight(G)).new())


@graph_property
def light_edges_in(G: PreparedGraph) -> Matrix:
    return as_csr(G.weights_in.select("<", heavy_weight(G)).new()) if G.directed else light_edges(G)
