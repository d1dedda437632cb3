"""Early stops, and each branch that the driver can choose."""

from importlib import import_module
from itertools import product

import graphblas as gb
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import lagraph_fib as lg
from lagraph_fib.graph import PreparedGraph, prepare
from lagraph_fib.grb import bulk
from lagraph_fib.heaps.pool import Pool
from lagraph_fib.paths.delta_stepping import DeltaStepping
from lagraph_fib.paths.dijkstra import Dijkstra
from lagraph_fib.search import wide
from lagraph_fib.tuning import forced
from tests.paths.oracle import assert_shortest, true_distances
from tests.support import entries, graph, listed, random_sample, sample, samples
from tests.workspaces import assert_clean

ENGINES = pytest.mark.parametrize("engine", [lg.dijkstra, lg.delta_stepping])


def spy(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)

    def recorded(*args, **options):
        calls.append(args)
        return original(*args, **options)

    monkeypatch.setattr(owner, name, recorded)
    return calls


def within(oracle, target, cutoff):
    distances = true_distances(oracle, [0])
    limit = min(distances.get(target, np.inf), np.inf if cutoff is None else cutoff)
    return {v: d for v, d in distances.items() if d <= limit}


@given(samples(), st.none() | st.integers(0, 99), st.sampled_from([None, 0, 2, 3.5, 8, np.inf]))
def test_target_and_cutoff_give_exactly_the_ball(sample, target, cutoff):
    target = target if target is None else target % sample.G.n
    result = lg.dijkstra(sample.G, 0, target=target, cutoff=cutoff)
    assert (result.parent is None) == (target is None)
    assert_shortest(result, sample.nx, [0], within(sample.nx, target, cutoff))


def test_overflow_beyond_the_stop_is_no_error():
    G = graph(f"0>1:{2**62} 1>2:{2**62}")
    assert listed(lg.dijkstra(G, 0, target=1).distance) == [0, 2**62, None]
    assert listed(lg.dijkstra(G, 0, cutoff=2**63 - 1).distance) == [0, 2**62, None]
    for stop in ({"target": 2}, {"cutoff": 2**64}):
        with pytest.raises(OverflowError):
            lg.dijkstra(G, 0, **stop)


@pytest.mark.parametrize("stop", [{"target": 5}, {"cutoff": 5}])
def test_an_early_stop_costs_what_it_reaches(stop):
    n = 20_000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), directed=False)
    lg.dijkstra(G, 0, **stop)
    with lg.counting() as calls, gb.Recorder() as recorder:
        assert lg.dijkstra(G, 0, **stop).distance.nvals == 6
    assert 0 < calls.element_calls < 500
    assert not [call for call in recorder.data if "GrB_ALL" in call]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda G: lg.dijkstra(G, 0, target=9), IndexError, "target 9"),
        (lambda G: lg.dijkstra(G, 0, cutoff=-1), lg.GraphError, "cutoff"),
        (lambda G: lg.dijkstra(G, 0, cutoff=np.nan), lg.GraphError, "cutoff"),
        (lambda G: lg.dijkstra(G, 0, heap="binary"), TypeError, "heap must be"),
        (lambda G: lg.delta_stepping(G, 0, delta=0), lg.GraphError, "positive"),
        (lambda G: lg.delta_stepping(G, 0, delta=np.nan), lg.GraphError, "delta"),
    ],
)
def test_bad_options(call, error, message):
    with pytest.raises(error, match=message):
        call(graph("0>1"))


@ENGINES
def test_negative_weights_are_refused(engine):
    with pytest.raises(lg.NegativeWeightError, match=r"2 -> 1 weighs -4.*sssp"):
        engine(graph("0>1:2 0>2:5 2>1:-4 1>3:1"), 0)


def test_a_heap_of_the_users_own_settles_each_vertex_once():
    extracted = []

    class Watched(lg.FibonacciHeap):
        def extract_min(self):
            extracted.append(super().extract_min())
            return extracted[-1]

    G, oracle = random_sample(60, 200, seed=1)
    assert_shortest(lg.dijkstra(G, 0, parents=True, heap=Watched), oracle, [0])
    assert sorted(extracted) == sorted(true_distances(oracle, [0]).items())


