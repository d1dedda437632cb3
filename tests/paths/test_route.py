import math
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.graph import PreparedGraph
from tests.paths.oracle import assert_is_path, true_distances
from tests.support import QUARTERS, SMALL_INTEGERS, graph, random_sample, sample, samples

POSITIVE = (st.integers(1, 6), st.integers(1, 24).map(lambda k: k / 4))
SIGNED = (st.integers(-2, 9), st.integers(-5, 40).map(lambda k: k / 4))


def check_route(route, oracle, source, target, expected):
    if target not in expected:
        assert route is None
    else:
        assert route.length == pytest.approx(expected[target], rel=1e-12)
        assert_is_path(oracle, route.vertices, [source], target, route.length)


def grid(side, weights):
    oracle = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    drawn = np.random.default_rng(1).choice(weights, oracle.number_of_edges()).tolist()
    return sample(side**2, [(*e, w) for e, w in zip(oracle.edges, drawn, strict=True)], False)


@given(samples(weights=(SMALL_INTEGERS, QUARTERS, *POSITIVE), max_n=9))
def test_every_pair(sample):
    for source in sample.nx:
        expected = true_distances(sample.nx, [source])
        for target in sample.nx:
            check_route(
                lg.shortest_path(sample.G, source, target), sample.nx, source, target, expected
            )


@pytest.mark.slow
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "weights",
    [range(3), [1], range(1, 256), np.geomspace(1e-3, 1e3, 99), [1e-20, 0.1, 1.0]],
    ids=["zeros", "unit", "integers", "decades", "absorbed"],
)
def test_larger_graphs(directed, weights):
    for G, oracle in [
        random_sample(600, 1500, 1, directed=directed, weights=weights),
        grid(25, weights),
    ]:
        for source in range(3):
            expected = true_distances(oracle, [source])
            for target in range(5, 600, 23):
                check_route(lg.shortest_path(G, source, target), oracle, source, target, expected)


@given(samples(directed=True, weights=SIGNED), st.data())
def test_negative_weights(sample, choices):
    target = choices.draw(st.integers(0, sample.G.n - 1))
    try:
        expected = true_distances(sample.nx, [0])
    except nx.NetworkXUnbounded:
        with pytest.raises(lg.NegativeCycleError):
            lg.shortest_path(sample.G, 0, target)
    else:
        check_route(lg.shortest_path(sample.G, 0, target), sample.nx, 0, target, expected)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["array", "dict", "vector", "function"])
@pytest.mark.parametrize("weights", [range(4), range(1, 99), np.linspace(0, 3, 31)])
@pytest.mark.parametrize("shares", [[0], [1], [0.7], [-1, 0, 0.5, 1]])
def test_any_admissible_heuristic(form, weights, shares):
    G, oracle = random_sample(200, 600, 2, directed=True, weights=weights)
    for target in range(3):
        rest = true_distances(oracle.reverse(), [target])
        drawn = np.random.default_rng(target).choice(shares, G.n)
        h = np.array([drawn[v] * rest[v] if v in rest else math.inf for v in range(G.n)])
        heuristic = {
            "array": h,
            "dict": dict(enumerate(h.tolist())),
            "vector": gb.Vector.from_dense(h, missing_value=0),
            "function": h.item,
        }[form]
        for source in range(3, 200, 41):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                route = lg.shortest_path(G, source, target, heuristic=heuristic)
            expected = {target: rest[source]} if source in rest else {}
            check_route(route, oracle, source, target, expected)


def test_an_inconsistent_heuristic_takes_no_exponential_time():
    """Martelli's graphs, on which plain A* scans 2^n vertices."""
    n = 40
    edges = [
        (i, j, 2 ** (i - 2) + i - 2 ** (j - 1) - j + 2 ** (i - 2))
        for i in range(2, n + 1)
        for j in range(1, i)
    ]
    G, oracle = sample(n + 1, [*edges, (1, 0, 2**n + n)], directed=True)
    h = [0, 0, *(2 ** (i - 1) + 2 * i - 3 for i in range(2, n + 1))]
    with lg.counting() as counts:
        route = lg.shortest_path(G, n, 0, heuristic=h)
    check_route(route, oracle, n, 0, true_distances(oracle, [n]))
    assert counts.element_calls < 10 * n**3


def test_a_heuristic_that_is_too_high_gets_a_warning():
    G = graph("0>1:1 1>2:1 0>2:5")
    with pytest.warns(lg.GraphWarning, match="is 900 at the vertex 0, which is only 2"):
        assert lg.shortest_path(G, 0, 2, heuristic=[900, 1, 0]).length == 2


