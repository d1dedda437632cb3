"""Bellman-Ford over the vertices that changed (LAGraph's algorithm 6, made sparse).

``engine/passes.py`` has the passes and their order. Whether a cycle is negative is decided by the
exact sum of its weights, and so does not depend on the source. Rounding can mislead a search over
floats in two ways:

- A cycle of length zero can look negative, as (0.1 + 0.7) - 0.7 < 0.1 does. The search then starts
  again with sums rounded up, under which only a truly negative cycle can form.
- A negative one can vanish, as 1e9 - 1e-9 does. ``engine/exact_cycles.py`` looks for those.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import NegativeCycleError
from ..graph import PreparedGraph, prepare
from ..grb import lookup, memory_errors
from .engine.exact_cycles import hidden_negative_cycle
from .engine.lengths import refuse_overflow
from .engine.passes import correct_labels
from .result import ShortestPaths

VERTICES_SHOWN = 8
ROUNDING = Fraction(1, 2**50)  # a sum this small beside its terms may have been meant as zero


@memory_errors
def bellman_ford(G: Any, source: Any, *, parents: bool = False) -> ShortestPaths:
    """Shortest paths over weights of any sign: O(nm) at worst, and O(m + n) without cycles.

    The parameters are those of ``dijkstra``. In an undirected graph a negative edge is a negative
    cycle.

    Raises
    ------
    NegativeCycleError
        If a source can reach one, by the exact sum of its weights. ``cycle`` lists its vertices.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2], [1, 2, 1], [2, 5, -4])
    >>> lg.bellman_ford(G, 0).distance.to_dict()
    {0: 0, 1: 1, 2: 5}
    """
    G = prepare(G)
    sources = np.unique(G.naming.indices(source))
    labels = correct_labels(G, sources)
    if labels.cycle and sum(_exact_weights(G, labels.cycle)) >= 0:
        labels = correct_labels(G, sources, round_up=True)
    cycle = labels.cycle
    if not cycle and labels.has_rounded and G.emin < 0:
        cycle = hidden_negative_cycle(G, labels.distance)
    if cycle:
        raise _cycle_error(G, cycle)
    if labels.too_high:
        refuse_overflow(G, labels.distance)
    return ShortestPaths(labels.distance, labels.parent if parents else None, _naming=G.naming)


def _exact_weights(G: PreparedGraph, cycle: list[int]) -> list[Fraction]:
    A = lookup(G.weights)
    return [Fraction(A.get(tail, head, 0)) for tail, head in pairwise([*cycle, cycle[0]])]


def _cycle_error(G: PreparedGraph, cycle: list[int]) -> NegativeCycleError:
    start, weights = cycle.index(min(cycle)), _exact_weights(G, cycle)
    cycle = cycle[start:] + cycle[:start]
    names = [G.naming.text(vertex) for vertex in cycle[:VERTICES_SHOWN]]
    names += ["..."] * (len(cycle) > VERTICES_SHOWN) + names[:1]
    remedy = "raise or drop one of its edges"
    if len(cycle) == 2 and not G.directed:
        remedy = "an undirected edge goes both ways, so it cannot be negative"
    elif G.weights.dtype == "FP64" and -sum(weights) < ROUNDING * sum(map(abs, weights)):
        remedy = (
            f"its floats sum to exactly {float(sum(weights)):.2g}, so if they were meant to "
            "cancel, scale the weights to integers"
        )
    cause = f"the cycle {' -> '.join(names)} has negative length"
    return NegativeCycleError(f"{cause}; {remedy}", cycle, _naming=G.naming)
