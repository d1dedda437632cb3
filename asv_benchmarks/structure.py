"""Bridges, articulation points, topological order and projection, beside igraph."""

import numpy as np

import lagraph_fib as lg

from .common import QUICK, _Benchmark, as_igraph
from .switches.graphs import new_graph

REAL = ["rome", "chicago", "nanjing", "facebook", "cond-mat", "slashdot", "web"]
GRAPHS = REAL[:1] if QUICK else REAL


def undirected(name):
    return new_graph(name, undirected=True)


def acyclic(name):
    """Each edge, towards its greater end."""
    return lg.Graph(undirected(name).A.select("triu", 1).new(), directed=True)


def two_sided(name):
    """The rows of the matrix on one side, and its columns on the other."""
    tails, heads, _ = (G := undirected(name)).A.to_coo()
    return lg.Graph.from_edges(tails, G.n + heads, n=2 * G.n, directed=False)


class _BesideIgraph(_Benchmark):
    """A subclass gives ``make(name)``, ``ours(G)`` and ``theirs(graph)``."""

    param_names = ["graph", "library"]
    params = [GRAPHS, ["lagraph_fib", "igraph"]]

    def setup(self, name, library):
        G = type(self).make(name)
        call, graph = (self.theirs, as_igraph(G)) if library == "igraph" else (self.ours, G)
        self.run = lambda: call(graph)
        self.run()  # loads compiled code and fills the graph's caches


class Bridges(_BesideIgraph):
    make = undirected

    def ours(self, G):
        return lg.bridges(G).wait()

    def theirs(self, graph):
        return graph.bridges()


class ArticulationPoints(_BesideIgraph):
    make = undirected

    def ours(self, G):
        return lg.articulation_points(G).wait()

    def theirs(self, graph):
        return graph.articulation_points()


class TopologicalOrder(_BesideIgraph):
    make = acyclic

    def ours(self, G):
        return lg.topological_order(G)

    def theirs(self, graph):
        return graph.topological_sorting()


class Projection(_BesideIgraph):
    params = [GRAPHS[:5], _BesideIgraph.params[1]]  # the others' hubs make it too dense
    make = two_sided

    def ours(self, G):
        return lg.project(G, np.arange(G.n // 2))

    def theirs(self, graph):
        half = graph.vcount() // 2
        return graph.bipartite_projection([False] * half + [True] * half, which=0)
