"""A matrix typed out as a grid, with or without names above its columns and beside its rows."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import count, islice

import numpy as np

from ..advice import advise
from ..edges import Edges, Options
from ..guessing.comments import marked_rows, shaped_as
from ..guessing.delimiters import open_table
from ..guessing.header import SAMPLE_ROWS, named_ends
from ..guessing.matrices import NO_ENTRY, Square, as_square, find_square, top_rows
from ..guessing.sample import Sample
from ..tokens.names import Labels, number_declared, tidy
from ..tokens.numbers import is_number, to_weights
from ..tokens.table import Cells, Row, Table, fields_found
from ..tokens.text import Text


def check_not_grid(text: Text, options: Options) -> None:
    """Costs are often a grid, which an edge list's reader would take the first columns of."""
    rows = list(islice(open_table(text, options.delimiter).rows(), SAMPLE_ROWS))
    if not rows or named_ends(rows[0][1]) or not all(map(is_number, rows[-1][1][1:SAMPLE_ROWS])):
        return
    width = len(rows[-1][1])
    advice = advise("say which with {} or {}", {"format": "grid"}, {"format": "edgelist"})
    if width > 3:
        raise text.error("this could be a grid of costs or a list of pairs", rows[0][0], advice)
    if width == len(rows) == 3:
        text.warn("read as a list of pairs, but could be a grid of costs", rows[0][0], advice)


def _with_marked_rows(table: Table, comments: bool | None) -> Table:
    rows = [fields for _, fields in islice(table.rows(), SAMPLE_ROWS)]
    sample = Sample([], rows, max(map(len, rows), default=0), lambda why, _: table.text.error(why))
    return replace(
        table, text=marked_rows(table.text, shaped_as(table, sample), comments) or table.text
    )


def read_grid(text: Text, options: Options) -> tuple[Labels, Labels, Edges]:
    """The names of the rows, those of the columns, and the cells that are not empty."""
    table = _with_marked_rows(open_table(text, options.delimiter), options.comments)
    rows = list(table.rows())
    top = rows[0][1] if rows else []
    worded = any(cell.strip() and not is_number(cell) for cell in top[1:])
    headed = worded if options.header is None else bool(options.header and rows)
    rows = rows[headed:]
    named = any(fields[0].strip() and not is_number(fields[0]) for _, fields in rows)
    named |= headed and not top[0].strip()
    width = max((len(fields) - named for _, fields in rows), default=0)

    columns: Labels = range(1, width + 1)
    if headed:
        cornered = named and (table.delimiter != " " or len(top) > width)
        columns = [tidy(cell) for cell in top[cornered:]]
    names = [tidy(fields[0]) for _, fields in rows] if named else range(1, len(rows) + 1)
    bare = [(line, fields[named:]) for line, fields in rows]
    return names, columns, _entries(table, bare, len(columns), options, NO_ENTRY)


def _entries(table: Table, rows: list[Row], width: int, options: Options, blank: set[str]) -> Edges:
    text = table.text
    seen: dict[str, int] = defaultdict(count().__next__)
    lengths, columns, codes = [], [], []
    for line, cells in rows:
        if len(cells) > width or (table.delimiter == " " and len(cells) < width):
            raise text.error(f"expected {width} numbers, not {fields_found(cells)}", line)
        filled = [column for column, cell in enumerate(cells) if cell.strip() not in blank]
        lengths.append(len(filled))
        columns += filled
        codes += [seen[cells[column]] for column in filled]
    tails, heads = np.repeat(np.arange(len(rows)), lengths), np.array(columns, np.int64)
    edges = Edges(tails, heads, None, (), lambda at, cause: text.error(cause, rows[tails[at]][0]))
    words = Cells(list(seen), np.array(codes, np.int64), edges.error)
    return replace(edges, weights=to_weights(words, options.decimal, table.delimiter))


def read(text: Text, options: Options) -> Edges:
    """An adjacency matrix, in which 0 or an empty cell is no edge."""
    table = _with_marked_rows(open_table(text, options.delimiter), options.comments)
    rows = top_rows(table, options.header)
    if (square := as_square(rows, options.header)) is None:
        raise text.error(
            "an adjacency matrix needs as many rows as columns, and the same names on both sides",
            rows[0][0] if rows else None,
            advise("for a list of edges use {}", {"format": "edgelist"}),
        )
    return _read_square(table, square, options)


def read_if_square(table: Table, options: Options) -> Edges | None:
    """The table as an adjacency matrix, if it more likely is one than a list."""
    if options.comments is False:
        table = _with_marked_rows(table, False)
    if (square := find_square(table, options.header)) is None:
        return None
    return _read_square(_with_marked_rows(table, options.comments), square, options)


def _read_square(table: Table, square: Square, options: Options) -> Edges:
    size = len(square.rows)
    edges = _entries(table, square.rows, size, options, NO_ENTRY | {"0", "inf"}).without_zeros()
    edges = replace(edges, picks=())  # a 0 is no row, however it is spelled
    names = square.row_names or square.column_names
    if names is None:
        return replace(edges, labels=range(size))
    if square.row_names and square.column_names:
        position = {name: row for row, name in enumerate(names)}
        moved = np.array([position[name] for name in square.column_names], np.int64)
        edges = replace(edges, heads=moved[edges.heads])
    labels = number_declared(names, lambda at, cause: table.text.error(cause, square.rows[at][0]))
    return replace(edges, labels=labels)
