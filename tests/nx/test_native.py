"""NetworkX's functions on a Graph of ours give their results on ``G.to_networkx()``."""

import copy
import gc
import math
import pickle
import random
import weakref
from collections.abc import Iterable, Sized

import graphblas as gb
import networkx as nx
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.graph import PreparedGraph, exports, prepare
from lagraph_fib.nx.info import FAMILY_OF, NAME
from lagraph_fib.nx.versions import VERSION, objection
from tests.nx import test_agreement as agreement

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

NEWER = pytest.mark.skipif(VERSION < (3, 5), reason="needs NetworkX 3.5")
ATTEMPTS = 400
TYPES = {
    "tied": [int, np.uint8],
    "zero": [int, np.uint64],
    "signed": [int, np.int8],
    "float": [float, np.float32],
}
FORMS = ["plain", "labelled", "named", "integers", "ascending", "vast", "unweighted"]


def random_graph(rng, form, weights, name):
    n, directed = rng.randint(3, 8), rng.random() < 0.5
    pairs = {tuple(rng.sample(range(n), 2)) for _ in range(rng.randint(n, 3 * n))}
    if name in agreement.BIPARTITE:
        pairs = {(u, v) for u, v in pairs if (u + v) % 2} | {(0, 1), (1, 2)}
    elif name == "topological_sort":
        pairs = {(max(pair), min(pair)) for pair in pairs}
    elif name == "hits":  # one hub for all, so that the scores are unique
        pairs |= {(0, v) for v in range(n)}
    elif rng.random() < 0.3:
        pairs.add((1, 1))
    if name == "hits" or (FAMILY_OF[name] == "flows" and weights == "float"):
        weights = "tied"
    values = np.array([agreement.WEIGHTS[weights](rng) for _ in pairs], rng.choice(TYPES[weights]))
    tails, heads = np.array(sorted(pairs)).T
    A = lg.Graph.from_edges(tails, heads, values, n=n, directed=directed).A.dup(values.dtype)
    if form == "vast":
        rows, columns, values = A.to_coo()
        A = gb.Matrix.from_coo(rows << 50, columns << 50, values, nrows=2**60, ncols=2**60)
    elif weights == "float" and (0, 2) not in pairs and (2, 0) not in pairs:
        A[0, 2] = A[2, 0] = math.inf
    A.ss.config["format"] = rng.choice(["by_row", "by_col"])
    labels = {
        "labelled": [(k, "x") if k % 2 else f"v{k}" for k in range(n)],
        "named": [f"v{k}" for k in range(n)],
        "integers": rng.sample(range(n), n),
        "ascending": np.arange(1, n + 1),
    }.get(form)
    places = np.arange(2.0 * n).reshape(n, 2) if form == "named" else None
    weight = None if form == "unweighted" else "weight"
    return lg.Graph(A, directed, labels, weight=weight, named=form == "named", coordinates=places)


def renamed(arguments, rng):
    """The arguments of the tests of agreement, with our one attribute or one that is missing."""
    return {
        key: rng.choice(["weight"] * 4 + ["toll"]) if value in ("w", "c") else value
        for key, value in arguments.items()
    }


def settled(name, result, twin, arguments):
    if FAMILY_OF[name] == "branchings" and not isinstance(result, type):
        assert nx.is_branching(result)
        assert all(twin.has_edge(*edge) for edge in result.edges)
        return list(result), float(result.size(arguments["attr"]))
    if FAMILY_OF[name] == "flows":  # the check of a flow reads the capacities under this name
        twin = twin.copy()
        nx.set_edge_attributes(twin, nx.get_edge_attributes(twin, arguments["capacity"]), "c")
    return agreement.without_ties(name, result, twin, arguments)


@pytest.mark.filterwarnings("ignore:no edge has the attribute", "ignore:weights of .inf")
@pytest.mark.parametrize("name", [name for name in FAMILY_OF if name not in agreement.RANDOM])
def test_agrees_with_networkx_on_the_converted_graph(name):
    if reason := objection(name, {}):
        pytest.skip(reason)
    rng, answers = random.Random(name), 0
    forms = FORMS[:-1] if name == "find_negative_cycle" else FORMS  # the last has no weights
    for _ in range(ATTEMPTS):
        G = random_graph(rng, forms[answers], rng.choice(list(TYPES)), name)
        twin = G.to_networkx(keep_inf=False)
        arguments = renamed(agreement.random_arguments(rng, name, twin), rng)
        try:
            with nx.config(fallback_to_nx=True):  # so that a call declined is told from an error
                ours = agreement.outcome(name, G, arguments, NAME)
        except NotImplementedError:
            continue
        theirs = agreement.outcome(name, twin, arguments, "networkx")
        agreement.assert_same(*(settled(name, one, twin, arguments) for one in (ours, theirs)))
        answers += not isinstance(theirs, type)
        if answers == len(forms):
            return
    pytest.fail(f"only {answers} calls were answered")


