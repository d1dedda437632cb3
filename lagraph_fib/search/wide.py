"""The wide steps of a search over weights: d ⊕= d(I) ⊕.⊗ A(I, :), for a set of vertices I.

One product lowers all the distances d in place. A vertex is *pending* while d < mark, where
``mark`` is the distance at which it was last taken. Finding those is a pass over all n vertices,
so a wide step pays only for a batch of some n/4 edges.
"""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, Vector, binary

from .. import tuning
from ..graph import PreparedGraph
from ..grb import NONE, Indices, Scratch, bulk, cells, new_csr, release, small_tasks
from .bulk_masks import BulkMasks
from .frontier import Frontier
from .problem import PathProblem
from .semirings import MIN_PLUS


class WideSteps:
    """Stands in for a Frontier's thin steps, between ``take_over`` and ``hand_back``."""

    def __init__(
        self, G: PreparedGraph, frontier: Frontier, problem: PathProblem, scratch: Scratch
    ) -> None:
        self.semiring, self.masks = problem.semiring, BulkMasks(problem.masks, G.n, scratch)
        self.frontier, self.state = frontier, frontier.state
        self.d, self.dtype = frontier.queue.key.vector, G.weights.dtype
        self.mark, self.lengths = scratch.vector(self.dtype, G.n), scratch.vector(self.dtype, 0)
        self.flags, self.is_near = scratch.vector(bool, G.n), scratch.vector(bool, G.n)
        self.pending, self.taken = scratch.sparse(bool, G.n), scratch.sparse(self.dtype, G.n)
        self.rows = scratch.hold(new_csr(self.dtype, 0, G.n))

    def take_over(self, A: Matrix) -> Indices:
        """Make the waiting vertices pending, and relax the rest of the batch.

        The queue is emptied too. Its items are returned, and are not pending.
        """
        frontier, state = self.frontier, self.state
        bulk.assign(self.mark, self.d)
        self.put_back(frontier.waiting[: frontier.empty_waiting()])
        self.relax(A, frontier.batch[state.first : state.last])
        state.first = state.last
        count = frontier.queue.size()
        frontier.queue.clear(frontier.batch)
        return frontier.batch[:count]

    def put_back(self, vertices: Indices) -> None:
        """Make some vertices pending: mark⟨vertices⟩ = ∞."""
        self.frontier.stencil.fill(cells(self.mark), vertices, self.state.unreached)

    def keys_of(self, vertices: Indices) -> Vector:
        """d⟨vertices⟩, until the next call."""
        bulk.pattern(self.pending, vertices)
        bulk.ewise_mult(self.taken, self.d, self.pending, binary.first[self.dtype])
        return self.taken

    def take(self, bound: Any) -> Vector:
        """The distances of the pending vertices up to a bound. These are pending no more."""
        bulk.ewise_mult(self.flags, self.d, self.mark, binary.lt[self.dtype])
        bulk.apply(self.is_near, self.d, binary.le[self.dtype], bound)
        bulk.ewise_mult(self.flags, self.flags, self.is_near, binary.land[bool])
        bulk.select(self.pending, self.flags, "==", True)
        bulk.ewise_mult(self.taken, self.d, self.pending, binary.first[self.dtype])
        bulk.assign(self.mark, self.taken, mask=self.taken, structure=True)
        return self.taken

    def relax(self, A: Matrix, tails: Indices) -> int:
        """d ⊕= d(tails) ⊕.⊗ A(tails, :). Returns the work that thin steps would have had.

        Copying the rows first overlaps their cache misses, and then vxm reads them in order. It
        works in place only without a mask, so the mask of the vertices is applied afterwards.
        """
        d, state, edges = self.semiring.turn(self.d), self.state, 0  # from keys to values
        size = tuning.rows_per_product(d.size, bulk.nvals(A), self.semiring is not MIN_PLUS)
        for block in (tails[start : start + size] for start in range(0, len(tails), size)):
            bulk.resize(self.lengths, len(block))
            bulk.extract(self.lengths, d, block)
            with small_tasks():
                self.masks.extract(self.rows, A, block)
            self._accumulate_product()
            edges += bulk.nvals(self.rows)
        self.semiring.turn(d)
        self.follow_write()
        state.work += len(tails) + edges
        return edges + state.edges_per_vertex * len(tails)

    def follow_write(self) -> None:
        """After a bulk call lowered d: d⟨¬mask⟩ = ∞, and a target's key is the new limit."""
        state = self.state
        self.masks.bar(self.d, state.unreached)
        self.frontier.queue.key.attach()
        if state.target != NONE:
            state.limit = min(state.limit, bulk.get(self.d, state.target))

    def _accumulate_product(self) -> None:
        """d ⊕= lengths ⊕.⊗ rows.

        Of the four semirings, SuiteSparse's wheels have a compiled vxm only for min_plus. For the
        others it takes half the time to scale the rows by a diagonal, and then to ⊕ the columns.
        """
        semiring, dtype = self.semiring, self.dtype
        product = semiring.product(dtype)
        if semiring is not MIN_PLUS:
            bulk.mxm(self.rows, D := self.lengths.diag(), self.rows, product)
            release(D)
            product = semiring.best_entry(dtype)
        bulk.vxm(self.d, self.lengths, self.rows, product, accum=semiring.better(dtype))

    def move_horizon(self, length: Any) -> None:
        state = self.state
        state.horizon = max(state.horizon.item(), min(length, state.limit.item()))

    def hand_back(self) -> None:
        """Give the pending vertices to the thin steps. Parents are of no use from here on."""
        self.frontier.enlist(bulk.indices(self.take(self.state.limit)))
        self.state.has_parents, self.state.paid = False, self.state.work
