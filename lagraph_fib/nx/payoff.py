"""Whether a call is likely to be faster here than in NetworkX, conversion included.

The sizes count nodes plus edges. Each is a little past the point where the two take equally long
on both random graphs and grids, in a process that has loaded our libraries. A search is judged by
the part of the graph that it reaches.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import islice
from typing import Any, NamedTuple

import networkx as nx

from .info import FAMILY_OF, NAME
from .limits import original
from .notes import is_converted, notes
from .reach import has_size, reach


class Least(NamedTuple):
    """The size from which a call gains: on a new graph, and on one that is converted."""

    new: float
    converted: float


# A call here costs some 5 ms, and 1 µs an edge to convert. NetworkX takes 3 to 10 µs an edge for
# most functions,
USUAL = Least(6_000, 6_000)
# but only 1 to 3 µs for Dijkstra's algorithm and modularity,
ONE_PASS = Least(20_000, 6_000)
# and less than converting does for a plain traversal.
TRAVERSAL = Least(math.inf, 20_000)
LEAST_SIZE = {
    name: least
    for least, names in {
        ONE_PASS: " ".join(name for name in FAMILY_OF if "dijkstra" in name) + " modularity",
        TRAVERSAL: """
            single_source_shortest_path_length single_target_shortest_path_length
            connected_components number_connected_components is_connected
            weakly_connected_components number_weakly_connected_components is_weakly_connected
        """,
    }.items()
    for name in names.split()
}
# A search must also reach this share of the nodes: to repay converting all, or the O(n) of a call.
LEAST_SHARE = Least(1 / 4, 1 / 256)
# Finding that out can cost half of what a short search does. So after this many calls of a search
# on one graph have been declined in a row, only one in so many is looked into.
STREAK = 32

# Searches from many sources cost some 20 ms to start and 0.5 ms each, against 1 µs an edge.
LEAST_SIZE_A_SOURCE, LEAST_SIZE_OF_ALL_SOURCES = 1_000, 100_000
SOURCES_SAMPLED = 8
# Here NetworkX's time follows the nodes: its breadth-first search stops once it has seen them all.
LEAST_NODES = {
    "floyd_warshall": 100,
    "floyd_warshall_predecessor_and_distance": 100,
    "floyd_warshall_numpy": 500,
    "all_pairs_shortest_path": 1_000,
    "all_pairs_shortest_path_length": 1_000,
    "average_shortest_path_length": 1_000,
}

_LOCAL = "NetworkX may need to read only a small part of the graph"
_CONVERTING = "converting the graph takes longer than NetworkX's traversal"
_SMALL = "the graph is too small to repay the fixed costs"
_PASSED_ON = "NetworkX passes this on to a function that is judged for itself"
_LISTS = "the time goes into making the lists"
NEVER = {
    "node_connected_component": _LOCAL,
    "shortest_path": _PASSED_ON,
    "shortest_path_length": _PASSED_ON,
    "single_source_shortest_path": _LISTS,
    "single_target_shortest_path": _LISTS,
}
# The arguments with which NetworkX has less to do.
_NARROWING = ("cutoff", "u", "nodes", "core_number", "sp")


def is_dismissed(name: str, args: Any, step: int) -> bool:
    """Whether a search is left to NetworkX unseen. ``step`` is added to the streak if so."""
    try:
        kept = args[0].__networkx_cache__[NAME]
    except (AttributeError, LookupError, TypeError):
        return False
    streak = kept.get(name, 0)
    if streak < STREAK or not streak % STREAK:
        return False
    kept[name] = streak + step
    return True


def objection(name: str, given: dict[str, Any]) -> str | None:
    if name in NEVER:
        return NEVER[name]
    for key in _NARROWING:
        if given.get(key) is not None:
            return f"with the argument {key}, {_LOCAL}"
    G = original(given["G"])
    judge = _JUDGES.get(FAMILY_OF[name], _whole)
    reason = judge(name, given, G)
    if judge is _search:
        kept = notes(G)
        kept[name] = kept.get(name, 0) + 1 if reason else 0
    return reason


def _whole(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    size = LEAST_SIZE.get(name, USUAL)[is_converted(G)]
    if size == math.inf:
        return _CONVERTING
    return None if has_size(G, size) else _SMALL


def _search(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    """From ``source`` or ``sources``, or else backwards from ``target``."""
    if "source" in given:
        starts = [given["source"]]
    elif "sources" in given:
        starts = given["sources"]
    elif "target" in given:
        starts = [given["target"]]
    else:
        return _whole(name, given, G)
    backward = "source" not in given and "sources" not in given
    if not backward and given.get("target") is not None and "bellman_ford" not in name:
        return _LOCAL  # Bellman-Ford alone cannot stop at a target
    converted = is_converted(G)
    size = LEAST_SIZE.get(name, USUAL)[converted]
    if size == math.inf:
        return _CONVERTING
    try:
        nodes = len(G._adj) * LEAST_SHARE[converted]
        is_far = isinstance(starts, Collection) and reach(G, starts, nodes, size, backward=backward)
    except (KeyError, TypeError):
        return "a node is not in the graph"
    return None if is_far else _LOCAL


def _from_many(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    sources = given.get("k") or len(given.get("sources") or G)
    size = max(LEAST_SIZE_A_SOURCE, LEAST_SIZE_OF_ALL_SOURCES / max(sources, 1))
    nodes = LEAST_NODES.get(name, 0)
    if len(G) < nodes or not (nodes or has_size(G, size)):
        return _SMALL
    if "betweenness" in name or "floyd" in name:  # NetworkX too pays O(n) for each source
        return None
    size, nodes = size * (not nodes), max(nodes, len(G) * LEAST_SHARE.converted)
    sample = islice(G, 0, None, -(-len(G) // SOURCES_SAMPLED))
    backward = name == "closeness_centrality"
    far = sum(reach(G, [node], nodes, size, backward=backward) is not None for node in sample)
    return None if 2 * far >= SOURCES_SAMPLED else "most searches reach little of the graph"


_JUDGES = {"paths": _search, "all_pairs": _from_many, "centrality": _from_many}
