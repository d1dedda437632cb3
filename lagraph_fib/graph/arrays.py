"""The one door for arrays: lists, NumPy's and SciPy's, and the columns and frames of tables.

``np.asarray`` drops a mask and a Series' index, and SciPy's conversions keep a block's padding.
Here a masked or null cell is absent, padding is absent, and an index says whose each value is.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import INT64_MAX, as_csr
from . import convert
from .naming import Naming

Flags = NDArray[np.bool_]


def is_a(value: Any, module: str, *classes: str) -> bool:
    """``isinstance`` without an import: of a module that is not loaded, nobody holds an object."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def unmasked(values: Any) -> tuple[NDArray[Any], Flags | None]:
    """A plain ndarray, and which of its cells are masked or null, if any. Integers stay exact."""
    if isinstance(values, (Iterator, type({}.values()))):
        values = list(values)
    missing = None
    if isinstance(values, np.ndarray):
        missing = np.ma.getmask(values)
    elif is_a(values, "pandas", "Series", "Index", "DataFrame"):
        missing = np.asarray(values.isna())
    elif is_a(values, "polars", "Series") or is_a(values, "pyarrow", "Array", "ChunkedArray"):
        missing = np.asarray(values.is_null())
    if missing is None or not missing.any():
        return _exact(values), None
    if isinstance(values, np.ndarray):
        return np.asarray(values), missing
    # Their own conversions would make floats of integers.
    if is_a(values, "pandas", "Series", "Index", "DataFrame"):
        cells = np.asarray(values.astype(object))
    else:
        cells = _objects(values.to_list() if hasattr(values, "to_list") else values.to_pylist())
    given = _exact(cells[~missing].tolist())
    array = np.zeros(missing.shape, given.dtype)
    array[~missing] = given
    return array, missing


def _objects(values: Any) -> NDArray[Any]:
    return np.fromiter(values, object, len(values))


def _exact(values: Any) -> NDArray[Any]:
    """``np.asarray``, but that would round large integers, and make text of numbers among text."""
    try:
        array = np.asarray(values)
    except ValueError:  # lists of different lengths
        return _objects(values)
    if isinstance(values, (list, tuple)) and array.size and array.dtype.kind in "fSU":
        cells = np.array(values, object)
        kinds = set(map(type, cells.flat))
        if array.dtype.kind == "f":
            return cells if all(issubclass(kind, Integral) for kind in kinds) else array
        return cells if len(kinds) > 1 else array
    return array


def real_numbers(array: NDArray[Any], what: str) -> NDArray[Any]:
    """The array in a type that GraphBLAS has. Whole numbers stay exact, or are refused."""
    if array.dtype == object:
        kinds = set(map(type, array.flat))
        if all(issubclass(kind, (Integral, np.bool_)) for kind in kinds):
            if stray := next((value for value in array.flat if abs(int(value)) > INT64_MAX), 0):
                raise OverflowError(f"{stray} in {what} does not fit in INT64; use floats")
            return array.astype(np.int64)
        for value in array.flat:
            if not isinstance(value, (Real, np.bool_)) and not is_a(value, "decimal", "Decimal"):
                raise GraphError(f"{what} must be real numbers, not {value!r}")
        return array.astype(float)
    if array.dtype.kind not in "biuf":
        raise GraphError(f"{what} must be real numbers, not {array.dtype}")
    if array.dtype.kind == "f" and array.itemsize not in (4, 8):
        return array.astype(float)
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def flat(values: Any, what: str) -> NDArray[Any]:
    """A one-dimensional array of which no cell may be missing."""
    array, missing = unmasked(values)
    if array.ndim != 1:
        raise GraphError(f"{what} must be a flat list")
    if missing is not None:
        raise GraphError(f"{what} has no value at position {missing.argmax()}; drop or fill it")
    return array


def index_array(values: Any, what: str) -> NDArray[np.int64]:
    array = flat(values, what)
    if array.size and array.dtype.kind not in "iu":
        raise GraphError(f"{what} must be whole numbers from 0, not {array.dtype}")
    if array.size and not 0 <= array.min() <= array.max() <= INT64_MAX:
        stray = array.min() if array.min() < 0 else array.max()
        raise IndexError(f"vertex {stray} in {what} is out of range: indices start at 0")
    return array.astype(np.int64, copy=False)


