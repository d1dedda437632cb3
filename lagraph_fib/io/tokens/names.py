"""Vertex names: how a file's ids become labels, and how labels are spelled in a file."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from .table import Cells
from .text import quoted

Labels = Sequence[Any] | NDArray[Any]

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_FLOAT = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.0+|(?:\.[0-9]+)?[eE][-+][0-9]+)")  # 7.0, 7.0e+00
_FORMULA = re.compile(r"'*[-=+@\t\r]")
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f\ufeff]")


def number_names(cells: Cells, literal: bool = False) -> tuple[list[Any], NDArray[np.int64]]:
    """The labels, and each cell's position among them. ``literal`` keeps numerals as text."""
    if not are_tidy(cells.words) or "\0'" in "\0".join(["", *cells.words]):
        cells = cells.renamed([unguarded(tidy(word)) for word in cells.words])
    names = cells.words
    if "" in names:
        raise cells.error(names.index(""), "a vertex's name is empty; fill it in or delete the row")
    if literal or not all(map(is_whole, names)):
        return names, cells.codes
    for word, name in enumerate(names):
        if "e" in name.lower() and abs(float(name)) >= 1e11:
            _check_digits(cells, word, name)
    return ascending(list(map(to_whole, names)), cells.codes)


def number_declared(names: list[str], blame: Callable[[int, str], FormatError]) -> list[Any]:
    """The labels of vertices that a file lists, in its order: all ``int``, or all text."""
    labels = as_declared(names)
    if len(set(labels)) < len(labels):
        first: dict[Any, int] = {}
        vertex = next(at for at, label in enumerate(labels) if first.setdefault(label, at) != at)
        raise blame(vertex, f"two vertices are called {quoted(names[vertex])}; rename one")
    return labels


def as_declared(names: list[str]) -> list[Any]:
    names = names if are_tidy(names) else list(map(tidy, names))
    return list(map(int, names)) if all(map(_INTEGER.fullmatch, names)) else names


def ascending(ids: list[Any], codes: NDArray[np.int64]) -> tuple[list[Any], NDArray[np.int64]]:
    """The distinct ids in order, and the codes as positions among them."""
    labels = sorted(set(ids))
    position = {label: vertex for vertex, label in enumerate(labels)}
    return labels, np.array([position[name] for name in ids], np.int64)[codes]


def _check_digits(cells: Cells, word: int, name: str) -> None:
    """Spreadsheets show ids of twelve digits or more as 1.23457E+11, and save them so."""
    written = sum(map(str.isdigit, name.lower().partition("e")[0]))
    if written < len(str(abs(to_whole(name)))) or abs(float(name)) > 2**53:
        cause = f"the id {quoted(name)} has lost digits; export the column as text"
        raise cells.error(word, cause)


def is_whole(name: str) -> bool:
    return bool(_INTEGER.fullmatch(name) or (_FLOAT.fullmatch(name) and float(name).is_integer()))


def to_whole(name: str) -> int:
    return int(float(name)) if "e" in name.lower() else int(name.partition(".")[0])


def tidy(word: str) -> str:
    """Without the spaces around it, with ordinary ones inside, and each accent in one piece."""
    return unicodedata.normalize("NFC", word.strip().replace("\N{NO-BREAK SPACE}", " "))


def are_tidy(words: list[str]) -> bool:
    """Whether ``tidy`` would leave them all as they are; many times as fast as trying it."""
    joined = "\0".join(words)
    composed = "\N{NO-BREAK SPACE}" not in joined and unicodedata.is_normalized("NFC", joined)
    return composed and list(map(str.strip, words)) == words


def all_spelled(labels: Labels) -> list[str]:
    words = list(map(str, labels))
    return words if "".join(words).isprintable() and are_tidy(words) else list(map(spelled, words))


def spelled(label: Any) -> str:
    """A label as an edge list can carry it."""
    return tidy(_CONTROL.sub(" ", str(label)))


def guarded(name: str) -> str:
    """With a leading apostrophe if a spreadsheet would take the name for a formula."""
    return f"'{name}" if _FORMULA.match(name) and not _INTEGER.fullmatch(name) else name


def as_fields(names: Sequence[str], spaced: bool = False) -> NDArray[np.object_]:
    """Names as fields that no delimiter splits and no spreadsheet computes."""
    special = re.compile(r"[^-\w.]" if spaced else r'[,;|"\t\r\n#%{`]').search
    fields = (
        '"' + name.replace('"', '""') + '"' if special(name) else name
        for name in map(guarded, names)
    )
    return np.fromiter(fields, object, len(names))


def unguarded(name: str) -> str:
    return name[1:] if name[:1] == "'" and guarded(name[1:]) == name else name
