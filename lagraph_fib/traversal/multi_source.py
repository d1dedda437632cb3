"""Breadth-first levels from each of many sources, with a row for each source.

Each source gets a search of its own, and each core a share of the sources. Unlike one product with
a matrix of frontiers, this takes linear time for each source on long graphs too, and lets a pull
stop at the first neighbour that it finds in the frontier.
"""

from __future__ import annotations

from typing import Any

import graphblas as gb
import numpy as np
from graphblas import Matrix, dtypes

from .. import tuning
from ..graph import GraphLike, PreparedGraph, Vertices, in_user_indices, prepare
from ..grb import INT64_MAX, Indices, Rows, Scratch, entry_point, kernel
from ..grb.memory import require_memory
from ..parallel.batches import over_batches
from ..search.levels import level_search
from ..search.reach import typical_reach
from ..search.walk import Walk

LISTED_AT_ONCE = 1 << 16  # entries, which bounds the temporary
MOST_SOURCES_PER_BATCH = 1024  # in case the sample missed a few sources that reach far


@entry_point
@in_user_indices(rows="sources")
def multi_source_bfs(
    G: GraphLike, sources: Vertices, *, progress: Any = False, executor: Any = None
) -> Matrix:
    """The breadth-first levels from each source.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : list of vertices
        For the level from the nearest of them, pass the list to ``bfs`` instead.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.

    Returns
    -------
    graphblas.Matrix
        Entry (k, v) is the number of edges from ``sources[k]`` to v, and absent without a path.

    See Also
    --------
    all_pairs_shortest_paths : Distances by weight.

    Notes
    -----
    A source takes time linear in the vertices and edges that it reaches. Each core needs O(n)
    memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> lg.multi_source_bfs(G, [1, 0]).to_dense(fill_value=-1).tolist()
    [[-1, 0, 1], [0, 1, 2]]
    """
    G = prepare(G)
    sources = G.naming.indices(sources)
    options = typical_reach(G, sources).batching(len(sources))
    options["steps"] = max(options["steps"], tuning.batch_steps() // MOST_SOURCES_PER_BATCH)
    batches = over_batches(
        _level_rows, G, sources, executor=executor, progress=progress, description="bfs", **options
    )
    with Scratch() as scratch:
        tiles, held = [], 0
        for _, levels in batches:
            tiles.append([scratch.hold(levels)])
            held += levels.ss.nbytes  # how much the sources reach is known only now
            require_memory(2 * held, "the levels from these sources", "pass fewer at a time")
        return gb.ss.concat(tiles) if tiles else Matrix(dtypes.INT64, 0, G.n)


def _level_rows(G: PreparedGraph, sources: Indices) -> Matrix:
    """The rows for a batch. One kernel call lists many searches, while each reaches little."""
    sources, most = np.ascontiguousarray(sources), tuning.local_reach(G.n)
    listed = np.empty((3, LISTED_AT_ONCE + most), np.int64)
    with level_search(G) as search, Scratch() as scratch:
        tiles = []  # a column for each source, as SuiteSparse holds a vector
        while len(sources):
            search.tidy()
            done, count, has_spread = _list_levels(
                search.walk, search.rows, sources, most, search.budget, listed
            )
            if done:
                tiles.append(scratch.hold(_by_column(G.n, done)))
                tiles[-1].build(*listed[:, :count])
            if has_spread:
                search.finish()
                tiles.append(scratch.hold(search.levels()))
            sources = sources[done + has_spread :]
        columns = scratch.hold(_by_column(G.n, sum(t.ncols if t.ndim == 2 else 1 for t in tiles)))
        columns.ss.concat([tiles])
        return columns.T.new()


def _by_column(n: int, sources: int) -> Matrix:
    matrix = Matrix(dtypes.INT64, n, sources)
    matrix.ss.config["format"] = "by_col"
    return matrix


@kernel
def _list_levels(
    walk: Walk, A: Rows, sources: Indices, most: int, budget: int, listed: Indices
) -> tuple[int, int, bool]:
    """List (vertex, source, level) until the list is full, or a search spreads and is left open.

    Returns how many sources and entries were listed, and whether a search is open.
    """
    count = 0
    for k in range(len(sources)):
        if count >= LISTED_AT_ONCE:
            return k, count, False
        walk.start(sources[k : k + 1])
        walk.advance(A, INT64_MAX, most, budget)
        if walk.state.first < walk.state.reached:
            return k, count, True
        for vertex in walk.order[: walk.state.reached]:
            listed[0, count], listed[1, count], listed[2, count] = vertex, k, walk.depth[vertex] - 1
            count += 1
    return len(sources), count, False
