"""The Fibonacci heap for users: checked one-item operations, batches, and melding.

The trees are in ``forest.py``. Items that ``push`` adds wait in the *pool*, a sparse vector of
roots, where masks and semirings handle them all at once. A one-item operation that needs them
moves them to the forest, in O(1) each, which their ``push`` has paid for.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, select
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import checks
from ..grb import INT64_MAX, NONE, Cells, bulk, keep_sparse, kernel, memory_errors
from .base import CompiledHeap, Counts, Mappings
from .engine.disjoint_sets import singletons
from .engine.fibonacci_trees import (
    SCANS_PER_EXTRACTION,
    FibonacciTrees,
    new_fibonacci_trees,
    new_head,
)
from .engine.invariants import check_trees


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
        self._family = _Family()
        self._pool = self._sparse(bool)

    def __len__(self) -> int:
        return int(self._queue.head["count"]) + bulk.nvals(self._pool)

    def delete(self, item: int) -> None:
        """Remove an item."""
        item = self._present(item)
        self._drain_pool()
        self._queue.delete(item)
        self._owner[item] = NONE

    def spawn(self) -> Self:
        """An empty heap on the same vectors, in O(1). An item is in at most one such heap."""
        sibling = object.__new__(type(self))
        vars(sibling).update(vars(self))
        sibling._queue = self._queue._replace(head=new_head())
        sibling._pool = self._sparse(bool)
        sibling._id = self._family.new_id()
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
            other._drain_pool()
            self._queue.meld(other._queue)
            self._id = self._family.ids.unite(self._id, other._id)
            other._id = self._family.new_id()
            return
        keys = self._checked_keys(other.keys)
        for item in bulk.indices(self._owners_of(keys))[:1]:
            raise GraphError(f"item {item} is in both heaps")
        self.push(keys)
        other.extract_upto(math.inf)

    def increase_all_keys(self, delta: float) -> None:
        """Add a finite number, of either sign, to every key: O(len) in one masked assignment."""
        delta, keys = self._checked_key(delta), self.keys
        if math.isinf(delta):
            raise GraphError(f"delta must be finite, not {delta}")
        if self._dtype == dtypes.INT64 and keys.nvals:
            for extreme in (monoid.min, monoid.max):
                self._checked_key(bulk.reduce(keys, extreme[self._dtype]) + delta)
        # Rounding is monotone, so heap order survives.
        _write(self._queue.key, keys, delta, accum=binary.plus[self._dtype])

    @memory_errors
    def push(self, keys: Vector) -> None:
        """Insert each entry of a Vector, or lower the item's key to it; a larger key is ignored."""
        keys = self._checked_keys(keys)
        held = self._owners_of(keys)
        self._require_ours(held, GraphError)
        key, lower = self._queue.key, self._sparse(bool)
        lower(held.S) << keys.ewise_mult(key.vector, binary.lt)
        key.vector(lower.V) << keys
        keys(~held.S, replace=True) << keys  # only the new items remain
        key.vector(keys.S) << keys
        key.attach()
        _write(self._owner, keys, self._id)
        self._pool(keys.S) << True
        planted = self._queue.left.vector.ewise_mult(lower.select("==", True), binary.first).new()
        _restore_order(self._queue, bulk.indices(planted.select("!=", NONE).new()))

    @memory_errors
    def extract_upto(self, bound: float) -> Vector:
        """Remove the items with key <= bound, and return their keys."""
        bound, taken = checks.number(bound, "bound"), self._sparse(self._dtype)
        if self._dtype == dtypes.INT64:
            if bound < -INT64_MAX - 1:
                return taken
            bound = math.floor(min(bound, INT64_MAX))
        bound = self._checked_key(bound)
        bulk.select(taken, self._keys_of(self._pool), select.valuele[self._dtype], bound)
        self._leave_pool(taken)
        if self._pool.nvals > SCANS_PER_EXTRACTION * max(taken.nvals, 1):
            self._drain_pool()
        items = np.empty(self._queue.head["count"], np.int64)
        count = self._queue.extract_upto(bound, None, bound, items)
        popped = self._keys_of(self._pattern(items[:count]))
        bulk.ewise_add(taken, taken, popped, binary.first[self._dtype])
        _write(self._owner, taken, NONE)
        return taken

    @memory_errors
    def delete_many(self, items: Vector | Iterable[int]) -> None:
        """Remove the items at which a Vector has entries, or those of a list."""
        if isinstance(items, Vector):
            index = bulk.indices(self._checked_vector(items))
        else:
            index = checks.vertices(items, self._n, "item")
        batch = self._pattern(index)
        held = self._owners_of(batch)
        for item in bulk.indices(batch.dup(mask=~held.S))[:1]:
            self._present(int(item))
        self._require_ours(held, KeyError)
        _delete_all(self._queue, bulk.indices(batch.dup(mask=~self._pool.S)))
        self._leave_pool(batch)
        _write(self._owner, batch, NONE)

    @property
    def keys(self) -> Vector:
        """A copy of the keys of the items in the heap."""
        items = np.empty(self._queue.head["count"], np.int64)
        self._queue.members(items)
        return self._keys_of(self._pattern(np.concatenate([items, bulk.indices(self._pool)])))

    @property
    def counts(self) -> Counts:
        """The links, cuts and cascading cuts that this heap has made."""
        head = self._queue.head
        return Counts(int(head.links), int(head.cuts), int(head.cascades))

    def matrices(self) -> Mappings:
        """The pointers as the n by n matrices Parent, Children, Left and Right of the paper."""
        self._drain_pool()
        trees, columns = self._queue, np.arange(self._n)
        trees.plant_loose()
        live = self.keys

        def mapping(pointer: Cells) -> Matrix:
            image = Vector.from_coo(columns, columns, size=self._n)
            image(live.S, binary.second) << pointer.vector.select("!=", NONE)
            return Matrix.from_coo(image.to_dense(0), columns, 1, nrows=self._n, ncols=self._n)

        return Mappings(*map(mapping, (trees.parent, trees.child, trees.left, trees.right)))

    def validate(self) -> None:
        """Check rings, heap order, ranks, marks and the Fibonacci size bound.

        Raises AssertionError with the first invariant that fails.
        """
        owned = bulk.indices(self._owner.vector.select("!=", NONE).new()).tolist()
        check_trees(self._queue, bulk.indices(self._pool).tolist(), set(filter(self._holds, owned)))

    def _holds(self, item: int) -> bool:
        return self._is_ours(self._owner[item])

    def _is_ours(self, owner: int) -> bool:
        return owner == self._id or (owner != NONE and self._family.ids.find(owner) == self._id)

    def _require_free(self, item: int) -> None:
        super()._require_free(item)
        if self._owner[item] != NONE:
            raise GraphError(f"item {item} is in another heap on the same storage")

    def _require_ours(self, owners: Vector, error: type[Exception]) -> None:
        items, ids = owners.select("!=", self._id).new().to_coo()
        for owner, position in zip(*np.unique(ids, return_index=True), strict=True):
            if not self._is_ours(int(owner)):
                raise error(f"item {items[position]} is in another heap on the same storage")

    def _find_min(self) -> int:
        self._drain_pool()
        return super()._find_min()

    def _extract_min(self) -> tuple[int, Any]:
        self._drain_pool()
        return super()._extract_min()

    def _insert_all(self, keys: Vector) -> None:
        self.push(keys)

    def _sparse(self, dtype: Any) -> Vector:
        return keep_sparse(Vector(dtype, self._n))

    def _pattern(self, items: NDArray[np.int64]) -> Vector:
        bulk.pattern(batch := self._sparse(bool), items)
        return batch

    def _keys_of(self, batch: Vector) -> Vector:
        keys = self._sparse(self._dtype)
        bulk.ewise_mult(keys, self._queue.key.vector, batch, binary.first[self._dtype])
        return keys

    def _owners_of(self, batch: Vector) -> Vector:
        """The heap of each item in a batch that is in one."""
        owners = self._sparse(dtypes.INT64)
        bulk.ewise_mult(owners, self._owner.vector, batch, binary.first[dtypes.INT64])
        bulk.select(owners, owners, select.valuene[dtypes.INT64], NONE)
        return owners

    def _leave_pool(self, batch: Vector) -> None:
        pool = self._pool
        bulk.assign(pool, pool, mask=batch, structure=True, complement=True, replace=True)

    def _drain_pool(self) -> None:
        if bulk.nvals(self._pool):
            _enlist_all(self._queue, bulk.indices(self._pool))
            bulk.clear(self._pool)


class _Family:
    """The ids of the heaps on one storage. A meld unites two ids instead of relabelling items."""

    def __init__(self) -> None:
        self.ids, self.count = singletons(1), 1

    def new_id(self) -> int:
        above = self.ids.above
        if self.count == above.vector.size:
            larger = singletons(2 * self.count)
            larger.above.vector[: self.count] << above.vector
            larger.above.attach()
            self.ids = larger
        self.count += 1
        return self.count - 1


def _write(state: Cells, batch: Vector, value: Any, **how: Any) -> None:
    """state⟨batch⟩ = value."""
    bulk.fill(state.vector, value, mask=batch, structure=True, **how)
    state.attach()


@kernel
def _enlist_all(trees: FibonacciTrees, items: NDArray[np.int64]) -> None:
    for item in items:
        trees.enlist(item)


@kernel
def _restore_order(trees: FibonacciTrees, items: NDArray[np.int64]) -> None:
    for item in items:
        trees.restore_order(item)


@kernel
def _delete_all(trees: FibonacciTrees, items: NDArray[np.int64]) -> None:
    for item in items:
        trees.delete(item)
