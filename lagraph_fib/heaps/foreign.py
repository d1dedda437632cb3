"""The heap that a function uses in place of one whose class is not the package's own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, cast

from graphblas import Vector, monoid

from ..grb import bulk, where
from .base import Heap
from .witness import Witness


def missing_methods(heap: Any) -> list[str]:
    """What an object lacks to be a heap. ``push`` will do for ``insert`` and ``decrease_key``."""
    needed = ["__len__", "extract_min"]
    if not _has(heap, "push"):
        needed += ["insert", "decrease_key"]
    return [name for name in needed if not _has(heap, name)]


def _has(heap: Any, name: str) -> bool:
    return callable(getattr(heap, name, None))


class ForeignHeap(Heap):
    """Passes each operation on to a user's object, and makes up those that it lacks.

    Only the function works that object, so it must hold just what the witness has recorded.
    """

    def __init__(self, heap: Any, n: int, dtype: Any) -> None:
        super().__init__(n, dtype)
        self.heap, self.witness = heap, cast(Witness, self._lg_core)
        self.witness.name, self.can_find_min = type(heap).__name__, _has(heap, "find_min")

    def __len__(self) -> int:
        if (size := len(self.heap)) != len(self.witness.given):
            raise self.witness.wrong_size(size)
        return size

    def __contains__(self, item: Any) -> bool:
        return item in self.witness.given

    def insert(self, item: int, key: float) -> None:
        self._give("insert", item, key)

    def decrease_key(self, item: int, key: float) -> None:
        self._give("decrease_key", item, key)

    def _give(self, name: str, item: int, key: float) -> None:
        if _has(self.heap, name):
            getattr(self.heap, name)(item, key)
        else:
            self.heap.push(Vector.from_coo([item], [key], self.witness.dtype, size=self.witness.n))

    def find_min(self) -> Any:
        if self.can_find_min:
            return self.heap.find_min()
        keys = self.witness.given.vector
        least = bulk.reduce(keys, monoid.min[keys.dtype])
        return int(bulk.indices(where(keys, "==", least).new())[0]), least

    def extract_min(self) -> Any:
        return self.heap.extract_min()

    def push(self, keys: Vector) -> None:
        self._batch("push")(keys)

    def extract_upto(self, bound: float) -> Vector:
        return self._batch("extract_upto")(bound)

    def extract_wave(self, slack: Vector) -> Vector:
        return self._batch("extract_wave")(slack)

    def delete_many(self, items: Vector | Iterable[int]) -> None:
        self._batch("delete_many")(items)

    def _batch(self, name: str) -> Any:
        return getattr(self.heap if _has(self.heap, name) else super(), name)
