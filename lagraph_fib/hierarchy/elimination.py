"""Builds a contraction hierarchy (Geisberger, Sanders, Schultes and Delling) by elimination.

Each level removes an independent set I, of low degree, and keeps the rest R. No edge joins two
vertices of I, so a path passes through them one at a time, and the Schur complement

    A' = A[R,R]  min  A[R,I] min.+ A[I,R]

has the distances of A among R (Carré). Its new edges are the *shortcuts*. An edge that is no
shorter than some path of two others, its *witness*, is dropped.

The levels go on while they pay, and what is left is the *core*. A small core is eliminated further,
to a *summit* of a few hundred vertices, from which ``core.py`` fills its table.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from .. import tuning
from ..graph import PreparedGraph
from ..grb import Indices, Scratch, as_csr, bulk, check_stop, largest, release, small_tasks, where
from ..search.lengths import greatest_distance
from .levels import Levels, Size, selection


class _Remainder(NamedTuple):
    """The graph between two levels."""

    A: Matrix
    vertices: Indices  # the graph's index of each row

    @property
    def size(self) -> Size:
        return Size(len(self.vertices), bulk.nvals(self.A))


class _Level(NamedTuple):
    """The vertices of I, and a row for each, in the graph's columns."""

    vertices: Indices
    up: Matrix  # A[I,R]
    down: Matrix  # A[R,I]ᵀ


def eliminate(
    G: PreparedGraph, advance: Callable[[int], Any], budget: float = math.inf
) -> Levels | None:
    """The levels over non-negative weights, or ``None`` if they cost more than a budget in ns."""
    with Scratch() as scratch, small_tasks():
        A = G.weights.select("offdiag").new(name="A") if G.nself_edges else G.weights
        rest = _Remainder(A, np.arange(G.n))
        random, room = np.random.default_rng(0), tuning.hierarchy_bytes(*rest.size)
        levels: list[_Level] = []
        sizes, entries, climbed, is_tabled = [rest.size], 0, 0, False
        core, paid = rest, 0  # what the last level that paid left, and how many those were
        while True:
            check_stop()
            n, edges = rest.size
            heaviest = bulk.reduce(rest.A, monoid.max[A.dtype]) if edges else 0
            climbed += heaviest  # bounds a path up the levels, as n · heaviest does one in the core
            if 8 * (climbed + n * heaviest) >= greatest_distance(G):
                break
            if is_tabled := tuning.is_summit(n) and _always_advances(rest.A, n):
                break
            if (budget := budget - tuning.level_cost(n, edges)) < 0:
                return None
            if (found := _next_level(G, rest, random)) is None:
                break
            level, after = found
            entries += sum(bulk.nvals(scratch.hold(part)) for part in (level.up, level.down))
            pays = tuning.level_pays(core.size, after.size)
            fits = Levels.bytes_for(G, entries, after.size.edges) <= room
            may_pay = tuning.levels_may_pay(core.size, after.size, len(levels) - paid)
            if not fits or not (pays or may_pay or tuning.is_near_a_table(n, edges)):
                release(after.A)
                break
            levels.append(level)
            sizes.append(after.size)
            advance(len(level.vertices))
            if rest is not core:
                _discard(rest, G)
            if pays:
                _discard(core, G)
                core, paid = after, len(levels)
            rest = after
        advance(len(rest.vertices))
        if rest is not core:
            _discard(core if is_tabled else rest, G)
        if not is_tabled:
            return _ordered(G, levels[:paid], sizes[: paid + 1], core, False)
        below = sum(size.vertices > tuning.core_vertices() for size in sizes)
        return _ordered(G, levels, sizes[: below + 1], rest, True)


def _discard(rest: _Remainder, G: PreparedGraph) -> None:
    if rest.A is not G.weights:
        release(rest.A)


def _always_advances(A: Matrix, hops: int) -> bool:
    """Whether no weight is zero, or light enough to be rounded away in a path of so many edges."""
    if not bulk.nvals(A):
        return True
    lightest, heaviest = (bulk.reduce(A, which[A.dtype]) for which in (monoid.min, monoid.max))
    return lightest > (sys.float_info.epsilon * hops * heaviest if A.dtype == dtypes.FP64 else 0)


