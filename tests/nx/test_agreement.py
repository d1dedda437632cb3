"""Every function served, against NetworkX on seeded random graphs with assorted node names."""

import inspect
import math
import random
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import combinations, islice, pairwise

import graphblas as gb
import networkx as nx
import numpy as np
import pytest

from lagraph_fib.nx import community
from lagraph_fib.nx.info import FAMILY_OF
from lagraph_fib.nx.interface import backend
from lagraph_fib.nx.signatures import function
from lagraph_fib.nx.versions import VERSION

pytestmark = pytest.mark.filterwarnings(
    "ignore:Note. conversions to backend graphs", "error::lagraph_fib.GraphWarning"
)

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
WEIGHTS = {
    "tied": lambda rng: rng.randint(1, 3),
    "zero": lambda rng: rng.randint(0, 2),
    "signed": lambda rng: rng.randint(-1, 7),
    "float": lambda rng: rng.uniform(0.1, 2),
}
# Each argument that a function has is drawn from these.
OPTIONS = {
    "cutoff": [None, None, 0, 2, 2.5],
    "normalized": [True, False],
    "endpoints": [True, False],
    "wf_improved": [True, False],
    "count_zeros": [True, False],
    "ratio": [True, False],
    "keys": [True, False],
    "data": [True, False],
    "resolution": [1, 0.5, 2],
    "alpha": [0.85, 0.5],
    "max_iter": [100, 100, 100, 3],
    "tol": [1e-6, 1e-6, 1e-2, 1e-10],
    "seed": [1, 2],
    "radius": [1, 2, 2.5],
    "center": [True, False],
    "undirected": [True, False],
    "preserve_attrs": [True, False],
    "reverse": [True, False],
    "depth_limit": [None, None, None, 0, 1, 2, 2.5],
    "sort_neighbors": [None, None, lambda nodes: sorted(nodes, key=repr)],
    "attr": ["w"],
    "capacity": ["c"],
}
ROUNDS = 12
PATHS = {name for name, family in FAMILY_OF.items() if family in ("paths", "all_pairs", "routes")}
# Their answers are a matter of chance, and have tests of their own.
RANDOM = {
    "louvain_communities",
    "louvain_partitions",
    "leiden_communities",
    "maximal_independent_set",
}
BIPARTITE = {"hopcroft_karp_matching", "weighted_projected_graph"}
SETTINGS = [{"format": "by_row", "autocompute": True}, {"format": "by_col", "autocompute": False}]


def random_graph(rng, kind, weights):
    names = [rng.choice([f"v{i}", (i, "x"), frozenset([i]), i + 0.5]) for i in range(10)]
    names = rng.sample(names, rng.randint(3, 10))
    G = kind(title="random")
    G.add_nodes_from((name, {"color": rng.random()}) for name in names)
    has_loops = rng.random() < 0.3
    for _ in range(rng.randint(1, 3 * len(names))):
        u, v = rng.choices(names, k=2) if has_loops else rng.sample(names, 2)
        G.add_edge(u, v, w=WEIGHTS[weights](rng), weight="a decoy")
    return G


def suited(rng, name, G):
    """The graph, with what a function needs beyond edges and weights."""
    if name == "hits":  # one hub for all, so that the scores are unique
        G.add_edges_from(((next(iter(G)), node) for node in G), w=1)
    for *_, data in G.edges(data=True):
        if name == "hits":
            data["weight"] = abs(data["w"]) + 1
        elif FAMILY_OF[name] == "flows":  # on floats, NetworkX's simplex method can cycle for ever
            data["w"] = round(data["w"])
            data |= {"c": rng.randint(0, 9)} if rng.random() < 0.8 else {}
    if FAMILY_OF[name] == "flows":
        amount = rng.randint(0, 3)
        nx.set_node_attributes(G, dict(zip(G, [amount, -amount], strict=False)), "demand")
    if name in ("topological_sort", "is_directed_acyclic_graph") and rng.random() < 0.7:
        G.remove_edges_from([(u, v) for u, v in G.edges() if repr(u) >= repr(v)])
    if name in BIPARTITE and rng.random() < 0.9:
        top = list(G)[::2]
        G.remove_edges_from([(u, v) for u, v in G.edges() if (u in top) == (v in top)])
    return G


