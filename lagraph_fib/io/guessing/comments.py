"""Lines behind a comment mark that may be no comments: a header, or a row such as ``#N/A,3``."""

from __future__ import annotations

import csv
import re
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ..advice import advise
from ..tokens.numbers import is_number
from ..tokens.table import Row, Table
from ..tokens.text import SHIELD, Text, quoted
from .delimiters import MARKS, rough_fields
from .header import named_ends
from .sample import Sample
from .vocabulary import is_id, paired_ends

_LAST_COMMENTS = 5  # a rule or a line of counts may stand between the names and the rows
_LONGEST_HEADER = 100_000
_QUOTED_FIELD = re.compile(r'(?<=[,;\t|])"(?:[^"]++|"")*+"(?![^,;\t|\n])')
_MARKED = re.compile(rf"\n([ \t]*[{MARKS}].*)")


def commented_header(
    table: Table, rows: list[Row], wanted: Sequence[object] = (), asserted: bool = False
) -> Row | None:
    """The names in a comment above the rows, as in SNAP's ``# FromNodeId ToNodeId``.

    A comment that could be a sentence counts only if its words are known or ``wanted``, or if the
    user has ``asserted`` that there is a header, and the first row has numbers.
    """
    first = rows[0][1]
    asked = {name.casefold() for name in wanted if isinstance(name, str)}
    for line, comment in reversed(deque(table.text.preamble(MARKS), _LAST_COMMENTS)):
        for delimiter in dict.fromkeys((table.delimiter, "\t", ",", " ")):
            names = _fields(comment[:_LONGEST_HEADER], delimiter)
            if len(names) != len(first) or len(set(names)) < max(len(names), 2):
                continue
            if any(map(is_number, names)):
                continue
            worded = delimiter == " " or f"{delimiter} " in comment
            glued = _is_glued(table.text, line)
            prose = worded and (delimiter == " " or not glued)
            ends = paired_ends(names, (0, 1, 2), header=True)
            known = named_ends(names) or is_id(names[0]) or (ends and ends.head == ends.tail + 1)
            if (
                known
                or (asserted and any(map(is_number, first)))
                or asked & set(map(str.casefold, names))
            ):
                return line, names
            # Above words, #who,whom could as well be a row.
            if not prose and (asserted or any(map(is_number, first)) or not glued):
                return line, names
    return None


def header_at(table: Table, line: int, wanted: Sequence[object] = ()) -> Row | None:
    """The header that the user puts on this line or below it, behind a comment mark or not."""
    table = table.after(line - 1)
    if (row := next(table.rows(), None)) is None or named_ends(row[1]):
        return row
    return commented_header(table, [row], wanted, asserted=True) or row


def _fields(comment: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        comment = comment.replace("\t", " ")
    fields = next(csv.reader([comment], delimiter=delimiter, skipinitialspace=True), [])
    while fields and not fields[-1].strip():
        fields.pop()
    return [field.strip() for field in fields]


def _is_glued(text: Text, line: int) -> bool:
    return not next(text.after(line - 1).filled_lines())[1].lstrip(MARKS)[:1].isspace()


def shaped_as(table: Table, sample: Sample) -> Callable[[str], bool]:
    """The test of whether a comment has the fields of a row, with numbers where those have them."""
    numeric = [at for at in range(1, sample.width) if sample.is_numeric(at)]
    lengths = {*map(len, sample.rows), sample.width}
    is_comment = re.compile(table.comment).match

    def is_row(line: str) -> bool:
        fields = rough_fields(line, table.delimiter)
        delimited, written = table.delimiter != " ", len(fields)
        while not fields[-1].strip():
            fields.pop()
        if not is_comment(line) or len(fields) > max(lengths) or named_ends(fields):
            return False
        whole = len(fields) in lengths
        cells = [fields[at].strip() for at in numeric if at < len(fields)]
        # A mark that stands apart begins a sentence, unless delimited numbers follow it.
        if line.lstrip(MARKS)[:1] in " \t".replace(table.delimiter.strip(" "), ""):
            return whole and delimited and bool(cells) and all(map(is_number, cells))
        if any(is_number(cell) or cell.startswith("#") for cell in cells):
            return whole or delimited  # a spreadsheet's row may have gaps
        return not cells and len(fields) > 1 and (whole or written in lengths)

    return is_row


def marked_rows(text: Text, is_row: Callable[[str], object], comments: bool | None) -> Text | None:
    """Warns of the comments that pass for rows; or gives the text in which they are rows.

    ``comments`` is the user's choice of whether they are comments.
    """
    found = [] if comments else [start for start, line in _marked(text) if is_row(line.strip())]
    if not (found := _outside_quotes(text, found)):
        return None
    content = text.content
    if comments is False:
        pieces = (content[a:b] for a, b in zip([0, *found], [*found, None], strict=True))
        return replace(text, content=SHIELD.join(pieces))
    first = quoted(content[found[0] : found[0] + 100].partition("\n")[0])
    others = f", and so are {len(found) - 1:,} more" * (len(found) > 1)
    text.warn(
        f"read as a comment{others}, though {first} has the shape of a row",
        text.line + content.count("\n", text.start, found[0]),
        advise(
            "read such rows with {}, or confirm with {}", *({"comments": x} for x in (False, True))
        ),
    )
    return None


def _outside_quotes(text: Text, starts: list[int]) -> list[int]:
    """Without the lines that go on with a quoted field."""
    if not starts:
        return starts
    spans = (field.span() for field in _QUOTED_FIELD.finditer(text.content, text.start))
    borders = list(chain.from_iterable(spans))
    return [start for start in starts if bisect_right(borders, start) % 2 == 0]


def _marked(text: Text) -> Iterator[tuple[int, str]]:
    """Each line that begins with a mark, and where. The search ends at the last mark."""
    content, start = text.content, text.start
    if (last := max(content.rfind(mark, start) for mark in MARKS)) < 0:
        return
    stop = content.find("\n", last) + 1 or len(content)
    second = content.find("\n", start) + 1 or len(content)
    if top := _MARKED.match("\n" + content[start:second]):
        yield start + top.start(1) - 1, top[1]
    for match in _MARKED.finditer(content, start, stop):
        yield match.start(1), match[1]