def weight_array(values: Any, what: str = "weights") -> NDArray[Any]:
    return real_numbers(flat(values, what), what)


def is_sparse(source: Any) -> bool:
    """Whether it is a GraphBLAS matrix, an expression for one, or a SciPy sparse array."""
    sparse = sys.modules.get("scipy.sparse")
    ours = isinstance(source, Matrix) or type(source).__module__.startswith("graphblas.")
    return (ours or bool(sparse and sparse.issparse(source))) and getattr(source, "ndim", 0) == 2


def stored_entries(source: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The rows, columns and values of a SciPy sparse array, with its stored zeros and repeats."""
    entries = source.tocoo()
    found = entries.row, entries.col, real_numbers(entries.data, "a matrix's entries")
    if source.format == "dia" or (source.format == "bsr" and source.blocksize != (1, 1)):
        kept = entries.data != 0  # blocks and diagonals are padded with zeros
        return found[0][kept], found[1][kept], found[2][kept]
    return found


def dense_entries(source: Any, what: str, zeros: bool) -> tuple[Any, Any, Any, tuple[int, int]]:
    """The rows, columns and values of the cells that are not masked, and the shape."""
    array, missing = unmasked(source)
    if array.ndim != 2:
        raise TypeError(f"{what} must be a matrix, not {type(source).__name__} {array.shape}")
    rows, columns = np.nonzero(np.ones(array.shape, bool) if missing is None else ~missing)
    values = real_numbers(array[rows, columns], what)
    kept = slice(None) if zeros else values != 0
    return rows[kept], columns[kept], values[kept], array.shape


def sparse_matrix(source: Any) -> Matrix:
    """A GraphBLAS matrix as it is, or a copy of a SciPy sparse array or a matrix expression."""
    if not is_sparse(source):
        return convert.to_matrix(source)
    if isinstance(source, Matrix):
        return source
    if hasattr(source, "tocoo"):
        return convert.build(*stored_entries(source), source.shape)
    return source.new()


def value_matrix(
    source: Any, what: str, *, duplicates: str = "min", keep: float | None = None
) -> Matrix:
    """Costs or capacities of any shape, as INT64 or FP64 in compressed rows; do not change it.

    Every cell of a dense array is an entry unless it is masked, and False is 0. NaN and -inf are
    refused and +inf is dropped, but for the infinity that the caller wants to ``keep``.
    """
    if is_sparse(source) and not hasattr(source, "tocoo"):
        matrix = sparse_matrix(source)
    else:
        rows, columns, values, shape = (
            (*stored_entries(source), source.shape)
            if is_sparse(source)
            else dense_entries(source, what, zeros=True)
        )
        values = values.astype(np.int8) if values.dtype == bool else values
        matrix = convert.build(rows, columns, values, shape, duplicates)
    if matrix.dtype == dtypes.BOOL:
        return as_csr(matrix, dtypes.INT64)
    if keep is None or matrix.dtype.np_type.kind != "f":
        matrix = convert.checked_entries(matrix)
    else:
        finite = convert.checked_entries(matrix.select("!=", keep).new())
        matrix = finite.ewise_add(matrix.select("==", keep).new(), "first").new()
    return as_csr(matrix, convert.widened(matrix))


def vertex_entries(values: Any, naming: Naming, what: str) -> tuple[NDArray[np.int64], Any]:
    """Distinct vertices, and an ndarray of their values, which may be of any type.

    A dict's keys and a Series' index say whose each value is. Anything else is in the order of
    the vertices. A vertex is left out if it has no entry or key, or its cell is masked or null.
    """
    if type(values).__module__.startswith("graphblas.") and getattr(values, "ndim", 0) == 1:
        vector = values if isinstance(values, Vector) else values.new()
        _require_all(vector.size, naming, what)
        where, given = vector.to_coo()
        return where.astype(np.int64), given
    if isinstance(values, Mapping):
        array, missing = _exact(list(values.values())), None
        where = naming.indices(list(values), f"a key of {what}")
    else:
        array, missing = unmasked(values)
        if isinstance(values, np.matrix) and 1 in array.shape:  # as SciPy's A.sum(axis=1) gives
            array = array.ravel()
        where = _rows_of(values, len(array) if array.ndim else -1, naming, what)
    if array.ndim != 1:
        _require_all(-1, naming, what)
    if isinstance(values, Mapping) or is_a(values, "pandas", "Series"):
        ordered = np.sort(where)
        for vertex in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
            cause = f"{what} has two values for the vertex {naming.text(vertex)}"
            raise GraphError(cause, vertices=[vertex], _naming=naming)
    return (where, array) if missing is None else (where[~missing], array[~missing])


def _rows_of(values: Any, count: int, naming: Naming, what: str) -> NDArray[np.int64]:
    """The vertex of each row. Tables of results are indexed by label, on any graph."""
    if is_a(values, "pandas", "Series", "DataFrame"):
        keys = values.index.tolist()
        is_default = is_a(values.index, "pandas", "RangeIndex") and keys == list(range(naming.n))
        if (naming.named or not is_default) and all(map(naming.has, keys)):
            return np.array([naming.find(key) for key in keys], np.int64)
        if not is_default:
            return naming.indices(keys, f"the index of {what}")
    _require_all(count, naming, what)
    return np.arange(count)


def _require_all(count: int, naming: Naming, what: str) -> None:
    if count != naming.n:
        raise GraphError(
            f"{what} must give a value to each of the {naming.n:,} vertices, in their order, "
            "or be a dict or Series by vertex"
        )


def vertex_values(
    values: Any, naming: Naming, what: str, dtype: Any = None, *, complete: bool = False
) -> Vector:
    """A new Vector of n places, from what ``vertex_entries`` takes. NaN is refused.

    It is FP64 for floats and INT64 for the rest, unless ``dtype`` is given. With ``complete``,
    a vertex without a value is an error.
    """
    where, given = vertex_entries(values, naming, what)
    given = real_numbers(given, what)
    if given.dtype.kind == "f":
        for vertex in where[np.isnan(given)][:1]:
            cause = f"{what} is NaN at the vertex {naming.text(vertex)}"
            raise GraphError(cause, vertices=[vertex], _naming=naming)
    if complete:
        _require_each(where, naming, what)
    if dtype is None:
        dtype = dtypes.FP64 if given.dtype.kind == "f" and given.size else dtypes.INT64
        if given.dtype.kind == "u" and given.max(initial=0) > INT64_MAX:
            raise OverflowError(f"{given.max()} in {what} does not fit in INT64; use floats")
    vector = Vector(dtype, naming.n)
    if len(where):
        vector.build(where, given.astype(vector.dtype.np_type))
    return vector


def vertex_groups(values: Any, naming: Naming, what: str) -> NDArray[np.int64]:
    """Each vertex's group, counted from 0, from a number or a string for every vertex."""
    where, given = vertex_entries(values, naming, what)
    if given.dtype == object:  # as pandas holds strings
        given = _exact(given.tolist())
    if given.ndim != 1 or given.dtype.kind not in "biufSU" or (given != given).any():
        raise GraphError(f"{what} must give each vertex a number, or each a string")
    _require_each(where, naming, what)
    groups = np.empty(naming.n, np.int64)
    groups[where] = np.unique(given, return_inverse=True)[1]
    return groups


def _require_each(where: NDArray[np.int64], naming: Naming, what: str) -> None:
    if len(where) < naming.n:
        vertex = np.setdiff1d(np.arange(naming.n), where)[0]
        cause = f"{what} has no value for the vertex {naming.text(vertex)}; fill it in"
        raise GraphError(cause, vertices=[vertex], _naming=naming)


def places(values: Any, naming: Naming, what: str = "coordinates") -> NDArray[np.float64] | None:
    """A read-only row (x, y) for each vertex, NaN where none is given. A dict is by label."""
    if values is None:
        return None
    if isinstance(values, Mapping):
        known = [key for key in values if naming.has(key)]  # a subgraph may share its graph's
        where = np.array([naming.find(key) for key in known], np.int64)
        array, missing = _exact([values[key] for key in known]), None
    else:
        array, missing = unmasked(values)
        where = _rows_of(values, len(array) if array.ndim else -1, naming, what)
    xy = np.full((naming.n, 2), np.nan)
    if len(where):
        if array.shape[1:] != (2,):
            raise GraphError(f"{what} must give an (x, y) for each of the {naming.n:,} vertices")
        array = real_numbers(array if missing is None else np.where(missing, np.nan, array), what)
        xy[where] = array
    xy.flags.writeable = False
    return xy