def random_arguments(rng, name, G):
    nodes = list(G)
    one, some = rng.choice(nodes), rng.sample(nodes, 2)
    shares = [None, {node: rng.random() for node in some}]
    choices = OPTIONS | {
        "weight": ["w", "w", "w", None],
        "distance": ["w", None],
        "source": nodes,
        "target": nodes,
        "n": nodes,
        "sources": [some],
        "targets": [nodes],
        "u": [None, one],
        "nodes": [None, None, some] + [one] * (name != "average_clustering"),
        "k": [1, 2, 3, 4] if FAMILY_OF[name] == "cores" else [1, 2, len(G)],
        "method": ["dijkstra", "bellman-ford"],
        "nodelist": [None, nodes[::-1]],
        "communities": [[set(some), set(nodes) - set(some)]],
    }
    choices |= dict.fromkeys(["personalization", "nstart", "dangling"], shares)
    choices |= dict.fromkeys(["_s", "_t", "s", "t"], nodes)
    choices |= dict.fromkeys(["v", "nbunch"], choices["nodes"])
    everywhere = {node: rng.random() for node in nodes}
    choices |= {
        "top_nodes": [None, nodes[::2]],
        "ebunch": [None, [rng.choices(nodes, k=2) for _ in range(9)]],
    }
    choices |= {
        "descendants_at_distance": {"distance": [0, 1, 2]},
        "bridges": {"root": [None, None, one]},
        "has_bridges": {"root": [None, None, one]},
        "weighted_projected_graph": {"nodes": [nodes[::2], nodes[1::2][::-1], some, nodes]},
        "harmonic_centrality": {"sources": [None]},
        "partition_quality": {"partition": choices["communities"]},
        "katz_centrality": {
            "alpha": [0.01, 0.05],
            "beta": [2, everywhere],
            "nstart": [None, everywhere],
        },
        "eigenvector_centrality": {"nstart": [None, everywhere]},
        "hits": {
            "nstart": [None, everywhere],
            "method": ["power_iteration"],
            "max_iter": [1000],
            "tol": [1e-14],
        },
    }.get(name, {})
    return {
        key: rng.choice(choices[key])
        for key, parameter in inspect.signature(function(name)).parameters.items()
        if key in choices
        and not (
            key in ("source", "target", "k") and parameter.default is None and rng.random() < 0.5
        )
    }


@contextmanager
def settings(format, autocompute):
    before, gb.ss.config["format"] = gb.ss.config["format"], format
    try:
        with gb.config.set(autocompute=autocompute):
            yield
    finally:
        gb.ss.config["format"] = before


def outcome(name, G, arguments, backend):
    try:
        result = function(name)(G, **arguments, backend=backend)
        return ("iterator", list(islice(result, 300))) if isinstance(result, Iterator) else result
    except (nx.NetworkXException, ValueError, ZeroDivisionError) as error:
        return type(error)


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    if isinstance(theirs, nx.Graph):
        assert nx.utils.graphs_equal(ours, theirs)
    elif isinstance(theirs, dict):
        assert ours.keys() == theirs.keys()
        for key in theirs:
            assert_same(ours[key], theirs[key])
    elif isinstance(theirs, (list, tuple)):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    elif isinstance(theirs, (float, np.ndarray)):
        assert ours == pytest.approx(theirs, rel=1e-10, abs=1e-14, nan_ok=True)
    else:
        assert ours == theirs


def length(G, path, weight):
    assert nx.is_path(G, path)
    rows = (G[u][v].values() if G.is_multigraph() else [G[u][v]] for u, v in pairwise(path))
    return sum(min(data.get(weight, 1) for data in row) for row in rows)


def as_floats(value):
    if isinstance(value, dict):
        return {key: as_floats(item) for key, item in value.items()}
    return tuple(map(as_floats, value)) if isinstance(value, tuple) else round(float(value), 9)


def balance_and_cost(G, flows, weight, priced):
    balance, cost = dict.fromkeys(G, 0), 0.0
    assert {u: set(row) for u, row in flows.items()} == {u: set(G[u]) for u in G}
    edges = G.to_directed().edges
    for u, v, *key in edges:
        amount, data = flows[u][v][key[0]] if key else flows[u][v], edges[u, v, *key]
        assert type(amount) is int
        assert 0 <= amount <= data.get("c", math.inf)
        balance[u] += amount
        balance[v] -= amount
        cost += priced * amount * data.get(weight, 0)
    return balance, cost


