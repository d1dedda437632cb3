"""Cores and trusses, beside the peers."""

import numpy as np

import lagraph_fib as lg

from .common import (
    SIZES,
    _Ours,
    _Peers,
    as_igraph,
    grid_of,
)
from .peers import GRAPHS, graphblas_algorithms, igraph, networkit

CORE, TRUSS = 16, 4


class CoreNumber(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.core_number(G)


class CoreNumberPeers(_Peers):
    peers = {
        "igraph": igraph("coreness"),
        "networkit": networkit("centrality", "CoreDecomposition"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Truss(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.k_truss(G, TRUSS)


class TrussPeers(_Peers):
    peers = {"graphblas-algorithms": graphblas_algorithms("k_truss", k=TRUSS)}
    params = [GRAPHS, SIZES, list(peers)]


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


class KCore(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.k_core(G, CORE)


class KCorePeers(_Peers):
    peers = {"igraph": (as_igraph, lambda graph: graph.k_core(CORE))}
    params = [GRAPHS, SIZES, list(peers)]


class TrussNumber(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.truss_number(G)
