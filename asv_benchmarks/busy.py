"""``python -m asv_benchmarks.busy``: searches on one thread and on all, idle and under load."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

import graphblas as gb

import lagraph_fib as lg

from .common import uniform
from .switches.graphs import new_graph, spread


def milliseconds(search, G, threads):
    """The mean of many searches, since waiting for a core is the exception that counts."""
    sources = spread(G, 32)
    with gb.ss.Context(nthreads=threads):
        start = time.perf_counter()
        for source in sources:
            search(G, source)
        return 1e3 * (time.perf_counter() - start) / len(sources)


def main():
    cores, graphs = os.cpu_count(), {"uniform": uniform(100_000), "nanjing": new_graph("nanjing")}
    print("| Search | Graph | Idle: one thread | all | Busy: one thread | all |")
    for search in (lg.dijkstra, lg.sssp):
        for name, G in graphs.items():
            milliseconds(search, G, cores)
            times = [milliseconds(search, G, threads) for threads in (1, cores)]
            with ExitStack() as stack:
                for _ in range(cores):
                    rival = subprocess.Popen([sys.executable, "-c", "while True: pass"])
                    stack.enter_context(rival)
                    stack.callback(rival.kill)
                times += [milliseconds(search, G, threads) for threads in (1, cores)]
            cells = " | ".join(f"{time:.0f}" for time in times)
            print(f"| `{search.__name__}` | {name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
