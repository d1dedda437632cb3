"""Builds a matrix from its entries, and validates a matrix's weights."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from graphblas import Matrix, binary, dtypes, monoid
from numpy.typing import NDArray

from ..errors import Advice, GraphError, warn
from ..grb import INT64_MAX, Scratch, bulk, release, where
from ..grb.memory import require_memory
from . import checks
from .compaction import ALWAYS_FITS, BYTES_A_ROW, MOST_ROWS
from .matrices import entries_by_row
from .naming import Naming

DUPLICATES = {"min": binary.min, "max": binary.max, "sum": binary.plus, "error": binary.first}
_IS_NAN = "has the weight NaN; give it a number, or leave it out"


def entry_error(
    naming: Naming | None, row: int, column: int, fault: str, advice: Advice | None = None
) -> GraphError:
    """An error about an edge of a graph; or, without a naming, about an entry of any matrix."""
    cause = f"{_named(naming, row, column)} {fault}"
    return GraphError(cause, vertices=[row, column], _advice=advice, _naming=naming)


def _named(naming: Naming | None, row: int, column: int) -> str:
    return f"entry ({row}, {column})" if naming is None else naming.edge(row, column)


def build(
    rows: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any] | None,
    shape: tuple[int, int],
    duplicates: str = "min",
    naming: Naming | None = None,
) -> Matrix:
    """The matrix of an edge list. Without weights it is BOOL."""
    checks.choice(duplicates, DUPLICATES, "duplicates")
    if weights is not None and weights.dtype.kind == "f" and np.isnan(weights).any():
        edge = np.isnan(weights).argmax()  # checked here because min ignores NaN
        raise entry_error(naming, int(rows[edge]), int(columns[edge]), _IS_NAN)
    matrix = Matrix(bool if weights is None else weights.dtype, *shape)
    matrix.ss.config["format"] = "by_row"
    if not len(rows):
        return matrix
    if weights is None or weights.dtype == bool:
        weights = None
        matrix.ss.build_scalar(rows, columns, True)
    else:
        matrix.build(rows, columns, weights, dup_op=DUPLICATES[duplicates])
    if matrix.nvals < len(rows) and duplicates == "error":
        advice = Advice(
            'choose duplicates="min", "max" or "sum"', "choose --duplicates min, max or sum"
        )
        raise entry_error(
            naming, *first_repeat(rows, columns, shape), "is given more than once", advice
        )
    if matrix.nvals < len(rows) and duplicates == "sum":
        addends = np.ones(len(rows), np.int64) if weights is None else weights
        release(matrix)
        return _summed(rows, columns, addends, shape, naming)
    return matrix


def first_repeat(
    rows: NDArray[Any], columns: NDArray[Any], shape: tuple[int, int]
) -> tuple[int, int]:
    """The first entry that is listed more than once; there must be one."""
    with Scratch() as scratch:
        counts = scratch.hold(Matrix(dtypes.INT64, *shape))
        counts.build(rows, columns, np.ones(len(rows), np.int64), dup_op=binary.plus)
        return first_entry(scratch.hold(where(counts, ">", 1).new()))[:2]


def _summed(
    rows: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any],
    shape: tuple[int, int],
    naming: Naming | None = None,
) -> Matrix:
    def total(dtype: Any) -> Matrix:
        matrix = Matrix(dtype, *shape)
        matrix.build(rows, columns, weights.astype(dtype), dup_op=binary.plus)
        return matrix

    rounded = total(np.float64)
    if weights.dtype.kind == "f":
        return rounded
    # A sum that wrapped is a multiple of 2^64 away from the same sum in floats.
    exact = total(np.int64)
    with Scratch() as scratch:
        gap = scratch.hold(exact.ewise_mult(scratch.hold(rounded), binary.minus[dtypes.FP64]).new())
        gap << gap.apply("abs")
        if bulk.reduce(gap, monoid.max[dtypes.FP64]) > 2.0**63:
            edge = _named(naming, *first_entry(where(gap, ">", 2.0**63).new())[:2])
            raise OverflowError(f"the weights given for {edge} sum past INT64; use floats")
    return exact


def first_entry(matrix: Matrix) -> tuple[int, int, Any]:
    """The row, column and value of the first entry, to name in an error."""
    rows, columns, values = entries_by_row(matrix)
    return int(rows[0]), int(columns[0]), values[0].item()


def checked_entries(matrix: Matrix, naming: Naming | None = None) -> Matrix:
    """The one validator of weights: the matrix without +inf, and with every BOOL entry true."""
    if matrix.dtype == dtypes.BOOL:
        return matrix if bulk.reduce(matrix, monoid.land[bool]) else matrix.apply("one").new()
    if matrix.dtype.np_type.kind in "iu":
        return matrix
    if matrix.dtype not in (dtypes.FP32, dtypes.FP64):
        raise GraphError(f"weights must be real numbers, not {matrix.dtype}")
    if math.isfinite(bulk.reduce(matrix, monoid.plus[matrix.dtype])):
        return matrix
    with Scratch() as scratch:
        unordered = where(scratch.hold(matrix.apply("isnan").new()), "==", True).new()
    if unordered.nvals:
        raise entry_error(naming, *first_entry(unordered)[:2], _IS_NAN)
    bottomless = where(matrix, "==", -np.inf).new()
    if bottomless.nvals:
        fault = "has the weight -inf; give it a finite one, or leave it out"
        raise entry_error(naming, *first_entry(bottomless)[:2], fault)
    return where(matrix, "<", np.inf).new()


def widened(matrix: Matrix, naming: Naming | None = None) -> Any:
    """The type that sums of the entries take: FP64 for floats, and INT64 for the rest."""
    if matrix.dtype == dtypes.UINT64 and bulk.reduce(matrix, monoid.max[matrix.dtype]) > INT64_MAX:
        row, column, weight = first_entry(where(matrix, ">", INT64_MAX).new())
        raise OverflowError(
            f"{_named(naming, row, column)} weighs {weight}, beyond INT64; use floats"
        )
    return dtypes.FP64 if matrix.dtype.np_type.kind == "f" else dtypes.INT64


def require_shape(rows: int, columns: int, *, may_compact: bool = False) -> None:
    """Refuse what cannot be an adjacency matrix, before anything of its size is made."""
    if rows != columns:
        raise GraphError(
            f"an adjacency matrix must be square, not {rows} by {columns}; for a list of edges, "
            "see Graph.from_edges"
        )
    if rows > (MOST_ROWS if may_compact else ALWAYS_FITS):
        remedy = (
            "every index below the largest is a vertex; to keep only those with an edge, use "
            "Graph.from_edges(tails, heads, weights, named=True), as from A.to_coo()"
        )
        require_memory(
            BYTES_A_ROW * rows, f"the rows of a graph of {rows:,} vertices and one result", remedy
        )


def warn_of_false(naming: Naming, tail: int, head: int) -> None:
    warn(
        f"a stored False is an edge like any other entry, here {naming.edge(tail, head)}",
        Advice(
            'drop such entries with A.select("==", True), or eliminate_zeros() in SciPy; or keep '
            "them with Graph(A, weight=None)",
            "remove such entries from the file",
        ),
    )