def without_ties(name, result, G, arguments):
    """A result, with each choice that NetworkX leaves open replaced by what it must satisfy."""
    weight = arguments.get("weight")

    def measured(value):
        if isinstance(value, dict):
            return {key: measured(item) for key, item in value.items()}
        if isinstance(value, list) and value[0] in G:
            assert len(set(value)) == len(value)
            start = value[0] in arguments["sources"] if "sources" in arguments else value[0]
            return start, value[-1], float(length(G, value, weight))
        return type(value)(map(measured, value)) if type(value) in (list, tuple) else value

    if isinstance(result, type):
        return result
    if name == "shortest_simple_paths":
        assert len(set(map(tuple, result[1]))) == len(result[1])
        return measured(result[1])
    if name == "jaccard_coefficient":
        return [(u, v, float(score)) for u, v, score in result[1]]
    if name == "hopcroft_karp_matching":
        assert nx.is_matching(nx.Graph(G), result)
        return len(result)
    if name == "bridges" and arguments.get("root") is not None:  # NetworkX goes through a set
        return Counter(map(frozenset, result[1]))
    if name == "articulation_points":
        return Counter(result[1])
    if name == "topological_sort":
        place = {node: i for i, node in enumerate(result[1])}
        assert all(place[u] < place[v] for u, v in G.edges())
        return Counter(result[1])
    if name == "maximal_matching":
        return nx.is_maximal_matching(G, result)
    if FAMILY_OF[name] == "branchings":
        assert nx.is_branching(result)
        for u, v, data in result.edges(data=True):
            options = G[u][v].values() if G.is_multigraph() else [G[u][v]]
            assert pytest.approx(data) in [
                d if arguments["preserve_attrs"] else {"w": d["w"]} for d in options
            ]
        return type(result), list(result.nodes(data=True)), float(result.size("w"))
    if FAMILY_OF[name] == "flows" and name != "minimum_cut" and isinstance(result, (tuple, dict)):
        value, flows = result if isinstance(result, tuple) else (0, result)
        return float(value), balance_and_cost(G, flows, weight, priced=name != "maximum_flow")
    if name.startswith("min_cost_flow") or name in ("hits", "eccentricity", "square_clustering"):
        return as_floats(result)
    if name == "strongly_connected_components":
        place = {node: i for i, part in enumerate(result[1]) for node in part}
        assert all(place[u] >= place[v] for u, v in G.edges())
        return Counter(map(frozenset, result[1]))
    if name == "find_negative_cycle":
        return result[0] == result[-1]  # NetworkX's is not always negative; see the test below
    if name == "floyd_warshall_predecessor_and_distance":
        walk = nx.reconstruct_path
        paths = {u: {v: walk(u, v, result[0]) or [u] for v in row} for u, row in result[0].items()}
        return measured(paths), result[1]
    if name == "goldberg_radzik":
        parents, distance = result
        for v, u in parents.items():
            assert distance[v] == (0 if u is None else distance[u] + length(G, [u, v], weight))
        return set(parents), distance
    if name.endswith("predecessor_and_distance"):
        return {node: set(before) for node, before in result[0].items()}, result[1]
    return measured(result) if name in PATHS else result


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FAMILY_OF if name not in RANDOM])
def test_agrees_with_networkx(name):
    rng, answers = random.Random(name), 0
    for attempt in range(40 * ROUNDS):
        G = suited(rng, name, random_graph(rng, KINDS[attempt % 4], rng.choice(list(WEIGHTS))))
        arguments = random_arguments(rng, name, G)
        try:
            with settings(**SETTINGS[answers % 2]):
                ours = outcome(name, G, arguments, "lagraph_fib")
        except NotImplementedError:
            continue
        theirs = outcome(name, G, arguments, "networkx")
        assert_same(*(without_ties(name, result, G, arguments) for result in (ours, theirs)))
        if name not in {*PATHS, "hopcroft_karp_matching"} and isinstance(theirs, dict):
            assert list(ours) == list(theirs)
        answers += not isinstance(theirs, type)
        if answers == ROUNDS:
            return
    pytest.fail(f"only {answers} calls were answered")


