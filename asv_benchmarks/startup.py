"""What a new process pays before its first answer."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .common import DATA, QUICK, _Benchmark

TOWN = str(Path(__file__).parents[1] / "examples" / "town.gr")
SSSP = ["-m", "lagraph_fib", "sssp", TOWN, "--source", "1"]
PRECOMPILE = ["-m", "lagraph_fib", "precompile"]
HEAP = """
import lagraph_fib as lg
heap = lg.FibonacciHeap(450, int)
for item in range(450):
    heap.insert(item, item * 7919 % 10007)
for step in range(10_000):
    item, key = heap.extract_min()
    heap.insert(item, key + step * 7919 % 1007)
"""
COMMANDS = {
    "--help": ["-m", "lagraph_fib", "--help"],
    "import graphblas.Matrix": ["-c", "from graphblas import Matrix"],
    "sssp": SSSP,
    "dijkstra": [*SSSP, "--method", "dijkstra"],
    "heap": ["-c", HEAP],
    "precompile": [*PRECOMPILE, *(["dfs"] if QUICK else [])],
}
CALLS = {
    "dijkstra": "lg.dijkstra(G, 0)",
    "shortest_path": "lg.shortest_path(G, 0, G.n - 1)",
    "betweenness": "lg.betweenness(G, range(0, G.n - 3, G.n // 4))",
    "prim": "lg.prim(U)",
    "louvain": "lg.louvain(U)",
}
FIRST_CALL = """
import sys, time, lagraph_fib as lg
G = lg.read(sys.argv[1])
U = G.to_undirected()
start = time.process_time()
{}
print(time.process_time() - start)
"""


def _python(arguments, **variables):
    command, environment = [sys.executable, *arguments], os.environ | variables
    return subprocess.run(command, env=environment, check=True, capture_output=True).stdout


def _with_empty_cache(arguments):
    with tempfile.TemporaryDirectory() as cache:
        return _python(arguments, NUMBA_CACHE_DIR=cache)


class Warm(_Benchmark):
    params = [[command for command in COMMANDS if command != "precompile"]]
    param_names = ["command"]

    def setup(self, command):
        self.run = lambda: _python(COMMANDS[command])
        self.run()


class FirstEver(_Benchmark):
    """With an empty cache of compiled code."""

    params = [["sssp", "dijkstra", "heap", "precompile"]]
    param_names = ["command"]
    repeat = 1

    def setup(self, command):
        self.run = lambda: _with_empty_cache(COMMANDS[command])


class FirstCall:
    """The CPU time of one call on a city's roads, in a new process that has read them."""

    params = [list(CALLS), ["rome99.gr"] if QUICK else ["rome99.gr", "nanjing.txt.gz"]]
    param_names = ["function", "graph"]
    unit = "seconds"
    timeout = 600

    def setup(self, function, graph):
        if not (DATA / "road" / graph).exists():
            raise NotImplementedError(f"{DATA / 'road' / graph} is absent")
        self.arguments = ["-c", FIRST_CALL.format(CALLS[function]), str(DATA / "road" / graph)]

    def track_with_empty_cache(self, function, graph):
        return float(_with_empty_cache(self.arguments))

    def track_precompiled(self, function, graph):
        _python([*PRECOMPILE, function])
        return float(_python(self.arguments))
