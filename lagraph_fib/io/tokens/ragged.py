"""Lines that hold any number of words each, as METIS, adjacency lists and OR-Library have them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from .numbers import typed_cells
from .scanning import Pick, Scan, scan_blocks
from .table import Cells
from .text import Text

_COMMENT = r"[ \t]*[#%].*"


@dataclass(frozen=True)
class Ragged:
    """Every line that is no comment counts, an empty one too."""

    text: Text
    split: Callable[[str], list[str]] = str.split

    def _lines(self) -> Iterator[tuple[int, str]]:
        return (entry for entry in self.text.lines(empty=True) if not re.match(_COMMENT, entry[1]))

    def error(self, row: int, cause: str) -> FormatError:
        return self.text.error(cause, next(islice(self._lines(), row, None))[0])

    def word_error(self, counts: NDArray[Any], word: int, cause: str) -> FormatError:
        return self.error(int(counts.cumsum().searchsorted(word, "right")), cause)

    def plain(self, pick: Pick) -> list[NDArray[Any]] | None:
        """How many words each line has, and all the words, if they are plain numbers."""

        def words(block: str) -> list[NDArray[Any]]:
            scan = Scan(re.sub(f"\n{_COMMENT}", "", f"\n{block}"))
            return [scan.counts[1:], pick(scan, slice(None))]

        return scan_blocks(self.text.blocks(), words)

    def cells(self) -> tuple[NDArray[Any], Cells]:
        seen: dict[str, int] = defaultdict(count().__next__)
        lengths: list[int] = []
        codes: list[int] = []
        for _, line in self._lines():
            words = self.split(line)
            lengths.append(len(words))
            codes.extend(map(seen.__getitem__, words))
        counts = np.array(lengths, np.int64)
        return counts, Cells(
            list(seen),
            np.array(codes, np.int64),
            lambda word, cause: self.word_error(counts, word, cause),
        )

    def numbers(self, whole: bool) -> tuple[NDArray[Any], NDArray[Any]]:
        if plain := self.plain(Scan.integers if whole else Scan.numbers):
            return plain[0], plain[1]
        counts, cells = self.cells()
        return counts, typed_cells(cells, np.int64 if whole else None)
