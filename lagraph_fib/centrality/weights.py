"""What betweenness and closeness make of a graph's weights."""

from __future__ import annotations

from .. import checks
from ..graph import Graph


def common_length(G: Graph, weighted: bool, algorithm: str) -> float | None:
    """The length of every edge, if it is one positive number: then counting edges will do."""
    if not weighted or G.emin is None:
        return 1.0
    checks.no_negative_weight(G, algorithm, "shift or drop such edges, or pass weighted=False")
    return float(G.emin) if 0 < G.emin == G.emax else None
