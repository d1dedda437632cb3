"""PageRank, components, triangles, cores, trusses and communities, beside the peers."""

import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import (
    FAMILIES,
    QUICK,
    SIZES,
    _Ours,
    _Peers,
    as_igraph,
    as_networkit,
    as_scipy,
    grid_of,
    prepareblas_algorithms,
    public_graph,
)

GRAPHS = ["path", "grid", "uniform", "skewed"]
SNAP = ["email-Eu-core", "facebook_combined", "wiki-Vote", "soc-Slashdot0902"]
TRUSS = 4


def unweighted_networkit(G):
    return as_networkit(G, weighted=False)


def unit_weights(G):
    return lg.Graph(G.A.apply("one").new())


def networkit(module, algorithm, **options):
    def call(graph):
        import networkit

        return getattr(getattr(networkit, module), algorithm)(graph, **options).run()

    return unweighted_networkit, call


def igraph(method, **options):
    return as_igraph, lambda graph: getattr(graph, method)(**options)


def graphblas_algorithms(function, **options):
    def call(graph):
        import graphblas_algorithms

        # A new wrapper each time, since it caches some of its answers.
        return getattr(graphblas_algorithms, function)(prepareblas_algorithms(graph), **options)

    return unit_weights, call


def networkit_pagerank(graph):
    from networkit import centrality

    ranking = centrality.PageRank(
        graph, tol=1e-6, distributeSinks=centrality.SinkHandling.DistributeSinks
    )
    ranking.norm = centrality.Norm.L1_NORM
    return ranking.run()


def graphblas_algorithms_pagerank(G):
    return graphblas_algorithms("pagerank", tol=1e-6 / G.n)[1](G)  # it multiplies tol by n


class PageRank(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.pagerank(G)


class PageRankPeers(_Peers):
    peers = {
        "igraph": igraph("pagerank"),
        "networkit": (unweighted_networkit, networkit_pagerank),
        "graphblas-algorithms": (unit_weights, graphblas_algorithms_pagerank),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Components(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.connected_components(G)


class ComponentsPeers(_Peers):
    peers = {
        # On a symmetric matrix these are the same components, and SciPy finds them sooner.
        "scipy": (as_scipy, lambda A: csgraph.connected_components(A, connection="strong")),
        "networkit": networkit("components", "ParallelConnectedComponents"),
    }
    params = [GRAPHS, SIZES, list(peers)]


def thinned(G):
    """A directed graph with three in four of G's arcs."""
    tails, heads, _ = G.A.to_coo()
    keep = np.random.default_rng(3).random(len(tails)) < 0.75
    return lg.Graph.from_edges(tails[keep], heads[keep], n=G.n)


class StrongComponents(_Ours):
    params = grid_of(GRAPHS)

    def setup(self, *parameters):
        self.arcs = None
        super().setup(*parameters)  # its untimed first call makes the arcs

    def call(self, G):
        self.arcs = self.arcs or thinned(G)
        return lg.strongly_connected_components(self.arcs)


class StrongComponentsPeers(_Peers):
    peers = {
        "scipy": (lambda G: as_scipy(thinned(G)), ComponentsPeers.peers["scipy"][1]),
        "igraph": (lambda G: as_igraph(thinned(G)), lambda graph: graph.connected_components()),
    }
    params = [GRAPHS, SIZES, list(peers)]


class TriangleCount(_Ours):
    params = grid_of(GRAPHS, ["auto", "cohen", "sandia", "flame"])
    param_names = [*_Ours.param_names, "method"]

    def call(self, G, method):
        return lg.triangle_count(G, method=method)


class TriangleCountPeers(_Peers):
    peers = {
        "networkit": networkit("sparsification", "TriangleEdgeScore"),
        "graphblas-algorithms": graphblas_algorithms("total_triangles"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Triangles(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.triangles(G)


class TrianglesPeers(_Peers):
    peers = {"igraph": igraph("list_triangles")}
    params = [GRAPHS, SIZES, list(peers)]


class LocalClustering(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.local_clustering(G)


class LocalClusteringPeers(_Peers):
    peers = {
        "igraph": igraph("transitivity_local_undirected", mode="zero"),
        "networkit": networkit("centrality", "LocalClusteringCoefficient", turbo=True),
        "graphblas-algorithms": graphblas_algorithms("clustering"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class CoreNumber(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.core_number(G)


class CoreNumberPeers(_Peers):
    peers = {"igraph": igraph("coreness")}
    params = [GRAPHS, SIZES, list(peers)]


class Truss(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.k_truss(G, TRUSS)


class TrussPeers(_Peers):
    peers = {"graphblas-algorithms": graphblas_algorithms("k_truss", k=TRUSS)}
    params = [GRAPHS, SIZES, list(peers)]


class LabelPropagation(_Ours):
    """The peers' label propagation is asynchronous: a different algorithm."""

    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.label_propagation(G, max_iter=10)


class Louvain(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.louvain(G)


class LouvainPeers(_Peers):
    peers = {"networkit": (as_networkit, networkit("community", "PLM", refine=True)[1])}
    params = [GRAPHS, SIZES, list(peers)]


class Modularity(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.modularity(G, np.arange(G.n) // 100)


class LouvainOnSnap:
    """Time and modularity beside NetworkX."""

    params = [SNAP[:1] if QUICK else SNAP, ["lagraph_fib", "networkx"]]
    param_names = ["graph", "library"]
    timeout = 600
    number, repeat, rounds, warmup_time = 1, 1, 1, 0

    def setup(self, name, library):
        self.G = public_graph(f"snap/{name}.txt.gz", directed=False)
        if library == "networkx":
            import networkx as nx

            graph = nx.from_scipy_sparse_array(as_scipy(self.G))
            self.run = lambda: {
                vertex: label
                for label, part in enumerate(nx.community.louvain_communities(graph, seed=1))
                for vertex in part
            }
        else:
            lg.louvain(FAMILIES["path"](16))  # loads compiled code
            self.run = lambda: lg.louvain(self.G)

    def time_run(self, name, library):
        self.run()

    def track_modularity(self, name, library):
        return lg.modularity(self.G, self.run())

    track_modularity.unit = "Q"


class Unravelling:
    """A rolled-up strip of triangles peels from its ends, a few edges a round."""

    params = [SIZES]
    param_names = ["n"]

    def setup(self, n):
        v = np.arange(n)
        tails, heads = np.r_[v[:-1], v[:-4], v[:-5]], np.r_[v[1:], v[4:], v[5:]]
        self.G = lg.Graph.from_edges(tails, heads, directed=False)
        self.time_truss(n)  # loads compiled code

    def time_cores(self, n):
        lg.core_number(self.G)

    def time_truss(self, n):
        lg.k_truss(self.G, TRUSS)
