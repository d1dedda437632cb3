"""Vectors and matrices in the storage formats that the algorithms rely on."""

from __future__ import annotations

import weakref
from typing import Any, Self

import numpy as np
from graphblas import Matrix, Vector
from graphblas.dtypes import lookup_dtype
from suitesparse_graphblas import ffi, lib

from . import bulk
from .status import check, handle


def largest(dtype: Any) -> Any:
    """The identity of ``min`` in a type: infinity, or the greatest integer."""
    scalar = lookup_dtype(dtype).np_type
    return scalar.type(np.inf if scalar.kind == "f" else np.iinfo(scalar).max)


def new_vector(dtype: Any, size: int, name: str | None = None) -> Vector:
    """``Vector(dtype, size, name=name)``, in a third of the time."""
    if bulk.running_recorder() is not None:
        return Vector(dtype, size, name=name)
    dtype, pointer = lookup_dtype(dtype), ffi.new("GrB_Vector*")
    vector = Vector._from_obj(pointer, dtype, int(size), name=name)
    check(lib.GrB_Vector_new(pointer, dtype._carg, size))
    return vector


def pin(vector: Vector, formats: int) -> Vector:
    """Allow only some storage formats. A vector that is pinned already may be a shared one."""
    allowed = ffi.new("int32_t*")
    check(lib.GrB_Vector_get_INT32(handle(vector), allowed, lib.GxB_SPARSITY_CONTROL))
    if allowed[0] != formats:
        check(lib.GrB_Vector_set_INT32(handle(vector), formats, lib.GxB_SPARSITY_CONTROL))
    return vector


def keep_sparse(vector: Vector) -> Vector:
    """Stop a frontier from turning into a bitmap, where every call would cost O(n)."""
    return pin(vector, lib.GxB_SPARSE)


def keep_bitmap(vector: Vector) -> Vector:
    """Make each entry a lookup away, as the dot products of ``mxv`` need. It costs O(n)."""
    return pin(vector, lib.GxB_BITMAP)


def is_bitmap(vector: Vector) -> bool:
    """Whether a vector has a place for every entry, so that assignments work in place."""
    storage = ffi.new("int32_t*")
    check(lib.GrB_Vector_get_INT32(handle(vector), storage, lib.GxB_SPARSITY_STATUS))
    return storage[0] in (lib.GxB_BITMAP, lib.GxB_FULL)


def full(dtype: Any, size: int, value: Any) -> Vector:
    """A state vector: every entry present and equal to ``value``."""
    vector = new_vector(dtype, size)
    bulk.fill(vector, vector.dtype.np_type.type(value))
    return pin(vector, lib.GxB_FULL)


def as_csr(matrix: Matrix, dtype: Any = None) -> Matrix:
    """The matrix as finished, compressed rows of ``dtype``: itself if it is so, else a copy."""
    dtype, setting = matrix.dtype if dtype is None else dtype, ffi.new("int32_t[2]")
    check(lib.GrB_Matrix_wait(handle(matrix), lib.GrB_MATERIALIZE))  # which may change the format
    check(lib.GrB_Matrix_get_INT32(handle(matrix), setting, lib.GrB_STORAGE_ORIENTATION_HINT))
    check(lib.GrB_Matrix_get_INT32(handle(matrix), setting + 1, lib.GxB_SPARSITY_STATUS))
    if list(setting) == [lib.GrB_ROWMAJOR, lib.GxB_SPARSE] and matrix.dtype == dtype:
        return matrix
    copy = new_csr(dtype, *matrix.shape)
    bulk.assign(copy, matrix)
    return copy.wait()


def new_csr(dtype: Any, nrows: int, ncols: int) -> Matrix:
    """An empty matrix that stays in compressed rows, whatever the user's defaults."""
    matrix = Matrix(dtype, nrows, ncols)
    check(
        lib.GrB_Matrix_set_INT32(handle(matrix), lib.GrB_ROWMAJOR, lib.GrB_STORAGE_ORIENTATION_HINT)
    )
    check(lib.GrB_Matrix_set_INT32(handle(matrix), lib.GxB_SPARSE, lib.GxB_SPARSITY_CONTROL))
    return matrix


def as_bitmap(matrix: Matrix) -> Matrix:
    """Hold a new matrix with a place for every entry, so that rows can be written in place."""
    matrix.ss.config.update(format="by_row", sparsity_control=["bitmap", "full"])
    return matrix


def release(temporary: Vector | Matrix) -> None:
    """Give back the memory of an object that will not be used again. This cannot fail.

    After running out of memory the object may be invalid, and the first error is the one to keep.
    """
    kind, owner = "Vector" if temporary.ndim == 1 else "Matrix", handle(temporary)
    allowed = ffi.new("int32_t*")
    getattr(lib, f"GrB_{kind}_get_INT32")(owner, allowed, lib.GxB_SPARSITY_CONTROL)
    if not allowed[0] & (lib.GxB_SPARSE | lib.GxB_HYPERSPARSE):  # it would keep a place an entry
        getattr(lib, f"GrB_{kind}_set_INT32")(
            owner, lib.GxB_AUTO_SPARSITY, lib.GxB_SPARSITY_CONTROL
        )
    getattr(lib, f"GrB_{kind}_clear")(owner)


def without_cycle(x: Any) -> Any:
    """Have a Vector or Matrix freed as soon as it is dropped, for an owner that cannot ``release``.

    Its ``ss`` then refers to it weakly, and works only while something else holds it.
    """
    x.ss._parent = x.ss.config._parent = weakref.proxy(x)
    return x


class Scratch:
    """Temporaries that are emptied when the ``with`` block ends.

    A dropped Vector or Matrix keeps its memory until the cycle collector runs.
    """

    def __init__(self) -> None:
        self._held: list[Any] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        while self._held:
            release(self._held.pop())

    def hold(self, temporary: Any) -> Any:
        self._held.append(temporary)
        return temporary

    def vector(self, dtype: Any, size: int) -> Vector:
        return self.hold(new_vector(dtype, size))

    def sparse(self, dtype: Any, size: int) -> Vector:
        return keep_sparse(self.vector(dtype, size))

    def full(self, dtype: Any, size: int, value: Any) -> Vector:
        return self.hold(full(dtype, size, value))
