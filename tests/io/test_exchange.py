"""The formats of other programs: GraphML, GML, Pajek, TNTP, SIF, and NetworkX's lists."""

import igraph
import networkx as nx
import numpy as np
import pytest

import lagraph_fib as lg
from tests.io.outcomes import advised_options, arcs_of, complaint, drawn

pytestmark = pytest.mark.filterwarnings("error")

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="osmid"/><key id="d1" for="edge" attr.name="length"/>
<key id="d2" for="node" attr.name="lon"/><key id="d3" for="node" attr.name="lat"/>
<graph edgedefault="directed">
<node id="1"><data key="d2">7.5</data><data key="d3">47</data></node>
<node id="2"><data key="d2">8</data><data key="d3">46</data></node><node id="3"/>
<edge source="1" target="2"><data key="d0">900</data><data key="d1">5</data></edge>
<edge source="2" target="3" directed="false"><data key="d1">7</data></edge>
</graph></graphml>
"""
GML = """# a map
Creator "me"
graph [ directed 1
  node [ id 10 label "1" graphics [ x 7.5 y 47 Line [ a 1 ] ] ]
  node [ id 20 label "2" graphics [ x 8 y 46 ] ] node [ id 30 label "3" ]
  edge [ source 10 target 20 id 4 value 5 ] edge [ target 30 source 20 value 7 ]
  edge [ source 30 target 20 value 7 ] edge [ source 30 target 20 value 9 ]
]
"""
PAJEK = """% a map
*Network roads
*Vertices 3
1 "1" 7.5 -46 0.5 box
2 2 8 -45
*Arcs :1 "one way"
1 2 5 c Blue
*Edges
2 3 7
*Partition kinds
*Vertices 3
1
1
2
"""
TNTP = """<NUMBER OF ZONES> 1
<NUMBER OF NODES> 3
<NUMBER OF LINKS> 3
<END OF METADATA>

