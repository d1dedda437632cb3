"""The front door for minimum spanning trees."""

from __future__ import annotations

from typing import Any

from ..graph import checks
from ..grb import entry_point
from .boruvka import boruvka
from .cheriton_tarjan import cheriton_tarjan
from .engine.filtering import Method
from .forest import SpanningForest, forest_of, minimum_forest, prepare_spanning
from .fredman_tarjan import fredman_tarjan
from .hybrid import hybrid
from .kruskal import kruskal
from .prim import many_trees

METHODS: dict[str, Method] = {
    "auto": hybrid,
    "prim": many_trees,
    "boruvka": boruvka,
    "kruskal": kruskal,
    "fredman_tarjan": fredman_tarjan,
    "cheriton_tarjan": cheriton_tarjan,
}


@entry_point
def minimum_spanning_tree(G: Any, *, method: str = "auto") -> SpanningForest:
    """A minimum spanning tree of each connected component.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        Undirected. Weights may be zero or negative; self-loops are ignored.
    method : str
        ``"auto"`` takes the fastest. The others are ``"kruskal"``, O(m log m); ``"boruvka"``,
        O(m log n) in bulk calls; ``"prim"``, O(m + n log n); ``"fredman_tarjan"``, O(m β(m, n));
        and ``"cheriton_tarjan"``, O(m log n). Where weights tie, they may choose different trees
        of the same weight.

    Returns
    -------
    SpanningForest
        ``.tree`` has each edge once, at row < column, and ``.weight`` is their sum.

    Raises
    ------
    GraphError
        If G is directed.
    OverflowError
        If the sum does not fit in INT64, or for float weights in FP64.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [0.0, 4.5, 6.0], directed=False)
    >>> forest = lg.minimum_spanning_tree(G)
    >>> forest.weight, forest.tree.to_dicts()
    (4.5, {0: {1: 0.0}, 1: {2: 4.5}})
    """
    method, G = checks.choice(method, METHODS), prepare_spanning(G, "minimum_spanning_tree")
    return forest_of(G, minimum_forest(G.weights, METHODS[method]))
