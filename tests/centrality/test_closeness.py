"""Closeness and harmonic centrality, which differ only in what they make of the distances."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import lagraph_fib as lg
from lagraph_fib.tuning import forced
from tests.centrality.shapes import named, paths, paths_of_five
from tests.support import entries, graph, listed, random_sample, samples

ORACLES = {"closeness": nx.closeness_centrality, "harmonic": nx.harmonic_centrality}
each_score = pytest.mark.parametrize("name", ORACLES)


def check(sample, weighted):
    for name, oracle in ORACLES.items():
        found = getattr(lg, name)(sample.G, weighted=weighted)
        expected = oracle(sample.nx, distance="weight" if weighted else None)
        assert found.dtype == "FP64"
        assert entries(found) == pytest.approx(expected, rel=1e-12, abs=0)


def form(name):
    return forced(
        hierarchy_pays=name == "hierarchy",
        build_budget=1e18,
        full_rows_may_pay=True,
        searches_share_a_kernel=name != "sssp",
        words_pay="words" in name,
        pull_saving=name == "words pulled",
    )


WAYS = {"heap": True, "sssp": True, "levels": False, "words pushed": False, "words pulled": False}
WAYS["hierarchy"] = True


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@given(samples())
def test_agrees_with_networkx(way, sample):
    with form(way):
        check(sample, WAYS[way])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_a_wide_graph(weighted, directed):
    check(random_sample(150, 2500, seed=1, directed=directed), weighted)


@pytest.mark.parametrize(
    ("text", "dtype", "closeness", "harmonic"),
    [
        ("0-1:4 1-2:4", None, [1 / 6, 1 / 4, 1 / 6], [3 / 8, 1 / 2, 3 / 8]),
        ("0>1:0 1>2:3 0>2:7", None, [0, 0, 1 / 3], [0, 0, 2 / 3]),
        ("0>1:2e-10 1>2:3e-10 0>2:1.0", None, [0, 2.5e9, 2.5e9], [0, 5e9, 2e9 + 1 / 3e-10]),
        ("0>1:3 0>1:8 1>2:1", None, [0, 1 / 6, 2 / 5], [0, 1 / 3, 5 / 4]),
        ("0>1:100 1>2:90", "int8", [0, 1 / 200, 1 / 140], [0, 1 / 100, 1 / 90 + 1 / 190]),
        (f"0>2:{2**62} 1>2:{2**62 + 1}", None, [0, 0, 2.0**-62], [0, 0, 2.0**-61]),
        ("0>1:2 1>2:inf", None, [0, 1 / 4, 0], [0, 1 / 2, 0]),
        ("0>0:9 0>1:2", None, [0, 1 / 2], [0, 1 / 2]),
    ],
)
def test_hard_cases(text, dtype, closeness, harmonic):
    G, _ = named(graph(text, dtype=dtype))
    assert listed(lg.closeness(G)) == pytest.approx(closeness, abs=0)
    assert listed(lg.harmonic(G)) == pytest.approx(harmonic, rel=1e-12, abs=0)


@each_score
@pytest.mark.parametrize("n", [0, 1, 3])
def test_no_edges(name, n):
    assert listed(getattr(lg, name)(graph("", n=n))) == [0] * n


@each_score
def test_bad_weights(name):
    function = getattr(lg, name)
    with pytest.raises(lg.NegativeWeightError, match="0 -> 1 weighs -2"):
        function(graph("0>1:-2"))
    assert listed(function(graph("0>1:-2"), weighted=False)) == [0, 1]
    with pytest.raises(OverflowError):
        function(graph(f"0>1:{2**62} 1>2:{2**62 + 1}"))


@each_score
@pytest.mark.parametrize("weighted", [False, True])
def test_a_source_costs_what_it_reaches(name, weighted):
    G = paths_of_five(4000)
    with lg.counting() as counts:
        assert min(listed(getattr(lg, name)(G, weighted=weighted))) > 0
    assert counts.element_calls < 300 * G.n
    assert counts.bulk_calls < G.n / 20


def test_a_long_path_takes_no_bulk_call_a_level():
    n = 1500
    with lg.counting() as counts:
        scores = lg.closeness(paths(1, n), weighted=False).to_dense()
    before, after = np.arange(n), np.arange(n)[::-1]
    assert scores == pytest.approx(2 * (n - 1) / (before * (before + 1) + after * (after + 1)))
    assert counts.element_calls < 12 * n * n
    assert counts.bulk_calls < 4 * n
