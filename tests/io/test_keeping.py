"""``keep=`` and ``vertices=``: the rows and columns of each format."""

import json
import pickle

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import lagraph_fib as lg
from tests.io.outcomes import arcs_of, drawn

pytestmark = pytest.mark.filterwarnings("error")
TIES = "Source,Target,Weight\n1,2,5\n2,3,1\n"
NODES = "Id,Label,code\n3,Cy,007\n9,Zed,8\n1,Al,\n2,Bo,10\n"


def lists(columns):
    return {name: column.tolist() for name, column in columns.items()}


def rows_of(G):
    entries = zip(*(part.tolist() for part in G.edge_rows.to_coo()), strict=True)
    return {(G.labels[tail], G.labels[head]): row for tail, head, row in entries}


@pytest.mark.parametrize(
    ("name", "content", "rows"),
    [
        ("g.txt", "# note\n2 1 9\n\n1 2 4\n2 1 3\n", "1>2:1 2>1:2"),
        ("g.txt", "b <-> a\nc <- b\n", "a-b:0 b>c:1"),
        ("g.gr", "p sp 3 2\na 3 1 4\na 1 2 5\n", "3>1:0 1>2:1"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n3 1 4\n2 1 5\n",
            "1-3:0 1-2:1",
        ),
        ("g.graph", "3 2\n3\n3\n1 2\n", "1-3:0 2-3:1"),
        ("g.net", "*Vertices 3\n*Edges\n2 3\n*Arcs\n1 2\n", "2-3:0 1>2:1"),
        ("g.sif", "b pp c a\n", "b>c:0 b>a:1"),
        ("g.adj", "2 3 1\n1 3\n", "2>3:0 2>1:1 1>3:2"),
        ("g.csv", ",a,b\na,0.0,2\nb,3,0\n", "a>b:0 b>a:1"),
    ],
)
def test_each_line_of_edges_is_a_row(saved, name, content, rows):
    path = saved(content, name)
    G = lg.read(path, keep=[])
    assert (rows_of(G), lists(G.edge_data)) == (drawn(rows), {})
    with pytest.raises(lg.GraphError, match="has none"):
        lg.read(path).edge_rows  # noqa: B018


def test_rows_outlast_dropped_zeros_and_respelling(saved):
    dense = saved("%%MatrixMarket matrix array integer general\n2 2\n0\n3\n4\n0\n")
    assert rows_of(lg.read(dense, format="matrix", keep=True)) == drawn("2>1:1 1>2:2")
    typed = saved("from,to,km\nBern,Thun,9\nbern,Thun,4\n")
    assert rows_of(lg.read(typed, spelling="loose", keep=True)) == drawn("Bern>Thun:1")


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["7", "-12"], [7, -12]),
        (["7", ""], [7, None]),
        ([" 1.5", "2e3"], [1.5, 2000.0]),
        (["9007199254740993", "1"], [2**53 + 1, 1]),
        (["9007199254740993", "1.5"], None),
        (["99999999999999999999", "1"], None),
        (["007", "8"], None),
        (["+41311234567", "8"], None),
        (["08:15:00", "09:00:00"], None),
        (["NA", "8"], None),
        (['"a\n#b,c,3,d"', '" ,"'], ["a\n#b,c,3,d", ","]),
    ],
)
def test_numbers_become_numbers_only_where_that_loses_nothing(saved, cells, values):
    path = saved("from,to,weight,x\na,b,1,{}\nb,c,2,{}\n".format(*cells), "g.csv")
    assert repr(lg.read(path, keep=["x"]).edge_data["x"].tolist()) == repr(values or cells)


def test_the_columns_of_a_spreadsheet(saved):
    path = saved("Roads\nvon;nach;km;toll\nBern;Thun;27,5;1,5\n;;;\nThun;7;11;2\n", "g.csv")
    G = pickle.loads(pickle.dumps(lg.read(path, weight="km", keep=True)))
    assert lists(G.edge_data) == {
        "von": ["Bern", "Thun"],
        "nach": ["Thun", "7"],
        "km": [27.5, 11],
        "toll": [1.5, 2],
    }
    with pytest.raises(KeyError, match="no column 'tol'; did you mean 'toll'"):
        lg.read(path, weight="km", keep=["km", "tol"])


def test_a_number_in_doubt_stays_text_with_a_warning(saved):
    path = saved("from;to;weight;toll\na;b;1;1.234\n", "g.csv")
    with pytest.warns(lg.GraphWarning, match="stays text; give the decimal mark"):
        assert lg.read(path, keep=True).edge_data["toll"].tolist() == ["1.234"]
    assert lg.read(path, keep=True, decimal=",").edge_data["toll"].tolist() == [1234]


