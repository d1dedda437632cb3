"""Element calls: one entry of a full vector, or one row of a matrix, at a time.

A view reads the same in Python, where it calls through cffi, and in a kernel, where
``lowering.py`` turns each use into the same C calls:

    x[i]                 GxB_Vector_Iterator_seek, GxB_Iterator_get
    x[i] = value         GrB_Vector_setElement
    x.duplicate()        GrB_Vector_dup, a bulk call (``stacks.py``)
    for j in A.row(i)    GxB_rowIterator_seekRow, then _getColIndex and _nextCol an entry
    A.value()            GxB_Iterator_get, at the entry that the loop is on
    A.allows(i, j)       a read of each mask that the view has (``masking.py``)
    x.note(LINK)         no call: adds an event to the counts of ``tally.py``

A view has one iterator, so it belongs to one thread and one loop at a time. It is a named tuple
of addresses because Numba types and unboxes those without running Python code.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, TypeVar

from graphblas import Matrix, Vector, dtypes
from suitesparse_graphblas import ffi, lib

from . import bulk
from .interrupts import check_stop
from .masking import RowMasks
from .objects import full, keep_sparse, pin
from .status import NO_VALUE, SUCCESS, address, check, handle
from .tally import ELEMENT_CALL, ROW_STEP, this_thread


class _Addresses(NamedTuple):
    # Typed Any, or mypy would take ``x[i]`` for one of these fields.
    target: Any  # the GrB_Vector or GrB_Matrix
    iterator: Any
    tally: Any  # of the thread that made the view
    zero: Any  # a NumPy scalar of the entries' type
    masks: Any  # of a view of rows, or 0


class View(_Addresses):
    _owner: Any
    _iterator: Any
    _kept_alive: Any
    _tally: Any
    _get: Any

    def note(self, event: int) -> None:
        self._tally[event] += 1

    def extent(self) -> int:
        """How much there is to work on."""
        return max(self._owner.shape[0], bulk.nvals(self._owner))


SomeView = TypeVar("SomeView", bound=View)


def new_iterator() -> Any:
    """A pointer to an iterator, which is freed with it."""
    iterator = ffi.new("GxB_Iterator*")
    check(lib.GxB_Iterator_new(iterator))
    return ffi.gc(iterator, lib.GxB_Iterator_free)  # not sooner: freeing a null one would crash


def new_view(cls: type[SomeView], owner: Matrix | Vector, masks: int = 0) -> SomeView:
    iterator, tally = new_iterator(), this_thread.tally
    dtype = dtypes.BOOL if cls is PatternRows else owner.dtype
    zero = dtype.np_type.type(0)
    view = cls(address(handle(owner)), address(iterator[0]), address(tally), zero, masks)
    view._owner, view._kept_alive, view._iterator, view._tally = owner, iterator, iterator[0], tally
    view._get = getattr(lib, f"GxB_Iterator_get_{dtype.name}")
    return view


class Cells(View):
    """The entries of a full vector. Made by ``cells``."""

    vector: Vector
    _set: Any

    def __getitem__(self, index: Any) -> Any:
        self._tally[ELEMENT_CALL] += 1
        check(lib.GxB_Vector_Iterator_seek(self._iterator, index))
        return self._get(self._iterator)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._tally[ELEMENT_CALL] += 1
        check(self._set(handle(self.vector), type(self.zero)(value).item(), index))

    def duplicate(self) -> int:
        """The address of a new copy of the vector, which the caller must free."""
        return address(bulk.duplicate(self.vector))

    def attach(self) -> Cells:
        """Follow the vector again after a bulk call wrote it, which may have moved its entries."""
        vector, is_iso = self.vector, ffi.new("bool*")
        if bulk.nvals(vector) != vector._size:
            raise RuntimeError("element calls need a vector with every entry present")
        check(lib.GxB_Vector_iso(is_iso, handle(vector)))
        if vector._size and is_iso[0]:
            # One stored value stands for all; the first different write would move them.
            value = bulk.get(vector, 0)
            self[0] = not value
            self[0] = value
        check(lib.GxB_Vector_Iterator_attach(self._iterator, handle(vector), ffi.NULL))
        return self


class ExtractedCells(Cells):
    """The same, read by GrB_Vector_extractElement, which is slower but needs no iterator."""

    def __getitem__(self, index: Any) -> Any:
        return bulk.get(self.vector, index)


class Rows(View):
    """The rows of a matrix, which must not change while they are walked. Made by ``rows``."""

    _masks: RowMasks | None

    def has_masks(self) -> bool:
        return self._masks is not None

    def allows(self, row: int, column: int) -> bool:
        """Whether the masks let an entry be used. ``row`` gives every entry regardless."""
        return self._masks is None or self._masks.allow(row, column)

    def row(self, index: int) -> Iterator[int]:
        """The columns of the entries in one row, ascending."""
        iterator, tally = self._iterator, self._tally
        check_stop()
        tally[ROW_STEP] += 1
        status = lib.GxB_rowIterator_seekRow(iterator, index)
        if status == SUCCESS and lib.GxB_rowIterator_getRowIndex(iterator) != index:
            return  # a hypersparse matrix skips to the next row that it holds
        while status == SUCCESS:
            yield lib.GxB_rowIterator_getColIndex(iterator)
            tally[ROW_STEP] += 1
            status = lib.GxB_rowIterator_nextCol(iterator)
        if status not in (NO_VALUE, lib.GxB_EXHAUSTED):
            check(status)

    def value(self) -> Any:
        """The value of the entry that ``row`` gave last."""
        self._tally[ELEMENT_CALL] += 1
        return self._get(self._iterator)


class PatternRows(Rows):
    """The same without the values, so that a kernel is compiled once for matrices of any type."""

    def value(self) -> Any:
        raise TypeError("the rows of a pattern have no values")


@cache
def iterators_see_writes() -> bool:
    """Whether an attached iterator reads what was written since, which SuiteSparse leaves open."""
    for dtype in (bool, "INT8", "INT32", "INT64", "FP64"):
        probe = _cells(Cells, full(dtype, 64, 0))
        for index, value in ((63, 1), (0, 1), (63, 0)):
            probe[index] = value
            if probe[index] != value:
                return False
    return True


def cells(vector: Vector) -> Cells:
    """View a vector that has every entry. Call ``attach`` after each bulk call that writes it.

    The first view may change how the vector is stored, so make one before threads share it.
    """
    return _cells(Cells if iterators_see_writes() else ExtractedCells, vector)


def _cells(cls: type[Cells], vector: Vector) -> Cells:
    view = new_view(cls, pin(vector, lib.GxB_FULL))
    view.vector = vector
    view._set = getattr(lib, f"GrB_Vector_setElement_{vector.dtype.name}")
    return view.attach()


def rows(matrix: Matrix, masks: RowMasks | None = None) -> Rows:
    """View a matrix that is held by row. Kernels that walk it stop on Ctrl-C."""
    return _rows(Rows, matrix, masks)


def pattern_rows(matrix: Matrix, masks: RowMasks | None = None) -> Rows:
    """The same, for a kernel that reads no value."""
    return _rows(PatternRows, matrix, masks)


def _rows(cls: type[Rows], matrix: Matrix, masks: RowMasks | None) -> Rows:
    view = new_view(cls, matrix, 0 if masks is None else masks.address)
    view._masks = masks
    check(lib.GxB_rowIterator_attach(view._iterator, handle(matrix), ffi.NULL))
    return view


def values(vector: Vector) -> Cells:
    """View a sparse vector for reading by position: ``x[k]`` is the value of its k-th entry."""
    view = new_view(Cells, keep_sparse(vector))
    check(lib.GxB_Vector_Iterator_attach(view._iterator, handle(vector), ffi.NULL))
    return view


def sample_entries(matrix: Matrix, count: int) -> tuple[list[int], list[Any]]:
    """The rows and values of up to ``count`` entries, spread over a matrix in compressed rows."""
    view = new_view(Rows, matrix)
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
