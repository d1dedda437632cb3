"""Matchings and colorings, beside the peers."""

from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import SIZES, _Ours, _Peers, as_scipy, grid_of
from .peers import GRAPHS, igraph, networkit


class MaximumMatching(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.maximum_matching(G)


class MaximumMatchingPeers(_Peers):
    peers = {"scipy": (as_scipy, csgraph.maximum_bipartite_matching)}
    params = [GRAPHS, SIZES, list(peers)]


class MaximalMatching(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.maximal_matching(G)


class MaximalMatchingPeers(_Peers):
    peers = {"networkit": networkit("matching", "SuitorMatcher", sortSuitor=False)}
    params = [GRAPHS, SIZES, list(peers)]


class Coloring(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.coloring(G)


class ColoringPeers(_Peers):
    peers = {"igraph": igraph("vertex_coloring_greedy")}
    params = [GRAPHS, SIZES, list(peers)]
