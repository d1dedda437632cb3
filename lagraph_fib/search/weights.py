"""What a search knows of a graph's weights. Each is computed once, and only if needed."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import update_wrapper, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np
from graphblas import Vector, binary, dtypes, monoid
from numpy.typing import NDArray

from .. import tuning
from ..graph import PreparedGraph, graph_property
from ..grb import Indices, bulk, cells, full, sample_entries
from .semirings import MIN_PLUS, SEMIRINGS, PathSemiring

Property = TypeVar("Property")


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


def semiring_property(
    compute: Callable[[PreparedGraph, PathSemiring], Property],
) -> Callable[[PreparedGraph, PathSemiring], Property]:
    """A ``graph_property`` for each semiring."""
    cached = {}
    for name, semiring in SEMIRINGS.items():
        of_graph: Any = update_wrapper(lambda G, semiring=semiring: compute(G, semiring), compute)
        of_graph.__name__ += f" under {name}"
        cached[semiring] = graph_property(of_graph)
    return wraps(compute)(lambda G, semiring: cached[semiring](G))


@semiring_property
def best_edge_in(G: PreparedGraph, semiring: PathSemiring) -> Vector:
    """⊕ over the edges into each vertex; the identity of ⊗ where there is none."""
    dtype = G.weights.dtype
    best, second = full(dtype, G.n, semiring.identity(dtype)), binary.second[dtype]
    if G.can_pull:
        bulk.reduce_rows(best, G.weights_in, getattr(monoid, semiring.plus)[dtype], accum=second)
    else:
        bulk.vxm(best, full(dtype, G.n, 0), G.weights, semiring.best_entry(dtype), accum=second)
    return cells(best).vector  # in the form that views need, before threads share it


def lightest_edge_in(G: PreparedGraph) -> Vector:
    return best_edge_in(G, MIN_PLUS)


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
