"""Rows, columns and zones, and what carries them along."""

import pickle

import graphblas as gb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.support import entries, graph

ROADS = {
    "u": ["a", "a", "b", "c"],
    "v": ["b", "b", "c", "b"],
    "minutes": [10, 4, 1, 3],
    "km": [5.0, 9.0, 1.0, 0.5],
    "name": ["007", "A1", None, "B2"],
}
MERGES = {"min": min, "max": max, "sum": sum}


def roads(**options):
    towns = pd.DataFrame({"town": ["a", "b", "c", "d"], "people": [1, 2, 3, 4]})
    G = lg.Graph.from_table(pd.DataFrame(ROADS), "u", "v", "minutes", vertices=towns, **options)
    G.zones = ["c", "d"]
    return G


def expected(arcs, weights, rule):
    """Each pair's weight and row, from arcs (tail, head, row)."""
    found = {}
    for u, v, _ in arcs:
        rows = sorted(row for *ends, row in arcs if ends == [u, v])
        weight = MERGES[rule](weights[row] for row in rows)
        found[u, v] = weight, next(row for row in rows if rule == "sum" or weights[row] == weight)
    return found


def held(G):
    rows = entries(G.edge_rows)
    assert G.edge_rows.dtype == "INT64"
    assert rows.keys() == entries(G.A).keys()
    return {pair: (weight, rows[pair]) for pair, weight in entries(G.A).items()}


@given(st.data(), st.sampled_from(list(MERGES)), st.booleans())
def test_each_edge_has_the_row_that_its_rule_chose(data, rule, directed):
    end, weight = st.integers(0, 4), st.integers(-1, 3)
    listed = data.draw(st.lists(st.tuples(end, end, weight, weight), min_size=1, max_size=16))
    tails, heads, first, second = zip(*listed, strict=True)
    G = lg.Graph.from_edges(tails, heads, first, n=5, directed=directed, duplicates=rule, keep=True)
    arcs = {(u, v, row) for row, (u, v, *_) in enumerate(listed)}
    arcs |= set() if directed else {(v, u, row) for u, v, row in arcs}
    kept = data.draw(st.lists(end, unique=True))

    def mirrored(found):
        both = [*found.items(), *(((v, u), x) for (u, v), x in found.items())]
        return {pair: min(x for other, x in both if other == pair) for pair, _ in both}

    def inside(found):
        pairs = (pair for pair in found if set(pair) <= set(kept))
        return {(kept.index(u), kept.index(v)): found[u, v] for u, v in pairs}

    for derived, follow in [
        (G, dict),
        (lg.Graph(G), dict),
        (G.reverse(), lambda found: {(v, u): x for (u, v), x in found.items()}),
        (G.to_undirected(), mirrored),
        (G.subgraph(kept), inside),
        (
            pickle.loads(pickle.dumps(G.to_undirected().subgraph(kept))),
            lambda f: inside(mirrored(f)),
        ),
    ]:
        assert held(derived) == follow(expected(arcs, first, rule))
        reweighted = derived.with_weights(second)
        assert held(reweighted) == follow(expected(arcs, second, rule))
        assert reweighted.directed == derived.directed


def test_rows_whose_keys_need_more_than_a_word(monkeypatch):
    monkeypatch.setattr("lagraph_fib.graph.arcs.WORD_BITS", 6)
    assert held(roads()) == {(0, 1): (4, 1), (1, 2): (1, 2), (2, 1): (3, 3)}


@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])
def test_columns_are_read_only_arrays(library):
    given = ROADS | {"lanes": [2**62 + 1, None, 1, 1], "lit": [True, False, None, True]}
    table = library(given)
    if library is pd.DataFrame:
        table = table.assign(lanes=pd.array(given["lanes"]), lit=pd.array(given["lit"]))
    G = lg.Graph.from_table(table, "u", "v", "minutes")
    for data in G.edge_data, pickle.loads(pickle.dumps(G)).edge_data:
        assert {name: column.tolist() for name, column in data.items()} == given
    assert not G.edge_data["km"].flags.writeable
    assert "speed" not in G.edge_data
    assert np.shares_memory(G.edge_data["km"], table["km"].to_numpy())
    with pytest.raises(KeyError, match="no column 'speed'; the columns are 'u', 'v'"):
        G.edge_data["speed"]


