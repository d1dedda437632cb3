"""Bulk calls through cffi, for loops of thousands of small steps.

Each takes 2-3 µs where python-graphblas takes 24, and shows in its Recorder all the same. The
arguments are python-graphblas objects in the order of the algebra: ``vxm(w, u, A, min_plus)`` is
w = u min.+ A. Operators must be typed, as in ``semiring.min_plus[FP64]``. Every call that writes
an object accepts

- ``mask``: an object whose true values select what is written;
- ``structure``, ``complement``, ``replace``: the descriptor's options;
- ``accum``: a binary operator that combines the result with the old entries.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from graphblas.core import base
from graphblas.core.descriptor import lookup as descriptor_lookup
from numpy.typing import NDArray
from suitesparse_graphblas import ffi, lib

from .interrupts import check_stop
from .selection import OPERATORS, restated
from .status import NO_VALUE, check, handle
from .tally import BULK_CALL, ELEMENT_CALL, this_thread

Indices = NDArray[np.int64]

_PLAIN = (int, np.integer, float, ffi.CData)
_NAMES = {ffi.NULL: "NULL", lib.GrB_ALL: "GrB_ALL"}


def _call(name: str, *arguments: Any) -> None:
    """Make a call, count it, and show it to the Recorder that is running, if one is."""
    check_stop()
    this_thread.tally[BULK_CALL] += 1
    if (recorder := running_recorder()) is not None:
        recorder.record_raw(f"{name}({', '.join(map(_shown, arguments))});")
    handles = [value if isinstance(value, _PLAIN) else value._carg for value in arguments]
    check(getattr(lib, name)(*handles))


def running_recorder() -> Any:
    return base._recorder.get(base._prev_recorder)


def _shown(value: Any) -> str:
    if isinstance(value, ffi.CData):
        return _NAMES.get(value) or f"({ffi.typeof(value).cname})"
    return str(getattr(value, "gb_name", None) or getattr(value, "name", value))


@cache
def _descriptor(
    replace: bool, structure: bool, complement: bool, transposed: bool, method: str | None
) -> Any:
    descriptor = descriptor_lookup(
        output_replace=replace,
        mask_structure=structure,
        mask_complement=complement,
        transpose_second=transposed,
        **({"axb_method": method} if method else {}),
    )
    return ffi.NULL if descriptor is None else descriptor


def _write(
    name: str,
    out: Vector | Matrix,
    *operands: Any,
    mask: Vector | Matrix | None = None,
    accum: Any = None,
    structure: bool = False,
    complement: bool = False,
    replace: bool = False,
    transposed: bool = False,
    method: str | None = None,
) -> None:
    mask_or_null = ffi.NULL if mask is None else mask
    descriptor = _descriptor(replace, structure, complement, transposed, method)
    _call(name, out, mask_or_null, ffi.NULL if accum is None else accum, *operands, descriptor)


def _kind(value: Vector | Matrix) -> str:
    return "Vector" if value.ndim == 1 else "Matrix"


def _scalar(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _index_list(index: Indices) -> Any:
    if index.dtype.kind not in "iu" or index.itemsize != 8:
        raise TypeError(f"an index list holds 64-bit integers, not {index.dtype}")
    return ffi.from_buffer("GrB_Index[]", np.ascontiguousarray(index))


def _places(whole: Any, at: Indices | None) -> tuple[Any, ...]:
    if whole.ndim == 2:
        return lib.GrB_ALL, whole._nrows, lib.GrB_ALL, whole._ncols
    return (lib.GrB_ALL, whole._size) if at is None else (_index_list(at), len(at))


def vxm(out: Vector, u: Vector, A: Matrix, semiring: Any, **how: Any) -> None:
    """out = u ⊕.⊗ A: push along the rows that u names."""
    _write("GrB_vxm", out, semiring, u, A, **how)


def mxv(out: Vector, A: Matrix, u: Vector, semiring: Any, **how: Any) -> None:
    """out = A ⊕.⊗ u: pull into the rows that the mask allows."""
    _write("GrB_mxv", out, semiring, A, u, **how)


def mxm(out: Matrix, A: Matrix, B: Matrix, semiring: Any, **how: Any) -> None:
    """out = A ⊕.⊗ B, or A ⊕.⊗ Bᵀ if ``transposed``. ``method`` is SuiteSparse's axb_method."""
    _write("GrB_mxm", out, semiring, A, B, **how)


def ewise_mult(out: Any, u: Any, v: Any, op: Any, **how: Any) -> None:
    """out = op(u, v) on the intersection."""
    _write(f"GrB_{_kind(out)}_eWiseMult_BinaryOp", out, op, u, v, **how)


def ewise_add(out: Any, u: Any, v: Any, op: Any, **how: Any) -> None:
    """out = op(u, v) on the union."""
    _write(f"GrB_{_kind(out)}_eWiseAdd_BinaryOp", out, op, u, v, **how)


def apply(out: Any, u: Any, op: Any, right: Any = None, **how: Any) -> None:
    """out = op(u), or op(u, right) for a binary operator; ``right`` has u's type."""
    if right is None:
        _write(f"GrB_{_kind(out)}_apply", out, op, u, **how)
    else:
        name = f"GrB_{_kind(out)}_apply_BinaryOp2nd_{u.dtype.name}"
        _write(name, out, op, u, _scalar(right), **how)


def select(out: Any, u: Any, relation: str, bound: Any, **how: Any) -> None:
    """out = the entries of u that stand in a relation, such as "<=", to any real number."""
    relation, bound = restated(u.dtype, relation, bound)
    op = OPERATORS[relation][u.dtype]
    _write(f"GrB_{_kind(out)}_select_{u.dtype.name}", out, op, u, bound, **how)


