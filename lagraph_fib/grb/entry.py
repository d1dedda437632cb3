"""What happens around every public call."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar, cast

from graphblas.exceptions import OutOfMemory

from .forks import leave_openmp_if_forked
from .interrupts import watched

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def entry_point(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a public function safe after a fork, and end it with Python's own exceptions.

    Those are KeyboardInterrupt at Ctrl-C, and MemoryError for python-graphblas's class.
    """
    return _guarded(function, False)


def uninterrupted(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same for one that changes an object which the user keeps: Ctrl-C waits for its end."""
    return _guarded(function, True)


def _guarded(function: Callable[Arguments, Result], hold: bool) -> Callable[Arguments, Result]:
    @wraps(function)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        leave_openmp_if_forked()
        try:
            return cast(Result, watched(hold, function, *args, **kwargs))
        except OutOfMemory as error:
            raise MemoryError(f"GraphBLAS ran out of memory in {function.__qualname__}") from error

    return guarded
