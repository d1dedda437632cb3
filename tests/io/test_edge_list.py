import re
import unicodedata

import networkx as nx
import pytest

import lagraph_fib as lg

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = 'from,to,km\nZürich,"Bern, BE",1200.5\n"Bern, BE",NA,3\nNA,007,4\n'
ROADS = {("Zürich", "Bern, BE"): 1200.5, ("Bern, BE", "NA"): 3, ("NA", "007"): 4}
SEMICOLONS = "from;to;km\nZürich;Bern, BE;1200,5\nBern, BE;NA;3\nNA;007;4\n"
SAVED_AS = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(", BE", ",\xa0BE", 1),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "empty rows": CLEAN.replace("\n", "\n\n,,\n  \n"),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "padding": CLEAN.replace(",NA,", " , NA , ").replace(',"', ', "'),
    "capitals": CLEAN.replace("from,to,km", "FROM ,To, KM"),
    "unknown header": CLEAN.replace("from,to,km", "place,other place,how far"),
    "no header": CLEAN.partition("\n")[2],
    "title": f"Roads, as of May\n\nExported,2024\n{CLEAN}",
    "fence": f"```csv\n{CLEAN}```\n",
    "extra column": CLEAN.replace("\n", ",note\n"),
    "thousands": CLEAN.replace("1200.5", '"1,200.5"'),
    "reversed": 'km,to,from\n1200.5,"Bern, BE",Zürich\n3,NA,"Bern, BE"\n4,007,NA\n',
    "row numbers": ',u,v,w\n0,Zürich,"Bern, BE",1200.5\n1,"Bern, BE",NA,3\n2,NA,007,4\n',
    "semicolons": SEMICOLONS,
    "semicolons, thousands": SEMICOLONS.replace("1200", "1.200"),
    "semicolons, spaced thousands": SEMICOLONS.replace("1200", "1\u202f200"),
    "semicolons, points": SEMICOLONS.replace("1200,5", "1200.5"),
    "semicolons, no header": SEMICOLONS.partition("\n")[2],
    "sep line": f"sep=;\n{SEMICOLONS}",
    "tabs": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "bars": SEMICOLONS.replace(";", " | "),
    "typed": '# roads\nZürich  "Bern, BE"\t1200.5 # long\n"Bern, BE" NA 3\n  NA 007 4 tunnel\n',
}


@pytest.mark.parametrize("form", SAVED_AS)
@pytest.mark.parametrize("name", ["roads.CSV", "roads"])
def test_messy_files_give_the_clean_graph(arcs, form, name):
    assert arcs(SAVED_AS[form], name) == ROADS


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("30 4\n4 -2\n", [-2, 4, 30]),
        ("9007199254740993 1\n", [1, 2**53 + 1]),
        (f"{2**64 - 1} {2**63 - 1}\n", [2**63 - 1, 2**64 - 1]),
        (f"{2**63 - 2} {2 - 2**63}\n", [2 - 2**63, 2**63 - 2]),
        ("7 007\n007 1\n", ["7", "007", "1"]),
        ("b,nan,1\nnan,None,1\n", ["b", "nan", "None"]),
        ("2.0,1,5\n1.0,2,6\n", [1, 2]),
        ("1.000000000000000000e+00 2.000000000000000000e+01\n", [1, 20]),
        ("1.5 1.50\n1.5 1e5\n", ["1.5", "1.50", "1e5"]),
        ("#a,#b,1\n#b,c,2\n", ["#a", "#b", "c"]),
        ("v1 v2\nv3 v4\nv4 v1\n", ["v1", "v2", "v3", "v4"]),
        ("start end\nend a\n", ["start", "end", "a"]),
        ("source,sink,5\n", ["source", "sink"]),
        ("a b 1\nc d 2\np q 3\n", list("abcdpq")),
        ('from,to\n"two\nlines","say ""hi"""\n', ["two\nlines", 'say "hi"']),
        ("Node1,Node2\nx,y\n", ["x", "y"]),
        ("a\t\tb\t1\nlonger\tb\t2\n", ["a", "b", "longer"]),
        ("A,B,Weight\nB,A,1\n", ["B", "A"]),
        ("My own roads\nfrom to km\na b 1\n", ["a", "b"]),
        ("from,to\n", []),
    ],
)
def test_labels(saved, content, labels):
    found = lg.read(saved(content)).labels
    assert found == labels
    assert list(map(type, found)) == list(map(type, labels))


