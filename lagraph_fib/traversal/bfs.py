"""Direction-optimizing breadth-first search: the fewest edges to each vertex, in O(m + n).

Each level multiplies the frontier by only the unvisited part of the matrix (Burkhardt), by a push
or a pull, whichever is cheaper. The loop is in ``search/levels.py``.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Vector

from ..graph import (
    GraphLike,
    InBlocks,
    PreparedGraph,
    Vertex,
    Vertices,
    avoids_closed_edges,
    checks,
    in_user_indices,
    or_distributed,
    prepare,
)
from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Greatest, Layout, Share
from ..graph.masks import MaskLike, Masks, checked_masks
from ..graph.results import Result
from ..grb import Indices, entry_point
from ..search.levels import level_search


@dataclass(frozen=True, eq=False, repr=False)
class BreadthFirstTree(Result):
    """The result of ``bfs``. Unreached vertices are absent.

    Attributes
    ----------
    level : graphblas.Vector
        The number of edges from the nearest source, as INT64.
    parent : graphblas.Vector or None
        A neighbour one level nearer, if parents were asked for. A source is its own parent.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2])
    >>> tree = lg.bfs(G, 0, parents=True)
    >>> tree.level.to_dict(), tree.parent.to_dict()
    ({0: 0, 1: 1, 2: 1}, {0: 0, 1: 0, 2: 0})
    """

    level: Vector
    parent: Vector | None = None

    _layout = Layout(
        (Column("level", draw=Draw.COLOURS), PARENT),
        (Share("level", "vertices reached"), Greatest("level"), WITH_PARENTS),
    )

    def path_to(self, vertex: Vertex) -> list[Any] | None:
        """A path of fewest edges from a source to the vertex. It needs ``parents=True``.

        Parameters
        ----------
        vertex : vertex
            Where the path ends.

        Returns
        -------
        list of vertices or None
            ``None`` if the vertex was not reached.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2])
        >>> lg.bfs(G, 0, parents=True).path_to(2)
        [0, 2]
        """
        return self._path(self.parent, self.level.size, vertex)


@entry_point
@or_distributed
@in_user_indices()
@avoids_closed_edges(lambda G, tree: tree.parent)
def bfs(
    G: GraphLike | InBlocks,
    source: Vertices,
    *,
    parents: bool = False,
    max_level: int | None = None,
    method: str = "auto",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    progress: Any = False,
) -> BreadthFirstTree:
    """The fewest edges to each vertex, by direction-optimizing breadth-first search.

    Weights are ignored.

    Parameters
    ----------
    G : Graph, DistributedGraph, or anything that Graph takes
    source : vertex or list of vertices
        With several, the nearest counts.
    parents : bool
        Also record the tree, for ``path_to``.
    max_level : int, optional
        Go no further than this many edges.
    method : {"auto", "push", "pull"}
        ``"auto"`` chooses level by level. A pull needs the transpose, which a directed ``Graph``
        builds once it would have saved the searches as much time as building it takes.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    progress : bool or tqdm
        On a ``DistributedGraph``, show a bar that counts the steps. Other graphs show none.

    Returns
    -------
    BreadthFirstTree
        The levels, and the parents if asked for.

    See Also
    --------
    bidirectional_bfs : One path of fewest edges.
    multi_source_bfs : The levels from each source separately.
    sssp : Distances by weight.

    Notes
    -----
    The time is linear in the vertices and edges reached, after O(n) for a workspace that is kept
    with the ``Graph``. ``"pull"`` alone takes O(m + n) for each level.

    References
    ----------
    .. [1] P. Burkhardt, "Optimal algebraic Breadth-First Search for sparse graphs", 2019.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 3], [1, 2, 4, 0])
    >>> tree = lg.bfs(G, 0, parents=True)
    >>> tree.level.to_dense(fill_value=-1).tolist()
    [0, 1, 2, -1, 1]
    >>> tree.path_to(2)
    [0, 1, 2]
    """
    G = prepare(G)
    sources = np.unique(G.naming.indices(source))
    checks.choice(method, ("auto", "push", "pull"))
    if max_level is not None:
        max_level = checks.whole_number(max_level, "max_level")
    masks = checked_masks(G, mask, edge_mask)
    found = levels_from(G, masks.require(G, sources), bool(parents), masks, max_level, method)
    return BreadthFirstTree(*found, _naming=G.naming)


def levels_from(
    G: PreparedGraph,
    sources: Indices,
    parents: bool,
    masks: Masks,
    max_level: int | None = None,
    method: str = "auto",
) -> tuple[Vector, Vector | None]:
    """The levels from distinct sources, and the parents if they are wanted."""
    with level_search(G, parents=parents, method=method, masks=masks) as search:
        search.run(sources, max_level)
        level = search.levels()
        return level, search.parents(level) if parents else None
