"""Breadth-first and depth-first search, beside the peers."""

from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import (
    SIZES,
    _Ours,
    _Peers,
    as_graphblas_algorithms,
    as_igraph,
    as_networkit,
    as_scipy,
    grid_of,
)

GRAPHS = ["path", "grid", "uniform", "skewed"]


class BreadthFirst(_Ours):
    params = grid_of(GRAPHS, ["auto", "push"], [False, True])
    param_names = [*_Ours.param_names, "method", "parents"]

    def call(self, G, method, parents):
        return lg.bfs(G, 0, method=method, parents=parents)


class MultiSource(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.multi_source_bfs(G, range(8))


class Bidirectional(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.bidirectional_bfs(G, 0, G.n - 1)


class DepthFirst(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.dfs(G, 0)


def networkit_bfs(graph):
    import networkit

    return networkit.distance.BFS(graph, 0, storePaths=False).run()


def graphblas_algorithms_bfs(graph):
    import graphblas_algorithms

    return graphblas_algorithms.single_source_shortest_path_length(graph, 0)


class BreadthFirstPeers(_Peers):
    peers = {
        "scipy": (as_scipy, lambda graph: csgraph.breadth_first_order(graph, 0)),
        "igraph": (as_igraph, lambda graph: graph.bfs(0)),
        "networkit": (as_networkit, networkit_bfs),
        "graphblas-algorithms": (as_graphblas_algorithms, graphblas_algorithms_bfs),
    }
    params = [GRAPHS, SIZES, list(peers)]
    hopeless = [("path", "graphblas-algorithms")]


class DepthFirstPeers(_Peers):
    peers = {"scipy": (as_scipy, lambda graph: csgraph.depth_first_order(graph, 0))}
    params = [GRAPHS, SIZES, list(peers)]
