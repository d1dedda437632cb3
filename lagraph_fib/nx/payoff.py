"""Whether a call is likely to be faster here than in NetworkX, conversion included.

A call on the whole graph is judged by the graph's size, and a search by the part that it reaches.
Each judge returns its reason to decline, or ``None``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from itertools import islice
from numbers import Real
from typing import Any

import networkx as nx

from . import thresholds as least
from .info import FAMILY_OF, NAME
from .limits import original
from .notes import can_be_kept, is_converted, notes
from .reach import has_size, reach

SOURCES_SAMPLED = 8
# Judging a search can cost half of what a short one does. So after this many calls of a search on
# one graph have been declined in a row, only one in so many is looked into.
STREAK = 32

_LOCAL = "NetworkX may need to read only a small part of the graph"
_CONVERTING = "converting the graph takes longer than NetworkX's own pass"
_SMALL = "the graph is too small to repay the fixed costs"
_NOT_YET = "too few routes have been asked for to repay converting the graph"
NEVER = {
    name: reason
    for reason, names in {
        _LOCAL: """
            node_connected_component has_path bidirectional_shortest_path
            descendants_at_distance is_biconnected
        """,
        "NetworkX searches only as far as the generator is read": """
            bfs_edges generic_bfs_edges bfs_predecessors bfs_successors bfs_layers
            bfs_labeled_edges dfs_edges dfs_preorder_nodes dfs_postorder_nodes
        """,
        "keeping NetworkX's order costs as much as its search": """
            dfs_tree dfs_predecessors dfs_successors
        """,
        "a program may count on NetworkX's order, which is one of many": "topological_sort",
        "it reads no edge": "is_partition",
        "NetworkX passes this on to a function that is judged for itself": """
            shortest_path shortest_path_length
        """,
        "the time goes into making the answer": """
            single_source_shortest_path single_target_shortest_path maximal_matching
            degree_centrality in_degree_centrality out_degree_centrality
        """,
    }.items()
    for name in names.split()
}
# The arguments with which NetworkX has less to do.
_NARROWING = frozenset({"cutoff", "u", "v", "nodes", "nbunch", "core_number", "depth_limit"})
_BACKWARD = frozenset({"single_target_shortest_path_length", "ancestors", "closeness_centrality"})


def is_dismissed(name: str, args: Any, step: int) -> bool:
    """Whether to leave a search to NetworkX without judging it. If so, lengthen the streak."""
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
    # In these ``nodes`` is where it starts, or a side.
    if name not in ("maximal_independent_set", "weighted_projected_graph"):
        for key in _NARROWING.intersection(given):
            if given[key] is not None:
                return f"with the argument {key}, {_LOCAL}"
    if given.get("usebounds"):
        return f"with bounds, {_LOCAL}"
    if given.get("sort_neighbors") is not None:
        return "the time goes into calling sort_neighbors"
    G, judge = original(given["G"]), _JUDGES.get(name) or _JUDGES.get(FAMILY_OF[name], _whole)
    try:
        reason = judge(name, given, G)
    except (KeyError, TypeError):
        return "a node is not in the graph"
    if judge in (_search, _neighbourhood):
        kept = notes(G)
        kept[name] = kept.get(name, 0) + 1 if reason not in (None, _NOT_YET) else 0
    return reason


def _least_size(name: str, G: nx.Graph) -> float:
    return least.LEAST_SIZE.get(name, least.USUAL)[is_converted(G)]


def _whole(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    if (size := _least_size(name, G)) == math.inf:
        return _CONVERTING
    return None if has_size(G, size) else _SMALL


def _search(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    starts = given["sources"] if "sources" in given else [given.get("source", given.get("target"))]
    if not isinstance(starts, Collection):
        return "the sources can be read only once"
    # Bellman-Ford alone cannot stop at a target.
    if given.get("target") is not None and name not in _BACKWARD and "bellman_ford" not in name:
        return _route(name, given, G, *starts) if len(starts) == 1 else _LOCAL
    if (size := _least_size(name, G)) == math.inf:
        return _CONVERTING
    nodes = len(G) * least.LEAST_SHARE[is_converted(G)]
    backward = name in _BACKWARD or bool(given.get("reverse"))
    return None if reach(G, starts, nodes, size, backward=backward) else _LOCAL


def _route(name: str, given: dict[str, Any], G: nx.Graph, source: Any) -> str | None:
    """The target must be far away. For a bidirectional search, both halves must be large."""
    if name.startswith("astar") and given["heuristic"] is not None:
        return f"with a heuristic, {_LOCAL}"
    target, converted = given["target"], is_converted(G)
    size: float = least.LEAST_SIZE_OF_A_ROUTE
    nodes, is_two_way = 0.0, name == "bidirectional_dijkstra"
    if is_yen := name == "shortest_simple_paths":  # begins with a search of the whole graph
        nodes, size = len(G) * least.LEAST_SHARE[converted], _least_size(name, G)
        is_two_way = given["weight"] is None
    ahead = reach(G, [source], nodes, size, avoiding={target})
    if not ahead or (
        is_two_way and not reach(G, [target], nodes, size, avoiding=ahead, backward=True)
    ):
        return _LOCAL
    if converted or is_yen:
        return None
    kept, key = notes(G), ("routes", name)
    kept[key] = kept.get(key, 0) + 1
    return None if can_be_kept(G) and kept[key] > 2 + len(G) / least.NODES_A_ROUTE else _NOT_YET


def _neighbourhood(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    if given["distance"] is not None or not isinstance(given["radius"], Real):
        return _LOCAL
    nodes = len(G) * least.LEAST_SHARE_OF_A_PART[is_converted(G)]
    is_wide = reach(G, [given["n"]], nodes, _least_size(name, G), steps=given["radius"])
    return None if is_wide else _LOCAL


def _pairs(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    pairs = len(G) ** 2 / 4 if given["ebunch"] is None else len(given["ebunch"])
    if is_converted(G):
        is_enough = pairs >= len(G) * least.LEAST_SHARE_OF_A_PART.converted
    else:
        is_enough = not has_size(G, pairs / least.LEAST_SHARE.new)
    return None if is_enough and pairs >= least.LEAST_PAIRS else "there are too few pairs"


def _from_many(name: str, given: dict[str, Any], G: nx.Graph) -> str | None:
    sources = given.get("k") or len(given.get("sources") or G)
    size = max(least.LEAST_SIZE_A_SOURCE, least.LEAST_SIZE_OF_ALL_SOURCES / max(sources, 1))
    nodes: float = least.LEAST_NODES.get(name, 0)
    if len(G) < nodes or not (nodes or has_size(G, size)):
        return _SMALL
    if "betweenness" in name or "floyd" in name:  # NetworkX too pays O(n) for each source
        return None
    size, nodes = size * (not nodes), max(nodes, len(G) * least.LEAST_SHARE.converted)
    sample = islice(G, 0, None, -(-len(G) // SOURCES_SAMPLED))
    far = sum(bool(reach(G, [node], nodes, size, backward=name in _BACKWARD)) for node in sample)
    return None if 2 * far >= SOURCES_SAMPLED else "most searches reach little of the graph"


# By function, or else by family.
_JUDGES: dict[str, Callable[[str, dict[str, Any], nx.Graph], str | None]] = {
    "negative_edge_cycle": _whole,
    "ego_graph": _neighbourhood,
    "jaccard_coefficient": _pairs,
    "paths": _search,
    "routes": _search,
    "layers": _search,
    "traversals": _search,
    "all_pairs": _from_many,
    "centrality": _from_many,
}
