"""NetworkX's functions and their parameters, as the installed release has them."""

from __future__ import annotations

import inspect
from functools import cache
from typing import Any

import networkx as nx


@cache
def function(name: str) -> Any:
    homes = (nx, nx.community, nx.bipartite, nx.tree.branchings)
    return next(getattr(home, name) for home in homes if hasattr(home, name))


@cache
def signature(name: str) -> inspect.Signature:
    """Without the parameters that dispatching adds."""
    parameters = inspect.signature(function(name)).parameters
    return inspect.Signature([p for p in parameters.values() if not p.name.startswith("backend")])


def arguments(name: str, args: Any, kwargs: Any) -> dict[str, Any]:
    """Each by its name, and the graph as ``G`` too. Unchecked, for a tenth of ``bind``'s time."""
    names, defaults = _parameters(name)
    given = defaults | kwargs
    given.update(zip(names, args, strict=False))
    given["G"] = given[names[0]]
    return given


@cache
def _parameters(name: str) -> tuple[list[str], dict[str, Any]]:
    parameters = signature(name).parameters
    defaults = {key: p.default for key, p in parameters.items() if p.default is not p.empty}
    return list(parameters), defaults