@pytest.mark.parametrize("form", FORMS)
@NEWER
def test_the_answers_that_are_a_matter_of_chance_are_valid(form):
    G = random_graph(random.Random(form), form, "tied", "hopcroft_karp_matching").to_undirected()
    twin, metric = G.to_networkx(), {"metric": "modularity"} if VERSION >= (3, 7) else {}
    for partition in (
        nx.community.louvain_communities(G, seed=1),
        nx.community.leiden_communities(G, seed=1, **metric),
        *nx.community.louvain_partitions(G, seed=1),
    ):
        assert nx.community.is_partition(twin, partition)
    chosen = nx.maximal_independent_set(G, seed=1)
    assert nx.is_dominating_set(twin, chosen)
    assert not twin.subgraph(chosen).edges


@pytest.fixture
def rail():
    tails, heads = ["Bern", "Bern", "Belp", "Thun"], ["Thun", "Belp", "Thun", "Spiez"]
    return lg.Graph.from_edges(tails, heads, [31, 10, 18, 11], directed=False)


@NEWER
def test_no_backend_is_named_and_no_size_is_too_small(rail):
    assert rail.__networkx_backend__ == NAME
    assert nx.shortest_path(rail, "Bern", "Thun", weight="weight") == ["Bern", "Belp", "Thun"]
    assert nx.shortest_path(rail, "Bern", "Thun") == ["Bern", "Thun"]
    assert nx.pagerank(G=rail) == pytest.approx(nx.pagerank(rail.to_networkx()))
    with nx.config(backend_priority=[NAME]):
        assert nx.triangles(rail, "Bern") == 1


@pytest.mark.parametrize("directed", [True, False])
def test_a_graph_without_nodes(directed):
    G = lg.Graph(gb.Matrix(int, 0, 0), directed)
    assert nx.pagerank(G) == nx.dfs_successors(G) == nx.degree_centrality(G) == {}


@NEWER
def test_networkx_raises_its_own_errors(rail):
    with pytest.raises(nx.NodeNotFound):
        nx.shortest_path(rail, 0, "Thun")  # an index is no label
    with pytest.raises(nx.NetworkXNotImplemented, match="undirected"):
        nx.strongly_connected_components(rail)
    with pytest.raises(nx.NetworkXError, match="not a valid partition"):
        nx.community.partition_quality(rail, [{"Bern"}])


def test_an_attribute_that_no_edge_has_gets_a_warning(rail):
    with pytest.warns(lg.GraphWarning, match='say weight="weight"'):
        assert nx.dijkstra_path_length(rail, "Bern", "Spiez", weight="km") == 2
    with (
        pytest.warns(lg.GraphWarning, match='say capacity="weight"'),
        pytest.raises(nx.NetworkXUnbounded),
    ):
        nx.maximum_flow_value(rail, "Bern", "Thun")
    assert nx.maximum_flow_value(rail, "Bern", "Thun", capacity="weight") == 41


def test_an_infinite_capacity_gets_the_warning_of_to_networkx():
    G = lg.Graph.from_edges([0, 1], [1, 2], [math.inf, 2.0])
    with pytest.warns(lg.GraphWarning, match="keep_inf=True"):
        assert nx.maximum_flow_value(G, 0, 2, capacity="weight") == 0


def test_what_is_not_served_fails_with_a_remedy(rail):
    with pytest.raises(NotImplementedError, match="backend_priority"):
        nx.is_tree(rail)
    with pytest.raises(nx.NetworkXNotImplemented, match=r"is a function.*G\.to_networkx\(\)"):
        nx.dijkstra_path(rail, "Bern", "Thun", weight=lambda *edge: 1)
    huge = lg.Graph.from_edges([0, 1], [1, 2], [2**62, 2**62])
    with pytest.raises(nx.NetworkXNotImplemented, match="overflow"):
        nx.dijkstra_path_length(huge, 0, 2)


