"""Warnings for edge lists that were read one way, and might have been meant another."""

from __future__ import annotations

import re
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..edges import Edges
from ..tokens.names import is_whole
from ..tokens.table import Table
from ..tokens.text import quoted
from .delimiters import COMMENT, MARKS, rough_fields
from .header import SAMPLE_ROWS, named_ends
from .layout import Layout


def warn_of_header(layout: Layout, labels: list[str], ends: NDArray[np.int64]) -> None:
    """A first row whose names occur nowhere else may be a header that nothing gives away."""
    if len(ends) < 4 or ends[2:].min() < 2 or not any(map(str.isalpha, labels[0])):
        return
    if layout.weight is None or all(map(is_whole, labels[2:])):
        layout.body.text.warn(
            f"{quoted(labels[0])} and {quoted(labels[1])} are read as an edge; say whether they "
            "are a header with header=True or False (--header 1, --no-header)",
            next(layout.body.rows())[0],
        )


def warn_of_second_header(layout: Layout, labels: list[str], ends: NDArray[np.int64]) -> None:
    """Files that were joined end to end each bring their header."""
    pair = [
        layout.names[column] for column in (layout.tail, layout.head) if column < len(layout.names)
    ]
    if layout.weight is None and len(pair) == 2 and set(pair) <= set(labels):
        again = (ends.reshape(-1, 2) == [labels.index(name) for name in pair]).all(axis=1)
        if again.any():
            doubt = "the header stands here again, and is read as an edge; delete it if it is none"
            layout.body.text.warn(doubt, layout.body.error(int(again.argmax()), "").line)


def warn_of_matrix(layout: Layout, edges: Edges) -> None:
    if not layout.names and not layout.lenient and len(edges.tails) == layout.width > 4:
        layout.body.text.warn(
            "as many rows as columns, but read as an edge list; an adjacency matrix must be in "
            "Matrix Market, and weight= (--weight) confirms an edge list"
        )


def warn_of_hashtags(table: Table, width: int) -> None:
    """Among named vertices, a comment that has the shape of a row may be one."""
    text = table.text
    if table.comment == COMMENT and any(mark in text.content for mark in MARKS):
        content = f"\n{text.content}"
        for match in re.finditer(rf"\n[{MARKS}]\w.*", content):
            fields = rough_fields(match[0][1:], table.delimiter)
            if len(fields) == width and not named_ends(fields):
                line = content.count("\n", 0, match.start()) + 1
                text.warn("read as a comment; if it is an edge, put its first name in quotes", line)
                return


def warn_of_thousands(layout: Layout) -> None:
    """Tabs do not tell the locale, and 1.200 among whole numbers may well be twelve hundred."""
    if layout.weight is None or layout.body.delimiter != "\t":
        return
    rows = islice(layout.body.rows(), SAMPLE_ROWS)
    weights = {line: fields[layout.weight].strip() for line, fields in rows}
    pointed = [line for line, weight in weights.items() if not weight.isdigit()]
    grouped = all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", weights[line]) for line in pointed)
    if grouped and 0 < len(pointed) < len(weights):
        layout.body.text.warn(
            f"the point in {weights[pointed[0]]} is read as a decimal mark; say what that mark is "
            "with decimal= (--decimal)",
            pointed[0],
        )
