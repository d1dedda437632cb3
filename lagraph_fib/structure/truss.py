"""The k-truss: the largest subgraph in which every edge lies in at least k - 2 triangles.

Algorithm 14 of "LAGraph Algorithms" counts each edge's triangles, its support, with a masked
product, drops the weak edges, and starts again. That suits a round that drops many. But a strip of
triangles loses only its end edges each round. So when it costs less than counting again, the weak
edges are peeled one at a time instead: each takes its triangles from the two other sides, which
may become weak in turn (Wang and Cheng).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import INT64

from .. import tuning
from ..graph import checks, in_user_indices, prepare_undirected, row_counts
from ..graph.aliases import GraphLike
from ..grb import (
    Cells,
    Indices,
    Lookup,
    Rows,
    Scratch,
    as_csr,
    bulk,
    cells,
    entry_point,
    kernel,
    lookup,
    rows,
    where,
)
from .engine.degrees import at_tails
from .orientation import count_paths, orient
from .triangles import edge_triangles

GONE = -1


@entry_point
@in_user_indices()
def k_truss(G: GraphLike, k: int) -> Matrix:
    """The largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.
    k : int
        At least 2. Only triangles of edges that are kept count.

    Returns
    -------
    Matrix
        Symmetric, n by n and INT64: for each edge kept, its triangles within the truss. The 2-truss
        is the whole graph, with a stored zero on an edge that is in no triangle.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    truss_number, k_core

    Notes
    -----
    A round that drops many edges counts the triangles again by masked products [1]_. When few are
    dropped, they are peeled one at a time [2]_. So it takes O(m √m log n) time, however many rounds
    there are, and O(m + n) memory.

    References
    ----------
    .. [1] T. A. Davis, "Graph algorithms via SuiteSparse:GraphBLAS: Triangle counting and K-truss",
       HPEC, 2018.
    .. [2] J. Wang and J. Cheng, "Truss decomposition in massive networks", VLDB, 2012.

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
    G = prepare_undirected(G, "k_truss", weights=False)
    needed = min(checks.whole_number(k, "k", 2) - 2, G.n)
    with Scratch() as scratch:
        edges = orient(G.edges, scratch, degree=G.out_degree)
        C = scratch.hold(edge_triangles(edges.L, edges.paths))
        if needed == 0:
            C(binary.plus) << binary.second[INT64](edges.L, 0)
        _shrink(C, needed)
        return edges.restored(C.ewise_add(C.T, binary.first).new())


@entry_point
@in_user_indices()
def truss_number(G: GraphLike) -> Matrix:
    """For each edge of an undirected graph, the largest k such that it is in the k-truss.

    It takes O(m √m log n) time, with O(n) more for each different k, and O(m + n) memory.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.

    Returns
    -------
    Matrix
        Symmetric, n by n and INT64, with an entry for each edge: 2 if it is in no triangle.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    k_truss, core_number

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], directed=False)
    >>> lg.truss_number(G).to_dense(0)
    array([[0, 3, 3, 0],
           [3, 0, 3, 0],
           [3, 3, 0, 2],
           [0, 0, 2, 0]])
    """
    G = prepare_undirected(G, "truss_number", weights=False)
    with Scratch() as scratch:
        edges = orient(G.edges, scratch, degree=G.out_degree)
        T = scratch.hold(binary.second[INT64](edges.L, 2).new())  # T⟨L⟩ = 2
        C = scratch.hold(edge_triangles(edges.L, edges.paths))
        while C.nvals:
            least = bulk.reduce(C, monoid.min[INT64])
            T(C.S) << least + 2  # C is the (least + 2)-truss
            _shrink(C, least + 1)
        return edges.restored(T.ewise_add(T.T, binary.first).new())


def _shrink(C: Matrix, needed: int) -> None:
    """Drop edges from C, a lower triangle of supports, until each has support ``needed``."""
    while bulk.reduce(C, monoid.min[INT64]) < needed:
        with Scratch() as scratch:
            degree = scratch.hold(row_counts(C))
            degree(binary.plus) << scratch.hold(row_counts(C.T))
            paths, tests = count_paths(C, degree), _peeling_tests(C, needed, degree)
            if tuning.truss_peeling_pays(C.nrows, C.nvals, paths, tests):
                _peel(C, needed, degree)
                return
            C << where(C, ">=", needed)  # drop the weak edges
            C << scratch.hold(edge_triangles(C, paths))  # C⟨C⟩ = C plus.pair C


def _peeling_tests(C: Matrix, needed: int, degree: Vector) -> int:
    """Peeling a weak edge tests the neighbours of its end of lesser degree."""
    with Scratch() as scratch:
        weak = scratch.hold(at_tails(degree, scratch.hold(where(C, "<", needed).new())))
        lesser = scratch.hold(weak.mxv(degree, semiring.plus_min[INT64]).new())
        return int(bulk.reduce(lesser, monoid.plus[INT64]))


class _Edges(NamedTuple):
    """The edges by number, so that what belongs to each lies in a full vector."""

    number: Lookup  # of the edge (i, j), for i > j
    tail: Cells
    head: Cells
    support: Cells


def _peel(C: Matrix, needed: int, degree: Vector) -> None:
    n, m = C.nrows, C.nvals
    with Scratch() as scratch:
        tails, heads, counts = (part.view(np.int64) for part in C.to_coo())
        tail, head, support = (scratch.hold(Vector.from_dense(x)) for x in (tails, heads, counts))
        number = scratch.hold(Matrix.from_coo(tails, heads, np.arange(m), nrows=n, ncols=n))
        both = scratch.hold(as_csr(number.ewise_add(number.T, binary.first).new()))
        weak = bulk.indices(scratch.hold(where(support, "<", needed).new()))
        queue = np.empty(m, np.int64)
        queue[: len(weak)] = weak
        edges = _Edges(lookup(number), cells(tail), cells(head), cells(support))
        _peel_edges(rows(both), edges, cells(degree), needed, queue, len(weak))
        kept, counts = scratch.hold(where(support, ">=", needed).new()).to_coo()
        C.build(tails[kept], heads[kept], counts, clear=True)


@kernel
def _peel_edges(
    A: Rows, edges: _Edges, degree: Cells, needed: int, queue: Indices, queued: int
) -> None:
    """Remove the queued edges, and every edge that falls below ``needed`` on the way."""
    number, tails, heads, support = edges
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
