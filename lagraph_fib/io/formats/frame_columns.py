"""The columns of a pandas, Polars or Arrow table: which there are, and how their tops read."""

from __future__ import annotations

import json
from datetime import timedelta
from numbers import Integral
from typing import Any

import narwhals.stable.v1 as nw
import numpy as np

from ...graph import plain

_NESTED = (nw.List, nw.Array, nw.Struct)


def as_frame(table: Any) -> Any:
    """With the levels of pandas' index as columns: OSMnx and any groupby keep the ends there."""
    if plain.is_a(table, "pandas", "DataFrame"):
        table = _with_index(table)
    elif plain.is_a(table, "pyarrow", "Table"):
        table = _with_stored_index(table)
    elif plain.is_a(table, "pyarrow", "RecordBatch", "RecordBatchReader"):
        return nw.from_arrow(table, backend="pyarrow")
    frame = nw.from_native(table, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        return frame.collect()
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(
            f"expected a pandas, Polars or Arrow table, not {type(table).__name__}; see "
            "Graph.from_edges for lists, and read for files"
        )
    return frame


def _with_index(table: Any) -> Any:
    """Levels with names come first. Of several without, none is surely a row's number."""
    names = table.index.names
    if len(names) > 1 and not all(isinstance(name, Integral) for name in table.columns):
        unnamed = {f"level_{at}": at for at, name in enumerate(names) if not name}
        table = table.assign(**{k: table.index.get_level_values(at) for k, at in unnamed.items()})
    levels = [name for name in names if name and name not in table.columns]
    return table.reset_index(levels) if levels else table


def _with_stored_index(table: Any) -> Any:
    """Arrow and Parquet hold the index after the columns or, if it is a range, in the metadata."""
    try:
        levels = list(json.loads((table.schema.metadata or {})[b"pandas"])["index_columns"])
    except (KeyError, TypeError, ValueError):
        return table
    for at, level in reversed(list(enumerate(levels))):
        if isinstance(level, dict):
            name, span = level.get("name"), [level.get(key, 0) for key in ("start", "stop", "step")]
            whole = all(isinstance(end, int) and abs(end) < 2**62 for end in span) and span[2]
            fits = whole and len(range(*span)) == len(table) and name not in table.column_names
            if fits and name and isinstance(name, str):
                table = table.add_column(0, name, [np.arange(*span)])
        elif table.column_names.count(level) == 1:
            column, table = table[level], table.drop_columns([level])
            if not level.startswith("__index_level_"):
                table = table.add_column(0, level, column)
            elif len(levels) > 1:
                table = table.add_column(_first_level(table), f"level_{at}", column)
    return table


def _first_level(table: Any) -> int:
    names = table.column_names
    return next((at for at, name in enumerate(names) if name.startswith("level_")), len(names))


def is_nested(column: Any) -> bool:
    return isinstance(column.dtype, _NESTED)


def top_cells(column: Any) -> list[str]:
    """A few cells as a text file would have them. No type may stop this, as it may go unused."""
    if is_nested(column):
        return [f"[{column.name}]"] * len(column)
    if isinstance(column.dtype, (nw.Date, nw.Datetime)):  # Python's own end with the year 9999
        return [f"1970-01-01 {column.name}"] * len(column)
    if isinstance(column.dtype, nw.Duration):
        return [_as_text(seconds) for seconds in plain.seconds(spans_of(column)).tolist()]
    try:
        return list(map(_as_text, column.to_list()))
    except (ValueError, OverflowError):
        return [f"[{column.name}]"] * len(column)


def spans_of(column: Any) -> Any:
    """A column of durations as NumPy's."""
    native = column.to_native()
    if column.implementation.is_pandas_like():
        return np.asarray(native.astype(f"timedelta64[{column.dtype.time_unit}]"))
    # As integers, of which the least is NumPy's NaT: Polars 1.0 crashes on the durations.
    ticks = column.cast(nw.Int64).fill_null(np.iinfo(np.int64).min).to_numpy()
    return ticks.view(f"timedelta64[{column.dtype.time_unit}]")


def _as_text(value: Any) -> str:
    text = str(value.total_seconds() if isinstance(value, timedelta) else value)
    return "" if value is None or text in ("nan", "<NA>", "NaT") else text
