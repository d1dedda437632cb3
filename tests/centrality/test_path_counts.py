import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from lagraph_fib.tuning import forced
from tests.paths.problems import problems
from tests.support import entries, graph, listed, samples


def counted(oracle, source, weight):
    """By listing every simple path along tight edges."""
    d = nx.shortest_path_length(oracle, source, weight=weight)
    tight = nx.empty_graph(d, nx.DiGraph)
    for u, v, data in oracle.to_directed().edges(data=True):
        if u in d and u != v and d[u] + data.get(weight, 1) == d[v]:
            tight.add_edge(u, v)
    return {v: len(list(nx.all_simple_paths(tight, source, v))) for v in d}


@given(samples(max_n=9), st.booleans(), st.sampled_from([0, 100]))
def test_counts_match_a_listing(sample, weighted, levels):
    with forced(brandes_levels=levels):
        counts = lg.path_counts(sample.G, 0, weighted=weighted)
    assert counts.dtype == "FP64"
    assert entries(counts) == counted(sample.nx, 0, "weight" if weighted else None)


@given(problems(["min_plus"], sizes=(2, 9), weights=range(1, 3), starts=False))
def test_counts_under_masks(posed):
    (source,) = posed.starts
    expected = counted(posed.remainder().to_networkx(), source, "weight")
    assert entries(lg.path_counts(posed.G, source, **posed.masks)) == expected


def diamonds(k):
    first = 3 * np.arange(k)
    tails = np.concatenate([first, first, first + 1, first + 2])
    return lg.Graph.from_edges(tails, np.concatenate([first + 1, first + 2, first + 3, first + 3]))


def test_counts_reach_the_end_of_fp64():
    assert lg.path_counts(diamonds(1020), 0).get(3060) == math.ldexp(1, 1020)
    with pytest.raises(OverflowError, match="vertex 3072 are too many"):
        lg.path_counts(diamonds(1030), 0)


def test_floats_tie_and_negative_weights_are_refused():
    assert listed(lg.path_counts(graph("0-1:0.1 1-2:0.2 0-2:0.3", n=4), 0)) == [1, 1, 2, None]
    with pytest.raises(lg.NegativeWeightError, match="path_counts"):
        lg.path_counts(graph("0>1:-1 0>2:1"), 0)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_wide_graph_is_counted_by_products(weighted):
    rng = np.random.default_rng(0)
    G = lg.Graph.from_edges(*rng.integers(0, 9000, (2, 400_000)), rng.integers(1, 4, 400_000))
    with lg.counting() as calls:
        counts = lg.path_counts(G, 0, weighted=weighted)
    with lg.counting() as thin, forced(brandes_levels=0):
        assert counts.isequal(lg.path_counts(G, 0, weighted=weighted))
    assert calls.element_calls < thin.element_calls
