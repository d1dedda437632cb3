"""The core of the Fibonacci heap: a pool of unlinked roots, and a forest of trees.

``push`` puts new items in the pool (``pool.py``), a vector of keys that masks work on. They stay
there until ``extract_min``, or a run of thin batches, plants them in the forest (``forest.py``).
"""

from __future__ import annotations

import copy
import math
from itertools import chain
from typing import Any, Self

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid

from .. import tuning
from ..errors import GraphError
from ..grb import COMPARISON, INT64_MAX, NONE, Cells, Scratch, bulk, is_counting, note, where
from ..grb.tally import ELEMENT_CALL
from .base import Mappings
from .engine.family import Member
from .engine.keys import checked_key
from .engine.outlines import Outline, ring_outline, walk
from .engine.waves import wave_of
from .fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .forest import Forest
from .invariants import check_trees
from .meldable import MeldableCore
from .one_item import ADD, FIND, LOWER, TAKE
from .pool import Pool


class FibonacciCore(MeldableCore):
    new_queue = staticmethod(new_fibonacci_trees)

    def __init__(self, n: int, dtype: Any) -> None:
        super().__init__(n, dtype)
        self.pool = Pool(n, dtype, Scratch())  # empty once the heap has siblings
        self.forest = Forest(n, dtype)
        self.span: tuple[Any, Any] | None = None  # bounds on the keys, once they have been needed

    def __len__(self) -> int:
        return self.forest.size[0] + self.pool.count

    def increase_all_keys(self, delta: Any) -> None:
        self.direct = None
        if self.dtype == dtypes.INT64:
            low, high = self._bounds()
            if low + delta < -INT64_MAX - 1 or high + delta > INT64_MAX:
                self.span = None  # the keys that set the bounds may have left
                low, high = self._bounds()
                for extreme in (low, high) if low <= high else ():
                    checked_key(extreme + delta, self.dtype)
            self.span = low + delta, high + delta
        if len(self.forest):
            self.forest.add_to_all(delta)
        self.pool.increase(delta, at_once=self.dtype == dtypes.FP64)

    def keys(self) -> Vector:
        if not len(self.forest):
            return self.pool.keys.dup(name="keys")
        keys = self.forest.keys()
        bulk.ewise_add(keys, keys, self.pool.keys, binary.first[self.dtype])
        return keys

    def matrices(self) -> Mappings:
        self.forest.plant(self.pool)
        live, trees, columns = self.keys(), self.trees, np.arange(self.n)
        trees.plant_loose()

        def mapping(pointer: Cells) -> Matrix:
            image = Vector.from_coo(columns, columns, size=self.n)
            targets = where(pointer.vector, "!=", NONE).new(mask=live.S)
            image(targets.S) << targets
            return Matrix.from_coo(image.to_dense(0), columns, 1, nrows=self.n, ncols=self.n)

        return Mappings(*map(mapping, (trees.parent, trees.child, trees.left, trees.right)))

    def validate(self) -> None:
        pooled = bulk.indices(self.pool.keys).tolist()
        check_trees(self.trees, pooled, {*self.member.items(), *pooled})

    @property
    def trees(self) -> FibonacciTrees:
        return self.forest.trees

    @property
    def member(self) -> Member:
        return self.forest.member

    def outline(self) -> Outline:
        planted = ring_outline(trees := self.trees)
        loose = walk(int(trees.head["first_loose"]), trees.right.__getitem__)
        return planted._replace(roots=chain(planted.roots, loose, self.pool.keys.ss.iterkeys()))

    # One item

    def holds(self, item: int) -> bool:
        if (pool := self.pool).count:
            if is_counting():
                note(ELEMENT_CALL)
            if item in pool.entries:
                return True
        return self.forest.size[0] > 0 and self.member.holds(item)

    def key_of(self, item: int) -> Any:
        key = self.pool.get(item)
        return self.trees.key[item] if key is None else key

    def insert(self, item: int, key: Any) -> None:
        self._widen(key, key)
        self._run(ADD, item, key)

    def decrease_key(self, item: int, key: Any) -> None:
        self._widen(key, key)
        if self.pool.get(item) is not None:
            self.forest.plant(self.pool)
        self._run(LOWER, item, key)

    def checked_find_min(self) -> tuple[int, Any]:
        if (shown := self.pool.shown) != NONE and not self.forest.size[0]:  # nothing is written
            return shown, self.pool.get(shown)
        return super().checked_find_min()

    def find_min(self) -> tuple[int, Any]:
        pool = self.pool
        may_scan = pool.shown == NONE and len(pool) and pool.credit >= 0
        if may_scan and len(pool) >= tuning.wide_heap_batch():
            pool.show_least()
        if pool.shown == NONE:
            self.forest.plant(pool)
            return self._run(FIND, 0, self.lowest)
        pooled = pool.shown, pool.get(pool.shown)
        if not len(self.forest):
            return pooled
        note(COMPARISON)
        planted = self._run(FIND, 0, self.lowest)
        return pooled if pooled[1] < planted[1] else planted

    def extract_min(self) -> tuple[int, Any]:
        if self.pool.shown != NONE:  # of equal keys, the one that find_min gave
            item, key = self.find_min()
            self.delete(item)
            return item, key
        self.forest.plant(self.pool)
        return self._run(TAKE, 0, self.lowest)

    def _run(self, operation: int, item: int, key: Any) -> tuple[int, Any]:
        """The kernel knows only the trees, so a push or a shift of keys ends ``direct``."""
        forest = self.forest
        result = forest.one_item.run(operation, item, key)
        if self.span is None and not forest.has_implicit_keys and not len(self.pool):
            self.pinned, self.direct = forest.one_item.pinned, forest.one_item.code
        return result

    def delete(self, item: int) -> None:
        self.forest.plant(self.pool)
        self.forest.delete(item)

    # Batches

    def push(self, keys: Vector) -> None:
        forest, self.direct = self.forest, None
        self._cover(keys)
        if len(forest) or forest.has_siblings:
            held = self.member.among(keys, GraphError)
            if bulk.nvals(held):
                forest.lower(keys, held)
                keys = keys.dup(mask=~held.S)
        self.pool.merge(keys)
        self._plant_if_due()

    def extract_upto(self, bound: Any) -> Vector:
        self.pool.drop(taken := self.pool.upto(bound))
        if len(self.forest):
            found = self.forest.extract_upto(bound)
            bulk.ewise_add(taken, taken, found, binary.first[self.dtype])
        self._plant_if_due()
        return taken

    def extract_wave(self, slack: Vector) -> Vector:
        pool = self.pool
        pool.credit += len(pool)  # this operation's own bound covers its passes
        if not len(self.forest):
            return pool.extract_wave(slack, pool.least())
        note(COMPARISON, len(self) - 1)
        keys = self.keys()
        wave = wave_of(keys, slack, bulk.reduce(keys, monoid.min[self.dtype]), pool.spare)
        self.delete_all(wave)
        return wave

    def delete_many(self, items: Vector) -> None:
        strays = items.dup(mask=~self.pool.keys.S)
        if strays.nvals:
            for item in bulk.indices(strays.dup(mask=~self.taken_among(strays).S))[:1]:
                self.require_held(int(item))
            self.member.among(strays, KeyError)
        self.delete_all(items)

    def delete_all(self, items: Vector) -> None:
        if len(self.forest):
            self.forest.delete_all(self.member.family.owners_of(items))
        self.pool.drop(items)
        self._plant_if_due()

    def _plant_if_due(self) -> None:
        if self.pool.credit < 0 or self.forest.has_siblings:
            self.forest.plant(self.pool)

    # Siblings

    def spawn(self) -> Self:
        self.forest.plant(self.pool)
        sibling = copy.copy(self)
        sibling.forest, sibling.span, sibling.direct = self.forest.spawn(), None, None
        return sibling

    def meld_sibling(self, other: Self) -> None:
        if self.span is not None or other.span is not None:
            self._bounds()
            self._widen(*other._bounds())
        self.forest.meld(other.forest)
        other.span = None
        if self.span is not None or self.forest.has_implicit_keys:
            self.direct = other.direct = None

    def taken_among(self, items: Vector) -> Vector:
        pooled = self.pool.keys.dup(mask=items.S)
        return pooled if pooled.nvals else super().taken_among(items)

    # The bounds by which ``increase_all_keys`` rules out an overflow in O(1)

    def _bounds(self) -> tuple[Any, Any]:
        if self.span is None:
            self.span = math.inf, -math.inf
            self._cover(self.keys() if len(self.forest) else self.pool.keys)
        return self.span

    def _cover(self, keys: Vector) -> None:
        if self.span is not None and bulk.nvals(keys):
            self._widen(*(bulk.reduce(keys, end[keys.dtype]) for end in (monoid.min, monoid.max)))

    def _widen(self, low: Any, high: Any) -> None:
        if self.span is not None:
            self.span = min(low, self.span[0]), max(high, self.span[1])
