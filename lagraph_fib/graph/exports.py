"""A graph as SciPy, NetworkX and tables hold one."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ..errors import warn
from ..extras import import_extra
from ..grb import Indices, where
from .columns import nulls
from .convert import first_entry
from .foreign import ZONES
from .matrices import entries_by_row
from .naming import label_list
from .prepared import PreparedGraph
from .rows import edges_once, extra_columns, listed_rows


def exported(G: PreparedGraph, keep_inf: bool | None, method: str) -> Matrix:
    """The matrix for another library, which would take an entry of +inf for an edge."""
    if keep_inf is None and G.entries is not G.edges:
        edge = G.naming.edge(*first_entry(where(G.entries, "==", np.inf).new())[:2])
        warn(
            f"weights of +inf are taken for no edge and left out, as with {edge}; if they are "
            f"capacities without a limit use G.{method}(keep_inf=True), or else say keep_inf=False"
        )
    return G.entries if keep_inf else G.edges


def to_scipy(G: PreparedGraph, keep_inf: bool | None) -> Any:
    sparse = import_extra("scipy.sparse", "scipy", "to_scipy")
    A, shape = exported(G, keep_inf, "to_scipy"), (G.naming.size,) * 2
    if G.naming.is_compacted:
        rows, columns, values = entries_by_row(A)
        return sparse.coo_array((values, (G.naming.outer(rows), G.naming.outer(columns))), shape)
    pointers, columns, values = A.to_csr()
    # csgraph's older routines take only 32-bit indices.
    index = np.int32 if max(G.n, len(values)) < 2**31 else np.int64
    return sparse.csr_array((values, columns.astype(index), pointers.astype(index)), shape)


def networkx_nodes(G: PreparedGraph) -> Any:
    """A NetworkX graph of the same kind and with the same nodes, but no edges."""
    nx = import_extra("networkx", "networkx", "to_networkx")
    nodes = label_list(range(G.n) if G.naming.labels is None else G.naming.labels)
    graph = nx.DiGraph() if G.directed else nx.Graph()
    graph.add_nodes_from(nodes)
    if G.coordinates is not None:
        for vertex in np.flatnonzero(np.isfinite(G.coordinates).all(axis=1)).tolist():
            graph.nodes[nodes[vertex]]["pos"] = tuple(G.coordinates[vertex].tolist())
    return graph


class ExportedEdges(NamedTuple):
    tails: Indices
    heads: Indices
    columns: dict[Any, NDArray[Any]]  # "weight" first, if there are weights


def exported_edges(
    G: PreparedGraph, keep_inf: bool | None, rows: bool | None, method: str
) -> ExportedEdges:
    """Each edge, or with ``rows`` each row. By default data follows only if the user gave some."""
    A, data = exported(G, keep_inf, method), extra_columns(G.table)
    if not (data if rows is None else rows):
        tails, heads, weights = edges_once(G, A)
        return ExportedEdges(tails, heads, {} if weights is None else {"weight": weights})
    tails, heads, weights, listed = listed_rows(G, bool(rows), A)
    assert G.table is not None
    columns = {} if weights is None else {"weight": weights}
    own = {"source", "target", "weight"}
    for name, column in data.taken(listed).items():
        if not name == G.table.weighed_by == "weight":
            columns[_unused(name, own | {*data, *columns}) if name in own else name] = column
    columns[_unused("row", set(columns))] = listed
    return ExportedEdges(tails, heads, columns)


def _unused(name: str, taken: set[Any]) -> str:
    while name in taken:
        name += "_"
    return name


def to_networkx(G: PreparedGraph, keep_inf: bool | None, rows: bool | None = False) -> Any:
    graph = networkx_nodes(G)
    nodes = list(graph)
    if rows:
        nx = import_extra("networkx", "networkx", "to_networkx")
        graph = (nx.MultiDiGraph if G.directed else nx.MultiGraph)(graph)
    *indices, columns = exported_edges(G, keep_inf, rows, "to_networkx")
    ends = [map(nodes.__getitem__, end.tolist()) for end in indices]
    if list(columns) == ["weight"]:
        graph.add_weighted_edges_from(zip(*ends, columns["weight"].tolist(), strict=True))
    else:
        graph.add_edges_from(zip(*ends, _records(columns, len(indices[0])), strict=True))
    if rows is not False:
        sides = {} if G.sides is None else {"bipartite": G.sides.astype(int)}
        graph.add_nodes_from(
            zip(nodes, _records(sides | dict(G.vertex_data or {}), G.n), strict=True)
        )
        if G.zones is not None:
            graph.graph[ZONES] = [nodes[zone] for zone in G.zones.tolist()]
    return graph


def _records(columns: dict[Any, NDArray[Any]], length: int) -> list[dict[Any, Any]]:
    """A dict for each place, without the nulls."""
    records: list[dict[Any, Any]] = [{} for _ in range(length)]
    for name, column in columns.items():
        at = np.flatnonzero(~nulls(column))
        cells = list(column[at]) if column.dtype.kind in "mM" else column[at].tolist()
        for place, cell in zip(at.tolist(), cells, strict=True):
            records[place][name] = cell
    return records
