import inspect
import io

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tqdm import tqdm

import lagraph_fib as lg
from lagraph_fib import tuning
from lagraph_fib.cluster import algorithms
from tests.clusters import both, table
from tests.support import QUARTERS, SMALL_INTEGERS, entries, sample

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")]

FOUR = {
    "bfs": lambda G, **options: lg.bfs(G, 0, **options).level,
    "sssp": lambda G, **options: lg.sssp(G, 0, **options).distance,
    "pagerank": lg.pagerank,
    "connected_components": lg.connected_components,
}


@st.composite
def edge_lists(draw):
    """With ties, zeros, loops, repeats, sinks and disconnected parts."""
    n, weight = draw(st.integers(1, 14)), draw(st.sampled_from([SMALL_INTEGERS, QUARTERS]))
    end, m = st.integers(0, n - 1), draw(st.integers(1, 3 * n))
    return n, draw(st.lists(st.tuples(end, end, weight), min_size=m, max_size=m))


def assert_same(found, expected):
    assert found.dtype == expected.dtype
    assert entries(found) == pytest.approx(entries(expected), rel=1e-9, abs=1e-14)


@settings(max_examples=25)
@given(edge_lists(), st.booleans(), st.integers(1, 6), st.booleans(), st.booleans())
def test_the_answers_are_networkxs(client, edge_list, directed, blocks, travels, wide):
    n, edges = edge_list
    G, _ = both(client, *map(list, zip(*edges, strict=True)), n=n, directed=directed, blocks=blocks)
    oracle, source = sample(n, edges, directed).nx, edges[0][0]
    with tuning.forced(mask_travels=travels, slice_is_wide=wide):
        tree, distance = lg.bfs(G, source, parents=True), lg.sssp(G, source).distance
        labels = lg.connected_components(G)
        scores = lg.pagerank(G, damping=0.5, weighted=wide)
    level = entries(tree.level)
    assert level == nx.single_source_shortest_path_length(oracle, source)
    assert entries(tree.parent).keys() == level.keys()
    for v, u in entries(tree.parent).items():
        assert u == v == source or (oracle.has_edge(u, v) and level[u] == level[v] - 1)
    assert entries(distance) == nx.single_source_dijkstra_path_length(oracle, source)
    parts = nx.connected_components(oracle.to_undirected())
    assert entries(labels) == {v: min(part) for part in parts for v in part}
    expected = nx.pagerank(oracle, 0.5, weight="weight" if wide else None, tol=1e-12)
    assert entries(scores) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize("directed", [True, False])
def test_a_larger_graph_as_users_run_it(client, directed):
    rng, n = np.random.default_rng(2), 30_000
    columns = (*(n * rng.random((2, 90_000)) ** 2).astype(int), rng.random(90_000))
    G = lg.distribute(table(*columns), "from", "to", "km", directed=directed, client=client)
    one = lg.Graph.from_edges(*columns, directed=directed)
    for call in (*FOUR.values(), FOUR["bfs"]):
        assert_same(call(G), call(one))


@pytest.fixture(scope="module", params=[True, False], ids=["directed", "undirected"])
def graphs(client, request):
    rng = np.random.default_rng(3)
    columns = (*rng.integers(0, 30, (2, 55)), rng.integers(0, 5, 55))
    return both(client, *columns, directed=request.param, n=32)


def test_the_options_of_the_searches(graphs):
    avoided = gb.Vector.from_coo([3, 8, 20], [True, False, True], size=32)
    allowed = gb.Vector.from_coo([0, 1, 2, *range(4, 25)], size=32)
    calls = [
        lambda G: lg.bfs(G, [0, 5, 5]).level,
        lambda G: lg.bfs(G, [0, 5], max_level=1, method="push").level,
        lambda G: lg.bfs(G=G, source=5, max_level=0).level,
        lambda G: lg.bfs(G, 31, parents=True).parent,
        lambda G: lg.sssp(G, [0, 5, 5], semiring="min_plus").distance,
    ]
    for mask in (~avoided.V, allowed.S):
        calls += [
            lambda G, mask=mask: lg.bfs(G, [0, 5], mask=mask).level,
            lambda G, mask=mask: lg.sssp(G, [0, 5], mask=mask).distance,
            lambda G, mask=mask: lg.connected_components(G, mask=mask),
        ]
    for call in calls:
        assert_same(*map(call, graphs))


@pytest.mark.parametrize(
    "options",
    [
        {"iterations": 3},
        {"iterations": 0},
        {"sinks": "drop", "damping": 0.5},
        {"weighted": True, "tol": 1e-3},
        {"personalization": {2: 1, 31: 3}, "tol": 1e-3},
    ],
    ids=str,
)
def test_the_options_of_pagerank(graphs, options):
    assert_same(*(lg.pagerank(G, **options) for G in graphs))


def test_the_results_are_the_usual_ones(client):
    G, one = both(client, [0, 1, 2], [1, 2, 3], [1.5, 2, 3])
    assert lg.bfs(G, 0, parents=True).path_to(3) == [0, 1, 2, 3]
    assert lg.to_pandas(lg.sssp(G, 0)).equals(lg.to_pandas(lg.sssp(one, 0)))


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint8, np.float32, np.uint64])
def test_narrow_weights_do_not_wrap(client, dtype):
    graphs = both(client, range(4), range(1, 5), np.array([120, 0, 120, 120]).astype(dtype))
    assert_same(*map(FOUR["sssp"], graphs))


