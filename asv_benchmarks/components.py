"""Connected and strongly connected components, beside the peers."""

import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import (
    SIZES,
    _Ours,
    _Peers,
    as_igraph,
    as_scipy,
    grid_of,
)
from .peers import GRAPHS, networkit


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
