"""Reads the arrays that users pass: lists, NumPy's and SciPy's, and tables and their columns.

``np.asarray`` drops a mask and a Series' index, and SciPy's conversions keep a block's padding.
Here a masked or null cell is absent, padding is absent, and an index gives each value's vertex.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping, Set
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, dtypes
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..grb import INT64_MAX, Scratch, as_csr, where
from . import convert, selections
from .in_blocks import refuse_distributed
from .naming import Naming
from .plain import exact, is_graphblas, is_real, real_numbers, summable
from .plain import flat as flat
from .plain import is_a as is_a
from .plain import unmasked as unmasked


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
    return is_graphblas(source, 2) or bool(sparse and sparse.issparse(source) and source.ndim == 2)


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
    refuse_distributed(source)
    array, missing = unmasked(source)
    if array.ndim != 2:
        raise TypeError(f"{what} must be a matrix, not {type(source).__name__} {array.shape}")
    present = np.ones(array.shape, bool) if zeros or array.dtype == object else array != 0
    rows, columns = np.nonzero(present if missing is None else present & ~missing)
    values = real_numbers(array[rows, columns], what)
    kept = slice(None) if zeros else values != 0
    return rows[kept], columns[kept], values[kept], array.shape


def sparse_matrix(source: Any) -> Matrix:
    """A GraphBLAS matrix as it is, or a copy of a SciPy sparse array or a matrix expression."""
    if is_graphblas(source, 2):
        return source if isinstance(source, Matrix) else source.new()
    if not is_sparse(source):
        kind = type(source).__name__
        raise TypeError(f"expected a graphblas.Matrix or a SciPy sparse array, not {kind}")
    return convert.build(*stored_entries(source), source.shape)


def require_square(source: Any, naming: Naming, what: str) -> None:
    """Refuse a matrix that has not a row and a column for each index of the graph."""
    if tuple(source.shape) != (naming.size,) * 2:
        rows, columns = source.shape
        raise GraphError(f"{what} must be {naming.size} by {naming.size}, not {rows} by {columns}")


def edge_values(
    source: Any, naming: Naming, what: str, *, duplicates: str = "min", keep: float | None = None
) -> Matrix:
    """``value_matrix`` for a second matrix over a graph's edges, compacted as the graph is."""
    if not naming.is_compacted:
        return value_matrix(source, what, duplicates=duplicates, keep=keep)
    given = uncompressed_values(source, what, duplicates)
    require_square(given, naming, what)
    return value_matrix(naming.inside(given), what, keep=keep, naming=naming)


def selected_edges(edges: Matrix, mask: Any, naming: Naming, what: str) -> Matrix:
    """A new matrix of the edges that a user's matrix Mask selects."""
    if mask.parent.ndim != 2:
        raise TypeError(f"a Mask given as {what} must be a Matrix's, such as M.S, not a Vector's")
    require_square(mask.parent, naming, what)
    return edges.dup(mask=type(mask)(naming.inside(mask.parent)))


def value_matrix(
    source: Any,
    what: str,
    *,
    duplicates: str = "min",
    keep: float | None = None,
    naming: Naming | None = None,
) -> Matrix:
    """Costs or capacities of any shape, as INT64 or FP64 in compressed rows; do not change it.

    Every cell of a dense array is an entry unless it is masked, and False is 0. NaN and -inf are
    refused and +inf is dropped, but for the infinity that the caller wants to ``keep``. Errors
    speak of an entry in the words of ``naming``, if given.
    """
    with Scratch() as scratch:
        made = [uncompressed_values(source, what, duplicates, naming)]
        if keep is not None and made[0].dtype.np_type.kind == "f":
            convert.checked_entries(scratch.hold(where(made[0], "!=", keep).new()), naming)
            made.append(where(made[0], "!=", -keep).new())
        elif made[0].dtype != dtypes.BOOL:
            made.append(convert.checked_entries(made[0], naming))
        values = as_csr(made[-1], convert.widened(made[-1], naming))
        for matrix in made:
            if matrix is not source and matrix is not values:
                scratch.hold(matrix)
        return values


