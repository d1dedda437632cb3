"""What happens when a kernel is called and has no machine code yet.

Compiling takes seconds, so a small input runs the same source as plain Python, until the kernel
is in the cache or that has cost a good part of a compilation.
"""

from __future__ import annotations

import math
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any

import numpy as np
from numba.core import event

from .interrupts import safe_point, watched
from .views import View

SMALL_INPUT = 1000  # entries, at some 50 µs each in Python
PATIENCE = 1.0  # seconds of Python for one kernel
QUIET_GAP = 10.0  # seconds; compilations closer together than this are announced once
NOTICE = "lagraph_fib: compiling for a few seconds, once; precompile does all of it ahead of use"

_is_ahead_of_use = ContextVar("is_ahead_of_use", default=False)
_seconds_in_python: Counter[Any] = Counter()
_last_compiled = -math.inf


class _Local(threading.local):
    is_in_python = False


_local = _Local()


@contextmanager
def compiling_everything() -> Iterator[None]:
    """Compile each kernel that is called in the block, however small its input, and silently."""
    token = _is_ahead_of_use.set(True)
    try:
        yield
    finally:
        _is_ahead_of_use.reset(token)


def choose(compiled: Any, *arguments: Any) -> Callable[..., Any]:
    """Stands in for ``_compile_for_args``, which Numba asks for the code to call."""
    global _last_compiled
    if _local.is_in_python:
        return compiled.py_func
    is_needed_now = not _is_ahead_of_use.get() and not _is_cached(compiled, arguments)
    if is_needed_now:
        if _seconds_in_python[compiled] < PATIENCE and _size(arguments) < SMALL_INPUT:
            return partial(_run_in_python, compiled)
        if time.monotonic() - _last_compiled > QUIET_GAP and _is_watched(sys.stderr):
            print(NOTICE, file=sys.stderr, flush=True)
    code: Callable[..., Any] = watched(True, _compile, compiled, arguments)
    if is_needed_now:
        _last_compiled = time.monotonic()
    return code


def _compile(compiled: Any, arguments: tuple[Any, ...]) -> Any:
    with event.install_listener("numba:run_pass", _StopBetweenPasses()):
        return type(compiled)._compile_for_args(compiled, *arguments)


class _StopBetweenPasses(event.Listener):
    """Anywhere else, Ctrl-C can be lost in LLVM's callbacks, or leave Numba's tables half made."""

    def on_start(self, _: Any) -> None:
        safe_point()

    def on_end(self, _: Any) -> None:
        pass


def _is_cached(compiled: Any, arguments: tuple[Any, ...]) -> bool:
    holds = getattr(compiled._cache, "holds", None)  # absent where nothing can be written
    signature = tuple(map(compiled.typeof_pyval, arguments))
    return signature in compiled.overloads or bool(holds and holds(signature, compiled.targetctx))


def _run_in_python(compiled: Any, *arguments: Any) -> Any:
    start, _local.is_in_python = time.thread_time(), True
    try:
        with np.errstate(all="ignore"):  # as in compiled code
            return compiled.py_func(*arguments)
    finally:
        _local.is_in_python = False
        _seconds_in_python[compiled] += time.thread_time() - start  # type: ignore[assignment]


def _size(arguments: tuple[Any, ...]) -> int:
    """The entries of the largest view; without one, of the largest array."""
    parts = list(_parts(arguments))
    views = [part.extent() for part in parts if isinstance(part, View)]
    return max(views or [part.size for part in parts if isinstance(part, np.ndarray)], default=0)


def _parts(value: Any) -> Iterator[Any]:
    if isinstance(value, tuple) and not isinstance(value, View):
        for field in value:
            yield from _parts(field)
    else:
        yield value


def _is_watched(stream: Any) -> bool:
    """Whether a stream is a terminal's or a notebook's."""
    notebook = sys.modules.get("ipykernel.iostream")
    if notebook is not None and isinstance(stream, notebook.OutStream):
        return True
    return bool(getattr(stream, "isatty", bool)())
