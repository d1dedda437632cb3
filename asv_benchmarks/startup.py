"""What a new process pays before its first answer."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .common import _Benchmark

TOWN = str(Path(__file__).parents[1] / "examples" / "town.gr")
SSSP = ["-m", "lagraph_fib", "sssp", TOWN, "--source", "1"]
COMMANDS = {
    "--help": ["-m", "lagraph_fib", "--help"],
    "import graphblas.Matrix": ["-c", "from graphblas import Matrix"],
    "sssp": SSSP,
    "dijkstra": [*SSSP, "--method", "dijkstra"],
}


def _python(command, **variables):
    arguments = [sys.executable, *COMMANDS[command]]
    subprocess.run(arguments, env=os.environ | variables, check=True, capture_output=True)


class Warm(_Benchmark):
    params = [list(COMMANDS)]
    param_names = ["command"]

    def setup(self, command):
        self.run = lambda: _python(command)
        self.run()


class FirstEver(_Benchmark):
    """With an empty cache of compiled code."""

    params = [["sssp", "dijkstra"]]
    param_names = ["command"]
    repeat = 1

    def setup(self, command):
        def run():
            with tempfile.TemporaryDirectory() as cache:
                _python(command, NUMBA_CACHE_DIR=cache)

        self.run = run
