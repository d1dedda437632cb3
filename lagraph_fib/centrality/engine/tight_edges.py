"""The edges that lie on shortest paths from one source, as a Matrix, in bulk calls.

An edge u → v is *tight* if d(u) + w(u, v) ≤ d(v). A product with a diagonal matrix on the left
joins each edge to its tail's distance, and one on the right compares it with its head's.

In a wide graph most distances fall in a narrow window, and an edge heavier than the window is wide
can be tight only if it leaves a vertex before the window or enters one beyond. So the light edges
are tested, and of the heavy ones only those few rows and columns.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, semiring

from ...graph import PreparedGraph
from ...grb import Scratch, as_csr, new_csr
from ...paths.engine.lengths import greatest_distance
from ...paths.engine.properties import edge_sample, heavy_weight, light_edges
from .weights import tie_stretch


def tight_edges(G: PreparedGraph, distance: Vector, scratch: Scratch) -> Matrix:
    """``distance`` has an entry for each vertex reached, and the weights have headroom."""
    dtype = G.weights.dtype
    with Scratch() as own:
        tight = scratch.hold(new_csr(bool, G.n, G.n))
        start = own.full(dtype, G.n, greatest_distance(G) // 2)  # an unreached tail is too far,
        start(binary.second) << distance
        bound = own.full(dtype, G.n, -1)  # and an unreached head too near
        bound(binary.second) << binary.times(distance, tie_stretch(G)).new()
        heavy = heavy_weight(G)
        if heavy is None:
            tight << _within(start, G.weights, bound, own)
        else:
            floor = _window_floor(G, start, heavy)
            early = own.hold(start.select("<=", floor).new())
            late = own.hold(bound.select(">=", floor + heavy).new())
            light = _within(start, light_edges(G), bound, own)
            edges = own.hold(_within(early, G.weights, bound, own).new())
            # Along the edges in, the same test reads -d(v) + w ≤ -d(u).
            late, start = own.hold((-late).new()), own.hold((-start).new())
            edges(binary.any) << own.hold(_within(late, G.weights_in, start, own).new()).T
            tight << binary.any(own.hold(light.new()) | edges)
        return tight


def _within(start: Vector, W: Matrix, bound: Vector, scratch: Scratch) -> Any:
    """The edges with start(tail) + w ≤ bound(head), for the tails that ``start`` has."""
    left, right = (scratch.hold(as_csr(scratch.hold(side.diag()))) for side in (start, bound))
    lengths = scratch.hold(left.mxm(W, semiring.min_plus).new())
    fits = scratch.hold(lengths.mxm(right, semiring.lor_le).new())
    return fits.select("==", True)


def _window_floor(G: PreparedGraph, start: Vector, width: Any) -> Any:
    """Where the window holds the tails of the most edges, judged by a sample."""
    sample = np.sort(start[edge_sample(G).tails].new().to_dense())
    inside = np.searchsorted(sample, sample + width) - np.searchsorted(sample, sample, "right")
    return sample[inside.argmax()].item()
