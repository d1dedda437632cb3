"""The edges in a pandas, Polars or Arrow table. Narwhals gives them one interface."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from numbers import Integral
from typing import Any

import narwhals.stable.v1 as nw
import numpy as np
from numpy.typing import NDArray

from ...errors import Advice, FormatError
from ...graph import arrays, plain
from ...graph.columns import Columns
from ...graph.numbering import number_ids
from ..advice import Settings, advise
from ..edges import Data, Edges, Options
from ..guessing.certainty import settled
from ..guessing.columns import choose_columns
from ..guessing.header import SAMPLE_ROWS
from ..guessing.sample import Sample
from ..tokens.hashing import distinct_strings, first_of_each
from ..tokens.names import Labels, ascending, tidy
from ..tokens.numbers import to_weights
from ..tokens.table import Cells, distinct_values
from .frame_columns import as_frame, is_nested, spans_of, top_cells

Blame = Callable[[int, str], FormatError]

_ROWS_A_BLOCK = 1 << 14


def frame_edges(
    table: Any,
    options: Options,
    file: str | None = None,
    ends_option: Callable[[Any], Settings] | None = None,
    arrange: Callable[[Edges], Edges] | None = None,
) -> Edges:
    """``arrange`` gets the edges while each still goes from the first column to the second."""

    def error(cause: str, advice: Advice | None = None) -> FormatError:
        return FormatError(cause, file, _advice=advice)

    try:
        frame = as_frame(table)
    except nw.exceptions.DuplicateError as fault:
        raise error(
            f"two columns have one name; rename one ({' '.join(str(fault).split())})"
        ) from None
    columns = list(frame.columns)

    def blame(row: int, cause: str) -> FormatError:
        return error(f"row {row} (from 0): {cause}")

    def wanted(name: Any) -> Any:
        """pandas may call a column by a number, which then means that column."""
        own = name is not None and name is not False and name in columns
        return columns.index(name) + 1 if own else name

    if len(columns) < 2:
        raise error(f"a table of edges needs two columns of vertices, but has {len(columns)}")
    top = frame.head(SAMPLE_ROWS)
    texts = [top_cells(top.get_column(name)) for name in columns]
    bare = all(isinstance(name, Integral) for name in columns)
    names = [] if bare else [tidy(str(name)) for name in columns]
    sample = Sample(names, list(map(list, zip(*texts, strict=True))), len(columns), error)
    if ends_option is not None:
        sample = replace(sample, ends_option=ends_option)
    if bare:
        sample = replace(sample, numbered=columns)
    ends = options.columns and list(map(wanted, options.columns))
    options = replace(options, two_way=wanted(options.two_way), one_way=wanted(options.one_way))
    choice = choose_columns(sample, ends, wanted(options.weight), options.direction_column)

    tails, heads = (frame.get_column(columns[end]) for end in choice.ends)
    labels, (tail_codes, head_codes) = _number_ends(tails, heads, blame)
    edges = Edges(tail_codes, head_codes, None, labels, blame)
    if choice.weight is not None:
        edges = replace(edges, weights=_weights(frame.get_column(columns[choice.weight]), edges))
    if options.keep:
        weight = None if choice.weight is None else columns[choice.weight]
        data = Data(Columns.of_frame(frame), (tails.name, heads.name), weight)
        edges = replace(edges, data=data)
    if arrange is not None:
        edges = arrange(edges)
    return settled(
        edges, sample, choice, lambda at: _words(frame.get_column(columns[at]), blame), options
    )


def _words(column: Any, blame: Blame) -> Cells:
    """A column of few values as text, with empty cells for its gaps."""
    gaps = np.asarray(column.is_null().to_numpy(), bool)
    if column.dtype.is_float():
        gaps = gaps | np.isnan(column.to_numpy().astype(float))
    values, filled = _factorized([column[np.flatnonzero(~gaps)] if gaps.any() else column], blame)
    codes = np.full(len(gaps), len(values))
    codes[~gaps] = filled
    return Cells([*map(str, values), *[""] * bool(gaps.any())], codes, blame)


def _first_gap(column: Any) -> int | None:
    gaps = column.is_null().to_numpy()
    if column.dtype.is_float() and not gaps.any():
        gaps = np.isnan(column.to_numpy().astype(float))
    return int(gaps.argmax()) if gaps.any() else None


def _number_ends(tails: Any, heads: Any, blame: Blame) -> tuple[Labels, list[NDArray[np.int64]]]:
    """Whole numbers ascending, and other names in order of appearance, as ``read`` has them."""
    if all(end.dtype.is_integer() and _first_gap(end) is None for end in (tails, heads)):
        ids = [np.asarray(end.to_numpy()) for end in (tails, heads)]
        if all(part.max(initial=0) < 2**63 for part in ids):
            return number_ids([part.astype(np.int64) for part in ids])
    if found := _number_strings(tails, heads):
        return found[0], [found[1][0::2], found[1][1::2]]
    names, codes = _factorized([tails, heads], blame)
    cells = Cells(names, codes, lambda cell, cause: blame(cell // 2, cause))
    if set(map(type, names)) != {str}:
        cells = cells.renamed([as_label(name, cells, word) for word, name in enumerate(names)])
    if "" in cells.words:
        cause = "a vertex's name is empty; fill it in or drop the row"
        raise cells.error(cells.words.index(""), cause)
    if all(isinstance(name, int) for name in cells.words):
        labels, codes = ascending(cells.words, cells.codes)
    else:
        firsts, codes = first_of_each(cells.codes.view(np.uint64))
        labels = list(map(cells.words.__getitem__, cells.codes[firsts].tolist()))
    return labels, [codes[0::2], codes[1::2]]


def _number_strings(tails: Any, heads: Any) -> tuple[list[str], NDArray[np.int64]] | None:
    """pandas hashes Python's strings one by one, which takes longer than joining them."""
    ends = [end.to_native() for end in (tails, heads)]
    if not len(tails) or not all(
        plain.is_a(end, "pandas", "Series") and end.dtype == object for end in ends
    ):
        return None
    cells = [end.to_numpy() for end in ends]
    found = distinct_strings(
        np.column_stack([end[start : start + _ROWS_A_BLOCK] for end in cells]).ravel().tolist()
        for start in range(0, len(tails), _ROWS_A_BLOCK)
    )
    return None if found is None or "" in found[0] else found


