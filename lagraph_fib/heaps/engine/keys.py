"""What a heap accepts as an item or a key, one at a time or in a batch."""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, cast

from graphblas import Vector, dtypes, monoid

from ...errors import GraphError
from ...graph import checks
from ...grb import INT64_MAX, bulk


def key_type(dtype: Any) -> Any:
    """FP64 for a float type, INT64 for an integer or BOOL type."""
    kind = dtypes.lookup_dtype(dtype).np_type.kind
    if kind not in "biuf":
        raise GraphError(f"keys must be real numbers, not {dtype}")
    return dtypes.FP64 if kind == "f" else dtypes.INT64


def least_key(dtype: Any) -> Any:
    return -math.inf if dtype == dtypes.FP64 else -INT64_MAX - 1


def possible_item(item: Any, n: int) -> int:
    """An item that a heap of this size could hold."""
    item = item if type(item) is int else checks.unwrapped(item, "item")
    if not isinstance(item, Integral) or not 0 <= int(item) < n:
        raise KeyError(f"item {item!r} is not in the heap")
    return int(item)


def checked_items(items: Vector | Iterable[int], n: int) -> Vector:
    """The mask of some items."""
    if isinstance(items, Vector):
        index = bulk.indices(checked_vector(items, n))
    else:
        index = checks.vertices(items, n, "item")
    bulk.pattern(batch := Vector(bool, n, name="items"), index)
    return batch


def checked_key(key: Any, dtype: Any) -> Any:
    if not isinstance(key, (float, int, Real)):  # the first two are quick to test
        key = checks.unwrapped(key, "key")
        if not isinstance(key, Real):
            raise TypeError(f"a key must be a real number, not {key!r}")
    if key != key:
        raise GraphError("a key cannot be NaN")
    if dtype is dtypes.FP64:
        return float(key)
    if not isinstance(key, (int, Integral)) and (math.isinf(key) or key != math.floor(key)):
        raise GraphError(f"this heap has integer keys, not {key}; make it with dtype=float")
    whole = int(cast(float, key))
    if not -INT64_MAX - 1 <= whole <= INT64_MAX:
        raise OverflowError(f"the key {key} does not fit in INT64")
    return whole


def checked_bound(bound: Any, dtype: Any) -> Any:
    """The greatest possible key that is at most a number, or ``None`` if there is none."""
    bound = checks.number(bound, "bound")
    if bound < least_key(dtype):
        return None
    return float(bound) if dtype == dtypes.FP64 else math.floor(min(bound, INT64_MAX))


def checked_vector(batch: Any, n: int | None = None) -> Vector:
    """A Vector of the heap's size. An expression, such as ``v.vxm(A)``, is computed."""
    if not isinstance(batch, Vector):
        if getattr(batch, "output_type", None) is not Vector:
            raise TypeError(f"expected a graphblas.Vector, not {type(batch).__name__}")
        batch = batch.new()
    if n is not None and batch.size != n:
        raise GraphError(f"the Vector has size {batch.size}, and the heap {n}")
    return batch


def checked_keys(keys: Any, n: int, dtype: Any) -> Vector:
    """A batch of keys in the heap's type. It may be the caller's own, so it is only read."""
    keys = checked_vector(keys, n)
    is_float = key_type(keys.dtype) == dtypes.FP64
    might_hold_nan = is_float and math.isnan(bulk.reduce(keys, monoid.plus[keys.dtype]))
    if might_hold_nan and bulk.reduce(keys.apply("isnan").new(), monoid.lor[bool]):
        raise GraphError("a key cannot be NaN")
    if keys.dtype == dtype:
        return keys
    if dtype == dtypes.INT64 and keys.nvals and (is_float or keys.dtype == dtypes.UINT64):
        suspects = [bulk.reduce(keys, extreme[keys.dtype]) for extreme in (monoid.min, monoid.max)]
        if is_float:
            fractional = keys.ewise_mult(keys.apply("floor").new(), "!=").new()
            suspects += keys.dup(mask=fractional.V).to_coo()[1][:1].tolist()
        for key in suspects:
            checked_key(key, dtype)
    return keys.dup(dtype)
