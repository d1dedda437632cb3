"""``precompile`` reaches every kernel, and a small input needs none."""

import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from numba.extending import is_jitted

import lagraph_fib as lg

ROOT = Path(__file__).parents[1]


def kernels():
    found = set()
    for module in pkgutil.walk_packages(lg.__path__, "lagraph_fib."):
        if not module.name.endswith("__main__"):
            for value in vars(import_module(module.name)).values():
                members = vars(value).values() if isinstance(value, type) else [value]
                found.update(filter(is_jitted, members))
    return found


def never_compiled():
    """The kernels that have no code, and that none with code names and so may have inlined."""
    left, names = kernels(), {"write"}  # implicit keys call theirs through ``keys[item] = key``
    while done := {k for k in left if k.overloads or k.py_func.__name__ in names}:
        names.update(name for kernel in done for name in kernel.py_func.__code__.co_names)
        left -= done
    return sorted(f"{k.py_func.__module__}.{k.py_func.__qualname__}" for k in left)


def in_new_process(script, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | environment, text=True)


def test_precompile_reaches_every_kernel():
    script = (
        "import lagraph_fib as lg; from tests.test_warm_up import never_compiled\n"
        "lg.precompile(progress=False); print(*never_compiled())"
    )
    assert in_new_process(script).split() == []


def test_a_first_small_call_compiles_nothing(tmp_path):
    script = (
        "import lagraph_fib as lg\n"
        "G = lg.read('examples/town.gr').by_name()\n"
        "lg.dijkstra(G, 1, parents=True), lg.shortest_path(G, 1, 9), lg.betweenness(G)\n"
        "print(lg.prim(G.to_undirected()).tree.nvals == G.n - 1)"
    )
    assert in_new_process(script, NUMBA_CACHE_DIR=str(tmp_path)).split() == ["True"]
    assert not list(tmp_path.rglob("*.nbc"))
