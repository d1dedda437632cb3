import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

import lagraph_fib as lg

BANNER = "%%MatrixMarket matrix "
REAL = BANNER + "coordinate real general\n"
PATH = {(1, 2): 5, (2, 3): 7}
BOTH_WAYS = PATH | {(2, 1): 5, (3, 2): 7}


@pytest.mark.parametrize("name", ["graph.txt", "graph"])
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (REAL + "% hi\n3 3 2\n\n1 2 5\n% there\n2 3 7", PATH),
        ("%matrixmarket MATRIX Coordinate Integer Symmetric\n3 3 2\n2 1 5\n2 3 7\n", BOTH_WAYS),
        ("3 3 2\n1 2 5\n2 3 7\n", PATH),
        ("2 2\n1\n2\n3\n4\n", {(1, 1): 1, (2, 1): 2, (1, 2): 3, (2, 2): 4}),
        ("c hi\np sp 3 2\na 1 2 5\nc there\n a\t2 3 7\n", PATH),
        ("p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 7\n", PATH),
        ("a 1 2 5\na 2 3 7\n", PATH),
        ("p sp 2 1\na 0 1 2.5\n", {(0, 1): 2.5}),
        ("p edge 2 1\ne 1 2\n", {(1, 2): True, (2, 1): True}),
        ("p tw 2 1\n1 2\n", {(1, 2): True, (2, 1): True}),
        ("% hi\n3 2 1\n2 5\n1 5 3 7\n2 7\n", BOTH_WAYS),
        ("3 2 011 2\n9 9 2 5\n9 9 1 5 3 7\n9 9 2 7\n", BOTH_WAYS),
        ("3 1\n3\n\n1\n", {(1, 3): True, (3, 1): True}),
        ("1 2 2\n2 3 7\n3 1 1\n", {(1, 2): 2, (2, 3): 7, (3, 1): 1}),  # counts match by chance
    ],
)
def test_the_content_decides(arcs, name, content, expected):
    assert arcs(content, name) == expected


@pytest.mark.parametrize(
    ("name", "content", "labels"),
    [
        ("g.gr", "p sp 4 1\na 1 2 1\n", [1, 2, 3, 4]),
        ("g.gr", "p sp 3 1\na 0 1 1\n", [0, 1, 2]),
        ("g.gr", "p sp 0 0\n", []),
        ("g.mtx", REAL + "1 1 0\n", [1]),
        ("g.graph", "4 1\n2\n1", [1, 2, 3, 4]),
        ("g.graph", "0 0\n", []),
        ("g.adjlist", "# hi\nb a c\nd\n", ["b", "a", "c", "d"]),
        ("g-input", "5 1 2\n\n9\n", [1, 2, 5, 9]),
    ],
)
def test_isolated_vertices_stay(saved, name, content, labels):
    assert lg.read(saved(content, name)).labels == labels


def test_format_overrides_the_suffix(arcs):
    assert arcs("1 2 3\n", "g.mtx", format="adjacency") == {(1, 2): True, (1, 3): True}
    assert arcs("2 2 1\n1 2 3\n", "g.txt", format="edgelist") == {(2, 2): 1, (1, 2): 3}


