"""Burkhardt's triangle centrality: the share of all triangles that lie at or next to a vertex.

Let t(v) count the triangles at v, and T be the edges that are in one. The *core* of v is v and its
neighbours along T. A triangle can have all three corners in the core, so the core's counts are
divided by three, and those of the other neighbours are taken in full:

    c = (t + T t)/3 + (A - T) t  =  (t + 3 A t - 2 T t)/3,    over the number of triangles.
"""

from __future__ import annotations

from graphblas import Vector, binary, monoid, semiring
from graphblas.dtypes import INT64

from ..graph import GraphLike, in_user_indices, prepare_undirected
from ..grb import Scratch, entry_point
from ..structure.orientation import orient
from ..structure.triangles import edge_triangles


@entry_point
@in_user_indices()
def triangle_centrality(G: GraphLike) -> Vector:
    """Burkhardt's triangle centrality: the share of all triangles at or next to each vertex.

    The graph must be undirected. A vertex can score highly without being in a triangle, if its
    neighbours are in many. Weights and self-loops are ignored.

    Parameters
    ----------
    G : Graph, or anything that Graph takes

    Returns
    -------
    graphblas.Vector
        A full FP64 vector with scores from 0 to 1; all 0 if there is no triangle.

    See Also
    --------
    triangles : The number of triangles at each vertex.

    Notes
    -----
    O(m √m + n log n) time and O(m + n) memory.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3], [1, 2, 2, 3, 4], directed=False)
    >>> lg.triangle_centrality(G).to_dense().tolist()
    [1.0, 1.0, 1.0, 1.0, 0.0]
    """
    G = prepare_undirected(G, "triangle_centrality", weights=False)
    plus_second = semiring.plus_second[INT64]
    with Scratch() as scratch:
        edges = orient(G.edges, scratch, degree=G.out_degree)  # A = L + Lᵀ, and T likewise
        L, T = edges.L, scratch.hold(edge_triangles(edges.L, edges.paths))
        t, near, core = (scratch.full(INT64, G.n, 0) for _ in range(3))
        for half in (T, T.T):
            # This gives twice t, since a triangle has two sides at v.
            t(binary.plus) << half.reduce_rowwise(monoid.plus)
        for half, tied in ((L, T), (L.T, T.T)):
            near(binary.plus) << half.mxv(t, plus_second)  # A t
            core(binary.plus) << tied.mxv(t, plus_second)  # T t
        corners = t.reduce(monoid.plus).new().get(0)  # 3 for each triangle, and twice again
        t(binary.plus) << binary.times(near, 3)
        t(binary.minus) << binary.times(core, 2)
        return edges.restored(binary.truediv(t, float(corners or 1)).new())
