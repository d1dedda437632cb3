import signal
import threading
import time
import tracemalloc
from itertools import combinations, permutations

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import lagraph_fib as lg
from lagraph_fib.grb import Scratch
from lagraph_fib.structure.engine import bit_packing
from lagraph_fib.structure.orientation import orient
from tests.structure import shapes
from tests.support import graph, listed, random_sample, samples

METHODS = ["auto", "cohen", "sandia", "flame"]


def by_trial(oracle):
    return [
        list(corners)
        for corners in combinations(range(len(oracle)), 3)
        if all(oracle.has_edge(*side) for side in combinations(corners, 2))
    ]


def coefficient(oracle, v):
    near = set(nx.all_neighbors(oracle, v)) - {v}
    pairs = [oracle.has_edge(*pair) for pair in permutations(near, 2)]
    return sum(pairs) / max(len(pairs), 1)


@pytest.mark.slow
@given(samples(directed=False))
def test_counts_and_lists_agree_with_trying_every_triple(each_orientation, sample):
    expected = by_trial(sample.nx)
    assert [lg.triangle_count(sample.G, method=method) for method in METHODS] == [len(expected)] * 4
    assert sorted(lg.triangles(sample.G).tolist()) == expected


@given(samples())
def test_clustering_agrees_with_its_definition(each_orientation, sample):
    expected = [coefficient(sample.nx, v) for v in sample.nx]
    assert listed(lg.local_clustering(sample.G)) == pytest.approx(expected)


@pytest.mark.parametrize("declines", [False, True])
@pytest.mark.parametrize(("n", "m"), [(3, 9), (64, 900), (65, 2000), (300, 6000)])
def test_packed_rows_count_the_same_or_decline(force, declines, n, m):
    force(bit_packing_pays=lambda edges, paths, words: not (words and declines))
    G, oracle = random_sample(n, m, seed=n)
    expected = sum(nx.triangles(oracle).values()) // 3
    assert lg.triangle_count(G) == len(lg.triangles(G)) == expected
    with Scratch() as scratch:
        L, _, paths = orient(G.A, scratch)
        assert bit_packing.packed_count(L, paths) == (None if declines else expected)


def test_clustering_agrees_with_networkx():
    G, oracle = random_sample(200, 3000, seed=1)
    assert listed(lg.local_clustering(G)) == pytest.approx(list(nx.clustering(oracle).values()))


@pytest.mark.parametrize("method", METHODS)
def test_loops_close_no_triangle(method):
    count = lg.triangle_count(graph("0-1 1-2 0-2 2-3 2-2 3-3"), method=method)
    assert (count, type(count)) == (1, int)


@pytest.mark.parametrize("G", shapes.NOTHING)
def test_without_edges(G):
    assert [lg.triangle_count(G, method=method) for method in METHODS] == [0] * 4
    assert lg.triangles(G).shape == (0, 3)
    assert listed(lg.local_clustering(G)) == [0] * G.n


def test_bad_arguments_are_refused():
    for function in (lg.triangle_count, lg.triangles):
        with pytest.raises(lg.GraphError, match="to_undirected"):
            function(graph("0>1"))
    with pytest.raises(lg.GraphError, match="'sandia'"):
        lg.triangle_count(graph("0-1"), method="fast")


def test_only_a_hub_in_the_middle_is_worth_renumbering():
    with Scratch() as scratch:
        for G in (shapes.fan(5000, 0), shapes.fan(5000, 4999), shapes.tube(5000)):
            assert orient(G.A, scratch).order is None
        edges = orient(shapes.fan(5000, 2500).A, scratch)
        assert (edges.order[0], edges.paths < 10_000) == (2500, True)


@pytest.mark.parametrize("hub", [0, 10_000, 19_999])
def test_a_hub_takes_linear_memory(hub):
    def results(G):
        counts = [lg.triangle_count(G, method=method) for method in METHODS]
        return counts, len(lg.triangles(G)), lg.local_clustering(G), lg.k_truss(G, 3).nvals

    n = 20_000
    G = shapes.fan(n, hub)
    results(shapes.fan(5, 0))  # compiles
    tracemalloc.start()  # it sees SuiteSparse, which has NumPy's allocator
    counts, found, clustering, kept = results(G)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (counts, found, kept) == ([n - 2] * 4, n - 2, G.A.nvals)
    assert clustering.get(hub) == pytest.approx(2 / (n - 1))
    assert peak < 300 * G.A.nvals


@shapes.graphalytics_cases("lcc")
def test_graphalytics(data, case):
    G, expected = shapes.graphalytics(data, case)
    assert listed(lg.local_clustering(G)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", shapes.SNAP)
def test_snap(data, name):
    G = shapes.snap(data, name).to_undirected()
    count, clustering = shapes.SNAP[name][4:]
    assert [lg.triangle_count(G, method=method) for method in METHODS] == [count] * 4
    corners = lg.triangles(G)
    assert (np.diff(corners) > 0).all()
    assert np.count_nonzero(np.diff(np.sort(corners @ [G.n**2, G.n, 1]))) + 1 == count
    assert round(lg.local_clustering(G).to_dense().mean(), 4) == clustering


def test_a_named_graph_lists_names():
    A = graph("0-1 1-2 0-2 2-3").A
    for labels in ([30, 10, 20, 0], ["c", "a", "b", "d"], [(1, 2), (0, 1), (5, 5), 7]):
        assert lg.triangles(lg.Graph(A, labels=labels, named=True)).tolist() == [labels[:3]]
        assert lg.triangles(lg.Graph(A, labels=labels)).tolist() == [[0, 1, 2]]


def test_two_interrupts_free_nothing_that_a_thread_still_reads(force, monkeypatch, interruptible):
    G, count, late = random_sample(300, 6000, seed=1).G, bit_packing._count_rows, []
    begun = threading.Event()

    def interrupted(L, W, own, start, stop):
        if threading.current_thread() is threading.main_thread():
            begun.wait(60)
        elif not begun.is_set():
            begun.set()
            for _ in range(2):
                signal.raise_signal(signal.SIGINT)
                time.sleep(0.3)  # the caller wakes, and must not leave
            late.append(count(L, W, own, 0, G.n))
        return 0

    expected = lg.triangle_count(G)
    force(bit_packing_pays=True)
    monkeypatch.setattr(bit_packing, "_count_rows", interrupted)
    with gb.ss.Context(nthreads=2), pytest.raises(KeyboardInterrupt):
        lg.triangle_count(G)
    assert late == [expected]
