"""The assignment problem, beside SciPy's two solvers."""

import graphblas as gb
import numpy as np
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

import lagraph_fib as lg

from . import common
from .common import SIZES, _Benchmark, _Ours


class Assignment(_Benchmark):
    params = [
        ["assign500", "dense", "points", "sparse"],
        ["lagraph_fib", "linear_sum_assignment", "min_weight_full_bipartite_matching"],
    ]
    param_names = ["costs", "solver"]

    def setup(self, costs, solver):
        table = self.table(costs)
        if costs == "sparse" and solver == "linear_sum_assignment":
            raise NotImplementedError("takes only dense costs")
        if costs == "points" and solver == "min_weight_full_bipartite_matching":
            raise NotImplementedError("linear_sum_assignment is the peer for these")
        matrix, dense = gb.io.from_scipy_sparse(table), costs != "sparse" and table.toarray()
        calls = {
            "lagraph_fib": lambda: lg.assignment(matrix),
            "linear_sum_assignment": lambda: linear_sum_assignment(dense),
        }
        self.run = calls.get(solver, lambda: csgraph.min_weight_full_bipartite_matching(table))
        self.run()

    @staticmethod
    def table(costs):
        if costs == "sparse":
            G = common.uniform(SIZES[0])
            return common.as_scipy(G) + 255 * sp.eye_array(G.n, format="csr")
        n, rng = max(16, SIZES[0] // 25), np.random.default_rng(1)
        if costs == "dense":
            return sp.csr_array(rng.integers(1, 10**6, (n, n)).astype(float))
        if costs == "points":
            return sp.csr_array(cdist(*rng.random((2, n, 2))))
        file = common.DATA / f"assignment/{costs}.txt"
        if not file.exists():
            raise NotImplementedError(f"{file} is absent")
        n, *entries = map(int, file.read_text().split())
        return sp.csr_array(np.reshape(entries, (n, n)))

    track_peak_bytes_beyond_graph = _Ours.track_peak_bytes_beyond_graph
