"""The sum of a matrix's entries, right even where a partial sum would overflow."""

from __future__ import annotations

import math
from typing import Any

from graphblas import Matrix, binary, dtypes, monoid

from . import Scratch, bulk
from .constants import INT64_MAX

_HALF_WORD = 2**32


def exact_total(matrix: Matrix, what: str) -> Any:
    """An int for INT64 entries, a float for FP64; OverflowError if it does not fit that type."""

    plus = monoid.plus[matrix.dtype]

    def sum_of(op: Any, operand: Any) -> Any:
        with Scratch() as scratch:
            parts = scratch.hold(Matrix(matrix.dtype, *matrix.shape))
            bulk.apply(parts, matrix, op[matrix.dtype], operand)
            return bulk.reduce(parts, plus)

    if matrix.dtype == dtypes.FP64:
        total = bulk.reduce(matrix, plus)
        if not math.isfinite(total):
            total = float(sum_of(binary.truediv, float(_HALF_WORD))) * _HALF_WORD
        if not math.isfinite(total):
            raise OverflowError(f"{what} does not fit in FP64; scale the weights down")
        return float(total)
    # The quotients' sum cannot wrap. The remainders' is small, so its low 64 bits give it whole.
    rounded = int(sum_of(binary.cdiv, _HALF_WORD)) * _HALF_WORD
    total = rounded + (int(bulk.reduce(matrix, plus)) - rounded + 2**63) % 2**64 - 2**63
    if not -INT64_MAX - 1 <= total <= INT64_MAX:
        raise OverflowError(f"{what} is {total}, beyond INT64; use float weights")
    return total
