"""Excel workbooks, through Calamine. A sheet becomes CSV, so that it means what CSV means."""

from __future__ import annotations

import csv
import inspect
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from ...errors import FormatError
from ...extras import import_extra
from ..advice import advise
from ..guessing.header import named_ends
from ..guessing.vocabulary import words_of
from ..tokens import limits
from ..tokens.archives import Archive
from ..tokens.source import File, check_size
from ..tokens.text import Text, quoted

_PLACE = re.compile(
    rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)["'](?![^<>]{0,200}/>)"""
)  # of a filled cell
_ROW, _CELL, _STRING = (re.compile(rb"<(?:\w+:)?%b[\s/>]" % tag) for tag in (b"row", b"c", b"si"))
_SHARED = re.compile(rb"""\bt\s*=\s*["']s["'][^<>]{0,200}+>\s*<(?:\w+:)?v>(\d{1,9})""")
_STRINGS = re.compile(rb"""\buniqueCount\s*=\s*["'](\d{1,30})""")
_EDGE_SHEETS = {"edges", "edge", "edgelist", "links", "arcs"}
_TITLE_ROWS = 30


def _check_parts(file: File) -> None:
    """Calamine fills a sheet's whole rectangle, and ends the process if memory is lacking."""
    archive = Archive.of(file)
    lengths: list[int] = []  # of the shared strings, which are copied into each cell
    uses: Counter[bytes] = Counter()
    for name in archive.members:
        data = archive.read(name)
        if b"<!ENTITY" in data:
            raise FormatError(f"{name} declares XML entities, which are not read", file.name)
        if (cells := _declared_cells(data)) > max(limits.UNBACKED_CELLS, len(data)):
            cause = f"{name} spans {cells:,} cells, nearly all empty, which is past the limit"
            raise FormatError(f"{cause}; delete the stray ones, or save it as CSV", file.name)
        if name.lower().endswith("sharedstrings.xml"):
            lengths = list(map(len, _STRING.split(data)[1:]))
        uses.update(_SHARED.findall(data))
    copies = (lengths[int(at)] * count for at, count in uses.items() if int(at) < len(lengths))
    check_size(sum(copies), file.packed, file.name)


def _declared_cells(data: bytes) -> int:
    """A row or cell that does not say its place follows the one before."""
    places, rows = _PLACE.findall(data), _ROW.split(data)[1:]
    heights = [len(rows), *(int(row[:30]) for row in {row for _, row in places})]
    widths = [len(_CELL.findall(max(rows, key=len, default=b"")))]
    widths += map(_column_number, {column for column, _ in places})
    return max([max(heights) * max(widths), *map(int, _STRINGS.findall(data))])


def _column_number(letters: bytes) -> int:
    return sum((letter % 32) * 26**at for at, letter in enumerate(reversed(letters[:10])))


def _cell(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return str(value).replace("\r", "").replace("\n", " ").replace("\0", "")


def _choose(sheets: dict[str, list[list[Any]]], text: Text, words: set[str]) -> str:
    """The only sheet with anything in it, or the only one that is called or headed as wanted."""
    filled = [name for name, rows in sheets.items() if rows]
    if not filled:
        raise text.error("the workbook is empty")
    called = [name for name in filled if words & set(words_of(name))]
    headed = [
        name
        for name in filled
        if any(named_ends(list(map(_cell, row))) for row in islice(sheets[name], _TITLE_ROWS))
        == (words is _EDGE_SHEETS)
    ]
    first, *others = called or headed or filled
    if others and words is not _EDGE_SHEETS:
        text.warn(f"the vertices are read from the sheet {quoted(first)}; call theirs 'nodes'")
    elif others:
        advice = advise("say which with {} or {}", {"sheet": first}, {"sheet": others[0]})
        cause = f"the sheet {quoted(first)} is read, but {quoted(others[0])} could be meant"
        text.warn(cause, None, advice)
    return first


def _find(names: list[str], wanted: str | int, text: Text) -> str:
    for name in names:
        if name.casefold() == str(wanted).casefold() and isinstance(wanted, str):
            return name
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise text.error(f"there is no sheet {wanted!r}; they are {', '.join(map(quoted, names))}")


def _sheet(book: Any, name: str) -> Any:
    """Merged ranges are not needed. A Calamine that can skip them warns unless it is told."""
    if "load_merged_cells" in inspect.signature(book.get_sheet_by_name).parameters:
        return book.get_sheet_by_name(name, load_merged_cells=False)
    return book.get_sheet_by_name(name)


def _rows(sheet: Any, text: Text, checked: bool) -> list[list[Any]]:
    """An .xls shows its size only now, before each cell becomes an object."""
    cells = (sheet.total_height + 1) * (sheet.total_width + 1)
    if not checked and cells > limits.UNBACKED_CELLS:
        raise text.error(f"a sheet spans {cells:,} cells, which is past the limit of an .xls")
    return list(sheet.to_python(skip_empty_area=False))


def sheet_text(file: File, sheet: str | int | None, words: set[str] = _EDGE_SHEETS) -> Text:
    """A sheet with a line for each row, and commas between the cells. ``words`` may name it."""
    calamine = import_extra("python_calamine", "excel", "reading Excel")
    assert not isinstance(file.data, str)
    if zipped := file.data.startswith(b"PK"):
        _check_parts(file)
    text = Text(file.name, "")
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        names = book.sheet_names if sheet is None else [_find(book.sheet_names, sheet, text)]
        sheets = {name: _rows(_sheet(book, name), text, zipped) for name in names}
    except BaseException as error:
        # A panic in Calamine's Rust is no Exception, and its class cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if isinstance(error, OverflowError) or (panic and "OverflowError" in str(error)):
            cause = f"a date or a time is out of range ({error}); format its cell as a number"
            raise text.error(cause) from None
        if panic or isinstance(error, calamine.CalamineError):
            raise text.error(f"the workbook is damaged or locked ({error})") from None
        raise
    name = _choose(sheets, text, words)
    rows = [list(map(_cell, row)) for row in sheets[name]]
    margin = next((at for at in range(len(rows[0])) if any(row[at] for row in rows)), 0)
    sink = io.StringIO()
    csv.writer(sink, lineterminator="\n").writerows(row[margin:] for row in rows)
    return Text(file.name, sink.getvalue())
