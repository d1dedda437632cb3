"""A growing set of pairs of vertices, to which a few can be added at the cost of those few.

Adding to a sparse matrix rebuilds it, which would make a query on a long path quadratic. So the
set is a few disjoint BOOL matrices, each several times the size of the next. Once it is
dense, a bitmap tells what is new, and the pieces are merged only if a product reads them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from graphblas import Matrix, binary, semiring, ss, unary

from ...grb import as_bitmap, bulk, costs, release

JOIN = semiring.any_pair[bool]
RATIO = 8  # of one piece's size to the next's
CELLS_PER_PAIR = 16  # a bitmap takes a byte a cell, and a sparse matrix 8 a pair


def by_row(n: int) -> Matrix:
    """An empty matrix that is held by row, whatever the user's default."""
    matrix = Matrix(bool, n, n)
    if ss.config["format"] != "by_row":
        matrix.ss.config["format"] = "by_row"
    return matrix


def _dwarfs(large: int, small: int) -> bool:
    """Whether a few passes over the large cost more than a call that reads only the small."""
    return large > RATIO * small + costs.NOTATION_CALL / (4 * costs.ENTRY)


@dataclass
class _Piece:
    pairs: Matrix
    size: int
    transpose: Matrix | None = None


class Pairs:
    def __init__(self, n: int) -> None:
        self.n, self._size = n, 0
        self._pieces: list[_Piece] = []
        self._unmerged: list[_Piece] = []
        self._bitmap: Matrix | None = None

    def add(self, offered: Matrix) -> Matrix | None:
        """Take over a matrix. Return the pairs that are new, if any, to read until the next add."""
        if self._bitmap is None and self._size * CELLS_PER_PAIR > self.n**2:
            self._bitmap = as_bitmap(self.whole())
        if self._bitmap is not None:
            _drop(offered, self._bitmap)
            self._bitmap(offered.S) << True
        else:
            for piece in self._merged():
                old = piece.pairs
                if _dwarfs(piece.size, bulk.nvals(offered)):
                    old = offered.ewise_mult(old, binary.pair[bool]).new()  # bisects the larger
                _drop(offered, old)
        if not (size := bulk.nvals(offered)):
            return None
        self._size += size
        self._unmerged.append(_Piece(offered, size))
        return offered

    def after(self, left: Matrix) -> list[Any]:
        """The terms of left · self."""
        return [left.mxm(piece.pairs, JOIN) for piece in self._merged()]

    def before(self, right: Matrix) -> list[Any]:
        """The terms of self · right. A product reads all of its left side, so that may turn."""
        terms = []
        for piece in self._merged():
            if not _dwarfs(piece.size, bulk.nvals(right)):
                terms.append(piece.pairs.mxm(right, JOIN))
                continue
            if piece.transpose is None:
                piece.transpose = self._new(piece.pairs.T)
            terms.append(self._new(self._new(right.T).mxm(piece.transpose, JOIN)).T)
        return terms

    def whole(self) -> Matrix:
        """All the pairs, in a matrix of the caller's own."""
        if self._bitmap is not None:
            pairs, self._bitmap = self._bitmap, None
            return pairs
        pairs = by_row(self.n)
        for count, piece in enumerate(reversed(self._merged())):
            pairs << (pairs.ewise_add(piece.pairs, binary.any) if count else piece.pairs)
        return pairs

    def clear(self) -> None:
        for piece in (*self._pieces, *self._unmerged):
            release(piece.pairs)
        if self._bitmap is not None:
            release(self._bitmap)

    def _merged(self) -> list[_Piece]:
        for piece in self._unmerged:
            while self._pieces and not _dwarfs(self._pieces[-1].size, piece.size):
                large = self._pieces.pop()
                large.pairs << large.pairs.ewise_add(piece.pairs, binary.any)
                piece = _Piece(large.pairs, large.size + piece.size)
            self._pieces.append(piece)
        self._unmerged.clear()
        return self._pieces

    def _new(self, expression: Any) -> Matrix:
        matrix = by_row(self.n)
        matrix << expression
        return matrix


def _drop(pairs: Matrix, old: Matrix) -> None:
    pairs(~old.S, replace=True) << pairs.apply(unary.one[bool])  # an assignment takes twice as long
