"""Graphs as people hold them."""

import copy
import pickle

import graphblas as gb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp
from hypothesis import given

import lagraph_fib as lg
from lagraph_fib.graph import prepare, prepare_undirected, warn_of_parallel_edges
from tests.support import entries, graph, samples

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")

CHAIN = {(0, 1): 5, (1, 2): 7, (2, 3): 2}
DENSE = np.diag([5, 7, 2], 1)
IDS = [42_000_000_007, 11_000_000_003, 97_000_000_001]


def by_label(G):
    return {(G.labels[u], G.labels[v]): w for (u, v), w in entries(G.A).items()}


def streets():
    """As OSMnx has them."""
    M = nx.MultiDiGraph()
    M.add_nodes_from((node, {"x": 7.4 + k, "y": 46.9}) for k, node in enumerate(IDS))
    for u, v, metres in [(0, 1, 40.5), (0, 1, 90.0), (1, 2, 12.0), (0, 2, 70.0)]:
        M.add_edge(IDS[u], IDS[v], osmid=900, length=metres, oneway=True, name="Aarweg")
    return M


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "held",
    [
        lambda: DENSE,
        lambda: np.matrix(DENSE),
        lambda: DENSE.astype(">i2"),
        lambda: DENSE.astype(np.float16),
        lambda: DENSE.astype(object),
        lambda: np.where(DENSE, DENSE, np.inf),
        lambda: np.ma.array(DENSE + 9 * (DENSE == 0), mask=DENSE == 0),
        lambda: np.ma.masked_invalid(np.where(DENSE, DENSE, np.nan)),
        lambda: pd.DataFrame(DENSE),
        lambda: pd.DataFrame(DENSE).replace(0, np.nan),
        lambda: pd.DataFrame(DENSE, dtype="Int64").replace(0, pd.NA),
        lambda: sp.bsr_array(DENSE, blocksize=(2, 2)),
        lambda: sp.dia_array(([[9, 5, 7, 2], [9, 9, 0, 0]], [1, 2]), shape=(4, 4)),
        lambda: sp.csc_matrix(DENSE),
        lambda: sp.lil_array(DENSE),
        lambda: sp.dok_array(DENSE),
        lambda: gb.Matrix.from_dense(DENSE.T, missing_value=0).T,
        lambda: gb.Matrix.from_dense(DENSE).select("!=", 0),
        lambda: igraph.Graph(list(CHAIN), directed=True, edge_attrs={"weight": [5, 7, 2]}),
        lambda: nx.from_numpy_array(DENSE, create_using=nx.DiGraph),
    ],
)
def test_every_form_of_one_graph(held):
    assert entries(prepare(held()).edges) == entries(prepare(lg.Graph(held())).edges) == CHAIN
    assert entries(lg.Graph(held(), weight=None).A) == dict.fromkeys(CHAIN, True)


def test_graphblas_algorithms_brings_its_keys_and_direction():
    ga = pytest.importorskip("graphblas_algorithms")
    A = graph("0-1:2").A
    G = lg.Graph(ga.DiGraph(A, key_to_id={"b": 1, "a": 0}))
    assert (G.A is A, G.directed, G.labels) == (True, True, ["a", "b"])
    assert lg.Graph(ga.Graph(A)).labels is None


def test_a_frame_is_matched_by_the_names_on_its_axes():
    frame = pd.DataFrame([[4, 0], [0, 2**60 + 1]], index=[10, 20], columns=["20", "10"])
    assert by_label(lg.Graph(frame)) == {(10, 20): 4, (20, 10): 2**60 + 1}


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
def test_other_tables_are_pointed_to_from_table(table):
    with pytest.raises(TypeError, match="from_table"):
        lg.Graph(table({"u": [0, 1], "v": [1, 0]}))


