"""NetworkX's PageRank.

It stops at a change of n · tol, which on a large graph is far from the fixed point. To give the
same numbers this takes the same steps from the same start, and none of our shortcuts.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from graphblas import Vector, binary

from ..centrality.pagerank import _Walk
from ..graph import checks
from ..grb import Scratch
from .conversion import Converted


def pagerank(
    G: Converted,
    alpha: float,
    personalization: Any,
    max_iter: int,
    tol: float,
    nstart: Any,
    weight: Any,
    dangling: Any,
) -> dict[Any, float]:
    if not len(G):
        return {}
    graph, damping = G.graph(weight, parallel="sum"), float(checks.number(alpha, "alpha", 0, 1))
    if personalization is not None and not any(personalization.get(node) for node in G.nodes):
        raise ZeroDivisionError("the personalization is zero on every node")
    with Scratch() as scratch:
        jump, rank = (scratch.hold(_distribution(G, given)) for given in (personalization, nstart))
        escape = None if dangling is None else scratch.hold(_distribution(G, dangling))
        weighted, previous = graph.A.dtype != bool, scratch.vector(float, len(G))
        walk = _Walk(graph, scratch, damping, jump, weighted, escape is None)
        for _ in range(max_iter):
            rank, previous = previous, rank
            walk.step(rank, previous)
            if escape is not None:  # what the step lost is what the sinks held
                rank(binary.plus) << binary.times(escape, max(1 - rank.reduce().new().get(), 0.0))
            if walk.distance(rank, previous) < len(G) * tol:
                return G.by_node(rank)
    raise nx.PowerIterationFailedConvergence(max_iter)


def _distribution(G: Converted, given: Any) -> Vector:
    shares = np.ones(len(G))
    if given is not None:
        shares[:] = [given.get(node, 0) for node in G.nodes]
    if not (shares.min() >= 0 and 0 < shares.sum() < np.inf):
        raise NotImplementedError("a distribution is negative, not finite, or zero everywhere")
    return Vector.from_dense(shares / shares.sum())
