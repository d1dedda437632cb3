from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.search import levels
from lagraph_fib.tuning import forced
from tests.support import (
    entries,
    graph,
    graphalytics_graph,
    graphalytics_output,
    listed,
    random_sample,
    samples,
)

METHODS = ["auto", "push", "pull"]


def check_tree(tree, oracle, sources, max_level=None):
    expected = {v: k for k, layer in enumerate(nx.bfs_layers(oracle, sources)) for v in layer}
    expected = {v: k for v, k in expected.items() if max_level is None or k <= max_level}
    assert entries(tree.level) == expected
    assert tree.level.dtype == "INT64"
    if tree.parent is not None:
        assert tree.parent.dtype == "INT64"
        assert entries(tree.parent).keys() == expected.keys()
        for v, level in expected.items():
            path = tree.path_to(v)
            assert (path[0] in sources, path[-1], len(path)) == (True, v, level + 1)
            assert nx.is_path(oracle, path)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("thin_edges", [0, 3, 1000])
@given(sample=samples(), choices=st.data())
def test_agrees_with_networkx(method, thin_edges, sample, choices):
    sources = choices.draw(st.lists(st.integers(0, sample.G.n - 1), min_size=1, max_size=3))
    max_level = choices.draw(st.none() | st.integers(0, 3))
    saving, few = (choices.draw(st.sampled_from([0, 10**6])) for _ in range(2))
    listed = {"local_reach": few, "listed_resets": few}
    with forced(wide_level=thin_edges, pull_saving=saving, prefetch_pays=few > 0, **listed):
        for parents in (False, True):
            tree = lg.bfs(sample.G, sources, parents=parents, max_level=max_level, method=method)
            check_tree(tree, sample.nx, sorted(set(sources)), max_level)


@pytest.fixture
def products(monkeypatch):
    """The names of the bulk steps taken."""
    made = []

    def noting(call):
        def product(*operands, **how):
            made.append(call.__name__)
            call(*operands, **how)

        return product

    for step in (levels.LevelSearch._push, levels.LevelSearch._pull):
        monkeypatch.setattr(levels.LevelSearch, step.__name__, noting(step))
    return made


@pytest.mark.parametrize("directed", [False, True])
def test_auto_chooses_level_by_level(directed, products, force):
    force(wide_level=50)
    G, oracle = random_sample(2000, 8000, seed=1, directed=directed)
    check_tree(lg.bfs(G, 0, parents=True), oracle, [0])
    assert set(products) == ({"_push"} if directed else {"_push", "_pull"})
    for _ in range(30):  # the searches pay for the transpose
        tree = lg.bfs(G, 0, parents=True)
    check_tree(tree, oracle, [0])
    assert "_pull" in products


def test_pulls_are_limited_in_number(products, force):
    force(wide_level=0, pull_saving=1)
    oracle = nx.ladder_graph(100)
    check_tree(lg.bfs(oracle, 0, parents=True), oracle, [0])
    assert products.count("_pull") == levels.MOST_PULLS


def test_the_tail_of_a_lollipop_takes_no_bulk_call(products):
    oracle = nx.lollipop_graph(200, 3000)
    tree = lg.bfs(oracle, 0)
    check_tree(tree, oracle, [0])
    assert len(products) <= 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "source", "expected"),
    [
        ("0>1:0 1>2:-3", 0, [0, 1, 2]),
        ("0>1:2 1>2:inf", 0, [0, 1, None]),
        ("0>1:2 1>2:2", [0, 0, 2], [0, 1, 0]),
        ("0>0:-1 0>1:2", 0, [0, 1]),
        ("0>1", [], [None, None]),
    ],
)
def test_hard_cases(method, text, source, expected):
    assert listed(lg.bfs(graph(text), source, method=method).level) == expected


@pytest.mark.parametrize("method", METHODS)
def test_nothing_there(method):
    assert listed(lg.bfs(graph("", n=0), [], parents=True, method=method).level) == []
    assert lg.bfs(graph("", n=1), 0, parents=True, method=method).path_to(0) == [0]
    assert lg.bfs(graph("", n=3), 1, parents=True, method=method).path_to(0) is None


def test_bad_arguments():
    G = graph("0>1")
    with pytest.raises(IndexError, match="source 2 is out of range"):
        lg.bfs(G, 2)
    with pytest.raises(TypeError, match=r"G\.index"):
        lg.bfs(G, "a")
    with pytest.raises(lg.GraphError, match="max_level"):
        lg.bfs(G, 0, max_level=-1)
    with pytest.raises(lg.GraphError, match="method"):
        lg.bfs(G, 0, method="sideways")
    with pytest.raises(lg.GraphError, match="parents=True"):
        lg.bfs(G, 0).path_to(1)
    with pytest.raises(IndexError):
        lg.bfs(G, 0, parents=True).path_to(-1)
    assert listed(lg.bfs(G.A, np.int32(0), max_level=10**30).level) == [0, 1]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("given_file", "expected_file", "directed", "source"),
    [
        ("bfs/dir-input", "bfs/dir-output", True, 1),
        ("bfs/undir-input", "bfs/undir-output", False, 1),
        ("example/example-directed.e", "example/example-directed-BFS", True, 1),
        ("example/example-undirected.e", "example/example-undirected-BFS", False, 2),
    ],
)
def test_graphalytics(data, method, given_file, expected_file, directed, source):
    G = graphalytics_graph(data / "graphalytics" / given_file, directed)
    expected = graphalytics_output(data / "graphalytics" / expected_file)
    level = entries(lg.bfs(G, G.index(source), method=method).level)
    assert {G.labels[v]: k for v, k in level.items()} == {
        label: k for label, k in expected.items() if k < G.n
    }


def test_threads_share_a_graph():
    G, oracle = random_sample(3000, 20_000, seed=2)
    with ThreadPoolExecutor(4) as pool:
        for source, tree in enumerate(pool.map(lambda s: lg.bfs(G, s), range(8))):
            check_tree(tree, oracle, [source])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_agrees_with_the_algebraic_form_on_wide_levels(directed, method):
    rng = np.random.default_rng(4)
    ends = (20_000 * rng.random((2, 200_000)) ** 3).astype(int)  # with hubs
    G = lg.Graph.from_edges(*ends, directed=directed)
    for source in (0, int(ends[0, 0])):
        tree = lg.bfs(G, source, parents=True, method=method)
        assert tree.level.isequal(lg.algebraic.bfs(G, source).level)
        heads, tails = tree.parent.to_coo()
        level, is_child = tree.level.to_dense(-1), heads != source
        assert (level[heads] - level[tails] == is_child).all()
        assert G.to_scipy()[tails[is_child], heads[is_child]].all()


def test_names():
    G = lg.Graph(graph("0>1 1>2").A, labels=[2, 0, 1], named=True)
    assert lg.bfs(G, 2, parents=True).path_to(1) == lg.dfs(G, 2).path_to(1) == [2, 0, 1]
    assert lg.bidirectional_bfs(G, 2, 1) == [2, 0, 1]
    assert entries(lg.multi_source_bfs(G, [0])) == {(0, 1): 0, (0, 2): 1}