@pytest.mark.parametrize("engine", [lg.dijkstra, lg.sssp])
def test_a_small_world_is_searched_by_products(engine):
    rng = np.random.default_rng(1)
    n, m = 60_000, 1_200_000
    G = lg.Graph.from_edges(*rng.integers(0, n, (2, m)), rng.integers(1, 256, m), directed=False)
    with lg.counting() as counts, gb.Recorder() as recorder:
        distance = engine(G, 0).distance
    assert distance.isequal(lg.algebraic.dijkstra(G, 0).distance)
    assert any(call.startswith("GrB_vxm") and "MIN_PLUS" in call for call in recorder.data)
    assert counts.element_calls < 4 * G.A.nvals / 3  # by them alone, an edge takes four
    assert counts.extractions <= counts.inserts <= n


def past_one_block(seed):
    """A batch's first 32 rows are always relaxed by element calls, so these have longer ones."""
    return random_sample(150, 900, seed, directed=seed % 2, weights=range(6))


@pytest.mark.slow
@pytest.mark.parametrize("heap", ["stepping", None, lg.BinaryHeap])
@settings(max_examples=250)
@given(
    sample=samples(max_n=25) | st.builds(past_one_block, st.integers(0, 999)),
    choices=st.fixed_dictionaries(
        {
            "wide_relaxation": st.sampled_from([-1, 0, 15, 40]),
            "is_thin_again": st.sampled_from([False, lambda work, wide: work < 25]),
            "horizon_step": st.sampled_from([0, 1, 4, np.inf]),
            "pool_steps": st.sampled_from([0, 2, 100]),
            "bucket_width": st.sampled_from([0, 2, 100]),
            "heavy_weight": st.integers(0, 5),
            "light_saving": st.sampled_from([1, 10**9]),
            "bucket_share": st.sampled_from([0, 0.3, 1]),
            "stepping_budget": st.sampled_from([20, 10**6]),
            "rows_per_product": st.sampled_from([1, 100]),
            "parent_pull_saving": st.sampled_from([0, 10**9]),
            "prefetch_pays": st.booleans(),
        }
    ),
    parents=st.booleans(),
    stop=st.sampled_from([(None, None), (None, None), (1, None), (None, 4)]),
)
def test_every_mix_of_thin_and_wide_steps(heap, sample, choices, parents, stop):
    G, oracle = sample
    target, cutoff = stop
    with forced(**choices):
        for _ in range(2):  # the second time, in the workspace that the first left
            if heap == "stepping":
                assert_shortest(lg.delta_stepping(G, 0, parents=parents), oracle, [0])
                continue
            goal = target if G.n > 1 else None
            result = lg.dijkstra(G, 0, target=goal, cutoff=cutoff, parents=parents, heap=heap)
            assert_shortest(result, oracle, [0], within(oracle, goal, cutoff))
    assert_clean(G)


@pytest.mark.slow
@ENGINES
@pytest.mark.parametrize("weights", [range(4), range(100), np.arange(400) / 4, [1, 2**61]])
def test_wide_steps_on_larger_graphs(engine, weights, monkeypatch, force):
    force(wide_relaxation=60, sampled_edges=256)
    products = spy(monkeypatch, bulk, "vxm")
    for seed in range(6):
        G, oracle = random_sample(300, 4000, seed, directed=seed % 2, weights=weights)
        assert seed < 2 or G.AT.nvals
        assert_shortest(engine(G, [0, 1], parents=True), oracle, [0, 1])
    assert products


@pytest.mark.parametrize("scale", [1, 0.25])
@pytest.mark.parametrize("seed", range(4))
def test_dijkstras_wide_waves_come_from_the_heaps_pool(seed, scale, monkeypatch, force):
    force(wide_relaxation=100)
    waves = spy(monkeypatch, Pool, "extract_wave")
    G, oracle = random_sample(1000, 8000, seed, directed=seed % 2, weights=np.arange(50) * scale)
    with lg.counting() as counts:
        assert_shortest(lg.dijkstra(G, 0), oracle, [0])
    assert waves
    assert G.n / 4 < counts.extractions == counts.inserts <= G.n
    for target in range(1, G.n, 97):
        result = lg.dijkstra(G, 0, target=target)
        assert_shortest(result, oracle, [0], within(oracle, target, None))


