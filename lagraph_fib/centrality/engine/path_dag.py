"""The edges that lie on shortest paths from one source, as index lists in topological order.

An edge u → v is *tight* if d(u) + w(u, v) = d(v). The shortest paths from the source are the paths
of tight edges, so Brandes's two sweeps need these lists and never return to the matrix. Without
weights, a breadth-first search lists them as it goes. With weights, the distances come first, from
``paths``, and the tight edges are ordered by peeling off vertices with none left coming in (Kahn).
That order, unlike one by distance, is also right for lengths that are zero or tie only nearly.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph import PreparedGraph, graph_property
from ...grb import Cells, Rows, Scratch, cells, kernel, rows
from ...paths.engine.frontier import BLOCK_EDGES
from ...paths.engine.search import Search
from .weights import TIE

Indices = NDArray[Any]  # 32 bits wide where that is enough


class PathDag(NamedTuple):
    order: Indices  # the vertices reached, each after the tails of all its tight edges
    spans: Indices  # row k: where the tight edges out of order[k] start and end in the lists below
    heads: Indices  # as places in the order, so that a sweep moves through memory in step
    entries: Indices  # each edge's position among the matrix's entries; empty unless wanted
    row_starts: Indices  # the position of each row's first entry; likewise


def _new_dag(G: PreparedGraph, wants_entries: bool) -> PathDag:
    m = G.edges.nvals
    index = np.int32 if max(G.n, m) < 2**31 else np.int64
    # Room for every edge, of which only the pages in use are ever touched.
    heads, entries = np.empty(m + 1, index), np.empty(m + 1 if wants_entries else 0, index)
    row_starts = _row_starts(G).astype(index) if wants_entries else entries
    return PathDag(np.empty(G.n, index), np.empty((G.n, 2), index), heads, entries, row_starts)


@graph_property
def _row_starts(G: PreparedGraph) -> Indices:
    degrees = G.out_degree.to_dense()
    return np.cumsum(degrees) - degrees


@kernel
def _list_by_level(A: Rows, found: Any, base: int, source: int, dag: PathDag) -> int:
    """Return how many vertices were reached. ``found`` has their places, counted from ``base``."""
    order, spans, heads, entries, row_starts = dag
    order[0], found[source] = source, base
    done, reached, listed, level_end = 0, 1, 0, 1
    while done < reached:
        if done == level_end:
            level_end = reached
        tail = order[done]
        spans[done, 0] = listed
        for offset, head in enumerate(A.row(tail)):
            place = found[head] - base
            if place < 0:
                place, reached = reached, reached + 1
                order[place], found[head] = head, base + place
            heads[listed] = place  # kept only if tight: no branch to mispredict
            if len(entries):
                entries[listed] = row_starts[tail] + offset
            listed += place >= level_end
        spans[done, 1] = listed
        done += 1
    return reached


@kernel
def _list_tight_edges(
    A: Rows,
    distance: Cells,
    stretch: Any,
    unreached: Any,
    source: int,
    dag: PathDag,
    unordered: Indices,
    block: tuple[NDArray[Any], Indices],
) -> tuple[int, int]:
    """Put each vertex's span in ``unordered``. Return the counts of vertices reached and edges.

    On a large graph each read of a head's distance misses the cache. So edges that lead past the
    farthest vertex are dropped unread, and the rest are read in a short loop, where misses overlap.
    """
    n, heads, entries, row_starts = len(dag.order), dag.heads, dag.entries, dag.row_starts
    lengths, places = block  # of a block's edges: the path's length, and the place if it is tight
    farthest = distance[source]
    for vertex in range(n):
        here = distance[vertex]
        farthest = max(farthest, here if here != unreached else farthest)
    reached = listed = last = 0
    while last < n:
        first, base, count = last, listed, 0
        while last < n and count < BLOCK_EDGES:
            here, unordered[last, 0] = distance[last], count
            if here != unreached:
                reached += 1
                for offset, head in enumerate(A.row(last)):
                    length = here + A.value()
                    heads[base + count], lengths[count] = head, length
                    if len(entries):
                        entries[base + count] = row_starts[last] + offset
                    count += (length <= farthest * stretch) & (head != last) & (head != source)
            unordered[last, 1] = count
            last += 1
        places[0] = listed
        for k in range(count):
            head = heads[listed] = heads[base + k]
            if len(entries):
                entries[listed] = entries[base + k]
            listed += lengths[k] <= distance[head] * stretch
            places[k + 1] = listed
        for tail in range(first, last):
            for side in range(2):
                unordered[tail, side] = places[unordered[tail, side]]
    return reached, listed


@kernel
def _order_by_tight_edges(
    source: int, dag: PathDag, unordered: Indices, reached: int, listed: int
) -> int:
    """Return how many vertices were reached, or 0 if tight edges form a cycle.

    Row v of ``unordered`` has v's span, and the number of its tight edges in that are not yet done.
    """
    order, spans, heads = dag.order, dag.spans, dag.heads
    for k in range(listed):
        unordered[heads[k], 2] += 1
    order[0], done, ready = source, 0, 1
    while done < ready:
        start, end = unordered[order[done], 0], unordered[order[done], 1]
        spans[done, 0], spans[done, 1] = start, end
        done += 1
        for k in range(start, end):
            head = heads[k]
            unordered[head, 2] -= 1
            if unordered[head, 2] == 0:
                order[ready] = head
                ready += 1
    if done < reached:
        return 0
    for place in range(reached):
        unordered[order[place], 0] = place
    for k in range(listed):
        heads[k] = unordered[heads[k], 0]
    return reached


class LevelDags:
    """Fills ``dag`` for one source after another, counting edges."""

    def __init__(self, G: PreparedGraph, scratch: Scratch, wants_entries: bool) -> None:
        self.dag, self.rows = _new_dag(G, wants_entries), rows(G.edges)
        self.found, self.base = cells(scratch.full(dtypes.INT64, G.n, -1)), 0

    def search(self, source: int) -> int:
        reached = _list_by_level(self.rows, self.found, self.base, source, self.dag)
        self.base += reached  # above every place so far, so nothing needs resetting
        return reached


class DistanceDags:
    """Fills ``dag`` for one source after another, adding weights."""

    def __init__(self, G: PreparedGraph, scratch: Scratch, wants_entries: bool) -> None:
        self.G, self.dag, self.rows = G, _new_dag(G, wants_entries), rows(G.weights)
        self.paths = Search(G, scratch)
        self.stretch = 1 + TIE if G.weights.dtype == dtypes.FP64 else 1
        self.unordered = np.zeros((G.n, 3), self.dag.order.dtype)
        room = BLOCK_EDGES + G.n
        self.block = np.empty(room, G.weights.dtype.np_type), np.empty(room, self.dag.order.dtype)

    def search(self, source: int) -> int:
        distance, unreached = self.paths.settle(source), self.paths.unreached
        lists = self.dag, self.unordered
        counts = _list_tight_edges(
            self.rows, distance, self.stretch, unreached, source, *lists, self.block
        )
        ordered = _order_by_tight_edges(source, *lists, *counts)
        if not ordered:
            raise self._cycle_error()
        return ordered

    def _cycle_error(self) -> GraphError:
        """Name an edge of a tight cycle. Each unordered vertex has a tight edge from another."""
        stuck = np.flatnonzero(self.unordered[:, 2])
        before = {
            head: tail
            for tail, (start, end, _) in zip(stuck.tolist(), self.unordered[stuck], strict=True)
            for head in self.dag.heads[start:end].tolist()
        }
        head = int(stuck[0])
        for _ in stuck:
            head = before[head]
        tail = before[head]
        return GraphError(
            f"{self.G.naming.edge(tail, head)} weighs {self.G.weights.get(tail, head)} and lies on "
            "a cycle that adds nothing to the length of a path, and the shortest paths round such "
            "cycles cannot be counted; give it a larger weight, or pass weighted=False"
        )
