"""Williams's binary heap in three full vectors, worked by element calls.

The items fill the slots 0..size-1, and the key in slot s is at least that in slot (s - 1) // 2.
An item that is out of order leaves a hole, which moves until the item fits: two writes a level.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes

from ..grb import (
    COMPARISON,
    DECREASE,
    EXTRACTION,
    INSERT,
    Cells,
    Indices,
    Scratch,
    cells,
    kernel,
    kernel_methods,
    largest,
    registers,
)
from .builtin import BuiltinHeap
from .compiled import CompiledCore
from .engine.outlines import Outline
from .invariants import require
from .queue import one_item_wave

_HEAD = np.dtype([("count", np.int64)])


@kernel_methods
class Slots(NamedTuple):
    """The binary heap behind the interface of ``queue.py``."""

    key: Cells
    item_in: Cells
    slot_of: Cells
    head: Any

    @kernel
    def extract_wave(self, slack: Cells, limit: Any, out: Indices) -> int:
        return one_item_wave(self, slack, limit, out)

    @kernel
    def size(self) -> int:
        return self.head.count

    @kernel
    def insert(self, item: int, key: Any) -> None:
        self.key.note(INSERT)
        self.key[item] = key
        self.put(item, self.raise_hole(self.head.count, key))
        self.head.count += 1

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        self.key.note(DECREASE)
        self.key[item] = key
        slot = self.slot_of[item]
        hole = self.raise_hole(slot, key)
        if hole != slot:
            self.put(item, hole)

    @kernel
    def find_min(self) -> int:
        return self.item_in[0]

    @kernel
    def extract_min(self) -> int:
        self.key.note(EXTRACTION)
        least = self.item_in[0]
        self.head.count -= 1
        if self.head.count:
            last = self.item_in[self.head.count]
            self.put(last, self.lower_hole(self.key[last]))
        return least

    @kernel
    def put(self, item: int, slot: int) -> None:
        self.item_in[slot] = item
        self.slot_of[item] = slot

    @kernel
    def raise_hole(self, hole: int, key: Any) -> int:
        """Move a hole up past the larger keys, and return where it stops."""
        while hole:
            above = (hole - 1) >> 1
            item = self.item_in[above]
            self.key.note(COMPARISON)
            if self.key[item] <= key:
                break
            self.put(item, hole)
            hole = above
        return hole

    @kernel
    def lower_hole(self, key: Any) -> int:
        """Move a hole from the top down past the smaller keys, and return where it stops."""
        hole, below = 0, 1
        while below < self.head.count:
            item = self.item_in[below]
            least = self.key[item]
            if below + 1 < self.head.count:
                other = self.item_in[below + 1]
                other_key = self.key[other]
                self.key.note(COMPARISON)
                if other_key < least:
                    item, least, below = other, other_key, below + 1
            self.key.note(COMPARISON)
            if key <= least:
                break
            self.put(item, hole)
            hole, below = below, 2 * below + 1
        return hole


def new_slots(n: int, dtype: Any, scratch: Scratch) -> Slots:
    item_in, slot_of = (cells(scratch.full(dtypes.INT32, n, 0)) for _ in range(2))
    return Slots(cells(scratch.full(dtype, n, largest(dtype))), item_in, slot_of, registers(_HEAD))


class BinaryCore(CompiledCore):
    new_queue = staticmethod(new_slots)
    queue: Slots

    def outline(self) -> Outline:
        return Outline(
            range(min(len(self), 1)),
            lambda slot: range(2 * slot + 1, min(2 * slot + 3, len(self))),
            self.queue.item_in.__getitem__,
        )

    def validate(self) -> None:
        """Check the slots and heap order."""
        heap = self.queue
        items = [heap.item_in[slot] for slot in range(len(self))]
        require(sorted(items) == self.keys().to_coo()[0].tolist(), "the slots miss a member")
        for slot, item in enumerate(items):
            require(heap.slot_of[item] == slot, f"item {item} has the wrong slot")
            above = items[max(slot - 1, 0) // 2]
            require(heap.key[above] <= heap.key[item], f"heap order fails at item {item}")


class BinaryHeap(BuiltinHeap):
    """A binary heap of the items 0..n-1, held in GraphBLAS vectors.

    ``find_min`` takes O(1) time; ``insert``, ``decrease_key`` and ``extract_min`` take O(log n).
    A heap is for one thread at a time.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    See Also
    --------
    FibonacciHeap : ``decrease_key`` in O(1) amortized time.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> heap = lg.BinaryHeap(3)
    >>> heap.insert(0, 7.0)
    >>> heap.insert(2, 3.0)
    >>> heap.decrease_key(0, 1.0)
    >>> heap.extract_min(), len(heap)
    ((0, 1.0), 1)
    """

    _lg_core_class = BinaryCore
