"""Matrices too wide to give each index a vertex. tests/test_compacted.py runs every algorithm."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import graphblas as gb
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lagraph_fib as lg
from lagraph_fib import lagraph
from lagraph_fib.graph import compaction, prepare

SIZE = 2**60
a, b, c, d = 2, 2**33 + 1, 2**55 + 1, SIZE - 1
NO_EDGE = 1  # as a compact index it would be b
DISTANCES = {a: 0, b: 5, c: 3, d: 7}


def matrix(entries, nrows=SIZE, ncols=SIZE, dtype=None):
    rows, columns, values = zip(*entries, strict=True)
    return gb.Matrix.from_coo(rows, columns, values, dtype, nrows=nrows, ncols=ncols)


def vector(values, size=SIZE):
    return gb.Vector.from_dict(values, size=size)


@pytest.fixture
def A():
    return matrix([(a, b, 5), (a, c, 3), (c, b, 4), (b, d, 2), (c, d, 9)])


@pytest.fixture
def G(A):
    return lg.Graph(A)


@pytest.mark.parametrize("size", [2**32, 2**40, SIZE])
def test_what_memory_cannot_hold_is_compacted(size, monkeypatch):
    monkeypatch.setattr(compaction, "total_memory", lambda: 2**35)
    A = matrix([(3, size - 1, 5)], size, size)
    paths = lg.sssp(A, 3, parents=True)
    assert (paths.distance.size, paths.distance.to_dict()) == (size, {3: 0, size - 1: 5})
    assert paths.parent.to_dict() == {3: 3, size - 1: 3}


def test_what_memory_can_hold_keeps_its_isolated_vertices(monkeypatch):
    monkeypatch.setattr(compaction, "ALWAYS_FITS", 10)
    monkeypatch.setattr(compaction, "total_memory", lambda: 100 * compaction.BYTES_A_ROW)
    with pytest.warns(lg.GraphWarning, match=r"more memory .*A\.resize"):
        assert lg.connected_components(matrix([(3, 4, 1)], 100, 100)).nvals == 100
    G = lg.Graph(matrix([(3, 4, 1)], 101, 101))
    assert lg.connected_components(G).to_dict() == {3: 3, 4: 3}
    assert lg.Graph(G.A, labels=range(1, 102)).out_degree.nvals == 101
    monkeypatch.undo()
    assert pickle.loads(pickle.dumps(G)).out_degree.nvals == 2  # as on a larger machine


def test_a_graph_speaks_in_the_users_indices(A, G):
    assert G.A is A
    assert (G.n, G.directed, G.labels, G.named, G.emax) == (SIZE, True, None, False, 9)
    assert G.AT.isequal(A.T.new())
    assert G.out_degree.isequal(vector({a: 2, b: 1, c: 2, d: 0}))
    assert G.in_degree.isequal(vector({a: 0, b: 2, c: 1, d: 2}))
    assert G.index(c) == c
    assert f"4 vertices among {SIZE:,} indices, 5 edges" in repr(G)
    assert str(d) in G._repr_html_()
    assert G.to_pandas().to_numpy().tolist() == [
        [u, v, w] for u, row in A.to_dicts().items() for v, w in row.items()
    ]
    assert G.to_networkx()[c][d] == {"weight": 9}
    assert lg.Graph(G.to_scipy()).A.isequal(A)
    assert G.by_name().named
    assert lg.bidirectional_bfs(G.by_name(), c, d) == [c, d]


def test_derived_graphs(A, G):
    U = G.to_undirected()
    assert U.A.isequal(A.ewise_add(A.T).new())
    assert lg.sssp(U, d).distance.isequal(vector({a: 7, b: 2, c: 6, d: 0}))
    U.A[a, d] = U.A[d, a] = 1
    assert lg.shortest_path(U, d, a).vertices == [d, a]
    part = G.subgraph([d, c])
    assert (part.labels, part.named, part.A.to_dicts()) == ([d, c], False, {1: {0: 9}})
    assert lg.Graph(G).A is A
    assert lg.sssp(lg.Graph(G, weight=None), a).distance.to_dict() == {a: 0, b: 1, c: 1, d: 2}


@pytest.mark.parametrize(
    "form",
    [
        lambda A: A.T.new().T,
        lambda A: A.dup(float),
        lambda A: A.dup("INT8"),
        lambda A: gb.Matrix.ss.import_hypercsc(**A.ss.export("hypercsc")),
        lambda A: lg.Graph(A).to_scipy(),
        lambda A: lg.Graph.from_edges(*A.to_coo()),
        lambda A: lg.Graph.from_edges(*A.to_coo(), n=SIZE),
        lambda A: pickle.loads(pickle.dumps(lg.Graph(A))),
        lambda A: copy.deepcopy(lg.Graph(A)),
    ],
)
def test_each_form_of_input(A, form):
    distance = lg.dijkstra(G=form(A), source=a).distance
    assert (distance.size, distance.to_dict()) == (SIZE, DISTANCES)


def test_repeated_entries_of_scipy_are_capacities_that_add_up():
    twice = scipy.sparse.coo_array(([2, 5], ([a, a], [d, d])), shape=(SIZE, SIZE))
    assert lg.maximum_flow(twice, a, d).flow.to_dicts() == {a: {d: 7}}


def test_a_matrix_without_entries():
    A = gb.Matrix(float, SIZE, SIZE)
    for score in (lg.pagerank(A), lg.connected_components(A), lg.maximum_matching(A)):
        assert (score.size, score.nvals) == (SIZE, 0)
    assert lg.prim(A).tree.shape == (SIZE, SIZE)
    assert lg.to_pandas(A).empty
    with pytest.raises(lg.GraphError, match="has no edge"):
        lg.bfs(A, 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda G: lg.sssp(G, NO_EDGE),
        lambda G: lg.sssp(G, np.array([a, NO_EDGE])),
        lambda G: lg.sssp(G, range(NO_EDGE, SIZE)),
        lambda G: lg.sssp(G, vector({NO_EDGE: True})),
        lambda G: lg.sssp(G, vector({NO_EDGE: 0}).S),
        lambda G: lg.shortest_path(G, a, NO_EDGE),
        lambda G: lg.bfs(G, a, parents=True).path_to(NO_EDGE),
        lambda G: lg.pagerank(G, personalization=vector({NO_EDGE: 1})),
        lambda G: lg.min_cost_flow(G, G, {a: 1, NO_EDGE: -1}),
        lambda G: lg.jaccard(G.to_undirected(), matrix([(a, NO_EDGE, True)])),
        lambda G: lg.to_pandas(vector({NO_EDGE: 1}), G),
        lambda G: lg.regular_paths({"x": G}, "x", sources=NO_EDGE),
    ],
)
def test_an_index_without_an_edge_is_no_vertex(G, call):
    with pytest.raises(lg.GraphError, match=r"the index 1, given as .* has no edge") as caught:
        call(G)
    assert isinstance(caught.value, IndexError)
    assert caught.value.vertices == (NO_EDGE,)


def test_other_bad_arguments(A, G):
    with pytest.raises(IndexError, match="out of range"):
        lg.sssp(G, SIZE)
    with pytest.raises(TypeError, match="must be an index"):
        lg.sssp(G, float(a))
    with pytest.raises(lg.GraphError, match="has size 4, not 1,152"):
        lg.pagerank(G, personalization=gb.Vector.from_dense([1, 1, 1, 1]))
    with pytest.raises(lg.GraphError, match="4 labels"):
        lg.Graph(A, labels="abcd")
    with pytest.raises(lg.GraphError, match="square"):
        lg.Graph(gb.Matrix(int, SIZE, 2**50))
    with pytest.raises(lg.GraphError, match="cost must be"):
        lg.min_cost_flow(G, gb.Matrix(int, 4, 4))
    with pytest.raises(lg.GraphError, match="cost must be"):
        lg.min_cost_flow(np.ones((4, 4)), A)


@pytest.mark.parametrize(
    ("call", "weight", "vertices"),
    [
        (lg.Graph, np.nan, (d, c)),
        (lambda A: lg.Graph(A, directed=False), 1, (a, b)),
        (lambda A: lg.dijkstra(A, a), -1, (d, c)),
        (lambda A: lg.sssp(A, a), -7, (b, d, c)),
        (lambda A: lg.all_pairs_shortest_paths(A), -7, (b, d, c)),
        (lambda A: lg.minimum_arborescence(A, d), 1, (a,)),
        (lambda A: lg.min_cost_flow(A.apply("one").new(), A), np.nan, (d, c)),
        (lambda A: lg.regular_paths({"x": A}, "x"), np.nan, (d, c)),
        (lg.assignment, np.nan, (d, c)),
    ],
)
def test_errors_name_the_users_indices(A, call, weight, vertices):
    A = A.dup(float)
    A[d, c] = weight
    with pytest.raises(lg.GraphError, match=str(vertices[-1])) as caught:
        call(A)
    assert caught.value.vertices == vertices


def test_values_for_the_vertices(G):
    asked = []
    bounds = {a: 7, b: 2, c: 6, d: 0, NO_EDGE: 1}
    function = lambda v: asked.append(v) or bounds[v]  # noqa: E731
    for heuristic in (function, bounds, vector(bounds), pd.Series(bounds), [7, 2, 6, 0]):
        assert lg.shortest_path(G, a, d, heuristic=heuristic).vertices == [a, b, d]
    assert set(asked) == {a, b, c, d}
    everywhere = gb.Vector.from_scalar(1.0, SIZE)  # one stored value
    assert lg.katz(G, beta=everywhere).isclose(lg.katz(G))
    assert lg.bfs(G, ~G.mask([a, b])).level.to_dict() == {c: 0, d: 0, b: 1}
    assert G.subgraph(everywhere.S).labels == [a, b, c, d]
    with pytest.raises(lg.GraphError, match="has no edge"):
        lg.bfs(G, everywhere.S)
    assert lg.modularity(G, lg.connected_components(G)) == pytest.approx(0)


def test_inside_and_outside(G):
    naming = prepare(G).naming
    assert (naming.size, naming.n) == (SIZE, 4)
    assert naming.inside(vector({c: 7, NO_EDGE: 8})).isequal(vector({2: 7}, 4))
    assert naming.inside(matrix([(a, d, 7), (a, NO_EDGE, 8)])).isequal(matrix([(0, 3, 7)], 4, 4))
    assert naming.inside(gb.Matrix.from_scalar(True, SIZE, SIZE)).nvals == 16
    assert naming.outside(vector({2: 3}, 4), of_vertices=True).isequal(vector({c: d}))
    ordinary, v = prepare(np.eye(4)).naming, vector({2: 7}, 4)
    assert ordinary.inside(v) is ordinary.outside(v) is v


def test_edits_are_followed(A):
    G = lg.Graph(A, coordinates={a: (0, 0), d: (1, 1)})
    view, before = G.by_name(), lg.sssp(G, a, parents=True)
    A[d, NO_EDGE] = 1
    G.clear_cache()
    for graph in (G, view, pickle.loads(pickle.dumps(G))):
        assert lg.sssp(graph, a).distance.to_dict() == DISTANCES | {NO_EDGE: 8}
        assert np.nan_to_num(graph.coordinates[:, 0], nan=9).tolist() == [9, 0, 9, 9, 1]
    assert before.path_to(d) == [a, b, d]
    del A[d, NO_EDGE]
    assert lg.pagerank(G).nvals == G.out_degree.nvals == 4
    A.resize(3, 3)
    assert (lg.pagerank(G).nvals, G.n, G.labels, G.named) == (3, 3, None, False)
    A.resize(SIZE, SIZE)
    A[a, d] = 1
    assert lg.bfs(G, a).level.isequal(vector({a: 0, d: 1}))


def test_an_unchanged_matrix_is_compacted_once(A, G):
    first = prepare(G).A
    assert (A[c, d].new().value, G.A.reduce_rowwise().new().nvals) == (9, 3)
    lg.sssp(G, a)
    assert prepare(G).A is first


def test_a_closed_road_is_noticed_on_a_large_graph():
    ring = np.arange(40_000) * 2**40
    A = lg.Graph.from_edges(ring, np.roll(ring, 1), np.ones(len(ring)), n=SIZE).A.dup()
    start, end, other = ring[[101, 100, 7]].tolist()
    A[start, other] = A[other, end] = 4
    G = lg.Graph(A)
    assert lg.shortest_path(G, start, end).length == 1
    A[start, end] = np.inf
    assert lg.shortest_path(G, start, end).vertices == [start, other, end]


def test_rows_of_tables_of_sources(G):
    assert lg.all_pairs_shortest_paths(G).distance[c, d].new().value == 6
    some = lg.all_pairs_shortest_paths(G, [d, c, b, a])
    assert (some.distance.shape, some.distance[1, d].new().value) == ((4, SIZE), 6)
    levels = lg.multi_source_bfs(G, [b])
    for graph in (G, None):
        assert lg.to_pandas(levels, graph, sources=[b]).to_dict() == {(b, b): 0, (b, d): 1}
    with ThreadPoolExecutor(2) as pool:
        assert lg.betweenness(G, executor=pool).to_dict() == {a: 0, b: 2, c: 0, d: 0}


def test_tables_have_a_row_for_each_vertex(A, G):
    paths = lg.sssp(G, c, parents=True)
    assert lg.to_pandas(paths, G).index.tolist() == [a, b, c, d]
    assert lg.to_pandas(paths.distance, G).dropna().to_dict() == {b: 4, c: 0, d: 6}
    assert lg.to_pandas(paths.distance).to_dict() == {b: 4, c: 0, d: 6}
    for graph in (G, None):
        assert lg.to_pandas(paths.parent, graph, vertex_values=True)[d] == b
        assert lg.to_pandas(A, graph)[c, d] == 9
    assert lg.to_pandas(matrix([(d, 1, 7)], SIZE, 2)).to_dict() == {(d, 1): 7}
    assert lg.ShortestPaths(paths.distance, paths.parent).to_pandas().loc[d].tolist() == [6, b]
    with pytest.raises(lg.GraphError, match="integer entries"):
        lg.to_pandas(lg.pagerank(G), G, vertex_values=True)


@pytest.mark.parametrize("suffix", ["mtx", "gr", "csv", "txt", "e", "graphml", "npz", "parquet"])
def test_a_file_has_the_indices_for_labels(G, suffix, tmp_path):
    lg.write(G, tmp_path / f"g.{suffix}")
    back = lg.read(tmp_path / f"g.{suffix}", named=True)
    assert lg.sssp(back, a).to_pandas()["distance"].to_dict() == DISTANCES


def test_plots(G):
    figure = pytest.importorskip("matplotlib.figure")
    drawn = [None, {a, d}, G.mask([d]), G.edge_mask([(a, b)]), G.A, lg.shortest_path(G, a, d)]
    drawn += [lg.sssp(G, a, parents=True), lg.maximum_flow(G, a, d), lg.pagerank(G)]
    for highlight in (*drawn, lg.strongly_connected_components(G)):
        ax = lg.plot(G, highlight, ax=figure.Figure().subplots())
        assert str(d) in [text.get_text() for text in ax.texts]
    assert f"{d} (1)" in [text.get_text() for text in ax.get_legend().get_texts()]


def test_lagraphs_parents_hold_any_index(G):
    assert lagraph.BreadthFirstSearch(G, c)[1].to_dict() == {c: c, b: c, d: c}


def test_costs_may_have_other_vertices(G):
    cost = lg.Graph(matrix([(NO_EDGE, a, 1), (a, b, 1), (b, d, 1), (a, c, 9)]))
    best = lg.min_cost_flow(G, cost, vector({a: 2, d: -2}))
    assert (best.cost, best.flow.to_dicts()) == (4, {a: {b: 2}, b: {d: 2}})


def test_rectangular_matrices():
    wide = matrix([(0, b, 4), (0, d, 1), (1, d, 2), (1, c, 9)], 2)
    tall = wide.T.new()
    assert lg.assignment(wide).match.isequal(vector({0: b, 1: d}, 2))
    assert lg.assignment(tall).match.isequal(vector({b: 0, d: 1}))
    assert lg.assignment(tall).to_pandas()["column"].dropna().to_dict() == {b: 0, d: 1}
    assert set(lg.maximum_matching(wide).to_dict().values()) < {b, c, d}
    assert (lg.maximum_matching(tall).size, lg.maximum_matching(tall).nvals) == (SIZE, 2)
    crowded = matrix([(0, d, 1), (1, d, 2)], 2)
    for cost, side in ((crowded, "row"), (crowded.T, "column")):
        with pytest.raises(lg.InfeasibleError, match=f"not every {side}"):
            lg.assignment(cost)


def test_path_queries_number_all_labels_alike():
    graph = lg.LabelledGraph({"x": matrix([(c, d, 1)]), "y": lg.Graph(matrix([(d, a, 1)]))})
    assert graph.pairs(lg.regular_paths(graph, "x y")) == [(c, a)]
    assert graph.pairs(lg.regular_paths(graph, "x*")) == [(a, a), (c, c), (c, d), (d, d)]


def test_a_network_with_wide_and_narrow_layers():
    Y = matrix([(d, b, 2.0), (a, c, 1.0)])
    weights = [matrix([(b, 1, 3.0), (a, 0, 1.0)], SIZE, 2), matrix([(1, c, 2.0)], 2)]
    result = lg.sparse_dnn(Y, weights, [-1, vector({c: 0.5, NO_EDGE: 7.0})])
    assert result.isequal(matrix([(d, c, 10.5)]))
