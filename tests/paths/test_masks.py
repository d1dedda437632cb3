"""A masked call gives the answer of the graph without the masked vertices and edges."""

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.tuning import forced
from tests.paths.problems import problems
from tests.support import entries, graph, listed
from tests.workspaces import assert_clean

FIVE = "0>1:5 0>2:3 2>1:4 1>3:2 2>3:9"
ONE, ARC = (
    gb.Vector.from_coo([1], True, size=4),
    gb.Matrix.from_coo([0], [1], True, nrows=4, ncols=4),
)
POSITIVE = {"semirings": ["min_plus"], "weights": range(1, 5), "starts": False}
FROM_A_SOURCE = {
    "dijkstra": lambda G, s, **masks: lg.dijkstra(G, s, **masks),
    "sssp": lg.sssp,
    "algebraic.dijkstra": lg.algebraic.dijkstra,
    "bfs": lg.bfs,
    "algebraic.bfs": lg.algebraic.bfs,
    "all_pairs": lambda G, s, **masks: lg.all_pairs_shortest_paths(G, [s] * 20, **masks),
    "shortest_path": lambda G, s, **masks: lg.shortest_path(G, s, 3, **masks),
    "k_shortest_paths": lambda G, s, **masks: lg.k_shortest_paths(G, s, 3, 2, **masks),
    "betweenness": lg.betweenness,
    "algebraic.betweenness": lg.algebraic.betweenness,
    "path_counts": lg.path_counts,
}


def oracle_of(posed, kind=nx.DiGraph):
    oracle = nx.empty_graph(posed.inside, kind)
    oracle.add_weighted_edges_from((*place, weight) for place, weight in posed.arcs.items())
    return oracle


@pytest.mark.parametrize("search", [lg.dijkstra, lg.sssp, lg.algebraic.dijkstra])
def test_known_answers(search):
    G = graph(FIVE)
    assert listed(search(G, 0, mask=~ONE.S).distance) == [0, None, 3, 12]
    assert listed(search(G, 0, edge_mask=~ARC.V).distance) == [0, 7, 3, 9]
    assert listed(search(G, 0, edge_mask=G.A < 5).distance) == [0, 7, 3, 9]
    assert listed(search(G, 0).distance) == [0, 5, 3, 7]


@pytest.mark.parametrize("search", [lg.dijkstra, lg.sssp, lg.algebraic.dijkstra])
@pytest.mark.parametrize("weight", [-5, 2**63 - 1])
def test_an_odd_weight_that_is_masked_out_does_no_harm(search, weight):
    G = graph(f"0>1:{weight} 1>0:1 0>2:3 2>3:9 1>3:{2**62}")
    assert listed(search(G, 0, mask=~ONE.S).distance) == [0, None, 3, 12]
    assert lg.shortest_path(G, 0, 3, edge_mask=~ARC.S).length == 12
    chances = graph("0>1:7 0>2:0.5 2>3:0.5")
    assert search(chances, 0, semiring="max_times", mask=~ONE.S).distance.get(3) == 0.25


@pytest.mark.parametrize("call", FROM_A_SOURCE.values(), ids=FROM_A_SOURCE)
@pytest.mark.parametrize(
    ("masks", "error", "message"),
    [
        ({"mask": ONE.S}, lg.GraphError, "the source 0 is outside the mask"),
        ({"mask": [1, 2]}, TypeError, r"mask must be a vector Mask.*G\.mask"),
        ({"mask": ONE.dup(int)}, TypeError, r"such as v\.S"),
        ({"mask": ARC.S}, TypeError, "which is for edge_mask"),
        ({"edge_mask": ONE.S}, TypeError, "edge_mask must be a matrix Mask"),
        ({"mask": gb.Vector(bool, 5).S}, lg.GraphError, r"shape \(5,\).*needs \(4,\)"),
        ({"edge_mask": gb.Matrix(bool, 4, 3).S}, lg.GraphError, "shape"),
    ],
)
def test_bad_masks(call, masks, error, message):
    with pytest.raises(error, match=message):
        call(graph(FIVE), 0, **masks)


@settings(max_examples=300)
@given(
    problems(sizes=(2, 12, 150), **POSITIVE),
    st.sampled_from([0, 30, 10**6]),
    st.sampled_from(["auto", "push", "pull"]),
    st.booleans(),
    st.booleans(),
)
def test_breadth_first_search(posed, wide, method, parents, repairs):
    (source,) = posed.starts
    levels = nx.single_source_shortest_path_length(oracle_of(posed), source)
    with forced(wide_level=wide, rows_per_product=9, masked_pull_pays=repairs, light_saving=10**9):
        tuned = lg.bfs(posed.G, source, method=method, parents=parents, **posed.masks)
    for tree in (tuned, lg.algebraic.bfs(posed.G, source, parents=parents, **posed.masks)):
        assert entries(tree.level) == levels
        if parents:
            assert entries(tree.parent).keys() == levels.keys()
            for v, u in entries(tree.parent).items():
                assert u == v == source or ((u, v) in posed.arcs and levels[u] + 1 == levels[v])
    assert_clean(posed.G)


