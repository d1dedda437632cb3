"""Files that list vertices, or pairs of them. The graph's names show where a header ends."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, takewhile

import numpy as np
from numpy.typing import NDArray

from ..errors import FormatError
from ..io.formats import excel
from ..io.guessing.delimiters import COMMENT, MARKS, SURE_COMMENT, open_table
from ..io.guessing.foreign import refuse_foreign
from ..io.guessing.header import SAMPLE_ROWS
from ..io.guessing.sample import Sample
from ..io.guessing.vocabulary import Ends, is_index, paired_ends, words_of
from ..io.tokens.archives import open_file
from ..io.tokens.names import tidy
from ..io.tokens.table import Cells, Row, Table, fields_found
from ..io.tokens.text import Text, as_text, quoted
from .lookup import Directory
from .messages import counted

# The words of a column's title. All but the vague ones pick it from among several.
_STARTS = frozenset({"source", "sources", "src", "from", "origin", "origins", "start"})
_ENDS = frozenset({"target", "targets", "dst", "to", "destination", "destinations", "dest", "end"})
_VERTEX = frozenset({"vertex", "vertices", "node", "nodes"})
_VAGUE = frozenset({"id", "ids", "name", "names", "label", "labels"})
_TITLES = _STARTS | _ENDS | _VERTEX | _VAGUE
# A spreadsheet's failed look-up, such as #N/A or #REF!, is a row.
_COMMENT = rf"(?!#N/A|#[A-Z/0]+[!?])(?:{COMMENT})"
_PICK = "--list-columns"


@dataclass(frozen=True)
class Kind:
    """What a file lists."""

    plural: str
    row: str
    width: int = 1
    titles: frozenset[str] = frozenset()  # the words that name its column


SOURCES = Kind("sources", "one vertex", titles=_STARTS)
TARGETS = Kind("targets", "one vertex", titles=_ENDS)
PAIRS = Kind("pairs", "two vertices", 2)


def open_list(path: str, encoding: str | None) -> Text:
    file = open_file(path)
    text = excel.sheet_text(file, 1) if file.kind == "excel" else as_text(file, encoding)
    refuse_foreign(text, "list the vertices as CSV")
    return text


def read_list(
    text: Text, kind: Kind, directory: Directory, wanted: Sequence[str] = ()
) -> NDArray[np.int64]:
    """A row of vertices for each of the file's. ``wanted`` are the columns that the user named."""
    table = _table(text, kind, directory)
    rows = list(islice(table.rows(), SAMPLE_ROWS))
    header = _header(text, rows, kind, directory, wanted)
    body = table if header is None else table.after(header[0])
    if next(body.rows(), None) is None:
        held = "holds only a header" if header else "is empty, or holds only comments"
        raise text.error(f"there are no {kind.plural}: the file {held}")
    line, first = header or rows[0]
    titles = list(map(tidy, first)) if header else []
    if wanted:
        sample = Sample(titles, [], len(first), lambda cause, _: text.error(cause, line))
        columns = [sample.find(column, kind.plural + "'") for column in wanted]
    else:
        columns = _titled(titles, kind) or _unindexed(titles)
    if header and len(columns) != kind.width:
        cause = f"expected {kind.row} on each line, but the header has {fields_found(titles)}"
        raise text.error(cause + f"; pick with {_PICK}" * (len(columns) > kind.width), line)
    width = len(first) if header or wanted else kind.width
    columns = columns or list(range(width))

    def misfit(fields: list[str]) -> str | None:
        if max(columns) < len(fields) and (len(fields) < width or (wanted and not header)):
            return None
        expected = kind.row if width == kind.width else counted(width, "field")
        remedy = f"; put quotes around a name that holds the separator, or pick with {_PICK}"
        return f"expected {expected}, but found {fields_found(fields)}" + remedy * (
            len(fields) > width
        )

    (cells,) = body.cells([columns], width, misfit)
    return _vertices(cells, directory, 0 if header else kind.width).reshape(-1, kind.width)


