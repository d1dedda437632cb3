"""``distance_table`` and ``pair_distances``, by searches and by a hierarchy."""

import math
import pickle
from itertools import product

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib import tuning
from lagraph_fib.grb import memory
from tests.hierarchy.shapes import ALWAYS, FORMS, roads
from tests.paths.oracle import assert_negative_cycle, true_distances
from tests.support import entries, graph, random_sample, sample, samples
from tests.workspaces import assert_clean

each_method = pytest.mark.parametrize("method", ["auto", "search", "hierarchy"])
SEARCHES = st.fixed_dictionaries(
    {
        "backward_table_pays": st.booleans(),
        "targets_are_everywhere": st.booleans(),
        "search_threads_pay": st.booleans(),
        "rows_share_a_kernel": st.booleans(),
        "whole_rows_pay": st.booleans(),
        "target_labels_pay": st.booleans(),
        "pairs_per_search": st.sampled_from([1, 2, 99]),
        "table_rows": st.sampled_from([2, 99]),
        "pairs_per_block": st.sampled_from([3, 99]),
        "hierarchy_pays": st.booleans(),
    }
)
WAYS = [("search", "table alone"), ("auto", "levels and a search")] + [
    ("hierarchy", form) for form in ("levels and a table", "levels and a search", "search alone")
]
few = settings(max_examples=settings().max_examples // 2)


def true_table(oracle, sources, targets=None, cutoff=None):
    true = {s: true_distances(oracle, [s]) for s in set(sources)}
    columns = range(len(oracle)) if targets is None else targets
    return {
        (i, j): true[s][t]
        for (i, s), (j, t) in product(enumerate(sources), enumerate(columns))
        if t in true[s] and (cutoff is None or true[s][t] <= cutoff)
    }


def true_pairs(oracle, origins, destinations):
    return {i: d for (i, j), d in true_table(oracle, origins, destinations).items() if i == j}


def with_potentials(drawn, potential):
    """Negative weights, and no negative cycle."""
    arcs = nx.DiGraph(drawn.nx).edges(data="weight")
    shifted = [(u, v, w + potential[u] - potential[v]) for u, v, w in arcs]
    return sample(len(drawn.nx), shifted, True)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "form"), WAYS)
@few
@given(samples(min_n=2), SEARCHES, st.integers(0, 999))
def test_small_graphs(method, form, drawn, switches, seed):
    rng, n = np.random.default_rng(seed), drawn.G.n
    G, oracle = with_potentials(drawn, rng.integers(0, 9, n).tolist()) if seed % 2 else drawn
    sources, targets = rng.integers(0, n, (2, 6)).tolist()
    cutoff = [None, None, 0, -1, 2.5, 5, math.inf][rng.integers(7)]
    with tuning.forced(**FORMS[form] | switches):
        for ends in (targets[: rng.integers(7)], None):
            table = lg.distance_table(G, sources, ends, cutoff=cutoff, method=method)
            assert entries(table.distance) == true_table(oracle, sources, ends, cutoff)
            assert table.sources.tolist() == sources
            assert table.targets.tolist() == (list(range(n)) if ends is None else ends)
            assert table.distance.shape == (6, len(table.targets))
        found = lg.pair_distances(G, sources, targets, method=method)
    assert entries(found) == true_pairs(oracle, sources, targets)
    assert found.dtype == table.distance.dtype == lg.sssp(G, 0).distance.dtype
    assert_clean(G)


@each_method
@pytest.mark.parametrize("text", ["0>1:1 1>2:2", "0>1:-1 1>2:2", "0-1 1-2"])
def test_empty_lists(text, method):
    G = graph(text)
    assert lg.distance_table(G, [], [1], method=method).distance.shape == (0, 1)
    assert lg.distance_table(G, [], method=method, cutoff=1).distance.shape == (0, 3)
    empty = lg.distance_table(G, [0, 1, 1], [], method=method)
    assert (empty.distance.shape, len(empty.to_pandas())) == ((3, 0), 0)
    assert "DistanceTable" in repr(empty)
    assert "DistanceTable" in empty._repr_html_()
    assert lg.pair_distances(G, [], [], method=method).size == 0
    assert lg.distance_table(sample(0, [], True).G, [], method=method).distance.shape == (0, 0)