def uncompressed_values(
    source: Any, what: str, duplicates: str = "min", naming: Naming | None = None
) -> Matrix:
    """The input of ``value_matrix`` as a Matrix, unchecked and in any format."""
    if is_graphblas(source, 2):
        return sparse_matrix(source)
    if is_sparse(source):
        (rows, columns, values), shape = stored_entries(source), source.shape
    else:
        array, missing = unmasked(source)
        if missing is None and array.ndim == 2 and array.size:
            return Matrix.from_dense(np.ascontiguousarray(real_numbers(array, what)))
        rows, columns, values, shape = dense_entries(source, what, zeros=True)
    values = values.astype(np.int8) if values.dtype == bool else values
    return convert.build(rows, columns, values, shape, duplicates, naming)


def vertex_entries(
    values: Any, naming: Naming, what: str, *, spare: bool = False
) -> tuple[NDArray[np.int64], Any]:
    """Distinct vertices, and an ndarray of their values, which may be of any type.

    A dict's keys and a Series' index give each value's vertex. Anything else is in the order of
    the vertices. A vertex is left out if it has no entry or key, or its cell is masked or null.
    On a compacted graph, a value at an index that is no vertex is an error, unless it is ``spare``.
    """
    if is_graphblas(values, 1):
        vector = values if isinstance(values, Vector) else values.new()
        if naming.is_compacted and vector.size != naming.size:
            raise GraphError(f"{what} has size {vector.size:,}, not {naming.size:,}")
        if not spare:
            naming.require_vertices(vector, f"an entry of {what}")
        vector = naming.inside(vector)
        _require_all(vector.size, naming, what)
        at, given = vector.to_coo()
        return at.astype(np.int64), given
    if selections.is_mask(values):
        raise TypeError(f"{what} must give values, and a Mask has none; pass its Vector")
    if spare and naming.is_compacted:
        values = _at_vertices(values, naming)
    if isinstance(values, Mapping):
        array, missing = exact(list(values.values())), None
        at = naming.indices(list(values), f"a key of {what}")
    else:
        array, missing = unmasked(values)
        if isinstance(values, np.ndarray) and array.ndim == 2 and 1 in array.shape:
            # One row or column, as the np.matrix that SciPy's A.sum(axis=1) gives.
            array, missing = array.ravel(), None if missing is None else missing.ravel()
        at = _rows_of(values, len(array) if array.ndim else -1, naming, what)
    if array.ndim != 1:
        _require_all(-1, naming, what)
    if isinstance(values, Mapping) or is_a(values, "pandas", "Series"):
        ordered = np.sort(at)
        for vertex in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
            cause = f"{what} has two values for the vertex {naming.text(vertex)}"
            raise GraphError(cause, vertices=[vertex], _naming=naming)
    return (at, array) if missing is None else (at[~missing], array[~missing])


def _at_vertices(values: Any, naming: Naming) -> Any:
    """A dict or Series without the indices that are no vertex."""
    if isinstance(values, Mapping):
        return {key: x for key, x in values.items() if naming.has(key) or not is_real(key)}
    if is_a(values, "pandas", "Series") and values.index.dtype.kind in "iu":
        is_vertex = naming.inner(values.index.to_numpy(np.int64))[1]
        return values[is_vertex] if len(values) != naming.n and is_vertex.any() else values
    return values


def _rows_of(values: Any, count: int, naming: Naming, what: str) -> NDArray[np.int64]:
    """The vertex of each row. Tables of results are indexed by label, on any graph."""
    if is_a(values, "pandas", "Series", "DataFrame"):
        keys = values.index.tolist()
        known = [key for key in keys if naming.has(key)]
        # pandas numbers the rows when nobody names them.
        is_numbered = values.index.dtype.kind == "i" and keys == list(range(naming.n))
        if len(known) == len(keys) and (naming.named or not is_numbered):
            at = np.array([naming.find(key) for key in keys], np.int64)
            if not np.array_equal(at, np.arange(naming.n)):
                naming.doubt_labels(keys, f"the index of {what}")
            return at
        if is_numbered and not naming.named:
            return naming.indices(keys)
        if not is_numbered and (count != naming.n or (known and naming.labels is not None)):
            return naming.indices(keys, f"the index of {what}")
        if not is_numbered:
            warn(
                f"the index of {what} does not name the vertices, so its values are taken in the "
                "order of the vertices; pass .to_numpy() to say so"
            )
    _require_all(count, naming, what)
    return np.arange(count)


def _require_all(count: int, naming: Naming, what: str) -> None:
    if count != naming.n:
        raise GraphError(
            f"{what} must give a value to each of the {naming.n:,} vertices, in their order, "
            "or be a dict or Series by vertex"
        )


