"""The one interface through which a driver uses any heap.

A *queue* is a record of kernels that trust their caller:

    key                                a full vector: ``largest`` until written, kept on extraction
    size()
    insert(item, key), decrease_key(item, key)
    find_min(), extract_min()          an item
    extract_wave(slack, limit, out)    see ``FibonacciTrees.extract_wave``; one item will do

A *driver* is a kernel, or a record of them, that uses a queue. For a heap without kernels of its
own, such as MappingHeap or a user's class, the same driver runs as plain Python, on the methods of
``Heap``. The algebraic functions call those directly.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ..grb import COMPARISON, Cells, Indices, Scratch, cells, interpreted, kernel, largest
from .base import checked_capacity
from .builtin import BuiltinHeap
from .fibonacci_core import FibonacciCore
from .fibonacci_trees import FibonacciTrees
from .foreign import ForeignHeap, missing_methods

Driver = TypeVar("Driver", bound=Callable[..., Any])


@kernel
def one_item_wave(queue: Any, slack: Cells | None, limit: Any, out: Indices) -> int:
    """``extract_wave`` for a queue that gives one item at a time."""
    queue.key.note(COMPARISON)
    if queue.key[queue.find_min()] > limit:
        return 0
    out[0] = queue.extract_min()
    return 1


class InterpretedQueue:
    """A queue over the public methods of a heap, which sees each key less ``origin``."""

    def __init__(self, heap: Any, key: Cells, origin: Any) -> None:
        self.heap, self.key, self.origin = heap, key, origin

    def size(self) -> int:
        return len(self.heap)

    def insert(self, item: int, key: Any) -> None:
        self.key[item] = key
        self.heap.insert(int(item), self.key[item] - self.origin)

    def decrease_key(self, item: int, key: Any) -> None:
        self.key[item] = key
        self.heap.decrease_key(int(item), self.key[item] - self.origin)

    def find_min(self) -> int:
        return int(self.heap.find_min()[0])

    def extract_min(self) -> int:
        return int(self.heap.extract_min()[0])

    def extract_wave(self, slack: Any, limit: Any, out: Indices) -> int:
        if getattr(self.heap, "can_find_min", True):
            return int(interpreted(one_item_wave)(self, slack, limit, out))
        out[0] = item = self.extract_min()
        self.key.note(COMPARISON)
        if self.key[item] <= limit:
            return 1
        self.insert(item, self.key[item])
        return 0


def checked_heap_class(heap: Any) -> Any:
    """What a user passed as ``heap=``, if it can make heaps."""
    if not callable(heap):
        raise TypeError(f"heap must be a class such as FibonacciHeap, not {heap!r}")
    return heap


def _core_class(heap: Any) -> Any:
    """That of one of the package's own classes. A subclass has none, so its overrides run."""
    return getattr(heap, "__dict__", {}).get("_lg_core_class")


def has_kernels(heap: Any) -> bool:
    """Whether a heap class has a compiled queue."""
    return hasattr(_core_class(checked_heap_class(heap)), "new_queue")


def new_heap(heap: Any, n: int, dtype: Any, *, eager: bool = False) -> Any:
    """An empty ``Heap`` on a user's class. It has every operation, whichever the class has."""
    instance = checked_heap_class(heap)(n, type(largest(dtype).item()))
    if eager and isinstance(instance, BuiltinHeap) and isinstance(instance._lg_core, FibonacciCore):
        instance._lg_core.trees.head["most_loose"] = 0
    if _core_class(type(instance)) is not None:
        return instance
    if missing := missing_methods(instance):
        cause = f"heap must be a class such as FibonacciHeap, and {heap!r} has no "
        raise TypeError(f"{cause}{', '.join(missing)}; derive it from lagraph_fib.Heap")
    return ForeignHeap(instance, n, dtype)


def open_queue(
    heap: Any, n: int, dtype: Any, scratch: Scratch, origin: Any = 0, *, eager: bool = False
) -> Any:
    """An empty queue of the class that a user passed as ``heap=``.

    If ``eager``, ``extract_min`` scans no loose roots: each item goes through the trees.
    """
    if not has_kernels(heap):
        instance = new_heap(heap, n, dtype, eager=eager)
        return InterpretedQueue(instance, cells(scratch.full(dtype, n, largest(dtype))), origin)
    queue = _core_class(heap).new_queue(checked_capacity(n), dtype, scratch)
    if eager and isinstance(queue, FibonacciTrees):
        queue.head["most_loose"] = 0
    return queue


def driver_for(queue: Any, driver: Driver) -> Driver:
    """A driver's kernel or record class, compiled if the queue is."""
    return interpreted(driver) if isinstance(queue, InterpretedQueue) else driver
