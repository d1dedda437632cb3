"""A table of vertices, which gives a graph their order, their data, and those without an edge."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import FormatError, warn
from ..graph import label_list, plain
from ..graph.columns import Columns, nulls
from ..graph.wording import near_misses
from .edges import Edges
from .formats.frame_columns import as_frame
from .formats.frames import as_label
from .tokens.table import Cells

Spell = Callable[[list[Any]], list[Any]]  # gives names the form in which they are compared

_COMPARED = 20_000  # names that a missing one is compared with, for a hint


@dataclass(frozen=True)
class Vertices:
    names: list[Any]
    columns: Columns
    error: Callable[[int, str], FormatError]  # makes an error that names a row
    title: str = "vertices="

    def places(self, spell: Spell) -> dict[Any, int]:
        """The row of each name."""
        keys = spell(self.names)
        try:
            places = dict(zip(keys, count(), strict=False))
        except TypeError as fault:
            raise self.error(0, f"a name must be hashable, as a tuple is ({fault})") from None
        if len(places) < len(keys):
            row = places[Counter(keys).most_common(1)[0][0]]
            raise self.error(row, f"the vertex {self.names[row]!r} is listed twice; drop one")
        return places

    def rows_of(self, labels: list[Any], spell: Spell) -> NDArray[np.int64]:
        """The row of each label, or -1."""
        places = self.places(spell)
        return np.array([places.get(key, -1) for key in spell(labels)], np.int64)

    def lacks(self, label: Any) -> str:
        known = self.names[:_COMPARED]
        hint = near_misses(label, known.__contains__, known)
        return f"the vertex {label!r} is missing from {self.title}{hint or '; add it there'}"


def is_table(value: Any) -> bool:
    return hasattr(value, "columns") or hasattr(value, "schema")


def given_vertices(
    given: Any, labels: list[Any], spell: Spell, file: str | None = None
) -> Vertices:
    """From a table or a list. ``labels`` show which column names the vertices, if that is open."""

    def error(row: int, cause: str) -> FormatError:
        return FormatError(f"row {row} (from 0) of vertices=: {cause}", file)

    def cleaned(values: Any) -> list[Any]:
        names = plain.objects(values)
        for row in np.flatnonzero(nulls(names) | (names == ""))[:1]:
            raise error(row, "the vertex has no name; fill it in or drop the row")
        cells = Cells(values, np.arange(len(values)), error)
        if set(map(type, values)) <= {str, int}:
            return list(values)
        return [as_label(name, cells, row) for row, name in enumerate(values)]

    if plain.is_a(given, "pandas", "Series"):  # of names, or of values by name
        if _goes_by_index(table := given.to_frame(), labels, spell):
            return Vertices(cleaned(_cells(table.index)), Columns.of_frame(as_frame(table)), error)
        given = _cells(given)
    if not is_table(given):
        if isinstance(given, (str, bytes, Mapping)) or not isinstance(given, Iterable):
            raise TypeError(
                f"vertices must be a table or a list of names, not a {type(given).__name__}"
            )
        values = _cells(given) if hasattr(given, "__array__") else list(given)
        return Vertices(cleaned(values), Columns(len(values)), error)
    columns = Columns.of_frame(as_frame(given))
    if plain.is_a(given, "pandas", "DataFrame") and _goes_by_index(given, labels, spell):
        return Vertices(cleaned(_cells(given.index)), columns, error)
    if not columns:
        raise FormatError("the table of vertices has no columns", file)
    first = next(iter(given.columns if plain.is_a(given, "pandas", "DataFrame") else columns))
    return Vertices(cleaned(label_cells(columns[first])), columns, error)


def _cells(values: Any) -> list[Any]:
    if plain.is_a(values, "pandas", "MultiIndex"):
        return list(values)
    if plain.is_a(values, "pandas", "Series", "Index"):
        return list(values.astype(object).where(values.notna(), None))
    return label_cells(Columns(len(values), {0: values})[0])


def label_cells(column: NDArray[Any]) -> list[Any]:
    """As Python's values. NumPy would make whole numbers of the finest times."""
    return (column.astype("M8[us]") if column.dtype.kind == "M" else column).tolist()


def _goes_by_index(table: Any, labels: list[Any], spell: Spell) -> bool:
    """Whether pandas' index names the vertices, rather than the first column."""
    if not len(table.columns):
        return True
    index, first, wanted = table.index, table.columns[0], set(spell(labels))

    def held(values: Any) -> int:
        try:
            return len(wanted.intersection(spell(values.tolist())))
        except TypeError:  # lists are no names
            return 0

    by_index, by_column = held(index), held(table.iloc[:, 0])
    if any(index.names):
        return by_index >= by_column
    is_numbered = index.dtype.kind == "i"
    if is_numbered and np.array_equal(index, np.arange(len(table))):
        # pandas numbers the rows when nobody names them.
        if by_column or not by_index == len(wanted) > 0:
            return False
    elif by_index != by_column or index.tolist() == table.iloc[:, 0].tolist():
        return by_index > by_column
    if by_index < len(wanted) or not wanted:
        return not is_numbered
    takes_index = not (is_numbered and by_column)
    taken, other = ("index", f"column {first!r}")[:: 1 if takes_index else -1]
    warn(
        f"the vertices are named by their table's {taken}, not by its {other}; say which with "
        f"vertices.set_index({first!r}) or vertices.rename_axis('vertex')"
    )
    return takes_index


def on_vertices(edges: Edges, vertices: Vertices, spell: Spell) -> Edges:
    """The same edges, with these vertices in their order."""
    labels = label_list(edges.labels)
    moved = vertices.rows_of(labels, spell)
    for vertex in np.flatnonzero(moved < 0)[:1]:
        cause = vertices.lacks(labels[vertex])
        for edge in np.flatnonzero((edges.tails == vertex) | (edges.heads == vertex))[:1]:
            raise edges.error(int(edge), cause)
        raise FormatError(cause)
    old = np.full(len(vertices.names), -1)
    old[moved] = np.arange(len(moved))
    columns, xy = vertices.columns, None
    if edges.vertex_data is not None:
        columns = joined(edges.vertex_data.taken(old), columns)
    if edges.coordinates is not None:
        xy = np.full((len(old), 2), np.nan)
        xy[moved] = edges.coordinates
    return replace(
        edges,
        tails=moved[edges.tails],
        heads=moved[edges.heads],
        labels=vertices.names,
        coordinates=xy,
        vertex_data=columns,
        zones=None if edges.zones is None else np.sort(moved[edges.zones]),
    )


def joined(*parts: Columns) -> Columns:
    """Side by side. Of two columns with one name, the later counts."""
    sources = {name: partial(part.__getitem__, name) for part in parts for name in part}
    return Columns(parts[0].length, sources)
