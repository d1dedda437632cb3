"""Closeness centrality: how near a vertex is to those that can reach it.

If r other vertices reach v, at distances that sum to D, its score is (r/D) · (r/(n - 1)). The
second factor keeps a small component from outscoring a large one. One search of the reversed graph
gives r and D for its source.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary

from ..graph import GraphLike, in_user_indices, prepare
from ..grb import Scratch, entry_point
from .engine.distances import TOTAL, summarize
from .weights import backwards, common_length


@entry_point
@in_user_indices()
def closeness(
    G: GraphLike, *, weighted: bool = True, progress: Any = False, executor: Any = None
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

    See Also
    --------
    harmonic : The sum of the inverse distances.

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
    G = prepare(G, thorough=True)
    length = common_length(G, weighted, "closeness")
    options = {"executor": executor, "progress": progress, "description": "closeness"}
    with Scratch() as scratch:
        sums = summarize(backwards(G), np.arange(G.n), TOTAL, length is None, **options)
        others, total = map(scratch.hold, sums)
        score = Vector.from_scalar(0.0, G.n)
        score(total.V) << binary.truediv(others & total)  # r/D, unless D is 0
        score(binary.times) << binary.truediv(others, max(G.n - 1.0, 1))  # · r/(n - 1)
        score << binary.truediv(score, length or 1.0)
        return score
