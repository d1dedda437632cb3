import sys
from xml.etree import ElementTree

import graphblas as gb
import numpy as np
import pandas as pd
import pytest

import lagraph_fib as lg
from tests.support import graph

NAMES = ["mill", "ford", "inn", "isle"]


def town(labels=NAMES, text="0-1:2 1-2:3 0-2:9"):
    return lg.Graph(graph(text, n=4), labels=labels)


def cells(value):
    """The rows of a value's HTML table, its header first."""
    page = ElementTree.fromstring(value._repr_html_())
    return [[cell.text or "" for cell in row] for row in page.iter("tr")]


def records(frame):
    """The header and the rows, with None for what is missing."""
    levels = [frame.index.get_level_values(name) for name in frame.index.names]
    columns = [*levels, *(frame[name] for name in frame)]
    rows = zip(*([column.name, *column.tolist()] for column in columns), strict=True)
    return [[None if pd.isna(value) else value for value in row] for row in rows]


RESULTS = {
    "<ShortestPaths: 3 of 4 vertices reached, distance up to 5, with parents>": (
        lambda G: lg.dijkstra(G, 0, parents=True),
        "vertex distance parent, mill 0 mill, ford 2 mill, inn 5 ford",
    ),
    "<BreadthFirstTree: 3 of 4 vertices reached, level up to 1>": (
        lambda G: lg.bfs(G, 1),
        "vertex level, mill 1, ford 0, inn 1",
    ),
    "<DepthFirstTree: 1 of 4 vertices reached, with parents>": (
        lambda G: lg.dfs(G, 3),
        "vertex preorder postorder parent, isle 0 0 isle",
    ),
    "<SpanningForest: 2 edges in 2 trees, weight 5>": (
        lambda G: lg.prim(G),
        "from to weight, mill ford 2, ford inn 3",
    ),
    "<AllPairs: 2 sources, 4 of 8 pairs reached, distance up to 5, with parents>": (
        lambda G: lg.all_pairs_shortest_paths(G, [3, 2], parents=True),
        "source vertex distance parent, isle isle 0 isle, inn mill 5 ford, inn ford 3 inn, "
        "inn inn 0 inn",
    ),
    "<Assignment: 2 of 3 rows matched, cost 3>": (
        lambda G: lg.assignment(gb.Matrix.from_dense([[9, 1], [9, 9], [2, 9]])),
        "row column, 0 1, 2 0",
    ),
}


@pytest.mark.parametrize("summary", RESULTS)
def test_every_result_has_a_summary_a_table_and_a_frame(summary):
    compute, rows = RESULTS[summary]
    result, expected = compute(town()), [row.split() for row in rows.split(", ")]
    assert repr(result) == summary
    assert cells(result) == expected
    assert [list(map(str, row)) for row in records(result.to_pandas().dropna())] == expected


def test_unreached_vertices_are_missing_and_integers_stay_exact():
    big = 2**60 + 1
    G = town([big, 7, big + 2, 5], f"0>1:{big} 1>2:1")
    frame = lg.dijkstra(G, 0, parents=True).to_pandas()
    assert list(frame.dtypes) == ["Int64", "Int64"]
    assert records(frame)[1:] == [
        [big, 0, big],
        [7, big, big],
        [big + 2, big + 1, 7],
        [5, None, None],
    ]


@pytest.mark.parametrize(
    "labels",
    [
        None,
        range(1, 5),
        np.array([3, 5, 8, 13]),
        [(0, 0), (0, 1), (1, 0), (1, 1)],
        [2**60 + 1, 2.5, 3, 4],
        ["NA", 7, (1, 2), "007"],
    ],
)
def test_any_labels_come_through(labels):
    a, b, c, d = range(4) if labels is None else labels
    frame = lg.bfs(town(labels, "0>1 1>2"), 0, parents=True).to_pandas()
    assert records(frame)[1:] == [[a, 0, a], [b, 1, a], [c, 2, b], [d, None, None]]
    assert lg.prim(town(labels)).to_pandas().index.tolist() == [(a, b), (b, c)]


