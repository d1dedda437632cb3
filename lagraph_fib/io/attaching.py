"""Puts a graph's own data, and the results that a user gives, beside the edges to be written."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..graph import PreparedGraph, arrays, plain
from ..graph.columns import Columns, by_row, nulls
from ..graph.edge_list import EdgeList
from ..graph.rows import extra_columns, is_unedited, listed_rows, required
from ..grb import Indices, Scratch
from .formats.printing import unwritable
from .listing import Listing

Results = Mapping[str, Any] | None

HOLD_EDGE_DATA = ("graphml", "csv", "tsv", "parquet")


def listing_for(
    G: PreparedGraph, format: str, vertex_data: Results = None, edge_data: Results = None
) -> Listing:
    """With as much of the graph's own data as the format holds, and with all the results."""
    by_vertex, by_edge = _checked(vertex_data, "vertex_data"), _checked(edge_data, "edge_data")
    if by_vertex and format != "graphml":
        raise GraphError(f"the format {format} cannot hold vertex_data; use .graphml")
    if by_edge and format not in HOLD_EDGE_DATA:
        raise GraphError(
            f"the format {format} cannot hold edge_data; use .graphml, .parquet, .csv or .tsv"
        )
    own = _writable(_own_columns(G), format) if format in HOLD_EDGE_DATA else Columns(0)
    listing = _with_edge_data(G, own, by_edge) if own or by_edge else Listing.of(G)
    if format != "graphml":
        return listing
    own = _writable(G.vertex_data or Columns(0), format)
    columns = {str(name): column for name, column in own.items()}
    for name, values in by_vertex.items():
        columns[name] = _by_vertex(G, values, f"vertex_data[{name!r}]")
    return replace(listing, vertex_data=columns)


def _checked(results: Any, what: str) -> dict[str, Any]:
    if results is None:
        return {}
    if hasattr(results, "column_names"):
        results = dict(zip(results.column_names, results.columns, strict=True))
    elif hasattr(results, "columns"):
        results = {name: results[name] for name in results.columns}
    if not isinstance(results, Mapping):
        kind = type(results).__name__
        raise TypeError(f"{what} must be a dict such as {{'score': values}}, not a {kind}")
    return {str(name): values for name, values in results.items()}


def _own_columns(G: PreparedGraph) -> Columns:
    """Without those that say only what the writer says anyway: the weight, and Gephi's type."""
    own, direction = extra_columns(G.table), "directed" if G.directed else "undirected"

    def repeats(name: Any) -> bool:
        if str(name).lower() == "type":
            return {str(cell).lower() for cell in set(map(str, own[name]))} == {direction}
        return G.table is not None and name == G.table.weighed_by and str(name).lower() == "weight"

    return own.only([name for name in own if not repeats(name)])


def _writable(own: Columns, format: str) -> Columns:
    """The user did not ask for these, so one that does not fit must not stop the write."""
    names = []
    for name, column in own.items():
        words = list(map(str, column)) if column.dtype == object else []
        if fault := unwritable(str(name), words, format):
            warn(f"a column is left out: {fault}")
        else:
            names.append(name)
    return own.only(names)


def _with_edge_data(G: PreparedGraph, own: Columns, results: dict[str, Any]) -> Listing:
    listing, rows = _lines(G)
    columns = {str(name): column for name, column in own.taken(rows).items()}
    for name, values in results.items():
        what = f"edge_data[{name!r}]"
        if (entries := _entries(G, values, what)) is not None:
            columns[name] = _by_edge(listing, rows, *entries, what)
        else:
            length = required(G.table, f"{what}, which is by row,").length
            columns[name] = _taken(_by_row(values, length, what), rows)
    return replace(listing, data=columns)


def _lines(G: PreparedGraph) -> tuple[Listing, Indices]:
    """A line for each row, if those give the matrix, or else for each edge; and its row, or -1."""
    if G.table is not None and is_unedited(G):
        tails, heads, weights, rows = listed_rows(G, every_row=True)
        listing = Listing(G, tails, heads, weights, is_final=True)
        if weights is not None and weights.dtype == bool:  # of which false is no edge
            listing, rows = replace(listing, weights=None).only(weights), rows[weights]
        if G.table.duplicates not in ("max", "sum"):
            return listing, rows
        for rule in (G.table.duplicates, "min"):  # opposite arcs may have been merged by min
            if G.directed or G.table.arcs.both_ways or _gives_matrix(listing, rule):
                return replace(listing, duplicates=None if rule == "min" else rule), rows
    listing = replace(Listing.of(G).each_edge_once(), is_final=True)
    if G.table is None:
        return listing, np.full(len(listing.tails), -1)
    tails, heads, rows = G.table.chosen.to_coo()
    if len(G.table.arcs.listed()[0]) > (len(rows) if G.directed else np.sum(tails <= heads)):
        warn(
            "parallel rows are written as one edge, with one row's data, since the matrix was "
            "edited or made undirected after they were merged"
        )
    return listing, listed_rows(G, every_row=False)[3]


def _gives_matrix(listing: Listing, rule: str) -> bool:
    G = listing.graph
    edges = EdgeList(listing.tails, listing.heads, listing.weights, G.n, True)
    with Scratch() as scratch:
        A = scratch.hold(edges.matrix(G.naming, rule)[0])
        return bool(A.isequal(G.entries, check_dtype=True))


