"""Breadth-first levels from each of many sources, a row a source.

Each source gets a search of its own, and each core a share of the sources. Unlike one product with
a matrix of frontiers, that keeps O(m + n) a source on long graphs, and the early exit of a pull.
"""

from __future__ import annotations

from typing import Any

import graphblas as gb
from graphblas import Matrix, dtypes

from ..graph import PreparedGraph, prepare
from ..grb import Scratch, memory_errors
from ..grb.memory import require_memory
from ..parallel.batches import Sources, over_sources
from .engine.levels import LevelSearch


@memory_errors
def multi_source_bfs(
    G: Any, sources: Any, *, progress: Any = False, executor: Any = None
) -> Matrix:
    """The breadth-first levels from each source.

    Parameters
    ----------
    G : PreparedGraph, or anything that Graph takes
    sources : list of int
        For the level from the nearest of them, pass the list to ``bfs`` instead.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.

    Returns
    -------
    graphblas.Matrix
        Entry (k, v) is the number of edges from ``sources[k]`` to v, and absent without a path.

    Notes
    -----
    O(m + n) time and O(n) memory a source.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> lg.multi_source_bfs(G, [1, 0]).to_dense(fill_value=-1).tolist()
    [[-1, 0, 1], [0, 1, 2]]
    """
    G = prepare(G)
    sources = G.naming.indices(sources)
    batches = over_sources(
        _level_rows, G, sources, executor=executor, progress=progress, description="bfs"
    )
    with Scratch() as scratch:
        tiles, held = [], 0
        for _, levels in batches:
            tiles.append([scratch.hold(levels)])
            held += levels.ss.nbytes  # how much the sources reach is known only now
            require_memory(2 * held, "the levels from these sources", "pass fewer at a time")
        return gb.ss.concat(tiles) if tiles else Matrix(dtypes.INT64, 0, G.n)


def _level_rows(G: PreparedGraph, sources: Sources) -> Matrix:
    with Scratch() as scratch:
        search = LevelSearch(G, scratch)
        columns = []
        for k in range(len(sources)):
            search.run(sources[k : k + 1])
            columns.append(scratch.hold(search.levels()))
        return scratch.hold(gb.ss.concat([columns])).T.new()
