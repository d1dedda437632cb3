"""The level-by-level search behind ``bfs`` and ``multi_source_bfs``.

A step multiplies the frontier q by the submatrix of unvisited vertices, q⟨¬visited⟩ = q any.pair A
(Burkhardt, "Optimal algebraic breadth-first search for sparse graphs"). It has three forms:

    thin    element calls along the frontier's rows, when they hold few edges;
    push    a masked ``vxm``, at a cost in proportion to those edges;
    pull    a masked ``mxv``, in which each unvisited vertex stops at its first neighbour in q.

A pull may cost n plus all the edges not yet searched, so it is taken only when the frontier holds a
fixed share of those. Every step is then paid for by the frontier's edges, and the search is
O(m + n) whatever the diameter.
"""

from __future__ import annotations

import numpy as np
from graphblas import Vector, binary, dtypes, monoid, semiring
from numpy.typing import NDArray

from ...graph import PreparedGraph
from ...grb import Cells, Rows, Scratch, bulk, cells, keep_bitmap, keep_sparse, kernel, rows

# Up to this many edges, a push spends more on its hash tables and threads than element calls take.
THIN_EDGES = 1 << 14
# A pushed edge costs about 12 ns, and a pull 1 ns for each unsearched edge, as most are skipped.
PULL_GAIN = 12
# A pull also tests the mask at every vertex, and its calls take some 30 µs. In edges, that is:
PULL_VERTEX, PULL_CALLS = 2, 30_000
# Counting a large frontier's edges takes as long as pulling from it, so a few pulls are decided
# from its size alone. A limit on them keeps the bound.
GUESSED_PULLS = 4


@kernel
def _thin_steps(
    A: Rows,
    depth: Cells,
    parent: Cells,
    keep_parents: bool,
    work: NDArray[np.int64],
    size: int,
    level: int,
    last_level: int,
    budget: int,
) -> tuple[int, int, int, int]:
    """Advance until the frontier is empty or has more than ``budget`` edges.

    Returns its size and level, and how many edges were searched and vertices found.
    """
    frontier, tails, heads = work[0], work[1], work[2]
    searched = found = 0
    while size and level < last_level:
        for k in range(size):  # touch each row first, so that the cache misses overlap
            for _ in A.row(frontier[k]):
                break
        edges = fresh = 0
        for k in range(size):
            tail = frontier[k]
            for head in A.row(tail):
                edges += 1
                if edges > budget:
                    return size, level, searched, found
                tails[fresh], heads[fresh] = tail, head
                fresh += depth[head] == 0  # no branch to mispredict
        size, level = 0, level + 1
        for k in range(fresh):
            head = heads[k]
            if depth[head] == 0:
                depth[head] = level + 1
                if keep_parents:
                    parent[head] = tails[k]
                frontier[size] = head
                size += 1
        searched, found = searched + edges, found + size
    return size, level, searched, found


