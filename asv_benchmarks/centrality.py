"""Betweenness and closeness, from a few sources and from all, beside igraph."""

import graphblas as gb
import numpy as np

import lagraph_fib as lg

from .common import (
    FAMILIES,
    QUICK,
    SCALE,
    SIZES,
    THREADS,
    _Benchmark,
    _Ours,
    _Peers,
    as_igraph,
    grid_of,
    public_graph,
)

GRAPHS = ["path", "grid", "uniform", "skewed"]
SMALL = max(16, int(2_500 * min(SCALE, 1)))  # every vertex is a source, so the work is quadratic
FEW = [0, 1, 2, 3]


class Betweenness(_Ours):
    params = grid_of(GRAPHS, [True, False], [1, len(FEW)])
    param_names = [*_Ours.param_names, "weighted", "sources"]

    def call(self, G, weighted, sources):
        return lg.betweenness(G, FEW[:sources], weighted=weighted)


class EdgeBetweenness(_Ours):
    params = grid_of(GRAPHS, [True, False])
    param_names = [*_Ours.param_names, "weighted"]

    def call(self, G, weighted):
        return lg.edge_betweenness(G, FEW, weighted=weighted)


class Closeness(_Ours):
    params = [GRAPHS, [SMALL], THREADS, [True, False]]
    param_names = [*_Ours.param_names, "weighted"]

    def call(self, G, weighted):
        return lg.closeness(G, weighted=weighted)


class BetweennessPeers(_Peers):
    peers = {"igraph": (as_igraph, lambda graph: graph.betweenness(weights="weight", sources=FEW))}
    params = [GRAPHS, SIZES, list(peers)]


class UnweightedBetweennessPeers(_Peers):
    peers = {"igraph": (as_igraph, lambda graph: graph.betweenness(sources=FEW))}
    params = [GRAPHS, SIZES, list(peers)]


class ClosenessPeers(_Peers):
    peers = {
        "igraph": (as_igraph, lambda graph: graph.closeness(weights="weight")),
        "igraph unweighted": (as_igraph, lambda graph: graph.closeness()),
    }
    params = [GRAPHS, [SMALL], list(peers)]


def facebook():
    tails, heads, _ = public_graph("snap/facebook_combined.txt.gz").A.to_coo()
    weights = np.random.default_rng(1).integers(1, 256, len(tails))
    return lg.Graph.from_edges(tails, heads, weights, directed=False)


class AllSources(_Benchmark):
    """The whole betweenness of a small graph."""

    graphs = {
        "grid": lambda: FAMILIES["grid"](SMALL),
        "rome99": lambda: public_graph("road/rome99.gr"),
        "facebook": facebook,
    }
    params = [list(graphs), [True, False], ["lagraph_fib", "igraph"]]
    param_names = ["graph", "weighted", "library"]
    repeat = (1, 3, 10.0)

    def setup(self, name, weighted, library):
        if QUICK and name != "grid":
            raise NotImplementedError("a quick pass leaves out the graphs of fixed size")
        G = self.graphs[name]()
        if library == "igraph":
            graph = as_igraph(G)
            self.run = lambda: graph.betweenness(weights="weight" if weighted else None)
        else:
            gb.ss.config["nthreads"] = THREADS[-1]
            lg.betweenness(G, FEW, weighted=weighted)  # loads compiled code
            self.run = lambda: lg.betweenness(G, weighted=weighted)
