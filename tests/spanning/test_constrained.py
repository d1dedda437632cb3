from fractions import Fraction
from itertools import combinations

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.spanning.constrained import degree_constrained_tree, marked_spanning_tree
from tests.support import QUARTERS, entries, graph, random_sample, samples

WHEEL = "0-1:1 0-2:2 0-3:3 0-4:4 1-2:5 2-3:7 3-4:10 1-4:12"
ROUNDING = st.sampled_from([1e-20, 2e-20, 0.1, 0.2, 0.3, 1.0, 1e17, -1e17])


def exact_weight(oracle, edges):
    return sum(Fraction(oracle.edges[edge]["weight"]) for edge in edges)


def is_spanning(oracle, edges):
    forest = nx.Graph(list(edges))
    forest.add_nodes_from(oracle)
    parts = nx.number_connected_components(oracle)
    return len(edges) == len(oracle) - parts and nx.is_forest(forest)


def checked_weight(forest, oracle, marked, k):
    tree = entries(forest.tree)
    assert all(u < v and oracle[u][v]["weight"] == w for (u, v), w in tree.items())
    assert is_spanning(oracle, tree)
    assert len(marked & tree.keys()) == k
    return exact_weight(oracle, tree)


def test_known_answers():
    G = graph(WHEEL)
    assert [degree_constrained_tree(G, 0, d).weight for d in (1, 2, 3, 4)] == [23, 17, 13, 10]
    for degree in (0, 5):
        with pytest.raises(lg.InfeasibleError, match="degree of 0 is from 1 to 4"):
            degree_constrained_tree(G, 0, degree)
    marked = gb.Matrix.from_coo([0, 3, 3], [1, 2, 4], True, nrows=5, ncols=5)
    assert [marked_spanning_tree(G, marked, k).weight for k in range(4)] == [14, 10, 14, 20]


@given(
    samples(directed=False, weights=(st.integers(-2, 2), QUARTERS, ROUNDING), max_n=6), st.data()
)
def test_against_brute_force(drawn, data):
    edges = [(min(edge), max(edge)) for edge in drawn.nx.edges if edge[0] != edge[1]]
    marked = {edge for edge in edges if data.draw(st.booleans())}
    best = {}
    for tree in combinations(edges, len(drawn.nx) - nx.number_connected_components(drawn.nx)):
        if is_spanning(drawn.nx, tree):
            k, weight = len(marked.intersection(tree)), exact_weight(drawn.nx, tree)
            best[k] = min(weight, best.get(k, weight))
    for k in range(len(drawn.nx) + 1):
        if k in best:
            forest = marked_spanning_tree(drawn.G, marked, k)
            assert checked_weight(forest, drawn.nx, marked, k) == best[k]
        else:
            with pytest.raises(lg.InfeasibleError):
                marked_spanning_tree(drawn.G, marked, k)


@pytest.mark.slow
@pytest.mark.parametrize("weights", [[1], range(3), range(-50, 50), [1e-20, 3e-20, 0.1, 0.3, 1e17]])
@pytest.mark.parametrize("seed", range(2))
def test_every_k_meets_its_lagrangian_bound(weights, seed):
    """A forest is best for its k if it is a minimum one when marked edges cost some λ less."""
    G, oracle = random_sample(40, 170, seed, weights=weights)
    marked = {(min(edge), max(edge)) for edge in list(oracle.edges)[::2]}
    found = {}
    for k in range(40):
        try:
            found[k] = checked_weight(marked_spanning_tree(G, marked, k), oracle, marked, k)
        except lg.InfeasibleError:
            continue
    assert len(found) > 25
    for k in list(found)[1:]:
        discount = found[k] - found[k - 1]
        for u, v, edge in oracle.edges(data=True):
            edge["net"] = Fraction(edge["weight"]) - discount * ((min(u, v), max(u, v)) in marked)
        bound = sum(edge["net"] for *_, edge in nx.minimum_spanning_edges(oracle, weight="net"))
        assert found[k] - discount * k == bound


