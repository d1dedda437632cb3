"""Splits the edges by weight, so that most of the heavy ones need never be looked at twice.

A minimum forest of the edges below any weight is part of one of the whole graph. In most graphs
a few light edges a vertex connect nearly everything, and only the heavy edges that leave that
giant fragment still matter.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from graphblas import Matrix

from ...grb import Rows, Scratch, as_csr, costs, kernel, sample_entries, where
from .edges import Edges, listing
from .fragments import Fragments
from .neighbours import nearest_neighbours

# Adds to the fragments what they lack of a minimum forest of a symmetric FP64 or INT64 matrix.
Method = Callable[[Fragments, Matrix], None]

# With d light entries in a row, about e^-d of the vertices miss the giant, and an entry of their
# rows costs about as much as a light one: the sum is least near 3, on any machine.
LIGHT_DEGREE = 3
TIES_A_ROW = 2  # an edge has two ends
# A sample with this many light entries gives their share to a seventh. One costs a call in Python.
LIGHT_SAMPLES, LEAST_SAMPLE, ENTRIES_A_SAMPLE = 48, 256, 4096


class Split(NamedTuple):
    light: Matrix
    tie: Any  # a weight just above the light ones and too common to join them, or None


def split_pays(A: Matrix) -> bool:
    """Whether the entries set aside outweigh a selection and a second look at every vertex."""
    heavy = A.nvals - 2 * (LIGHT_DEGREE + 1) * A.nrows
    overhead = 20 * costs.NOTATION_CALL + LEAST_SAMPLE * costs.CALL / 2
    return bool(heavy > 0 and heavy > costs.break_even(costs.RELAX, costs.ENTRY, overhead))


def split_by_weight(A: Matrix, scratch: Scratch) -> Split:
    """About ``LIGHT_DEGREE`` of the lightest entries a row."""
    wanted = LIGHT_SAMPLES * A.nvals // (max(LIGHT_DEGREE, 1) * A.nrows)
    size = max(LEAST_SAMPLE, min(wanted, A.nvals // ENTRIES_A_SAMPLE))
    sample = sorted(sample_entries(A, size)[1])
    rank = min(len(sample) * LIGHT_DEGREE * A.nrows // A.nvals, len(sample) - 1)
    bound = sample[rank]
    is_common = bound == sample[min(2 * rank + 1, len(sample) - 1)]
    light = scratch.hold(where(A, "<" if is_common else "<=", bound).new())
    return Split(scratch.hold(as_csr(light)), bound if is_common else None)


def light_first(fragments: Fragments, A: Matrix, method: Method) -> None:
    """Run a method on the light edges, and again on those that leave the trees that it made."""
    if split_pays(A):
        with Scratch() as scratch:
            light, tie = split_by_weight(A, scratch)
            if light.nvals:
                method(fragments, light)
            else:
                fragments.hook(nearest_neighbours(A, tie))
        if tie is not None:  # no lighter edge joins two fragments, so these come in any order
            fragments.join(listing(_some_ties, A, TIES_A_ROW * A.nrows, tie))
        if fragments.count > 1 and not fragments.are_vertices:
            fragments.pass_over_the_largest()
    if fragments.count > 1:
        method(fragments, A)


@kernel
def _some_ties(A: Rows, n: int, weight: Any, out: Edges) -> int:
    """The first few edges of one weight in each row."""
    count = 0
    for tail in range(n):
        goal = count + TIES_A_ROW
        for head in A.row(tail):
            if A.value() == weight:
                count = out.put(count, tail, head, weight)
                if count == goal:
                    break
    return count
