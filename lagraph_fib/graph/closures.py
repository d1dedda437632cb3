"""Keeps an edge that a user has closed, by setting it to +inf, out of every answer.

A short search cannot afford to check the whole of a large matrix for edits, so it may run on cached
copies from before an edit. Afterwards it checks only the rows that its answer used.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, TypeVar, cast

from graphblas import Matrix, Vector, monoid

from ..errors import GraphError
from ..grb import Scratch, bulk, where
from .graph import Graph
from .prepared import PreparedGraph

Search = TypeVar("Search", bound=Callable[..., Any])

SUMMED_PER_COPIED = 32  # summing this many entries takes as long as copying one out with its row


def avoids_closed_edges(used: Callable[[PreparedGraph, Any], Any]) -> Callable[[Search], Search]:
    """Run a search again if it met an edit that had gone unnoticed.

    ``used(G, answer)`` gives the vertices whose edges count: a Vector, an index list or ``None``.
    """

    def decorate(search: Search) -> Search:
        @wraps(search)
        def checked(G: Any, *args: Any, **kwargs: Any) -> Any:
            if not isinstance(G, Graph) or not (graph := G._prepared).may_hide_a_closure:
                return search(G, *args, **kwargs)
            args = tuple(map(_repeatable, args))
            kwargs = {name: _repeatable(value) for name, value in kwargs.items()}
            try:
                answer = search(G, *args, **kwargs)
            except GraphError:
                if not graph.refresh(thorough=True):
                    raise
            else:
                if answer is None or not _notices_closure(graph, used(graph, answer)):
                    return answer
            return search(G, *args, **kwargs)

        return cast(Search, checked)

    return decorate


def _repeatable(argument: Any) -> Any:
    return list(argument) if isinstance(argument, Iterator) else argument


def _notices_closure(G: PreparedGraph, vertices: Any) -> bool:
    if vertices is None:
        return False
    is_vector = isinstance(vertices, Vector)
    count = bulk.nvals(vertices) if is_vector else len(vertices)
    if count * SUMMED_PER_COPIED > G.n:
        return G.refresh(thorough=True)
    tails = bulk.indices(vertices) if is_vector else vertices
    with Scratch() as scratch:
        rows = scratch.hold(Matrix(G.A.dtype, count, G.n))
        G.read_rows(rows, tails)
        if bulk.reduce(rows, monoid.max[rows.dtype]) < math.inf:
            return False
        closed = scratch.hold(where(rows, "==", math.inf).new())
        bulk.extract(rows, G.edges, tails)
        if not scratch.hold(rows.dup(mask=closed.S)).nvals:
            return False  # they were known to be closed
    G.clear_cache()
    return True
