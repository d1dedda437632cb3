"""Minimum spanning forests by method and by heap, beside SciPy, igraph and NetworKit."""

import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import SIZES, _Ours, _Peers, as_igraph, as_networkit, as_scipy, grid_of

GRAPHS = ["path", "grid", "uniform", "skewed"]


class SpanningTree(_Ours):
    params = grid_of(GRAPHS, ["auto", "kruskal", "boruvka", "fredman_tarjan", "cheriton_tarjan"])
    param_names = [*_Ours.param_names, "method"]

    def call(self, G, method):
        return lg.minimum_spanning_tree(G, method=method)


class Prim(_Ours):
    params = grid_of(GRAPHS, ["FibonacciHeap", "BinaryHeap", "BinomialQueue"])
    param_names = [*_Ours.param_names, "heap"]

    def call(self, G, heap):
        return lg.prim(G, heap=getattr(lg, heap))


def networkit_kruskal(graph):
    import networkit

    return networkit.graph.KruskalMSF(graph).run()


class SpanningTreePeers(_Peers):
    peers = {
        "scipy": (lambda G: sp.triu(as_scipy(G), format="csr"), csgraph.minimum_spanning_tree),
        "igraph": (as_igraph, lambda graph: graph.spanning_tree("weight", return_tree=False)),
        "networkit": (as_networkit, networkit_kruskal),
    }
    params = [GRAPHS, SIZES, list(peers)]
