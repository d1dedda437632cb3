"""Maximal independent sets: time, memory and size, beside NetworKit's Luby."""

import lagraph_fib as lg

from .common import FAMILIES, SIZES, _Ours, _Peers, as_networkit, grid_of

GRAPHS = ["path", "grid", "uniform", "skewed"]
METHODS = ["greedy", "luby"]


class IndependentSet(_Ours):
    params = grid_of(GRAPHS, METHODS)
    param_names = [*_Ours.param_names, "method"]

    def call(self, G, method):
        return lg.maximal_independent_set(G, method=method)


class IndependentSetSize:
    params = [GRAPHS, METHODS]
    param_names = ["graph", "method"]
    unit = "members"

    def track_members(self, family, method):
        return lg.maximal_independent_set(FAMILIES[family](SIZES[0]), method=method).nvals


def networkit_luby(graph):
    import networkit

    return networkit.independentset.Luby().run(graph)


class IndependentSetPeers(_Peers):
    peers = {"networkit": (as_networkit, networkit_luby)}
    params = [GRAPHS, SIZES, list(peers)]
