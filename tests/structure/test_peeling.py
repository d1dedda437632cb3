import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.structure import cores, truss
from tests.structure import shapes
from tests.support import entries, graph, listed, random_sample, samples


def simple(oracle):
    return nx.restricted_view(oracle, [], list(nx.selfloop_edges(oracle))).copy()


def core_numbers(oracle):
    return [core for _, core in sorted(nx.core_number(simple(oracle)).items())]


def supports(oracle, k):
    kept = nx.k_truss(simple(oracle), k)
    return {(u, v): len(set(kept[u]) & set(kept[v])) for u in kept for v in kept[u]}


@given(samples(directed=False))
def test_cores_agree_with_networkx(sample):
    assert listed(lg.core_number(sample.G)) == core_numbers(sample.nx)


@pytest.mark.parametrize("wide", [1, 30, 10**9])
@pytest.mark.parametrize("m", [200, 1500])
def test_cores_by_waves_and_by_single_steps(monkeypatch, wide, m):
    monkeypatch.setattr(cores, "WAVE_EDGES", wide)
    monkeypatch.setattr(cores, "WAVE_SHARE", 0)
    for seed in range(3):
        G, oracle = random_sample(200, m, seed)
        assert listed(lg.core_number(G)) == core_numbers(oracle)


@given(samples(directed=False), st.integers(2, 5))
def test_trusses_agree_with_networkx(each_orientation, sample, k):
    assert entries(lg.k_truss(sample.G, k)) == supports(sample.nx, k)


@pytest.mark.parametrize("recounts", [0, 1, 1000])
@pytest.mark.parametrize("k", [4, 5, 6, 7])
def test_trusses_by_recounting_and_by_peeling(monkeypatch, recounts, k):
    for seed in range(3):
        costs = iter([10**18] * recounts)
        monkeypatch.setattr(truss, "_peeling_cost", lambda *_, costs=costs: next(costs, 0))
        G, oracle = random_sample(60, 600, seed)
        assert entries(lg.k_truss(G, k)) == supports(oracle, k)


def test_loops_are_ignored():
    G = graph("0-1 1-2 0-2 2-3 2-2 3-3")
    assert entries(lg.k_truss(G, 3)) == {(u, v): 1 for u in range(3) for v in range(3) if u != v}
    assert listed(lg.core_number(G)) == [2, 2, 2, 1]


def test_long_graphs_unravel_from_their_ends():
    n = 60_000
    for G, core in ((shapes.path(n, 1), 1), (shapes.fan(n, n // 2), 2), (shapes.tube(n), 3)):
        assert set(listed(lg.core_number(G))) == {core}
        assert lg.k_truss(G, 4).nvals == 0
    assert lg.k_truss(G, 3).nvals == G.A.nvals


@pytest.mark.parametrize("G", shapes.NOTHING)
def test_without_edges(G):
    assert listed(lg.core_number(G)) == [0] * G.n
    for k in (2, 3, 4, 10**30):
        assert (lg.k_truss(G, k).shape, lg.k_truss(G, k).nvals) == ((G.n, G.n), 0)


def test_bad_arguments_are_refused():
    for call in (lg.core_number, lambda G: lg.k_truss(G, 3)):
        with pytest.raises(lg.GraphError, match="to_undirected"):
            call(graph("0>1"))
    for k in (1, 3.5, True):
        with pytest.raises(lg.GraphError, match="k must be"):
            lg.k_truss(graph("0-1"), k)


def test_a_real_graph_agrees_with_networkx(data):
    G = shapes.snap(data, "email-Eu-core.txt.gz").to_undirected()
    oracle = nx.Graph(list(entries(G.A)))
    assert listed(lg.core_number(G)) == core_numbers(oracle)
    assert entries(lg.k_truss(G, 12)) == supports(oracle, 12)