~ \tInit node \tTerm node \tCapacity \tLength (ft) \tFree Flow Time \t;
\t1\t2\t900\t5\t1\t;
\t2\t3\t800\t7\t2\t;
\t3\t2\t800\t7\t2;
"""
SAMPLES = {
    "g.graphml": GRAPHML,
    "g.gml": GML,
    "g.net": PAJEK,
    "g_net.tntp": TNTP,
    "g.gr": "c a map\np sp 3 3\na 1 2 5\na 2 3 7\na 3 2 7\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 5\n2 3 7\n3 2 7\n",
}
BESIDE = {
    "g_node.tntp": "Node\tY\tX\t;\n1\t47\t7.5\t;\n2\t46\t8\t;\n",
    "g.co": "p aux sp co 3\nv 1 7.5 47\nv 2 8 46\n",
    "g_coord.mtx": "%%MatrixMarket matrix array real general\n3 2\n7.5\n8\nnan\n47\n46\nnan\n",
}
FORMS = {
    "plain": str.encode,
    "capitals": lambda content: content.upper().encode(),
    "small letters": lambda content: content.lower().encode("utf-8-sig"),
    "utf-16, crlf": lambda content: content.replace("\n", "\r\n").encode("utf-16"),
    "utf-32, cr": lambda content: ("\n" + content).replace("\n", "\r").encode("utf-32-le"),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("name", SAMPLES)
def test_one_graph_in_every_form(saved, arcs, name, form):
    assert arcs(form(SAMPLES[name]), "unnamed") == drawn("1>2:5 2-3:7")
    for other, content in BESIDE.items():
        saved(form(content), other)
    G = lg.read(saved(form(SAMPLES[name]), name), named=True, directed=False)
    np.testing.assert_array_equal(G.coordinates, [[7.5, 47], [8, 46], [np.nan] * 2])
    assert lg.dijkstra(G, 3, parents=True).path_to(1) == [3, 2, 1]


def graphml(body, keys=""):
    return f'<graphml>{keys}\n<graph edgedefault="undirected">\n{body}\n</graph></graphml>'


NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b">{}</edge>'


@pytest.mark.parametrize(
    ("name", "content", "options", "picture"),
    [
        ("g", GRAPHML, {"weight": False}, "1>2 2-3"),
        ("g", GRAPHML, {"weight": "OSMID"}, "1>2:900 2-3:1"),
        ("g", graphml(EDGE.format(""), '<key id="weight"><default>4</default></key>'), {}, "a-b:4"),
        ("g", graphml(f'<node id="c"><graph>{NODES}{EDGE.format("")}</graph></node>'), {}, "a-b"),
        (
            "g",
            'graph [ node [ id 1 label "Z&#252;rich" ] edge [ source 1 target 1 ] ]',
            {},
            "Zürich-Zürich",
        ),
        ("g", "*vertices 3\n*arcslist\n1 2 3\n*edgeslist\n2 -3\n", {}, "1>2 1>3 2-3"),
        ("g", "*Vertices 3 1\n*Matrix\n4 0\n", {}, "1-2:4"),
        ("g", "*Vertices 2\n0 a\n1 'b'\n*Arcs 1\n2: 0 1\n", {}, "a>b"),
        ("g", "*Vertices 2\n*Arcs\n1 2\n2 1 0.5\n", {}, "1>2:1 2>1:0.5"),
        ("g.net", "1 2\n", {}, "1>2"),
        ("g", TNTP, {"weight": "free flow time"}, "1>2:1 2-3:2"),
        ("g", TNTP.replace("\t1\t2\t9", "\t71\t2\t9"), {}, "71>2:5 2-3:7"),
        ("g.sif", "A pp B C\nB 1 C\nD\n", {}, "A>B A>C B>C"),
        ("g.adj", "a: b, c\nb: c\nc:\n", {}, "a>b a>c b>c"),
        ("g.adj", "a -> b c\nb ->\n", {}, "a>b a>c"),
        ("g.adj", "a, b, c\nb, c\n", {}, "a>b a>c b>c"),
        ("g.adj", "x,y z\nz x,y\n", {}, "x,y-z"),
        ("g.max", "p max 2 2\nn 1 s\nn\t2 t\na 1 2 5\na 1 2 3\n", {}, "1>2:8"),
    ],
)
def test_variants(arcs, name, content, options, picture):
    assert arcs(content, name, **options) == drawn(picture)


@pytest.mark.parametrize(
    ("name", "content", "labels"),
    [
        (
            "g.SIF",
            "heat shock\tbinds to\tp53\r\nalone here\r\n",
            ["heat shock", "p53", "alone here"],
        ),
        ("g", '*Vertices 3\n3 "x"\n1 "x"\n', ["x (1)", "2", "x (3)"]),
        ("g", "graph [ node [ id 7 ] node [ id 3 ] ]", [7, 3]),
        ("g", "*Vertices 0\n", []),
        ("g", graphml('<node id="n0"><data key="name">Bern</data></node>'), ["Bern"]),
        ("g", '<?xml version="1.0" encoding="koi8-r"?>' + graphml('<node id="Ёж"/>'), ["Ёж"]),
    ],
)
def test_labels(saved, name, content, labels):
    encoding = "koi8-r" if "koi8" in content else "utf-8"
    assert lg.read(saved(content.encode(encoding), name)).labels == labels


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ('<!DOCTYPE graphml [\n<!ENTITY a "b">]>' + graphml(NODES), 2, "entities"),
        ('<!DOCTYPE graphml SYSTEM "absent.dtd">' + graphml("<desc>&a;</desc>"), 3, "entities"),
        (GRAPHML[:-15], 10, "cut short"),
        (graphml(NODES + '\n<node id="a"/>'), 4, "two vertices are called 'a'"),
        (graphml('<edge source="a"/>'), 3, "no target"),
        (graphml("<hyperedge/>"), 3, "hyperedges"),
        (graphml("</graph><graph>"), 3, "second graph"),
        (graphml(EDGE.format('<data key="weight">far</data>')), 3, "'far' is not a number"),
        (graphml(EDGE.format('<data key="weight">NaN</data>')), 3, "a -> b has the weight NaN"),
        (GML[:-3], 7, "cut short"),
        (GML.replace("id 20 ", ""), 5, "has no id"),
        (GML.replace("target 30", "target 40"), 6, "no node has the id '40'"),
        ("graph [\n", 1, "cut short"),
        (GML + "]", 9, "expected a key"),
        ("graph [ " + "a [ " * 200, 1, "limit"),
        (f"*Vertices {10**12}\n", 1, "limit"),
        (f"*Vertices {10**9}\n1 a\n", 1, "limit"),
        (f"*Vertices {10**7}\n1 a\n", 1, "cut short"),
        ("*Vertices\n", 1, "number of vertices"),
        ("*Vertices 2\n3 c\n", 2, "vertex 3"),
        ("*Vertices 2\n*Arcs\n1 2\n1 3\n", 4, "vertex 3"),
        ("*Vertices 2\n*Arcs\n1 2\n1\n", 4, "two vertices"),
        ("*Vertices 2\n*Arcs 2\n1 2\n", 2, "cut short"),
        ("*Vertices 2\n*Arcs\n1 2 0,5\n", 3, "'0,5'"),
        ("*Vertices 2\n*Matrix\n0 1 0\n", 2, "cut short"),
        (TNTP.replace("LINKS> 3", "LINKS> 4"), 3, "cut short"),
        (TNTP.replace("NODES> 3", f"NODES> {10**9}"), 2, "limit"),
        (TNTP.replace("NODES> 3", "NODES> 2"), 2, "the file has 3"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", None, "_net.tntp"),
        ("p min 2 1\na 1 2 0 5 3\n", 1, "min-cost-flow"),
    ],
)
def test_refusals(refused, content, line, cause):
    refused(content, line, cause)


def test_sif_needs_its_relation(refused):
    refused("A pp B\nB C\n", 2, "--format edgelist", "g.sif")
    refused("A\tpp\tB\nB pp C\n", 2, "a relation", "g.sif")


@pytest.mark.parametrize(
    ("content", "pictures"),
    [
        (graphml(EDGE.format('<data key="foo">3</data>')), ["a-b", "a-b:3", "a-b"]),
        (GRAPHML.replace('<data key="d1">7</data>', ""), ["1>2:5 2-3:1"] * 2 + ["1>2 2-3"]),
    ],
)
def test_a_doubtful_attribute_is_warned_of(saved, content, pictures):
    path = saved(content)
    found, warning = complaint(lambda: lg.read(path))
    others = [arcs_of(lg.read(path, **options)) for options in advised_options(warning)]
    assert [found, *others] == list(map(drawn, pictures))


def test_damaged_coordinates_do_not_stop_the_graph(saved):
    saved("v 1 2\n", "g.co")
    with pytest.warns(lg.GraphWarning, match="without coordinates.*g.co, line 1"):
        assert lg.read(saved(SAMPLES["g.gr"], "g.gr")).coordinates is None


def sample(directed, names):
    graph = nx.relabel_nodes(nx.gnm_random_graph(12, 20, seed=1, directed=directed), names)
    for weight, (_, _, attributes) in enumerate(graph.edges(data=True)):
        attributes["weight"] = weight / 4
    return graph


def expected(graph, weighted=True, name=lambda node: node):
    arcs = graph.to_directed().edges(data="weight")
    return {(name(u), name(v)): weight if weighted else True for u, v, weight in arcs}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_files_of_networkx(tmp_path, write, directed):
    graph = sample(directed, lambda node: f"Zür & {node}")
    graph.add_node("alone")
    write(graph, tmp_path / "g")
    G = lg.read(tmp_path / "g")
    assert (G.labels, G.directed, G.coordinates) == (list(graph), directed, None)
    assert arcs_of(G) == expected(graph)


def test_quotes_in_pajek_names(tmp_path):
    names = r"""1 "a \"b\" c" 0.5 0.5;2 "say "hi"";3 "C:\" 0.1 0.2""".replace(";", "\n")
    (tmp_path / "g.net").write_text(f"*Vertices 3\n{names}\n*Edges\n1 2\n")
    assert lg.read(tmp_path / "g.net").labels == ['a "b" c', 'say "hi"', "C:\\"]


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek"])
def test_files_of_igraph(tmp_path, format):
    graph = sample(True, lambda node: f'the "{node}"')
    theirs = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    if format == "pajek":
        theirs.vs["id"] = theirs.vs["name"]  # what early versions write as the label
    theirs.write(str(tmp_path / "g"), format)
    assert arcs_of(lg.read(tmp_path / "g")) == expected(graph)


@pytest.mark.parametrize("names", [int, lambda node: f"v{node}", lambda node: divmod(node, 4)])
@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist, nx.write_edgelist])
def test_lists_of_networkx(tmp_path, write, delimiter, names):
    graph = sample(True, names)
    write(graph, tmp_path / "g.txt", delimiter=delimiter)
    found = arcs_of(lg.read(tmp_path / "g.txt"))
    assert found == expected(graph, write is not nx.write_adjlist, int if names is int else str)


def test_others_read_our_graphml(tmp_path):
    labels, xy = ["a<b", 'say "é"', "alone"], [[1, 2], [3, 4.5], [np.nan] * 2]
    G = lg.Graph.from_edges([0], [1], [2.5], directed=False, labels=labels, coordinates=xy)
    lg.write(G, tmp_path / "g.graphml")
    theirs = nx.read_graphml(tmp_path / "g.graphml")
    assert (list(theirs), expected(theirs)) == (labels, arcs_of(G))
    assert theirs.nodes[labels[1]] == {"x": 3, "y": 4.5}
    np.testing.assert_array_equal(lg.read(tmp_path / "g.graphml").coordinates, xy)
