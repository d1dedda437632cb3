"""Random calls on one kept Graph, of a size at which the package makes its own choices.

No threshold is patched. Each answer must be SciPy's or igraph's, and that of a new Graph; and after
each call the Graph's workspaces must be clean.
"""

import math
import pickle
from itertools import islice, pairwise

import graphblas as gb
import igraph
import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from scipy import sparse
from scipy.sparse import csgraph

import lagraph_fib as lg
from tests.workspaces import assert_clean

pytestmark = pytest.mark.slow


def uniform(rng, n, degree):
    return n, *rng.integers(0, n, (2, n * degree))


def skewed(rng, n, degree):
    return n, *(n * rng.random((2, n * degree)) ** 3).astype(int)


def grid(rng, n, _):
    side = math.isqrt(n)
    at = np.arange(side * side).reshape(side, side)
    ones = np.append(at[:, :-1], at[:-1])
    others = np.append(at[:, 1:], at[1:])
    return side * side, np.append(ones, others), np.append(others, ones)


def towns(rng, n, degree):
    """Four dense parts, and long roads between three: steps are wide and thin by turns."""
    size, road = n // 5, n // 12
    tails, heads = rng.integers(0, size, (2, 4, size * degree)) + size * np.arange(4)[:, None]
    first = [0, *range(4 * size, 4 * size + road), size]
    second = [size + 1, *range(4 * size + road, 4 * size + 2 * road), 2 * size]
    ones, others = np.array([*pairwise(first), *pairwise(second)]).T
    return n, np.append(tails, ones), np.append(heads, others)


# Floats are multiples of 1/8, so that their sums are exact in any order.
WEIGHTS = {
    "thousand": lambda rng, m: rng.integers(1, 1000, m),
    "eighths": lambda rng, m: rng.integers(1, 8000, m) / 8,
    "ties": lambda rng, m: rng.integers(1, 4, m).astype(np.int8),
    "zeros": lambda rng, m: rng.integers(0, 30, m).astype(np.float32),
    "decades": lambda rng, m: (10 ** rng.uniform(0, 6, m)).astype(np.uint64),
    "narrow": lambda rng, m: rng.integers(100, 130, m).astype(float),
    "equal": lambda rng, m: np.full(m, 2.5),
}
SEEDS = st.integers(0, 2**32)
HEAPS = [lg.FibonacciHeap, lg.BinaryHeap]


def dense(result):
    return result.dup(float).to_dense(np.inf)


