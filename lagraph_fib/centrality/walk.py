"""PageRank's random walk, but for its step: the arguments, the start and the end."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from graphblas import Vector, binary, monoid
from graphblas.dtypes import FP64

from ..errors import Advice, GraphError
from ..graph import PreparedGraph, arrays, checks
from ..graph.selections import is_mask
from ..grb import Scratch, bulk, full
from .engine.iteration import Iteration, checked_limits

# The error bound of Chebyshev's recurrence grows with the root of the ratio between the vertices'
# total weights. Past this ratio that takes back half of what it saves.
CHEBYSHEV_SPREAD = 1e12


class Stopping(NamedTuple):
    tol: float
    max_iter: int
    iterations: int | None


def checked_walk(
    damping: Any, tol: Any, max_iter: Any, iterations: Any, sinks: str
) -> tuple[float, Stopping, bool]:
    """The damping, when to stop, and whether the sinks' scores are spread."""
    damping = float(checks.number(damping, "damping", 0, 1))
    limits = checked_limits(tol, max_iter)
    if iterations is not None:
        iterations = checks.whole_number(iterations, "iterations")
    spread = checks.choice(sinks, ("spread", "drop"), "sinks") == "spread"
    return damping, Stopping(*limits, iterations), spread


class Walk(Iteration):
    """A subclass has the step. ``totals`` is the weight out of each vertex that has any."""

    name = "pagerank"
    remedy = Advice(", or lower damping", ", or lower --damping")

    def __init__(
        self, scratch: Scratch, damping: float, jump: Vector, totals: Vector, spread: bool
    ) -> None:
        super().__init__(n := jump.size, scratch)
        self.damping = self.bound = damping
        self.jump, self.spread = jump, spread
        self._out = out = scratch.full(FP64, n, 0)
        bulk.assign(out, totals, accum=binary.plus[FP64])
        self.sinks, self.per_edge = scratch.vector(FP64, n), scratch.full(FP64, n, damping)
        bulk.apply(self.sinks, out, binary.iseq[FP64], 0.0)
        self.sink_share = bulk.reduce(self.sinks, monoid.plus[FP64]) / n
        # d ⊘ out. Any divisor will do for a sink, since nothing leaves it.
        bulk.ewise_mult(
            self.per_edge, out, self.sinks, binary.plus[FP64], accum=binary.truediv[FP64]
        )

    def run(self, stopping: Stopping, is_uniform: bool) -> Vector:
        if stopping.iterations is not None:
            return self.plain_steps(stopping.iterations)[0]
        start = self.scratch.hold(self.guess() if is_uniform else self.jump.dup())
        return self.scores(start, stopping.tol, stopping.max_iter)

    def guess(self) -> Vector:
        """A starting vector for uniform jumps.

        Without jumps, a walk on an undirected graph converges to scores in proportion to ``out``.
        """
        d, total, rank = self.damping, bulk.reduce(self._out, monoid.plus[FP64]), self.jump.dup()
        if self.has_real_eigenvalues and total and d < 1:
            scale = 1 / (1 - d * self.sink_share) if self.spread else 1
            settled = scale * d * (1 - self.sink_share) / total
            bulk.apply(rank, self._out, binary.times[FP64], settled)
            bulk.apply(rank, rank, binary.plus[FP64], scale * (1 - d) / rank.size)
        return rank

    def plain_steps(self, most: int, tol: float | None = None) -> tuple[Vector, int, float]:
        """Unaccelerated steps from the jump distribution: scores, steps, and the last change."""
        rank, previous = self.jump.dup(), self.scratch.vector(FP64, self.jump.size)
        steps, change = 0, math.inf
        while steps < most and (tol is None or change > tol):
            bulk.assign(previous, rank)
            self.step(rank, previous)
            steps, change = steps + 1, change if tol is None else self.distance(rank, previous)
        return rank, steps, change

    def size(self, x: Vector) -> float:
        return 1.0

    def scores(self, start: Vector, tol: float, max_iter: int) -> Vector:
        scores = Vector(FP64, start.size)
        # The recurrence can undershoot a tiny score.
        bulk.apply(scores, self.converge(start, tol, max_iter), binary.max[FP64], 0.0)
        if self.spread:
            bulk.apply(scores, scores, binary.truediv[FP64], bulk.reduce(scores, monoid.plus[FP64]))
        return scores


def jump_distribution(personalization: Any, G: PreparedGraph) -> Vector:
    """A full vector that sums to 1."""
    if personalization is None:
        return full(FP64, G.n, 1 / G.n)
    if is_mask(personalization):
        chosen = G.naming.outer(G.naming.indices(personalization, "personalization"))
        personalization = Vector.from_coo(chosen, 1.0, size=G.naming.size)
    jump = full(FP64, G.n, 0)
    jump(binary.plus) << arrays.vertex_values(personalization, G.naming, "personalization", FP64)
    least, most = (bulk.reduce(jump, end[FP64]) for end in (monoid.min, monoid.max))
    if not (least >= 0 and 0 < most < math.inf):
        raise GraphError("personalization must be finite and not negative, and positive somewhere")
    jump << binary.truediv(jump, most)  # first, so that the sum cannot overflow
    jump << binary.truediv(jump, jump.reduce(monoid.plus).new())
    return jump
