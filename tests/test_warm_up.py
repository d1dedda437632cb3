"""``precompile`` reaches every kernel, and for one function all that this function needs."""

import os
import pkgutil
import signal
import subprocess
import sys
import textwrap
from importlib import import_module
from pathlib import Path

import graphblas as gb
import pytest
from numba.extending import is_jitted

import lagraph_fib as lg
from lagraph_fib import warm_up
from lagraph_fib.warm_up import calls, workers
from tests.catalogue import CALLS, SMALL_CALLS, Inputs

ROOT = Path(__file__).parents[1]


def kernels():
    found = set()
    for module in pkgutil.walk_packages(lg.__path__, "lagraph_fib."):
        if not module.name.endswith("__main__"):
            for value in vars(import_module(module.name)).values():
                members = vars(value).values() if isinstance(value, type) else [value]
                found.update(filter(is_jitted, members))
    return found


def full_name(kernel):
    return f"{kernel.py_func.__module__}.{kernel.py_func.__qualname__}"


def entries_used(every_kernel, function, *arguments):
    """What went into each entry that a call needs, by kernel and argument types."""
    for kernel in every_kernel:
        kernel._reset_overloads()  # the call must ask for it again
    function(*arguments)
    return {
        (full_name(kernel), types): entry.metadata["contents"]
        for kernel in every_kernel
        for types, entry in kernel.overloads.items()
    }


@pytest.fixture(scope="module")
def entries_of_tasks():
    every_kernel, do = kernels(), workers.worker()
    return {task: entries_used(every_kernel, do, task) for task in warm_up.tasks_for(None)}


@pytest.mark.slow
def test_precompile_reaches_every_kernel(entries_of_tasks):
    entries = [entry for used in entries_of_tasks.values() for entry in used.values()]
    compiled = {name for entry in entries for name in entry.bodies}
    assert sorted(set(map(full_name, kernels())) - compiled) == []


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::lagraph_fib.GraphWarning")
def test_a_function_needs_no_more_than_precompile_does_for_it(
    entries_of_tasks, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    every_kernel, small, large, missed = kernels(), Inputs(12, 40), Inputs(3000, 40_000), {}
    for label, call in (CALLS | SMALL_CALLS).items():
        if (name := label.split()[0]) not in ("repr", "to_pandas"):  # they show others' results
            done = {entry for task in warm_up.tasks_for(name) for entry in entries_of_tasks[task]}
            for inputs in (small, large) if label in CALLS else (small,):
                for kernel, _ in entries_used(every_kernel, call, inputs).keys() - done:
                    missed.setdefault(label, set()).add(kernel)
    assert missed == {}


def test_the_tables_name_public_functions():
    named = {*calls.CALLS, *calls.BUILT_ON}
    assert named.union(*calls.BUILT_ON.values()) <= set(lg.__all__)


@pytest.mark.parametrize(
    ("functions", "names"),
    [
        ("dfs", {"dfs"}),
        (lg.dfs, {"dfs"}),
        ((name for name in ["prim", lg.BinaryHeap]), {"prim", "BinaryHeap"}),
        ("k_core", {"k_core", "core_number"}),
        ([lg.algebraic.prim, "algebraic.bfs", lg.algebraic], {"FibonacciHeap"}),
        (["pagerank", lg.MappingHeap], set()),
        ([], set()),
    ],
)
def test_functions_are_chosen_by_name_or_as_they_are(functions, names):
    assert {name for name, _ in warm_up.tasks_for(functions)} == names


@pytest.mark.parametrize(
    ("functions", "told"),
    [
        ("dijsktra", "try 'dijkstra'"),
        (["bfs", len], "not <built-in function len>"),
        (7, "not 7"),
        ("route", "name them as in Python"),
    ],
)
def test_an_unknown_function_is_refused_before_any_work(functions, told, monkeypatch):
    monkeypatch.setattr(warm_up, "share", None)
    with pytest.raises(lg.GraphError, match=told):
        lg.precompile(functions)


class Bar:
    def reset(self, total):
        self.left = total

    def update(self, done):
        self.left -= done


@pytest.fixture
def helpers(monkeypatch):
    """The processes that ``precompile`` starts, of which it may have one."""
    started, start = [], workers._start_helper
    monkeypatch.setattr(workers, "_start_helper", lambda: started.append(start()) or started[-1])
    with gb.ss.Context(nthreads=2):
        yield started


def test_one_thread_means_no_helper(helpers):
    with gb.ss.Context(nthreads=1):
        lg.precompile("triangles", progress=(bar := Bar()))
    assert (helpers, bar.left) == ([], 0)


@pytest.mark.parametrize(
    "helper", ["", f"print({workers.READY!r}); input()"], ids=["at once", "in a task"]
)
def test_the_tasks_of_a_helper_that_dies_are_still_done(helper, monkeypatch):
    def start():
        started.append(subprocess.Popen([sys.executable, "-c", helper], -1, None, -1, -1))
        started[0].stdin = started[0].stdin.detach()
        return started[0]

    def do(task):
        started[0].wait()
        done.append(task)

    started, done, tasks = [], [], warm_up.tasks_for(["dfs", "prim"])
    monkeypatch.setattr(workers, "_start_helper", start)
    monkeypatch.setattr(workers, "worker", lambda: do)
    workers.share(tasks, 2, lambda _: None)
    assert sorted(done) == sorted(tasks)


def test_ctrl_c_leaves_no_helper_behind(helpers, interruptible, monkeypatch):
    monkeypatch.setitem(calls.CALLS, "dfs", lambda _: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        lg.precompile("dfs", progress=False)
    assert [helper.returncode is not None for helper in helpers] == [True]


def in_new_process(script, folder):
    (file := folder / "script.py").write_text(textwrap.dedent(script))
    settings = {"NUMBA_CACHE_DIR": str(folder), "OMP_NUM_THREADS": "2", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, file]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | settings, text=True).split()


@pytest.mark.slow
def test_a_helper_compiles_for_a_script_that_it_does_not_run_again(tmp_path):
    script = """
    import time, lagraph_fib as lg
    from lagraph_fib.traversal.dfs import _Descent
    from lagraph_fib.warm_up import calls
    from pathlib import Path
    print("started")
    def wait_for_the_helper(_):
        for _ in range(1200):
            if list(Path(__file__).parent.rglob("*_Descent.clean*.nbc")):
                return
            time.sleep(0.1)
        raise TimeoutError
    calls.CALLS["dfs"] = wait_for_the_helper
    lg.precompile(lg.dfs, progress=False)
    lg.dfs(lg.Graph.from_edges([0], [1], [0.5]), 0)
    print(len(_Descent.search.stats.cache_hits), len(_Descent.search.stats.cache_misses))
    """
    assert in_new_process(script, tmp_path) == ["started", "1", "0"]


@pytest.mark.slow
def test_a_first_small_call_compiles_nothing_and_starts_no_process(tmp_path):
    script = """
    import sys, lagraph_fib as lg
    G = lg.read("examples/town.gr").by_name()
    sys.addaudithook(lambda event, _: event in ("subprocess.Popen", "os.fork") and print(event))
    lg.dijkstra(G, 1, parents=True), lg.shortest_path(G, 1, 9), lg.betweenness(G)
    print(lg.prim(G.to_undirected()).tree.nvals == G.n - 1)
    """
    assert in_new_process(script, tmp_path) == ["True"]
    assert not list(tmp_path.rglob("*.nbc"))
