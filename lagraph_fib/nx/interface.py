"""The object that NetworkX dispatches to.

NumPy, GraphBLAS and Numba load with the first call that runs here, not when NetworkX asks whether
one can or should. An adapter is a function with the name of NetworkX's. It gets the arguments that
it names, with NetworkX's defaults, and declines by raising ``NotImplementedError``.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any

import networkx as nx

from ..errors import GraphError
from . import limits, payoff
from .info import FAMILY_OF


class Backend:
    """The ``networkx.backends`` entry point."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in FAMILY_OF:
            raise AttributeError(f"the lagraph_fib backend does not serve {name!r}")
        return partial(_call, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *FAMILY_OF]

    def convert_from_nx(self, graph: nx.Graph, *wishes: Any, **named_wishes: Any) -> Any:
        """Wrap a graph. The attributes wished for do not matter: each call reads its own."""
        from .conversion import Converted

        return Converted(graph)

    def convert_to_nx(self, result: Any, *, name: str | None = None) -> Any:
        """Unwrap a graph. Results are NetworkX's own types already."""
        return limits.original(result)

    def can_run(self, name: str, args: Any, kwargs: Any) -> bool | str:
        """True, or the reason why the answer might not be NetworkX's."""
        if name not in FAMILY_OF:
            return f"{name} is not served"
        return limits.objection(name, _arguments(name, args, kwargs)) or True

    def should_run(self, name: str, args: Any, kwargs: Any) -> bool | str:
        """True, or the reason why NetworkX is likely to be faster."""
        if name not in FAMILY_OF:
            return f"{name} is not served"
        return payoff.objection(name, _arguments(name, args, kwargs)) or True


backend = Backend()


def _call(name: str, /, *args: Any, **kwargs: Any) -> Any:
    given = _arguments(name, args, kwargs)
    adapter, taken = _adapter(name)
    for key, parameter in _signature(name).parameters.items():
        # A later NetworkX may have more parameters.
        if key not in taken | limits.HINTS and given[key] is not parameter.default:
            raise NotImplementedError(f"{name} is not served with the argument {key}")
    given["G"] = given["G"].current()
    try:
        return adapter(**{key: given[key] for key in taken & given.keys()})
    except MemoryError:  # some are GraphErrors too, but NetworkX would need even more
        raise
    except (GraphError, OverflowError) as error:
        raise NotImplementedError(str(error)) from error


@cache
def _adapter(name: str) -> tuple[Callable[..., Any], frozenset[str]]:
    adapter = getattr(import_module(f".{FAMILY_OF[name]}", __package__), name)
    return adapter, frozenset(inspect.signature(adapter).parameters)


@cache
def _signature(name: str) -> inspect.Signature:
    """NetworkX's, without the parameters that dispatching adds."""
    home = nx.community if FAMILY_OF[name] == "community" else nx
    parameters = inspect.signature(getattr(home, name)).parameters
    return inspect.Signature([p for p in parameters.values() if not p.name.startswith("backend")])


def _arguments(name: str, args: Any, kwargs: Any) -> dict[str, Any]:
    bound = _signature(name).bind(*args, **kwargs)
    bound.apply_defaults()
    return bound.arguments
