"""What the matchings share: each free row names a free column at random, in one product.

Give each row and each column a random 64-bit ticket. An edge's score is the sum of its ends'
tickets, which wraps around, so that rows with the same columns still prefer different ones. The
best score of each row is T max.plus tickets, where T holds the row's ticket on each of its edges.
Less that ticket it is the column's, whose low bits are its index.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, semiring
from graphblas.dtypes import INT64, UINT64

from ...grb import Scratch


def tickets(n: int, random: np.random.Generator) -> Vector:
    """A full UINT64 vector: the index in the low bits, and noise above."""
    noise = random.integers(0, 2**64, n, np.uint64) << np.uint64(n.bit_length())
    return Vector.from_dense(noise | np.arange(n, dtype=np.uint64))


def proposals(T: Matrix, free_rows: Vector, free_columns: Vector) -> Vector:
    """The column that each free row names, if it has a free one. The vectors hold tickets."""
    low_bits = np.uint64(2 ** T.ncols.bit_length() - 1)
    with Scratch() as scratch:
        best = scratch.hold(T.mxv(free_columns, semiring.max_plus[UINT64]).new(mask=free_rows.S))
        best << best.ewise_mult(free_rows, binary.minus)
        return best.apply(binary.band[UINT64], right=low_bits).new(INT64)
