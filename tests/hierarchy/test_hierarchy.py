"""A Hierarchy as an object: its levels, its size, and the ways to run it."""

import gc
import multiprocessing
import pickle
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from itertools import count, pairwise

import graphblas as gb
import networkx as nx
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.grb.test_interrupts import interrupted_at
from tests.hierarchy.shapes import ALWAYS, CORES, FORMS, by_scipy, dense, kept, roads, social
from tests.support import entries, graph, random_sample

each_core = pytest.mark.parametrize("core", CORES)


@cache
def town(core):
    """A hierarchy of 64 vertices, and their distances."""
    G = roads(8)
    with tuning.forced(**CORES[core]):
        return lg.Hierarchy(G), by_scipy(G)


def length(route):
    return np.inf if route is None else route.length


@pytest.mark.parametrize("directed", [False, True])
def test_the_levels_are_independent_sets_whose_edges_climb(directed, force):
    force(**ALWAYS, core_vertices=5)
    G, oracle = random_sample(30, 70, 5, directed=directed, weights=range(1, 20))
    H, true = lg.Hierarchy(G), dict(nx.all_pairs_dijkstra_path_length(oracle))
    assert H.sizes[0] == (30, G.A.select("offdiag").new().nvals)
    gone = set()
    for k, (before, after) in enumerate(pairwise(H.sizes)):
        up, down = map(entries, H.level(k))
        level, above = ({edge[end] for edge in up | down} for end in (0, 1))
        assert len(level) <= before[0] - after[0] > 0
        assert not (level | above) & gone
        assert not level & above
        assert all(weight >= true[i][j] for (i, j), weight in up.items())
        assert all(weight >= true[j][i] for (i, j), weight in down.items())
        if k == 0:
            assert up == {(i, j): w for (i, j), w in entries(G.A).items() if j != i in level}
        assert directed or up == down
        gone |= level
    levels, core = len(H.sizes) - 1, H.sizes[-1][0]
    assert repr(H) == f"<Hierarchy: 30 vertices, {levels} levels, a tabled core of {core}>"
    assert levels > 1
    assert core <= 5


def test_what_it_gives_is_a_copy():
    H, true = town("tabled")
    for part in (*H.level(0), H.distance_table([0]).distance, H.sssp(0).distance):
        part.clear()
    H.sizes.clear()
    assert H.level(0)[0].nvals
    assert np.array_equal(dense(H.sssp(0).distance), true[0])


def test_bad_arguments():
    H, _ = town("tabled")
    with pytest.raises(lg.GraphError, match="there is no level 99"):
        H.level(99)
    for k in (-1, 0.5):
        with pytest.raises(lg.GraphError, match="k must be"):
            H.level(k)
    with pytest.raises(IndexError, match="target"):
        H.shortest_path(0, 64)
    with pytest.raises(IndexError, match="source"):
        H.sssp([0, 64])
    with pytest.raises(lg.NegativeWeightError, match="distance_table"):
        lg.Hierarchy(graph("0>1:-1"))
    with pytest.raises(TypeError, match="progress must be"):
        lg.Hierarchy(graph("0>1:1"), progress="yes")


@pytest.mark.parametrize("form", FORMS)
def test_names_in_and_out_and_through_a_pickle(form, force):
    force(**FORMS[form])
    G = lg.Graph.from_edges(list("abcdea"), list("bcdeff"), [1, 2, 3, 4, 5, 16])
    H = pickle.loads(pickle.dumps(lg.Hierarchy(G)))
    route = H.shortest_path("a", "f")
    assert (route.vertices, route.length) == (list("abcdef"), 15)
    assert route.to_pandas().equals(lg.shortest_path(G, "a", "f").to_pandas())
    assert repr(H.shortest_path("c", "c")) == repr(lg.shortest_path(G, "c", "c"))
    assert H.shortest_path("f", "a") is None
    assert H.sssp("d").to_pandas()["distance"].dropna().to_dict() == {"d": 0, "e": 4, "f": 9}
    with pytest.raises(LookupError, match="z"):
        H.shortest_path("a", "z")


def test_a_pickle_of_a_later_release_is_refused():
    state = town("tabled")[0].__getstate__()
    with pytest.raises(lg.GraphError, match="upgrade"):
        object.__new__(lg.Hierarchy).__setstate__(state | {"version": 99})


