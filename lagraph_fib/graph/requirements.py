"""What an algorithm may require of a graph."""

from __future__ import annotations

import shlex
from collections.abc import Hashable
from typing import Any

from graphblas import dtypes

from ..errors import Advice, GraphError, NegativeLoopError, NegativeWeightError, warn
from ..grb import where
from .convert import first_entry
from .graph import prepare
from .matrices import compressed
from .prepared import PreparedGraph, graph_property


def prepare_undirected(G: Any, algorithm: str, *, weights: bool = True) -> PreparedGraph:
    """``prepare`` for the algorithms that take only undirected graphs.

    A directed graph will do if it is symmetric in all that the algorithm reads: its pattern, and
    its ``weights`` unless that is false. What comes back is undirected.
    """
    graph = prepare(G, thorough=weights)
    if not graph.directed:
        return graph
    if graph.is_symmetric:
        return _as_undirected(graph).viewed(graph.naming)
    if not weights and (pattern := _symmetric_pattern(graph)) is not None:
        return pattern.viewed(graph.naming)
    raise GraphError(
        f"{algorithm} needs an undirected graph",
        _advice=Advice("use G.to_undirected()", "add --undirected"),
    )


@graph_property
def _as_undirected(G: PreparedGraph) -> PreparedGraph:
    return G.derived(G.edges, False)


@graph_property
def _symmetric_pattern(G: PreparedGraph) -> PreparedGraph | None:
    if G.edges.dtype == dtypes.BOOL:
        return None
    pattern = G.derived(compressed(G.edges.apply("one").new(bool)), False).owning()
    return pattern if pattern.is_symmetric else None


def warn_of_parallel_edges(G: PreparedGraph, algorithm: str) -> None:
    """For the algorithms in which parallel edges add up, where a search takes the lightest."""
    if G.merged is not None:
        warn(
            _only_the_lightest(G, algorithm),
            Advice(
                'add their weights with Graph(..., duplicates="sum"), and '
                'weighted=True if the function has it; or say duplicates="min"',
                "add their weights with --duplicates sum, or say --duplicates min",
            ),
        )


def warn_of_lost_edges(G: PreparedGraph, algorithm: str, merging: Advice) -> None:
    """For the algorithms that ``from_edges``' default merging misleads too."""
    if G.lost_parallel_edges:
        warn(_only_the_lightest(G, algorithm), merging)


def warn_of_rival_measure(measure: Hashable, algorithm: str, meaning: str) -> None:
    warn(
        f"{algorithm} takes the graph's weights for {meaning}, but its edges also had {measure!r}",
        Advice(
            f"make the graph with weight={measure!r}, or name the weight that it has now",
            f"use --weight {shlex.quote(str(measure))}, or name the weight that it has now",
        ),
    )


def _only_the_lightest(G: PreparedGraph, algorithm: str) -> str:
    return (
        f"{G.merged or 'an edge'} was given more than once, and {algorithm} sees only the "
        "lightest of parallel edges"
    )


def refuse_negative_weights(
    G: PreparedGraph, algorithm: str, remedy: str = "shift or drop such edges"
) -> None:
    if G.emin is None or G.emin >= 0:
        return
    negative = where(G.edges, "<", 0).new()
    loops = negative.select("diag").new()
    if loops.nvals:
        at, _, weight = first_entry(loops)
        raise NegativeLoopError(
            f"the self-loop at {G.naming.text(at)} weighs {weight}, so it is a negative cycle; "
            "drop it",
            [at],
            _naming=G.naming,
        )
    tail, head, weight = first_entry(negative)
    raise NegativeWeightError(
        f"{G.naming.edge(tail, head)} weighs {weight}, and {algorithm} takes no negative "
        f"weight; {remedy}",
        vertices=[tail, head],
        _naming=G.naming,
    )
