"""Four algorithms as loops over ``vxm``. Their vectors are on the client, and A on the workers.

Each has those parameters of its public function that it supports. ``G._outline`` stands in for the
graph in the checks that it shares with one machine.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import TYPE_CHECKING, Any

from graphblas import Vector, binary, monoid, semiring
from graphblas.dtypes import FP64, INT64, UINT64

from ..centrality.walk import CHEBYSHEV_SPREAD, Walk, checked_walk, jump_distribution
from ..centrality.weights import refuse_negative_strengths
from ..errors import GraphError, warn
from ..graph import checks, refuse_negative_weights
from ..graph.groups import as_groups
from ..graph.in_blocks import lacking
from ..graph.masks import checked_masks
from ..grb import Scratch, where, without_cycle
from ..parallel.batches import progress_bar
from ..paths.result import ShortestPaths
from ..search.lengths import greatest_distance, has_headroom, overflow_error
from ..search.problem import checked_starts
from ..search.semirings import MIN_PLUS, known_semiring
from ..traversal.bfs import BreadthFirstTree
from . import blocks

if TYPE_CHECKING:
    from .graph import DistributedGraph

MANY_STEPS = 1000
SAFE_TOTAL = 1e280  # a score over a sum of weights beyond this, or its reciprocal, loses digits


@contextmanager
def _search_steps(name: str, progress: Any) -> Iterator[Callable[[], None]]:
    """The function that counts a step."""
    with progress_bar(progress, None, name, "step") as advance:
        steps = count(1)

        def counted() -> None:
            advance(1)
            if next(steps) == MANY_STEPS:
                warn(
                    f"{name} has taken {MANY_STEPS:,} steps on the cluster, and each costs "
                    "milliseconds however little it does; a DistributedGraph suits graphs of small "
                    "diameter, so if this one fits on one machine, use Graph.from_edges"
                )

        yield counted


def bfs(
    G: DistributedGraph,
    source: Any,
    parents: bool,
    max_level: int | None,
    method: str,
    mask: Any,
    progress: Any,
) -> BreadthFirstTree:
    if checks.choice(method, ("auto", "push", "pull")) == "pull":
        raise lacking("bfs", 'method="pull"')
    last = math.inf if max_level is None else checks.whole_number(max_level, "max_level")
    masks = checked_masks(G._outline, mask, None)
    sources = masks.require(G._outline, G._outline.naming.indices(source))
    # Under secondi, each entry of the frontier is the vertex from which it was reached.
    reach = semiring.ss.any_secondi[INT64] if parents else semiring.any_pair[bool]
    frontier = Vector.from_coo(sources, sources, INT64, size=G.n, dup_op=binary.first)
    level, parent = Vector(INT64, G.n, name="level"), Vector(INT64, G.n, name="parent")
    with _search_steps("bfs", progress) as stepped:
        for k in count():
            level(frontier.S) << k
            if parents:
                parent(frontier.S) << frontier
            if k == last or not frontier.nvals:
                break
            frontier = masks.inside(G._vxm(frontier, reach, ~level.S))
            stepped()
    return BreadthFirstTree(level, parent if parents else None, _naming=G._outline.naming)


def sssp(
    G: DistributedGraph, source: Any, parents: bool, semiring: Any, mask: Any, progress: Any
) -> ShortestPaths:
    """Bellman-Ford from the vertices that came nearer: a step for each edge of the longest path."""
    if parents:
        raise lacking("sssp", "parents=True")
    if known_semiring(semiring) is not MIN_PLUS:
        raise lacking("sssp", "a semiring= other than min_plus")
    outline, masks = G._outline, checked_masks(G._outline, mask, None)
    sources = masks.require(outline, checked_starts(outline, source).sources)
    refuse_negative_weights(outline, "sssp on a DistributedGraph")
    dtype = outline.weights.dtype
    # Two lengths that fit in INT64 cannot wrap in UINT64.
    wide = UINT64 if dtype == INT64 and not has_headroom(outline) else dtype
    d = Vector.from_coo(sources, 0, wide, size=G.n)
    nearer, no_better = d.dup(), Vector(bool, G.n)
    with _search_steps("sssp", progress) as stepped:
        while nearer.nvals:
            offer = G._vxm(nearer, MIN_PLUS.product(wide), mask)
            no_better << binary.ge(offer & d)
            nearer(~no_better.V, replace=True) << where(offer, "<=", greatest_distance(outline))
            d(binary.min) << offer
            stepped()
    for vertex in where(d, ">", greatest_distance(outline)).new().to_coo()[0][:1]:
        raise overflow_error(outline, int(vertex))
    return ShortestPaths(d.dup(dtype, name="distance"), _naming=outline.naming)


def connected_components(G: DistributedGraph, mask: Any, progress: Any) -> Vector:
    """Each root hooks to the least label beside its tree, so the trees halve in two rounds."""
    masks = checked_masks(G._outline, mask, None)
    f = Vector.from_dense(range(G.n), dtype=INT64)  # each vertex's root
    least, before = f.dup(), f.dup()  # the least label that a vertex or its neighbours have had
    changed = masks.inside(f).dup()
    with progress_bar(progress, None, "connected_components", "round") as advance:
        while changed.nvals:
            least(binary.min) << G._vxm(changed, semiring.min_first[INT64], mask)
            if G.directed:  # labels go against the edges too
                least(binary.min) << G._vxm(
                    changed, semiring.min_first[INT64], mask, transposed=True
                )
            before << f
            hooks = Vector.from_coo(f.to_dense(), least.to_dense(), size=G.n, dup_op=binary.min)
            f(binary.min) << without_cycle(hooks)
            while not (above := without_cycle(f[f.to_dense()].new())).isequal(f):
                f << above
            changed << binary.isne(f & before)
            changed(changed.V, replace=True) << f
            advance(1)
    return as_groups(masks.inside(f))


def pagerank(
    G: DistributedGraph,
    damping: float,
    tol: float,
    max_iter: int,
    iterations: int | None,
    weighted: bool,
    personalization: Any,
    sinks: str,
    progress: Any,
) -> Vector:
    damping, stopping, spread = checked_walk(damping, tol, max_iter, iterations, sinks)
    refuse_negative_strengths(G._outline, weighted, "pagerank")
    if G.n == 0:
        return Vector(FP64, 0)
    totals = G._over_blocks(blocks.strengths) if weighted else G._out_degree
    totals = without_cycle(where(totals, ">", 0).new(FP64))
    least, most = (totals.reduce(end).new().get(1) for end in (monoid.min, monoid.max))
    if most > SAFE_TOTAL or least < 1 / SAFE_TOTAL:
        raise GraphError(
            f"the weights out of a vertex sum to {most if most > SAFE_TOTAL else least:g}, too "
            "extreme for weighted=True on a DistributedGraph; scale them"
        )
    follow = (semiring.plus_times if weighted else semiring.plus_first)[FP64]

    class Surfer(Walk):
        has_real_eigenvalues = not G.directed and most / CHEBYSHEV_SPREAD <= least

        def step(self, out: Vector, x: Vector) -> None:
            stuck = x.inner(self.sinks).new().value if spread else 0
            out << binary.times(self.jump, 1 - damping + damping * stuck)
            self.work << binary.times(x & self.per_edge)  # d r ⊘ out
            out(binary.plus) << G._vxm(self.work, follow)
            advance(1)

    with (
        Scratch() as scratch,
        progress_bar(progress, stopping.iterations, "pagerank", "step") as advance,
    ):
        jump = scratch.hold(jump_distribution(personalization, G._outline))
        return Surfer(scratch, damping, jump, totals, spread).run(stopping, personalization is None)
