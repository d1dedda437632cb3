"""Shortest paths from one source, and from many."""

import graphblas as gb
import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from . import common
from .common import FAMILIES, QUICK, SIZES, THREADS, _Benchmark, _Ours, _Peers, grid_of
from .switches.graphs import new_graph, spread

ROWS = list(range(8))  # the sources of a table
SEMIRINGS = "min_plus", "max_min", "min_max", "max_times"
GRAPHS = ["uniform"] if QUICK else ["nanjing", "slashdot", "co-votes", "uniform"]


class Dijkstra(_Ours):
    params = grid_of(list(FAMILIES))

    def call(self, G):
        return lg.dijkstra(G, 0)


class DijkstraByHeap(_Ours):
    params = [
        ["grid", "uniform"],
        SIZES,
        THREADS[-1:],
        ["FibonacciHeap", "BinaryHeap", "BinomialQueue"],
    ]
    param_names = [*_Ours.param_names, "heap"]

    def call(self, G, heap):
        return lg.dijkstra(G, 0, heap=getattr(lg, heap))


class DijkstraBySemiring(_Benchmark):
    """From three sources. Under max_times, the lighter an edge, the more reliable."""

    params, param_names = [GRAPHS, list(SEMIRINGS)], ["graph", "semiring"]

    def setup(self, name, semiring):
        sources = spread(G := new_graph(name), 3)
        if semiring == "max_times":
            G = lg.Graph((G.A / (1.001 * G.emax)).new().apply("rminus", right=1).new())
        self.run = lambda: [lg.dijkstra(G, source, semiring=semiring) for source in sources]
        self.run()


class MaskedSearch(_Benchmark):
    """Without a thousandth of the vertices or edges: the mask lists those, or all the others."""

    params = [
        GRAPHS,
        ["dijkstra", "local", "sssp", "bfs"],
        ["none", "~few", "most", "~few edges", "most edges"],
    ]
    param_names = ["graph", "search", "mask"]

    def setup(self, name, search, mask):
        (source,) = spread(G := new_graph(name), 1)
        tails, heads, _ = G.A.to_coo()
        is_closed = (tails * heads) % 1009 == 1
        vertices = G.mask((np.arange(G.n) - source) % 1000 == 999)
        edges = G.edge_mask(np.column_stack([tails, heads])[is_closed])
        masks = {
            "none": {},
            "~few": {"mask": ~vertices},
            "most": {"mask": G.out_degree.dup(mask=~vertices).S},
            "~few edges": {"edge_mask": ~edges},
            "most edges": {"edge_mask": G.A.dup(bool, mask=~edges).S},
        }[mask]
        if search == "local":  # as far as the 200th nearest vertex
            nearest = np.sort(lg.sssp(G, source).distance.to_coo()[1])[:200]
            search, masks = "dijkstra", masks | {"cutoff": nearest[-1]}
        self.run = lambda: getattr(lg, search)(G, source, **masks)
        self.run()


class WideMatrix(_Benchmark):
    """The same edges at small indices, and spread over 2^60."""

    params = [["Graph", "dijkstra"], [False, True]]
    param_names = ["call", "is_spread"]

    def setup(self, call, is_spread):
        A = FAMILIES["uniform"](SIZES[0]).A
        if is_spread:
            (tails, heads, weights), gap = A.to_coo(), 2**60 // A.nrows
            A = gb.Matrix.from_coo(tails * gap, heads * gap, weights, nrows=2**60, ncols=2**60)
        G = lg.Graph(A)
        self.run = (lambda: lg.Graph(A)) if call == "Graph" else (lambda: lg.dijkstra(G, 0))
        self.run()


class Sssp(_Ours):
    """On these weights, Δ-stepping."""

    params = grid_of(list(FAMILIES))

    def call(self, G):
        return lg.sssp(G, 0)


class SsspWithParents(_Ours):
    params = grid_of(["grid", "uniform", "skewed"])

    def call(self, G):
        return lg.sssp(G, 0, parents=True)


class SsspOnABareMatrix(SsspWithParents):
    def call(self, G):
        return lg.sssp(G.A, 0)


class AlgebraicDijkstra(_Ours):
    params = grid_of(["uniform", "skewed"])

    def call(self, G):
        return lg.algebraic.dijkstra(G, 0)


class TextbookDijkstra(_Ours):
    params = [["grid", "uniform"], SIZES, THREADS[-1:]]

    def call(self, G):
        return lg.dijkstra(G, 0, shortcuts=False)


class SmallGraph(_Benchmark):
    """What a call costs when there is hardly any work: 100 vertices."""

    calls = {
        "sssp": lambda G: lg.sssp(G, 0),
        "dijkstra": lambda G: lg.dijkstra(G, 0),
        "shortest_path": lambda G: lg.shortest_path(G, 0, 99),
        "table": lambda G: lg.all_pairs_shortest_paths(G, range(16)),
        "bfs": lambda G: lg.bfs(G, 0),
        "minimum_spanning_tree": lg.minimum_spanning_tree,
        "prim": lg.prim,
        "pagerank": lg.pagerank,
        "connected_components": lg.connected_components,
    }
    params, param_names, number = [list(calls)], ["function"], 100

    def setup(self, function):
        G = common.grid(100)
        self.run = lambda: self.calls[function](G)
        self.run()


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


class SsspWithParentsPeers(_Peers):
    peers = {
        "scipy": (
            common.as_scipy,
            lambda A: csgraph.dijkstra(A, indices=0, return_predecessors=True),
        )
    }
    params = [SsspWithParents.params[0], SIZES, list(peers)]


class Table(_Ours):
    params = grid_of(["grid", "uniform", "skewed"])

    def call(self, G):
        return lg.all_pairs_shortest_paths(G, ROWS)


def _networkit_table(graph):
    import networkit

    return networkit.distance.SPSP(graph, ROWS).run()


class TablePeers(_Peers):
    peers = {"networkit": (common.as_networkit, _networkit_table)}
    params = [Table.params[0], SIZES, list(peers)]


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
