import csv
import os

import numpy as np
import pandas as pd
import pytest
import scipy.io
from graphblas import Matrix
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.io import writing
from lagraph_fib.io.notes import TYPES

pytestmark = pytest.mark.filterwarnings("error", "ignore:The default value for `spmatrix`")

SUFFIXES = [".mtx", ".gr", ".csv", ".tsv", ".txt", ".e", ".graphml", ".npz", ".parquet"]
AWKWARD = [
    *("from", "to", "weight", "NA", "007", "7", "1.0", "-3", "=1+1", "'=x", "@a", "+1", "#tag"),
    *("% x", "a,b", "a;b", 'say "hi"', " pad ", "two\nlines", "a\tb", "u\u0308", "東京", "{}"),
    *("```", "sep=;", "a # b", 'x" ,y', "p", "c", "[1]", "graph", "na", "it's", "\\", "(1, 2)"),
]


@st.composite
def graphs(draw):
    labels = draw(
        st.lists(st.sampled_from(AWKWARD), unique=True, max_size=6)
        | st.lists(st.integers(-5, 5) | st.integers(-(2**70), 2**70), unique=True, max_size=6)
        | st.lists(st.sampled_from([1, 2, "a", "b"]), unique=True)
    )
    vertex = st.integers(0, max(0, len(labels) - 1))
    ends = draw(st.lists(st.tuples(vertex, vertex), max_size=8 if labels else 0))
    dtype = np.dtype(draw(st.sampled_from(TYPES)))
    if dtype.kind == "f":
        weight = st.floats(allow_nan=False, allow_infinity=False, width=8 * dtype.itemsize)
    elif dtype.kind == "b":
        weight = st.just(True)
    else:
        weight = st.integers(np.iinfo(dtype).min, min(np.iinfo(dtype).max, 2**63 - 1))
    weights = np.array([draw(weight) for _ in ends], dtype)
    tails, heads = np.array(ends, int).reshape(-1, 2).T
    return lg.Graph.from_edges(tails, heads, weights, directed=draw(st.booleans()), labels=labels)


def assert_round_trip(G, path):
    lg.write(G, path)
    back = lg.read(path)
    assert (back.labels, back.directed) == (G.labels, G.directed)
    assert back.A.isequal(G.A, check_dtype=True)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", SUFFIXES)
@given(graphs())
def test_round_trip(tmp_path, suffix, G):
    assert_round_trip(G, tmp_path / f"g{suffix}")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_each_awkward_name_can_come_first(tmp_path, suffix):
    for name in AWKWARD:
        G = lg.Graph.from_edges([0], [1], labels=[name, "to" if name != "to" else "from"])
        assert_round_trip(G, tmp_path / f"g{suffix}")


@pytest.mark.parametrize("packing", ["", ".gz", ".bz2", ".XZ"])
@pytest.mark.parametrize("suffix", [".graph", ".e"])
@pytest.mark.parametrize("weights", [None, np.int8([3, 4])])
def test_round_trip_with_isolated_vertices(tmp_path, suffix, packing, weights):
    G = lg.Graph.from_edges([0, 2], [2, 3], weights, directed=False, labels=list("abcde"))
    path = tmp_path / f"g{suffix}{packing}"
    assert_round_trip(G, path)
    assert path.read_bytes().isascii() == (not packing)


@pytest.mark.parametrize("suffix", [".graph", ".npz"])
def test_a_matrix_held_by_column(tmp_path, suffix):
    A = Matrix.from_coo([0, 0, 1, 2], [1, 2, 0, 0], [4, 5, 4, 5])
    A.ss.config["format"] = "by_col"
    assert_round_trip(lg.Graph(A, labels=list("abc")), tmp_path / f"g{suffix}")


@pytest.mark.parametrize("suffix", sorted({*SUFFIXES, ".graph"} - {".csv", ".tsv"}))
@pytest.mark.parametrize("labels", [list("cab"), [3, 5, 9]])
@pytest.mark.parametrize("xy", [[[0.1, -2e300], [np.nan] * 2, [1 / 3, 0]], [[1, 1]] * 3])
def test_coordinates_come_back(tmp_path, suffix, labels, xy):
    G = lg.Graph.from_edges([0, 1], [1, 2], [4, 5], directed=False, labels=labels, coordinates=xy)
    assert_round_trip(G, tmp_path / f"g{suffix}")
    np.testing.assert_array_equal(lg.read(tmp_path / f"g{suffix}").coordinates, xy)


