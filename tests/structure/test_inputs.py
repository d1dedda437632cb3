"""What holds for every function of the catalogue, whatever the matrix's type and format."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from graphblas import unary

import lagraph_fib as lg
from tests.support import random_sample

FUNCTIONS = [
    lg.pagerank,
    partial(lg.pagerank, weighted=True),
    lg.connected_components,
    lg.strongly_connected_components,
    lg.triangle_count,
    lg.triangles,
    lg.local_clustering,
    lg.core_number,
    partial(lg.k_truss, k=4),
    lg.label_propagation,
    lg.louvain,
]


def dense(result):
    return result.to_dense(0) if hasattr(result, "to_dense") else np.asarray(result)


@pytest.mark.parametrize(
    ("dtype", "option", "value"),
    [
        (bool, "format", "by_col"),
        (float, "sparsity_control", "bitmap"),
        (int, "sparsity_control", "hypersparse"),
    ],
)
def test_threads_share_a_graph_in_any_format_and_leave_it_alone(dtype, option, value):
    plain = lg.Graph(unary.one[bool](random_sample(80, 600, seed=1).G.A).new())
    expected = [dense(function(plain)) for function in FUNCTIONS]
    A = plain.A.dup(dtype)
    A.ss.config[option] = value
    G = lg.Graph(A)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda function: dense(function(G)), FUNCTIONS * 2))
    for result, wanted in zip(results, expected * 2, strict=True):
        assert result == pytest.approx(wanted)
    assert A.isequal(plain.A)