def _table(text: Text, kind: Kind, directory: Directory) -> Table:
    """Split by the delimiter that finds the vertices of the most rows."""
    table = open_table(text, None)
    has_hashtags = any(name.startswith(tuple(MARKS)) for name in directory.names)
    table = replace(table, comment=SURE_COMMENT if has_hashtags else _COMMENT)
    # Alone on its line, a name needs no quotes around its spaces and commas: a tab leaves it whole.
    likeliest = "\t" if kind.width == 1 and table.delimiter == " " else table.delimiter

    def merit(delimiter: str) -> int:
        found = 0
        with suppress(FormatError):
            for _, fields in islice(replace(table, delimiter=delimiter).rows(), SAMPLE_ROWS):
                found += directory.count(fields[:SAMPLE_ROWS]) >= kind.width
        return found

    merits = {delimiter: merit(delimiter) for delimiter in ("\t", likeliest, *";,| ")}
    best = max(merits, key=merits.__getitem__)
    return replace(table, delimiter=best if merits[best] else likeliest)


def _header(
    text: Text, rows: list[Row], kind: Kind, directory: Directory, wanted: Sequence[str]
) -> Row | None:
    """The row that names the columns. Whatever stands above it is a title."""
    names = {tidy(column).casefold() for column in wanted if not column.isdigit()}
    above = list(takewhile(lambda row: not directory.count(row[1]), rows))
    for row in rows[: len(above) + 1] if names else ():
        if names <= {tidy(field).casefold() for field in row[1]}:
            return row
    for row in reversed(above):
        if _is_header(row[1], kind):
            return row
    if not above or any(map(_has_digit, above[-1][1])):
        return None
    line, fields = above[-1]
    if not names and (directory.names or len(above) == len(rows)):
        return None  # it may be a misspelt name
    if not wanted and len(fields) == kind.width:
        shown = quoted(" ".join(fields))
        text.warn(f"{shown} is taken for a header; confirm that with {_PICK}", line)
    return line, fields


def _is_header(fields: list[str], kind: Kind) -> bool:
    """Whether its words leave no doubt: ``West End`` or ``Gate 1,Gate 2`` may be unknown names."""
    ends = _named_ends(fields) if kind.width == 2 else None
    if ends and (ends.sure or _TITLES.issuperset(ends.stem)):
        return True
    return any(words and _TITLES.issuperset(words) for words in map(words_of, fields))


def _named_ends(titles: list[str]) -> Ends | None:
    start = int(len(titles) > 2 and is_index(titles[0]))
    return paired_ends(titles, (start, start + 1), header=True)


def _has_digit(field: str) -> bool:
    return any(map(str.isdigit, field))


def _titled(titles: list[str], kind: Kind) -> list[int] | None:
    """The columns whose titles say that they hold the vertices."""
    if kind.width == 2:
        ends = _named_ends(titles)
        return [ends.tail, ends.head] if ends else None
    names = [set(words_of(title)) for title in titles]
    for telling in (kind.titles, _VERTEX):
        known = telling | _VERTEX | _VAGUE
        found = [at for at, name in enumerate(names) if name & telling and name <= known]
        if len(found) == 1:
            return found
    return None


def _unindexed(titles: list[str]) -> list[int]:
    """All columns but the index that pandas writes."""
    return [at for at, title in enumerate(titles) if at or not is_index(title)]


def _vertices(cells: Cells, directory: Directory, unheaded: int) -> NDArray[np.int64]:
    """The vertex in each cell. The first ``unheaded`` cells may be a header of unknown words."""
    known = np.fromiter(map(directory.find, cells.words), np.int64, len(cells.words))
    vertices: NDArray[np.int64] = known[cells.codes]
    if (vertices >= 0).all():
        return vertices
    cell = int((vertices < 0).argmax())
    word = cells.words[cells.codes[cell]].strip()
    if not word:
        raise cells.blame(cell, "a vertex's name is empty; fill it in or delete the row")
    notes = []
    if unheaded and (vertices[:unheaded] < 0).all() and not _has_digit(word):
        notes.append(f"if this line is a header, give its words to {_PICK}")
    if others := np.count_nonzero(known < 0) - 1:
        notes.append(f"{counted(int(others), 'other name is', 'other names are')} unknown too")
    aside = f" ({'; '.join(notes)})" if notes else ""
    raise cells.blame(cell, directory.unknown(word) + aside)
