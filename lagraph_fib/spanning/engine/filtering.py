"""Splits the edges by weight, so that most of the heavy ones need never be looked at twice.

A minimum forest of the edges below any weight is part of one of the whole graph. In most graphs
a few light edges a vertex connect nearly everything, and only the heavy edges that leave that
giant fragment still matter.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from graphblas import Matrix

from ...grb import Scratch, as_csr, sample_entries
from ..forest import Method
from .edges import Edges
from .fragments import Fragments

# Sorting and uniting cost some 50 ns a light entry. With d of them in a row, about e^-d of the
# vertices miss the giant, and each entry of their rows costs as much: the sum is least near 4.
LIGHT_DEGREE = 4
# The split costs 3 ns an entry and a second look at each vertex, so it must set half aside.
MOST_LIGHT = 1 / 2
SAMPLE_SIZE = 256


class Split(NamedTuple):
    light: Matrix
    tie: Any  # a weight just above the light ones and too common to join them, or None


def split_by_weight(A: Matrix, scratch: Scratch) -> Split | None:
    """About ``LIGHT_DEGREE`` of the lightest entries a row; ``None`` if A has few more."""
    if LIGHT_DEGREE * A.nrows >= MOST_LIGHT * A.nvals:
        return None
    sample = sorted(sample_entries(A, SAMPLE_SIZE)[1])
    rank = len(sample) * LIGHT_DEGREE * A.nrows // A.nvals
    bound = sample[rank]
    is_common = bound == sample[min(2 * rank + 1, len(sample) - 1)]
    light = scratch.hold(A.select("<" if is_common else "<=", bound).new())
    return Split(scratch.hold(as_csr(light)), bound if is_common else None)


def light_first(A: Matrix, method: Method) -> Edges:
    """Run a method on the light edges, and again on the graph that its trees contract to."""
    with Scratch() as scratch:
        split = split_by_weight(A, scratch)
        if split is None or split.tie is not None:  # too few light edges for a giant
            return method(A)
        fragments = Fragments(A.nrows, scratch)
        fragments.join(method(split.light))
        return fragments.complete(A, method)
