"""A minimum-cost flow problem as vectors by arc, and the reasons why one may have no answer."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid

from ...errors import GraphError, InfeasibleError
from ...graph import Graph, Naming, PreparedGraph, arrays, label_list, prepare
from ...graph.aliases import GraphLike
from ...graph.compaction import has_wide_side
from ...graph.defaults import Unchosen
from ...graph.edge_table import EdgeTable
from ...graph.plain import summable
from ...graph.requirements import warn_of_lost_edges
from ...graph.wording import number
from ...grb import INT64_MAX, Indices, as_csr, bulk, full, where
from ...grb.totals import exact_total
from ...paths.bellman_ford import bellman_ford
from ...traversal.bfs import bfs
from .by_row import has_parallel_arcs, has_parallel_rows, row_weights, table_of, with_rows_added
from .capacities import ADD_THEM, SPLIT_THEM, capacities, listed, unlimited
from .capacity_scaling import Ends

ROUNDINGS = 16  # float supplies and demands may differ by so many epsilons of their total


@dataclass(frozen=True)
class Problem:
    """Every vector is full. ``capacity`` and ``supply`` have one type."""

    ends: Ends
    capacity: Vector
    cost: Vector
    supply: Vector
    slack: Any  # how much may be left over by rounding
    naming: Naming
    table: EdgeTable | None = None
    rows: Indices | None = None  # of the arcs, if some are parallel
    adds_rows: bool = False  # parallel rows have one cost, and are one arc

    def matrix(self, by_arc: Vector, parallel: Any = binary.min) -> Matrix:
        arcs, entries = by_arc.to_coo()
        tails, heads = (end[arcs] for end in self.ends)
        n = self.supply.size
        return Matrix.from_coo(
            tails, heads, entries, by_arc.dtype, nrows=n, ncols=n, dup_op=parallel
        )

    def potentials(self, cost: Vector) -> Vector:
        """Potentials that leave no arc in ``cost`` negative; or else NegativeCycleError."""
        n = self.supply.size
        if cost.reduce(monoid.min).new().get(0) >= 0:
            return full(cost.dtype, n, 0)
        return bellman_ford(_directed(self.matrix(cost)), np.arange(n)).distance

    def total_cost(self, flow: Vector) -> Any:
        if dtypes.FP64 in (flow.dtype, self.cost.dtype):
            spent = flow.ewise_mult(self.cost, binary.times[dtypes.FP64]).new()
            return exact_total(spent.diag(), "the total cost")
        pairs = (part.to_coo()[1].tolist() for part in (flow, self.cost.dup(mask=flow.S)))
        total = sum(amount * cost for amount, cost in zip(*pairs, strict=True))  # cannot wrap
        if not -INT64_MAX - 1 <= total <= INT64_MAX:
            raise OverflowError(f"the total cost is {total}, beyond INT64; use float costs")
        return total

    def refuse_if_blocked(self, flow: Vector, residual: Vector, excess: Vector) -> None:
        """Raise if no excess can reach a deficit, naming the smaller side of the cut."""
        forth, back = (self.matrix(where(part, ">", 0).new()) for part in (residual, flow))
        network = forth.ewise_add(back.T, binary.pair).new(bool)
        givers, takers = (where(excess, sign, 0).new() for sign in "><")
        if not (givers.nvals and takers.nvals):
            return
        ahead = bfs(_directed(network), bulk.indices(givers)).level
        if takers.dup(mask=ahead.S).nvals:
            return
        behind = bfs(_directed(network.T.new()), bulk.indices(takers)).level
        capacity = self.matrix(self.capacity, binary.plus)
        side, sign, verb, way = ahead, 1, "supply", "out"
        if behind.nvals < ahead.nvals:
            side, sign, verb, way, capacity = behind, -1, "demand", "in", capacity.T.new()
        inside = bulk.indices(side)
        outside = np.setdiff1d(np.arange(side.size), inside)
        across = exact_total(capacity[inside, outside].new(), "the capacity of a cut")
        net = sign * self.supply.dup(mask=side.S).reduce(monoid.plus).new().get(0)
        who = "the vertex" if len(inside) == 1 else f"the {len(inside):,} vertices"
        names = listed(inside.tolist(), self.naming, ", ")
        raise InfeasibleError(
            f"no flow meets the supplies: the net {verb} of {who} {names} is {number(net, 15)}, "
            f"but the edges {way} can carry only {number(across, 15)}; raise their capacities, "
            f"or lower the {verb}",
            vertices=inside,
            _naming=self.naming,
        )


def _directed(A: Matrix) -> PreparedGraph:
    return PreparedGraph(as_csr(A), True)


def checked_problem(capacity: GraphLike, cost: GraphLike, supply: Any) -> Problem:
    G = prepare(capacity, thorough=True)
    table, rows, adds_rows = table_of(G), None, False
    if table and (prices := _row_prices(cost, G, table)) is not None:
        tails, heads, rows, limits, prices = _row_arcs(G, table, prices)
    else:
        if table and (adds_rows := has_parallel_arcs(G, table)):
            G = with_rows_added(G, table, "min_cost_flow")
        tails, heads, limits, prices = _entry_arcs(G, cost)
    given = arrays.vertex_values({} if supply is None else supply, G.naming, "supply")
    dtype = dtypes.FP64 if limits.dtype.kind == "f" or given.dtype == dtypes.FP64 else dtypes.INT64
    balance = full(dtype, G.n, 0)
    balance(binary.second) << given
    is_single = G.A.dtype == dtypes.FP32 or getattr(supply, "dtype", float) == np.float32
    slack = _checked_balance(balance, np.float32 if is_single else float, G.naming)
    return Problem(
        (tails.astype(np.int64), heads.astype(np.int64)),
        Vector.from_dense(limits, dtype=dtype),
        Vector.from_dense(prices),
        balance,
        slack,
        G.naming,
        table,
        rows,
        adds_rows,
    )


def _entry_arcs(G: PreparedGraph, cost: GraphLike) -> tuple[Any, ...]:
    """The tails, heads, capacities and costs of the entries that are not closed."""
    merging = ADD_THEM if G.table and G.table.repeats_each_edge else SPLIT_THEM
    C, prices = capacities(G, "min_cost_flow", merging), _cost_matrix(cost, G)
    if prices.dtype == dtypes.FP64:
        C = C.dup(mask=~where(prices, "==", math.inf).new().S)
    aligned = C.apply(binary.second, right=0).new(prices.dtype)
    aligned(binary.second) << prices.dup(mask=C.S)
    return *as_csr(C).to_coo(), as_csr(aligned).to_coo()[2]


def _row_prices(cost: Any, G: PreparedGraph, table: EdgeTable) -> Any:
    """The cost of each row, if it is a Graph of the same rows and some are parallel."""
    if not isinstance(cost, Graph):
        return None
    priced = prepare(cost, thorough=True)
    other = table_of(priced)
    if other is None:
        return None
    # Whatever its rule, with_weights may give an edge one row's capacity and another's cost.
    is_sibling = other.arcs is table.arcs and other.weights is not table.weights
    if not all(has_parallel_rows(*side, is_sibling) for side in ((G, table), (priced, other))):
        return None
    if table.repeats_each_edge and other.repeats_each_edge:
        return None
    _require_same_labels(G, priced)
    arcs = table.arcs.directed(), other.arcs.directed()
    is_same = G.n == priced.n and all(map(np.array_equal, *arcs))
    return row_weights(other) if is_same else None


def _row_arcs(G: PreparedGraph, table: EdgeTable, prices: Any) -> tuple[Any, ...]:
    """The tails, heads, rows, capacities and costs of the rows that are not closed."""
    lightest = replace(table, duplicates="min").matrix(G.naming)  # which has any negative one
    unchosen = Unchosen(0, G.unchosen.measure)
    capacities(
        PreparedGraph(lightest, True, G.naming, None, None, unchosen).owning(),
        "min_cost_flow",
        SPLIT_THEM,
    )
    tails, heads, rows = table.arcs.directed()
    is_open = prices[rows] != math.inf
    tails, heads, rows = tails[is_open], heads[is_open], rows[is_open]
    limits = summable(row_weights(table)[rows], "capacity")
    return tails, heads, rows, limits, summable(prices[rows], "cost")


def _require_same_labels(G: PreparedGraph, priced: PreparedGraph) -> None:
    ours, theirs = G.naming.given_labels, priced.naming.given_labels
    if ours is not None and theirs is not None and label_list(ours) != label_list(theirs):
        raise GraphError("capacity and cost must have the same labels, in the same order")


def _cost_matrix(cost: Any, G: PreparedGraph) -> Matrix:
    if not (arrays.is_sparse(cost) or isinstance(cost, (np.ndarray, list))):
        priced = prepare(cost, thorough=True)
        _require_same_labels(G, priced)
        if not G.lost_parallel_edges:  # else that has been said
            warn_of_lost_edges(priced, "min_cost_flow", SPLIT_THEM)
        cost = priced.weights if priced.edges.nvals == priced.A.nvals else priced.A
        cost = priced.naming.outside(cost)  # its vertices may be others than G's
    if has_wide_side(cost) and not G.naming.is_compacted:
        arrays.require_square(cost, G.naming, "cost")
    prices = arrays.edge_values(cost, G.naming, "cost", keep=math.inf)
    if prices.shape != G.A.shape:
        raise GraphError(
            f"capacity is {G.n} by {G.n}, but cost is {prices.nrows} by {prices.ncols}"
        )
    return prices


def _checked_balance(supply: Vector, precision: Any, naming: Naming) -> Any:
    """How far rounding may put the supplies from the demands. They must be no further apart."""
    for vertex in bulk.indices(unlimited(supply.dup(dtypes.FP64).apply("abs").new()))[:1]:
        cause = f"the supply of {naming.text(vertex)} is infinite; give it a number"
        raise GraphError(cause, vertices=[vertex], _naming=naming)
    given = exact_total(where(supply, ">", 0).new().diag(), "the total supply")
    taken = -exact_total(where(supply, "<", 0).new().diag(), "the total demand")
    is_rounded = supply.dtype == dtypes.FP64
    slack = ROUNDINGS * float(np.finfo(precision).eps) * given if is_rounded else 0
    if abs(given - taken) > slack:
        raise InfeasibleError(
            f"the supplies add up to {number(given, 15)} and the demands to "
            f"{number(abs(taken), 15)}; make them equal, or add a vertex that takes the difference"
        )
    return slack
