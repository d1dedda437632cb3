from itertools import pairwise

import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import lagraph_fib as lg
from lagraph_fib.grb import memory
from tests.support import entries, graph, sample, samples

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")


def weights(P):
    assert P.named
    assert not P.directed
    assert P.A.dtype == gb.dtypes.INT64
    return {(P.labels[u], P.labels[v]): shared for (u, v), shared in entries(P.A).items()}


def check(P, oracle, side):
    wanted = nx.bipartite.weighted_projected_graph(oracle.to_undirected(), side).to_directed()
    assert list(P.labels) == side
    assert weights(P) == nx.get_edge_attributes(wanted, "weight")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_side_that_is_listed(seed, directed, force):
    force(product_block_steps=[2**22, 1][seed % 2])
    ends = np.random.default_rng(seed).integers(0, 30, (60 * seed + 40, 2)).tolist()
    G, oracle = sample(30, [(u, v, u % 4) for u, v in ends if (u < 12) != (v < 12)], directed)
    for side in (list(range(12)), list(range(12, 30))):
        check(lg.project(G, side[::-1] * 2), oracle, side)
        check(lg.project(G, G.mask(side)), oracle, side)


@pytest.mark.filterwarnings("ignore:the graph has .* components")
@settings(max_examples=40)
@given(samples(directed=False, max_n=9))
def test_two_colours_or_an_odd_cycle(sample):
    G, oracle = sample
    if not nx.is_bipartite(oracle):
        with pytest.raises(lg.GraphError, match="not bipartite") as caught:
            lg.project(G)
        cycle = caught.value.vertices
        assert len(set(cycle)) == len(cycle)
        assert len(cycle) % 2
        assert all(oracle.has_edge(*edge) for edge in pairwise([*cycle, cycle[0]]))
    elif oracle.edges:
        firsts = {min(part) for part in nx.connected_components(oracle)}
        level = nx.multi_source_dijkstra_path_length(oracle, firsts, weight=lambda *_: 1)
        for side in (0, 1):
            check(lg.project(G, side), oracle, [v for v in oracle if level[v] % 2 == side])


def test_southern_women():
    oracle = nx.davis_southern_women_graph()
    for side, key in enumerate(["top", "bottom"]):
        check(lg.project(oracle, side), oracle, oracle.graph[key])


def test_tails_are_side_0():
    G = graph("2>0 3>0 3>1 5>4")
    assert weights(lg.project(G)) == {(2, 3): 1, (3, 2): 1}
    assert list(lg.project(G, 1).labels) == [0, 1, 4]
    assert weights(lg.project(graph("0>1 1>2"))) == {(0, 2): 1, (2, 0): 1}


def test_a_guess_is_told():
    with pytest.warns(lg.GraphWarning, match=r"2 components.*side=\["):
        assert list(lg.project(graph("0-1 2-3")).labels) == [0, 2]
    with pytest.warns(lg.GraphWarning, match=r"without an edge.*side=\["):
        assert list(lg.project(graph("1>0", 3)).labels) == [1, 2]


def test_the_sides_of_a_table_may_share_names():
    table = pd.DataFrame({"user": [1, 2, 1, 2, 2, 3], "film": [1, 1, 7, 7, 7, 2]})
    G = lg.Graph.from_table(table, "user", "film", bipartite=True)
    users, films = lg.project(G), lg.project(G, 1)
    assert (sorted(users.labels), weights(users)) == ([1, 2, 3], {(1, 2): 2, (2, 1): 2})
    assert (sorted(films.labels), weights(films)) == ([1, 2, 7], {(1, 7): 2, (7, 1): 2})
    assert list(lg.project(G, [(0, 1), 3]).labels) == [1, 3]
    with pytest.raises(lg.GraphError, match="on different sides"):
        lg.project(G, [(0, 1), (1, 2)])


def test_vertex_data_follows():
    table = pd.DataFrame({"who": ["Ada", "Bo"], "club": ["chess", "chess"]})
    ages = pd.DataFrame({"name": ["chess", "Bo", "Ada"], "age": [100, 30, 40]})
    P = lg.project(lg.Graph.from_table(table, "who", "club", vertices=ages))
    assert dict(zip(P.labels, P.vertex_data["age"], strict=True)) == {"Ada": 40, "Bo": 30}


def test_a_compacted_matrix():
    big = 2**59 + 1
    A = gb.Matrix.from_coo([3, big], [8, 8], True, nrows=2**60, ncols=2**60)
    assert weights(lg.project(A)) == weights(lg.project(A, [big, 3])) == {(3, big): 1, (big, 3): 1}


def test_nothing_to_project():
    assert lg.project(graph("", 0)).n == lg.project(graph("0-1"), []).n == 0
    assert (lg.project(graph("", 1)).n, lg.project(graph("", 1), 1).n) == (1, 0)


def test_what_is_no_side():
    G = lg.Graph.from_edges(["a", "b"], ["x", "x"])
    for wrong in (2, -1, "a", None, 1.0):
        with pytest.raises(lg.GraphError, match="side must be 0, 1, a list"):
            lg.project(G, wrong)
    with pytest.raises(lg.GraphError, match="are adjacent") as caught:
        lg.project(G, ["b", "x"])
    assert set(caught.value.vertices) == {"b", "x"}


def test_a_result_that_cannot_fit(monkeypatch):
    monkeypatch.setattr(memory, "total_memory", lambda: 100_000)
    members = np.arange(1000)
    for size in (1000, 20):  # one hub tells beforehand; many small ones, as the blocks come
        with pytest.raises(MemoryError, match=f"{size:,} vertices share one neighbour"):
            lg.project(lg.Graph.from_edges(members, 1000 + members // size))
