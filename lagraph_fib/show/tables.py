"""Results as pandas tables."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector

from ..errors import GraphError
from ..graph import Graph, GraphLike, Naming, PreparedGraph, Vertices, prepare
from ..graph.exports import exported_edges
from ..graph.in_blocks import refuse_distributed
from ..graph.layout import Column
from ..graph.results import Result
from ..grb import entry_point, where
from . import frames, wide


@entry_point
def to_pandas(
    result: Result | Vector | Matrix | Graph,
    G: GraphLike | None = None,
    *,
    sources: Vertices | None = None,
    vertex_values: bool = False,
) -> Any:
    """Convert a result to a pandas object, with the graph's labels in place of vertex indices.

    This needs the ``pandas`` extra, and takes O(n + entries) time.

    Parameters
    ----------
    result : Vector, Matrix, Graph, or a result such as ShortestPaths
        What to convert. A Vector gives a row for every vertex, with a missing value where it has
        no entry. A Matrix gives a row for each entry, and a Graph a row for each edge.
    G : GraphLike, optional
        The graph whose labels to use. Only a bare Vector or Matrix needs it, because the other
        results remember their labels.
    sources : Vertices, optional
        The vertex of each row of a bare Matrix, as passed to ``multi_source_bfs``.
    vertex_values : bool, default False
        Whether the entries of a bare Vector or Matrix are vertices, as those of
        ``connected_components`` are, and so become labels too.

    Returns
    -------
    pandas.Series or pandas.DataFrame
        A Series for a Vector or Matrix, and otherwise a DataFrame. An integer column with missing
        values has pandas' ``Int64`` type, so it stays exact beyond 2⁵³.

    See Also
    --------
    plot : Show a result as a picture.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3], labels=["a", "b", "c"])
    >>> lg.to_pandas(G.out_degree, G).to_dict()
    {'a': 1, 'b': 1, 'c': 0}
    >>> lg.to_pandas(lg.dijkstra(G, 0, parents=True)).loc["c"].to_dict()
    {'distance': 8, 'parent': 'b'}
    """
    if isinstance(result, Graph):
        return edge_table(prepare(result), None, None)
    if isinstance(result, Result) and result._layout.heads is not None:
        return _between_listed(result, None if G is None else prepare(G).naming)
    size = by_row = None
    if isinstance(result, Result):
        by_row = result._by_row()
        if result._naming is not None and result._naming.is_compacted:
            size, result = result._naming.size, result._compact()
        layout, labels = result._layout, result._labels
        columns, axes, sources = layout.table(result), layout.axes, layout.row_vertices(result)
    elif isinstance(result, (Vector, Matrix)):
        columns, labels = {Column("value", of_vertices=vertex_values): result}, None
        axes = ("from", "to") if sources is None else ("source", "vertex")
        axes = ("vertex",) if isinstance(result, Vector) else axes
    else:
        refuse_distributed(result)
        raise TypeError(
            f"to_pandas takes a Vector, a Matrix or a result, not {type(result).__name__}"
        )
    first = next(iter(columns.values()))
    n = first.shape[-1]
    naming = None if G is None else prepare(G).naming
    if naming is not None and naming.size != (size or n):
        raise GraphError(f"the result is for {size or n:,} vertices, and G has {naming.size:,}")
    if sources is not None and not isinstance(result, Result):
        listing = naming or Naming(n)
        sources = listing.outer(listing.indices(sources))
    if naming is None or size is not None:
        naming = wide.own_naming(columns, sources)
        labels = naming.labels if naming.is_compacted else labels
    else:
        labels = naming.labels
    vertices, sides = frames.label_index(labels, naming.n), [naming]
    if isinstance(first, Matrix):
        sides.insert(0, wide.row_naming(first, naming))
        sources = None if sources is None else naming.inner(np.asarray(sources))[0]
        is_labelled = labels is not None and not naming.is_compacted
        rows = _row_index(first, vertices, sources, sides[0], is_labelled)
    series = {}
    for column, given in columns.items():
        entries = wide.compact_column(column, given, *sides)
        names = _value_names(entries, vertices) if column.of_vertices else None
        series[column.heading] = (
            frames.matrix_series(entries, (rows, vertices), axes, names)
            if isinstance(entries, Matrix)
            else frames.vector_series(entries, vertices.rename(axes[0]), names)
        )
    if not isinstance(result, Result):
        return series["value"]
    table = frames.pandas().DataFrame(series)
    if layout.path is not None:  # the rows are in the order of their tails
        table = table.iloc[getattr(result, layout.path)[:-1].argsort().argsort()]
    if by_row is not None:
        lines, rows, values = by_row
        table = table.iloc[lines].assign(**{table.columns[0]: values, "row": rows})
    return table


def _between_listed(result: Result, naming: Naming | None) -> Any:
    """A result whose rows and columns are both lists of vertices."""
    layout, own = result._layout, result._naming_for(0)
    if naming is not None and naming.n != own.n:
        raise GraphError(f"the result is for {own.n:,} vertices, and G has {naming.n:,}")
    vertices = frames.label_index((naming or own).labels, own.n)
    sides = [vertices.take(getattr(result, str(side))) for side in (layout.rows, layout.heads)]
    columns = layout.table(result).items()
    return frames.pandas().DataFrame(
        {column.heading: frames.matrix_series(x, sides, layout.axes) for column, x in columns}
    )


def edge_table(G: PreparedGraph, keep_inf: bool | None, rows: bool | None) -> Any:
    pandas, vertices = frames.pandas(), frames.label_index(G.naming.labels, G.n)
    tails, heads, columns = exported_edges(G, keep_inf, rows, "to_pandas")
    for name, column in columns.items():
        if isinstance(column, np.ma.MaskedArray):  # which pandas would make floats of
            columns[name] = cells = pandas.array(column.data)
            cells[np.ma.getmaskarray(column)] = None
    ends = {"source": vertices.take(tails), "target": vertices.take(heads)}
    return pandas.DataFrame(ends | columns)


def _row_index(matrix: Matrix, vertices: Any, sources: Any, rows: Naming, labelled: bool) -> Any:
    if sources is not None:
        if len(sources) != matrix.nrows:
            raise GraphError(f"{len(sources)} sources were given for {matrix.nrows} rows")
        return vertices.take(sources)
    if matrix.nrows == matrix.ncols:
        return vertices
    if labelled:
        raise GraphError("the Matrix is not square; name the vertex of each row with sources=")
    return frames.label_index(rows.labels, rows.n)


def _value_names(column: Vector | Matrix, vertices: Any) -> Any:
    whole = column.dtype.np_type.kind in "iu"
    if not whole or any(
        where(column, *beyond).new().nvals for beyond in [("<", 0), (">=", len(vertices))]
    ):
        raise GraphError(f"vertex_values=True needs integer entries from 0 to {len(vertices) - 1}")
    return vertices