class KeptGraph(RuleBasedStateMachine):
    @initialize(seed=SEEDS)
    def build(self, seed):
        """All follows from the seed, since Hypothesis favours the first of its choices."""
        rng = self.rng = np.random.default_rng(seed)
        shape = rng.choice([uniform, uniform, skewed, grid, towns])
        n, tails, heads = shape(rng, rng.choice([2000, 4000, 9000]), rng.choice([2, 8, 30, 30]))
        weights = WEIGHTS[rng.choice(list(WEIGHTS))](rng, len(tails))
        self.n, self.directed = int(n), bool(rng.integers(2))
        G = lg.Graph.from_edges(tails, heads, weights, n=self.n, directed=self.directed)
        self.A = G.A.dup()
        self.G = lg.Graph(self.A, self.directed)
        self.threads = int(rng.choice([1, 1, 2, 4]))
        self.read_matrix()
        self.search_part_way(seed)  # on a Graph that knows nothing yet

    def read_matrix(self):
        tails, heads, weights = self.A.to_coo()
        is_open = weights < np.inf
        ends = tails[is_open].astype(np.int32), heads[is_open].astype(np.int32)
        self.S = sparse.csr_array((weights[is_open].astype(float), ends), (self.n, self.n))
        self.S.sort_indices()
        S, self.signed = self.S.tocoo(), None
        self.places = S.row.astype(int) * self.n + S.col  # SciPy would scan a row for each edge

    def answers(self, function, *arguments, **options):
        """Of the kept Graph, and of a new one."""
        for is_new in (False, True):
            G = lg.Graph(self.A.dup(), self.directed) if is_new else self.G
            with gb.ss.Context(nthreads=self.threads):
                answer = function(G, *arguments, **options)
            yield answer

    def vertices(self, seed, count=None):
        rng = self.rng = np.random.default_rng(seed)
        return rng.choice(self.n, count or rng.choice([1, 1, 1, 3]), replace=False).tolist()

    def distances(self, sources, **how):
        return csgraph.dijkstra(self.S, indices=sources, min_only=True, **how)

    def weights(self, tails, heads, hops=False):
        if not len(tails):
            return np.zeros(0)
        places = np.asarray(tails, int) * self.n + np.asarray(heads, int)
        found = np.searchsorted(self.places[:-1], places)
        assert (self.places[found] == places).all(), "there is no such edge"
        return np.ones(len(found)) if hops else self.S.data[found]

    def check_tree(self, parent, sources, expected, hops=False):
        heads, tails = (part.astype(int) for part in parent.to_coo())
        assert heads.tolist() == np.flatnonzero(expected < np.inf).tolist()
        assert sorted(heads[heads == tails]) == sorted(sources)
        tails, heads = tails[heads != tails], heads[heads != tails]
        assert (expected[tails] + self.weights(tails, heads, hops) == expected[heads]).all()
        above = np.arange(self.n)
        above[heads] = tails
        for _ in range(self.n.bit_length()):
            above = above[above]
        assert np.isin(above[heads], sources).all(), "the parents have a cycle"

    def check_paths(self, paths, sources, expected):
        assert np.array_equal(dense(paths.distance), expected)
        if paths.parent is not None:
            self.check_tree(paths.parent, sources, expected)

    def check_path(self, path, source, target, length, hops=False):
        assert (path[0], path[-1], len(set(path))) == (source, target, len(path))
        assert self.weights(path[:-1], path[1:], hops).sum() == length

    def as_igraph(self):
        S = self.S.tocoo()
        once = (S.row != S.col) if self.directed else (S.row < S.col)
        ends = list(zip(S.row[once].tolist(), S.col[once].tolist(), strict=True))
        return igraph.Graph(self.n, ends, self.directed), S.data[once]

    @rule(seed=SEEDS)
    def search(self, seed):
        sources, rng = self.vertices(seed), self.rng
        function, options = [
            (lg.dijkstra, {}),
            (lg.dijkstra, {"heap": rng.choice(HEAPS), "shortcuts": False}),
            (lg.sssp, {}),
            (lg.delta_stepping, {"delta": 10.0 ** rng.integers(-2, 8)}),
            (lg.bellman_ford, {}),
        ][rng.integers(5)]
        for paths in self.answers(function, sources, parents=rng.random() < 0.6, **options):
            self.check_paths(paths, sources, self.distances(sources))

    @rule(seed=SEEDS)
    def search_part_way(self, seed):
        sources, rng = self.vertices(seed), self.rng
        whole = self.distances(sources)
        for turn, target in enumerate(rng.choice(self.n, 40).tolist()):
            cutoff = rng.choice(whole[whole < np.inf]).item() if rng.random() < 0.4 else None
            target = None if cutoff is not None and rng.random() < 0.6 else target
            limit = np.inf if cutoff is None else cutoff
            limit = limit if target is None else min(limit, whole[target])
            answers = self.answers(lg.dijkstra, sources, target=target, cutoff=cutoff)
            for paths in islice(answers, 1 if turn else 2):
                self.check_paths(paths, sources, np.where(whole <= limit, whole, np.inf))

    @rule(seed=SEEDS)
    def route(self, seed):
        (source, target), rng = self.vertices(seed, 2), self.rng
        rest = csgraph.dijkstra(self.S.T, indices=target)
        bounds = np.floor(np.nan_to_num(rest, posinf=0) * rng.random(self.n))  # inconsistent
        heuristic = [None, None, rest, bounds, bounds.item][rng.integers(5)]
        for route in self.answers(lg.shortest_path, source, target, heuristic=heuristic):
            assert (np.inf if route is None else route.length) == rest[source]
            if route is not None:
                self.check_path(route.vertices, source, target, route.length)

    @rule(seed=SEEDS)
    def several_routes(self, seed):
        source, target = self.vertices(seed, 2)
        graph, weights = self.as_igraph()
        paths = []
        if self.distances(source)[target] < np.inf:
            paths = graph.get_k_shortest_paths(source, target, 3, weights=weights)
        expected = [self.weights(path[:-1], path[1:]).sum() for path in paths]
        for routes in self.answers(lg.k_shortest_paths, source, target, 3):
            assert [route.length for route in routes] == expected
            for route in routes:
                self.check_path(route.vertices, source, target, route.length)

    @rule(seed=SEEDS)
    def breadth_first(self, seed):
        sources, rng = self.vertices(seed), self.rng
        most, method = (
            rng.choice([None, None, 1, 3, 20]),
            rng.choice(["auto"] * 4 + ["push", "pull"]),
        )
        expected = self.distances(sources, unweighted=True, limit=np.inf if most is None else most)
        options = {"parents": rng.random() < 0.6, "max_level": most, "method": str(method)}
        for tree in self.answers(lg.bfs, sources, **options):
            assert np.array_equal(dense(tree.level), expected)
            if tree.parent is not None:
                self.check_tree(tree.parent, sources, expected, hops=True)

    @rule(seed=SEEDS)
    def from_both_ends(self, seed):
        source, target = self.vertices(seed, 2)
        hops = self.distances(source, unweighted=True)[target]
        for path in self.answers(lg.bidirectional_bfs, source, target):
            assert (path is None) == (hops == np.inf)
            if path is not None:
                self.check_path(path, source, target, hops, hops=True)

    @rule(seed=SEEDS)
    def depth_first(self, seed):
        sources = self.vertices(seed)
        kept, new = self.answers(lg.dfs, sources)
        assert np.array_equal(dense(kept.preorder) < np.inf, self.distances(sources) < np.inf)
        for name in ("preorder", "postorder", "parent"):
            assert getattr(kept, name).isequal(getattr(new, name))

    @rule(seed=SEEDS)
    def tables(self, seed):
        sources = self.vertices(seed, 5)
        for table in self.answers(lg.all_pairs_shortest_paths, sources, parents=bool(seed % 2)):
            assert np.array_equal(dense(table.distance), csgraph.dijkstra(self.S, indices=sources))
        hops = csgraph.dijkstra(self.S, indices=sources, unweighted=True)
        for levels in self.answers(lg.multi_source_bfs, sources):
            assert np.array_equal(dense(levels), hops)

    @rule(seed=SEEDS)
    def between_places(self, seed):
        """A hierarchy that is built here stays, and answers the later routes until an edit."""
        sources, rng = self.vertices(seed, 5), self.rng
        targets, whole = rng.choice(self.n, 5), csgraph.dijkstra(self.S, indices=sources)
        cutoff = rng.choice(whole[whole < np.inf]).item() if rng.random() < 0.4 else np.inf
        is_thin = self.S.nnz <= 4 * self.n  # a build takes as long as many other rules
        method = "hierarchy" if is_thin and rng.random() < 0.1 else "auto"
        table = next(
            self.answers(lg.distance_table, sources, targets, cutoff=cutoff, method=method)
        )
        expected = whole[:, targets]
        assert np.array_equal(dense(table.distance), np.where(expected <= cutoff, expected, np.inf))
        found = next(self.answers(lg.pair_distances, sources, targets, method=method))
        assert np.array_equal(dense(found), expected.diagonal())

    @rule(seed=SEEDS)
    def betweenness(self, seed):
        sources, rng = self.vertices(seed, 3), self.rng
        graph, weights = self.as_igraph()
        weighted = rng.random() < 0.6 and weights.min() > 0  # igraph takes no zeros
        theirs = {"weights": weights if weighted else None, "sources": sources}
        scale = 1 if self.directed else 2
        options = {"weighted": weighted, "heap": rng.choice([None, None, lg.FibonacciHeap])}
        if rng.random() < 0.6:
            expected = scale * np.array(graph.betweenness(**theirs))
            for scores in self.answers(lg.betweenness, sources, **options):
                assert np.allclose(scores.to_dense(), expected)
        else:
            expected = scale * np.array(graph.edge_betweenness(**theirs))
            tails, heads = np.array(graph.get_edgelist()).T
            for scores in self.answers(lg.edge_betweenness, sources, **options):
                assert np.allclose(gb.io.to_scipy_sparse(scores)[tails, heads], expected)

    @rule(strong=st.booleans())
    def components(self, strong):
        function = lg.strongly_connected_components if strong else lg.connected_components
        count, labels = csgraph.connected_components(self.S, connection=["weak", "strong"][strong])
        for found in self.answers(function):
            found = found.to_dense().tolist()
            assert len(set(found)) == len(set(zip(found, labels, strict=True))) == count

    @rule(seed=SEEDS)
    def flow(self, seed):
        source, sink = self.vertices(seed, 2)
        if self.S.nnz == self.A.nvals:  # to a flow, +inf is an edge
            graph, weights = self.as_igraph()
            expected = graph.maxflow_value(source, sink, weights.tolist())
            assert [f.value for f in self.answers(lg.maximum_flow, source, sink)] == [expected] * 2

    @rule()
    def pagerank(self):
        kept, new = self.answers(lg.pagerank, tol=1e-9, max_iter=500)
        assert kept.isclose(new, rel_tol=1e-5)

    @precondition(lambda self: not self.directed)
    @rule(seed=SEEDS)
    def spanning_tree(self, seed):
        graph, weights = self.as_igraph()
        expected = weights[graph.spanning_tree(weights.tolist(), return_tree=False)].sum()
        method = ["auto", "boruvka", "kruskal", "fredman_tarjan"][seed % 4]
        forests = *self.answers(lg.prim), *self.answers(lg.minimum_spanning_tree, method=method)
        assert [forest.weight for forest in forests] == [expected] * 4

    @precondition(lambda self: not self.directed)
    @rule()
    def cores_and_triangles(self):
        graph, _ = self.as_igraph()
        for cores in self.answers(lg.core_number):
            assert cores.to_dense().tolist() == graph.coreness()
        expected = graph.transitivity_local_undirected(mode="zero")
        for clustering in self.answers(lg.local_clustering):
            assert np.allclose(clustering.to_dense(), expected)

    @precondition(lambda self: not self.directed)
    @rule(seed=SEEDS)
    def greedy_choices(self, seed):
        tails, heads = np.array(self.as_igraph()[0].get_edgelist()).T
        for members in self.answers(
            lg.maximal_independent_set, method=["greedy", "luby"][seed % 2]
        ):
            covered, inside = members.to_dense(False), members.to_dense(False)
            assert not (inside[tails] & inside[heads]).any()
            covered[np.append(heads[inside[tails]], tails[inside[heads]])] = True
            assert covered.all()
        for colours in self.answers(lg.coloring, seed=seed):
            assert (colours.to_dense()[tails] != colours.to_dense()[heads]).all()
        for partner in self.answers(lg.maximal_matching, seed=seed):
            ones, others = partner.to_coo()
            assert (partner.to_dense(-1)[others] == ones).all()
            assert (np.isin(tails, ones) | np.isin(heads, ones)).all()

    @precondition(lambda self: self.n <= 2000 and self.S.nnz < 40_000)
    @rule(weighted=st.booleans())
    def from_all_sources(self, weighted):
        table = csgraph.dijkstra(self.S, unweighted=not weighted)
        expected = np.divide(1, table, out=np.zeros_like(table), where=table > 0).sum(axis=0)
        assert np.allclose(lg.harmonic(self.G, weighted=weighted).to_dense(), expected)
        farthest = np.nan_to_num(table, posinf=0).max(axis=1)
        assert np.array_equal(dense(lg.eccentricity(self.G, weighted=weighted)), farthest)
        assert lg.diameter(self.G, weighted=weighted) == farthest.max()

    @rule(seed=SEEDS)
    def with_negative_weights(self, seed):
        """A potential moves each distance by what its ends have, on a Graph that is kept too."""
        source, target = self.vertices(seed, 2)
        potential = np.arange(self.n) * 7919 % 500
        if self.signed is None:
            S = self.S.tocoo()
            weights = S.data + potential[S.row] - potential[S.col]
            self.signed = lg.Graph.from_edges(S.row, S.col, weights, n=self.n)
        expected = self.distances(source) + potential[source] - potential
        assert np.array_equal(dense(lg.sssp(self.signed, source).distance), expected)
        route = lg.shortest_path(self.signed, source, target)
        assert (np.inf if route is None else route.length) == expected[target]
        assert_clean(self.signed)

    @rule(seed=SEEDS)
    def edit_a_route(self, seed):
        """Close its middle edge, or else make it heavier and say so, and ask again."""
        source, target = self.vertices(seed, 2)
        if (route := lg.shortest_path(self.G, source, target)) is None:
            return
        u, v = route.vertices[(len(route.vertices) - 1) // 2 :][:2]
        can_close = self.A.dtype.np_type.kind == "f"
        for edge in [(u, v)] if self.directed else [(u, v), (v, u)]:
            self.A[edge] = np.inf if can_close else 100
        if not can_close:
            self.G.clear_cache()
        self.read_matrix()
        route = lg.shortest_path(self.G, source, target)
        assert (np.inf if route is None else route.length) == self.distances(source)[target]
        self.G.A  # noqa: B018  (the next call looks at the whole matrix)

    @rule(seed=SEEDS)
    def refuse_or_store(self, seed):
        """A call that fails half way, or a pickle in the Graph's place."""
        source, target = self.vertices(seed, 2)
        if seed % 4 == 0:
            self.G = pickle.loads(pickle.dumps(self.G))
            self.A = self.G.A
            return
        with pytest.raises(ZeroDivisionError):
            lg.shortest_path(self.G, source, target, heuristic=lambda vertex: 1 / 0)

    @invariant()
    def workspaces_are_clean(self):
        assert_clean(self.G)


TestKeptGraph = KeptGraph.TestCase
TestKeptGraph.settings = settings(stateful_step_count=25)


def test_a_vertex_as_far_as_the_target_whose_last_edge_is_heavy_is_in_the_answer():
    """In this graph the target lies at the very end of the window of light edges."""
    (machine := KeptGraph()).build(seed=6012)
    with gb.ss.Context(nthreads=1):
        distance = lg.dijkstra(machine.G, 6527, target=3223).distance
    assert distance.get(4622) == distance.get(3223) == 8
