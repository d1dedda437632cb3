import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import lagraph_fib as lg
from tests.support import entries, graph, random_sample, samples

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")


def check(oracle):
    """The graph is made anew, since a sample may have been given an edge twice."""
    edges = list(oracle.edges(data="weight"))
    columns = ([edge[k] for edge in edges] for k in range(3))
    G = lg.Graph.from_edges(*columns, n=len(oracle), directed=False)
    wanted = {(u, v): oracle[u][v]["weight"] for u, v in nx.bridges(oracle)}
    for _ in range(2):  # a kept graph, which another search has used
        assert entries(lg.bridges(G)) == wanted | {(v, u): w for (u, v), w in wanted.items()}
        assert entries(lg.articulation_points(G)) == dict.fromkeys(
            nx.articulation_points(oracle), True
        )
        lg.dfs(G, 0)


@settings(max_examples=60)
@given(samples(directed=False))
def test_small_graphs(sample):
    check(sample.nx)


@pytest.mark.parametrize("m", [150, 300, 450, 900])
def test_sparse_graphs(m):
    check(random_sample(300, m, seed=m).nx)


@pytest.mark.parametrize("n", [0, 3])
def test_no_edges(n):
    G = graph("", n)
    assert (lg.bridges(G).shape, lg.bridges(G).nvals) == ((n, n), 0)
    assert lg.articulation_points(G).isequal(gb.Vector(bool, n), check_dtype=True)


def test_a_deep_search():
    n = 100_000
    G = lg.Graph.from_edges(np.arange(n - 1), np.arange(1, n), directed=False)
    assert lg.bridges(G).isequal(G.A)
    assert lg.articulation_points(G).nvals == n - 2


def test_direction():
    assert entries(lg.bridges(graph("0>1:2 1>0:3"))) == {(0, 1): True, (1, 0): True}
    for function in (lg.bridges, lg.articulation_points):
        with pytest.raises(lg.GraphError, match=f"{function.__name__} needs an undirected graph"):
            function(graph("0>1"))


def test_a_closed_edge_is_on_no_cycle():
    assert lg.bridges(graph("0-1:1 1-2:0 0-2:inf")).nvals == 4


def test_articulation_points_are_a_mask():
    G = lg.Graph.from_edges(["a", "b"], ["b", "c"], directed=False)
    parts = lg.connected_components(G, mask=~lg.articulation_points(G).S)
    assert entries(parts) == {0: 0, 2: 2}


@pytest.mark.parametrize("seed", range(6))
def test_an_edge_of_several_rows_is_no_bridge(seed):
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, 40, (35, 2))
    ends = np.concatenate([ends, ends[:4], ends[4:8, ::-1]])
    G = lg.Graph.from_edges(*ends.T, directed=False, keep=True)
    wanted = set(nx.bridges(nx.MultiGraph(ends.tolist())))
    assert set(entries(lg.bridges(G))) == wanted | {(v, u) for u, v in wanted}


def test_parallel_arcs_of_a_two_way_graph():
    G = lg.Graph.from_edges([0, 1, 1, 2, 2], [1, 0, 2, 1, 1], keep=True)
    assert set(entries(lg.bridges(G))) == {(0, 1), (1, 0)}


def test_rows_that_list_every_edge_both_ways():
    def path(weights, **options):
        ends = [0, 1, 2, 1], [1, 2, 1, 0]
        return lg.Graph.from_edges(*ends, weights, directed=False, keep=True, **options)

    for weights in None, [3, 4, 4, 3]:
        with pytest.warns(lg.GraphWarning, match='both ways.*duplicates="min"'):
            assert lg.bridges(path(weights)).nvals == 4
        assert lg.bridges(path(weights, duplicates="min")).nvals == 4
    assert lg.bridges(path([3, 4, 3, 4])).nvals == 0


def test_parallel_edges_that_were_dropped():
    doubled = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    for G in (doubled, lg.Graph.from_edges([0, 0, 1], [1, 1, 2], directed=False)):
        with pytest.warns(lg.GraphWarning, match="given more than once.*keep=True"):
            assert lg.bridges(G).nvals == 4
    assert lg.bridges(lg.Graph(doubled, keep=True)).nvals == 2
    assert lg.bridges(lg.Graph(doubled, duplicates="min")).nvals == 4
