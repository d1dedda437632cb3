"""Closeness centrality: how near a vertex is to those that can reach it.

If r other vertices reach v, at distances that sum to D, its score is (r/D) · (r/(n - 1)). The second
factor (Wasserman and Faust) keeps a small component from outscoring a large one. A search from s
adds its term to r and D of every vertex at once, so only those two vectors are kept.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes

from ..batches import Sources, over_sources
from ..graph import Graph, as_graph
from ..grb import Scratch, bulk, full, memory_errors
from ..paths.search import Search
from ..traversal.levels import LevelSearch
from .weights import common_length


@memory_errors
def closeness(
    G: Any, *, weighted: bool = True, progress: Any = False, executor: Any = None
) -> Vector:
    """For each vertex, the inverse of its mean distance, scaled by the share that can reach it.

    This is NetworkX's ``closeness_centrality``. On a directed graph the distances are those *to*
    the vertex; pass ``G.AT`` for those from it.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    weighted : bool
        Whether weights are lengths. None may be negative.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.

    Returns
    -------
    graphblas.Vector
        A full FP64 vector. A vertex whose distances sum to zero scores 0.

    Notes
    -----
    O(nm + n² log n) time, or O(nm + n²) without weights, and O(n) memory a core.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [1, 3], directed=False)
    >>> lg.closeness(G).to_dense().tolist()
    [0.4, 0.5, 0.2857142857142857]
    """
    G = as_graph(G)
    length = common_length(G, weighted, "closeness")
    work = partial(_sums, weighted=length is None)
    options = {"executor": executor, "progress": progress}
    with Scratch() as scratch:
        others, total = scratch.full(dtypes.FP64, G.n, -1), scratch.full(dtypes.FP64, G.n, 0)
        for _, sums in over_sources(work, G, np.arange(G.n), description="closeness", **options):
            for whole, part in zip((others, total), sums, strict=True):
                whole(binary.plus) << part
                part.clear()
        score = Vector.from_scalar(0.0, G.n)
        score(total.V) << (others / total) * (others / float(max(G.n - 1, 1))) / (length or 1.0)
        return score


def _sums(G: Graph, sources: Sources, weighted: bool) -> tuple[Vector, Vector]:
    """For each vertex, how many of the sources reach it, and the sum of their distances."""
    count, total = full(dtypes.FP64, G.n, 0), full(dtypes.FP64, G.n, 0)
    plus = binary.plus[dtypes.FP64]
    with Scratch() as scratch:
        if weighted:
            paths = Search(G, scratch)
        else:
            G.AT  # noqa: B018  (lets the searches pull)
            levels = LevelSearch(G, scratch)
        for k in range(len(sources)):
            if weighted:
                distance = paths.run(sources[k : k + 1]).distance
            else:
                levels.run(sources[k : k + 1])
                distance = levels.levels()
            bulk.fill(count, 1.0, mask=distance, structure=True, accum=plus)
            bulk.assign(total, distance, accum=plus)
            bulk.clear(distance)
    return count, total
