"""Depth-first search, without recursion.

A row is read once, when its vertex is entered. A LEAVE marker goes on the stack, and then the
unvisited neighbours, with the smallest on top. A neighbour that has been visited by the time it
comes off is skipped. That gives the order of the recursive search, in O(m + n).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, binary, dtypes

from .. import tuning
from ..graph import GraphLike, Vertex, Vertices, avoids_closed_edges, in_user_indices, prepare
from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Layout, Share
from ..graph.results import Result
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    entry_point,
    kernel,
    kernel_methods,
    pattern_rows,
    registers,
)
from ..grb.stencil import Stencil, new_stencil
from ..search.workspace import borrowed

UNVISITED = LEAVE = NONE
_STATE = np.dtype([("entered", np.int64)])


@dataclass(frozen=True, eq=False, repr=False)
class DepthFirstTree(Result):
    """The result of ``dfs``: INT64 vectors, from which unreached vertices are absent.

    Attributes
    ----------
    preorder : graphblas.Vector
        For each vertex, how many were entered before it.
    postorder : graphblas.Vector
        For each vertex, how many were left before it.
    parent : graphblas.Vector
        The vertex from which it was entered. A source is its own parent.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2])
    >>> lg.dfs(G, 0).parent.to_dict()
    {0: 0, 1: 0, 2: 1}
    """

    preorder: Vector
    postorder: Vector
    parent: Vector

    _layout = Layout(
        (Column("preorder", draw=Draw.COLOURS), Column("postorder"), PARENT),
        (Share("preorder", "vertices reached"), WITH_PARENTS),
    )

    def path_to(self, vertex: Vertex) -> list[Any] | None:
        """The path down the tree from a source to the vertex.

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
        >>> lg.dfs(G, 0).path_to(2)
        [0, 1, 2]
        """
        return self._path(self.parent, self.parent.size, vertex)


@kernel_methods
class _Descent(NamedTuple):
    preorder: Cells
    postorder: Cells  # these two mean something only where ``preorder`` does
    parent: Cells
    order: Indices  # the vertices as they are entered
    stencil: Stencil
    state: Any

    @kernel
    def search(self, A: Rows, sources: Indices, stack: Indices) -> int:
        """Return how many vertices were entered."""
        preorder, entered, left = self.preorder, 0, 0
        for source in sources:
            stack[0], top, current = source, 1, source
            while top:
                top -= 1
                vertex = stack[top]
                if vertex == LEAVE:
                    self.postorder[current] = left
                    left, current = left + 1, self.parent[current]
                elif preorder[vertex] == UNVISITED:
                    preorder[vertex], self.parent[vertex] = entered, current
                    self.order[entered] = vertex
                    entered, current = entered + 1, vertex
                    stack[top] = LEAVE
                    bottom = top = top + 1
                    for head in A.row(vertex):
                        stack[top] = head
                        top += preorder[head] == UNVISITED
                    for k in range((top - bottom) // 2):
                        low, high = bottom + k, top - 1 - k
                        stack[low], stack[high] = stack[high], stack[low]
        self.state.entered = entered
        return entered

    @kernel
    def clean(self) -> None:
        self.stencil.fill(self.preorder, self.order[: self.state.entered], UNVISITED)
        self.state.entered = 0


def _new_descent(scratch: Scratch, n: int) -> _Descent:
    preorder, postorder, parent = (
        cells(scratch.full(dtypes.INT64, n, UNVISITED)) for _ in range(3)
    )
    order, stencil = np.empty(n, np.int64), new_stencil(n, scratch)
    return _Descent(preorder, postorder, parent, order, stencil, registers(_STATE))


@entry_point
@in_user_indices()
@avoids_closed_edges(lambda G, tree: tree.parent)
def dfs(G: GraphLike, source: Vertices) -> DepthFirstTree:
    """Search depth first, taking each vertex's neighbours in ascending order.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    source : vertex or list of vertices
        With several, each that is still unvisited starts a tree in turn, and the numbering goes
        on. ``G.labels if G.named else range(G.n)`` gives the whole depth-first forest.

    Returns
    -------
    DepthFirstTree
        The preorder and postorder numbers, and the parents.

    See Also
    --------
    bfs : Breadth-first search.

    Notes
    -----
    Time and memory are linear in the vertices and edges reached, at any depth, after O(n) for a
    workspace that is kept with the ``Graph``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> tree = lg.dfs(lg.Graph.from_edges([0, 0, 1], [1, 2, 3]), 0)
    >>> tree.preorder.to_dense().tolist(), tree.postorder.to_dense().tolist()
    ([0, 1, 3, 2], [3, 1, 2, 0])
    """
    G = prepare(G)
    sources = G.naming.indices(source)
    stack = np.empty(bulk.nvals(G.edges) + 2, np.int64)  # a LEAVE takes its vertex's place
    preorder, postorder, parent = (Vector(dtypes.INT64, G.n) for _ in range(3))
    with borrowed(G, _new_descent, G.n) as descent:
        entered = descent.search(pattern_rows(G.edges), sources, stack)
        if entered <= tuning.local_reach(G.n):
            bulk.pattern(preorder, descent.order[:entered])
        else:
            bulk.select(preorder, descent.preorder.vector, "!=", UNVISITED)
        for result, numbers in zip((preorder, postorder, parent), descent[:3], strict=True):
            bulk.ewise_mult(result, numbers.vector, preorder, binary.first[dtypes.INT64])
    return DepthFirstTree(preorder, postorder, parent, _naming=G.naming)