@given(problems(sizes=(1, 5, 12), **POSITIVE), st.integers(0, 99))
def test_k_shortest_paths(posed, target):
    (source,), target, oracle = posed.starts, target % posed.G.n, oracle_of(posed)
    routes = lg.k_shortest_paths(posed.G, source, target, 3, **posed.masks)
    expected = []
    if target in oracle and nx.has_path(oracle, source, target):
        paths = zip(
            range(3), nx.shortest_simple_paths(oracle, source, target, "weight"), strict=False
        )
        expected = [nx.path_weight(oracle, path, "weight") for _, path in paths]
    assert [nx.path_weight(oracle, route.vertices, "weight") for route in routes] == expected


@given(problems(sizes=(1, 5, 12), **POSITIVE))
def test_betweenness_and_components(posed):
    oracle = oracle_of(posed)
    for normalized in (False, True):
        scores = nx.betweenness_centrality(oracle, weight="weight", normalized=normalized)
        found = lg.betweenness(posed.G, normalized=normalized, **posed.masks)
        assert entries(found) == pytest.approx(scores)
    scores = nx.betweenness_centrality(oracle, weight="weight", normalized=False)
    assert entries(lg.algebraic.betweenness(posed.G, **posed.masks)) == pytest.approx(scores)
    flows = entries(lg.edge_betweenness(posed.remainder()))
    assert entries(lg.edge_betweenness(posed.G, **posed.masks)) == pytest.approx(flows)
    labels = {v: min(part) for part in nx.weakly_connected_components(oracle) for v in part}
    assert entries(lg.connected_components(posed.G, **posed.masks)) == labels


@given(problems(directed=False, **POSITIVE))
def test_forests_and_independent_sets(posed):
    oracle = oracle_of(posed, nx.Graph)
    oracle.remove_edges_from(list(nx.selfloop_edges(oracle)))
    best = nx.minimum_spanning_tree(oracle)
    for span in (lg.prim, lg.minimum_spanning_tree, lg.algebraic.prim):
        forest = span(posed.G, **posed.masks)
        assert (forest.weight, forest.tree.nvals) == (best.size("weight"), best.size())
        assert f" in {nx.number_connected_components(oracle)} tree" in repr(forest)
        assert entries(forest.tree).items() <= posed.arcs.items()
    for choose in (lg.maximal_independent_set, lg.algebraic.maximal_independent_set):
        members = set(entries(choose(posed.G, **posed.masks)))
        assert members <= set(oracle)
        assert nx.is_dominating_set(oracle, members)
        assert not oracle.subgraph(members).size()


def test_a_one_way_mask_on_an_undirected_graph():
    G = graph(FIVE.replace(">", "-"))
    assert lg.shortest_path(G, 0, 1, edge_mask=~ARC.S).length == 7
    assert lg.shortest_path(G, 1, 0, edge_mask=~ARC.S).length == 5
    for call in (lg.prim, lg.minimum_spanning_tree, lg.maximal_independent_set):
        with pytest.raises(lg.GraphError, match="1 -> 0 but not its way back"):
            call(G, edge_mask=~ARC.S)


def test_names_survive_a_mask():
    G = lg.Graph.from_edges(list("aabc"), list("bcdd"), [1, 2, 1, 2], directed=False)
    assert lg.shortest_path(G, "a", "d", mask=~G.mask(["b"])).vertices == list("acd")
    closed = ~G.edge_mask([("d", "b")])
    assert lg.k_shortest_paths(G, "a", "d", 2, edge_mask=closed)[0].vertices == list("acd")
    assert lg.prim(G, edge_mask=closed).to_pandas()["weight"].sum() == 5
    assert lg.all_pairs_shortest_paths(G, edge_mask=closed, parents=True).path("b", "d")[1] == "a"
    with pytest.raises(lg.GraphError, match="the source b") as caught:
        lg.sssp(G, "b", mask=~G.mask(["b"]))
    assert caught.value.vertices == ("b",)


@pytest.mark.parametrize(
    "search",
    [
        lambda G, **masks: lg.dijkstra(G, 0, cutoff=5, **masks),
        lambda G, **masks: lg.shortest_path(G, 0, 5, **masks),
        lambda G, **masks: lg.bfs(G, 0, max_level=5, **masks),
    ],
)
def test_a_masked_search_costs_what_it_reaches(search):
    n = 20_000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), directed=False)
    masks = {"mask": gb.Vector.from_dense(np.arange(n) != 900).V, "edge_mask": G.A.S}
    search(G)
    with lg.counting() as plain:
        search(G)
    with lg.counting() as masked:
        search(G, **masks)
    assert masked.bulk_calls == plain.bulk_calls
    assert plain.element_calls < masked.element_calls < 1.5 * plain.element_calls
