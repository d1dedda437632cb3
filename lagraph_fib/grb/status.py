"""The C library, its handles, and its status codes as Python exceptions."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, Vector
from suitesparse_graphblas import ffi, lib

SUCCESS = lib.GrB_SUCCESS
NO_VALUE = lib.GrB_NO_VALUE

FAILURES: dict[int, tuple[type[Exception], str]] = {
    lib.GrB_OUT_OF_MEMORY: (MemoryError, "GraphBLAS ran out of memory"),
    lib.GrB_INVALID_INDEX: (IndexError, "GraphBLAS index out of range"),
    lib.GrB_INDEX_OUT_OF_BOUNDS: (IndexError, "GraphBLAS index out of range"),
    lib.GxB_EXHAUSTED: (IndexError, "GraphBLAS index out of range"),
}


def check(status: int) -> None:
    """Raise the exception that a status other than success stands for."""
    if status == SUCCESS:
        return
    if status in FAILURES:
        error, message = FAILURES[status]
        raise error(message)
    name = ffi.typeof("GrB_Info").elements.get(status, status)
    raise RuntimeError(f"a GraphBLAS call failed with {name}")


def address(pointer: Any) -> int:
    return int(ffi.cast("intptr_t", pointer))


def handle(owner: Matrix | Vector) -> Any:
    return owner.gb_obj[0]