@pytest.mark.parametrize("big", [2**63 - 1, 1.7e308])
def test_swaps_whose_costs_overflow(big):
    less = big - 1 if isinstance(big, int) else big / 1.1
    G = graph(
        f"0-1:{-big} 1-2:{-big} 0-2:{big} 2-3:{-big} 3-4:{-big} 2-4:{less} 4-5:{big} 5-6:{big}"
    )
    assert (2, 4) in entries(marked_spanning_tree(G, [(0, 2), (2, 4)], 1).tree)


def test_the_forms_of_marks():
    G = graph("0-1:0 1-2:2 0-2:9")
    only_first = [
        G.A.select("<", 1).new(),  # a stored 0 marks
        G.A.apply("<", 1).new(),  # a stored False does not
        sp.coo_array(([1], ([1], [0])), shape=(3, 3)),
        [(1, 0), (1, 1)],
    ]
    assert [marked_spanning_tree(G, marks, 0).weight for marks in only_first] == [11] * 4
    with pytest.raises(lg.GraphError, match="3 by 3"):
        marked_spanning_tree(G, gb.Matrix(bool, 2, 2), 0)
    with pytest.raises(TypeError, match="pairs"):
        marked_spanning_tree(G, np.eye(3), 0)
    with pytest.raises(lg.GraphError, match="k must be"):
        marked_spanning_tree(G, [], -1)


def test_a_named_graph():
    G = lg.Graph(graph(WHEEL).A, labels=[3, 0, 4, 1, 2], named=True)
    assert degree_constrained_tree(G, 3, 1).weight == 23
    assert marked_spanning_tree(G, [(3, 0), (4, 1), (1, 2)], 3).weight == 20
    with pytest.raises(lg.InfeasibleError, match="degree of 3") as caught:
        degree_constrained_tree(G, 3, 0)
    assert caught.value.vertices == (3,)


def test_no_vertices():
    assert marked_spanning_tree(gb.Matrix(int, 0, 0), [], 0).weight == 0


def rings_with_chords(n):
    """Separate rings of five, each with a marked chord."""
    v, first = np.arange(n), np.arange(0, n, 5)
    tails, heads = np.r_[v, first], np.r_[v - v % 5 + (v + 1) % 5, first + 2]
    weights = np.random.default_rng(0).integers(1, 1000, len(tails))
    G = lg.Graph.from_edges(tails, heads, weights, directed=False)
    return G, list(zip(first, first + 2, strict=True))


def test_many_components_take_near_linear_work():
    def calls(n):
        G, chords = rings_with_chords(n)
        with lg.counting() as counts:
            forest = marked_spanning_tree(G, chords, n // 10)
        without, with_chord = [], []
        weights = entries(G.A)
        for u, v in chords:
            ring = [weights[u + k, u + (k + 1) % 5] for k in range(5)]
            without.append(sum(ring) - max(ring))
            with_chord.append(sum(ring) + weights[u, v] - max(ring[:2]) - max(ring[2:]))
        assert (
            forest.weight
            == sum(without) + np.sort(np.subtract(with_chord, without))[: n // 10].sum()
        )
        return counts.element_calls

    assert calls(8000) < 16 * calls(1000)


def test_a_hub_beside_many_components_takes_near_linear_work():
    def calls(n):
        """A fan on the odd vertices; the even ones are alone."""
        v = np.arange(3, n, 2)
        weights = np.random.default_rng(0).integers(1, 1000, 2 * len(v) - 1)
        G = lg.Graph.from_edges(np.r_[0 * v + 1, v[:-1]], np.r_[v, v[1:]], weights, directed=False)
        with lg.counting() as counts:
            assert degree_constrained_tree(G, 1, n // 4).tree[1, :].new().nvals == n // 4
        return counts.element_calls

    assert calls(8000) < 16 * calls(1000)
