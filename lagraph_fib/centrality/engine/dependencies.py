"""Brandes's two sweeps over the tight edges of one source, in element calls.

    forward     σ(w) = Σ σ(v)                       over tight edges v → w: the number of paths
    backward    δ(v) = Σ σ(v)/σ(w) · (1 + δ(w))     the paths through v, as shares of their pairs

Each term of δ is the flow along its edge. Path counts grow exponentially (a grid of 520 by 520 has
more than FP64 can hold), so a count is a float times a power of two that is kept beside it.

A write costs six reads. So no vector is reset between sources, and σ is written only where it is
not 1: with weights, that is almost nowhere.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph
from ...grb import Cells, Scratch, cells, full, kernel
from ...parallel.batches import Sources
from .path_dag import DistanceDags, LevelDags, PathDag

# A count is scaled down when it passes 2^512, which leaves room to add any number of them.
SCALE_BITS = 512
SCALE = 2.0**SCALE_BITS
# How far the forward sweep has come with a vertex. Only TIED ones have their σ stored.
UNSEEN, ONE_PATH, TIED = range(3)


class _State(NamedTuple):
    """All but the score are indexed by a vertex's place in the order."""

    paths: Cells  # σ = paths · 2^exponent
    exponent: Cells  # zero between sources
    dependency: Cells  # δ; stale where no tight edge leaves, as it is 0 there
    score: Cells  # of each vertex, or of each entry of the matrix
    mark: NDArray[np.int8]  # UNSEEN between sources


@kernel
def _count_paths(dag: PathDag, reached: int, state: Any) -> bool:
    """Return whether any count was scaled; until then, no exponent need be read."""
    paths, exponent, mark, is_scaled = state.paths, state.exponent, state.mark, False
    for tail in range(reached):
        count = paths[tail] if mark[tail] == TIED else 1.0
        power = exponent[tail] if is_scaled else 0
        if count > SCALE:
            count, power, is_scaled = count / SCALE, power + SCALE_BITS, True
            paths[tail], exponent[tail] = count, power
        for slot in range(dag.spans[tail, 0], dag.spans[tail, 1]):
            head = dag.heads[slot]
            if mark[head] == UNSEEN and mark[tail] != TIED:
                mark[head] = ONE_PATH
                continue
            added, earlier = count, paths[head] if mark[head] == TIED else 1.0 * mark[head]
            shift = power - exponent[head] if is_scaled else 0
            if shift > 0:
                earlier, exponent[head] = math.ldexp(earlier, -shift), power
            elif shift < 0:
                added = math.ldexp(count, shift)
            paths[head], mark[head] = earlier + added, TIED
    return is_scaled


@kernel
def _sweep(dag: PathDag, reached: int, state: Any, owner: NDArray[np.int64]) -> None:
    """``owner`` is empty, or that of an unrolled graph, whose new vertices are no path's end."""
    order, spans, heads, entries, _ = dag
    paths, exponent, dependency, score, mark = state
    is_scaled = _count_paths(dag, reached, state)
    source = owner[order[0]] if len(owner) else order[0]
    for tail in range(reached - 1, -1, -1):
        if spans[tail, 0] == spans[tail, 1]:
            continue
        vertex = owner[order[tail]] if len(owner) else order[tail]
        count = paths[tail] if mark[tail] == TIED else 1.0
        through = onward = 0.0
        for slot in range(spans[tail, 0], spans[tail, 1]):
            head = heads[slot]
            is_end = not len(owner) or owner[order[head]] == order[head]
            flow = is_end + dependency[head] * (spans[head, 0] < spans[head, 1])
            if mark[head] == TIED:
                flow *= count / paths[head]
                shift = exponent[tail] - exponent[head] if is_scaled else 0
                if shift:
                    flow = math.ldexp(flow, shift)
            if len(entries):
                score[entries[slot]] += flow
            through += flow
            if not len(owner) or owner[order[head]] != vertex:
                onward += flow
        dependency[tail] = through
        if vertex != source and not len(entries):
            score[vertex] += onward
    for place in range(reached):
        mark[place] = UNSEEN
        if is_scaled and exponent[place]:
            exponent[place] = 0


def scores_by_source(
    G: PreparedGraph, sources: Sources, of_edges: bool, weighted: bool, owner: NDArray[np.int64]
) -> Vector:
    """Sum over the sources the score of each vertex, or of each entry of ``G.edges`` in order."""
    score = full(dtypes.FP64, G.edges.nvals if of_edges else G.n, 0)
    with Scratch() as scratch:
        dags = (DistanceDags if weighted else LevelDags)(G, scratch, of_edges)
        state = _State(
            paths=cells(scratch.full(dtypes.FP64, G.n, 0)),
            exponent=cells(scratch.full(dtypes.INT32 if G.n < 2**31 else dtypes.INT64, G.n, 0)),
            dependency=cells(scratch.full(dtypes.FP64, G.n, 0)),
            score=cells(score),
            mark=np.zeros(G.n, np.int8),
        )
        for source in sources.tolist():
            _sweep(dags.dag, dags.search(source), state, owner)
    return score
