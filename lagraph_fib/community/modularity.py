"""Modularity: the weight within communities, less what chance would put there.

Let B be A with its diagonal doubled, so that a row sums to a vertex's degree and the whole to 2m.
Let S be the indicator matrix of the communities. Then, after Newman,

    Q = trace(Sᵀ B S) / 2m - γ ‖Sᵀ B 1 / 2m‖².

Only the diagonal of the first product is needed, so B S is computed under the mask S.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import FP64
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import PreparedGraph, checks, prepare_undirected, refuse_negative_weights
from ..grb import Scratch, as_csr, memory_errors

PLUS_FIRST, PLUS_SECOND = semiring.plus_first[FP64], semiring.plus_second[FP64]


@memory_errors
def modularity(G: Any, labels: Any, *, resolution: float = 1.0) -> float:
    """The modularity of a partition of an undirected graph, as NetworkX defines it.

    Weights count, and must not be negative. A self-loop adds twice its weight to its vertex's
    degree. A graph without any weight scores 0. Takes O(m + n log n) time.

    Parameters
    ----------
    G : PreparedGraph or matrix
    labels : Vector, sequence of n labels, or {vertex: label}
        Vertices with equal labels form a community. Labels are numbers or strings.
    resolution : float
        γ, at least 0. Above 1 it favors smaller communities.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], directed=False)
    >>> round(lg.modularity(G, [0, 0, 0, 1, 1, 1]), 4)
    0.3571
    """
    G = prepare_undirected(G, "modularity")
    resolution = checked_resolution(resolution)
    community = _numbered(labels, G)
    with Scratch() as scratch:
        B = scratch.hold(edge_shares(G, "modularity"))
        if not B.nvals:
            return 0.0
        S = scratch.hold(indicator(community))
        within = scratch.hold(B.mxm(S, PLUS_FIRST).new(mask=S.S))
        degree = scratch.hold(B.reduce_rowwise(monoid.plus).new())
        volume = scratch.hold(degree.vxm(S, PLUS_FIRST).new())
        chance = volume.inner(volume).get(0.0)
        return float(within.reduce_scalar(monoid.plus).get(0.0) - resolution * chance)


def checked_resolution(resolution: Any) -> float:
    if checks.number(resolution, "resolution", 0) > sys.float_info.max:
        raise GraphError("resolution must be finite")
    return float(resolution)


def edge_shares(G: PreparedGraph, algorithm: str) -> Matrix:
    """B / 2m, a new FP64 matrix that sums to 1; or an empty one if there is no weight."""
    refuse_negative_weights(G, algorithm)
    B = Matrix(FP64, G.n, G.n)
    if G.emax:
        # Scaled first, so that the total cannot overflow.
        B << binary.truediv[FP64](G.edges, math.ldexp(1, math.frexp(G.emax)[1] - 1))
        if G.nself_edges:
            B(binary.plus) << B.select("diag")
        B << binary.truediv(B, B.reduce_scalar(monoid.plus).new())
    return as_csr(B)


def indicator(community: NDArray[np.int64], count: int | None = None) -> Matrix:
    """S, with an entry at (v, c) for the community c of each vertex v."""
    n = len(community)
    return Matrix.from_coo(np.arange(n), community, True, nrows=n, ncols=count)


def _numbered(labels: Any, G: PreparedGraph) -> NDArray[np.int64]:
    """Each vertex's community, counting from 0."""
    if isinstance(labels, Vector):
        if labels.nvals < labels.size:
            raise GraphError(f"labels has {labels.nvals} of its {labels.size} entries; fill it in")
        labels = labels.to_dense() if labels.size else []
    elif isinstance(labels, Mapping):
        labels = [labels.get(vertex) for vertex in range(G.n)]
    try:
        given = np.asarray(labels)
        if given.dtype == object:  # as pandas holds strings
            given = np.array(given.tolist())
    except ValueError:  # lists of different lengths
        given = np.asarray(None)
    if given.shape != (G.n,) or given.dtype.kind not in "biufSU" or (given != given).any():
        raise GraphError(
            f"labels must give a number or a string to each of the {G.n} vertices, "
            "in the order of the vertices"
        )
    return np.unique(given, return_inverse=True)[1]
