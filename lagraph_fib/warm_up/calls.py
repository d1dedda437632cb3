"""For each public function, calls that take each of its paths, and so reach all of its kernels."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from ..graph import prepare
from ..grb import where
from ..paths.engine.ledger import ledger
from ..spanning.arborescence import optimum_arborescence

FEW = [0, 1, 2, 3]
HEAPS = [
    lg.FibonacciHeap,
    lg.BinaryHeap,
    lg.BinomialQueue,
    lg.VacantNodeHeap,
    lg.GoodBadTreeHeap,
    lg.OneTreeHeap,
]


class _OwnHeap(lg.BinaryHeap):
    """Stands for a user's class. Its driver is plain Python, and calls inner kernels directly."""


class Graphs:
    """Inputs with one type of weight, each made when it is first asked for."""

    def __init__(self, dtype: type) -> None:
        self.dtype = dtype

    def random(self, n: int, m: int, directed: bool, least: int = 1, most: int = 200) -> lg.Graph:
        """A ring, so that all is joined, and m edges with skewed degrees."""
        rng = np.random.default_rng(1)
        ring = rng.permutation(n)
        tails = np.append(ring, (n * rng.random(m) ** 2).astype(int))
        heads = np.append(np.roll(ring, 1), rng.integers(0, n, m))
        weights: Any = rng.integers(least, most + 1, n + m).astype(self.dtype)
        return lg.Graph.from_edges(tails, heads, weights, directed=directed)

    def both(self, n: int, m: int, least: int = 1) -> list[lg.Graph]:
        return [self.random(n, m, directed, least) for directed in (False, True)]

    def with_cycle(self, *weights: int) -> lg.Graph:
        """The path 0, 1, 2, 3, and third among the edges one back from 2 to 1."""
        return lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 1, 3], np.array(weights, self.dtype))

    @cached_property
    def small(self) -> list[lg.Graph]:
        return self.both(40, 200)

    @cached_property
    def each(self) -> list[lg.Graph]:
        """Small, long, middling and wide."""
        shapes = [(5000, 0), (3000, 9000), (20_000, 400_000)]
        return self.small + [G for n, m in shapes for G in self.both(n, m)]

    @cached_property
    def tied(self) -> list[lg.Graph]:
        shapes = [(5000, 5000, 1), (20_000, 400_000, 1), (20_000, 400_000, 2)]
        return [self.random(n, m, False, most=most) for n, m, most in shapes]

    @cached_property
    def undirected(self) -> list[lg.Graph]:
        return [G for G in self.each if not G.directed] + self.tied

    @cached_property
    def with_zeros(self) -> list[lg.Graph]:
        return [*self.both(20_000, 400_000, least=0), self.with_cycle(4, 0, 0, 2)]

    @cached_property
    def for_all_sources(self) -> list[lg.Graph]:
        middling = self.both(400, 20_000)
        return [*self.small, *middling, lg.Graph(middling[1].A.select("triu").new())]

    @cached_property
    def fills_in(self) -> lg.Graph:
        """One level takes its lone vertices, and leaves a core that is too large for a table."""
        A = self.random(6000, 150_000, True).A.dup()
        A.resize(200_000, 200_000)
        return lg.Graph(A)

    @cached_property
    def signed(self) -> list[lg.Graph]:
        """The second has a negative cycle."""
        return [self.with_cycle(4, -3, 3, 2), self.with_cycle(4, -3, 2, 2)]


def _on(graphs: list[lg.Graph], function: Any, *arguments: Any, **options: Any) -> None:
    for G in graphs:
        ledger(prepare(G)).least_price = np.inf  # or a hierarchy might stand in for the searches
        with suppress(lg.NegativeCycleError):
            function(G, *arguments, **options)


def _search(function: Any, x: Graphs) -> None:
    signed = x.signed if function is lg.bellman_ford else []
    _on(x.each + x.tied + x.with_zeros + signed, function, 0, parents=True)


def _dijkstra(x: Graphs) -> None:
    _search(lg.dijkstra, x)
    _with_each_heap(x.small, lg.dijkstra, 0)
    _on(x.small, lg.dijkstra, 0, initial=1)
    _on(x.each[-2:], lg.dijkstra, 0, target=FEW, semiring="max_min")


def _with_each_heap(graphs: list[lg.Graph], function: Any, *arguments: Any) -> None:
    for heap in [*HEAPS, _OwnHeap]:
        for shortcuts in (False, True):
            _on(graphs, function, *arguments, heap=heap, shortcuts=shortcuts)


def _shortest_path(x: Graphs) -> None:
    _on(x.each + x.signed, lg.shortest_path, 0, 3)
    for heuristic in (np.zeros(x.small[0].n), lambda vertex: 0):
        _on(x.small, lg.shortest_path, 0, 7, heuristic=heuristic)


