"""The page for users of graphblas-algorithms names each of its functions, and every row is true."""

import inspect
import random
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import graphblas as gb
import networkx as nx
import pytest

import lagraph_fib as lg
from lagraph_fib.nx.versions import objection

ga = pytest.importorskip("graphblas_algorithms")

PAGE = Path(__file__).parents[2] / "docs" / "graphblas-algorithms.md"
TABLES = PAGE.read_text(encoding="utf-8").partition("## Paths and traversal")[2]
ROWS = re.findall(r"^\| `(.+?)` \| (?:`(.+?)`|none) \|(.*?)\|", TABLES, re.MULTILINE)
FUNCTIONS = {name: value for name, value in vars(ga).items() if inspect.isfunction(value)}
U, V = 0, 2
CONDITIONS = {
    "": lambda X: True,
    "directed": nx.is_directed,
    "undirected": lambda X: not X.is_directed(),
    "unweighted": lambda X: not nx.is_weighted(X),
    "no loops": lambda X: not nx.number_of_selfloops(X),
    "with a path": lambda X: nx.has_path(X, U, V),
    "strongly connected": lambda X: nx.is_strongly_connected(X.to_directed()),
}


def weighted(X, seed):
    rng = random.Random(seed)
    nx.set_edge_attributes(X, {edge: rng.uniform(1, 3) for edge in X.edges}, "weight")
    return X


@cache
def samples():
    """Random graphs, and some on which a rare test is true. The last two have no weights."""
    graphs = [nx.cycle_graph(3, nx.DiGraph), nx.cycle_graph(5)]
    for directed in False, True:
        dense, looped = (nx.gnm_random_graph(9, 18 + 12 * directed, k, directed) for k in (1, 2))
        looped.add_edges_from([(0, 0), (4, 4)])
        apart = nx.gnm_random_graph(10, 15, 3, directed)
        apart.remove_edges_from([edge for edge in apart.edges if U in edge])
        graphs += [dense, looped, apart]
    return [weighted(X.copy(), seed) for seed, X in enumerate(graphs)] + [graphs[2], graphs[4]]


def theirs(X):
    weight = "weight" if nx.is_weighted(X) else None
    return (ga.DiGraph if X.is_directed() else ga.Graph).from_networkx(X, weight=weight)


def names(X):
    n = len(X)
    g, h = theirs(X), theirs(weighted(nx.gnm_random_graph(n, n, 7, X.is_directed()), 7))
    S, T = (gb.Vector.from_coo(range(first, n, 3), True, size=n) for first in (0, 1))
    modules = {"lg": lg, "nx": nx, "gb": gb}
    modules |= {name: getattr(gb, name) for name in ("binary", "semiring", "unary")}
    graphs = {"g": g, "h": h, "G": lg.Graph(g), "A": g.matrix, "B": h.matrix, "n": n}
    return modules | graphs | {"u": U, "v": V, "nodes": [2, 1], "S": S, "T": T}


def values(result):
    """A number, a dict of the numbers other than zero by their places, or a list of either."""
    if hasattr(result, "new"):
        result = result.new()
    if isinstance(result, ga.Graph):
        key = result.id_to_key
        return {(key[i], key[j]): x for (i, j), x in values(result.matrix).items()}
    if isinstance(result, nx.Graph):
        return {(i, j): x for i, j, x in result.to_directed().edges(data="weight")}
    if isinstance(result, gb.Scalar):
        return result.get(0)
    if isinstance(result, gb.Matrix):
        rows, columns, entries = (part.tolist() for part in result.to_coo())
        result = dict(zip(zip(rows, columns, strict=True), entries, strict=True))
    elif isinstance(result, gb.Vector):
        result = result.to_dict()
    elif isinstance(result, set):
        result = dict.fromkeys(result, 1)
    if isinstance(result, dict):
        return {place: float(x) for place, x in result.items() if abs(x) > 1e-7}
    if isinstance(result, (list, tuple, Iterator)) or getattr(result, "ndim", 0):
        return list(map(values, result))
    return result


def assert_close(ours, expected):
    if isinstance(expected, list):
        for pair in zip(ours, expected, strict=True):
            assert_close(*pair)
    else:
        assert ours == pytest.approx(expected, abs=1e-6)


