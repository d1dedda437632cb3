"""Summaries for terminals and notebooks. Each stays small, however large its subject.

Whatever comes from the user reaches HTML only through ``table``, which escapes it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes

ROWS_SHOWN = 8
LONGEST_NAME = 40


def import_extra(module: str, extra: str, user: str) -> Any:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{user} needs {package}: pip install 'lagraph-fib[{extra}]'") from error


def first_indices(entries: Vector | Matrix, count: int) -> list[Any]:
    """The indices of the first few entries, without a look at the others."""
    return list(islice(entries.ss.iterkeys(), count))


def number(value: Any, digits: int = 6) -> str:
    """An integer in full, a float to a few digits, and nothing for ``None``."""
    if isinstance(value, (float, np.floating)):
        return f"{value:.{digits}g}"
    return "" if value is None else str(value)


def name(labels: Sequence[Any] | None, vertex: int | None) -> str:
    """A vertex's label as one short line, or its index if the graph has none."""
    if vertex is None:
        return ""
    text = str(vertex if labels is None else labels[vertex])
    text = text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 1] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in text)


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def table(subject: Any, header: Sequence[str], rows: Sequence[Iterable[str]], total: int) -> str:
    """A subject's repr as a heading, over the first few of its ``total`` rows."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    kind, _, facts = repr(subject)[1:-1].partition(": ")
    html = f"<p><b>{escape(kind)}</b>: {escape(facts)}</p>"
    if rows:
        body = "".join(line("td", row) for row in rows)
        html += f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    if total > len(rows):
        html += f"<p>… and {total - len(rows):,} more</p>"
    # The classes keep MathJax from reading a pair of dollar signs in a name as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def graph_html(subject: Any, G: Any) -> str:
    edges, weighted = G.edges, G.A.dtype != dtypes.BOOL
    once = ((u, v) for u, v in edges.ss.iterkeys() if G.directed or u <= v)
    rows = [
        [name(G.naming.labels, u), name(G.naming.labels, v)] + [number(edges.get(u, v))] * weighted
        for u, v in list(islice(once, ROWS_SHOWN))
    ]
    total = edges.nvals if G.directed else (edges.nvals + G.nself_edges) // 2
    return table(subject, ["from", "to"] + ["weight"] * weighted, rows, total)
