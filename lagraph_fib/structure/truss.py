"""The k-truss: the largest subgraph in which every edge lies in at least k - 2 triangles.

Algorithm 14 of "LAGraph Algorithms" counts each edge's triangles, its support, with a masked
product, drops the weak edges, and starts again. That suits a round that drops many. But a strip of
triangles loses only its end edges each round. So when it costs less than counting again, the weak
edges are peeled one at a time instead: each takes its triangles from the two other sides, which
may become weak in turn (Wang and Cheng).
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import INT64
from numpy.typing import NDArray

from ..graph import checks, prepare_undirected, row_counts
from ..grb import Cells, Rows, Scratch, as_csr, bulk, cells, kernel, memory_errors, rows
from ..grb.lookup import Lookup, lookup
from .engine.orientation import orient
from .triangles import edge_triangles

# In the time that peeling takes to test one neighbor, some 40 ns, a recount gets through this
# many paths of two edges. It also spends that long on every edge and vertex.
PATHS_A_TEST = 6
GONE = -1


@memory_errors
def k_truss(G: Any, k: int) -> Matrix:
    """The k-truss of an undirected graph. Weights and self-loops are ignored.

    Takes O(m √m log n) time, however many rounds the edges take to fall, and O(m + n) memory.

    Parameters
    ----------
    G : PreparedGraph or matrix
    k : int
        At least 2. Every edge kept is in at least k - 2 triangles of edges kept.

    Returns
    -------
    Matrix
        Symmetric, n×n and INT64: for each edge kept, its triangles within the truss. The 2-truss
        is the whole graph, with a stored zero on an edge that is in no triangle.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 1, 2, 3], [1, 2, 2, 3, 3, 4], directed=False)
    >>> lg.k_truss(G, 3).to_dense(0)
    array([[0, 1, 1, 0, 0],
           [1, 0, 2, 1, 0],
           [1, 2, 0, 1, 0],
           [0, 1, 1, 0, 0],
           [0, 0, 0, 0, 0]])
    """
    G = prepare_undirected(G, "k_truss")
    needed = min(checks.whole_number(k, "k", 2) - 2, G.n)
    with Scratch() as scratch:
        edges = orient(G.edges, scratch)
        C = scratch.hold(edge_triangles(edges.L, edges.paths))
        if needed == 0:
            C(binary.plus) << binary.second[INT64](edges.L, 0)
        recount = edges.paths / PATHS_A_TEST + edges.L.nvals + G.n
        while needed and C.reduce_scalar(monoid.min).get(needed) < needed:
            if _peeling_cost(C, needed) <= recount:
                _peel(C, needed)
                break
            C << C.select(">=", needed)
            with Scratch() as fresh:
                C << fresh.hold(edge_triangles(C, edges.paths))
        return edges.restored(C.ewise_add(C.T, binary.first).new())


def _peeling_cost(C: Matrix, needed: int) -> int:
    """The neighbors to test: for each weak edge, those of its end of lesser degree."""
    with Scratch() as scratch:
        degree = scratch.hold(row_counts(C))
        degree(binary.plus) << scratch.hold(row_counts(C.T))
        D, weak = scratch.hold(degree.diag()), scratch.hold(C.select("<", needed).new())
        weak << D.mxm(weak, semiring.min_first)
        weak << weak.mxm(D, semiring.min_min)
        return int(weak.reduce_scalar(monoid.plus).get(0))


def _peel(C: Matrix, needed: int) -> None:
    """Peel C, the lower triangle of supports, down to its truss."""
    n, m = C.nrows, C.nvals
    with Scratch() as scratch:
        # The edges are numbered, so that their supports lie in a full vector.
        tails, heads, counts = C.to_coo()
        support = scratch.hold(Vector.from_dense(counts))
        number = scratch.hold(Matrix.from_coo(tails, heads, np.arange(m), nrows=n, ncols=n))
        both = scratch.hold(as_csr(number.ewise_add(number.T, binary.first).new()))
        weak = bulk.indices(scratch.hold(support.select("<", needed).new()))
        queue = np.empty(m, np.int64)
        queue[: len(weak)] = weak
        degree = cells(scratch.hold(row_counts(both)))
        ends = tails.view(np.int64), heads.view(np.int64)
        _peel_edges(
            rows(both), lookup(number), degree, *ends, cells(support), needed, queue, len(weak)
        )
        kept, counts = scratch.hold(support.select(">=", needed).new()).to_coo()
        C.clear()
        C.build(tails[kept], heads[kept], counts)


@kernel
def _peel_edges(
    A: Rows,
    number: Lookup,
    degree: Cells,
    tails: NDArray[np.int64],
    heads: NDArray[np.int64],
    support: Cells,
    needed: int,
    queue: NDArray[np.int64],
    queued: int,
) -> None:
    """Remove the queued edges, and every edge that falls below ``needed`` on the way."""
    while queued:
        queued -= 1
        edge = queue[queued]
        unfound, support[edge] = support[edge], GONE
        u, v = tails[edge], heads[edge]
        if degree[u] > degree[v]:
            u, v = v, u
        for w in A.row(u):
            if unfound == 0:
                break
            near = A.value()
            if support[near] == GONE:
                continue
            far = number.get(max(v, w), min(v, w), GONE)
            if far == GONE or support[far] == GONE:
                continue
            unfound -= 1
            for side in (near, far):
                support[side] = left = support[side] - 1
                if left == needed - 1:
                    queue[queued] = side
                    queued += 1
