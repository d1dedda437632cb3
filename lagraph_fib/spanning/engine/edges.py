"""Lists of edges, in which the methods hand on what they chose."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, monoid
from numpy.typing import NDArray

from ...grb import Scratch, as_csr, kernel, kernel_methods, largest, rows
from .sorting import ascending

NOT_SYMMETRIC = "the matrix has changed and is no longer symmetric; call G.clear_cache()"


@kernel_methods
class Edges(NamedTuple):
    """Undirected edges, each listed once and either way round."""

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

    def from_higher_ends(self) -> Edges:
        tails, heads, weights = self
        return Edges(np.maximum(tails, heads), np.minimum(tails, heads), weights)

    def reversed(self) -> Edges:
        return Edges(self.heads, self.tails, self.weights)

    def as_matrix(self, n: int) -> Matrix:
        """The n by n matrix with an entry in the row of each tail."""
        # Compressed rows, since build would sort more slowly and need more memory.
        places = self.tails * np.int64(n) + self.heads
        order = ascending(places)
        if not np.diff(pick(places, order)).all():  # an import would take a repeated entry
            raise RuntimeError(NOT_SYMMETRIC)
        del places
        starts = np.zeros(n + 1, np.uint64)
        starts[1:] = np.bincount(self.tails, minlength=n).cumsum()
        columns, weights = pick(self.heads, order), pick(self.weights, order)
        return as_csr(Matrix.from_csr(starts, columns, weights, ncols=n))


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


def listing(walk: Any, A: Matrix, most: int, *arguments: Any) -> Edges:
    """The edges that a kernel ``walk(rows, n, *arguments, out)`` writes and counts."""
    out = room_for(most, A)
    return out.at(slice(walk(rows(A), A.nrows, *arguments, out)))


def listed(tails: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any]) -> Edges:
    return Edges(tails.astype(np.int32), heads.astype(np.int32), weights)


def joined(lists: list[Edges]) -> Edges:
    return lists[0] if len(lists) == 1 else Edges(*map(np.concatenate, zip(*lists, strict=True)))


def lightest_weights(A: Matrix, scratch: Scratch) -> Vector:
    """The least entry of each row, as a full vector."""
    lightest = scratch.full(A.dtype, A.nrows, largest(A.dtype))
    lightest(binary.min) << A.reduce_rowwise(monoid.min)
    return lightest