def test_the_cycle_found_is_negative():
    rng, found = random.Random(0), 0
    for _ in range(10 * ROUNDS):
        G = random_graph(rng, rng.choice(KINDS), "signed")
        arguments = {"source": next(iter(G)), "weight": "w"}
        cycle = outcome("find_negative_cycle", G, arguments, "lagraph_fib")
        if cycle is not nx.NetworkXError:
            assert length(G, cycle, "w") < 0
            found += 1
    assert found >= ROUNDS


@pytest.mark.parametrize("weights", ["zero", "float"])
def test_distances_come_nearest_first_and_are_exact(weights):
    rng = random.Random(weights)
    for _ in range(ROUNDS):
        G = random_graph(rng, nx.DiGraph, weights)
        source = rng.choice(list(G))
        ours, paths = nx.single_source_dijkstra(G, source, weight="w", backend="lagraph_fib")
        assert ours == nx.single_source_dijkstra_path_length(G, source, weight="w")
        assert next(iter(ours)) == source
        assert list(ours.values()) == sorted(ours.values())
        assert list(paths) == list(ours)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weight", ["weight", None])
def test_louvain_is_as_good_as_networkx(kind, weight):
    G = kind(nx.les_miserables_graph())
    G.add_edges_from([("Javert", "Javert"), ("Javert", "Valjean")], weight=3)
    G.add_node("nobody")
    options = {"weight": weight, "seed": 1, "backend": "lagraph_fib"}

    def score(partition):
        return nx.community.modularity(G, partition, weight=weight)

    ours = nx.community.louvain_communities(G, **options)
    assert ours == nx.community.louvain_communities(G, **options)
    assert score(ours) > score(nx.community.louvain_communities(G, weight, seed=1)) - 0.01
    ladder = list(nx.community.louvain_partitions(G, **options))
    assert len(ladder) > 1
    for finer, coarser in pairwise(ladder):
        assert score(finer) < score(coarser)
        assert all(any(part <= whole for whole in coarser) for part in finer)
    assert nx.community.louvain_communities(G, max_level=1, **options) == ladder[0]
    assert nx.community.louvain_communities(G, threshold=1, **options) == ladder[0]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_leiden_is_as_good_as_louvain_and_its_communities_are_connected(kind):
    G = kind(nx.les_miserables_graph())
    options = {"metric": "modularity"} if VERSION >= (3, 7) else {}
    ours = nx.community.leiden_communities(G, seed=1, **options, backend="lagraph_fib")
    theirs = nx.community.louvain_communities(G, seed=1)
    assert nx.community.modularity(G, ours) > nx.community.modularity(G, theirs) - 0.01
    assert all(nx.is_connected(G.subgraph(part)) for part in ours)


def test_astar_with_a_heuristic():
    def blocks(u, v):
        return abs(u[0] - v[0]) + abs(u[1] - v[1])

    G, rng = nx.grid_2d_graph(12, 12), random.Random(1)
    nx.set_edge_attributes(G, {edge: rng.uniform(1, 2) for edge in G.edges}, "weight")
    ours = nx.astar_path(G, (0, 0), (9, 5), blocks, backend="lagraph_fib")
    assert ours == nx.astar_path(G, (0, 0), (9, 5), blocks)


