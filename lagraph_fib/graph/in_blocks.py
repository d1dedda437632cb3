"""What the algorithms know of a graph that a cluster holds: which take it, and how they hand on."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..errors import GraphError

Algorithm = TypeVar("Algorithm", bound=Callable[..., Any])


class InBlocks(ABC):
    """The base of ``DistributedGraph``, which lies in a higher layer than the algorithms."""

    @abstractmethod
    def _algorithm(self, name: str) -> Callable[..., Any]:
        """The distributed form of a public function. It has those parameters that it supports."""


def or_distributed(function: Algorithm) -> Algorithm:
    """Run the distributed form on a graph in blocks, and refuse the options that it lacks."""
    signature, name = inspect.signature(function), function.__name__

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        if not isinstance(G := args[0] if args else kwargs.get("G"), InBlocks):
            return function(*args, **kwargs)
        distributed, given = G._algorithm(name), signature.bind(*args, **kwargs)
        given.apply_defaults()
        supported = inspect.signature(distributed).parameters
        for option, value in given.arguments.items():
            if option not in supported and value is not signature.parameters[option].default:
                raise lacking(name, f"{option}=")
        return distributed(*(given.arguments[option] for option in supported))

    return cast(Algorithm, call)


def lacking(algorithm: str, option: str) -> GraphError:
    return GraphError(f"{algorithm} does not take {option} on a DistributedGraph; leave it out")


def refuse_distributed(source: Any) -> None:
    if isinstance(source, InBlocks):
        raise TypeError(
            "a DistributedGraph works only with bfs, sssp, pagerank, connected_components and its "
            "own vxm; every other function needs a graph on one machine"
        )
