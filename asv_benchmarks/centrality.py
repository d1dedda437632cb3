"""The scores of shortest paths, from a few sources and from all, beside igraph and NetworKit."""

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
from .peers import GRAPHS, igraph, networkit, unweighted_networkit

SMALL = max(16, int(2_500 * min(SCALE, 1)))  # every vertex is a source, so the work is quadratic
MEDIUM = max(16, int(10_000 * min(SCALE, 1)))  # as much as a peer's n searches allow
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


class Harmonic(Closeness):
    def call(self, G, weighted):
        return lg.harmonic(G, weighted=weighted)


class Eccentricity(_Ours):
    params = [GRAPHS, [MEDIUM], THREADS, [True, False]]
    param_names = [*_Ours.param_names, "weighted"]

    def call(self, G, weighted):
        return lg.eccentricity(G, weighted=weighted)


class Diameter(Eccentricity):
    def call(self, G, weighted):
        return lg.diameter(G, weighted=weighted)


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


class HarmonicPeers(_Peers):
    peers = {
        "igraph": igraph("harmonic_centrality", weights="weight"),
        "igraph unweighted": igraph("harmonic_centrality"),
        "networkit unweighted": networkit("centrality", "HarmonicCloseness"),
    }
    params = [GRAPHS, [SMALL], list(peers)]


class EccentricityPeers(_Peers):
    peers = {
        "igraph": igraph("eccentricity", weights="weight"),
        "igraph unweighted": igraph("eccentricity"),
    }
    params = [GRAPHS, [MEDIUM], list(peers)]


def networkit_diameter(graph):
    from networkit.distance import Diameter, DiameterAlgo

    return Diameter(graph, DiameterAlgo.EXACT).run()


class DiameterPeers(_Peers):
    peers = {
        "igraph": igraph("diameter", weights="weight"),
        "igraph unweighted": igraph("diameter"),
        "networkit unweighted": (unweighted_networkit, networkit_diameter),
    }
    params = [GRAPHS, [MEDIUM], list(peers)]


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
    function = "betweenness"

    def setup(self, name, weighted, library):
        if QUICK and name != "grid":
            raise NotImplementedError("a quick pass leaves out the graphs of fixed size")
        G = self.graphs[name]()
        if library == "igraph":
            graph = as_igraph(G)
            self.run = lambda: getattr(graph, self.function)(weights="weight" if weighted else None)
        else:
            gb.ss.config["nthreads"] = THREADS[-1]
            self.run = lambda: getattr(lg, self.function)(G, weighted=weighted)
            self.run()  # loads compiled code


class AllSourcesCloseness(AllSources):
    """The closeness of the same graphs."""

    function = "closeness"
