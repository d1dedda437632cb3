"""The costs of an assignment: Matrix Market, OR-Library's layout, a grid or an edge list."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from graphblas import Matrix

from ..errors import FormatError
from ..graph import convert
from .detection import TABLES, checked_format, counted_formats, format_of, read_edges, text_of
from .edges import (
    MERGE_ADVICE,
    Edges,
    Options,
    check_count,
    check_range,
    check_vertices,
    find_repeat,
)
from .formats import edge_list
from .formats.grid import check_not_grid, read_grid
from .formats.matrix_market import read_entries
from .tokens.archives import open_file
from .tokens.names import Labels
from .tokens.numbers import to_count
from .tokens.ragged import Ragged
from .tokens.source import Source
from .tokens.text import Text


@dataclass(frozen=True)
class Costs:
    matrix: Matrix
    rows: Labels
    columns: Labels


def read_costs(path: Source, format: str | None, duplicates: str | None, options: Options) -> Costs:
    """Rows and columns are named apart: row 1 is not column 1."""
    text, options = text_of(open_file(path), options.for_direction(False))
    if format in ("grid", "matrix"):
        return _costs(*read_grid(text, options), duplicates)
    chosen = format is not None or options.weight is not None or options.columns is not None
    if format != "orlib":
        format = checked_format(format) or format_of(text)
    first = next(text.filled_lines("#%"), (0, ""))[1]
    if format == "orlib" or (format is None and to_count(first) is not None):
        edges = _or_library(text)
        return _costs(edges.labels, edges.labels, edges, duplicates)
    if format == "mtx":
        return _matrix_market(text, duplicates)
    if format is None and "mtx" in counted_formats(text):
        with suppress(FormatError):  # the counts matched by chance
            return _matrix_market(text, duplicates)
    tabular = format in (None, *TABLES)
    if tabular and not chosen:
        check_not_grid(text, options)
    edges = edge_list.read_pairs(text, options)[0] if tabular else read_edges(text, format, options)
    if options.weight is False:
        edges = replace(edges, weights=None)
    return _costs(*edge_list.sides(edges), duplicates)


def _costs(rows: Labels, columns: Labels, edges: Edges, duplicates: str | None) -> Costs:
    def name(row: Any, column: Any) -> str:
        return f"the pair {rows[row]}, {columns[column]}"

    if edges.weights is not None and (bad := np.isnan(edges.weights)).any():
        at = int(bad.argmax())
        raise edges.error(at, f"{name(edges.tails[at], edges.heads[at])} has the cost NaN")
    shape = len(rows), len(columns)
    if (
        duplicates == "error"
        and (again := find_repeat(edges.tails, edges.heads, False)) is not None
    ):
        cause = f"{name(edges.tails[again], edges.heads[again])} is given more than once"
        raise edges.fault(again, cause, MERGE_ADVICE)
    matrix = convert.build(edges.tails, edges.heads, edges.weights, shape, duplicates or "min")
    return Costs(matrix, rows, columns)


def _matrix_market(text: Text, duplicates: str | None) -> Costs:
    entries = read_entries(text)
    if duplicates is None:
        entries.check_repeats()
    height, width = entries.header.shape
    check_vertices(text, entries.header.line, max(height, width), len(entries.rows))
    edges = Edges(*entries.whole(), (), entries.error)
    return _costs(range(1, height + 1), range(1, width + 1), edges, duplicates)


def _or_library(text: Text) -> Edges:
    """n, and then n² costs row by row, or a line ``row column cost`` for each allowed pair."""
    body = Ragged(text)
    counts, numbers = body.numbers(whole=False)
    line, first = next(text.filled_lines("#%"), (1, "?"))
    if (n := to_count(first.split()[0])) is None:
        raise text.error("OR-Library's layout begins with the number of rows", line)
    check_vertices(text, line, n, len(numbers))
    numbers, lengths = numbers[1:], counts[counts > 0][1:]
    triples = len(numbers) != n * n and len(lengths) > 0 and bool((lengths == 3).all())

    def error(entry: int, cause: str) -> Any:
        return body.word_error(counts, 1 + entry * (3 if triples else 1), cause)

    if not triples:
        check_count(text, line, n * n, len(numbers), "costs")
        rows, columns = np.divmod(np.arange(n * n), n)
        return Edges(rows, columns, numbers, range(1, n + 1), error)
    places = numbers.reshape(-1, 3)[:, :2]
    if (bad := (places != np.floor(places)).any(axis=1)).any():
        raise error(int(bad.argmax()), "a row and a column must be whole numbers")
    for ids, what in zip(places.T, ("row", "column"), strict=True):
        check_range(ids, 1, n, error, what)
    rows, columns = places.T.astype(np.int64) - 1
    return Edges(rows, columns, numbers[2::3], range(1, n + 1), error)
