"""The further columns of an edge list: how they are read, and how they are written."""

from __future__ import annotations

from functools import partial
from typing import Any

from numpy.typing import NDArray

from ...errors import FormatError
from ...graph import label_list, plain
from ...graph.columns import Columns
from ..edges import Data, Edges, Options
from ..guessing.columns import Choice, choose_columns
from ..guessing.directions import direction_columns
from ..guessing.header import SAMPLE_ROWS, named_ends
from ..guessing.layout import Layout
from ..guessing.sample import Sample
from ..guessing.vocabulary import Ends, words_of
from ..listing import Listing
from ..notes import KEY, Notes
from ..tokens.names import as_fields
from ..tokens.table import distinct_values
from ..tokens.values import column_values, is_evident
from .printing import Printed, headings, printed, refuse_unwritable, renamings


def notes_column(names: list[str]) -> int | None:
    """Where the notes are, even if their heading was typed anew."""
    if KEY in names:
        return names.index(KEY)
    return next((at for at, name in enumerate(names) if words_of(name) == words_of(KEY)), None)


def read_data(layout: Layout, edges: Edges, notes: Notes, options: Options) -> Data:
    """The edges must still be as the rows list them. A column is parsed when it is asked for."""
    sample, body = layout.sample, layout.body
    cells, of_notes = body.each_column(layout.width), notes_column(layout.names)

    def column(at: int) -> Any:
        if at == layout.weight:
            return edges.weights
        if at in layout.choice.ends:
            labels = Columns(len(edges.labels), {0: label_list(edges.labels)})[0]
            return labels[edges.tails if at == layout.tail else edges.heads]
        kind = notes.kinds.get(sample.name(at))
        return column_values(cells(at), kind, options.decimal, body.delimiter)

    sources = {
        sample.called(at): partial(column, at) for at in range(layout.width) if at != of_notes
    }
    weight = None if layout.weight is None else sample.called(layout.weight)
    ends = tuple(map(sample.called, layout.choice.ends))
    return Data(Columns(len(edges.tails), sources), ends, weight)


def written_data(listing: Listing, notes: Notes) -> dict[str, NDArray[Any]]:
    """The fields of each column, by its heading. The notes get what a reader could not tell."""
    is_weighted = listing.weights is not None
    reserved = ["from", "to", KEY] + ["weight"] * is_weighted
    called = headings(listing.data, reserved, set(listing.data))
    fields = {}
    for name, values in listing.data.items():
        column = printed(values)
        if column.kind == "text":
            column = _checked(name, column)
        if not is_evident(column.words, column.kind):
            notes.kinds[called[name]] = column.kind
        fields[called[name]] = column.cells(_fields(column))
    notes.called, notes.duplicates = renamings(called), listing.duplicates
    is_plain = is_weighted and notes_column(list(fields)) is None and _reads_plainly(fields)
    if notes.kinds or notes.called or not is_plain:
        notes.weighted = is_weighted
    return fields


def _checked(name: str, column: Printed) -> Printed:
    refuse_unwritable(name, column.words, "csv")
    is_filled = column.is_given.all() and "" in column.words
    return column._replace(kind="filled") if is_filled else column


def _fields(column: Printed) -> Any:
    if column.kind not in ("text", "filled"):
        return column.words
    words, codes = distinct_values(column.words)
    fields = [f'"{field}"' if field != field.strip() else field for field in as_fields(words)]
    return plain.objects(fields)[codes]


def _reads_plainly(fields: dict[str, NDArray[Any]]) -> bool:
    """Whether a reader takes none of these, after from, to and weight, for a part of the graph."""
    names = ["from", "to", "weight", *fields]
    tops = (column[:SAMPLE_ROWS] for column in fields.values())
    rows = [["1", "2", "3", *row] for row in zip(*tops, strict=True)]
    sample = Sample(names, rows, len(names), lambda cause, _: FormatError(cause))
    choice = Choice((0, 1), weight=2, weight_named=True)
    return (
        named_ends(names) == Ends(0, 1, True, ())
        and choose_columns(sample, None, None) == choice
        and not direction_columns(sample, choice, Options())
    )
