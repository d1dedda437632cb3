"""Weighted degrees."""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, dtypes, monoid

from ..grb import INT64_MAX, bulk, full, where
from .prepared import PreparedGraph


def strengths(G: PreparedGraph, W: Any) -> Vector:
    """The sum of each row of the weights, or of their ``.T``; 0 for a row without entries."""
    sums = full(W.dtype, G.n, 0)
    sums(binary.plus) << W.reduce_rowwise(monoid.plus)
    if W.dtype == dtypes.INT64 and G.n * max(-(G.emin or 0), G.emax or 0) > INT64_MAX:
        # A sum that wrapped is a multiple of 2^64 away from the same sum in floats.
        gap = W.reduce_rowwise(monoid.plus[float]).new().ewise_mult(sums, binary.minus).new()
        for vertex in bulk.indices(where(gap.apply("abs").new(), ">", 2.0**63).new())[:1]:
            cause = f"the weights at {G.naming.text(vertex)} sum past INT64"
            raise OverflowError(f"{cause}; use floats")
    return sums
