import itertools
import math
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from multiprocessing import get_context

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.centrality.engine import batched_brandes, weights, zero_cycles
from lagraph_fib.paths.engine import search
from tests.support import entries, graph, listed, random_sample, samples

POSITIVE = st.integers(1, 4)
TENTHS = st.integers(1, 6).map(lambda k: k / 10)  # their sums tie only to rounding


def exact_scores(oracle, sources, weighted):
    """Vertex and edge scores by the definition: every shortest simple path, in fractions."""
    exact = oracle.copy()
    exact.remove_edges_from(list(nx.selfloop_edges(exact)))
    for _, _, edge in exact.edges(data=True):
        edge["weight"] = Fraction(str(edge["weight"])) if weighted else 1
    vertices = dict.fromkeys(exact, Fraction(0))
    edges = dict.fromkeys(exact.to_directed().edges, Fraction(0))

    def extensions(path, distance):
        yield path
        for head, edge in exact[path[-1]].items():
            if head not in path and distance[path[-1]] + edge["weight"] == distance[head]:
                yield from extensions([*path, head], distance)

    for source in exact if sources is None else set(sources):
        paths = list(extensions([source], nx.single_source_dijkstra_path_length(exact, source)))
        ties = Counter(path[-1] for path in paths)
        for path in paths:
            for vertex in path[1:-1]:
                vertices[vertex] += Fraction(1, ties[path[-1]])
            for edge in itertools.pairwise(path):
                edges[edge] += Fraction(1, ties[path[-1]])
    if not exact.is_directed():
        edges = {(u, v): score + edges[v, u] for (u, v), score in edges.items()}
    return vertices, edges


def check_exactly(sample, sources=None, weighted=True):
    functions = lg.betweenness, lg.edge_betweenness
    for function, exact in zip(functions, exact_scores(sample.nx, sources, weighted), strict=True):
        found = function(sample.G, sources, weighted=weighted)
        assert found.dtype == "FP64"
        expected = {key: float(score) for key, score in exact.items()}
        assert entries(found) == pytest.approx(expected, rel=1e-12, abs=0)


def check_close(found, expected):
    for part, expected_part in zip(found.to_coo(), expected.to_coo(), strict=True):
        np.testing.assert_allclose(part, expected_part, rtol=1e-12)


def some_sources(sample, choices):
    return choices.draw(st.none() | st.lists(st.integers(0, sample.G.n - 1), max_size=5))


@contextmanager
def matrix_form(push_cost=batched_brandes.PUSH_COST):
    with pytest.MonkeyPatch.context() as patch:
        for threshold in ("LEAST_DEGREE", "EDGES_PER_LEVEL", "LEAST_BATCH_FOR_EDGES"):
            patch.setattr(batched_brandes, threshold, 0)
        patch.setattr(batched_brandes, "PUSH_COST", push_cost)
        yield


@pytest.mark.parametrize(
    "thresholds", [{}, {"SMALL_GRAPH": 0}, {"MOST_RESCANS": 0}], ids=["small", "large", "heap"]
)
@given(samples(weights=(POSITIVE, TENTHS)), st.data())
def test_weighted_against_fractions(thresholds, sample, choices):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in thresholds.items():
            patch.setattr(search, name, value)
        check_exactly(sample, some_sources(sample, choices))


@given(samples(weights=(st.integers(0, 5), st.just(0.0) | TENTHS), max_n=7), st.data())
def test_zero_lengths_against_fractions(sample, choices):
    check_exactly(sample, some_sources(sample, choices))


@given(samples(weights=(st.integers(0, 20), TENTHS), max_n=9))
def test_dropping_beaten_edges_changes_nothing(sample):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(weights, "STEPS_PER_EDGE", -100)
        check_exactly(sample)


def test_only_clearly_beaten_edges_are_dropped():
    G = graph("0-1:1.0 1-2:1.0 0-2:3.0 2-3:1.0 1-3:2.0000000001 3-4:1e6")
    assert set(entries(G.A)) - set(entries(weights.without_beaten_edges(G, 100).A)) == {
        (0, 2),
        (2, 0),
    }
    assert weights.without_beaten_edges(G, 4) is G


@given(samples(), st.data())
def test_unweighted_against_fractions(sample, choices):
    check_exactly(sample, some_sources(sample, choices), weighted=False)


