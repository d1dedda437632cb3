"""LAGraph's stable functions, on LAGraph's matrices."""

import graphblas as gb
import networkx as nx
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib import lagraph
from tests.structure import shapes
from tests.support import entries, graph, listed

NAMES = ["A", "cover", "karate", "west0067", "ldbc-directed-example", "ldbc-wcc-example", "LFAT5"]


@pytest.fixture(params=NAMES)
def pair(request, data):
    """A matrix, with its weights made positive, and the same as a NetworkX graph."""
    A = shapes.lagraph(data, request.param).apply("abs").new()
    oracle = nx.empty_graph(A.nrows, nx.DiGraph)
    oracle.add_weighted_edges_from((*ends, weight) for ends, weight in entries(A).items())
    return A, oracle


def test_breadth_first_search(pair):
    A, oracle = pair
    level, parent = lagraph.BreadthFirstSearch(A, 0)
    assert level.dtype == parent.dtype == gb.dtypes.INT32
    level, parent = entries(level), entries(parent)
    assert level == nx.single_source_shortest_path_length(oracle, 0)
    assert (parent.pop(0), parent.keys()) == (0, level.keys() - {0})
    assert all(oracle.has_edge(u, v) and level[u] + 1 == level[v] for v, u in parent.items())


@pytest.mark.parametrize(
    "Delta", [None, 2, gb.Scalar.from_value(30)], ids=lambda d: type(d).__name__
)
def test_shortest_paths(pair, Delta):
    A, oracle = pair
    length = lagraph.SingleSourceShortestPath(A, 0, Delta)
    kind = length.dtype.np_type
    mark = np.inf if kind.kind == "f" else np.iinfo(kind).max
    expected = dict.fromkeys(oracle, mark) | nx.single_source_dijkstra_path_length(oracle, 0)
    assert entries(length) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("given", "returned", "mark"),
    [
        ("int8", "int64", 2**63 - 1),
        ("int32", "int32", 2**31 - 1),
        ("uint32", "uint32", 2**32 - 1),
        ("uint64", "uint64", 2**64 - 1),
        ("float32", "float32", np.inf),
    ],
)
def test_the_mark_for_unreached_follows_the_type(given, returned, mark):
    A = gb.Matrix.from_coo([0, 1], [1, 2], [100, 90], given, nrows=4, ncols=4)
    length = lagraph.SingleSourceShortestPath(A, 0)
    assert (length.dtype, listed(length)) == (returned, [0, 100, 190, mark])


def test_lengths_are_never_wrapped_or_mistaken_for_the_mark():
    for dtype, weights in (
        ("int32", [2**31 - 2, 1]),
        ("int32", [-(2**31), -1]),
        ("float32", [3e38] * 2),
    ):
        A = gb.Matrix.from_coo([0, 1], [1, 2], weights, dtype, nrows=3, ncols=3)
        with pytest.raises(OverflowError, match="sssp"):
            lagraph.SingleSourceShortestPath(A, 0)
    G = graph("0>1:2 0>2:5 2>1:-4")
    assert listed(lagraph.SingleSourceShortestPath(G, 0, 3)) == [0, 1, 5]
    with pytest.raises(lg.GraphError, match="Delta"):
        lagraph.SingleSourceShortestPath(G, 0, 0)


def test_betweenness_counts_hops_and_repeats(pair):
    A, oracle = pair
    sources = [0, 2, 2, 3, 2]
    each = [nx.betweenness_centrality_subset(oracle, [s], oracle) for s in sources]
    expected = [sum(scores[v] for scores in each) for v in oracle]
    assert listed(lagraph.Betweenness(A, sources)) == pytest.approx(expected)


@pytest.mark.parametrize("function", [lagraph.PageRank, lagraph.PageRankGAP])
def test_pagerank_step_for_step(pair, function):
    A, oracle = pair
    n, pattern = len(oracle), nx.to_numpy_array(oracle, weight=None)
    degree = pattern.sum(axis=1)
    rank, change, steps = np.full(n, 1 / n), 1, 0
    while change > 1e-4:
        stranded = rank[degree == 0].sum() if function is lagraph.PageRank else 0
        after = 0.85 * (rank / np.maximum(degree, 1)) @ pattern + (0.15 + 0.85 * stranded) / n
        rank, change, steps = after, np.abs(after - rank).sum(), steps + 1
    centrality, iters = function(A, 0.85, 1e-4, steps)
    assert (centrality.dtype, iters) == (gb.dtypes.FP32, steps)
    assert listed(centrality) == pytest.approx(rank)


def test_only_gap_may_stop_short():
    G = graph("0>1 1>0 2>0")
    assert lagraph.PageRankGAP(G, 0.85, 1e-9, 3)[1] == 3
    with pytest.raises(lg.ConvergenceError, match="itermax"):
        lagraph.PageRank(G, 0.85, 1e-9, 3)
    assert lagraph.PageRank(shapes.NOTHING[0])[0].size == 0


def test_components_and_triangles(pair):
    A, oracle = pair
    least = {v: min(part) for part in nx.weakly_connected_components(oracle) for v in part}
    assert entries(lagraph.ConnectedComponents(A)) == least
    both_ways = lg.Graph(A).to_undirected()
    assert 3 * lagraph.TriangleCount(both_ways) == sum(nx.triangles(nx.Graph(oracle)).values())


def test_sources_are_names_on_a_named_graph():
    G = lg.Graph(graph("0>1:5 1>2:7").A, labels=[2, 0, 1], named=True)
    assert listed(lagraph.BreadthFirstSearch(G, 0)[0]) == [None, 0, 1]
    assert listed(lagraph.SingleSourceShortestPath(G, 2)) == [0, 5, 12]
    assert listed(lagraph.Betweenness(G, [2])) == [0, 1, 0]
