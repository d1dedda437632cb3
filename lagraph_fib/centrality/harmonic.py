"""Harmonic centrality (Boldi and Vigna): h(v) = Σ 1/d(u, v), over the u that can reach v.

It is closeness with the inverse taken inside the sum, so that a vertex with no path adds 0 and no
correction for components is needed. One search of the reversed graph gives its source's sum.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary

from ..graph import GraphLike, in_user_indices, prepare
from ..grb import entry_point, release
from .engine.distances import INVERSES, summarize
from .weights import backwards, common_length


@entry_point
@in_user_indices()
def harmonic(
    G: GraphLike, *, weighted: bool = True, progress: Any = False, executor: Any = None
) -> Vector:
    """For each vertex, the sum of the inverses of the distances to it.

    This is NetworkX's ``harmonic_centrality``: a distance of 0 adds nothing, and the sum is not
    normalized. For the distances *from* each vertex of a directed graph, pass ``G.AT``.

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
        A full FP64 vector.

    See Also
    --------
    closeness : The inverse of the mean distance.

    Notes
    -----
    O(nm + n² log n) time, or O(nm + n²) without weights, and O(n) memory a core.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [1, 3])
    >>> lg.harmonic(G).to_dense().round(3).tolist()
    [0.0, 1.0, 0.583]
    """
    G = prepare(G, thorough=True)
    length = common_length(G, weighted, "harmonic")
    options = {"executor": executor, "progress": progress, "description": "harmonic"}
    others, score = summarize(backwards(G), np.arange(G.n), INVERSES, length is None, **options)
    release(others)
    score << binary.truediv(score, length or 1.0)  # if the searches counted edges of one length
    return score