def vertex_values(
    values: Any,
    naming: Naming,
    what: str,
    dtype: Any = None,
    *,
    complete: bool = False,
    spare: bool = False,
) -> Vector:
    """A new Vector of n places, from what ``vertex_entries`` takes. NaN is refused.

    It is FP64 for floats and INT64 for the rest, unless ``dtype`` is given. With ``complete``,
    a vertex without a value is an error.
    """
    at, given = vertex_entries(values, naming, what, spare=spare or complete)
    given = real_numbers(given, what)
    if given.dtype.kind == "f":
        for vertex in at[np.isnan(given)][:1]:
            cause = f"{what} is NaN at the vertex {naming.text(vertex)}"
            raise GraphError(cause, vertices=[vertex], _naming=naming)
    if complete:
        _require_each(at, naming, what)
    if dtype is None:
        dtype = dtypes.FP64 if given.dtype.kind == "f" and given.size else dtypes.INT64
        given = summable(given, what)
    vector = Vector(dtype, naming.n)
    if len(at):
        vector.build(at, given.astype(vector.dtype.np_type))
    return vector


def vertex_groups(values: Any, naming: Naming, what: str) -> NDArray[np.int64]:
    """Each vertex's group, counted from 0, from a number or a string for every vertex."""
    at, given = vertex_entries(values, naming, what, spare=True)
    if given.dtype == object:  # as pandas holds strings
        given = exact(given.tolist())
    if given.ndim != 1 or given.dtype.kind not in "biufSU" or (given != given).any():
        raise GraphError(f"{what} must give each vertex a number, or each a string")
    _require_each(at, naming, what)
    groups = np.empty(naming.n, np.int64)
    groups[at] = np.unique(given, return_inverse=True)[1]
    return groups


def _require_each(at: NDArray[np.int64], naming: Naming, what: str) -> None:
    if len(at) < naming.n:
        vertex = np.setdiff1d(np.arange(naming.n), at)[0]
        cause = f"{what} has no value for the vertex {naming.text(vertex)}; fill it in"
        raise GraphError(cause, vertices=[vertex], _naming=naming)


def vertex_set(values: Any, naming: Naming, what: str) -> NDArray[np.int64]:
    """The distinct vertices of a list, in its order, or those that a mask marks as true."""
    if selections.is_mask(values):
        return selections.selected(
            values, naming.inside(selections.vector_of(values, naming.size, what))
        )
    values = selections.unwrapped(values, what)
    if is_graphblas(values, 1):
        is_flags = values.dtype == dtypes.BOOL
    else:
        values = list(values) if isinstance(values, Iterator) else values
        listed = isinstance(values, list) or hasattr(values, "dtype")
        is_flags = listed and unmasked(values)[0].dtype == bool
    if is_flags:
        at, flags = vertex_entries(values, naming, what, spare=True)
        return np.sort(at[flags])
    at = naming.indices(values, what)
    if isinstance(values, Set):
        return np.unique(at)
    return at[np.sort(np.unique(at, return_index=True)[1])]


def zone_set(values: Any, naming: Naming) -> NDArray[np.int64] | None:
    """Ascending, or ``None`` if there are none."""
    if values is None or values is False:
        return None
    zones = np.sort(vertex_set(values, naming, "a zone"))
    return zones if len(zones) else None


def places(values: Any, naming: Naming, what: str = "coordinates") -> NDArray[np.float64] | None:
    """A read-only row (x, y) for each vertex, NaN where none is given. A dict is by label."""
    if values is None:
        return None
    if isinstance(values, Mapping):
        known = [key for key in values if naming.has(key)]  # a subgraph may share its graph's
        at = np.array([naming.find(key) for key in known], np.int64)
        array, missing = exact([values[key] for key in known]), None
    else:
        array, missing = unmasked(values)
        at = _rows_of(values, len(array) if array.ndim else -1, naming, what)
    xy = np.full((naming.n, 2), np.nan)
    if len(at):
        if array.shape[1:] != (2,) or array.dtype.kind in "SU":
            raise GraphError(f"{what} must give an (x, y) for each of the {naming.n:,} vertices")
        array = real_numbers(array if missing is None else np.where(missing, np.nan, array), what)
        xy[at] = array
    xy.flags.writeable = False
    return xy
