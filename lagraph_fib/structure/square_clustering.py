"""The square clustering coefficient (Lind, González and Herrmann; Zhang and others).

Two vertices with p neighbours in common are opposite corners of p (p - 1) / 2 squares. All the p
are A plus.pair A, but that takes Σ d² steps, and a hub makes it quadratic. So each square is found
once, from its corner of greatest degree, which takes O(m √m) (Chiba and Nishizeki). With the
vertices numbered by falling degree and U the strict upper triangle of A,

    P = triu(U plus.pair A)

counts the paths from that corner v to each opposite corner w. A vertex u between them is in
P(v, w) - 1 of their squares. P is made a block of rows at a time, and never held whole.
"""

from __future__ import annotations

from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import FP64, INT64

from ..graph import in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike
from ..grb import Scratch, entry_point, full, where
from ..parallel.blocks import blocks_by_work
from .engine.degrees import simple_degree
from .orientation import PLUS_PAIR, by_falling_degree, in_own_numbering, masked_product, orient
from .triangles import vertex_triangles

PLUS_FIRST, PLUS_SECOND = semiring.plus_first[INT64], semiring.plus_second[INT64]


@entry_point
@in_user_indices()
def square_clustering(G: GraphLike) -> Vector:
    """For each vertex, the share of the possible squares through it that exist.

    The coefficient [1]_ is defined as in NetworkX's ``square_clustering``. It takes
    O(m √m + n log n) time and O(m + n) memory, however large the hubs.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.

    Returns
    -------
    Vector
        A full FP64 vector, 0 where no square is possible.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    local_clustering

    References
    ----------
    .. [1] P. G. Lind, M. C. González and H. J. Herrmann, "Cycles and clustering in bipartite
       networks", Physical Review E 72, 2005.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2, 3, 3], [1, 2, 3, 0, 4], directed=False)
    >>> lg.square_clustering(G).to_dense().round(2)
    array([0.5 , 1.  , 0.5 , 0.33, 0.  ])
    """
    G = prepare_undirected(G, "square_clustering", weights=False)
    A, degree = G.simple, simple_degree(G)
    if not A.nvals:
        return full(FP64, G.n, 0)
    with Scratch() as scratch:
        ranked, order = by_falling_degree(A, degree)
        squares = scratch.hold(in_own_numbering(_squares(scratch.hold(ranked)), order))
        triangles = scratch.hold(vertex_triangles(orient(A, scratch, degree=degree)))
        # Each two neighbours could close a square with any other neighbour of either:
        # possible = (d - 1) (A d - d) - 2 triangles - squares
        possible = scratch.hold(degree.apply("ainv").new())
        possible(binary.plus) << A.mxv(degree, PLUS_SECOND)
        possible(binary.times) << degree.apply(binary.minus, right=1)
        possible(binary.minus) << triangles.apply(binary.times, right=2)
        possible(binary.minus) << squares
        possible << possible.apply(binary.max, right=1)
        return squares.ewise_mult(possible, binary.truediv[FP64]).new()


def _squares(A: Matrix) -> Vector:
    """The squares at each vertex of a graph that is numbered by falling degree."""
    twice = full(INT64, A.nrows, 0)
    with Scratch() as scratch:
        upper = scratch.hold(A.select("triu", 1).new())
        for block in blocks_by_work(upper, A):
            with Scratch() as tiles:
                U = tiles.hold(upper[block, :].new())
                P = tiles.hold(U.mxm(A, PLUS_PAIR).new())
                P << where(P, ">", 1)  # a single path makes no square
                P << P.select("triu", block.start + 1)
                others = tiles.hold(P.apply(binary.minus, right=1).new())
                P << P.ewise_mult(others, binary.times)  # p (p - 1)
                twice(binary.plus)[block] << tiles.hold(P.reduce_rowwise(monoid.plus).new())  # at v
                twice(binary.plus) << P.reduce_columnwise(monoid.plus)  # at w
                others << others.apply(binary.times, right=2)
                between = tiles.hold(masked_product(U, others, A.T, 0, PLUS_FIRST))
                twice(binary.plus) << between.reduce_columnwise(monoid.plus)  # at u
    twice << twice.apply(binary.cdiv, right=2)
    return twice
