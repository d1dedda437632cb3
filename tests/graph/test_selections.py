"""A Mask is a set of vertices and a Scalar is a number; and a Graph makes Masks."""

from itertools import pairwise

import graphblas as gb
import numpy as np
import pandas as pd
import pytest

import lagraph_fib as lg
from lagraph_fib import lagraph
from tests.catalogue import is_same, plain

pytestmark = pytest.mark.filterwarnings("error")

ARCS = [0, 0, 2, 1, 2], [1, 2, 1, 3, 3], [5, 3, 4, 2, 9]
TOWNS = ["Bern", "Thun", "Spiez", "Brig"]


@pytest.fixture
def G():
    return lg.Graph.from_edges(*ARCS)


@pytest.fixture
def U():
    return lg.Graph.from_edges(*ARCS, directed=False)


def as_scalar(number):
    return gb.Scalar.from_value(number)


def as_reduction(number):
    return gb.Vector.from_coo([1], [number]).reduce(min)


def as_element(number):
    return gb.Vector.from_coo([1], [number])[1]


@pytest.mark.parametrize("labels", [None, TOWNS])
@pytest.mark.parametrize("dtype", [bool, float, "INT8"])
def test_a_mask_means_the_vertices_that_it_selects(labels, dtype):
    G = lg.Graph.from_edges(*ARCS, labels=labels, named=labels is not None)
    v = gb.Vector.from_coo([0, 2], [0, 1], dtype, size=4)
    for mask, chosen in ((v.S, [0, 2]), (v.V, [2]), (~v.S, [1, 3]), (~v.V, [0, 1, 3])):
        names = chosen if labels is None else [labels[vertex] for vertex in chosen]
        assert lg.sssp(G, mask).distance.isequal(lg.sssp(G, names).distance)
        assert lg.all_pairs_shortest_paths(G, mask).sources.tolist() == names
        assert G.subgraph(mask).labels == names
        assert list(G.mask(mask).parent) == chosen
        each = dict.fromkeys(names, 1)
        assert lg.pagerank(G, personalization=mask).isclose(lg.pagerank(G, personalization=each))


def test_masks_that_cannot_be_meant(G):
    for call in (G.subgraph, G.mask, lambda mask: lg.bfs(G, mask)):
        with pytest.raises(TypeError, match="not a Matrix's"):
            call(G.A.S)
        with pytest.raises(lg.GraphError, match="has size 5, not 4"):
            call(~gb.Vector(bool, 5).S)
    with pytest.raises(TypeError, match="a Mask is a set"):
        lg.shortest_path(G, 0, G.mask([3]))
    with pytest.raises(TypeError, match="a Mask has none"):
        lg.modularity(G, G.mask([3]))


