"""A call of every public algorithm, for the tests that hold them all to one rule."""

import dataclasses
from functools import cached_property
from operator import attrgetter

import graphblas as gb
import numpy as np

import lagraph_fib as lg

HEAPS = (
    "FibonacciHeap BinaryHeap BinomialQueue MappingHeap VacantNodeHeap GoodBadTreeHeap OneTreeHeap"
)
SOME = [0, 3, 5, 7]


class Inputs:
    """Graphs whose weights are distinct, so that few answers are a matter of choice."""

    def __init__(self, n, m):
        rng = np.random.default_rng(n)
        ring = np.arange(n)  # joins everything
        tails = np.append(ring, (n * rng.random(m) ** 2).astype(int))
        heads = np.append((ring + 1) % n, rng.integers(0, n, m))
        weights = rng.permutation(100 * len(tails))[: len(tails)] + 10 * len(tails)
        self.n, self.arcs = n, (tails, heads, weights)
        self.D = lg.Graph.from_edges(tails, heads, weights)
        self.U = lg.Graph.from_edges(tails, heads, weights, directed=False)
        self.plain = lg.Graph.from_edges(tails, heads)
        self.plain_U = lg.Graph.from_edges(tails, heads, directed=False)
        potential = rng.integers(0, weights.max(), n)
        self.signed = lg.Graph.from_edges(
            tails, heads, weights + potential[tails] - potential[heads]
        )
        self.labels = ring % 3

    @cached_property
    def A(self):
        """A bare matrix, made under the setting."""
        return gb.Matrix.from_coo(*self.arcs, dup_op=gb.binary.min)

    @cached_property
    def tree(self):
        """Each vertex is joined to that of half its index."""
        below = np.arange(1, self.n)
        return lg.Graph.from_edges(below, below // 2, below, directed=False)

    @property
    def halves(self):
        return {"a": self.A.select("triu").new(), "b": self.A.select("tril").new()}

    @property
    def supply(self):
        return gb.Vector.from_coo([0, 5], [3, -3], size=self.n)

    def each(self, function, *arguments, **options):
        graphs = (self.D, self.U, self.plain, self.plain_U, self.A)
        return [function(G, *arguments, **options) for G in graphs]

    def weighted(self, function, *arguments, **options):
        return [function(G, *arguments, **options) for G in (self.D, self.U, self.A)]

    def undirected(self, function, *arguments, **options):
        return [function(G, *arguments, **options) for G in (self.U, self.plain_U)]


def by_method(function, methods, *arguments, **options):
    return [function(*arguments, **options, method=method) for method in methods.split()]


def only(field, results):
    return list(map(attrgetter(field), results))


def on_each_heap(function, G, *arguments):
    """MappingHeap takes milliseconds for a link, so it gets no more than 30 vertices."""
    corner = lg.Graph(G.A[:30, :30].new(), G.directed)
    return [
        function(corner if name == "MappingHeap" else G, *arguments, heap=getattr(lg, name))
        for name in HEAPS.split()
    ]


def asked(H):
    return H.distance_table(SOME), H.shortest_path(0, 7).length, H.sssp(0)


def through_a_file(x):
    lg.write(x.D, "graph.mtx")
    return lg.read("graph.mtx").A, lg.read_matrix("graph.mtx")


# Run at every size.
CALLS = {
    "dijkstra": lambda x: x.weighted(lg.dijkstra, 0, parents=True),
    "delta_stepping": lambda x: x.weighted(lg.delta_stepping, 0, parents=True),
    "sssp": lambda x: [x.each(lg.sssp, 0), lg.sssp(x.signed, 0, parents=True)],
    "bellman_ford": lambda x: lg.bellman_ford(x.signed, 0, parents=True),
    "all_pairs_shortest_paths": lambda x: [
        x.each(lg.all_pairs_shortest_paths, SOME),
        lg.all_pairs_shortest_paths(x.signed, SOME, parents=True),
    ],
    "distance_table": lambda x: [
        x.each(lg.distance_table, SOME, [7, 1, 7]),
        lg.distance_table(x.signed, SOME, [2], cutoff=10**7),
    ],
    "pair_distances": lambda x: [
        x.each(lg.pair_distances, SOME, SOME[::-1]),
        lg.pair_distances(x.signed, [0] * 4, SOME),
    ],
    "load_demand": lambda x: [
        lg.load_demand(G.A, SOME, SOME[::-1], [1, 2, 3, 4]) for G in (x.D, x.U, x.signed)
    ],
    "shortest_path": lambda x: [
        x.weighted(lg.shortest_path, 0, 7),
        lg.shortest_path(x.signed, 0, 7),
    ],
    "k_shortest_paths": lambda x: x.weighted(lg.k_shortest_paths, 0, 7, 3),
    "disjoint_paths": lambda x: only("length", x.weighted(lg.disjoint_paths, 0)),
    "assignment": lambda x: lg.assignment(x.A).cost,
    "bfs": lambda x: [
        only("level", x.each(lg.bfs, 0, parents=True)),
        by_method(lg.bfs, "push pull", x.D, 0),
    ],
    "dfs": lambda x: x.each(lg.dfs, 0),
    "bidirectional_bfs": lambda x: list(map(len, x.each(lg.bidirectional_bfs, 0, 7))),
    "multi_source_bfs": lambda x: x.each(lg.multi_source_bfs, SOME),
    "prim": lambda x: lg.prim(x.U),
    "minimum_spanning_tree": lambda x: by_method(
        lg.minimum_spanning_tree, "auto boruvka kruskal fredman_tarjan cheriton_tarjan", x.U
    ),
    "minimum_arborescence": lambda x: lg.minimum_arborescence(x.D, 0).weight,
    "maximum_branching": lambda x: lg.maximum_branching(x.D).weight,
    "marked_spanning_tree": lambda x: (
        lg.marked_spanning_tree(x.U, x.U.A.select("tril", -x.n // 3).new(), x.n // 3).weight
    ),
    "degree_constrained_tree": lambda x: lg.degree_constrained_tree(x.U, 0, 3).weight,
    "maximum_flow": lambda x: only("value", x.each(lg.maximum_flow, 0, 7)),
    "betweenness": lambda x: x.each(lg.betweenness, SOME),
    "betweenness of a sample": lambda x: lg.betweenness(x.D, sample=3, seed=1),
    "edge_betweenness": lambda x: x.each(lg.edge_betweenness, SOME),
    "path_counts": lambda x: x.each(lg.path_counts, 0),
    "pagerank": lambda x: [
        x.each(lg.pagerank, tol=1e-10),
        lg.pagerank(x.D, weighted=True, tol=1e-10),
    ],
    "katz": lambda x: x.each(lg.katz, alpha=0.002, tol=1e-10),
    "eigenvector_centrality": lambda x: x.each(lg.eigenvector_centrality, tol=1e-10, max_iter=999),
    "hits": lambda x: x.each(lg.hits, tol=1e-10, max_iter=999),
    "triangle_centrality": lambda x: x.undirected(lg.triangle_centrality),
    "connected_components": lambda x: x.each(lg.connected_components),
    "strongly_connected_components": lambda x: [
        lg.strongly_connected_components(A) for A in (x.D, *x.halves.values())
    ],
    "bridges": lambda x: [lg.bridges(G) for G in (x.U, x.tree)],
    "articulation_points": lambda x: [lg.articulation_points(G) for G in (x.U, x.tree)],
    "topological_order": lambda x: lg.topological_order(x.tree.A.select("tril").new()),
    "triangle_count": lambda x: by_method(lg.triangle_count, "auto cohen sandia flame", x.U),
    "triangles": lambda x: lg.triangles(x.U),
    "local_clustering": lambda x: x.each(lg.local_clustering),
    "rich_club": lambda x: lg.rich_club(x.U),
    "jaccard": lambda x: x.undirected(lg.jaccard),
    "project": lambda x: [lg.project(x.tree, side).A for side in (0, 1)],
    "core_number": lambda x: x.undirected(lg.core_number),
    "k_core": lambda x: lg.k_core(x.U, 3),
    "k_truss": lambda x: x.undirected(lg.k_truss, 4),
    "truss_number": lambda x: lg.truss_number(x.U),
    "maximal_independent_set": lambda x: by_method(
        lg.maximal_independent_set, "greedy luby", x.U, seed=1
    ),
    "maximum_matching": lambda x: lg.maximum_matching(x.halves["a"]).nvals,
    "maximal_matching": lambda x: lg.maximal_matching(x.U, seed=1),
    "coloring": lambda x: lg.coloring(x.U, seed=1),
    "label_propagation": lambda x: x.each(lg.label_propagation, max_iter=5),
    "modularity": lambda x: x.undirected(lg.modularity, x.labels),
    "partition_quality": lambda x: x.each(lg.partition_quality, x.labels),
    "louvain": lambda x: [lg.louvain(x.U, weighted=flag, seed=1) for flag in (True, False)],
    "leiden": lambda x: [lg.leiden(G, seed=1) for G in (x.D, x.U)],
    "regular_paths": lambda x: lg.regular_paths(x.halves, "a+ b", sources=SOME),
    "sparse_dnn": lambda x: lg.sparse_dnn(
        x.A[:9, :].new(float), [x.A.dup(float)] * 2, [-1e9, -0.5]
    ),
    "algebraic.dijkstra": lambda x: x.weighted(lg.algebraic.dijkstra, 0, parents=True),
    "algebraic.bfs": lambda x: only("level", x.each(lg.algebraic.bfs, 0, parents=True)),
    "algebraic.betweenness": lambda x: x.each(lg.algebraic.betweenness, [0]),
    "lagraph.BreadthFirstSearch": lambda x: lagraph().BreadthFirstSearch(x.D, 0)[0],
    "lagraph.SingleSourceShortestPath": lambda x: lagraph().SingleSourceShortestPath(x.D, 0),
    "lagraph.Betweenness": lambda x: lagraph().Betweenness(x.D, SOME),
    "lagraph.PageRank": lambda x: lagraph().PageRank(x.D, 0.85, 1e-6, 100),
    "lagraph.PageRankGAP": lambda x: lagraph().PageRankGAP(x.D, 0.85, 1e-6, 100),
    "lagraph.ConnectedComponents": lambda x: lagraph().ConnectedComponents(x.U),
    "lagraph.TriangleCount": lambda x: lagraph().TriangleCount(x.U.A.select("offdiag").new()),
    "read": through_a_file,
}
# Too slow for the widest graphs. A name may come again, with other options after a space.
SMALL_CALLS = {
    "dijkstra on each heap": lambda x: on_each_heap(lg.dijkstra, x.D, 0),
    "dijkstra under each semiring": lambda x: [
        x.weighted(search, [0, 3], semiring=name, initial={3: 2000})
        for search in (lg.dijkstra, lg.algebraic.dijkstra)
        for name in ("min_plus", "min_max")
    ],
    "prim on each heap": lambda x: on_each_heap(lg.prim, x.U),
    "all_pairs_shortest_paths from all": lambda x: by_method(
        lg.all_pairs_shortest_paths, "johnson floyd_warshall", x.signed, parents=True
    ),
    "distance_table by a hierarchy": lambda x: [
        lg.distance_table(lg.Graph(G.A.dup(), G.directed), SOME, [7, 1, 7], method="hierarchy")
        for G in (x.U, x.signed)
    ],
    "pair_distances by a hierarchy": lambda x: lg.pair_distances(
        x.A, SOME, SOME[::-1], method="hierarchy"
    ),
    "Hierarchy": lambda x: asked(lg.Hierarchy(x.A)),
    "betweenness from all": lambda x: x.each(lg.betweenness),
    "edge_betweenness from all": lambda x: x.each(lg.edge_betweenness),
    "closeness": lambda x: x.each(lg.closeness),
    "harmonic": lambda x: x.each(lg.harmonic),
    "eccentricity": lambda x: x.each(lg.eccentricity),
    "diameter": lambda x: x.each(lg.diameter),
    "square_clustering": lambda x: lg.square_clustering(x.U),
    "markov_clustering": lambda x: lg.markov_clustering(x.U),
    "min_cost_flow": lambda x: lg.min_cost_flow(x.A, x.A, x.supply).cost,
    "context_free_paths": lambda x: lg.context_free_paths(x.halves, "S -> a S b | a b"),
    "optimum_derivations": lambda x: (
        lg.optimum_derivations(
            [
                (0, (), 1),
                *((v, (u, 0), w) for u, v, w in zip(*(a.tolist() for a in x.arcs), strict=True)),
            ]
        ).cost
    ),
    "algebraic.prim": lambda x: lg.algebraic.prim(x.U),
    "algebraic.maximal_independent_set": lambda x: lg.algebraic.maximal_independent_set(x.U),
    "to_pandas": lambda x: [lg.to_pandas(r).to_numpy() for r in (x.A, lg.sssp(x.D, 0))],
    "repr": lambda x: [repr(r) for r in (x.D, lg.sssp(x.D, 0), lg.prim(x.U))],
}
# They compute nothing on a graph, or are run by the entry for ``read``.
NO_ALGORITHMS = (
    "counting precompile plot write read_matrix read_flow read_demand read_labelled miles "
    "distribute"
)


def lagraph():
    from lagraph_fib import lagraph

    return lagraph


def plain(value):
    """A result as nested lists of arrays and Python's values."""
    if isinstance(value, (gb.Vector, gb.Matrix)):
        value = value.dup()
        if value.ndim == 2:
            value.ss.config["format"] = "by_row"
        return [value.dtype.name, value.shape, *value.to_coo()]
    if dataclasses.is_dataclass(value):
        value = {key: field for key, field in vars(value).items() if not key.startswith("_")}
    if isinstance(value, dict):
        return [plain(item) for item in sorted(value.items())]
    return [plain(item) for item in value] if isinstance(value, (list, tuple)) else value


def is_same(one, other):
    if isinstance(one, list):
        return len(one) == len(other) and all(map(is_same, one, other))
    if np.shape(one) != np.shape(other):
        return False
    if np.asarray(one).dtype.kind == "f":
        return np.allclose(one, other, rtol=1e-7, atol=1e-9)
    return np.array_equal(one, other)
