"""Finds the header of an edge list among its first rows, and the columns that it names."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..tokens.numbers import is_number
from ..tokens.table import Row
from ..tokens.text import Text, quoted

SAMPLE_ROWS = 100
_TITLE_ROWS = 30  # the most that may stand above a header

# The words for the two ends. The sure pairs mean that wherever they stand; the others could also
# name other things (start and end times), so they count only in the first columns.
_SURE = [
    ({"from", "source", "src"}, {"to", "target", "dst", "dest", "destination", "tgt"}),
    ({"origin", "orig"}, {"destination", "dest"}),
    ({"sender"}, {"receiver", "recipient"}),
]
_LIKELY = [
    ({"start", "source"}, {"end", "finish", "sink"}),
    ({"tail"}, {"head"}),
    ({"parent"}, {"child"}),
    ({"caller"}, {"callee"}),
    ({"follower"}, {"followee", "followed"}),
    ({"von"}, {"nach"}),
]
_NUMBERED = [({"1"}, {"2"}), ({"a"}, {"b"})]  # node1 and node2, city_a and city_b
_WEIGHTS = {"weight", "weights", "cost", "distance", "dist", "length", "km", "miles", "capacity"}
_ROW_NUMBERS = {(), ("id",), ("index",), ("edge",), ("edge", "id"), ("unnamed", "0")}
_NO_VALUE = re.compile(r"n/?a|null|none|missing|unknown|[-?–—]+|#.*|.*\d", re.IGNORECASE)


def words_of(cell: str) -> tuple[str, ...]:
    """``FromNodeId`` and ``from_node_id`` both give from, node, id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:100])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def names_weights(cell: str) -> bool:
    return not _WEIGHTS.isdisjoint(words_of(cell))


def data_columns(fields: list[str]) -> list[int]:
    """The columns of a header, but for a first one that only numbers the rows."""
    numbered = len(fields) > 2 and words_of(fields[0]) in _ROW_NUMBERS
    return list(range(numbered, len(fields)))


@dataclass(frozen=True)
class Ends:
    tail: int
    head: int
    sure: bool
    stem: tuple[str, ...]  # what the two names share


def named_ends(fields: list[str]) -> Ends | None:
    """The two columns whose names differ only in a pair of words such as from and to."""
    fields = fields[:SAMPLE_ROWS]
    if any(map(is_number, fields)):
        return None
    names = [words_of(cell) for cell in fields]
    first = data_columns(fields)[:2]
    for pair in _SURE + _LIKELY + _NUMBERED:
        tails, heads = (
            {
                tuple(word for word in name if word not in side): column
                for column, name in reversed(list(enumerate(names)))
                if not side.isdisjoint(name)
            }
            for side in pair
        )
        for stem in sorted(tails.keys() & heads.keys(), key=lambda stem: (len(stem), tails[stem])):
            tail, head = tails[stem], heads[stem]
            placed = pair in _SURE or tail in first or head in first
            if tail != head and placed and (stem or pair not in _NUMBERED):
                # Knowledge graphs go from head to tail, and graph theory the other way.
                tail, head = sorted((tail, head)) if "tail" in pair[0] else (tail, head)
                return Ends(tail, head, pair in _SURE, stem)
    return None


def find_header(text: Text, rows: list[Row]) -> Row | None:
    """The row that names the columns. Whatever stands above it is a title."""
    lower = [fields for _, fields in rows[len(rows) // 2 :] if not named_ends(fields)]
    numeric = [
        column
        for column in range(min(max(map(len, lower), default=0), SAMPLE_ROWS))
        if 2 * sum(_number_at(fields, column) for fields in lower) > len(lower)
    ]
    for index, (line, fields) in enumerate(rows[:_TITLE_ROWS]):
        below = [fields for _, fields in rows[index + 1 :]]
        titled = all(_is_title(above, fields, below, numeric) for _, above in rows[:index])
        over_numbers = any(
            column < len(fields) and not _NO_VALUE.fullmatch(fields[column].strip() or "-")
            for column in numeric
        )
        if ends := named_ends(fields):
            pair = [fields[ends.tail].strip(), fields[ends.head].strip()]
            evident = over_numbers or pair == ["from", "to"]
            if titled and (evident or not _used_as_vertices(pair, ends.stem, below)):
                return line, fields
            if ends.sure:
                raise text.error(
                    f"{quoted(pair[0])} and {quoted(pair[1])} could be a header or an edge; say "
                    f"which with header={line} (--header {line}) or header=False (--no-header)",
                    line,
                )
        elif titled and len(fields) > 1 and not any(map(is_number, fields)):
            starts_body = below and all(_number_at(below[0], column) for column in numeric)
            weighs = index == 0 and len(fields) == 3 and fields[2].strip().lower() in _WEIGHTS
            evident = bool(over_numbers and starts_body)
            if weighs or (evident and not _used_as_vertices(fields[:2], (), below)):
                return line, fields
    return None


def title_rows(rows: list[Row]) -> int:
    """How many rows of a single phrase stand above a table that has no header."""
    for index, (_, fields) in enumerate(rows[:_TITLE_ROWS]):
        if len(fields) > 1:
            return index
        if is_number(fields[0]) or _used_as_vertices(fields, (), [f for _, f in rows[index + 1 :]]):
            break
    return 0


def _number_at(fields: list[str], column: int) -> bool:
    return column < len(fields) and is_number(fields[column])


def _used_as_vertices(names: list[str], stem: tuple[str, ...], rows: list[list[str]]) -> bool:
    """Whether the rows hold one of these names, or another on their stem: v3 beside v1 and v2."""
    cells = {cell.strip() for fields in rows for cell in fields[:2]} - {""}
    if not cells.isdisjoint(name.strip() for name in names):
        return True
    return bool(stem) and any(words_of(cell)[:-1] == stem for cell in cells)


def _is_title(
    fields: list[str], header: list[str], below: list[list[str]], numeric: list[int]
) -> bool:
    """Whether a row above the header cannot be an edge."""
    filled = [cell for cell in fields if cell.strip()]
    if len(filled) < 2:
        return True
    if is_number(filled[0]) and is_number(filled[1]):
        return False
    if len(filled) != len(header):
        return not _used_as_vertices(filled[:1], (), below)
    return not all(_number_at(fields, column) for column in numeric)