@pytest.mark.parametrize("huge", [2**62 + 5, 1e308])
def test_only_a_distance_that_overflows_is_an_error(client, huge):
    G, one = both(client, [0, 1, 0, 2], [1, 2, 2, 3], [huge, huge, 1, huge])
    assert entries(lg.sssp(G, 0).distance) == entries(lg.sssp(one, 0).distance)
    errors = []
    for graph in (G, one):
        with pytest.raises(OverflowError) as caught:
            lg.sssp(graph, 1)
        errors.append(str(caught.value))
    assert errors[0] == errors[1]


def test_weights_that_an_algorithm_cannot_take(client):
    G, _ = both(client, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2, -3, 4])
    with pytest.raises(lg.NegativeWeightError, match="2 -> 3") as caught:
        lg.sssp(G, 0)
    assert "bellman_ford" not in str(caught.value)
    with pytest.raises(lg.NegativeWeightError, match="2 -> 3"):
        lg.pagerank(G, weighted=True)
    assert entries(lg.bfs(G, 0).level)[3] == 3
    with pytest.raises(lg.GraphError, match="scale them"):
        lg.pagerank(both(client, [0, 0], [1, 2], [1e308, 1e308])[0], weighted=True)


def test_bad_arguments_get_one_machines_errors(graphs):
    outside = ~gb.Vector.from_coo([0], size=32).S
    for call in (
        lambda G: lg.bfs(G, 32),
        lambda G: lg.bfs(G, "Bern"),
        lambda G: lg.bfs(G, 0, max_level=-1),
        lambda G: lg.bfs(G, 0, method="best"),
        lambda G: lg.bfs(G, 0, mask=outside),
        lambda G: lg.sssp(G, -1),
        lambda G: lg.sssp(G, 0, mask=outside),
        lambda G: lg.pagerank(G, damping=2),
        lambda G: lg.pagerank(G, max_iter=2),
        lambda G: lg.pagerank(G, personalization={0: -1}),
    ):
        errors = []
        for G in graphs:
            with pytest.raises((ValueError, LookupError, TypeError, lg.ConvergenceError)) as caught:
                call(G)
            errors.append((caught.type, str(caught.value)))
        assert errors[0] == errors[1]


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("bfs", "method", "pull"),
        ("bfs", "edge_mask", gb.Matrix(bool, 32, 32).S),
        ("sssp", "parents", True),
        ("sssp", "semiring", "max_min"),
        ("sssp", "edge_mask", gb.Matrix(bool, 32, 32).S),
        ("sssp", "initial", {0: 1}),
        ("sssp", "no_through", [1]),
        ("connected_components", "edge_mask", gb.Matrix(bool, 32, 32).S),
    ],
)
def test_a_lacking_option_is_refused_by_name(graphs, name, option, value):
    with pytest.raises(lg.GraphError, match=f"{name} does not take .*{option}=.*DistributedGraph"):
        FOUR[name](graphs[0], **{option: value})


def takers_of_graphs():
    """The public callables whose first argument is a graph, a matrix or a result."""
    for home in (lg, lg.algebraic, lg.lagraph):
        for name in home.__all__:
            function = getattr(home, name)
            is_taker = inspect.isfunction(function) or name in ("Graph", "Hierarchy")
            others = ("read", "miles", "counting", "precompile", "distribute", "optimum")
            if is_taker and not name.startswith(others) and not (home is lg and name in FOUR):
                yield pytest.param(function, id=f"{home.__name__}.{name}")


@pytest.fixture(scope="module")
def small(client):
    return both(client, [0, 1, 2], [1, 2, 0])[0]


@pytest.mark.parametrize("function", list(takers_of_graphs()))
def test_any_other_function_refuses_and_names_the_four(small, function, tmp_path):
    given = {"path": tmp_path / "g.mtx", "pattern": "a", "grammar": "S -> a", "weights": []}
    _, *needed = (
        given.get(name, 1)
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is parameter.empty and parameter.kind < parameter.VAR_POSITIONAL
    )
    with pytest.raises(TypeError, match="bfs, sssp, pagerank, connected_components"):
        function(small, *needed)


@pytest.mark.parametrize("name", FOUR)
def test_progress(small, name, capsys):
    options = {"iterations": 3} if name == "pagerank" else {}
    with tqdm(file=io.StringIO()) as bar:
        FOUR[name](small, progress=bar, **options)
        assert bar.n == (2 if name == "connected_components" else 3)
    FOUR[name](small)
    assert capsys.readouterr().err == ""
    FOUR[name](small, progress=True)
    assert name in capsys.readouterr().err


@pytest.mark.parametrize("name", ["bfs", "sssp"])
def test_a_long_search_warns_once_and_goes_on(client, name, monkeypatch):
    G, _ = both(client, range(12), range(1, 13))
    assert FOUR[name](G).nvals == 13
    monkeypatch.setattr(algorithms, "MANY_STEPS", 5)
    with pytest.warns(lg.GraphWarning, match=f"{name} has taken 5 steps.*small diameter") as caught:
        assert FOUR[name](G).nvals == 13
    assert [w.filename for w in caught if w.category is lg.GraphWarning] == [__file__]


@pytest.mark.parametrize("directed", [True, False])
def test_components_of_a_long_path_take_few_rounds(client, directed):
    order = np.random.default_rng(4).permutation(4096)
    G, _ = both(client, order[:-1], order[1:], directed=directed)
    with tqdm(file=io.StringIO()) as bar:
        assert set(entries(lg.connected_components(G, progress=bar)).values()) == {0}
        assert bar.n <= 2 * 12