@pytest.mark.parametrize("push_cost", [0, 1000])
@given(samples(max_n=9), st.data())
def test_matrix_form_against_fractions(push_cost, sample, choices):
    with matrix_form(push_cost):
        check_exactly(sample, some_sources(sample, choices), weighted=False)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weight", ["weight", None])
def test_normalized_equals_networkx(directed, weight):
    G, oracle = random_sample(80, 700, seed=1, directed=directed, weights=range(1, 9))
    options = {"weighted": bool(weight), "normalized": True}
    expected = nx.betweenness_centrality(oracle, weight=weight)
    assert entries(lg.betweenness(G, **options)) == pytest.approx(expected)
    found = entries(lg.edge_betweenness(G, **options))
    for edge, score in nx.edge_betweenness_centrality(oracle, weight=weight).items():
        assert found.get(edge, 0) == pytest.approx(score)


@pytest.mark.parametrize("directed", [False, True])
def test_a_wide_graph_takes_the_matrix_form(directed, monkeypatch):
    G, _ = random_sample(800, 20_000, seed=1, directed=directed)
    assert batched_brandes.is_wide(G, 16, of_edges=True)
    functions = lg.betweenness, lg.edge_betweenness
    found = [function(G, range(160), weighted=False) for function in functions]
    monkeypatch.setattr(batched_brandes, "LEAST_DEGREE", math.inf)
    for function, scores in zip(functions, found, strict=True):
        check_close(scores, function(G, range(160), weighted=False))


def test_the_matrix_form_gives_up_on_a_long_component():
    G = lg.Graph(nx.disjoint_union(nx.path_graph(200), nx.complete_graph(4)))
    with matrix_form():
        assert batched_brandes.is_wide(G, 1, of_edges=False)
        assert batched_brandes.scores_by_batch(G, np.array([0]), of_edges=False) is None
        assert listed(lg.betweenness(G, [0])) == [0, *range(198, -1, -1), 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("text", "dtype", "expected"),
    [
        ("0-1:0.1 1-2:0.2 0-2:0.3", None, [0, 1, 0]),
        ("0-1:1e-12 1-2:1e-12 0-2:5e-12", None, [0, 2, 0]),
        ("0-1:1e-300 1-2:2e-300 0-2:3e-300", None, [0, 1, 0]),
        ("0-1:1e300 1-2:2e300 0-2:3e300", None, [0, 1, 0]),
        ("0-1:1.0 1-2:1.0 0-2:2.0000000001", None, [0, 2, 0]),
        ("0>1:2e-10 1>2:3e-10 0>2:1.0", None, [0, 1, 0]),
        ("0>1:0 1>2:3 0>2:7", None, [0, 1, 0]),
        ("0-1:0 1-2:1 2-3:1", None, [0, 4, 4, 0]),
        ("0-1:0 1-2:0 0-2:0", None, [1, 1, 1]),
        ("0>2:1 0>1:1 2>1:0 1>3:1", None, [0, 2, 1, 0]),
        ("0>1:1.0 1>2:1e-20 2>3:1.0", None, [0, 2, 2, 0]),
        ("0>1:3 0>1:8 1>2:1 0>2:4", None, [0, 0.5, 0]),
        ("0>1:100 1>2:90 0>2:127", "int8", [0, 0, 0]),
        ("0>1:1500000000 1>2:1400000000 0>2:2000000000", "int32", [0, 0, 0]),
        (f"0>1:{2**60} 1>2:2 0>2:{2**60 + 1}", None, [0, 0, 0]),
        (f"0>1:{2**60} 1>2:1 0>2:{2**60 + 1}", None, [0, 0.5, 0]),
        (f"0-1:1 1-2:1 0-2:{2**63 - 1}", None, [0, 2, 0]),
        ("0>1:2 1>2:inf 1>3:1", None, [0, 1, 0, 0]),
        ("0>0:9 0>1:2 1>1:0 1>2:1", None, [0, 1, 0]),
    ],
)
def test_hard_cases(text, dtype, expected):
    assert listed(lg.betweenness(graph(text, dtype=dtype))) == expected


def test_an_absorbed_length_is_named():
    with pytest.raises(lg.GraphError, match=r"edge (1 -> 2|2 -> 1) weighs 1e-20"):
        lg.betweenness(graph("0-1:1.0 1-2:1e-20 2-3:1.0"))


