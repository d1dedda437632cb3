"""The ``vertices=`` of ``read``: a second file, such as Gephi's table of nodes, or a table."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..errors import FormatError
from ..graph import label_list
from ..graph.columns import Columns, no_column, nulls
from .edges import Edges, Options
from .formats import excel, parquet
from .formats.node_names import distinct_names
from .guessing.delimiters import open_table
from .guessing.foreign import refuse_foreign
from .guessing.header import SAMPLE_ROWS
from .guessing.sample import Sample
from .guessing.spellings import folded
from .guessing.vocabulary import is_id, is_name, words_of
from .tokens.archives import open_file
from .tokens.names import all_spelled, is_whole, number_declared, tidy, to_whole, unguarded
from .tokens.numbers import is_number
from .tokens.source import File
from .tokens.table import Row, Table, fields_found
from .tokens.text import Text, as_text, quoted
from .tokens.values import column_values
from .vertices import Spell, Vertices, given_vertices, on_vertices

_VERTEX_WORDS = {"node", "nodes", "vertex", "vertices"}
_TITLE_ROWS = 30


def opened(given: Any) -> Any:
    """A file is opened before the graph's, so that a wrong name does not wait for a large graph."""
    is_file = isinstance(given, (str, os.PathLike)) or hasattr(given, "read")
    return open_file(given) if is_file else given


def vertex_table(given: Any, edges: Edges, options: Options) -> Vertices:
    labels, spell = label_list(edges.labels), _speller(options)
    if not isinstance(given, File):
        return given_vertices(given, labels, spell)
    if given.kind == "parquet":
        return given_vertices(parquet.flat_table(given), labels, spell, given.name)
    if given.kind == "excel":
        text = excel.sheet_text(given, None, _VERTEX_WORDS)
        return _from_text(open_table(text, ","), labels, options)
    text = as_text(given, options.encoding)
    refuse_foreign(text, "give the vertices as a table")
    return _from_text(_split(text, labels, options.delimiter), labels, options)


def with_vertices(edges: Edges, vertices: Vertices, options: Options, names: Any) -> Edges:
    """On these vertices, which go by the column ``names`` if there is one."""
    edges = on_vertices(edges, vertices, _speller(options))
    if not isinstance(names, str):
        return edges
    columns = vertices.columns
    alike = [name for name in columns if str(name).casefold() == names.casefold()]
    if not alike:
        raise FormatError(f"in {vertices.title}, {no_column(names, list(columns))}")
    column = columns[names if names in columns else alike[0]]
    given = np.flatnonzero(~nulls(column))
    words = dict(zip(given.tolist(), map(str, column[given].tolist()), strict=True))
    labels = distinct_names(words, list(map(str, vertices.names)))
    return replace(edges, labels=number_declared(labels, vertices.error))


def _speller(options: Options) -> Spell:
    """As text, since one file may hold only numbers where the other also has a name."""
    return folded if options.spelling == "loose" else all_spelled


def _split(text: Text, labels: list[Any], delimiter: str | None) -> Table:
    """The delimiter of the edges' file counts if it is here too. A list of names has none."""
    table = open_table(text, None)
    top = [line for _, line in islice(text.filled_lines("#%"), SAMPLE_ROWS)]
    if delimiter is not None and any(delimiter in line for line in top):
        return open_table(text, delimiter)
    if table.delimiter != " ":
        return table
    is_ragged = len({len(fields) for _, fields in islice(table.rows(), SAMPLE_ROWS)}) > 1
    spaced = {label for label in labels if isinstance(label, str) and " " in label}
    return replace(table, delimiter=",") if is_ragged or spaced.intersection(top) else table


def _name(word: str) -> str:
    return unguarded(tidy(word))


def _from_text(table: Table, labels: list[Any], options: Options) -> Vertices:
    text, spell = table.text, _speller(options)
    wanted = set(spell(labels))
    top = list(islice(table.rows(), SAMPLE_ROWS))
    if not top:
        raise text.error("there are no vertices: the file is empty, or holds only comments")
    line, names = _header(text, top, wanted, spell)
    body = table.after(line) if line else table
    width = len(names) or max(len(fields) for _, fields in top)
    sample = Sample(list(map(tidy, names)), [], width, lambda cause, _: text.error(cause))
    cells = body.each_column(width, partial(_misfit, width))

    def names_in(column: int) -> list[Any]:
        words: list[Any] = list(map(_name, cells(column).words))
        words = list(map(to_whole, words)) if all(map(is_whole, words)) else words
        return [words[code] for code in cells(column).codes.tolist()]

    # Gephi finds the ids by their heading, and pandas puts its index before them.
    called = [at for at in range(width) if words_of(sample.name(at)) == ("id",)]
    if width > 1 and names and not names[0].strip():
        called.append(1)
    key = max([*called, 0], key=lambda at: len(wanted.intersection(spell(names_in(at)))))
    found = names_in(key)
    if "" in found:
        raise body.error(found.index(""), "the vertex has no name; fill it in or delete the row")
    values = {
        sample.called(at): column_values(cells(at), None, options.decimal, body.delimiter)
        for at in range(width)
    }
    columns = Columns(len(found), values if names or width > 1 else {})
    return Vertices(found, columns, body.error, text.name)


def _misfit(width: int, fields: list[str]) -> str | None:
    if not any(map(str.strip, fields[width:])):
        return None
    remedy = "put quotes around a value that holds the separator"
    return f"found {fields_found(fields)}, but the first row has {width}; {remedy}"


def _header(text: Text, top: list[Row], wanted: set[Any], spell: Spell) -> Row:
    """The row that names the columns, or line 0. Whatever stands above it is a title."""
    above: list[Row] = []
    for line, fields in top[:_TITLE_ROWS]:
        if is_number(fields[0]) or spell([_name(fields[0])])[0] in wanted:
            break
        above.append((line, fields))
    for line, fields in above:
        word = fields[0] or fields[1]
        is_known = is_id(word) or is_name(word) or _VERTEX_WORDS.intersection(words_of(word))
        if is_known and len(fields) >= len(top[len(top) // 2][1]):
            return line, fields
    if not above:
        return 0, []
    line, fields = max(above, key=lambda row: len(row[1]))
    below = [row for at, row in top if at > line]
    over_numbers = any(
        not is_number(name) and at < len(below[0]) and is_number(below[0][at])
        for at, name in enumerate(fields if below else ())
    )
    if over_numbers or not fields[0].strip():
        return line, fields
    is_header = len(fields) > 1 and not any(map(is_number, fields))
    if is_header or len(fields) == 1:
        taken = "a header, not as a vertex" if is_header else "a vertex, not as a header"
        text.warn(f"{quoted(fields[0])} is read as {taken}; head the names with 'id'", line)
    return (line, fields) if is_header else (0, [])
