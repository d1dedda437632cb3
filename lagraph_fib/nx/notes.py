"""What the backend remembers of a user's graph, for as long as the graph does not change.

NetworkX empties ``G.__networkx_cache__`` at each change. Pickles include it, so it gets only plain
data, which loads without this package.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import networkx as nx

from .info import NAME


def notes(G: nx.Graph) -> dict[Any, Any]:
    cache = getattr(G, "__networkx_cache__", None)
    return {} if cache is None else cache.get(NAME) or cache.setdefault(NAME, {})


def can_be_kept(G: nx.Graph) -> bool:
    """Whether a conversion would serve later calls too."""
    has_cache = getattr(G, "__networkx_cache__", None) is not None
    return has_cache and nx.config.cache_converted_graphs and not hasattr(G, "_graph")


def is_converted(G: nx.Graph) -> bool:
    cache = getattr(G, "__networkx_cache__", None) or {}
    kept = cache.get("backends", {}).get(NAME)
    if not kept or not nx.config.cache_converted_graphs:
        return False
    return any(getattr(one, "is_read", False) for one in kept.values())


def watch(G: nx.Graph) -> Callable[[], bool]:
    """A test of whether the graph has changed since now. Without a cache, only its size tells."""
    while hasattr(G, "_graph"):  # a view changes with the graph behind it
        G = G._graph
    size, kept = len(G), notes(G)
    is_noted = notes(G) is kept
    return lambda: len(G) != size or (is_noted and notes(G) is not kept)
