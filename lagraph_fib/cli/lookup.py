"""Finds the vertex that an argument or a word in a list names, or suggests what was meant."""

from __future__ import annotations

import os
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import count
from typing import Any

from ..errors import UnknownLabelError
from ..graph import label_list
from ..io.tokens.names import is_whole, tidy, to_whole, unguarded

_SUGGESTIONS = 3
_COMPARED = 20_000  # names given to difflib, which takes about a second for that many


def find_vertex(labels: Any, word: str) -> int:
    if not word.isprintable():  # under an ASCII locale, UTF-8 arguments arrive undecoded
        word = os.fsencode(word).decode("utf-8", "replace")
    labels = labels if isinstance(labels, range) else label_list(labels)
    for label in _meanings(word):
        if (isinstance(label, int) or not isinstance(labels, range)) and label in labels:
            return int(labels.index(label))
    raise UnknownLabelError(_unknown(labels, word))


class Directory:
    """For many words: after one pass over the labels, each is found at once."""

    def __init__(self, labels: Any) -> None:
        is_range = isinstance(labels, range)
        self._labels = labels if is_range else label_list(labels)
        self._places = {} if is_range else dict(zip(self._labels, count(), strict=False))
        self.names = [label for label in self._places if isinstance(label, str)]

    def find(self, word: str) -> int:
        """The vertex, or -1."""
        for label in _meanings(word):
            if label in self._places:
                return self._places[label]
            if not self._places and isinstance(label, int) and label in self._labels:
                return int(self._labels.index(label))
        return -1

    def count(self, words: Iterable[str]) -> int:
        """How many of them are vertices."""
        return sum(self.find(word) >= 0 for word in words)

    def unknown(self, word: str) -> str:
        return _unknown(self._labels, word)


def _meanings(word: str) -> tuple[int | str, ...]:
    name = unguarded(tidy(word))
    return (to_whole(name), word, name) if is_whole(name) else (word, name)


def _unknown(labels: Any, word: str) -> str:
    return f"there is no vertex {word!r}; {_hint(labels, unguarded(tidy(word)))}"


def _hint(labels: Any, name: str) -> str:
    if not labels:
        return "the graph has no vertices"
    if isinstance(labels, range):
        return f"the vertices are numbered {labels[0]} to {labels[-1]}"
    if all(isinstance(label, int) for label in labels):
        span = f"the ids run from {min(labels)} to {max(labels)}"
        if not is_whole(name):
            return span
        wanted = to_whole(name)
        near = sorted(sorted(labels, key=lambda label: abs(label - wanted))[:_SUGGESTIONS])
        return f"{span}, and the nearest are {', '.join(map(str, near))}"
    if names := _near_names(labels, name.casefold()):
        return f"did you mean {' or '.join(map(repr, names))}?"
    return f"the names begin {', '.join(map(repr, labels[:_SUGGESTIONS]))}"


def _near_names(labels: list[Any], wanted: str) -> list[Any]:
    """Names that begin with what was typed or contain it, and then names spelled like it."""
    folded = {str(label).casefold(): label for label in reversed(labels)}
    if wanted in folded:
        return [folded[wanted]]
    holding = [name for name in folded if wanted in name]
    holding.sort(key=lambda name: (not name.startswith(wanted), len(name), name))
    letters = set(wanted)
    likely = sorted(folded, key=lambda name: len(letters.symmetric_difference(name)))[:_COMPARED]
    near = dict.fromkeys(holding[:_SUGGESTIONS] + get_close_matches(wanted, likely, _SUGGESTIONS))
    return [folded[name] for name in near][:_SUGGESTIONS]
