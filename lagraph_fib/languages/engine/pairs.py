"""A growing set of pairs of vertices, to which a few can be added at the cost of those few.

Adding to a sparse matrix rebuilds it, which would make a query on a long path quadratic. So the
set is a few disjoint BOOL matrices, each several times the size of the next.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from graphblas import Matrix, binary, semiring, ss

from ...grb import costs, release

JOIN = semiring.any_pair[bool]
RATIO = 8  # of one piece's size to the next's


def by_row(n: int) -> Matrix:
    """An empty matrix that is held by row, whatever the user's default."""
    matrix = Matrix(bool, n, n)
    if ss.config["format"] != "by_row":
        matrix.ss.config["format"] = "by_row"
    return matrix


def _dwarfs(large: int, small: int) -> bool:
    """Whether a pass over the large costs more than some calls that read only the small."""
    return large > RATIO * small + costs.break_even(
        2 * costs.ENTRY, costs.ENTRY, 4 * costs.NOTATION_CALL
    )


@dataclass
class _Piece:
    pairs: Matrix
    size: int
    transpose: Matrix | None = None


class Pairs:
    def __init__(self, n: int) -> None:
        self.n = n
        self._pieces: list[_Piece] = []

    def add(self, offered: Matrix) -> Matrix | None:
        """Take over a matrix. Return the pairs that are new, if any, to read until the next add."""
        for piece in self._pieces:
            old = piece.pairs
            if _dwarfs(piece.size, offered.nvals):
                old = offered.ewise_mult(old, binary.pair[bool]).new()  # bisects the larger
            offered(~old.S, replace=True) << offered
        size = offered.nvals
        if not size:
            return None
        piece = _Piece(offered, size)
        while self._pieces and not _dwarfs(self._pieces[-1].size, piece.size):
            piece = self._merged(self._pieces.pop(), piece)
        self._pieces.append(piece)
        return offered

    def after(self, left: Matrix) -> list[Any]:
        """The terms of left · self."""
        return [left.mxm(piece.pairs, JOIN) for piece in self._pieces]

    def before(self, right: Matrix) -> list[Any]:
        """The terms of self · right. A product reads all of its left side, so that may turn."""
        terms = []
        for piece in self._pieces:
            if not _dwarfs(piece.size, right.nvals):
                terms.append(piece.pairs.mxm(right, JOIN))
                continue
            if piece.transpose is None:
                piece.transpose = self._new(piece.pairs.T)
            terms.append(self._new(self._new(right.T).mxm(piece.transpose, JOIN)).T)
        return terms

    def whole(self) -> Matrix:
        """All the pairs. The set is left empty."""
        piece = self._pieces.pop() if self._pieces else _Piece(by_row(self.n), 0)
        while self._pieces:
            piece = self._merged(self._pieces.pop(), piece)
        return piece.pairs

    def clear(self) -> None:
        while self._pieces:
            release(self._pieces.pop().pairs)

    def _new(self, expression: Any) -> Matrix:
        matrix = by_row(self.n)
        matrix << expression
        return matrix

    @staticmethod
    def _merged(large: _Piece, small: _Piece) -> _Piece:
        large.pairs(small.pairs.S) << True
        return _Piece(large.pairs, large.size + small.size)
