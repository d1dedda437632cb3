"""Turns edge lists, SciPy arrays and NetworkX graphs into GraphBLAS matrices."""

from __future__ import annotations

import sys
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import numpy as np
from graphblas import Matrix, binary, dtypes, monoid
from numpy.typing import ArrayLike, NDArray

from ..errors import GraphError
from ..grb import INT64_MAX

DUPLICATES = {"min": binary.min, "max": binary.max, "sum": binary.plus, "error": binary.first}

EdgeNamer = Callable[[int, int], str]


def _entry_name(row: int, column: int) -> str:
    return f"entry ({row}, {column})"


def is_networkx(source: Any) -> bool:
    networkx = sys.modules.get("networkx")  # not loaded: the caller cannot hold one of its graphs
    return networkx is not None and isinstance(source, networkx.Graph)


def to_matrix(source: Any, name: EdgeNamer = _entry_name) -> Matrix:
    """A GraphBLAS matrix as it is, or a copy of a SciPy sparse array or a matrix expression."""
    if isinstance(source, Matrix):
        return source
    if type(source).__module__.startswith("graphblas.") and getattr(source, "ndim", 0) == 2:
        return source.new()
    sparse = sys.modules.get("scipy.sparse")
    if sparse is not None and sparse.issparse(source) and source.ndim == 2:
        entries = source.tocoo()  # keeps stored zeros and repeats
        return build(entries.row, entries.col, weight_array(entries.data), source.shape, name=name)
    raise TypeError(
        "expected a graphblas.Matrix, a SciPy sparse array or a NetworkX graph, not "
        f"{type(source).__name__}; see Graph.from_edges for edge lists, read for files and "
        "Matrix.from_dense for dense arrays"
    )


def networkx_edges(graph: Any) -> tuple[list[int], list[int], list[Any] | None]:
    """Tails, heads and weights. An edge without a "weight" weighs 1."""
    index = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data="weight"))
    weights = None
    if any(weight is not None for _, _, weight in edges):
        weights = [1 if weight is None else weight for _, _, weight in edges]
    return [index[edge[0]] for edge in edges], [index[edge[1]] for edge in edges], weights


def index_array(values: ArrayLike, what: str) -> NDArray[np.int64]:
    array = np.asarray(values)
    if array.ndim != 1:
        raise GraphError(f"{what} must be a flat list of vertex indices")
    if array.size and array.dtype.kind not in "iu":
        raise GraphError(
            f"{what} must be whole numbers from 0, not {array.dtype}; number the vertices and "
            "give their names as labels="
        )
    if array.size and not 0 <= array.min() <= array.max() <= INT64_MAX:
        stray = array.min() if array.min() < 0 else array.max()
        raise IndexError(f"vertex {stray} in {what} is out of range: indices start at 0")
    return array.astype(np.int64, copy=False)


def weight_array(values: Any) -> NDArray[Any]:
    """Weights in a type that GraphBLAS has. Whole numbers stay exact, or are refused."""
    array = np.asarray(values)
    # NumPy stores Python integers beyond 64 bits as objects, or rounds them to floats.
    listed = isinstance(values, (list, tuple)) or array.dtype == object
    if listed and array.size and array.dtype.kind in "fO":
        if all(isinstance(value, Integral) for value in values):
            if stray := next((value for value in values if abs(int(value)) > INT64_MAX), 0):
                raise OverflowError(f"the weight {stray} does not fit in INT64; use floats")
            array = np.array([int(value) for value in values], np.int64)
        elif array.dtype == object and all(isinstance(value, Real) for value in values):
            array = array.astype(float)
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise GraphError(f"weights must be a flat list of real numbers, not {array.dtype}")
    if array.dtype.kind == "f" and array.itemsize not in (4, 8):
        return array.astype(float)
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def build(
    rows: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any] | None,
    shape: tuple[int, int],
    duplicates: str = "min",
    name: EdgeNamer = _entry_name,
) -> Matrix:
    """The matrix of an edge list. Without weights it is BOOL."""
    if duplicates not in DUPLICATES:
        raise GraphError(f"duplicates must be one of {', '.join(DUPLICATES)}, not {duplicates!r}")
    if weights is not None and weights.dtype.kind == "f" and np.isnan(weights).any():
        edge = np.isnan(weights).argmax()  # checked here because min passes over NaN
        raise nan_error(name(int(rows[edge]), int(columns[edge])))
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
        repeats = _summed(rows, columns, np.ones(len(rows), np.int64), shape)
        raise GraphError(
            f"{name(*first_entry(repeats.select('>', 1).new())[:2])} is given more than once; "
            'choose duplicates="min", "max" or "sum"'
        )
    if matrix.nvals < len(rows) and duplicates == "sum":
        addends = np.ones(len(rows), np.int64) if weights is None else weights
        return _summed(rows, columns, addends, shape, name)
    return matrix


