"""Burkhardt's optimal algebraic breadth-first search, whose Algorithm 1 is in the margin.

The textbook's x ← A·x multiplies a vertex's edges again at every later level. Burkhardt keeps to
the submatrix of the unvisited vertices V: x ← A[V, V]·x. The frontier x then holds no vertex
twice, so each edge is multiplied at most once (Lemma 1). A complemented mask is that submatrix.
"""

from __future__ import annotations

from graphblas import Vector, binary, semiring

from ..graph import GraphLike, Vertices, in_user_indices, prepare
from ..graph.masks import MaskLike, checked_masks
from ..grb import entry_point
from ..traversal.bfs import BreadthFirstTree
from .steps import finished, rows_of, state


@entry_point
@in_user_indices()
def bfs(
    G: GraphLike,
    source: Vertices,
    *,
    parents: bool = False,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> BreadthFirstTree:
    """Find the fewest edges from a source to each vertex, by breadth-first search as algebra.

    This is Algorithm 1 of [1]_, and takes O(m + n) time (Theorem 3).

    Parameters
    ----------
    G : GraphLike
        The graph. Its weights are ignored.
    source : Vertices
        The vertex to start from. With several, each vertex gets its level from the nearest.
    parents : bool, default False
        Whether to return the search tree too, which ``path_to`` needs.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    BreadthFirstTree
        The level of each vertex that is reached, and its parent if that was asked for.

    See Also
    --------
    lagraph_fib.bfs : The tuned function, which gives the same levels.

    References
    ----------
    .. [1] P. Burkhardt, "Optimal algebraic Breadth-First Search for sparse graphs", 2019.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3])
    >>> tree = lg.algebraic.bfs(G, 0, parents=True)
    >>> tree.level.to_dict(), tree.path_to(3)
    ({0: 0, 1: 1, 2: 1, 3: 2}, [0, 2, 3])
    """
    G = prepare(G, thorough=True)
    masks = checked_masks(G, mask, edge_mask)
    sources = masks.require(G, G.naming.indices(source))
    level, parent = state(int, G.n, "level"), state(int, G.n, "parent")
    # Each entry of x is the vertex from which it was reached: secondi is the row of A's entry.
    x = Vector.from_coo(sources, sources, int, size=G.n, dup_op=binary.first, name="x")  # x₁
    k = 0
    while x.nvals:  # 1: for k = 1, 2, … until the end of the component
        level(x.S) << k  # 5: V ← V without the support of x
        parent(x.S) << x
        A = rows_of(x, G.edges, masks)
        x(~level.S, replace=True) << semiring.ss.min_secondi(x @ A)  # 2-4: x ← A[V, V]·x
        if masks.vertices is not None:  # V never had the others
            x(masks.vertices.notation, replace=True) << x
        k += 1
    return BreadthFirstTree(
        finished(level), finished(parent) if parents else None, _naming=G.naming
    )