@pytest.mark.parametrize(
    ("heuristic", "message"),
    [
        ([0, 0], "each of the 3 vertices"),
        ([0, math.nan, 0], "NaN at the vertex 1"),
        (lambda v: None, "gave None for the vertex 0"),
        (lambda v: math.nan, "gave nan"),
    ],
)
def test_bad_heuristics(heuristic, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.shortest_path(graph("0>1:1 1>2:1"), 0, 2, heuristic=heuristic)


@pytest.mark.parametrize("heuristic", [None, {}])
@pytest.mark.parametrize(
    ("text", "dtype", "vertices", "length"),
    [
        ("0>1:0 1>2:3 0>2:7", None, [0, 1, 2], 3),
        ("0>1:2e-10 1>2:3e-10 0>2:1", None, [0, 1, 2], 2e-10 + 3e-10),
        ("0>1:3 0>1:8 1>2:1", None, [0, 1, 2], 4),
        ("0>1:100 1>2:90", "int8", [0, 1, 2], 190),
        (f"0>1:{2**60 + 1} 1>2:1", None, [0, 1, 2], 2**60 + 2),
        (f"0>1:{2**63 - 2} 1>2:1 2>3:5", None, [0, 1, 2], 2**63 - 1),
        ("0>1:4 1>2:-3 2>1:3", None, [0, 1, 2], 1),
        ("0>0:9 0>2:2 3>4:1 4>3:-5", None, [0, 2], 2),
        ("0>1 1>2", None, [0, 1, 2], 2),
    ],
)
def test_hard_cases(text, dtype, vertices, length, heuristic):
    route = lg.shortest_path(graph(text, dtype=dtype), 0, 2, heuristic=heuristic)
    assert (route.vertices, route.length, type(route.length)) == (vertices, length, type(length))


def test_no_route_and_the_empty_route():
    assert lg.shortest_path(graph("0>1:2 1>2:inf"), 0, 2) is None
    assert lg.shortest_path(graph("", n=2), 0, 1) is None
    route = lg.shortest_path(graph("", n=1), 0, 0)
    assert (route.vertices, route.length, repr(route)) == ([0], 0, "<Route: 0, length 0>")


def test_errors():
    with pytest.raises(OverflowError, match="vertex 2"):
        lg.shortest_path(graph(f"0>1:{2**62} 1>2:{2**62}"), 0, 2)
    with pytest.raises(lg.NegativeCycleError):
        lg.shortest_path(graph("0>0:-1 0>1:2"), 0, 0)
    with pytest.raises(IndexError, match="target 2"):
        lg.shortest_path(graph("0>1"), 0, 2)


def test_names():
    G = lg.Graph(graph("0>1:1 1>2:1 0>2:5").A, labels=[2, 0, 1], named=True)
    asked = []
    for heuristic in [None, pd.Series({1: 0, 0: 1, 2: 2}), lambda v: asked.append(v) or 0]:
        route = lg.shortest_path(G, 2, 1, heuristic=heuristic)
        assert (route.vertices, route.length) == ([2, 0, 1], 2)
    assert asked == [2, 0, 1]
    assert repr(pickle.loads(pickle.dumps(route))) == "<Route: 2 -> 0 -> 1, length 2>"
    assert route.to_pandas()["weight"].to_dict() == {(2, 0): 1, (0, 1): 1}


def test_a_long_route_is_summarized():
    route = lg.shortest_path(lg.Graph.from_edges(range(20), range(1, 21)), 0, 20)
    assert (
        repr(route) == "<Route: 0 -> 1 -> 2 -> 3 -> (13 more) -> 17 -> 18 -> 19 -> 20, length 20>"
    )


@pytest.mark.parametrize("heuristic", [None, lambda v: 0])
def test_a_route_costs_what_it_reaches(heuristic):
    n = 50_000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), np.arange(n - 1) % 7 + 1, directed=False)
    with lg.counting() as whole:
        assert len(lg.shortest_path(G, 0, n - 1).vertices) == n
    for _ in range(2):  # the first clears up after the long search
        with lg.counting() as local:
            assert len(lg.shortest_path(G, 500, 510, heuristic=heuristic).vertices) == 11
    assert whole.element_calls < 100 * n
    assert local.element_calls < 2000
    assert local.bulk_calls == 0


def test_threads_share_a_graph():
    G, oracle = random_sample(2000, 6000, seed=2)
    expected = true_distances(oracle, [0])
    with ThreadPoolExecutor(4) as pool:
        for target, route in enumerate(pool.map(lambda t: lg.shortest_path(G, 0, t), range(200))):
            check_route(route, oracle, 0, target, expected)


def test_a_search_after_an_interrupted_one():
    G, oracle = grid(12, range(1, 9))

    def interrupting(vertex):
        if vertex > 70:
            raise KeyboardInterrupt
        return 0

    with pytest.raises(KeyboardInterrupt):
        lg.shortest_path(G, 0, 143, heuristic=interrupting)
    route = lg.shortest_path(G, 5, 143, heuristic={})
    check_route(route, oracle, 5, 143, true_distances(oracle, [5]))


def test_later_routes_over_negative_weights_are_local_too():
    n = 20_000
    weights = np.tile([3, -1], n // 2)
    G = lg.Graph.from_edges(range(n), np.arange(1, n + 1) % n, weights)
    assert lg.shortest_path(G, 0, 2).length == 2
    with lg.counting() as counts:
        assert lg.shortest_path(G, 501, 510).length == 7
    assert counts.element_calls < 2000


def test_negative_weights_of_very_different_sizes():
    route = lg.shortest_path(graph("3>0:-1e20 0>1:1.0 1>2:1.0 0>2:3.0"), 0, 2)
    assert (route.vertices, route.length) == ([0, 1, 2], 2)


@pytest.mark.parametrize("weight", [-50, 0, 1000])
def test_an_edit_that_the_graph_misses_causes_no_hang(weight, monkeypatch):
    A = grid(9, range(5, 30)).G.A.dup()
    G, h = lg.Graph(A), np.zeros(81)
    searches = [
        lambda: lg.shortest_path(G, 0, 80),
        lambda: lg.shortest_path(G, 0, 80, heuristic=h),
        lambda: lg.k_shortest_paths(G, 0, 80, 9),
        lambda: lg.disjoint_paths(G, 0).paths_to(80),
        lambda: lg.bellman_ford(G, 0, parents=True).path_to(80),
    ]
    for search in searches:
        search()
    monkeypatch.setattr(PreparedGraph, "refresh", lambda *_, **__: None)
    for tail in range(0, 70, 3):
        A[tail, tail + 9] = A[tail + 9, tail] = weight
    for search in searches:
        with suppress(lg.GraphError):
            assert search()
