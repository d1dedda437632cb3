"""The one-tree variant of Fibonacci heaps (Fredman and Tarjan, 1987, section 3).

Roots that are left over after an operation go under the least as *bad* children, which add nothing
to its rank. A node keeps those in a second ring. The links and cuts of ``fibonacci_trees.py`` see
only the good children, and take a bad one for a root: no cascade passes it, and it needs no mark.
"""

from __future__ import annotations

from itertools import chain
from typing import Any, NamedTuple

from graphblas import dtypes

from ..grb import (
    COMPARISON,
    CUT,
    EXTRACTION,
    LINK,
    NONE,
    Cells,
    Indices,
    Scratch,
    cells,
    kernel,
    kernel_methods,
)
from .compiled import VariantCore
from .engine.outlines import Outline, ring_outline, walk
from .fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .invariants import check_trees, require
from .meldable import MeldableHeap
from .queue import one_item_wave


@kernel_methods
class OneTree(NamedTuple):
    """The heap as a queue (see ``queue.py``)."""

    key: Cells
    host: Cells  # the parent of a bad child
    bad_child: Cells
    trees: FibonacciTrees

    def spawned(self) -> OneTree:
        return self._replace(trees=self.trees.spawned())

    @kernel
    def size(self) -> int:
        return self.trees.head.count

    @kernel
    def members(self, out: Indices) -> int:
        done, count = 0, self.trees.list_roots(out)
        while done < count:
            count = self.trees.list_ring(self.trees.child[out[done]], out, count)
            count = self.trees.list_ring(self.bad_child[out[done]], out, count)
            done += 1
        return count

    @kernel
    def insert(self, item: int, key: Any) -> None:
        self.trees.plant(item, key)
        self.hang_roots()

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        host = self.host[item]
        if host != NONE:
            self.key.note(COMPARISON)
            if key < self.key[host]:
                self.cut_bad(item)
        self.trees.decrease_key(item, key)
        self.hang_roots()

    @kernel
    def find_min(self) -> int:
        return self.trees.head.least

    @kernel
    def extract_min(self) -> int:
        item = self.trees.head.least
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
        elif self.host[item] != NONE:
            self.cut_bad(item)
        child = self.bad_child[item]
        if child != NONE:
            while self.host[child] != NONE:  # once round the ring
                self.host[child], child = NONE, trees.right[child]
            self.bad_child[item] = NONE
            trees.add_roots(child)
        trees.remove_and_consolidate(item)
        self.hang_roots()

    @kernel
    def meld(self, other: OneTree) -> None:
        self.trees.meld(other.trees)
        self.hang_roots()

    @kernel
    def cut_bad(self, item: int) -> None:
        trees, host = self.trees, self.host[item]
        after = trees.unhook(item)
        if self.bad_child[host] == item:
            self.bad_child[host] = after
        self.host[item] = NONE
        trees.add_roots(item)
        trees.head.cuts += 1
        self.key.note(CUT)

    @kernel
    def hang_roots(self) -> None:
        """Make every other root a bad child of the least."""
        trees, least = self.trees, self.trees.head.least
        if least == NONE:
            return
        first = root = trees.unhook(least)
        if first == NONE:
            return
        while self.host[root] == NONE:  # once round the ring
            self.host[root], root = least, trees.right[root]
            trees.head.links += 1
            self.key.note(LINK)
        if self.bad_child[least] == NONE:
            self.bad_child[least] = first
        else:
            trees.splice(self.bad_child[least], first)


def new_one_tree(n: int, dtype: Any, scratch: Scratch) -> OneTree:
    trees = new_fibonacci_trees(n, dtype, scratch)
    host, bad_child = (cells(scratch.full(dtypes.INT32, n, NONE)) for _ in range(2))
    return OneTree(trees.key, host, bad_child, trees)


class OneTreeCore(VariantCore):
    new_queue = staticmethod(new_one_tree)
    queue: OneTree

    def validate(self) -> None:
        """Check that there is one tree, and check its good and bad children."""
        queue, trees, owned = self.queue, self.trees, self.member.items()
        check_trees(trees, [], owned, more_rings=map(queue.bad_child.__getitem__, owned))
        hosts = {child: item for item in owned for child in self._bad_children(item)}
        for item in owned:
            host = hosts.get(item, NONE)
            require(queue.host[item] == host, f"item {item} has the wrong host")
            in_order = host == NONE or queue.key[host] <= queue.key[item]
            require(in_order, f"heap order fails at item {item}")
            is_root = host == trees.parent[item] == NONE
            require(is_root == (item == trees.head["least"]), f"item {item} is a second root")

    def _bad_children(self, item: int) -> Any:
        return walk(self.queue.bad_child[item], self.trees.right.__getitem__)

    def outline(self) -> Outline:
        good = ring_outline(self.trees)
        return good._replace(
            children=lambda item: chain(good.children(item), self._bad_children(item)),
            bad=lambda item: self.queue.host[item] != NONE,
        )


class OneTreeHeap(MeldableHeap):
    """A Fibonacci heap of the items 0..n-1 that is always one tree, with the least at its root.

    ``insert``, ``decrease_key``, ``find_min`` and ``meld`` take O(1) amortized time,
    ``extract_min`` and ``delete`` O(log n). A heap is for one thread at a time.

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
    >>> heap = lg.OneTreeHeap.from_keys(gb.Vector.from_dense([30, 10, 20]))
    >>> heap.counts.links, heap.extract_min()
    (2, (1, 10))
    """

    _lg_core_class = OneTreeCore