@pytest.mark.parametrize("scale", [1, 0.1, 2**52])
def test_stepping_makes_up_for_the_heavy_edges_wherever_they_begin(scale, monkeypatch, force):
    repairs = spy(monkeypatch, import_module(DeltaStepping.__module__), "relax_heavy_edges")
    for seed, heavy in enumerate([1, 2, 5, 10, 20, 40, 99]):
        force(wide_relaxation=60, sampled_edges=256, heavy_weight=heavy * scale)
        weights = np.arange(100) * scale
        G, oracle = random_sample(200, 2000, seed, directed=seed % 2, weights=weights)
        assert G.AT.nvals
        assert_shortest(lg.delta_stepping(G, 0, parents=True), oracle, [0])
    assert len(repairs) == 7


@ENGINES
def test_a_hub_at_the_front_of_each_batch_does_not_make_it_wide(engine, monkeypatch):
    tries, k = spy(monkeypatch, wide.WideSteps, "take_over"), 300
    # Each layer is a hub with 100 edges, and 99 leaves.
    hubs = np.repeat(np.arange(k) * 100, 100)
    G = lg.Graph.from_edges(hubs, 100 + np.arange(100 * k))
    assert engine(G, 0).distance.nvals == 100 * k + 1
    assert not tries


def test_searches_for_parents_pay_for_the_transpose(force):
    force(wide_relaxation=60)
    G, oracle = random_sample(1000, 30_000, 1, directed=True, weights=range(1, 100))
    assert_shortest(lg.sssp(G, 0, parents=True), oracle, [0])
    assert not prepare(G).can_pull
    for source in range(20):
        paths = lg.sssp(G, source, parents=True)
    assert prepare(G).can_pull
    assert_shortest(paths, oracle, [19])


@given(samples(), st.sampled_from([lg.FibonacciHeap, lg.BinomialQueue]), st.sampled_from([None, 3]))
def test_without_shortcuts(sample, heap, cutoff):
    result = lg.dijkstra(sample.G, 0, parents=True, heap=heap, cutoff=cutoff, shortcuts=False)
    assert_shortest(result, sample.nx, [0], within(sample.nx, None, cutoff))


def test_the_textbooks_run_links_cuts_and_cascades():
    G, oracle = random_sample(2000, 40_000, 5, weights=range(1, 10**4))
    with lg.counting() as counts:
        assert entries(lg.dijkstra(G, 0, shortcuts=False).distance) == true_distances(oracle, [0])
    assert counts.inserts == counts.extractions == G.n < counts.links
    assert 0 < counts.cuts <= 2 * counts.decreases
    with Dijkstra(prepare(G), lg.FibonacciHeap, shortcuts=False) as engine:
        engine.settle(np.array([0]))
        assert engine.frontier.queue.head["cascades"] > 0


@pytest.mark.parametrize("weight", [3, 0.25, 0.1, 0])
def test_equal_weights(weight, monkeypatch):
    searches = spy(monkeypatch, import_module("lagraph_fib.paths.sssp"), "levels_from")
    G, oracle = random_sample(200, 230, 1, weights=[weight])
    assert_shortest(lg.sssp(G, [0, 1], parents=True), oracle, [0, 1])
    assert bool(searches) == (weight != 0.1)  # ten times 0.1 is not the sum of ten


@ENGINES
def test_an_unseen_negative_weight_is_an_error_and_no_hang(engine):
    n = 50_000
    A = lg.Graph.from_edges(range(n - 1), range(1, n), np.arange(1, n), directed=False).A.dup()
    G = lg.Graph(A)
    engine(G, 0)
    A[7, 8] = -50
    with pytest.raises(lg.NegativeWeightError):
        engine(G, 0)


def test_an_unseen_negative_cycle_among_wide_waves_is_an_error(monkeypatch, force):
    force(wide_relaxation=-1, is_thin_again=False)
    A = graph("0>1:1.0 0>2:1.0 1>3:1.0 2>3:1.0 3>4:1.0 4>3:1.0").A.dup()
    G = lg.Graph(A)
    lg.dijkstra(G, 0)
    monkeypatch.setattr(PreparedGraph, "refresh", lambda *_, **__: None)
    A[4, 3] = -5.0
    with pytest.raises(lg.NegativeWeightError) as error:
        lg.dijkstra(G, 0)
    assert error.traceback[-1].name == "_wide_waves"


