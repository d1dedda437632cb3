"""What ``keep=`` takes of the columns that a reader offers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..graph.columns import Columns, kept_names
from .edges import Data, Edges


def asks_for_rows(keep: Any) -> bool:
    if keep is None or isinstance(keep, (bool, np.bool_)):
        return bool(keep)
    kept_names(() if isinstance(keep, Iterable) else keep, ())  # refuses other types
    return True


def kept(edges: Edges, keep: Any, elsewhere: Iterable[Any] = ()) -> Edges:
    """With rows, and these columns as arrays, so that the file can be let go.

    ``elsewhere`` are the columns of a table of vertices, which ``keep`` may name too.
    """
    data = edges.data or Data(Columns(edges.row_count))
    offered = list(dict.fromkeys([*data.columns, *(edges.vertex_data or ()), *elsewhere]))
    if isinstance(keep, Iterable):  # the command line gives a column's number as text
        numbers = {str(name): name for name in offered if str(name) not in offered}
        listed = [keep] if isinstance(keep, str) else keep
        keep = [numbers.get(name, name) if isinstance(name, str) else name for name in listed]
    names = kept_names(keep, offered) or []

    def loaded(columns: Columns) -> Columns:
        return Columns(columns.length, {name: columns[name] for name in names if name in columns})

    by_vertex = None if edges.vertex_data is None else loaded(edges.vertex_data) or None
    return replace(edges, data=replace(data, columns=loaded(data.columns)), vertex_data=by_vertex)
