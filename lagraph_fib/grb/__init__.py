"""The one place that calls the GraphBLAS C API.

``bulk`` makes whole-vector calls without python-graphblas's overhead. ``Cells`` and ``Rows``
make element calls, from Python or from a function compiled with ``kernel``.
"""

from . import backend, bulk, costs
from .bulk import Indices
from .compiler import deferred, interpreted, kernel, kernel_methods, live_field, registers
from .constants import INT64_MAX, NONE
from .entries import Entries
from .entry import entry_point, uninterrupted
from .interrupts import StopFlag, check_stop, safe_point, stop_on, unheld
from .lookup import Lookup, lookup
from .objects import (
    Scratch,
    as_bitmap,
    as_csr,
    full,
    is_bitmap,
    keep_bitmap,
    keep_sparse,
    largest,
    new_csr,
    new_vector,
    release,
    without_cycle,
)
from .pinned import machine_code, pinned
from .selection import where
from .tally import (
    COMPARISON,
    CUT,
    DECREASE,
    EXTRACTION,
    INSERT,
    LINK,
    counting,
    is_counting,
    note,
    uncounted,
)
from .threads import large_tasks, one_thread, small_tasks, thread_count
from .views import Cells, Rows, cells, pattern_rows, rows, sample_entries, values

__all__ = [
    "COMPARISON",
    "CUT",
    "DECREASE",
    "EXTRACTION",
    "INSERT",
    "INT64_MAX",
    "LINK",
    "NONE",
    "Cells",
    "Entries",
    "Indices",
    "Lookup",
    "Rows",
    "Scratch",
    "StopFlag",
    "as_bitmap",
    "as_csr",
    "backend",
    "bulk",
    "cells",
    "check_stop",
    "costs",
    "counting",
    "deferred",
    "entry_point",
    "full",
    "interpreted",
    "is_bitmap",
    "is_counting",
    "keep_bitmap",
    "keep_sparse",
    "kernel",
    "kernel_methods",
    "large_tasks",
    "largest",
    "live_field",
    "lookup",
    "machine_code",
    "new_csr",
    "new_vector",
    "note",
    "one_thread",
    "pattern_rows",
    "pinned",
    "registers",
    "release",
    "rows",
    "safe_point",
    "sample_entries",
    "small_tasks",
    "stop_on",
    "thread_count",
    "uncounted",
    "unheld",
    "uninterrupted",
    "values",
    "where",
    "without_cycle",
]