def _hierarchy(x: Graphs) -> None:
    for H in map(lg.Hierarchy, [*x.small, x.fills_in]):
        H.shortest_path(0, 7)
        H.sssp(0)
        H.distance_table(FEW, FEW)
        H.pair_distances(FEW, FEW[::-1])


def _tables(x: Graphs) -> None:
    _on(x.each + x.tied + x.with_zeros + x.signed, lg.distance_table, [0], FEW, method="search")
    _on(x.each + x.signed, lg.pair_distances, [0], [3], method="search")
    _rows_by_dijkstra(x)


def _rows_by_dijkstra(x: Graphs) -> None:
    """The kernel that also takes over from Δ-stepping's rows."""
    _on(x.small, lg.all_pairs_shortest_paths, FEW, semiring="max_min")


def _demand(x: Graphs) -> None:
    for G in x.each + x.with_zeros + x.signed[:1]:
        G = lg.Graph(G, keep=True)
        paths = lg.sssp(G, 0, parents=True)
        for one in (1, 1.0):
            column = lg.load_demand(G, [0], [3], one)
            paths.total(column)
            lg.distance_table(G, [0], FEW, along=column)


def _all_pairs(x: Graphs) -> None:
    _on(x.each, lg.all_pairs_shortest_paths, FEW, parents=True)
    _rows_by_dijkstra(x)
    for method in ("johnson", "floyd_warshall"):
        _on(x.small + x.signed, lg.all_pairs_shortest_paths, method=method, parents=True)


def _assignment(x: Graphs) -> None:
    for G in x.small:
        lg.assignment(G.A)
        lg.assignment(G.A.to_dense(1))


def _prim(x: Graphs) -> None:
    _on(x.undirected, lg.prim)
    _with_each_heap(x.small[:1], lg.prim)


def _spanning_trees(x: Graphs) -> None:
    for method in ("auto", "fredman_tarjan"):
        _on(x.undirected, lg.minimum_spanning_tree, method=method)
    for method in ("kruskal", "boruvka", "cheriton_tarjan"):
        _on(x.small[:1], lg.minimum_spanning_tree, method=method)


def _arborescences(x: Graphs) -> None:
    for G in x.small:
        lg.minimum_arborescence(G, 0)
        optimum_arborescence(prepare(G), None, maximize=True)  # for NetworkX


def _betweenness(function: Any, x: Graphs) -> None:
    for weighted in (False, True):
        _on(x.each, function, FEW, weighted=weighted)
        _on([*x.small, x.with_cycle(4, 0, 0, 2)], function, weighted=weighted)
    for heap in HEAPS:
        _on(x.small, function, FEW, heap=heap)
    with suppress(lg.GraphError):  # the middle edge is lost in rounding
        function(lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [1, 1e-20, 1], directed=False))


def _from_all_sources(function: Any, x: Graphs) -> None:
    for weighted in (False, True):
        _on(x.for_all_sources, function, weighted=weighted)


def _independent_set(x: Graphs) -> None:
    _on(x.undirected, lg.maximal_independent_set)
    for heap in HEAPS:
        _on(x.small[:1], lg.maximal_independent_set, heap=heap)


def _through_a_file(x: Graphs) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for G in x.small:
            lg.write(G, path := Path(folder, "graph.csv"))
            lg.read(path)


