"""Betweenness centrality of vertices and edges (Brandes), with or without weights.

The score of v is the sum, over ordered pairs (s, t) of other vertices, of the share of the shortest
paths from s to t that pass through v. One search from s and two sweeps give the terms for every t,
so the whole takes O(nm) without weights and O(nm + n² log n) with them.

``path_dag.py`` finds the edges on shortest paths and ``dependencies.py`` sweeps them, a source to a
core. Unweighted wide graphs take the matrix form of ``batched_brandes.py`` instead.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes

from .. import checks
from ..batches import Sources, over_sources
from ..graph import Graph, as_graph
from ..grb import Scratch, full, memory_errors
from .batched_brandes import is_wide, scores_by_batch
from .dependencies import scores_by_source
from .weights import common_length


@memory_errors
def betweenness(
    G: Any,
    sources: Any = None,
    *,
    weighted: bool = True,
    normalized: bool = False,
    progress: Any = False,
    executor: Any = None,
) -> Vector:
    """For each vertex, how many shortest paths pass through it; tied paths share their pair.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : int or list of int, optional
        Count only the paths that start here; by default, all. A repeated source counts once.
    weighted : bool
        Whether weights are lengths. Integer lengths are compared exactly, and float lengths tie
        within a relative 1e-12.
    normalized : bool
        Divide by (n - 1)(n - 2), which gives NetworkX's default score.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.

    Returns
    -------
    graphblas.Vector
        A full FP64 vector. Pairs are ordered, as in LAGraph, so an undirected graph has twice
        NetworkX's raw scores.

    Raises
    ------
    NegativeWeightError
        If a length is negative.
    GraphError
        If shortest paths run round a cycle of no length. The message names one of its edges.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    Notes
    -----
    Each source takes O(m + n log n) time, or O(m + n) without weights, and O(m + n) memory.
    The number of paths may exceed the range of floats.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [0.1, 0.2, 0.3], directed=False)
    >>> lg.betweenness(G).to_dense().tolist()
    [0.0, 1.0, 0.0]
    """
    G = as_graph(G)
    score = _scores(G, sources, weighted, False, progress=progress, executor=executor)
    if normalized and G.n > 2:
        score << score / float((G.n - 1) * (G.n - 2))
    return score


@memory_errors
def edge_betweenness(
    G: Any,
    sources: Any = None,
    *,
    weighted: bool = True,
    normalized: bool = False,
    progress: Any = False,
    executor: Any = None,
) -> Matrix:
    """For each edge, how many shortest paths use it; tied paths share their pair.

    The parameters, errors and costs are those of ``betweenness``, but ``normalized`` divides by
    n(n - 1).

    Returns
    -------
    graphblas.Matrix
        An FP64 entry for every edge but the self-loops, zero if no shortest path uses it. An
        undirected edge counts the paths of both directions, and has that score in both its entries.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 1, 5])
    >>> lg.edge_betweenness(G).to_dicts()
    {0: {1: 2.0, 2: 0.0}, 1: {2: 2.0}}
    """
    G = as_graph(G)
    with Scratch() as scratch:
        flows = _scores(G, sources, weighted, True, progress=progress, executor=executor)
        tails, heads, _ = G._edges.to_coo(values=False)
        values = scratch.hold(flows).to_dense()
        score = Matrix.from_coo(tails, heads, values, dtypes.FP64, nrows=G.n, ncols=G.n)
    score << score.select("offdiag")
    if not G.directed:
        score(binary.plus) << score.T
    if normalized and G.n > 1:
        score << score / float(G.n * (G.n - 1))
    return score


def _scores(G: Graph, sources: Any, weighted: bool, of_edges: bool, **options: Any) -> Vector:
    sources = np.arange(G.n) if sources is None else np.unique(checks.vertices(sources, G.n))
    sources = sources[G.out_degree[sources].new().to_dense(0) > 0]  # the others start no path
    weighted = common_length(G, weighted, "betweenness") is None
    work = partial(_batch_scores, weighted=weighted, of_edges=of_edges)
    total = full(dtypes.FP64, G._edges.nvals if of_edges else G.n, 0)
    for _, score in over_sources(work, G, sources, description="betweenness", **options):
        total(binary.plus) << score
        score.clear()
    return total.dup()


def _batch_scores(G: Graph, sources: Sources, weighted: bool, of_edges: bool) -> Vector:
    if not weighted and is_wide(G, len(sources), of_edges):
        score = scores_by_batch(G, sources, of_edges)
        if score is not None:
            return score
    return scores_by_source(G, sources, weighted, of_edges)
