"""Whole-vector calls through cffi, for loops of thousands of small steps.

Each takes 2-3 µs where python-graphblas takes 24. The arguments are python-graphblas objects
in the order of the algebra: ``vxm(w, u, A, min_plus)`` is w = u min.+ A. Operators must be
typed, as in ``semiring.min_plus[FP64]``. Every call that writes a vector accepts

- ``mask``: a Vector whose true values select what is written;
- ``structure``, ``complement``, ``replace``: the descriptor's options;
- ``accum``: a binary operator that combines the result with the old entries.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray
from suitesparse_graphblas import ffi, lib

from .status import NO_VALUE, check, handle

_DESCRIPTORS = {
    (replace, structure, complement): getattr(
        lib, "GrB_DESC_" + "R" * replace + "S" * structure + "C" * complement, ffi.NULL
    )
    for replace in (False, True)
    for structure in (False, True)
    for complement in (False, True)
}


def _write(
    function: Any,
    out: Vector,
    *operands: Any,
    mask: Vector | None = None,
    accum: Any = None,
    structure: bool = False,
    complement: bool = False,
    replace: bool = False,
) -> None:
    check(
        function(
            handle(out),
            ffi.NULL if mask is None else handle(mask),
            ffi.NULL if accum is None else accum.gb_obj,
            *operands,
            _DESCRIPTORS[replace, structure, complement],
        )
    )


def _typed(name: str, vector: Vector) -> Any:
    return getattr(lib, f"{name}_{vector.dtype.name}")


def _scalar(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _index_list(index: NDArray[np.int64]) -> Any:
    if index.dtype.kind not in "iu" or index.itemsize != 8:
        raise TypeError(f"an index list holds 64-bit integers, not {index.dtype}")
    return ffi.from_buffer("GrB_Index[]", np.ascontiguousarray(index))


def vxm(out: Vector, u: Vector, A: Matrix, semiring: Any, **how: Any) -> None:
    """out = u ⊕.⊗ A: push along the rows that u names."""
    _write(lib.GrB_vxm, out, semiring.gb_obj, handle(u), handle(A), **how)


def mxv(out: Vector, A: Matrix, u: Vector, semiring: Any, **how: Any) -> None:
    """out = A ⊕.⊗ u: pull into the rows that the mask allows."""
    _write(lib.GrB_mxv, out, semiring.gb_obj, handle(A), handle(u), **how)


def ewise_mult(out: Vector, u: Vector, v: Vector, op: Any, **how: Any) -> None:
    """out = op(u, v) on the intersection."""
    _write(lib.GrB_Vector_eWiseMult_BinaryOp, out, op.gb_obj, handle(u), handle(v), **how)


def ewise_add(out: Vector, u: Vector, v: Vector, op: Any, **how: Any) -> None:
    """out = op(u, v) on the union."""
    _write(lib.GrB_Vector_eWiseAdd_BinaryOp, out, op.gb_obj, handle(u), handle(v), **how)


def select(out: Vector, u: Vector, op: Any, bound: Any, **how: Any) -> None:
    """out = the entries of u with op(entry, bound); ``bound`` has u's type."""
    _write(_typed("GrB_Vector_select", u), out, op.gb_obj, handle(u), _scalar(bound), **how)


def assign(out: Vector, u: Vector, **how: Any) -> None:
    """out = u."""
    _write(lib.GrB_Vector_assign, out, handle(u), lib.GrB_ALL, out.size, **how)


def fill(out: Vector, value: Any, **how: Any) -> None:
    """out(:) = value."""
    _write(_typed("GrB_Vector_assign", out), out, _scalar(value), lib.GrB_ALL, out.size, **how)


def reduce(u: Vector, monoid: Any) -> Any:
    """⊕ over the entries of u, in u's type; the monoid's identity if there are none."""
    result = ffi.new(f"{u.dtype.c_type}*")
    check(_typed("GrB_Vector_reduce", u)(result, ffi.NULL, monoid.gb_obj, handle(u), ffi.NULL))
    return result[0]


def get(u: Vector, index: int) -> Any:
    """u(index), or ``None`` if there is no such entry."""
    result = ffi.new(f"{u.dtype.c_type}*")
    status = _typed("GrB_Vector_extractElement", u)(result, handle(u), index)
    if status == NO_VALUE:
        return None
    check(status)
    return result[0]


def nvals(u: Vector) -> int:
    count = ffi.new("GrB_Index*")
    check(lib.GrB_Vector_nvals(count, handle(u)))
    return int(count[0])


def clear(out: Vector) -> None:
    check(lib.GrB_Vector_clear(handle(out)))


def indices(u: Vector) -> NDArray[np.int64]:
    """The index list of u's entries, ascending."""
    check(lib.GrB_Vector_wait(handle(u), lib.GrB_MATERIALIZE))  # sorts
    index = np.empty(nvals(u), np.int64)
    if len(index):
        count = ffi.new("GrB_Index*", len(index))
        check(_typed("GrB_Vector_extractTuples", u)(_index_list(index), ffi.NULL, count, handle(u)))
    return index


def pattern(out: Vector, index: NDArray[np.int64]) -> None:
    """out = true (or 1) at an index list, and nothing elsewhere. Repeats are allowed."""
    clear(out)
    if len(index):
        check(lib.GxB_Vector_build_Scalar(handle(out), _index_list(index), _TRUE[0], len(index)))


_TRUE = ffi.new("GrB_Scalar*")
check(lib.GrB_Scalar_new(_TRUE, lib.GrB_BOOL))
check(lib.GrB_Scalar_setElement_BOOL(_TRUE[0], True))
check(lib.GrB_Scalar_wait(_TRUE[0], lib.GrB_MATERIALIZE))
