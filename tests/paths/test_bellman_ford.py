from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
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
    with lg.counting() as calls, pytest.raises(lg.NegativeCycleError, match="0 -> 1 -> 2 -> 0"):
        lg.bellman_ford(G, 0)
    assert calls.element_calls < 100 * n


def schedule(n, seed, weights=range(-9, 0), lags=()):
    """A DAG with three arcs a vertex, in a random numbering; and its first vertex."""
    rng = np.random.default_rng(seed)
    tails = np.repeat(np.arange(n - 1), 3)
    heads = np.minimum(tails + np.tile([1, 2, 5], n - 1), n - 1)
    edges = [*zip(tails, heads, rng.choice(weights, len(tails)), strict=True), *lags]
    name = rng.permutation(n)
    tails, heads, drawn = map(list, zip(*edges, strict=True))
    return lg.Graph.from_edges(name[tails], name[heads], drawn), int(name[0]), int(name[-1])


@pytest.mark.slow
@pytest.mark.parametrize(
    "search",
    [
        lambda G, first, last: lg.sssp(G, first),
        lambda G, first, last: lg.all_pairs_shortest_paths(G, [first]),
        lg.shortest_path,
        lambda G, first, last: lg.k_shortest_paths(G, first, last, 1),
    ],
    ids=["sssp", "all_pairs", "route", "yen"],
)
@pytest.mark.parametrize(
    "shape",
    [
        {},
        {"weights": range(-9, 9)},
        {"weights": np.linspace(-1, 0.7, 30)},
        {"lags": [(9999, 0, 10**6)]},
        {"weights": range(-9, 9), "lags": [(v + 1, v, 10) for v in range(0, 9999, 2)]},
    ],
    ids=["negative", "mixed", "floats", "a deadline", "small cycles"],
)
def test_a_schedule_takes_linear_time(search, shape):
    G, first, last = schedule(10_000, 1, **shape)
    with lg.counting() as counts:
        search(G, first, last)
    assert counts.element_calls < 500 * G.n


@pytest.mark.parametrize("seed", range(3))
def test_sorted_passes_agree_with_networkx(seed):
    G, first, _ = schedule(400, seed, range(-9, 3), [(v + 20, v, 180) for v in range(0, 380, 7)])
    oracle = G.to_networkx()
    assert_shortest(lg.bellman_ford(G, first, parents=True), oracle, [first])


def exact(oracle):
    return nx.DiGraph((u, v, {"weight": Fraction(w)}) for u, v, w in oracle.edges(data="weight"))


def check_verdicts(G, oracle):
    exact_oracle = exact(oracle)
    for source in exact_oracle:
        try:
            expected = true_distances(exact_oracle, [source])
        except nx.NetworkXUnbounded:
            with pytest.raises(lg.NegativeCycleError) as caught:
                lg.sssp(G, source)
            assert_negative_cycle(exact_oracle, caught.value.cycle)
        else:
            paths = lg.sssp(G, source, parents=True)
            assert all(paths.path_to(v)[0] == source for v in expected)
            assert paths.distance.nvals == len(expected)


@pytest.mark.parametrize("seed", range(25))
def test_cycles_of_floats_are_judged_by_their_exact_sum(seed):
    """Every cycle would have length zero, but for the rounding of its weights."""
    rng = np.random.default_rng(seed)
    height = rng.integers(0, 30, 6) / 10 * 10.0 ** rng.choice([[0], [-200, 0, 0, 9]][seed % 2], 6)
    edges = [(u, v, height[u] - height[v]) for u, v in rng.integers(0, 6, (9, 2)).tolist()]
    check_verdicts(*sample(6, edges, directed=True))


@pytest.mark.parametrize(
    "text",
    [
        "0>1:0.1 1>2:1.2 2>0:-1.3",
        "0-1:1e9 1-2:-1e-9",
        "0>1:1e300 1>2:-1e-300 2>1:0.0",
        "0>1:1e20 1>2:-1e20 2>3:-5e-324 3>0:0.0",
    ],
)
def test_rounding_hides_no_negative_cycle(text):
    G = graph(text)
    for source in (0, 1, 2):
        with pytest.raises(lg.NegativeCycleError):
            lg.sssp(G, source)
    with pytest.raises(lg.NegativeCycleError):
        lg.all_pairs_shortest_paths(G)


def test_a_cycle_that_was_meant_to_cancel_gets_its_own_advice():
    with pytest.raises(lg.NegativeCycleError, match=r"exactly -8\.3e-17.*to integers"):
        lg.sssp(graph("0>1:0.1 1>2:1.2 2>0:-1.3"), 0)
    assert listed(lg.sssp(graph("0>1:1 1>2:12 2>0:-13"), 0).distance) == [0, 1, 13]


def test_a_cycle_is_reported_by_name():
    G = lg.Graph(graph("0>1:1 1>2:1 2>1:-2").A, labels=[2, 0, 1], named=True)
    with pytest.raises(lg.NegativeCycleError, match="0 -> 1 -> 0") as caught:
        lg.sssp(G, 2)
    assert caught.value.cycle == [0, 1]
