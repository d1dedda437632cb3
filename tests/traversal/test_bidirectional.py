import itertools

import networkx as nx
import pytest
from hypothesis import given

import lagraph_fib as lg
from tests.support import graph, random_sample, samples


def check_pairs(sample, pairs):
    for source, target in pairs:
        path = lg.bidirectional_bfs(sample.G, source, target)
        if nx.has_path(sample.nx, source, target):
            assert (path[0], path[-1]) == (source, target)
            assert nx.is_path(sample.nx, path)
            assert len(path) - 1 == nx.shortest_path_length(sample.nx, source, target)
        else:
            assert path is None


@pytest.mark.slow
@given(samples(max_n=8))
def test_every_pair(sample):
    check_pairs(sample, itertools.product(range(sample.G.n), repeat=2))


@pytest.mark.parametrize("directed", [False, True])
def test_longer_paths(directed):
    check_pairs(random_sample(300, 450, 1, directed=directed), enumerate(range(200, 299)))


def test_most_edges_are_never_read():
    G = random_sample(5000, 25_000, seed=1).G
    with lg.counting() as calls:
        assert lg.bidirectional_bfs(G, 0, 1)
    assert calls.element_calls < G.A.nvals / 10


def test_bad_ends():
    with pytest.raises(IndexError, match="target 2"):
        lg.bidirectional_bfs(graph("0>1"), 0, 2)
    with pytest.raises(IndexError, match="source 0"):
        lg.bidirectional_bfs(graph("", n=0), 0, 0)
