"""PageRank, Katz's scores, eigenvector centrality, HITS and triangle centrality, beside peers."""

import numpy as np
from scipy.sparse import linalg

import lagraph_fib as lg

from .common import SIZES, _Ours, _Peers, as_scipy, grid_of
from .peers import (
    GRAPHS,
    graphblas_algorithms,
    igraph,
    networkit,
    unit_weights,
    unweighted_networkit,
)

# The greatest eigenvalues of a path or a grid lie too close for any library to part them quickly.
WIDE = ["uniform", "skewed"]
ALPHA = 1e-3  # below 1 over the greatest eigenvalue of each graph, at up to five times the size
TOL = 1e-8


def scipy_pattern(G):
    return as_scipy(unit_weights(G))


def within(tol, function, **options):
    """graphblas-algorithms stops at a change of n · tol. ``tol(n)`` is the change that we allow."""
    return unit_weights, lambda G: graphblas_algorithms(
        function, tol=tol(G.n) / G.n, max_iter=1000, **options
    )[1](G)


def networkit_pagerank(graph):
    from networkit import centrality

    ranking = centrality.PageRank(
        graph, tol=1e-6, distributeSinks=centrality.SinkHandling.DistributeSinks
    )
    ranking.norm = centrality.Norm.L1_NORM
    return ranking.run()


def scipy_katz(A):
    system = linalg.LinearOperator(A.shape, lambda x: x - ALPHA * (A @ x), dtype=float)
    return linalg.cg(system, np.ones(A.shape[0]), rtol=TOL)


class PageRank(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.pagerank(G)


class PageRankPeers(_Peers):
    peers = {
        "igraph": igraph("pagerank"),
        "networkit": (unweighted_networkit, networkit_pagerank),
        "graphblas-algorithms": within(lambda n: 1e-6, "pagerank"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Katz(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.katz(G, alpha=ALPHA)


class KatzPeers(_Peers):
    peers = {
        "scipy": (scipy_pattern, scipy_katz),
        "networkit": networkit("centrality", "KatzCentrality", alpha=ALPHA, beta=1.0, tol=TOL),
        "graphblas-algorithms": within(lambda n: TOL * n, "katz_centrality", alpha=ALPHA),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Eigenvector(_Ours):
    params = grid_of(WIDE)

    def call(self, G):
        return lg.eigenvector_centrality(G)


class EigenvectorPeers(_Peers):
    peers = {
        "scipy": (scipy_pattern, lambda A: linalg.eigsh(A, 1, which="LA", tol=TOL)),
        "igraph": igraph("eigenvector_centrality"),
        "networkit": networkit("centrality", "EigenvectorCentrality", tol=TOL),
        "graphblas-algorithms": within(lambda n: TOL * n**0.5, "eigenvector_centrality"),
    }
    params = [WIDE, SIZES, list(peers)]


class Hits(_Ours):
    params = grid_of(WIDE)

    def call(self, G):
        return lg.hits(G)


class HitsPeers(_Peers):
    peers = {
        "scipy": (scipy_pattern, lambda A: linalg.svds(A, 1, tol=TOL)),
        "graphblas-algorithms": graphblas_algorithms("hits", max_iter=1000),
    }
    params = [WIDE, SIZES, list(peers)]


class TriangleCentrality(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.triangle_centrality(G)


class TriangleCentralityPeers(_Peers):
    """No peer has it. NetworKit's count of the triangles on each edge is most of the work."""

    peers = {"networkit": networkit("sparsification", "TriangleEdgeScore")}
    params = [GRAPHS, SIZES, list(peers)]
