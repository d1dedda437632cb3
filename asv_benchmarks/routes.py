"""Paths between two vertices, beside the peers."""

import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import SIZES, THREADS, _Benchmark, _Ours, _Peers, as_networkit, as_scipy, grid, uniform

GRAPHS = ["grid", "uniform", "skewed"]
K = 10


def pairs(n):
    return np.random.default_rng(7).integers(0, n, (8, 2)).tolist()


class ShortestPath(_Ours):
    params = [GRAPHS, SIZES, THREADS[-1:]]

    def call(self, G):
        return [lg.shortest_path(G, *ends) for ends in pairs(G.n)]


def networkit_routes(graph):
    from networkit.distance import BidirectionalDijkstra

    return [BidirectionalDijkstra(graph, *ends).run() for ends in pairs(graph.numberOfNodes())]


class ShortestPathPeers(_Peers):
    peers = {"networkit": (as_networkit, networkit_routes)}
    params = [GRAPHS, SIZES, list(peers)]


class AStar(_Benchmark):
    """Across a grid, whose edges weigh at least 1, by the number of edges that remain."""

    params = [["array", "function", "networkx"]]
    param_names = ["heuristic"]

    def setup(self, heuristic):
        G = grid(SIZES[0])
        side, target = round(G.n**0.5), G.n - 1

        def bound(vertex, _=None):
            return 2 * side - 2 - vertex // side - vertex % side

        if heuristic == "networkx":
            import networkx

            graph = G.to_networkx()
            self.run = lambda: networkx.astar_path(graph, 0, target, bound)
        else:
            given = bound if heuristic == "function" else bound(np.arange(G.n))
            self.run = lambda: lg.shortest_path(G, 0, target, heuristic=given)
        self.run()


class KShortestPaths(_Ours):
    params = [["grid", "uniform"], SIZES[:1], THREADS[-1:]]

    def call(self, G):
        return lg.k_shortest_paths(G, 0, G.n - 1, K)


class KShortestPathsPeers(_Peers):
    peers = {"scipy": (as_scipy, lambda A: csgraph.yen(A, 0, A.shape[0] - 1, K))}
    params = [["grid", "uniform"], SIZES[:1], list(peers)]


class DisjointPaths(_Ours):
    """No peer finds the pairs to all vertices."""

    params = [["grid", "uniform"], SIZES, THREADS[-1:], ["edge", "vertex"]]
    param_names = [*_Ours.param_names, "disjoint"]

    def call(self, G, disjoint):
        return lg.disjoint_paths(G, 0, disjoint=disjoint)


class Schedule(_Benchmark):
    """Negative weights on an acyclic graph with three arcs a vertex, in a random numbering."""

    params = [SIZES]
    param_names = ["n"]

    def setup(self, n):
        rng, tails = np.random.default_rng(1), np.repeat(np.arange(n - 1), 3)
        heads, name = np.minimum(tails + np.tile([1, 2, 5], n - 1), n - 1), rng.permutation(n)
        G = lg.Graph.from_edges(name[tails], name[heads], -rng.integers(1, 10, len(tails)))
        self.run = lambda: lg.sssp(G, name[0])
        self.run()


class HundredVertices(_Benchmark):
    """The fixed cost of a call."""

    number = 100
    params = [["bfs", "shortest_path"]]
    param_names = ["function"]

    def setup(self, function):
        G = uniform(100)
        calls = {"bfs": lambda: lg.bfs(G, 0), "shortest_path": lambda: lg.shortest_path(G, 0, 99)}
        self.run = calls[function]
        self.run()
