import itertools
import math
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from multiprocessing import get_context

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.centrality import weights
from lagraph_fib.centrality.engine import (
    brandes,
    zero_cycles,
)
from lagraph_fib.graph import prepare
from lagraph_fib.tuning import forced
from tests.centrality.shapes import named, paths_of_five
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


def check_exactly(sample, sources=None, weighted=True, heap=None):
    functions = lg.betweenness, lg.edge_betweenness
    for function, exact in zip(functions, exact_scores(sample.nx, sources, weighted), strict=True):
        found = function(sample.G, sources, weighted=weighted, heap=heap)
        assert found.dtype == "FP64"
        expected = {key: float(score) for key, score in exact.items()}
        assert entries(found) == pytest.approx(expected, rel=1e-12, abs=0)


def check_close(found, expected):
    for part, expected_part in zip(found.to_coo(), expected.to_coo(), strict=True):
        np.testing.assert_allclose(part, expected_part, rtol=1e-12)


def some_sources(sample, choices):
    return choices.draw(st.none() | st.lists(st.integers(0, sample.G.n - 1), max_size=5))


FORMS = {
    "elements": {"brandes_levels": 0, "prefetch_pays": True},
    "collected in bulk": {"brandes_levels": 0, "wide_collection": 2},
    "recounted": {"brandes_levels": 0},
    "products": {"brandes_levels": 10**4},
    "push": {"brandes_levels": 10**4, "pull_saving": 0, "brandes_sources": 2},
    "pull": {"brandes_levels": 10**4, "pull_saving": 1, "brandes_sources": 2},
}


@contextmanager
def form(name):
    with pytest.MonkeyPatch.context() as patch, forced(**FORMS[name]):
        if name == "recounted":  # as for weights near the greatest number
            patch.setattr(brandes, "has_headroom", lambda G: False)
        yield


WEIGHTED_FORMS = ["elements", "collected in bulk", "recounted", "products"]


@pytest.mark.slow
@pytest.mark.parametrize("way", WEIGHTED_FORMS)
@given(samples(weights=(POSITIVE, TENTHS), max_n=10), st.data())
def test_weighted_against_fractions(way, sample, choices):
    with form(way):
        check_exactly(sample, some_sources(sample, choices))


@pytest.mark.slow
@pytest.mark.parametrize("way", ["elements", "collected in bulk", "products"])
@given(samples(weights=(st.integers(0, 5), st.just(0.0) | TENTHS), max_n=7), st.data())
def test_zero_lengths_against_fractions(way, sample, choices):
    with form(way):
        check_exactly(sample, some_sources(sample, choices))


@pytest.mark.slow
@pytest.mark.parametrize("way", ["elements", "collected in bulk", "push", "pull"])
@given(samples(max_n=10), st.data())
def test_unweighted_against_fractions(way, sample, choices):
    with form(way):
        check_exactly(sample, some_sources(sample, choices), weighted=False)


@given(samples(weights=(st.integers(0, 20), TENTHS), max_n=9))
def test_dropping_beaten_edges_changes_nothing(sample):
    with forced(beaten_edges_pay=True):
        check_exactly(sample)


class CountingHeap(lg.BinaryHeap):
    extracted = 0

    def extract_min(self):
        CountingHeap.extracted += 1
        return super().extract_min()


@pytest.mark.parametrize("heap", [lg.FibonacciHeap, lg.BinaryHeap, CountingHeap, lg.MappingHeap])
@pytest.mark.parametrize("weighted", [False, True])
def test_any_heap(heap, weighted):
    sample = random_sample(7, 16, seed=2, directed=True, weights=range(4))
    check_exactly(sample, [0, 3] if heap is lg.MappingHeap else None, weighted, heap)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_heap_that_is_given_takes_every_vertex(weighted):
    G, CountingHeap.extracted = graph("0-1:1 1-2:2 2-3:1 0-3:7"), 0
    lg.betweenness(G, weighted=weighted, heap=CountingHeap)
    assert CountingHeap.extracted == 16


def test_the_default_heap_is_fibonaccis_and_its_trees_form():
    n = 3000  # a big queue with thin waves
    leaves = np.arange(1, n - 1)
    ends = np.r_[0 * leaves, leaves, n - 1 + 0 * leaves], np.r_[leaves, n - 1 + 0 * leaves, leaves]
    G = lg.Graph.from_edges(*ends, np.r_[10**6 + 10 * leaves, 10**7 + 0 * leaves, 1 + 0 * leaves])
    for heap in (None, lg.FibonacciHeap):
        with lg.counting() as counts:
            assert sum(listed(lg.betweenness(G, 0, heap=heap))) == 1
        assert counts.extractions > n / 2
        assert counts.links > n / 10
        assert counts.element_calls < 60 * n * math.log2(n)


