"""PageRank: the share of its time that a random walker spends at each vertex.

With probability d the walker follows an edge out of its vertex, and otherwise it jumps to a
vertex drawn from p. One step of the power method is

    r ← d Aᵀ (r ⊘ out) + (1 - d + d Σ r(sinks)) p,

which is Graphalytics' definition and Algorithm 5 of "LAGraph Algorithms". The GAP benchmark
leaves out the term for the sinks.

The error shrinks by the factor d a step at worst. On an undirected graph the eigenvalues are real,
so Chebyshev's recurrence over the last two iterates brings that down to d / (1 + √(1 - d²)): from
0.85 to 0.56. It takes over when plain steps are seen to do worse.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from graphblas import Vector, binary, monoid, semiring, unary
from graphblas.dtypes import FP64

from ..errors import ConvergenceError, GraphError
from ..graph import PreparedGraph, checks, prepare, refuse_negative_weights
from ..grb import Scratch, full, memory_errors

# Chebyshev's recurrence adds up to two fifths to the cost of a step, and must make up for it.
CHEBYSHEV_COST = 1.4
# Its error bound grows with the root of the ratio between the vertices' total weights. Past this
# ratio that takes back half of what it saves.
CHEBYSHEV_SPREAD = 1e12
# Totals beyond this size, or below its reciprocal, could overflow or vanish in r ⊘ out.
SAFE_TOTAL = 1e100


@memory_errors
def pagerank(
    G: Any,
    *,
    damping: float = 0.85,
    tol: float = 1e-6,
    max_iter: int = 100,
    iterations: int | None = None,
    weighted: bool = False,
    personalization: Any = None,
    sinks: str = "spread",
) -> Vector:
    """The PageRank of every vertex, in O(m + n) time a step.

    Parameters
    ----------
    G : PreparedGraph or matrix
        A self-loop is an edge like any other.
    damping : float
        The probability of following an edge, from 0 to 1.
    tol : float
        Stop when a step changes the scores by at most this much in all (the L1 norm).
    max_iter : int
        The most steps that may be taken to reach ``tol``.
    iterations : int, optional
        Take exactly this many plain steps from the jump distribution, whatever ``tol`` and
        ``max_iter`` say.
    weighted : bool
        Follow edges in proportion to their weights, which must not be negative. A vertex whose
        edges all weigh zero is then a sink.
    personalization : Vector, sequence of n numbers or {vertex: number}, optional
        Where the walk jumps to, in proportion. By default every vertex alike.
    sinks : {"spread", "drop"}
        The score of a vertex with no way out is spread like a jump, so that the scores sum to 1,
        or dropped, as in the GAP benchmark.

    Returns
    -------
    Vector
        A full FP64 vector.

    Raises
    ------
    ConvergenceError
        If ``max_iter`` steps do not reach ``tol``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> lg.pagerank(G).to_dense().round(3)
    array([0.184, 0.341, 0.474])
    >>> lg.pagerank(G, personalization={1: 1}).to_dense().round(3)
    array([0.   , 0.541, 0.459])
    """
    G = prepare(G)
    damping = float(checks.number(damping, "damping", 0, 1))
    tol = checks.number(tol, "tol", 0)
    steps = checks.whole_number(max_iter, "max_iter", 1)
    if iterations is not None:
        steps = checks.whole_number(iterations, "iterations")
    spread = checks.choice(sinks, ("spread", "drop"), "sinks") == "spread"
    if weighted:
        refuse_negative_weights(G, "pagerank", "use weighted=False, or shift or drop such edges")
    if G.n == 0:
        return Vector(FP64, 0)

    with Scratch() as scratch:
        jump = scratch.hold(_jump_distribution(personalization, G.n))
        walk = _Walk(G, scratch, damping, jump, weighted, spread)
        if iterations is None:
            start = scratch.hold(walk.guess() if personalization is None else jump.dup())
            return _converge(walk, start, tol, steps, scratch)
        rank, previous = jump.dup(), scratch.vector(FP64, G.n)
        for _ in range(steps):
            previous << rank
            walk.step(rank, previous)
        return rank


class _Walk:
    """The random walk on one graph."""

    def __init__(
        self,
        G: PreparedGraph,
        scratch: Scratch,
        damping: float,
        jump: Vector,
        weighted: bool,
        spread: bool,
    ) -> None:
        self.damping, self.jump, self.spread = damping, jump, spread
        self.reversible = G.can_pull and not G.directed  # finding out would cost a transpose
        # Without a transpose at hand, pushing along the rows costs less than making one.
        self._into = G.AT if G.can_pull else G.edges.T
        self._semiring = (semiring.plus_times if weighted else semiring.plus_second)[FP64]
        self._out = out = scratch.full(FP64, G.n, 0)
        if weighted:
            self._weigh(G, out, scratch)
        else:
            out << G.out_degree
        self._sinks = scratch.hold(binary.iseq(out, 0.0).new())
        self._has_sinks = bool(self._sinks.reduce(monoid.max).get())
        # Any divisor will do for a sink, since nothing leaves it.
        self._per_edge = scratch.hold(out.ewise_mult(self._sinks, binary.plus).new())
        self._per_edge << binary.truediv(damping, self._per_edge)
        self._work = scratch.vector(FP64, G.n)

    def _weigh(self, G: PreparedGraph, out: Vector, scratch: Scratch) -> None:
        """Make the walk follow the weights, and total them in ``out``."""
        A = G.edges if G.edges.dtype == FP64 else scratch.hold(G.edges.dup(FP64))
        totals = scratch.hold(A.reduce_rowwise(monoid.plus).new())
        totals << totals.select(">", 0)
        least, most = totals.reduce(monoid.min).get(1), totals.reduce(monoid.max).get(1)
        self._into = A if self.reversible else A.T
        if most > SAFE_TOTAL or least < 1 / SAFE_TOTAL:
            heaviest = scratch.hold(A.reduce_rowwise(monoid.max).new(mask=totals.S).diag())
            A = scratch.hold(heaviest.mxm(A, semiring.plus_rdiv).new())
            totals << A.reduce_rowwise(monoid.plus)
            self._into, self.reversible = A.T, False
        self.reversible &= most / CHEBYSHEV_SPREAD <= least
        out(binary.plus) << totals

    def guess(self) -> Vector:
        """A start for uniform jumps. Left alone, a reversible walk settles in step with ``out``."""
        d, total = self.damping, self._out.reduce(monoid.plus).get()
        if not (self.reversible and total and d < 1):
            return self.jump.dup()
        stranded = self._sinks.reduce(monoid.plus).get() / self._sinks.size
        scale = 1 / (1 - d * stranded) if self.spread else 1
        rank = binary.times(self._out, scale * d * (1 - stranded) / total).new()
        rank << binary.plus(rank, scale * (1 - d) / rank.size)
        return rank

    def step(self, rank: Vector, previous: Vector) -> None:
        """rank = the scores one step after ``previous``."""
        work, jumping = self._work, 1 - self.damping
        if self.spread and self._has_sinks:
            work << previous.ewise_mult(self._sinks, binary.times)
            jumping += self.damping * work.reduce(monoid.plus).get()
        rank << binary.times(self.jump, jumping)
        work << previous.ewise_mult(self._per_edge, binary.times)
        rank(binary.plus) << self._into.mxv(work, self._semiring)

    def distance(self, x: Vector, y: Vector) -> float:
        """‖x - y‖₁."""
        self._work << x.ewise_mult(y, binary.minus)
        self._work << unary.abs(self._work)
        return float(self._work.reduce(monoid.plus).get())


def _converge(walk: _Walk, rank: Vector, tol: float, max_iter: int, scratch: Scratch) -> Vector:
    """The result of the first step that changes the scores by at most ``tol``."""
    d, change = walk.damping, math.inf
    slow = (d / (1 + math.sqrt(1 - d * d))) ** (1 / CHEBYSHEV_COST)
    older, stepped = (scratch.vector(FP64, rank.size) for _ in range(2))
    omega = None  # Chebyshev's weight, once his recurrence is in use
    for _ in range(max_iter):
        walk.step(stepped, rank)
        before, change = change, walk.distance(stepped, rank)
        if change <= tol:
            scores = binary.max(stepped, 0.0).new()  # the recurrence can undershoot a tiny score
            if walk.spread:
                scores << binary.truediv(scores, scores.reduce(monoid.plus).new())
            return scores
        if omega is None:
            older, rank, stepped = rank, stepped, older
            if walk.reversible and d < 1 and change > slow * before:
                omega = 2.0
        else:  # next = ω stepped + (1 - ω) older
            omega = 1 / (1 - d * d * omega / 4)
            stepped << binary.times(stepped, omega)
            older << binary.times(older, 1 - omega)
            older(binary.plus) << stepped
            older, rank = rank, older
    raise ConvergenceError(
        f"pagerank still changed by {change:.3g} after max_iter={max_iter} steps, more than "
        f"tol={tol:g}; raise max_iter or tol, or lower damping"
    )


def _jump_distribution(personalization: Any, n: int) -> Vector:
    """A full vector that sums to 1."""
    if personalization is None:
        return full(FP64, n, 1 / n)
    if isinstance(personalization, Vector):
        personalization = personalization.to_dense(0)
    where: Any = slice(None)
    expected = n
    if isinstance(personalization, Mapping):
        where = checks.vertices(list(personalization), n, "a key of personalization")
        personalization, expected = list(personalization.values()), len(where)
    given = np.asarray(personalization)
    if given.shape != (expected,) or given.dtype.kind not in "biuf":
        raise GraphError(
            f"personalization must give a number to each of the {n} vertices, "
            "or be a dict such as {vertex: 1}"
        )
    if not (np.isfinite(given).all() and (given >= 0).all() and given.any()):
        raise GraphError("personalization must be finite and not negative, and positive somewhere")
    shares = np.zeros(n)
    shares[where] = given
    jump = Vector.from_dense(shares)
    for scale in (monoid.max, monoid.plus):  # in two steps, so that the sum cannot overflow
        jump << binary.truediv(jump, jump.reduce(scale).new())
    return jump
