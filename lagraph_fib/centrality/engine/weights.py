"""What betweenness and closeness make of a graph's weights."""

from __future__ import annotations

from graphblas import binary, dtypes, semiring

from ...graph import PreparedGraph, refuse_negative_weights
from ...grb import INT64_MAX, Scratch

TIE = 1e-12  # float lengths that differ by less than this part of themselves are equal
# Dropping beaten edges costs about 2 ns for each path of two edges, and this many more for each
# edge. A search costs 25 ns an edge, so with a source for each such step the risk is under a tenth.
STEPS_PER_EDGE = 32


def common_length(G: PreparedGraph, weighted: bool, algorithm: str) -> float | None:
    """The length of every edge, if it is one positive number: then counting edges will do."""
    if not weighted or G.emin is None:
        return 1.0
    refuse_negative_weights(G, algorithm, "shift or drop such edges, or pass weighted=False")
    return float(G.emin) if 0 < G.emin == G.emax else None


def without_beaten_edges(G: PreparedGraph, sources: int) -> PreparedGraph:
    """Drop the edges that a path of two others beats, if enough searches are to follow.

    They lie on no shortest path, and in a graph with many triangles they are most of the edges.
    """
    W, m = G.weights, G.weights.nvals
    if sources <= STEPS_PER_EDGE or G.emax > INT64_MAX // 2:
        return G
    two_edge_paths = G.in_degree.inner(G.out_degree, semiring.plus_times[dtypes.FP64]).get(0)
    if two_edge_paths + STEPS_PER_EDGE * m > sources * m:
        return G
    # A float edge that loses by less might still tie, at the end of the longest path.
    margin = 2 * TIE * G.n * G.emax if W.dtype == dtypes.FP64 else 0
    with Scratch() as scratch:
        detour = scratch.hold(W.mxm(W, semiring.min_plus).new(mask=W.S))
        detour << detour.apply(binary.plus, right=margin)
        beaten = scratch.hold(detour.ewise_mult(W, binary.lt).new())
        return G.derived(W.dup(mask=~beaten.V), G.directed)
