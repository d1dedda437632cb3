"""A column of text as the values that ``keep=`` gives: numbers, where that loses nothing."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ..advice import doubt
from .durations import to_seconds
from .names import unguarded
from .numbers import DECIMAL_ADVICE, is_number, to_weights
from .table import Cells

KINDS = ("text", "filled", "int", "float", "bool")  # in filled text, an empty cell is no gap

_PLAIN = re.compile(r"(?:-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]*+)?(?:[eE][-+]?[0-9]{1,2})?\0)*+")
_CODE = re.compile(r"\0(?:\+|-?0[0-9])")  # a telephone number, or leading zeros
_LONG_INTEGER = re.compile(r"\0-?[0-9]{16,}\0")
_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def column_values(
    cells: Cells, kind: str | None = None, decimal: str | None = None, delimiter: str = ","
) -> NDArray[Any]:
    """Numbers or text, in which an empty cell is missing. ``kind`` is what the file declares."""
    if kind in ("text", "filled"):
        return _text(cells.words, None if kind == "text" else "")[cells.codes]
    words = list(map(str.strip, cells.words))
    cells = cells if words == cells.words else cells.renamed(words)
    is_blank = np.array([not word for word in cells.words], bool)
    filled = np.flatnonzero(~is_blank)
    given = Cells(
        list(filter(None, cells.words)),
        np.arange(len(filled)),
        lambda word, cause: cells.error(filled[word], cause),
    )
    found = _flags(given.words) if kind == "bool" else _numbers(given, kind, decimal, delimiter)
    if found is None:
        return _text(cells.words, None)[cells.codes]
    values = np.zeros(len(is_blank), float if kind == "float" else found.dtype)
    values[filled] = found
    return np.ma.MaskedArray(values, is_blank)[cells.codes]


def is_evident(words: list[str], kind: str) -> bool:
    """Whether these words, as ``write`` prints them, read back as their kind without a note."""
    if kind in ("int", "float"):
        return bool(words)
    if kind != "text" or all(map(is_number, words)):
        return False
    return all(word and word == word.strip() and word.isprintable() for word in set(words))


def _text(words: list[str], empty: str | None) -> NDArray[np.object_]:
    return np.fromiter((unguarded(word) or empty for word in words), object, len(words))


def _flags(words: list[str]) -> NDArray[np.bool_] | None:
    flags = [_FLAGS.get(word.lower()) for word in words]
    return None if None in flags else np.array(flags, bool)


def _numbers(
    cells: Cells, kind: str | None, decimal: str | None, delimiter: str
) -> NDArray[Any] | None:
    words = cells.words
    joined = "\0".join(["", *words, ""])
    if not words:
        return np.empty(0, np.int64 if kind == "int" else float)
    has_point = (decimal or (delimiter != ";" and ".")) == "."
    if (has_point or "." not in joined) and _PLAIN.fullmatch(joined, 1):
        return np.array(words, float if re.search("[.eE]", joined) else np.int64)
    if to_seconds(words[0]) is not None or (kind is None and _CODE.search(joined)):
        return None  # 08:15:00 may be a time of day
    try:
        numbers = to_weights(cells, decimal, delimiter)
    except FormatError as error:
        if error._advice is DECIMAL_ADVICE:
            doubt(FormatError(f"{error._cause()}, so its column stays text", _advice=error._advice))
        return None
    is_rounded = numbers.dtype.kind == "f" and kind != "float" and _LONG_INTEGER.search(joined)
    return None if is_rounded else numbers
