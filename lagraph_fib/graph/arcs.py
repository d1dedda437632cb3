"""The arcs that a table's rows stand for, and where each falls in the matrix.

That depends only on the ends, so it is sorted out once for all the weights that a table is given.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import Indices, new_csr
from .matrices import compressed

WORD_BITS = 64

Listed = tuple[NDArray[Any], NDArray[Any], Indices | None]  # None: the rows are 0, 1, 2, ...


class Places(NamedTuple):
    """The pattern in compressed rows, each entry's first row, and the rows parallel to those."""

    starts: NDArray[np.uint64]
    heads: NDArray[np.uint64]
    first: Indices
    others: Indices  # by entry, and then ascending
    entry_of_other: Indices

    def matrix(self, values: NDArray[Any]) -> Matrix:
        """The pattern with a value for each entry. It takes over the array."""
        n = len(self.starts) - 1
        if not len(values):
            return new_csr(values.dtype, n, n)
        parts = {"indptr": self.starts.copy(), "col_indices": self.heads.copy(), "values": values}
        how = {"sorted_cols": True, "take_ownership": True}
        return compressed(Matrix.ss.import_csr(nrows=n, ncols=n, **parts, **how))


class Arcs:
    """A row gives one arc, or two, or none. If ``both_ways``, each stands for its reverse too."""

    def __init__(self, n: int, both_ways: bool, listed: Listed | Callable[[], Listed]) -> None:
        self.n, self.both_ways, self._listed = n, both_ways, listed

    @classmethod
    def of(cls, n: int, both_ways: bool, tails: Any, heads: Any, rows: Indices | None) -> Arcs:
        """With a copy of the ends, in the narrowest type that holds them."""
        narrow = np.min_scalar_type(n)
        return cls(n, both_ways, (tails.astype(narrow), heads.astype(narrow), rows))

    def listed(self) -> tuple[Indices, Indices, Indices]:
        """The tail, the head and the row of each arc."""
        tails, heads, rows = self._stored()
        rows = np.arange(len(tails)) if rows is None else rows
        return tails.astype(np.int64), heads.astype(np.int64), rows

    def directed(self) -> tuple[Indices, Indices, Indices]:
        """The same, with the reverses that they stand for."""
        tails, heads, rows = self.listed()
        if not self.both_ways:
            return tails, heads, rows
        back = tails != heads
        return np.r_[tails, heads[back]], np.r_[heads, tails[back]], np.r_[rows, rows[back]]

    @property
    def rows(self) -> Indices | None:
        """The row of each arc, or ``None`` if they are all the table's in order."""
        return self._stored()[2]

    def _stored(self) -> Listed:
        listed = self._listed
        if callable(listed):
            self._listed = listed = listed()
        return listed

    def reversed(self) -> Arcs:
        def listed() -> Listed:
            tails, heads, rows = self._stored()
            return heads, tails, rows

        return self if self.both_ways else Arcs(self.n, False, listed)

    def induced(self, vertices: Indices) -> Arcs:
        """Those among some vertices. The pass over all arcs waits until they are needed."""
        vertices = vertices.copy()

        def listed() -> Listed:
            place = np.full(self.n, -1)
            place[vertices] = np.arange(len(vertices))
            tails, heads, rows = self.listed()
            tails, heads = place[tails], place[heads]
            inside = (tails >= 0) & (heads >= 0)
            return tails[inside], heads[inside], rows[inside]

        return Arcs(len(vertices), self.both_ways, listed)

    @cached_property
    def places(self) -> Places:
        pairs, rows, width = _in_order(*self.directed(), self.n)
        is_other = np.zeros(len(rows), bool)
        is_other[1:] = pairs[1:] == pairs[:-1]
        at = np.flatnonzero(is_other)
        others, entries = rows[at], at - np.arange(1, len(at) + 1)
        if len(at):
            pairs, rows = pairs[~is_other], rows[~is_other]
        starts = np.zeros(self.n + 1, np.uint64)
        starts[1:] = np.bincount((pairs >> width).view(np.int64), minlength=self.n).cumsum()
        pairs &= (1 << width) - 1
        return Places(starts, pairs, rows, others, entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return Arcs, (self.n, self.both_ways, self._stored())


def _in_order(tails: Indices, heads: Indices, rows: Indices, n: int) -> tuple[Any, Indices, int]:
    """By tail, head and row: each pair as one word, the rows, and the bits that a head takes.

    The arrays of the ends are used up.
    """
    width, low = n.bit_length(), int(rows.max(initial=0)).bit_length()
    if 2 * width > WORD_BITS:
        raise GraphError(f"a graph with rows has fewer than 2^32 vertices, not {n:,}")
    pairs = tails.view(np.uint64)
    pairs <<= width
    pairs |= heads.view(np.uint64)
    if (pairs[1:] > pairs[:-1]).all():
        return pairs, rows, width
    if 2 * width + low > WORD_BITS:
        order = np.lexsort((rows, pairs))
        return pairs[order], rows[order], width
    pairs <<= low  # with the row in the word too, a plain sort does it several times sooner
    pairs |= rows.view(np.uint64)
    pairs.sort()
    rows = np.bitwise_and(pairs.view(np.int64), (1 << low) - 1, out=heads)
    pairs >>= low
    return pairs, rows, width
