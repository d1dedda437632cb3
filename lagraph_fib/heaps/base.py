"""What every heap class shares: the checks of its arguments, and the one-item interface."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from numbers import Integral, Real
from typing import Any, ClassVar, NamedTuple, Self, cast

from graphblas import Matrix, Vector, dtypes, monoid

from ..errors import GraphError
from ..graph import checks
from ..grb import INT64_MAX, NONE, Scratch, cells, full, keep_sparse, memory_errors
from . import drawing

MAX_ITEMS = 2**31 - 1  # pointers are INT32


class Counts(NamedTuple):
    """A Fibonacci heap's work so far. ``cuts`` includes the ``cascading_cuts``."""

    links: int
    cuts: int
    cascading_cuts: int


class Mappings(NamedTuple):
    """A Fibonacci heap's pointers. Column v has a 1 in the row that v points to, or in row v."""

    Parent: Matrix
    Children: Matrix
    Left: Matrix
    Right: Matrix


def key_type(dtype: Any) -> Any:
    """FP64 for a float type, INT64 for an integer or BOOL type."""
    kind = dtypes.lookup_dtype(dtype).np_type.kind
    if kind not in "biuf":
        raise GraphError(f"keys must be real numbers, not {dtype}")
    return dtypes.FP64 if kind == "f" else dtypes.INT64


def checked_capacity(n: Any) -> int:
    if checks.whole_number(n, "n") > MAX_ITEMS:
        raise GraphError(f"a heap holds at most {MAX_ITEMS:,} items, not {n:,}")
    return int(n)


def require(holds: Any, invariant: str) -> None:
    if not holds:
        raise AssertionError(f"the heap is corrupt: {invariant}")


