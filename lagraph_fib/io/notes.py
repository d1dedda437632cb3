"""Comments that carry what a format has no place for, so that ``write`` loses nothing.

::

    # lagraph-fib: undirected
    # lagraph-fib: type int32
    # lagraph-fib: vertices 7 "Bern" "St. Gallen"
    # lagraph-fib: coordinates 7.4 46.9 nan nan 9.4 47.4
    # lagraph-fib: zones 7 "Bern"

Beside further columns, they also say what those must not be taken for::

    # lagraph-fib: unweighted                  or weighted: by the column weight, and no other
    # lagraph-fib: duplicates sum              how parallel rows are merged
    # lagraph-fib: text "code" "remark"        or filled, int, float, bool: the columns of a kind
    # lagraph-fib: called "from_" "from"       a heading, and the column's own name

A table of named columns has them in a column ``lagraph-fib`` instead, with single quotes. There a
bar stands between two notes in one cell.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..errors import FormatError
from .tokens.text import Text, quoted
from .tokens.values import KINDS

TYPES = ("bool", "float32", "float64", *(f"{u}int{b}" for u in ("", "u") for b in (8, 16, 32, 64)))

KEY = "lagraph-fib"
_PREFIX = f"{KEY}:"
_LABEL = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"|-?[0-9]+')
_LABELS = re.compile(rf"(?:\s*+(?:{_LABEL.pattern}))*+\s*")
_INNER_QUOTE = re.compile(r"""\\[\\"]|'""")
LABELS_A_LINE = 10
# A spreadsheet splits a comment at delimiters, and the piece after one could be a formula.
_ESCAPES = {ord(character): f"\\u{ord(character):04x}" for character in ",;|="}


@dataclass
class Notes:
    directed: bool | None = None
    dtype: str | None = None
    vertices: list[int | str] | None = None
    coordinates: list[float] | None = None  # x and y of each vertex in turn
    zones: list[int | str] | None = None
    weighted: bool | None = None
    duplicates: str | None = None
    kinds: dict[str, str] = field(default_factory=dict)  # by a column's heading
    called: dict[str, str] = field(default_factory=dict)  # the same

    @classmethod
    def of(cls, text: Text, marks: str) -> Notes:
        return cls().with_comments(text, marks)

    def with_comments(self, text: Text, marks: str) -> Notes:
        for line, comment in text.preamble(marks):
            if comment.startswith(_PREFIX):
                note = comment.removeprefix(_PREFIX).strip(" \t,;")
                self.take([note], partial(text.error, line=line))
        return self

    def take(self, notes: Iterable[str], error: Callable[[str], FormatError]) -> Notes:
        listed = []
        for note in filter(None, (part.strip() for cell in notes for part in cell.split("|"))):
            key, _, value = note.partition(" ")
            if key in ("directed", "undirected"):
                self.directed = key == "directed"
            elif key == "type" and value in TYPES:
                self.dtype = value
            elif key == "vertices":
                listed.append(_requoted(value))
            elif key in ("weighted", "unweighted") and not value:
                self.weighted = key == "weighted"
            elif key == "duplicates" and value in ("max", "sum"):
                self.duplicates = value
            elif key == "zones" and (names := _labels(_requoted(value))):
                self.zones = self.zones or []
                self.zones += names
            elif key in KINDS and (names := _labels(_requoted(value))):
                self.kinds |= dict.fromkeys(map(str, names), key)
            elif key == "called" and (names := _labels(_requoted(value))) and len(names) == 2:
                self.called[str(names[0])] = str(names[1])
            elif key == "coordinates" and (numbers := _floats(value)):
                self.coordinates = self.coordinates or []
                self.coordinates += numbers
            else:
                raise error(f"the note {quoted(note)} is damaged; correct or delete it")
        if listed:
            if (labels := _labels(" ".join(listed))) is None:
                raise error("a note of vertices is damaged; correct or delete it")
            self.vertices = self.vertices or []
            self.vertices += labels
        return self

    def said(self, quote: str = '"', a_line: int = LABELS_A_LINE) -> Iterator[str]:
        if self.directed is not None:
            yield "directed" if self.directed else "undirected"
        if self.dtype is not None:
            yield f"type {self.dtype}"
        if self.weighted is not None:
            yield "weighted" if self.weighted else "unweighted"
        if self.duplicates is not None:
            yield f"duplicates {self.duplicates}"
        for heading, name in self.called.items():
            yield f"called {_spelled([heading, name], quote)}"
        lists: dict[str, Any] = {
            kind: [heading for heading in self.kinds if self.kinds[heading] == kind] or None
            for kind in KINDS
        }
        lists |= {"vertices": self.vertices, "zones": self.zones}
        for key, names in lists.items():
            for start in range(0, 0 if names is None else len(names) or 1, a_line):
                yield f"{key} {_spelled(names[start : start + a_line], quote)}"
        numbers = self.coordinates or []
        for start in range(0, len(numbers), 2 * a_line):
            yield f"coordinates {' '.join(map(repr, numbers[start : start + 2 * a_line]))}"

    def lines(self, mark: str) -> Iterator[str]:
        return (f"{mark} {_PREFIX} {note}\n" for note in self.said())


def _spelled(labels: list[Any], quote: str) -> str:
    spelled = json.dumps(labels, separators=(" ", ":"))[1:-1].translate(_ESCAPES)
    return spelled if quote == '"' else _INNER_QUOTE.sub(_escaped, spelled).replace('"', quote)


def _requoted(words: str) -> str:
    return words if '"' in words else words.replace("'", '"')


def _labels(words: str) -> list[int | str] | None:
    try:
        return (
            json.loads(f"[{','.join(_LABEL.findall(words))}]") if _LABELS.fullmatch(words) else None
        )
    except ValueError:
        return None


def _floats(words: str) -> list[float] | None:
    try:
        return list(map(float, words.split()))
    except ValueError:
        return None


def _escaped(match: re.Match[str]) -> str:
    return match[0] if match[0] == "\\\\" else f"\\u{ord(match[0][-1]):04x}"
