"""What the results of several algorithms share: paths, summaries and a pandas form.

A result is read through its public fields. Its vectors, or its matrices, are the columns of one
table; its numbers go into the summary; and the entries of a field called ``parent`` are vertices.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from graphblas import Matrix, Vector, monoid

from ..errors import GraphError
from ..grb import bulk
from ..show import display, frames
from . import checks
from .graph import prepare
from .naming import Naming

LENGTHS = ("distance", "level")  # the fields whose greatest entry is worth a mention
SOURCE_AXES = ("source", "vertex")
TITLES = {"tree": "weight", "match": "column"}  # what a field's entries are, if not its name


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A few GraphBLAS objects, and the graph's labels for showing them."""

    _naming: Naming | None = field(default=None, kw_only=True)

    @property
    def _labels(self) -> Sequence[Any] | None:
        return None if self._naming is None else self._naming.labels

    def _naming_for(self, n: int) -> Naming:
        return self._naming or Naming(n)

    def _path(self, parent: Vector | None, n: int, end: Any) -> list[Any] | None:
        """The path to a vertex, both as the user speaks of vertices."""
        naming = self._naming_for(n)
        path = follow_parents(parent, naming.index(end))
        return None if path is None else naming.answer(path)

    def __setstate__(self, state: dict[str, Any]) -> None:
        labels = state.pop("_labels", None)  # format version 1
        if labels is not None:
            state["_naming"] = Naming(len(labels), labels)
        vars(self).update(state)

    def to_pandas(self) -> Any:
        """A DataFrame with the graph's labels; see ``lagraph_fib.to_pandas``."""
        return to_pandas(self)

    def __repr__(self) -> str:
        columns = columns_of(self)
        name, first = next(iter(columns.items()))
        facts = [_extent(name, first)]
        if name in LENGTHS and first.nvals:
            greatest = first.reduce if isinstance(first, Vector) else first.reduce_scalar
            facts.append(f"{name} up to {display.number(greatest(monoid.max).get())}")
        facts += [f"{name} {display.number(value, 12)}" for name, value in _fields(self, Real)]
        facts += ["with parents"] * ("parent" in columns)
        return f"<{type(self).__name__}: {', '.join(facts)}>"

    def _repr_html_(self) -> str:
        columns, sources = columns_of(self), _sources(self)
        name, first = next(iter(columns.items()))
        rows = []
        for index in display.first_indices(first, display.ROWS_SHOWN):
            at: Any = index if isinstance(first, Matrix) else (index,)
            ends = at if sources is None else (sources[at[0]], at[1])
            row = [display.name(self._labels, end) for end in ends]
            for title, column in columns.items():
                value = column.get(*at)
                is_vertex = title == "parent"
                row.append(
                    display.name(self._labels, value) if is_vertex else display.number(value)
                )
            rows.append(row)
        header = [*_axes(name, first), *(TITLES.get(title, title) for title in columns)]
        return display.table(self, header, rows, first.nvals)


def follow_parents(parent: Vector | None, vertex: int) -> list[int] | None:
    """The path from its source to a vertex, or ``None`` if the vertex was not reached."""
    if parent is None:
        raise GraphError("paths need parents; search again with parents=True")
    before = bulk.get(parent, vertex)
    if before is None:
        return None
    path = [vertex]
    while before != path[-1]:
        path.append(before)
        before = bulk.get(parent, before)
    return path[::-1]


