"""A graph whose matrix is over twice a worker's memory limit, on a LocalCluster and in one process.

``python -m asv_benchmarks.cluster`` prints the tables of docs/performance.md. It fails if an answer
differs, if a worker was restarted, or if the matrix is too small. It reads Linux's counters, and
needs 18 GiB for the one process. The last cluster has memory to spare, for comparison.
"""

import logging
import os
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import graphblas as gb
import numpy as np

import lagraph_fib as lg
from lagraph_fib import tuning

from .common import SCALE

VERTICES, ROWS, FILES = int(2_000_000 * SCALE), int(142_000_000 * SCALE), max(2, int(96 * SCALE))
MIB, GIB = 2**20, 2**30
CLUSTERS = [(8, 1), (2, 1), (2, 8)]  # workers, and the GiB that each may use

CALLS = {
    "bfs": lambda G, bar: lg.bfs(G, 0, progress=bar).level,
    "sssp": lambda G, bar: lg.sssp(G, 0, progress=bar).distance,
    "pagerank": lambda G, bar: lg.pagerank(G, progress=bar),
    "connected_components": lambda G, bar: lg.connected_components(G, progress=bar),
}


def write_edges(folder):
    """A directed Chung-Lu graph with power-law degrees. Its hubs have the lowest indices."""
    import pandas as pd

    rng = np.random.default_rng(1)
    for file in range(FILES):
        tails, heads = (VERTICES * rng.random((2, ROWS // FILES)) ** 2).astype(np.int64)
        weights = rng.integers(1, 256, len(tails)).astype(float)
        table = pd.DataFrame({"from": tails, "to": heads, "weight": weights})
        table.to_parquet(Path(folder, f"{file}.parquet"))


def peak_bytes():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def loopback_bytes():
    import psutil

    return psutil.net_io_counters(pernic=True)["lo"].bytes_sent


class Meter:
    """Takes the place of a progress bar, to count steps. It also counts seconds and bytes."""

    def __init__(self):
        self.steps, self.started, self.sent = 0, time.perf_counter(), loopback_bytes()

    def reset(self, total):
        self.steps = 0

    def update(self, steps):
        self.steps += steps

    def reading(self):
        seconds, sent = time.perf_counter() - self.started, loopback_bytes() - self.sent
        return {"seconds": seconds, "bytes": sent, "steps": self.steps}


def run_calls(G, folder, place):
    readings = {}
    for name, call in CALLS.items():
        meter = Meter()
        answer = call(G, meter).wait()
        readings[name] = meter.reading()
        np.save(Path(folder, f"{place}-{name}.npy"), answer.to_dense(-1))
        answer.clear()
    return readings


def single_steps(G):
    """Thin and wide products, each also with a choice of ``tuning`` reversed."""
    one, every = gb.Vector.from_coo([G.n - 1], size=G.n), gb.Vector.from_scalar(1.0, G.n)
    unseen = ~gb.Vector.from_coo(range(G.n - G.n // 100), size=G.n).S
    trials = {
        "one row": (one, None, {}),
        "one row, masked": (one, unseen, {}),
        "one row, masked on the workers": (one, unseen, {"mask_travels": True}),
        "all rows": (every, None, {}),
        "all rows, as sparse slices": (every, None, {"slice_is_wide": False}),
        "all rows, masked": (every, unseen, {}),
        "all rows, masked on the client": (every, unseen, {"mask_travels": False}),
    }
    readings = {}
    for name, (u, mask, switches) in trials.items():
        G.vxm(u, gb.semiring.min_plus, mask=mask).clear()
        with tuning.forced(**switches):
            meter = Meter()
            for _ in range(20 if u is one else 3):
                G.vxm(u, gb.semiring.min_plus, mask=mask).clear()
                meter.update(1)
            readings[name] = meter.reading()
    return readings


def in_one_process(folder):
    import pandas as pd

    meter = Meter()
    table = pd.read_parquet(sorted(Path(folder).glob("*.parquet")))
    G = lg.Graph.from_edges(table["from"], table["to"], table["weight"])
    del table
    readings = {"build": meter.reading()}
    run_calls(G, folder, "one")  # compiles
    readings |= run_calls(G, folder, "one")
    return {"calls": readings, "matrix": G.A.ss.nbytes, "client": peak_bytes()}


def on_cluster(folder, workers, limit):
    import dask.dataframe as dd
    from distributed import Client

    with Client(
        n_workers=workers,
        threads_per_worker=1,
        memory_limit=limit * GIB,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    ) as client:
        processes, meter = client.run(os.getpid), Meter()
        G = lg.distribute(dd.read_parquet(f"{folder}/*.parquet"), "from", "to", "weight")
        readings = {"build": meter.reading()} | run_calls(G, folder, "cluster")
        readings |= single_steps(G)
        sizes = list(client.nbytes([block.key for block in G.blocks], summary=False).values())
        spilled = client.run(lambda dask_worker: dask_worker.data.spilled_total.memory)
        assert client.run(os.getpid) == processes, "a worker passed its limit, and was restarted"
        return {
            "calls": readings,
            "entries": G.nvals,
            "blocks": sizes,
            "spilled": sum(spilled.values()),
            "workers": sorted(client.run(peak_bytes).values()),
            "client": peak_bytes(),
        }


def apart(function, *arguments):
    """Call in a new process, whose peak memory is then that of the call."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def checked(folder, cluster):
    run = apart(on_cluster, folder, *cluster)
    for name in CALLS:
        ours, expected = (np.load(Path(folder, f"{at}-{name}.npy")) for at in ("cluster", "one"))
        np.testing.assert_allclose(ours, expected, rtol=1e-9 if name == "pagerank" else 0)
    return run


def report(alone, runs):
    print(f"One process: a matrix of {alone['matrix'] / MIB:,.0f} MiB,", end=" ")
    print(f"and a peak of {alone['client'] / MIB:,.0f} MiB")
    for (workers, limit), run in runs.items():
        sizes, peaks = np.array(run["blocks"]) / MIB, np.array(run["workers"]) // MIB
        print(
            f"\n{workers} workers of {limit} GiB: {run['entries']:,} entries in {len(sizes)} "
            f"blocks of {sizes.min():.0f} to {sizes.max():.0f} MiB, {sizes.sum():,.0f} in all, "
            f"{run['spilled'] / MIB:,.0f} on disk\nPeak MiB: workers {peaks.tolist()}; client "
            f"with scheduler {run['client'] // MIB}\n"
        )
        print("| Call | Steps | Seconds | One process | Seconds a step | MiB moved a step |")
        for name, call in run["calls"].items():
            one = f"{alone['calls'][name]['seconds']:.2f}" if name in alone["calls"] else ""
            seconds, steps = call["seconds"], max(call["steps"], 1)
            each = f"{seconds / steps:.3f} | {call['bytes'] / steps / MIB:,.2f}"
            print(f"| {name} | {steps} | {seconds:.2f} | {one} | {each} |")


def measure(clusters):
    with tempfile.TemporaryDirectory() as folder:
        write_edges(folder)
        alone = apart(in_one_process, folder)
        assert SCALE < 1 or alone["matrix"] >= 2 * GIB
        return alone, {cluster: checked(folder, cluster) for cluster in clusters}


class LargerThanAWorker:
    """One run on two workers gives every figure."""

    timeout, params, param_names = 3600, ["build", *CALLS], ["call"]

    def setup_cache(self):
        return measure([(2, 1)])[1][2, 1]["calls"] if sys.platform == "linux" else None

    def setup(self, calls, name):
        if calls is None:
            raise NotImplementedError("this reads Linux's counters")

    def track_seconds(self, calls, name):
        return calls[name]["seconds"]

    def track_bytes_moved(self, calls, name):
        return calls[name]["bytes"]

    track_seconds.unit, track_bytes_moved.unit = "seconds", "bytes"


if __name__ == "__main__":
    report(*measure(CLUSTERS))
