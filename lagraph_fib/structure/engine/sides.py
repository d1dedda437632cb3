"""Which vertices are on a side of a bipartite graph: as given, by direction, or by two colours.

The colour of a vertex is the parity of its depth in a depth-first search. A neighbour that was
entered before it is on the search's path, so an edge within a colour closes a cycle of odd length.
"""

from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np
from graphblas import Vector, binary, semiring
from graphblas.dtypes import BOOL, INT64

from ...errors import GraphError, warn
from ...graph import PreparedGraph, checks
from ...grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    keep_bitmap,
    kernel,
    pattern_rows,
    where,
)

UNSEEN = LEAVE = NONE
_SETTLE = "list the vertices with side=[...], or use Graph.from_table(..., bipartite=True)"


def chosen_side(G: PreparedGraph, both_ways: PreparedGraph, side: Any) -> Indices:
    """The vertices that the argument ``side`` means, ascending."""
    side = checks.unwrapped(side, "side")
    if side is None or isinstance(side, (str, bytes, float, np.bool_, Integral)):
        if not isinstance(side, Integral) or isinstance(side, bool) or side not in (0, 1):
            raise GraphError(f"side must be 0, 1, a list of vertices or a Mask, not {side!r}")
        with Scratch() as scratch:
            sides = scratch.hold(_sides(G, both_ways))
            return bulk.indices(scratch.hold(where(sides, "==", bool(side)).new()))
    with Scratch() as scratch:
        chosen = scratch.vector(BOOL, G.n)
        bulk.pattern(chosen, G.naming.indices(side, "side"))
        vertices, edge = bulk.indices(chosen), _edge_among(both_ways, chosen)
    if edge:
        cause = f"{_both(G, edge)} are adjacent, so they are not on one side"
        raise GraphError(cause, vertices=edge, _naming=G.naming)
    if G.sides is not None and len(set(sides := G.sides[vertices].tolist())) > 1:
        pair = [vertices[sides.index(False)], vertices[sides.index(True)]]
        raise GraphError(
            f"{_both(G, pair)} are on different sides", vertices=pair, _naming=G.naming
        )
    return vertices


def _sides(G: PreparedGraph, both_ways: PreparedGraph) -> Vector:
    """A full vector, which is true on side 1."""
    if not G.n:
        return Vector(BOOL, 0)
    if G.sides is not None:
        return Vector.from_dense(G.sides)
    if G.directed:
        with Scratch() as scratch:
            is_tail = scratch.hold(G.out_degree.apply(binary.gt, right=0).new())
            is_head = G.in_degree.apply(binary.gt, right=0).new()
            if not is_tail.inner(is_head, semiring.lor_land).new().value:
                if not is_tail.inner(is_head, semiring.land_lor).new().value:
                    warn(f"the vertices without an edge are taken to be on side 0; {_SETTLE}")
                return is_head
    return _colours(both_ways)


def _colours(G: PreparedGraph) -> Vector:
    path, agenda = np.empty(G.n, np.int64), np.empty(bulk.nvals(G.edges) + 2, np.int64)
    with Scratch() as scratch:
        depth = scratch.full(INT64, G.n, UNSEEN)
        roots, first, end = _search(pattern_rows(G.edges), cells(depth), path, agenda)
        if first < end:
            raise _not_bipartite(G, path[first:end].tolist())
        if roots > 1:
            warn(
                f"the graph has {roots:,} components, and the first vertex of each is taken to be "
                f"on side 0; {_SETTLE}"
            )
        return depth.apply(binary.band[INT64], right=1).new(BOOL)


@kernel
def _search(A: Rows, depth: Cells, path: Indices, agenda: Indices) -> tuple[int, int, int]:
    """Return the number of components, and the range of ``path`` that is an odd cycle, if any."""
    roots = 0
    for root in range(len(path)):
        agenda[0], pending, height = root, 1, 0
        while pending:
            pending -= 1
            v = agenda[pending]
            if v == LEAVE:
                height -= 1
            elif depth[v] == UNSEEN:
                depth[v], path[height], agenda[pending] = height, v, LEAVE
                roots, height, pending = roots + (height == 0), height + 1, pending + 1
                for head in A.row(v):
                    other = depth[head]
                    if other == UNSEEN:
                        agenda[pending] = head
                        pending += 1
                    elif (height - other) % 2:
                        return roots, other, height
    return roots, 0, 0


def _edge_among(G: PreparedGraph, chosen: Vector) -> list[int]:
    """The ends of one edge between chosen vertices, or nothing: (A min.secondi chosen) ∩ chosen."""
    with Scratch() as scratch:
        neighbour = scratch.vector(INT64, G.n)
        bulk.mxv(neighbour, G.edges, keep_bitmap(chosen), semiring.ss.min_secondi[INT64])
        bulk.ewise_mult(neighbour, neighbour, chosen, binary.first[INT64])
        return [int(ends[0]) for ends in bulk.pointers(neighbour) if len(ends)]


def _not_bipartite(G: PreparedGraph, cycle: list[int]) -> GraphError:
    fault = f"a cycle of {len(cycle):,} edges passes through" if cycle[1:] else "a self-loop is at"
    cause = f"the graph is not bipartite: {fault} {G.naming.text(cycle[0])}"
    remedy = "if the two ends of an edge are separate sets of names, use "
    remedy += "Graph.from_table(..., bipartite=True)"
    return GraphError(f"{cause}; {remedy}", vertices=cycle, _naming=G.naming)


def _both(G: PreparedGraph, pair: list[int]) -> str:
    return f"{G.naming.text(pair[0])} and {G.naming.text(pair[1])}, given as side,"
