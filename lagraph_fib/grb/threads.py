"""How many threads SuiteSparse may use."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from graphblas.core.ss.context import threadlocal
from suitesparse_graphblas import ffi, lib

from .status import check

# SuiteSparse gives a thread no fewer than 64,000 steps, of a few nanoseconds each in its model.
# Steps that miss the cache are worth a thread sooner.
SMALL_TASK = 8192.0


class _Local(threading.local):
    context: Any = None  # ours, if one is engaged; as SuiteSparse's own, it belongs to a thread


_local = _Local()


def _engaged() -> Any:
    return threadlocal.context._carg if _local.context is None else _local.context


def thread_count() -> int:
    """The limit of the user's Context, or else of ``graphblas.ss.config``; 1 in ``one_thread``."""
    count = ffi.new("int32_t*")
    check(lib.GxB_Context_get_INT(_engaged(), count, lib.GxB_CONTEXT_NTHREADS))
    return max(1, count[0])


def one_thread() -> AbstractContextManager[None]:
    """Keep this thread's calls on this thread, for when every core has a task of its own."""
    return _context(1, 0.0)


def small_tasks() -> AbstractContextManager[None]:
    """Let calls use their threads for little work, as suits rows that lie far apart."""
    return _context(thread_count(), SMALL_TASK)


def large_tasks(steps: float) -> AbstractContextManager[None]:
    """Give a thread no fewer than so many steps of a call; with 0, leave that to SuiteSparse."""
    return _context(thread_count(), steps) if steps else nullcontext()


@contextmanager
def _context(threads: int, chunk: float) -> Iterator[None]:
    context, outer = ffi.new("GxB_Context*"), _local.context
    check(lib.GxB_Context_new(context))
    try:
        check(lib.GxB_Context_set_INT(context[0], threads, lib.GxB_CONTEXT_NTHREADS))
        check(lib.GxB_Context_set_FP64(context[0], lib.GxB_CONTEXT_CHUNK, chunk))
        _local.context = context[0]
        check(lib.GxB_Context_engage(context[0]))
        yield
    finally:
        _local.context = outer
        check(lib.GxB_Context_engage(_engaged()))
        check(lib.GxB_Context_free(context))


def limit_to_one_thread() -> None:
    """Change the global limit, and that of any Context that is engaged."""
    for context in (lib.GxB_CONTEXT_WORLD, threadlocal.context._carg, _engaged()):
        check(lib.GxB_Context_set_INT(context, 1, lib.GxB_CONTEXT_NTHREADS))
