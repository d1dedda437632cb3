"""Katz's scores, eigenvector centrality and HITS, which share one iteration."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given

import lagraph_fib as lg
from tests.centrality.shapes import named
from tests.support import graph, listed, random_sample, samples

FUNCTIONS = ["katz", "eigenvector_centrality", "hits"]
EXACT = {"tol": 1e-12, "max_iter": 20_000}
both_ways = pytest.mark.parametrize("weighted", [False, True])


def dense(oracle, weighted=False):
    return nx.to_numpy_array(oracle, range(len(oracle)), weight="weight" if weighted else None)


def scores(name, G, **how):
    found = getattr(lg, name)(G, **how)
    return np.concatenate([part.to_dense() for part in (found if name == "hits" else [found])])


def advised(error, argument):
    return float(re.search(rf"pass {argument}=([\d.e+-]+\d)", str(error.value))[1])


@pytest.mark.slow
@both_ways
@given(samples())
def test_katz_solves_its_equation(weighted, sample):
    A = dense(sample.nx, weighted)
    alpha, beta = 0.9 / max(abs(np.linalg.eigvals(A)).max(), 1), np.arange(len(A)) % 3 - 0.5
    found = lg.katz(sample.G, alpha=alpha, beta=beta, normalized=False, weighted=weighted, **EXACT)
    expected = np.linalg.solve(np.eye(len(A)) - alpha * A.T, beta)
    assert found.to_dense() == pytest.approx(expected, abs=1e-9 * abs(expected).sum())


@pytest.mark.slow
@both_ways
@given(samples())
def test_the_eigenvector_is_the_limit_of_networkxs_steps(weighted, sample):
    step = dense(sample.nx, weighted) + np.eye(len(sample.nx))
    eigenvalues = np.sort(abs(np.linalg.eigvals(step)))
    assume(not sample.G.directed or eigenvalues[:-1].max(initial=0) < 0.99 * eigenvalues[-1])
    for _ in range(20):
        step = step @ step
        step /= step.max()
    expected = step.sum(axis=0) / np.linalg.norm(step.sum(axis=0))
    found = lg.eigenvector_centrality(sample.G, weighted=weighted, **EXACT)
    assert listed(found) == pytest.approx(expected, abs=1e-7)


@pytest.mark.slow
@both_ways
@given(samples())
def test_hits_projects_on_the_first_singular_vectors(weighted, sample):
    A = dense(sample.nx, weighted)
    left, values, _ = np.linalg.svd(A)
    first = left[:, values > values[0] * (1 - 1e-10)] * A.any()
    hubs = first @ first.sum(axis=0)
    expected = [part / (part.sum() or 1) for part in (hubs, hubs @ A)]
    found = scores("hits", sample.G, weighted=weighted, **EXACT)
    assert found == pytest.approx(np.concatenate(expected), abs=1e-7)


@both_ways
@pytest.mark.parametrize("directed", [False, True])
def test_the_defaults_give_networkxs_scores(directed, weighted):
    G, oracle = random_sample(100, 300, seed=1, directed=directed, weights=[0.5, 1, 1.5])
    if not weighted:
        nx.set_edge_attributes(oracle, 1, "weight")
    how = {"weight": "weight", "tol": 1e-11, "max_iter": 5000}
    expected = {
        "katz": [nx.katz_centrality(oracle, **how)],
        "eigenvector_centrality": [nx.eigenvector_centrality(oracle, **how)],
        "hits": nx.hits(oracle),
    }
    for name, parts in expected.items():
        values = [value for part in parts for value in part.values()]
        for form in (named(G)[0], G.A):
            assert scores(name, form, weighted=weighted) == pytest.approx(values, abs=1e-6)


def test_lagraphs_answers(data):
    G = lg.read(data / "lagraph/karate.mtx")
    assert lg.katz(G, normalized=False).get(0) == pytest.approx(4.98299, abs=5e-6)
    assert [part.get(0) for part in lg.hits(G)] == pytest.approx([0.0714127] * 2, abs=5e-8)


@pytest.mark.parametrize(
    "oracle",
    [nx.path_graph(100), nx.grid_2d_graph(30, 31), nx.star_graph(9), nx.barbell_graph(8, 5)],
)
def test_slow_and_bipartite_graphs_converge_by_default(oracle):
    oracle = nx.convert_node_labels_to_integers(oracle)
    values, vectors = np.linalg.eigh(dense(oracle))
    first = abs(vectors[:, -1])
    assert scores("eigenvector_centrality", oracle) == pytest.approx(first, abs=1e-5)
    hubs, authorities = (part.to_dense() for part in lg.hits(oracle))
    assert dense(oracle) @ (dense(oracle) @ hubs) == pytest.approx(values[-1] ** 2 * hubs, abs=1e-7)
    assert authorities.sum() == pytest.approx(1)
    alpha = 0.999 / values[-1]
    expected = np.linalg.solve(np.eye(len(first)) - alpha * dense(oracle), np.ones(len(first)))
    assert scores("katz", oracle, alpha=alpha, normalized=False) == pytest.approx(
        expected, rel=1e-4
    )


def test_without_cycles_the_ends_of_the_longest_paths_score():
    assert listed(lg.eigenvector_centrality(graph("0>1 1>2 0>3"))) == pytest.approx(
        [0, 0, 1, 0], abs=1e-7
    )


@pytest.mark.parametrize("name", ["eigenvector_centrality", "hits"])
@pytest.mark.parametrize("unit", [5e-324, 1e-200, 1e-10, 1e49, 5e307, 2**61])
@pytest.mark.parametrize("arrow", ">-")
def test_the_scale_of_the_weights_does_not_matter(name, unit, arrow):
    def at(unit):
        text = f"0-1:{unit!r} 2-0:{3 * unit!r} 1-2:{2 * unit!r} 3-0:0".replace("0-1", f"0{arrow}1")
        return scores(name, graph(text), weighted=True)

    assert at(unit) == pytest.approx(at(1), abs=1e-7)


@pytest.mark.parametrize("n", [0, 1, 4])
@both_ways
def test_no_edges(n, weighted):
    for name in FUNCTIONS:
        expected = [0] * 2 * n if name == "hits" else [max(n, 1) ** -0.5] * n
        assert scores(name, graph("", n=n), weighted=weighted) == pytest.approx(expected)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("directed", [False, True])
def test_the_message_gives_the_steps_that_suffice(name, directed):
    G, _ = random_sample(100, 330, seed=2, directed=directed)
    with pytest.raises(lg.ConvergenceError, match=f"{name} still changed .* max_iter=9 ") as raised:
        scores(name, G, max_iter=9)
    assert scores(name, G, max_iter=int(advised(raised, "max_iter"))) == pytest.approx(
        scores(name, G)
    )


@pytest.mark.parametrize(
    "oracle", [nx.complete_graph(11), nx.complete_graph(400, nx.DiGraph), nx.star_graph(101)]
)
def test_a_diverging_series_says_which_alpha_will_do(oracle):
    with pytest.raises(lg.ConvergenceError, match=r"diverges with alpha=0\.1") as raised:
        lg.katz(oracle)
    assert min(listed(lg.katz(oracle, alpha=advised(raised, "alpha")))) > 0


def test_scores_too_large_for_floats():
    G = graph("0>1:1e200 1>2:1e200")
    with pytest.raises(lg.ConvergenceError, match="do not fit in FP64; lower alpha"):
        lg.katz(G, weighted=True)
    assert listed(lg.katz(graph("0>1:1e200"), weighted=True)) == pytest.approx([0, 1])


def test_beta_goes_by_its_own_index():
    G = lg.Graph(nx.DiGraph(["ab", "bc"]))
    for beta in (pd.Series({"c": 0, "b": 1, "a": 0}), {"c": 0, "b": 1, "a": 0}):
        assert listed(lg.katz(G, beta=beta, normalized=False)) == [0, 1, 0.1]
    assert listed(lg.katz(G, beta=0)) == [0, 0, 0]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_parallel_edges_add_up(name):
    M = nx.MultiDiGraph([(0, 1)] * 3 + [(0, 2), (1, 0), (2, 0)])
    expected = scores(name, graph("0>1:3 0>2:1 1>0:1 2>0:1"), weighted=True)
    assert scores(name, M, weighted=True) == pytest.approx(expected)
    with pytest.warns(lg.GraphWarning, match="duplicates"):
        scores(name, M)


@pytest.mark.parametrize(
    ("argument", "values"),
    {
        "tol": [-1, np.nan],
        "max_iter": [0, 2.5],
        "alpha": [np.nan, np.inf, "0.1"],
        "beta": [np.nan, np.inf, [1], {0: 1}, [1, np.inf], "ab", True],
    }.items(),
)
def test_bad_arguments_are_named(argument, values):
    for name in FUNCTIONS if argument in ("tol", "max_iter") else ["katz"]:
        for value in values:
            with pytest.raises(lg.GraphError, match=argument):
                scores(name, graph("0>1"), **{argument: value})


def test_negative_weights():
    G = graph("0>1:-2")
    for name in FUNCTIONS[1:]:
        with pytest.raises(lg.NegativeWeightError, match=f"{name}.*weighted=False"):
            scores(name, G, weighted=True)
    assert listed(lg.katz(G, weighted=True, normalized=False)) == [1, 0.8]