def test_the_page_names_every_function():
    assert {call.partition("(")[0] for call, _, _ in ROWS} == set(FUNCTIONS)
    for package in ga.algorithms, ga.generators, ga.linalg, ga.algorithms.operators:
        assert {name for name, _ in inspect.getmembers(package, inspect.isfunction)} <= {*FUNCTIONS}


@pytest.mark.parametrize(
    ("call", "ours", "graphs"), [pytest.param(*row, id=row[0]) for row in ROWS if row[1]]
)
def test_both_sides_of_a_row_agree(call, ours, graphs):
    for name in re.findall(r"nx\.(\w+)", ours):
        if reason := objection(name, {}):
            pytest.skip(reason)
    conditions, answers = [CONDITIONS[word.strip()] for word in graphs.split(",")], []
    for X in samples()[: None if "unweighted" in graphs else -2]:  # without weights, paths tie
        if all(holds(X) for holds in conditions):
            expected, found = values(eval(call, FUNCTIONS | names(X))), eval(ours, names(X))
            if ours.endswith(".edges"):
                assert set(expected) == {edge for i, j in found for edge in [(i, j), (j, i)]}
            else:
                assert_close(values(found), expected)
            answers.append(expected)
    if call.startswith("negative_edge_cycle"):
        cycle = nx.DiGraph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1}), (2, 0, {"weight": -3})])
        answers.append(eval(call, FUNCTIONS | names(cycle)))
        assert eval(ours, names(cycle)) == answers[-1]
    assert any(answer != answers[0] for answer in answers)  # the graphs tell something


def test_the_differences_in_weights():
    X = samples()[2]
    g, plain = theirs(X), ga.Graph.from_networkx(X)
    assert set(values(plain.matrix).values()) == {1}
    assert lg.Graph(X).A.isequal(g.matrix)
    assert_close(values(lg.Graph(X, weight=None).A), values(plain.matrix))
    close = {"tol": 1e-10, "max_iter": 999}
    for ours, their, options in [
        (lg.pagerank, ga.pagerank, {}),
        (lg.hits, ga.hits, {}),
        (lg.katz, ga.katz_centrality, {"alpha": 0.01}),
        (lg.eigenvector_centrality, ga.eigenvector_centrality, {}),
    ]:
        assert_close(values(ours(g, **options, **close)), values(their(plain, **options, **close)))
    assert values(ga.floyd_warshall(g)) == values(lg.multi_source_bfs(g, range(len(g))))


def test_where_theirs_differs_from_networkx_ours_does_not():
    undirected, looped, apart = samples()[2], samples()[6], samples()[7]
    katz = {"alpha": 0.01, "tol": 1e-10}
    for their, ours, expected in [
        (
            ga.katz_centrality(theirs(apart), **katz),
            lg.katz(apart, **katz, weighted=True),
            nx.katz_centrality(apart, **katz, weight="weight"),
        ),
        (
            ga.clustering_directed(theirs(looped)),
            nx.clustering(lg.Graph(looped)),
            nx.clustering(looped),
        ),
        (
            ga.square_clustering(theirs(undirected)),
            lg.square_clustering(undirected),
            nx.square_clustering(undirected),
        ),
        (
            ga.floyd_warshall_predecessor_and_distance(theirs(undirected), True)[0][U, :],
            lg.all_pairs_shortest_paths(undirected, parents=True).parent[U, :],
            nx.floyd_warshall_predecessor_and_distance(undirected)[0][U],
        ),
    ]:
        assert values(ours) == pytest.approx(values(expected), abs=1e-6) != values(their)


def test_the_differences_in_types():
    g = theirs(samples()[4])
    G = lg.Graph(g)
    assert G.A is g.matrix
    assert lg.triangles(G).shape == (ga.total_triangles(g), 3)
    assert ga.clustering(g).nvals < lg.local_clustering(G).nvals == G.n
    assert (type(nx.pagerank(g)).__name__, type(nx.pagerank(G))) == ("NodeMap", dict)
    one_way = gb.Matrix.from_coo([0], [1], 1, nrows=2, ncols=2)
    assert not ga.Graph(one_way).is_directed()
    assert lg.Graph(one_way).directed
    for graph in g, G:
        with pytest.raises(NotImplementedError):
            nx.is_tree(graph)
        with nx.config(fallback_to_nx=True):
            assert not nx.is_tree(graph)
