"""``minimum_spanning_tree``, and the methods that it chooses between."""

from __future__ import annotations

from ..graph import checks, in_user_indices
from ..graph.aliases import GraphLike
from ..graph.masks import MaskLike, masked_copy
from ..grb import entry_point
from .boruvka import boruvka
from .cheriton_tarjan import cheriton_tarjan
from .forest import Method, SpanningForest, forest_of, minimum_forest, prepare_spanning
from .fredman_tarjan import fredman_tarjan
from .hybrid import hybrid
from .kruskal import kruskal
from .prim import boruvka_then_prim

METHODS: dict[str, Method] = {
    "auto": hybrid,
    "prim": boruvka_then_prim,
    "boruvka": boruvka,
    "kruskal": kruskal,
    "fredman_tarjan": fredman_tarjan,
    "cheriton_tarjan": cheriton_tarjan,
}


@entry_point
@in_user_indices()
def minimum_spanning_tree(
    G: GraphLike,
    *,
    method: str = "auto",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> SpanningForest:
    """A minimum spanning tree of each connected component.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed and symmetric. Weights may be zero or negative, and a BOOL edge
        weighs 1. Self-loops are ignored.
    method : {"auto", "kruskal", "boruvka", "prim", "fredman_tarjan", "cheriton_tarjan"}
        Leave it at ``"auto"`` unless you are comparing algorithms. Where weights tie, the methods
        may choose different trees of the same weight.

        - ``"auto"`` runs one Borůvka round, and then Kruskal's method on the edges between its
          trees, in O(m log m).
        - ``"kruskal"`` sorts all edges and takes each that joins two trees, in O(m log m).
        - ``"boruvka"`` lets every tree take the lightest edge that leaves it, in rounds of matrix
          products, in O(m log n).
        - ``"prim"`` is the function ``prim``, in O(m + n log n).
        - ``"fredman_tarjan"`` runs Prim's method in passes that keep the heap small [1]_, in
          O(m β(m, n)), where β(m, n) is how many logarithms bring n down to m/n.
        - ``"cheriton_tarjan"`` joins small trees by melding binomial queues of arcs [2]_, and
          finishes by Prim's method, in O(m log n).
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    GraphError
        If G is directed and not symmetric. Pass ``G.to_undirected()``.
    OverflowError
        If the total weight does not fit in INT64, or for float weights in FP64.

    See Also
    --------
    prim, minimum_arborescence, marked_spanning_tree, degree_constrained_tree

    Notes
    -----
    A graph may have up to 2³¹ - 1 vertices, and for ``"cheriton_tarjan"`` half as many edges.

    References
    ----------
    .. [1] M. L. Fredman and R. E. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", 1987.
    .. [2] D. Cheriton and R. E. Tarjan, "Finding minimum spanning trees", SIAM Journal on Computing
       5(4), 1976.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [0.0, 4.5, 6.0], directed=False)
    >>> forest = lg.minimum_spanning_tree(G)
    >>> forest.weight, forest.tree.to_dicts()
    (4.5, {0: {1: 0.0}, 1: {2: 4.5}})
    """
    G, masks = masked_copy(G, mask, edge_mask, "minimum_spanning_tree")
    method, G = checks.choice(method, METHODS), prepare_spanning(G, "minimum_spanning_tree")
    return forest_of(G, minimum_forest(G.weights, METHODS[method]), masks)
