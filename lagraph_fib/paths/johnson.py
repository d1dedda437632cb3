"""The searches of Johnson's algorithm: one from each source, in batches on every core.

On a small graph a batch is one call of a kernel, so that no thread waits for the GIL.

The distance from u to any other vertex is the least, over the edges u → v, of the weight plus the
distance from v. So when all rows are wanted, those of an independent set need no search: they are
A min.+ D. In a road network that is nearly half of the rows.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from graphblas import Matrix, binary, dtypes, semiring

from .. import tuning
from ..graph import PreparedGraph
from ..grb import Indices, Scratch, as_bitmap, bulk
from ..grb.stacks import stacked
from ..parallel.batches import over_batches
from ..search.lengths import has_headroom
from ..search.problem import SHORTEST, PathProblem
from ..search.semirings import MIN_PLUS
from ..structure.independent_set import maximal_independent_set
from .engine.stacking import write_blocks
from .sssp import best_paths, bfs_will_do, needs_bellman_ford, quickest_search

ENTRIES_PER_PRODUCT = 1 << 20  # bounds the temporary


def search_each(
    G: PreparedGraph, sources: Indices, parents: bool, problem: PathProblem, **options: Any
) -> tuple[Matrix, Matrix | None]:
    """The distances with a row for each source, and the parents if they are wanted."""
    types = [G.weights.dtype, dtypes.INT64][: 1 + parents]
    results = [as_bitmap(Matrix(dtype, len(sources), G.n)) for dtype in types]
    _fill(results, np.arange(len(sources)), G, sources, problem, options)
    return results[0], results[1] if parents else None


def all_distances(G: PreparedGraph, **options: Any) -> Matrix:
    """The distances between all pairs, for non-negative weights with headroom."""
    D = as_bitmap(Matrix(G.weights.dtype, G.n, G.n))
    derived = np.arange(0)
    if tuning.derived_rows_pay(G.n):
        derived = bulk.indices(maximal_independent_set(G.to_undirected(), method="luby"))
    searched = np.setdiff1d(np.arange(G.n), derived)
    _fill([D], searched, G, searched, SHORTEST, options)
    step = ENTRIES_PER_PRODUCT // max(G.n, 1) + 1
    for first in range(0, len(derived), step):
        tails = derived[first : first + step]
        with Scratch() as scratch:
            edges = scratch.hold(G.weights[tails, :].new())
            block = scratch.hold(edges.mxm(D, semiring.min_plus).new())
            block(binary.min) << Matrix.from_coo(range(len(tails)), tails, 0, D.dtype, ncols=G.n)
            D[tails, :] << block
    return D


def _fill(
    results: list[Matrix],
    rows: Indices,
    G: PreparedGraph,
    sources: Indices,
    problem: PathProblem,
    options: Any,
) -> None:
    work = partial(_rows, parents=len(results) > 1)
    options = batching(G, len(sources)) | options
    batches = over_batches(work, (G, problem), sources, description="shortest paths", **options)
    write_blocks(results, rows, batches)


def batching(G: PreparedGraph, sources: int) -> dict[str, Any]:
    """The options of ``over_batches`` for so many whole searches."""
    steps = tuning.search_steps(G.n, bulk.nvals(G.edges))
    return {"steps": steps, "bulk": not tuning.source_threads_pay(sources * steps)}


def _rows(job: tuple[PreparedGraph, PathProblem], sources: Indices, parents: bool) -> list[Matrix]:
    return rows_from(job[0], sources, parents, job[1])


def rows_from(
    G: PreparedGraph, sources: Indices, parents: bool, problem: PathProblem
) -> list[Matrix]:
    """The distances with a row for each source, and the parents if they are wanted."""
    each = sources[:, np.newaxis]
    if not _by_weighted_search(G, problem):
        found = [best_paths(G, source, parents, problem) for source in each]
    else:
        with quickest_search(G, parents, problem) as search:
            if shares_a_kernel(G, problem) and not search.has_worst_edges():
                return search.table(sources)
            found = [search.settle(source).paths() for source in each]
    with Scratch() as scratch:
        columns = list(zip(*found, strict=True))[: 1 + parents]
        return [stacked([scratch.hold(row) for row in rows]) for rows in columns]


def shares_a_kernel(G: PreparedGraph, problem: PathProblem = SHORTEST) -> bool:
    """Whether a batch of whole searches is one call from Python."""
    pays = tuning.rows_share_a_kernel(G.n, bulk.nvals(G.edges))
    fits = problem.semiring is not MIN_PLUS or has_headroom(G)  # or each search checks its sums
    return pays and fits and _by_weighted_search(G, problem)


def _by_weighted_search(G: PreparedGraph, problem: PathProblem) -> bool:
    by_bfs = bfs_will_do(G, problem) and tuning.table_by_bfs_pays(G.n, bulk.nvals(G.edges))
    return not (by_bfs or needs_bellman_ford(G, problem))
