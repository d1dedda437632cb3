"""What a vertex argument means."""

import pickle

import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import lagraph_fib as lg
from lagraph_fib.graph import Naming, prepare
from tests.support import graph, listed

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")


def one_based():
    K = nx.Graph()
    K.add_weighted_edges_from([(1, 2, 5), (2, 3, 7), (3, 4, 1)])
    return K


@pytest.mark.parametrize("labels", [range(10, 40, 10), np.array([10, 20, 30]), [10, 20, 30]])
@pytest.mark.parametrize("column", [list, iter, np.array, pd.Series, pd.Index, pl.Series])
def test_integers_are_names_only_on_a_named_graph(labels, column):
    named, plain = (Naming.given(3, labels, flag) for flag in (True, False))
    assert named.indices(column([30, 10, 30])).tolist() == [2, 0, 2]
    assert plain.indices(column([2, 0, 2])).tolist() == [2, 0, 2]
    assert (named.answer([2, 0]), plain.answer([2, 0])) == ([30, 10], [2, 0])
    for stray in (0, 15, 2**70, -1, True, "x"):
        with pytest.raises(KeyError):
            named.index(stray)
    with pytest.raises(IndexError, match=r"it is a label.*named=True"):
        plain.index(30)


def test_a_tuple_that_is_a_label_is_one_vertex():
    naming = Naming.given(4, ["a", "b", ("a", "b"), frozenset("a")], True)
    assert naming.indices(("a", "b")).tolist() == [2]
    assert naming.indices(("b", "a")).tolist() == [1, 0]
    assert naming.indices(frozenset("a")).tolist() == [3]
    assert naming.indices(pd.Series([("a", "b")])).tolist() == [2]
    with pytest.raises(TypeError, match="one vertex, not a list"):
        naming.index(["a"])


def test_a_mistaken_tuple_is_reported_whole():
    with pytest.raises(KeyError, match=r"label \(0, 5\)"):
        lg.bfs(lg.Graph(nx.grid_2d_graph(2, 2), named=True), (0, 5))


def test_a_masked_source_is_none():
    assert Naming(3).indices(np.ma.array([2, 99], mask=[0, 1])).tolist() == [2]


def test_a_vector_means_its_entries():
    naming = Naming.given(4, [3, 2, 1, 0], True)
    assert naming.indices(gb.Vector.from_coo([1, 3], [9, 9])).tolist() == [1, 3]
    for values, fault in [([2, 3], "size is 2"), ([True, False] * 2, "False"), ([0] * 4, "every")]:
        with pytest.warns(lg.GraphWarning, match=f"values are ignored.*{fault}"):
            assert naming.indices(gb.Vector.from_dense(values)).tolist() == list(range(len(values)))


@pytest.mark.parametrize(
    ("word", "hint"),
    [("bern", "'Bern'"), ("Spietz", "'Spiez'"), (" Bern", "'Bern'"), ("7", "7"), (8, "'8'")],
)
def test_near_misses(word, hint):
    G = lg.Graph.from_edges(["Bern", 7], ["Spiez", "8"])
    for lookup in (G.index, lambda name: lg.bfs(G, name)):
        with pytest.raises(KeyError, match=f"did you mean {hint}\\?$"):
            lookup(word)


def test_an_index_that_may_be_meant_as_a_name():
    with pytest.warns(lg.GraphWarning, match="1 means the vertex labelled 2.*named=True"):
        assert listed(lg.dijkstra(one_based(), 1).distance) == [5, 0, 7, 8]
    for G in (lg.Graph(one_based(), named=True), lg.Graph(one_based()).by_name()):
        assert listed(lg.dijkstra(G, 1).distance) == [0, 5, 12, 13]


def test_no_doubt_once_indices_are_evidently_meant():
    G = lg.Graph(one_based())
    assert lg.dijkstra(G, G.index(2)).distance.get(1) == 0
    assert lg.dijkstra(one_based(), 0, parents=True).path_to(2) == [0, 1, 2]
    assert lg.dijkstra(nx.path_graph(3), 1).distance.get(1) == 0
    assert prepare(prepare(one_based())).naming.index(1) == 1


def test_a_named_view_shares_the_matrix_and_the_caches():
    G = lg.Graph(graph("0>1:2"), labels=[1, 0])
    view = G.by_name()
    assert (view.named, G.named, view.A is G.A, view.AT is G.AT) == (True, False, True, True)


def test_errors_carry_names_from_inner_calls_and_through_pickles():
    inner = prepare(prepare(lg.Graph.from_edges(["a"], ["b"])))
    error = lg.NegativeCycleError("no", [1, 0], _naming=inner.naming)
    again = pickle.loads(pickle.dumps(error))
    assert (again.cycle, again.vertices, str(again)) == (["b", "a"], ("b", "a"), "no")
