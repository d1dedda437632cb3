"""Python's tuples and dicts in a line of text, as NetworkX writes nodes and attributes."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice

from ..edges import Options
from ..tokens.text import Text
from .columns import attribute_weight
from .delimiters import MARKS
from .header import SAMPLE_ROWS
from .sample import Sample

TUPLE = r"\((?:[^()\n]|\([^()\n]*+\))*+\)"
# What stands before a line's dict, with the delimiter, and the dict.
ATTRIBUTES = re.compile(r"^([^{\n]*+)(?<=[ \t,;|])(\{(?:['\"].*)?\})[ \t]*$", re.MULTILINE)

_VALUE = r": (?:np\.\w+\()?'?([^,)}']*)"
_ITEM = re.compile(r"[{ ]['\"]([^'\"]+)['\"]" + _VALUE)
_TUPLES = re.compile(rf"^({TUPLE})([ \t,;|]+)({TUPLE})(?=[ \t,;|]|$)", re.MULTILINE)
_WHOLE_ROW = re.compile(r"^\(([^(){},\n]*,[^(){}\n]*)\),?[ \t]*$", re.MULTILINE)


def as_columns(text: Text, options: Options) -> tuple[Text, Options]:
    """``(0, 0) (0, 1) {'weight': 3}`` as ``"(0, 0)" "(0, 1)" 3``, and ``(1, 2)`` as ``1, 2``."""
    first = next(text.filled_lines(MARKS), (0, ""))[1]
    if ATTRIBUTES.search(first):
        text, weighted = without_attributes(text, options.weight)
        options = replace(options, weight=3 if weighted else False, header=False)
    if (tuples := _TUPLES.match(first)) and "," in tuples[1]:
        text = replace(text, content=_TUPLES.sub(r'"\1"\2"\3"', text.content))
        options = replace(options, header=options.header or False)
    elif _WHOLE_ROW.match(first):
        bare = _WHOLE_ROW.sub(lambda row: row[1].replace("'", '"'), text.content)
        text = replace(text, content=bare)
    return text, options


def without_attributes(text: Text, wanted: str | int | None) -> tuple[Text, bool]:
    """The text with each dict of attributes cut down to its weight; and whether there are any."""
    top = [
        dict(_ITEM.findall(m[2])) for m in islice(ATTRIBUTES.finditer(text.content), SAMPLE_ROWS)
    ]
    names = list(dict.fromkeys(name for found in top for name in found))
    sought = wanted if isinstance(wanted, str) else "weight"
    if sought not in names and f"'{sought}': " in text.content:
        names.append(sought)
    rows = [[found.get(name, "") for name in names] for found in top]
    sample = Sample(names, rows, len(names), lambda cause, advice: text.error(cause, None, advice))
    column = attribute_weight(sample, None if wanted == 3 else wanted)
    if column is None:
        return replace(text, content=ATTRIBUTES.sub(lambda m: m[1][:-1], text.content)), False
    weight = re.compile(rf"[{{ ]['\"]{re.escape(names[column])}['\"]{_VALUE}")

    def cut(attributes: re.Match[str]) -> str:
        found = weight.search(attributes[2])
        return attributes[1] + (found[1] if found else "1")

    return replace(text, content=ATTRIBUTES.sub(cut, text.content)), True
