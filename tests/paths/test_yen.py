from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.paths.oracle import assert_is_path
from tests.support import QUARTERS, SMALL_INTEGERS, graph, random_sample, sample, samples


def check_routes(routes, oracle, source, target, lengths):
    assert [route.length for route in routes] == pytest.approx(lengths, rel=1e-12)
    assert len({tuple(route.vertices) for route in routes}) == len(routes)
    for route in routes:
        assert_is_path(oracle, route.vertices, [source], target, route.length)


@given(samples(weights=(SMALL_INTEGERS, QUARTERS), min_n=2, max_n=7), st.booleans(), st.data())
def test_agrees_with_listing_every_path(drawn, is_shifted, choices):
    G, oracle = drawn
    if is_shifted:  # negative weights, but no negative cycle
        height = choices.draw(st.lists(st.integers(0, 9), min_size=G.n, max_size=G.n))
        arcs = nx.DiGraph(oracle).edges(data="weight")
        G, oracle = sample(G.n, [(u, v, w + height[u] - height[v]) for u, v, w in arcs], True)
    paths = nx.all_simple_paths(oracle, 0, 1)
    lengths = sorted(nx.path_weight(oracle, path, "weight") for path in paths)
    for k in (3, 10**30):
        check_routes(lg.k_shortest_paths(G, 0, 1, k), oracle, 0, 1, lengths[:k])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", [range(3), range(1, 99), np.geomspace(1e-3, 1e3, 99)])
def test_agrees_with_networkx(directed, weights):
    G, oracle = random_sample(300, 900, 5, directed=directed, weights=weights)
    target = max(nx.descendants(oracle, 0))
    paths = islice(nx.shortest_simple_paths(oracle, 0, target, "weight"), 25)
    lengths = [nx.path_weight(oracle, path, "weight") for path in paths]
    check_routes(lg.k_shortest_paths(G, 0, target, 25), oracle, 0, target, lengths)


def test_few_or_none():
    G = graph("0>1:2 1>0:1 1>1:0", n=3)
    assert [route.vertices for route in lg.k_shortest_paths(G, 0, 0, 5)] == [[0]]
    assert lg.k_shortest_paths(G, 0, 2, 5) == lg.k_shortest_paths(G, 0, 1, 0) == []
    with pytest.raises(lg.GraphError, match="k must be"):
        lg.k_shortest_paths(G, 0, 1, -1)
    with pytest.raises(lg.NegativeCycleError):
        lg.k_shortest_paths(graph("0>1:1 1>0:-2"), 0, 1, 2)


def test_wide_integers():
    G = graph(f"0>1:{2**62} 1>2:{2**62} 0>2:{2**62 + 1} 3>0:{2**62} 0>4:1 4>2:{2**62 + 1}")
    assert [route.length for route in lg.k_shortest_paths(G, 0, 2, 2)] == [2**62 + 1, 2**62 + 2]
    for source, k in [(0, 3), (3, 1)]:
        with pytest.raises(OverflowError):
            lg.k_shortest_paths(G, source, 2, k)


def test_names():
    G = lg.Graph(graph("0>1:1 1>2:1 0>2:5").A, labels=[2, 0, 1], named=True)
    assert [route.vertices for route in lg.k_shortest_paths(G, 2, 1, 3)] == [[2, 0, 1], [2, 1]]


@pytest.mark.parametrize("weights", [[1], range(1, 99)])
def test_the_searches_stay_near_the_paths(weights):
    """The target ends a blind alley, so every branch at its mouth is cut off from it."""
    side = 100
    edges = [*nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges]
    edges += [(20 * side + 20, side**2), (side**2, side**2 + 1)]
    drawn = np.random.default_rng(1).choice(weights, len(edges))
    G = lg.Graph.from_edges(*zip(*edges, strict=True), drawn, directed=False)
    with lg.counting() as counts:
        assert len(lg.k_shortest_paths(G, 0, side**2 + 1, 30)) == 30
    assert counts.element_calls < 150 * side**2
