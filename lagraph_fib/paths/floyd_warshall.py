"""Floyd-Warshall over non-negative weights (LAGraph's algorithm 8): n outer products."""

from __future__ import annotations

import sys
from typing import Any

from graphblas import Matrix, binary, dtypes, semiring

from ..graph import PreparedGraph
from ..grb import Indices, Scratch, as_bitmap, cells, where
from ..parallel.batches import progress_bar
from ..search.lengths import far
from ..search.semirings import PathSemiring
from ..search.tight import Tight, tight_tree


def floyd_warshall(G: PreparedGraph, progress: Any) -> Matrix:
    """All distances. Sums of the weights must not overflow (``has_headroom``)."""
    dtype = G.weights.dtype
    # SuiteSparse works in place on a full matrix, from a sparse column and a full row.
    none = far(dtype)
    with Scratch() as scratch, progress_bar(progress, G.n, "Floyd-Warshall") as advance:
        D = scratch.hold(as_bitmap(Matrix(dtype, G.n, G.n)))
        D << none
        D(binary.min) << G.weights
        D.setdiag(0)
        into, out_of = Matrix(dtype, G.n, 1), Matrix(dtype, 1, G.n)
        into.ss.config.update(format="by_row", sparsity_control="sparse")
        for k in range(G.n):
            into << where(D[:, k : k + 1].new(), "<", none)
            out_of << D[k : k + 1, :]
            D(binary.min) << into.mxm(out_of, semiring.min_plus)  # paths through k
            advance(1)
        return where(D, "<", none).new()


def closure(G: PreparedGraph, algebra: PathSemiring, progress: Any) -> Matrix:
    """The same under another semiring. A pair without a path has no entry throughout."""
    dtype = G.weights.dtype
    D = as_bitmap(G.weights.dup())
    D.setdiag(algebra.identity(dtype))
    with progress_bar(progress, G.n, "Floyd-Warshall") as advance:
        for k in range(G.n):
            with Scratch() as scratch:
                into, out_of = (scratch.hold(part.new()) for part in (D[:, [k]], D[[k], :]))
                D(algebra.better(dtype)) << into.mxm(out_of, algebra.product(dtype))
            advance(1)
    return D


def tight_trees(G: PreparedGraph, D: Matrix, sources: Indices) -> Matrix:
    """Parents for the rows of D."""
    dtype, parents = D.dtype, as_bitmap(Matrix(dtypes.INT64, *D.shape))
    # Floyd-Warshall adds a path's weights in another order, with a rounding for each.
    stretch = dtype.np_type.type(1 + G.n * sys.float_info.epsilon)
    for row in range(len(sources)):
        with Scratch() as scratch:
            distance, d = scratch.hold(D[row, :].new()), scratch.full(dtype, G.n, 0)
            d(binary.second) << distance
            tree = tight_tree(G, Tight(cells(d), stretch), sources[row : row + 1], distance)
            parents[row, :] << scratch.hold(tree)
    return parents