def _summed(
    rows: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any],
    shape: tuple[int, int],
    name: EdgeNamer = _entry_name,
) -> Matrix:
    def total(dtype: Any) -> Matrix:
        matrix = Matrix(dtype, *shape)
        matrix.build(rows, columns, weights.astype(dtype), dup_op=binary.plus)
        return matrix

    rounded = total(np.float64)
    if weights.dtype.kind == "f":
        return rounded
    # A sum that wrapped is a multiple of 2^64 away from its rounded twin.
    exact = total(np.int64)
    gap = exact.ewise_mult(rounded, binary.minus[dtypes.FP64]).new().apply("abs").new()
    if gap.reduce_scalar(monoid.max).get(0) > 2.0**63:
        edge = name(*first_entry(gap.select(">", 2.0**63).new())[:2])
        raise OverflowError(f"the weights given for {edge} sum past INT64; use floats")
    return exact


def nan_error(edge: str) -> GraphError:
    return GraphError(f"{edge} has the weight NaN; give it a number, or leave it out")


def first_entry(matrix: Matrix) -> tuple[int, int, Any]:
    """The row, column and value of one entry, to name in an error."""
    rows, columns, values = matrix.ss.head(1, sort=True)
    return int(rows[0]), int(columns[0]), values[0].item()


def checked_entries(matrix: Matrix, name: EdgeNamer = _entry_name) -> Matrix:
    """The one validator of weights: the matrix without +inf, and with every BOOL entry true."""
    if matrix.dtype == dtypes.BOOL:
        return matrix if matrix.reduce_scalar(monoid.land).get(True) else matrix.apply("one").new()
    if matrix.dtype.np_type.kind in "iu":
        return matrix
    if matrix.dtype not in (dtypes.FP32, dtypes.FP64):
        raise GraphError(f"weights must be real numbers, not {matrix.dtype}")
    if np.isfinite(matrix.reduce_scalar(monoid.plus).get(0.0)):
        return matrix
    unordered = matrix.apply("isnan").new().select("==", True).new()
    if unordered.nvals:
        raise nan_error(name(*first_entry(unordered)[:2]))
    bottomless = matrix.select("==", -np.inf).new()
    if bottomless.nvals:
        edge = name(*first_entry(bottomless)[:2])
        raise GraphError(f"{edge} has the weight -inf; give it a finite one, or leave it out")
    return matrix.select("<", np.inf).new()


def widened(matrix: Matrix, name: EdgeNamer = _entry_name) -> Any:
    """The type that sums of the entries take: FP64 for floats, and INT64 for the rest."""
    if matrix.dtype == dtypes.UINT64 and matrix.reduce_scalar(monoid.max).get(0) > INT64_MAX:
        row, column, weight = first_entry(matrix.select(">", np.uint64(INT64_MAX)).new())
        raise OverflowError(f"{name(row, column)} weighs {weight}, beyond INT64; use floats")
    return dtypes.FP64 if matrix.dtype.np_type.kind == "f" else dtypes.INT64
