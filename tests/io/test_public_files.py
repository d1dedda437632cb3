"""The public files give their published facts. SciPy measures what the readers return."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraph_fib as lg
from tests.support import graphalytics_graph

pytestmark = pytest.mark.filterwarnings("error", "ignore:The default value for `spmatrix`")


def as_scipy(G):
    rows, columns, weights = G.A.to_coo()
    return sp.csr_array((weights.astype(float), (rows.astype("i"), columns.astype("i"))), G.A.shape)


def count_triangles(G):
    pattern = as_scipy(G)
    pattern.data[:] = 1
    lower = sp.tril(pattern + pattern.T, -1).tocsr().astype(bool).astype(np.int32)
    return (lower @ lower).multiply(lower).sum()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "vertices", "edges", "directed", "triangles"),
    [
        ("formats/lesmis.graph", 77, 254, False, 467),
        ("formats/hep-th.graph", 8361, 15751, False, 13302),
        ("formats/ca-netscience.mtx", 379, 914, False, 921),
        ("formats/moreno_oz.edges", 217, 2672, True, None),
        ("formats/out.opsahl-powergrid", 4941, 6594, False, 651),
        ("snap/soc-Slashdot0902.txt.gz", 82168, 948464, True, None),
        ("snap/wiki-Vote.txt.gz", 7115, 103689, True, 608389),
        ("snap/facebook_combined.txt.gz", 4039, 88234, True, 1612010),
        ("snap/email-Eu-core.txt.gz", 1005, 25571, True, 105461),
        ("snap/soc-sign-bitcoinotc.csv.gz", 5881, 35592, True, 33493),
        ("road/rome99.gr", 3353, 8870 - 11, True, None),
        ("road/nanjing.txt.gz", 146839, 321958 // 2, False, None),
        ("miles/miles-100-d10.tsv", 100, 405, True, None),
        ("miles/miles-100-d99.tsv", 100, 4950, True, None),
    ],
)
def test_sizes(data, name, vertices, edges, directed, triangles):
    G = lg.read(data / name, weight=3 if "bitcoin" in name else None)  # a time follows
    assert (G.n, G.directed, G.A.nvals) == (vertices, directed, edges * (1 if directed else 2))
    assert triangles is None or count_triangles(G) == triangles


@pytest.mark.parametrize(
    ("name", "weak", "strong"),
    [("soc-Slashdot0902.txt.gz", 82168, 71307), ("soc-sign-bitcoinotc.csv.gz", 5875, 4709)],
)
def test_components(data, name, weak, strong):
    A = as_scipy(lg.read(data / "snap" / name, weight=False))
    found = [csgraph.connected_components(A, connection=kind)[1] for kind in ("weak", "strong")]
    assert [np.bincount(labels).max() for labels in found] == [weak, strong]


@pytest.mark.parametrize(
    ("name", "weight"),
    [
        ("road/rome99.gr", 1186386),
        ("road/nanjing.txt.gz", 10911481.299169),
        ("miles/miles-100-d10.tsv", 14467),
        ("miles/miles-100-d99.tsv", 14467),
        ("miles/miles-128-d127.tsv", 16598),
    ],
)
def test_weights(data, name, weight):
    forest = csgraph.minimum_spanning_tree(as_scipy(lg.read(data / name, directed=False)))
    assert forest.sum() == pytest.approx(weight, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "vertices", "entries", "directed", "total", "placed"),
    [
        ("grateful-dead.graphml", 809, 8049 - 92, True, None, False),
        ("karate.gml", 34, 2 * 78, False, None, False),
        ("celegansneural.gml", 297, 2359 - 14, True, 8819, False),
        ("USAir97.net", 332, 2 * 2126, False, 2 * 153.3864, True),
        ("TinaMat.net", 11, 41, True, 41, True),
        ("TinaSet.net", 11, 23 + 2 * 9, True, None, False),
    ],
)
def test_other_formats(data, name, vertices, entries, directed, total, placed):
    names = False if name.endswith(".graphml") else None
    G = lg.read(data / "formats" / name, duplicates="sum", names=names)
    assert (G.n, G.A.nvals, G.directed) == (vertices, entries, directed)
    assert total is None or as_scipy(G).sum() == pytest.approx(total)
    assert (G.coordinates is not None) == placed


@pytest.mark.parametrize(
    ("name", "vertices", "reached", "total"),
    [("SiouxFalls_net.tntp", 24, 24, 345), ("ChicagoRegional_net.tntp.gz", 12982, 12978, 445672.2)],
)
def test_transport_networks(data, name, vertices, reached, total):
    G = lg.read(data / "road" / name)
    distances = csgraph.dijkstra(as_scipy(G), indices=G.index(1))
    assert (G.n, np.isfinite(distances).sum()) == (vertices, reached)
    assert distances[np.isfinite(distances)].sum() == pytest.approx(total)
    assert np.isfinite(G.coordinates[np.isfinite(distances)]).all()


def test_graphalytics(data):
    folder = data / "graphalytics"
    paths = [*folder.glob("*/*-input"), *folder.glob("*/*.e")]
    assert len(paths) == 16
    for path in paths:
        directed = "undir" not in path.name
        # Of all these, only this file leaves its direction unsaid.
        G = lg.read(path, directed=False if path.name == "undir-input.e" else None)
        expected = graphalytics_graph(path, directed)
        assert (G.labels, G.directed) == (expected.labels, directed)
        assert G.A.isequal(expected.A)


MANGLED = {
    "1": "object",
    "2": "format",
    "3": "field",
    "4": "symmetry",
    "5": "pattern and hermitian",
    "6": "one real value",
    "7": "gunk",
    "8": "size line",
    "9": "square",
    "10": "cut short",
    "11": "'zero' is not a number",
    "12": "2 fields",
    "13": "9999",
    "14": "duplicate",
    "15": "complex",
    "16": "complex",
    "_format": "pattern and array",
    "_skew": "signed type",
} | {
    f"_{name}": f"fit the type {name}"
    for name in ("bool", "int8", "int16", "int32", "uint8", "uint16", "uint32")
}


@pytest.mark.parametrize("read", [lg.read, lg.read_matrix])
def test_mangled_matrices_are_refused_with_the_cause(data, read):
    causes = {f"mangled{key}": cause for key, cause in MANGLED.items()} | {"complex": "complex"}
    for path in [*data.glob("lagraph/mangled*.mtx"), data / "lagraph/complex.mtx"]:
        with pytest.raises(lg.FormatError) as caught:
            read(path)
        assert causes.pop(path.stem) in caught.value.args[0]
        assert caught.value.line
    assert not causes


def test_all_other_matrices_load(data):
    paths = [p for p in data.glob("lagraph/*.mtx") if not p.stem.startswith(("mangled", "complex"))]
    loaded = {path.stem: lg.read_matrix(path) for path in paths}
    for name in ("west0067", "full"):
        assert loaded.pop(f"{name}_noheader").isequal(loaded[name], check_dtype=True)
    for name in ("bool", "int8", "uint16", "int64", "uint64", "fp32", "fp64"):
        assert loaded[f"matrix_{name}"].dtype.name == name.upper()
    # SciPy knows no GraphBLAS types, and no comments among the entries.
    assert loaded.pop("matrix_uint64")[0, 1].value == 2**64 - 1
    assert all(loaded.pop(name)[3, 0].value == -np.inf for name in ("matrix_fp32", "matrix_fp64"))
    assert loaded.pop("west0067_jumbled").isequal(loaded["west0067"])
    for name, A in loaded.items():
        expected = sp.coo_array(scipy.io.mmread(data / f"lagraph/{name}.mtx")).toarray()
        np.testing.assert_array_equal(A.to_dense(0), expected.astype(A.dtype.np_type), name)
