"""Cores. The k-core is what is left after repeatedly removing the vertices of degree below k."""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, semiring
from graphblas.dtypes import BOOL, INT64

from ..graph import checks, in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike
from ..grb import Scratch, bulk, entry_point, full
from .engine.peeling import Peeling


@entry_point
@in_user_indices()
def core_number(G: GraphLike) -> Vector:
    """For each vertex, the largest k such that it is in a subgraph with all degrees at least k.

    It takes O(m + n) time.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.

    Returns
    -------
    Vector
        A full INT64 vector, 0 at an isolated vertex.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    k_core, truss_number

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], n=5, directed=False)
    >>> lg.core_number(G).to_dense()
    array([2, 2, 2, 1, 0])
    """
    G = prepare_undirected(G, "core_number", weights=False)
    if not G.simple.nvals:
        return full(INT64, G.n, 0)
    with Scratch() as scratch:
        peeling = Peeling(G, scratch)
        peeling.run(0, G.n - 1)
    levels = np.flatnonzero(peeling.ends)
    core = np.empty(G.n, np.int64)  # the level at which each vertex was peeled
    core[peeling.order] = np.repeat(levels, np.diff(peeling.ends[levels], prepend=0))
    return Vector.from_dense(core)


@entry_point
@in_user_indices()
def k_core(G: GraphLike, k: int) -> Matrix:
    """The largest subgraph of an undirected graph in which every degree is at least k.

    It takes O(m + n) time.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Self-loops are dropped, and count for
        no degree.
    k : int
        The least degree, from 0.

    Returns
    -------
    Matrix
        Symmetric and n by n: the core's edges, with their weights. If only the pattern of a
        directed graph is symmetric, the entries are all true.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    core_number, k_truss

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], [5, 6, 7, 8], directed=False)
    >>> lg.k_core(G, 2).to_dense(0)
    array([[0, 5, 6, 0],
           [5, 0, 7, 0],
           [6, 7, 0, 0],
           [0, 0, 0, 0]])
    """
    G = prepare_undirected(G, "k_core", weights=False)
    A, k = G.simple, min(checks.whole_number(k, "k"), G.n)
    if k <= 1:
        return A.dup()
    with Scratch() as scratch:
        peeling = Peeling(G, scratch)
        peeling.run(k - 1, k - 1)
        kept = scratch.vector(BOOL, G.n)
        bulk.pattern(kept, peeling.survivors())
        D = scratch.hold(kept.diag())
        kept_rows = scratch.hold(D.mxm(A, semiring.any_second[A.dtype]).new())  # D A
        return kept_rows.mxm(D, semiring.any_first[A.dtype]).new()  # D A D
