"""What a graph has learned about its matrix, and when that memory is given back."""

from __future__ import annotations

import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from typing import Any

from graphblas import Matrix, Vector

from .naming import Naming
from .probes import Fingerprint


class Cache:
    """The properties of one matrix, shared by the views of its graph.

    A Matrix or Vector and its ``ss`` attribute refer to each other, so a dropped one waits for
    the cycle collector, which counts objects and not bytes. A cache that is emptied or dropped
    makes the reference back a weak one: each copy then goes as soon as its last user does.
    """

    _is_whole = False  # Ctrl-C can cut ``__init__`` short

    def __init__(self, A: Matrix) -> None:
        self.values: dict[Any, Any] = {}
        self.lock = threading.RLock()
        self.missed = 0.0  # the nanoseconds that pulling would have saved
        self.fingerprint: Fingerprint | None = None
        self.is_watched = False  # the user can reach the matrix, and may edit it
        self.was_touched = False  # and has asked for it since the last look
        self.owns_matrix = False  # it was made for this graph, and nobody else has it
        self.compact: tuple[Matrix, Naming] | None = None  # the copy of a matrix that is too wide
        self._matrix = A
        self._handed_out: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()
        self._is_whole = True

    def hand_out(self, value: Any) -> Any:
        """Leave an object as python-graphblas made it, since a user is going to hold it."""
        self._handed_out[id(value)] = value
        return value

    def clear(self) -> None:
        dropped, self.values = self.values, {}
        self.missed, self.fingerprint = 0.0, None
        for value in _objects(tuple(dropped.values())):
            if value is not self._matrix:
                self._let_go(value)

    def _let_go(self, value: Matrix | Vector) -> None:
        if id(value) not in self._handed_out:
            value.ss._parent = value.ss.config._parent = weakref.proxy(value)

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        if is_finalizing() or not self._is_whole:  # at exit, other modules may be gone
            return
        self.clear()
        if self.owns_matrix:
            self._let_go(self._matrix)


def _objects(value: Any) -> Iterator[Matrix | Vector]:
    if isinstance(value, (Matrix, Vector)):
        yield value
    elif isinstance(value, tuple) or (is_dataclass(value) and hasattr(value, "__dict__")):
        for part in value if isinstance(value, tuple) else vars(value).values():
            yield from _objects(part)
