"""What an algorithm may require of a graph."""

from __future__ import annotations

from typing import Any

from ..errors import GraphError, NegativeLoopError, NegativeWeightError
from .convert import first_entry
from .graph import prepare
from .prepared import PreparedGraph


def prepare_undirected(G: Any, algorithm: str) -> PreparedGraph:
    """``prepare`` for the algorithms that take only undirected graphs."""
    graph = prepare(G)
    if graph.directed:
        raise GraphError(f"{algorithm} needs an undirected graph; use G.to_undirected()")
    return graph


def refuse_negative_weights(
    G: PreparedGraph, algorithm: str, remedy: str = "shift or drop such edges"
) -> None:
    if G.emin is None or G.emin >= 0:
        return
    negative = G.edges.select("<", 0).new()
    loops = negative.select("diag").new()
    if loops.nvals:
        at, _, weight = first_entry(loops)
        raise NegativeLoopError(
            f"the self-loop at {G.naming.text(at)} weighs {weight}, so it is a negative cycle; "
            "drop it",
            [at],
        )
    tail, head, weight = first_entry(negative)
    raise NegativeWeightError(
        f"{G.naming.edge(tail, head)} weighs {weight}, and {algorithm} takes no negative "
        f"weight; {remedy}"
    )
