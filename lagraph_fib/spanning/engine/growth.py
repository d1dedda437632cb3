"""Prim's step for one tree at a time, on any queue. The items are vertices, or whole fragments."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, dtypes

from ...graph import PreparedGraph
from ...grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    kernel,
    kernel_methods,
    largest,
    rows,
)
from ...heaps.queue import driver_for, has_kernels, open_queue
from ...search.workspace import borrowed
from .cut_edges import CutEdges
from .edges import Edges, room_for
from .fragments import Fragments

UNSEEN, QUEUED, JOINED = range(3)


@kernel_methods
class Growth(NamedTuple):
    """A joined item keeps its key and its nearest item."""

    queue: Any
    nearest: Cells  # the other end of the edge that an item's key is the weight of
    place: Cells
    label: Cells  # the item of each column, if the items are fragments
    are_vertices: bool

    @kernel
    def span(self, keys: Rows, roots: Indices) -> None:
        """Grow a whole tree from each root that is still in none."""
        for root in roots:
            if self.place[root] == UNSEEN:
                self.queue.insert(root, self.queue.key[root])
                while self.queue.size():
                    self.scan(keys, self.take())

    @kernel
    def list_edges(self, out: Edges) -> int:
        """List the edges by which vertices joined."""
        count = 0
        for vertex in range(len(out.tails)):
            if self.nearest[vertex] != NONE:
                count = out.put(count, vertex, self.nearest[vertex], self.queue.key[vertex])
        return count

    def clean(self) -> None:
        self.forget(self.place.vector.size, largest(self.queue.key.vector.dtype))

    @kernel
    def forget(self, n: int, largest_key: Any) -> None:
        for item in range(n):
            self.queue.key[item], self.nearest[item], self.place[item] = largest_key, NONE, UNSEEN

    @kernel
    def take(self) -> int:
        item = self.queue.extract_min()
        self.place[item] = JOINED
        return item

    @kernel
    def scan(self, keys: Rows, item: int) -> None:
        """Lower the keys of a joined item's neighbours."""
        for column in keys.row(item):
            neighbour = column if self.are_vertices else self.label[column]
            self.offer(neighbour, item, keys.value())

    @kernel
    def offer(self, item: int, source: int, weight: Any) -> None:
        key = self.queue.key[item]
        if not weight <= key:
            return
        place = self.place[item]  # an edge may weigh as much as an unseen item's key
        if place == UNSEEN:
            self.queue.insert(item, weight)
            self.nearest[item], self.place[item] = source, QUEUED
        elif place == QUEUED and weight < key:
            self.queue.decrease_key(item, weight)
            self.nearest[item] = source


def new_growth(
    scratch: Scratch, heap: Any, n: int, dtype: Any, label: Cells | None = None, eager: bool = False
) -> Growth:
    queue = open_queue(heap, n, dtype, scratch, eager=eager)
    nearest = cells(scratch.full(dtypes.INT32, n, NONE))
    place = cells(scratch.full(dtypes.INT8, n, UNSEEN))
    how = (nearest, True) if label is None else (label, False)
    return driver_for(queue, Growth)(queue, nearest, place, *how)


def span_vertices(fragments: Fragments, A: Matrix, heap: Any, eager: bool = False) -> None:
    """The textbook's run, while every fragment is a vertex."""
    with Scratch() as scratch:
        growth = new_growth(scratch, heap, A.nrows, A.dtype, eager=eager)
        growth.span(rows(A), np.arange(A.nrows))
        ends = np.arange(A.nrows, dtype=np.int32), growth.nearest.vector.to_dense()
        fragments.hook(Edges(*ends, growth.queue.key.vector.to_dense()))


def span_in_place(G: PreparedGraph, heap: Any) -> Edges:
    """The same for a small graph, which keeps a compiled heap's vectors: they cost more to make."""
    A = G.weights
    with ExitStack() as stack:
        if has_kernels(heap):
            growth = stack.enter_context(borrowed(G, new_growth, heap, G.n, A.dtype))
        else:
            growth = new_growth(stack.enter_context(Scratch()), heap, G.n, A.dtype)
        growth.span(rows(A), np.arange(G.n))
        out = room_for(G.n, A.dtype)
        return out.part(0, growth.list_edges(out))


def span_fragments(cuts: CutEdges, heap: Any) -> None:
    """The same, with a whole fragment joining at each extraction."""
    fragments = cuts.fragments
    if fragments.are_vertices:
        span_vertices(fragments, cuts.keys, heap)
    elif cuts.keys.nvals:
        with Scratch() as scratch:
            growth = new_growth(scratch, heap, fragments.count, fragments.dtype, fragments.label)
            growth.span(rows(cuts.keys), bulk.indices(cuts.least))
            fragments.hook(cuts.trace(growth.queue.key.vector, growth.nearest))
