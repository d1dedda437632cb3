"""Borůvka's method in bulk calls: every vertex takes its lightest edge, and the trees contract.

Each round at least halves the vertices that have an edge, so there are O(log n) rounds of O(m + n)
work. Among equal edges a vertex takes the one to the lowest neighbour; the only cycles are then
edges taken from both ends, which the union-find drops. Where the graph is dense enough to split
(``filtering.py``), the rounds run on the light edges first.
"""

from __future__ import annotations

from graphblas import Matrix, monoid, semiring

from ..grb import Scratch, as_csr
from .engine.edges import Edges, lightest_weights, listed, room_for
from .engine.filtering import light_first
from .engine.fragments import Fragments


def boruvka(A: Matrix) -> Edges:
    return light_first(A, _without_loops)


def _without_loops(A: Matrix) -> Edges:
    with Scratch() as scratch:
        return _rounds(scratch.hold(as_csr(A.select("offdiag").new())))


def _rounds(A: Matrix) -> Edges:
    """The forest of a graph without self-loops."""
    if not A.nvals:
        return room_for(0, A)
    with Scratch() as scratch:
        fragments = Fragments(A.nrows, scratch)
        fragments.join(_lightest_edges(A))
        return fragments.complete(A, _rounds)


def _lightest_edges(A: Matrix) -> Edges:
    with Scratch() as scratch:
        lightest = lightest_weights(A, scratch)
        # tight(u, v) = (A(u, v) == lightest(u))
        tight = scratch.hold(scratch.hold(lightest.diag()).mxm(A, semiring.any_eq).new())
        tight << tight.select("==", True)
        columns = scratch.hold(tight.apply("colindex", 0).new())
        partner = scratch.hold(columns.reduce_rowwise(monoid.min).new())
        weights = scratch.hold(lightest.dup(mask=partner.S)).to_coo(indices=False)[1]
        vertices, partners = partner.to_coo()
        return listed(vertices, partners, weights)
