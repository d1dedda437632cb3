"""Degrees without self-loops, and values on a matrix's entries that come from its ends."""

from __future__ import annotations

from graphblas import Matrix, Vector, semiring

from ...graph import PreparedGraph, graph_property, row_counts
from ...grb import Scratch


@graph_property
def simple_degree(G: PreparedGraph) -> Vector:
    """The row counts of ``G.simple``; a full INT64 vector, shared like the graph."""
    return row_counts(G.simple) if G.nself_edges else G.out_degree


def at_tails(x: Vector, A: Matrix) -> Matrix:
    """diag(x) any.first A: the entry (i, j) of A holds x(i), and is dropped if there is none."""
    with Scratch() as scratch:
        return scratch.hold(x.diag()).mxm(A, semiring.any_first[x.dtype]).new()
