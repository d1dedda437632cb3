"""Stops a run: on Ctrl-C in the main thread, and on request in any other.

Python raises KeyboardInterrupt at any line. A finalizer drops it, C code may put an error of its
own in its place, and a heap or the compiler would be left half changed. So while a public call
runs, ``watched`` stands between the signal and its handler. In such places it holds the exception
back until ``check_stop``, and it sees to it that the call ends with that exception.
"""

from __future__ import annotations

import _signal  # the same as ``signal``, whose conversions to enums take ten times as long
import ctypes
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any

_CLEANING_UP = ("__del__", "__enter__", "__exit__")


class StopFlag:
    """Takes no lock, so a signal handler may set it."""

    _is_set = False

    def set(self) -> None:
        self._is_set = True

    def is_set(self) -> bool:
        return self._is_set


class _Watch:
    """The handler of SIGINT for the time of one public call, and of the calls that it makes."""

    holds = 0  # how many of the calls under way must not be cut short
    raised: BaseException | None = None  # by the user's handler
    is_held = False  # and not yet let through

    def __init__(self, handler: Any) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self.handler(number, frame)
        except BaseException as error:
            is_first, self.raised = self.raised is None, error
            self.is_held = self.holds > 0 or _is_delicate(frame, is_first)
            if not self.is_held:
                raise

    def let_through(self, holds: int = 0) -> None:
        if self.is_held and self.holds <= holds and self.raised is not None:
            self.is_held = False
            raise self.raised


def _is_delicate(frame: FrameType | None, is_first: bool) -> bool:
    """A second Ctrl-C does not wait for a clean-up, which may itself be waiting."""
    if frame is not None and frame.f_code is watched.__code__:
        return True
    while is_first and frame is not None and frame.f_code is not watched.__code__:
        if frame.f_code.co_name in _CLEANING_UP:
            return True
        frame = frame.f_back
    return False


class _Local(threading.local):
    watch: _Watch | None = None  # only ever on the main thread, which alone gets signals


_local = _Local()
_flag: ContextVar[StopFlag | None] = ContextVar("stop_flag", default=None)
_handle_signals = ctypes.pythonapi.PyErr_CheckSignals


def watched(hold: bool, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    """Call a function. With ``hold``, Ctrl-C waits for its end, or for its own ``safe_point``."""
    watch = outer = _local.watch
    if watch is None:
        if callable(handler := _signal.getsignal(_signal.SIGINT)):
            try:
                _signal.signal(_signal.SIGINT, watch := _Watch(handler))
            except ValueError:  # this is not the main thread
                watch = None
        if watch is None:
            return function(*args, **kwargs)
        _local.watch = watch
    watch.holds += hold
    try:
        return function(*args, **kwargs)
    finally:
        watch.holds -= hold
        if outer is None:
            _local.watch, watch.is_held = None, True
            if _signal.getsignal(_signal.SIGINT) is watch:
                _signal.signal(_signal.SIGINT, watch.handler)
        try:
            watch.let_through()
        finally:
            if outer is None:
                watch.raised = None  # its traceback holds the call's memory, in a cycle


def unheld(function: Callable[..., Any], /, *args: Any) -> Any:
    """Call a user's code, which may never end, with Ctrl-C let through."""
    if (watch := _local.watch) is None:
        return function(*args)
    holds = watch.holds
    try:
        watch.holds = 0
        return function(*args)
    finally:
        watch.holds = holds


def safe_point() -> None:
    """Let a Ctrl-C through that only the call in hand is holding back."""
    if _local.watch is not None:
        _local.watch.let_through(holds=1)


def _forget_watch() -> None:
    """A worker that is forked within a call never returns from it."""
    if _local.watch is not None:
        _signal.signal(_signal.SIGINT, _local.watch.handler)
        _local.watch = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_watch)


@contextmanager
def stop_on(flag: StopFlag) -> Iterator[None]:
    """Once the flag is set, this thread's kernels and bulk calls raise KeyboardInterrupt."""
    token = _flag.set(flag)
    try:
        yield
    finally:
        _flag.reset(token)


def check_stop() -> None:
    flag, watch = _flag.get(), _local.watch
    if flag is not None and flag.is_set():
        raise KeyboardInterrupt
    if watch is not None and watch.is_held:
        watch.let_through()


def poll() -> None:
    """What a kernel calls now and then, with the GIL."""
    _handle_signals()
    check_stop()
