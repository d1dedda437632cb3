"""Reading and writing graph files."""

import tempfile
import time
from pathlib import Path

import numpy as np

import lagraph_fib as lg

from .common import EDGES_PER_VERTEX, SIZES, _Benchmark, public_graph

WEIGHTS = {
    "none": lambda rng, m: None,
    "integer": lambda rng, m: rng.integers(1, 256, m),
    "6 decimals": lambda rng, m: (1000 * rng.random(m)).round(6),
    "17 digits": lambda rng, m: rng.random(m),
}


def random_graph(n, weights, directed=True, labels=None):
    rng = np.random.default_rng(1)
    m = EDGES_PER_VERTEX // 2 * n
    ends = rng.integers(0, n, (2, m))
    return lg.Graph.from_edges(
        *ends, WEIGHTS[weights](rng, m), n=n, directed=directed, labels=labels
    )


class _OnFile(_Benchmark):
    def place(self, suffix):
        self.folder = tempfile.TemporaryDirectory()
        return Path(self.folder.name, f"graph{suffix}")

    def prepare_reading(self, G, suffix):
        path = self.place(suffix)
        lg.write(G, path)
        self.edges = G.A.nvals // (1 if G.directed else 2)
        self.run = lambda: lg.read(path)

    def teardown(self, *parameters):
        self.folder.cleanup()

    def track_edges_a_second(self, *parameters):
        self.run()
        start = time.perf_counter()
        self.run()
        return self.edges / (time.perf_counter() - start)

    track_edges_a_second.unit = "edges/s"


class Read(_OnFile):
    param_names = ["suffix", "weights", "n"]
    params = [[".txt", ".csv", ".gr", ".mtx"], list(WEIGHTS), SIZES]

    def setup(self, suffix, weights, n):
        self.prepare_reading(random_graph(n, weights), suffix)


class ReadOtherKinds(_OnFile):
    param_names = ["kind", "n"]
    params = [["metis", "gzip", "names"], SIZES]

    def setup(self, kind, n):
        labels = [f"town {vertex}" for vertex in range(n)] if kind == "names" else None
        G = random_graph(n, "integer", directed=kind != "metis", labels=labels)
        if kind == "metis":
            G = lg.Graph(G.A.select("offdiag").new())
        self.prepare_reading(G, {"metis": ".graph", "gzip": ".txt.gz", "names": ".csv"}[kind])


class ReadPublic(_Benchmark):
    param_names = ["file"]
    params = [["road/rome99.gr", "road/nanjing.txt.gz", "snap/soc-Slashdot0902.txt.gz"]]

    def setup(self, name):
        self.run = lambda: public_graph(name)
        self.run()


class Write(_OnFile):
    param_names = ["suffix", "n"]
    params = [[".csv", ".mtx"], SIZES]

    def setup(self, suffix, n):
        G, path = random_graph(n, "integer"), self.place(suffix)
        self.edges = G.A.nvals
        self.run = lambda: lg.write(G, path)
