"""Direction-optimizing breadth-first search, for ``bfs`` and whatever else goes by levels.

A step multiplies the frontier q by the submatrix of unvisited vertices, q⟨¬visited⟩ = q any.pair A
(Burkhardt, "Optimal algebraic breadth-first search for sparse graphs"). It has three forms:

    thin    element calls along the frontier's rows, when they hold few edges (``walk.py``);
    push    a masked ``vxm``, which costs those edges and a pass over the mask;
    pull    a masked ``mxv``, in which each unvisited vertex stops at its first neighbour in q.

A push is taken only by a frontier that pays for its O(n), and pulls, which may read every edge, are
limited in number. So the search is O(m + n) whatever the diameter.

In the wide steps, the vertices outside a user's mask count as visited. Under an edge mask the
frontier's rows are copied and pushed, unless it bars so few edges that a step is sooner repaired.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes, semiring

from .. import tuning
from ..graph import PreparedGraph
from ..graph.masks import NO_MASKS, Masks
from ..grb import (
    INT64_MAX,
    Indices,
    Scratch,
    bulk,
    keep_bitmap,
    keep_sparse,
    large_tasks,
    new_csr,
    new_vector,
    pattern_rows,
)
from .bulk_masks import BulkMasks, can_pull_under
from .walk import Walk, new_walk
from .workspace import borrowed

# Counting a large frontier's edges takes as long as pulling from it, so pulls are decided from
# estimates. A limit on them keeps the bound; a small world has fewer wide levels than this.
MOST_PULLS = 24
TAIL_DEGREE = 2.0  # past its widest level, a search has left the vertices with few edges
PULLED_PART = 0.6  # of a row, which a pull leaves at its first neighbour in the frontier


@contextmanager
def level_search(
    G: PreparedGraph,
    *,
    parents: bool = False,
    method: str = "auto",
    listing: bool = False,
    masks: Masks = NO_MASKS,
) -> Iterator[LevelSearch]:
    """A LevelSearch in a workspace that is kept with the graph."""
    with borrowed(G, new_walk, G.n, parents) as walk, Scratch() as scratch:
        search = LevelSearch(G, scratch, walk, method, listing, masks)
        yield search
        search.tidy()


class LevelSearch:
    """Searches of one graph, one after another, each at the cost of what it reaches.

    A kernel can run whole searches by element calls, as ``search.walk.search(search.rows, ...)``.
    ``order`` needs ``listing``, which makes a wide step extract its vertices.
    """

    def __init__(
        self,
        G: PreparedGraph,
        scratch: Scratch,
        walk: Walk,
        method: str,
        listing: bool,
        masks: Masks,
    ) -> None:
        self.G, self.scratch, self.walk, self.state = G, scratch, walk, walk.state
        self.method, self.listing = method, listing
        self.n, self.m = G.n, bulk.nvals(G.edges)
        self.rows, self.masks = pattern_rows(G.edges, masks.forwards()), masks
        self.degree = self.m / max(self.n, 1)
        pulled = PULLED_PART * self.m if method == "auto" and G.can_pull else None
        self.budget = tuning.wide_level(self.n, pulled)
        self.is_listed = True  # whether the walk's ``order`` has every visited vertex
        self.frontier: Any = None

    @property
    def reached(self) -> int:
        """How many vertices the search has found."""
        return int(self.state["reached"])

    @property
    def level(self) -> int:
        """The greatest level that it has found."""
        return int(self.state["level"] - (self.state["first"] == self.state["reached"]))

    def run(self, sources: Indices, max_level: int | None = None) -> None:
        """Search from distinct sources at once."""
        self.tidy()
        self.walk.start(np.ascontiguousarray(sources))
        self.finish(max_level)

    def finish(self, max_level: int | None = None) -> None:
        """Go on from the walk's frontier."""
        last = self.n if max_level is None else min(max_level, self.n)
        self.pulls_left, degree = MOST_PULLS, self.degree
        while self._goes_on(last):
            if self.method != "pull":
                degree = self.walk.advance(self.rows, last, INT64_MAX, self.budget)
            if self._goes_on(last):
                self._wide_steps(last, degree)

    def tidy(self) -> None:
        """Leave the walk ready to start again: depth = 0, if the search has paid for a pass."""
        if not self.is_listed or self.reached > tuning.listed_resets(self.n):
            depth = self.walk.depth
            with self._passes():
                bulk.fill(depth.vector, 0, accum=binary.times[depth.vector.dtype])  # in place
            depth.attach()
            self.state["reached"] = self.state["listed"] = 0
            self.is_listed = True

    def order(self) -> Indices:
        """The vertices found, level by level. The list lasts until the next search."""
        if not self.is_listed:
            raise RuntimeError("the order of a search needs listing=True")
        return self.walk.order[: self.reached]

    def levels(self) -> Vector:
        """level⟨visited⟩ = depth - 1, as a new INT64 vector."""
        depth, level = self.walk.depth.vector, new_vector(dtypes.INT64, self.n)
        if self.is_listed and self.reached <= tuning.local_reach(self.n):
            bulk.pattern(level, self.order())
            bulk.ewise_mult(level, depth, level, binary.minus[dtypes.INT64])
            return level
        with self._passes():
            bulk.apply(level, depth, binary.minus[depth.dtype], 1)
            if self.reached < self.n:
                bulk.select(level, level, ">=", 0)  # a mask takes longer
        return level

    def parents(self, levels: Vector) -> Vector:
        parent = new_vector(dtypes.INT64, self.n)
        bulk.ewise_mult(parent, self.walk.parent.vector, levels, binary.first[dtypes.INT64])
        return parent

    def _passes(self) -> AbstractContextManager[None]:
        """A search that took no wide step starts no thread for a pass."""
        return large_tasks(tuning.search_task(self.n) if self.frontier is None else 0)

    def _goes_on(self, last_level: int) -> bool:
        state = self.state
        return bool(state["first"] < state["reached"] < self.n and state["level"] < last_level)

    def _wide_steps(self, last_level: int, degree: float) -> None:
        """Take bulk steps from a frontier of about this mean degree, until one is thin."""
        walk, state, depth = self.walk, self.state, self.walk.depth.vector
        if self.frontier is None:
            self.frontier = self.scratch.sparse(depth.dtype if walk.has_parents else bool, self.n)
        q, size = self.frontier, int(state["reached"] - state["first"])
        product = semiring.ss.any_secondi[q.dtype] if walk.has_parents else semiring.any_pair[bool]
        bulk.pattern(keep_sparse(q), np.sort(walk.order[state["first"] : state["reached"]]))
        if self.masks.vertices is not None:
            self._bulk_masks.bar(depth, -1)
            self.is_listed = False
        pulls = self._pull_pays(size, degree, self.degree)
        while True:
            step = self._pull if pulls else self._push
            if self.masks.edges is None:
                step(product)
            elif self.masks.edges.complement and can_pull_under(self.G, self.masks):
                self._step_and_repair(step, product)
            else:
                self._push_masked_rows()
            before, size = size, bulk.nvals(q)
            state["first"], state["level"] = state["reached"], state["level"] + 1
            state["reached"] = state["listed"] = state["reached"] + size
            bulk.fill(depth, state["level"] + 1, mask=q, structure=True)
            if walk.has_parents:
                bulk.assign(walk.parent.vector, q, mask=q, structure=True)
            degree = min(self.degree, TAIL_DEGREE) if 2 * size < before else self.degree
            goes_on = self._goes_on(last_level)
            pulls = goes_on and self._pull_pays(size, degree, 0 if pulls else degree)
            is_thin = goes_on and not pulls and size * degree <= self.budget
            if self.listing or is_thin:
                walk.order[state["first"] : state["reached"]] = bulk.indices(q)
            elif size:
                self.is_listed = False
            if is_thin or not goes_on:
                walk.depth.attach()
                walk.parent.attach()
                return

    def _push(self, product: Any) -> None:
        q, depth = keep_sparse(self.frontier), self.walk.depth.vector
        bulk.vxm(q, q, self.G.edges, product, mask=depth, complement=True, replace=True)

    def _pull(self, product: Any) -> None:
        q, depth = keep_bitmap(self.frontier), self.walk.depth.vector
        bulk.mxv(q, self.G.AT, q, product, mask=depth, complement=True, replace=True)

    def _step_and_repair(self, step: Callable[[Any], None], product: Any) -> None:
        """For a mask that bars few edges: pull their heads again, along the other edges."""
        q, depth, barred = self.frontier, self.walk.depth.vector, self.masks.edges
        assert barred is not None
        with Scratch() as scratch:
            suspects, found = scratch.sparse(bool, self.n), scratch.sparse(q.dtype, self.n)
            bulk.vxm(suspects, q, barred.parent, semiring.any_pair[bool])
            bulk.ewise_mult(suspects, suspects, depth, binary.gt[bool])  # and unvisited
            bulk.select(suspects, suspects, "==", True)
            self._bulk_masks.pull(found, self.G.AT, q, product, suspects)
            step(product)
            bulk.assign(q, found, mask=suspects, structure=True)

    def _push_masked_rows(self) -> None:
        q, depth, tails = self.frontier, self.walk.depth.vector, bulk.indices(self.frontier)
        size, first = tuning.rows_per_product(self.n, self.m, False), semiring.any_first[q.dtype]
        bulk.clear(q)
        with Scratch() as scratch:
            rows = scratch.hold(new_csr(self.G.edges.dtype, 0, self.n))
            found = scratch.sparse(q.dtype, self.n)
            for block in (tails[start : start + size] for start in range(0, len(tails), size)):
                self._bulk_masks.extract(rows, self.G.edges, block)
                parents = scratch.hold(Vector.from_dense(block, dtype=q.dtype))
                bulk.vxm(found, parents, rows, first, mask=depth, complement=True, replace=True)
                bulk.ewise_add(q, q, found, binary.first[q.dtype])

    @cached_property
    def _bulk_masks(self) -> BulkMasks:
        return BulkMasks(self.masks, self.n, self.scratch)

    def _pull_pays(self, size: int, degree: float, degree_beyond: float) -> bool:
        """By the degrees expected in the frontier, and among the unvisited vertices."""
        if self.method != "auto":
            return self.method == "pull"
        unsearched = PULLED_PART * degree_beyond * (self.n - self.reached)
        saving = tuning.pull_saving(self.n, size, degree * size, unsearched)
        pulls = self.pulls_left > 0 and self.G.pulls(saving)
        self.pulls_left -= pulls
        return pulls
