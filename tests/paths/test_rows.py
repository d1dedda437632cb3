"""The rows of a table, from one kernel and from a call for each source."""

import graphblas as gb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.paths.test_all_pairs import assert_all_pairs
from tests.support import random_sample, samples
from tests.workspaces import assert_clean

CHOICES = st.fixed_dictionaries(
    {
        "rows_share_a_kernel": st.booleans(),
        "table_by_bfs_pays": st.booleans(),
        "source_threads_pay": st.booleans(),
        "stepping_budget": st.sampled_from([0, 6, 20, 10**6]),  # at first, later or never over it
    }
)


@given(sample=samples(), picks=st.lists(st.integers(0, 99), max_size=6), choices=CHOICES)
def test_agrees_with_networkx(sample, picks, choices):
    G, oracle = sample
    sources = [pick % G.n for pick in picks]
    with tuning.forced(**choices):
        result = lg.all_pairs_shortest_paths(G, sources, method="johnson", parents=True)
        bare = lg.all_pairs_shortest_paths(G, sources, method="johnson")
    assert_all_pairs(result, oracle, sources)
    assert bare.distance.isequal(result.distance, check_dtype=True)
    assert_clean(G)


def test_dijkstra_goes_on_from_the_row_that_ran_over_the_budget(force):
    G, oracle = random_sample(40, 45, seed=3, directed=True)
    sources = sorted(range(G.n), key=lambda source: lg.bfs(G, source).level.nvals)
    force(stepping_budget=12)
    with lg.counting() as counts:
        result = lg.all_pairs_shortest_paths(G, sources, method="johnson", parents=True)
    assert_all_pairs(result, oracle, sources)
    assert 0 < counts.inserts < result.distance.nvals


@pytest.mark.parametrize("table", [lg.all_pairs_shortest_paths, lg.distance_table])
@pytest.mark.parametrize("weights", [range(20), [0.5, 1.25, 7.0], [3]])
def test_more_sources_make_no_more_calls_from_python(table, weights, force):
    G, calls = random_sample(900, 1500, seed=1, weights=weights).G, []
    force(hierarchy_pays=False, sampled_searches=0, python_patience=0)
    for count in (1, 8, 200):
        with gb.ss.Context(nthreads=1), gb.Recorder() as recorder:
            table(G, np.arange(count))
        calls.append(len(recorder.data))
    assert calls[1] == calls[2]


@pytest.mark.parametrize("n", [300, 5000, 30_000])
@pytest.mark.parametrize("degree", [2, 20])
def test_tables_of_a_used_graph_at_any_size(n, degree):
    rng = np.random.default_rng(n)
    ends, weights = rng.integers(0, n, (2, n * degree)), rng.integers(1, 99, n * degree)
    G = lg.Graph.from_edges(*ends, weights, n=n, directed=True)
    for targets in (None, rng.integers(0, n, 5), rng.integers(0, n, n)):
        sources = rng.integers(0, n, 9)
        lg.dijkstra(G, sources[0], target=sources[1])
        true = csgraph.dijkstra(G.to_scipy(), indices=sources)
        true = np.where(np.isinf(true), -1, true)[:, slice(None) if targets is None else targets]
        assert np.array_equal(lg.distance_table(G, sources, targets).distance.to_dense(-1), true)
    assert_clean(G)