def test_bare_vectors():
    G = town()
    degree = lg.to_pandas(G.out_degree, G)
    assert (degree.to_dict(), degree.dtype) == (
        dict(zip(NAMES, [2, 2, 2, 0], strict=True)),
        "int64",
    )
    assert lg.to_pandas(G.out_degree).index.tolist() == [0, 1, 2, 3]
    parts = lg.to_pandas(lg.connected_components(G), G, vertex_values=True)
    assert parts.tolist() == ["mill", "mill", "mill", "isle"]
    picked = lg.to_pandas(gb.Vector.from_coo([1], True, size=4), G)
    assert picked[picked].index.tolist() == ["ford"]
    assert lg.to_pandas(gb.Vector.from_coo([1], 0.5, size=4)).isna().tolist() == [1, 0, 1, 1]


def test_bare_matrices():
    G = town(text="0>1:2 2>1:3")
    assert lg.to_pandas(G.A, G).to_dict() == {("mill", "ford"): 2, ("inn", "ford"): 3}
    levels = lg.multi_source_bfs(G, [2])
    assert lg.to_pandas(levels, G, sources=[2]).to_dict() == {("inn", "ford"): 1, ("inn", "inn"): 0}
    assert lg.to_pandas(levels).to_dict() == {(0, 1): 1, (0, 2): 0}


def test_a_repeated_source_keeps_both_rows():
    frame = lg.all_pairs_shortest_paths(town(), [3, 3], parents=True).to_pandas()
    assert records(frame)[1:] == [["isle", "isle", 0, "isle"]] * 2


@pytest.mark.parametrize(
    ("convert", "error", "message"),
    [
        (lambda G: lg.to_pandas([1, 2], G), TypeError, "not list"),
        (lambda G: lg.to_pandas(gb.Vector(int, 3), G), lg.GraphError, "G has 4"),
        (lambda G: lg.to_pandas(gb.Matrix(int, 2, 4), G), lg.GraphError, "sources="),
        (lambda G: lg.to_pandas(gb.Matrix(int, 2, 4), sources=[1]), lg.GraphError, "2 rows"),
        (lambda G: lg.to_pandas(G.A, G, vertex_values=True), lg.GraphError, "from 0 to 3"),
        (lambda G: lg.to_pandas(gb.Vector(float, 4), vertex_values=True), lg.GraphError, "integer"),
    ],
)
def test_misuse_is_refused(convert, error, message):
    with pytest.raises(error, match=message):
        convert(town())


def test_without_pandas_summaries_work_and_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    found = lg.bfs(town(), 3)
    assert cells(found)[1:] == [["isle", "0"]]
    with pytest.raises(ImportError, match=r"pip install pandas$"):
        found.to_pandas()


def test_a_graph_lists_each_edge_once():
    assert cells(town(text="0-1:2.5 1-1:0")) == [
        ["from", "to", "weight"],
        ["mill", "ford", "2.5"],
        ["ford", "ford", "0"],
    ]
    assert cells(graph("1>0")) == [["from", "to"], ["1", "0"]]


def test_names_stay_text():
    names = ["<script>alert(1)</script>", "a & b", '"><img src=x>', "isle"]
    G = town(names)
    assert cells(G)[1][:2] == names[:2]
    assert [row[0] for row in cells(lg.bfs(G, 0, parents=True))[1:]] == names[:3]


def test_large_values_have_small_summaries():
    n = 5000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), labels=[f"{v:1000}" for v in range(n)])
    for value, hidden in ((G, "4,991 more"), (lg.bfs(G, 0, parents=True), "4,992 more")):
        assert len(value._repr_html_()) < 2000
        assert hidden in value._repr_html_()


def test_nothing_there():
    G = lg.Graph(gb.Matrix(float, 0, 0))
    assert cells(G) == cells(lg.prim(G)) == cells(lg.all_pairs_shortest_paths(G)) == []
    assert lg.prim(G).to_pandas().shape == (0, 1)
    assert lg.to_pandas(gb.Vector(int, 0), G).empty
    assert lg.to_pandas(gb.Vector(int, 2)).tolist() == [pd.NA] * 2
