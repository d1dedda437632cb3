"""Maximum flow and minimum cut, by push-relabel in two stages.

The first stage saturates the source's arcs, and pushes the excess towards the sink until no vertex
with excess can reach it. The vertices that cannot reach the sink are the source's side of a minimum
cut. The second stage returns their excess to the source by cancelling flow, which turns the preflow
into a flow.
"""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes, monoid, semiring

from .. import tuning
from ..errors import GraphError, UnboundedError
from ..graph import PreparedGraph, in_user_indices, prepare
from ..graph.aliases import GraphLike, Vertex
from ..graph.layout import Column, Count, Draw, Layout, Share, Value
from ..graph.results import follow_parents
from ..grb import INT64_MAX, Scratch, bulk, cells, entry_point, registers, where
from ..traversal.bfs import bfs
from .engine.by_row import FlowByRow, has_parallel_arcs, table_of, with_rows_added
from .engine.capacities import ADD_THEM, capacities, listed, unlimited
from .engine.global_relabelling import global_relabel
from .engine.push_relabel import REGISTERS, Preflow
from .engine.residual import Residual, residual_network

# The source puts at most its *offer* on an arc, and float excess is rounded at that scale. If the
# cut turns out this many times smaller, the run is repeated with a smaller offer.
MOST_OFFER_OVER_CUT = 2.0**10


@dataclass(frozen=True, eq=False, repr=False)
class MaximumFlow(FlowByRow):
    """A maximum flow, and the minimum cut that proves it so.

    Attributes
    ----------
    value : int or float
        What leaves the source, and the capacity of the arcs that leave the cut. It is exact for
        integer capacities.
    flow : Matrix
        n by n: the amount on each arc that carries any. Of two opposite arcs, at most one does. The
        flow may hold cycles, but none through the source or the sink.
    cut : Vector
        True at the source's side of a minimum cut: as in NetworkX, every vertex from which no more
        can be sent to the sink. The others have no entry.

    See Also
    --------
    maximum_flow

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> best = lg.maximum_flow(lg.Graph.from_edges([0, 1], [1, 2], [5, 3]), 0, 2)
    >>> best.value, best.flow.to_dicts(), best.cut.to_dict()
    (3, {0: {1: 3}, 1: {2: 3}}, {0: True, 1: True})
    """

    value: Any
    flow: Matrix
    cut: Vector

    _layout = Layout(
        (Column("flow", draw=Draw.COLOURS), Column("cut", draw=Draw.PICKS)),
        (
            Value("value"),
            Count("flow", "arc", "arcs"),
            Share("cut", "vertices on the source's side"),
        ),
        axes=("from", "to"),
    )


@entry_point
@in_user_indices()
def maximum_flow(G: GraphLike, source: Vertex, sink: Vertex) -> MaximumFlow:
    """The most that can flow from one vertex to another, and a minimum cut.

    Parameters
    ----------
    G : Graph or matrix
        Its weights are capacities of at least 0. A BOOL edge has capacity 1, and +inf is no limit.
        An undirected edge carries its capacity either way, and a self-loop carries nothing. The
        parallel edges of a multigraph or a COO array add up, and so do a Graph's parallel rows.
    source : vertex
        Where the flow starts.
    sink : vertex
        Where it ends. It must differ from the source.

    Returns
    -------
    MaximumFlow
        The ``.value``, the ``.flow`` on each arc, and the source's side of a minimum ``.cut``.

    Raises
    ------
    UnboundedError
        If a path has no limit. Its ``vertices`` are that path.
    OverflowError
        If the value is beyond INT64, or for floats beyond half the largest FP64.

    See Also
    --------
    min_cost_flow, read_flow, maximum_matching

    Notes
    -----
    The method is push-relabel [1]_, highest label first, with global relabelling and the gap
    heuristic. It takes O(n²m) time at worst, and usually near O(m).

    References
    ----------
    .. [1] A. V. Goldberg and R. E. Tarjan, "A new approach to the maximum-flow problem", Journal of
       the ACM 35(4), 1988.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 3, 3], [5, 1, 3, 4])
    >>> best = lg.maximum_flow(G, 0, 3)
    >>> best.value, best.cut.to_dict()
    (4, {0: True, 1: True})
    """
    G = prepare(G, duplicates="sum", thorough=True)
    s, t = G.naming.index(source, "source"), G.naming.index(sink, "sink")
    if s == t:
        cause = f"the source and the sink are both {G.naming.text(s)}; choose two vertices"
        raise GraphError(cause, vertices=[s], _naming=G.naming)
    table = table_of(G)
    if (adds_rows := has_parallel_arcs(G, table)) and table:
        G = with_rows_added(G, table, "maximum_flow")
    C = capacities(G, "maximum_flow", ADD_THEM)
    offer = _above_any_flow(G, C, s, t)
    with Scratch() as scratch:
        network, arcs = residual_network(G, C, scratch)
        while True:
            preflow = _new_preflow(network, G.n, scratch)
            cut = _saturate(preflow, arcs, s, t, offer)
            if C.dtype == dtypes.INT64:
                break
            across = _capacity_of(cut, C)
            widest = C[s, :].new().reduce(monoid.max).new().get(0)
            if min(offer, widest) <= MOST_OFFER_OVER_CUT * across:
                break
            offer = 2 * across
            bulk.fill(network.flow.vector, 0)
            network.flow.attach()
        found = preflow.excess[t], network.flow_matrix(), cut
        return MaximumFlow(*found, _naming=G.naming, _table=table, _adds_rows=adds_rows)


