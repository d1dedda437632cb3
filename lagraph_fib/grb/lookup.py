"""One more element call for kernels: the entry of an INT64 matrix at a row and a column."""

from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

import numpy as np
import suitesparse_graphblas._graphblas
from graphblas import Matrix, dtypes
from llvmlite import binding
from numba import types
from numpy.typing import NDArray

from .compiler import kernel, kernel_methods
from .status import NO_VALUE, SUCCESS, address, handle

_NAME = "GrB_Matrix_extractElement_INT64"
_function = getattr(ctypes.CDLL(suitesparse_graphblas._graphblas.__file__), _NAME)
binding.add_symbol(_NAME, ctypes.cast(_function, ctypes.c_void_p).value)
_extract: Any = types.ExternalFunction(_NAME, types.int32(*[types.int64] * 4))


@kernel_methods
class Lookup(NamedTuple):
    """Made by ``lookup``. It belongs to one thread, and its matrix must be kept alive."""

    matrix: int
    slot: NDArray[np.int64]
    slot_address: int

    @kernel
    def get(self, row: int, column: int, absent: int) -> int:
        """A(row, column), by a binary search of the row."""
        status = _extract(self.slot_address, self.matrix, row, column)
        if status == NO_VALUE:
            return absent
        if status != SUCCESS:
            raise RuntimeError("a GraphBLAS element call failed")
        return self.slot[0]


def lookup(matrix: Matrix) -> Lookup:
    if matrix.dtype != dtypes.INT64:
        raise TypeError(f"a lookup needs an INT64 matrix, not {matrix.dtype}")
    slot = np.zeros(1, np.int64)
    return Lookup(address(handle(matrix.wait())), slot, slot.ctypes.data)