@each_method
def test_a_negative_cycle_counts_only_if_a_source_reaches_it(method):
    G, oracle = sample(
        6, [(0, 1, 1), (1, 2, -3), (2, 1, 2), (2, 3, 1), (3, 4, -2), (4, 5, 7)], True
    )
    found = lg.distance_table(G, [3, 4, 5], [5], cutoff=5, method=method).distance
    assert entries(found) == {(0, 0): 5, (2, 0): 0}
    assert entries(lg.pair_distances(G, [3, 4], [4, 0], method=method)) == {0: -2}
    for function in (lg.distance_table, lg.pair_distances):
        with pytest.raises(lg.NegativeCycleError) as caught:
            function(G, [3, 0], [4, 5], method=method)
        assert_negative_cycle(oracle, caught.value.cycle)


@each_method
def test_a_negative_loop_or_undirected_edge_is_a_negative_cycle(method):
    for text, function in product(
        ["0>1:1 1>1:-1", "0-1:-1"], [lg.distance_table, lg.pair_distances]
    ):
        with pytest.raises(lg.NegativeCycleError):
            function(graph(text), [0], [1], method=method)


@each_method
@pytest.mark.parametrize("heavy", [2**53 + 1, 2**62 + 1, 2**63 - 9, -(2**62), -(2**55) - 1, -1e30])
def test_extreme_weights_are_exact(heavy, method):
    G, oracle = sample(6, [(0, 1, 1), (1, 2, heavy), (2, 3, 3), (3, 4, 4), (5, 3, 1)], True)
    for targets in (None, [4]):
        table = lg.distance_table(G, range(6), targets, method=method)
        assert entries(table.distance) == true_table(oracle, range(6), targets)
    ends = [0, 2, 5, 4], [4, 4, 4, 0]
    assert entries(lg.pair_distances(G, *ends, method=method)) == true_pairs(oracle, *ends)


@each_method
@pytest.mark.parametrize("heavy", [2**62 + 1, -(2**62) - 1, 1e308])
def test_a_distance_that_does_not_fit_is_refused(heavy, method):
    G = graph(f"0>1:{heavy} 1>2:{heavy}")
    for function in (lg.distance_table, lg.pair_distances):
        with pytest.raises(OverflowError):
            function(G, [0], [2], method=method)
    assert entries(lg.distance_table(G, [1], [2], method=method).distance) == {(0, 0): heavy}


@each_method
def test_an_infinite_weight_is_no_edge(method):
    G = graph("0>1:1.5 1>2:inf 0>3:-2 3>2:4 2>4:inf")
    assert entries(lg.distance_table(G, [0, 1], [2, 4], method=method).distance) == {(0, 0): 2}
    assert entries(lg.pair_distances(G, [1, 0], [2, 2], method=method)) == {1: 2}


def towns():
    return lg.Graph.from_edges(["Bern", "Thun", "Bern"], ["Thun", "Brig", "Brig"], [1, 2, 5])


def askers(G):
    """The two functions of a graph, and the two methods of its hierarchy."""
    H = lg.Hierarchy(G)
    yield H.distance_table, H.pair_distances
    yield (
        lambda *arguments, **options: lg.distance_table(G, *arguments, **options),
        lambda *arguments, **options: lg.pair_distances(G, *arguments, **options),
    )


def test_a_table_is_shown_and_stored_by_name():
    for ask, pair in askers(towns()):
        assert entries(pair(["Brig", "Bern"], ["Bern", "Brig"])) == {1: 3}
        made = ask(["Thun", "Bern", "Thun"], ["Brig", "Bern"])
        for table in (made, pickle.loads(pickle.dumps(made))):
            assert table.sources.tolist() == ["Thun", "Bern", "Thun"]
            assert table.targets.tolist() == ["Brig", "Bern"]
            assert table.to_pandas().reset_index().to_numpy().tolist() == [
                ["Thun", "Brig", 2],
                ["Bern", "Brig", 3],
                ["Bern", "Bern", 0],
                ["Thun", "Brig", 2],
            ]
            assert table.to_pandas().index.names == ["source", "target"]
            assert repr(table).startswith("<DistanceTable: 3 sources, 2 targets, 4 of 6 pairs")
            assert table._repr_html_().count("Brig") == 3
        assert ask("Thun").targets.tolist() == list(towns().labels)


def test_a_table_takes_the_labels_of_a_graph_of_its_size():
    table = lg.distance_table(graph("0>1:4 1>2:1"), [0], [2])
    labelled = lg.Graph(graph("0>1:4 1>2:1"), labels=["a", "b", "c"])
    assert lg.to_pandas(table, labelled)["distance"].to_dict() == {("a", "c"): 5}
    with pytest.raises(lg.GraphError, match="3 vertices"):
        lg.to_pandas(table, graph("0>1"))


