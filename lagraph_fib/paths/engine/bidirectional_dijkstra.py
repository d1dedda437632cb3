"""Bidirectional Dijkstra: a search out of the source and one into the target, on a heap each.

The side that has done less work takes the next wave. Each side has a *radius*, within which it has
scanned every vertex. A vertex with a key on both sides gives a path, whose length is the sum of its
keys. The searches stop when the two radii add up to the least such sum.

No shorter path is missed, since it would have an edge from within one radius to within the other.
Whichever end of that edge was scanned later had a key on both sides by then.
"""

from __future__ import annotations

import sys
from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, dtypes
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph import PreparedGraph, graph_property
from ...graph.masks import Masks
from ...grb import INT64_MAX, NONE, Cells, Indices, Rows, cells, kernel, rows
from ...search import weights as properties
from ...search.extension import Slack
from ...search.frontier import Frontier, fibonacci_queue, new_frontier
from ...search.tight import tight_tail
from ...search.workspace import borrowed
from .ledger import note_search
from .local import Scale, restart, scale_of


class Ends(NamedTuple):
    """The distinct vertices at which a path may start or end, and what each adds to its length."""

    vertices: Indices
    keys: NDArray[Any]


def bidirectional_path(G: PreparedGraph, source: int, target: int, masks: Masks) -> Indices | None:
    """A shortest path between distinct ends. The weights must be non-negative, with headroom."""
    zero = np.zeros(1, G.weights.dtype.np_type)
    return path_between(G, Ends(np.array([source]), zero), Ends(np.array([target]), zero), masks)[0]


def path_between(
    G: PreparedGraph, sources: Ends, targets: Ends, masks: Masks
) -> tuple[Indices | None, Any]:
    """The same between any of several ends, with its length."""
    has_parents = _has_ties(G) or bool(sources.keys.any() or targets.keys.any())
    edges = rows(G.weights, masks.forwards()), rows(G.weights_in, masks.backwards())
    slacks = Slack(cells(properties.lightest_edge_in(G))), Slack(cells(_lightest_edge_out(G)))
    shape = fibonacci_queue, G.n, G.weights.dtype, True
    with (
        borrowed(G, new_frontier, *shape) as out,
        borrowed(G, new_frontier, *shape) as back,
    ):
        ends = (*sources, *targets)
        count, length = _search((out, back), edges, slacks, *ends, scale_of(G), has_parents)
        if not masks:
            note_search(G, int(out.state.reached + back.state.reached))
        return out.batch[:count].copy() if count else None, length


@graph_property
def _lightest_edge_out(G: PreparedGraph) -> Vector:
    return properties.lightest_edge_in(reverse_of(G))


def reverse_of(G: PreparedGraph) -> PreparedGraph:
    return _reverse_arcs(G) if G.directed else G


@graph_property
def _reverse_arcs(G: PreparedGraph) -> PreparedGraph:
    return G.derived(G.weights_in, directed=True)


@graph_property
def _has_ties(G: PreparedGraph) -> bool:
    """Whether the two ends of an edge on a shortest path can be equally far."""
    rounding = sys.float_info.epsilon if G.weights.dtype == dtypes.FP64 else 0
    return bool((G.emin or 0) <= (G.emax or 0) * G.n * rounding)


@kernel
def _search(
    sides: tuple[Frontier, Frontier],
    edges: tuple[Rows, Rows],
    slacks: tuple[Slack, Slack],
    sources: Indices,
    source_keys: NDArray[Any],
    targets: Indices,
    target_keys: NDArray[Any],
    scale: Scale,
    has_parents: bool,
) -> tuple[int, Any]:
    """Leave the path in the first side's ``batch``; return its vertices' number, and its length."""
    radius_out = restart(sides[0], scale, sources[:0], has_parents)
    radius_back = restart(sides[1], scale, targets[:0], has_parents)
    sides[0].start_at(sources, source_keys)
    sides[1].start_at(targets, target_keys)
    best, middle = scale.unreached, NONE
    while radius_out + radius_back < best:
        out, back = sides[0].state, sides[1].state
        side = 0 if out.work + out.last <= back.work + back.last else 1
        ours, theirs = sides[side], sides[1 - side].queue.key
        best, middle, _ = _join(ours, theirs, scale, best, middle)
        if middle != NONE:  # a longer way could only end where the other side has scanned
            their_radius = radius_out if side else radius_back
            ours.state.limit = min(ours.state.limit, best - their_radius)
        ours.relax_batch(edges[side], INT64_MAX)
        if not ours.next_batch(slacks[side]):
            break  # this side has scanned all that is within its limit
        best, middle, least = _join(ours, theirs, scale, best, middle)
        if ours.queue.size():
            least = min(least, ours.queue.key[ours.queue.scan()[0]])
        if ours.state.waiting:
            least = min(least, ours.state.horizon)
        radius_out, radius_back = (radius_out, least) if side else (least, radius_back)
    if middle == NONE:
        return 0, best
    path = sides[0].batch
    count = _trace(sides[0], edges[1], middle, path, 0)
    for k in range(count // 2):
        path[k], path[count - 1 - k] = path[count - 1 - k], path[k]
    return _trace(sides[1], edges[0], middle, path, count - 1), best


@kernel
def _join(
    ours: Frontier, theirs: Cells, scale: Scale, best: Any, middle: int
) -> tuple[Any, int, Any]:
    """Update the least sum of keys and its vertex from the wave; also give the wave's least key."""
    least = scale.unreached
    for vertex in ours.batch[: ours.state.last]:
        here, there = ours.queue.key[vertex], theirs[vertex]
        least = min(least, here)
        if there != scale.unreached and here + there < best:
            best, middle = here + there, vertex
    return best, middle, least


@kernel
def _trace(side: Frontier, into: Rows, vertex: int, path: Indices, count: int) -> int:
    """Append the way from a vertex to the side's end. Without ties, any tight edge leads there."""
    while count < len(path) and vertex != NONE:
        path[count] = vertex
        count += 1
        if side.state.has_parents:
            if side.parent[vertex] == vertex:
                return count
            vertex = side.parent[vertex]
        elif side.queue.key[vertex] == 0:
            return count
        else:
            vertex = tight_tail(into, side.queue.key, side.state.operator, vertex)
    raise GraphError("a weight changed after the Graph was checked; call G.clear_cache()")
