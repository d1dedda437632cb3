"""Rows and demand: new weights beside a new graph, and loads and totals beside SciPy's searches."""

import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import QUICK, _Benchmark, as_scipy
from .hierarchy import ROADS, _OnNetwork, network

ORIGINS = 10 if QUICK else 400


def _trips(G, origins, destinations):
    """Each pair of those that has a path."""
    table = lg.distance_table(lg.Graph(G), origins[:ORIGINS], destinations)
    rows, columns, _ = table.distance.to_coo()
    return table.sources[rows], table.targets[columns]


class Load(_OnNetwork):
    def prepare(self, G, origins, destinations):
        G, trips = lg.Graph(G, keep=True), _trips(G, origins, destinations)
        return lambda: lg.load_demand(G, *trips, 1.0)


class Along(_OnNetwork):
    def prepare(self, G, origins, destinations):
        G = lg.Graph(G, keep=True)
        return lambda: lg.distance_table(G, origins[:ORIGINS], destinations, along="weight")


class ScipySearches(_Benchmark):
    params, param_names = [ROADS], ["graph"]

    def setup(self, name):
        G, origins, _ = network(name)
        A = as_scipy(G)
        self.run = lambda: csgraph.dijkstra(A, indices=origins[:ORIGINS])


class Weights(_Benchmark):
    params, param_names = [ROADS, ["from_table", "first", "again"]], ["graph", "call"]

    def setup(self, name, call):
        rng = np.random.default_rng(1)
        table = network(name)[0].to_pandas().sample(frac=1, random_state=rng)
        table["other"] = rng.random(len(table))

        def new():
            return lg.Graph.from_table(table, "source", "target", "weight")

        kept = new().with_weights("other")
        self.run = {
            "from_table": new,
            "first": lambda: new().with_weights("other"),  # with the time of from_table
            "again": lambda: kept.with_weights("weight"),
        }[call]
