"""Each vertex's nearest neighbour, by one walk along the rows."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix

from ...grb import NONE, Rows, kernel, rows
from .edges import Edges, one_each


def nearest_neighbours(A: Matrix, floor: Any) -> Edges:
    """The lightest edge of each vertex. ``floor`` is the least weight in A."""
    _nearest(rows(A), floor, found := one_each(A.nrows, A))
    return found


@kernel
def _nearest(A: Rows, floor: Any, found: Edges) -> None:
    for tail in range(len(found.tails)):
        best, least = NONE, floor
        for head in A.row(tail):
            weight = A.value()
            if (head != tail) & ((best == NONE) | (weight < least)):
                best, least = head, weight
            if (least == floor) & (best != NONE):
                break
        found.put(tail, tail, best, least)
