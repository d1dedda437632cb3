"""The ``repr`` and the notebook form of graphs and results."""

from __future__ import annotations

import math
from functools import singledispatch
from itertools import islice, pairwise
from typing import Any

from graphblas import Matrix, Vector, dtypes, monoid

from ..graph import PreparedGraph
from ..graph.layout import Count, Fact, Greatest, Mention, Share, Trees, Under, Value
from ..graph.results import Result
from ..graph.wording import counted, number
from ..grb import where
from . import display


def graph_text(G: PreparedGraph) -> str:
    kind = "directed" if G.directed else "undirected"
    named = ", named" * G.naming.says_named
    among = f" among {G.naming.size:,} indices" * G.naming.is_compacted
    weights = "unweighted"
    if G.A.dtype != dtypes.BOOL and G.edges.nvals:
        weights = f"{G.A.dtype} weights from {number(G.emin)} to {number(G.emax)}"
    return f"<Graph: {kind}, {G.n:,} vertices{among}, {_edge_count(G):,} edges, {weights}{named}>"


def graph_html(G: PreparedGraph) -> str:
    edges, labels, weighted = G.edges, G.naming.labels, G.A.dtype != dtypes.BOOL
    once = ((u, v) for u, v in edges.ss.iterkeys() if G.directed or u <= v)
    rows = [
        [display.name(labels, u), display.name(labels, v)] + [number(edges.get(u, v))] * weighted
        for u, v in list(islice(once, display.ROWS_SHOWN))
    ]
    header = ["from", "to"] + ["weight"] * weighted
    return display.table(graph_text(G), header, rows, _edge_count(G))


def _edge_count(G: PreparedGraph) -> int:
    return int(G.edges.nvals if G.directed else (G.edges.nvals + G.nself_edges) // 2)


def result_text(result: Result) -> str:
    result = result._compact()
    values = ((fact, getattr(result, fact.field)) for fact in result._layout.summary)
    facts = [(fact, value) for fact, value in values if value is not None]
    if any(isinstance(fact, Under) for fact, _ in facts):
        facts = [(fact, value) for fact, value in facts if not isinstance(fact, Greatest)]
    phrases = (_phrase(fact, value, result) for fact, value in facts)
    return f"<{type(result).__name__}: {', '.join(filter(None, phrases))}>"


def result_html(result: Result) -> str:
    result = result._compact()
    layout, labels = result._layout, result._labels
    columns, sources = layout.table(result), layout.row_vertices(result)
    first = next(iter(columns.values()))
    rows = []
    if layout.path is None:
        shown = display.first_indices(first, display.ROWS_SHOWN)
    else:
        shown = list(pairwise(getattr(result, layout.path)[: display.ROWS_SHOWN + 1].tolist()))
    for index in shown:
        at: Any = index if isinstance(first, Matrix) else (index,)
        ends = at if sources is None else (sources[at[0]], at[1])
        if layout.heads is not None:
            ends = ends[0], getattr(result, layout.heads)[ends[1]]
        row = [display.name(labels, end) for end in ends]
        for column, entries in columns.items():
            value = entries.get(*at)
            row.append(display.name(labels, value) if column.of_vertices else number(value))
        rows.append(row)
    header = [*layout.axes, *(column.heading for column in columns)]
    return display.table(result_text(result), header, rows, first.nvals)


@singledispatch
def _phrase(fact: Fact, value: Any, result: Result) -> str:
    raise TypeError(f"{fact} has no wording")


@_phrase.register
def _share(fact: Share, value: Any, result: Result) -> str:
    count = where(value, "==", True).new().nvals if value.dtype == dtypes.BOOL else value.nvals
    return f"{count:,} of {math.prod(value.shape):,} {fact.words}"


@_phrase.register
def _count(fact: Count, value: Any, result: Result) -> str:
    count = value.nvals if isinstance(value, (Vector, Matrix)) else len(value)
    return counted(count, fact.one, fact.many)


@_phrase.register
def _trees(fact: Trees, value: Any, result: Result) -> str:
    absent = getattr(result, fact.absent) if fact.absent else 0
    trees = counted(value.nrows - absent - value.nvals, "tree", "trees")
    return f"{counted(value.nvals, 'edge', 'edges')} in {trees}"


@_phrase.register
def _greatest(fact: Greatest, value: Any, result: Result) -> str:
    if not value.nvals:
        return ""
    reduce = value.reduce if isinstance(value, Vector) else value.reduce_scalar
    return f"{fact.field} up to {number(reduce(monoid.max).new().value)}"


@_phrase.register
def _under(fact: Under, value: Any, result: Result) -> str:
    return f"under {value}"


@_phrase.register
def _value(fact: Value, value: Any, result: Result) -> str:
    return f"{fact.field} {number(value, 12)}"


@_phrase.register
def _mention(fact: Mention, value: Any, result: Result) -> str:
    return fact.words
