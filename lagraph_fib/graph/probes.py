"""Cheap looks at a matrix: enough to refute its symmetry, or to notice that it was edited."""

from __future__ import annotations

import math
from typing import Any

from graphblas import Matrix, dtypes, monoid
from suitesparse_graphblas import ffi, lib

from ..grb import bulk
from ..grb.status import NO_VALUE, check, handle

# Each of these looks costs a call some ten microseconds.
SAMPLED = 16  # entries read one by one
COMPARED_WHOLE = 2048  # entries copied out
SUMMED = 32_768  # entries added up

Place = tuple[int, int]


def sample_places(A: Matrix, count: int) -> list[Place]:
    """The rows and columns of up to ``count`` entries, spread over a matrix."""
    iterator = ffi.gc(ffi.new("GxB_Iterator*"), lib.GxB_Iterator_free)
    check(lib.GxB_Iterator_new(iterator))
    check(lib.GxB_Matrix_Iterator_attach(iterator[0], handle(A), ffi.NULL))
    total, place, places = bulk.nvals(A), ffi.new("GrB_Index[2]"), []
    for k in range(min(count, total)):
        check(
            lib.GxB_Matrix_Iterator_seek(
                iterator[0], (2 * k + 1) * total // (2 * min(count, total))
            )
        )
        lib.GxB_Matrix_Iterator_getIndex(iterator[0], place, place + 1)
        places.append((place[0], place[1]))
    return places


def entries_at(A: Matrix, places: list[Place]) -> list[Any]:
    """The value at each place, or ``None``."""
    extract = getattr(lib, f"GrB_Matrix_extractElement_{A.dtype.name}")
    value, matrix = ffi.new(f"{A.dtype.c_type}*"), handle(A)
    return [None if extract(value, matrix, *place) == NO_VALUE else value[0] for place in places]


def refutes_symmetry(A: Matrix) -> bool:
    """Whether one of a few entries has no equal across the diagonal."""
    places = sample_places(A, SAMPLED)
    return entries_at(A, places) != entries_at(A, [place[::-1] for place in places])


class Fingerprint:
    """What a matrix looked like."""

    def __init__(self, A: Matrix) -> None:
        self._count = bulk.nvals(A.wait())
        self._outline = _outline(A)
        if self._count <= COMPARED_WHOLE:
            self._tuples = _tuples(A, self._count)
        else:
            self._places = sample_places(A, SAMPLED)
            self._sample, self._totals = entries_at(A, self._places), _totals(A)

    def matches(self, A: Matrix, thorough: bool) -> bool:
        """Exact for a small matrix. ``thorough`` adds up the entries of a large one, too."""
        # The outline first: counting the entries would absorb the pending ones, which take room.
        if _outline(A) != self._outline or bulk.nvals(A) != self._count:
            return False
        if self._count <= COMPARED_WHOLE:
            return _tuples(A, self._count) == self._tuples
        if entries_at(A, self._places) != self._sample:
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
    total = bulk.reduce(A, monoid.plus[A.dtype])
    if A.dtype != dtypes.FP32 and math.isfinite(total):
        return (total,)
    return total, bulk.reduce(A, monoid.min[A.dtype])  # the sum may absorb a negative weight
