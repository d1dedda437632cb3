"""Stops kernels: on Ctrl-C in the main thread, and on request in any other."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class StopFlag:
    """Takes no lock, so a signal handler may set it."""

    _is_set = False

    def set(self) -> None:
        self._is_set = True

    def is_set(self) -> bool:
        return self._is_set


_flag: ContextVar[StopFlag | None] = ContextVar("stop_flag", default=None)
_handle_signals = ctypes.pythonapi.PyErr_CheckSignals


@contextmanager
def stop_on(flag: StopFlag) -> Iterator[None]:
    """Once the flag is set, this thread's kernels and bulk calls raise KeyboardInterrupt."""
    token = _flag.set(flag)
    try:
        yield
    finally:
        _flag.reset(token)


def check_stop() -> None:
    flag = _flag.get()
    if flag is not None and flag.is_set():
        raise KeyboardInterrupt


def poll() -> None:
    """What a kernel calls now and then, with the GIL."""
    _handle_signals()
    check_stop()
