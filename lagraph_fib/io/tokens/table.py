"""The body of a file as rows and columns: the one tokenizer of every tabular format."""

from __future__ import annotations

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain, count, islice
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ...errors import Advice, FormatError
from ..advice import advised
from .fields import REMARK, Fields
from .scanning import NotPlain, Pick, Scan, scan_blocks
from .text import Text, quoted

Row = tuple[int, list[str]]  # a line number and its fields
Groups = Sequence[Sequence[int]]
Misfit = Callable[[list[str]], str | tuple[str, Advice] | None]

_BATCH = 512  # rows held as lists at a time; more only keeps the cycle collector busy
_QUOTED = re.compile(r' *"([^"]*+(?:""[^"]*+)*+)" *')


@dataclass(frozen=True)
class Cells:
    """Some columns of a table, row by row: their distinct words, and which stands in each cell."""

    words: list[str]
    codes: NDArray[np.int64]
    blame: Callable[[int, str], FormatError]  # the error for a cell

    def error(self, word: int, cause: str, advice: Advice | None = None) -> FormatError:
        return advised(self.blame(int((self.codes == word).argmax()), cause), advice)

    def renamed(self, names: list[Any]) -> Cells:
        """With a name in place of each word. Words that get the same name become one."""
        words, moved = distinct_values(names)
        return Cells(
            words, self.codes if len(words) == len(names) else moved[self.codes], self.blame
        )


def distinct_values(values: list[Any]) -> tuple[list[Any], NDArray[np.int64]]:
    """In order of appearance, and each one's position among them."""
    position: dict[Any, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(position.__getitem__, values), np.int64, len(values))
    return list(position), codes


