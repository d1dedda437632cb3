"""No path crosses a zone. The oracle lists every simple path, and drops those that do."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import reduce
from itertools import pairwise
from multiprocessing import get_context

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.support import QUARTERS, entries, graph, random_sample, sample, samples

ALGEBRAS = {
    "min_plus": (min, lambda a, b: a + b, 0),
    "max_min": (max, min, math.inf),
    "min_max": (min, max, -math.inf),
}


@st.composite
def zoned(draw, **options):
    G, H = draw(samples(**{"max_n": 6} | options))
    G.zones = draw(st.lists(st.integers(0, G.n - 1), min_size=1, max_size=G.n))
    return G, H


def values(H, zones, source, target, name="min_plus", start=None):
    _, extend, identity = ALGEBRAS[name]
    paths = [p for p in nx.all_simple_paths(H, source, target) if not set(p[1:-1]) & set(zones)]
    weights = ([H[u][v]["weight"] for u, v in pairwise(path)] for path in paths)
    return [reduce(extend, along, identity if start is None else start) for along in weights]


def best(H, zones, starts, name="min_plus"):
    found = {
        v: [x for s, start in starts.items() for x in values(H, zones, s, v, name, start)]
        for v in H
    }
    return {v: ALGEBRAS[name][0](xs) for v, xs in found.items() if xs}


def every_pair(H, zones, name="min_plus"):
    return {(s, t): x for s in H for t, x in best(H, zones, {s: None}, name).items()}


def length(H, zones, path):
    assert not set(path[1:-1]) & set(zones)
    return sum(H[u][v]["weight"] for u, v in pairwise(path))


def test_the_known_answer():
    G = graph("1>4:0 4>2:0 2>5:0 4>5:900 5>3:0")
    assert lg.shortest_path(G, 1, 3, no_through=[1, 2, 3]).length == 900
    assert lg.dijkstra(G, 1).distance.get(3) == 0
    G.zones = [3, 1, 2]
    assert G.zones == [1, 2, 3]
    assert lg.dijkstra(G, 1).distance.get(3) == 900
    assert lg.dijkstra(G, 1, no_through=[]).distance.get(3) == 0
    assert lg.sssp(G, 1, no_through=G.mask([4])).distance.get(3) is None


@pytest.mark.parametrize("search", [lg.dijkstra, lg.sssp, lg.algebraic.dijkstra])
@given(zoned(), st.data())
def test_searches_from_sources_with_starts(search, case, data):
    G, H = case
    starts = data.draw(st.dictionaries(st.integers(0, G.n - 1), st.integers(0, 9), min_size=1))
    with tuning.forced(**data.draw(st.sampled_from([{}, {"wide_relaxation": 0}]))):
        paths = search(G, list(starts), initial=starts, parents=True)
    expected = best(H, G.zones, starts)
    assert entries(paths.distance) == expected
    assert paths.parent.size == G.n
    assert set(entries(paths.parent).values()) <= set(H)
    for v, distance in expected.items():
        path = paths.path_to(v)
        assert path[-1] == v
        assert paths.origin.get(v) == path[0]
        assert starts[path[0]] + length(H, G.zones, path) == distance


@given(zoned(weights=[QUARTERS]), st.sampled_from(list(ALGEBRAS)), st.data())
def test_semirings_and_masks(case, name, data):
    G, H = case
    if not H.edges:
        return
    barred = data.draw(st.sets(st.integers(0, G.n - 1), max_size=1))
    closed = [data.draw(st.sampled_from(list(H.edges)))]
    options = {"semiring": name, "mask": ~G.mask(barred), "edge_mask": ~G.edge_mask(closed)}
    G = lg.Graph(G, duplicates="min")
    H.remove_edges_from(closed)
    H.remove_nodes_from(barred)
    expected = every_pair(H, G.zones, name)
    assert entries(lg.all_pairs_shortest_paths(G, **options).distance) == expected
    for s in H:
        row = {t: x for (u, t), x in expected.items() if u == s}
        assert entries(lg.dijkstra(G, s, **options).distance) == row
        for t in H:
            route = lg.shortest_path(G, s, t, **options)
            assert (route and route.length) == row.get(t)


@pytest.mark.parametrize("method", ["johnson", "floyd_warshall"])
@given(zoned())
def test_all_pairs_with_parents(method, case):
    G, H = case
    expected = every_pair(H, G.zones)
    paths = lg.all_pairs_shortest_paths(G, method=method, parents=True)
    assert entries(paths.distance) == expected
    assert {(s, t): length(H, G.zones, paths.path(s, t)) for s, t in expected} == expected


@given(zoned(), st.sampled_from(["search", "hierarchy", "Hierarchy"]), st.data())
def test_tables_and_pairs(case, method, data):
    G, H = case
    listed = st.lists(st.integers(0, G.n - 1), max_size=6)
    sources, targets = data.draw(listed), data.draw(st.none() | listed)
    cutoff, expected = data.draw(st.sampled_from([None, -1, 0, 3])), every_pair(H, G.zones)
    tails, heads = np.divmod(np.arange(G.n**2), G.n)
    if method == "Hierarchy":
        hierarchy = pickle.loads(pickle.dumps(lg.Hierarchy(G)))
        table = hierarchy.distance_table(sources, targets, cutoff=cutoff)
        pairs = hierarchy.pair_distances(tails, heads)
        for s in H:
            assert entries(hierarchy.sssp(s).distance) == best(H, G.zones, {s: 0})
            for t in H:
                route = hierarchy.shortest_path(s, t)
                assert (route and length(H, G.zones, route.vertices)) == expected.get((s, t))
    else:
        with tuning.forced(backward_table_pays=data.draw(st.booleans())):
            table = lg.distance_table(G, sources, targets, cutoff=cutoff, method=method)
        pairs = lg.pair_distances(G, tails, heads, method=method)
    columns = list(H) if targets is None else targets
    assert table.distance.shape == (len(sources), len(columns))
    assert entries(table.distance) == {
        (i, j): expected[s, t]
        for i, s in enumerate(sources)
        for j, t in enumerate(columns)
        if (s, t) in expected and (cutoff is None or expected[s, t] <= cutoff)
    }
    assert {divmod(k, G.n): x for k, x in entries(pairs).items()} == expected


@given(zoned(), st.data())
def test_k_shortest_paths_and_heuristics(case, data):
    G, H = case
    s, t = (data.draw(st.integers(0, G.n - 1)) for _ in range(2))
    lengths = sorted(values(H, G.zones, s, t))
    routes = lg.k_shortest_paths(G, s, t, 4)
    assert [length(H, G.zones, route.vertices) for route in routes] == lengths[:4]
    bound = {v: min(values(H, [], v, t), default=math.inf) for v in H}
    for heuristic in bound, bound.__getitem__:
        route = lg.shortest_path(G, s, t, heuristic=heuristic)
        assert (route and route.length) == min(lengths, default=None)


def test_negative_weights_and_a_round_trip_that_gains():
    G, H = sample(4, [(0, 1, -2), (1, 0, 1), (1, 2, -1), (2, 3, 1), (1, 3, 5)], True)
    G.zones = [0, 2]
    expected = every_pair(H, G.zones)
    assert entries(lg.all_pairs_shortest_paths(G).distance) == expected
    assert entries(lg.distance_table(G, range(4)).distance) == expected
    paths = lg.sssp(G, 0, parents=True)
    assert entries(paths.distance) == {0: 0, 1: -2, 2: -3, 3: 3}
    assert paths.path_to(0) == [0]
    assert lg.shortest_path(G, 0, 3).vertices == [0, 1, 3]


def test_errors_name_a_zone_and_not_its_exit():
    G = lg.Graph.from_edges(["a", "b"], ["b", "c"], [-1, 2])
    with pytest.raises(lg.NegativeWeightError, match="a -> b") as error:
        lg.dijkstra(G, "a", no_through="a")
    assert error.value.vertices == ("a", "b")
    with pytest.raises(KeyError, match="'d'"):
        lg.sssp(G, "a", no_through=["d"])


def test_the_other_functions_pass_through():
    plain = random_sample(30, 90, 1, weights=range(1, 9)).G
    G = lg.Graph(plain)
    G.zones = range(10)
    assert plain.zones == []
    assert not lg.sssp(G, 0).distance.isequal(lg.sssp(plain, 0).distance)
    for function in lg.bellman_ford, lg.delta_stepping:
        assert function(G, 0).distance.isequal(lg.dijkstra(plain, 0).distance)
    for score in lg.betweenness, lg.closeness, lg.harmonic, lg.eccentricity:
        assert score(G, weighted=True).isclose(score(plain, weighted=True))
    assert lg.diameter(G, weighted=True) == lg.diameter(plain, weighted=True)
    assert lg.disjoint_paths(G, 0).length.isequal(lg.disjoint_paths(plain, 0).length)
    assert lg.lagraph.SingleSourceShortestPath(G, 0, 3).isequal(lg.sssp(plain, 0).distance)
    assert nx.single_source_dijkstra_path_length(G, 0) == entries(lg.sssp(plain, 0).distance)


def test_edits_and_new_zones_are_followed():
    G = graph("0>1:1 1>2:1 0>2:9 0>3:2 3>2:2")
    for zones, expected in ([1], 4), ([3], 2), ([1, 3], 9), ([1], 4):
        G.zones = zones
        assert lg.shortest_path(G, 0, 2).length == expected
    G.A[3, 2] = 5
    assert lg.shortest_path(G, 0, 2).length == lg.distance_table(G, 0, 2).distance.get(0, 0) == 7


def test_a_compacted_matrix():
    a, b, c = 7, 2**40, 2**59
    A = gb.Matrix.from_coo([a, b, a], [b, c, c], [1, 1, 5], nrows=2**60, ncols=2**60)
    G = lg.Graph(A, keep=True)
    G.zones = [a, b]
    paths = lg.sssp(G, [a, b], initial={a: 0, b: 3}, parents=True)
    assert entries(paths.distance) == {a: 0, b: 1, c: 4}
    assert G.zones == [a, b]
    assert (paths.path_to(b), paths.path_to(c)) == ([a, b], [b, c])
    assert entries(paths.origin) == {a: a, b: a, c: b}
    assert entries(paths.total([10, 20, 30])) == {a: 0, b: 10, c: 30}
    assert entries(lg.sssp(G, a, parents=True).total([10, 20, 30])) == {a: 0, b: 10, c: 20}
    assert lg.all_pairs_shortest_paths(G).distance.get(a, c) == 5
    assert lg.Hierarchy(G).shortest_path(a, c).edges == [1]


@pytest.mark.slow
def test_a_kept_road_network_where_the_choices_are_free():
    from scipy.sparse import csgraph, diags_array

    rng, side = np.random.default_rng(5), 50
    tails, heads = np.array(
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges
    ).T
    weights = rng.integers(1, 99, len(tails))
    G = lg.Graph.from_edges(tails, heads, weights, directed=False, keep=True)
    G.zones = zones = np.sort(rng.choice(G.n, 150, replace=False))
    A, crossable = G.to_scipy().astype(float), np.isin(np.arange(G.n), zones, invert=True)
    beyond = csgraph.dijkstra(diags_array(crossable * 1.0) @ A)
    expected = np.array(
        [(A[[z]].data[:, None] + beyond[A[[z]].indices]).min(axis=0) for z in zones]
    )
    expected[np.arange(len(zones)), zones] = 0
    for _ in range(2):
        for table in lg.distance_table(G, zones), lg.all_pairs_shortest_paths(G, zones):
            assert np.array_equal(table.distance.dup(float).to_dense(np.inf), expected)
        along = lg.distance_table(G, zones, zones, along="weight")
        assert along.along.isequal(along.distance)
        assert np.array_equal(along.along.dup(float).to_dense(np.inf), expected[:, zones])
    i, j = np.nonzero(np.isfinite(expected[:, zones]))
    load = lg.load_demand(G, zones[i], zones[j], 1)
    assert load.to_dense() @ weights == expected[i, zones[j]].sum()
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert lg.load_demand(G, zones[i], zones[j], 1, executor=pool).isequal(load)


def test_a_hierarchy_stored_before_zones_opens():
    state = lg.Hierarchy(graph("0>1:2 1>2:3")).__getstate__()
    del state["edge_table"], state["zones"]
    (old := lg.Hierarchy.__new__(lg.Hierarchy)).__setstate__(state | {"version": 1})
    assert old.shortest_path(0, 2).length == 5