def test_too_many_ways_round_zero_cycles(monkeypatch):
    monkeypatch.setattr(zero_cycles, "MOST_PATHS", 100)
    oracle = nx.complete_graph("abcdef")
    nx.set_edge_attributes(oracle, 0, "weight")
    with pytest.raises(lg.GraphError, match=r"edge [a-f] -> [a-f] weighs 0 .*weighted=False"):
        lg.betweenness(oracle)


def diamonds(k, weight):
    steps = [(0, 1, 1), (0, 2, weight), (1, 3, weight), (2, 3, 1)]
    edges = [(3 * i + u, 3 * i + v, w) for i in range(k) for u, v, w in steps]
    return lg.Graph.from_edges(*zip(*edges, strict=True))


@pytest.mark.parametrize("weight", [1, 2])
@pytest.mark.parametrize("k", [70, 1030])
def test_more_paths_than_a_number_holds(k, weight):
    scores = listed(lg.betweenness(diamonds(k, weight)))
    assert scores[::3] == [9 * j * (k - j) for j in range(k + 1)]


def test_few_paths_meet_very_many():
    # Chains of 600 and 1200 diamonds and a plain path, equally long, into one vertex with a tail.
    oracle = nx.DiGraph([("end", "tail")])
    for name, k in (("some", 600), ("many", 1200), ("one", 0), ("twice", 1201)):
        chain = ["start", *((name, i) for i in range(2404)), "end"]
        nx.add_path(oracle, chain)
        for i in range(k):
            nx.add_path(oracle, [chain[2 * i], (name, "side", i), chain[2 * i + 2]])
    G = lg.Graph(oracle)
    flows = lg.edge_betweenness(G, G.index("start"))
    shares = [
        flows.get(G.index((name, 2403)), G.index("end")) for name in ("some", "many", "twice")
    ]
    assert shares == pytest.approx([2 / 3 * 2.0**-600, 2 / 3, 4 / 3], rel=1e-12, abs=0)


def test_a_large_normaliser():
    scores = lg.betweenness(graph("0-1 1-2", n=70_000), normalized=True)
    assert scores.get(1) == pytest.approx(2 / (69_999 * 69_998), rel=1e-15)


@pytest.mark.parametrize("n", [0, 1, 2, 5])
@pytest.mark.parametrize("normalized", [False, True])
def test_no_edges(n, normalized):
    assert listed(lg.betweenness(graph("", n=n), normalized=normalized)) == [0] * n
    scores = lg.edge_betweenness(graph("", n=n), normalized=normalized)
    assert (scores.shape, scores.nvals) == ((n, n), 0)


@pytest.mark.parametrize("function", [lg.betweenness, lg.edge_betweenness])
def test_bad_input(function):
    with pytest.raises(lg.NegativeWeightError, match=r"2 -> 1 weighs -4.*weighted=False"):
        function(graph("0>1:2 0>2:5 2>1:-4"))
    assert function(graph("0>1:2 0>2:5 2>1:-4"), weighted=False).nvals == 3
    with pytest.raises(lg.NegativeCycleError):
        function(graph("0>0:-1 0>1:2"))
    with pytest.raises(OverflowError, match="vertex 2"):
        function(graph(f"0>1:{2**62} 1>2:{2**62 + 1}"))
    with pytest.raises(IndexError, match="source 2"):
        function(graph("0>1"), [0, 2])


def test_the_result_is_the_callers_to_edit():
    scores = lg.betweenness(graph("0>1 1>2"))
    scores << scores.select(">", 0)
    assert entries(scores) == {1: 1}


def test_executors_and_progress(capsys):
    G, _ = random_sample(100, 400, seed=3, weights=range(1, 9))
    functions = lg.betweenness, lg.edge_betweenness, lg.closeness
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(1, get_context("spawn"))):
        with pool:
            for function in functions:
                found = function(G, executor=pool, progress=True)
                check_close(found, function(G))
                assert "100/100" in capsys.readouterr().err


def test_threads_share_a_graph():
    G, oracle = random_sample(100, 400, seed=4, weights=range(1, 9))
    expected = nx.betweenness_centrality(oracle, weight="weight")
    with ThreadPoolExecutor(4) as pool:
        for scores in pool.map(lambda _: lg.betweenness(G, normalized=True), range(4)):
            assert entries(scores) == pytest.approx(expected)