@pytest.mark.parametrize(
    ("content", "options", "weight"),
    [
        ("1 2\n", {}, True),
        ("1 2 0\n", {}, 0),
        (f"1 2 {2**63 - 1}\n", {}, 2**63 - 1),
        ("1 2 2e-10\n", {}, 2e-10),
        ("1 2 3,5\n", {}, 3.5),
        ("1;2;1,234\n", {}, 1.234),
        ("1;2;1.234\n", {"decimal": ","}, 1234),
        ("1;2;1.234\n", {"decimal": "."}, 1.234),
        ("% asym posweighted\n1 2 3 4\n", {}, 3),
        ("My roads\n1 2 3\n", {}, 3),
        ("1 2 3 4\n", {"weight": 4}, 4),
        ("1 2 x\n", {"weight": False}, True),
        ("from,to,km,Time\n1,2,3,4\n", {"weight": "time"}, 4),
        ("# from to km time\n1 2 3 4\n", {"weight": "time"}, 4),
        ("from,to,year,Weight\n1,2,3,4\n", {}, 4),
        ("id,source,target\n9,1,2\n", {}, True),
        ("from,to,kind\n1,2,road\n", {}, True),
        ("x,y,z\n5,2,1\n", {"columns": ("z", 2)}, 5),
        ("0,1,2\n1,2,7\n", {"header": True}, 7),
        ("5 6 7\n8 9 0\n1 2 7\n", {"header": 2}, 7),
        ("1:2:7\n", {"delimiter": ":"}, 7),
        ("1 2 3\n1 2 8\n", {}, 3),
        ("1 2 3\n1 2 8\n", {"duplicates": "max"}, 8),
        ("1 2 3\n1 2 8\n", {"duplicates": "sum"}, 11),
    ],
)
def test_weights(arcs, content, options, weight):
    found = arcs(content, **options)
    assert found == {(1, 2): weight}
    assert type(found[1, 2]) is type(weight)


@pytest.mark.parametrize(
    ("content", "asked", "directed", "entries"),
    [
        ("1 2\n", None, True, 1),
        ("1 2\n2 1\n", None, False, 2),
        ("1 2\n2 1\n", True, True, 2),
        ("1 2\n2 2\n", False, False, 3),
        ("% sym unweighted\n1 2\n", None, False, 2),
        ("% sym unweighted\n1 2\n", True, True, 2),
        ("% asym posweighted\n1 2\n2 1\n", None, True, 2),
        ("# Undirected graph: x.txt\n1 2\n", None, False, 2),
        ("# undirected edges would be wrong here\n1 2\n", None, True, 1),
        ("% bip unweighted\n1 1\n2 1\n", None, False, 4),
        ("Source,Target,Type,Weight\n1,2,Undirected,3\n", None, False, 2),
    ],
)
def test_direction(saved, content, asked, directed, entries):
    G = lg.read(saved(content), directed=asked)
    assert (G.directed, G.A.nvals) == (directed, entries)


def test_opposite_arcs_are_no_duplicates(arcs):
    assert arcs("1 2 5\n2 1 3\n", directed=False, duplicates="error") == {(1, 2): 3, (2, 1): 3}


