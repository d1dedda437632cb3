"""How many threads SuiteSparse may use."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from suitesparse_graphblas import ffi, lib

from .status import check

_is_limited = ContextVar("is_limited", default=False)


def thread_count() -> int:
    """The user's limit, ``graphblas.ss.config["nthreads"]``; or 1 inside ``one_thread``."""
    if _is_limited.get():
        return 1
    count = ffi.new("int32_t*")
    check(lib.GrB_Global_get_INT32(lib.GrB_GLOBAL, count, lib.GxB_GLOBAL_NTHREADS))
    return max(1, count[0])


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep this thread's calls on this thread, for when every core has a task of its own."""
    context = ffi.new("GxB_Context*")
    check(lib.GxB_Context_new(context))
    token = _is_limited.set(True)
    try:
        check(lib.GxB_Context_set_INT(context[0], 1, lib.GxB_CONTEXT_NTHREADS))
        check(lib.GxB_Context_engage(context[0]))
        yield
    finally:
        _is_limited.reset(token)
        check(lib.GxB_Context_disengage(ffi.NULL))
        check(lib.GxB_Context_free(context))


def _leave_openmp() -> None:
    check(lib.GrB_Global_set_INT32(lib.GrB_GLOBAL, 1, lib.GxB_GLOBAL_NTHREADS))


# A forked child inherits OpenMP's thread pool without its threads, and would wait for them.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_openmp)
