"""The cores of heaps whose operations are all those of a compiled queue (see ``queue.py``)."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from graphblas import Vector, binary

from ..grb import NONE, Scratch, bulk, entry_point, live_field, safe_point, where
from .core import Core
from .engine.bulk_trees import at
from .engine.family import Member, new_member
from .fibonacci_trees import FibonacciTrees
from .meldable import MeldableCore
from .one_item import ADD, FIND, LOWER, TAKE, OneItem, operate


class CompiledCore(Core):
    """The vectors are made on first use."""

    new_queue: ClassVar[Any]  # a static method (n, dtype, scratch)
    operate: ClassVar[Any] = staticmethod(operate)
    allows_direct = True

    @cached_property
    @entry_point
    def queue(self) -> Any:
        return self.new_queue(self.n, self.dtype, Scratch())

    @cached_property
    def member(self) -> Member:
        return new_member(self.n)

    @cached_property
    def size(self) -> memoryview:
        return live_field(self.queue.head, "count")

    @cached_property
    def one_item(self) -> OneItem:
        return OneItem(self.operate, self.queue, self.member)

    def __len__(self) -> int:
        return self.size[0]

    def keys(self) -> Vector:
        keys = Vector(self.dtype, self.n, name="keys")
        bulk.ewise_mult(keys, self.queue.key.vector, self.members(), binary.first[self.dtype])
        return keys

    def members(self) -> Vector:
        return where(self.member.family.owner.vector, "!=", NONE).new()

    def holds(self, item: int) -> bool:
        return self.member.holds(item)

    def key_of(self, item: int) -> Any:
        return self.queue.key[item]

    def insert(self, item: int, key: Any) -> None:
        self._run(ADD, item, key)

    def decrease_key(self, item: int, key: Any) -> None:
        self._run(LOWER, item, key)

    def find_min(self) -> tuple[int, Any]:
        return self._run(FIND, 0, self.lowest)

    def extract_min(self) -> tuple[int, Any]:
        return self._run(TAKE, 0, self.lowest)

    def _run(self, operation: int, item: int, key: Any) -> tuple[int, Any]:
        result = self.one_item.run(operation, item, key)
        if self.allows_direct:
            self.pinned, self.direct = self.one_item.pinned, self.one_item.code
        return result


class VariantCore(CompiledCore, MeldableCore):
    """A variant of the Fibonacci heap.

    Its queue also has ``trees``, ``delete``, ``meld``, ``members`` and ``spawned``.
    """

    @property
    def trees(self) -> FibonacciTrees:
        return self.queue.trees

    @cached_property
    def size(self) -> memoryview:
        return live_field(self.trees.head, "count")

    def members(self) -> Vector:
        items = np.empty(self.trees.head["count"], np.int64)
        return at(items[: self.queue.members(items)], self.n)

    def spawn(self) -> Self:
        sibling = type(self)(self.n, self.dtype)
        sibling.queue, sibling.member = self.queue.spawned(), self.member.spawn()
        return sibling

    def meld_sibling(self, other: Self) -> None:
        self.queue.meld(other.queue)
        self.member.absorb(other.member)

    def delete(self, item: int) -> None:
        self.queue.delete(item)
        self.member.let_go(item)

    def delete_all(self, items: Vector) -> None:
        for item in bulk.indices(items).tolist():
            safe_point()
            self.delete(item)
