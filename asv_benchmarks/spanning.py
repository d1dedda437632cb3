"""Spanning forests by method, heap and constraint, and branchings, beside their peers."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import SIZES, _Benchmark, _Ours, _Peers, as_igraph, as_networkit, as_scipy, grid_of
from .heaps import VARIANTS

GRAPHS = ["path", "grid", "uniform", "skewed"]


class SpanningTree(_Ours):
    params = grid_of(GRAPHS, ["auto", "kruskal", "boruvka", "fredman_tarjan", "cheriton_tarjan"])
    param_names = [*_Ours.param_names, "method"]

    def call(self, G, method):
        return lg.minimum_spanning_tree(G, method=method)


class Prim(_Ours):
    params = grid_of(GRAPHS, ["FibonacciHeap", "BinaryHeap", "BinomialQueue", *VARIANTS])
    param_names = [*_Ours.param_names, "heap"]

    def call(self, G, heap):
        return lg.prim(G, heap=getattr(lg, heap))


class TextbookPrim(Prim):
    params = grid_of(["grid", "uniform"], Prim.params[-1])

    def call(self, G, heap):
        return lg.prim(G, heap=getattr(lg, heap), shortcuts=False)


class DegreeConstrainedTree(_Ours):
    params = grid_of(["uniform", "skewed"])

    def call(self, G):
        return lg.degree_constrained_tree(G, 0, max(1, G.out_degree.get(0) // 2))


class MarkedSpanningTree(_Ours):
    """The heavier edges are marked, and are to be half of the tree."""

    params = grid_of(["uniform"])

    def call(self, G):
        return lg.marked_spanning_tree(G, G.A.select(">", 128).new(), G.n // 2)


class MarkedRings(_Benchmark):
    """Separate rings of five, each with a marked chord, of which half are to be taken."""

    params, param_names = [[size // 50 * 5 + 10 for size in SIZES]], ["vertices"]

    def setup(self, n):
        v, first = np.arange(n), np.arange(0, n, 5)
        tails, heads = np.r_[v, first], np.r_[v - v % 5 + (v + 1) % 5, first + 2]
        weights = np.random.default_rng(1).integers(1, 1000, len(tails))
        G = lg.Graph.from_edges(tails, heads, weights, directed=False)
        chords = sp.coo_array((np.ones(len(first)), (first, first + 2)), shape=(n, n))
        self.run = lambda: lg.marked_spanning_tree(G, chords, n // 10)
        self.run()


def reachable_arcs(arcs):
    """Ten random arcs a vertex, among them a random tree from vertex 0."""
    rng, n = np.random.default_rng(1), arcs // 10
    tails, heads = rng.integers(0, n, (2, arcs))
    heads[:n] = np.arange(n)
    tails[:n] = rng.random(n) * heads[:n]
    return lg.Graph.from_edges(tails, heads, rng.integers(1, 10**6, arcs), n=n)


class Branchings(_Benchmark):
    params = [
        ["minimum_arborescence", "maximum_branching"],
        [max(100, SIZES[-1] // 100), 2 * SIZES[-1], 20 * SIZES[-1]],
        ["ours", "networkx"],
    ]
    param_names = ["function", "arcs", "library"]

    def setup(self, function, arcs, library):
        if library == "networkx" and arcs > self.params[1][0]:
            raise NotImplementedError("NetworkX's time is quadratic")
        G, is_rooted = reachable_arcs(arcs), function == "minimum_arborescence"
        if library == "ours":
            self.run = lambda: getattr(lg, function)(G, *[0] * is_rooted)
            self.run()
            return
        try:
            import networkx as nx
        except ImportError as error:
            raise NotImplementedError("NetworkX is absent") from error
        graph = G.to_networkx()
        graph.remove_edges_from(list(graph.in_edges(0)) * is_rooted)
        peer = nx.minimum_spanning_arborescence if is_rooted else nx.maximum_branching
        self.run = lambda: peer(graph)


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