def test_streets_by_length():
    G = lg.Graph(streets(), weight="length", named=True)
    found = lg.dijkstra(G, IDS[0], parents=True)
    assert (found.path_to(IDS[2]), found.distance.get(G.index(IDS[2]))) == (IDS, 52.5)
    assert G.coordinates.tolist() == [[7.4, 46.9], [8.4, 46.9], [9.4, 46.9]]
    H = lg.Graph(igraph.Graph.from_networkx(streets()), weight="length")
    assert (by_label(H), H.coordinates.tolist()) == (by_label(G), G.coordinates.tolist())


@pytest.mark.parametrize("held", [streets, lambda: igraph.Graph.from_networkx(streets())])
def test_attributes_that_are_not_the_weight(held):
    with pytest.warns(lg.GraphWarning, match="'length', 'osmid'; choose.*weight="):
        assert lg.Graph(held()).emax == 1
    assert lg.Graph(held(), weight=None).emax == 1
    with pytest.raises(lg.GraphError, match="'lenght'; did you mean 'length'"):
        lg.Graph(held(), weight="lenght")
    with pytest.raises(lg.GraphError, match=f"'name' of the edge {IDS[0]} -> .* is 'Aarweg'"):
        lg.Graph(held(), weight="name")


def test_an_edge_without_the_attribute_weighs_one():
    assert lg.Graph(nx.Graph([(0, 1, {"weight": 3}), (1, 2)])).emin == 1
    with pytest.warns(lg.GraphWarning, match="1 of 2 edges have no 'km'.*1 -> 2"):
        assert lg.Graph(nx.Graph([(0, 1, {"km": 3}), (1, 2)]), weight="km").emin == 1


def test_numbers_held_as_text():
    K = nx.Graph([(0, 1, {"length": "12.5", "name": "Aarweg"})])
    with pytest.warns(lg.GraphWarning, match="have 'length';"):
        lg.Graph(K)
    assert lg.Graph(K, weight="length").emin == 12.5


def test_false_as_a_weight_is_zero():
    K = nx.DiGraph([(0, 1, {"weight": False}), (1, 2, {"weight": True})])
    for G in (lg.Graph(K), lg.Graph.from_edges([0, 1], [1, 2], [False, True])):
        assert entries(G.A) == {(0, 1): 0, (1, 2): 1}


@pytest.mark.parametrize("held", [lambda A: A, gb.io.to_scipy_sparse])
def test_a_stored_false_is_an_edge_with_a_warning(held):
    A = held((graph("0>1:1 1>2:1 0>2:9").A < 5).new())
    with pytest.warns(lg.GraphWarning, match="stored False.*0 -> 2") as caught:
        assert lg.bfs(A, 0).level.get(2) == 1
    assert [warning.filename for warning in caught] == [__file__]
    assert lg.Graph(A, weight=None).A.nvals == 3


@pytest.mark.parametrize(
    "held",
    [
        nx.MultiDiGraph([(0, 1), (0, 1), (0, 1), (1, 0)]),
        igraph.Graph([(0, 1), (0, 1), (0, 1), (1, 0)], directed=True),
        sp.coo_array(([1] * 4, ([0, 0, 0, 1], [1, 1, 1, 0]))),
    ],
)
def test_parallel_edges_are_summed_or_reported(held):
    G = lg.Graph(held)
    for kept in (held, G, G.to_undirected(), G.subgraph([0, 1]), lg.Graph(G), copy.deepcopy(G)):
        with pytest.warns(lg.GraphWarning, match='0 -> 1 was given more.*duplicates="sum"'):
            warn_of_parallel_edges(prepare(kept), "pagerank")
    for rule, weight in [("min", 1), ("max", 1), ("sum", 3)]:
        chosen = prepare(held, duplicates=rule)
        warn_of_parallel_edges(chosen, "pagerank")
        assert chosen.emax == lg.Graph(held, duplicates=rule).emax == weight
    with pytest.raises(lg.GraphError, match="more than once") as caught:
        lg.Graph(held, duplicates="error")
    assert caught.value.vertices == (0, 1)
    with pytest.raises(lg.GraphError, match="has merged"):
        lg.Graph(G, duplicates="sum")