def test_an_independent_set_holds_the_nodes_given_and_is_maximal():
    for seed in range(ROUNDS):
        G = nx.relabel_nodes(nx.gnm_random_graph(20, 30, seed), str)
        given = list(nx.maximal_independent_set(G, seed=seed))[: seed % 3]
        ours = nx.maximal_independent_set(G, given, seed, backend="lagraph_fib")
        assert type(ours) is type(nx.maximal_independent_set(G))
        assert set(given) <= set(ours)
        assert nx.is_dominating_set(G, ours)
        assert not G.subgraph(ours).edges
    with pytest.raises(nx.NetworkXUnfeasible):
        nx.maximal_independent_set(G, next(iter(G.edges)), backend="lagraph_fib")


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_graphs_without_edges(kind, n):
    G = nx.empty_graph("ab"[:n], kind)
    needed = {"source": "a", "target": "a", "n": "a", "sources": ["a"], "targets": list(G), "k": 0}
    needed |= dict.fromkeys(["communities", "partition"], tuple({node} for node in G))
    needed |= {"_s": "a", "_t": "b", "s": "a", "t": "b", "distance": 0, "nodes": list(G)[:1]}
    for name in FAMILY_OF.keys() - {"leiden_communities", "maximal_independent_set"}:
        parameters = inspect.signature(function(name)).parameters.values()
        arguments = {
            p.name: needed[p.name] for p in parameters if p.name in needed and p.default is p.empty
        }
        if n == 0 and name.endswith(("node_connected_component", "bfs_labeled_edges", "_subset")):
            continue  # a KeyError from both
        try:
            ours = outcome(name, G, arguments, "lagraph_fib")
        except NotImplementedError:
            assert FAMILY_OF[name] not in ("paths", "all_pairs", "components", "cores")
            continue
        theirs = outcome(name, G, arguments, "networkx")
        if name in ("square_clustering", "jaccard_coefficient"):  # NetworkX's 0 can be an int
            assert ours == theirs
        else:
            assert_same(ours, theirs)


@pytest.mark.parametrize("G", [nx.empty_graph("abc"), nx.complete_graph("abc")])
def test_results_whose_values_are_all_equal(G):
    """GraphBLAS hands these over as read-only views of one value."""
    for name, arguments in [
        ("betweenness_centrality", {"endpoints": True}),
        ("closeness_centrality", {"wf_improved": False}),
    ]:
        assert_same(*(outcome(name, G, arguments, where) for where in ("lagraph_fib", "networkx")))
    nx.set_edge_attributes(G, 0, "zero")
    assert nx.floyd_warshall_numpy(G, weight="zero", backend="lagraph_fib").flags.writeable


def test_spanning_trees_with_weights_that_are_not_finite():
    G = nx.Graph()
    G.add_weighted_edges_from([("a", "b", math.inf), ("b", "c", math.nan), ("c", "d", -math.inf)])
    for tree in (nx.minimum_spanning_tree, nx.maximum_spanning_tree):
        assert_same(tree(G, ignore_nan=True, backend="lagraph_fib"), tree(G, ignore_nan=True))
        with pytest.raises(ValueError, match="NaN"):
            tree(G, backend="lagraph_fib")


def potts(G, partition, resolution):
    """The weight within communities, less the resolution for each pair in one."""
    pairs = sum(len(part) * (len(part) - 1) for part in partition) / (1 if G.is_directed() else 2)
    return sum(G.subgraph(part).size("weight") for part in partition) - resolution * pairs


def by_potts(G, resolution, seed=1):
    if VERSION >= (3, 7):  # where it is the default
        return nx.community.leiden_communities(
            G, resolution=resolution, seed=seed, backend="lagraph_fib"
        )
    converted = backend.convert_from_nx(G)
    return community.leiden_communities(
        converted, "weight", resolution, None, random.Random(seed), "cpm"
    )


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("resolution", [0, 0.05, 0.4, 1, 3])
def test_no_merge_improves_the_constant_potts_model_and_little_else_does(kind, resolution):
    rng, lost = random.Random(0), 0
    for weights in ["tied", "zero", "float"] * 3:
        G = random_graph(rng, kind, weights)
        G.remove_nodes_from(list(G)[7:])
        for *_, data in G.edges(data=True):
            data["weight"] = data["w"]
        ours = by_potts(G, resolution)
        assert nx.community.is_partition(G, ours)
        assert all(nx.is_connected(G.subgraph(part).to_undirected()) for part in ours)
        quality = potts(G, ours, resolution)
        for one, other in combinations(ours, 2):
            assert potts(G, [one | other], resolution) <= potts(G, [one, other], resolution) + 1e-9
        lost += quality < best_potts(G, resolution) - 1e-9
    assert lost <= 1


def best_potts(G, resolution):
    @cache
    def best(nodes):
        parts = (
            {nodes[0], *more}
            for size in range(len(nodes))
            for more in combinations(nodes[1:], size)
        )
        rests = ((part, tuple(node for node in nodes if node not in part)) for part in parts)
        return max((potts(G, [part], resolution) + best(rest) for part, rest in rests), default=0)

    return best(tuple(G))


