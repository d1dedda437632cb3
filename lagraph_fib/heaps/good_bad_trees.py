"""Fibonacci heaps with good and bad trees (Fredman and Tarjan, 1987, section 3).

Deleting the least item links nothing: its children become *bad* trees, and the least is unknown
until the next ``find_min`` consolidates the roots and makes them all good. Good and bad trees share
one ring, since nothing reads the least of the good ones before that.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..grb import (
    EXTRACTION,
    NONE,
    Cells,
    Indices,
    Scratch,
    cells,
    kernel,
    kernel_methods,
    registers,
)
from .compiled import VariantCore
from .engine.outlines import Outline, ring_outline
from .fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .invariants import check_trees, require
from .meldable import MeldableHeap
from .queue import one_item_wave

_STATE = np.dtype([("has_lost_least", np.int64)])


@kernel_methods
class GoodBadTrees(NamedTuple):
    """The heap as a queue (see ``queue.py``). Without its least, ``head.least`` is any root."""

    key: Cells
    is_bad: Cells
    trees: FibonacciTrees
    state: Any

    def spawned(self) -> GoodBadTrees:
        return self._replace(trees=self.trees.spawned(), state=registers(_STATE))

    @kernel
    def size(self) -> int:
        return self.trees.head.count

    @kernel
    def members(self, out: Indices) -> int:
        return self.trees.members(out)

    @kernel
    def insert(self, item: int, key: Any) -> None:
        self.trees.plant(item, key)

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        self.trees.decrease_key(item, key)

    @kernel
    def find_min(self) -> int:
        trees = self.trees
        if self.state.has_lost_least:
            root = trees.open_ring(trees.head.least, NONE)
            while root != NONE:
                self.make_good(root)
                root = trees.consolidate_tree(root)
            trees.gather_roots()
            self.state.has_lost_least = False
        return trees.head.least

    @kernel
    def extract_min(self) -> int:
        item = self.find_min()
        self.delete(item)
        return item

    @kernel
    def extract_wave(self, slack: Cells, limit: Any, out: Indices) -> int:
        return one_item_wave(self, slack, limit, out)

    @kernel
    def delete(self, item: int) -> None:
        trees = self.trees
        self.key.note(EXTRACTION)
        if trees.parent[item] != NONE:
            trees.cut(item)
        child, after = trees.child[item], trees.right[item]
        if item == trees.head.least or self.is_bad[item]:
            for _ in range(trees.rank[item]):
                self.is_bad[child], child = True, trees.right[child]
        if item == trees.head.least:
            trees.head.least = child if after == item else after
            self.state.has_lost_least = trees.head.least != NONE
        self.make_good(item)
        trees.dissolve(item)

    @kernel
    def meld(self, other: GoodBadTrees) -> None:
        self.trees.meld(other.trees)
        self.state.has_lost_least |= other.state.has_lost_least
        other.state.has_lost_least = False

    @kernel
    def make_good(self, root: int) -> None:
        if self.is_bad[root]:
            self.is_bad[root] = False


def new_good_bad_trees(n: int, dtype: Any, scratch: Scratch) -> GoodBadTrees:
    trees = new_fibonacci_trees(n, dtype, scratch)
    return GoodBadTrees(trees.key, cells(scratch.full(bool, n, False)), trees, registers(_STATE))


class GoodBadCore(VariantCore):
    new_queue = staticmethod(new_good_bad_trees)
    queue: GoodBadTrees

    def validate(self) -> None:
        """Check the trees, and that only roots are bad."""
        queue, trees, owned = self.queue, self.trees, self.member.items()
        knows_least = not queue.state["has_lost_least"]
        check_trees(trees, [], owned, knows_least=knows_least)
        for item in filter(queue.is_bad.__getitem__, owned):
            require(trees.parent[item] == NONE, f"the bad item {item} is no root")
            require(not knows_least, f"the bad tree of {item} would be passed over")

    def outline(self) -> Outline:
        return ring_outline(self.trees)._replace(bad=self.queue.is_bad.__getitem__)


class GoodBadTreeHeap(MeldableHeap):
    """A Fibonacci heap of the items 0..n-1 whose deletions put off all linking until ``find_min``.

    ``insert``, ``decrease_key``, ``find_min`` and ``meld`` take O(1) amortized time. Each of l
    deletions with no ``find_min`` between them takes O(log(n/l) + 1), and ``extract_min`` is a
    ``find_min`` and a deletion. A heap is for one thread at a time.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    See Also
    --------
    FibonacciHeap

    References
    ----------
    .. [1] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987, section 3.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> heap = lg.GoodBadTreeHeap.from_keys(gb.Vector.from_dense([10, 20, 30, 40]))
    >>> heap.delete_many([0, 1])
    >>> heap.counts.links, heap.find_min(), heap.counts.links
    (0, (2, 30), 1)
    """

    _lg_core_class = GoodBadCore
