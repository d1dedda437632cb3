"""Where NetworkX's releases differ, and the calls that are left to the older ones."""

from __future__ import annotations

import re
from typing import Any

import networkx as nx

VERSION = tuple(map(int, re.findall(r"\d+", nx.__version__)[:2]))
# Before this, a backend could not decline a call once it had begun.
OLDEST = (3, 4)
# The release from which a function does what its adapter does,
_SINCE = dict.fromkeys(
    """
    shortest_path shortest_path_length single_target_shortest_path_length
    k_core k_shell k_crust k_corona square_clustering bfs_layers
    """.split(),  # noqa: SIM905
    (3, 5),
)
# and from which it scales a sample of sources as its adapter does.
_SAMPLED_SINCE = {"betweenness_centrality": (3, 5), "edge_betweenness_centrality": (3, 6)}


def objection(name: str, given: dict[str, Any]) -> str | None:
    table = _SINCE if given.get("k") is None else _SINCE | _SAMPLED_SINCE
    if (needed := table.get(name, OLDEST)) <= VERSION:
        return None
    return f"this call of {name} is served from NetworkX {needed[0]}.{needed[1]} on"
