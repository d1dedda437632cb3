"""Timing, and Markdown tables of the results."""

import ctypes
import gc
import re
import time
from pathlib import Path

import graphblas as gb

RUNS, PATIENCE = 7, 3.0  # of one call: no more runs than this, and no new one after these seconds


def once(call):
    gc.collect()
    start = time.perf_counter()
    result = call()
    for part in [result, *getattr(result, "__dict__", {}).values()]:
        if isinstance(part, gb.Vector | gb.Matrix):
            part.wait()  # pending work is part of the answer
    return time.perf_counter() - start


def best_times(calls, before=None):
    """The least seconds of each call. They take turns, so that a slow spell hits all alike.

    ``before`` maps some of their names to an untimed step that precedes each run.
    """
    gc.collect()
    gc.freeze()  # later collections pass over the compiler's many objects
    runs = {name: [] for name in calls}
    for _ in range(RUNS):
        for name, call in calls.items():
            if sum(runs[name]) < PATIENCE:
                if before and name in before:
                    before[name]()
                runs[name].append(once(call))
    gc.unfreeze()
    return {name: min(seconds) for name, seconds in runs.items()}


def peak_resident_bytes(call):
    """How far a call raises the memory that the process holds. It needs Linux and glibc."""

    def status(field):
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # or the call would reuse freed pages unseen
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    before = status("VmRSS")
    call()
    return status("VmHWM") - before


def rounded(number):
    """Two digits, or all before the point."""
    return f"{number:,.0f}" if number >= 10 else f"{number:#.2g}".rstrip(".")


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
