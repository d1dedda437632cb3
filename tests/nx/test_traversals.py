"""The traversals give NetworkX's items in NetworkX's order."""

import math
import random
from collections.abc import Iterator

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.nx.info import FAMILIES
from lagraph_fib.nx.interface import backend
from lagraph_fib.nx.signatures import signature
from lagraph_fib.nx.versions import objection

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

NAMES = FAMILIES["traversals"].split()
OURS = {"backend": "lagraph_fib"}
SORTS = [
    None,
    sorted,
    lambda nodes: sorted(nodes, reverse=True),
    lambda nodes: [node for node in nodes if node % 3] * 2,  # leaves some out, and repeats
]


def in_order(result):
    if isinstance(result, nx.Graph):
        return type(result), list(result.nodes(data=True)), list(result.edges(data=True))
    assert isinstance(result, (dict, Iterator))
    return list(result.items() if isinstance(result, dict) else result)


@st.composite
def graphs(draw):
    nodes = draw(st.permutations(range(draw(st.integers(1, 12)))))
    G = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]))()
    G.add_nodes_from(nodes)
    ends = st.sampled_from(nodes)
    G.add_edges_from(draw(st.lists(st.tuples(ends, ends), min_size=len(nodes) - 1, max_size=30)))
    return G


@pytest.mark.parametrize("name", [name for name in NAMES if not objection(name, {})])
@settings(max_examples=30, deadline=None, derandomize=True)
@given(G=graphs(), data=st.data())
def test_the_order_is_that_of_networkx(name, G, data):
    is_deep, node = name.startswith("dfs"), st.sampled_from(list(G))
    choices = {
        "source": node | st.none() if is_deep else node,
        "sources": node | st.lists(node, max_size=3),
        "reverse": st.booleans(),
        "depth_limit": st.sampled_from([None, math.inf] + [-1, 0, 1, 1.5, 3] * (not is_deep)),
        "sort_neighbors": st.sampled_from(SORTS),
    }
    options = {key: data.draw(choices[key]) for key in signature(name).parameters if key in choices}
    function, ours = getattr(nx, name), lg.Graph(G)
    view = nx.restricted_view(G, [], list(G.edges)[:1])
    for graph, twin in [(G, G), (view, view), (ours, ours.to_networkx())]:
        assert in_order(function(graph, **options, **OURS)) == in_order(function(twin, **options))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_order_on_a_graph_with_wide_levels(kind):
    rng = random.Random(1)
    G = kind((rng.randrange(600), rng.randrange(600)) for _ in range(3000))
    for function in nx.bfs_edges, nx.bfs_labeled_edges, nx.dfs_postorder_nodes:
        assert list(function(G, 0, **OURS)) == list(function(G, 0))


@pytest.mark.parametrize("function", [nx.bfs_edges, nx.bfs_successors, nx.dfs_edges])
def test_a_missing_source_is_refused_when_the_generator_is_read(function):
    items = function(nx.path_graph(3), 7, sort_neighbors=sorted, **OURS)
    with pytest.raises(nx.NetworkXError, match="7 is not in the graph"):
        next(items)


@pytest.mark.parametrize(
    ("function", "options", "reason"),
    [
        (nx.generic_bfs_edges, {"neighbors": lambda node: iter([2])}, "come from a function"),
        (nx.bfs_edges, {"sort_neighbors": lambda nodes: [2]}, "not a neighbour"),
        (nx.bfs_edges, {"depth_limit": "2"}, "not a number"),
        (nx.dfs_edges, {"depth_limit": 1}, "without a depth_limit"),
    ],
)
def test_what_is_declined(function, options, reason):
    with pytest.raises(nx.NetworkXNotImplemented, match=reason):
        function(lg.Graph(nx.path_graph(3)), 0, **options)
    with pytest.raises(NotImplementedError):
        function(nx.path_graph(3), 0, **options, **OURS)


def test_priority_takes_only_whole_searches_of_a_large_converted_graph():
    G = nx.gnm_random_graph(40_000, 180_000, seed=1)

    def is_taken(name, *args, **options):
        return backend.should_run(name, (G, *args), options) is True

    assert not is_taken("bfs_tree", 0)
    nx.is_connected(G, **OURS)
    assert is_taken("bfs_tree", 0)
    assert not is_taken("dfs_tree", 0)
    assert not is_taken("bfs_tree", 0, depth_limit=2)
    assert not is_taken("bfs_tree", 0, sort_neighbors=sorted)
    assert not is_taken("bfs_edges", 0)