def test_columns_without_a_header_go_by_number(saved):
    assert lists(lg.read(saved("1 1 5 9\n"), weight=3, keep=[4]).edge_data) == {4: [9]}


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gml, nx.write_gexf, write_json, nx.write_edgelist]
)
def test_attributes_keep_their_types(tmp_path, write):
    graph = nx.DiGraph()
    graph.add_nodes_from([("a", {"zip": "1e5", "age": 3}), ("b", {"zip": "1e5"}), "c"])
    graph.add_edge("a", "b", weight=2, ref="12", lanes=2)
    graph.add_edge("b", "c", weight=3, ref=" a, b")
    write(graph, path := tmp_path / "g")
    G = lg.read(path, keep=True)
    assert lists(G.edge_data).items() >= {"ref": ["12", " a, b"], "lanes": [2, None]}.items()
    if write is not nx.write_edgelist:
        G = lg.read(path, keep=["zip", "age"])
        assert lists(G.vertex_data) == {"zip": ["1e5", "1e5", None], "age": [3, None, None]}
        assert not G.edge_data


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (
            '{"directed": true, "nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": '
            '[{"source": 2, "target": 3}, {"source": 1, "target": 2}]}',
            "2>3:0 1>2:1",
        ),
        (
            '<gexf xmlns="http://www.gexf.net/1.2draft"><graph defaultedgetype="directed"><nodes>'
            '<node id="1"/><node id="2"/><node id="3"/></nodes><edges><edge source="2" target="3" '
            'type="mutual"/><edge source="1" target="2"/></edges></graph></gexf>',
            "2-3:0 1>2:1",
        ),
    ],
)
def test_rows_are_in_the_order_of_the_file_not_of_networkx(saved, content, rows):
    assert rows_of(lg.read(saved(content), keep=[])) == drawn(rows)


def test_parquet_keeps_all_but_its_lists(tmp_path):
    table = pd.DataFrame({"u": [1], "v": [2], "km": [3], "ref": ["007"], "stops": [[1, 2]]})
    table.to_parquet(path := tmp_path / "g.parquet")
    assert lists(lg.read(path, keep=True).edge_data) == table.iloc[:, :4].to_dict("list")


def node_tables(folder):
    table = pd.DataFrame({"Id": [3, 9, 1, 2], "Label": ["Cy", "Zed", "Al", "Bo"]})
    table["code"] = ["007", "8", None, "10"]
    table.to_parquet(folder / "n.parquet")
    table.to_csv(folder / "indexed.csv")
    book = openpyxl.Workbook()
    book.active.append(["from", "to"])
    sheet = book.create_sheet("Nodes")
    for line in NODES.split():
        sheet.append(line.split(","))
    book.save(folder / "n.xlsx")
    (folder / "n.csv").write_text("Our people\n" + NODES.replace(",", ";"))
    return [table, *(folder / name for name in ("n.parquet", "indexed.csv", "n.xlsx", "n.csv"))]


def test_a_second_file_gives_the_vertices(saved, tmp_path):
    for nodes in node_tables(tmp_path):
        G = lg.read(saved(TIES), vertices=nodes)
        assert (G.labels, arcs_of(G)) == ([3, 9, 1, 2], drawn("1>2:5 2>3:1"))
        assert G.vertex_data["code"].tolist() == ["007", "8", None, "10"]
        G = lg.read(saved(TIES), vertices=nodes, names="label", keep=["code", "Weight"])
        assert (G.labels, rows_of(G)) == (["Cy", "Zed", "Al", "Bo"], drawn("Al>Bo:0 Bo>Cy:1"))


@pytest.mark.parametrize("names", ["New York\nOslo\nLa Paz\n", "name\nNew York\nOslo\nLa Paz\n"])
def test_a_file_of_names_alone(saved, names):
    G = lg.read(saved("from,to\nLa Paz,New York\n"), vertices=saved(names, "names.txt"))
    assert G.labels == ["New York", "Oslo", "La Paz"]


def test_vertices_carry_places_zones_and_attributes_along(saved, tmp_path):
    G = lg.Graph.from_edges([0], [1], labels=["a", "b"], coordinates=[(0, 1), (2, 3)])
    G.zones = ["a"]
    lg.write(G, path := tmp_path / "g.graphml", vertex_data={"age": [7, 8]})
    G = lg.read(path, keep=["age"], vertices=["b", "z", "a"], named=True)
    assert (G.zones, G.coordinates[2].tolist()) == (["a"], [0, 1])
    assert lists(G.vertex_data) == {"age": [8, None, 7]}


@pytest.mark.parametrize(
    ("nodes", "options", "cause"),
    [
        (NODES.replace("3,", "4,"), {}, r"graph.txt.*line 3.*vertex 3 is missing from .*n.csv"),
        (NODES.replace("9,", "1,"), {}, r"n.csv.*line 4.*vertex 1 is listed twice"),
        (NODES.replace("9,", ","), {}, r"n.csv.*line 3.*has no name"),
        (NODES.replace("Zed", "Zed, Jr"), {}, r"n.csv.*line 3.*put quotes"),
        (NODES, {"names": "title"}, "no column 'title'"),
        ("", {}, "no vertices"),
    ],
)
def test_a_bad_file_of_vertices_is_refused(saved, nodes, options, cause):
    with pytest.raises(lg.FormatError, match=cause):
        lg.read(saved(TIES), vertices=saved(nodes, "n.csv"), **options)
