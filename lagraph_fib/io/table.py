"""The body of a file as rows and columns: the one tokenizer of every tabular format."""

from __future__ import annotations

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import FormatError
from .scanning import NotPlain, Scan
from .text import Text, quoted

Row = tuple[int, list[str]]  # a line number and its fields
Pick = Callable[[Scan, slice], NDArray[Any]]

_BATCH = 512  # rows held as lists at a time; more only keeps the cycle collector busy
_REMARK = re.compile(r' [#%]( [^"]*)?$')


@dataclass(frozen=True)
class Cells:
    """Some columns of a table, row by row: their distinct words, and which stands in each cell."""

    words: list[str]
    codes: NDArray[np.int64]
    blame: Callable[[int, str], FormatError]  # the error for a cell

    def error(self, word: int, cause: str) -> FormatError:
        return self.blame(int((self.codes == word).argmax()), cause)


@dataclass(frozen=True)
class Table:
    """Rows of fields. Empty rows and comments are passed over."""

    text: Text
    comment: str  # a pattern for the start of a comment line
    delimiter: str = " "  # a space stands for any run of spaces and tabs
    tag: str = ""  # the word that begins every row, and is no field

    def after(self, line: int) -> Table:
        return replace(self, text=self.text.after(line))

    def rows(self) -> Iterator[Row]:
        """Each row, without its empty last fields."""
        comment = re.compile(f"[ \t]*(?:{self.comment})").match
        padded_quote = re.compile(f'(?<!")" +(?={re.escape(self.delimiter)}|$)')
        spaced, first = self.delimiter == " ", 0

        def feed() -> Iterator[str]:
            nonlocal first
            for number, line in self.text.lines():
                if comment(line):
                    continue
                if spaced:
                    line = line.replace("\t", " ").strip()
                    if "#" in line or "%" in line:
                        line = _REMARK.sub("", line)
                elif '" ' in line:
                    line = padded_quote.sub('"', line)
                first = first or number
                yield line + "\n"

        reader = csv.reader(feed(), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            for fields in reader:
                number, first = first, 0
                while fields and not fields[-1].strip():
                    fields.pop()
                if fields:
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
        parts: list[list[NDArray[Any]]] = [[] for _ in picks]
        try:
            for block in self.text.blocks():
                scan = self._scan(block, decimal)
                if ((scan.counts != width) & (scan.counts != 0)).any():
                    return None
                for part, (column, pick) in zip(parts, picks.items(), strict=True):
                    part.append(pick(scan, slice(column, None, width)).copy())
        except NotPlain:
            return None
        return [np.concatenate(part or [np.empty(0, np.int64)]) for part in parts]

    def _scan(self, block: str, decimal: str) -> Scan:
        try:
            return self._scan_rows(f"\n{block}", decimal)
        except NotPlain:
            block = re.sub(f"\n[ \t]*(?:{self.comment}).*", "", f"\n{block}")
            block = block.replace(f"{self.delimiter} ", self.delimiter)
            return self._scan_rows(block, decimal)

    def _scan_rows(self, block: str, decimal: str) -> Scan:
        if not self.tag:
            return Scan(block, self.delimiter, decimal)
        untagged = block.replace(f"\n{self.tag} ", "\n ")
        scan = Scan(untagged, self.delimiter, decimal)
        if len(block) - len(untagged) != len(self.tag) * np.count_nonzero(scan.counts):
            raise NotPlain
        return scan

    def cells(
        self, groups: Sequence[Sequence[int]], width: int, misfit: Callable[[list[str]], str | None]
    ) -> list[Cells]:
        """Each group of columns. ``misfit`` says what is wrong with a row of another width."""
        seen: list[dict[str, int]] = [defaultdict(count().__next__) for _ in groups]
        parts = [[np.empty(0, np.int64)] for _ in groups]
        rows = self.rows()
        while batch := list(islice(rows, _BATCH)):
            for line, fields in batch:
                if len(fields) != width and (cause := misfit(fields)):
                    raise self.text.error(cause, line)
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
