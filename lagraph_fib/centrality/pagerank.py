"""PageRank: the share of its time that a random walker spends at each vertex.

With probability d the walker follows an edge out of its vertex, and otherwise it jumps to a
vertex drawn from p. One step of the power method is

    r ← d Aᵀ (r ⊘ out) + (1 - d + d Σ r(sinks)) p,

which is Graphalytics' definition and Algorithm 5 of "LAGraph Algorithms". The GAP benchmark
leaves out the term for the sinks.

The error shrinks by the factor d a step at worst. ``engine/iteration.py`` has the loop.
"""

from __future__ import annotations

import math
from typing import Any

from graphblas import Vector, binary, monoid, semiring
from graphblas.dtypes import FP64

from ..errors import Advice, GraphError
from ..graph import (
    GraphLike,
    PreparedGraph,
    arrays,
    checks,
    in_user_indices,
    prepare,
    warn_of_parallel_edges,
)
from ..graph.selections import is_mask
from ..grb import Scratch, bulk, entry_point, full, where
from .engine.iteration import SAFE_WEIGHT, Edges, Iteration, checked_limits
from .weights import refuse_negative_strengths

# The error bound of Chebyshev's recurrence grows with the root of the ratio between the vertices'
# total weights. Past this ratio that takes back half of what it saves.
CHEBYSHEV_SPREAD = 1e12


@entry_point
@in_user_indices()
def pagerank(
    G: GraphLike,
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
    G : Graph, or anything that Graph takes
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
    personalization : Vector, sequence of n numbers, Series or {vertex: number}, optional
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
        If ``max_iter`` steps do not reach ``tol``. The message says how many would.

    See Also
    --------
    eigenvector_centrality, hits, katz

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> lg.pagerank(G).to_dense().round(3)
    array([0.184, 0.341, 0.474])
    >>> lg.pagerank(G, personalization={1: 1}).to_dense().round(3)
    array([0.   , 0.541, 0.459])
    """
    G = prepare(G, duplicates="sum" if weighted else None)
    damping = float(checks.number(damping, "damping", 0, 1))
    limits = checked_limits(tol, max_iter)
    if iterations is not None:
        iterations = checks.whole_number(iterations, "iterations")
    spread = checks.choice(sinks, ("spread", "drop"), "sinks") == "spread"
    refuse_negative_strengths(G, weighted, "pagerank")
    warn_of_parallel_edges(G, "pagerank")
    if G.n == 0:
        return Vector(FP64, 0)

    with Scratch() as scratch:
        jump = scratch.hold(_jump_distribution(personalization, G))
        walk = _Walk(G, scratch, damping, jump, weighted, spread)
        if iterations is None:
            start = scratch.hold(walk.guess() if personalization is None else jump.dup())
            return walk.scores(start, *limits)
        return walk.plain_steps(iterations)[0]


def plain_pagerank(
    G: PreparedGraph, damping: float, tol: float, most: int, spread: bool
) -> tuple[Vector, int, float]:
    """Plain steps from 1/n, as LAGraph takes them: the scores, the steps, and the last change."""
    warn_of_parallel_edges(G, "pagerank")
    if G.n == 0:
        return Vector(FP64, 0), 0, 0.0
    with Scratch() as scratch:
        jump = scratch.full(FP64, G.n, 1 / G.n)
        return _Walk(G, scratch, damping, jump, False, spread).plain_steps(most, tol)


class _Walk(Iteration):
    """The random walk on one graph. Its steps are many and can be small, so they use ``bulk``."""

    name = "pagerank"
    remedy = Advice(", or lower damping", ", or lower --damping")

    def __init__(
        self,
        G: PreparedGraph,
        scratch: Scratch,
        damping: float,
        jump: Vector,
        weighted: bool,
        spread: bool,
    ) -> None:
        super().__init__(G.n, scratch)
        self.damping = self.bound = damping
        self.jump, self.spread, self.edges = jump, spread, Edges(G, weighted, scratch)
        self.has_real_eigenvalues = self.edges.is_symmetric
        self._out = out = scratch.full(FP64, G.n, 0)
        bulk.assign(out, self._totals() if weighted else G.out_degree, accum=binary.plus[FP64])
        self._sinks, self._per_edge = scratch.vector(FP64, G.n), scratch.full(FP64, G.n, damping)
        bulk.apply(self._sinks, out, binary.iseq[FP64], 0.0)
        self._sink_share = bulk.reduce(self._sinks, monoid.plus[FP64]) / G.n
        # d ⊘ out. Any divisor will do for a sink, since nothing leaves it.
        bulk.ewise_mult(
            self._per_edge, out, self._sinks, binary.plus[FP64], accum=binary.truediv[FP64]
        )

    def _totals(self) -> Vector:
        """The weight out of each vertex that has any, after scaling the rows if they need it."""
        edges, hold = self.edges, self.scratch.hold
        totals = hold(edges.A.reduce_rowwise(monoid.plus).new())
        totals << where(totals, ">", 0)
        least, most = (totals.reduce(end).new().get(1) for end in (monoid.min, monoid.max))
        if most > SAFE_WEIGHT or least < 1 / SAFE_WEIGHT:
            heaviest = hold(edges.A.reduce_rowwise(monoid.max).new(mask=totals.S).diag())
            edges.A = hold(heaviest.mxm(edges.A, semiring.plus_rdiv).new())
            totals << edges.A.reduce_rowwise(monoid.plus)
            self.has_real_eigenvalues = edges.is_symmetric = False
        self.has_real_eigenvalues &= most / CHEBYSHEV_SPREAD <= least
        return totals

    def guess(self) -> Vector:
        """A starting vector for uniform jumps.

        Without jumps, a walk on an undirected graph converges to scores in proportion to ``out``.
        """
        d, total, rank = self.damping, bulk.reduce(self._out, monoid.plus[FP64]), self.jump.dup()
        if self.has_real_eigenvalues and total and d < 1:
            scale = 1 / (1 - d * self._sink_share) if self.spread else 1
            settled = scale * d * (1 - self._sink_share) / total
            bulk.apply(rank, self._out, binary.times[FP64], settled)
            bulk.apply(rank, rank, binary.plus[FP64], scale * (1 - d) / rank.size)
        return rank

    def step(self, out: Vector, x: Vector) -> None:
        work, jumping, times = self.work, 1 - self.damping, binary.times[FP64]
        if self.spread and self._sink_share:
            bulk.ewise_mult(work, x, self._sinks, times)
            jumping += self.damping * bulk.reduce(work, monoid.plus[FP64])  # + d Σ r(sinks)
        bulk.apply(out, self.jump, times, jumping)  # · p
        bulk.ewise_mult(work, x, self._per_edge, times)  # d r ⊘ out
        self.edges.add_pulled(out, work)  # + Aᵀ ·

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


def _jump_distribution(personalization: Any, G: PreparedGraph) -> Vector:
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
