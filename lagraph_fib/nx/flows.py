"""NetworkX's flows and cuts. An edge without a capacity has no limit.

+inf makes capacities floats, so whole numbers are turned back into NetworkX's ints.
"""

from __future__ import annotations

import math
from itertools import compress
from operator import mul
from typing import Any

import networkx as nx
import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph
from .conversion import EXACT_IN_FLOAT, Converted, exact_array, values_at

FlowDict = dict[Any, dict[Any, Any]]


def maximum_flow(G: Converted, _s: Any, _t: Any, capacity: Any) -> tuple[Any, FlowDict]:
    value, result, is_whole = _maximum(G, _s, _t, capacity)
    flows = {node: dict.fromkeys(row, 0) for node, row in G.neighbours().items()}
    tails, heads, amounts = result.flow.to_coo()
    for tail, head, amount in zip(
        G.names(tails), G.names(heads), _amounts(amounts, is_whole), strict=True
    ):
        flows[tail][head] = amount
    return value, flows


def maximum_flow_value(G: Converted, _s: Any, _t: Any, capacity: Any) -> Any:
    return _maximum(G, _s, _t, capacity)[0]


minimum_cut_value = maximum_flow_value


def minimum_cut(G: Converted, _s: Any, _t: Any, capacity: Any) -> Any:
    value, result, _ = _maximum(G, _s, _t, capacity)
    is_near = result.cut.to_dense(False)
    return value, (set(G.names(is_near)), set(G.names(~is_near)))


def _maximum(G: Converted, source: Any, sink: Any, capacity: Any) -> tuple[Any, Any, bool]:
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    for node in (source, sink):
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if source == sink:
        raise nx.NetworkXError("source and sink are the same node")
    graph, is_whole = G.kept(("network", capacity), lambda: _network(G, capacity))
    try:
        result = lg.maximum_flow(graph, G.index[source], G.index[sink])
    except lg.UnboundedError:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from None
    return _amounts(np.array([result.value]), is_whole)[0], result, is_whole


def _network(G: Converted, capacity: Any) -> tuple[PreparedGraph, bool]:
    limits, is_whole = _capacities(G, capacity)
    is_open = limits > 0
    return G.build(limits[is_open], which=is_open), is_whole


def _capacities(G: Converted, capacity: Any) -> tuple[NDArray[Any], bool]:
    """Each edge's, and whether all that are finite are ints."""
    given = G.values(capacity, math.inf)
    limits = exact_array(given)
    if np.isnan(limits).any():
        raise NotImplementedError("a capacity is NaN")
    if limits.dtype.kind == "i":
        return limits, True
    finite = exact_array(list(compress(given, np.isfinite(limits).tobytes())))
    if finite.dtype.kind == "i" and abs(finite).sum(dtype=float) >= EXACT_IN_FLOAT:
        raise NotImplementedError("some capacities are infinite, and others too large for floats")
    return limits, finite.dtype.kind == "i"


def _amounts(amounts: NDArray[Any], is_whole: bool) -> list[Any]:
    if is_whole and amounts.dtype.kind == "f":
        if np.any(amounts % 1):
            raise NotImplementedError("the flow found is not in whole numbers")
        return list(map(int, amounts.tolist()))
    return [amount or 0 for amount in amounts.tolist()]  # no flow is an int


def network_simplex(G: Converted, demand: Any, capacity: Any, weight: Any) -> tuple[Any, FlowDict]:
    return _cheapest(G, _demands(G, demand), capacity, weight)


def capacity_scaling(G: Converted, demand: Any, capacity: Any, weight: Any) -> tuple[Any, FlowDict]:
    """It checks in another order: the demands' sum, then for a cycle without limit."""
    demands = _demands(G, demand)
    if sum(demands) != 0:
        raise nx.NetworkXUnfeasible("total node demand is not zero")
    if (_capacities(G, capacity)[0] < 0).any() or np.isinf(G.weights(weight, 0)).any():
        raise NotImplementedError("a capacity is negative, or a weight infinite")
    try:
        return _cheapest(G, demands, capacity, weight)
    except nx.NetworkXUnfeasible:
        _cheapest(G, [0] * len(G), capacity, weight)
        raise


def min_cost_flow(G: Converted, demand: Any, capacity: Any, weight: Any) -> FlowDict:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(G: Converted, demand: Any, capacity: Any, weight: Any) -> Any:
    return network_simplex(G, demand, capacity, weight)[0]


def max_flow_min_cost(G: Converted, s: Any, t: Any, capacity: Any, weight: Any) -> FlowDict:
    value, demands = maximum_flow_value(G, s, t, capacity), _demands(G, "demand")
    demands[G.index[s]], demands[G.index[t]] = -value, value
    return _cheapest(G, demands, capacity, weight)[1]


def _demands(G: Converted, demand: Any) -> list[Any]:
    return [G.source._node[node].get(demand, 0) for node in G.nodes]


def _cheapest(G: Converted, demands: list[Any], capacity: Any, weight: Any) -> tuple[Any, FlowDict]:
    if not G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if not len(G):
        raise NotImplementedError("NetworkX's methods differ on a graph without nodes")
    (limits, is_whole), costs = _capacities(G, capacity), G.weights(weight, 0)
    wanted = exact_array(demands)
    for node in G.names(np.isinf(wanted)):
        raise nx.NetworkXError(f"node {node!r} has infinite demand")
    for edge in G.listed(np.flatnonzero(np.isinf(costs))):
        raise nx.NetworkXError(f"edge {edge!r} has infinite weight")
    if sum(demands) != 0:
        raise nx.NetworkXUnfeasible("total node demand is not zero")
    for edge in G.listed(np.flatnonzero(limits < 0)):
        raise nx.NetworkXUnfeasible(f"edge {edge!r} has negative capacity")
    try:
        found = _edge_flows(G, limits, costs, -wanted)
    except lg.UnboundedError:
        raise nx.NetworkXUnbounded("negative cycle with infinite capacity found") from None
    except lg.InfeasibleError:
        raise nx.NetworkXUnfeasible("no flow satisfies all node demands") from None
    amounts = _amounts(found, is_whole and wanted.dtype.kind == "i")
    flows: FlowDict = {node: {} for node in G.nodes}
    for (tail, head, *key), amount in zip(G.listed(np.arange(len(amounts))), amounts, strict=True):
        if key:
            flows[tail].setdefault(head, {})[key[0]] = amount
        else:
            flows[tail][head] = amount
    return sum(map(mul, costs.tolist(), amounts)), flows


def _edge_flows(G: Converted, limits: Any, costs: Any, supply: Any) -> NDArray[Any]:
    """A matrix holds no parallel arcs, so those and the self-loops pass through a new vertex."""
    tails, heads = G.ends
    is_detour = tails == heads
    is_detour[1:] |= (tails[1:] == tails[:-1]) & (heads[1:] == heads[:-1])
    n = len(G) + int(is_detour.sum())
    middles, next_stops = np.arange(len(G), n), heads.copy()
    next_stops[is_detour] = middles
    arcs = np.append(tails, middles), np.append(next_stops, heads[is_detour])
    capacity = Matrix.from_coo(*arcs, np.append(limits, limits[is_detour]), nrows=n, ncols=n)
    cost = Matrix.from_coo(tails, next_stops, costs, nrows=n, ncols=n)
    result = lg.min_cost_flow(capacity, cost, np.pad(supply, (0, len(middles))))
    return values_at(result.flow, tails, next_stops)
