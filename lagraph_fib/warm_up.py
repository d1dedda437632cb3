"""Compiles every kernel, by running each algorithm on graphs that take each of its paths."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from .graph import prepare
from .grb import where
from .grb.first_call import compiling_everything
from .parallel.batches import progress_bar
from .spanning.arborescence import optimum_arborescence

Call = Callable[[], Any]
FEW = [0, 1, 2, 3]


def precompile(*, progress: Any = True) -> None:
    """Compile every kernel now, for integer and float weights, so that no later call waits.

    It takes some minutes, once for an installation: the result is cached on disk. ``progress``
    says whether to show a bar.
    """
    calls = [call for dtype in (int, float) for call in _calls(dtype)]
    with (
        compiling_everything(),
        warnings.catch_warnings(action="ignore", category=lg.GraphWarning),
        progress_bar(progress, len(calls), "compiling", "call") as advance,
    ):
        for call in calls:
            call()
            advance(1)


def _random_graph(
    n: int, m: int, dtype: type, directed: bool, least: int = 1, most: int = 200
) -> lg.Graph:
    """A ring, so that all is joined, and m edges with skewed degrees."""
    rng = np.random.default_rng(1)
    ring = rng.permutation(n)
    tails = np.append(ring, (n * rng.random(m) ** 2).astype(int))
    heads = np.append(np.roll(ring, 1), rng.integers(0, n, m))
    weights: Any = rng.integers(least, most + 1, n + m).astype(dtype)
    return lg.Graph.from_edges(tails, heads, weights, directed=directed)


def _calls(dtype: type) -> Iterator[Call]:
    for directed in (False, True):
        small, long, wide, with_zeros = (
            _random_graph(n, m, dtype, directed, least)
            for n, m, least in [
                (40, 200, 1),
                (5000, 0, 1),
                (20_000, 400_000, 1),
                (20_000, 400_000, 0),
            ]
        )
        for G in (small, long, wide):
            yield from _on_any_graph(G)
            yield from () if directed else _on_undirected_graphs(G)
        yield partial(lg.sssp, with_zeros, 0, parents=True)
        yield from _from_all_sources(_random_graph(2000, 20_000, dtype, directed))
        yield from _from_all_sources(small)
        yield from _on_small_graphs(small)
        yield from _with_each_heap(small)
    for n, m, most in [
        (5000, 5000, 1),
        (20_000, 400_000, 1),
        (20_000, 400_000, 2),
    ]:
        yield from _on_undirected_graphs(_random_graph(n, m, dtype, False, most=most))
    yield partial(lg.triangle_count, _random_graph(1500, 2 * 10**6, dtype, False))
    acyclic = _random_graph(2000, 20_000, dtype, True).A.select("triu").new()
    yield from _from_all_sources(lg.Graph(acyclic))
    yield from _on_odd_weights(dtype)
    for heap in _heaps():
        yield partial(_use, heap, dtype)


def _heaps() -> list[type]:
    variants = [lg.VacantNodeHeap, lg.GoodBadTreeHeap, lg.OneTreeHeap]
    return [lg.FibonacciHeap, lg.BinaryHeap, lg.BinomialQueue, *variants]


def _on_any_graph(G: lg.Graph) -> Iterator[Call]:
    for search in (lg.dijkstra, lg.delta_stepping, lg.bellman_ford, lg.bfs):
        yield partial(search, G, 0, parents=True)
    for between in (lg.shortest_path, lg.bidirectional_bfs, lg.maximum_flow):
        yield partial(between, G, 0, 7)
    for weighted in (False, True):
        yield partial(lg.betweenness, G, FEW, weighted=weighted)
        yield partial(lg.edge_betweenness, G, FEW, weighted=weighted)
    yield partial(lg.multi_source_bfs, G, FEW)
    yield partial(lg.dfs, G, 0)
    for whole in (
        lg.connected_components,
        lg.strongly_connected_components,
        lg.local_clustering,
        partial(lg.label_propagation, max_iter=2),
        lg.leiden,
        lg.louvain,
    ):
        yield partial(whole, G)
    yield partial(lg.maximum_matching, G.A)


def _on_undirected_graphs(G: lg.Graph) -> Iterator[Call]:
    for whole in (
        lg.prim,
        lg.minimum_spanning_tree,
        partial(lg.minimum_spanning_tree, method="fredman_tarjan"),
        lg.core_number,
        lg.triangle_count,
        lg.coloring,
        lg.maximal_matching,
        lg.maximal_independent_set,
        lg.jaccard,
    ):
        yield partial(whole, G)


def _from_all_sources(G: lg.Graph) -> Iterator[Call]:
    for score in (lg.closeness, lg.harmonic, lg.eccentricity, lg.diameter):
        yield from (partial(score, G, weighted=weighted) for weighted in (False, True))


def _on_small_graphs(G: lg.Graph) -> Iterator[Call]:
    for method in ("johnson", "floyd_warshall"):
        yield partial(lg.all_pairs_shortest_paths, G, method=method, parents=True)
    yield partial(lg.shortest_path, G, 0, 7, heuristic=np.zeros(G.n))
    yield partial(lg.shortest_path, G, 0, 7, heuristic=lambda vertex: 0)
    yield from (partial(lg.betweenness, G, weighted=weighted) for weighted in (False, True))
    yield partial(lg.k_shortest_paths, G, 0, 7, 3)
    yield from (partial(lg.disjoint_paths, G, 0, disjoint=kind) for kind in ("edge", "vertex"))
    yield partial(lg.minimum_arborescence, G, 0)
    yield partial(optimum_arborescence, prepare(G), None, maximize=True)  # for NetworkX
    yield partial(lg.maximum_branching, G)
    yield partial(lg.assignment, G.A)
    yield partial(lg.assignment, G.A.to_dense(1))
    yield partial(lg.min_cost_flow, G.A, G.A, Vector.from_coo([0, 7], [1, -1], size=G.n))
    yield partial(_through_a_file, G)
    if not G.directed:
        for method in ("kruskal", "boruvka", "cheriton_tarjan"):
            yield partial(lg.minimum_spanning_tree, G, method=method)
        yield partial(lg.degree_constrained_tree, G, 0, 2)
        yield partial(lg.marked_spanning_tree, G, where(G.A, "<", 100).new(), G.n // 2)
        yield from (partial(whole, G) for whole in (lg.triangles, lg.truss_number))
        yield partial(lg.k_truss, G, 4)
        yield partial(lg.k_core, G, 9)


def _with_each_heap(G: lg.Graph) -> Iterator[Call]:
    for heap in _heaps():
        yield partial(lg.betweenness, G, FEW, heap=heap)
        for shortcuts in (False, True):
            yield partial(lg.dijkstra, G, 0, heap=heap, shortcuts=shortcuts)
            if not G.directed:
                yield partial(lg.prim, G, heap=heap, shortcuts=shortcuts)
        if not G.directed:
            yield partial(lg.maximal_independent_set, G, heap=heap)


def _on_odd_weights(dtype: type) -> Iterator[Call]:
    def graph(*weights: int) -> lg.Graph:
        return lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 1, 3], np.array(weights, dtype))

    yield partial(lg.all_pairs_shortest_paths, graph(4, -3, 3, 2), parents=True)
    yield partial(lg.shortest_path, graph(4, -3, 3, 2), 0, 3)
    yield partial(_refused, lg.sssp, graph(4, -3, 2, 2), 0)
    yield partial(lg.betweenness, graph(4, 0, 0, 2))
    absorbed = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [1, 1e-20, 1], directed=False)
    yield partial(_refused, lg.betweenness, absorbed)
    yield partial(lg.optimum_derivations, [("S", ["A"], dtype(1)), ("A", [], dtype(2))])


def _refused(function: Callable[..., Any], *arguments: Any) -> None:
    with suppress(lg.GraphError):
        function(*arguments)


def _through_a_file(G: lg.Graph) -> None:
    with tempfile.TemporaryDirectory() as folder:
        lg.write(G, path := Path(folder, "graph.csv"))
        lg.read(path)


def _use(cls: Any, dtype: type) -> None:
    """Each operation, on few items and on many."""
    for n in (20, 2000):
        heap, other = (cls(n + 2, dtype) for _ in range(2))
        heap.push(keys := Vector.from_coo(range(n), range(n), dtype, size=n + 2))
        heap.insert(n, n)
        heap.find_min()
        heap.extract_min()
        heap.decrease_key(n, 0)
        heap.push(keys.apply("minus", right=1).new())
        heap.extract_upto(n // 2)
        heap.extract_wave(Vector(dtype, n + 2))
        heap.delete_many([n - 1])
        if hasattr(heap, "meld"):
            heap.delete(n - 2)
            heap.meld(other)
        if hasattr(heap, "spawn"):
            (sibling := heap.spawn()).insert(n + 1, 0)
            heap.meld(sibling)
        if hasattr(heap, "matrices"):
            heap.increase_all_keys(1)
            heap.matrices()
