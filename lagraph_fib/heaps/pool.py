"""A Fibonacci heap's roots that arrived in batches and were never linked: one vector of keys."""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, dtypes, monoid

from ..grb import (
    COMPARISON,
    DECREASE,
    EXTRACTION,
    INSERT,
    NONE,
    Entries,
    Scratch,
    bulk,
    is_counting,
    keep_bitmap,
    keep_sparse,
    note,
    uncounted,
)
from ..grb.tally import ELEMENT_CALL
from .engine.waves import wave_of
from .fibonacci_trees import SCANS_PER_EXTRACTION


class Pool:
    """Every operation is a few passes over the vector, which masks and monoids do in bulk.

    Each item that enters or leaves adds to ``credit``, and each pass spends some. When it runs out,
    the heap moves the pool's items into its trees. So passes cost O(1) an item, amortized.
    """

    def __init__(self, n: int, dtype: Any, scratch: Scratch) -> None:
        self._owed: Any = 0  # an increase of every key, which is applied before the next pass
        self._keys = scratch.hold(keep_sparse(Vector(dtype, n, name="pool")))
        self.entries = Entries(self._keys)
        self.dtype, self.count, self.credit = dtype, 0, 0
        self.spare = scratch.hold(Vector(dtype, n, name="margins"))
        self._nothing = Vector(bool, n, name="nothing")
        self._staying = scratch.hold(Vector(bool, n, name="staying"))
        self.shown = NONE  # an item of least key, from ``show_least`` until the items change

    @property
    def keys(self) -> Vector:
        if self._owed:
            self.increase(0, at_once=True)
        return self._keys

    def __len__(self) -> int:
        return self.count

    def get(self, item: int) -> Any:
        if not self.count:
            return None
        note(ELEMENT_CALL)
        key = self.entries.get(item)
        return key + self._owed if self._owed and key is not None else key

    def increase(self, delta: Any, at_once: bool = False) -> None:
        self._owed = self._owed + delta if len(self) else 0
        if at_once:
            owed = self._owed if self.dtype == dtypes.FP64 else (self._owed + 2**63) % 2**64 - 2**63
            bulk.apply(self._keys, self._keys, binary.plus[self.dtype], owed)
            self._owed = 0

    def least(self) -> Any:
        note(COMPARISON, max(len(self) - 1, 0))
        return bulk.reduce(self.keys, monoid.min[self.dtype])

    def show_least(self) -> None:
        self._pay_for_pass(1)
        self.shown = int(bulk.indices(self.upto(self.least()))[0])

    def clear(self) -> None:
        bulk.clear(self.keys)
        self.count, self.credit, self.shown = 0, 0, NONE

    def adopt(self, batch: Vector) -> None:
        """pool = min(pool, batch) on their union, for items that the heap holds already."""
        apart = len(self) + bulk.nvals(batch)
        bulk.ewise_add(self.keys, self.keys, batch, binary.min[self.dtype])
        self.count, self.shown = bulk.nvals(self._keys), NONE
        note(COMPARISON, apart - self.count)

    def merge(self, batch: Vector) -> None:
        """Insert the new items of a batch, and decrease the keys of the others."""
        before = len(self)
        self._pay_for_pass(bulk.nvals(batch))
        if is_counting():
            note(DECREASE, _count_lower(batch, self.keys))
        self.adopt(batch)
        note(INSERT, len(self) - before)

    def upto(self, bound: Any) -> Vector:
        found = keep_sparse(Vector(self.dtype, self.keys.size, name="wave"))
        bulk.select(found, self.keys, "<=", bound)
        note(COMPARISON, len(self))
        return found

    def extract_wave(self, slack: Vector, least: Any) -> Vector:
        self.drop(wave := wave_of(self.keys, slack, least, self.spare))
        return wave

    def drop(self, batch: Vector) -> None:
        """Remove a batch.

        Intersecting with the items that stay takes a ninth of the time of a complemented mask.
        """
        if not (before := len(self)):
            return
        staying, self.shown = self._staying, NONE
        if bulk.nvals(staying) < staying.size:
            bulk.fill(keep_bitmap(staying), True)
        bulk.assign(staying, self._nothing, mask=batch, structure=True)
        bulk.ewise_mult(self.keys, self.keys, staying, binary.first[self.dtype])
        self.count = bulk.nvals(self._keys)
        bulk.fill(staying, True, mask=batch, structure=True)
        note(EXTRACTION, before - len(self))
        self._pay_for_pass(before - len(self))

    def _pay_for_pass(self, items: int) -> None:
        self.credit += SCANS_PER_EXTRACTION * max(items, 1) - len(self)


def _count_lower(batch: Vector, keys: Vector) -> int:
    with uncounted(), Scratch() as scratch:
        is_lower = scratch.vector(int, keys.size)
        bulk.ewise_mult(is_lower, batch, keys, binary.lt[keys.dtype])
        return int(bulk.reduce(is_lower, monoid.plus[int]))
