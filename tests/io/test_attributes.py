"""Formats with attributes, by their specifications, and the formats that are not read."""

import io
import json

import networkx as nx
import numpy as np
import pytest

import lagraph_fib as lg
from tests.io.outcomes import advised_flags, advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")

SPACES = 'xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml"'


def graphml(body, keys="", spaces=SPACES):
    return f'<graphml {spaces}>{keys}<graph edgedefault="directed">{body}</graph></graphml>'


def edge(inner="", ends="ab"):
    return f'<edge source="{ends[0]}" target="{ends[1]}">{inner}</edge>'


def drawing(inner):
    return f'<data key="g"><y:PolyLineEdge>{inner}</y:PolyLineEdge></data>'


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


YED = '<key for="edge" id="g" yfiles.type="edgegraphics"/>'
GML = "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 {} ] edge [ {} ] ]"
WRITERS = [nx.write_graphml, nx.write_gml, nx.write_gexf, write_json]


@pytest.mark.parametrize(
    ("content", "pictures"),
    [
        (
            graphml(edge(drawing("<y:EdgeLabel>7<y:LabelModel/></y:EdgeLabel>")), YED),
            ["a>b", "a>b:7", "a>b"],
        ),
        ('*Vertices 2\n*Arcs\n1 2 c Blue l "7"\n', ["1>2", "1>2:7", "1>2"]),
        (GML.format("", 'source 0 target 1 label "7"'), ["0>1", "0>1:7", "0>1"]),
        (
            graphml(edge(drawing('<y:Arrows source="standard" target="standard"/>')), YED),
            ["a>b", "a-b", "a>b"],
        ),
        (graphml(edge('<data key="oneway">False</data>')), ["a>b", "a-b", "a>b"]),
    ],
)
def test_a_measure_or_a_direction_somewhere_else(saved, content, pictures):
    path = saved(content)
    found, warning = complaint(lambda: lg.read(path))
    others = [arcs_of(lg.read(path, **options)) for options in advised_options(warning)]
    assert [found, *others] == list(map(drawn, pictures))


@pytest.mark.parametrize("attribute", ["name", "shared_name", "town"])
@pytest.mark.parametrize("write", WRITERS)
def test_names_beside_numeric_ids(tmp_path, write, attribute):
    graph, path = nx.DiGraph([(0, 1)]), tmp_path / "g"
    nx.set_node_attributes(graph, {0: "Bern", 1: "Thun"}, attribute)
    write(graph, path)
    found, warning = complaint(lambda: lg.read(path))
    assert advised_flags(warning)[0] == f"--names {attribute}"
    others = [arcs_of(lg.read(path, **options)) for options in advised_options(warning)]
    assert [found, *others] == list(map(drawn, ["0>1", "Bern>Thun", "0>1"]))
    with pytest.raises(lg.FormatError, match=f"no node has the attribute 'x'.*'{attribute}'"):
        lg.read(path, names="x")


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.write_gexf, write_json])
def test_gexf_and_json(tmp_path, write, kind):
    graph, path = kind(), tmp_path / "g"
    graph.add_weighted_edges_from([("Zür", "b", 2), ("Zür", "b", 5), ("b", "c", 0)])
    graph.add_node("alone", x=1.5, y=2.0)
    graph.add_node("b", x=3.0, y=4.0)
    write(graph, path)
    G, sign = lg.read(path, duplicates="sum"), ">" if graph.is_directed() else "-"
    assert (G.labels, G.directed) == (list(graph), graph.is_directed())
    assert arcs_of(G) == drawn(f"Zür{sign}b:7 b{sign}c:0")
    np.testing.assert_array_equal(G.coordinates[[1, 3]], [[3, 4], [1.5, 2]])


def test_json_as_d3_has_it(saved):
    links = [{"source": 0, "target": 1, "value": 3}, {"source": 0, "target": 1, "value": 1}]
    path = saved(json.dumps({"nodes": [{"name": "a"}, {"name": "b"}], "links": links}))
    assert arcs_of(lg.read(path, names="name")) == drawn("a>b:1")


def test_the_defaults_of_nodes(saved):
    keys = '<key id="x" for="node"><default>5</default></key><key id="y"><default>6</default></key>'
    keys += '<key id="weight" for="node"><default>9</default></key>'
    body = '<node id="a"><data key="x">1</data></node><node id="b"/>'
    G = lg.read(saved(graphml(body + edge(), keys)), weight=False)
    assert G.coordinates.tolist() == [[1, 6], [5, 6]]


