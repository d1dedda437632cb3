"""Every single-source method against the same expected values."""

from functools import partial

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.paths.oracle import assert_shortest
from tests.support import entries, graph, graphalytics_graph, graphalytics_output, listed, samples

METHODS = {
    "dijkstra": lg.dijkstra,
    "binary": lambda *args, **options: lg.dijkstra(*args, **options, heap=lg.BinaryHeap),
    "binomial": lambda *args, **options: lg.dijkstra(*args, **options, heap=lg.BinomialQueue),
    "delta": lg.delta_stepping,
    "tiny_delta": partial(lg.delta_stepping, delta=1e-300),
    "huge_delta": partial(lg.delta_stepping, delta=float("inf")),
    "bellman_ford": lg.bellman_ford,
    "sssp": lg.sssp,
}
pytestmark = pytest.mark.parametrize("search", METHODS.values(), ids=METHODS)


@pytest.mark.slow
@given(sample=samples(), picks=st.lists(st.integers(0, 99), max_size=3), parents=st.booleans())
def test_agrees_with_networkx(search, sample, picks, parents):
    sources = [pick % sample.G.n for pick in picks]
    assert_shortest(search(sample.G, sources, parents=parents), sample.nx, sources)


@pytest.mark.parametrize(
    ("text", "dtype", "expected"),
    [
        ("0>1:0 1>2:3 0>2:7", None, [0, 0, 3]),
        ("0>1:2e-10 1>2:3e-10 0>2:1", None, [0, 2e-10, 2e-10 + 3e-10]),
        ("0>1:3 0>1:8 1>2:1", None, [0, 3, 4]),
        ("0>1:1500000000 1>2:1400000000", "int32", [0, 1500000000, 2900000000]),
        ("0>1:100 1>2:90", "int8", [0, 100, 190]),
        ("0>1:200 1>2:250", "uint8", [0, 200, 450]),
        (f"0>1:{2**60 + 1} 1>2:1", "int64", [0, 2**60 + 1, 2**60 + 2]),
        (f"0>1:{2**63 - 1} 1>2:0", "uint64", [0, 2**63 - 1, 2**63 - 1]),
        (f"0>1:{2**62} 1>2:{2**63 - 1} 0>2:5", "int64", [0, 2**62, 5]),
        ("0>1:1e308 1>2:1e308 0>2:1", None, [0, 1e308, 1]),
        ("0>1:2 1>2:inf", None, [0, 2, None]),
        ("0>0:9 0>1:2", None, [0, 2]),
        ("0>1 1>2", None, [0, 1, 2]),
        ("0>1:0.5 1>2:1", "float32", [0, 0.5, 1.5]),
    ],
)
def test_hard_weights(search, text, dtype, expected):
    G = graph(text, dtype=dtype)
    distance = search(G, 0).distance
    assert listed(distance) == expected
    assert distance.dtype == ("FP64" if G.A.dtype.np_type.kind == "f" else "INT64")


@pytest.mark.parametrize("weight", [2**62, 1e308])
def test_overflow_is_an_error(search, weight):
    with pytest.raises(OverflowError, match="vertex 2"):
        search(graph(f"0>1:{weight} 1>2:{weight}"), 0)


def test_repeated_sources(search):
    result = search(graph("0>1:2 1>2:2"), [0, 0, 2], parents=True)
    assert (listed(result.distance), listed(result.parent)) == ([0, 2, 0], [0, 0, 2])


def test_a_negative_loop_is_a_negative_cycle(search):
    with pytest.raises(lg.NegativeCycleError) as caught:
        search(graph("0>0:-1 0>1:2"), 0)
    assert caught.value.cycle == [0]


def test_nothing_there(search):
    assert listed(search(graph("", n=0), []).distance) == []
    assert listed(search(graph("", n=1), 0).distance) == [0]
    assert listed(search(graph("", n=3), 1).distance) == [None, 0, None]


def test_takes_whatever_graph_takes(search):
    coo = sp.coo_array(([3, 8, 1], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    multi = nx.MultiDiGraph([(0, 1, {"weight": 3}), (0, 1, {"weight": 8}), (1, 2)])
    matrix = gb.Matrix.from_coo([0, 1], [1, 2], [3, 1], nrows=3, ncols=3)
    for G in (coo, multi, matrix, matrix.T.new().T):
        assert listed(search(G, np.int32(0)).distance) == [0, 3, 4]
    assert entries(matrix) == {(0, 1): 3, (1, 2): 1}


@pytest.mark.parametrize(
    ("source", "error"),
    [(2, IndexError), ([0, -1], IndexError), ("a", TypeError), (0.5, TypeError)],
)
def test_bad_sources(search, source, error):
    with pytest.raises(error, match="source"):
        search(graph("0>1"), source)


def test_paths_need_parents(search):
    with pytest.raises(lg.GraphError, match="parents=True"):
        search(graph("0>1"), 0).path_to(1)


@pytest.mark.parametrize(
    ("given_file", "expected_file", "directed", "source"),
    [
        ("sssp/dir-input.e", "sssp/dir-output", True, 1),
        ("sssp/undir-input.e", "sssp/undir-output", False, 1),
        ("example/example-directed.e", "example/example-directed-SSSP", True, 1),
        ("example/example-undirected.e", "example/example-undirected-SSSP", False, 2),
    ],
)
def test_graphalytics(search, data, given_file, expected_file, directed, source):
    G = graphalytics_graph(data / "graphalytics" / given_file, directed)
    distance = search(G, G.index(source)).distance.to_dense(np.inf)
    expected = graphalytics_output(data / "graphalytics" / expected_file)
    assert dict(zip(G.labels, distance, strict=True)) == pytest.approx(expected, rel=1e-4)


@pytest.fixture(scope="module")
def roads(data):
    return lg.read(data / "road/rome99.gr"), lg.read(data / "road/nanjing.txt.gz")


@pytest.mark.slow
def test_real_roads(search, roads):
    rome, nanjing = (search(G, 0).distance.to_coo()[1] for G in roads)
    assert (len(rome), rome.sum(), rome.max()) == (3353, 116_006_476, 69_102)
    assert nanjing.sum() == pytest.approx(6_303_014_551.827, abs=1e-2)
