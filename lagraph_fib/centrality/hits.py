"""Kleinberg's hubs and authorities: a good hub points to good authorities, and the reverse.

    a = Aᵀ h,    h = A a,

each scaled, until they settle at A's first singular vectors. This is the power method on AᵀA, whose
eigenvalues are real on every graph, though that matrix is never formed.
"""

from __future__ import annotations

from graphblas import Vector, binary, monoid, unary
from graphblas.dtypes import FP64

from ..graph import GraphLike, PreparedGraph, in_user_indices, prepare, warn_of_parallel_edges
from ..grb import Scratch, entry_point
from .engine.iteration import Edges, Iteration, checked_limits, to_unit_length
from .engine.lanczos import greatest_eigenvector
from .weights import refuse_negative_strengths


@entry_point
@in_user_indices()
def hits(
    G: GraphLike, *, weighted: bool = False, tol: float = 1e-8, max_iter: int = 1000
) -> tuple[Vector, Vector]:
    """Kleinberg's HITS: each vertex's score as a hub and as an authority.

    A good hub points to good authorities, and good hubs point to a good authority.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        A self-loop is an edge like any other.
    weighted : bool
        Multiply by the weights, which must not be negative.
    tol : float
        Stop when a step changes the authorities by at most this fraction of their sum.
    max_iter : int
        The most steps that may be taken.

    Returns
    -------
    hubs, authorities : graphblas.Vector
        Full FP64 vectors that each sum to 1, as in NetworkX; zero in a graph without edges. If the
        greatest singular value is repeated, they are the limit from equal hubs.

    Raises
    ------
    ConvergenceError
        If ``max_iter`` steps do not reach ``tol``. The message estimates how many would.

    See Also
    --------
    eigenvector_centrality, pagerank

    Notes
    -----
    O(m + n) time a step.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> hubs, authorities = lg.hits(lg.Graph.from_edges([0, 0, 1], [1, 2, 2]))
    >>> hubs.to_dense().round(3).tolist(), authorities.to_dense().round(3).tolist()
    ([0.618, 0.382, 0.0], [0.0, 0.382, 0.618])
    """
    G = prepare(G, duplicates="sum" if weighted else None)
    limits = checked_limits(tol, max_iter)
    refuse_negative_strengths(G, weighted, "hits")
    warn_of_parallel_edges(G, "hits")
    with Scratch() as scratch:
        both = _HubsAndAuthorities(Edges(G, weighted, scratch).rescale())
        return both.scores(both.converge(both.start(), *limits))


def singular_hits(G: PreparedGraph, restarts: int) -> tuple[Vector, Vector, float]:
    """Weighted hubs and authorities by Lanczos's method, and its residual.

    Some edge must have a positive weight.
    """
    with Scratch() as scratch:
        both = _HubsAndAuthorities(Edges(G, True, scratch).rescale())
        authorities, residual = greatest_eigenvector(both.product, both.start(), restarts)
        if scratch.hold(authorities).reduce(monoid.plus).new().get() < 0:
            authorities << unary.ainv(authorities)
        return *both.scores(authorities), residual


class _HubsAndAuthorities(Iteration):
    name, has_real_eigenvalues = "hits", True

    def __init__(self, edges: Edges) -> None:
        super().__init__(edges.G.n, edges.scratch)
        self.edges = edges

    def hubs_of(self, h: Vector, a: Vector) -> None:
        h << 0.0
        h(binary.plus) << self.edges.A.mxv(a, self.edges.product)  # h = A a

    def authorities_of(self, a: Vector, h: Vector) -> None:
        a << 0.0
        a(binary.plus) << self.edges.AT.mxv(h, self.edges.product)  # a = Aᵀ h

    def start(self) -> Vector:
        """The authorities that equal hubs give."""
        a, n = self.scratch.vector(FP64, self.work.size), self.work.size
        self.authorities_of(a, self.scratch.full(FP64, n, 1))
        to_unit_length(a)
        return a

    def product(self, out: Vector, x: Vector) -> None:
        """out = AᵀA x"""
        self.hubs_of(self.work, x)
        self.authorities_of(out, self.work)

    def step(self, out: Vector, x: Vector) -> None:
        self.product(out, x)
        to_unit_length(out)

    def scores(self, a: Vector) -> tuple[Vector, Vector]:
        """The hubs and the authorities, each with a sum of 1."""
        hubs, authorities = Vector(FP64, a.size), binary.max(a, 0.0).new()  # it can undershoot
        self.hubs_of(hubs, authorities)
        for score in (hubs, authorities):
            score << binary.truediv(score, self.norm(score) or 1.0)
        return hubs, authorities
