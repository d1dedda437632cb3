"""Cheap tests of a matrix, which can show that it is not symmetric, or that it was edited."""

from __future__ import annotations

import math
from typing import Any

from graphblas import Matrix, dtypes, monoid
from suitesparse_graphblas import ffi, lib

from .. import tuning
from ..grb import Scratch, bulk, large_tasks, where
from ..grb.status import NO_VALUE, check, handle
from ..grb.views import new_iterator

# Each of these tests adds about ten microseconds to a call.
SAMPLED = 16  # entries read one by one
COMPARED_WHOLE = 8192  # entries copied out
SUMMED = 32_768  # entries added up


def sample(A: Matrix) -> list[tuple[int, int, Any]]:
    """The row, column and value of a few entries, evenly spaced from the first to the last."""
    owner = new_iterator()
    iterator, last = owner[0], bulk.nvals(A) - 1
    check(lib.GxB_Matrix_Iterator_attach(iterator, handle(A), ffi.NULL))
    value = getattr(lib, f"GxB_Iterator_get_{A.dtype.name}")
    seek, locate = lib.GxB_Matrix_Iterator_seek, lib.GxB_Matrix_Iterator_getIndex
    row, column, found = ffi.new("GrB_Index*"), ffi.new("GrB_Index*"), []
    for k in range(SAMPLED if last >= 0 else 0):
        check(seek(iterator, k * last // (SAMPLED - 1)))
        locate(iterator, row, column)
        found.append((row[0], column[0], value(iterator)))
    return found


def refutes_symmetry(A: Matrix) -> bool:
    """Whether one of a few entries has no equal across the diagonal."""
    extract = getattr(lib, f"GrB_Matrix_extractElement_{A.dtype.name}")
    back, matrix = ffi.new(f"{A.dtype.c_type}*"), handle(A)
    return any(
        extract(back, matrix, column, row) == NO_VALUE or back[0] != value
        for row, column, value in sample(A)
    )


class Fingerprint:
    """A summary of a matrix, from which a later edit can be detected."""

    def __init__(self, A: Matrix) -> None:
        self._count = bulk.nvals(A.wait())
        self._outline = _outline(A)
        if self._count <= COMPARED_WHOLE:
            self._tuples = _tuples(A, self._count)
        else:
            self._sample, self._totals = sample(A), _totals(A)

    def matches(self, A: Matrix, thorough: bool) -> bool:
        """Exact for a small matrix. ``thorough`` adds up the entries of a large one, too."""
        # The outline first: counting the entries would absorb the pending ones, which take room.
        if _outline(A) != self._outline or bulk.nvals(A) != self._count:
            return False
        if self._count <= COMPARED_WHOLE:
            return _tuples(A, self._count) == self._tuples
        if sample(A) != self._sample:  # an edge that moves shifts all entries on its way
            return False
        return not (thorough or self._count <= SUMMED) or _totals(A) == self._totals


def _outline(A: Matrix) -> tuple[int, ...]:
    matrix, size, form = handle(A), ffi.new("size_t*"), ffi.new("int32_t[2]")
    check(lib.GxB_Matrix_memoryUsage(size, matrix))
    check(lib.GrB_Matrix_get_INT32(matrix, form, lib.GrB_STORAGE_ORIENTATION_HINT))
    check(lib.GrB_Matrix_get_INT32(matrix, form + 1, lib.GxB_SPARSITY_STATUS))
    return A._nrows, A._ncols, size[0], form[0], form[1]


def _tuples(A: Matrix, count: int) -> bytes:
    room = ffi.new("GrB_Index[]", 3 * count + 1)  # rows, columns, values, and their number
    room[3 * count] = count
    values = ffi.cast(f"{A.dtype.c_type}*", room + 2 * count)
    extract = getattr(lib, f"GrB_Matrix_extractTuples_{A.dtype.name}")
    check(extract(room, room + count, values, room + 3 * count, handle(A)))
    return bytes(ffi.buffer(room))


def _totals(A: Matrix) -> tuple[Any, ...]:
    if A.dtype == dtypes.BOOL:
        return (bulk.reduce(A, monoid.land[bool]),)
    with large_tasks(tuning.search_task(bulk.nvals(A))):
        total = bulk.reduce(A, monoid.plus[A.dtype])
    if A.dtype != dtypes.FP32 and math.isfinite(total):
        return (total,)
    least = bulk.reduce(A, monoid.min[A.dtype])  # the sum may absorb a negative weight
    if math.isfinite(total):
        return total, least
    with Scratch() as scratch:  # and one +inf hides every other change
        finite, closed = (scratch.hold(where(A, sign, math.inf).new()) for sign in ("<", "=="))
        places = hash(_tuples(closed.wait(), bulk.nvals(closed)))
        return total, least, places, bulk.reduce(finite, monoid.plus[A.dtype])
