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
from .graph import checks, prepare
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
def BreadthFirstSearch(G: Any, src: Any) -> tuple[Vector, Vector]:
    """``(level, parent)``, in O(m + n) time.

    The source has level 0 and is its own parent, and an unreached vertex has no entry. Both are
    INT32, unless there are too many vertices for that.
    """
    G = prepare(G)
    tree: Any = bfs(G, G.naming.index(src, "src"), parents=True)
    index = INT32 if largest(INT32) >= G.n else INT64
    return _cast(tree.level, index), _cast(tree.parent, index)


@entry_point
def SingleSourceShortestPath(G: Any, src: Any, Delta: Any = None) -> Vector:
    """The distances from ``src``, as a full vector of the weights' type; the time is ``sssp``'s.

    An unreached vertex holds infinity, or the type's largest integer. Weights of a type that
    LAGraph refuses give INT64. ``Delta``, a number or a Scalar, changes only the speed.

    Raises
    ------
    OverflowError
        If a distance does not fit in that type, or would read as unreached.
    NegativeCycleError
        If ``src`` reaches one.
    """
    G = prepare(G)
    source, delta = G.naming.index(src, "src"), Delta.get() if isinstance(Delta, Scalar) else Delta
    if delta is not None and checks.number(delta, "Delta") <= 0:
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
def Betweenness(G: Any, sources: Any) -> Vector:
    """Betweenness by hops from these sources, as a full FP64 vector; O(m + n) time for each.

    Pairs are ordered, nothing is normalized, and a repeated source counts each time.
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
def PageRank(
    G: Any, damping: float = 0.85, tol: float = 1e-4, itermax: int = 100
) -> tuple[Vector, int]:
    """``(centrality, iters)``: FP32 scores that sum to 1, and the steps taken, each O(m + n).

    Steps start from 1 / n, ignore weights, and end when one changes the scores by at most ``tol``.

    Raises
    ------
    ConvergenceError
        If ``itermax`` steps do not reach ``tol``.
    """
    centrality, iters, change = _rank(G, damping, tol, itermax, spread=True)
    if change > tol:
        raise ConvergenceError(
            f"PageRank has not reached tol={tol:g} in itermax={itermax} steps; "
            "raise itermax or tol, or lower damping"
        )
    return centrality, iters


@entry_point
def PageRankGAP(
    G: Any, damping: float = 0.85, tol: float = 1e-4, itermax: int = 100
) -> tuple[Vector, int]:
    """As ``PageRank``, but the score of a sink is lost, and it is no error to reach ``itermax``."""
    return _rank(G, damping, tol, itermax, spread=False)[:2]


@entry_point
def ConnectedComponents(G: Any) -> Vector:
    """For each vertex its component's representative, which is the least: a full INT64 vector.

    Direction is ignored. Takes O((m + n) log n) time at worst.
    """
    return connected_components(G)


@entry_point
def TriangleCount(G: Any) -> int:
    """The triangles of a graph with a symmetric pattern, in O(m √m) time. Loops are ignored."""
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
    least, most = (
        (float(limits.min), float(limits.max)) if is_float else (limits.min, limits.max - 1)
    )
    if not least <= distance <= most:
        raise OverflowError(f"the distance {distance} does not fit in {dtype}; use sssp")
