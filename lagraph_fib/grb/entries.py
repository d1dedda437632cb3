"""Element calls from Python on a vector that need not be full. ``counting`` does not see them."""

from __future__ import annotations

from typing import Any

from graphblas import Vector
from suitesparse_graphblas import ffi, lib

from .status import NO_VALUE, SUCCESS, check, handle


class Entries:
    """A vector's entries, as in a dict. The indices must be in range, and the values must fit."""

    def __init__(self, vector: Vector) -> None:
        self.vector, self._handle = vector, handle(vector)
        self._value, self._count = ffi.new(f"{vector.dtype.c_type}*"), ffi.new("GrB_Index*")
        self._extract = getattr(lib, f"GrB_Vector_extractElement_{vector.dtype.name}")
        self._set = getattr(lib, f"GrB_Vector_setElement_{vector.dtype.name}")

    def __len__(self) -> int:
        check(lib.GrB_Vector_nvals(self._count, self._handle))
        return int(self._count[0])

    def __contains__(self, index: int) -> bool:
        status = lib.GxB_Vector_isStoredElement(self._handle, index)
        if status != SUCCESS and status != NO_VALUE:
            check(status)
        return not status

    def get(self, index: int) -> Any:
        status = self._extract(self._value, self._handle, index)
        if status == SUCCESS:
            return self._value[0]
        if status != NO_VALUE:
            check(status)
        return None

    def __setitem__(self, index: int, value: Any) -> None:
        check(self._set(self._handle, value, index))

    def discard(self, index: int) -> None:
        check(lib.GrB_Vector_removeElement(self._handle, index))
