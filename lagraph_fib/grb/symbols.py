"""Tells the compiler where the C functions are.

Kernels name them and hold no address, which is what lets kernels be cached on disk.
"""

from __future__ import annotations

from llvmlite import binding
from suitesparse_graphblas import ffi, lib

from . import interrupts
from .status import address

POLL = "lagraph_fib_poll"  # the address of the Python function, which lives as long as we do

_TYPES = ["BOOL", "FP32", "FP64", *(f"{u}INT{bits}" for u in ("", "U") for bits in (8, 16, 32, 64))]
_TYPED_CALLS = [
    "GxB_Iterator_get",
    "GrB_Vector_setElement",
    "GrB_Vector_extractElement",
    "GrB_Matrix_extractElement",
]
FUNCTIONS = [
    "GrB_Vector_dup",
    "GxB_Vector_Iterator_seek",
    "GxB_Vector_isStoredElement",
    "GxB_Matrix_isStoredElement",
    *(f"GxB_rowIterator_{step}" for step in ("seekRow", "getRowIndex", "getColIndex", "nextCol")),
    *(f"{call}_{name}" for call in _TYPED_CALLS for name in _TYPES),
]


def register() -> None:
    # Through cffi, since on Windows the extension exports nothing but its init function.
    for name in FUNCTIONS:
        binding.add_symbol(name, address(ffi.addressof(lib, name)))
    binding.add_symbol(POLL, id(interrupts.poll))
