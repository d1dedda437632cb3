"""Plain ndarrays from lists, masked arrays and tables' columns, with nothing lost on the way."""

from __future__ import annotations

import sys
from collections.abc import Iterator, KeysView, ValuesView
from contextlib import suppress
from datetime import timedelta
from numbers import Integral, Real
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import INT64_MAX
from .selections import is_scalar, unwrapped

Flags = NDArray[np.bool_]


def is_a(value: Any, module: str, *classes: str) -> bool:
    """``isinstance`` without an import. If the module is not loaded, the answer is no."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def is_graphblas(value: Any, ndim: int) -> bool:
    """Whether it is a Vector (1) or a Matrix (2), or an expression for one."""
    is_ours = isinstance(value, (Vector, Matrix)) or type(value).__module__.startswith("graphblas.")
    return is_ours and getattr(value, "ndim", 0) == ndim


def unmasked(values: Any) -> tuple[NDArray[Any], Flags | None]:
    """A plain ndarray, and which of its cells are masked or null, if any. Integers stay exact."""
    if isinstance(values, (Iterator, KeysView, ValuesView)):
        values = list(values)
    missing: Any = None
    if isinstance(values, np.ndarray):
        missing = np.ma.getmask(values)
    elif is_a(values, "pandas", "Series", "Index", "DataFrame"):
        missing = np.asarray(values.isna())
    elif is_a(values, "polars", "Series") or is_a(values, "pyarrow", "Array", "ChunkedArray"):
        missing = np.asarray(values.is_null())
    if missing is None or not missing.any():
        return exact(values), None
    if isinstance(values, np.ndarray):
        return np.asarray(values), np.asarray(missing)
    # Their own conversions would make floats of integers.
    if is_a(values, "pandas", "Series", "Index", "DataFrame"):
        cells = np.asarray(values.astype(object))
    else:
        cells = objects(values.to_list() if hasattr(values, "to_list") else values.to_pylist())
    given = exact(cells[~missing].tolist())
    array = np.zeros(missing.shape, given.dtype)
    array[~missing] = given
    return array, missing


def objects(values: Any) -> NDArray[Any]:
    """A flat array with one cell for each item, even if that is a tuple."""
    return np.fromiter(values, object, len(values))


def exact(values: Any) -> NDArray[Any]:
    """Like ``np.asarray``, but large integers stay exact, and numbers among text stay numbers."""
    if isinstance(values, (list, tuple)) and _has_scalars(values):
        values = [unwrapped(value, "a listed value") for value in values]
    try:
        array = np.asarray(values)
    except ValueError:  # lists of different lengths
        return objects(values)
    if isinstance(values, (list, tuple)) and array.size and array.dtype.kind in "fSU":
        cells = np.array(values, object)
        kinds = set(map(type, cells.flat))
        if array.dtype.kind == "f":
            return cells if all(issubclass(kind, Integral) for kind in kinds) else array
        return cells if len(kinds) > 1 else array
    return array


def _has_scalars(values: list[Any] | tuple[Any, ...]) -> bool:
    is_ours = any(kind.__module__.startswith("graphblas.") for kind in set(map(type, values)))
    return is_ours and any(map(is_scalar, values))


def is_real(value: Any) -> bool:
    return isinstance(value, (Real, np.bool_)) or is_a(value, "decimal", "Decimal")


def spelled(value: Any) -> Any:
    """The number that a text spells; anything else as it is."""
    for number in (int, float) if isinstance(value, str) else ():
        with suppress(ValueError):
            return number(value)
    return value


def seconds(spans: NDArray[Any]) -> NDArray[Any]:
    """Lengths of time in seconds: INT64 if all are whole, and else FP64, with NaN for NaT."""
    if spans.dtype == object:  # pandas' own keep their nanoseconds
        spans = np.array([getattr(s, "asm8", s) for s in spans.flat], "m8").reshape(spans.shape)
    if np.datetime_data(spans.dtype)[0] in ("Y", "M"):
        raise GraphError("months and years have no length in seconds; give days")
    whole = spans.astype("m8[s]")
    return whole.astype(np.int64) if (whole == spans).all() else spans / np.timedelta64(1, "s")


def real_numbers(array: NDArray[Any], what: str) -> NDArray[Any]:
    """The array in a type that GraphBLAS has. Whole numbers stay exact, or are refused.

    Lengths of time become seconds.
    """
    if array.dtype.kind == "m":
        return seconds(array)
    if array.dtype == object:
        kinds = set(map(type, array.flat))
        if kinds and all(issubclass(kind, (timedelta, np.timedelta64)) for kind in kinds):
            return seconds(array)
        if all(issubclass(kind, (Integral, np.bool_)) for kind in kinds):
            if stray := next((value for value in array.flat if abs(int(value)) > INT64_MAX), 0):
                raise OverflowError(f"{stray} in {what} does not fit in INT64; use floats")
            return array.astype(np.int64)
        for value in array.flat:
            if not is_real(value):
                raise GraphError(f"{what} must be real numbers, not {value!r}")
        return array.astype(float)
    if array.dtype.kind not in "biuf":
        raise GraphError(f"{what} must be real numbers, not {array.dtype}")
    if array.dtype.kind == "f" and array.itemsize not in (4, 8):
        return array.astype(float)
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def summable(numbers: NDArray[Any], what: str) -> NDArray[Any]:
    """Real numbers as INT64 or FP64."""
    if numbers.dtype == np.uint64 and numbers.max(initial=0) > INT64_MAX:
        raise OverflowError(f"{numbers.max()} in {what} does not fit in INT64; use floats")
    return numbers.astype(np.float64 if numbers.dtype.kind == "f" else np.int64, copy=False)


def flat(values: Any, what: str) -> NDArray[Any]:
    """A one-dimensional array of which no cell may be missing."""
    array, missing = unmasked(values)
    if array.ndim != 1:
        raise GraphError(f"{what} must be a flat list")
    if missing is not None:
        raise GraphError(f"{what} has no value at position {missing.argmax()}; drop or fill it")
    return array