@dataclass(frozen=True)
class Table:
    """Rows of fields. Empty rows and comments are passed over."""

    text: Text
    comment: str  # a pattern for the start of a comment line
    delimiter: str = " "  # a space stands for any run of spaces and tabs
    tag: str = ""  # the word that begins every row, and is no field

    def after(self, line: int) -> Table:
        return replace(self, text=self.text.after(line))

    def rows(self, trim: bool = True) -> Iterator[Row]:
        """Each row; if ``trim``, without its blank last fields."""
        comment = re.compile(f"[ \t]*(?:{self.comment})").match
        padded_quote = re.compile(f'(?<!")" +(?={re.escape(self.delimiter)}|$)')
        spaced, first = self.delimiter == " ", 0

        def unpadded(quote: re.Match[str]) -> str:
            """Spaces after a closing quote are padding, and after an opening one they are text."""
            before = quote.string[: quote.start()]
            begins = not before or before.endswith(self.delimiter)
            return quote[0] if begins and (before.count('"') + bool(first)) % 2 == 0 else '"'

        def feed() -> Iterator[str]:
            nonlocal first
            for number, line in self.text.lines():
                if comment(line) and not first:  # or else it goes on with a quoted field
                    continue
                if spaced:
                    line = line.replace("\t", " ").strip()
                    if remark := REMARK.search(line, line.rfind('"') + 1):
                        line = line[: remark.start()]
                elif '" ' in line:
                    line = padded_quote.sub(unpadded, line)
                first = first or number
                yield line + "\n"

        reader = csv.reader(feed(), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            for fields in reader:
                number, first = first, 0
                while trim and fields and not fields[-1].strip():
                    fields.pop()
                if fields and (trim or any(map(str.strip, fields))):
                    if self.tag and (word := fields.pop(0)) != self.tag:
                        cause = f"expected a line that begins with {self.tag!r}, not {quoted(word)}"
                        raise self.text.error(cause, number)
                    yield number, fields
        except csv.Error as error:
            cause = (
                f"a quote is not closed where its field ends, or the field is too long ({error})"
            )
            raise self.text.error(cause, first) from None

    def error(self, row: int, cause: str) -> FormatError:
        """The error for a row, counted from 0."""
        return self.text.error(cause, next(islice(self.rows(), row, None))[0])

    def plain(self, width: int, picks: dict[int, Pick], decimal: str = ".") -> list[Any] | None:
        """Columns as arrays, if every row is ``width`` plain numbers; else ``None``."""

        def columns(block: str) -> list[NDArray[Any]]:
            scan = self._scan(block, decimal)
            if ((scan.counts != width) & (scan.counts != 0)).any():
                raise NotPlain
            return [pick(scan, slice(at, None, width)).copy() for at, pick in picks.items()]

        return scan_blocks(self.text.blocks(), columns)

    def _scan(self, block: str, decimal: str) -> Scan:
        try:
            return Scan(block, self.delimiter, decimal, self.tag)
        except NotPlain:
            block = re.sub(f"\n[ \t]*(?:{self.comment}).*", "", f"\n{block}")
            block = block.replace(f"{self.delimiter} ", self.delimiter)
            return Scan(block, self.delimiter, decimal, self.tag)

    @cached_property
    def _fields(self) -> Fields | None:
        return None if self.tag else Fields.of(self.text, self.comment, self.delimiter)

    def numbers(self, width: int, picks: dict[int, Pick], decimal: str = ".") -> list[Any] | None:
        """As ``plain``, for rows that have words in their other columns."""
        if self._fields is None or not self._fields.has_width(width):
            return None
        return self._fields.numbers(picks, decimal)

    def cells(self, groups: Groups, width: int, misfit: Misfit) -> list[Cells]:
        """Each group of columns. ``misfit`` says what is wrong with a row of another width."""
        fields = self._fields
        if (
            fields
            and fields.has_width(width)
            and ((shortest := fields.shortest()) == width or not misfit([""] * shortest))
        ):
            found = [self._split(group) for group in groups]
            if all(cells and all(map(str.strip, cells.words)) for cells in found):
                return cast(list[Cells], found)
        return self._by_row(groups, width, misfit)

    def column(self, column: int) -> Cells:
        """One column, whose cells may be empty."""
        return self._split([column]) or self._by_row([[column]], 0, lambda fields: None)[0]

    def each_column(self, width: int, misfit: Misfit | None = None) -> Callable[[int], Cells]:
        """Gives any column, with its blank cells. The csv module makes at most one pass for all."""

        @cache
        def by_row() -> list[Cells]:
            groups = [[column] for column in range(width)]
            return self._by_row(groups, width, misfit or (lambda fields: None), trim=False)

        @cache
        def column(at: int) -> Cells:
            fits = misfit is None or (self._fields and self._fields.has_width(width))
            return (self._split([at]) if fits else None) or by_row()[at]

        return column

    def _split(self, group: Sequence[int]) -> Cells | None:
        found = self._fields.words(group) if self._fields else None
        if found is None:
            return None
        cells = Cells(*found, self._blame(len(group)))
        if '"' not in "".join(cells.words):
            return cells
        words = cells.words.copy()
        for at, word in enumerate(words):
            if '"' in word:
                if (match := _QUOTED.fullmatch(word)) is None:
                    return None
                words[at] = match[1].replace('""', '"')
        return cells.renamed(words)

    def _by_row(self, groups: Groups, width: int, misfit: Misfit, trim: bool = True) -> list[Cells]:
        seen: list[dict[str, int]] = [defaultdict(count().__next__) for _ in groups]
        parts = [[np.empty(0, np.int64)] for _ in groups]
        rows, needed = self.rows(trim), max(chain(*groups), default=-1) + 1
        while batch := list(islice(rows, _BATCH)):
            for line, fields in batch:
                if len(fields) != width:
                    if fault := misfit(fields):
                        cause, advice = (fault, None) if isinstance(fault, str) else fault
                        raise self.text.error(cause, line, advice)
                    fields += [""] * (needed - len(fields))
            for group, codes, part in zip(groups, seen, parts, strict=True):
                words = [fields[column] for _, fields in batch for column in group]
                part.append(np.fromiter(map(codes.__getitem__, words), np.int64, len(words)))
        return [
            Cells(list(codes), np.concatenate(part), self._blame(len(group)))
            for group, codes, part in zip(groups, seen, parts, strict=True)
        ]

    def _blame(self, cells_a_row: int) -> Callable[[int, str], FormatError]:
        return lambda cell, cause: self.error(cell // cells_a_row, cause)


def fields_found(fields: Sequence[str]) -> str:
    return f"{len(fields)} field{'s' * (len(fields) != 1)} ({quoted(' '.join(fields[:20]))})"
