"""Reading and writing graph files."""

import tempfile
import time
from functools import partial
from importlib import import_module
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


class _Rate(_Benchmark):
    def track_edges_a_second(self, *parameters):
        self.run()
        start = time.perf_counter()
        self.run()
        return self.edges / (time.perf_counter() - start)

    track_edges_a_second.unit = "edges/s"


class _OnFile(_Rate):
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


def named_table(n, library="pandas"):
    """Random edges between towns, each name a string of its own, as a parser would give them."""
    try:
        make = getattr(import_module(library), "table" if library == "pyarrow" else "DataFrame")
    except ImportError:
        raise NotImplementedError(f"{library} is not installed") from None
    rng = np.random.default_rng(1)
    m = EDGES_PER_VERTEX // 2 * n
    origin, dest = ([f"town {end}" for end in ends] for ends in rng.integers(0, n, (2, m)).tolist())
    return make({"origin": origin, "dest": dest, "km": (1000 * rng.random(m)).round(2)})


class ReadNames(_OnFile):
    """CSV as pandas writes it; the peer is pandas' parser and then igraph."""

    param_names = ["reader", "n"]
    params = [["lagraph_fib", "pandas and igraph"], SIZES]

    def setup(self, reader, n):
        table, path = named_table(n), self.place(".csv")
        table.to_csv(path, index=False)
        self.edges = len(table)
        if reader == "lagraph_fib":
            self.run = lambda: lg.read(path)
        else:
            pandas, build = import_module("pandas"), _igraph_builder()
            self.run = lambda: build(pandas.read_csv(path))


class FromTable(_Rate):
    param_names = ["table", "n"]
    params = [["pandas", "polars", "pyarrow", "pandas, by igraph"], SIZES]

    def setup(self, table, n):
        library, _, peer = table.partition(",")
        frame = named_table(n, library)
        build = _igraph_builder() if peer else lg.Graph.from_table
        self.edges = len(frame)
        self.run = lambda: build(frame)


def _igraph_builder():
    try:
        return partial(import_module("igraph").Graph.DataFrame, use_vids=False)
    except ImportError:
        raise NotImplementedError("igraph is not installed") from None


class ReadExchange(_OnFile):
    param_names = ["suffix", "n"]
    params = [[".graphml", ".parquet", ".npz"], SIZES[:1]]

    def setup(self, suffix, n):
        try:
            self.prepare_reading(random_graph(n, "integer"), suffix)
            self.run()
        except ImportError as error:
            raise NotImplementedError(str(error)) from None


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
