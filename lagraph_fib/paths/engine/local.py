"""What A* and bidirectional Dijkstra share. Their distances count from 0."""

from __future__ import annotations

from typing import Any, NamedTuple

from ... import tuning
from ...graph import PreparedGraph, graph_property
from ...grb import NONE, Indices, kernel, largest
from ...search.extension import PLUS
from ...search.frontier import Frontier, Plan
from ...search.lengths import greatest_distance, has_headroom
from ...search.weights import natural_step


class Scale(NamedTuple):
    """Lengths in the type of a graph's weights."""

    step: Any  # of the horizon
    farthest: Any  # no wanted length is greater
    unreached: Any


@graph_property
def scale_of(G: PreparedGraph) -> Scale:
    unreached = largest(G.weights.dtype)
    step = tuning.horizon_step(natural_step(G)) if has_headroom(G) else 0
    as_length = type(unreached)
    return Scale(as_length(step), as_length(greatest_distance(G) - 1), unreached)


@kernel
def restart(frontier: Frontier, scale: Scale, sources: Indices, has_parents: bool) -> Any:
    """Start from distance 0, and return that."""
    zero = scale.step - scale.step
    frontier.restart(Plan(zero, scale.farthest, scale.step, zero, NONE, has_parents, PLUS), sources)
    return zero