@pytest.mark.parametrize(
    "config", [{"fallback_to_nx": True}, {"backend_priority": [NAME, "networkx"]}]
)
def test_networkx_falls_back_on_one_copy_until_an_edit(rail, config, monkeypatch):
    copies, convert = [], exports.to_networkx
    monkeypatch.setattr(exports, "to_networkx", lambda *args: copies.append(1) or convert(*args))
    with nx.config(**config):
        assert nx.dijkstra_path_length(rail, "Bern", "Spiez") == 39
        assert not copies
        assert not nx.is_tree(rail)
        assert nx.dijkstra_path_length(rail, "Bern", "Spiez", weight=lambda *edge: 1) == 2
        assert len(copies) == 1
        bern, thun = rail.index("Bern"), rail.index("Thun")
        del rail.A[bern, thun], rail.A[thun, bern]
        assert nx.is_tree(rail)


@pytest.mark.parametrize("size", [3, 2**60])
def test_an_edit_between_calls_is_seen(size):
    A = gb.Matrix.from_coo([0, 1], [1, 0], [5, 5], nrows=size, ncols=size)
    G = lg.Graph(A)
    assert list(nx.bfs_edges(G, 0)) == [(0, 1)]
    assert nx.maximum_flow_value(G, 0, 1, "weight") == 5
    assert nx.out_degree_centrality(lg.Graph(A, directed=True))[0] > 0
    A[1, 2], A[0, 1] = 4, 2
    assert list(nx.bfs_edges(G, 0)) == [(0, 1), (1, 2)]
    assert nx.maximum_flow_value(G, 0, 1, "weight") == 2
    assert nx.single_source_dijkstra_path_length(G, 0) == {0: 0, 1: 2, 2: 6}
    assert nx.number_strongly_connected_components(G) == 2


def test_an_edge_closed_in_a_large_matrix_is_avoided():
    n = 40_000  # a ring, with too many entries for a local search to add them up
    A = gb.Matrix.from_coo(np.arange(n), (np.arange(n) + 1) % n, np.arange(n) + 1.0)
    G = lg.Graph(A)
    assert nx.dijkstra_path(G, 5, 7) == [5, 6, 7]
    A[6, 7] = math.inf
    assert not nx.has_path(G, 5, 7)
    A[5, 6] = math.inf
    assert nx.descendants(G, 4) == {5}


def test_an_edit_ends_a_generator():
    G = lg.Graph.from_edges([0, 1], [1, 2], [1, 1])
    begun, waiting = nx.all_pairs_dijkstra_path_length(G, cutoff=5), nx.bfs_edges(G, 0)
    next(begun)
    G.A.resize(9, 9)
    for generator in (begun, waiting):
        with pytest.raises(RuntimeError, match="edited"):
            next(generator)


def test_calls_share_the_matrix_and_the_caches(rail, monkeypatch):
    def calls():
        nx.single_source_dijkstra_path_length(rail, "Bern")
        nx.has_path(rail, "Bern", "Spiez")
        nx.is_connected(rail)
        nx.pagerank(rail)
        list(nx.dfs_edges(rail))

    def calls_that_keep_a_matrix():
        nx.pagerank(rail, weight=None)
        nx.minimum_spanning_tree(rail)
        nx.maximum_flow(rail, "Bern", "Spiez", "weight")

    made, make = [], PreparedGraph.__init__
    monkeypatch.setattr(PreparedGraph, "__init__", lambda *args: made.append(1) or make(*args))
    calls()
    assert not made
    calls_that_keep_a_matrix()
    assert len(made) == 3
    calls_that_keep_a_matrix()
    assert len(made) == 3


def test_a_graph_is_what_it_was_to_other_code(rail):
    before = pickle.dumps(rail)
    nx.minimum_spanning_tree(rail)
    with nx.config(fallback_to_nx=True):
        nx.is_tree(rail)
    assert pickle.dumps(rail) == before
    assert nx.is_connected(copy.deepcopy(rail))
    assert lg.Graph(gb.Matrix(int, 0, 0))
    assert not isinstance(rail, (Sized, Iterable))


def test_the_caches_go_with_the_graph():
    G = lg.Graph.from_edges([0, 1], [1, 2], [1, 2], directed=False)
    nx.single_target_shortest_path(G, 0)
    nx.pagerank(G, weight=None)
    list(nx.bfs_edges(G, 0))
    cache = weakref.ref(prepare(G)._cache)
    gc.disable()
    try:
        del G
        assert cache() is None
    finally:
        gc.enable()
