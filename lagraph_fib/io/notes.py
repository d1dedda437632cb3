"""Comments that carry what a format has no place for, so that ``write`` loses nothing.

::

    # lagraph-fib: undirected
    # lagraph-fib: type int32
    # lagraph-fib: vertices 7 "Bern" "St. Gallen"
    # lagraph-fib: coordinates 7.4 46.9 nan nan 9.4 47.4

A table of named columns has them in a column ``lagraph-fib`` instead, with single quotes.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from ..errors import FormatError
from .tokens.text import Text, quoted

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
        for note in filter(None, map(str.strip, notes)):
            key, _, value = note.partition(" ")
            if key in ("directed", "undirected"):
                self.directed = key == "directed"
            elif key == "type" and value in TYPES:
                self.dtype = value
            elif key == "vertices":
                listed.append(value if '"' in value else value.replace("'", '"'))
            elif key == "coordinates" and (numbers := _floats(value)):
                self.coordinates = self.coordinates or []
                self.coordinates += numbers
            else:
                raise error(f"the note {quoted(note)} is damaged; correct or delete it")
        if listed:
            value = " ".join(listed)
            try:
                if not _LABELS.fullmatch(value):
                    raise ValueError(value)
                labels = json.loads(f"[{','.join(_LABEL.findall(value))}]")
            except ValueError:
                raise error("a note of vertices is damaged; correct or delete it") from None
            self.vertices = self.vertices or []
            self.vertices += labels
        return self

    def said(self, quote: str = '"', a_line: int = LABELS_A_LINE) -> Iterator[str]:
        if self.directed is not None:
            yield "directed" if self.directed else "undirected"
        if self.dtype is not None:
            yield f"type {self.dtype}"
        if self.vertices is not None:
            for start in range(0, len(self.vertices) or 1, a_line):
                spelled = json.dumps(self.vertices[start : start + a_line], separators=(" ", ":"))
                spelled = spelled[1:-1].translate(_ESCAPES)
                if quote != '"':
                    spelled = _INNER_QUOTE.sub(_escaped, spelled).replace('"', quote)
                yield f"vertices {spelled}"
        numbers = self.coordinates or []
        for start in range(0, len(numbers), 2 * a_line):
            yield f"coordinates {' '.join(map(repr, numbers[start : start + 2 * a_line]))}"

    def lines(self, mark: str) -> Iterator[str]:
        return (f"{mark} {_PREFIX} {note}\n" for note in self.said())


def _floats(words: str) -> list[float] | None:
    try:
        return list(map(float, words.split()))
    except ValueError:
        return None


def _escaped(match: re.Match[str]) -> str:
    return match[0] if match[0] == "\\\\" else f"\\u{ord(match[0][-1]):04x}"
