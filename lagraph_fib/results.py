"""What the results of several algorithms share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from graphblas import Vector

from .errors import GraphError
from .grb import bulk


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A few GraphBLAS objects, and the graph's labels for showing them."""

    _labels: Sequence[Any] | None = field(default=None, kw_only=True)


def follow_parents(parent: Vector | None, vertex: int) -> list[int] | None:
    """The path from its source to a vertex, or ``None`` if the vertex was not reached."""
    if parent is None:
        raise GraphError("paths need parents; search again with parents=True")
    before = bulk.get(parent, vertex)
    if before is None:
        return None
    path = [vertex]
    while before != path[-1]:
        path.append(before)
        before = bulk.get(parent, before)
    return path[::-1]