def test_a_matrix_of_2_to_the_60_rows():
    a, b, c = 5, 2**55 + 1, 2**60 - 1
    A = gb.Matrix.from_coo([a, b, a], [b, c, c], [1, 2, 5], nrows=2**60, ncols=2**60)
    for ask, pair in askers(A):
        assert entries(pair([c, a], [a, c])) == {1: 3}
        table = pickle.loads(pickle.dumps(ask([b, a], [c, a])))
        assert (table.sources.tolist(), table.targets.tolist()) == ([b, a], [c, a])
        assert table.to_pandas()["distance"].to_dict() == {(b, c): 2, (a, c): 3, (a, a): 0}
        assert "2 sources" in repr(table)
        assert table._repr_html_().count(str(c)) == 2
        whole = ask([b])
        assert whole.to_pandas()["distance"].to_dict() == {(b, b): 0, (b, c): 2}
    with tuning.forced(**ALWAYS, core_vertices=0):
        H = pickle.loads(pickle.dumps(lg.Hierarchy(A)))
    assert H.shortest_path(a, c).vertices == [a, b, c]
    assert entries(H.sssp(b).distance) == {b: 0, c: 2}
    assert H.level(0)[0].shape == A.shape


def test_bad_arguments():
    for ask, pair in askers(graph("0>1:1 1>2:2")):
        for call, error, told in [
            (lambda: ask([3]), IndexError, "source"),  # noqa: B023
            (lambda: ask([0], [-1]), IndexError, "target"),  # noqa: B023
            (lambda: ask([0.5]), TypeError, "index|indices"),  # noqa: B023
            (lambda: ask([0], cutoff=math.nan), lg.GraphError, "cutoff"),  # noqa: B023
            (lambda: ask([0], cutoff="3"), lg.GraphError, "cutoff"),  # noqa: B023
            (lambda: ask([0], progress="yes"), TypeError, "progress must be"),  # noqa: B023
            (lambda: ask([0], executor=4), TypeError, "executor must be"),  # noqa: B023
            (lambda: pair([0, 1], [2]), lg.GraphError, "2 and 1.*distance_table"),  # noqa: B023
            (lambda: pair([7], [2]), IndexError, "origin"),  # noqa: B023
            (lambda: pair([0], [7]), IndexError, "destination"),  # noqa: B023
        ]:
            with pytest.raises(error, match=told):
                call()
    for function in (lg.distance_table, lg.pair_distances):
        with pytest.raises(lg.GraphError, match="hierarchy"):
            function(towns(), ["Bern"], ["Thun"], method="contraction")
        with pytest.raises(LookupError, match="Sion"):
            function(towns(), ["Bern"], ["Sion"])


@each_method
def test_a_table_that_cannot_fit_is_refused_first(method, monkeypatch):
    G = random_sample(30, 90, 0, weights=range(1, 9)).G
    monkeypatch.setattr(memory, "total_memory", lambda: 5000)
    with lg.counting() as counts, pytest.raises(MemoryError, match="30 sources by 30 targets"):
        lg.distance_table(G, range(30), method=method)
    assert counts.element_calls < 10
    assert counts.bulk_calls < 30
    assert lg.distance_table(G, range(30), cutoff=0, method=method).distance.nvals == 30
    with pytest.raises(lg.GraphError, match="a lower cutoff"):
        lg.distance_table(G, range(30), cutoff=1000, method=method)


def test_searches_stop_at_the_cutoff_and_at_the_last_target():
    n = 20_000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), 1 + np.arange(n - 1) % 3, directed=False)

    def work(function, *arguments, **options):
        with lg.counting() as counts:
            function(G, *arguments, **options)
        return counts.element_calls

    whole = work(lg.distance_table, [100, 101], [n - 1, n - 2])
    assert whole > n
    assert work(lg.distance_table, [100, 101], cutoff=20) < whole / 20
    assert work(lg.distance_table, [100, 101], [90, 120]) < whole / 20
    assert work(lg.pair_distances, [100, 101], [90, 120]) < whole / 20
    assert work(lg.pair_distances, [100] * 5, range(90, 95)) < whole / 20


def test_many_sources_and_one_target_take_one_search():
    G = roads(30)
    with lg.counting() as one:
        lg.distance_table(G, [465], range(0, 900, 9), method="search")
    with lg.counting() as many:
        lg.distance_table(G, range(0, 900, 9), [465], method="search")
    assert 0 < many.element_calls < 5 * one.element_calls