def to_pandas(
    result: Result | Vector | Matrix,
    G: Any = None,
    *,
    sources: Any = None,
    vertex_values: bool = False,
) -> Any:
    """A result as a pandas object, with the graph's labels in place of vertex indices.

    A Vector gives a row for every vertex, with a missing value where it has no entry; integers
    stay exact. A Matrix gives a row for each entry. The cost is O(n + entries).

    Parameters
    ----------
    result : Vector, Matrix, or a result such as ShortestPaths
    G : PreparedGraph, optional
        The graph whose labels to use. Only a bare Vector or Matrix needs it.
    sources : list of int, optional
        The vertex of each row of a bare Matrix, as passed to ``multi_source_bfs``.
    vertex_values : bool
        The entries of a bare Vector or Matrix are vertices, as those of ``connected_components``
        are, and take labels too.

    Returns
    -------
    pandas.Series or pandas.DataFrame
        A Series for a Vector or Matrix; otherwise a DataFrame with a column for each of them.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3], labels=["a", "b", "c"])
    >>> lg.to_pandas(G.out_degree, G).to_dict()
    {'a': 1, 'b': 1, 'c': 0}
    >>> lg.to_pandas(lg.dijkstra(G, 0, parents=True)).loc["c"].to_dict()
    {'distance': 8, 'parent': 'b'}
    """
    if isinstance(result, Result):
        columns, labels, sources = columns_of(result), result._labels, _sources(result)
    elif isinstance(result, (Vector, Matrix)):
        columns, labels = {"value": result}, None
    else:
        raise TypeError(
            f"to_pandas takes a Vector, a Matrix or a result, not {type(result).__name__}"
        )
    name, first = next(iter(columns.items()))
    n = first.shape[-1]
    if G is not None:
        if (G := prepare(G)).n != n:
            raise GraphError(f"the result is for {n:,} vertices, and G has {G.n:,}")
        labels = G.naming.labels
    vertices, axes = frames.label_index(labels, n), _axes(name, first)
    if isinstance(first, Matrix):
        rows = _row_index(first, vertices, sources, labelled=labels is not None)
        axes = axes if sources is None else SOURCE_AXES
    series = {}
    for title, column in columns.items():
        names = None
        if title == "parent" or (vertex_values and column is result):
            names = _value_names(column, vertices)
        series[TITLES.get(title, title)] = (
            frames.matrix_series(column, (rows, vertices), axes, names)
            if isinstance(column, Matrix)
            else frames.vector_series(column, vertices.rename(axes[0]), names)
        )
    return frames.pandas().DataFrame(series) if isinstance(result, Result) else series["value"]


def _fields(result: Result, kind: Any) -> list[tuple[str, Any]]:
    public = [entry.name for entry in fields(result) if not entry.name.startswith("_")]
    return [(name, value) for name in public if isinstance(value := getattr(result, name), kind)]


def columns_of(result: Result) -> dict[str, Any]:
    return dict(_fields(result, (Vector, Matrix)))


def _sources(result: Result) -> Any:
    """The vertex of each row, if the result has a row a source."""
    return getattr(result, "sources", None)


def _axes(name: str, column: Vector | Matrix) -> tuple[str, ...]:
    if isinstance(column, Vector):
        return ("row",) if name == "match" else ("vertex",)
    return SOURCE_AXES if name in LENGTHS else ("from", "to")


def _extent(name: str, column: Vector | Matrix) -> str:
    if name == "tree":
        edges = display.counted(column.nvals, "edge", "edges")
        return f"{edges} in {display.counted(column.shape[0] - column.nvals, 'tree', 'trees')}"
    if isinstance(column, Matrix):
        sources = display.counted(column.nrows, "source", "sources")
        return f"{sources}, {column.nvals:,} of {column.nrows * column.ncols:,} pairs reached"
    what = "rows matched" if name == "match" else "vertices reached"
    return f"{column.nvals:,} of {column.size:,} {what}"


def _row_index(matrix: Matrix, vertices: Any, sources: Any, labelled: bool) -> Any:
    if sources is not None:
        sources = checks.vertices(sources, matrix.ncols)
        if len(sources) != matrix.nrows:
            raise GraphError(f"{len(sources)} sources were given for {matrix.nrows} rows")
        return vertices.take(sources)
    if matrix.nrows == matrix.ncols:
        return vertices
    if labelled:
        raise GraphError("the Matrix is not square; name the vertex of each row with sources=")
    return frames.label_index(None, matrix.nrows)


def _value_names(column: Vector | Matrix, vertices: Any) -> Any:
    whole = column.dtype.np_type.kind in "iu"
    if not whole or any(
        column.select(*beyond).nvals for beyond in [("<", 0), (">=", len(vertices))]
    ):
        raise GraphError(f"vertex_values=True needs integer entries from 0 to {len(vertices) - 1}")
    return vertices