def test_loading_builds_nothing():
    stored = pickle.dumps(town("tabled")[0])
    with gb.Recorder() as recorder:
        pickle.loads(stored)
    assert not [call for call in recorder if "mxm" in call]


@pytest.mark.parametrize("form", FORMS)
def test_no_later_edit_changes_it(form, force):
    force(**FORMS[form])
    A = graph("0>1:1 1>2:2 2>3:3 3>4:4 4>5:5 0>5:20").A.dup()
    H = lg.Hierarchy(A)
    A[0, 1] = 9
    A.resize(2, 2)
    assert H.shortest_path(0, 5).length == H.sssp(0).distance.get(5) == 15
    assert entries(H.distance_table([0], [5]).distance) == {(0, 0): 15}


def test_the_recorder_shows_masked_products(force):
    force(**CORES["tabled"], target_labels_pay=True)
    G = roads(6)
    with gb.Recorder() as building:
        H = lg.Hierarchy(G)
    with gb.Recorder() as asking:
        H.distance_table([0, 1], [30, 31])
    for recorder in (building, asking):
        products = [call for call in recorder if call.startswith("GrB_mxm") and "MIN_PLUS" in call]
        assert len(products) >= len(H.sizes) - 1
        assert any(call.split(", ")[1] != "NULL" for call in products), "none has a mask"


@each_core
def test_threads_share_one(core):
    H, true = town(core)
    H = pickle.loads(pickle.dumps(H))  # whose indices the threads race to make

    def ask(s):
        assert [length(H.shortest_path(s, t)) for t in range(0, 64, 4)] == true[s, ::4].tolist()
        assert np.array_equal(dense(H.sssp(s).distance), true[s])
        assert np.array_equal(dense(H.distance_table([s], [9, 3]).distance)[0], true[s, [9, 3]])
        assert np.array_equal(dense(H.pair_distances([s, 5], [5, s])), true[[s, 5], [5, s]])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(ask, range(0, 64, 5)))


def assert_runs_on(executor):
    G, (_, true) = roads(8), town("tabled")
    sources, targets = np.arange(0, 64, 7), np.arange(63, 0, -7)
    for H, _ in map(town, CORES):
        for by_labels in (False, True):
            with tuning.forced(target_labels_pay=by_labels):
                table = H.distance_table(sources, targets, executor=executor)
            assert np.array_equal(dense(table.distance), true[np.ix_(sources, targets)])
        found = H.pair_distances(sources[1:], targets, executor=executor)
        assert np.array_equal(dense(found), true[sources[1:], targets])
    table = lg.distance_table(G, sources, cutoff=300, method="search", executor=executor)
    assert np.array_equal(dense(table.distance), np.where(true <= 300, true, np.inf)[sources])
    signed = graph("0>1:-1 1>2:3")
    for method in ("search", "hierarchy"):
        table = lg.distance_table(signed, [0, 1], [2], method=method, executor=executor)
        assert entries(table.distance) == {(0, 0): 2, (1, 0): 3}
        found = lg.pair_distances(signed, [0, 2], [2, 0], method=method, executor=executor)
        assert entries(found) == {0: 2}


def test_blocks_on_threads(force):
    force(table_rows=4, pairs_per_block=4)
    with ThreadPoolExecutor(2) as pool:
        assert_runs_on(pool)


@pytest.mark.slow
def test_blocks_on_processes(force):
    force(table_rows=4, pairs_per_block=4)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_runs_on(pool)


class Bar:
    """Notes each run as [total, done], and may press Ctrl-C at its first step."""

    def __init__(self, interrupts=False):
        self.runs, self.interrupts = [], interrupts

    def reset(self, total):
        self.runs.append([total, 0])

    def update(self, done):
        self.runs[-1][1] += done
        if self.interrupts:
            self.interrupts = False
            signal.raise_signal(signal.SIGINT)


