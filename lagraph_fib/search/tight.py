"""The edges that lie on shortest paths. An edge is *tight* if d(tail) ⊗ weight ≤ d(head).

No built-in semiring has three operands, and two products with diagonal matrices take twice as long
as a walk along the rows, so the rows are walked. The distances may count from any origin.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes

from .. import tuning
from ..graph import PreparedGraph
from ..graph.masks import NO_MASKS, Masks
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    kernel,
    kernel_methods,
    new_csr,
    pattern_rows,
    rows,
)
from .extension import PLUS, TIMES, extend
from .walk import new_walk
from .workspace import borrowed


@kernel_methods
class Tight(NamedTuple):
    """The test of an edge. A ``stretch`` just above 1 lets sums of floats tie despite rounding."""

    distance: Cells
    stretch: Any
    operator: int = PLUS

    @kernel
    def holds(self, A: Rows, tail: int, here: Any, head: int) -> bool:
        return extend(self.operator, here, A.value()) <= self.distance[head] * self.stretch

    @kernel
    def list_edges(self, A: Rows, reached: Indices, tails: Indices, heads: Indices) -> int:
        count = 0
        for tail in reached:
            here = self.distance[tail]
            for head in A.row(tail):
                tails[count], heads[count] = tail, head
                is_tight = self.holds(A, tail, here, head)
                if A.has_masks() and is_tight:
                    is_tight = A.allows(tail, head)
                count += is_tight
        return count


def tight_edges(
    G: PreparedGraph, tight: Tight, reached: Indices, masks: Masks = NO_MASKS
) -> Matrix:
    """The pattern of the tight edges out of the reached vertices."""
    ends = np.empty((2, bulk.nvals(G.weights) + 1), np.int64)  # few pages are ever touched
    edges = new_csr(bool, G.n, G.n)
    if count := tight.list_edges(rows(G.weights, masks.forwards()), reached, *ends):
        edges.ss.build_scalar(*ends[:, :count].view(np.uint64), True)
    return edges


def tight_tree(
    G: PreparedGraph, tight: Tight, sources: Indices, reached: Vector, masks: Masks = NO_MASKS
) -> Vector:
    """Parents by a breadth-first search of the tight edges, some of which may form cycles."""
    parent = Vector(dtypes.INT64, G.n, name="parent")
    with Scratch() as scratch, borrowed(G, new_walk, G.n, True) as walk:
        edges = scratch.hold(tight_edges(G, tight, bulk.indices(reached), masks))
        walk.search(pattern_rows(edges), np.unique(sources))
        bulk.ewise_mult(parent, walk.parent.vector, reached, binary.first[dtypes.INT64])
    return parent


def tight_parents(
    G: PreparedGraph,
    tight: Tight,
    sources: Indices,
    reached: Vector,
    masks: Masks,
    likely: Matrix | None,
) -> Vector:
    """The same, but sooner if each vertex has a ``tight_tail``, as it does without zero weights.

    ``likely`` has some edges of each row of the transpose, to be tried first.
    """
    may_differ = tight.operator in (PLUS, TIMES)  # under min and max, most ends of an edge tie
    if may_differ and G.pulls(tuning.parent_pull_saving(G.n, bulk.nvals(G.weights))):
        heads, tails = bulk.indices(reached), np.full(G.n, NONE)
        for AT in (G.weights_in,) if likely is None else (likely, G.weights_in):
            _pull_tails(rows(AT, masks.backwards()), tight, heads, tails)
        tails[sources] = sources
        if NONE not in tails[heads]:
            bulk.build(parent := Vector(dtypes.INT64, G.n, name="parent"), heads, tails[heads])
            return parent
    return tight_tree(G, tight, sources, reached, masks)


@kernel
def tight_tail(AT: Rows, d: Cells, operator: int, head: int) -> int:
    """The tail of a tight edge from a strictly nearer vertex, or NONE. Such edges form no cycle."""
    there = d[head]
    for tail in AT.row(head):
        here = min(d[tail], there)
        if (extend(operator, here, AT.value()) <= there) & (here < there) and AT.allows(head, tail):
            return tail
    return NONE


@kernel
def _pull_tails(AT: Rows, tight: Tight, heads: Indices, tails: Indices) -> None:
    for head in heads:
        if tails[head] == NONE:
            tails[head] = tight_tail(AT, tight.distance, tight.operator, head)
