"""``write`` with a graph's own data and with results, as this and other libraries read it."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from graphblas import Matrix, Vector

import lagraph_fib as lg
from tests.io.outcomes import arcs_of

pytestmark = pytest.mark.filterwarnings("error")
holders = pytest.mark.parametrize("suffix", ["csv", "tsv", "parquet", "graphml"])
ROADS = {"u": ["a", "b", "a"], "v": ["b", "c", "b"], "minutes": [10, 1, 4], "km": [5.0, 1.0, 9.5]}
TEXTS = ["007", "1e5", "NA", "true", "=1+1", "'-x", 'a, "b"', "<&>", "a\n# b\n1 2\r\n", " ", None]


def roads(frame=pd.DataFrame, weight="minutes", more=None, **options):
    return lg.Graph.from_table(frame(ROADS | (more or {})), "u", "v", weight, **options)


def again(G, path, **data):
    lg.write(G, path, **data)
    H = lg.read(path, keep=True, named=True)
    assert (H.labels, H.directed) == (G.labels, G.directed)
    assert H.A.isequal(G.A, check_dtype=True)
    return H


@holders
@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_every_row_is_written_with_its_data(tmp_path, suffix, frame):
    more = {"lit": [True, False, True], "code": ["1", "2", "3"], "none": ["", "x", ""]}
    results = {"load": Vector.from_coo([0, 2], [7, 8], size=3)}
    H = again(roads(frame, more=more), tmp_path / f"g.{suffix}", edge_data=results)
    expected = more | {"km": ROADS["km"], "minutes": ROADS["minutes"], "load": [7, None, 8]}
    assert repr({name: H.edge_data[name].tolist() for name in expected}) == repr(expected)


def test_a_plain_table_gets_no_notes(tmp_path):
    lg.write(roads(), path := tmp_path / "g.csv", edge_data={"load": [1.5, None, 3]})
    assert path.read_text() == (
        "from,to,weight,minutes,km,load\na,b,10,10,5.0,1.5\nb,c,1,1,1.0,\na,b,4,4,9.5,3.0\n"
    )


def test_ends_and_weights_alone_are_written_as_edges(tmp_path):
    table = pd.DataFrame(ROADS).drop(columns="km")
    lg.write(lg.Graph.from_table(table), path := tmp_path / "g.csv")
    assert path.read_text() == "from,to,weight\na,b,4\nb,c,1\n"


@holders
def test_text_stays_text(tmp_path, suffix):
    count = len(TEXTS)
    columns = {f"c{at}": [text] * count for at, text in enumerate(TEXTS[:-1])} | {"all": TEXTS}
    names = [*TEXTS[:8], "x", "y", "z", "7"]
    G = lg.Graph.from_table(
        pl.DataFrame({"from": names[:-1], "to": names[1:]} | columns), weight=False
    )
    H = again(G, path := tmp_path / f"g.{suffix}")
    assert {name: H.edge_data[name].tolist() for name in columns} == columns
    if suffix == "graphml":
        for name in ("c0", "c1", "c3", "c4", "c6", "c8"):
            assert [x for *_, x in nx.read_graphml(path).edges(data=name)] == columns[name]
            assert igraph.Graph.Read_GraphML(str(path)).es[name] == columns[name]
    elif suffix == "parquet":
        assert pl.read_parquet(path)["all"].to_list() == TEXTS
    else:
        table = pd.read_csv(path, sep="\t,"[suffix == "csv"], dtype=str, keep_default_na=False)
        assert table["all"].tolist() == [*TEXTS[:4], "'=1+1", "''-x", *TEXTS[6:-1], ""]


@holders
@pytest.mark.parametrize("weight", ["minutes", False])
def test_no_name_of_a_column_changes_the_graph(tmp_path, suffix, weight):
    names = [
        "weight",
        "Weight",
        "from",
        "source",
        "target",
        "lagraph-fib",
        "2020",
        "=a",
        " ",
        "a\nb",
    ]
    more = {name: [at, 2, 0] for at, name in enumerate(names)}
    more |= {"oneway": ["no"] * 3, "type": ["undirected", "directed", "road"], 'a,"|': ["both"] * 3}
    for directed, picked in ((True, more), (False, more), *((False, [name]) for name in more)):
        columns = {name: more[name] for name in picked}
        G = roads(weight=weight, more=columns, directed=directed, two_way=False)
        H = again(G, tmp_path / f"g.{suffix}")
        assert {name: H.edge_data[name].tolist() for name in columns} == columns


@holders
@pytest.mark.parametrize("duplicates", ["max", "sum"])
def test_parallel_rows_merge_again_as_they_did(tmp_path, suffix, duplicates):
    for options in ({}, {"directed": False}, {"weight": False}):
        H = again(roads(duplicates=duplicates, **options), tmp_path / f"g.{suffix}")
        assert len(H.edge_data["km"]) == 3


def test_the_notes_outlast_a_header_that_was_typed_anew(tmp_path):
    lg.write(G := roads(weight=False), path := tmp_path / "g.csv")
    header, rest = path.read_text().split("\n", 1)
    path.write_text(f"{header.title().replace('-', ' ')}\n{rest}")
    assert arcs_of(lg.read(path)) == arcs_of(G)


def test_derived_and_edited_graphs_give_their_matrix(tmp_path):
    path, G = (
        tmp_path / "g.csv",
        roads(more={"u": ["a", "b", "b"], "v": ["b", "c", "a"]}, duplicates="sum"),
    )
    for derived in (G.to_undirected(), G.reverse(), G.subgraph(["b", "c"]), G.with_weights("km")):
        again(derived, path)
    G.A[2, 0] = 3
    assert np.isnan(again(G, path).edge_data["km"]).sum() == 1
    G = roads(
        more={"u": ["a", "a", "b"], "v": ["b", "b", "a"], "minutes": [1, 1, 5]}, duplicates="sum"
    )
    with pytest.warns(lg.GraphWarning, match="parallel rows are written as one"):
        again(G.to_undirected(), path)


def test_results_by_vertex_reach_networkx_and_igraph(tmp_path):
    people = pd.DataFrame({"id": ["c", "b", "a", "z"], "name": ["007", "B", None, "Z"]})
    G = roads(vertices=people)
    results = {
        "level": lg.bfs(G, "b").level,
        "rank": np.array([0.5, 0.25, 0.125, 0]),
        "age": pd.Series({"a": 30, "z": 40}),
        "team": {"c": "1", "b": None},
    }
    H = again(G, path := tmp_path / "g.graphml", vertex_data=results)
    nodes = nx.read_graphml(path).nodes
    assert nodes["c"] == {"id": "c", "name": "007", "level": 1, "rank": 0.5, "team": "1"}
    assert nodes["a"] == {"id": "a", "rank": 0.125, "age": 30}
    assert H.vertex_data["level"].tolist() == [1, 0, None, None]
    lg.write(roads(), path, vertex_data={"rank": [1.5, 2, 3]})
    assert igraph.Graph.Read_GraphML(str(path)).vs["rank"] == [1.5, 2, 3]


def test_data_called_x_leaves_the_coordinates_alone(tmp_path):
    G = lg.Graph.from_edges([0], [1], labels=["a", "b"], coordinates=[(0, 1), (2, 3)])
    H = again(G, tmp_path / "g.graphml", vertex_data={"x": [8, 9], "y": [1, 3]})
    assert (H.coordinates.tolist(), H.vertex_data["x"].tolist()) == ([[0, 1], [2, 3]], [8, 9])


@pytest.mark.parametrize("directed", [True, False])
def test_a_value_by_edge_goes_to_the_row_of_that_edge(tmp_path, directed):
    G = roads(directed=directed)
    flow = Matrix.from_coo([int(not directed)], [int(directed)], [6], nrows=3, ncols=3)
    results = {"flow": flow, "pair": {("b", "c"): "x"}, "row": {0: 5}}
    H = again(G, tmp_path / "g.csv", edge_data=results)
    assert [H.edge_data[name].tolist() for name in results] == [
        [None, None, 6],
        [None, "x", None],
        [5, None, None],
    ]


def test_a_graph_without_rows_takes_a_matrix(tmp_path):
    G = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3], directed=False)
    lg.write(G, path := tmp_path / "g.graphml", edge_data={"bridge": lg.bridges(G)})
    assert nx.get_edge_attributes(nx.read_graphml(path), "bridge") == {("2", "3"): True}
    with pytest.raises(lg.GraphError, match="which is by row, needs the graph's rows"):
        lg.write(G, path, edge_data={"load": [1, 2, 3, 4]})


@pytest.mark.parametrize(
    ("suffix", "data", "cause"),
    [
        ("csv", {"vertex_data": {"a": [1, 2, 3]}}, "csv cannot hold vertex_data"),
        ("mtx", {"edge_data": {"a": [1, 2, 3]}}, "mtx cannot hold edge_data"),
        ("txt", {"edge_data": {"a": [1, 2, 3]}}, "cannot hold edge_data"),
        ("csv", {"edge_data": {"a": [1, 2]}}, r"edge_data\['a'\] must have a value for each"),
        ("csv", {"edge_data": {"a": {3: 1}}}, "none of the 3 rows"),
        ("csv", {"edge_data": {"a": {("a", "c"): 1}}}, "a -> c, which the graph lacks"),
        ("csv", {"edge_data": {"a": {("a", "b"): 1, ("b", "a"): 2}}}, "two directions"),
        ("csv", {"edge_data": {"a": ["\0", "", ""]}}, "holds the character"),
        ("csv", {"edge_data": [1, 2, 3]}, "must be a dict"),
        ("graphml", {"edge_data": {"a": ["\a", "", ""]}}, "holds the character"),
        ("graphml", {"vertex_data": {"a": [1]}}, "each of the 3 vertices"),
    ],
)
def test_data_that_cannot_be_written_leaves_the_file_alone(saved, suffix, data, cause):
    path = saved("old", f"g.{suffix}")
    with pytest.raises((lg.GraphError, TypeError), match=cause):
        lg.write(roads(directed=False), path, **data)
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    "suffix", ["csv", "txt", "mtx", "gr", "graph", "e", "graphml", "parquet", "npz"]
)
@pytest.mark.parametrize("labels", [None, [9, 4, 7, 1], ["b|", "a 'x'", "007", "z"]])
def test_zones_come_back_from_every_format(tmp_path, suffix, labels):
    G = lg.Graph.from_edges([0, 1], [1, 2], [4, 5], n=4, labels=labels, directed=False)
    G.zones = Vector.from_coo([1, 3], True, size=4)
    lg.write(G, path := tmp_path / f"g.{suffix}")
    H = lg.read(path)
    assert H.zones == [1, 3]
    assert labels is None or arcs_of(H) == arcs_of(G)
