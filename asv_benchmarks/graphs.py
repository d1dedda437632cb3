"""Making a graph from what users hold, and what every call pays to prepare one."""

import numpy as np

import lagraph_fib as lg
from lagraph_fib.graph import prepare

from .common import SIZES, _Benchmark, uniform


class FromEdges(_Benchmark):
    """Four edges a vertex."""

    params = [SIZES, ["indices", "ids", "text"], ["lagraph_fib", "igraph"]]
    param_names = ["n", "ends", "library"]

    def setup(self, n, ends, library):
        rng = np.random.default_rng(1)
        names = np.arange(n) if ends == "indices" else 10**10 + 7919 * rng.permutation(n)
        names = names.astype(str).astype(object) if ends == "text" else names
        (tails, heads), weights = names[rng.integers(0, n, (2, 4 * n))], rng.random(4 * n)
        if library == "lagraph_fib":
            self.run = lambda: lg.Graph.from_edges(tails, heads, weights, named=ends != "indices")
            return
        try:
            import igraph
        except ImportError:
            raise NotImplementedError("igraph is absent") from None
        rows = list(zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True))
        self.run = lambda: igraph.Graph.TupleList(rows, directed=True, weights=True)
        if ends == "indices":
            pairs, given = [row[:2] for row in rows], {"weight": weights.tolist()}
            self.run = lambda: igraph.Graph(n, pairs, True, edge_attrs=given)


class Prepare(_Benchmark):
    """Up to the weights and their range, which is what a search asks for first."""

    params = [[50, *SIZES], ["own matrix", "shared matrix", "bare matrix"]]
    param_names = ["n", "held"]
    number = 10

    def setup(self, n, held):
        G = uniform(n)
        given = G if held == "own matrix" else G.A if held == "bare matrix" else lg.Graph(G.A)

        def run():
            prepared = prepare(given)
            return prepared.weights, prepared.emin, prepared.emax

        self.run = run
        run()