@pytest.mark.parametrize("layout", [np.asarray, sp.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("dtype", [int, float])
def test_matrix_market_agrees_with_scipy(tmp_path, layout, symmetry, dtype):
    A = (np.random.default_rng(0).normal(size=(5, 5)) * 3).astype(dtype)
    A = {"general": A[:3], "symmetric": A + A.T, "skew-symmetric": A - A.T}[symmetry]
    scipy.io.mmwrite(tmp_path / "a.mtx", layout(A), symmetry=symmetry)
    found = lg.read_matrix(tmp_path / "a.mtx")
    assert found.dtype == A.dtype
    assert np.array_equal(found.to_dense(0), A)
    assert found.nvals == (A.size if layout is np.asarray else np.count_nonzero(A))


def test_matrix_market_forbids_repeats_unless_told(arcs, refused, saved):
    content = REAL + "2 2 2\n1 2 5\n1 2 3\n"
    refused(content, 4, "duplicate")
    assert arcs(content, duplicates="sum") == {(1, 2): 8}
    with pytest.raises(lg.FormatError, match="line 4: entry \\(1, 2\\) is a duplicate"):
        lg.read_matrix(saved(content))


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("g.mtx", REAL, None, "size line is missing"),
        ("g.adj", " \n", None, "empty"),
        ("g.mtx", BANNER + "coordinate real\n1 1 0\n", 1, "lacks its symmetry"),
        ("g.mtx", REAL + "2 2 3\n1 1 1\n", 2, "cut short"),
        ("g.mtx", REAL + "2 2 1\n1 1 1\n2 2 1\n", 2, "the file has 2"),
        ("g.mtx", REAL + f"2 2 {10**12}\n1 1 1\n", 2, "cut short"),
        ("g.mtx", REAL + f"{10**12} {10**12} 1\n1 1 1\n", 2, "limit"),
        ("g.mtx", REAL + f"{10**9} {10**9} 1\n1 1 1\n", 2, "limit"),
        ("g.mtx", BANNER + f"array real symmetric\n{10**9} {10**9}\n1\n", 2, "cut short"),
        ("g.mtx", REAL + "2 2 -1\n", 2, "size line"),
        ("g.mtx", REAL + "2 2 1\n0 1 1\n", 3, "row 0"),
        ("g.mtx", REAL + "2 2 1\n1.5 1 1\n", 3, "'1.5'"),
        ("g.mtx", REAL + "2 2 1\n1 1 1,5\n", 3, "'1,5'"),
        ("g.mtx", REAL + "2 3 0\n", 2, "square"),
        ("g.mtx", REAL + "%%GraphBLAS type float\n1 1 1\n1 1 1e39\n", 4, "float32"),
        ("g.mtx", BANNER + "coordinate integer general\n1 1 1\n1 1 .5\n", 3, "int64"),
        ("g.mtx", BANNER + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", 4, "duplicate"),
        ("g.mtx", BANNER + "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", 3, "cannot hold"),
        ("g.gr", "c only\n", None, "neither"),
        ("g.gr", "p sp 3\n", 1, "p sp VERTICES ARCS"),
        ("g.gr", "p sp 3 2\na 1 2 1\n", 1, "cut short"),
        ("g.gr", f"p sp {10**12} 1\na 1 2 1\n", 1, "limit"),
        ("g.gr", f"p sp {10**9} 1\na 1 2 1\n", 1, "limit"),
        ("g.gr", "p sp 3 2\na 1 2 1\na 1 4 1\n", 3, "vertex 4"),
        ("g.gr", "p sp 3 1\na 0 3 1\n", 2, "vertex 0"),
        ("g.gr", "p sp 3 2\na 1 2 1\n2 3 1\n", 3, "begins with 'a'"),
        ("g.gr", "p sp 3 2\na 1 2 1\na 2 3\n", 3, "a weight"),
        ("g.graph", "a b\n", 1, "METIS"),
        ("g.graph", "3 2\n2\n1 3\n", 1, "cut short"),
        ("g.graph", "2 1\n2\n1\n1\n", 1, "the file has 3"),
        ("g.graph", "2 0\n2\n1\n", 1, "the file has 1"),
        ("g.graph", f"{10**9} 1\n2\n1\n", 1, "limit"),
        ("g.graph", "3 1\n2\n% hi\n3\n\n", 2, "2 does not list it"),
        ("g.graph", "2 1 1\n2 4\n1 5\n", 2, "same weight"),
        ("g.graph", "2 1 1\n2 4\n1\n", 3, "do not match"),
        ("g.graph", "2 1\n2\n% hi\n7\n", 4, "vertex 7"),
        ("g.graph", "2 1\n2\nx\n", 3, "'x'"),
        ("g.v", "1\n2\n", None, "g.e is missing"),
        ("g.csv", "# lagraph-fib: type text\n1,2\n", 1, "damaged"),
        ("g.csv", "# lagraph-fib: type int8\n1,2,300\n", None, "not int8"),
        ("g.csv", "# lagraph-fib: vertices 1 2\n1,2\n2,3\n", 3, "'3' is missing"),
        ("g.gr", "c lagraph-fib: vertices 7\np sp 2 0\n", None, "2 distinct vertices"),
    ],
)
def test_refusals(refused, name, content, line, cause):
    refused(content, line, cause, name)


def test_graphalytics_reads_the_files_beside(saved, refused):
    saved("3\n1\n8\n", "g.v")
    saved("graph.g.directed = false\n", "g.properties")
    path = saved("1 3 0.5\n", "g.e")
    for G in (lg.read(path), lg.read(path.with_suffix(".v"))):
        assert (G.labels, G.directed, G.A.nvals) == ([1, 3, 8], False, 2)
    refused("1 3\n3 4\n", 2, "'4' is missing from", "g.e")
