"""Strongly connected components, each named after its smallest vertex.

This is the path-based depth-first search (Gabow), which is linear on every graph. LAGraph instead
floods labels forward and backward, which takes a round for each component along a chain.

Vertices whose component is still open wait on a stack in order of discovery, cut into segments
that are each known to be strongly connected. An edge back into the stack closes a cycle, and so
joins every segment from there up. When the search leaves a segment's first vertex, that segment
is a component.

Two kinds of component are labelled first, in bulk calls. Trimming takes each sink, which is a
component by itself. A forward-backward search takes the giant component that a large graph usually
has: the vertices that a hub reaches, and of those the ones that reach it.
"""

from __future__ import annotations

import numpy as np
from graphblas import Vector, binary, monoid, semiring
from graphblas.dtypes import BOOL, INT64

from .. import tuning
from ..graph import PreparedGraph, in_user_indices, prepare
from ..graph.aliases import GraphLike
from ..graph.groups import as_groups
from ..grb import (
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    entry_point,
    full,
    keep_bitmap,
    kernel,
    pattern_rows,
    where,
)
from ..search.levels import level_search
from .components import connected_components

# label(v) is UNSEEN, then ~(v's place on the stack), and at last its component's name.
UNSEEN = np.iinfo(np.int64).min


@entry_point
@in_user_indices(of_vertices=True)
def strongly_connected_components(G: GraphLike) -> Vector:
    """Label each vertex with the smallest index that it both reaches and is reached from.

    Parameters
    ----------
    G : Graph or matrix
        Weights are ignored. An undirected graph gives its connected components.

    Returns
    -------
    Vector
        A full INT64 vector of labels.

    See Also
    --------
    connected_components

    Notes
    -----
    The method is the path-based depth-first search [1]_, which runs on one core and does not
    recurse. In a large graph the giant component is found first, by a forward and a backward search
    in bulk calls. It takes O(m + n) time and memory.

    References
    ----------
    .. [1] H. N. Gabow, "Path-based depth-first search for strong and biconnected components",
       Information Processing Letters 74, 2000.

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
    if tuning.trimming_pays(G.n):
        with Scratch() as scratch:
            sinks = scratch.hold(where(G.out_degree, "==", 0).new())
            label(binary.second) << sinks.apply("rowindex")
    if tuning.forward_backward_pays(G.n, G.edges.nvals, 8, G.edges.nvals):  # as in a small world
        _label_giant(G, label)
    stack, segments = np.empty((2, G.n), np.int64)
    agenda = np.empty(G.edges.nvals + G.n, np.int64)
    _search(pattern_rows(G.edges), cells(label), stack, segments, agenda)
    return as_groups(label)


def _label_giant(G: PreparedGraph, label: Vector) -> None:
    """Label the component of a hub, unless finding it costs more than it could save."""
    A, degree = G.edges, G.out_degree
    with Scratch() as scratch:
        # The vertex of greatest degree may have no edge in, so start from its greatest successor.
        successors = scratch.hold(A[_greatest(degree), :].new())
        hub = _greatest(scratch.hold(degree.ewise_mult(successors, binary.first).new()))
        with level_search(G) as search:
            search.run(np.array([hub]))
            unsure = scratch.hold(search.levels())
        members, found = keep_bitmap(scratch.vector(BOOL, G.n)), scratch.vector(BOOL, G.n)
        found[hub], levels, pulled = True, 0, 0.0
        # The backward search pulls along A's own rows, so it needs no transpose.
        while found.nvals:
            members(found.S) << True
            unsure(~found.S, replace=True) << unsure
            levels, pulled = levels + 1, pulled + unsure.nvals * A.nvals / G.n
            if not tuning.forward_backward_pays(G.n, A.nvals, levels, pulled):
                return
            found(unsure.S, replace=True) << A.mxv(members, semiring.any_pair[BOOL])
        label(members.S) << bulk.indices(members)[0]


def _greatest(x: Vector) -> int:
    with Scratch() as scratch:
        top = scratch.hold(where(x, "==", bulk.reduce(x, monoid.max[INT64])).new())
        return int(bulk.indices(top)[0])


@kernel
def _search(
    A: Rows,
    label: Cells,
    stack: Indices,
    segments: Indices,
    agenda: Indices,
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