@pytest.mark.parametrize("function", [lg.betweenness, lg.edge_betweenness])
@pytest.mark.parametrize("heap", [lg.FibonacciHeap(3), "fibonacci", dict])
@pytest.mark.parametrize("text", ["0>1:1 1>2:2", "0>1", ""])
def test_a_heap_must_be_a_class_of_heaps(function, heap, text):
    with pytest.raises(TypeError):
        function(graph(text, n=3), heap=heap)


@pytest.mark.parametrize("way", ["elements", "products"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("lengths", [range(1, 30), [0.1, 0.2, 0.3, 0.7, 40.0]])
def test_equals_the_algebraic_form(way, directed, lengths):
    G, _ = random_sample(400, 2400, seed=5, directed=directed, weights=lengths)
    with form(way):
        check_close(lg.betweenness(G, [0, 7]), lg.algebraic.betweenness(G, [0, 7]))


def test_only_clearly_beaten_edges_are_dropped():
    G = prepare(graph("0-1:1.0 1-2:1.0 0-2:3.0 2-3:1.0 1-3:2.0000000001 3-4:1e6"))
    kept = weights.without_beaten_edges(G, 10**6)
    assert set(entries(G.A)) - set(entries(kept.A)) == {(0, 2), (2, 0)}
    assert weights.without_beaten_edges(G, 4) is G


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


@pytest.mark.slow
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("function", [lg.betweenness, lg.edge_betweenness])
def test_a_wide_graph_takes_products(function, directed, weighted):
    rng = np.random.default_rng(1)
    ends, lengths = rng.integers(0, 8000, (2, 400_000)), rng.integers(1, 256, 400_000)
    G = lg.Graph.from_edges(*ends, lengths, directed=directed)
    with lg.counting() as in_bulk:
        found = function(G, range(3), weighted=weighted)
    with form("elements"), lg.counting() as by_elements:
        check_close(found, function(G, range(3), weighted=weighted))
    assert in_bulk.element_calls < by_elements.element_calls * 0.7


@pytest.mark.parametrize("way", ["elements", "push", "pull"])
def test_matrices_held_by_column(way):
    sample = random_sample(200, 8000, seed=1, directed=True)
    with pytest.MonkeyPatch.context() as patch, form(way):
        patch.setitem(gb.ss.config, "format", "by_col")
        found = entries(lg.edge_betweenness(sample.G, range(20), weighted=False))
    expected = nx.edge_betweenness_centrality_subset(sample.nx, range(20), sample.nx)
    assert found == pytest.approx({(u, v): x for (u, v), x in expected.items() if u != v})


@pytest.mark.parametrize("weight", [1, 2])
def test_products_give_up_on_a_long_component(weight, monkeypatch, force):
    oracle = nx.disjoint_union(nx.path_graph(200), nx.complete_graph(4))
    oracle[0][1]["weight"] = weight
    force(brandes_levels=10)
    monkeypatch.setattr(brandes, "typical_reach", lambda *_: brandes.Reach(4, 12, 2))
    assert listed(lg.betweenness(oracle, [0])) == [0, *range(198, -1, -1), 0, 0, 0, 0]


@pytest.mark.parametrize("sigma", [3, 6])
def test_a_long_path_with_lengths_of_every_size(sigma):
    n = 200_000
    lengths = np.random.default_rng(0).lognormal(0, sigma, n - 1)
    G = lg.Graph.from_edges(np.arange(n - 1), np.arange(1, n), lengths, directed=False)
    with lg.counting() as counts:
        assert lg.betweenness(G, 0).to_dense().tolist() == [0, *range(n - 2, -1, -1)]
    assert counts.element_calls < 150 * n
    assert counts.bulk_calls < n / 100


@pytest.mark.parametrize("function", [lg.betweenness, lg.edge_betweenness])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_source_costs_what_it_reaches(function, weighted):
    G = paths_of_five(4000)
    with lg.counting() as counts:
        scores = function(G, weighted=weighted)
    expected = {0, 6, 8} if function is lg.betweenness else {8, 12}
    assert set(entries(scores).values()) == expected
    assert counts.element_calls < 500 * G.n
    assert counts.bulk_calls < G.n / 20


def test_names():
    G, names = named(graph("0>1:1 1>2:2 2>3:0 3>2:0 3>4:1"))
    assert listed(lg.betweenness(G, [names[1]])) == [0, 0, 2, 1, 0]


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


@pytest.mark.parametrize("way", WEIGHTED_FORMS)
@pytest.mark.parametrize("tiny", ["1e-20", "1e-14"])
def test_a_negligible_length_counts_or_is_named(way, tiny):
    with form(way):
        assert listed(lg.betweenness(graph(f"0-1:1.0 1-2:{tiny} 2-3:1.0"))) == [0, 4, 4, 0]
        for rest in ("0-2:1.0", f"2-3:{tiny} 1-3:{tiny}", f"2-3:{tiny} 3-4:1.0 0-3:1.0"):
            G, names = named(graph(f"0-1:1.0 1-2:{tiny} {rest}"))
            with pytest.raises(lg.GraphError, match=f"weighs {tiny}.*weighted=False") as raised:
                lg.betweenness(G)
            assert set(raised.value.vertices) <= set(names[1:4])
        with pytest.raises(lg.GraphError, match=f"weighs {tiny}"):
            lg.betweenness(graph(f"0>1:1.0 1>2:{tiny} 2>3:{tiny} 3>1:{tiny} 3>4:1.0"))


@pytest.mark.parametrize("way", WEIGHTED_FORMS)
@pytest.mark.parametrize("excess", list(itertools.permutations([0, 0.7e-12, 1.4e-12])))
def test_ties_are_with_the_shortest_path_alone(way, excess):
    routes = [f"0>{k}:{k / 8} {k}>4:{1 - k / 8 + more}" for k, more in enumerate(excess, 1)]
    with form(way):
        scores = listed(lg.betweenness(graph(" ".join(routes))))
    assert scores[1:4] == [0.5 * (more < 1e-12) for more in excess]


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


@pytest.mark.slow
@pytest.mark.parametrize("weight", [1, 2])
@pytest.mark.parametrize("k", [70, 1030])
def test_more_paths_than_a_number_holds(k, weight):
    G = diamonds(k, weight)
    for way in ("products", "recounted"):
        with form(way):
            assert listed(lg.betweenness(G, 0))[3::3] == [3 * j for j in range(k - 1, -1, -1)]
    scores = listed(lg.betweenness(G))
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
    flows = lg.edge_betweenness(G, "start")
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


@pytest.mark.skipif(nx.__version__ < "3.5", reason="NetworkX scaled its samples otherwise")
@pytest.mark.parametrize("k", [1, 2, 9, 30])
@pytest.mark.parametrize("directed", [False, True])
def test_a_sample_gives_networkx_estimate(directed, k):
    G, oracle = random_sample(30, 70, k, directed=directed, weights=range(1, 9))
    for normalized, weight in [(True, "weight"), (False, None)]:
        wanted = nx.betweenness_centrality(oracle, k, normalized, weight, seed=5)
        found = lg.betweenness(G, sample=k, seed=5, normalized=normalized, weighted=bool(weight))
        twice = 1 if directed or normalized else 2
        np.testing.assert_allclose(found.to_dense(), twice * np.array(list(wanted.values())))


def test_a_sample_is_drawn_inside_the_mask():
    G, kept = random_sample(30, 90, 1, weights=range(1, 9)).G, np.arange(5, 25)
    masked = lg.betweenness(G, sample=6, mask=G.mask(kept), normalized=True)
    part = lg.betweenness(G.subgraph(kept), sample=6, seed=0, normalized=True)
    np.testing.assert_allclose(masked.to_coo()[1], part.to_dense())


def test_the_size_of_a_sample():
    G = lg.Graph.from_edges([0, 1, 2], [1, 2, 3])
    assert lg.betweenness(G, sample=500).isequal(lg.betweenness(G))
    assert lg.betweenness(lg.Graph.from_edges([], [], n=0), sample=2).size == 0
    for wrong in (0, 0.5, True):
        with pytest.raises(lg.GraphError, match="sample must be a whole number, at least 1"):
            lg.betweenness(G, sample=wrong)
    with pytest.raises(lg.GraphError, match="sources or sample, not both"):
        lg.betweenness(G, [0], sample=1)
