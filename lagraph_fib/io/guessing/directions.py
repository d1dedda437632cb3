"""A column that says which way each row goes: a flag, a word such as ``both``, or an arrow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..advice import advise, doubt
from ..edges import Edges, Options
from ..tokens.table import Cells
from ..tokens.text import quoted
from .columns import Choice
from .headless import BACKWARD, BOTH_WAYS, FORWARD
from .sample import Sample
from .spellings import folded
from .vocabulary import direction_option, words_of

Column = Callable[[int], Cells]  # a whole column, with a cell for each edge

_ALONG, _AGAINST, _BOTH = range(3)
_WAYS = {
    word: way
    for way, arrows, words in (
        (_ALONG, FORWARD, "directed forward oneway unidirectional ft"),
        (_AGAINST, BACKWARD, "backward reverse tf -1"),
        (_BOTH, BOTH_WAYS, "undirected both bothways twoway bidirectional mutual"),
    )
    for word in (*arrows, *words.split())
}
_FLAGS = {
    **dict.fromkeys(("1", "true", "t", "yes", "y"), True),
    **dict.fromkeys(("0", "false", "f", "no", "n", ""), False),
}


def _ways(cells: list[str], option: str | None) -> list[int | None]:
    """What each cell says. A flag says something only under an option, which gives its sense."""

    def way(word: str) -> int | None:
        word = word.removesuffix(".0").rstrip(".")
        if option is not None and word in _FLAGS:
            return _BOTH if _FLAGS[word] == (option == "two_way") else _ALONG
        return _WAYS.get(word, _WAYS.get("".join(words_of(word))) if word[:1].isalpha() else None)

    return list(map(way, folded(cells)))


def direction_columns(sample: Sample, choice: Choice, how: Options) -> list[int]:
    """The column that the user names; else those whose names or values speak of directions."""
    if how.direction is not None:
        return [sample.find(how.direction[1], "direction")]

    def speaks(column: int) -> bool:
        ways = set(_ways(list(sample.values(column)), None))
        spelled_out = bool(ways) and None not in ways and not sample.is_numeric(column)
        return spelled_out or direction_option(sample.name(column)) is not None

    taken = (*choice.ends, choice.weight)
    return [at for at in range(sample.width) if at not in taken and speaks(at)]


def with_directions(
    edges: Edges, sample: Sample, columns: list[int], column: Column, how: Options
) -> Edges:
    """Honours the column that is sure to give directions, and warns of another that would."""
    if how.direction is not None:
        return _turned(edges, _checked(column(columns[0]), how.direction[0]))
    for at in columns:
        if sample.names and how.follows_type and _is_gephi_type(sample, at):
            return _as_typed(edges, sample, at, column(at), how)
        if not sample.names and at == 1:  # a -> b
            ways = _ways((cells := column(at)).words, None)
            if set(ways) & {_AGAINST, _BOTH}:
                return _turned(edges, np.array([way or _ALONG for way in ways])[cells.codes])
    if False not in (edges.directed, how.two_way, how.one_way):
        for at in columns:
            if _warned(edges, sample, at, column(at)):
                break
    return edges


def _is_gephi_type(sample: Sample, column: int) -> bool:
    first = folded(sample.cells(column))[0].rstrip(".")
    return words_of(sample.name(column)) == ("type",) and first in ("directed", "undirected")


def _as_typed(edges: Edges, sample: Sample, at: int, cells: Cells, how: Options) -> Edges:
    ways = _ways(cells.words, None)
    first = ways[cells.codes[0]]
    if (other := next((word for word, way in enumerate(ways) if way != first), None)) is None:
        return replace(edges, directed=first == _ALONG)
    if False in (how.two_way, how.one_way):
        return edges
    advice = advise("give each row its own with {}", {"two_way": sample.called(at)})
    raise cells.error(other, f"the column {sample.shown(at)} mixes directions", advice)


def _checked(cells: Cells, option: str) -> NDArray[np.int64]:
    ways = _ways(cells.words, option)
    if None in ways:
        word = ways.index(None)
        known = "1 or 0, true or false, yes or no, both, forward or backward"
        raise cells.error(word, f"{quoted(cells.words[word])} is no direction; write {known}")
    return np.array(ways, np.int64)[cells.codes]


def _turned(edges: Edges, ways: NDArray[np.int64]) -> Edges:
    tails, heads = np.where(
        ways == _AGAINST, (edges.heads, edges.tails), (edges.tails, edges.heads)
    )
    return replace(edges, tails=tails, heads=heads).mixed(ways == _BOTH)


def _warned(edges: Edges, sample: Sample, at: int, cells: Cells) -> bool:
    """Warns if the column would give an arc that the rows do not list."""
    option = direction_option(sample.name(at)) or "two_way"
    ways = _ways(cells.words, option)
    cause = f"each row is read as one arc, passing over the directions in {sample.shown(at)}"
    if None in ways:
        remedy = "to follow them, write both, forward or backward there; or confirm with {}"
        doubt(sample.error(cause, advise(remedy, {option: False})))
        return True
    rows = np.array(ways, np.int64)[cells.codes]
    if (rows == _AGAINST).any() or _lack_reverses(edges, rows == _BOTH):
        remedy = "follow them with {}, or confirm with {}"
        doubt(sample.error(cause, advise(remedy, {option: sample.called(at)}, {option: False})))
        return True
    return False


def _lack_reverses(edges: Edges, which: NDArray[np.bool_]) -> bool:
    """OSMnx flags the streets that go both ways, and lists them both ways too."""
    if not which.any():
        return False
    listed = np.sort(edges.tails << 32 | edges.heads)
    wanted = np.sort(edges.heads[which] << 32 | edges.tails[which])
    return bool((listed.take(listed.searchsorted(wanted), mode="clip") != wanted).any())