@pytest.mark.parametrize(
    "column", [list, tuple, iter, np.array, pd.Series, pd.Categorical, pl.Series, pa.array]
)
def test_ends_that_are_names(column):
    G = lg.Graph.from_edges(column(["c", "a"]), column(["b", "c"]), column([2, 3]))
    assert (G.named, G.labels) == (True, ["c", "b", "a"])
    assert by_label(G) == {("c", "b"): 2, ("a", "c"): 3}
    G = lg.Graph.from_edges(column(IDS[:2]), column(IDS[1:]), named=True)
    assert (G.labels, set(by_label(G))) == (sorted(IDS), {tuple(IDS[:2]), tuple(IDS[1:])})


@pytest.mark.parametrize(
    ("tails", "heads", "labels"),
    [
        ([(0, 0), (0, 1)], [(0, 1), (1, 1)], [(0, 0), (0, 1), (1, 1)]),
        ([1, "1"], ["a", 1], [1, "a", "1"]),
        (np.array([30.0, 10.0]), np.array([10.0, 20.0]), [10, 20, 30]),
        ([0.5], [1], [0.5, 1]),
        (*np.array([[1], [2]], "M8[ns]"), list(np.array([1, 2], "M8[ns]"))),
        (["a", "a\0b"], ["a\0c", "a"], ["a", "a\0c", "a\0b"]),
        (["\ud800"], ["\ud801"], ["\ud800", "\ud801"]),
        ([2**70], [2**70 + 1], [2**70, 2**70 + 1]),
    ],
)
def test_names_of_any_kind(tails, heads, labels):
    G = lg.Graph.from_edges(tails, heads)
    assert (repr(G.labels), set(by_label(G))) == (repr(labels), set(zip(tails, heads, strict=True)))


