"""Jaccard's coefficient, square clustering and the rich club."""

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from graphblas import Matrix
from hypothesis import given

import lagraph_fib as lg
from tests.structure import shapes
from tests.support import entries, graph, listed, random_sample, samples


def coefficients(oracle, pairs):
    return pytest.approx({(u, v): x for u, v, x in nx.jaccard_coefficient(oracle, list(pairs))})


@pytest.mark.slow
@given(samples(directed=False))
def test_jaccard_agrees_with_networkx(each_orientation, sample):
    edges = shapes.simple(sample.nx).to_directed().edges
    assert entries(lg.jaccard(sample.G)) == coefficients(sample.nx, edges)
    every_pair = Matrix.from_scalar(False, sample.G.n, sample.G.n)
    assert entries(lg.jaccard(sample.G, every_pair)) == coefficients(sample.nx, entries(every_pair))


def test_jaccard_takes_scipy_pairs_and_refuses_others():
    G = graph("0-1 1-2 2-3")
    pairs = sp.coo_array(([7, 7], ([0, 3], [2, 0])), shape=(4, 4))
    assert entries(lg.jaccard(G, pairs)) == {(0, 2): 0.5, (3, 0): 0}
    with pytest.raises(lg.GraphError, match="4 by 4"):
        lg.jaccard(G, Matrix(bool, 3, 3))
    with pytest.raises(TypeError, match="from_coo"):
        lg.jaccard(G, [(0, 2)])


@given(samples(directed=False))
def test_square_clustering_agrees_with_networkx(each_orientation, sample):
    expected = nx.square_clustering(shapes.simple(sample.nx)).values()
    assert listed(lg.square_clustering(sample.G)) == pytest.approx(list(expected))


@given(samples(directed=False))
def test_the_rich_club_agrees_with_networkx(sample):
    expected = nx.rich_club_coefficient(shapes.simple(sample.nx), normalized=False)
    assert listed(lg.rich_club(sample.G)) == pytest.approx(list(expected.values()))


def test_a_larger_graph_agrees_with_networkx(each_orientation):
    G, oracle = random_sample(150, 1200, seed=1)
    oracle = shapes.simple(oracle)
    assert entries(lg.jaccard(G)) == coefficients(oracle, oracle.to_directed().edges)
    assert entries(lg.square_clustering(G)) == pytest.approx(nx.square_clustering(oracle))
    assert entries(lg.rich_club(G)) == pytest.approx(nx.rich_club_coefficient(oracle, False))


def test_hubs_are_not_quadratic():
    n = 200_000  # their wedges would not fit in memory
    rim = np.arange(2, n)
    G = shapes.undirected(np.r_[rim * 0, rim * 0 + 1], np.r_[rim, rim])
    assert set(listed(lg.square_clustering(G))) == {1}
    assert lg.jaccard(G).reduce_scalar("max").new() == 0
    assert lg.rich_club(G).size == n - 2


@pytest.mark.parametrize("G", shapes.NOTHING)
def test_without_edges(G):
    assert lg.jaccard(G).shape == lg.jaccard(G, G.A).shape == (G.n, G.n)
    assert listed(lg.square_clustering(G)) == [0] * G.n
    assert lg.rich_club(G).size == 0


def test_lagraph_s_answers(data):
    assert lg.jaccard(shapes.lagraph(data, "karate")).get(0, 1) == pytest.approx(0.388889, abs=1e-6)
    club = lg.rich_club(shapes.lagraph(data, "random_unweighted_general1"))
    assert (club.get(0), club.get(7)) == pytest.approx((0.0848980, 1 / 3), abs=1e-7)


def test_a_long_row_under_a_dense_mask():
    n = 1500
    G = shapes.undirected(np.r_[np.zeros(300, int), 1], np.r_[1:301, n - 1])
    J = lg.jaccard(G, Matrix.from_scalar(True, n, n))
    assert (J.nvals, J.get(2, 3), J.get(1, 2)) == (n * n, 1, 0.5)
