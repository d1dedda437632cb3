"""The top of a table, from a file or a frame, and what its values show of each column."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import Advice, FormatError
from ..advice import Settings
from ..tokens.names import is_whole, tidy
from ..tokens.numbers import is_measure, is_number
from ..tokens.text import quoted
from .header import SAMPLE_ROWS
from .vocabulary import may_measure


@dataclass(frozen=True)
class Sample:
    names: list[str]  # empty without a header
    rows: list[list[str]]
    width: int
    error: Callable[[str, Advice | None], FormatError]
    ends_option: Callable[[Any], Settings] = lambda ends: {"columns": ends}
    numbered: Sequence[int] = ()  # the table's own numbers for its columns, if it has any

    @property
    def is_partial(self) -> bool:
        """Whether more rows may follow."""
        return len(self.rows) >= SAMPLE_ROWS

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def cells(self, column: int) -> list[str]:
        return [row[column].strip() if column < len(row) else "" for row in self.rows]

    def values(self, column: int) -> set[str]:
        return set(self.cells(column)) - {""}

    def is_numeric(self, column: int) -> bool:
        filled = [cell for cell in self.cells(column) if cell]
        return 2 * sum(map(is_number, filled)) > len(filled)

    def holds_measures(self, column: int) -> bool:
        """Whether it can be read as weights."""
        values = self.values(column)
        return bool(values) and all(map(is_measure, values))

    def may_measure(self, column: int) -> bool:
        return may_measure(self.name(column), self.cells(column))

    def has_fractions(self, column: int) -> bool:
        return any(
            is_number(cell) and not is_whole(cell) and not cell.isdigit()
            for cell in self.values(column)
        )

    def are_alike(self, one: int, other: int) -> bool:
        """Whether both could hold ids, or both names."""
        whole = not (self.has_fractions(one) or self.has_fractions(other))
        return whole and self.is_numeric(one) == self.is_numeric(other)

    def are_linked(self, one: int, other: int) -> bool:
        """Whether they have a value in common, as the tails and the heads of most graphs do."""
        return not self.values(one).isdisjoint(self.values(other))

    def counts_rows(self, column: int) -> bool:
        counts = (list(map(str, range(start, start + len(self.rows)))) for start in (0, 1))
        return self.cells(column) in counts

    def called(self, column: int) -> str | int:
        """What an option would call the column."""
        if self.numbered:
            return self.numbered[column]
        name = self.name(column)
        return name if name and self.names.index(name) == column else column + 1

    def shown(self, column: int) -> str:
        """What a message calls it."""
        called = self.called(column)
        return quoted(called) if isinstance(called, str) else f"column {called}"

    def find(self, wanted: str | int, role: str) -> int:
        if isinstance(wanted, str):
            for fold in (str, str.casefold):
                if fold(tidy(wanted)) in (folded := list(map(fold, self.names))):
                    return folded.index(fold(tidy(wanted)))
            if not (wanted.isascii() and wanted.isdigit()):
                known = ", ".join(map(quoted, self.names[:20]))
                hint = f"the columns are {known}" if known else "without a header, give its number"
                raise self.error(f"the {role} column {quoted(wanted)} is not there; {hint}", None)
        if not 1 <= int(wanted) <= self.width:
            span = f"the columns count from 1 to {self.width}"
            raise self.error(f"the {role} column {wanted} is not there; {span}", None)
        return int(wanted) - 1
