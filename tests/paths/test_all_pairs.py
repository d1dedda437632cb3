from concurrent.futures import ProcessPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.paths.oracle import assert_is_path, assert_negative_cycle, true_distances
from tests.support import QUARTERS, entries, graph, random_sample, sample, samples

METHODS = pytest.mark.parametrize("method", ["auto", "johnson", "floyd_warshall"])


def assert_all_pairs(result, oracle, sources):
    expected = {
        (row, v): length
        for row, u in enumerate(sources)
        for v, length in true_distances(oracle, [u]).items()
    }
    assert result.distance.shape == (len(sources), len(oracle))
    assert entries(result.distance) == pytest.approx(expected)
    assert entries(result.parent).keys() == expected.keys()
    for row, u in enumerate(sources):
        for v in oracle:
            if (row, v) in expected:
                assert_is_path(oracle, result.path(u, v), [u], v, expected[row, v])
            else:
                assert result.path(u, v) is None


@pytest.mark.slow
@METHODS
@given(
    sample=samples(weights=(st.integers(-1, 9), QUARTERS), min_n=0, max_n=9),
    picks=st.none() | st.lists(st.integers(0, 99), max_size=3),
)
def test_agrees_with_networkx(method, sample, picks):
    G, oracle = sample
    sources = [pick % G.n for pick in picks] if picks is not None and G.n else None
    if nx.negative_edge_cycle(oracle):
        with pytest.raises(lg.NegativeCycleError) as caught:
            lg.all_pairs_shortest_paths(G, sources, method=method)
        assert_negative_cycle(oracle, caught.value.cycle)
    else:
        result = lg.all_pairs_shortest_paths(G, sources, method=method, parents=True)
        assert_all_pairs(result, oracle, range(G.n) if sources is None else sources)
        assert lg.all_pairs_shortest_paths(G, sources, method=method).distance.isequal(
            result.distance
        )


@METHODS
@pytest.mark.parametrize("unit", [1, 0.25])
def test_many_negative_edges_and_zero_cycles(method, unit):
    plain = random_sample(25, 80, 1, directed=True, weights=range(3)).nx
    height = np.random.default_rng(1).integers(0, 99, 25).tolist()
    edges = [(u, v, unit * (w + height[u] - height[v])) for u, v, w in plain.edges(data="weight")]
    G, oracle = sample(25, edges, directed=True)
    assert_all_pairs(lg.all_pairs_shortest_paths(G, method=method, parents=True), oracle, range(25))


@METHODS
def test_floats_that_round(method):
    G, oracle = random_sample(30, 70, 2, weights=[0, 0.1, 0.2, 0.3, 0.7, 1e-20])
    assert_all_pairs(lg.all_pairs_shortest_paths(G, method=method, parents=True), oracle, range(30))


@METHODS
@pytest.mark.parametrize(
    ("text", "dtype", "first_row"),
    [
        ("0>1:0 1>2:3 0>2:7", None, [0, 0, 3]),
        ("0>1:100 1>2:90", "int8", [0, 100, 190]),
        (f"0>1:{2**60 + 1} 1>2:1", None, [0, 2**60 + 1, 2**60 + 2]),
        (f"0>1:{2**63 - 1} 1>2:{-(2**63)}", None, [0, 2**63 - 1, -1]),
        ("0>1:2e-10 1>2:3e-10 3>0:-1e9", None, [0, 2e-10, 2e-10 + 3e-10]),
        ("0>1:2 1>2:inf", None, [0, 2]),
        ("0>0:9 0>1:2", None, [0, 2]),
        ("0>1:4 1>2:-3 2>1:3 2>3:2", None, [0, 4, 1, 3]),
    ],
)
def test_hard_weights(method, text, dtype, first_row):
    result = lg.all_pairs_shortest_paths(graph(text, dtype=dtype), method=method)
    assert entries(result.distance[0, :].new()) == dict(enumerate(first_row))


@METHODS
@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("0>1:6 2>3:1 3>2:-5", lg.NegativeCycleError),
        ("0>0:-1 0>1:2", lg.NegativeCycleError),
        (f"0>1:{2**62} 1>2:{2**62}", OverflowError),
        ("0>1:1e308 1>2:1e308", OverflowError),
    ],
)
def test_hard_errors(method, text, error):
    with pytest.raises(error):
        lg.all_pairs_shortest_paths(graph(text), method=method)


@METHODS
def test_a_result_too_large_is_refused_at_once(method):
    G = graph("0>1:1", n=3_000_000)
    with pytest.raises(MemoryError, match="sources="):
        lg.all_pairs_shortest_paths(G, method=method)
    if method != "floyd_warshall":
        assert lg.all_pairs_shortest_paths(G, [0], method=method).distance.nvals == 2


def test_auto_takes_either_method():
    assert tuning.floyd_warshall_pays(300, 90_000, 300)
    assert not tuning.floyd_warshall_pays(1000, 3000, 1000)
    assert not tuning.floyd_warshall_pays(300, 90_000, 3)


def test_bad_requests():
    G = graph("0>1 1>2")
    with pytest.raises(lg.GraphError, match="not among the sources"):
        lg.all_pairs_shortest_paths(G, [1], parents=True).path(0, 2)
    with pytest.raises(lg.GraphError, match="parents=True"):
        lg.all_pairs_shortest_paths(G).path(0, 2)
    with pytest.raises(lg.GraphError, match="method must be"):
        lg.all_pairs_shortest_paths(G, method="fast")


def test_worker_processes():
    G, oracle = random_sample(20, 60, 3, directed=True)
    with ProcessPoolExecutor(2) as pool:
        result = lg.all_pairs_shortest_paths(G, parents=True, executor=pool)
        with pytest.raises(lg.GraphError, match="johnson"):
            lg.all_pairs_shortest_paths(G, method="floyd_warshall", executor=pool)
    assert_all_pairs(result, oracle, range(20))


@pytest.mark.slow
def test_rome(data):
    G = lg.read(data / "road/rome99.gr")
    expected = csgraph.dijkstra(G.A.to_dense(0))
    assert np.array_equal(lg.all_pairs_shortest_paths(G).distance.to_dense(), expected)
