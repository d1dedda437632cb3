"""A FibonacciHeap's trees, and which items they hold.

A few items are worked by element calls (``fibonacci_trees.py``), and many by bulk calls
(``engine/bulk_trees.py``). After ``add_to_all``, integer keys are *implicit*
(``engine/implicit_keys.py``). Bulk calls cannot read those, so a batch then goes an item at a time,
unless it is large enough to pay for writing every key out again.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes

from .. import tuning
from ..grb import (
    COMPARISON,
    DECREASE,
    EXTRACTION,
    NONE,
    Indices,
    Scratch,
    bulk,
    entry_point,
    keep_sparse,
    kernel,
    live_field,
    note,
)
from .engine.bulk_trees import BulkTrees, at, fill, write
from .engine.family import Member, new_member
from .engine.implicit_keys import ImplicitKeys
from .fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .one_item import FIND, LOWER, TAKE, Held, OneItem, operate
from .pool import Pool


class Forest:
    """The vectors are made on first use: a heap that sees only wide batches needs no pointers."""

    def __init__(self, n: int, dtype: Any) -> None:
        self.n, self.dtype, self.has_implicit_keys = n, dtype, False
        self.size: Any = (0,)  # [0] is the number of items

    @cached_property
    @entry_point
    def trees(self) -> FibonacciTrees:
        trees = new_fibonacci_trees(self.n, self.dtype, Scratch())
        self.size = live_field(trees.head, "count")
        return trees

    @cached_property
    def member(self) -> Member:
        return new_member(self.n)

    @cached_property
    def one_item(self) -> OneItem:
        return OneItem(_operate_unless_crowded, self.trees, self.member)

    def __len__(self) -> int:
        return int(self.size[0])

    @property
    def has_siblings(self) -> bool:
        return "member" in vars(self) and self.member.family.count > 1

    def spawn(self) -> Forest:
        sibling = Forest(self.n, self.dtype)
        sibling.trees, sibling.member = self.trees.spawned(), self.member.spawn()
        sibling.size = live_field(sibling.trees.head, "count")
        sibling.has_implicit_keys = self.has_implicit_keys
        sibling._forget_offsets()
        return sibling

    def meld(self, other: Forest) -> None:
        if self.has_implicit_keys or other.has_implicit_keys:
            self._make_implicit()
            other._make_implicit()
        self.trees.meld(other.trees)
        self.member.absorb(other.member)
        other._forget_offsets()

    def delete(self, item: int) -> None:
        self.trees.delete(item)
        self.member.let_go(item)

    def keys(self) -> Vector:
        self._make_explicit(None)
        return self._keys_at(self._items())

    def plant(self, pool: Pool) -> None:
        """Take over the pool's items. If they are many, bulk calls consolidate them."""
        head = self.trees.head
        if not len(pool) and (
            head["loose"] <= head["most_loose"] or head["loose"] < tuning.wide_heap_batch()
        ):
            return
        is_explicit, key = self._make_explicit(len(pool)), self.trees.key
        if isinstance(key, ImplicitKeys):
            pool.increase(-int(key.offsets.locate(self.member.id)[1]))
            key = key.stored
        write(key, pool.keys)
        fill(self.member.family.owner, pool.keys, self.member.id)
        items = bulk.indices(pool.keys)
        pool.clear()
        if is_explicit and len(items) + head["loose"] >= tuning.wide_heap_batch():
            BulkTrees(self.trees).plant(items)
        else:
            adopt_each(self.trees, items)

    def lower(self, keys: Vector, held: Vector) -> None:
        """key⟨keys < key⟩ = keys, for some items that are in the trees."""
        note(COMPARISON, bulk.nvals(held))
        if not self._make_explicit(bulk.nvals(held)):
            for item, key in keys.dup(mask=held.S).to_dict().items():
                if key < self.trees.key[item]:
                    self.one_item.run(LOWER, item, key)
            return
        key, less = self.trees.key, binary.lt[self.dtype]
        is_lower, lower = (keep_sparse(Vector(dtype, self.n)) for dtype in (bool, self.dtype))
        bulk.ewise_mult(is_lower, keys, key.vector, less, mask=held, structure=True)
        bulk.ewise_mult(lower, keys, is_lower, binary.first[self.dtype], mask=is_lower)
        write(key, lower)
        items = bulk.indices(lower)
        note(DECREASE, len(items))
        if len(items) >= tuning.wide_heap_batch():
            BulkTrees(self.trees).restore_order(items)
        else:
            _restore_order(self.trees, items)

    def extract_upto(self, bound: Any) -> Vector:
        singly: dict[int, Any] = {}
        while not self._make_explicit(len(singly)):
            note(COMPARISON, min(len(self), 1))
            if not len(self) or self.one_item.run(FIND, 0, bound)[1] > bound:
                return Vector.from_dict(singly, self.dtype, size=self.n)
            item, singly[item] = self.one_item.run(TAKE, 0, bound)
        trees, wide, items = self.trees, tuning.wide_heap_batch(), np.empty(len(self), np.int64)
        if len(items) >= wide and trees.count_upto(bound, wide, items) == wide:
            self._remove(items := BulkTrees(trees).upto(bound))
        else:
            items = items[: trees.extract_upto(bound, None, bound, items)]
        taken = self._keys_at(at(items, self.n))
        fill(self.member.family.owner, taken, NONE)
        if singly:
            taken(binary.first) << Vector.from_dict(singly, self.dtype, size=self.n)
        return taken

    def delete_all(self, held: Vector) -> None:
        items = bulk.indices(held)
        if self._make_explicit(len(items)):
            self._remove(items)
            fill(self.member.family.owner, held, NONE)
        else:
            for item in items.tolist():
                self.delete(item)

    def add_to_all(self, delta: Any) -> None:
        if self.dtype == dtypes.FP64:  # rounding is monotone, so heap order survives
            fill(self.trees.key, self._items(), delta, accum=binary.plus[self.dtype])
        else:
            self._make_implicit()
            self.member.family.ids.add(self.member.id, delta)

    def _remove(self, items: Indices) -> None:
        if len(items) >= tuning.wide_heap_batch():
            BulkTrees(self.trees).remove(items)
            note(EXTRACTION, len(items))
        elif len(items):
            _delete_each(self.trees, items)

    def _items(self) -> Vector:
        """The mask of the items in the trees."""
        if len(self) < tuning.wide_heap_batch():
            items = np.empty(len(self), np.int64)
            return at(items[: self.trees.members(items)], self.n)
        if self.has_siblings or not tuning.owner_scan_pays(self.n, len(self)):
            return at(BulkTrees(self.trees).upto(None), self.n)
        mask = Vector(dtypes.INT64, self.n, name="members")
        bulk.select(mask, self.member.family.owner.vector, "!=", NONE)
        return mask

    def _keys_at(self, items: Vector) -> Vector:
        keys = Vector(self.dtype, self.n, name="keys")
        bulk.ewise_mult(keys, self.trees.key.vector, items, binary.first[self.dtype])
        return keys

    def _make_implicit(self) -> None:
        if not self.has_implicit_keys:
            family = self.member.family
            keys: Any = ImplicitKeys(self.trees.key, family.owner, family.ids)
            self._read_keys_from(keys)

    def _make_explicit(self, operations: int | None) -> bool:
        """Write out the keys if that costs less than so many operations on implicit ones.

        Return whether the keys are now explicit.
        """
        if self.has_implicit_keys and (
            operations is None or tuning.explicit_keys_pay(operations, len(self))
        ):
            _write_out(self.trees, self.member.id, np.empty(len(self), np.int64))
            self._forget_offsets()
        return not self.has_implicit_keys

    def _forget_offsets(self) -> None:
        if self.has_implicit_keys:
            keys: Any = self.trees.key
            self._read_keys_from(keys.stored)

    def _read_keys_from(self, keys: Any) -> None:
        self.trees = self.trees._replace(key=keys)
        self.has_implicit_keys = isinstance(keys, ImplicitKeys)
        vars(self).pop("one_item", None)


@kernel
def _operate_unless_crowded(
    held: Held, operation: int, item: int, key: Any, is_checked: bool
) -> tuple[int, Any]:
    """Before a look for the least, ``plant`` may link many loose items by bulk calls."""
    head = held.queue.head
    if not is_checked and operation >= FIND and head.loose > head.most_loose:
        return NONE, key
    return operate(held, operation, item, key, is_checked)


@kernel
def adopt_each(trees: FibonacciTrees, items: Indices) -> None:
    for item in items:
        trees.adopt(item)


@kernel
def _restore_order(trees: FibonacciTrees, items: Indices) -> None:
    for item in items:
        if trees.left[item] != NONE:
            trees.restore_order(item)


@kernel
def _delete_each(trees: FibonacciTrees, items: Indices) -> None:
    for item in items:
        trees.delete(item)


@kernel
def _write_out(trees: Any, leader: int, items: Indices) -> None:
    """Store each key whole, under a leader of value 0."""
    keys = trees.key
    for position in range(trees.members(items)):
        item = items[position]
        keys.stored[item] = keys.read(item)
        keys.owner[item] = leader
    keys.offsets.value[leader] = 0
