from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import lagraph_fib as lg
from tests.support import graph, sample, samples


def check(G, oracle):
    if nx.is_directed_acyclic_graph(oracle):
        order = lg.topological_order(G)
        place = {v: k for k, v in enumerate(order)}
        assert sorted(order) == sorted(oracle)
        assert all(place[u] < place[v] for u, v in oracle.edges)
        return
    with pytest.raises(lg.GraphError, match="has the cycle") as caught:
        lg.topological_order(G)
    cycle = caught.value.vertices
    assert len(set(cycle)) == len(cycle) > 0
    assert all(oracle.has_edge(*edge) for edge in pairwise([*cycle, cycle[0]]))


@settings(max_examples=60)
@given(samples(directed=True))
def test_small_graphs(sample):
    check(*sample)


@pytest.mark.parametrize("backward", [0, 1, 5])
@pytest.mark.parametrize("seed", range(8))
def test_shuffled_acyclic_graphs_with_some_edges_back(seed, backward):
    rng = np.random.default_rng(seed)
    ends = np.sort(rng.integers(0, 60, (30 * seed + 5, 2)))
    ends[:backward] = ends[:backward, ::-1]
    edges = [(u, v, 0) for u, v in rng.permutation(60)[ends].tolist() if u != v]
    G, oracle = sample(60, edges, True)
    for _ in range(2):  # a kept graph, which another search has used
        check(G, oracle)
        lg.dfs(G, 0)


def test_indices_that_are_in_order_stay_so():
    assert lg.topological_order(graph("0>4 1>2 0>2 3>5 2>5", 7)) == list(range(7))


@pytest.mark.parametrize("n", [0, 3])
def test_no_edges(n):
    assert lg.topological_order(graph("", n)) == list(range(n))


def test_a_deep_search():
    ring = np.arange(100_000)
    assert lg.topological_order(lg.Graph.from_edges(ring[1:], ring[:-1])) == ring[::-1].tolist()
    with pytest.raises(lg.GraphError, match=r"cycle 0 -> 1 -> .* 7 -> \.\.\. -> 0$") as caught:
        lg.topological_order(lg.Graph.from_edges(ring, np.roll(ring, -1)))
    assert caught.value.vertices == tuple(ring.tolist())


def test_names():
    assert lg.topological_order(lg.Graph.from_edges(["b", "c"], ["a", "b"])) == ["c", "b", "a"]
    with pytest.raises(lg.GraphError, match=r"the cycle b -> b$") as caught:
        lg.topological_order(lg.Graph.from_edges(["a", "b"], ["b", "b"]))
    assert caught.value.vertices == ("b",)


def test_an_undirected_edge_is_a_cycle():
    with pytest.raises(lg.GraphError, match="1 -> 2 -> 1; it is undirected"):
        lg.topological_order(graph("1-2"))
