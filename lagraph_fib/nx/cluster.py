"""NetworkX's triangles, clustering coefficients and other counts of shared neighbours.

With directions or weights its coefficient is Fagiolo's, not that of ``local_clustering``. Let W
hold the cube roots of the weights over the largest, and S = W + Wᵀ. The coefficient is diag(S³)
over the value that it would have if all of a vertex's neighbours were joined both ways at weight 1.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np
from graphblas import Matrix, binary, semiring, unary
from numpy.typing import NDArray

import lagraph_fib as lg

from ..graph import PreparedGraph, row_counts
from ..grb import Scratch
from ..structure.orientation import orient
from ..structure.triangles import vertex_triangles
from .conversion import Converted, values_at

PAIRS_A_BATCH = 2**17


def triangles(G: Converted, nodes: Any) -> Any:
    if nodes is not None:
        _refuse_multigraph(G)
    with Scratch() as scratch:
        counts = scratch.hold(vertex_triangles(orient(G.structure().simple, scratch)))
        return _chosen(G, G.by_node(counts), nodes)


def transitivity(G: Converted) -> float:
    _refuse_multigraph(G)
    graph = G.graph()
    A, degree = graph.simple, row_counts(graph.simple).to_dense(0)
    if graph.directed:  # the arcs among each vertex's successors
        closed = A.mxm(A, semiring.plus_pair[int]).new(mask=A.S).reduce_scalar().new().get(0)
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


def square_clustering(G: Converted, nodes: Any) -> Any:
    return _chosen(G, G.by_node(lg.square_clustering(G.graph())), nodes)


def rich_club_coefficient(G: Converted, normalized: bool) -> dict[int, float]:
    if normalized:
        raise NotImplementedError("normalizing needs NetworkX's random rewiring")
    if G.graph().nself_edges:
        raise NotImplementedError("NetworkX refuses self-loops")
    return dict(enumerate(lg.rich_club(G.graph()).to_dense(0.0).tolist()))


def jaccard_coefficient(G: Converted, ebunch: Any) -> Iterator[tuple[Any, Any, float]]:
    if not (ebunch is None or isinstance(ebunch, Collection)):
        raise NotImplementedError("the pairs can be read only once")
    for u, v in () if ebunch is None else ebunch:
        if u not in G.index or v not in G.index:
            raise nx.NodeNotFound(f"Node {v if u in G else u} not in G.")
    graph = G.graph()
    pairs = iter(nx.non_edges(G.as_networkx()) if ebunch is None else ebunch)

    def scored() -> Iterator[tuple[Any, Any, float]]:
        while batch := list(islice(pairs, max(PAIRS_A_BATCH, graph.n))):
            us, vs = zip(*batch, strict=True)
            tails, heads = G.vertices(us), G.vertices(vs)
            asked = Matrix.from_coo(tails, heads, True, nrows=graph.n, ncols=graph.n)
            scores = values_at(lg.jaccard(graph, asked), tails, heads)
            yield from zip(us, vs, scores.tolist(), strict=True)

    return scored()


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
