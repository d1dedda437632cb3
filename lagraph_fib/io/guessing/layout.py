"""Which columns of an edge list hold the ends and the weight, and where its rows begin."""

from __future__ import annotations

import re
from collections import deque
from dataclasses import dataclass
from itertools import islice

from ..edges import Options
from ..tokens import limits
from ..tokens.names import tidy
from ..tokens.numbers import is_number
from ..tokens.table import Row, Table, fields_found
from ..tokens.text import Text, quoted
from .delimiters import MARKS
from .header import (
    SAMPLE_ROWS,
    data_columns,
    find_header,
    named_ends,
    names_weights,
    title_rows,
    words_of,
)


@dataclass(frozen=True)
class Layout:
    body: Table
    names: list[str]  # of the columns; empty without a header
    tail: int
    head: int
    weight: int | None
    width: int  # the most fields that a row is expected to have
    first: list[str]  # the first row
    lenient: bool  # the caller chose the weights, so a longer row hides none

    def misfit(self, fields: list[str]) -> str | None:
        """What is wrong with a row that has more or fewer fields than expected."""
        needed = max(self.tail, self.head, self.weight or 0) + 1
        spaced = self.body.delimiter == " " and not self.names
        other = '; an adjacency list needs format="adjacency" (--format adjacency)' * spaced
        if len(fields) < needed:
            if len(fields) > max(self.tail, self.head):
                return (
                    f"the weight is missing from {fields_found(fields)}; fill it in, or use no "
                    f"weights with weight=False (--unweighted){other}"
                )
            return (
                f"expected two vertices, but found {fields_found(fields)}; correct or delete the "
                f"row, or name the separator with delimiter= (--delimiter){other}"
            )
        if self.lenient:
            return None
        if len(fields) > self.width:
            # A remark after the weight is harmless. Digits may be the rest of a split number.
            remark = self.weight is not None and not re.match(r"\s*[-+.]?\d", fields[self.width])
            if remark and self.weight == self.width - 1:
                return None
        elif not (spaced and is_number(self.first[len(fields)])):
            return None
        return (
            f"found {fields_found(fields)}, but the first row has {self.width}; put quotes around "
            f"a value that holds the separator, or pick the weights with weight= (--weight){other}"
        )


def find_layout(table: Table, options: Options) -> Layout:
    text = table.text
    rows = list(islice(table.rows(), SAMPLE_ROWS))
    for line, fields in rows:
        if len(fields) > limits.MAX_COLUMNS:
            cause = (
                f"{len(fields):,} columns are past an edge list's limit of {limits.MAX_COLUMNS:,}"
            )
            raise text.error(cause, line)
    header = _header(table, rows, options.header)
    line, names = header or (0, [])
    if header:
        table = table.after(line)
        rows = list(islice(table.rows(), SAMPLE_ROWS))
    elif options.header is None and (titles := title_rows(rows)):
        text.warn(f"{quoted(rows[0][1][0])} is taken for a title, not a vertex", rows[0][0])
        table, rows = table.after(rows[titles - 1][0]), rows[titles:]
    elif options.header is None and rows:
        names = _commented_header(table, len(rows[0][1]))
    first = rows[0][1] if rows else names
    if rows and table.delimiter == " ":
        widest = max(len(fields) for _, fields in rows)
        if len(names) > widest or (len(names) == 2 < widest and not named_ends(names)):
            names = []  # names with spaces in them, or a title
    names = [tidy(name) for name in names]
    width = len(names or first)
    at = line or (rows[0][0] if rows else 1)

    tail, head = _ends(text, at, names, width, options)
    if options.weight is None:
        weight = _default_weight(text, at, names, width, (tail, head), rows)
    elif options.weight is False:
        weight = None
    else:
        weight = _column(text, at, names, width, options.weight, "weight")
    if len({tail, head, weight}) < 3:
        cause = "the two ends and the weight need a column each; columns count from 1"
        raise text.error(cause, at)
    width = max(width, 2)
    return Layout(table, names, tail, head, weight, width, first, options.weight is not None)


def _header(table: Table, rows: list[Row], header: bool | int | None) -> Row | None:
    if header is None:
        return find_header(table.text, rows)
    if header is False:
        return None
    return next(table.after(header - 1).rows(), None)


def _commented_header(table: Table, width: int) -> list[str]:
    """The names in a last comment such as SNAP's ``# FromNodeId ToNodeId``."""
    for _, comment in deque(table.text.preamble(MARKS), maxlen=1):
        fields = comment.split(None if table.delimiter == " " else table.delimiter)
        ends = named_ends(fields)
        if len(fields) == width and ends and (ends.tail, ends.head) == (0, 1):
            return fields
    return []


def _column(
    text: Text, line: int, names: list[str], width: int, wanted: str | int, role: str
) -> int:
    if isinstance(wanted, str):
        for fold in (str, str.casefold):
            if fold(tidy(wanted)) in (folded := list(map(fold, names))):
                return folded.index(fold(tidy(wanted)))
        if not (wanted.isascii() and wanted.isdigit()):
            known = ", ".join(map(quoted, names[:20]))
            hint = f"the columns are {known}" if names else "without a header, give its number"
            raise text.error(f"the {role} column {quoted(wanted)} is not there; {hint}", line)
    if not 1 <= int(wanted) <= width:
        cause = f"the {role} column {wanted} is not there; the columns count from 1 to {width}"
        raise text.error(cause, line)
    return int(wanted) - 1


def _ends(text: Text, line: int, names: list[str], width: int, options: Options) -> tuple[int, int]:
    if options.columns is not None:
        tail, head = (_column(text, line, names, width, end, "vertex") for end in options.columns)
        return tail, head
    if ends := named_ends(names):
        return ends.tail, ends.head
    if len(names) < 2:
        return 0, 1
    others = [column for column in data_columns(names) if not names_weights(names[column])]
    if len(others) < 2:
        raise text.error(
            f"the header has no two columns of vertices: {fields_found(names)}; name them with "
            "columns= (--columns)",
            line,
        )
    return others[0], others[1]


def _default_weight(
    text: Text, line: int, names: list[str], width: int, ends: tuple[int, int], rows: list[Row]
) -> int | None:
    """The column called weight; else the third, that is, the first that is no end."""
    others = [c for c in (data_columns(names) if names else range(width)) if c not in ends]
    others.sort(key=lambda column: column < min(ends))
    others = [c for c in others if (names and names[c]) or any(_cell(row, c) for row in rows)]
    if not names or not others:
        return others[0] if others else None
    for column in others:
        if words_of(names[column]) == ("weight",):
            return column
    numeric = [c for c in others if any(re.match(r"[-+.$€£]*\d", _cell(row, c)) for row in rows)]
    if not rows or others[0] in numeric or names_weights(names[others[0]]):
        return others[0]
    if len(numeric) == 1 and names_weights(names[numeric[0]]):
        return numeric[0]
    if numeric:
        raise text.error(
            f"the column {quoted(names[others[0]])} holds no weights; pick "
            f"{quoted(names[numeric[0]])} or another with weight= (--weight), or none with "
            "weight=False (--unweighted)",
            line,
        )
    return None


def _cell(row: Row, column: int) -> str:
    return row[1][column].strip() if column < len(row[1]) else ""
