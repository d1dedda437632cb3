"""Eigenvector centrality (Bonacich): a vertex scores as much as those that point to it, λ x = Aᵀ x.

The power method finds the eigenvector of the greatest eigenvalue. A part of x is kept in each step,

    x ← (1 - c) Aᵀx / ‖Aᵀx‖ + c x,

or x would oscillate on a bipartite graph. NetworkX multiplies by A + I for the same reason, and
reaches the same vector; but this step converges at a rate that is independent of the weights' unit.
"""

from __future__ import annotations

import math

from graphblas import Vector, binary
from graphblas.dtypes import FP64

from ..errors import Advice
from ..graph import GraphLike, in_user_indices, prepare, warn_of_parallel_edges
from ..grb import Scratch, entry_point
from .engine.iteration import Edges, Iteration, checked_limits, to_unit_length
from .weights import refuse_negative_strengths

KEPT = 0.1


@entry_point
@in_user_indices()
def eigenvector_centrality(
    G: GraphLike, *, weighted: bool = False, tol: float = 1e-8, max_iter: int = 1000
) -> Vector:
    """Eigenvector centrality: a vertex scores in proportion to the sum of those that point to it.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        A self-loop is an edge like any other.
    weighted : bool
        Multiply by the weights, which must not be negative.
    tol : float
        Stop when a step changes the scores by at most this fraction of their sum.
    max_iter : int
        The most steps that may be taken.

    Returns
    -------
    graphblas.Vector
        A full FP64 vector of Euclidean length 1, with no negative entry. In a graph that is not
        strongly connected, only the strongest components and what they reach score above zero.

    Raises
    ------
    ConvergenceError
        If ``max_iter`` steps do not reach ``tol``. The message estimates how many would.

    See Also
    --------
    katz, pagerank : Related scores that suit graphs that are not strongly connected.

    Notes
    -----
    O(m + n) time a step. The steps are many if the two greatest eigenvalues are close, as in a
    road network.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], directed=False)
    >>> lg.eigenvector_centrality(G).to_dense().round(3).tolist()
    [0.5, 0.707, 0.5]
    """
    G = prepare(G, duplicates="sum" if weighted else None)
    limits = checked_limits(tol, max_iter)
    refuse_negative_strengths(G, weighted, "eigenvector_centrality")
    warn_of_parallel_edges(G, "eigenvector_centrality")
    with Scratch() as scratch:
        power = PowerStep(Edges(G, weighted, scratch).rescale())
        x = power.converge(power.start(), *limits)
        score = binary.max(x, 0.0).new()  # the recurrence can undershoot a tiny score
        to_unit_length(score)
        return score


class PowerStep(Iteration):
    name = "eigenvector_centrality"
    remedy = Advice(", or use katz or pagerank", ", or use the method katz or pagerank")

    def __init__(self, edges: Edges) -> None:
        super().__init__(edges.G.n, edges.scratch)
        self.edges, self.has_real_eigenvalues = edges, not edges.G.directed
        self.eigenvalue = 0.0  # as the last step saw it

    def start(self) -> Vector:
        return self.scratch.full(FP64, self.work.size, 1 / math.sqrt(self.work.size or 1))

    def step(self, out: Vector, x: Vector) -> None:
        edges = self.edges
        out << 0.0
        out(binary.plus) << edges.AT.mxv(x, edges.product)  # Aᵀ x
        self.eigenvalue = to_unit_length(out, 1 - KEPT)  # (1 - c) Aᵀx / ‖Aᵀx‖
        out(binary.plus) << binary.times(x, KEPT if self.eigenvalue else 1.0)  # + c x