def test_coordinates_for_other_vertices_are_left_out(saved):
    with pytest.warns(lg.GraphWarning, match="without coordinates"):
        assert lg.read(saved("# lagraph-fib: coordinates 1 2\n1 2\n")).coordinates is None


def test_an_ordinary_graph_gives_an_ordinary_file(saved, tmp_path):
    content = 'from,to,weight\nb,"New York, NY",1\nb,a,2\nd,c,3\nc,c,4\n'
    lg.write(lg.read(saved(content)), tmp_path / "g.csv")
    assert (tmp_path / "g.csv").read_text() == content


@pytest.mark.parametrize(("suffix", "delimiter"), [(".csv", ","), (".tsv", "\t")])
@pytest.mark.parametrize("labels", [[40, 11, 7, 99], ["b", "it's", 'a "b"', "alone"]])
def test_pandas_reads_our_tables(tmp_path, suffix, delimiter, labels):
    G = lg.Graph.from_edges([0, 1], [1, 2], np.int8([5, 3]), directed=False, labels=labels)
    path = tmp_path / f"g{suffix}"
    assert_round_trip(G, path)
    table = pd.read_csv(path, sep=delimiter)
    assert list(table.columns) == ["from", "to", "weight", "type", "lagraph-fib"]
    assert table.iloc[:, :3].values.tolist() == [[*labels[:2], 5], [*labels[1:3], 3]]
    table[::-1].to_csv(path, sep=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    assert lg.read(path).A.isequal(G.A, check_dtype=True)


def test_scipy_reads_our_matrix_market(tmp_path):
    A = Matrix.from_coo([0, 1, 2], [1, 0, 2], [0.1, 0.1, 1e-300])
    lg.write(A, tmp_path / "g.mtx")
    assert np.array_equal(scipy.io.mmread(tmp_path / "g.mtx").toarray(), A.to_dense(0))
    assert lg.read(tmp_path / "g.mtx").labels == [1, 2, 3]


@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_is_a_formula(tmp_path, delimiter):
    labels = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=2", "isolated,=3;=4"]
    G = lg.Graph.from_edges([0, 2, 4], [1, 3, 0], labels=labels)
    assert_round_trip(G, tmp_path / "g.csv")
    with open(tmp_path / "g.csv", newline="") as stream:
        cells = [cell for row in csv.reader(stream, delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t"))]


def test_a_failed_write_leaves_the_old_file(monkeypatch, saved, tmp_path):
    def fail(listing):
        yield "half"
        raise OSError("the disk is full")

    path = saved("old", "g.mtx")
    monkeypatch.setitem(writing.WRITERS, "mtx", fail)
    with pytest.raises(OSError, match="full"):
        lg.write(lg.Graph.from_edges([0], [1]), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_links_and_permissions_stay(saved, tmp_path):
    target, link = saved("old", "g.csv"), tmp_path / "link.csv"
    target.chmod(0o600)
    link.symlink_to(target)
    lg.write(lg.Graph.from_edges([0], [1]), link)
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("from,to\n0,1\n", 0o600)


def test_other_graphalytics_properties_stay(saved, tmp_path):
    properties = saved("g.directed = false\ng.bfs.source-vertex = 1\n", "g.properties")
    lg.write(lg.Graph.from_edges([0], [1]), tmp_path / "g.e")
    assert properties.read_text() == "g.directed = true\ng.bfs.source-vertex = 1\n"


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("g.gml", {}, ".mtx"),
        ("g.graph", {}, "undirected"),
        ("g.graph", {"weights": [0.5], "directed": False}, "positive integer"),
        ("g.csv", {"labels": ["a", "a "]}, "spacing"),
        ("g.csv", {"labels": ["a", ""]}, "blank"),
        ("g.mtx", {"labels": [0.5, "0.5"]}, "same as text"),
        ("g.gr", {"weights": np.uint64([2**63])}, "beyond INT64"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, name, options, cause):
    with pytest.raises(lg.GraphError, match=cause):
        lg.write(lg.Graph.from_edges([0], [1], **options), tmp_path / name)
    assert not list(tmp_path.iterdir())