@pytest.mark.parametrize("huge", [1, 1e15, 1e300])
def test_the_constant_potts_model_has_no_resolution_limit(huge):
    """Modularity joins adjacent cliques of this ring, and beside a huge weight all of them."""
    G = nx.ring_of_cliques(60, 4)
    G.add_edge("u", "v", weight=huge)
    cliques = [set(range(first, first + 4)) for first in range(0, 240, 4)]
    assert by_potts(G, 0.5) == [*cliques, {"u", "v"}]
    assert by_potts(G, 0) == [set(range(240)), {"u", "v"}]
    assert by_potts(G, 1)[:240] == [{node} for node in range(240)]


def test_leiden_refuses_an_unknown_metric():
    converted = backend.convert_from_nx(nx.path_graph(3))
    with pytest.raises(nx.NetworkXError, match="metric"):
        community.leiden_communities(converted, "weight", 1, None, random.Random(1), "surprise")


BY_SVD = {"method": "svd"} if VERSION >= (3, 7) else {}


@pytest.mark.parametrize("tol", [0, 1e-8, 0.01, 0.5])
@pytest.mark.parametrize("weight", [1000, 10**7])
def test_hits_tells_close_singular_values_apart_at_any_tolerance(tol, weight):
    G = nx.DiGraph([(0, 1, {"weight": weight}), (2, 3, {"weight": weight - 1})])
    hubs, authorities = nx.hits(G, tol=tol, **BY_SVD, backend="lagraph_fib")
    assert [hubs[0], authorities[1]] == pytest.approx([1, 1])


@pytest.mark.parametrize("tol", [1e-8, 0.01])
def test_hits_gives_the_singular_vectors(tol):
    lattice = nx.triangular_lattice_graph(4, 150)  # takes many restarts
    for G in [lattice, *(nx.gnm_random_graph(60, 200, seed, directed=True) for seed in range(4))]:
        left, _, right = np.linalg.svd(nx.to_numpy_array(G))
        ours = nx.hits(G, tol=tol, **BY_SVD, backend="lagraph_fib")
        for scores, vector in zip(ours, (left[:, 0], right[0]), strict=True):
            assert list(scores.values()) == pytest.approx(vector / vector.sum(), abs=1e-10)
    with pytest.raises(nx.PowerIterationFailedConvergence):
        nx.hits(lattice, max_iter=1, **BY_SVD, backend="lagraph_fib")


def test_hits_shares_a_repeated_singular_value_equally():
    one = nx.gnm_random_graph(40, 120, 0, directed=True)
    G = nx.DiGraph([*one.edges, *((-1 - u, -1 - v) for u, v in reversed(list(one.edges)))])
    for scores in nx.hits(G, **BY_SVD, backend="lagraph_fib"):
        assert [scores[v] for v in one] == pytest.approx([scores[-1 - v] for v in one])


@pytest.mark.parametrize("huge", [1e15, 1e300, 2**62])
@pytest.mark.parametrize("sign", [1, -1])
def test_an_unused_huge_weight_does_not_change_an_arborescence(huge, sign):
    best = nx.minimum_spanning_arborescence if sign > 0 else nx.maximum_spanning_arborescence
    rng = random.Random(0)
    chain = [(v, v + 1, 1) for v in range(99)] + [(v, v + 2, 2) for v in range(98)]
    ring = [(v, (v + 1) % 20, rng.randint(0, 9)) for v in range(20)]
    ring += [(*rng.sample(range(20), 2), rng.randint(0, 9)) for _ in range(30)]
    # A huge loss is avoided. A huge gain closes a cycle, or is lost for want of a way to the root.
    for arcs, unused in [
        (chain, [(0, 50, huge)]),
        (chain[:99], [(9, 3, -huge)]),
        (ring, [(20, 0, huge)]),
    ]:
        G = nx.MultiDiGraph()
        G.add_weighted_edges_from((u, v, sign * w) for u, v, w in [*arcs, (0, 20, 3)])
        wanted = best(nx.MultiDiGraph(G), backend="networkx").size("weight")
        G.add_weighted_edges_from((u, v, sign * w) for u, v, w in unused)
        assert best(G, backend="lagraph_fib").size("weight") == wanted
