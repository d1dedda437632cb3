"""The hierarchy that a Graph builds for itself: when it is built, used and dropped."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib import tuning
from lagraph_fib.graph import probes
from lagraph_fib.paths.oracles import choice
from tests.catalogue import is_same, plain
from tests.hierarchy.shapes import CORES, FORMS, by_scipy, dense, kept, roads, social
from tests.paths.oracle import assert_is_path
from tests.support import entries, graph, random_sample, samples

AT_ONCE = {
    "hierarchy_pays": True,
    "build_budget": 1e18,
    "is_worth_keeping": True,
    "floyd_warshall_pays": False,
    "comparison_cost": 0,
    "full_rows_may_pay": True,
}


@pytest.fixture
def builds(monkeypatch):
    """For each build that a Graph starts, whether it came to its end."""
    ended, contract = [], choice.contract

    def noted(*arguments, **options):
        ended.append((built := contract(*arguments, **options)) is not None)
        return built

    monkeypatch.setattr(choice, "contract", noted)
    return ended


def from_all_sources(G):
    scores = (lg.closeness, lg.harmonic, lg.eccentricity, lg.diameter)
    tables = (lg.all_pairs_shortest_paths(G, sources) for sources in (None, [1, 0, 1], []))
    return plain([*(score(G, weighted=True) for score in scores), *tables])


@pytest.mark.slow
@pytest.mark.parametrize("form", ["levels and a table", "levels and a search"])
@settings(max_examples=settings().max_examples // 8)
@given(samples(min_n=5), st.booleans())
def test_scores_and_all_pairs_are_those_of_searches(form, drawn, by_labels):
    with tuning.forced(hierarchy_pays=False):
        expected = from_all_sources(drawn.G)
    assert kept(drawn.G) is None
    with tuning.forced(**FORMS[form] | AT_ONCE, target_labels_pay=by_labels, table_rows=4):
        assert is_same(from_all_sources(drawn.G), expected)
    assert kept(drawn.G) is not None


def test_all_pairs_under_potentials(force, builds):
    force(**AT_ONCE)
    G = graph("0>1:-2 1>2:3 2>0:0 2>3:-1 4>3:1")
    expected = plain(lg.all_pairs_shortest_paths(G, method="johnson"))
    assert is_same(plain(lg.all_pairs_shortest_paths(G)), expected)
    assert builds == [True]


def test_calls_that_it_cannot_answer_pass_it_by(force):
    force(**AT_ONCE)
    G, new = roads(5), roads(5)
    lg.distance_table(G, [0], method="hierarchy")
    mask = G.mask([v for v in range(25) if v != 12])

    def answers(G):
        return plain(
            [
                lg.shortest_path(G, 6, 18, mask=mask),
                lg.shortest_path(G, 6, 18, semiring="max_min").length,
                lg.all_pairs_shortest_paths(G, parents=True),
                lg.all_pairs_shortest_paths(G, [6], mask=mask),
                lg.all_pairs_shortest_paths(G, semiring="min_max"),
                lg.closeness(G, weighted=False),
            ]
        )

    found = answers(G)
    force(hierarchy_pays=False)
    assert is_same(found, answers(new))


@pytest.mark.parametrize("core", CORES)
def test_route_after_route_goes_through_it(core, force, builds):
    force(**CORES[core] | AT_ONCE)
    G, oracle = random_sample(40, 100, 1, directed=True, weights=range(4))
    true = by_scipy(G)
    for source, target in np.random.default_rng(0).integers(0, 40, (30, 2)).tolist():
        route = lg.shortest_path(G, source, target)
        assert (np.inf if route is None else route.length) == true[source, target]
        if route is not None:
            assert_is_path(oracle, route.vertices, [source], target, route.length)
    assert builds == [True]


def test_a_build_that_is_given_up_waits_until_the_searches_have_doubled(force, builds, monkeypatch):
    force(**CORES["tabled"])
    G, true = roads(8), by_scipy(roads(8))
    for free in ("hierarchy_cost", "hierarchy_table_cost"):
        monkeypatch.setattr(tuning, free, lambda *_: 0)
    monkeypatch.setattr(tuning, "level_cost", lambda *_: 1e15)

    def ask(times):
        for _ in range(times):
            assert np.array_equal(dense(lg.distance_table(G, range(4)).distance), true[:4])

    ask(16)
    assert 2 <= len(builds) <= 6
    assert (any(builds), kept(G)) == (False, None)
    force(build_budget=1e18)
    ask(24)
    assert builds.index(True) == len(builds) - 1


def test_one_that_is_not_worth_keeping_is_not_built_again(force, builds):
    force(**CORES["searched"] | AT_ONCE | {"is_worth_keeping": False})
    G, true = roads(8), by_scipy(roads(8))
    for _ in range(2):
        assert np.array_equal(dense(lg.distance_table(G, range(9)).distance), true[:9])
    assert (builds, kept(G)) == ([True], None)


def test_threads_build_it_once(builds):
    G, true = roads(8), by_scipy(roads(8))
    with ThreadPoolExecutor(4) as pool:
        tables = list(pool.map(lambda s: lg.distance_table(G, [s], method="hierarchy"), range(8)))
    assert np.array_equal([dense(table.distance)[0] for table in tables], true[:8])
    assert builds == [True]


def test_a_pickle_of_the_graph_leaves_it_out():
    G = roads(8)
    size = len(pickle.dumps(G))
    lg.distance_table(G, [0], method="hierarchy")
    assert len(pickle.dumps(G)) == size


ASKED = {
    "table": lambda G, s, t: lg.distance_table(G, [s], [t]).distance.get(0, 0),
    "pairs": lambda G, s, t: lg.pair_distances(G, [s], [t]).get(0),
    "route": lambda G, s, t: lg.shortest_path(G, s, t).length,
    "all pairs": lambda G, s, t: lg.all_pairs_shortest_paths(G, [s]).distance.get(0, t),
}


@pytest.mark.slow
@pytest.mark.parametrize("least", [1, -1], ids=["positive", "signed"])
@pytest.mark.parametrize("name", ASKED)
def test_an_edit_of_a_large_matrix_drops_it(name, least, force):
    """Neither a sample of the entries nor their sum shows a swap of two weights."""
    force(**AT_ONCE)
    n = probes.SUMMED + 2000  # mostly lone edges, which go in one level
    tails, weights = np.arange(0, 2 * n, 2), 2 + np.arange(n) % 7
    weights[0] = least
    A = lg.Graph.from_edges(tails, tails + 1, weights).A.dup()
    G, ask = lg.Graph(A), ASKED[name]
    lg.distance_table(G, [0], [1], method="hierarchy")
    assert ask(G, 2002, 2003) == 2
    A[2002, 2003], A[2004, 2005] = 3, 2
    assert ask(G, 2002, 2003) == 3
    A[2003, 2004] = 10
    assert ask(G, 2002, 2005) == 15


def test_an_edit_through_the_graph_drops_it(force):
    force(**AT_ONCE)
    G = graph("0>1:1.0 1>2:2.0 0>2:7.0")
    assert entries(lg.eccentricity(G, weighted=True))[0] == 3
    first = kept(G)
    assert G.A.nvals == 3
    assert lg.shortest_path(G, 0, 2).length == 3
    G.A[0, 1] = np.inf
    assert entries(lg.eccentricity(G, weighted=True))[0] == lg.shortest_path(G, 0, 2).length == 7
    assert kept(G) is not first


# From here on nothing is forced.


@pytest.mark.slow
def test_on_roads_little_work_is_searched_and_much_is_not(builds):
    G, sources = roads(70), np.arange(0, 4900, 7)
    true = by_scipy(G, sources)
    assert np.array_equal(dense(lg.distance_table(G, sources[:3]).distance), true[:3])
    assert np.array_equal(dense(lg.pair_distances(G, sources[:5], [9] * 5)), true[:5, 9])
    near = lg.distance_table(G, sources[:200], cutoff=150).distance
    assert np.array_equal(dense(near), np.where(true <= 150, true, np.inf)[:200])
    assert builds == []
    assert np.array_equal(dense(lg.distance_table(G, sources, sources).distance), true[:, sources])
    assert builds == [True]
    with lg.counting() as counts:
        rows = lg.all_pairs_shortest_paths(G, sources)
    assert np.array_equal(dense(rows.distance), true)
    assert counts.element_calls < len(sources) * G.n / 4
    assert builds == [True]


@pytest.mark.slow
def test_on_roads_routes_earn_it(builds):
    G, rng = roads(70, False, np.float64), np.random.default_rng(0)
    true, since = by_scipy(G, range(70)), 0
    for turn in range(5000):
        source, target = rng.integers(70), G.n - 1 - rng.integers(70)
        route = lg.shortest_path(G, source, target)
        assert (np.inf if route is None else route.length) == true[source, target]
        if (since := since + (kept(G) is not None)) == 50:
            break
        assert turn > 10 or not builds
    assert since == 50
    assert len(builds) <= 2


@pytest.mark.slow
def test_on_roads_a_score_of_every_vertex_builds_it(builds):
    G = roads(45, directed=False)
    true = by_scipy(G)
    expected = np.divide(1, true, out=np.zeros_like(true), where=true > 0).sum(axis=0)
    assert np.allclose(lg.harmonic(G, weighted=True).to_dense(), expected)
    assert builds == [True]


@pytest.mark.slow
def test_a_graph_that_fills_in_is_searched_and_tried_once(builds):
    G, sources = social(2000, 10), np.arange(0, 2000, 20)
    true = by_scipy(G, sources)
    for _ in range(2):
        assert np.array_equal(dense(lg.distance_table(G, sources).distance), true)
    assert kept(G) is None
    assert len(builds) <= 1