def _next_level(
    G: PreparedGraph, rest: _Remainder, random: np.random.Generator
) -> tuple[_Level, _Remainder] | None:
    """One step of the elimination, unless its shortcuts would be too many."""
    (A, vertices), min_plus = rest, semiring.min_plus
    with Scratch() as scratch:
        hold = scratch.hold
        Near = hold(A.ewise_add(A.T, binary.first).new(name="Near")) if G.directed else A
        degree = scratch.full(dtypes.FP64, A.nrows, 0)
        score = hold(Vector.from_dense(random.random(A.nrows), name="score"))  # breaks the ties
        degree(binary.plus) << Near.mxv(score, semiring.plus_pair[dtypes.FP64])
        score(binary.plus) << degree
        chosen = _independent_set(Near, score, scratch)
        degree << degree.ewise_mult(chosen, binary.first)
        pairs = degree.inner(degree, semiring.plus_times).new().get(0)  # bounds the shortcuts
        if pairs > tuning.most_shortcuts(bulk.nvals(Near)):
            return None
        gone = bulk.indices(chosen)  # I
        kept = np.delete(np.arange(A.nrows), gone)  # R
        Out = hold(A[gone, kept].new(name="Out"))
        In = hold((A[kept, gone] if G.directed else Out.T).new(name="In"))
        Shortcuts = hold(In.mxm(Out, min_plus).new(name="Shortcuts"))  # A[R,I] min.+ A[I,R]
        Shortcuts << Shortcuts.select("offdiag")
        Schur = hold(A[kept, kept].new(name="Schur"))
        Schur(binary.min) << Shortcuts  # A' = A[R,R] min Shortcuts
        release(Shortcuts)
        if not tuning.witnesses_pay(rest.size, Size(len(kept), Schur.nvals)):
            return None
        Spread = hold(selection(vertices[kept], G.n, A.dtype))  # from R's columns to the graph's
        up = Out.mxm(Spread, semiring.min_first).new(name="up")
        down = In.T.mxm(Spread, semiring.min_first).new(name="down") if G.directed else up
        for used in (Out, In, Spread):
            release(used)
        after = _Remainder(_without_witnessed(Schur, G.directed), vertices[kept])
        return _Level(vertices[gone], up, down), after


def _independent_set(Near: Matrix, score: Vector, scratch: Scratch) -> Vector:
    """Two of Luby's rounds. The second is among the vertices whose score is below the mean."""
    chosen = _local_minima(Near, score, scratch)
    mean = bulk.reduce(score, monoid.plus[dtypes.FP64]) / score.size
    barred = scratch.hold(where(score, ">", mean).new())
    barred(binary.min) << chosen.vxm(Near, semiring.min_first[dtypes.FP64])  # the neighbours
    score(barred.S) << math.inf
    return _local_minima(Near, score, scratch)  # which the first round's still are


def _local_minima(Near: Matrix, score: Vector, scratch: Scratch) -> Vector:
    """The vertices whose score is below all their neighbours'."""
    lead = scratch.full(dtypes.FP64, score.size, sys.float_info.max)
    lead(binary.min) << Near.mxv(score, semiring.min_second[dtypes.FP64])
    lead(binary.minus) << score
    return scratch.hold(where(lead, ">", 0).new(name="I"))


def _without_witnessed(A: Matrix, directed: bool) -> Matrix:
    """Drop the edges that a path of two others can stand in for.

    Both edges of a witness must be lighter than the one dropped, or two edges could each be dropped
    for the other. So a tie counts only if every edge adds something.
    """
    is_needed = binary.lt if _always_advances(A, 2) else binary.le
    with Scratch() as scratch:
        Witness = scratch.hold(Matrix(A.dtype, *A.shape, name="Witness"))
        Witness(A.S, axb_method="dot") << A.mxm(A if directed else A.T, semiring.min_plus)
        Needed = scratch.hold(A.ewise_union(Witness, is_needed, 0, largest(A.dtype)).new())
        release(Witness)
        Needed << where(Needed, "==", True)
        return A.ewise_mult(Needed, binary.first[A.dtype]).new(name="A")


def _ordered(
    G: PreparedGraph, levels: list[_Level], sizes: list[Size], rest: _Remainder, is_tabled: bool
) -> Levels:
    """Stack the levels' rows, the last level first, and put the columns in the same order."""
    dtype, levels = G.weights.dtype, levels[::-1]
    groups = [rest.vertices, *(level.vertices for level in levels)]
    order = np.concatenate(groups)

    def stacked(blocks: list[Matrix], name: str) -> Matrix:
        with Scratch() as scratch:
            Stack = scratch.hold(Matrix(dtype, G.n, G.n))
            Stack.ss.concat(
                [[block] for block in (Matrix(dtype, len(rest.vertices), G.n), *blocks)]
            )
            for block in blocks:
                release(block)
            Order = scratch.hold(selection(order, G.n, dtype))
            return as_csr(Stack.mxm(Order.T, semiring.min_first).new(name=name))

    up = stacked([level.up for level in levels], "up")
    down = stacked([level.down for level in levels], "down") if G.directed else up
    ends = np.cumsum([len(group) for group in groups])
    edges = rest.A.dup() if rest.A is G.weights else rest.A  # the user may edit the graph's
    return Levels(order, ends, sizes, up, down, as_csr(edges), is_tabled)
