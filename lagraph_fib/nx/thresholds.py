"""The sizes, in nodes plus edges, from which a call is faster here than in NetworkX.

Each is a little past the point where the two take equally long on both random graphs and grids,
conversion included, in a process that has loaded our libraries.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from .info import FAMILIES, FAMILY_OF


class Least(NamedTuple):
    """A threshold for a new graph, and one for a graph that is already converted."""

    new: float
    converted: float


# A call here costs a few milliseconds, and up to 1 µs an edge to convert. NetworkX takes 3 to
# 10 µs an edge for most functions.
USUAL = Least(6_000, 6_000)
_SIZES = {
    Least(100, 100): FAMILIES["branchings"],
    Least(1_500, 1_500): f"""
        {FAMILIES["flows"]} {FAMILIES["distances"]}
        katz_centrality eigenvector_centrality square_clustering
        bridges has_bridges weighted_projected_graph
    """,
    Least(6_000, 1_500): """
        shortest_simple_paths hopcroft_karp_matching rich_club_coefficient articulation_points
    """,
    # One pass, at 1 to 3 µs an edge.
    Least(20_000, 6_000): f"""
        {" ".join(name for name in FAMILY_OF if "dijkstra" in name)} modularity greedy_color
    """,
    Least(20_000, 20_000): "maximal_independent_set",
    Least(50_000, 50_000): "hits",  # NetworkX's runs on SciPy
    # Less than converting takes.
    Least(math.inf, 6_000): "is_directed_acyclic_graph",
    Least(math.inf, 20_000): """
        single_source_shortest_path_length single_target_shortest_path_length
        connected_components number_connected_components is_connected
        weakly_connected_components number_weakly_connected_components is_weakly_connected
        ancestors descendants partition_quality
    """,
    # Most of the time goes into keeping NetworkX's order, and into building the tree.
    Least(math.inf, 200_000): "bfs_tree",
}
LEAST_SIZE = {name: least for least, names in _SIZES.items() for name in names.split()}

# A search must also reach this share of the nodes: to repay converting all, or the O(n) of a call.
LEAST_SHARE = Least(1 / 4, 1 / 256)
# A subgraph costs O(m) to pick out, and a batch of pairs O(n).
LEAST_SHARE_OF_A_PART = Least(1 / 2, 1 / 16)
# A search for one target gains once the graph is converted, if the target lies beyond this much.
LEAST_SIZE_OF_A_ROUTE = 1_500
# Each such search left to NetworkX has lost at least what converting this many nodes costs.
NODES_A_ROUTE = 500

# Searches from many sources cost some 20 ms to start and 0.5 ms each, against 1 µs an edge.
LEAST_SIZE_A_SOURCE, LEAST_SIZE_OF_ALL_SOURCES = 1_000, 100_000
LEAST_PAIRS = 1_000
# Here NetworkX's time follows the nodes: its breadth-first search stops once it has seen them all.
LEAST_NODES = {
    "floyd_warshall": 100,
    "floyd_warshall_predecessor_and_distance": 100,
    "floyd_warshall_numpy": 500,
    "all_pairs_shortest_path": 1_000,
    "all_pairs_shortest_path_length": 1_000,
    "average_shortest_path_length": 1_000,
}
