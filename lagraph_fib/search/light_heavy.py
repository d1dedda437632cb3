"""The light/heavy split of Δ-stepping, and of searches under min and max, in dense graphs.

There most best paths use only each vertex's few lightest edges. So the search runs to its end
on the *light* edges, and then makes up for the *heavy* ones, of which it need read only some.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, semiring

from .. import tuning
from ..graph import PreparedGraph, graph_property
from ..grb import Scratch, bulk, new_csr
from .semirings import PathSemiring
from .weights import edge_sample, semiring_property
from .wide import WideSteps


@graph_property
def heavy_weight(G: PreparedGraph) -> Any:
    """The weight from which an edge is heavy; 0 if the split does not pay."""
    _, weights, degrees = edge_sample(G)
    return len(weights) and tuning.heavy_weight(weights, degrees, bulk.nvals(G.weights) / G.n)


@graph_property
def light_edges(G: PreparedGraph) -> Matrix:
    return _lighter(G.weights, heavy_weight(G))


@graph_property
def light_edges_in(G: PreparedGraph) -> Matrix:
    return _lighter(G.weights_in, heavy_weight(G)) if G.directed else light_edges(G)


@semiring_property
def best_edges(G: PreparedGraph, semiring: PathSemiring) -> tuple[Matrix, Any]:
    """Under min and max: each row's few edges, on average, that beat a weight; and that weight.

    A path with any other edge is no better than the weight, so what these edges reach is final.
    """
    weights, dtype = edge_sample(G).weights, G.weights.dtype
    rank = int(len(weights) * tuning.bottleneck_light_share(G.n, bulk.nvals(G.weights)))
    weight = weights[-1 - rank if semiring.is_max else rank].item()
    best = new_csr(dtype, G.n, G.n)
    bulk.select(best, G.weights, ">" if semiring.is_max else "<", weight)
    return best.wait(), weight


def _lighter(A: Matrix, weight: Any) -> Matrix:
    bulk.select(light := new_csr(A.dtype, *A.shape), A, "<", weight)
    return light


def relax_heavy_edges(G: PreparedGraph, wide: WideSteps) -> None:
    """For a search in which no light edge can lower a distance.

    For any length x, a heavy edge matters only if its tail is nearer than x, or its head is beyond
    x + heavy. The first kind are pushed and the others pulled, at the x that costs least.
    """
    d, dtype, heavy, tails = wide.d, wide.dtype, heavy_weight(G), edge_sample(G).tails
    limit, min_plus = wide.state.limit.item(), semiring.min_plus[dtype]
    bulk.extract(sample := Vector(dtype, len(tails)), d, tails)
    x = tuning.heavy_split(np.sort(sample.to_dense()), heavy, limit)
    wide.take_over(G.weights)
    with Scratch() as scratch:
        near, far, reached, pulled = (scratch.vector(dtype, G.n) for _ in range(4))
        bulk.select(near, d, "<", x)
        bulk.select(far, d, ">", min(x + heavy, limit))
        bulk.select(reached, d, "<=", limit)  # a sum from an unreached integer would wrap
        wide.masks.pull(pulled, G.weights_in, reached, min_plus, far)
        bulk.assign(d, pulled, accum=binary.min[dtype])
        wide.relax(G.weights, bulk.indices(near))
    wide.state.horizon = x
    wide.hand_back()


def pull_heavy_edges(G: PreparedGraph, wide: WideSteps) -> None:
    """After a search of the ``best_edges``: d⟨unreached⟩ ⊕= Aᵀ ⊕.⊗ d⟨reached⟩."""
    d, dtype, semiring, limit = wide.d, wide.dtype, wide.semiring, wide.state.limit.item()
    wide.take_over(G.weights)
    with Scratch() as scratch:
        far, reached, pulled = (scratch.vector(dtype, G.n) for _ in range(3))
        bulk.select(far, d, ">", limit)
        bulk.select(reached, d, "<=", limit)
        wide.masks.pull(pulled, G.weights_in, semiring.turn(reached), semiring.product(dtype), far)
        bulk.assign(d, semiring.turn(pulled), accum=binary.min[dtype])
    wide.follow_write()
    wide.hand_back()
