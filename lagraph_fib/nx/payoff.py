"""Whether a call is likely to be faster here than in NetworkX, conversion included.

The sizes count nodes plus edges. Each is a little past the point where the two take equally long
on both random graphs and grids, in a process that has loaded our libraries.
"""

from __future__ import annotations

from itertools import accumulate
from typing import Any

import networkx as nx

from .info import FAMILY_OF, NAME
from .limits import original

# A call here costs some 5 ms, and 1 µs an edge to convert. NetworkX takes 3 to 10 µs an edge for
# most functions,
LEAST_SIZE = 6_000
# but only 1 to 3 µs for Dijkstra's algorithm and modularity,
LEAST_SIZE_FOR_ONE_PASS = 20_000
# and less than converting does for a plain traversal, which gains only on a converted graph.
TRAVERSALS = frozenset(
    """
    single_source_shortest_path_length single_target_shortest_path_length
    connected_components number_connected_components is_connected
    weakly_connected_components number_weakly_connected_components is_weakly_connected
    """.split()  # noqa: SIM905
)
# Searches from many sources cost some 20 ms to start and 0.5 ms each, against 1 µs an edge.
LEAST_SIZE_A_SOURCE, LEAST_SIZE_OF_ALL_SOURCES = 1_000, 100_000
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
_PASSED_ON = "NetworkX passes this on to a function that is judged for itself"
_LISTS = "the time goes into making the lists"
NEVER = {
    "node_connected_component": _LOCAL,
    "shortest_path": _PASSED_ON,
    "shortest_path_length": _PASSED_ON,
    "single_source_shortest_path": _LISTS,
    "single_target_shortest_path": _LISTS,
}


def objection(name: str, given: dict[str, Any]) -> str | None:
    if name in NEVER:
        return NEVER[name]
    if given.get("core_number") is not None:
        return "the core numbers are known already"
    # Bellman-Ford cannot stop at a target.
    narrowing = ["cutoff", "u", "nodes"] + ["target"] * ("source" in given or "sources" in given)
    if "bellman_ford" not in name and any(given.get(key) is not None for key in narrowing):
        return _LOCAL
    G = original(given["G"])
    if name in TRAVERSALS and not _is_converted(G):
        return "converting the graph takes longer than NetworkX's traversal"
    if name in LEAST_NODES:
        is_large = len(G) >= LEAST_NODES[name]
    else:
        is_large = _has_size(G, _least_size(name, given, G))
    return None if is_large else "the graph is too small to repay the fixed costs"


def _least_size(name: str, given: dict[str, Any], G: nx.Graph) -> float:
    if FAMILY_OF[name] in ("all_pairs", "centrality"):
        sources = given.get("k") or len(given.get("sources", G))
        return max(LEAST_SIZE_A_SOURCE, LEAST_SIZE_OF_ALL_SOURCES / max(sources, 1))
    if name in TRAVERSALS or (
        ("dijkstra" in name or name == "modularity") and not _is_converted(G)
    ):
        return LEAST_SIZE_FOR_ONE_PASS
    return LEAST_SIZE


def _is_converted(G: nx.Graph) -> bool:
    cache = getattr(G, "__networkx_cache__", None) or {}
    kept = cache.get("backends", {}).get(NAME, {}).values()
    return nx.config.cache_converted_graphs and any(getattr(one, "is_read", False) for one in kept)


def _has_size(G: nx.Graph, size: float) -> bool:
    """Stops counting at the size, so that asking costs no more on a large graph."""
    entries = (size - len(G)) * (1 if G.is_directed() else 2)
    return any(total >= entries for total in accumulate(map(len, G._adj.values()), initial=0))
