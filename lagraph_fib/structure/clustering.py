"""The local clustering coefficient, as LDBC Graphalytics defines it.

Let N(v) be the vertices joined to v in either direction, and d their number. The coefficient is
the number of arcs within N(v) over the d (d - 1) there could be. Each such arc is the far side of
a triangle at v in the undirected graph, so it is enough to count those triangles, each for the
one or two arcs that its far side stands for.
"""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, unary
from graphblas.dtypes import FP64, INT64

from ..graph import PreparedGraph, in_user_indices, prepare, row_counts
from ..graph.aliases import GraphLike
from ..grb import Scratch, entry_point
from .engine.degrees import simple_degree
from .orientation import orient
from .triangles import vertex_triangles


@entry_point
@in_user_indices()
def local_clustering(G: GraphLike) -> Vector:
    """For each vertex, the share of the possible edges between its neighbours that exist.

    Parameters
    ----------
    G : Graph or matrix
        Directed or undirected. Weights and self-loops are ignored.

    Returns
    -------
    Vector
        A full FP64 vector, 0 where a vertex has fewer than two neighbours.

    See Also
    --------
    square_clustering, triangle_count

    Notes
    -----
    On an undirected graph this is NetworkX's ``clustering``. On a directed one it follows LDBC
    Graphalytics, not NetworkX: the d neighbours are joined to the vertex in either direction, and
    each arc between them counts, out of d (d - 1).

    It takes O(m √m + n log n) time and O(m + n) memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], directed=False)
    >>> lg.local_clustering(G).to_dense().round(2)
    array([1.  , 1.  , 0.33, 0.  ])
    """
    G = prepare(G)
    with Scratch() as scratch:
        A = scratch.hold(arc_counts(G)) if G.directed else G.simple
        degree = scratch.hold(row_counts(A)) if G.directed else simple_degree(G)
        edges = orient(A, scratch, values=G.directed, degree=degree)
        arcs = scratch.hold(vertex_triangles(edges, weighted=G.directed))
        if not G.directed:
            arcs << binary.times(arcs, 2)
        possible = scratch.hold(binary.minus(degree, 1.0).new())
        possible(binary.times) << degree
        possible << binary.max(possible, 1.0)
        return arcs.ewise_mult(possible, binary.truediv[FP64]).new()


def arc_counts(G: PreparedGraph) -> Any:
    """The symmetric INT64 matrix of how many arcs, one or two, join each pair of vertices."""
    with Scratch() as scratch:
        ones = scratch.hold(unary.one[INT64](G.simple).new())
        return ones.ewise_add(ones.T, binary.plus).new()
