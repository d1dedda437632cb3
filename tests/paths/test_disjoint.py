import pickle
from contextlib import suppress
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.support import entries, graph, random_sample, sample, samples

KINDS = pytest.mark.parametrize("disjoint", ["edge", "vertex"])


def are_disjoint(oracle, paths, disjoint):
    as_edge = tuple if oracle.is_directed() else frozenset
    first, second = (set(map(as_edge, pairwise(path))) for path in paths)
    return not first & second and (disjoint == "edge" or not {*paths[0][1:-1]} & {*paths[1][1:-1]})


def total(oracle, paths):
    return sum(nx.path_weight(oracle, path, "weight") for path in paths)


def check_pairs(result, oracle, source, disjoint):
    length = entries(result.length)
    for target in oracle:
        paths = result.paths_to(target)
        if target not in length:
            assert paths is None
            continue
        assert all((p[0], p[-1], len(set(p))) == (source, target, len(p)) for p in paths)
        assert are_disjoint(oracle, paths, disjoint)
        assert total(oracle, paths) == pytest.approx(length[target])


@pytest.mark.slow
@KINDS
@given(samples(max_n=6), st.booleans(), st.data())
def test_agrees_with_trying_every_pair(disjoint, drawn, is_shifted, choices):
    G, oracle = drawn
    if is_shifted:  # negative weights, but no negative cycle
        height = choices.draw(st.lists(st.integers(0, 9), min_size=G.n, max_size=G.n))
        arcs = nx.DiGraph(oracle).edges(data="weight")
        G, oracle = sample(G.n, [(u, v, w + height[u] - height[v]) for u, v, w in arcs], True)
    expected = {}
    for target in range(1, G.n):
        pairs = combinations(nx.all_simple_paths(oracle, 0, target), 2)
        totals = [total(oracle, pair) for pair in pairs if are_disjoint(oracle, pair, disjoint)]
        expected |= {target: min(totals)} if totals else {}
    result = lg.disjoint_paths(G, 0, disjoint=disjoint)
    assert entries(result.length) == expected
    check_pairs(result, oracle, 0, disjoint)


@pytest.mark.slow
@KINDS
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", [[0, 0, 1], range(1, 99)])
def test_agrees_with_a_flow_of_two_units(disjoint, directed, weights):
    G, oracle = random_sample(70, 220 if directed else 110, 4, directed=directed, weights=weights)
    source = max(oracle, key=oracle.degree)
    result = lg.disjoint_paths(G, source, disjoint=disjoint)
    check_pairs(result, oracle, source, disjoint)
    network = nx.DiGraph()
    network.add_edges_from(((v, ~v) for v in oracle), capacity=1 + (disjoint == "edge"), weight=0)
    for u, v, weight in nx.DiGraph(oracle).edges(data="weight"):
        network.add_edge(~u, v, capacity=1, weight=weight)
    expected = {}
    for target in set(oracle) - {source}:
        nx.set_node_attributes(
            network, dict.fromkeys(network, 0) | {~source: -2, target: 2}, "demand"
        )
        with suppress(nx.NetworkXUnfeasible):
            expected[target] = nx.min_cost_flow_cost(network)
    assert len(expected) > 20
    assert entries(result.length) == expected


@pytest.mark.parametrize(
    ("text", "disjoint", "expected"),
    [
        ("0>1:1 1>2:1 2>3:1 0>2:3 1>3:3", "edge", {2: 5, 3: 8}),
        ("0>1:1 1>2:1 0>2:1 2>3:1 3>4:1 2>4:1 0>4:9", "edge", {2: 3, 4: 6}),
        ("0>1:1 1>2:1 0>2:1 2>3:1 3>4:1 2>4:1 0>4:9", "vertex", {2: 3, 4: 11}),
        ("0-1:0", "edge", {}),
        ("0>1:3 0>1:8 0>0:1", "vertex", {}),
        ("0>1 1>2 0>2 2>0 1>0", "vertex", {2: 3}),
        ("0>1:2e-10 1>2:3e-10 0>2:inf", "edge", {}),
        (f"0>1:{2**60 + 1} 1>2:1 0>2:{2**61}", "vertex", {2: 2**61 + 2**60 + 2}),
    ],
)
def test_known_answers(text, disjoint, expected):
    assert entries(lg.disjoint_paths(graph(text), 0, disjoint=disjoint).length) == expected


@KINDS
def test_nothing_there(disjoint):
    assert lg.disjoint_paths(graph("", n=1), 0, disjoint=disjoint).paths_to(0) is None


@pytest.mark.parametrize("weight", [2**62 - 1, 8e307])
def test_a_total_that_overflows(weight):
    with pytest.raises(OverflowError, match="vertex 2"):
        lg.disjoint_paths(graph(f"0>1:{weight} 1>2:{weight} 0>2:{weight}"), 0)


def test_bad_arguments():
    with pytest.raises(lg.GraphError, match="disjoint must be one of"):
        lg.disjoint_paths(graph("0>1"), 0, disjoint="node")
    with pytest.raises(lg.NegativeCycleError):
        lg.disjoint_paths(graph("0-1:-1"), 0)


@KINDS
def test_names(disjoint):
    G = lg.Graph(graph("0>1:1 1>2:1 0>2:5").A, labels=[2, 0, 1], named=True)
    result = pickle.loads(pickle.dumps(lg.disjoint_paths(G, 2, disjoint=disjoint)))
    assert sorted(result.paths_to(1)) == [[2, 0, 1], [2, 1]]
    assert result.to_pandas()["length"].dropna().to_dict() == {1: 7}


@KINDS
@pytest.mark.parametrize("shape", [nx.ladder_graph, nx.cycle_graph, nx.wheel_graph])
def test_long_graphs_take_one_pass(disjoint, shape):
    edges = np.array(shape(4000).edges)
    weights = np.random.default_rng(1).integers(1, 99, len(edges))
    G = lg.Graph.from_edges(*edges.T, weights, directed=False)
    with lg.counting() as counts:
        assert lg.disjoint_paths(G, 1, disjoint=disjoint).length.nvals == G.n - 1
    assert counts.element_calls < 1000 * G.n
