"""Every form of hierarchy answers as NetworkX does."""

import math
import pickle
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.hierarchy.shapes import ALWAYS, CORES, FORMS
from tests.paths.oracle import assert_is_path, true_distances
from tests.support import QUARTERS, SMALL_INTEGERS, entries, graph, random_sample, sample, samples

each_form = pytest.mark.parametrize("form", FORMS)
few = settings(max_examples=settings().max_examples // 4)
MOSTLY_ZERO = st.sampled_from([0, 0, 0, 1])


def assert_answers(H, oracle, seed=0, rel=0):
    """Of every kind, about up to eight vertices."""
    rng, n = np.random.default_rng(seed), len(oracle)
    true = dict(nx.all_pairs_dijkstra_path_length(oracle))

    def same(found, expected):
        assert entries(found) == (pytest.approx(expected, rel=rel, abs=0) if rel else expected)

    sources, targets = rng.permutation(n)[:8].tolist(), rng.integers(0, n, 8).tolist()
    middling = sorted(true[sources[0]].values())[len(true[sources[0]]) // 2]
    for by_labels in (False, True):
        for ends, cutoff in (None, None), (targets, None if rel else middling):
            with tuning.forced(target_labels_pay=by_labels):
                table = H.distance_table(sources, ends, cutoff=cutoff)
            expected = {
                (i, j): true[s][t]
                for (i, s), (j, t) in product(enumerate(sources), enumerate(ends or range(n)))
                if t in true[s] and (cutoff is None or true[s][t] <= cutoff)
            }
            same(table.distance, expected)
    pairs = list(product(sources, dict.fromkeys(targets)))
    expected = {k: true[s][t] for k, (s, t) in enumerate(pairs) if t in true[s]}
    same(H.pair_distances(*zip(*pairs, strict=True)), expected)
    for k, (s, t) in enumerate(pairs):
        route = H.shortest_path(s, t)
        assert (route is None) == (k not in expected)
        if route is not None:
            assert abs(route.length - expected[k]) <= rel * expected[k]
            assert_is_path(oracle, route.vertices, [s], t, expected[k])
    for starts in sources[:1], targets[:3]:
        same(H.sssp(starts).distance, true_distances(oracle, starts))


@pytest.mark.slow
@each_form
@few
@given(samples(weights=(SMALL_INTEGERS, QUARTERS, MOSTLY_ZERO), min_n=5), st.integers(0, 99))
def test_small_graphs(form, drawn, seed):
    with tuning.forced(**FORMS[form]):
        H = lg.Hierarchy(drawn.G)
    assert_answers(H, drawn.nx, seed)


WEIGHTS = {
    "ties": [1, 2],
    "all zero": [0],
    "mostly zero": [0.0, 0.0, 0.0, 0.5],
    "beyond floats": [1, 2**53 + 1, 2**53 + 2],
    "tenths": [0.1, 0.2, 0.3, 0.7],
    "lost in rounding": [1e30, 1.0, 1.0, 3e30, 1e-30],
}


@pytest.mark.slow
@pytest.mark.parametrize("core", CORES)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_awkward_weights(weights, directed, core, force):
    force(**CORES[core])
    G, oracle = random_sample(
        40, 70 + 30 * directed, 1, directed=directed, weights=WEIGHTS[weights]
    )
    rel = 1e-14 if weights in ("tenths", "lost in rounding") else 0
    assert_answers(lg.Hierarchy(G), oracle, rel=rel)


@pytest.mark.parametrize("form", ["table alone", "levels and a table"])
@pytest.mark.parametrize("heavy", [2**56 + 1, 2**59 + 1, 2**62 - 1, 2**62 + 1, 2**63 - 9, 1e308])
def test_distances_near_the_largest(heavy, form, force):
    force(**FORMS[form])
    edges = [(0, 1, 1), (1, 2, heavy), (2, 3, 3), (3, 4, 4), (1, 3, heavy), (5, 0, 1), (6, 6, 0)]
    G, oracle = sample(7, edges, True)
    assert_answers(lg.Hierarchy(G), oracle)


def test_the_largest_integer_is_a_distance_and_one_more_is_refused():
    H = lg.Hierarchy(graph(f"0>1:{2**63 - 1} 1>2:1"))
    assert entries(H.distance_table([0], [1]).distance) == {(0, 0): 2**63 - 1}
    assert entries(H.pair_distances([0, 1], [1, 2])) == {0: 2**63 - 1, 1: 1}
    assert H.shortest_path(0, 1).length == 2**63 - 1
    for ask in (
        lambda: H.distance_table([0], [2]),
        lambda: H.pair_distances([0], [2]),
        lambda: H.shortest_path(0, 2),
        lambda: H.sssp(0),
    ):
        with pytest.raises(OverflowError):
            ask()


@pytest.mark.parametrize("directed", [False, True])
def test_shortcuts_that_grow_too_heavy_end_the_levels(directed, force):
    force(**ALWAYS, core_vertices=0)
    G, oracle = sample(30, [(v, v + 1, 2**55 - 2**52 + v) for v in range(29)], directed)
    assert_answers(lg.Hierarchy(G), oracle)


@each_form
def test_an_infinite_weight_is_no_edge(form, force):
    force(**FORMS[form])
    H = lg.Hierarchy(graph("0>1:1.5 1>2:inf 0>3:2 3>2:4 2>4:inf 4>5:1 5>6:0 6>4:inf"))
    edges = [(0, 1, 1.5), (0, 3, 2), (3, 2, 4), (4, 5, 1), (5, 6, 0)]
    assert_answers(H, sample(7, edges, True).nx)


@each_form
@pytest.mark.parametrize(("n", "edges"), [(1, []), (1, [(0, 0, 2.5)]), (5, [])])
def test_graphs_without_a_path(n, edges, form, force):
    force(**FORMS[form])
    G, oracle = sample(n, edges, True)
    assert_answers(lg.Hierarchy(G), oracle)


def test_the_graph_without_a_vertex():
    H = pickle.loads(pickle.dumps(lg.Hierarchy(sample(0, [], True).G)))
    assert H.sizes == [(0, 0)]
    assert H.distance_table([]).distance.shape == (0, 0)
    assert H.pair_distances([], []).size == H.sssp([]).distance.size == 0


@pytest.fixture(scope="module", params=FORMS)
def built(request):
    G, oracle = random_sample(12, 24, 3, directed=True, weights=range(4))
    with tuning.forced(**FORMS[request.param]):
        return lg.Hierarchy(G), oracle


@pytest.mark.parametrize("by_labels", [False, True])
def test_cutoffs_of_every_kind(built, by_labels, force):
    force(target_labels_pay=by_labels)
    H, oracle = built
    whole = {(s, t): d for s in range(3) for t, d in true_distances(oracle, [s]).items()}
    for cutoff in (0, -1, -0.5, 2.5, 3.0, np.float32(2), 2**62, 2**70, 1e300, math.inf, -math.inf):
        found = H.distance_table(range(3), cutoff=cutoff).distance
        assert entries(found) == {pair: d for pair, d in whole.items() if d <= cutoff}, cutoff
        assert found.dtype == "INT64"


@pytest.mark.parametrize("by_labels", [False, True])
def test_empty_lists(built, by_labels, force):
    force(target_labels_pay=by_labels)
    H, _ = built
    for cutoff in (None, 3):
        assert H.distance_table([], [1, 2], cutoff=cutoff).distance.shape == (0, 2)
        assert H.distance_table([1, 1], [], cutoff=cutoff).distance.shape == (2, 0)
        assert H.distance_table([], cutoff=cutoff).distance.shape == (0, 12)
    assert H.pair_distances([], []).size == 0
    nowhere = H.sssp([]).distance
    assert (nowhere.size, nowhere.nvals) == (12, 0)


def test_blocks_and_a_pickle_change_no_answer(built, force):
    force(table_rows=3, pairs_per_block=20)
    H, oracle = built
    loaded = pickle.loads(pickle.dumps(H))
    assert (repr(loaded), loaded.sizes) == (repr(H), H.sizes)
    assert_answers(loaded, oracle)


def form_of(H):
    return len(H.sizes) > 1, "tabled" if "tabled" in repr(H) else "searched"


@each_form
def test_the_switches_give_each_form(form, force):
    force(**FORMS[form])
    H = lg.Hierarchy(random_sample(14, 30, 2, weights=range(1, 9)).G)
    assert form_of(H) == (form.startswith("levels"), "searched" if "search" in form else "tabled")


NEVER = {"core_vertices": 3, "level_pays": False, "levels_may_pay": False}


@pytest.mark.parametrize(
    ("switches", "has_levels", "core"),
    [
        ({}, False, "tabled"),
        (NEVER, False, "searched"),
        (NEVER | {"levels_may_pay": True}, True, "tabled"),
        (NEVER | {"levels_may_pay": lambda *now: now[2] < 1, "core_edges": 0}, False, "searched"),
        (NEVER | {"core_vertices": 10}, True, "tabled"),
        (NEVER | {"core_vertices": 10, "core_edges": 20}, False, "searched"),
        (ALWAYS | {"witnesses_pay": False}, False, "searched"),
        (ALWAYS | {"witnesses_pay": lambda before, _: before[0] > 15}, True, "searched"),
        ({"most_shortcuts": 0}, False, "searched"),
    ],
)
def test_each_reason_to_end_the_levels(switches, has_levels, core, force):
    force(summit_vertices=3, **switches)
    G, oracle = random_sample(30, 60, 2, directed=True, weights=range(1, 20))
    H = lg.Hierarchy(G)
    assert form_of(H) == (has_levels, core)
    assert_answers(H, oracle)


def test_the_levels_end_when_their_room_does(force):
    force(**ALWAYS, core_vertices=0)
    G, oracle = random_sample(50, 250, 2, directed=True, weights=[5, 6])
    unbounded = len(lg.Hierarchy(G).sizes)
    for room in range(8000, 30_000, 1000):
        force(hierarchy_bytes=room)
        if len((H := lg.Hierarchy(G)).sizes) > 1:
            break
    assert 1 < len(H.sizes) < unbounded
    assert "searched" in repr(H)
    assert_answers(H, oracle)
