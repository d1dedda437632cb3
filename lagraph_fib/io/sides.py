"""A table whose two ends are separate sets of names: a bipartite graph."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..errors import GraphError
from ..graph.columns import Columns
from .edges import Edges
from .formats.edge_list import sides
from .vertices import Spell, Vertices, given_vertices, is_table, label_cells


def is_pair(given: Any) -> bool:
    """Whether it gives a table or a list for each side. A tuple inside it is a name."""

    def is_side(part: Any) -> bool:
        return is_table(part) or isinstance(part, (list, range, set)) or np.ndim(part) == 1

    is_short = isinstance(given, (tuple, list)) and len(given) == 2
    return is_short and all(not isinstance(part, tuple) and is_side(part) for part in given)


def two_sided(edges: Edges, given: Any, spell: Spell) -> Edges:
    """With the tails on side 0 and the heads on side 1. ``given`` lists the vertices, if at all."""
    left, right, edges = sides(edges)
    left, right = ([_plain(name) for name in side] for side in (left, right))
    if given is None:
        return _marked(replace(edges, heads=edges.heads + len(left)), left, right)
    if is_pair(given):
        first, second = map(partial(given_vertices, spell=spell), given, (left, right))
    else:
        first = second = given_vertices(given, left + right, spell)
    tails = _rows(first, left, edges.tails, edges, spell)
    heads = _rows(second, right, edges.heads, edges, spell)
    if first is not second:
        columns = _stacked(first.columns, second.columns)
        edges = replace(edges, tails=tails, heads=heads + len(first.names), vertex_data=columns)
        return _marked(edges, first.names, second.names)
    # A row gives a vertex for each side on which its name has an edge.
    is_on = np.zeros((len(first.names), 2), bool)
    is_on[heads, 1] = True
    is_on[:, 0] = ~is_on[:, 1]
    is_on[tails, 0] = True
    vertex, (rows, side) = is_on.cumsum().reshape(-1, 2) - 1, np.nonzero(is_on)
    is_shared = (is_on[:, 0] & is_on[:, 1]).tolist()
    labels = [
        (at, first.names[row]) if is_shared[row] else first.names[row]
        for row, at in zip(rows.tolist(), side.tolist(), strict=True)
    ]
    edges = replace(edges, tails=vertex[tails, 0], heads=vertex[heads, 1], labels=labels)
    return replace(edges, sides=side == 1, vertex_data=first.columns.taken(rows))


def _plain(name: Any) -> Any:
    return name.item() if isinstance(name, np.integer) else name


def _rows(vertices: Vertices, names: list[Any], ends: Any, edges: Edges, spell: Spell) -> Any:
    """The row of vertices for one end of each edge."""
    rows = vertices.rows_of(names, spell)[ends]
    for edge in np.flatnonzero(rows < 0)[:1]:
        raise edges.error(int(edge), vertices.lacks(names[ends[edge]]))
    return rows


def _marked(edges: Edges, left: list[Any], right: list[Any]) -> Edges:
    shared = set(left).intersection(right)
    labels = [
        (side, name) if name in shared else name
        for side, names in enumerate((left, right))
        for name in names
    ]
    return replace(edges, labels=labels, sides=np.arange(len(labels)) >= len(left))


def _stacked(upper: Columns, lower: Columns) -> Columns:
    """One table below the other. A column that only one has is null in the other's rows."""
    at = np.arange(upper.length + lower.length)
    above = upper.taken(np.where(at < upper.length, at, -1))
    below = lower.taken(np.maximum(at - upper.length, -1))

    def column(name: Any) -> Any:
        if name not in upper or name not in lower:
            return (above if name in upper else below)[name]
        if upper[name].dtype == lower[name].dtype:
            return np.ma.concatenate([upper[name], lower[name]])
        return label_cells(upper[name]) + label_cells(lower[name])

    return Columns(len(at), {name: partial(column, name) for name in [*upper, *lower]})


def refuse_pair(given: Any) -> None:
    if is_pair(given):
        raise GraphError("vertices= gives two tables, which needs bipartite=True; or join them")
