"""What a graph's rows say of its edges."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from graphblas import Matrix, binary, dtypes

from ..errors import GraphError, NoRowsError
from ..grb import NONE, Indices, Scratch
from .arcs import Arcs
from .columns import Columns
from .edge_list import EdgeList
from .edge_table import EdgeTable
from .matrices import compressed, entries_by_row
from .naming import Naming
from .prepared import PreparedGraph, graph_property


def required(table: EdgeTable | None, purpose: str) -> EdgeTable:
    if table is None:
        raise NoRowsError(
            f"{purpose} needs the graph's rows, and this one has none; make it with "
            "Graph.from_table, or pass keep=True to read, Graph or Graph.from_edges"
        )
    return table


def no_row(naming: Naming, tail: int, head: int) -> GraphError:
    return GraphError(
        f"{naming.edge(tail, head)} has no row, since it was added to the matrix; add it to the "
        "table, and make the graph again",
        vertices=[tail, head],
        _naming=naming,
    )


def edges_once(G: PreparedGraph, A: Matrix) -> tuple[Indices, Indices, Any]:
    """Tails, heads, and weights or ``None``. An undirected edge is listed from its lower end."""
    tails, heads, weights = entries_by_row(A)
    kept = slice(None) if G.directed else tails <= heads
    weights = None if A.dtype == dtypes.BOOL else weights[kept]
    return tails[kept], heads[kept], weights


def keep_rows(
    G: PreparedGraph,
    edges: EdgeList,
    duplicates: str | None,
    columns: Columns,
    weight: Hashable = "weight",
) -> None:
    """Make the listed edges the rows of the graph that was built from them."""
    if G.naming.is_compacted:
        tails, heads = (G.naming.inner(ends.astype(np.int64))[0] for ends in edges[:2])
        edges = edges._replace(tails=tails, heads=heads, n=G.n)
    if edges.weights is not None:  # the array may be the user's
        edges = edges._replace(weights=edges.weights.copy())
        if not columns:
            columns = Columns(columns.length, {weight: edges.weights})
    G.table = EdgeTable.of(edges, duplicates, columns, weighed_by=weight)


def keep_entries(G: PreparedGraph) -> None:
    """Make a row of each edge, in the order of the matrix."""
    tails, heads, weights = edges_once(G, G.entries)
    tails, heads = G.naming.outer(tails), G.naming.outer(heads)
    edges = EdgeList(tails, heads, weights, G.naming.size, not G.directed)
    keep_rows(G, edges, "min", Columns(len(edges.tails)))


def edge_rows(G: PreparedGraph, purpose: str) -> Matrix:
    """Each entry's row. It must not be changed."""
    required(G.table, purpose)
    R = _edge_rows(G)
    if R.nvals < G.entries.nvals:
        tails, heads, _ = entries_by_row(G.entries.dup(mask=~R.S))
        raise no_row(G.naming, tails[0], heads[0])
    return R


@graph_property
def _edge_rows(G: PreparedGraph) -> Matrix:
    """An edge that the user took out of the matrix has no entry, nor has one that was put in."""
    R, A = required(G.table, "").chosen, G.entries
    return R if not G.may_be_edited and R.nvals == A.nvals else compressed(R.dup(mask=A.S))


def is_unedited(G: PreparedGraph) -> bool:
    """Whether the graph has rows, and its matrix is still what they give."""
    if G.table is None or not G.may_be_edited:
        return G.table is not None
    with Scratch() as scratch:
        return bool(scratch.hold(G.table.matrix(G.naming)).isequal(G.A))


def parallel_pairs(G: PreparedGraph) -> Matrix | None:
    """An entry at each arc of several rows, unless a rule merged them; ``None`` without rows."""
    if (table := G.table) is None:
        return None
    arcs = table.arcs
    if table.repeats_each_edge:
        arcs = Arcs(arcs.n, False, arcs.listed())
    is_parallel = np.zeros(len(arcs.places.first), bool)
    is_parallel[arcs.places.entry_of_other] = table.duplicates is None
    with Scratch() as scratch:
        flags = scratch.hold(arcs.places.matrix(is_parallel))
        return flags.dup(mask=flags.V)


def listed_rows(
    G: PreparedGraph, every_row: bool, A: Matrix | None = None
) -> tuple[Indices, Indices, Any, Indices]:
    """Tails, heads, weights or ``None``, and rows: of each edge of A once, or of every row.

    A is the graph's ``entries``, or its ``edges``. Every row means its arcs, in the table's order.
    An edge that was added to the matrix has the row -1.
    """
    table, A = required(G.table, "listing the rows"), G.entries if A is None else A
    if every_row:
        if not is_unedited(G):
            raise GraphError("the matrix was edited, so the rows no longer give the graph")
        is_doubled = G.directed and table.arcs.both_ways
        tails, heads, rows = table.arcs.directed() if is_doubled else table.arcs.listed()
        order = np.argsort(rows, kind="stable")
        if table.weights is not None and A is not G.entries:
            order = order[table.weights[rows[order]] != np.inf]
        weights = None if table.weights is None else table.weights[rows[order]]
        return tails[order], heads[order], weights, rows[order]
    with Scratch() as scratch:
        R = scratch.hold(A.apply(binary.second[int], right=NONE).new(int))
        R(A.S) << scratch.hold(_edge_rows(G).ewise_add(R, binary.first).new())
        return *edges_once(G, A), edges_once(G, R)[2]


def extra_columns(table: EdgeTable | None) -> Columns:
    """The columns beside the ends; but none if the weight's is the only one."""
    if table is None:
        return Columns(0)
    names = [name for name in table.columns if name not in table.ends]
    return table.columns.only([] if names == [table.weighed_by] else names)


def plain_names(G: PreparedGraph, vertices: Indices) -> list[Any]:
    """Their labels, without the side that tells a bipartite graph's namesakes apart."""
    if G.naming.labels is None:
        return vertices.tolist()
    labels = G.naming.by_name().answer(vertices.tolist())
    if G.sides is None:
        return labels

    def plain(label: Any, side: int) -> Any:
        is_marked = isinstance(label, tuple) and len(label) == 2 and label[0] == side
        return label[1] if is_marked else label

    return list(map(plain, labels, G.sides[vertices].tolist()))