class LevelSearch:
    """Searches of one graph, one after another. The state is freed with ``scratch``.

    After ``run``, ``reached`` counts the vertices found.
    """

    def __init__(
        self, G: PreparedGraph, scratch: Scratch, *, parents: bool = False, method: str = "auto"
    ) -> None:
        self.G, self.method, self.keep_parents = G, method, parents
        self.may_pull = method == "pull" or (method == "auto" and G.can_pull)
        self.pull_overhead = PULL_VERTEX * G.n + PULL_CALLS
        self.budget = -1 if method == "pull" else THIN_EDGES
        if self.may_pull:
            self.budget = min(self.budget, (G.edges.nvals + self.pull_overhead) // PULL_GAIN)
        self.work = np.empty((3, max(self.budget, 0) + 1), np.int64)
        self.rows = rows(G.edges)
        # One more than the level, and 0 if unvisited: as a mask it is the visited set.
        index = dtypes.INT32 if G.n < 2**31 else dtypes.INT64
        self.depth = cells(scratch.full(index, G.n, 0))
        self.parent = cells(scratch.full(index, G.n, 0)) if parents else self.depth
        self.product = semiring.ss.any_secondi[index] if parents else semiring.any_pair[bool]
        self.frontier = scratch.sparse(index if parents else bool, G.n)
        self.degrees = scratch.sparse(dtypes.INT64, G.n)
        self.reached = 0

    def run(self, sources: NDArray[np.int64], max_level: int | None = None) -> None:
        """Search from distinct sources at once."""
        if self.reached:
            bulk.fill(self.depth.vector, 0)
            self.depth.attach()
            self.parent.attach()
        self.level, self.last_level = 0, self.G.n if max_level is None else min(max_level, self.G.n)
        self.reached = len(sources)
        self.unsearched, self.guesses = self.G.edges.nvals, GUESSED_PULLS
        for source in sources.tolist():
            self.parent[source] = source
            self.depth[source] = 1  # second: without parents, the two views are one
        frontier = self._thin(sources)
        while len(frontier):
            frontier = self._thin(self._wide(frontier))

    def levels(self) -> Vector:
        """level⟨visited⟩ = depth - 1"""
        depth = self.depth.vector
        level = Vector(dtypes.INT64, depth.size)
        level << depth.apply(binary.minus[depth.dtype], right=depth.dtype.np_type.type(1))
        if self.reached < depth.size:
            level << level.select(">=", 0)  # a third of the time that a mask takes
        return level

    def parents(self) -> Vector:
        return self.parent.vector.dup(dtypes.INT64, mask=self.depth.vector.V)

    def _thin(self, frontier: NDArray[np.int64]) -> NDArray[np.int64]:
        """Take thin steps; return the first wide frontier, or none at the end."""
        if 0 < len(frontier) <= self.budget:
            self.work[0, : len(frontier)] = frontier
            size, self.level, searched, found = _thin_steps(
                *(self.rows, self.depth, self.parent, self.keep_parents, self.work),
                *(len(frontier), self.level, self.last_level, self.budget),
            )
            self.unsearched -= searched
            self.reached += found
            frontier = self.work[0, :size]
        return frontier if self.level < self.last_level else frontier[:0]

    def _wide(self, frontier: NDArray[np.int64]) -> NDArray[np.int64]:
        """Take bulk steps; return the first thin frontier, or none at the end."""
        q, depth = self.frontier, self.depth.vector
        bulk.pattern(keep_sparse(q), np.sort(frontier))
        size = len(frontier)
        while size and self.reached < self.G.n and self.level < self.last_level:
            if self._guess_pull(size):
                self._pull()
            else:
                edges = self._frontier_edges()
                if max(size, edges) <= self.budget:
                    self.depth.attach()
                    self.parent.attach()
                    return bulk.indices(q)
                if self._pull_pays(edges, self.unsearched):
                    self._pull()
                else:
                    self._push(edges)
                self.unsearched -= edges
            size = bulk.nvals(q)
            self.level += 1
            self.reached += size
            bulk.fill(depth, self.level + 1, mask=q, structure=True)
            if self.keep_parents:
                bulk.assign(self.parent.vector, q, mask=q, structure=True)
        return frontier[:0]

    def _push(self, edges: int) -> None:
        # The default method copies the whole mask first, which only many edges pay for.
        q, method = self.frontier, "hash" if edges < self.G.n else "default"
        unvisited = ~self.depth.vector.V
        q(unvisited, replace=True, axb_method=method) << q.vxm(self.G.edges, self.product)

    def _pull(self) -> None:
        q, depth = keep_bitmap(self.frontier), self.depth.vector
        bulk.mxv(q, self.G.AT, q, self.product, mask=depth, complement=True, replace=True)

    def _pull_pays(self, edges: float, unsearched: float) -> bool:
        cheaper = PULL_GAIN * edges > unsearched + self.pull_overhead
        return self.method == "pull" or (self.may_pull and cheaper)

    def _guess_pull(self, size: int) -> bool:
        """Whether a pull would pay if every vertex had the mean degree."""
        degree = self.G.edges.nvals / self.G.n
        if self.guesses and self._pull_pays(degree * size, degree * (self.G.n - self.reached)):
            self.guesses -= 1
            return True
        return False

    def _frontier_edges(self) -> int:
        q, degree = keep_sparse(self.frontier), self.G.out_degree
        bulk.ewise_mult(self.degrees, q, degree, binary.second[dtypes.INT64])
        return int(bulk.reduce(self.degrees, monoid.plus[dtypes.INT64]))
