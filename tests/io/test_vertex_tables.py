"""A table of vertices beside the edges, and the two sides of a bipartite table."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lagraph_fib as lg
from tests.io.outcomes import arcs_of, drawn

pytestmark = pytest.mark.filterwarnings("error")
frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
TIES = {"from": ["a", "b", "a"], "to": ["b", "c", "b"], "km": [5, 1, 3], "road": ["x", None, "z"]}
PEOPLE = {"name": ["c", "z", "a", "b"], "age": [30, 40, 10, 20]}
ROLES = {"from": ["Ann", "Ann", "Ray"], "to": ["Up", "Ray", "Ray"]}


@frames
def test_a_table_keeps_its_columns_and_rows(frame):
    G = pickle.loads(pickle.dumps(lg.Graph.from_table(frame(TIES))))
    assert {name: column.tolist() for name, column in G.edge_data.items()} == TIES
    assert G.edge_rows.to_coo()[2].tolist() == [2, 1]


def test_an_edit_of_the_table_does_not_reach_the_graph():
    table = pd.DataFrame(TIES)
    G = lg.Graph.from_table(table)
    table.loc[0, "km"] = 0
    assert G.edge_rows[0, 1].value == 2


def test_both_arcs_of_a_two_way_row_have_that_row():
    table = pd.DataFrame({"from": [1, 2], "to": [2, 3], "km": [4, 5], "both": [0, 1]})
    G = lg.Graph.from_table(table, two_way="both", vertices=[3, 2, 1])
    assert arcs_of(G) == drawn("1>2:4 2-3:5")
    assert G.edge_rows.to_dicts() == {0: {1: 1}, 1: {0: 1}, 2: {1: 0}}


@frames
def test_vertices_give_the_order_the_data_and_those_without_an_edge(frame):
    G = lg.Graph.from_table(frame(TIES), vertices=frame(PEOPLE))
    assert (G.labels, G.vertex_data["age"].tolist()) == (PEOPLE["name"], PEOPLE["age"])
    assert arcs_of(G) == drawn("a>b:3 b>c:1")


@pytest.mark.parametrize(
    "vertices",
    [
        PEOPLE["name"],
        np.array(PEOPLE["name"]),
        pd.Series(PEOPLE["name"]),
        pl.Series(PEOPLE["name"]),
        pa.array(PEOPLE["name"]),
        pd.Series(PEOPLE["age"], PEOPLE["name"]),
        pd.DataFrame(PEOPLE).set_index("name"),
        pd.DataFrame({"age": PEOPLE["age"]}, index=PEOPLE["name"]),
        pd.DataFrame(PEOPLE, index=[9, 4, 7, 1]),
        pa.table(pd.DataFrame(PEOPLE).set_index("name")),
    ],
)
def test_vertices_in_each_form(vertices):
    assert lg.Graph.from_table(pd.DataFrame(TIES), vertices=vertices).labels == PEOPLE["name"]


@pytest.mark.parametrize(
    ("vertices", "taken", "labels"),
    [
        (pd.DataFrame({"id": [1, 0]}, index=[0, 1][::-1]).assign(id=[0, 1]), "column 'id'", [0, 1]),
        (pd.DataFrame({"age": [30, 40, 50]}), "index", [0, 1, 2]),
    ],
)
def test_a_guess_between_the_index_and_the_first_column_warns(vertices, taken, labels):
    ties = pd.DataFrame({"from": [0], "to": [1]})
    with pytest.warns(lg.GraphWarning, match=f"table's {taken}, not.*set_index"):
        assert lg.Graph.from_table(ties, vertices=vertices).labels == labels


@pytest.mark.parametrize(
    ("vertices", "cause"),
    [
        (["a", "b"], "row 1 .*the vertex 'c' is missing from vertices="),
        (["a", "b", "C"], "did you mean 'C'"),
        (["a", "b", "c", "a"], "row 3 .*'a' is listed twice"),
        (pl.DataFrame({"id": ["a", None]}), "row 1 .*has no name"),
        ([["a"], ["b", "c"]], "needs bipartite=True"),
        ("people.csv", "a table or a list of names"),
    ],
)
def test_bad_vertices_are_refused(vertices, cause):
    with pytest.raises((lg.GraphError, TypeError), match=cause):
        lg.Graph.from_table(pd.DataFrame(TIES), vertices=vertices)


@frames
def test_a_name_in_both_columns_of_a_bipartite_table_is_two_vertices(frame):
    G = lg.Graph.from_table(frame(ROLES), bipartite=True)
    assert dict(zip(G.labels, G._prepared.sides.tolist(), strict=True)) == {
        "Ann": False,
        (0, "Ray"): False,
        "Up": True,
        (1, "Ray"): True,
    }
    assert set(arcs_of(G)) == {("Ann", "Up"), ("Ann", (1, "Ray")), ((0, "Ray"), (1, "Ray"))}


@frames
def test_bipartite_vertices_from_one_table_or_two(frame):
    edges = arcs_of(lg.Graph.from_table(frame(ROLES), bipartite=True))
    one = frame({"name": ["Up", "Ray", "Zoe", "Ann"], "n": [1, 2, 3, 4]})
    G = lg.Graph.from_table(frame(ROLES), bipartite=True, vertices=one)
    assert G.labels == ["Up", (0, "Ray"), (1, "Ray"), "Zoe", "Ann"]
    assert G._prepared.sides.tolist() == [True, False, True, False, False]
    assert (G.vertex_data["n"].tolist(), arcs_of(G)) == ([1, 2, 2, 3, 4], edges)

    people = frame({"name": ["Ray", "Ann"], "age": [7, 8]})
    films = frame({"name": ["Up", "Ray", "Jaws"], "year": [2009, 2004, 1975]})
    G = lg.Graph.from_table(frame(ROLES), bipartite=True, vertices=(people, films))
    assert (G.labels, arcs_of(G)) == ([(0, "Ray"), "Ann", "Up", (1, "Ray"), "Jaws"], edges)
    assert G.vertex_data["age"].tolist() == [7, 8, None, None, None]
    assert G.vertex_data["name"].tolist() == ["Ray", "Ann", "Up", "Ray", "Jaws"]
    with pytest.raises(lg.GraphError, match=r"row 0 .*'Ann' is missing"):
        lg.Graph.from_table(frame(ROLES), bipartite=True, vertices=(films, people))
