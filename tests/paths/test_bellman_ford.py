import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.grb import count_calls
from tests.paths.oracle import assert_negative_cycle, assert_shortest, true_distances
from tests.support import graph, listed, random_sample, sample, samples

METHODS = pytest.mark.parametrize("search", [lg.bellman_ford, lg.sssp])
SIGNED = (st.integers(-2, 9), st.integers(-5, 40).map(lambda k: k / 4))


@METHODS
@given(sample=samples(directed=True, weights=SIGNED))
def test_agrees_with_networkx(search, sample):
    try:
        expected = true_distances(sample.nx, [0])
    except nx.NetworkXUnbounded:
        with pytest.raises(lg.NegativeCycleError) as caught:
            search(sample.G, 0)
        assert_negative_cycle(sample.nx, caught.value.cycle)
        assert nx.has_path(sample.nx, 0, caught.value.cycle[0])
    else:
        assert_shortest(search(sample.G, 0, parents=True), sample.nx, [0], expected)


@pytest.mark.parametrize("seed", range(5))
def test_many_negative_edges_and_zero_cycles(seed):
    oracle = random_sample(200, 900, seed, directed=True, weights=range(3)).nx
    height = np.random.default_rng(seed).integers(0, 99, 200).tolist()
    edges = [(u, v, w + height[u] - height[v]) for u, v, w in oracle.edges(data="weight")]
    G, oracle = sample(200, edges, directed=True)
    assert_shortest(lg.bellman_ford(G, [0, 1], parents=True), oracle, [0, 1])


@METHODS
@pytest.mark.parametrize(
    ("text", "source", "distance", "parent"),
    [
        ("0>1:2 0>2:5 2>1:-4 1>3:1", 0, [0, 1, 5, 2], [0, 2, 0, 1]),
        ("0>1:4 1>2:-3 2>1:3 2>3:2", 0, [0, 4, 1, 3], [0, 0, 1, 2]),
        ("3>2:-2 2>1:-3 1>0:-4", 3, [-9, -5, -2, 0], [1, 2, 3, 3]),
        ("0>1:6 2>3:1 3>2:-5", 0, [0, 6, None, None], [0, 0, None, None]),
        (f"0>1:{-(2**62)} 1>2:{-(2**62)}", 0, [0, -(2**62), -(2**63)], [0, 0, 1]),
        ("0>1:0.1 1>2:0.7 2>1:-0.7", 0, [0, 0.1, pytest.approx(0.8)], [0, 0, 1]),
    ],
)
def test_hard_cases(search, text, source, distance, parent):
    result = search(graph(text), source, parents=True)
    assert (listed(result.distance), listed(result.parent)) == (distance, parent)


@pytest.mark.parametrize("weight", [-(2**62) - 1, -1e308])
def test_overflow_downward(weight):
    with pytest.raises(OverflowError, match="vertex 2"):
        lg.bellman_ford(graph(f"0>1:{weight} 1>2:{weight}"), 0)


@pytest.mark.parametrize(
    ("text", "cycle"),
    [
        ("0>1:1e20 1>1:-1", [1]),
        (f"0>1:{-(2**62)} 1>0:{-(2**62)}", [0, 1]),
        (f"0>1:{-(2**63)} 1>0:-1", [0, 1]),
        ("0-1:2 1-2:-1", [1, 2]),
    ],
)
def test_cycles_at_the_extremes(text, cycle):
    with pytest.raises(lg.NegativeCycleError) as caught:
        lg.bellman_ford(graph(text), 0)
    assert caught.value.cycle == cycle


def test_a_cycle_is_found_long_before_n_rounds():
    n = 20_000
    G = lg.Graph.from_edges([*range(n - 1), 2], [*range(1, n), 0], [1] * (n - 1) + [-3])
    with count_calls() as calls, pytest.raises(lg.NegativeCycleError, match="0 -> 1 -> 2 -> 0"):
        lg.bellman_ford(G, 0)
    assert calls.total < 100 * n
