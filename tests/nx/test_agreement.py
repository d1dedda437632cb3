"""Every function served, against NetworkX on seeded random graphs with assorted node names."""

import inspect
import math
import random
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from lagraph_fib.nx.info import FAMILY_OF
from lagraph_fib.nx.signatures import function

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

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
    "keys": [True, False],
    "data": [True, False],
    "resolution": [1, 0.5, 2],
    "alpha": [0.85, 0.5],
    "max_iter": [100, 100, 100, 3],
    "seed": [1, 2],
}
ROUNDS = 12
PATHS = {name for name, family in FAMILY_OF.items() if family in ("paths", "all_pairs")}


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
    return {
        key: rng.choice(choices[key])
        for key, parameter in inspect.signature(function(name)).parameters.items()
        if key in choices
        and not (
            key in ("source", "target", "k") and parameter.default is None and rng.random() < 0.5
        )
    }


def outcome(name, G, arguments, backend):
    try:
        result = function(name)(G, **arguments, backend=backend)
        return ("iterator", list(result)) if isinstance(result, Iterator) else result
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


@pytest.mark.parametrize("name", [name for name in FAMILY_OF if "louvain" not in name])
def test_agrees_with_networkx(name):
    rng, answers = random.Random(name), 0
    for attempt in range(40 * ROUNDS):
        G = random_graph(rng, KINDS[attempt % 4], rng.choice(list(WEIGHTS)))
        arguments = random_arguments(rng, name, G)
        try:
            ours = outcome(name, G, arguments, "lagraph_fib")
        except NotImplementedError:
            continue
        theirs = outcome(name, G, arguments, "networkx")
        assert_same(*(without_ties(name, result, G, arguments) for result in (ours, theirs)))
        if FAMILY_OF[name] not in ("paths", "all_pairs") and isinstance(theirs, dict):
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


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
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


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_graphs_without_edges(kind, n):
    G = nx.empty_graph("ab"[:n], kind)
    needed = {"source": "a", "target": "a", "n": "a", "sources": ["a"], "targets": list(G), "k": 0}
    needed["communities"] = [{node} for node in G]
    for name in FAMILY_OF:
        parameters = inspect.signature(function(name)).parameters.values()
        arguments = {
            p.name: needed[p.name] for p in parameters if p.name in needed and p.default is p.empty
        }
        if n == 0 and (name == "node_connected_component" or name.endswith("_subset")):
            continue  # a KeyError from both
        if kind is nx.DiGraph and FAMILY_OF[name] == "community":
            continue
        assert_same(*(outcome(name, G, arguments, where) for where in ("lagraph_fib", "networkx")))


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
