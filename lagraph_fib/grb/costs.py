"""What the calls cost, in nanoseconds on one core. The choices of ``tuning.py`` derive from these.

``python -m asv_benchmarks.calls`` measures each of them. Only their ratios matter.
"""

from __future__ import annotations

import math

from .threads import thread_count

# Element calls, in a kernel
READ = 4  # an entry of a full vector
WRITE = 30
ROW_STEP = 6  # an edge along a row, and its value
RELAX = 16  # that, with a read at the edge's head, which may miss the cache

# Bulk calls
CALL = 5_000  # to make one through cffi
NOTATION_CALL = 25_000  # and through python-graphblas
ENTRY = 4  # an entry of an element-wise pass, a selection or a masked assignment
PULL = 5  # an edge of mxv into a full vector, which reads the matrix in order
PUSH = 25  # an edge of vxm, from scattered rows
PUSH_IN_PLACE = 7  # the same from a bitmap into a full vector, which more threads do not speed up
TRANSPOSE = 40  # an entry of a transpose or a build

THREAD_START = 100_000  # to hand work to other threads, and wait for them
SPEED_UP = 0.8  # what each further thread adds to a bulk call, in cores


def on_all_threads(cost: float) -> float:
    """What a cost within a bulk call comes to on the threads that the caller may use."""
    return cost / (1 + SPEED_UP * (thread_count() - 1))


def break_even(by_elements: float, in_bulk: float, overhead: float) -> float:
    """How many units of work make a step cheaper in bulk; infinite if none do.

    A unit costs ``by_elements`` one way and ``in_bulk`` the other, which also pays ``overhead``.
    """
    saving = by_elements - on_all_threads(in_bulk)
    return overhead / saving if saving > 0 else math.inf
