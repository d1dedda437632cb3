"""What makes a set of shortest paths right, judged by NetworkX."""

from itertools import pairwise

import networkx as nx
import pytest

from tests.support import entries


def true_distances(oracle, sources):
    rooted = nx.DiGraph(oracle)
    rooted.add_weighted_edges_from(("root", source, 0) for source in sources)
    rooted.add_node("root")
    if nx.is_negatively_weighted(rooted):
        distances = nx.single_source_bellman_ford_path_length(rooted, "root")
    else:
        distances = nx.single_source_dijkstra_path_length(rooted, "root")
    del distances["root"]
    return distances


def assert_is_path(oracle, path, start, end, length):
    assert path[0] in start
    assert path[-1] == end
    assert len(set(path)) == len(path)
    assert sum(oracle[u][v]["weight"] for u, v in pairwise(path)) == pytest.approx(length)


def assert_shortest(result, oracle, sources, expected=None):
    expected = true_distances(oracle, sources) if expected is None else expected
    assert entries(result.distance) == expected
    if result.parent is None:
        return
    parent = entries(result.parent)
    assert parent.keys() == expected.keys()
    assert nx.is_directed_acyclic_graph(nx.DiGraph((v, u) for v, u in parent.items() if u != v))
    for v in oracle:
        if v in expected:
            assert_is_path(oracle, result.path_to(v), sources, v, expected[v])
        else:
            assert result.path_to(v) is None


def assert_negative_cycle(oracle, cycle):
    assert len(set(cycle)) == len(cycle)
    assert sum(oracle[u][v]["weight"] for u, v in pairwise([*cycle, cycle[0]])) < 0
