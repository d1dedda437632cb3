"""Python's tuples and dicts in a line of text, as NetworkX writes nodes and attributes."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from ...graph.columns import Columns
from ..edges import Data, Edges, Options
from ..tokens.table import Cells, distinct_values
from ..tokens.text import Text
from .certainty import settled
from .columns import choose_attribute
from .delimiters import MARKS
from .header import SAMPLE_ROWS
from .sample import Sample

TUPLE = r"\((?:[^()\n]|\([^()\n]*+\))*+\)"
# What stands before a line's dict, with the delimiter, and the dict.
ATTRIBUTES = re.compile(r"^([^{\n]*+)(?<=[ \t,;|])(\{(?:['\"].*)?\})[ \t]*$", re.MULTILINE)

_VALUE = r": (?:np\.\w+\()?'?([^,)}']*)"
_ITEM = re.compile(r"[{ ]['\"]([^'\"]+)['\"]" + _VALUE)
_SCALAR = re.compile(r"(?<=: )np\.\w+\(([^()]*)\)")  # as NumPy prints its numbers
_TUPLES = re.compile(rf"^({TUPLE})([ \t,;|]+)({TUPLE})(?=[ \t,;|]|$)", re.MULTILINE)
_WHOLE_ROW = re.compile(r"^\(([^(){},\n]*,[^(){}\n]*)\),?[ \t]*$", re.MULTILINE)

Settle = Callable[[Edges], Edges]  # what remains to be done, once the edges are read


def as_columns(text: Text, options: Options) -> tuple[Text, Options, Settle | None]:
    """``(0, 0) (0, 1) {'weight': 3}`` as ``"(0, 0)" "(0, 1)" 3``, and ``(1, 2)`` as ``1, 2``."""
    first = next(text.filled_lines(MARKS), (0, ""))[1]
    settle = None
    if ATTRIBUTES.search(first):
        text, weighted, settle = without_attributes(text, options)
        weight = 3 if weighted else False
        options = replace(options, weight=weight, header=False, two_way=None, one_way=None)
    if (tuples := _TUPLES.match(first)) and "," in tuples[1]:
        text = replace(text, content=_TUPLES.sub(r'"\1"\2"\3"', text.content))
        options = replace(options, header=options.header or False)
    elif _WHOLE_ROW.match(first):
        bare = _WHOLE_ROW.sub(lambda row: row[1].replace("'", '"'), text.content)
        text = replace(text, content=bare)
    return text, options, settle


def without_attributes(text: Text, options: Options) -> tuple[Text, bool, Settle]:
    """The text with each dict of attributes cut down to its weight; and whether there are any."""
    top = [
        dict(_ITEM.findall(m[2])) for m in islice(ATTRIBUTES.finditer(text.content), SAMPLE_ROWS)
    ]
    names = list(dict.fromkeys(name for found in top for name in found))
    wanted, direction = options.weight, options.direction_column
    for sought in (wanted if isinstance(wanted, str) else "weight", direction):
        if sought not in names and f"'{sought}': " in text.content:
            names.append(str(sought))
    rows = [[found.get(name, "") for name in names] for found in top]
    sample = Sample(names, rows, len(names), lambda cause, advice: text.error(cause, None, advice))
    choice = choose_attribute(sample, None if wanted == 3 else wanted, direction)

    def finder(column: int, default: str) -> Callable[[re.Match[str]], str]:
        search = re.compile(rf"[{{ ]['\"]{re.escape(names[column])}['\"]{_VALUE}").search
        return lambda line: found[1] if (found := search(line[2])) else default

    def settle(edges: Edges) -> Edges:
        def column(at: int) -> Cells:
            words = list(map(finder(at, ""), ATTRIBUTES.finditer(text.content)))
            if len(words) != len(edges.tails):
                raise text.error(f"{names[at]!r} gives directions, but some edges have no {{}}")
            return Cells(*distinct_values(words), edges.error)

        if options.keep:
            weight = None if choice.weight is None else names[choice.weight]
            edges = replace(edges, data=Data(_records(text, len(edges.tails)), weight=weight))
        return settled(edges, sample, choice, column, options)

    if choice.weight is None:
        content = ATTRIBUTES.sub(lambda line: line[1][:-1], text.content)
    else:
        weight = finder(choice.weight, "1")
        content = ATTRIBUTES.sub(lambda line: line[1] + weight(line), text.content)
    return replace(text, content=content), choice.weight is not None, settle


def _records(text: Text, count: int) -> Columns:
    """The attributes of each edge. They are only parsed, and never run."""
    records: list[Any] = []
    for match in ATTRIBUTES.finditer(text.content):
        if match[1].lstrip().startswith(tuple(MARKS)):
            continue
        try:
            records.append({**ast.literal_eval(_SCALAR.sub(r"\1", match[2]))})
        except (ValueError, SyntaxError, TypeError, RecursionError):
            line = text.content.count("\n", 0, match.start()) + 1
            cause = "these attributes are no plain values, so they cannot be kept"
            raise text.error(cause, line) from None
    if len(records) != count:
        raise text.error("the attributes cannot be kept, since some edges have no {}")
    return Columns.of_records(records, dict.fromkeys(name for row in records for name in row))
