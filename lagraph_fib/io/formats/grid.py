"""A matrix typed out as a grid, with or without names above its columns and beside its rows."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

import numpy as np

from ..edges import Edges, Options
from ..guessing.delimiters import open_table
from ..guessing.header import SAMPLE_ROWS, named_ends
from ..tokens.names import Labels, tidy
from ..tokens.numbers import is_number, to_weights
from ..tokens.table import Cells, fields_found
from ..tokens.text import Text


def check_not_grid(text: Text, options: Options) -> None:
    """Costs are often a grid, which an edge list's reader would take the first columns of."""
    rows = list(islice(open_table(text, options.delimiter).rows(), SAMPLE_ROWS))
    if not rows or named_ends(rows[0][1]) or not all(map(is_number, rows[-1][1][1:SAMPLE_ROWS])):
        return
    width = len(rows[-1][1])
    remedy = "say which with --format grid or --format edgelist"
    if width > 3:
        raise text.error(f"this could be a grid of costs or a list of pairs; {remedy}", rows[0][0])
    if width == len(rows) == 3:
        text.warn(f"read as a list of pairs, but could be a grid of costs; {remedy}", rows[0][0])


def read_grid(text: Text, options: Options) -> tuple[Labels, Labels, Edges]:
    """The names of the rows, those of the columns, and the cells that are not empty."""
    table = open_table(text, options.delimiter)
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
    places, words = [], []
    for row, (line, fields) in enumerate(rows):
        cells = fields[named:]
        if len(cells) > len(columns) or (table.delimiter == " " and len(cells) < len(columns)):
            raise text.error(f"expected {len(columns)} costs, not {fields_found(cells)}", line)
        filled = [column for column, cell in enumerate(cells) if cell.strip()]
        places += [(row, column) for column in filled]
        words += [cells[column] for column in filled]
    tails, heads = np.array(places, np.int64).reshape(-1, 2).T
    edges = Edges(tails, heads, None, (), lambda at, cause: text.error(cause, rows[tails[at]][0]))
    costs = Cells(words, np.arange(len(words)), edges.error)
    names = [tidy(fields[0]) for _, fields in rows] if named else range(1, len(rows) + 1)
    return (
        names,
        columns,
        replace(edges, weights=to_weights(costs, options.decimal, table.delimiter)),
    )
