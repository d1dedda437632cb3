"""Matrices and their entries, in the formats that a prepared graph keeps."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, semiring

from ..grb import Scratch, as_csr, bulk, full, release


def compressed(temporary: Matrix) -> Matrix:
    """A new matrix in compressed rows. If that takes a copy, the first is emptied."""
    matrix = as_csr(temporary)
    if matrix is not temporary:
        release(temporary)
    return matrix


def transposed(A: Matrix) -> Matrix:
    transpose = Matrix(A.dtype, A._ncols, A._nrows)
    transpose.ss.config.update(format="by_row", sparsity_control="sparse")
    transpose << A.T
    return transpose.wait()


def entries_by_row(A: Matrix) -> tuple[Any, Any, Any]:
    """``A.to_coo()`` with INT64 indices, and in one order however the matrix is held."""
    rows, columns, values = A.to_coo()
    order = slice(None) if A.ss.config["format"] == "by_row" else np.lexsort((columns, rows))
    return rows[order].astype(np.int64), columns[order].astype(np.int64), values[order]


def row_counts(A: Any) -> Vector:
    """The number of entries in each row of a Matrix or its ``.T``, as a full INT64 vector."""
    counts = full(dtypes.INT64, A.nrows, 0)
    count, plus = semiring.plus_pair[dtypes.INT64], binary.plus[dtypes.INT64]
    with Scratch() as scratch:
        everywhere = scratch.full(dtypes.BOOL, A.ncols, True)
        if isinstance(A, Matrix):
            bulk.mxv(counts, A, everywhere, count, accum=plus)
        else:
            bulk.vxm(counts, everywhere, A.T, count, accum=plus)
    return counts
