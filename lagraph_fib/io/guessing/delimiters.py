"""Finds what separates the fields of an edge list, and which of its lines are comments."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice

from ..tokens.numbers import is_number
from ..tokens.table import Table
from ..tokens.text import Text
from .header import SAMPLE_ROWS, named_ends

MARKS = "#%"
COMMENT = f"[{MARKS}]|```"  # text copied from a README or a chat brings its fence
SURE_COMMENT = rf"[{MARKS}](?!\w)|```"  # "#python" may be a name

_SAMPLE_COLUMNS = 2000  # characters of a line that are looked at
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_DECIMAL_COMMA = re.compile(r"[^\s,;]+ +[^\s,;]+(?: +[-+]?[\d.]+(?:,\d+)?)+")
_NUMBERS = re.compile(r"[-+.\deE \t]+")


def open_table(text: Text, delimiter: str | None) -> Table:
    line, content = next(text.filled_lines(), (0, ""))
    if hint := re.fullmatch(r'"?sep=(.)"?[,;]*', content):  # Excel's way to name the delimiter
        text, delimiter = text.after(line), delimiter or hint[1]
    lines = _sample(text, COMMENT) or _sample(text, SURE_COMMENT)
    table = Table(text, COMMENT, delimiter or _likeliest(lines))
    return replace(table, comment=SURE_COMMENT) if _has_hashtags(table, lines) else table


def _sample(text: Text, comment: str) -> list[str]:
    lines = (line for _, line in text.filled_lines() if not re.match(comment, line))
    return [line[:_SAMPLE_COLUMNS] for line in islice(lines, SAMPLE_ROWS)]


def _unquoted(line: str) -> str:
    """Without what quotes protect: delimiters and comment marks."""
    return _QUOTED.sub(lambda match: re.sub(rf'[\s,;|"{MARKS}]', "", match[0]) or "_", line)


def rough_fields(line: str, delimiter: str) -> list[str]:
    """Roughly the fields: enough to count them and to see what kind they are."""
    line = _unquoted(line[:_SAMPLE_COLUMNS])
    return line.split() if delimiter == " " else line.split(delimiter)


def _likeliest(lines: list[str]) -> str:
    """The first delimiter that gives a header, the most rows, and the most numeric weights."""
    lines = [_unquoted(line).partition(" # ")[0] for line in lines if line.strip(",;| \t")]
    body = lines[len(lines) // 2 :]
    numeric = [line for line in lines if _NUMBERS.fullmatch(line)]
    if any(" " in line.replace(" \t", "\t").replace("\t ", "\t") for line in numeric):
        return " "  # numbers are separated by spaces, and perhaps by tabs too
    if all(map(_SPACED_DECIMAL_COMMA.fullmatch, body)):
        return " "

    def merit(delimiter: str) -> tuple[bool, int, int]:
        rows = [fields for line in lines if len(fields := rough_fields(line, delimiter)) > 1]
        weighted = sum(len(fields) > 2 and is_number(fields[2]) for fields in rows)
        headed = any(named_ends(fields) for fields in rows[:10])
        return headed, len(rows), weighted

    best = max("\t;,|", key=merit)
    headed, rows, _ = merit(best)
    in_body = sum(len(rough_fields(line, best)) > 1 for line in body)
    if best == "\t" and not headed and not any(" " in line for line in lines):
        # Tabs that pad names into columns, rather than stand around empty cells.
        return " " if any(re.match(r"[^\t]+\t\t[^\t]+\t", line) for line in lines) else best
    return best if headed or 2 * rows > len(lines) or 2 * in_body > len(body) else " "


def _has_hashtags(table: Table, lines: list[str]) -> bool:
    """Whether names begin with a comment mark, as one in the second column shows."""
    if any(line[0].isdigit() for line in lines[-1:]):
        return False
    rows = (rough_fields(line, table.delimiter) for line in _sample(table.text, SURE_COMMENT))
    return any(len(fields) > 1 and re.match(rf" *[{MARKS}]\w", fields[1]) for fields in rows)
