"""What a search knows of a graph's weights. Each is computed once, and only if needed."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import graphblas as gb
import numpy as np
from graphblas import Vector, binary, dtypes, monoid
from numpy.typing import NDArray

from .. import tuning
from ..graph import PreparedGraph, graph_property
from ..grb import Indices, bulk, cells, full, sample_entries
from .semirings import MIN_PLUS, PathSemiring


class EdgeSample(NamedTuple):
    tails: Indices
    weights: NDArray[Any]  # ascending
    degrees: NDArray[Any]  # of the tails, so a vertex counts as often as it has edges


@graph_property
def edge_sample(G: PreparedGraph) -> EdgeSample:
    tails, weights = sample_entries(G.weights, tuning.sampled_edges(bulk.nvals(G.weights)))
    degrees, index = Vector(dtypes.INT64, len(tails)), np.array(tails, np.int64)
    bulk.extract(degrees, G.out_degree, index)
    return EdgeSample(index, np.sort(weights), bulk.pointers(degrees)[1])


@graph_property
def natural_step(G: PreparedGraph) -> float:
    """Δ, from the median weight and the mean degree of an edge's tail."""
    _, weights, degrees = edge_sample(G)
    if not len(weights):
        return 0
    return tuning.bucket_width(float(weights[len(weights) // 2]), float(degrees.mean()))


def best_edge_in(G: PreparedGraph, semiring: PathSemiring) -> Vector:
    """⊕ over the edges into each vertex; the identity of ⊗ where there is none."""
    if semiring is MIN_PLUS:
        return lightest_edge_in(G)
    known = _best_edges_in(G)
    if semiring not in known:
        known.setdefault(semiring, _reduce_edges_in(G, semiring))
    return known[semiring]


@graph_property
def lightest_edge_in(G: PreparedGraph) -> Vector:
    """The least weight of an edge into each vertex; 0 where there is none."""
    return _reduce_edges_in(G, MIN_PLUS)


@graph_property
def _best_edges_in(G: PreparedGraph) -> dict[PathSemiring, Vector]:
    return {}


def _reduce_edges_in(G: PreparedGraph, semiring: PathSemiring) -> Vector:
    dtype = G.weights.dtype
    best, second = full(dtype, G.n, semiring.identity(dtype)), binary.second[dtype]
    if G.can_pull:
        bulk.reduce_rows(best, G.weights_in, getattr(monoid, semiring.plus)[dtype], accum=second)
    else:
        product = getattr(gb.semiring, f"{semiring.plus}_second")[dtype]
        bulk.vxm(best, full(dtype, G.n, 0), G.weights, product, accum=second)
    return cells(best).vector  # in the form that views need, before threads share it


def horizon_weight(G: PreparedGraph, semiring: PathSemiring) -> Any:
    """The weight of an edge that would take Dijkstra's horizon one step on.

    Under max_times a path's -log is its length. Under min and max no edge does that for every
    horizon, so the step is nothing, and a sample of the waiting keys moves it.
    """
    if semiring is MIN_PLUS:
        return tuning.horizon_step(natural_step(G))
    _, weights, degrees = edge_sample(G)
    if semiring.is_bottleneck or not len(weights) or not weights[len(weights) // 2]:
        return semiring.identity(G.weights.dtype)
    length = -math.log(weights[len(weights) // 2])
    return math.exp(-tuning.horizon_step(tuning.bucket_width(length, float(degrees.mean()))))
