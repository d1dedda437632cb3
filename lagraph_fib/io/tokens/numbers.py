"""Numbers as people write them: with a decimal point or comma, and thousands set apart."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..advice import advise
from .durations import to_seconds
from .scanning import Scan
from .table import Cells, Table, fields_found
from .text import quoted

_MAX_DIGITS = 400  # more than any double has before its point; int() is quadratic beyond
_SPECIAL = {"inf", "infinity", "nan"}

DECIMAL_ADVICE = advise("give the decimal mark with {} or {}", {"decimal": "."}, {"decimal": ","})


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    point = re.escape(decimal)
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands}' ’\xa0\u202f\u2009])\d{{3}}(?:(?P=gap)\d{{3}})*"
    whole = rf"(?:\d{{1,{_MAX_DIGITS}}}|{grouped}|(?={point}\d))"
    return re.compile(rf"[-+]?{whole}(?P<rest>(?:{point}\d*)?(?:[eE][-+]?\d+)?)")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def to_number(word: str, decimal: str = ".") -> int | float | None:
    word = word.strip().replace("\N{MINUS SIGN}", "-")
    match = _SPELLINGS[decimal].fullmatch(word)
    if match is None:
        return float(word) if word[word[:1] in "+-" :].lower() in _SPECIAL else None
    if match["gap"]:
        word = word.replace(match["gap"], "")
    if not match["rest"]:
        return int(word) if len(word) <= _MAX_DIGITS else None
    value = float(word.replace(",", "."))
    return value if math.isfinite(value) else None


def is_number(word: str) -> bool:
    return to_number(word) is not None or to_number(word, ",") is not None


def is_measure(word: str) -> bool:
    return is_number(word) or to_seconds(word) is not None


def to_count(word: str) -> int | None:
    """A size in a header."""
    return int(word) if word.isascii() and word.isdigit() and len(word) <= _MAX_DIGITS else None


def to_weights(cells: Cells, decimal: str | None, delimiter: str) -> NDArray[Any]:
    """A column as INT64 or FP64. Unless given, the decimal mark is the one that fits every cell.

    Lengths of time, such as 00:05:00, become seconds.
    """
    if cells.words and to_seconds(cells.words[0]) is not None:
        seconds = list(map(to_seconds, cells.words))
        if None in seconds:
            word = seconds.index(None)
            cause = f"the weight {quoted(cells.words[word])} is no length of time, as others are"
            raise cells.error(word, f"{cause}; write it as hours:minutes:seconds")
        return _as_array(cells, seconds, None)
    marks = decimal or "."
    if decimal is None and any(
        "," in word or (delimiter == ";" and "." in word) for word in cells.words
    ):
        marks = ",." if delimiter == ";" else ".,"
    readings = [[to_number(word, mark) for word in cells.words] for mark in marks]
    whole = [values for values in readings if None not in values]
    if not whole:
        word = max(values.index(None) for values in readings)
        found = quoted(cells.words[word])
        if decimal is None and is_number(cells.words[word]):
            raise cells.error(word, f"the weight {found} has another decimal mark than those above")
        remedy = "write a time as hours:minutes:seconds" if ":" in found else "correct it"
        advice = advise(
            remedy + ", or if the column holds no weights, pick another with {} or none with {}",
            {"weight": ...},
            {"weight": False},
        )
        raise cells.error(word, f"the weight {found} is not a number", advice)
    # Semicolons are the sign of a decimal comma, so there only a point can be in doubt.
    if len(whole) == 2 and (delimiter != ";" or any("." in word for word in cells.words)):
        for word, (one, other) in enumerate(zip(*whole, strict=True)):
            if one != other and one == one:
                raise cells.error(
                    word,
                    f"{quoted(cells.words[word])} could be {one} or {other}",
                    DECIMAL_ADVICE,
                )
    return _as_array(cells, whole[0], None)


def _as_array(cells: Cells, values: list[Any], dtype: Any) -> NDArray[Any]:
    """The value of each cell in ``dtype``; by default INT64 if all are integers, and else FP64."""
    if dtype is None:
        dtype = np.int64 if all(isinstance(value, int) for value in values) else np.float64
    dtype = np.dtype(dtype)
    low, high = _range(dtype)
    for word, value in enumerate(values):
        if value is None:
            raise cells.error(word, f"{quoted(cells.words[word])} is not a number")
        if dtype.kind == "f" and isinstance(value, float) and not math.isfinite(value):
            continue
        rounded = isinstance(value, float) and (not value.is_integer() or abs(value) > 2**53)
        if not low <= value <= high or (rounded and dtype.kind != "f"):
            raise cells.error(word, f"{quoted(cells.words[word])} does not fit the type {dtype}")
    return np.array(values, dtype)[cells.codes]


def _range(dtype: np.dtype[Any]) -> tuple[float, float]:
    if dtype.kind == "f":
        # Up to half a step past the largest float32 still rounds to it.
        largest = float(np.finfo(dtype).max) * (1 + 2.0**-25 * (dtype.itemsize == 4))
        return -largest, largest
    return (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)


def fits(values: NDArray[Any], dtype: Any) -> bool:
    """Whether INT64 or FP64 values lie in the range of a type, and are integers if it is so."""
    low, high = _range(np.dtype(dtype))
    if values.dtype.kind == "f":
        if np.dtype(dtype).kind != "f":
            return not len(values)
        values = values[np.isfinite(values)]
    return bool(low <= values.min(initial=0).item() and values.max(initial=0).item() <= high)


def typed_cells(cells: Cells, dtype: Any) -> NDArray[Any]:
    """The cells of a format that knows neither decimal commas nor thousands."""
    values = [None if "," in word else to_number(word) for word in cells.words]
    return _as_array(cells, values, dtype)


def typed_columns(table: Table, dtypes: Sequence[Any], expected: str) -> list[NDArray[Any]]:
    """Every column of a table of numbers, in these types (``None``: INT64 or FP64, as written)."""
    width = len(dtypes)
    columns = table.plain(width, dict.fromkeys(range(width), Scan.numbers))
    if columns is not None:
        typed = list(zip(columns, dtypes, strict=True))
        if all(dtype is None or fits(column, dtype) for column, dtype in typed):
            return [column.astype(dtype or column.dtype, copy=False) for column, dtype in typed]
    groups = table.cells(
        [[column] for column in range(width)],
        width,
        lambda fields: f"expected {expected}, but found {fields_found(fields)}",
    )
    return [typed_cells(cells, dtype) for cells, dtype in zip(groups, dtypes, strict=True)]
