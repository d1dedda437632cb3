"""How a result declares its table, its summary and its picture. ``show/`` does the rest.

A subclass of ``Result`` sets, for example::

    _layout = Layout(
        columns=(Column("level", draw=Draw.COLOURS), PARENT),
        summary=(Share("level", "vertices reached"), Greatest("level"), WITH_PARENTS),
    )
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


class Draw(Enum):
    """What ``plot`` makes of a column: vertices for a Vector, and edges for a Matrix."""

    COLOURS = auto()  # by value, with a colour bar
    PICKS = auto()  # every entry; of a BOOL column, the true ones
    TREE = auto()  # an edge from each vertex's entry to the vertex; a root is its own entry


@dataclass(frozen=True)
class Column:
    """A field that holds a Vector or a Matrix, or ``None`` if it was not asked for."""

    field: str
    title: str | None = None  # what the entries are, if not the field's name
    of_vertices: bool = False  # the entries are vertices, and are shown by their labels
    draw: Draw | None = None

    @property
    def heading(self) -> str:
        return self.title or self.field


@dataclass(frozen=True)
class Fact:
    """One phrase of a summary, about one field. It is left out if the field is ``None``."""

    field: str


@dataclass(frozen=True)
class Share(Fact):
    """Entries among places: "3 of 5 vertices reached". Of a BOOL field, the true entries."""

    words: str


@dataclass(frozen=True)
class Count(Fact):
    """The entries of a Vector or Matrix, or the length of a list: "4 edges"."""

    one: str
    many: str


@dataclass(frozen=True)
class Trees(Fact):
    """A forest, held as a Matrix with each edge once: "4 edges in 2 trees"."""

    absent: str | None = None  # the field that counts the vertices which are in no tree


@dataclass(frozen=True)
class Greatest(Fact):
    """The greatest entry: "distance up to 12"."""


@dataclass(frozen=True)
class Under(Fact):
    """A semiring's name: "under max_min". It takes the place of ``Greatest``."""


@dataclass(frozen=True)
class Value(Fact):
    """A number: "weight 14"."""


@dataclass(frozen=True)
class Mention(Fact):
    """That the field is there: "with parents"."""

    words: str


@dataclass(frozen=True)
class Layout:
    """One axis makes a table of the Vectors among the columns, and two make one of the Matrices.

    The first column of the table gives its rows. ``rows`` names the field that holds the vertex
    of each row of the matrices, if they have a row a source, and ``heads`` that of each column, if
    they have a column a target. ``path`` names one that holds a path without loops, if the
    matrices' entries are its edges and are listed in its order.
    """

    columns: tuple[Column, ...]
    summary: tuple[Fact, ...]
    axes: tuple[str, ...] = ("vertex",)
    rows: str | None = None
    path: str | None = None
    heads: str | None = None

    def present(self, result: Any) -> dict[Column, Any]:
        found = {column: getattr(result, column.field) for column in self.columns}
        return {column: entries for column, entries in found.items() if entries is not None}

    def table(self, result: Any) -> dict[Column, Any]:
        present = self.present(result).items()
        return {column: entries for column, entries in present if entries.ndim == len(self.axes)}

    def row_vertices(self, result: Any) -> Any:
        return None if self.rows is None else getattr(result, self.rows)


PARENT = Column("parent", of_vertices=True, draw=Draw.TREE)
WITH_PARENTS = Mention("parent", "with parents")
