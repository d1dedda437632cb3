"""Flows on a graph with rows. Each row is an arc, and the answer says what each carries."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import NDArray

from ...graph import PreparedGraph, refuse_negative_weights
from ...graph.defaults import Unchosen
from ...graph.edge_table import EdgeTable
from ...graph.matrices import entries_by_row
from ...graph.results import Result
from ...graph.rows import is_unedited, required
from ...grb import Indices, Scratch, entry_point, full


class Shares(NamedTuple):
    """The arcs that carry flow, by tail, head and row."""

    entries: Indices  # positions among those of the matrix ``flow``
    rows: Indices
    amounts: NDArray[Any]


@dataclass(frozen=True, eq=False, repr=False)
class FlowByRow(Result):
    """What both kinds of flow have."""

    _table: EdgeTable | None = field(default=None, kw_only=True)
    _parallel: Shares | None = field(default=None, kw_only=True)  # where the solver chose them
    _adds_rows: bool = field(default=False, kw_only=True)  # parallel rows were added up

    @property
    def flow_by_row(self) -> Vector:
        """What each row of the graph carries, with 0 for none. The graph must have rows."""
        length = required(self._table, "flow_by_row").length
        _, rows, amounts = self._shares()
        flow = full(amounts.dtype, length, 0).dup(name="flow")
        if len(rows):
            flow(binary.plus) << Vector.from_coo(rows, amounts, size=length, dup_op=binary.plus)
        return flow

    def _by_row(self) -> Shares | None:
        return None if self._table is None else self._shares()

    @entry_point
    def _shares(self) -> Shares:
        table, flow = required(self._table, ""), self._compact().flow  # type: ignore[attr-defined]
        if self._parallel is not None:
            return self._parallel
        if self._adds_rows:
            return _filled_in_order(table, flow)
        with Scratch() as scratch:
            rows = entries_by_row(scratch.hold(table.chosen.dup(mask=flow.S)))[2]
        return Shares(np.arange(len(rows)), rows, entries_by_row(flow)[2])


def table_of(G: PreparedGraph) -> EdgeTable | None:
    """The rows, unless the user has edited the matrix away from them."""
    return G.table if is_unedited(G) else None


def has_parallel_rows(G: PreparedGraph, table: EdgeTable, any_rule: bool = False) -> bool:
    """Whether some rows are parallel, and the user did not say that one stands for them all."""
    if table.is_mirrored or not (any_rule or table.duplicates in (None, "sum")):
        return False
    return bool(G.entries.nvals < len(table.arcs.directed()[0]))


def has_parallel_arcs(G: PreparedGraph, table: EdgeTable | None) -> bool:
    return table is not None and has_parallel_rows(G, table) and not table.repeats_each_edge


def with_rows_added(G: PreparedGraph, table: EdgeTable, algorithm: str) -> PreparedGraph:
    """The graph whose capacities are the sums of their rows'."""
    if table.duplicates == "sum":
        return G
    refuse_negative_weights(G, algorithm, "a capacity is at least 0")
    A = replace(table, duplicates="sum").matrix(G.naming)
    unchosen = Unchosen(0, G.unchosen.measure)
    return PreparedGraph(A, not table.arcs.both_ways, G.naming, None, None, unchosen).owning()


def row_weights(table: EdgeTable) -> NDArray[Any]:
    return np.ones(table.length, np.int64) if table.weights is None else table.weights


def shares_of(flow: Matrix, tails: Indices, heads: Indices, rows: Indices, amounts: Any) -> Shares:
    """From arcs in any order."""
    entry_tails, entry_heads, _ = entries_by_row(flow)
    entries = (entry_tails * flow.ncols + entry_heads).searchsorted(tails * flow.ncols + heads)
    order = np.lexsort((rows, entries))
    return Shares(entries[order], rows[order], amounts[order])


def _filled_in_order(table: EdgeTable, flow: Matrix) -> Shares:
    """Each edge's flow fills its rows, from the first on."""
    tails, heads, rows = table.arcs.directed()
    n, (flow_tails, flow_heads, left) = flow.ncols, entries_by_row(flow)
    used = np.isin(tails * n + heads, flow_tails * n + flow_heads)
    tails, heads, rows = tails[used], heads[used], rows[used]
    entries, rows, limits = shares_of(flow, tails, heads, rows, row_weights(table)[rows])
    amounts = left[entries]
    parallel = np.flatnonzero(np.bincount(entries)[entries] > 1)
    for arc, entry, limit in zip(
        *(x.tolist() for x in (parallel, entries[parallel], limits[parallel])), strict=True
    ):
        amounts[arc] = min(left[entry].item(), max(limit, 0))
        left[entry] -= amounts[arc]
    return Shares(*(part[amounts > 0] for part in (entries, rows, amounts)))
