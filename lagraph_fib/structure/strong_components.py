"""Strongly connected components, each named after its smallest vertex.

This is the path-based depth-first search (Gabow), which is linear on every graph. LAGraph instead
floods labels forward and backward, which takes a round for each component along a chain.

Vertices whose component is still open wait on a stack in order of discovery, cut into segments
that are each known to be strongly connected. An edge back into the stack closes a cycle, and so
joins every segment from there up. When the search leaves a segment's first vertex, that segment
is a component.

A wide graph usually has one giant component. That is taken first by two breadth-first sweeps in
whole-vector calls: the vertices that reach a hub, and of those the ones that it reaches.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import INT64
from numpy.typing import NDArray

from ..graph import PreparedGraph, prepare, row_counts
from ..grb import Cells, Rows, Scratch, bulk, cells, full, kernel, memory_errors, rows
from .components import connected_components

# label(v) is UNSEEN, then ~(v's place on the stack), and at last its component's name.
UNSEEN = np.iinfo(np.int64).min
# The search takes some 30 ns an edge, and a level of a sweep up to 1 ns for every edge and 5 for
# every vertex. Sweeps are given up at this depth, where they have cost as much as they could save,
SWEEP_LEVELS = 24
# and are not tried with fewer edges a vertex than this, or fewer in all than pay for the calls.
SWEEP_DEGREE, SWEEP_EDGES = 4, 100_000


@memory_errors
def strongly_connected_components(G: Any) -> Vector:
    """Label each vertex with the smallest index that it both reaches and is reached from.

    Takes O(m + n) time and memory, and does not recurse.

    Parameters
    ----------
    G : PreparedGraph or matrix

    Returns
    -------
    Vector
        A full INT64 vector.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2, 3], [1, 2, 1, 2])
    >>> lg.strongly_connected_components(G).to_dense()
    array([0, 1, 1, 3])
    """
    G = prepare(G)
    if G.n == 0 or (G.can_pull and not G.directed):
        return connected_components(G)
    label = full(INT64, G.n, UNSEEN)
    if G.edges.nvals >= max(SWEEP_DEGREE * G.n, SWEEP_EDGES):
        _label_giant(G, label)
    stack, segments = np.empty((2, G.n), np.int64)
    agenda = np.empty(G.edges.nvals + G.n, np.int64)
    _search(rows(G.edges), cells(label), stack, segments, agenda)
    return label


def _label_giant(G: PreparedGraph, label: Vector) -> None:
    """Label the component of the best connected vertex, unless it lies too deep."""
    A = G.edges
    with Scratch() as scratch:
        paths = scratch.hold(row_counts(A.T))  # G.in_degree might first test A for symmetry
        paths(binary.times) << G.out_degree
        hub = bulk.indices(scratch.hold(paths.select("==", paths.reduce(monoid.max)).new()))[0]
        members = scratch.full(INT64, G.n, 1)
        if _sweep(A, hub, members, forward=False) and _sweep(A, hub, members, forward=True):
            members << members.select("==", 1)
            label(members.S) << bulk.indices(members)[0]


def _sweep(A: Matrix, hub: int, members: Vector, *, forward: bool) -> bool:
    """Zero the members that have no path from the hub, or to it. False if the paths are long."""
    with Scratch() as scratch:
        seen, hits = scratch.full(INT64, A.nrows, 0), scratch.full(INT64, A.nrows, 0)
        frontier = scratch.vector(INT64, A.nrows)
        frontier[hub] = hits[hub] = 1
        for _ in range(SWEEP_LEVELS):
            seen << hits
            # Adding into a full vector is several times faster than a masked product.
            if forward:
                hits(binary.plus) << frontier.vxm(A, semiring.plus_pair[INT64])
            else:
                hits(binary.plus) << A.mxv(seen, semiring.plus_second[INT64])
            hits(binary.min) << members
            frontier << hits.ewise_mult(seen, binary.minus)
            frontier << frontier.select("==", 1)
            if not frontier.nvals:
                members << seen
                return True
    return False


@kernel
def _search(
    A: Rows,
    label: Cells,
    stack: NDArray[np.int64],
    segments: NDArray[np.int64],
    agenda: NDArray[np.int64],
) -> None:
    """``agenda`` holds v to enter a vertex, and ~(its place on the stack) to leave it.

    A row is walked once, on entry. A head that is entered by another way before its turn is a
    descendant, and an edge to a descendant closes no new cycle.
    """
    height = open_segments = 0
    for start in range(len(stack)):
        agenda[0], pending = start, 1
        while pending:
            pending -= 1
            v = agenda[pending]
            if v >= 0 and label[v] == UNSEEN:
                label[v] = agenda[pending] = ~height
                stack[height], segments[open_segments] = v, height
                height, open_segments, pending = height + 1, open_segments + 1, pending + 1
                for head in A.row(v):
                    state = label[head]
                    if state == UNSEEN:
                        agenda[pending] = head
                        pending += 1
                    elif state < 0:
                        while segments[open_segments - 1] > ~state:
                            open_segments -= 1
            elif v < 0 and segments[open_segments - 1] == ~v:
                name = len(stack)
                for place in range(~v, height):
                    name = min(name, stack[place])
                for place in range(~v, height):
                    label[stack[place]] = name
                height, open_segments = ~v, open_segments - 1
