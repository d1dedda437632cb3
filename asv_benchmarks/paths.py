"""Shortest paths and assignment."""

import graphblas as gb
import numpy as np
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph

import lagraph_fib as lg

from . import common
from .common import FAMILIES, SIZES, THREADS, _Benchmark, _Ours, _Peers, grid_of


class Dijkstra(_Ours):
    params = grid_of(list(FAMILIES))

    def call(self, G):
        return lg.dijkstra(G, 0)


class DijkstraByHeap(_Ours):
    params = [["grid", "uniform"], SIZES, THREADS[-1:], ["BinaryHeap", "BinomialQueue"]]
    param_names = [*_Ours.param_names, "heap"]

    def call(self, G, heap):
        return lg.dijkstra(G, 0, heap=getattr(lg, heap))


class Sssp(_Ours):
    """On these weights, Δ-stepping."""

    params = grid_of(list(FAMILIES))

    def call(self, G):
        return lg.sssp(G, 0)


class BellmanFord(_Ours):
    params = [["grid", "uniform"], SIZES, THREADS[-1:]]

    def call(self, G):
        return lg.bellman_ford(G, 0)


def _networkit_dijkstra(graph):
    import networkit

    return networkit.distance.Dijkstra(graph, 0, storePaths=False).run()


def _algebraic_bellman_ford(graph):
    import graphblas_algorithms

    return graphblas_algorithms.single_source_bellman_ford_path_length(graph, 0)


class SsspPeers(_Peers):
    peers = {
        "scipy": (common.as_scipy, lambda A: csgraph.dijkstra(A, indices=0)),
        "networkit": (common.as_networkit, _networkit_dijkstra),
        "graphblas-algorithms": (common.as_graphblas_algorithms, _algebraic_bellman_ford),
    }
    params = [list(FAMILIES), SIZES, list(peers)]
    hopeless = [("path", "graphblas-algorithms")]


class AllPairs(_Ours):
    """All sources, on a hundredth of the usual sizes."""

    sizes = [max(16, n // 100) for n in SIZES]
    params = [["grid", "uniform"], sizes, THREADS, ["johnson", "floyd_warshall"]]
    param_names = [*_Ours.param_names, "method"]

    def setup(self, family, n, threads, method):
        if method == "floyd_warshall" and n > 1000:
            raise NotImplementedError("n³ steps")
        super().setup(family, n, threads, method)

    def call(self, G, method):
        return lg.all_pairs_shortest_paths(G, method=method)


class AllPairsOfRome(_Benchmark):
    params = [["lagraph_fib", "scipy"]]
    param_names = ["library"]

    def setup(self, library):
        G = common.public_graph("road/rome99.gr")
        A = common.as_scipy(G)
        lg.all_pairs_shortest_paths(G, [0])
        calls = {
            "lagraph_fib": lambda: lg.all_pairs_shortest_paths(G),
            "scipy": lambda: csgraph.shortest_path(A),
        }
        self.run = calls[library]


class Assignment(_Benchmark):
    params = [
        ["assign500", "dense", "sparse"],
        ["lagraph_fib", "linear_sum_assignment", "min_weight_full_bipartite_matching"],
    ]
    param_names = ["costs", "solver"]

    def setup(self, costs, solver):
        table = self.table(costs)
        if costs == "sparse" and solver == "linear_sum_assignment":
            raise NotImplementedError("takes only dense costs")
        matrix, dense = gb.io.from_scipy_sparse(table), costs != "sparse" and table.toarray()
        calls = {
            "lagraph_fib": lambda: lg.assignment(matrix),
            "linear_sum_assignment": lambda: linear_sum_assignment(dense),
        }
        self.run = calls.get(solver, lambda: csgraph.min_weight_full_bipartite_matching(table))
        self.run()

    @staticmethod
    def table(costs):
        if costs == "sparse":
            G = common.uniform(SIZES[0])
            return common.as_scipy(G) + 255 * sp.eye_array(G.n, format="csr")
        if costs == "dense":
            n = max(16, SIZES[0] // 25)
            return sp.csr_array(np.random.default_rng(1).integers(1, 10**6, (n, n)).astype(float))
        file = common.DATA / f"assignment/{costs}.txt"
        if not file.exists():
            raise NotImplementedError(f"{file} is absent")
        n, *entries = map(int, file.read_text().split())
        return sp.csr_array(np.reshape(entries, (n, n)))

    track_peak_bytes_beyond_graph = _Ours.track_peak_bytes_beyond_graph