@pytest.mark.parametrize("ids", [("d0", "d1"), ("w", "w")])
def test_keys_of_one_name_in_two_domains(saved, ids):
    keys = f'<key id="{ids[0]}" for="edge" attr.name="weight" attr.type="long"/>'
    keys += f'<key id="{ids[1]}" for="node" attr.name="weight" attr.type="double">'
    keys += "<default>0.5</default></key>"
    G = lg.read(saved(graphml(edge(f'<data key="{ids[0]}">{2**60 + 1}</data>'), keys)))
    assert (G.A.dtype, G.emax) == ("INT64", 2**60 + 1)


@pytest.mark.parametrize(
    ("stray", "spaces"),
    [
        ('<x:node id="z"/><x:edge source="z" target="a"/>', f'{SPACES} xmlns:x="urn:x"'),
        ('<x:node id="z"/>', SPACES),
        ('<tree xmlns="urn:x"><node id="z"/><graph/></tree>', SPACES),
        ('<node id="a"><data key="k"><node id="z"/></data></node>', ""),
        ('<node id="a"><port name="p"><data key="name">z</data></port></node>', ""),
    ],
)
def test_what_is_not_graphml_makes_no_vertices(saved, stray, spaces):
    assert lg.read(saved(graphml(stray + edge(), spaces=spaces))).labels == ["a", "b"]


@pytest.mark.parametrize(
    ("node", "attributes", "picture"),
    [
        ("", "source 0 target 1 Source 1 Target 2", "0>1"),
        ("ID 7", "Source 1 Target 2 source 0 target 2", "0>2"),
        ("", "Source 1 Target 2", "1>2"),
        ("", "source 0 target 1 Directed 1 weight 3", "0>1:3"),
    ],
)
def test_the_keys_of_gml_have_a_case(arcs, node, attributes, picture):
    assert arcs(GML.format(node, attributes)) == drawn(picture)


NETWORK = '*Vertices 2\n1 "a"\n2 "b"\n'
PARTITION = "*partition kinds\n*vertices 2\n1\n2\n"


@pytest.mark.parametrize(
    "content",
    [
        f"{PARTITION}*Network n\n{NETWORK}*Arcs\n1 2 5\n",
        f"*Vector v\n*Vertices 2\n0.5\n0.1\n{PARTITION}{NETWORK}*Arcs\n1 2 5\n",
        f"*Cluster c\n1\n*Network n\n{NETWORK}*Arcs\n1 2 5\n{PARTITION}",
        f"{NETWORK}{PARTITION}*Arcs\n1 2 5\n",
    ],
)
def test_pajek_projects(arcs, content):
    assert arcs(content, "g.paj") == drawn("a>b:5")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("/* a\n map */\n// by me\ndigraph G\n{\n a -> b\n}", "DOT"),
        ('# 1 "x.gv"\nstrict graph "a, b" {\n a -- b\n}', "DOT"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2", "UCINET"),
        ("nodedef>name VARCHAR,label VARCHAR\na,b", "GDF"),
        ("LEDA.GRAPH\nstring\nint", "LEDA"),
        ('<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        ('[{"from": 1, "to": 2}]', "JSON"),
        (b"ARROW1\0\0rest", "Feather"),
    ],
)
@pytest.mark.parametrize("read", [lg.read, lg.read_labelled, lg.read_matrix, lg.read_flow])
def test_a_format_that_is_not_read_is_named(saved, read, content, kind):
    with pytest.raises(lg.FormatError, match=kind):
        read(saved(content, "g"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}', "no node has the id '2'"),
        ('{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "same id"),
        ('{"nodes": [{"id": 1}], "links": [{"from": 1}]}', "'source' is missing"),
        ('{"nodes": [], "links": [], "directed": "no"}', "true or false"),
        ('{"nodes": [1], "links": []}', "node-link JSON"),
        ('{"nodes":\n[', "line 2: .*JSON"),
        ('{"a": ' + "[" * 100_000, "JSON"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', "entities"),
        ("<gexf/>", "GEXF"),
    ],
    ids=range(9),
)
def test_gexf_and_json_that_are_refused(content, cause):
    with pytest.raises(lg.FormatError, match=cause):
        lg.read(io.StringIO(content))
