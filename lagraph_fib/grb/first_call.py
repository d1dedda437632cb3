"""What happens when a kernel is called and has no machine code yet: it takes the shorter wait.

The same source runs as plain Python, until that has cost, or by the input's size is about to cost,
as much as compiling would. A wrong guess then costs about one compilation more.
"""

from __future__ import annotations

import gc
import math
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from time import perf_counter
from typing import Any

import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from .interrupts import safe_point, watched
from .pinned import Pinned
from .stamp import recent_stamp
from .switches import choice
from .views import View

IN_PYTHON = 40e-6  # seconds for each entry of the input
PER_KERNEL, PER_BYTE = 0.15, 220e-6  # seconds to compile any kernel, and each byte of bytecode
QUIET_GAP = 10.0  # seconds; compilations closer together than this are announced once
NOTICE = "lagraph_fib: compiling this algorithm, once; precompile does all of them ahead of use"

_is_ahead_of_use = ContextVar("is_ahead_of_use", default=False)
_seconds_in_python: defaultdict[Any, float] = defaultdict(float)
_last_compiled = -math.inf


class _PythonRun(threading.local):
    depth = 0  # of the kernels that this thread is running in Python
    start = allowance = 0.0


_run = _PythonRun()


@choice(off=0)
def python_patience() -> float:
    """How many compilations' worth of time a kernel may spend in Python."""
    return 1.0


@contextmanager
def compiling_everything() -> Iterator[None]:
    """Compile each kernel that is called in the block, with all that it defers, and silently."""
    token = _is_ahead_of_use.set(True)
    try:
        yield
    finally:
        _is_ahead_of_use.reset(token)


def choose(kernel: Any, *arguments: Any) -> Callable[..., Any]:
    """Stands in for ``_compile_for_args``, which Numba asks for the code to call."""
    start = perf_counter()
    if _run.depth:
        # A run that the size misjudged cannot be left, but its callees can be compiled: one more
        # level of them each time that it has used its allowance up.
        if start - _run.start < _run.depth * _run.allowance:
            return partial(_call_in_python, kernel)
    elif not _is_ahead_of_use.get():
        parts = list(_parts(arguments))
        allowance = python_patience() * _seconds_to_compile(kernel, frozenset(map(type, parts)))
        foreseen = _seconds_in_python[kernel] + IN_PYTHON * _size(parts)
        if foreseen < allowance and not kernel.is_compiled(_types_of(kernel, arguments)):
            return partial(_run_in_python, kernel, start, allowance)
    return compile_now(kernel, _types_of(kernel, arguments))


def compile_now(kernel: Any, argument_types: tuple[Any, ...]) -> Callable[..., Any]:
    """A kernel's machine code, from the cache if it is there."""
    global _last_compiled
    is_a_wait = not (_is_ahead_of_use.get() or kernel.is_compiled(argument_types))
    if is_a_wait and perf_counter() - _last_compiled > QUIET_GAP and _is_watched(sys.stderr):
        print(NOTICE, file=sys.stderr, flush=True)
    start = perf_counter()
    code: Callable[..., Any] = watched(True, _compile, kernel, argument_types)
    _run.start += perf_counter() - start  # that was no time in Python
    if is_a_wait:
        _last_compiled = perf_counter()
    if _is_ahead_of_use.get():
        for call in kernel.overloads[argument_types].metadata["contents"].deferred:
            compile_now(*call)
    return code


@global_compiler_lock
def _compile(kernel: Any, argument_types: tuple[Any, ...]) -> Any:
    recent_stamp.cache_clear()
    was_collecting = gc.isenabled()
    gc.disable()  # it would go over the compiler's many small objects again and again
    try:
        with event.install_listener("numba:run_pass", _StopBetweenPasses()):
            return kernel.compile(argument_types)
    finally:
        if was_collecting:
            gc.enable()


class _StopBetweenPasses(event.Listener):
    """Anywhere else, Ctrl-C can be lost in LLVM's callbacks, or leave Numba's tables half made."""

    def on_start(self, _: Any) -> None:
        safe_point()

    def on_end(self, _: Any) -> None:
        pass


def _types_of(kernel: Any, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(map(kernel.typeof_pyval, arguments))


def _run_in_python(kernel: Any, start: float, allowance: float, *arguments: Any) -> Any:
    _run.start, _run.allowance = start, allowance
    try:
        with np.errstate(all="ignore"):  # as in compiled code
            return _call_in_python(kernel, *arguments)
    finally:
        _seconds_in_python[kernel] += perf_counter() - _run.start


def _call_in_python(kernel: Any, *arguments: Any) -> Any:
    depth = _run.depth
    try:
        _run.depth = depth + 1
        return kernel.py_func(*arguments)
    finally:
        _run.depth = depth


@cache
def _seconds_to_compile(kernel: Any, classes: frozenset[type]) -> float:
    """By the length of all that it may call, in turn, as globals or as methods of these classes."""
    reached = [kernel]
    for caller in reached:
        for namespace in (caller.py_func.__globals__, *map(vars, classes)):
            named = map(namespace.get, caller.py_func.__code__.co_names)
            kernels: list[Any] = [value for value in named if isinstance(value, type(kernel))]
            reached += [new for new in kernels if not (new.is_deferred or new in reached)]
    return PER_KERNEL + PER_BYTE * sum(len(part.py_func.__code__.co_code) for part in reached)


def _size(parts: list[Any]) -> int:
    """The entries of the largest view; without one, of the largest array."""
    views = [part.extent() for part in parts if isinstance(part, View)]
    return max(views or [part.size for part in parts if isinstance(part, np.ndarray)], default=0)


def _parts(value: Any) -> Iterator[Any]:
    if isinstance(value, Pinned):
        value = value.record
    yield value
    if isinstance(value, tuple) and not isinstance(value, View):
        for field in value:
            yield from _parts(field)


def _is_watched(stream: Any) -> bool:
    """Whether a stream is a terminal's or a notebook's."""
    notebook = sys.modules.get("ipykernel.iostream")
    if notebook is not None and isinstance(stream, notebook.OutStream):
        return True
    return bool(getattr(stream, "isatty", bool)())
