"""Converts whatever a user passes as a graph to a PreparedGraph."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from graphblas import Matrix

from ..errors import GraphError
from ..grb import Scratch
from . import arrays, checks, convert, foreign
from .columns import kept_names
from .compaction import is_too_wide
from .defaults import USUAL_WEIGHT, Unchosen
from .edge_list import EdgeList
from .foreign import Described
from .in_blocks import refuse_distributed
from .naming import Naming
from .plain import is_a, is_graphblas
from .prepared import PreparedGraph
from .rows import keep_entries, keep_rows

_TABLES = (
    "for a table with a row for each edge, use Graph.from_table(table, source, target, weight)"
)


class Arrival:
    """An input that is no Graph, on its way to ``prepare``, which notes the naming that it got."""

    naming = Naming(0)

    def __init__(self, source: Any) -> None:
        self.source = source


def admitted(
    source: Any,
    directed: bool | None = None,
    labels: Any = None,
    *,
    weight: Hashable = USUAL_WEIGHT,
    duplicates: str | None = None,
    named: bool = False,
    coordinates: Any = None,
    keep: Any = False,
) -> PreparedGraph:
    """The arguments of ``Graph``, validated. Only ``directed=False`` can cost a transpose."""
    if duplicates is not None:
        checks.choice(duplicates, convert.DUPLICATES, "duplicates")
    if isinstance(directed, str):
        raise TypeError(f"directed must be True, False or None; did you mean weight={directed!r}?")
    given = _described(source, weight)
    entries, merged, unchosen = given.entries, None, Unchosen(measure=given.measure)
    if isinstance(source, PreparedGraph):
        named, merged = named or source.naming.says_named, None if duplicates else source.merged
        unchosen = Unchosen(
            0 if duplicates == "min" else source.unchosen.parallel_edges,
            source.unchosen.measure if weight is USUAL_WEIGHT else None,
        )
        if source.merged is not None and duplicates not in (None, "min"):
            raise GraphError("this Graph has merged its parallel edges; build it again from those")
    n = entries.n if isinstance(entries, EdgeList) else entries.nrows
    naming = Naming.given(n, given.labels if labels is None else labels, named)
    if isinstance(entries, EdgeList):
        A, merged = entries.matrix(naming, duplicates)
    else:
        A = entries if weight is not None else _pattern(entries, naming)
    stated = given.directed if directed is None else directed
    G = PreparedGraph(A, stated, naming, None, merged, unchosen).compacting()
    places = given.coordinates if coordinates is None else coordinates
    G.coordinates = arrays.places(places, G.naming)
    is_borrowed = A is entries and (isinstance(source, Matrix) or not is_graphblas(source, 2))
    G.edges  # noqa: B018  (validates)
    if G.stated is False and (is_borrowed or given.directed is not False):
        G.verify()
    if isinstance(source, PreparedGraph):
        _inherit(G, source, weight, duplicates, keep)
    elif (kept := foreign.attributes(source, keep)) is None:
        pass
    elif given.directed is None or not isinstance(entries, EdgeList):
        keep_entries(G)
    else:
        keep_rows(G, entries, duplicates, kept[0], weight)
        G.vertex_data = kept[1]
    G.zones = G.zones if given.zones is None else given.zones
    return G if is_borrowed else G.owning()


def _inherit(
    G: PreparedGraph, source: PreparedGraph, weight: Hashable, duplicates: str | None, keep: Any
) -> None:
    G.carrying(source).follow_vertices(source.naming)
    if G.table is None:
        if kept_names(keep, ()) is not None:
            keep_entries(G)
        return
    if G.table.duplicates is None and duplicates == "min":
        G.table = replace(G.table, duplicates="min")
    if weight is None:
        rule = G.table.duplicates and "min"  # under "sum", the rows would be counted
        G.table = replace(G.table, weights=None, duplicates=rule)


def _described(source: Any, weight: Hashable) -> Described:
    if is_a(source, "networkx", "Graph"):
        return foreign.from_networkx(source, weight)
    if is_a(source, "igraph", "Graph"):
        return foreign.from_igraph(source, weight)
    described = _matrix(source, weight is not None)
    if weight not in (USUAL_WEIGHT, None):
        raise GraphError(
            f"weight={weight!r} names an attribute of edges, and a matrix has only its entries; "
            "leave it out, or pass None to drop the weights"
        )
    return described


def _matrix(source: Any, weighted: bool) -> Described:
    labels: Any = None
    places: Any
    if is_graphblas(source, 2):
        return Described(source if isinstance(source, Matrix) else source.new())
    if isinstance(source, PreparedGraph):
        naming, places = source.naming, source.coordinates
        if naming.is_compacted and places is not None:  # dropping the weights may drop vertices
            places = dict(zip(naming.answer(range(naming.n)), places, strict=True))
        return Described(source.given, source.stated, naming.given_labels, places)
    if is_a(source, "graphblas_algorithms", "Graph", "DiGraph"):
        if is_too_wide(source.matrix.nrows):
            return Described(source.matrix, source.is_directed())
        labels = [source.id_to_key[vertex] for vertex in range(source.matrix.nrows)]
        is_numbered = labels == list(range(len(labels)))
        return Described(source.matrix, source.is_directed(), None if is_numbered else labels)
    if arrays.is_sparse(source):
        convert.require_shape(*source.shape, may_compact=True)
        rows, columns, values = arrays.stored_entries(source)
        if weighted and values.dtype == bool and not values.all():
            # A Matrix keeps the False, of which the graph then warns.
            shape, flags = source.shape, values.astype(np.int8)
            return Described(convert.build(rows, columns, flags, shape, "max").dup(bool))
    else:
        if is_a(source, "pandas", "DataFrame"):
            source, labels = _square_frame(source)
        elif not isinstance(source, np.ndarray) or source.ndim != 2:
            raise _refusal(source)
        convert.require_shape(*source.shape)
        rows, columns, values, _ = arrays.dense_entries(source, "a matrix's entries", zeros=False)
    if not weighted:
        kept = values != np.inf
        return Described(EdgeList(rows[kept], columns[kept], None, source.shape[0]), None, labels)
    return Described(EdgeList(rows, columns, values, source.shape[0]), None, labels)


def _square_frame(frame: Any) -> tuple[Any, list[Any] | None]:
    """The frame with its columns in the order of its rows, and the names of those."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    # A file's header comes back as text, and its first column as numbers.
    for spelled in (lambda name: name, str):
        position = {spelled(name): k for k, name in enumerate(columns)}
        order = [position.get(spelled(name), -1) for name in rows]
        if sorted(order) == list(range(len(columns))):
            return frame.iloc[:, order], None if rows == list(range(len(rows))) else rows
    raise TypeError(
        f"a DataFrame is an adjacency matrix only with the same names on both axes; {_TABLES}"
    )


def _refusal(source: Any) -> TypeError:
    refuse_distributed(source)
    if hasattr(source, "columns") or hasattr(source, "column_names"):
        return TypeError(f"a {type(source).__name__} is no adjacency matrix; {_TABLES}")
    return TypeError(
        "expected a graphblas.Matrix, a SciPy sparse array, a two-dimensional NumPy array, or a "
        f"graph of NetworkX or igraph, not {type(source).__name__}; see Graph.from_edges for lists "
        "of edges, Graph.from_table for tables, and read for files"
    )


def _pattern(A: Matrix, naming: Naming) -> Matrix:
    """True for each edge; +inf is still none."""
    with Scratch() as scratch:
        edges = convert.checked_entries(A, naming)
        return (edges if edges is A else scratch.hold(edges)).apply("one").new(bool)