def test_labels_give_named_ends_an_order_and_lone_vertices():
    G = lg.Graph.from_edges(["c"], ["a"], labels="abc")
    assert (G.named, G.labels, entries(G.A)) == (True, ["a", "b", "c"], {(2, 0): True})


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((["a", None], ["b", "a"]), {}, "tails has no value at position 1"),
        ((["a"], pl.Series([None], dtype=str)), {}, "heads has no value at position 0"),
        ((["a", "b"], ["b", pd.NA]), {}, "heads has no value at position 1"),
        ((["a"], ["b"], pd.Series([None], dtype="Int64")), {}, "a -> b has the weight NaN"),
        ((["a", ["b"]], ["b", "a"]), {}, "hashable"),
        (([2.0**60], [1.0]), {}, "cannot tell it from its neighbours"),
        ((["a"], ["b"]), {"n": 3}, "labels="),
        ((["a"], ["B"]), {"labels": "ab"}, "'B'; did you mean 'b'"),
        ((IDS[:1], [2**61]), {}, "named=True"),
    ],
)
def test_bad_names(arguments, options, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.Graph.from_edges(*arguments, **options)


def test_sparse_indices_may_be_ids():
    with pytest.warns(lg.GraphWarning, match="named=True"):
        lg.Graph.from_edges([0], [10**7])


def test_an_index_beyond_any_matrix_names_the_limit_and_a_remedy_that_works():
    with pytest.raises(MemoryError, match=r"GiB of memory.*named=True"):
        lg.Graph.from_edges([3], [2**61], [5])
    assert by_label(lg.Graph.from_edges([3], [2**61], [5], named=True)) == {(3, 2**61): 5}


def test_masked_edges_are_left_out():
    heads, weights = np.ma.array([1, -1, 0], mask=[0, 1, 0]), np.ma.masked_equal([4, 5, 0], 0)
    assert entries(lg.Graph.from_edges([0, 1, 1], heads, weights).A) == {(0, 1): 4}


def test_series_are_matched_by_their_index():
    df = pd.DataFrame({"u": [0, 1, 2], "v": [1, 2, 3], "w": [5, 7, 2]})
    with pytest.warns(lg.GraphWarning, match="to_numpy"):
        assert entries(lg.Graph.from_edges(df.u, df.v, df.w.sort_values()).A) == CHAIN
    assert set(entries(lg.Graph.from_edges(df.u[:-1], df.u[1:]).A)) == {(0, 1), (1, 2)}


def test_labels_that_say_their_index():
    A = graph("0>1").A
    assert lg.Graph(A, labels={"b": 1, "a": 0}).labels == ["a", "b"]
    assert lg.Graph(A, labels={1: "b", 0: "a"}).labels == ["a", "b"]
    with pytest.warns(lg.GraphWarning, match="order of their index"):
        assert lg.Graph(A, labels=pd.Series({1: "b", 0: "a"})).labels == ["a", "b"]


def test_misplaced_options():
    with pytest.raises(lg.GraphError, match="a matrix has only its entries"):
        lg.Graph(DENSE, weight="length")
    with pytest.raises(TypeError, match="weight='length'"):
        lg.Graph(streets(), "length")
    with pytest.raises(lg.GraphError, match=r"square.*from_edges"):
        lg.Graph(np.ones((5, 2)))
    with pytest.raises(lg.GraphError, match="no equal edge back"):
        lg.Graph(nx.DiGraph([(0, 1)]), directed=False)


def test_a_directed_graph_may_be_symmetric_in_what_is_read():
    both, lopsided = graph("0>1:2 1>0:2"), graph("0>1:2 1>0:3")
    assert entries(prepare_undirected(both, "it").edges) == entries(both.A)
    assert not prepare_undirected(both, "it").directed
    assert not prepare_undirected(lopsided, "it", weights=False).directed
    assert (both.directed, lopsided.emax) == (True, 3)
    for G, weights in [(lopsided, True), (graph("0>1:2"), False), (graph("0>1"), False)]:
        with pytest.raises(lg.GraphError, match="it needs an undirected graph; use G"):
            prepare_undirected(G, "it", weights=weights)


def test_coordinates_are_kept():
    G = lg.Graph.from_edges(["a", "b"], ["b", "c"], coordinates={"c": (5, 6), "a": (1, 2)})
    for kept in (G, lg.Graph(G), G.by_name(), G.to_undirected(), pickle.loads(pickle.dumps(G))):
        np.testing.assert_equal(kept.coordinates, [[1, 2], [np.nan, np.nan], [5, 6]])
        assert kept.named
    assert G.subgraph(["c", "a"]).coordinates.tolist() == [[5, 6], [1, 2]]
    np.testing.assert_equal(lg.Graph(G.to_networkx()).coordinates, G.coordinates)
    with pytest.raises(lg.GraphError, match=r"an \(x, y\) for each"):
        lg.Graph(G, coordinates=np.ones((3, 3)))


@given(samples(min_n=0))
def test_ways_out_and_back(sample):
    G = lg.Graph(sample.G, labels=[f"v{v}" for v in range(sample.G.n)], named=True)
    oracle = nx.relabel_nodes(sample.nx, "v{}".format)
    assert nx.utils.graphs_equal(G.to_networkx(), oracle)
    assert entries(lg.Graph(G.to_scipy()).A) == entries(G.A)
    table = G.to_pandas()
    assert len(table) == oracle.number_of_edges()
    columns = table.source, table.target, table.weight
    again = lg.Graph.from_edges(*columns, directed=G.directed, labels=G.labels)
    assert by_label(again) == by_label(G)
    some = G.labels[::-2]
    part = G.subgraph(some)
    assert (part.labels, part.directed) == (some, G.directed)
    assert nx.utils.graphs_equal(part.to_networkx(), oracle.subgraph(some).copy())


@pytest.mark.parametrize(
    "chosen",
    [
        [1, 2, 1],
        {2, 1},
        range(1, 3),
        iter([1, 2]),
        np.array([False, True, True, False]),
        pd.Series({2: True, 0: False, 1: True}),
        gb.Vector.from_dense([False, True, True, False]),
        gb.Vector.from_coo([1, 2], [7, 0], size=4),
    ],
)
def test_a_subgraph_without_labels_keeps_the_old_indices(chosen):
    assert by_label(lg.Graph(DENSE).subgraph(chosen)) == {(1, 2): 7}
