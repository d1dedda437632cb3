"""Gives what an algorithm found on a compacted graph back in the user's indices."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from graphblas import Matrix, Vector

from ..grb import release
from . import groups
from .compaction import widened
from .graph import Graph
from .inputs import Arrival
from .naming import Naming
from .prepared import PreparedGraph
from .results import Result

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def in_user_indices(
    *, of_vertices: bool | tuple[bool, ...] = False, rows: str | None = None
) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
    """For a public function that takes a graph first, and returns Vectors or Matrices by vertex.

    They may be bare, in a tuple or list, or the fields of a Result. ``of_vertices`` says that the
    values of a bare one are vertices, or says so for each of a tuple; a Result's ``Layout`` says it
    for the fields. ``rows`` names an argument which, if given, lists the vertex of each row.

    A call from another algorithm passes a PreparedGraph, and its answer stays compact.
    """

    def decorate(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
        names = list(inspect.signature(function).parameters)

        @wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            G = args[0] if args else kwargs.get(names[0])
            if isinstance(G, Graph):
                answer = function(*args, **kwargs)
                naming = G._prepared.naming  # as the call left it, if it met an edit
            elif G is None or isinstance(G, (PreparedGraph, Arrival)):
                return function(*args, **kwargs)
            else:
                arrival = Arrival(G)
                if args:
                    args = (arrival, *args[1:])
                else:
                    kwargs[names[0]] = arrival
                answer = function(*args, **kwargs)
                naming = arrival.naming
            if not naming.is_compacted:
                return answer
            given = dict(zip(names, args, strict=False)) | kwargs
            by_source = rows is not None and given.get(rows) is not None
            return _outside(answer, naming, of_vertices, by_source)

        return cast(Callable[Arguments, Answer], call)

    return decorate


def _outside(answer: Any, naming: Naming, of_vertices: Any, by_source: bool) -> Any:
    if isinstance(answer, Result):
        return answer._converted(lambda x, flag: _outside(x, naming, flag, by_source))
    if isinstance(answer, (tuple, list)):
        flags = of_vertices if isinstance(of_vertices, tuple) else [of_vertices] * len(answer)
        parts = zip(answer, flags, strict=True)
        return type(answer)(_outside(part, naming, flag, by_source) for part, flag in parts)
    if not isinstance(answer, (Vector, Matrix)) or answer.shape[-1] == naming.size:
        return answer  # which another public function may have widened
    axes = [naming] * answer.ndim
    if by_source and isinstance(answer, Matrix):
        axes[0] = Naming(answer.nrows)
    wide = widened(answer, *axes, values=naming if of_vertices else None)
    release(answer)
    return groups.marked_like(answer, wide)
