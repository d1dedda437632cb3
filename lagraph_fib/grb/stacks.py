"""Vectors as the rows of a matrix. A kernel can add a row, so a whole table is one call of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector
from suitesparse_graphblas import ffi, lib

from . import bulk
from .compiler import kernel, kernel_methods
from .objects import Scratch
from .status import address, check, handle
from .views import Cells


@kernel_methods
class Stack(NamedTuple):
    """Copies of vectors, by their handles. Made by ``new_stack``."""

    handles: bulk.Indices

    @kernel
    def put(self, row: int, x: Cells) -> None:
        self.handles[row] = x.duplicate()

    def after(self, rows: int) -> Stack:
        return Stack(self.handles[rows:])

    def matrix(self, dtype: Any, width: int) -> Matrix:
        """Once every row is there."""
        return _stacked(self.handles, dtype, width)


@contextmanager
def new_stack(rows: int) -> Iterator[Stack]:
    handles = np.zeros(rows, np.int64)
    try:
        yield Stack(handles)
    finally:
        copies = ffi.from_buffer("GrB_Vector[]", handles)
        for row in range(rows):
            lib.GrB_Vector_free(copies + row)


def stacked(rows: Sequence[Vector]) -> Matrix:
    handles = np.array([address(handle(row)) for row in rows], np.int64)
    return _stacked(handles, rows[0].dtype, rows[0]._size)


def _stacked(handles: bulk.Indices, dtype: Any, width: int) -> Matrix:
    """Vectors are columns to SuiteSparse, so they join by column without being rearranged."""
    with Scratch() as scratch:
        columns = scratch.hold(_held(Matrix(dtype, width, len(handles)), lib.GrB_COLMAJOR))
        bulk.concat(columns, ffi.from_buffer("GrB_Matrix[]", handles), 1, len(handles))
        stack = _held(Matrix(dtype, len(handles), width), lib.GrB_ROWMAJOR)
        bulk.transpose(stack, columns)
        return stack


def _held(matrix: Matrix, order: int) -> Matrix:
    check(lib.GrB_Matrix_set_INT32(handle(matrix), order, lib.GrB_STORAGE_ORIENTATION_HINT))
    return matrix
