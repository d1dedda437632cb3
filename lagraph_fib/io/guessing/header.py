"""Finds the header of an edge list among its first rows, and the columns that it names."""

from __future__ import annotations

import re

from ..advice import advise
from ..tokens.numbers import is_measure, is_number
from ..tokens.table import Row
from ..tokens.text import Text, quoted
from .vocabulary import WEIGHTS, Ends, direction_option, numbers_rows, paired_ends, words_of

SAMPLE_ROWS = 100
_TITLE_ROWS = 30  # the most that may stand above a header

_NO_VALUE = re.compile(r"n/?a|null|none|missing|unknown|[-?–—]+|#.*|.*\d", re.IGNORECASE)
_FLAG = re.compile(r"\s*(?:-?1|0|true|false|yes|no|[tfyn]|)\s*", re.IGNORECASE)


def named_ends(fields: list[str]) -> Ends | None:
    """The two columns that a row names as the ends, if that shows it to be a header."""
    fields = fields[:SAMPLE_ROWS]
    if any(map(is_number, fields)):
        return None
    start = len(fields) > 2 and numbers_rows(fields[0])
    return paired_ends(fields, (start, start + 1), header=False)


def find_header(text: Text, rows: list[Row]) -> Row | None:
    """The row that names the columns. Whatever stands above it is a title."""
    if len(rows) > 1 and _numbers_columns(rows[0][1], rows[1][1]):
        return rows[0]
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
                    f"{quoted(pair[0])} and {quoted(pair[1])} could be a header or an edge",
                    line,
                    advise("say which with {} or {}", {"header": line}, {"header": False}),
                )
        elif titled and len(fields) > 1 and not any(map(is_number, fields)):
            starts_body = below and all(_number_at(below[0], column) for column in numeric)
            weighs = index == 0 and len(fields) == 3 and fields[2].strip().lower() in WEIGHTS
            evident = bool(over_numbers and starts_body) or _flags_directions(fields, below)
            if weighs or (evident and not _used_as_vertices(fields[:2], (), below)):
                return line, fields
    return None


def _flags_directions(fields: list[str], below: list[list[str]]) -> bool:
    """Whether a row calls a column oneway, or the like, above nothing but flags."""
    return any(
        direction_option(name)
        and below
        and all(_FLAG.fullmatch("".join(f[at : at + 1])) for f in below)
        for at, name in enumerate(fields[2:SAMPLE_ROWS], 2)
    )


def _numbers_columns(fields: list[str], below: list[str]) -> bool:
    """pandas calls unnamed columns 0, 1, 2. That is no edge beside its index, or above names."""
    indexed = not fields[0].strip()
    if len(fields) < 2 + indexed or fields[indexed:] != list(
        map(str, range(len(fields) - indexed))
    ):
        return False
    return indexed or (len(below) == len(fields) and not any(map(is_number, below[:2])))


def title_rows(rows: list[Row]) -> int:
    """How many rows of a single phrase stand above a table that has no header."""
    for index, (_, fields) in enumerate(rows[:_TITLE_ROWS]):
        if len(fields) > 1:
            return index
        if is_number(fields[0]) or _used_as_vertices(fields, (), [f for _, f in rows[index + 1 :]]):
            break
    return 0


def _number_at(fields: list[str], column: int) -> bool:
    return column < len(fields) and is_measure(fields[column])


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
