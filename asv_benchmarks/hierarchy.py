"""The contraction hierarchy: building it, loading it, and each kind of query, beside the peers."""

import pickle

import graphblas as gb
import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import QUICK, SIZES, THREADS, _Benchmark, _Ours, _weighted, as_scipy, grid
from .switches.graphs import new_graph, spread

PLACES, PAIRS = (20, 40) if QUICK else (500, 1000)
SEARCHED = 16  # of the sources: a peer that searches is timed on these alone


def streets(n):
    """A grid without a third of its edges, which leaves a road network's degrees."""
    G = grid(n)
    tails, heads, _ = G.A.select("triu").new().to_coo()
    kept = np.random.default_rng(3).random(len(tails)) > 1 / 3
    return _weighted(G.n, tails[kept], heads[kept])


DRAWN = {f"streets-{n}": n for n in ([100] if QUICK else SIZES)}  # the sizes are tenfold apart
ROADS = [*DRAWN] if QUICK else [*DRAWN, "chicago", "nanjing"]
FILLING = [] if QUICK else ["cond-mat"]  # elimination stops early, and the core is searched


def network(name):
    """The graph, and the origins and destinations of its queries."""
    G = streets(DRAWN[name]) if name in DRAWN else new_graph(name)
    return G, *np.resize(spread(G, 2 * PAIRS), (2, PAIRS)).tolist()


class _OnNetwork(_Ours):
    """A subclass gives ``prepare(G, origins, destinations)``, which returns what to time."""

    params, param_names = [ROADS, THREADS], ["graph", "threads"]

    def setup(self, name, threads, *more):
        gb.ss.config["nthreads"] = threads
        self.run = self.prepare(*network(name), *more)
        self.run()


class Build(_OnNetwork):
    params = [ROADS + FILLING, THREADS]

    def prepare(self, G, origins, destinations):
        return lambda: lg.Hierarchy(G)

    def track_bytes_kept(self, *parameters):
        return self.run().nbytes

    track_bytes_kept.unit = "bytes"


class Load(_OnNetwork):
    def prepare(self, G, origins, destinations):
        saved = pickle.dumps(lg.Hierarchy(G))
        return lambda: pickle.loads(saved)


class ColdTable(_OnNetwork):
    """From the bare matrix, so that ``distance_table`` chooses, and builds if it will."""

    def prepare(self, G, origins, destinations):
        return lambda: lg.distance_table(lg.Graph(G.A), origins[:PLACES], destinations[:PLACES])


class Table(_OnNetwork):
    def prepare(self, G, origins, destinations):
        H = lg.Hierarchy(G)
        return lambda: H.distance_table(origins[:PLACES], destinations[:PLACES])


class Pairs(_OnNetwork):
    def prepare(self, G, origins, destinations):
        H = lg.Hierarchy(G)
        return lambda: H.pair_distances(origins, destinations)


class Routes(_OnNetwork):
    params = [ROADS, THREADS[-1:]]  # element calls, on one thread

    def prepare(self, G, origins, destinations):
        H = lg.Hierarchy(G)
        return lambda: list(map(H.shortest_path, origins, destinations))


class OneToAll(_OnNetwork):
    def prepare(self, G, origins, destinations):
        H = lg.Hierarchy(G)
        return lambda: H.sssp(origins[0])


class ScipyPeer(_Benchmark):
    """It has only searches. Its time for a table or for pairs is in proportion to the sources."""

    params, param_names = [ROADS, [1, SEARCHED]], ["graph", "sources"]

    def setup(self, name, sources):
        G, origins, _ = network(name)
        A = as_scipy(G)
        self.run = lambda: csgraph.dijkstra(A, indices=origins[:sources])


def _map_of(A, start):
    """Two coordinates for each vertex: how much nearer it is to one far vertex than to another."""

    def distances(vertex):
        return np.nan_to_num(csgraph.dijkstra(A, directed=False, indices=vertex), posinf=0)

    poles = [distances(distances(start).argmax())]
    while len(poles) < 4:
        poles.append(distances(np.min(poles, axis=0).argmax()))
    return [((one - other) / poles[0].max()).tolist() for one, other in (poles[:2], poles[2:])]


class RoutingKitPeer(_Benchmark):
    """A hierarchy in C++. It needs coordinates, and whole weights: here, thousandths."""

    params, param_names = [ROADS, ["build", "table", "pairs", "routes"]], ["graph", "task"]

    def setup(self, name, task):
        try:
            import routingkit_cch as rk
        except ImportError:
            raise NotImplementedError("routingkit-cch is absent") from None
        G, origins, destinations = network(name)
        tails, heads, weights = G.A.to_coo()
        arcs, lengths = (
            (tails.tolist(), heads.tolist()),
            np.rint(1000 * weights).astype(int).tolist(),
        )
        places, pairs = (
            _map_of(as_scipy(G), origins[0]),
            list(zip(origins, destinations, strict=True)),
        )

        def build():
            order = rk.compute_order_inertial(G.n, *arcs, *places)
            return rk.CCHMetric(rk.CCH(order, *arcs, False), lengths)

        if task == "build":
            self.run = build
            return
        metric = build()
        query = rk.CCHQuery(metric)

        def table():
            targets = rk.CCHOneToMany(metric, destinations[:PLACES])
            return list(map(targets.distances_from, origins[:PLACES]))

        self.run = {
            "table": table,
            "pairs": lambda: [query.run(*pair).distance for pair in pairs],
            "routes": lambda: [query.run(*pair).node_path for pair in pairs],
        }[task]
