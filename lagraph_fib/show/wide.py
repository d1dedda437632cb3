"""Shrinks the columns of a table that are too wide for a row at each index."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import GraphError
from ..graph import Naming
from ..graph.compaction import axis, compact_axis, is_too_wide, narrowed
from ..graph.layout import Column
from ..grb import Indices


def own_naming(columns: dict[Column, Any], sources: Any) -> Naming:
    """The vertices of columns that come without a graph: every index that they mention."""
    size = next(iter(columns.values())).shape[-1]
    if not is_too_wide(size):
        return Naming(size)
    mentioned: list[Indices] = [] if sources is None else [sources]
    for column, entries in columns.items():
        *indices, values = entries.to_coo()
        mentioned += indices if entries.shape[0] == size else indices[-1:]
        if column.of_vertices:
            mentioned.append(_vertex_values(values, size))
    return compact_axis(size, *(indices.astype(np.int64) for indices in mentioned))


def row_naming(matrix: Any, naming: Naming) -> Naming:
    return naming if matrix.nrows == naming.size else axis(matrix.nrows, (matrix, 0))


def compact_column(column: Column, entries: Any, *axes: Naming) -> Any:
    naming = axes[-1]
    if column.of_vertices and naming.is_compacted:
        _vertex_values(entries.to_coo()[-1], naming.size)
    compact = narrowed(entries, *axes, values=naming if column.of_vertices else None)
    if compact.nvals < entries.nvals:
        for side, indices in zip(axes, entries.to_coo(), strict=False):
            side.indices(indices, "an entry of the result")  # raises, and names the index
    return compact


def _vertex_values(values: Any, size: int) -> Any:
    if values.dtype.kind not in "iu" or ((values < 0) | (values >= np.int64(size))).any():
        raise GraphError(f"vertex_values=True needs integer entries from 0 to {size - 1}")
    return values
