"""Whether a table is an adjacency matrix rather than a list of edges, and where its names stand."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import chain, islice

from ..advice import advise
from ..tokens.names import is_whole, tidy
from ..tokens.numbers import is_number, to_number
from ..tokens.table import Row, Table
from ..tokens.text import quoted
from .header import SAMPLE_ROWS, named_ends, title_rows
from .spellings import folded
from .vocabulary import Claim, claim_of

NO_ENTRY = {"", "-", "–", "—", "."}
WHICH_ADVICE = advise("say which with {} or {}", {"format": "matrix"}, {"format": "edgelist"})

_FEW = 4  # an edge list seldom has more columns, so a larger square is seldom chance
_MANY = 8


@dataclass(frozen=True)
class Square:
    rows: list[Row]  # without their names
    row_names: list[str] | None
    column_names: list[str] | None

    def cell(self, row: int, column: int) -> float:
        fields = self.rows[row][1]
        word = fields[column] if column < len(fields) else ""
        value = to_number(word) or to_number(word, ",") or 0
        return 0 if value == float("inf") else value


def top_rows(table: Table, header: bool | int | None) -> list[Row]:
    """The rows below any title, but no more than show whether they make a square."""
    rows = (table.after(header - 1) if header else table).rows()
    top = list(islice(rows, SAMPLE_ROWS))
    if header is None:
        top = top[title_rows(top) :]
    width = max((len(fields) for _, fields in top), default=0)
    return top + list(islice(rows, max(width + 2 - len(top), 0)))


def _named_on_both_sides(rows: list[Row], header: bool | int | None) -> Square | None:
    """The rows' names stand under the empty cell of the header, or else first."""
    top, body = [tidy(cell) for cell in rows[0][1]], rows[1:]
    longer = all(len(fields) > len(top) for _, fields in body)
    if len(top) == len(body) and longer:  # R leaves out the corner, as does a last empty cell
        top = ["", *top] if not body or not is_number(body[0][1][0]) else [*top, ""]
    at = top.index("") if "" in top else 0
    if not body or len(top) != len(body) + 1 or (is_number(top[at]) and not header):
        return None
    above, beside = top[:at] + top[at + 1 :], [tidy("".join(f[at : at + 1])) for _, f in body]
    if sorted(above) != sorted(beside):
        above = list(map(dict(zip(folded(beside), beside, strict=True)).get, folded(above), above))
    if sorted(above) != sorted(beside):
        return None
    return Square([(line, fields[:at] + fields[at + 1 :]) for line, fields in body], beside, above)


def as_square(rows: list[Row], header: bool | int | None) -> Square | None:
    """The square that the rows make: with names on both sides, on one, or on none."""
    if not rows:
        return None
    top, body = [tidy(cell) for cell in rows[0][1]], rows[1:]
    if header is not False and (square := _named_on_both_sides(rows, header)):
        return square
    worded = all(cell not in NO_ENTRY and not is_number(cell) for cell in top)
    counted = top == list(map(str, range(len(body))))  # as pandas names columns
    if header or (header is None and (worded or counted)):
        fits = len(top) == len(body) >= max((len(fields) for _, fields in body), default=0)
        return Square(body, None, top) if fits else None
    width = max(len(fields) for _, fields in rows)
    beside = [tidy(fields[0]) for _, fields in rows]
    if width == len(rows) + 1 and not any(is_number(cell) or cell in NO_ENTRY for cell in beside):
        return Square([(line, fields[1:]) for line, fields in rows], beside, None)
    return Square(rows, None, None) if width == len(rows) and _are_entries([top]) else None


def find_square(table: Table, header: bool | int | None) -> Square | None:
    """The table as a matrix, if it more likely is one. Warns if the other reading is possible."""
    rows = top_rows(table, header)
    square = as_square(rows, header)
    if not (square and square.row_names and square.column_names) and header is not False:
        _refuse_near_miss(table, rows)
    likely, sure = _odds(square) if square else (False, not _resembles_matrix(rows))
    if not sure:
        kinds = ["an edge list", "an adjacency matrix"]
        cause = f"read as {kinds[likely]}, but this could be {kinds[not likely]}"
        table.text.warn(cause, rows[0][0], WHICH_ADVICE)
    return square if likely else None


def _are_entries(rows: list[list[str]]) -> bool:
    """Whether the cells are numbers or empty, but for a few that are faults."""
    cells = Counter(cell.strip() for row in rows for cell in row[:SAMPLE_ROWS])
    words = sum(count for cell, count in cells.items() if not (cell in NO_ENTRY or is_number(cell)))
    return 8 * words < cells.total() or not words


def _refuse_near_miss(table: Table, rows: list[Row]) -> None:
    """Numbers with mostly the same names above and beside them are a matrix with a fault."""
    if len(rows) < 3 or any(map(is_number, rows[0][1])):
        return
    above, beside = list(map(tidy, rows[0][1])), [tidy(fields[0]) for _, fields in rows[1:]]
    shared = set(above) & set(beside) - {""}
    if 2 * len(shared) < max(len(beside), 4):
        return
    inner = [at for at, name in enumerate(above[:SAMPLE_ROWS]) if at and name in shared]
    if inner and _are_entries([[f[at] for at in inner if at < len(f)] for _, f in rows[1:]]):
        lone = next((name for name in beside + above[1:] if name not in shared), beside[-1])
        raise table.text.error(
            f"in this adjacency matrix, {quoted(lone)} has not one row and one column",
            rows[0][0],
            advise("correct that, or read it as a list of edges with {}", {"format": "edgelist"}),
        )


def _odds(square: Square) -> tuple[bool, bool]:
    """Whether it is a matrix, and whether that verdict is sure."""
    size, names = len(square.rows), square.column_names or []
    seen = range(min(size, SAMPLE_ROWS))
    hollow = not any(square.cell(at, at) for at in seen)
    if not _are_entries([fields for _, fields in square.rows[:SAMPLE_ROWS]]):
        return False, True
    if square.row_names and names:  # but pandas numbers both the rows and the columns of a list
        return True, hollow or size > _FEW or names != list(map(str, range(size)))
    ends, weighed = named_ends(names), any(claim_of(name, []) > Claim.UNKNOWN for name in names)
    if size < 3 or (ends and ends.sure) or (weighed and not (hollow and size > _FEW)):
        return False, True
    if any(len(fields) != size for _, fields in square.rows) and not hollow:
        return False, True
    values = [[square.cell(row, column) for column in seen] for row in seen]
    symmetric = values == list(map(list, zip(*values, strict=True)))
    if hollow:
        return True, symmetric or size > _FEW
    if size > _FEW:
        return symmetric or size > _MANY, symmetric
    fractions = any(value % 1 for row in values for value in row[:2])  # ids have none
    binary = set(chain.from_iterable(values)) <= {0, 1}
    return fractions and symmetric, not (fractions or binary)


def _resembles_matrix(rows: list[Row]) -> bool:
    """A rectangle of zeros and ones, or of numbers with names above and beside it."""
    if len(rows) < 3 or len(rows[-1][1]) <= 3 or named_ends(rows[0][1]):
        return False
    inner = [fields[1:] for _, fields in rows[1:SAMPLE_ROWS]]
    if not rows[0][1][0].strip() and not any(is_whole(fields[0]) for _, fields in rows[1:]):
        return _are_entries(inner)
    return {cell.strip() for cell in chain.from_iterable(inner)} == {"0", "1"}
