"""Worklists of edges: those that wait to be sorted, and those just chosen for the forest."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ...grb import NONE, kernel, kernel_methods, rows

NOT_SYMMETRIC = "the matrix has changed and is no longer symmetric; call G.clear_cache()"


@kernel_methods
class Edges(NamedTuple):
    """Undirected edges, either way round."""

    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    weights: NDArray[Any]

    @kernel
    def put(self, position: int, tail: int, head: int, weight: Any) -> int:
        """Write one edge, and return the next position."""
        if position >= len(self.tails):
            raise RuntimeError(NOT_SYMMETRIC)
        self.tails[position], self.heads[position], self.weights[position] = tail, head, weight
        return position + 1

    def at(self, positions: Any) -> Edges:
        return Edges(*(pick(column, positions) for column in self))


@kernel
def item(worklist: NDArray[np.int32], position: int) -> Any:
    """An entry as INT64, so that no kernel is compiled a second time for INT32."""
    return np.int64(worklist[position])


def pick(column: NDArray[Any], positions: Any) -> NDArray[Any]:
    """``column[positions]``, in half the time."""
    return column[positions] if isinstance(positions, slice) else column.take(positions)


def room_for(count: int, A: Matrix) -> Edges:
    """A worklist for edges of A."""
    tails, heads = np.empty((2, count), np.int32)
    return Edges(tails, heads, np.empty(count, A.dtype.np_type))


def one_each(count: int, A: Matrix) -> Edges:
    """A place for an edge out of each fragment. One that has none keeps the head ``NONE``."""
    edges = room_for(count, A)
    edges.heads.fill(NONE)
    return edges


def listing(walk: Any, A: Matrix, most: int, *arguments: Any) -> Edges:
    """The edges that a kernel ``walk(rows, n, *arguments, out)`` writes and counts."""
    out = room_for(most, A)
    return out.at(slice(walk(rows(A), A.nrows, *arguments, out)))