def as_label(name: Any, cells: Cells, word: int) -> Any:
    """pandas makes floats of whole numbers that once stood beside a gap."""
    name = name.item() if isinstance(name, (np.number, np.str_)) else name
    if isinstance(name, float) and name.is_integer():
        if abs(name) > 2**53:
            raise cells.error(word, f"the id {name!r} has lost digits; keep the column as integers")
        return int(name)
    if isinstance(name, Decimal) and name.is_finite() and name == name.to_integral_value():
        return int(name)  # databases export their ids so
    return name


def _factorized(columns: list[Any], blame: Blame) -> tuple[list[Any], NDArray[np.int64]]:
    """The distinct values of some columns, and which stands in each cell, row by row."""
    for column in columns:
        if is_nested(column):
            raise blame(0, f"the column {column.name!r} holds lists; give each edge its own row")
        if (gap := _first_gap(column)) is not None:
            raise blame(gap, f"the column {column.name!r} has no value; fill it in or drop the row")
    if not len(columns[0]):
        return [], np.empty(0, np.int64)
    kinds = {
        (column.dtype == nw.String, getattr(column.to_native(), "type", None)) for column in columns
    }
    try:
        if len(kinds) == 1 and columns[0].dtype == nw.String:  # Arrow has several types of text
            stacked = nw.concat([column.alias("end").to_frame() for column in columns])
            values, codes = _encoded(stacked.get_column("end"))
            return values, codes.reshape(len(columns), -1).T.ravel()
        parts = list(map(_encoded, columns))
    except TypeError as fault:
        raise blame(0, f"a vertex's name must be hashable, as a tuple is ({fault})") from None
    except (ValueError, OverflowError, NotImplementedError) as fault:
        raise blame(0, f"the values of {columns[0].name!r} cannot be read ({fault})") from None
    offsets = np.cumsum([0] + [len(values) for values, _ in parts])
    codes = np.column_stack(
        [part + offset for (_, part), offset in zip(parts, offsets, strict=False)]
    )
    cells = Cells([], codes.ravel(), blame).renamed([value for part, _ in parts for value in part])
    return cells.words, cells.codes


def _encoded(column: Any) -> tuple[list[Any], NDArray[np.int64]]:
    """By each library's own hash table."""
    native = column.to_native()
    if column.implementation.is_pandas_like():
        codes, values = native.factorize()
        return values.tolist(), codes.astype(np.int64, copy=False)
    if column.implementation.is_pyarrow():
        encoded = native.dictionary_encode().unify_dictionaries().combine_chunks()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy().astype(np.int64)
    if column.dtype != nw.Object:  # Polars gives the hashes, which are then verified
        firsts, codes = first_of_each(native.hash().to_numpy())
        values = native.gather(firsts)
        if values.gather(codes).equals(native):
            return values.to_list(), codes
    return distinct_values(native.to_list())


def _weights(column: Any, edges: Edges) -> NDArray[Any]:
    if (gap := _first_gap(column)) is not None:
        cause = f"{edges.name(gap)} has no value, or NaN, in the column {column.name!r}"
        advice = advise("fill it in or drop the row, or use no weights with {}", {"weight": False})
        raise edges.fault(gap, cause, advice)
    if column.dtype.is_integer() or column.dtype.is_float():
        return arrays.weight_array(column.to_numpy())
    if isinstance(column.dtype, nw.Duration):
        return plain.seconds(spans_of(column))
    if column.dtype == nw.Boolean:
        return np.asarray(column.to_numpy(), np.int64)
    values, codes = _factorized([column], edges.error)
    words = [str(int(value) if isinstance(value, bool) else value) for value in values]
    if not len(codes):
        return np.empty(0, np.int64)
    return to_weights(Cells(words, codes, edges.error), None, ",")