def test_infinity_is_no_edge(saved):
    assert lg.read(saved("1 2 inf\n2 3 1\n")).out_degree.to_dense().tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", None, "empty"),
        ("# nothing\n", None, "empty"),
        ("1 2 3\n\n2 3\n", 3, "weight is missing"),
        ("1 2\n2 3 4\n", 2, "3 fields"),
        ("1 2\n7\n", 2, "expected two vertices"),
        ("1 2 3 4\n2 3 4\n", 2, "adjacency"),
        ("from,to,km\na,b,1,5\n", 2, "4 fields"),
        ("from,to,km\na,b,1\nTotal,,1\n", 3, "name is empty"),
        ("1\t2\t3\n1\t\t3\n", 2, "name is empty"),
        ("a,b,n/a\nc,d,1\n", 1, "'n/a' is not a number"),
        ("a,b,heavy\nb,c,1\n", 1, "'heavy' is not a number"),
        ("x,y,miles\na,b,?\nc,d,1\n", 2, "'?' is not a number"),
        ("1 2 1_000\n", 1, "not a number"),
        ("1 2 1e999\n", 1, "not a number"),
        ("1 2 3\n2 3 nan\n", 2, "2 -> 3 has the weight NaN"),
        pytest.param("1 " * 20_000, 1, "limit", id="columns"),
        ("1 2 -inf\n", 1, "-inf"),
        (f"1 2 {2**63}\n", 1, "does not fit"),
        ("a;b;2\nb;c;1.234\n", 2, "--decimal"),
        ("a\tb\t1,234\n", 1, "--decimal"),
        ("a;b;1,5\nb;c;2.5\n", 2, "another decimal mark"),
        ("1,2\n1.23457E+17,2\n", 2, "lost digits"),
        ('from,to\na,b\n"c,d\ne,f\n', 3, "quote"),
        ("from,weight\na,1\n", 1, "--columns"),
        ("source,target\ntarget,a\n", 1, "--no-header"),
        ("source,target,type\na,b,Directed\nb,c,Undirected\n", 3, "mixes"),
        ('<?xml version="1.0"?>\n<gexf>\n', None, "XML"),
        ('{"nodes": [1, 2]}', None, "JSON"),
        ("digraph G {\n a -> b\n}", None, "DOT"),
    ],
)
def test_refusals(refused, content, line, cause):
    refused(content, line, cause)


def test_refusals_of_options(refused):
    refused("1 2\n3 4\n1 2\n", 3, "1 -> 2 is a duplicate", duplicates="error")
    refused("from,to,km\n1,2,3\n", 1, "'from', 'to', 'km'", weight="miles")
    refused("1 2 3\n", 1, "from 1 to 3", weight=0)
    refused("1 2 3\n", 1, "a column each", weight=2)
    refused("p sp 2 1\na 1 2 3\n", None, "no columns", weight=3)


@pytest.mark.parametrize(
    "options",
    [
        {"format": "dot"},
        {"weight": 1.5},
        {"weight": True},
        {"duplicates": "first"},
        {"columns": "ab"},
        {"header": -1},
        {"header": 0},
        {"delimiter": "::"},
        {"decimal": ";"},
        {"encoding": "klingon"},
    ],
)
def test_bad_options_are_named(saved, options):
    with pytest.raises(lg.GraphError, match=next(iter(options))):
        lg.read(saved("1 2 3\n"), **options)


@pytest.mark.parametrize(
    ("content", "doubt", "edges"),
    [
        ("person,friend\nann,bob\nbob,cy\n", "line 1: .*header=False", 3),
        ("Roads of 2024\n1 2 3\n", "line 1: .*header=False", 2),
        ("a,b,1\n#c,a,2\n", "line 2: read as a comment", 1),
        ("My roads\na,b,1\nb,c,2\n", "line 1: .*title", 2),
        ("My roads\n\n1,2,3\n2,3,4\n", "line 1: .*title", 2),
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header stands here again", 3),
        ("0 1 1 1 1\n" * 5, "adjacency matrix", 1),
        ("a\tb\t30\nb\tc\t1.200\n", "line 2: .*decimal=", 2),
    ],
)
def test_a_guess_is_never_silent(arcs, content, doubt, edges):
    with pytest.warns(lg.GraphWarning) as caught:
        assert len(arcs(content)) == edges
    assert re.search(doubt, str(caught[0].message))


@pytest.mark.parametrize("data", [True, ["weight"]])
def test_files_of_networkx(tmp_path, data):
    graph = nx.les_miserables_graph()
    nx.set_edge_attributes(graph, 7, "year")
    nx.write_edgelist(graph, tmp_path / "g", data=data)
    G = lg.read(tmp_path / "g", directed=False)
    assert (G.A.to_dense(0) == nx.to_numpy_array(graph, G.labels)).all()
