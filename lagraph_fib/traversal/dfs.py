"""Depth-first search, without recursion.

A row is walked once, when its vertex is entered: the unvisited neighbours go on a stack, smallest
on top, above a note to leave the vertex. One that has been visited by the time it comes off is
passed over. That is the order of the recursive search, in O(m + n).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Vector, dtypes
from numpy.typing import NDArray

from ..graph import prepare
from ..graph.layout import PARENT, WITH_PARENTS, Column, Draw, Layout, Share
from ..graph.results import Result
from ..grb import Cells, Rows, Scratch, cells, kernel, memory_errors, rows

UNVISITED = LEAVE = -1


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
    """

    preorder: Vector
    postorder: Vector
    parent: Vector

    _layout = Layout(
        (Column("preorder", draw=Draw.COLOURS), Column("postorder"), PARENT),
        (Share("preorder", "vertices reached"), WITH_PARENTS),
    )

    def path_to(self, vertex: Any) -> list[Any] | None:
        """The path down the tree to the vertex, or ``None`` if it was not reached."""
        return self._path(self.parent, self.parent.size, vertex)


@kernel
def _search(
    A: Rows,
    preorder: Cells,
    postorder: Cells,
    parent: Cells,
    sources: NDArray[np.int64],
    stack: NDArray[np.int64],
) -> None:
    entered = left = 0
    for source in sources:
        stack[0], top, current = source, 1, source
        while top:
            top -= 1
            vertex = stack[top]
            if vertex == LEAVE:
                postorder[current] = left
                left, current = left + 1, parent[current]
            elif preorder[vertex] == UNVISITED:
                preorder[vertex], parent[vertex] = entered, current
                entered, current = entered + 1, vertex
                stack[top] = LEAVE
                bottom = top = top + 1
                for head in A.row(vertex):
                    stack[top] = head
                    top += preorder[head] == UNVISITED
                for k in range((top - bottom) // 2):
                    stack[bottom + k], stack[top - 1 - k] = stack[top - 1 - k], stack[bottom + k]


@memory_errors
def dfs(G: Any, source: Any) -> DepthFirstTree:
    """Search depth first, taking each vertex's neighbours in ascending order.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    source : int or list of int
        With several, each that is still unvisited starts a tree in turn, and the numbering goes
        on. ``range(G.n)`` gives the whole depth-first forest.

    Returns
    -------
    DepthFirstTree

    Notes
    -----
    O(m + n) time and memory, at any depth.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> tree = lg.dfs(lg.Graph.from_edges([0, 0, 1], [1, 2, 3]), 0)
    >>> tree.preorder.to_dense().tolist(), tree.postorder.to_dense().tolist()
    ([0, 1, 3, 2], [3, 1, 2, 0])
    """
    G = prepare(G)
    sources = G.naming.indices(source)
    with Scratch() as scratch:
        preorder, postorder, parent = (
            cells(scratch.full(dtypes.INT64, G.n, UNVISITED)) for _ in range(3)
        )
        stack = np.empty(G.edges.nvals + 2, np.int64)  # a LEAVE takes its vertex's place
        _search(rows(G.edges), preorder, postorder, parent, sources, stack)
        reached = (view.vector.select("!=", UNVISITED) for view in (preorder, postorder, parent))
        return DepthFirstTree(*(vector.new() for vector in reached), _naming=G.naming)
