"""Summaries for terminals and notebooks. Each stays small, however large its subject.

Whatever comes from the user reaches HTML only through ``table``, which escapes it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any

from graphblas import Matrix, Vector

ROWS_SHOWN = 8
LONGEST_NAME = 40


def first_indices(entries: Vector | Matrix, count: int) -> list[Any]:
    """The indices of the first few entries, without a look at the others."""
    return list(islice(entries.ss.iterkeys(), count))


def name(labels: Sequence[Any] | None, vertex: int | None) -> str:
    """A vertex's label as one short line, or its index if the graph has none."""
    if vertex is None:
        return ""
    return one_line(str(vertex if labels is None else labels[vertex]))


def one_line(text: str) -> str:
    text = text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 1] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in text)


def table(summary: str, header: Sequence[str], rows: Sequence[Iterable[str]], total: int) -> str:
    """A repr as a heading, over the first few of its ``total`` rows."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    kind, _, facts = summary[1:-1].partition(": ")
    html = f"<p><b>{escape(kind)}</b>: {escape(facts)}</p>"
    if rows:
        body = "".join(line("td", row) for row in rows)
        html += f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    if total > len(rows):
        html += f"<p>… and {total - len(rows):,} more</p>"
    # The classes keep MathJax from reading a pair of dollar signs in a name as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