def _find(tails: Any, heads: Any, among_tails: Any, among_heads: Any) -> Indices:
    """The position of each arc among others, or -1."""

    def keys(rows: Any, columns: Any) -> NDArray[np.uint64]:
        return np.asarray(rows.astype(np.uint64) << np.uint64(32) | columns.astype(np.uint64))

    wanted, known = keys(tails, heads), keys(among_tails, among_heads)
    if not len(known):
        return np.full(len(wanted), -1)
    order = known.argsort(kind="stable")
    found = order.take(known[order].searchsorted(wanted), mode="clip")
    return np.where(known[found] == wanted, found, -1)


def _taken(column: Any, positions: Indices) -> NDArray[Any]:
    return Columns(len(column), {0: column}).taken(positions)[0]


def _spread(values: Any, at: Any, length: int) -> NDArray[Any]:
    positions = np.full(length, -1)
    positions[at] = np.arange(len(values))
    return _taken(values, positions)


def _by_vertex(G: PreparedGraph, values: Any, what: str) -> NDArray[Any]:
    cells = list(values.values()) if isinstance(values, Mapping) else values
    if isinstance(cells, (list, tuple)):  # by position, so that None and lists stay what they are
        at = range(len(cells))
        places = dict(zip(values, at, strict=True)) if isinstance(values, Mapping) else list(at)
        vertices, positions = arrays.vertex_entries(places, G.naming, what)
        return _spread([cells[position] for position in positions.tolist()], vertices, G.n)
    vertices, given = arrays.vertex_entries(values, G.naming, what, spare=True)
    return _spread(given, vertices, G.n)


def _by_row(values: Any, length: int, what: str) -> NDArray[Any]:
    if plain.is_a(values, "pandas", "Series") and len(values) < length:
        values = values.to_dict() if values.index.is_unique else values
    elif plain.is_a(values, "pandas", "Series") and values.index.dtype.kind == "i":
        index = values.index.to_numpy()
        if (np.diff(index) < 0).any() and np.array_equal(np.sort(index), np.arange(length)):
            warn(
                f"{what} is taken in the order in which it stands, not by its index; pass "
                ".to_numpy() to say so, or .sort_index()"
            )
    if not isinstance(values, Mapping):
        return by_row(values, length, what)
    for row in values:
        if not (isinstance(row, Integral) and 0 <= int(row) < length):
            raise GraphError(f"{what} has the key {row!r}, which is none of the {length:,} rows")
    return _spread(list(values.values()), np.array(list(values), np.int64), length)


def _entries(G: PreparedGraph, values: Any, what: str) -> tuple[Any, Any, NDArray[Any]] | None:
    """The tails, heads and values of a matrix or a dict by edge; ``None`` if it is by row."""
    if arrays.is_sparse(values):
        arrays.require_square(values, G.naming, what)
        matrix = arrays.sparse_matrix(values)
        G.naming.require_vertices(matrix, f"an entry of {what}")
        tails, heads, cells = G.naming.inside(matrix).to_coo()
        return tails, heads, cells
    if plain.is_a(values, "pandas", "Series") and values.index.nlevels == 2:
        if not values.index.is_unique:
            raise GraphError(f"{what} has two values for one edge; pass .to_numpy() to go by row")
        values = values.to_dict()
    if not isinstance(values, Mapping) or not all(
        isinstance(key, tuple) and len(key) == 2 for key in values
    ):
        return None
    tails, heads = (
        np.array([G.naming.index(key[end], f"a key of {what}") for key in values], np.int64)
        for end in (0, 1)
    )
    return tails, heads, by_row(list(values.values()), len(values), what)


def _by_edge(
    listing: Listing, rows: Indices, tails: Any, heads: Any, values: NDArray[Any], what: str
) -> NDArray[Any]:
    """Of parallel rows only the edge's own gets its value, so that a flow is not counted twice."""
    G, lines = listing.graph, np.arange(len(rows))
    if G.table is not None:
        *ends, chosen = G.table.chosen.to_coo()
        lines = lines[np.append(chosen, -1)[_find(listing.tails, listing.heads, *ends)] == rows]
    listed, given = (listing.tails[lines], listing.heads[lines]), (tails, heads)
    if not G.directed:
        listed, given = ((np.minimum(*ends), np.maximum(*ends)) for ends in (listed, given))
    found = _find(*given, *listed)
    for at in np.flatnonzero(found < 0)[:1]:
        edge = G.naming.edge(int(tails[at]), int(heads[at]))
        raise GraphError(f"{what} has a value for {edge}, which the graph lacks")
    column = _spread(values, lines[found], len(rows))
    kept = column[lines[found]]
    same = np.isclose(kept, values, 1e-9, 0) if values.dtype.kind == "f" else kept == values
    for at in np.flatnonzero(~np.ma.filled(same, False) & ~nulls(values))[:1]:
        edge = G.naming.edge(int(tails[at]), int(heads[at]))
        raise GraphError(
            f"{what} differs between the two directions of {edge}, which is undirected; give one "
            "value, such as their sum"
        )
    return column
