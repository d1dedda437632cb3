"""Which calls get several threads."""

import graphblas as gb
import numpy as np
import pytest
from scipy.sparse import csgraph
from suitesparse_graphblas import ffi, lib

import lagraph_fib as lg
from lagraph_fib import grb


def least_task():
    steps = ffi.new("double*")
    lib.GxB_Context_get_FP64(grb.threads._engaged(), lib.GxB_CONTEXT_CHUNK, steps)
    return steps[0]


@pytest.mark.parametrize(("steps", "within"), [(0, 1024), (10**6, 10**6)])
def test_large_tasks_keep_the_users_threads_and_end_with_their_block(steps, within):
    with gb.ss.Context(nthreads=3, chunk=1024):
        with pytest.raises(KeyError), grb.large_tasks(steps):  # noqa: PT012
            assert (grb.thread_count(), least_task()) == (3, within)
            raise KeyError
        assert (grb.thread_count(), least_task()) == (3, 1024)


@pytest.mark.parametrize("steps", [0, 16, 10**9])
def test_the_size_of_a_task_changes_no_distance(steps, force):
    rng, n = np.random.default_rng(1), 2000
    G = lg.Graph.from_edges(*rng.integers(0, n, (2, 20 * n)), rng.random(20 * n), n=n)
    force(search_task=steps, wide_relaxation=500)
    for search in (lg.dijkstra, lg.sssp):
        true = csgraph.dijkstra(G.to_scipy(), indices=0)
        assert np.array_equal(search(G, 0).distance.to_dense(np.inf), true)
