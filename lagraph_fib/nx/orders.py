"""Searches that meet the vertices in NetworkX's order, made of ``bfs`` and ``dfs``.

``dfs`` takes a vertex's neighbours by rising index. For any other order, each arc gets a vertex in
its middle, and those are numbered in the order wanted.

A queue reaches each vertex by the first of its shortest paths, where paths are ordered as words
are. So does a depth-first search of the arcs that lead from one level to the next. Its parents are
therefore the queue's, and within a level so is its order.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from graphblas import Matrix, Vector, dtypes, semiring

import lagraph_fib as lg

from ..graph import PreparedGraph, graph_property
from ..graph.matrices import compressed, entries_by_row
from ..grb import Indices, Scratch


class Adjacency(NamedTuple):
    """A graph, and the order of each vertex's neighbours: by index, or else by weight."""

    graph: PreparedGraph
    is_by_index: bool

    @classmethod
    def listing(cls, n: int, tails: Indices, heads: Indices) -> Adjacency:
        """From distinct arcs, by rising tail and then in the order wanted."""
        A = Matrix.from_coo(tails, heads, np.arange(len(tails)), dtypes.INT64, nrows=n, ncols=n)
        return cls(_directed(A), bool(np.all((np.diff(tails) > 0) | (np.diff(heads) > 0))))

    def arcs_from(self, vertices: Indices) -> tuple[Indices, Indices]:
        """The arcs out of each vertex in turn: its place among the vertices, and the head."""
        with Scratch() as scratch:
            rows = scratch.hold(self.graph.edges[vertices, :].new())
            places, heads, weights = entries_by_row(rows)
        return places, heads if self.is_by_index else heads[np.lexsort((weights, places))]


class Visits(NamedTuple):
    """The vertices in the order in which a search met them. A source is its own parent."""

    vertices: Indices
    parents: Indices
    numbers: Indices  # breadth first, the levels; depth first, they rise as the vertices are left

    def by(self, keys: Indices) -> Visits:
        order = np.argsort(keys, kind="stable")
        return Visits(*(column[order] for column in self))


def depth_first(adjacency: Adjacency, sources: Indices) -> Visits:
    n = adjacency.graph.n
    tree = lg.dfs(adjacency.graph if adjacency.is_by_index else _split(adjacency.graph), sources)
    with Scratch() as scratch:
        met, entered = scratch.hold(tree.preorder).to_coo()
        left, before = (scratch.hold(x).to_coo()[1] for x in (tree.postorder, tree.parent))
    met = met.astype(np.int64)
    count = met.searchsorted(n)
    parents = before[:count].copy()
    is_middle = parents >= n
    parents[is_middle] = before[met.searchsorted(parents[is_middle])]
    return Visits(met[:count], parents, left[:count]).by(entered[:count])


def breadth_first(adjacency: Adjacency, sources: Indices, max_level: int | None) -> Visits:
    graph = adjacency.graph
    with Scratch() as scratch:
        level = scratch.hold(lg.bfs(graph, sources, max_level=max_level).level)
        reached, levels = level.to_coo()
        reached, A = reached.astype(np.int64), graph.edges
        if len(reached) < graph.n:  # so that the rest costs only what was reached
            A = scratch.hold(A[reached, reached].new())
        onward = _onward(A, scratch.hold(Vector.from_dense(levels)))
    found = depth_first(Adjacency(onward, adjacency.is_by_index), reached.searchsorted(sources))
    levels = levels[found.vertices]
    return Visits(reached[found.vertices], reached[found.parents], levels).by(levels)


def _onward(A: Matrix, level: Vector) -> PreparedGraph:
    """The arcs whose head has a higher level than their tail."""
    with Scratch() as scratch:
        levels = scratch.hold(level.diag())
        at_tail = scratch.hold(levels.mxm(A, semiring.any_first[dtypes.INT64]).new())
        rises = scratch.hold(at_tail.mxm(levels, semiring.lor_lt[dtypes.INT64]).new())
        return _directed(A.dup(mask=rises.V))


@graph_property
def _split(graph: PreparedGraph) -> PreparedGraph:
    """The graph with the vertex n + k in the middle of its k-th lightest arc."""
    starts, heads, weights = graph.edges.to_csr()
    arcs = np.arange(len(heads), dtype=starts.dtype)
    starts = np.append(starts, len(heads) + 1 + arcs)
    heads = np.append(graph.n + arcs, heads[np.argsort(weights, kind="stable")])
    return _directed(Matrix.from_csr(starts, heads, True, ncols=len(starts) - 1))


def _directed(temporary: Matrix) -> PreparedGraph:
    return PreparedGraph(compressed(temporary), True).owning()
