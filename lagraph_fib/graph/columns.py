"""The user's columns, by row or by vertex. Each becomes an array when it is first read."""

from __future__ import annotations

import pickle
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError, UnknownLabelError, warn
from . import plain
from .wording import near_misses

_NAMES_SHOWN = 12


class Columns(Mapping[Any, NDArray[Any]]):
    """A read-only mapping from a column's name to a NumPy array.

    A source is an array, a Series of narwhals, a list, or a function that gives one of those. A
    null is NaN among floats, NaT among times, None among objects, and masked among the rest.
    """

    def __init__(self, length: int, sources: Mapping[Any, Any] | None = None) -> None:
        self.length, self._sources = length, dict(sources or {})
        self._arrays: dict[Any, NDArray[Any]] = {}

    @classmethod
    def of_frame(cls, frame: Any) -> Columns:
        """Holding each Series makes pandas copy it before a later edit of the frame."""
        return cls(len(frame), {name: frame.get_column(name) for name in frame.columns})

    @classmethod
    def of_records(cls, records: list[Mapping[Any, Any]], names: Iterable[Any]) -> Columns:
        return cls(len(records), {name: [row.get(name) for row in records] for name in names})

    def only(self, names: Iterable[Any]) -> Columns:
        return Columns(self.length, {name: self._sources[name] for name in names})

    def taken(self, positions: NDArray[np.int64]) -> Columns:
        """The cells at some positions, of which -1 gives a null."""
        sources = {name: partial(self._take, name, positions) for name in self}
        return Columns(len(positions), sources)

    def _take(self, name: Any, positions: NDArray[np.int64]) -> NDArray[Any]:
        column, is_given = self[name], positions >= 0
        if is_given.all():
            return column[positions]
        cells, missing = np.zeros(len(positions), column.dtype), ~is_given
        cells[is_given] = np.ma.getdata(column)[positions[is_given]]
        missing[is_given] = np.ma.getmaskarray(column)[positions[is_given]]
        return _with_nulls(cells, missing)

    def __getitem__(self, name: Any) -> NDArray[Any]:
        if name not in self._sources:
            raise UnknownLabelError(no_column(name, list(self)))
        if name not in self._arrays:
            array = _array(self._sources[name]).view()
            array.flags.writeable = False
            self._arrays[name] = array
        return self._arrays[name]

    def __contains__(self, name: object) -> bool:
        return name in self._sources

    def __iter__(self) -> Iterator[Any]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)

    def __repr__(self) -> str:
        return f"<Columns of {self.length:,} values: {_listed(list(self)) or 'none'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """As arrays, which open without the table's library."""
        return Columns, (self.length, {name: self[name] for name in self if self._pickles(name)})

    def _pickles(self, name: Any) -> bool:
        """A column that the graph merely came with must not keep it from being stored."""
        column = self[name]
        if column.dtype == object and not set(map(type, column)) <= {str, type(None)}:
            try:
                pickle.dumps(column)
            except (pickle.PickleError, TypeError, AttributeError) as fault:
                warn(f"the column {name!r} is left out, as it cannot be pickled ({fault}); drop it")
                return False
        return True


def kept_names(keep: Any, available: Iterable[Any]) -> list[Any] | None:
    """The columns that ``keep=`` asks for; ``None`` if it asks for no rows either."""
    if keep is None or isinstance(keep, (bool, np.bool_)):
        return list(available) if keep else None
    if not isinstance(keep, Iterable):
        raise TypeError(f"keep must be True, False or a list of names, not {keep!r}")
    names, available = [keep] if isinstance(keep, str) else list(keep), list(available)
    for name in names:
        if name not in available:
            raise UnknownLabelError(no_column(name, available))
    return list(dict.fromkeys(names))


def no_column(name: Hashable, names: list[Any]) -> str:
    hint = near_misses(name, names.__contains__, names)
    others = f"; the columns are {_listed(names)}" if names else "; none was kept (see keep=)"
    return f"there is no column {name!r}{hint or others}"


def _listed(names: list[Any]) -> str:
    return ", ".join([*map(repr, names[:_NAMES_SHOWN]), *["..."] * (len(names) > _NAMES_SHOWN)])


def nulls(column: NDArray[Any]) -> NDArray[np.bool_]:
    if column.dtype == object:
        return np.fromiter(map(_is_null, column), bool, len(column))
    cells = np.ma.getdata(column)
    return np.asarray(np.ma.getmaskarray(column) | (cells != cells))


def _is_null(cell: Any) -> bool:
    return cell is None or (isinstance(cell, float) and cell != cell)


def by_row(values: Any, length: int, what: str) -> NDArray[Any]:
    """A Vector, array, Series or list as a column, in the order in which it stands."""
    if plain.is_graphblas(values, 1):
        if values.size != length:
            raise GraphError(f"{what} has size {values.size:,}, and there are {length:,} rows")
        at, given = (values if hasattr(values, "ss") else values.new()).to_coo()
        cells, missing = np.zeros(length, given.dtype), np.ones(length, bool)
        cells[at], missing[at] = given, False
        return _with_nulls(cells, missing)
    column = _array(list(values) if isinstance(values, (Iterator, tuple)) else values)
    if column.shape != (length,):
        raise GraphError(f"{what} must have a value for each of the {length:,} rows")
    return column


def _array(source: Any) -> NDArray[Any]:
    if callable(source):
        return _array(source())
    if isinstance(source, list):
        return _from_cells(source)
    if hasattr(source, "to_native"):
        return _from_series(source)
    return _with_nulls(*plain.unmasked(source))


def _from_series(series: Any) -> NDArray[Any]:
    kind, missing = series.dtype, np.asarray(series.is_null().to_numpy(), bool)
    is_flat = kind.is_float() or kind.is_integer() or type(kind).__name__ == "Boolean"
    if not (is_flat or kind.is_temporal()):
        return _with_nulls(plain.objects(series.to_list()), missing)
    if not missing.any():
        return np.asarray(series.to_numpy())
    given = np.asarray(series.drop_nulls().to_numpy())  # with the nulls, integers would be floats
    cells = np.zeros(len(missing), given.dtype)
    cells[~missing] = given
    return _with_nulls(cells, missing)


def _from_cells(values: list[Any]) -> NDArray[Any]:
    """Numbers if they all are; any other cells stay the objects that they were."""
    kinds, cells = set(map(type, values)) - {type(None)}, plain.objects(values)
    is_flags = kinds <= {bool, np.bool_}
    if not kinds or not (is_flags or all(map(_is_number, kinds))):
        return cells
    missing = np.equal(cells, np.array(None))
    given = plain.exact(cells[~missing].tolist())
    numbers = np.zeros(len(values), given.dtype)
    numbers[~missing] = given
    return _with_nulls(numbers, missing)


def _is_number(kind: type) -> bool:
    return issubclass(kind, (int, float, np.integer, np.floating)) and kind is not bool


def _with_nulls(cells: NDArray[Any], missing: NDArray[np.bool_] | None) -> NDArray[Any]:
    if cells.dtype.kind in "SU":
        cells = cells.astype(object)
    if missing is None or not missing.any():
        return cells
    if cells.dtype.kind in "biu":
        return np.ma.MaskedArray(cells, missing)
    cells = cells.copy()
    cells[missing] = None  # NaN or NaT, in those types
    return cells
