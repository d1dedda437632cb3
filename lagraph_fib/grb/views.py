"""Element calls: one entry of a full vector, or one row of a matrix, at a time.

A view reads the same in Python, where it calls through cffi, and in a kernel, where
``lowering.py`` turns each use into the same C calls:

    x[i]                 GxB_Vector_Iterator_seek, GxB_Iterator_get
    x[i] = value         GrB_Vector_setElement
    for j in A.row(i)    GxB_rowIterator_seekRow, then _getColIndex and _nextCol an entry
    A.value()            GxB_Iterator_get, at the entry that the loop is on

A view has one iterator, so it belongs to one thread and one loop at a time. It is a named tuple
of addresses because Numba types and unboxes those without running Python code.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from graphblas import Matrix, Vector
from suitesparse_graphblas import ffi, lib

from . import bulk
from .objects import keep_sparse, pin
from .status import NO_VALUE, SUCCESS, address, check, handle


class CallCount:
    """Element calls so far: one for each read or write of an entry, or step along a row."""

    def __init__(self) -> None:
        self._count = ffi.new("int64_t*")

    @property
    def total(self) -> int:
        return int(self._count[0])


_counting: ContextVar[CallCount | None] = ContextVar("counting", default=None)


@contextmanager
def count_calls() -> Iterator[CallCount]:
    """Count what kernels do through the views that are made inside the block.

    Such views have a type of their own, so kernels that do not count hold no trace of it.
    """
    count = CallCount()
    token = _counting.set(count)
    try:
        yield count
    finally:
        _counting.reset(token)


class _Addresses(NamedTuple):
    # Typed Any, or mypy would take ``x[i]`` for one of these fields.
    target: Any  # Cells: the GrB_Vector. Rows: the countdown to the next look for Ctrl-C.
    iterator: Any
    zero: Any  # a NumPy scalar of the entries' type
    tally: Any  # where to count calls, or None


def _new_view(cls: Any, owner: Matrix | Vector, target: Any) -> Any:
    iterator = ffi.gc(ffi.new("GxB_Iterator*"), lib.GxB_Iterator_free)
    check(lib.GxB_Iterator_new(iterator))
    count = _counting.get()
    tally = None if count is None else address(count._count)
    view = cls(address(target), address(iterator[0]), owner.dtype.np_type.type(0), tally)
    view._kept_alive = (owner, target, iterator, count)
    view._iterator = iterator[0]
    view._get = getattr(lib, f"GxB_Iterator_get_{owner.dtype.name}")
    return view


class Cells(_Addresses):
    """The entries of a full vector. Made by ``cells``."""

    vector: Vector
    _iterator: Any
    _get: Any
    _set: Any

    def __getitem__(self, index: Any) -> Any:
        check(lib.GxB_Vector_Iterator_seek(self._iterator, index))
        return self._get(self._iterator)

    def __setitem__(self, index: Any, value: Any) -> None:
        check(self._set(handle(self.vector), type(self.zero)(value).item(), index))

    def attach(self) -> Cells:
        """Follow the vector again after a bulk call wrote it, which may have moved its entries."""
        vector, is_iso = self.vector, ffi.new("bool*")
        if bulk.nvals(vector) != vector.size:
            raise RuntimeError("element calls need a vector with every entry present")
        check(lib.GxB_Vector_iso(is_iso, handle(vector)))
        if vector.size and is_iso[0]:
            # One stored value stands for all; the first different write would move them.
            check(lib.GxB_Vector_Iterator_attach(self._iterator, handle(vector), ffi.NULL))
            value = self[0]
            self[0] = not value
            self[0] = value
        check(lib.GxB_Vector_Iterator_attach(self._iterator, handle(vector), ffi.NULL))
        return self


class Rows(_Addresses):
    """The rows of a matrix, which must not change while they are walked. Made by ``rows``."""

    _iterator: Any
    _get: Any

    def row(self, index: int) -> Iterator[int]:
        """The columns of the entries in one row, ascending."""
        iterator = self._iterator
        status = lib.GxB_rowIterator_seekRow(iterator, index)
        if status == SUCCESS and lib.GxB_rowIterator_getRowIndex(iterator) != index:
            return  # a hypersparse matrix skips to the next row that it holds
        while status == SUCCESS:
            yield lib.GxB_rowIterator_getColIndex(iterator)
            status = lib.GxB_rowIterator_nextCol(iterator)
        if status not in (NO_VALUE, lib.GxB_EXHAUSTED):
            check(status)

    def value(self) -> Any:
        """The value of the entry that ``row`` gave last."""
        return self._get(self._iterator)


def cells(vector: Vector) -> Cells:
    """View a vector that has every entry. Call ``attach`` after each bulk call that writes it."""
    view: Cells = _new_view(Cells, vector, handle(pin(vector, lib.GxB_FULL)))
    view.vector = vector
    view._set = getattr(lib, f"GrB_Vector_setElement_{vector.dtype.name}")
    return view.attach()


def rows(matrix: Matrix) -> Rows:
    """View a matrix that is held by row. Kernels that walk it stop on Ctrl-C."""
    view: Rows = _new_view(Rows, matrix, ffi.new("int64_t*"))
    check(lib.GxB_rowIterator_attach(view._iterator, handle(matrix), ffi.NULL))
    return view


def values(vector: Vector) -> Cells:
    """View a sparse vector for reading by position: ``x[k]`` is the value of its k-th entry."""
    view: Cells = _new_view(Cells, vector, handle(keep_sparse(vector)))
    check(lib.GxB_Vector_Iterator_attach(view._iterator, handle(vector), ffi.NULL))
    return view


def sample_entries(matrix: Matrix, count: int) -> tuple[list[int], list[Any]]:
    """The rows and values of up to ``count`` entries, spread over a matrix in compressed rows."""
    view = _new_view(Rows, matrix, ffi.NULL)
    check(lib.GxB_Matrix_Iterator_attach(view._iterator, handle(matrix), ffi.NULL))
    total, (row, column) = matrix.nvals, (ffi.new("GrB_Index*") for _ in range(2))
    found_rows, found_values = [], []
    for k in range(min(count, total)):
        # Multiples of the golden ratio fall in step with no period of the rows.
        position = k if total <= count else int(k * 0.6180339887498949 % 1 * total)
        check(lib.GxB_Matrix_Iterator_seek(view._iterator, position))
        lib.GxB_Matrix_Iterator_getIndex(view._iterator, row, column)
        found_rows.append(row[0])
        found_values.append(view.value())
    return found_rows, found_values
