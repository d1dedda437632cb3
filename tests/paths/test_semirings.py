"""The searches under each semiring, with masks, starting values and several targets."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import reduce
from itertools import pairwise

import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.graph import prepare
from lagraph_fib.show.overlay import overlay_of
from lagraph_fib.tuning import forced
from tests.paths.problems import ALGEBRAS, BIG, problem, problems
from tests.support import entries, graph, listed, random_sample
from tests.workspaces import assert_clean

SEARCHES = pytest.mark.parametrize("search", [lg.dijkstra, lg.sssp, lg.algebraic.dijkstra])
FIVE = "0>1:5 0>2:3 2>1:4 1>3:2 2>3:9"


@SEARCHES
def test_known_answers(search):
    G = graph(FIVE, dtype=float)
    assert listed(search(G, 0, semiring="max_min").distance) == [math.inf, 5, 3, 3]
    assert listed(search(G, 0, semiring=gb.semiring.min_max).distance) == [-math.inf, 4, 3, 4]
    assert listed(search(graph(FIVE), 0, semiring=gb.semiring.max_min[int]).distance)[0] == BIG
    chances = (G.A / 10).new()
    assert listed(search(chances, 0, semiring="max.times").distance) == [1, 0.5, 0.3, 0.27]
    paths = search(graph("0>2:1 1>2:1"), [0, 1], initial={0: 100, 1: 50}, parents=True)
    assert (listed(paths.distance), listed(paths.origin)) == ([100, 50, 51], [0, 1, 1])


@SEARCHES
@settings(max_examples=120)
@given(problems(), st.booleans())
def test_best_paths(search, posed, parents):
    posed.check(search(posed.G, list(posed.starts), parents=parents, **posed.options))


@pytest.mark.parametrize(
    ("search", "options"),
    [
        (lg.dijkstra, {"shortcuts": False}),
        (lg.dijkstra, {"heap": lg.FibonacciHeap}),
        (lg.dijkstra, {"heap": type("Interpreted", (lg.BinaryHeap,), {})}),
        (lg.algebraic.dijkstra, {"waves": False}),
        (lg.algebraic.dijkstra, {"heap": lg.BinaryHeap}),
    ],
)
@given(problems())
def test_other_heaps(search, options, posed):
    posed.check(search(posed.G, list(posed.starts), parents=True, **posed.options, **options))


def check_stops(posed, rng, **options):
    best, better = posed.best(), ALGEBRAS[posed.semiring][0]
    targets = rng.integers(0, posed.G.n, rng.integers(1, 4)).tolist()
    cutoff = rng.choice([0, 0.25, 1, 3.5]).item()
    for target, bound in ((targets, None), (None, cutoff), (targets, cutoff)):
        wanted = best if bound is None else posed.no_worse(best, bound)
        if target and wanted.keys() >= set(target):
            last = (min if better is max else max)(best[vertex] for vertex in target)
            wanted = posed.no_worse(wanted, last)
        stops = {"target": target, "cutoff": bound}
        posed.check(
            lg.dijkstra(posed.G, list(posed.starts), **stops, **posed.options, **options), wanted
        )


@settings(max_examples=150)
@given(problems(), st.integers(0, 999), st.booleans())
def test_targets_and_cutoffs_give_exactly_the_ball(posed, seed, shortcuts):
    check_stops(posed, np.random.default_rng(seed), shortcuts=shortcuts)


@pytest.mark.slow
@settings(max_examples=250)
@given(
    problems(sizes=(20, 150, 150)),
    st.fixed_dictionaries(
        {
            "wide_relaxation": st.sampled_from([-1, 0, 40, 10**6]),
            "is_thin_again": st.sampled_from([False, lambda work, wide: work < 25]),
            "horizon_step": st.sampled_from([0, 1, np.inf]),
            "heavy_weight": st.integers(0, 4),
            "masked_pull_pays": st.booleans(),
            "light_saving": st.sampled_from([1, 10**9]),
            "stepping_budget": st.sampled_from([20, 10**6]),
            "bottleneck_light_share": st.sampled_from([0, 0.5, 1]),
            "bottleneck_pull_pays": st.booleans(),
            "crowded_heap": st.sampled_from([0, 64]),
            "rows_per_product": st.sampled_from([7, 100]),
            "parent_pull_saving": st.sampled_from([0, 10**9]),
            "wide_level": st.sampled_from([0, 10**6]),
        }
    ),
)
def test_every_mix_of_thin_and_wide_steps(posed, choices):
    with forced(**choices):
        for search in (lg.dijkstra, lg.sssp):
            posed.check(search(posed.G, list(posed.starts), parents=True, **posed.options))
        check_stops(posed, np.random.default_rng(0))
    assert_clean(posed.G)


@pytest.mark.slow
@pytest.mark.parametrize("semiring", ALGEBRAS)
@pytest.mark.parametrize("directed", [False, True])
def test_a_wide_graph_takes_products_of_the_semiring(semiring, directed):
    """Nothing is forced, and one Graph serves every call."""
    rng, n, m = np.random.default_rng(1), 20_000, 400_000 * (1 + directed)
    weights = rng.integers(1, 33, m) / 32
    G = lg.Graph.from_edges(
        *rng.integers(0, n, (2, m)), weights, directed=directed, duplicates="min"
    )
    allowed = gb.Vector.from_dense(np.arange(n) % 9 < 8)
    closed = G.A.select("==", 0.5).new()
    plus, recorded = getattr(gb.binary, semiring[:3]), []
    for masks in ({}, {"mask": allowed.V}, {"edge_mask": ~closed.S}, {}):
        A = G.A.dup(mask=masks.get("edge_mask"))
        best, before = gb.Vector.from_coo([0], ALGEBRAS[semiring][2], size=n), gb.Vector(float, n)
        while not best.isequal(before):
            before = best.dup()
            best(plus) << best.vxm(A, semiring).new(mask=masks.get("mask"))
        with gb.Recorder() as recorder:
            paths = lg.dijkstra(G, 0, semiring=semiring, parents=True, **masks)
        recorded += recorder.data
        assert paths.distance.isequal(best)
        assert paths.origin.isequal(best.apply("second", right=0).new(int))
        assert lg.sssp(G, 0, semiring=semiring, **masks).distance.isequal(best)
    assert any(
        call.startswith(("GrB_vxm", "GrB_mxv", "GrB_mxm")) and semiring.upper() in call
        for call in recorded
    )


@settings(max_examples=120)
@given(problems(starts=False), st.integers(0, 99))
def test_routes(posed, target):
    (source,), target, best = posed.starts, target % posed.G.n, posed.best()
    guided = [{"heuristic": lambda v: 0}] if posed.semiring == "min_plus" else []
    for options in [{}, *guided]:
        route = lg.shortest_path(
            posed.G, source, target, semiring=posed.semiring, **posed.masks, **options
        )
        assert (route is None) == (target not in best)
        if route is not None:
            weights = [posed.arcs[edge] for edge in pairwise(route.vertices)]
            value = reduce(ALGEBRAS[posed.semiring][1], weights, posed.identity())
            assert route.length == value == best[target]
            assert (route.vertices[0], route.vertices[-1]) == (source, target)
            assert len(set(route.vertices)) == len(route.vertices)


@settings(max_examples=80)
@given(
    problems(sizes=(1, 5, 12), starts=False),
    st.sampled_from(["auto", "johnson", "floyd_warshall"]),
    st.booleans(),
    st.booleans(),
)
def test_all_pairs(posed, method, parents, from_all):
    sources = None if from_all else posed.inside[:2] * 2
    table = lg.all_pairs_shortest_paths(
        posed.G, sources, method=method, parents=parents, semiring=posed.semiring, **posed.masks
    )
    for row, source in enumerate(sources or range(posed.G.n)):
        alone = posed._replace(starts={source: posed.identity()} if source in posed.inside else {})
        found = (None if M is None else M[row, :].new() for M in (table.distance, table.parent))
        alone.check(lg.ShortestPaths(*found))


@pytest.mark.slow
def test_workers_get_the_semiring_and_the_masks():
    posed = problem(3, "max_min", 30, 3, weights=[1, 2, 5, math.inf], masked=(True, True))
    options = {"semiring": "max_min", **posed.masks}
    with ProcessPoolExecutor(1) as executor:
        table = lg.all_pairs_shortest_paths(posed.G, posed.inside, executor=executor, **options)
    for row, source in enumerate(posed.inside):
        assert entries(table.distance[row, :].new()) == posed.best({source: math.inf})


@given(st.integers(0, 999))
def test_starts_among_negative_weights(seed):
    posed = problem(seed, "min_plus", 12, 2, directed=True, weights=range(6))
    h = np.random.default_rng(seed).integers(0, 9, 12).tolist()
    A = posed.G.A.dup()
    for (u, v), weight in entries(A).items():
        A[u, v] = weight + h[u] - h[v]
    posed = posed._replace(G=lg.Graph(A), arcs={place: A[place].value for place in posed.arcs})
    posed.check(lg.sssp(posed.G, list(posed.starts), parents=True, **posed.options))


@SEARCHES
def test_the_forms_of_initial(search):
    G = lg.Graph.from_edges(["a", "b"], ["c", "c"], [1, 1])
    vector = gb.Vector.from_coo([G.index("a"), G.index("b")], [100, 50], size=3)
    for initial in ({"a": 100, "b": 50}, pd.Series({"b": 50, "a": 100}), vector):
        for source in (["a", "b"], vector, {"a": 1, "b": 2}):
            frame = search(G, source, initial=initial, parents=True).to_pandas()
            assert frame["distance"].to_dict() == {"a": 100, "b": 50, "c": 51}
            assert frame["origin"].to_dict() == {"a": "a", "b": "b", "c": "b"}
    assert search(G, "a", initial=0.5).to_pandas()["distance"]["c"] == 1.5
    assert search(G, ["a", "b"], initial={"a": 7}).to_pandas()["distance"]["c"] == 1
    assert list(search(G, "a", parents=True).to_pandas()) == ["distance", "parent"]
    with pytest.warns(lg.GraphWarning, match="initial has a value for b, which is no source"):
        assert search(G, "a", initial=vector).distance.nvals == 2


@pytest.mark.parametrize(
    "search", [lg.dijkstra, lg.sssp, lg.algebraic.dijkstra, lg.delta_stepping, lg.bellman_ford]
)
def test_values_that_are_passed_over_get_a_warning(search):
    G = graph("0>2:1 1>2:1")
    for source in ({0: 100, 1: 50}, gb.Vector.from_coo([0, 1], [100, 50], size=3)):
        with pytest.warns(lg.GraphWarning, match="initial=") as caught:
            assert listed(search(G, source).distance) == [0, 0, 1]
        assert len(caught) == 1
    for alike in ({0: 0, 1: 0}, gb.Vector.from_coo([0, 1], 7, size=3)):
        assert listed(search(G, alike).distance) == [0, 0, 1]


@SEARCHES
@pytest.mark.parametrize(
    ("text", "options", "error", "message"),
    [
        ("0>1:1.5", {"semiring": "max_times"}, lg.GraphError, r"0 -> 1 weighs 1.5.*from 0 to 1"),
        ("0>1:-0.5", {"semiring": "max_times"}, lg.NegativeWeightError, "from 0 to 1"),
        ("0>1:1", {"semiring": "widest"}, lg.GraphError, "no semiring is named 'widest'.*max_min"),
        ("0>1:1", {"semiring": gb.binary.min}, TypeError, "semiring must be"),
        ("0>1:1", {"semiring": "plus_times"}, lg.GraphError, "min or max"),
        ("0>1:1", {"initial": {0: math.nan}}, lg.GraphError, "initial is NaN"),
        ("0>1:1", {"initial": {0: math.inf}}, lg.GraphError, "initial is inf at 0"),
        ("0>1:1", {"initial": {0: -1}, "semiring": "max_times"}, lg.GraphError, "initial is -1"),
        ("0>1:1", {"initial": gb.Vector(int, 5)}, lg.GraphError, "initial must give"),
        ("0>1:9", {"initial": {0: BIG - 5}}, OverflowError, "vertex 1 does not fit"),
        ("0>1:1e308", {"initial": {0: 1e308}}, OverflowError, "vertex 1 does not fit"),
    ],
)
def test_bad_problems(search, text, options, error, message):
    with pytest.raises(error, match=message):
        search(graph(text), 0, **options)


def test_a_heuristic_needs_min_plus():
    with pytest.raises(lg.GraphError, match="under max_min, leave it out"):
        lg.shortest_path(graph(FIVE), 0, 3, semiring="max_min", heuristic=lambda v: 0)


def test_several_targets_cost_what_they_need():
    n = 20_000
    G = lg.Graph.from_edges([*range(n - 1), 0], [*range(1, n), 7], [1] * (n - 1) + [10**6])
    lg.dijkstra(G, 0, target=[3, 7])
    with lg.counting() as calls:
        assert lg.dijkstra(G, 0, target=[7, 3, 7]).path_to(7) == list(range(8))
    assert calls.element_calls < 500
    assert entries(lg.dijkstra(G, 0, target=[]).distance) == {0: 0}


def test_origin_survives_pickling_and_long_paths():
    paths = lg.sssp(lg.Graph.from_edges(range(999), range(1, 1000)), [0, 400], parents=True)
    for result in (pickle.loads(pickle.dumps(paths)), paths, pickle.loads(pickle.dumps(paths))):
        assert listed(result.origin) == [0] * 400 + [400] * 600


def own(plus, times):
    return gb.semiring.register_anonymous(plus, times)


@pytest.mark.parametrize("waves", [False, True])
def test_the_algebraic_form_takes_other_semirings(waves):
    def search(text, semiring, **options):
        paths = lg.algebraic.dijkstra(
            graph(text), 0, semiring=semiring, waves=waves, parents=True, **options
        )
        return listed(paths.distance), listed(paths.parent)

    assert search(FIVE, "min_times") == ([1, 5, 3, 10], [0, 0, 0, 1])
    assert search(FIVE.replace(":", ":-"), "max_plus")[0] == [0, -5, -3, -7]
    assert search(FIVE, "max_minus", initial=20)[0] == [20, 15, 17, 13]
    assert search(FIVE, own(gb.monoid.max, gb.binary.min))[0] == [BIG, 5, 3, 3]
    assert search(FIVE, "max_truediv", initial=30)[0] == [30, 6, 10, 3]
    with pytest.raises(lg.GraphError, match=r"no known identity.*initial="):
        search(FIVE, "max_minus")
    with pytest.raises(lg.GraphError, match=r"0 -> 1 improves a path from 0 to 5") as caught:
        search(FIVE, "max_plus")
    assert caught.value.vertices == (0, 1)
    with pytest.raises(OverflowError, match="does not fit"):
        search(f"0>1:{2**40} 1>2:{2**40}", "min_times")
    with pytest.raises(lg.GraphError, match=r"not min_times; algebraic\.dijkstra"):
        lg.dijkstra(graph(FIVE), 0, semiring="min_times")


@pytest.mark.slow
def test_a_semiring_of_the_users_own_functions():
    """A bus leaves on each full hour."""
    ride = gb.binary.register_anonymous(lambda time, minutes: (time + 59) // 60 * 60 + minutes)
    earlier = gb.binary.register_anonymous(lambda x, y: x if x < y else y)
    for plus in (gb.monoid.min, gb.monoid.register_anonymous(earlier, {int: BIG})):
        paths = lg.algebraic.dijkstra(graph(FIVE), 0, semiring=own(plus, ride), initial={0: 10})
        assert listed(paths.distance) == [10, 65, 63, 122]


def test_a_result_names_its_semiring():
    G = graph(FIVE)
    paths = lg.dijkstra(G, 0, semiring="max_min")
    assert repr(paths) == "<ShortestPaths: 4 of 4 vertices reached, under max_min>"
    assert "under min_max" in repr(lg.all_pairs_shortest_paths(G, semiring="min_max"))
    overlay = overlay_of(prepare(G), paths, None)
    assert (overlay.picked.tolist(), overlay.scores.tolist()) == ([0], [5, 3, 3])


@pytest.mark.parametrize("shortcuts", [False, True])
def test_named_heaps_run_on_equal_terms(shortcuts):
    G, work = random_sample(400, 1600, 2, weights=range(1, 10**6)).G, set()
    for heap in (lg.FibonacciHeap, lg.BinaryHeap, type("Own", (lg.BinomialQueue,), {})):
        with lg.counting() as counts:
            paths = lg.dijkstra(G, 0, heap=heap, shortcuts=shortcuts)
        assert paths.distance.isequal(lg.dijkstra(G, 0).distance)
        assert counts.inserts == counts.extractions == paths.distance.nvals
        work.add(counts.decreases)
    assert len(work) == 1


@SEARCHES
@pytest.mark.parametrize("semiring", ["max_min", "max_times"])
def test_the_best_of_parallel_edges_counts(search, semiring):
    twice = nx.MultiDiGraph([(0, 1, {"weight": 0.25}), (0, 1, {"weight": 0.5})])
    assert search(twice, 0, semiring=semiring).distance.get(1) == 0.5
    assert search(lg.Graph(twice, duplicates="min"), 0, semiring=semiring).distance.get(1) == 0.25
    for G in (lg.Graph(twice), graph("0>1:0.25 0>1:0.5")):
        with pytest.warns(lg.GraphWarning, match='only the lightest.*duplicates="max"'):
            search(G, 0, semiring=semiring)


def test_a_capacity_beside_the_weight_gets_a_warning():
    pipe = nx.DiGraph([(0, 1, {"weight": 2, "capacity": 7})])
    with pytest.warns(lg.GraphWarning, match="weight='capacity'"):
        lg.shortest_path(pipe, 0, 1, semiring="max_min")
    assert lg.shortest_path(lg.Graph(pipe, weight="capacity"), 0, 1, semiring="max_min").length == 7
