"""The arcs that a table's rows stand for, and where each falls in the matrix.

That depends only on the ends, so it is sorted out once for all the weights that a table is given.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, binary, dtypes
from numpy.typing import NDArray

from ..grb import Indices, Scratch, new_csr
from .matrices import compressed

Listed = tuple[NDArray[Any], NDArray[Any], Indices | None]  # None: the rows are 0, 1, 2, ...


class Places(NamedTuple):
    """The pattern in compressed rows, each entry's first row, and the rows parallel to those."""

    starts: NDArray[np.uint64]
    heads: NDArray[np.uint64]
    first: Indices
    others: Indices  # ascending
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
        tails, heads, rows = self.directed()
        with Scratch() as scratch:
            least = scratch.hold(new_csr(dtypes.INT64, self.n, self.n))
            if len(rows):
                least.build(tails.view(np.uint64), heads.view(np.uint64), rows, dup_op=binary.min)
            starts, columns, first = least.to_csr()
        others = entries = rows[:0]
        if len(first) < len(rows):
            of_entry = np.repeat(np.arange(self.n), np.diff(starts).astype(np.int64))
            # The two arcs of one row go opposite ways.
            is_first = np.zeros((rows.max() + 1, 2), bool)
            is_first[first, (of_entry < columns.view(np.int64)).view(np.int8)] = True
            is_other = ~is_first[rows, (tails < heads).view(np.int8)]
            order = np.flatnonzero(is_other)[np.argsort(rows[is_other], kind="stable")]
            keys = of_entry * self.n + columns.view(np.int64)
            others, entries = rows[order], keys.searchsorted(tails[order] * self.n + heads[order])
        return Places(starts, columns, first, others, entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return Arcs, (self.n, self.both_ways, self._stored())
