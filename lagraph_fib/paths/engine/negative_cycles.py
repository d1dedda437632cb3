"""Runs Bellman-Ford, and gives either the distances or a cycle of negative length.

Whether a cycle is negative is decided by the exact sum of its weights, and so does not depend on
the source. Rounding can mislead a search over floats in two ways:

- A cycle of length zero can look negative, as (0.1 + 0.7) - 0.7 < 0.1 does. The search then starts
  again with sums rounded up, under which only a truly negative cycle can form.
- A negative one can vanish, as 1e9 - 1e-9 does. ``exact_cycles.py`` looks for those.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from graphblas import Vector

from ...errors import NegativeCycleError
from ...graph import PreparedGraph
from ...grb import Indices
from ...grb.lookup import lookup
from ...search.lengths import refuse_overflow
from .exact_cycles import hidden_negative_cycle
from .goldberg_radzik import Labels, correct_labels

VERTICES_SHOWN = 8
ROUNDING = Fraction(1, 2**50)  # a sum this small beside its terms may have been meant as zero


def labels_without_cycle(
    G: PreparedGraph, sources: Indices, initial: Vector | None = None
) -> Labels:
    """The shortest paths from ascending sources; NegativeCycleError if they reach one."""
    labels = correct_labels(G, sources, initial)
    if labels.cycle and sum(_exact_weights(G, labels.cycle)) >= 0:
        labels = correct_labels(G, sources, initial, round_up=True)
    cycle = labels.cycle
    if not cycle and labels.has_rounded and G.emin < 0:
        cycle = hidden_negative_cycle(G, labels.distance)
    if cycle:
        raise _cycle_error(G, cycle)
    if labels.too_high:
        refuse_overflow(G, labels.distance)
    return labels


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