@each_core
def test_each_bar_runs_to_its_end(core, force, capsys):
    force(**CORES[core], table_rows=2, pairs_per_block=2)
    G, bar = roads(6), Bar()
    H = lg.Hierarchy(G, progress=bar)
    H.distance_table(range(5), [0, 1, 2], progress=bar)
    H.pair_distances(range(7), range(7), progress=bar)
    lg.distance_table(G, range(3), method="search", progress=bar)
    lg.pair_distances(G, range(4), range(4), method="hierarchy", progress=bar)
    assert bar.runs == [[total, total] for total in (36, 5, 7, 3, 36, 4)]
    assert capsys.readouterr().err == ""
    lg.distance_table(roads(6), [0], method="hierarchy", progress=True)
    shown = capsys.readouterr().err
    assert "hierarchy: 100%" in shown
    assert "distances: 100%" in shown


def test_ctrl_c_stops_a_build_or_a_table_and_spoils_no_later_one(force, interruptible):
    force(**CORES["tabled"], table_rows=2)
    G, true = roads(8), town("tabled")[1]
    for is_built in (False, True):
        with pytest.raises(KeyboardInterrupt):
            lg.distance_table(G, range(64), method="hierarchy", progress=(bar := Bar(True)))
        assert bar.runs[0][1] < 48
        assert (kept(G) is not None) == is_built
        assert np.array_equal(
            dense(lg.distance_table(G, [7], method="hierarchy").distance)[0], true[7]
        )


@pytest.mark.slow
@each_core
def test_a_question_may_be_stopped_at_any_moment(core, interruptible, monkeypatch):
    H, true = town(core)

    def ask():
        assert length(H.shortest_path(1, 62)) == true[1, 62]
        assert H.sssp(1).distance.get(62, np.inf) == true[1, 62]

    ask()
    callbacks, gc.callbacks[:] = gc.callbacks[:], []  # Hypothesis's would swallow the exception
    try:
        for turn in count():
            if not interrupted_at(turn + turn**3 // 50, ask):
                break
            ask()
    finally:
        gc.callbacks[:] = callbacks
    assert turn > 10


def assert_is_right_and_small(G):
    H, sources = lg.Hierarchy(G), np.arange(0, G.n, G.n // 12)
    true, targets = by_scipy(G, sources), np.arange(5, G.n, G.n // 40)
    assert np.array_equal(dense(H.distance_table(sources).distance), true)
    assert np.array_equal(dense(H.distance_table(sources, targets).distance), true[:, targets])
    assert np.array_equal(dense(H.sssp(sources).distance), true.min(axis=0))
    ends = targets[: len(sources)]
    assert np.array_equal(dense(H.pair_distances(sources, ends)), true[:, ends].diagonal())
    weights = entries(G.A)
    for target in targets.tolist():
        route = H.shortest_path(sources[3], target)
        assert length(route) == true[3, target]
        if route is not None:
            assert sum(weights[edge] for edge in pairwise(route.vertices)) == route.length
    assert 0 < H.nbytes <= 5 * (8 * G.n + 16 * G.A.nvals) + 2**24
    return H


@pytest.mark.slow
@pytest.mark.parametrize(("directed", "dtype"), [(True, np.int64), (False, np.float64)])
def test_roads_shrink_to_a_table(directed, dtype):
    H = assert_is_right_and_small(roads(64, directed, dtype))
    assert "tabled" in repr(H)
    assert len(H.sizes) > 2
    assert H.sizes[-1][0] <= tuning.core_vertices()


@pytest.mark.slow
@pytest.mark.parametrize(("n", "degree", "directed"), [(15_000, 4, False), (6000, 25, True)])
def test_a_graph_that_fills_in_keeps_a_core_to_search(n, degree, directed):
    G = social(n, degree, directed)
    H = assert_is_right_and_small(G)
    assert "searched" in repr(H)
    assert H.sizes[-1][1] < 2 * H.sizes[0][1]
    assert H.nbytes <= 5 * (8 * G.n + 16 * G.A.nvals)


@pytest.mark.slow
def test_a_small_graph_that_fills_in_stays_within_the_bound():
    assert_is_right_and_small(social(1500, 5, directed=True))


@pytest.mark.slow
def test_a_hub_makes_no_square_of_shortcuts():
    n = 20_000
    H = assert_is_right_and_small(lg.Graph.from_edges([0] * n, range(1, n + 1), directed=False))
    assert H.sizes[-1][1] < 100
