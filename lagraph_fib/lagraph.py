"""LAGraph's seven stable algorithms, under its names, argument order and result conventions.

The outputs are returned instead of being passed first, a status becomes an exception, and no
cached property need be computed beforehand.

>>> from lagraph_fib import Graph, lagraph
>>> G = Graph.from_edges([0, 1], [1, 2], [0.5, 2.0], n=4)
>>> lagraph.SingleSourceShortestPath(G, 0).to_dense()
array([0. , 0.5, 2.5, inf])
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Scalar, Vector, binary, monoid
from graphblas.dtypes import FP32, FP64, INT32, INT64, UINT32, UINT64

from .centrality.betweenness import betweenness
from .centrality.pagerank import plain_pagerank
from .errors import ConvergenceError, GraphError
from .graph import GraphLike, Vertex, Vertices, checks, in_user_indices, prepare
from .graph.in_blocks import refuse_distributed
from .grb import Scratch, entry_point, largest
from .paths.delta_stepping import delta_stepping
from .paths.sssp import sssp
from .structure.components import connected_components
from .structure.triangles import triangle_count
from .traversal.bfs import bfs

__all__ = [
    "Betweenness",
    "BreadthFirstSearch",
    "ConnectedComponents",
    "PageRank",
    "PageRankGAP",
    "SingleSourceShortestPath",
    "TriangleCount",
]

_LENGTH_TYPES = (INT32, INT64, UINT32, UINT64, FP32, FP64)


@entry_point
@in_user_indices(of_vertices=(False, True))
def BreadthFirstSearch(G: GraphLike, src: Vertex) -> tuple[Vector, Vector]:
    """Search breadth first, as ``LAGr_BreadthFirstSearch`` does.

    This takes O(m + n) time. Both results are INT32, unless there are too many vertices for that.

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are ignored.
    src : Vertex
        The vertex to start from.

    Returns
    -------
    level : Vector
        The fewest edges from the source to each vertex. An unreached vertex has no entry.
    parent : Vector
        The vertex before each on such a path. The source is its own parent. Among equally near
        parents, the choice may differ from LAGraph's.

    See Also
    --------
    lagraph_fib.bfs : The same search, with several sources and a greatest level.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 1], [1, 2], n=4)
    >>> level, parent = lagraph.BreadthFirstSearch(G, 0)
    >>> level.to_dict(), parent.to_dict()
    ({0: 0, 1: 1, 2: 2}, {0: 0, 1: 0, 2: 1})
    """
    G = prepare(G)
    tree: Any = bfs(G, G.naming.index(src, "src"), parents=True)
    index = INT32 if largest(INT32) >= G.naming.size else INT64
    return _cast(tree.level, index), _cast(tree.parent, index)


@entry_point
@in_user_indices()
def SingleSourceShortestPath(
    G: GraphLike, src: Vertex, Delta: float | Scalar | None = None
) -> Vector:
    """Find the distances from one vertex, as ``LAGr_SingleSourceShortestPath`` does.

    This takes O(m + n log n) time, or O(nm) at worst if a weight is negative.

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are the lengths of the edges.
    src : Vertex
        The vertex to start from.
    Delta : float or Scalar, optional
        The width of a bucket in Δ-stepping, which must be positive. It changes only the speed.
        By default it is chosen from the graph.

    Returns
    -------
    Vector
        A full vector of the weights' type. An unreached vertex holds infinity, or the type's
        largest integer. BOOL, 8-bit and 16-bit weights, which LAGraph refuses, give INT64.

    Raises
    ------
    OverflowError
        If a distance does not fit in that type, or would read as unreached.
    NegativeCycleError
        If the source reaches a cycle of negative length.

    See Also
    --------
    lagraph_fib.sssp : The same search, with parents, and with no entry for an unreached vertex.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 1], [1, 2], [0.5, 2.0], n=4)
    >>> lagraph.SingleSourceShortestPath(G, 0).to_dense().tolist()
    [0.0, 0.5, 2.5, inf]
    """
    G = prepare(G)
    source, delta = G.naming.index(src, "src"), Delta.get() if isinstance(Delta, Scalar) else Delta
    if delta is not None and (delta := checks.number(delta, "Delta")) <= 0:
        raise GraphError(f"Delta must be positive, not {delta}")
    by_buckets = delta is not None and (G.emin or 0) >= 0
    paths = delta_stepping(G, source, delta=delta) if by_buckets else sssp(G, source)
    dtype = G.edges.dtype if G.edges.dtype in _LENGTH_TYPES else INT64
    with Scratch() as scratch:
        distance = scratch.hold(paths.distance)
        for extreme in (monoid.min, monoid.max):
            _require_fit(distance.reduce(extreme).new().get(), dtype)
        length = Vector.from_scalar(largest(dtype), G.n, dtype)
        length(distance.S) << distance
        return length


@entry_point
@in_user_indices()
def Betweenness(G: GraphLike, sources: Vertices) -> Vector:
    """Score each vertex by the paths of fewest edges through it, as ``LAGr_Betweenness`` does.

    This takes O(m + n) time for each source.

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are ignored.
    sources : Vertices
        Count the paths that start at these vertices. A repeated source counts each time.

    Returns
    -------
    Vector
        A full FP64 vector. The scores are sums over ordered pairs, and are not normalized.

    See Also
    --------
    lagraph_fib.betweenness : Betweenness by the weights too.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 1], [1, 2])
    >>> lagraph.Betweenness(G, [0, 0]).to_dense().tolist()
    [0.0, 2.0, 0.0]
    """
    G = prepare(G)
    distinct, repeats = np.unique(G.naming.indices(sources), return_counts=True)
    centrality = Vector.from_scalar(0.0, G.n)
    for times in np.unique(repeats).tolist():
        with Scratch() as scratch:
            once = scratch.hold(betweenness(G, distinct[repeats == times], weighted=False))
            centrality(binary.plus) << once.apply(binary.times, right=float(times))
    return centrality


@entry_point
@in_user_indices()
def PageRank(
    G: GraphLike, damping: float = 0.85, tol: float = 1e-4, itermax: int = 100
) -> tuple[Vector, int]:
    """Rank the vertices, as ``LAGr_PageRank`` does.

    Every score starts at 1 / n. Each step takes O(m + n) time, and is computed in FP64.

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are ignored.
    damping : float, default 0.85
        The probability that the random walker follows an edge, and does not jump.
    tol : float, default 1e-4
        Stop when a step changes the scores by at most this much in all.
    itermax : int, default 100
        The greatest number of steps.

    Returns
    -------
    centrality : Vector
        A full FP32 vector of scores, which sum to 1.
    iters : int
        The number of steps taken.

    Raises
    ------
    ConvergenceError
        If ``itermax`` steps do not reach ``tol``.

    See Also
    --------
    PageRankGAP : The variant in which a sink's score is lost.
    lagraph_fib.pagerank : PageRank in FP64, with weights and personalization.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 1], [1, 2])
    >>> centrality, iters = lagraph.PageRank(G)
    >>> [round(score, 2) for score in centrality.to_dense().tolist()]
    [0.18, 0.34, 0.47]
    """
    centrality, iters, change = _rank(G, damping, tol, itermax, spread=True)
    if change > tol:
        raise ConvergenceError(
            f"PageRank has not reached tol={tol:g} in itermax={itermax} steps; "
            "raise itermax or tol, or lower damping"
        )
    return centrality, iters


@entry_point
@in_user_indices()
def PageRankGAP(
    G: GraphLike, damping: float = 0.85, tol: float = 1e-4, itermax: int = 100
) -> tuple[Vector, int]:
    """Rank the vertices and drop the scores of sinks, as ``LAGr_PageRankGAP`` does.

    Every score starts at 1 / n. Each step takes O(m + n) time, and is computed in FP64.

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are ignored.
    damping : float, default 0.85
        The probability that the random walker follows an edge, and does not jump.
    tol : float, default 1e-4
        Stop when a step changes the scores by at most this much in all.
    itermax : int, default 100
        The greatest number of steps. It is no error to reach it.

    Returns
    -------
    centrality : Vector
        A full FP32 vector of scores, which sum to less than 1 if a vertex has no edge out.
    iters : int
        The number of steps taken.

    See Also
    --------
    PageRank : The variant in which a sink's score is spread over all vertices.
    lagraph_fib.pagerank : PageRank in FP64, with weights and personalization.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 1], [1, 2])
    >>> centrality, iters = lagraph.PageRankGAP(G)
    >>> [round(score, 2) for score in centrality.to_dense().tolist()]
    [0.05, 0.09, 0.13]
    """
    return _rank(G, damping, tol, itermax, spread=False)[:2]


@entry_point
def ConnectedComponents(G: GraphLike) -> Vector:
    """Label the connected components, as ``LAGr_ConnectedComponents`` does.

    This takes O((m + n) log n) time at worst.

    Parameters
    ----------
    G : GraphLike
        The graph, which need not be symmetric. Direction and weights are ignored.

    Returns
    -------
    Vector
        A full INT64 vector that gives each vertex the smallest index in its component.

    See Also
    --------
    lagraph_fib.connected_components : The function that this one calls.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 2], [1, 3], directed=False)
    >>> lagraph.ConnectedComponents(G).to_dense().tolist()
    [0, 0, 2, 2]
    """
    refuse_distributed(G)
    return connected_components(G)


@entry_point
def TriangleCount(G: GraphLike) -> int:
    """Count the triangles, as ``LAGr_TriangleCount`` does.

    This takes O(m √m) time.

    Parameters
    ----------
    G : GraphLike
        A graph in which every arc has one back. Weights are ignored, and so are self-loops,
        which LAGraph refuses.

    Returns
    -------
    int
        The number of triangles.

    See Also
    --------
    lagraph_fib.triangle_count : The same count, with a choice of methods.

    Examples
    --------
    >>> from lagraph_fib import Graph, lagraph
    >>> G = Graph.from_edges([0, 0, 1], [1, 2, 2], directed=False)
    >>> lagraph.TriangleCount(G)
    1
    """
    return triangle_count(G)


def _rank(G: Any, damping: Any, tol: Any, itermax: Any, spread: bool) -> tuple[Vector, int, float]:
    damping, tol = float(checks.number(damping, "damping", 0, 1)), checks.number(tol, "tol", 0)
    itermax = checks.whole_number(itermax, "itermax")
    scores, iters, change = plain_pagerank(prepare(G), damping, tol, itermax, spread)
    return _cast(scores, FP32), iters, change


def _cast(vector: Vector, dtype: Any) -> Vector:
    with Scratch() as scratch:
        return scratch.hold(vector).dup(dtype)


def _require_fit(distance: Any, dtype: Any) -> None:
    is_float = dtype.np_type.kind == "f"
    limits = (np.finfo if is_float else np.iinfo)(dtype.np_type)
    least = float(limits.min) if is_float else limits.min
    most = float(limits.max) if is_float else limits.max - 1
    if not least <= distance <= most:
        raise OverflowError(f"the distance {distance} does not fit in {dtype}; use sssp")