def assign(out: Any, u: Any, at: Indices | None = None, **how: Any) -> None:
    """out = u, or out(at[k]) = u(k) for an index list without repeats."""
    _write(f"GrB_{_kind(out)}_assign", out, u, *_places(out, at), **how)


def extract(out: Any, u: Any, at: Indices, **how: Any) -> None:
    """out(k) = u(at[k]); of a matrix, those rows."""
    columns = (lib.GrB_ALL, u._ncols) if u.ndim == 2 else ()
    _write(f"GrB_{_kind(u)}_extract", out, u, _index_list(at), len(at), *columns, **how)


def transpose(out: Matrix, A: Matrix) -> None:
    """out = Aᵀ."""
    _write("GrB_transpose", out, A)


def concat(out: Matrix, tiles: Any, down: int, across: int) -> None:
    """out = the tiles, given as a C array of handles, row by row."""
    _call("GxB_Matrix_concat", out, tiles, down, across, ffi.NULL)


def duplicate(u: Vector) -> Any:
    """The bare handle of a new copy of u."""
    copy = ffi.new("GrB_Vector*")
    _call("GrB_Vector_dup", copy, u)
    return copy[0]


def resize(out: Vector | Matrix, length: int) -> None:
    """Empty a vector or matrix, and give it so many places or rows."""
    clear(out)
    if out.ndim == 1:
        check(lib.GrB_Vector_resize(handle(out), length))
        out._size = length
    else:
        check(lib.GrB_Matrix_resize(handle(out), length, out._ncols))
        out._nrows = length


def fill(out: Any, value: Any, at: Indices | None = None, **how: Any) -> None:
    """out(:) = value, or out(at) = value."""
    _write(
        f"GrB_{_kind(out)}_assign_{out.dtype.name}", out, _scalar(value), *_places(out, at), **how
    )


def reduce(u: Vector | Matrix, monoid: Any) -> Any:
    """⊕ over the entries of u, in u's type; the monoid's identity if there are none."""
    result = ffi.new(f"{u.dtype.c_type}*")
    _call(f"GrB_{_kind(u)}_reduce_{u.dtype.name}", result, ffi.NULL, monoid, u, ffi.NULL)
    return result[0]


def reduce_rows(out: Vector, A: Matrix, monoid: Any, **how: Any) -> None:
    """out(i) = ⊕ over row i of A."""
    _write("GrB_Matrix_reduce_Monoid", out, monoid, A, **how)


def get(u: Vector, index: int) -> Any:
    """u(index), or ``None`` if there is no such entry."""
    this_thread.tally[ELEMENT_CALL] += 1
    result = ffi.new(f"{u.dtype.c_type}*")
    status = getattr(lib, f"GrB_Vector_extractElement_{u.dtype.name}")(result, handle(u), index)
    if status == NO_VALUE:
        return None
    check(status)
    return result[0]


def nvals(u: Vector | Matrix) -> int:
    count = ffi.new("GrB_Index*")
    check((lib.GrB_Vector_nvals if u.ndim == 1 else lib.GrB_Matrix_nvals)(count, handle(u)))
    return int(count[0])


def finish(u: Vector | Matrix) -> None:
    """Do any pending work, after which reading changes nothing, and threads may share it."""
    wait = lib.GrB_Vector_wait if u.ndim == 1 else lib.GrB_Matrix_wait
    check(wait(handle(u), lib.GrB_MATERIALIZE))


def clear(out: Vector | Matrix) -> None:
    check((lib.GrB_Vector_clear if out.ndim == 1 else lib.GrB_Matrix_clear)(handle(out)))


def indices(u: Vector) -> Indices:
    """The index list of u's entries, ascending."""
    return _tuples(u, None)


def pointers(u: Vector) -> tuple[Indices, Indices]:
    """Two index lists from a vector of pointers: where its entries are, and where they point."""
    targets = np.empty(nvals(u), np.int64)
    return _tuples(u, targets), targets


def _tuples(u: Vector, targets: Indices | None) -> Indices:
    finish(u)  # sorts
    index = np.empty(nvals(u), np.int64)
    if len(index):
        count = ffi.new("GrB_Index*", len(index))
        entries = ffi.NULL if targets is None else ffi.from_buffer("int64_t[]", targets)
        name = u.dtype.name if targets is None else "INT64"
        _call(f"GrB_Vector_extractTuples_{name}", _index_list(index), entries, count, u)
    return index


def pattern(out: Vector, index: Indices) -> None:
    """out = true (or 1) at an index list, and nothing elsewhere. Repeats are allowed."""
    clear(out)
    if len(index):
        _call("GxB_Vector_build_Scalar", out, _index_list(index), _TRUE[0], len(index))


def build(out: Vector, index: Indices, targets: Indices, repeats: Any = None) -> None:
    """out(index[k]) = targets[k], and nothing elsewhere. An operator may combine ``repeats``."""
    clear(out)
    if len(index):
        entries = ffi.from_buffer("int64_t[]", np.ascontiguousarray(targets, np.int64))
        combine = ffi.NULL if repeats is None else repeats
        _call("GrB_Vector_build_INT64", out, _index_list(index), entries, len(index), combine)


_TRUE = ffi.new("GrB_Scalar*")
check(lib.GrB_Scalar_new(_TRUE, lib.GrB_BOOL))
check(lib.GrB_Scalar_setElement_BOOL(_TRUE[0], True))
check(lib.GrB_Scalar_wait(_TRUE[0], lib.GrB_MATERIALIZE))
_NAMES[_TRUE[0]] = "true"