def _operations(cls: Any, x: Graphs) -> None:
    """Each of a heap's, on few items and on many."""
    for n in (20, 2000):
        heap, other = (cls(n + 2, x.dtype) for _ in range(2))
        heap.push(keys := Vector.from_coo(range(n), range(n), x.dtype, size=n + 2))
        heap.insert(n, n)
        heap.find_min()
        heap.extract_min()
        heap.decrease_key(n, 0)
        heap.push(keys.apply("minus", right=1).new())
        heap.extract_upto(n // 2)
        heap.extract_wave(Vector(x.dtype, n + 2))
        heap.delete_many([n - 1])
        if hasattr(heap, "meld"):
            heap.delete(n - 2)
            heap.meld(other)
        if hasattr(heap, "spawn"):
            (sibling := heap.spawn()).insert(n + 1, 0)
            heap.meld(sibling)
        if hasattr(heap, "matrices"):
            heap.increase_all_keys(1)  # integer keys are implicit from here on
            heap.insert(0, n)
            heap.decrease_key(0, 1)
            heap.find_min()
            heap.delete(0)
            heap.extract_min()
            heap.meld(sibling)
            heap.matrices()


# Neighbours share kernels, so a process that takes them in turn compiles those once. A public name
# that is absent has no kernel.
CALLS: dict[str, Callable[[Graphs], Any]] = {
    **{heap.__name__: partial(_operations, heap) for heap in HEAPS},
    "dijkstra": _dijkstra,
    **{
        name: partial(_search, getattr(lg, name))
        for name in ("delta_stepping", "bellman_ford", "bfs")
    },
    "shortest_path": _shortest_path,
    "Hierarchy": _hierarchy,
    "distance_table": _tables,
    "load_demand": _demand,
    "all_pairs_shortest_paths": _all_pairs,
    "k_shortest_paths": lambda x: _on(x.small, lg.k_shortest_paths, 0, 7, 3),
    "disjoint_paths": lambda x: [
        lg.disjoint_paths(G, 0, disjoint=kind) for G in x.small for kind in ("edge", "vertex")
    ],
    "assignment": _assignment,
    "betweenness": partial(_betweenness, lg.betweenness),
    "path_counts": lambda x: _on(x.each, lg.path_counts, 0),
    "edge_betweenness": lambda x: _on(x.each, lg.edge_betweenness, FEW),
    **{
        name: partial(_from_all_sources, getattr(lg, name))
        for name in ("closeness", "eccentricity", "diameter")
    },
    "bidirectional_bfs": lambda x: _on(x.each, lg.bidirectional_bfs, 0, 7),
    "multi_source_bfs": lambda x: _on(x.each, lg.multi_source_bfs, FEW),
    "dfs": lambda x: _on(x.each, lg.dfs, 0),
    "maximum_flow": lambda x: _on(x.each, lg.maximum_flow, 0, 7),
    "min_cost_flow": lambda x: [
        lg.min_cost_flow(G.A, G.A, Vector.from_coo([0, 7], [1, -1], size=G.n)) for G in x.small
    ],
    "prim": _prim,
    "minimum_spanning_tree": _spanning_trees,
    "degree_constrained_tree": lambda x: lg.degree_constrained_tree(x.small[0], 0, 2),
    "marked_spanning_tree": lambda x: lg.marked_spanning_tree(
        G := x.small[0], where(G.A, "<", 100).new(), G.n // 2
    ),
    "minimum_arborescence": _arborescences,
    "maximum_branching": lambda x: _on(x.small, lg.maximum_branching),
    "optimum_derivations": lambda x: lg.optimum_derivations(
        [("S", ["A"], x.dtype(1)), ("A", [], x.dtype(2))]
    ),
    "maximal_independent_set": _independent_set,
    "connected_components": lambda x: _on(x.each, lg.connected_components),
    "strongly_connected_components": lambda x: _on(x.each, lg.strongly_connected_components),
    "bridges": lambda x: lg.bridges(x.small[0]),
    "topological_order": lambda x: lg.topological_order(lg.Graph.from_edges([0], [1])),
    "project": lambda x: lg.project(lg.Graph.from_edges([0], [1], directed=False)),
    "triangle_count": lambda x: _on(
        [*x.undirected, x.random(1500, 2 * 10**6, False)], lg.triangle_count
    ),
    "triangles": lambda x: lg.triangles(x.small[0]),
    "local_clustering": lambda x: _on(x.each, lg.local_clustering),
    "jaccard": lambda x: _on(x.undirected, lg.jaccard),
    "core_number": lambda x: _on(x.undirected, lg.core_number),
    "k_core": lambda x: lg.k_core(x.small[0], 9),
    "k_truss": lambda x: lg.k_truss(x.small[0], 4),
    "truss_number": lambda x: lg.truss_number(x.small[0]),
    "coloring": lambda x: _on(x.undirected, lg.coloring),
    "maximal_matching": lambda x: _on(x.undirected, lg.maximal_matching),
    "maximum_matching": lambda x: [lg.maximum_matching(G.A) for G in x.each],
    "label_propagation": lambda x: _on(x.each, lg.label_propagation, max_iter=2),
    "louvain": lambda x: _on(x.each, lg.louvain),
    "leiden": lambda x: _on(x.each, lg.leiden),
    "read": _through_a_file,
}
# Those that need the kernels of others as well.
BUILT_ON = {
    "sssp": ["delta_stepping", "bellman_ford", "bfs"],
    "shortest_path": ["bellman_ford", "Hierarchy"],
    "distance_table": ["sssp", "shortest_path"],
    "pair_distances": ["distance_table"],
    "load_demand": ["sssp", "dijkstra"],
    "all_pairs_shortest_paths": ["sssp", "multi_source_bfs", "strongly_connected_components"],
    "k_shortest_paths": ["delta_stepping", "bfs"],
    "disjoint_paths": ["delta_stepping", "bfs"],
    "multi_source_bfs": ["bfs"],
    "betweenness": ["bfs"],
    "edge_betweenness": ["betweenness"],
    "path_counts": ["delta_stepping", "bfs"],
    "closeness": ["sssp"],
    "harmonic": ["closeness"],
    "eccentricity": ["closeness", "connected_components", "strongly_connected_components"],
    "diameter": ["eccentricity"],
    "degree_constrained_tree": ["minimum_spanning_tree"],
    "marked_spanning_tree": ["minimum_spanning_tree"],
    "articulation_points": ["bridges"],
    "k_core": ["core_number"],
    "markov_clustering": ["connected_components"],
    "write": ["read"],
    "algebraic": ["FibonacciHeap"],
    "lagraph": ["sssp", "betweenness", "connected_components", "triangle_count"],
}