def test_an_odd_column_does_not_stop_a_pickle_or_a_file(tmp_path):
    G = lg.Graph.from_table(pd.DataFrame(ROADS | {"f": lambda: 1, "s": "\0"}), "u", "v", "minutes")
    with pytest.warns(lg.GraphWarning, match="'f' is left out"):
        assert list(pickle.loads(pickle.dumps(G)).edge_data) == [*ROADS, "s"]
    for path in tmp_path / "a.csv", tmp_path / "a.graphml":
        with pytest.warns(lg.GraphWarning, match="left out: the column 's'"):
            lg.write(G, path)
        assert lg.read(path, keep=True).edge_data["km"].tolist() == ROADS["km"]


def test_later_edits_of_the_input_do_not_reach_the_graph():
    table, weights = pd.DataFrame(ROADS), np.array([1.0, 2, 3, 4])
    G = lg.Graph.from_table(table, "u", "v", "minutes")
    H = G.with_weights(weights)
    table["km"], weights[0] = 0, 9
    G.edge_rows[0, 1] = 3
    assert G.edge_data["km"][0] == 5
    assert H.edge_rows.get(0, 1) == 0
    assert lg.shortest_path(G, "a", "b").edges == [1]


def test_data_and_zones_are_carried_along():
    G = roads()
    for H in G.reverse(), G.to_undirected(), G.with_weights("km"), G.by_name(), lg.Graph(G):
        for H in H, pickle.loads(pickle.dumps(H)):  # noqa: B020
            assert (H.labels, H.zones) == (G.labels, ["c", "d"])
            assert H.vertex_data["people"].tolist() == [1, 2, 3, 4]
            assert H.edge_data["name"].tolist() == ROADS["name"]
    part = G.subgraph(["c", "b"])
    assert part.zones == ["c"]
    assert part.vertex_data["people"].tolist() == [3, 2]
    assert entries(part.edge_rows) == {(0, 1): 3, (1, 0): 2}
    assert part.with_weights([None, None, 7, 8]).A.to_dicts() == {0: {1: 8}, 1: {0: 7}}


def test_conversions_bring_the_data():
    G = roads()
    H = G.to_networkx()
    assert H["a"]["b"] == {"weight": 4, "minutes": 4, "km": 9, "name": "A1", "row": 1}
    assert "name" not in H["b"]["c"]
    assert H.nodes["d"]["people"] == 4
    back = lg.Graph(G.to_networkx(rows=True), named=True, keep=True)
    assert back.zones == G.zones
    assert back.A.isequal(G.A)
    assert back.edge_rows.isequal(G.edge_rows)
    assert back.edge_data["name"].tolist() == ROADS["name"]
    assert back.vertex_data["people"].tolist() == [1, 2, 3, 4]
    assert G.to_pandas()[["km", "row"]].values.tolist() == [[9, 1], [1, 2], [0.5, 3]]
    assert G.to_pandas(rows=True)["weight"].tolist() == ROADS["minutes"]
    plain = lg.Graph.from_table(pd.DataFrame(ROADS).iloc[:, :3], "u", "v", "minutes")
    for table in G.to_pandas(rows=False), plain.to_pandas():
        assert list(table) == ["source", "target", "weight"]


def test_a_column_does_not_replace_the_weight():
    table = pd.DataFrame({"u": [0], "v": [1], "km": [3], "weight": [40], "row": ["x"]})
    edges = lg.Graph.from_table(table, "u", "v", "km").to_networkx().edges
    assert edges[0, 1] == {"weight": 3, "km": 3, "weight_": 40, "row": "x", "row_": 0}


