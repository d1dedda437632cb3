from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.structure import shapes
from tests.support import graph, listed, random_sample, samples


def by_definition(oracle, rounds):
    labels = list(oracle)
    for _ in range(rounds):
        votes = [Counter(labels[u] for u in nx.all_neighbors(oracle, v) if u != v) for v in oracle]
        labels = [max(sorted(tally), key=tally.get, default=v) for v, tally in enumerate(votes)]
    return labels


@given(samples(), st.integers(0, 12))
def test_agrees_with_the_definition(sample, rounds):
    expected = by_definition(sample.nx, rounds)
    assert listed(lg.label_propagation(sample.G, max_iter=rounds)) == expected


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("m", [250, 500, 1200])
def test_skipping_settled_vertices_changes_nothing(directed, m):
    G, oracle = random_sample(300, m, seed=m, directed=directed)
    for rounds in (3, 6, 9, 30, 31):
        assert listed(lg.label_propagation(G, max_iter=rounds)) == by_definition(oracle, rounds)


def test_an_oscillation_stops_on_the_right_beat():
    G = graph("0-1 1-2 2-3 3-0")
    for rounds in (100, 10**30):
        assert listed(lg.label_propagation(G, max_iter=rounds)) == [0, 1, 0, 1]
        assert listed(lg.label_propagation(G, max_iter=rounds + 1)) == [1, 0, 1, 0]


@pytest.mark.parametrize("G", shapes.NOTHING)
def test_without_edges_labels_stay(G):
    assert listed(lg.label_propagation(G)) == list(range(G.n))


def test_bad_max_iter_is_refused():
    with pytest.raises(lg.GraphError, match="max_iter"):
        lg.label_propagation(graph("0-1"), max_iter=-1)


@shapes.graphalytics_cases("cdlp")
def test_graphalytics(data, case):
    G, expected = shapes.graphalytics(data, case)
    labels = lg.label_propagation(G, max_iter=2 if "example" in case[0] else 5)
    assert [G.labels[v] for v in listed(labels)] == expected
