"""The certificates of flows, checked in plain Python."""

from collections import Counter

import pytest

from tests.support import entries


def net_outflow(flow):
    net = Counter()
    for (u, v), amount in flow.items():
        net[u] += amount
        net[v] -= amount
    return net


def close(value, tolerance):
    return pytest.approx(value, abs=tolerance, rel=0) if tolerance else value


def check_maximum(best, capacity, source, sink, tolerance=0):
    """``capacity`` is {(u, v): limit}. A flow is greatest if a cut has its value."""
    flow, side = entries(best.flow), entries(best.cut)
    assert all(0 < amount <= capacity[arc] for arc, amount in flow.items())
    assert not any((v, u) in flow or v == source or u == sink for u, v in flow)
    net = net_outflow(flow)
    for vertex in {*net, source, sink}:
        due = {source: best.value, sink: -best.value}.get(vertex, 0)
        assert net[vertex] == close(due, tolerance)
    assert set(side.values()) == {True}
    assert source in side
    assert sink not in side
    across = sum(limit for (u, v), limit in capacity.items() if u in side and v not in side)
    assert across == close(best.value, tolerance)


def check_cheapest(best, arcs, supply, tolerance=0):
    """``arcs`` is {(u, v): (capacity, cost)}. A flow is cheapest if the potentials agree."""
    flow, potential = entries(best.flow), entries(best.potential)
    assert all(0 < amount <= arcs[arc][0] for arc, amount in flow.items())
    net = net_outflow(flow)
    assert [net[v] for v in range(len(supply))] == close(list(supply), tolerance)
    assert best.cost == close(sum(f * arcs[arc][1] for arc, f in flow.items()), tolerance)
    for (u, v), (capacity, cost) in arcs.items():
        reduced, amount = cost + (potential[u] - potential[v]), flow.get((u, v), 0)
        assert amount == capacity or reduced >= -tolerance
        assert amount == 0 or reduced <= tolerance