class Heap(ABC):
    """A priority queue of the items 0..n-1.

    The public methods check their arguments and leave the heap as it was if they refuse them.
    """

    def __init__(self, n: int, dtype: Any = float) -> None:
        self._n, self._dtype = checked_capacity(n), key_type(dtype)

    @classmethod
    def from_keys(cls, keys: Vector) -> Self:
        """A heap with an item for each entry of a Vector."""
        heap = cls(_as_vector(keys).size, keys.dtype)
        heap._insert_all(heap._checked_keys(keys))
        return heap

    def insert(self, item: int, key: float) -> None:
        """Add an item that is not in the heap."""
        item, key = checks.vertex(item, self._n, "item"), self._checked_key(key)
        self._require_free(item)
        self._insert(item, key)

    def decrease_key(self, item: int, key: float) -> None:
        """Lower the key of an item; an equal key changes nothing."""
        item, key = self._present(item), self._checked_key(key)
        if key > (old := self._key_of(item)):
            raise GraphError(f"the key of item {item} is {old}, and cannot decrease to {key}")
        self._decrease_key(item, key)

    def find_min(self) -> tuple[int, Any]:
        """An item of least key, and that key."""
        if not self:
            raise IndexError("find_min on an empty heap")
        item = self._find_min()
        return item, self._key_of(item)

    def extract_min(self) -> tuple[int, Any]:
        """Remove and return what ``find_min`` gives."""
        if not self:
            raise IndexError("extract_min on an empty heap")
        return self._extract_min()

    def __contains__(self, item: Any) -> bool:
        return isinstance(item, Integral) and 0 <= int(item) < self._n and self._holds(int(item))

    def __reduce__(self) -> tuple[Any, ...]:
        # Copies and pickles hold the keys alone: the views hold addresses.
        return type(self).from_keys, (self.keys,)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self):,} of {self._n:,} items, {self._dtype} keys>"

    def _repr_svg_(self) -> str:
        return drawing.heap_svg(self)

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x: auto">{self._repr_svg_()}</div>'

    def _present(self, item: Any) -> int:
        if item not in self:
            raise KeyError(f"item {item!r} is not in the heap")
        return int(item)

    def _require_free(self, item: int) -> None:
        if self._holds(item):
            raise GraphError(f"item {item} is already in the heap; use decrease_key")

    def _checked_key(self, key: Any) -> Any:
        if not isinstance(key, Real):
            raise TypeError(f"a key must be a real number, not {key!r}")
        if key != key:
            raise GraphError("a key cannot be NaN")
        if self._dtype == dtypes.FP64:
            return float(key)
        if not isinstance(key, Integral) and (math.isinf(key) or key != math.floor(key)):
            raise GraphError(f"this heap has integer keys, not {key}; make it with dtype=float")
        whole = int(cast(float, key))
        if not -INT64_MAX - 1 <= whole <= INT64_MAX:
            raise OverflowError(f"the key {key} does not fit in INT64")
        return whole

    def _checked_vector(self, batch: Any) -> Vector:
        if _as_vector(batch).size != self._n:
            raise GraphError(f"the Vector has size {batch.size}, and the heap {self._n}")
        return batch

    def _checked_keys(self, keys: Vector) -> Vector:
        """A sparse copy of a batch of keys, in the heap's type."""
        is_float = key_type(self._checked_vector(keys).dtype) == dtypes.FP64
        if is_float and keys.apply("isnan").reduce(monoid.lor).get(False):
            raise GraphError("a key cannot be NaN")
        if self._dtype == dtypes.INT64 and keys.nvals and (is_float or keys.dtype == dtypes.UINT64):
            suspects = [keys.reduce(monoid.min).get(), keys.reduce(monoid.max).get()]
            if is_float:
                fractional = keys.ewise_mult(keys.apply("floor").new(), "!=").new()
                suspects += keys.dup(mask=fractional.V).to_coo()[1][:1].tolist()
            for key in suspects:
                self._checked_key(key)
        copy = keep_sparse(Vector(self._dtype, self._n))
        copy << keys
        return copy

    def _insert_all(self, keys: Vector) -> None:
        for item, key in zip(*(part.tolist() for part in keys.to_coo()), strict=True):
            self._insert(item, key)

    @property
    @abstractmethod
    def keys(self) -> Vector:
        """A copy of the keys of the items in the heap."""

    @abstractmethod
    def validate(self) -> None:
        """Check every invariant, and raise AssertionError with the first that fails."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _holds(self, item: int) -> bool: ...

    @abstractmethod
    def _key_of(self, item: int) -> Any: ...

    @abstractmethod
    def _insert(self, item: int, key: Any) -> None: ...

    @abstractmethod
    def _decrease_key(self, item: int, key: Any) -> None: ...

    @abstractmethod
    def _find_min(self) -> int: ...

    @abstractmethod
    def _extract_min(self) -> tuple[int, Any]: ...


class CompiledHeap(Heap):
    """A heap over a record of kernels, which the drivers use directly (see ``queue.py``)."""

    _new_queue: ClassVar[Any]  # a static method (n, dtype, scratch)

    @memory_errors
    def __init__(self, n: int, dtype: Any = float) -> None:
        super().__init__(n, dtype)
        self._queue = type(self)._new_queue(self._n, self._dtype, Scratch())
        self._owner = cells(full(dtypes.INT64, self._n, NONE))  # the heap that holds each item
        self._id = 0

    def __len__(self) -> int:
        return int(self._queue.size())

    @property
    def keys(self) -> Vector:
        """A copy of the keys of the items in the heap."""
        return self._queue.key.vector.dup(mask=self._owner.vector.select("!=", NONE).new().S)

    def _holds(self, item: int) -> bool:
        return bool(self._owner[item] != NONE)

    def _key_of(self, item: int) -> Any:
        return self._queue.key[item]

    def _insert(self, item: int, key: Any) -> None:
        self._queue.insert(item, key)
        self._owner[item] = self._id

    def _decrease_key(self, item: int, key: Any) -> None:
        self._queue.decrease_key(item, key)

    def _find_min(self) -> int:
        return int(self._queue.find_min())

    def _extract_min(self) -> tuple[int, Any]:
        item = self._queue.extract_min()
        self._owner[item] = NONE
        return item, self._key_of(item)


def _as_vector(batch: Any) -> Vector:
    if not isinstance(batch, Vector):
        raise TypeError(f"expected a graphblas.Vector, not {type(batch).__name__}")
    return batch
