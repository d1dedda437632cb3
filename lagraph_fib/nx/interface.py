"""The object that NetworkX dispatches to.

NumPy, GraphBLAS and Numba load with the first call that runs here, not when NetworkX asks whether
one can or should. An adapter is a function with the name of NetworkX's. It gets the arguments that
it names, with NetworkX's defaults, and declines by raising ``NotImplementedError``.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

import networkx as nx

from ..errors import GraphError
from . import limits, payoff, versions
from .info import FAMILY_OF
from .lazy import following, guarded
from .payoff import is_dismissed
from .signatures import arguments, function, signature

if TYPE_CHECKING:
    from .native import Native

# The generators of these have done all their work once they give an item.
_ALL_AT_ONCE = frozenset({"traversals", "spanning", "components", "structure"})


class Backend:
    """The ``networkx.backends`` entry point."""

    def __init__(self) -> None:
        vars(self).update({name: partial(_call, name) for name in FAMILY_OF})

    def convert_from_nx(self, graph: nx.Graph, *wishes: Any, **named_wishes: Any) -> Any:
        """Wrap a graph. The requested attributes are ignored, since each call reads its own."""
        from .conversion import Converted

        return Converted(graph)

    def convert_to_nx(self, result: Any, *, name: str | None = None) -> Any:
        """Unwrap a graph, or copy a Graph of ours. Results are NetworkX's own types already."""
        return result.to_networkx() if limits.is_native(result) else limits.original(result)

    def can_run(self, name: str, args: Any, kwargs: Any) -> bool | str:
        """True, or the reason why the answer might not be NetworkX's."""
        if is_dismissed(name, args, 0):
            return True  # the call is judged if it is made after all
        if name not in FAMILY_OF:
            return f"{name} is not served"
        if versions.VERSION < versions.OLDEST:
            return False  # the first releases with backends would take a reason for a yes
        given = arguments(name, args, kwargs)
        # A Graph of ours is judged by the call, which can tell the user why it declines.
        return limits.is_native(given["G"]) or limits.objection(name, given) or True

    def should_run(self, name: str, args: Any, kwargs: Any) -> bool | str:
        """True, or the reason why NetworkX is likely to be faster."""
        if is_dismissed(name, args, 1):
            return "the last such calls on this graph were better left to NetworkX"
        if name not in FAMILY_OF:
            return f"{name} is not served"
        given = arguments(name, args, kwargs)
        return limits.is_native(given["G"]) or payoff.objection(name, given) or True


def _call(name: str, /, *args: Any, **kwargs: Any) -> Any:
    signature(name).bind(*args, **kwargs)  # a wrong call gets its TypeError
    given = arguments(name, args, kwargs)
    return (_on_native if limits.is_native(given["G"]) else _on_converted)(name, given)


def _on_converted(name: str, given: dict[str, Any]) -> Any:
    if reason := limits.objection(name, given):
        raise NotImplementedError(reason)
    converted = given["G"] = given["G"].current()
    result = _adapted(name, given)
    if not isinstance(result, Iterator):
        return result
    _, *keys = signature(name).parameters
    options = {key: given[key] for key in keys if key in given}
    theirs = partial(inspect.unwrap(function(name)), converted.source, **options)
    is_by_node = FAMILY_OF[name] in ("paths", "all_pairs")
    is_live = is_by_node or name == "jaccard_coefficient"
    return following(converted.source, result, theirs, is_live=is_live, is_by_node=is_by_node)


def _on_native(name: str, given: dict[str, Any]) -> Any:
    from .native import answer

    has_ends = given.get("source") is not None and given.get("target") is not None
    is_search = FAMILY_OF[name] == "paths" or name.startswith("astar")
    is_local = is_search and (has_ends or given.get("cutoff") is not None)
    if isinstance(given.get("sources"), Iterator) and is_local:  # it may be read twice
        given["sources"] = list(given["sources"])
    return answer(given["G"], lambda G: _explained(name, G, given | {"G": G}), is_local)


def _explained(name: str, G: Native, given: dict[str, Any]) -> Any:
    try:
        if reason := limits.objection(name, given, is_checked=True):
            raise NotImplementedError(reason)
        G.warn_of_lost_weights(given)
        result = _adapted(name, given)
    except NotImplementedError as error:
        if versions.VERSION < versions.OLDEST or _may_fall_back():
            raise
        # NetworkX would catch a NotImplementedError, and raise its own without the reason.
        raise nx.NetworkXNotImplemented(
            f"lagraph_fib declines this call of {name}: {error}. To run it in NetworkX, pass "
            "G.to_networkx(), or set nx.config.fallback_to_nx = True"
        ) from error
    if not isinstance(result, Iterator):
        return result
    return guarded(result, G.has_changed, is_live=FAMILY_OF[name] not in _ALL_AT_ONCE)


def _may_fall_back() -> bool:
    priorities = nx.config.backend_priority.values()
    return nx.config.fallback_to_nx or any("networkx" in names for names in priorities)


def _adapted(name: str, given: dict[str, Any]) -> Any:
    adapter, taken = _adapter(name)
    graph_key, *keys = parameters = signature(name).parameters
    for key in given.keys() - taken - limits.HINTS - {graph_key}:
        # Such as distances that are known already, or a parameter of a later NetworkX.
        if key not in keys or given[key] is not parameters[key].default:
            raise NotImplementedError(f"{name} is not served with the argument {key}")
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


backend = Backend()
