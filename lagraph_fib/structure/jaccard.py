"""Jaccard's coefficient: the neighbours that two vertices share, over those that either has.

The shared neighbours are C⟨pairs⟩ = A plus.pair Aᵀ, and the union has d(u) + d(v) - C(u, v). For an
edge, C counts its triangles, which the oriented products find with far less work at the hubs.
"""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, binary, monoid, semiring
from graphblas.dtypes import FP64, INT64

from ..graph import PreparedGraph, arrays, in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike, SparseArray
from ..grb import Scratch, as_csr, bulk, entry_point
from .engine.degrees import at_tails, simple_degree
from .orientation import masked_product, orient
from .triangles import edge_triangles


@entry_point
@in_user_indices()
def jaccard(G: GraphLike, pairs: Matrix | SparseArray | None = None) -> Matrix:
    """Jaccard's coefficient of each edge of an undirected graph, or of the pairs given.

    That is the number of neighbours that two vertices share, over the number that either has.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights are ignored. As in NetworkX, a
        vertex with a self-loop is among its own neighbours, but is never a shared one.
    pairs : Matrix or SciPy sparse array, optional
        n by n, with an entry of any value at each pair wanted. By default, every edge but the
        self-loops.

    Returns
    -------
    Matrix
        FP64, with an entry for each pair: 0 if nothing is shared.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    local_clustering, triangles

    Notes
    -----
    All the edges take O(m √m) time. A given pair takes time in proportion to its two degrees.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], directed=False)
    >>> J = lg.jaccard(G)
    >>> float(J.get(0, 2)), float(J.get(2, 3))
    (0.25, 0.0)
    """
    G = prepare_undirected(G, "jaccard", weights=False)
    with Scratch() as scratch:
        if pairs is None:
            pairs, degree = G.simple, simple_degree(G)
            edges = orient(G.edges, scratch, degree=G.out_degree)
            one_way = scratch.hold(edges.restored(edge_triangles(edges.L, edges.paths)))
            shared = overlap = scratch.hold(one_way.ewise_add(one_way.T, binary.first).new())
        else:
            pairs, degree = _checked(pairs, G), G.out_degree
            shared = overlap = scratch.hold(_shared(G.simple, pairs, G))
            if G.nself_edges:
                overlap = scratch.hold(_shared(G.edges, pairs, G))
        union = scratch.hold(at_tails(degree, shared))  # d(u)
        union << union.mxm(scratch.hold(degree.diag()), semiring.any_plus[INT64])  # + d(v)
        union << union.ewise_mult(overlap, binary.minus)  # - C(u, v)
        J = scratch.hold(shared.ewise_mult(union, binary.truediv[FP64]).new())
        return J.ewise_union(pairs, binary.first[FP64], 0.0, 0.0).new()  # 0 at the other pairs


def _shared(A: Matrix, pairs: Matrix, G: PreparedGraph) -> Matrix:
    """C⟨pairs⟩ = A plus.pair Aᵀ"""
    with Scratch() as scratch:
        walked = scratch.hold(G.out_degree.vxm(pairs, semiring.plus_first[INT64]).new())
        return masked_product(pairs, A, A.T, 2 * bulk.reduce(walked, monoid.plus[INT64]))


def _checked(pairs: Any, G: PreparedGraph) -> Matrix:
    size = G.naming.size
    if not arrays.is_sparse(pairs):
        raise TypeError(
            f"pairs must be a Matrix with an entry for each pair, not {type(pairs).__name__}; "
            f"use Matrix.from_coo(us, vs, True, nrows={size}, ncols={size})"
        )
    pairs = arrays.sparse_matrix(pairs)
    arrays.require_square(pairs, G.naming, "pairs")
    G.naming.require_vertices(pairs, "an end of a pair")
    return as_csr(G.naming.inside(pairs))
