"""The one place that calls the GraphBLAS C API.

``bulk`` makes whole-vector calls without python-graphblas's overhead. ``Cells`` and ``Rows``
make element calls, from Python or from a function compiled with ``kernel``.
"""

from . import bulk, costs
from .compiler import interpreted, kernel, kernel_methods, registers
from .constants import INT64_MAX, NONE
from .lookup import Lookup, lookup
from .objects import Scratch, as_bitmap, as_csr, full, keep_bitmap, keep_sparse, largest
from .status import memory_errors
from .threads import one_thread, thread_count
from .views import Cells, Rows, cells, count_calls, rows, sample_entries, values

__all__ = [
    "INT64_MAX",
    "NONE",
    "Cells",
    "Lookup",
    "Rows",
    "Scratch",
    "as_bitmap",
    "as_csr",
    "bulk",
    "cells",
    "costs",
    "count_calls",
    "full",
    "interpreted",
    "keep_bitmap",
    "keep_sparse",
    "kernel",
    "kernel_methods",
    "largest",
    "lookup",
    "memory_errors",
    "one_thread",
    "registers",
    "rows",
    "sample_entries",
    "thread_count",
    "values",
]
