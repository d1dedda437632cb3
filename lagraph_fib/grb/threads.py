"""How many threads SuiteSparse may use."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from graphblas.core.ss.context import global_context, threadlocal
from suitesparse_graphblas import ffi, lib

from .status import check


class _Local(threading.local):
    is_limited = False  # as SuiteSparse's own contexts, this belongs to a thread


_local = _Local()


def thread_count() -> int:
    """The limit of the user's Context, or else of ``graphblas.ss.config``; 1 in ``one_thread``."""
    if _local.is_limited:
        return 1
    count = ffi.new("int32_t*")
    check(lib.GxB_Context_get_INT(threadlocal.context._carg, count, lib.GxB_CONTEXT_NTHREADS))
    return max(1, count[0])


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep this thread's calls on this thread, for when every core has a task of its own."""
    if _local.is_limited:
        yield
        return
    context = ffi.new("GxB_Context*")
    check(lib.GxB_Context_new(context))
    _local.is_limited = True
    try:
        check(lib.GxB_Context_set_INT(context[0], 1, lib.GxB_CONTEXT_NTHREADS))
        check(lib.GxB_Context_engage(context[0]))
        yield
    finally:
        _local.is_limited = False
        check(lib.GxB_Context_disengage(ffi.NULL))
        if threadlocal.context is not global_context:
            check(lib.GxB_Context_engage(threadlocal.context._carg))
        check(lib.GxB_Context_free(context))


def _leave_openmp() -> None:
    check(lib.GrB_Global_set_INT32(lib.GrB_GLOBAL, 1, lib.GxB_GLOBAL_NTHREADS))


# A forked child inherits OpenMP's thread pool without its threads, and would wait for them.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_openmp)
