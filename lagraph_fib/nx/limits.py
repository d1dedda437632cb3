"""The calls that the backend declines, as far as a check in constant time can tell.

NetworkX asks before every call, however small, so only the first few edges are read here. An
adapter declines later if the rest of the graph gives it cause, and NetworkX treats both alike.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import chain, islice
from numbers import Integral
from typing import Any

import networkx as nx

from . import versions
from .info import FAMILIES, NAME
from .notes import notes

# Enough to meet an attribute of the wrong type.
EDGES_SAMPLED = 64
# Arguments that change only how NetworkX gets to its answer, or matter only in a declined call.
HINTS = frozenset({"heuristic", "heap", "usebounds", "theta", "Q", "n_samples", "seed"})
_UNDIRECTED_ONLY = frozenset(
    {"square_clustering", "hopcroft_karp_matching", "weighted_projected_graph"}
)
_DIRECTED_ONLY = frozenset({"max_flow_min_cost", *FAMILIES["branchings"].split()})


def is_native(graph: Any) -> bool:
    """Whether it is this package's Graph. Asking does not load GraphBLAS."""
    return getattr(graph, "__networkx_backend__", None) == NAME and hasattr(graph, "to_networkx")


def original(graph: Any) -> Any:
    """The NetworkX graph behind a converted one; anything else as it is."""
    return graph.source if getattr(graph, "__networkx_backend__", None) == NAME else graph


def objection(name: str, given: dict[str, Any], is_checked: bool = False) -> str | None:
    """A graph that ``is_checked`` is known to hold plain edges with numbers for weights."""
    if reason := versions.objection(name, given):
        return reason
    G = given["G"] if is_checked else original(given["G"])
    cutoff = given.get("cutoff", given.get("radius"))
    if not is_checked and (not isinstance(G, nx.Graph) or type(G).adj not in _PLAIN_ADJACENCY):
        return f"{type(G).__name__} does not hold its edges as NetworkX's graphs do"
    if name in (_UNDIRECTED_ONLY if G.is_directed() else _DIRECTED_ONLY):
        return f"{name} is not served for {'' if G.is_directed() else 'un'}directed graphs"
    if given.get("neighbors") is not None:
        return "the neighbours come from a function, not from the graph"
    if cutoff and given.get("heuristic"):
        return "with a cutoff, the heuristic can change the answer"
    if cutoff is not None and (isinstance(cutoff, bool) or type_objection([cutoff])):
        return "the cutoff is not an int or a float"
    if cutoff is not None and not cutoff >= 0:
        return "the cutoff is negative or NaN"
    if name.endswith("_subset") and (reason := _subset_objection(G, given)):
        return reason
    weight = given.get("weight", given.get("distance", given.get("attr")))
    if callable(weight) or callable(given.get("capacity")):
        return "the weight or the capacity is a function"
    return None if weight is None or is_checked else _weight_objection(G, weight)


def _weight_objection(G: nx.Graph, weight: Any) -> str | None:
    """A graph that passes is sampled once."""
    kept, key = notes(G), ("numeric", weight)
    if key not in kept:
        if reason := type_objection(_first_weights(G, weight)):
            return reason
        kept[key] = True
    return None


def type_objection(weights: Iterable[Any]) -> str | None:
    """Fractions, decimals and narrow floats have an arithmetic of their own, and None has none."""
    for kind in set(map(type, weights)):
        if not issubclass(kind, (int, float, Integral)):
            return f"a weight is of type {kind.__name__}, not int or float"
    return None


_PLAIN_ADJACENCY = [kind.adj for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)]


def _first_weights(G: nx.Graph, weight: Any) -> list[Any]:
    data = chain.from_iterable(row.values() for row in islice(G._adj.values(), EDGES_SAMPLED))
    if G.is_multigraph():
        data = chain.from_iterable(parallel.values() for parallel in data)
    return [attributes.get(weight, 1) for attributes in islice(data, EDGES_SAMPLED)]


def _subset_objection(G: nx.Graph, given: dict[str, Any]) -> str | None:
    sources, targets = given["sources"], given["targets"]
    if not (isinstance(sources, Collection) and isinstance(targets, Collection)):
        return "the sources or the targets can be read only once"
    if len(targets) < len(G) or not set(targets).issuperset(G):
        return "the targets are not all of the nodes"
    return "a source is repeated" if len(set(sources)) < len(sources) else None