def _above_any_flow(G: PreparedGraph, C: Matrix, source: int, sink: int) -> Any:
    """The most that the source need put on one arc."""
    if C.dtype == dtypes.INT64:
        return INT64_MAX
    if C.nvals == G.edges.nvals:
        return math.inf
    tree = bfs(G.derived(unlimited(C).apply("one").new(bool), True), source, parents=True)
    if path := follow_parents(tree.parent, sink):
        raise UnboundedError(
            f"the flow is unbounded: every edge of the path {listed(path, G.naming, ' -> ')} has "
            "the capacity inf; give one of them a limit",
            vertices=path,
            _naming=G.naming,
        )
    return 2 * _capacity_of(tree.parent, C)


def _capacity_of(side: Vector, C: Matrix) -> float:
    """The sum over the arcs that leave a set of vertices."""
    entering = side.vxm(C, semiring.plus_second[dtypes.FP64]).new(mask=~side.S)
    return float(entering.reduce(monoid.plus).new().get(0.0))


def _new_preflow(network: Residual, n: int, scratch: Scratch) -> Preflow:
    excess = cells(scratch.full(network.flow.vector.dtype, n, 0))
    label, passed = (cells(scratch.full(network.head.vector.dtype, n, 0)) for _ in range(2))
    worklists = (np.empty(size, np.int64) for size in (n, n, n, n + 1, n, n))
    return Preflow._make([network, excess, label, passed, *worklists, registers(REGISTERS)])


def _saturate(preflow: Preflow, arcs: Matrix, source: int, sink: int, offer: Any) -> Vector:
    """Find a maximum flow, and return its cut.

    All the excess together must fit its type, so huge capacities may be filled in instalments.
    """
    excess, dtype = preflow.excess, preflow.excess.vector.dtype
    greatest = INT64_MAX if dtype == dtypes.INT64 else sys.float_info.max / 2
    while True:
        global_relabel(preflow, arcs, sink, source)
        budget = greatest - excess[sink]
        is_filled = preflow.saturate_source(source, offer, max(budget, type(budget)(0)))
        if not is_filled and budget <= 0:
            remedy = "use floats" if dtype == dtypes.INT64 else "scale the capacities down"
            raise OverflowError(f"the maximum flow does not fit in {dtype}; {remedy}")
        _drain(preflow, arcs, sink, source)
        cut = where(preflow.label.vector, ">=", arcs.nrows).new().apply("one").new(bool)
        if where(excess.vector, ">", 0).new(mask=cut.S).nvals:
            preflow.state["cancelling"] = True
            global_relabel(preflow, arcs, source, sink)
            _drain(preflow, arcs, source, sink)
            preflow.state["cancelling"] = False
        if is_filled:
            return cut


def _drain(preflow: Preflow, arcs: Matrix, target: int, barred: int) -> None:
    """From exact labels, move all the excess that can reach the target."""
    state = preflow.state
    while state["waiting"]:
        preflow.run(tuning.global_relabel_period(arcs.nrows, arcs.nvals))
        if state["waiting"] or state["queued"] or not state["cancelling"]:  # the cut needs them
            global_relabel(preflow, arcs, target, barred)
