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

from ..graph import PreparedGraph, prepare
from ..grb import Scratch, memory_errors
from ..parallel.batches import Sources, over_sources
from .engine.batched_brandes import is_wide, scores_by_batch
from .engine.dependencies import scores_by_source
from .engine.weights import common_length, without_beaten_edges
from .engine.zero_cycles import unroll_zero_cycles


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
    G : PreparedGraph, or anything that Graph takes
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
        If a cycle is too short to tell from zero, or there are too many ways round cycles of
        length zero. The message names an edge of one.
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
    G = prepare(G)
    plan = _Plan(G, sources, weighted)
    with Scratch() as scratch:
        score = plan.scores(scratch, False, progress=progress, executor=executor)[: G.n].new()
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
    G = prepare(G)
    plan = _Plan(G, sources, weighted)
    with Scratch() as scratch:
        flows = plan.scores(scratch, True, progress=progress, executor=executor).to_dense()
    ends = plan.graph.edges.to_coo(values=False)[:2]
    tails, heads = (plan.owner[end] if len(plan.owner) else end for end in ends)
    score = Matrix.from_coo(tails, heads, flows, nrows=G.n, ncols=G.n, dup_op=binary.plus)
    score(G.edges.S, binary.plus) << 0.0  # the edges that the plan left out
    score << score.select("offdiag")
    if not G.directed:
        score(binary.plus) << score.T
    if normalized and G.n > 1:
        score << score / float(G.n * (G.n - 1))
    return score


class _Plan:
    """The graph to search in place of the caller's, and its sources."""

    def __init__(self, G: PreparedGraph, sources: Any, weighted: bool) -> None:
        sources = np.arange(G.n) if sources is None else np.unique(G.naming.indices(sources))
        self.sources = sources[G.out_degree[sources].new().to_dense(0) > 0]  # others start no path
        self.weighted = common_length(G, weighted, "betweenness") is None
        self.graph = without_beaten_edges(G, len(self.sources)) if self.weighted else G
        self.owner = np.empty(0, np.int64)
        if self.weighted and (unrolled := unroll_zero_cycles(self.graph)):
            self.graph, entrance, self.owner = unrolled
            self.sources = entrance[self.sources]

    def scores(self, scratch: Scratch, of_edges: bool, **options: Any) -> Vector:
        G = self.graph
        work = partial(_batch_scores, of_edges=of_edges, weighted=self.weighted, owner=self.owner)
        total = scratch.full(dtypes.FP64, G.edges.nvals if of_edges else G.n, 0)
        for _, score in over_sources(work, G, self.sources, description="betweenness", **options):
            total(binary.plus) << score
            score.clear()
        return total


def _batch_scores(
    G: PreparedGraph, sources: Sources, of_edges: bool, weighted: bool, owner: Any
) -> Vector:
    if not weighted and is_wide(G, len(sources), of_edges):
        score = scores_by_batch(G, sources, of_edges)
        if score is not None:
            return score
    return scores_by_source(G, sources, of_edges, weighted, owner)
