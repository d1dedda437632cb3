"""NetworkX's Katz, eigenvector and HITS scores.

Its iterations stop far from their fixed points on a large graph, as its PageRank does. To give the
same numbers these take the same steps from the same start, and none of our shortcuts.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np
from graphblas import Matrix, Vector, binary, monoid, unary

from ..centrality.hits import singular_hits
from ..centrality.weights import ROUNDING
from ..graph import PreparedGraph, checks, graph_property
from ..grb import Scratch
from .conversion import Converted

Scores = dict[Any, float]


def katz_centrality(
    G: Converted,
    alpha: float,
    beta: Any,
    max_iter: int,
    tol: float,
    nstart: Any,
    normalized: bool,
    weight: Any,
) -> Scores:
    if not len(G):
        return {}
    if isinstance(beta, Mapping) and beta.keys() != G.index.keys():
        raise nx.NetworkXError("beta dictionary must have a value for every node")
    with Scratch() as scratch:
        A, base = _matrix(G, weight), scratch.hold(_by_vertex(G, beta))

        def step(out: Vector, x: Vector) -> None:
            out << x.vxm(A)
            out << binary.times(out, alpha)
            out(binary.plus) << base

        start = _by_vertex(G, 0 if nstart is None else nstart)
        x = _iterate(step, start, len(G) * tol, max_iter, scratch)
        return G.by_node(_scaled(x, _length(x)) if normalized else x)


def eigenvector_centrality(
    G: Converted, max_iter: int, tol: float, nstart: Any, weight: Any
) -> Scores:
    if not len(G):
        raise nx.NetworkXPointlessConcept("cannot compute centrality for the null graph")
    if nstart is not None and not any(nstart.values()):
        raise nx.NetworkXError("initial vector cannot have all zero values")
    with Scratch() as scratch:
        A = _matrix(G, weight or None)

        def step(out: Vector, x: Vector) -> None:
            out << x
            out(binary.plus) << x.vxm(A)
            _scaled(out, _length(out))

        return G.by_node(_iterate(step, _shares(G, nstart), len(G) * tol, max_iter, scratch))


def hits(
    G: Converted,
    max_iter: int,
    tol: float,
    nstart: Any,
    normalized: bool,
    method: str = "svd",  # the only one before 3.7
) -> tuple[Scores, Scores]:
    if method not in ("svd", "power_iteration"):
        raise ValueError(f"method not supported: {method}")
    if not len(G):
        return {}, {}
    if max_iter <= 0:
        raise nx.PowerIterationFailedConvergence(max_iter)
    graph = G.graph("weight", parallel="sum")
    if not graph.emax:
        raise NotImplementedError("no edge has a weight above zero")
    if method == "svd":
        if not normalized or len(G) < 2:
            raise NotImplementedError("the sign of NetworkX's singular vectors is arbitrary")
        if not 0 <= tol < math.inf:
            raise ValueError("tol must be finite and not negative")
        # To ARPACK, ``max_iter`` counts restarts, and the square of ``tol`` bounds the residual.
        hubs, authorities, residual = singular_hits(
            graph, checks.whole_number(max_iter, "max_iter")
        )
        if residual > max(tol * tol, ROUNDING):
            raise nx.PowerIterationFailedConvergence(max_iter)
        return G.by_node(hubs), G.by_node(authorities)
    with Scratch() as scratch:
        A, authorities = _matrix(G, "weight"), scratch.vector(float, len(G))

        def step(out: Vector, x: Vector) -> None:
            authorities << x.vxm(A)
            out << 0.0
            out(binary.plus) << A.mxv(authorities)
            _scaled(out, _total(out, monoid.max))

        hubs = _iterate(step, _shares(G, nstart), tol, max_iter, scratch)
        scale = monoid.plus if normalized else monoid.max
        hubs, authorities = (_scaled(x, _total(x, scale)) for x in (hubs, authorities))
        return G.by_node(hubs), G.by_node(authorities)


def _iterate(
    step: Callable[[Vector, Vector], None], x: Vector, tol: float, max_iter: int, scratch: Scratch
) -> Vector:
    """The result of the first step that changes x by less than ``tol``, in the 1-norm."""
    x, last = scratch.hold(x), scratch.vector(float, x.size)
    for _ in range(max_iter):
        x, last = last, x
        step(x, last)
        last(binary.minus) << x
        last << unary.abs(last)
        if _total(last) < tol:
            return x
    raise nx.PowerIterationFailedConvergence(max_iter)


def _matrix(G: Converted, weight: Any) -> Matrix:
    return _as_floats(G.graph(weight, parallel="sum", signed=True))


@graph_property
def _as_floats(graph: PreparedGraph) -> Matrix:
    return graph.edges if graph.edges.dtype == float else graph.edges.dup(float)


def _by_vertex(G: Converted, given: Any) -> Vector:
    if isinstance(given, Real):
        return Vector.from_scalar(float(given), len(G))
    if not isinstance(given, Mapping) or given.keys() != G.index.keys():
        raise NotImplementedError("a vector is not a number, nor a dict with one for each node")
    return Vector.from_dense(np.array([given[node] for node in G.nodes], float))


def _shares(G: Converted, given: Any) -> Vector:
    x = _by_vertex(G, 1 if given is None else given)
    if not (total := _total(x)):
        raise NotImplementedError("the start sums to zero")
    return _scaled(x, total)


def _total(x: Vector, how: Any = monoid.plus) -> float:
    return float(x.reduce(how).new().get(0.0))


def _length(x: Vector) -> float:
    if math.isinf(length := math.sqrt(x.inner(x).new().get(0.0))):
        raise NotImplementedError("the squares of the scores do not fit in FP64")
    return length


def _scaled(x: Vector, divisor: float) -> Vector:
    x << binary.truediv(x, divisor or 1.0)
    return x