CALLS = {
    "source": lambda G, U, x: lg.dijkstra(G, x(2), target=x(3), cutoff=x(6.5)),
    "sources": lambda G, U, x: lg.multi_source_bfs(G, [x(2), 0]),
    "path_to": lambda G, U, x: lg.bfs(G, 0, parents=True, max_level=x(1)).path_to(x(2)),
    "index": lambda G, U, x: [G.index(x(2)), G.subgraph([x(2)]).labels, G.subgraph(x(1)).labels],
    "label": lambda G, U, x: lg.sssp(lg.Graph(G, labels=[9, 8, 7, 6], named=True), x(7)),
    "delta": lambda G, U, x: lg.delta_stepping(G, 0, delta=x(2)),
    "k": lambda G, U, x: [lg.k_shortest_paths(G, 0, 3, x(2)), lg.k_core(U, x(2))],
    "heuristic": lambda G, U, x: lg.shortest_path(G, 0, 3, heuristic=lambda v: x(0)),
    "pagerank": lambda G, U, x: lg.pagerank(G, damping=x(0.5), tol=x(1e-9), max_iter=x(99)),
    "values": lambda G, U, x: lg.pagerank(G, personalization={0: x(2), 1: 1.5}),
    "katz": lambda G, U, x: lg.katz(G, alpha=x(0.2), beta=x(2.0)),
    "louvain": lambda G, U, x: lg.louvain(U, resolution=x(1.5), seed=x(3)),
    "markov": lambda G, U, x: lg.markov_clustering(U, inflation=x(2.5), prune=x(0.01)),
    "seed": lambda G, U, x: [lg.coloring(U, seed=x(3)), lg.maximal_independent_set(U, seed=x(3))],
    "degree": lambda G, U, x: lg.degree_constrained_tree(U, x(2), x(1)),
    "dnn": lambda G, U, x: lg.sparse_dnn(G.A, [G.A], x(-1.0), cap=x(20)),
    "rules": lambda G, U, x: lg.optimum_derivations([("S", [], x(2))]).cost,
    "n": lambda G, U, x: lg.Graph.from_edges([0], [1], [x(7)], n=x(5)).A,
    "lagraph": lambda G, U, x: lagraph.SingleSourceShortestPath(G, x(0), x(2)),
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("form", [as_scalar, as_reduction, as_element])
def test_a_scalar_is_a_number(G, U, name, form):
    with gb.config.set(autocompute=False):
        answer = CALLS[name](G, U, form)
    assert is_same(plain(answer), plain(CALLS[name](G, U, lambda number: number)))


def test_scalars_that_cannot_be_meant(G):
    nothing = gb.Vector(int, 3).reduce(min)
    with pytest.raises(lg.GraphError, match="source is an empty Scalar"):
        lg.sssp(G, nothing)
    with pytest.raises(lg.GraphError, match="cutoff is an empty Scalar"):
        lg.dijkstra(G, 0, cutoff=gb.Scalar(float))
    with pytest.raises(lg.GraphError, match="k is an empty Scalar"):
        lg.k_shortest_paths(G, 0, 3, nothing)
    with pytest.raises(TypeError, match=r"must be an index, not 1\.5"):
        lg.sssp(G, as_scalar(1.5))
    with pytest.raises(IndexError, match="out of range"):
        lg.sssp(G, as_scalar(4))


def test_a_graph_makes_vertex_masks(G):
    mask = lg.Graph(G, labels=TOWNS, named=True).mask(["Brig", "Thun", "Brig"])
    assert (mask.structure, mask.complement) == (True, False)
    assert mask.parent.isequal(gb.Vector.from_coo([1, 3], True), check_dtype=True)
    for vertices in (2, [2], {2}, iter([2]), np.array([2]), np.arange(4) == 2):
        assert G.mask(vertices).parent.to_dict() == {2: True}
    assert (G.mask([]).parent.size, G.mask([]).parent.nvals) == (4, 0)
    with pytest.raises(IndexError, match="out of range"):
        G.mask([4])


@pytest.mark.parametrize(
    "pairs",
    [
        lambda: [(0, 2), (2, 1), (0, 2)],
        lambda: {(0, 2): "a", (2, 1): "b"},
        lambda: pairwise([0, 2, 1]),
        lambda: [np.array([0, 2]), [2, 1]],
        lambda: np.array([[0, 2], [2, 1]], np.uint8),
        lambda: pd.DataFrame({"from": [0, 2], "to": [2, 1]}),
        lambda: gb.Matrix.from_coo([0, 2], [2, 1], 0, nrows=4, ncols=4),
    ],
)
def test_a_graph_makes_edge_masks(G, U, pairs):
    mask = G.edge_mask(pairs())
    assert (mask.structure, mask.complement, mask.parent.dtype) == (True, False, bool)
    assert (mask.parent.shape, mask.parent.to_dicts()) == ((4, 4), {0: {2: True}, 2: {1: True}})
    assert U.edge_mask(pairs()).parent.isequal(mask.parent.ewise_add(mask.parent.T, "lor").new())


def test_edge_masks_by_name_and_of_nothing(G):
    grid = lg.Graph.from_edges([(0, 0)], [(0, 1)])
    assert grid.edge_mask([((0, 0), (0, 1))]).parent.to_dicts() == {0: {1: True}}
    named = lg.Graph(G, labels=TOWNS, named=True)
    assert named.edge_mask(np.array([["Bern", "Thun"]])).parent.to_dicts() == {0: {1: True}}
    for nothing in ([], (), iter([]), np.empty((0, 2)), np.array([])):
        assert G.edge_mask(nothing).parent.isequal(gb.Matrix(bool, 4, 4))


def test_masks_of_a_compacted_graph_have_its_size():
    G = lg.Graph.from_edges([7], [2**59], n=2**60, directed=False)
    assert G.mask(2**59).parent.isequal(gb.Vector.from_coo([2**59], True, size=2**60))
    assert G.edge_mask([(2**59, 7)]).parent.isequal(G.A)


def test_pairs_that_are_no_edges(G):
    named = lg.Graph(G, labels=TOWNS, named=True)
    with pytest.raises(lg.GraphError, match=r"lacks the edge Thun -> Bern.*other way") as caught:
        named.edge_mask([("Bern", "Thun"), ("Thun", "Bern")])
    assert caught.value.vertices == ("Thun", "Bern")
    for pairs in ((0, 1), [(0, 1, 5)], ["ab"], 3, G.A.S):
        with pytest.raises(TypeError, match="pairs must list"):
            G.edge_mask(pairs)
    with pytest.raises(lg.GraphError, match="a row"):
        G.edge_mask(np.zeros((2, 3), int))


def test_a_mask_marks_edges(U):
    marks = U.edge_mask([(2, 3), (0, 1)])
    assert lg.marked_spanning_tree(U, marks, 2).weight == 16
    assert lg.marked_spanning_tree(U, ~marks, 3).weight == 9
