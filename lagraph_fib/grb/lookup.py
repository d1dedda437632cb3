"""One more view: the entry of a matrix at a row and a column."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix
from suitesparse_graphblas import ffi, lib

from .status import NO_VALUE, check, handle
from .tally import ELEMENT_CALL
from .views import View, new_view


class Lookup(View):
    """Made by ``lookup``."""

    def get(self, row: int, column: int, absent: Any) -> Any:
        """A(row, column), by a binary search of the row."""
        self._tally[ELEMENT_CALL] += 1
        dtype = self._owner.dtype
        entry = ffi.new(f"{dtype.c_type}*")
        extract = getattr(lib, f"GrB_Matrix_extractElement_{dtype.name}")
        status = extract(entry, handle(self._owner), row, column)
        if status == NO_VALUE:
            return absent
        check(status)
        return entry[0]


def lookup(matrix: Matrix) -> Lookup:
    """View a matrix that does not change meanwhile."""
    return new_view(Lookup, matrix.wait())
