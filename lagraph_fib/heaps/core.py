"""What stands behind a ``Heap``: its state, its operations on checked arguments, and batch loops.

A heap object has only its public methods and a *core*, so a subclass may use any other name.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from graphblas import Vector

from ..errors import GraphError
from ..grb import COMPARISON, bulk, largest, note, safe_point, uninterrupted
from .engine.keys import least_key
from .engine.outlines import Outline
from .engine.waves import wave_of


class Core(ABC):
    """The batch operations are plain loops here. A core that can do better overrides them."""

    # The machine code of ``one_item.py`` and its record, while that can check an operation alone.
    direct: Callable[..., tuple[int, Any]] | None = None
    pinned: Any = None

    def __init__(self, n: int, dtype: Any) -> None:
        self.n, self.dtype = n, dtype
        self.lowest, self.highest = least_key(dtype), largest(dtype).item()
        self.key_class = type(self.highest)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def holds(self, item: int) -> bool: ...

    @abstractmethod
    def key_of(self, item: int) -> Any: ...

    @abstractmethod
    def insert(self, item: int, key: Any) -> Any: ...

    @abstractmethod
    def decrease_key(self, item: int, key: Any) -> Any: ...

    @abstractmethod
    def find_min(self) -> tuple[int, Any]: ...

    @abstractmethod
    def extract_min(self) -> tuple[int, Any]: ...

    @abstractmethod
    def keys(self) -> Vector: ...

    @abstractmethod
    def outline(self) -> Outline: ...

    @abstractmethod
    def validate(self) -> None: ...

    def counts(self) -> tuple[int, int, int] | None:
        """The links, cuts and cascading cuts so far, if it keeps them."""
        return None

    # One item, if the heap's state allows it

    def require_held(self, item: int) -> None:
        if not self.holds(item):
            raise KeyError(f"item {item!r} is not in the heap")

    def require_free(self, item: int) -> None:
        if self.holds(item):
            raise GraphError(f"item {item} is already in the heap; use decrease_key")

    def require_lower(self, item: int, key: Any) -> None:
        self.require_held(item)
        if key > (old := self.key_of(item)):
            raise GraphError(f"the key of item {item} is {old}, and cannot decrease to {key}")

    def require_items(self, operation: str) -> None:
        if not self:
            raise IndexError(f"{operation} on an empty heap")

    def require_pushable(self, keys: Vector) -> None:  # noqa: B027
        """Only heaps that share their vectors refuse an item of a batch."""

    @uninterrupted
    def checked_insert(self, item: int, key: Any) -> None:
        self.require_free(item)
        self.insert(item, key)

    @uninterrupted
    def checked_decrease_key(self, item: int, key: Any) -> None:
        self.require_lower(item, key)
        self.decrease_key(item, key)

    @uninterrupted
    def checked_find_min(self) -> tuple[int, Any]:
        self.require_items("find_min")
        return self.find_min()

    @uninterrupted
    def checked_extract_min(self) -> tuple[int, Any]:
        self.require_items("extract_min")
        return self.extract_min()

    # Batches

    def insert_all(self, keys: Vector) -> None:
        """Fill an empty heap."""
        self.push(keys)

    def push(self, keys: Vector) -> None:
        self.require_pushable(keys)
        for item, key in keys.to_dict().items():
            safe_point()
            if not self.holds(item):
                self.insert(item, key)
                continue
            note(COMPARISON)
            if key < self.key_of(item):
                self.decrease_key(item, key)

    def extract_upto(self, bound: Any) -> Vector:
        taken: dict[int, Any] = {}
        while self:
            note(COMPARISON)
            if self.find_min()[1] > bound:
                break
            safe_point()
            self._extract_into(taken)
        return Vector.from_dict(taken, self.dtype, size=self.n)

    def extract_wave(self, slack: Vector) -> Vector:
        least = self.find_min()[1]
        wave = wave_of(self.keys(), slack, least, Vector(self.dtype, self.n))
        self.delete_all(wave)
        return wave

    def delete_many(self, items: Vector) -> None:
        for item in bulk.indices(items).tolist():
            self.require_held(item)
        self.delete_all(items)

    def delete_all(self, items: Vector) -> None:
        """Extract each item, after lowering its key to the least possible unless it is the least.

        Other items of that key may come out first, and are put back.
        """
        wanted = bulk.indices(items).tolist()
        taken: dict[int, Any] = {}
        try:
            for item in sorted(wanted, key=self.key_of):
                safe_point()
                if item not in taken and self.find_min()[0] != item:
                    self.decrease_key(item, self.lowest)
                while item not in taken:
                    self._extract_into(taken)
        finally:
            for item in sorted(taken.keys() - wanted):
                self.insert(item, taken[item])

    def _extract_into(self, taken: dict[int, Any]) -> None:
        item, key = self.extract_min()
        if item in taken:
            raise GraphError(f"extract_min gave item {item} twice")
        taken[item] = key
