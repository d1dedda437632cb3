"""Early stops, and each branch that the driver can choose."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.graph import prepare
from lagraph_fib.grb import Scratch, count_calls
from lagraph_fib.paths.engine import properties, search, window
from tests.paths.oracle import assert_shortest, true_distances
from tests.support import graph, listed, random_sample, sample, samples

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
def test_an_early_stop_reads_few_edges(stop):
    n = 20_000
    G = lg.Graph.from_edges(range(n - 1), range(1, n), directed=False)
    with count_calls() as calls:
        assert lg.dijkstra(G, 0, **stop).distance.nvals == 6
    assert 0 < calls.total < 500
    assert (properties.__name__, "lightest_edge_in") not in G._cache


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


@ENGINES
@pytest.mark.parametrize("weights", [range(4), np.arange(40) / 4])
def test_wide_waves_go_through_vxm(engine, weights, monkeypatch):
    monkeypatch.setattr(search, "WIDE_WAVE_EDGES", 8)
    monkeypatch.setattr(search, "thread_count", lambda: 2)
    products = spy(monkeypatch, search.bulk, "vxm")
    for seed in range(6):
        G, oracle = random_sample(150, 500, seed, directed=seed % 2, weights=weights)
        assert_shortest(engine(G, [0, 1]), oracle, [0, 1])
    assert products


@ENGINES
@pytest.mark.parametrize("heavy", [None, 3, 12, 30])
def test_heavy_edges_are_put_off_and_made_up_for(engine, heavy, monkeypatch):
    monkeypatch.setattr(window, "SMALL_WORLD_REACH", 0)
    if heavy:
        monkeypatch.setattr(properties, "heavy_weight", lambda G: heavy)
    windows, sweeps = (
        spy(monkeypatch, properties, "light_edges"),
        spy(monkeypatch, window, "_sweep"),
    )
    for seed in range(8):
        weights = range(100) if seed < 4 else np.arange(400) / 4
        G, oracle = random_sample(120, 2000, seed, directed=seed % 2, weights=weights)
        assert G.AT.nvals  # a directed graph pulls once its transpose is at hand
        assert_shortest(engine(G, 0, parents=seed % 4 < 2), oracle, [0])
        if engine is lg.dijkstra:
            assert_shortest(engine(G, 0, target=9), oracle, [0], within(oracle, 9, None))
    assert windows
    assert bool(sweeps) == (engine is lg.delta_stepping)


@ENGINES
@given(
    sample=samples(max_n=25),
    heavy=st.integers(0, 5),
    opening=st.sampled_from([0, 0.1, 0.3]),
    push_over_sweep=st.sampled_from([1, 3, 100]),
    parents=st.booleans(),
)
def test_the_window_is_right_wherever_it_falls(
    engine, sample, heavy, opening, push_over_sweep, parents
):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(window, "SMALL_WORLD_REACH", 0)
        patch.setattr(window, "PUSH_OVER_SWEEP", push_over_sweep)
        patch.setattr(search, "OPENING", opening)
        patch.setattr(search, "MOST_RESCANS", 100)
        patch.setattr(properties, "heavy_weight", lambda G: heavy)
        assert sample.G.AT.nvals == sample.G.A.nvals
        assert_shortest(engine(sample.G, 0, parents=parents), sample.nx, [0])


def test_stepping_gives_way_to_the_heap(monkeypatch):
    # Each later hop of the chain improves the whole tail, so a single bucket is quadratic.
    k = 60
    chain = [(v, v + 1, 1) for v in range(2 * k)]
    shortcuts = [(v, k, 10 * (k - v)) for v in range(k - 1)]
    G, oracle = sample(2 * k + 1, chain + shortcuts, directed=True)
    heaps = spy(monkeypatch, search, "open_queue")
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
        with count_calls() as calls:
            assert listed(engine(G, 0).distance) == [*range(0, 10 * n + 1, 10), 11, None]
        totals.append(calls.total)
    assert totals[1] < 15 * totals[0]


@ENGINES
def test_weights_of_every_magnitude(engine):
    G, oracle = random_sample(300, 900, 3, weights=2.0 ** np.arange(-500, 500, 7))
    assert_shortest(engine(G, 0, parents=True), oracle, [0])


@pytest.mark.parametrize("heap", [None, lg.FibonacciHeap])
def test_one_search_serves_source_after_source(heap):
    G, oracle = random_sample(50, 90, 4, directed=True)
    with Scratch() as scratch:
        engine = search.Search(prepare(G), scratch, heap=heap, parents=True)
        results = [engine.run(np.array([source])) for source in range(G.n)]
    for source, result in enumerate(results):
        assert_shortest(result, oracle, [source])


@pytest.mark.parametrize("small", [0, 10**6])
@pytest.mark.parametrize("rescans", [0.3, 3])
def test_settling_in_place(small, rescans, monkeypatch):
    monkeypatch.setattr(search, "SMALL_GRAPH", small)
    monkeypatch.setattr(search, "MOST_RESCANS", rescans)
    G, oracle = random_sample(50, 90, 4, directed=True)
    with Scratch() as scratch:
        engine = search.Search(prepare(G), scratch)
        for source in sorted(oracle, key=oracle.out_degree):
            key = engine.settle(source)
            found = {v: key[v] - engine.origin for v in oracle if key[v] != engine.unreached}
            assert found == true_distances(oracle, [source])
