"""NetworkX's triangles and clustering coefficients.

With directions or weights its coefficient is Fagiolo's, not that of ``local_clustering``. Let W
hold the cube roots of the weights over the largest, and S = W + Wᵀ. The coefficient is diag(S³)
over the value that it would have if all of a vertex's neighbors were joined both ways at weight 1.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from graphblas import binary, semiring, unary
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph, row_counts
from ..grb import Scratch
from ..structure.engine.orientation import orient
from ..structure.triangles import vertex_triangles
from .conversion import Converted


def triangles(G: Converted, nodes: Any) -> Any:
    if nodes is not None:
        _refuse_multigraph(G)
    with Scratch() as scratch:
        counts = scratch.hold(vertex_triangles(orient(G.graph().simple, scratch)))
        return _chosen(G, G.by_node(counts), nodes)


def transitivity(G: Converted) -> float:
    _refuse_multigraph(G)
    graph = G.graph()
    A, degree = graph.simple, row_counts(graph.simple).to_dense(0)
    if graph.directed:  # the arcs among each vertex's successors
        closed = A.mxm(A, semiring.plus_pair[int]).new(mask=A.S).reduce_scalar().get(0)
    else:
        closed = 6 * lg.triangle_count(graph)
    return closed / int(degree @ (degree - 1)) if closed else 0


def clustering(G: Converted, nodes: Any, weight: Any) -> Any:
    _refuse_multigraph(G)
    graph = G.graph(weight, signed=True)
    if weight is None and not graph.directed:
        scores = lg.local_clustering(graph).to_dense(0.0)
    else:
        scores = _fagiolo(graph)
    by_node = {node: score or 0 for node, score in G.by_node(scores).items()}  # zero is an int
    return _chosen(G, by_node, nodes)


def average_clustering(G: Converted, nodes: Any, weight: Any, count_zeros: bool) -> float:
    scores = [score for score in clustering(G, nodes, weight).values() if score or count_zeros]
    return sum(scores) / len(scores)


def _fagiolo(graph: PreparedGraph) -> NDArray[np.float64]:
    if graph.emax == 0:
        raise NotImplementedError("the largest weight is zero")
    A = graph.simple
    with Scratch() as scratch:
        S = scratch.hold(binary.truediv[float](A, graph.emax or 1).new())
        S << unary.cbrt(S)
        S(binary.plus) << S.T
        walks = scratch.hold(S.mxm(S).new(mask=S.S))
        walks << walks.ewise_mult(S)
        closed = walks.reduce_rowwise().new().to_dense(0.0)
        mutual = row_counts(scratch.hold(A.ewise_mult(A.T, binary.pair).new())).to_dense(0)
    degree = row_counts(A).to_dense(0) + row_counts(A.T).to_dense(0)
    return closed / np.maximum(2 * (degree * (degree - 1) - 2 * mutual), 1)


def _chosen(G: Converted, by_node: dict[Any, Any], nodes: Any) -> Any:
    if nodes is None:
        return by_node
    if nodes in G:
        return by_node[nodes]
    return {node: by_node[node] for node in G.source.nbunch_iter(nodes)}


def _refuse_multigraph(G: Converted) -> None:
    if G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
