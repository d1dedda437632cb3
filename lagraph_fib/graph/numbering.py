"""Numbers the vertices of an edge list whose ends are names."""

from __future__ import annotations

import sys
from collections import defaultdict
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import INT64_MAX, Indices
from . import plain

_DENSE_SPAN = 8  # ids within this many times their number are ranked by a table, not by sorting


def number_ends(tails: NDArray[Any], heads: NDArray[Any]) -> tuple[Any, Indices, Indices]:
    """The labels, and both ends as positions among them. Expected O(m), or one sort.

    Whole numbers are numbered in ascending order, and other names as they first appear.
    """
    ids = [whole_numbers(ends) for ends in (tails, heads)]
    if ids[0] is not None and ids[1] is not None:
        labels, (rows, columns) = number_ids([ids[0], ids[1]])
        return labels, rows, columns
    ends = np.empty(2 * len(tails), object)
    ends[0::2], ends[1::2] = _names(tails), _names(heads)
    try:
        labels, codes = _by_pandas(ends) or _by_dict(ends)
    except TypeError as error:
        raise GraphError(f"a vertex's name must be hashable, as a tuple is ({error})") from None
    for vertex, name in enumerate(labels):
        if type(name) is not str and _is_null(name):
            edge, side = divmod(int(np.argmax(codes == vertex)), 2)
            what = ("tails", "heads")[side]
            raise GraphError(f"{what} has no value at position {edge}; drop or fill it")
    return labels, codes[0::2], codes[1::2]


def repeated(names: NDArray[Any] | list[Any]) -> tuple[list[Any], Indices] | None:
    """The distinct names, and which stands at each place; ``None`` unless some are repeats."""
    if isinstance(names, np.ndarray) and names.dtype.kind in "iu" and names.dtype != np.uint64:
        ids, (codes,) = number_ids([names.astype(np.int64, copy=False)])
        distinct = np.asarray(ids).tolist()
    else:
        cells = names if isinstance(names, list) else names.tolist()
        if not set(map(type, cells)) <= {int, str}:  # 1, 1.0 and True are one key
            return None
        distinct, codes = _by_dict(cells)
    return (distinct, codes) if len(distinct) < len(names) else None


def _by_dict(ends: NDArray[Any] | list[Any]) -> tuple[list[Any], Indices]:
    vertices: defaultdict[Any, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(vertices.__getitem__, ends), np.int64, len(ends))
    return list(vertices), codes


def _by_pandas(ends: NDArray[Any]) -> tuple[list[Any], Indices] | None:
    """The same for text, with a table that misses the cache less; if pandas is loaded anyway."""
    pandas = sys.modules.get("pandas")
    if pandas is None or pandas.api.types.infer_dtype(ends, skipna=False) != "string":
        return None
    codes, names = pandas.factorize(ends)
    is_exact = (names[codes] == ends).all()  # it reads a name only up to a NUL
    return (names.tolist(), codes.astype(np.int64, copy=False)) if is_exact else None


def _names(ends: NDArray[Any]) -> NDArray[Any]:
    return plain.objects(list(ends)) if ends.dtype.kind in "mM" else ends  # or times turn to ints


def _is_null(name: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return name is None or (pandas is not None and name is pandas.NA) or name != name


def whole_numbers(ends: NDArray[Any]) -> Indices | None:
    """The ends as INT64, if they are all whole and that keeps them apart."""
    if ends.dtype.kind == "f":
        whole = np.isfinite(ends).all() and (ends == np.floor(ends)).all()
        if whole and np.abs(ends).max(initial=0) > 2.0 ** (np.finfo(ends.dtype).nmant + 1):
            raise GraphError(
                f"the id {np.abs(ends).max():.0f} is a {ends.dtype}, which cannot tell it from its "
                "neighbours; load the ids as integers or as text"
            )
        return ends.astype(np.int64) if whole else None
    if ends.dtype.kind in "iu" and ends.max(initial=0) <= INT64_MAX:
        return ends.astype(np.int64, copy=False)
    return None


def number_ids(columns: list[Indices]) -> tuple[Any, list[Indices]]:
    """The distinct ids, ascending, and each column as positions among them."""
    total = sum(map(len, columns))
    if not total:
        return [], columns
    low = min(int(column.min()) for column in columns if len(column))
    high = max(int(column.max()) for column in columns if len(column))
    if high - low > _DENSE_SPAN * total:
        ids, positions = np.unique(np.concatenate(columns), return_inverse=True)
        return ids, np.split(positions, np.cumsum([len(column) for column in columns])[:-1])
    offsets = [column - low if low else column for column in columns]
    present = np.zeros(high - low + 1, bool)
    for column in offsets:
        present[column] = True
    if present.all():
        return range(low, high + 1), offsets
    position = present.cumsum() - 1
    return np.flatnonzero(present) + low, [position[column] for column in offsets]
