"""Shares the tasks of ``precompile`` between this process and helpers, through the cache on disk.

Numba compiles one function at a time in a process. The helpers are not those of
``multiprocessing``, which would run the user's script again in each.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from typing import Any

from ..errors import GraphWarning
from ..grb.first_call import compiling_everything
from .calls import CALLS, Graphs

Task = tuple[str, str]  # a public name, and a type of weight
WEIGHT_TYPES = {"int": int, "float": float}
READY = "lagraph_fib: ready"


def worker() -> Callable[[Task], None]:
    """A function that does tasks in this process, on graphs that last as long as it does."""
    graphs = {name: Graphs(dtype) for name, dtype in WEIGHT_TYPES.items()}

    def do(task: Task) -> None:
        with (
            compiling_everything(),
            warnings.catch_warnings(action="ignore", category=GraphWarning),
        ):
            CALLS[task[0]](graphs[task[1]])

    return do


def serve() -> None:
    """A helper's life: it says when it is ready for a task, and reads one from a line."""
    do = worker()
    print(READY, flush=True)
    for name, weights in map(str.split, sys.stdin):
        do((name, weights))
        print(READY, flush=True)


def _gets_ready(helper: Any) -> bool:
    """Wait for a helper; False if it ends instead."""
    return any(READY.encode() in line for line in helper.stdout)


def share(tasks: list[Task], processes: int, advance: Callable[[int], Any]) -> None:
    """Each process starts at its own place in the list, and does the tasks that none has taken."""
    free, lock, dropped = set(tasks), threading.Lock(), list[Task]()

    def taken_by(rank: int) -> Iterator[Task]:
        start = rank * len(tasks) // processes
        for task in tasks[start:] + tasks[:start][::-1]:
            with lock:
                if task not in free:
                    continue
                free.remove(task)
            yield task
            with lock:
                advance(1)

    def feed(helper: Any, rank: int) -> None:
        if _gets_ready(helper):
            for task in taken_by(rank):
                with suppress(OSError):
                    helper.stdin.write(f"{task[0]} {task[1]}\n".encode())
                if not _gets_ready(helper):
                    dropped.append(task)
                    return

    do, feeders = worker(), []
    with ExitStack() as exits:
        for rank in range(1, processes):
            with suppress(OSError):  # such as a limit on processes: the others do its part
                helper = exits.enter_context(_start_helper())
                feeders.append(threading.Thread(target=feed, args=(helper, rank)))
                feeders[-1].start()
                exits.callback(feeders[-1].join)
                exits.callback(helper.kill)
        for task in taken_by(0):
            do(task)
        for feeder in feeders:
            feeder.join()
    for task in dropped:  # if it fails here too, the user gets the exception
        do(task)
        advance(1)


def _start_helper() -> subprocess.Popen[bytes]:
    settings = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OMP_WAIT_POLICY": "passive"}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        bufsize=0,
        env=os.environ | settings,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
