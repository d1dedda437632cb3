"""Katz's centrality: the walks that end at a vertex, each of k edges counting αᵏ.

    x = β + α Aᵀβ + α² (Aᵀ)²β + …,    which is the limit of    x ← α Aᵀx + β.

The series converges if α is below 1/λ, where λ is the greatest eigenvalue of A.
"""

from __future__ import annotations

import math
from contextlib import suppress
from numbers import Real
from typing import Any

from graphblas import Vector, binary, monoid, unary
from graphblas.dtypes import FP64

from ..errors import Advice, ConvergenceError, GraphError
from ..graph import (
    GraphLike,
    PreparedGraph,
    arrays,
    checks,
    in_user_indices,
    prepare,
    warn_of_parallel_edges,
)
from ..grb import Scratch, entry_point, full
from ..structure.strong_components import strongly_connected_components
from .eigenvector import PowerStep
from .engine.iteration import Edges, Iteration, checked_limits, to_unit_length
from .weights import edges_inside


@entry_point
@in_user_indices()
def katz(
    G: GraphLike,
    *,
    alpha: float = 0.1,
    beta: Any = 1.0,
    normalized: bool = True,
    weighted: bool = False,
    tol: float = 1e-8,
    max_iter: int = 1000,
) -> Vector:
    """Katz centrality: the walks that end at each vertex, the longer ones counting for less.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        A self-loop is an edge like any other.
    alpha : float
        The factor for each edge of a walk. It must be below 1/λ, where λ is the greatest eigenvalue
        of the matrix; 1 over the largest degree always is.
    beta : float, or a number for every vertex as a Vector, sequence, Series or dict
        What a walk counts for at its start.
    normalized : bool
        Scale the scores to a Euclidean length of 1.
    weighted : bool
        Multiply each edge's factor by its weight.
    tol : float
        Stop when a step changes the scores by at most this fraction of their sum.
    max_iter : int
        The most steps that may be taken.

    Returns
    -------
    graphblas.Vector
        A full FP64 vector: NetworkX's ``katz_centrality``.

    Raises
    ------
    ConvergenceError
        If ``alpha`` is too large, or ``max_iter`` too small. The message suggests a value.

    See Also
    --------
    eigenvector_centrality, pagerank

    Notes
    -----
    O(m + n) time a step. Each step multiplies the error by αλ or less.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> lg.katz(G, alpha=0.5, normalized=False).to_dense().tolist()
    [1.0, 1.5, 1.75]
    """
    G = prepare(G, duplicates="sum" if weighted else None)
    limits = checked_limits(tol, max_iter)
    if not math.isfinite(alpha := float(checks.number(alpha, "alpha"))):
        raise GraphError(f"alpha must be finite, not {alpha}")
    warn_of_parallel_edges(G, "katz")
    with Scratch() as scratch:
        start = scratch.hold(_at_start(beta, G))
        series = _Series(Edges(G, weighted, scratch), alpha, start)
        score = series.converge(scratch.hold(start.dup()), *limits).dup()
        if normalized and (size := series.norm(score)):
            score << binary.truediv(score, size)  # first, so that no square overflows
            to_unit_length(score)
        return score


class _Series(Iteration):
    name = "katz"
    remedy = Advice(", or lower alpha", ", or lower --alpha")

    def __init__(self, edges: Edges, alpha: float, beta: Vector) -> None:
        super().__init__(beta.size, edges.scratch)
        self.edges, self.alpha, self.beta = edges, alpha, beta
        self.has_real_eigenvalues = edges.is_symmetric

    def step(self, out: Vector, x: Vector) -> None:
        edges = self.edges
        self.work << binary.times(x, self.alpha)  # α x
        out << self.beta
        out(binary.plus) << edges.AT.mxv(self.work, edges.product)  # β + Aᵀ α x

    def failure(self, changes: list[float], tol: float) -> ConvergenceError:
        radius = self._greatest_eigenvalue()
        if abs(self.alpha) * radius > 1 - 1e-6:
            safe = f"{0.85 / radius:.2g}"
            return ConvergenceError(
                f"katz diverges with alpha={self.alpha:g}, which must be below 1 over the greatest "
                f"eigenvalue: about {1 / radius:.3g}",
                _advice=Advice(f"pass alpha={safe}", f"add --alpha {safe}"),
            )
        if math.isinf(changes[-1]):
            advice = Advice("lower alpha or beta", "lower --alpha or --beta")
            return ConvergenceError("the scores of katz do not fit in FP64", _advice=advice)
        return super().failure(changes, tol)

    def _greatest_eigenvalue(self) -> float:
        """An estimate, for the absolute values of the weights. Only edges on cycles affect it."""
        G, A, scratch = self.edges.G, self.edges.A, self.scratch
        on_cycles = edges_inside(A, scratch.hold(strongly_connected_components(G)), scratch)
        cycles = G.derived(unary.abs(A).new(mask=on_cycles.S), G.directed).owning()
        power = PowerStep(Edges(cycles, self.edges.weighted, scratch).rescale())
        with suppress(ConvergenceError):
            power.converge(power.start(), 1e-6, 200)
        return power.eigenvalue * power.edges.unit


def _at_start(beta: Any, G: PreparedGraph) -> Vector:
    if isinstance(beta := checks.unwrapped(beta, "beta"), Real):
        start = full(FP64, G.n, checks.number(beta, "beta"))
    else:
        start = arrays.vertex_values(beta, G.naming, "beta", FP64, complete=True)
    if unary.isinf(start).new().reduce(monoid.lor).new().get(False):
        raise GraphError("beta must be finite")
    return start
