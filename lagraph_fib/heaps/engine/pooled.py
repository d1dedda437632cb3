"""The Fibonacci heap for users: checked one-item operations, batches, and melding.

Items that ``push`` adds wait in the *pool*, a vector of unlinked roots (``engine/pool.py``), until
``extract_min`` or a run of thin batches plants them. The trees take a few items by element calls
(``engine/fibonacci_trees.py``) and many by bulk calls (``engine/bulk_trees.py``).
"""

from __future__ import annotations

import math
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, select

from ..errors import GraphError
from ..grb import (
    DECREASE,
    EXTRACTION,
    NONE,
    Cells,
    bulk,
    costs,
    keep_sparse,
    kernel,
    largest,
    note,
)
from .base import Counts, Mappings
from .engine.bulk_trees import BulkTrees, Items, at, fill, wide_batch, write
from .engine.compiled import CompiledHeap
from .engine.family import Family
from .engine.fibonacci_trees import FibonacciTrees, new_fibonacci_trees, new_head
from .engine.invariants import check_trees
from .engine.keys import checked_key, checked_keys
from .engine.outlines import Outline, walk
from .engine.pool import Pool
from .engine.waves import wave_of


class FibonacciHeap(CompiledHeap):
    """A Fibonacci heap of the items 0..n-1, held in GraphBLAS vectors.

    ``insert``, ``decrease_key``, ``find_min`` and ``meld`` take O(1) amortized time,
    ``extract_min`` and ``delete`` O(log n). A heap is for one thread at a time.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> heap = lg.FibonacciHeap(5)
    >>> heap.push(gb.Vector.from_coo([0, 2, 4], [7.0, 3.0, 5.0]))
    >>> heap.decrease_key(0, 1.0)
    >>> heap.extract_min()
    (0, 1.0)
    >>> heap.extract_upto(4.0).to_dict(), len(heap)
    ({2: 3.0}, 1)
    """

    _new_queue = staticmethod(new_fibonacci_trees)
    _queue: FibonacciTrees

    def __init__(self, n: int, dtype: Any = float) -> None:
        super().__init__(n, dtype)
        self._pool = Pool(self._n, self._dtype)  # empty once the heap has siblings
        self._spare = Vector(self._dtype, self._n, name="margins")
        self._shown = NONE  # the pooled item that find_min gave, until the heap changes

    @cached_property
    def _family(self) -> Family:
        return Family(self._owner)

    def __len__(self) -> int:
        return self._in_trees() + len(self._pool)

    def delete(self, item: int) -> None:
        """Remove an item."""
        self._delete(self._present(item))

    def spawn(self) -> Self:
        """An empty heap on the same vectors, in O(1). An item is in at most one such heap."""
        self._plant_pool()
        id_, queue = self._family.new_id(), self._queue._replace(head=new_head())
        sibling = object.__new__(type(self))
        vars(sibling).update(vars(self), _queue=queue, _id=id_)
        return sibling

    def meld(self, other: FibonacciHeap) -> None:
        """Move every item of ``other`` here, leaving it empty.

        O(1) amortized for heaps on the same vectors (see ``spawn``). Otherwise the items are
        copied, and none may be in both heaps.
        """
        if not isinstance(other, FibonacciHeap):
            raise TypeError(f"only a FibonacciHeap can be melded, not {type(other).__name__}")
        if other is self:
            raise GraphError("a heap cannot be melded with itself")
        if other._family is self._family:
            self._queue.meld(other._queue)
            self._id = self._family.ids.unite(self._id, other._id)
            other._id = self._family.new_id()
            return
        keys = checked_keys(other.keys, self._n, self._dtype)
        for held in (self._family.owners_of(keys), self._pool.keys.dup(mask=keys.S)):
            for item in bulk.indices(held)[:1]:
                raise GraphError(f"item {item} is in both heaps")
        self._push(keys)
        other.extract_upto(math.inf)

    def increase_all_keys(self, delta: float) -> None:
        """Add a finite number, of either sign, to every key: O(len) in one masked assignment."""
        delta, keys = checked_key(delta, self._dtype), self.keys
        if math.isinf(delta):
            raise GraphError(f"delta must be finite, not {delta}")
        if self._dtype == dtypes.INT64 and keys.nvals:
            for extreme in (monoid.min, monoid.max):
                checked_key(bulk.reduce(keys, extreme[self._dtype]) + delta, self._dtype)
        # Rounding is monotone, so heap order survives.
        fill(self._queue.key, keys, delta, accum=binary.plus[self._dtype])
        bulk.apply(self._pool.keys, self._pool.keys, binary.plus[self._dtype], delta)

    @property
    def keys(self) -> Vector:
        """A copy of the keys of the items in the heap."""
        if not self._in_trees():
            return self._pool.keys.dup(name="keys")
        keys = self._keys_at(self._members())
        bulk.ewise_add(keys, keys, self._pool.keys, binary.first[self._dtype])
        return keys

    @property
    def counts(self) -> Counts:
        """The links, cuts and cascading cuts that this heap has made."""
        head = self._queue.head
        return Counts(int(head.links), int(head.cuts), int(head.cascades))

    def matrices(self) -> Mappings:
        """The pointers as the n by n matrices Parent, Children, Left and Right of the paper."""
        self._plant_pool()
        trees, columns = self._queue, np.arange(self._n)
        trees.plant_loose()
        live = self.keys

        def mapping(pointer: Cells) -> Matrix:
            image = Vector.from_coo(columns, columns, size=self._n)
            image(live.S, binary.second) << pointer.vector.select("!=", NONE).new()
            return Matrix.from_coo(image.to_dense(0), columns, 1, nrows=self._n, ncols=self._n)

        return Mappings(*map(mapping, (trees.parent, trees.child, trees.left, trees.right)))

    def validate(self) -> None:
        """Check rings, heap order, ranks, marks and the Fibonacci size bound.

        Raises AssertionError with the first invariant that fails.
        """
        owned = bulk.indices(self._owner.vector.select("!=", NONE).new()).tolist()
        pooled = bulk.indices(self._pool.keys).tolist()
        check_trees(self._queue, pooled, {*filter(self._holds, owned), *pooled})

    def _outline(self) -> Outline:
        trees = self._queue
        right = trees.right.__getitem__
        linked, loose = (walk(int(trees.head[end]), right) for end in ("least", "first_loose"))
        return Outline(
            chain(linked, loose, self._pool.keys.ss.iterkeys()),
            lambda item: walk(trees.child[item], right),
            marked=trees.mark.__getitem__,
        )

    # One item

    def _in_trees(self) -> int:
        return int(self._queue.head["count"]) if "_queue" in vars(self) else 0

    def _holds(self, item: int) -> bool:
        is_pooled = bulk.get(self._pool.keys, item) is not None
        return is_pooled or self._family.is_same(self._owner[item], self._id)

    def _key_of(self, item: int) -> Any:
        key = bulk.get(self._pool.keys, item)
        return self._queue.key[item] if key is None else key

    def _require_free(self, item: int) -> None:
        super()._require_free(item)
        if self._owner[item] != NONE:
            raise GraphError(f"item {item} is in another heap on the same storage")

    def _insert(self, item: int, key: Any) -> None:
        self._shown = NONE
        super()._insert(item, key)

    def _decrease_key(self, item: int, key: Any) -> None:
        self._shown = NONE
        if self._owner[item] == NONE:
            self._plant_pool()
        super()._decrease_key(item, key)

    def _find_min(self) -> int:
        pool = self._pool
        if self._shown == NONE and len(pool) >= wide_batch() and pool.credit >= 0:
            pool.pay_for_pass(1)
            least = pool.least()
            if self._in_trees() and self._queue.key[item := super()._find_min()] <= least:
                self._shown = item
            else:
                self._shown = int(bulk.indices(pool.upto(least))[0])
        if self._shown != NONE:
            return self._shown
        self._plant_pool()
        return super()._find_min()

    def _extract_min(self) -> tuple[int, Any]:
        if (item := self._shown) != NONE:
            self._delete(item)
            return item, self._queue.key[item]
        self._plant_pool()
        return super()._extract_min()

    def _delete(self, item: int) -> None:
        self._shown = NONE
        self._plant_pool()
        self._queue.delete(item)
        self._owner[item] = NONE

    # Batches

    def _push(self, keys: Vector) -> None:
        has_siblings = "_family" in vars(self) and self._family.count > 1
        if self._in_trees() or has_siblings:
            held = self._family.owners_of(keys)
            self._family.require_only(self._id, held, GraphError)
            if bulk.nvals(held):
                self._lower(keys, held)
                keys = keys.dup(mask=~held.S)
        self._shown = NONE
        self._pool.pay_for_pass(bulk.nvals(keys))
        self._pool.merge(keys)
        if has_siblings or self._pool.credit < 0:
            self._plant_pool()

    def _lower(self, keys: Vector, held: Vector) -> None:
        """key⟨keys < key⟩ = keys, for the items that are in the trees."""
        key, is_lower, lower = self._queue.key, self._sparse(bool), self._sparse(self._dtype)
        less = binary.lt[self._dtype]
        bulk.ewise_mult(is_lower, keys, key.vector, less, mask=held, structure=True)
        bulk.ewise_mult(lower, keys, is_lower, binary.first[self._dtype], mask=is_lower)
        write(key, lower)
        items = bulk.indices(lower)
        note(DECREASE, len(items))
        if len(items) >= wide_batch():
            BulkTrees(self._queue).restore_order(items)
        else:
            _restore_order(self._queue, items)

    def _extract_upto(self, bound: Any) -> Vector:
        pool, self._shown = self._pool, NONE
        taken = pool.upto(bound)
        self._leave_pool(taken)
        if self._in_trees():
            found = self._keys_at(self._take_from_trees(bound))
            fill(self._owner, found, NONE)
            bulk.ewise_add(taken, taken, found, binary.first[self._dtype])
        return taken

    def _take_from_trees(self, bound: Any) -> Vector:
        trees, wide = self._queue, math.ceil(wide_batch())
        items = np.empty(self._in_trees(), np.int64)
        if len(items) >= wide and trees.count_upto(bound, wide, items) == wide:
            items = BulkTrees(trees).upto(bound)
            self._leave_trees(items)
            return at(items, self._n)
        return at(items[: trees.extract_upto(bound, None, bound, items)], self._n)

    def _extract_wave(self, slack: Vector) -> Vector:
        keys = self.keys if self._in_trees() else self._pool.keys
        wave = wave_of(keys, slack, bulk.reduce(keys, monoid.min[self._dtype]), self._spare)
        self._pool.credit += len(self._pool)  # this operation's own bound covers its passes
        self._delete_all(wave)
        return wave

    def _delete_many(self, items: Vector) -> None:
        strays = items.dup(mask=~self._pool.keys.S)
        if strays.nvals:
            held = self._family.owners_of(strays)
            for item in bulk.indices(strays.dup(mask=~held.S))[:1]:
                self._present(int(item))
            self._family.require_only(self._id, held, KeyError)
        self._delete_all(items)

    def _delete_all(self, items: Vector) -> None:
        self._shown = NONE
        if self._in_trees():
            held = self._family.owners_of(items)
            self._leave_trees(bulk.indices(held))
            fill(self._owner, held, NONE)
        self._leave_pool(items)

    def _leave_trees(self, items: Items) -> None:
        if len(items) >= wide_batch():
            BulkTrees(self._queue).remove(items)
            note(EXTRACTION, len(items))
        elif len(items):
            _delete_each(self._queue, items)

    def _leave_pool(self, items: Vector) -> None:
        if before := len(pool := self._pool):
            pool.drop(items)
            note(EXTRACTION, before - len(pool))
            pool.pay_for_pass(before - len(pool))
            if pool.credit < 0:
                self._plant_pool()

    def _plant_pool(self) -> None:
        """Move the pool to the trees. Many roots are linked here, in rounds."""
        pool, trees = self._pool, self._queue
        if not len(pool) and trees.head["loose"] <= trees.head["most_loose"]:
            return
        write(trees.key, pool.keys)
        fill(self._owner, pool.keys, self._id)
        items = bulk.indices(pool.keys)
        if len(items) + trees.head["loose"] >= wide_batch():
            BulkTrees(trees).plant(items)
        else:
            _adopt_each(trees, items)
        bulk.clear(pool.keys)
        pool.credit = 0

    def _members(self) -> Vector:
        """The mask of the items in the trees."""
        count = self._in_trees()
        if count < wide_batch():
            self._queue.members(items := np.empty(count, np.int64))
            return at(items, self._n)
        if self._family.count > 1 or self._n * costs.ENTRY > count * 4 * costs.TRANSPOSE:
            return at(BulkTrees(self._queue).upto(largest(self._dtype)), self._n)
        members = Vector(dtypes.INT64, self._n, name="members")
        bulk.select(members, self._owner.vector, select.valuene[dtypes.INT64], NONE)
        return members

    def _sparse(self, dtype: Any) -> Vector:
        return keep_sparse(Vector(dtype, self._n))

    def _keys_at(self, items: Vector) -> Vector:
        keys = Vector(self._dtype, self._n, name="keys")
        bulk.ewise_mult(keys, self._queue.key.vector, items, binary.first[self._dtype])
        return keys


@kernel
def _adopt_each(trees: FibonacciTrees, items: Items) -> None:
    for item in items:
        trees.adopt(item)


@kernel
def _restore_order(trees: FibonacciTrees, items: Items) -> None:
    for item in items:
        if trees.left[item] != NONE:
            trees.restore_order(item)


@kernel
def _delete_each(trees: FibonacciTrees, items: Items) -> None:
    for item in items:
        trees.delete(item)