@ENGINES
def test_a_wide_first_step_in_a_graph_without_edges(engine):
    G = lg.Graph(gb.Matrix(float, 50_000, 50_000))
    paths = engine(G, range(G.n), parents=True)
    assert paths.distance.nvals == paths.parent.nvals == G.n


def test_stepping_gives_way_to_the_heap(monkeypatch):
    # Each later hop of the chain improves the whole tail, so a single bucket is quadratic.
    k = 60
    chain = [(v, v + 1, 1) for v in range(2 * k)]
    shortcuts = [(v, k, 10 * (k - v)) for v in range(k - 1)]
    G, oracle = sample(2 * k + 1, chain + shortcuts, directed=True)
    heaps = spy(monkeypatch, Dijkstra, "settle")
    assert_shortest(lg.delta_stepping(G, 0, delta=10**6, parents=True), oracle, [0])
    assert len(heaps) == 1


def big_queue(n):
    """Leaves at 10, 20, 30, ..., each with a light edge in, so that no two share a wave."""
    leaves = range(1, n + 1)
    spokes = [(0, v, 10 * v) for v in leaves] + [(v, n + 1, 1) for v in leaves]
    return sample(n + 3, spokes + [(n + 2, v, 1) for v in leaves], directed=True)


@ENGINES
def test_a_big_queue_with_thin_waves_takes_n_log_n_calls(engine):
    totals = []
    for n in (1000, 10_000):
        G = big_queue(n).G
        with lg.counting() as calls:
            assert listed(engine(G, 0).distance) == [*range(0, 10 * n + 1, 10), 11, None]
        totals.append(calls.element_calls)
    assert totals[1] < 15 * totals[0]


@ENGINES
def test_weights_of_every_magnitude(engine):
    G, oracle = random_sample(300, 900, 3, weights=2.0 ** np.arange(-500, 500, 7))
    assert_shortest(engine(G, 0, parents=True), oracle, [0])


@pytest.mark.parametrize("heap", ["stepping", None, lg.BinaryHeap])
@pytest.mark.parametrize("wide_work", [20, 10**6])
@pytest.mark.parametrize("budget", [200, 2000])
def test_one_search_serves_source_after_source(heap, wide_work, budget, force):
    force(wide_relaxation=wide_work, stepping_budget=budget)
    G, oracle = random_sample(200, 500, 4, directed=True)
    graph = prepare(G)
    with DeltaStepping(graph) if heap == "stepping" else Dijkstra(graph, heap) as searches:
        for source in sorted(oracle, key=oracle.out_degree)[::10]:
            search = searches.settle(np.array([source]))
            key = search.key
            found = {v: key[v] - search.origin for v in oracle if key[v] != search.unreached}
            assert found == true_distances(oracle, [source])
            assert sorted(search.reached()) == sorted(found)


@pytest.mark.slow
def test_bulk_steps_scan_a_vertex_that_was_dropped_beyond_the_limit_and_comes_nearer():
    rng = np.random.default_rng(0)
    ends = rng.integers(0, 4000, 120_000), rng.integers(0, 4000, 120_000)
    G = lg.Graph.from_edges(*ends, rng.integers(1, 1000, 120_000), directed=False)
    truth = csgraph.dijkstra(G.to_scipy(), indices=range(30))
    with gb.ss.Context(nthreads=1):
        assert lg.dijkstra(G, 15, target=106).distance.get(106) == 109
        for source, target in product(range(30), range(100, 130)):
            found = lg.dijkstra(G, source, target=target).distance.to_dense(-1)
            whole = truth[source]
            assert np.array_equal(found, np.where(whole <= whole[target], whole, -1))


def test_only_what_a_heap_did_is_counted_as_its_work():
    ends = np.random.default_rng(0).integers(0, 20_000, (2, 400_000))
    G = lg.Graph.from_edges(*ends, directed=False)
    with gb.ss.Context(nthreads=1), lg.counting() as counts:
        assert lg.dijkstra(G, 0).distance.nvals == 20_000
    assert 0 < counts.extractions == counts.inserts <= 20_000  # once, in the pool or the trees
    assert counts.links == 0
