"""Conversion, its cache, and the calls that the backend takes or leaves."""

import copy
import inspect
import io
import logging
import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from lagraph_fib.nx import interface, limits, payoff, signatures, versions
from lagraph_fib.nx.info import FAMILY_OF
from lagraph_fib.nx.interface import backend

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

# Served only at their defaults.
DECLINED = {"kwargs", "flow_func", "partition", "interchange", "sp", "e", "sources", "neighbors"}
OURS = {"backend": "lagraph_fib"}


def chain(*weights, kind=nx.DiGraph):
    G = kind()
    G.add_weighted_edges_from((i, i + 1, weight) for i, weight in enumerate(weights))
    return G


def lengths(G, source=0, **options):
    return nx.single_source_dijkstra_path_length(G, source, **options, **OURS)


@pytest.fixture
def triangle():
    G = nx.Graph()
    G.add_edge("a", "b", w=1, toll=9)
    G.add_edge("b", "c", w=1)
    G.add_edge("a", "c", w=5, toll=0.5)
    return G


def test_networkx_starts_and_answers_small_calls_without_our_libraries():
    script = """
import sys, networkx as nx
assert "lagraph_fib" in nx.pagerank.backends
ours = {name for name in sys.modules if name.startswith("lagraph_fib.")}
assert ours == {"lagraph_fib.nx", "lagraph_fib.nx.info"}, ours
assert not {"numpy", "graphblas", "numba"} & set(sys.modules)
nx.config.backend_priority.algos = ["lagraph_fib"]
assert nx.triangles(nx.complete_graph(3)) == {0: 1, 1: 1, 2: 1}
assert "lagraph_fib.nx.interface" in sys.modules
assert not {"graphblas", "numba"} & set(sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_each_adapter_takes_the_parameters_of_networkx():
    assert set(nx.utils.backends.backend_info["lagraph_fib"]["functions"]) == set(FAMILY_OF)
    for name in FAMILY_OF:
        _, *theirs = signatures.signature(name).parameters
        assert interface._adapter(name)[1] >= {"G", *theirs} - limits.HINTS - DECLINED, name
    assert not hasattr(backend, "is_planar")


def test_a_parameter_of_a_later_networkx_is_declined(monkeypatch, triangle):
    later = inspect.signature(lambda G, nodes=None, novelty=None: None)
    monkeypatch.setattr(interface, "signature", lambda name: later)
    converted = backend.convert_from_nx(triangle)
    assert backend.triangles(converted, "a") == 1
    with pytest.raises(NotImplementedError, match="novelty"):
        backend.triangles(converted, novelty=3)


def test_a_cached_weighted_conversion_serves_unweighted_calls(triangle):
    assert nx.betweenness_centrality(triangle, weight="w", **OURS)["b"] == 1
    with pytest.warns(UserWarning, match="cached graph is being used"):
        assert nx.betweenness_centrality(triangle, **OURS)["b"] == 0
    assert nx.single_source_shortest_path_length(triangle, "a", **OURS)["c"] == 1
    assert nx.pagerank(triangle, weight=None, **OURS)["b"] == pytest.approx(1 / 3)


def test_one_conversion_serves_every_attribute_and_default(triangle):
    converted = backend.convert_from_nx(triangle, edge_attrs={"toll": 100})
    for weight in ("w", "toll", "absent", None, "w"):
        expected = nx.single_source_dijkstra_path_length(triangle, "a", weight=weight)
        assert nx.single_source_dijkstra_path_length(converted, "a", weight=weight) == expected
    assert backend.convert_to_nx(converted) is triangle
    with nx.config(fallback_to_nx=True):
        assert nx.is_planar(converted)


def test_parallel_edges_are_merged_as_each_function_needs():
    G = nx.MultiDiGraph([(0, 1, {"weight": 3}), (0, 1, {"weight": 8}), (0, 2, {"weight": 4})])
    assert lengths(G) == {0: 0, 1: 3, 2: 4}
    for weight in ("weight", None):
        assert nx.pagerank(G, weight=weight, **OURS) == pytest.approx(nx.pagerank(G, weight=weight))


def test_changes_are_seen_in_the_graph_and_through_its_views():
    G = chain(2, 3)
    view = nx.subgraph_view(G)
    assert lengths(G)[2] == lengths(view)[2] == 5
    G.add_edge(0, 2, weight=1)
    assert lengths(G)[2] == lengths(view)[2] == 1


def test_a_view_that_hides_parallel_edges():
    G = nx.MultiGraph(nx.complete_graph(4))
    assert lengths(G.edge_subgraph([(0, 1, 0), (1, 2, 0)])) == {0: 0, 1: 1, 2: 2}


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda G: pickle.loads(pickle.dumps(G))])
def test_a_graph_with_a_cached_conversion_can_be_copied(clone):
    G = chain(2, 3)
    assert lengths(G) == lengths(clone(G))


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_a_pickle_of_the_users_graph_holds_nothing_of_ours(protocol):
    class Without(pickle.Unpickler):
        def find_class(self, module, name):
            assert module.partition(".")[0] in ("networkx", "builtins", "__builtin__")
            return super().find_class(module, name)

    G = chain(2, 3)
    results = [lengths(G), nx.minimum_spanning_tree(G.to_undirected(), **OURS)]
    loaded, _ = Without(io.BytesIO(pickle.dumps((G, results), protocol))).load()
    assert lengths(loaded) == lengths(loaded) == {0: 0, 1: 2, 2: 5}


@pytest.mark.parametrize("view", [False, True])
@pytest.mark.parametrize(
    "change", [lambda G: G.remove_node(2), lambda G: G.add_edge(1, 4), lambda G: G.add_node(9)]
)
@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("all_pairs_shortest_path_length", 0),
        ("all_pairs_dijkstra_path_length", 0),
        ("all_pairs_dijkstra_path_length", 1),
        ("shortest_path_length", 1),
        ("connected_components", 0),
        ("minimum_spanning_edges", 0),
        ("minimum_spanning_edges", 1),
    ],
)
def test_a_generator_sees_a_change_as_networkxs_does(name, read, change, view):
    def outcome(backend):
        G = chain(2, 3, 4, 5, kind=nx.Graph)
        items = getattr(nx, name)(nx.subgraph_view(G) if view else G, backend=backend)
        first = list(islice(items, read))
        change(G)
        try:
            return first + list(items)
        except RuntimeError as error:
            return str(error)

    assert outcome("lagraph_fib") == outcome("networkx")


@pytest.mark.parametrize(
    ("version", "arguments", "runs"),
    [((3, 6), {"k": 1}, True), ((3, 5), {"k": 1}, False), ((3, 5), {}, True), ((3, 3), {}, False)],
)
def test_what_an_older_networkx_computes_otherwise_is_left_to_it(
    monkeypatch, triangle, version, arguments, runs
):
    monkeypatch.setattr(versions, "VERSION", version)
    assert (backend.can_run("edge_betweenness_centrality", (triangle,), arguments) is True) == runs
    if not runs:  # some releases do not ask first
        with pytest.raises(NotImplementedError, match="from NetworkX 3"):
            backend.edge_betweenness_centrality(backend.convert_from_nx(triangle), **arguments)


def test_subgraphs_have_their_own_attributes(triangle):
    before = copy.deepcopy(triangle)
    for part in (nx.minimum_spanning_tree(triangle, **OURS), nx.k_truss(triangle, 3, **OURS)):
        part.graph["seen"] = part.nodes["a"]["seen"] = part["a"]["b"]["seen"] = True
    assert nx.utils.graphs_equal(triangle, before)


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ((2**60 + 1, 1), 2**60 + 2),
        ((np.int8(100), np.int8(90)), 190),
        ((True, False), 1),
        ((np.float64(0.5), 2), 2.5),
        ((2e-10, 3e-10), 2e-10 + 3e-10),
    ],
)
def test_sums_are_exact(weights, total):
    found = lengths(chain(*weights))[2]
    assert (found, type(found)) == (total, type(total))


@pytest.mark.parametrize("weight", ["1", None, Fraction(1, 3), Decimal(1), 1j, np.float32(1)])
def test_weights_of_other_types_are_declined(weight):
    reason = backend.can_run("dijkstra_path", (chain(1, weight), 0, 1), {})
    assert type(weight).__name__ in reason
    with pytest.raises(NotImplementedError) as caught:
        lengths(chain(*[1] * limits.EDGES_SAMPLED, weight))
    assert str(caught.value.__cause__) == reason


@pytest.mark.parametrize(
    ("weights", "reason"),
    [
        ((1, -1), "negative"),
        ((1, math.inf), "infinite"),
        ((1, math.nan), "NaN"),
        ((2**62, 2**62), "overflow"),
        ((1e308, 1e308), "overflow"),
        ((2**70, 1), "too large"),
        ((2**60 + 1, 0.5), "mix"),
    ],
)
def test_a_generator_declines_before_it_is_iterated(weights, reason):
    with pytest.raises(NotImplementedError) as caught:
        nx.all_pairs_dijkstra(chain(*weights), **OURS)
    assert reason in str(caught.value.__cause__)


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("johnson", {"weight": lambda u, v, data: 1}, "function"),
        ("closeness_centrality", {"distance": lambda u, v, data: 1}, "function"),
        ("all_pairs_dijkstra", {"cutoff": -1}, "cutoff"),
        ("all_pairs_dijkstra", {"cutoff": Fraction(1, 2)}, "cutoff"),
        ("square_clustering", {}, "for directed"),
        ("astar_path", {"heuristic": max, "cutoff": 1}, "heuristic"),
        ("maximum_flow", {"capacity": lambda u, v, data: 1}, "function"),
        ("betweenness_centrality_subset", {"sources": [0], "targets": [1]}, "targets"),
        ("betweenness_centrality_subset", {"sources": [0, 0], "targets": [0, 1]}, "repeated"),
        ("betweenness_centrality_subset", {"sources": iter([0]), "targets": [0, 1]}, "once"),
        ("is_planar", {}, "not served"),
    ],
)
def test_can_run_gives_the_reason(name, arguments, reason):
    assert reason in backend.can_run(name, (chain(1),), arguments)


def test_a_graph_that_computes_its_own_edges_is_declined():
    from networkx.algorithms.approximation.kcomponents import _AntiGraph

    assert "_AntiGraph" in backend.can_run("core_number", (_AntiGraph(),), {})


@pytest.mark.parametrize(
    ("call", "G"),
    [
        (lambda G, **k: nx.betweenness_centrality(G, weight="weight", **k), chain(0, 1)),
        (nx.floyd_warshall, chain(-1, kind=nx.Graph)),
        (nx.core_number, nx.DiGraph([(0, 1), (1, 0)])),
        (nx.pagerank, chain(1, -1)),
    ],
)
def test_what_networkx_defines_otherwise_is_declined(call, G):
    with pytest.raises(NotImplementedError):
        call(G, **OURS)


def test_a_negative_cycle_stops_only_the_sources_that_reach_it():
    G = chain(6)
    G.add_weighted_edges_from([(2, 3, 1), (3, 2, -5)])
    rows = nx.all_pairs_bellman_ford_path_length(G, **OURS)
    assert [next(rows), next(rows)] == [(0, {0: 0, 1: 6}), (1, {1: 0})]
    with pytest.raises(nx.NetworkXUnbounded):
        next(rows)


def test_many_batches(force):
    force(table_batch=15)
    G = chain(1, 2, 3, 4, 5, 6)
    assert list(nx.all_pairs_dijkstra(G, **OURS)) == list(nx.all_pairs_dijkstra(G))
    ours = nx.betweenness_centrality(G, endpoints=True, **OURS)
    assert ours == pytest.approx(nx.betweenness_centrality(G, endpoints=True))


@pytest.mark.parametrize(
    ("name", "n", "arguments", "expected"),
    [
        ("betweenness_centrality", 20, {}, False),
        ("betweenness_centrality", 600, {}, True),
        ("betweenness_centrality", 600, {"k": 2}, False),
        ("closeness_centrality", 600, {"u": 0}, False),
        ("floyd_warshall", 20, {}, False),
        ("floyd_warshall", 600, {}, True),
        ("pagerank", 600, {}, False),
        ("pagerank", 4_000, {}, True),
        ("k_core", 4_000, {"core_number": {}}, False),
        ("bellman_ford_path", 4_000, {"source": 0, "target": 1}, True),
        ("single_source_dijkstra", 4_000, {"source": 0}, False),
        ("single_source_dijkstra", 11_000, {"source": 0}, True),
        ("single_source_dijkstra", 11_000, {"source": 0, "target": 1}, False),
        ("single_source_dijkstra", 11_000, {"source": 0, "cutoff": 1}, False),
        ("shortest_path", 11_000, {}, False),
        ("maximum_flow", 100, {"_s": 0, "_t": 1}, False),
        ("maximum_flow", 1_000, {"_s": 0, "_t": 1}, True),
        ("maximum_branching", 100, {}, True),
        ("diameter", 1_000, {}, True),
        ("diameter", 1_000, {"usebounds": True}, False),
        ("eccentricity", 1_000, {"v": 0}, False),
        ("degree_centrality", 11_000, {}, False),
        ("bfs_layers", 11_000, {"sources": 0}, False),
        ("descendants", 11_000, {"source": 0}, False),
        ("maximal_independent_set", 11_000, {"nodes": [0]}, True),
        ("ego_graph", 4_000, {"n": 0, "radius": 2}, False),
        ("ego_graph", 4_000, {"n": 0, "radius": 3_500}, True),
        ("jaccard_coefficient", 4_000, {"ebunch": [(0, 1)]}, False),
        ("jaccard_coefficient", 4_000, {"ebunch": [(0, 1)] * 4_000}, True),
        ("jaccard_coefficient", 4_000, {}, True),
        ("shortest_simple_paths", 8_000, {"source": 0, "target": 9}, False),
        ("shortest_simple_paths", 8_000, {"source": 0, "target": 7_999}, True),
        ("shortest_simple_paths", 8_000, {"source": 0, "target": 4_000}, False),
        ("shortest_simple_paths", 8_000, {"source": 0, "target": 4_000, "weight": "w"}, True),
    ],
)
def test_should_run(name, n, arguments, expected):
    verdict = backend.should_run(name, (nx.path_graph(n),), arguments)
    assert verdict is True if expected else isinstance(verdict, str)


@pytest.mark.parametrize(
    "name", ["all_pairs_shortest_path_length", "all_pairs_dijkstra", "closeness_centrality"]
)
def test_many_searches_that_reach_little_are_left_to_networkx(name):
    G = nx.Graph((i, i + 1) for i in range(5_000) if i % 5)
    assert "reach little" in backend.should_run(name, (G,), {})
    nx.add_path(G, range(5_000))
    assert backend.should_run(name, (G,), {}) is True


def test_a_search_is_judged_by_what_it_reaches(monkeypatch):
    def runs(source):
        return backend.should_run("single_source_dijkstra", (G, source), {}) is True

    G = nx.path_graph(11_000, nx.DiGraph)
    assert [runs(0), runs(10_990), runs(0), runs("absent")] == [True, False, True, False]
    looks = []
    monkeypatch.setattr(payoff, "reach", lambda *a, **k: looks.append(a))
    assert not any(runs(10_990) for _ in range(1_000))
    assert len(looks) < 100
    monkeypatch.undo()
    assert any(runs(0) for _ in range(payoff.STREAK))
    assert runs(0)


@pytest.mark.parametrize("name", ["astar_path", "dijkstra_path", "bidirectional_dijkstra"])
def test_routes_run_here_once_enough_long_ones_have_been_asked_for(name):
    def runs(graph, target):
        return backend.should_run(name, (graph, 0, target), {}) is True

    G = nx.path_graph(3_000)
    assert [runs(G, 2_999) for _ in range(10)] == [False] * 8 + [True] * 2
    assert not runs(G, 5)
    view = nx.subgraph_view(G)  # would be converted for each call
    assert not any(runs(view, 2_999) for _ in range(10))


def test_a_traversal_runs_here_once_the_graph_is_converted(caplog):
    G = nx.path_graph(11_000)
    with nx.config(backend_priority=["lagraph_fib"]), caplog.at_level(logging.DEBUG, "networkx"):
        assert nx.is_connected(G)
        assert "Using backend 'lagraph_fib'" not in caplog.text
        assert not any(nx.triangles(G).values())
        assert nx.is_connected(G)
    assert "Using backend 'lagraph_fib' for call to 'is_connected'" in caplog.text


def test_a_declined_call_falls_back_to_networkx():
    G = chain(*[1] * 11_000, Fraction(1, 2))
    with nx.config(backend_priority=["lagraph_fib"]):
        assert nx.single_source_dijkstra_path_length(G, 0)[11_001] == Fraction(22_001, 2)
