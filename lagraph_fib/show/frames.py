"""Vectors and matrices as pandas Series, with labels in place of vertex indices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from graphblas import Matrix, Vector

from ..extras import import_extra
from ..graph import label_list
from ..graph.matrices import entries_by_row


def pandas() -> Any:
    return import_extra("pandas", "pandas", "to_pandas")


def label_index(labels: Sequence[Any] | None, n: int) -> Any:
    pd = pandas()
    if labels is None or isinstance(labels, (range, np.ndarray)):
        return pd.Index(range(n) if labels is None else labels)
    names = label_list(labels)
    mixed = len(set(map(type, names))) > 1  # pandas would make 1 and 2.5 both floats
    return pd.Index(names, dtype=object if mixed else None, tupleize_cols=False)


def vector_series(vector: Vector, index: Any, value_names: Any = None) -> Any:
    """A row for every index, with a missing value where the Vector has no entry."""
    present, values = vector.to_coo()
    column = _array(values, value_names, nullable=len(present) < vector.size)
    position = np.full(vector.size, -1)
    position[present] = np.arange(len(present))
    return pandas().Series(column.take(position, allow_fill=True), index)


def matrix_series(
    matrix: Matrix, axes: Sequence[Any], names: Sequence[str], value_names: Any = None
) -> Any:
    """A row for each entry, indexed by the labels of its row and its column."""
    pd = pandas()
    *positions, values = entries_by_row(matrix)
    ends = [axis.take(at) for axis, at in zip(axes, positions, strict=True)]
    index = pd.MultiIndex.from_arrays(ends, names=names)
    return pd.Series(_array(values, value_names, nullable=False), index)


def _array(values: Any, names: Any, nullable: bool) -> Any:
    """The values, or their names. Integers that may go missing must not turn into floats."""
    index = pandas().Index(values) if names is None else names.take(values.astype(np.int64))
    if nullable and index.dtype.kind in "biu":
        return pandas().array(index.to_numpy())
    return index.array
