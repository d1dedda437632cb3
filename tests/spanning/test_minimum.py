"""Every method and every heap against the same expected values."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.spanning.minimum import METHODS
from tests.spanning.oracle import assert_minimum
from tests.support import QUARTERS, entries, graph, random_sample, sample, samples

WAYS = {name: partial(lg.minimum_spanning_tree, method=name) for name in METHODS} | {
    heap.__name__: partial(lg.prim, heap=heap) for heap in (lg.BinaryHeap, lg.BinomialQueue)
}
WAYS["textbook"] = partial(lg.prim, shortcuts=False)
INT64_MAX, FLOAT_MAX = 2**63 - 1, sys.float_info.max


@pytest.fixture(params=WAYS)
def span(request, either_path):
    return WAYS[request.param]


@given(samples(directed=False, weights=(st.integers(-3, 3), QUARTERS), max_n=24))
def test_small_graphs(drawn):
    for span in WAYS.values():
        assert_minimum(span(drawn.G), drawn.nx)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "m"), [(400, 350), (400, 900), (300, 2500), (40, 2000)])
@pytest.mark.parametrize(
    "weights",
    [[7], [0, 1, 1, 1, 1, 1, 1, 1, 1, 5], range(-500, 500), np.linspace(-1, 3, 4097)],
    ids=["equal", "mostly tied", "integers", "floats"],
)
def test_larger_graphs(span, n, m, weights):
    G, oracle = random_sample(n, m, seed=n + m, weights=weights)
    assert_minimum(span(G), oracle)


@pytest.mark.slow
def test_dense_clusters_with_heavy_edges_between(span):
    rng = np.random.default_rng(4)
    ends = rng.integers(0, 120, (6000, 2)).tolist()
    edges = [(u, v, int(rng.integers(50)) + 100 * (u // 15 != v // 15)) for u, v in ends]
    G, oracle = sample(125, edges, directed=False)
    assert_minimum(span(G), oracle)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "dtype", "tree"),
    [
        ("0-1:0 1-2:4 0-2:6", int, {(0, 1): 0, (1, 2): 4}),
        ("0-1:2e-10 1-2:3e-10 0-2:1", float, {(0, 1): 2e-10, (1, 2): 3e-10}),
        ("0-1:3 0-1:8 1-2:1", int, {(0, 1): 3, (1, 2): 1}),
        ("0-1:100 1-2:90", np.int8, {(0, 1): 100, (1, 2): 90}),
        ("0-1:1 1-2:2147483647", np.int32, {(0, 1): 1, (1, 2): 2**31 - 1}),
        (f"0-1:-1 1-2:{INT64_MAX}", int, {(0, 1): -1, (1, 2): INT64_MAX}),
        (f"0-1:1 1-2:{FLOAT_MAX}", float, {(0, 1): 1, (1, 2): FLOAT_MAX}),
        (f"0-1:{2**60 + 2} 1-2:{2**60 + 1} 0-2:{2**60}", int, {(1, 2): 2**60 + 1, (0, 2): 2**60}),
        ("0-1:0.5 1-2:0.25", np.float32, {(0, 1): 0.5, (1, 2): 0.25}),
        ("0-1:2 1-2:inf", float, {(0, 1): 2}),
        ("0-1:2 0-2:5 1-2:-4 1-3:1", int, {(0, 1): 2, (1, 2): -4, (1, 3): 1}),
        ("0-0:-9 0-1:2 1-1:0 2-2:1", int, {(0, 1): 2}),
        ("0-1 1-2", None, {(0, 1): 1, (1, 2): 1}),
    ],
)
def test_hard_cases(span, text, dtype, tree):
    forest = span(graph(text, dtype=dtype))
    assert (entries(forest.tree), forest.weight) == (tree, sum(tree.values()))
    is_float = dtype in (float, np.float32)
    assert type(forest.weight) is (float if is_float else int)
    assert forest.tree.dtype == ("FP64" if is_float else "INT64")


def test_a_disconnected_graph_keeps_its_shape(span):
    forest = span(graph("0-1:2 1-2:3 0-2:9 3-4:1", n=6))
    assert (forest.tree.nvals, forest.weight, forest.tree.shape) == (3, 6, (6, 6))


@pytest.mark.parametrize("n", [0, 1, 5])
@pytest.mark.parametrize("dtype", [int, float])
def test_no_edges(span, n, dtype):
    forest = span(gb.Matrix(dtype, n, n))
    assert (forest.tree.nvals, forest.weight, forest.tree.shape) == (0, 0, (n, n))


def test_the_extremes_of_int64_in_a_dense_graph(span):
    """A path of alternate extremes sums to little, and every other edge is as heavy as can be."""
    n = 21
    edges = [(u, v, INT64_MAX) for u in range(n) for v in range(u)]
    edges += [(u, u + 1, -INT64_MAX - 1) for u in range(0, n - 1, 2)]
    G, oracle = sample(n, edges, directed=False)
    assert_minimum(span(G), oracle)


@pytest.mark.parametrize(
    "weights", [[2**62, 2**62], [-(2**63), -1], [INT64_MAX] * 4, [FLOAT_MAX] * 2, [-FLOAT_MAX] * 2]
)
def test_a_total_that_does_not_fit(span, weights):
    text = " ".join(f"{u}-{u + 1}:{weight}" for u, weight in enumerate(weights))
    with pytest.raises(OverflowError, match="the forest"):
        span(graph(text))


def test_a_float_total_whose_partial_sums_do_not_fit():
    G = graph(f"0-1:{FLOAT_MAX} 1-2:{FLOAT_MAX} 2-3:{-FLOAT_MAX}")
    assert lg.minimum_spanning_tree(G).weight == FLOAT_MAX


def test_a_directed_graph_is_refused(span):
    with pytest.raises(lg.GraphError, match=r"G\.to_undirected\(\)"):
        span(graph("0>1:1 1>2:1"))


def test_an_unknown_method_is_refused():
    with pytest.raises(lg.GraphError, match="'boruvka'"):
        lg.minimum_spanning_tree(graph("0-1"), method="sollin")


def test_other_kinds_of_graph(span):
    repeats = sp.coo_array(([3, 8, 3, 8], ([0, 0, 1, 1], [1, 1, 0, 0])), shape=(2, 2))
    multigraph = nx.MultiGraph([("a", "b", {"weight": 8}), ("a", "b", {"weight": 3})])
    assert span(repeats).weight == span(multigraph).weight == 3
    full = gb.Matrix.from_dense(np.array([[0, 4, 1], [4, 0, 2], [1, 2, 0]]))
    assert entries(span(full).tree) == {(0, 2): 1, (1, 2): 2}


@pytest.mark.slow
def test_threads_share_a_graph_and_leave_it_unchanged(span):
    G, oracle = random_sample(300, 2000, seed=8)
    before = G.A.dup()
    with ThreadPoolExecutor(3) as pool:
        for forest in pool.map(span, [G] * 3):
            assert_minimum(forest, oracle)
    assert G.A.isequal(before)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "weight"),
    [
        ("miles/miles-100-d10.tsv", 14_467),
        ("miles/miles-100-d99.tsv", 14_467),
        ("miles/miles-128-d127.tsv", 16_598),
        ("road/rome99.gr", 1_186_386),
        ("road/nanjing.txt.gz", pytest.approx(10_911_481.299169, abs=1e-5)),
    ],
)
def test_public_graphs(data, name, weight):
    G = lg.read(data / name).to_undirected()
    for span in WAYS.values():
        forest = span(G)
        assert (forest.weight, forest.tree.nvals) == (weight, G.n - 1)
