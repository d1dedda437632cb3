"""Columns of data as the words and the names that a file can hold."""

from __future__ import annotations

import csv
import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph import plain
from ...graph.columns import by_row, nulls
from ..tokens.names import guarded, spelled

NO_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NO_CSV = re.compile("[\0\ud800-\udfff]")
_KINDS = {"b": "bool", "i": "int", "u": "int", "f": "float"}


class Printed(NamedTuple):
    kind: str  # one of ``tokens.values.KINDS``
    is_given: NDArray[np.bool_]
    words: list[str]  # of the cells that are given

    def cells(self, words: Iterable[str], blank: Any = "") -> NDArray[np.object_]:
        """A cell for every row, with these in place of the words."""
        cells = np.full(len(self.is_given), blank, object)
        cells[self.is_given] = np.fromiter(words, object, len(self.words))
        return cells


def printed(column: NDArray[Any]) -> Printed:
    """Lengths of time become seconds, and whatever is no number or flag becomes text."""
    if column.dtype == object:  # which may hold numbers alone
        column = by_row(column.tolist(), len(column), "a column")
    is_given = ~nulls(column)
    values = np.asarray(column)[is_given]
    if values.dtype.kind == "m":
        values = plain.seconds(values)
    elif values.dtype.kind == "M":
        values = np.datetime_as_string(values, "auto")
    words = list(map(str, values.tolist()))
    kind = _KINDS.get(values.dtype.kind, "text")
    if values.dtype == np.uint64 and values.max(initial=0) >= 2**63:
        kind = "text"
    return Printed(kind, is_given, list(map(str.lower, words)) if kind == "bool" else words)


def unwritable(name: str, words: list[str], format: str) -> str | None:
    """Why a format cannot hold a column of text, if it cannot."""
    if format == "parquet":
        return None
    barred, title = (NO_XML, "XML") if format == "graphml" else (_NO_CSV, "CSV")
    if found := barred.search(" ".join([name, *words])):
        return (
            f"the column {name!r} holds the character {found[0]!r}, which {title} cannot; remove "
            "it, or use .parquet"
        )
    if title == "CSV" and max(map(len, words), default=0) >= csv.field_size_limit():
        return (
            f"the column {name!r} holds a text of more than {csv.field_size_limit() - 1:,} "
            "characters, which is past the limit of CSV; use .parquet or .graphml"
        )
    return None


def refuse_unwritable(name: str, words: list[str], format: str) -> None:
    if fault := unwritable(name, words, format):
        raise GraphError(fault)


def headings(names: Iterable[str], reserved: Collection[str], taken: set[str]) -> dict[str, str]:
    """What the file calls each column: its name, unless that is reserved or would not read back.

    A new name is none of those that are ``taken``, to which it is added.
    """
    found = {}
    for name in names:
        heading = guarded(spelled(name))
        if heading != name or heading in (*reserved, ""):
            while heading in taken or heading in (*reserved, ""):
                heading += "_"
            taken.add(heading)
        found[name] = heading
    return found


def renamings(*found: dict[str, str]) -> dict[str, str]:
    """For the notes: the own name of each column that the file calls otherwise."""
    return {heading: name for part in found for name, heading in part.items() if heading != name}
