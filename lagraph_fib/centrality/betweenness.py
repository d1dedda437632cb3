"""Betweenness centrality of vertices and edges (Brandes), with or without weights.

The score of v is the sum, over ordered pairs (s, t) of other vertices, of the share of the shortest
paths from s to t that pass through v. One search from s and two sweeps give the terms for every t,
so the whole takes O(nm) without weights and O(nm + n² log n) with them.

On a long graph with weights, the search is Dijkstra's on a Fibonacci heap (Demin, Sirotkin and
Moiseev, section 6.4). A wide graph is searched by bulk calls. ``engine/brandes.py`` chooses.
"""

from __future__ import annotations

import math
from random import Random
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary

from ..errors import GraphError
from ..graph import GraphLike, Vertices, checks, in_user_indices, prepare
from ..graph.masks import MaskLike, masked_copy
from ..grb import Indices, Scratch, bulk, entry_point
from .engine.brandes import Brandes


@entry_point
@in_user_indices()
def betweenness(
    G: GraphLike,
    sources: Vertices | None = None,
    *,
    weighted: bool = True,
    normalized: bool = False,
    sample: int | None = None,
    seed: int | None = None,
    heap: type | None = None,
    progress: Any = False,
    executor: Any = None,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Vector:
    """For each vertex, how many shortest paths pass through it, by Brandes's algorithm.

    If k shortest paths join a pair of vertices, each counts 1/k.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : vertex or list of vertices, optional
        Count only the paths that start here; by default, all. A repeated source counts once.
    weighted : bool
        Whether weights are lengths. Integer lengths are compared exactly, and float lengths tie
        within a relative 1e-12.
    normalized : bool
        Divide by (n - 1)(n - 2), which gives NetworkX's default score.
    sample : int, optional
        Estimate the scores from this many random sources, as NetworkX's ``k`` does. With n or more,
        the scores are exact. With 1, the source's own score is NaN, as no other path was seen.
        It cannot be combined with ``sources``.
    seed : int, optional
        Chooses the sample: the one that NetworkX draws with that seed. ``None`` is the same as 0.
    heap : class, optional
        Take every vertex of every search through a heap of this class, such as FibonacciHeap or
        BinaryHeap. By default weighted searches use a Fibonacci heap, which a vertex skips if its
        distance is known to be final; but on a large, wide graph they are those of ``sssp``.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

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
        If a cycle is too short to tell from zero, or there are too many paths round cycles of
        length zero. The message names an edge of one.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    edge_betweenness : The same score for edges.

    Notes
    -----
    Each source takes O(m + n log n) time, or O(m + n) without weights, and O(m + n) memory.
    The number of paths may exceed the range of floats.

    References
    ----------
    .. [1] U. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
       Sociology 25(2), 2001.
    .. [2] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", JGAA 28(1), 2024.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [0.1, 0.2, 0.3], directed=False)
    >>> lg.betweenness(G).to_dense().tolist()
    [0.0, 1.0, 0.0]
    """
    G, masks = masked_copy(G, mask, edge_mask)
    G = prepare(G, thorough=True)
    if sample is not None and sources is not None:
        raise GraphError("give sources or sample, not both: a sample is drawn from all vertices")
    wanted = masks.sources(G, sources)
    searched = _drawn(wanted, sample, seed)
    score = Brandes(G, searched, weighted, heap).vertex_scores(progress=progress, executor=executor)
    if len(searched) < len(wanted) > 2:
        _scale_up(score, searched, len(wanted))
    score = masks.inside(score)
    if normalized and (n := masks.count(G.n)) > 2:
        score << binary.truediv(score, float((n - 1) * (n - 2)))
    return score


def _drawn(vertices: Indices, sample: int | None, seed: int | None) -> Indices:
    """Some of the vertices, ascending. Python's generator makes the draw that NetworkX makes."""
    seed = 0 if seed is None else checks.whole_number(seed, "seed")
    if sample is None or (size := checks.whole_number(sample, "sample", 1)) >= len(vertices):
        return vertices
    return vertices[np.sort(Random(seed).sample(range(len(vertices)), size))]


def _scale_up(score: Vector, sample: Indices, n: int) -> None:
    """A vertex lies inside paths from n - 1 others. The sample has k, or k - 1 and itself."""
    k = len(sample)
    with Scratch() as scratch:
        scale = scratch.full(score.dtype, score.size, (n - 1) / k)
        bulk.fill(scale, (n - 1) / (k - 1) if k > 1 else math.nan, at=sample)
        bulk.ewise_mult(score, score, scale, binary.times[score.dtype])


@entry_point
@in_user_indices()
def edge_betweenness(
    G: GraphLike,
    sources: Vertices | None = None,
    *,
    weighted: bool = True,
    normalized: bool = False,
    heap: type | None = None,
    progress: Any = False,
    executor: Any = None,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Matrix:
    """For each edge, how many shortest paths use it, by Brandes's algorithm.

    If k shortest paths join a pair of vertices, each counts 1/k. The errors and costs are those of
    ``betweenness``.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : vertex or list of vertices, optional
        Count only the paths that start here; by default, all. A repeated source counts once.
    weighted : bool
        Whether weights are lengths.
    normalized : bool
        Divide by n(n - 1).
    heap : class, optional
        Take every vertex of every search through a heap of this class, as in ``betweenness``.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    graphblas.Matrix
        An FP64 entry for every edge but the self-loops, zero if no shortest path uses it. An
        undirected edge counts the paths of both directions, and has that score in both its entries.

    See Also
    --------
    betweenness : The same score for vertices.

    References
    ----------
    .. [1] U. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
       Sociology 25(2), 2001.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 1, 5])
    >>> lg.edge_betweenness(G).to_dicts()
    {0: {1: 2.0, 2: 0.0}, 1: {2: 2.0}}
    """
    G, masks = masked_copy(G, mask, edge_mask)
    G = prepare(G, thorough=True)
    brandes = Brandes(G, masks.sources(G, sources), weighted, heap)
    with Scratch() as scratch:
        flows = scratch.hold(brandes.edge_scores(progress=progress, executor=executor))
        if not G.directed:
            flows(binary.plus) << flows.T
        score = G.simple.apply(binary.second[float], right=0.0).new()
        score(binary.plus) << flows
    if normalized and (n := masks.count(G.n)) > 1:
        score << binary.truediv(score, float(n * (n - 1)))
    return score
