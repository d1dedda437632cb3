"""Comments that carry what a format has no place for, so that ``write`` loses nothing.

::

    # lagraph-fib: undirected
    # lagraph-fib: type int32
    # lagraph-fib: vertices 7 "Bern" "St. Gallen"
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .tokens.text import Text, quoted

TYPES = ("bool", "float32", "float64", *(f"{u}int{b}" for u in ("", "u") for b in (8, 16, 32, 64)))

_PREFIX = "lagraph-fib:"
_LABEL = re.compile(r'"(?:[^"\\]|\\.)*"|-?[0-9]+')
_LABELS_A_LINE = 10
# A spreadsheet splits a comment at delimiters, and the piece after one could be a formula.
_ESCAPES = {ord(character): f"\\u{ord(character):04x}" for character in ",;|="}


@dataclass
class Notes:
    directed: bool | None = None
    dtype: str | None = None
    vertices: list[int | str] | None = None

    @classmethod
    def of(cls, text: Text, marks: str) -> Notes:
        notes = cls()
        for line, comment in text.preamble(marks):
            if comment.startswith(_PREFIX):
                try:
                    notes._take(comment.removeprefix(_PREFIX).strip(" \t,;"))
                except ValueError:
                    cause = f"the comment {quoted(comment)} is damaged; correct or delete it"
                    raise text.error(cause, line) from None
        return notes

    def _take(self, note: str) -> None:
        key, _, value = note.partition(" ")
        if key in ("directed", "undirected"):
            self.directed = key == "directed"
        elif key == "type" and value in TYPES:
            self.dtype = value
        elif key == "vertices" and not _LABEL.sub("", value).strip():
            self.vertices = self.vertices or []
            self.vertices += json.loads(f"[{','.join(_LABEL.findall(value))}]")
        else:
            raise ValueError(note)

    def lines(self, mark: str) -> Iterator[str]:
        if self.directed is not None:
            yield f"{mark} {_PREFIX} {'directed' if self.directed else 'undirected'}\n"
        if self.dtype is not None:
            yield f"{mark} {_PREFIX} type {self.dtype}\n"
        if self.vertices is not None:
            for start in range(0, len(self.vertices) or 1, _LABELS_A_LINE):
                labels = map(_spell, self.vertices[start : start + _LABELS_A_LINE])
                yield f"{mark} {_PREFIX} vertices {' '.join(labels)}\n"


def _spell(label: Any) -> str:
    return json.dumps(label).translate(_ESCAPES)
