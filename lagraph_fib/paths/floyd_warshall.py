"""Floyd-Warshall over non-negative weights (LAGraph's algorithm 8): n outer products."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, binary, dtypes, semiring
from numpy.typing import NDArray

from ..graph import PreparedGraph
from ..grb import INT64_MAX, NONE, Cells, Rows, Scratch, as_bitmap, cells, kernel, rows
from ..parallel.batches import progress_bar


def floyd_warshall(G: PreparedGraph, progress: Any) -> Matrix:
    """All distances, for a graph with headroom."""
    dtype = G.weights.dtype
    # SuiteSparse works in place on a full matrix, from a sparse column and a full row.
    far = INT64_MAX // 2 if dtype == dtypes.INT64 else np.inf
    with Scratch() as scratch, progress_bar(progress, G.n, "Floyd-Warshall") as advance:
        D = scratch.hold(as_bitmap(Matrix(dtype, G.n, G.n)))
        D << far
        D(binary.min) << G.weights
        D.setdiag(0)
        into, out_of = Matrix(dtype, G.n, 1), Matrix(dtype, 1, G.n)
        into.ss.config.update(format="by_row", sparsity_control="sparse")
        for k in range(G.n):
            into << D[:, k : k + 1].new().select("<", far)
            out_of << D[k : k + 1, :]
            D(binary.min) << into.mxm(out_of, semiring.min_plus)  # paths through k
            advance(1)
        return D.select("<", far).new()


def tight_trees(G: PreparedGraph, D: Matrix, sources: NDArray[np.int64]) -> Matrix:
    """Parents for the rows of D, by a search over the edges that lie on shortest paths.

    Any such edge will not do: where a cycle has length zero, they would not form a tree.
    """
    parents = as_bitmap(Matrix(dtypes.INT64, *D.shape))
    # Floyd-Warshall adds a path's weights in another order, with a rounding for each.
    tolerance = G.n * np.finfo(float).eps if D.dtype == dtypes.FP64 else 0
    A, queue = rows(G.weights), np.empty(G.n, np.int64)
    for row, source in enumerate(sources):
        with Scratch() as scratch:
            distance, parent = scratch.full(D.dtype, G.n, 0), scratch.full(dtypes.INT64, G.n, NONE)
            distance(binary.second) << D[row, :]
            _grow_tree(A, cells(distance), cells(parent), source, tolerance, queue)
            parents[row, :] << scratch.hold(parent.select("!=", NONE).new())
    return parents


@kernel
def _grow_tree(
    A: Rows, distance: Cells, parent: Cells, source: int, tolerance: Any, queue: NDArray[np.int64]
) -> None:
    parent[source] = queue[0] = source
    done, count = 0, 1
    while done < count:
        tail = queue[done]
        here = distance[tail]
        done += 1
        for head in A.row(tail):
            if parent[head] == NONE:
                there = distance[head]
                if here + A.value() - there <= tolerance * there:
                    parent[head] = tail
                    queue[count] = head
                    count += 1
