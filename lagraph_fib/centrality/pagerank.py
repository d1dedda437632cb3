"""PageRank: the share of its time that a random walker spends at each vertex.

With probability d the walker follows an edge out of its vertex, and otherwise it jumps to a
vertex drawn from p. One step of the power method is

    r ← d Aᵀ (r ⊘ out) + (1 - d + d Σ r(sinks)) p,

which is Graphalytics' definition and Algorithm 5 of "LAGraph Algorithms". The GAP benchmark
leaves out the term for the sinks.

The error shrinks by the factor d a step at worst. ``walk.py`` has the start and the end, and
``engine/iteration.py`` the loop.
"""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, monoid, semiring
from graphblas.dtypes import FP64

from ..graph import (
    GraphLike,
    InBlocks,
    PreparedGraph,
    in_user_indices,
    or_distributed,
    prepare,
    warn_of_parallel_edges,
)
from ..grb import Scratch, bulk, entry_point, where
from .engine.iteration import SAFE_WEIGHT, Edges
from .walk import CHEBYSHEV_SPREAD, Walk, checked_walk, jump_distribution
from .weights import refuse_negative_strengths


@entry_point
@or_distributed
@in_user_indices()
def pagerank(
    G: GraphLike | InBlocks,
    *,
    damping: float = 0.85,
    tol: float = 1e-6,
    max_iter: int = 100,
    iterations: int | None = None,
    weighted: bool = False,
    personalization: Any = None,
    sinks: str = "spread",
    progress: Any = False,
) -> Vector:
    """The PageRank of every vertex, in O(m + n) time a step.

    Parameters
    ----------
    G : Graph, DistributedGraph, or anything that Graph takes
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
    progress : bool or tqdm
        On a ``DistributedGraph``, show a bar that counts the steps. Other graphs show none.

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
    damping, stopping, spread = checked_walk(damping, tol, max_iter, iterations, sinks)
    refuse_negative_strengths(G, weighted, "pagerank")
    warn_of_parallel_edges(G, "pagerank")
    if G.n == 0:
        return Vector(FP64, 0)

    with Scratch() as scratch:
        jump = scratch.hold(jump_distribution(personalization, G))
        walk = _Walk(G, scratch, damping, jump, weighted, spread)
        return walk.run(stopping, personalization is None)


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


class _Walk(Walk):
    """The random walk on one graph. Its steps are many and can be small, so they use ``bulk``."""

    def __init__(
        self,
        G: PreparedGraph,
        scratch: Scratch,
        damping: float,
        jump: Vector,
        weighted: bool,
        spread: bool,
    ) -> None:
        self.edges = Edges(G, weighted, scratch)
        self.has_real_eigenvalues = self.edges.is_symmetric
        totals = self._totals() if weighted else G.out_degree
        super().__init__(scratch, damping, jump, totals, spread)

    def _totals(self) -> Vector:
        """The weight out of each vertex that has any, after scaling the rows if they need it."""
        edges, hold = self.edges, self.edges.scratch.hold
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

    def step(self, out: Vector, x: Vector) -> None:
        work, jumping, times = self.work, 1 - self.damping, binary.times[FP64]
        if self.spread and self.sink_share:
            bulk.ewise_mult(work, x, self.sinks, times)
            jumping += self.damping * bulk.reduce(work, monoid.plus[FP64])  # + d Σ r(sinks)
        bulk.apply(out, self.jump, times, jumping)  # · p
        bulk.ewise_mult(work, x, self.per_edge, times)  # d r ⊘ out
        self.edges.add_pulled(out, work)  # + Aᵀ ·