def test_attributes_are_kept_on_request():
    H = nx.MultiGraph([(0, 1, {"t": 5, "km": "2.5"}), (1, 0, {"t": 3, "km": "4"})])
    H.nodes[0]["kind"] = "depot"
    for source in H, igraph.Graph.from_networkx(H):
        assert not lg.Graph(source, weight="t").edge_data
        G = lg.Graph(source, weight="t", keep=["km", "kind"])
        assert list(G.edge_data) == ["km"]
        assert G.vertex_data["kind"].tolist() == ["depot", None]
        assert entries(G.edge_rows) == {(0, 1): 1, (1, 0): 1}
        assert G.with_weights("km").emin == 2.5
        with pytest.raises(lg.GraphError, match="no column 'kms'"):
            lg.Graph(source, weight="t", keep=["kms"])


def test_a_graph_has_rows_only_on_request():
    G = graph("1-2:5 0-1:3")
    for use in lambda: G.edge_rows, lambda: G.with_weights([1, 2]), lambda: G.to_pandas(rows=True):
        with pytest.raises(lg.GraphError, match="keep=True"):
            use()
    assert held(lg.Graph(G, keep=True))[2, 1] == (5, 1)
    with pytest.raises(lg.GraphError, match="masked"):
        lg.Graph.from_edges([0, 1], [1, 2], np.ma.masked_equal([1, 2], 2), keep=True)


def test_new_weights_are_checked():
    G = roads(duplicates="sum")
    with pytest.raises(OverflowError, match="a -> b sum past INT64"):
        G.with_weights([2**62] * 4)
    with pytest.raises(lg.GraphError, match="-inf"):
        G.with_weights([1, 1, -np.inf, 1])
    assert G.with_weights(np.full(4, 100, np.int8)).emax == 200
    assert G.with_weights(gb.Vector.from_dense([1, 2, 3, 4])).A.get(0, 1) == 3
    assert G.with_weights(pd.to_timedelta([1, 2, 3, 4], "min")).emin == 180
    assert lg.shortest_path(G.with_weights([1, 1, np.inf, 1]), "a", "c") is None


def test_rows_that_go_each_way_may_part():
    symmetric = nx.DiGraph([(0, 1), (1, 0)])
    G = lg.Graph(lg.Graph(symmetric, keep=True), directed=False)
    assert G.with_weights([1, 2]).directed
    assert not G.with_weights([2, 2]).directed


def test_rows_follow_edits_of_the_matrix():
    G = roads()
    del G.A[1, 2]
    assert entries(G.edge_rows) == {(0, 1): 1, (2, 1): 3}
    G.A[3, 0] = 1
    assert G.to_pandas()["row"].tolist() == [1, 3, -1]
    with pytest.raises(lg.GraphError, match="edited"):
        G.to_pandas(rows=True)
    G = lg.Graph.from_edges([0], [1], keep=True)
    G.zones = [1]
    G.A.resize(3, 3)
    assert G.zones == [1]
    assert not G.edge_data


def test_a_compacted_matrix_keeps_its_indices():
    a, b = 5, 2**50
    G = lg.Graph.from_edges([b, a], [a, b], [1, 2], n=2**60, keep=True)
    for H in G.with_weights([1, 2]), G.reverse().reverse(), pickle.loads(pickle.dumps(G)):
        assert held(H) == {(b, a): (1, 0), (a, b): (2, 1)}
    assert entries(G.out_strength) == {a: 2, b: 1}


def test_strengths():
    G = lg.Graph.from_edges([0, 0, 1], [1, 0, 2], np.array([100, 100, -3], np.int8), n=4)
    assert G.out_strength.to_dense().tolist() == [200, -3, 0, 0]
    assert G.in_strength.to_dense().tolist() == [100, 100, -3, 0]
    assert graph("0-1 1-2").out_strength.to_dense().tolist() == [1, 2, 1]
    with pytest.raises(OverflowError, match="at 0 sum past INT64"):
        graph(f"0>1:{2**62} 0>2:{2**62}").out_strength  # noqa: B018
    with pytest.warns(lg.GraphWarning, match='duplicates="sum"'):
        assert roads().out_strength.get(0) == 4
