"""The body of a file as rows and columns: the one tokenizer of every tabular format."""

from __future__ import annotations

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from .scanning import NotPlain, Scan, scan_blocks
from .text import Text, quoted

Row = tuple[int, list[str]]  # a line number and its fields
Pick = Callable[[Scan, slice], NDArray[Any]]
Groups = Sequence[Sequence[int]]
Misfit = Callable[[list[str]], str | None]

_BATCH = 512  # rows held as lists at a time; more only keeps the cycle collector busy
_REMARK = re.compile(r" [#%]( |$)")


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
                    if remark := _REMARK.search(line, line.rfind('"') + 1):
                        line = line[: remark.start()]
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

    def cells(self, groups: Groups, width: int, misfit: Misfit) -> list[Cells]:
        """Each group of columns. ``misfit`` says what is wrong with a row of another width."""
        seen: list[dict[str, int]] = [defaultdict(count().__next__) for _ in groups]
        parts = [[np.empty(0, np.int64)] for _ in groups]
        for batch in self._batches(groups, width, misfit):
            for words, codes, part in zip(batch, seen, parts, strict=True):
                part.append(np.fromiter(map(codes.__getitem__, words), np.int64, len(words)))
        return [
            Cells(list(codes), np.concatenate(part), self._blame(len(group)))
            for group, codes, part in zip(groups, seen, parts, strict=True)
        ]

    def _batches(self, groups: Groups, width: int, misfit: Misfit) -> Iterator[list[list[str]]]:
        """The words of each group: split a block at a time while that is safe, then by row."""
        done = next(self.rows(), (1, []))[0] - 1
        for block in self.text.after(done).blocks():
            if (columns := self._split(block, width)) is None:
                break
            done += len(columns[0])
            picked = ([columns[column] for column in group] for group in groups)
            yield [list(chain.from_iterable(zip(*group, strict=True))) for group in picked]
        rows = self.after(done).rows()
        while batch := list(islice(rows, _BATCH)):
            for line, fields in batch:
                if len(fields) != width and (cause := misfit(fields)):
                    raise self.text.error(cause, line)
            yield [[fields[column] for _, fields in batch for column in group] for group in groups]

    def _split(self, block: str, width: int) -> list[list[str]] | None:
        """The columns of a block whose every line is a full row, without quotes or comments."""
        if self.tag or any(special in block for special in '"#%`'):
            return None
        gap, stride = self.delimiter, width + 1
        block = block.replace("\t", " ") if gap == " " else block
        words = block.replace("\n", f"{gap}\n{gap}").split(gap)
        ends = block.count("\n")
        if len(words) != ends * stride + width or words[width::stride].count("\n") != ends:
            return None
        columns = [words[column::stride] for column in range(width)]
        return columns if all(words) and all(map(str.strip, columns[-1])) else None

    def _blame(self, cells_a_row: int) -> Callable[[int, str], FormatError]:
        return lambda cell, cause: self.error(cell // cells_a_row, cause)


def fields_found(fields: Sequence[str]) -> str:
    return f"{len(fields)} field{'s' * (len(fields) != 1)} ({quoted(' '.join(fields[:20]))})"
