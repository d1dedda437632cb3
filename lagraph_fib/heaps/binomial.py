"""Vuillemin's binomial queue in full vectors, worked by element calls.

A queue of c nodes has one heap-ordered tree of 2^k nodes for each bit k of c, so melding two
queues is binary addition with a link for each carry. The layout is that of Knuth's MILES_SPAN:
roots are listed by rising size, children form a ring in the same order, and a node points to its
largest child. The count says where each list ends, so no end is ever marked.

``BinomialTrees`` holds any number of queues, each known by its first root and its count.
``Nodes`` makes one of them a queue of items, which trade nodes when a key falls.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes

from ..grb import (
    COMPARISON,
    DECREASE,
    EXTRACTION,
    INSERT,
    LINK,
    NONE,
    Cells,
    Indices,
    Scratch,
    cells,
    kernel,
    kernel_methods,
    largest,
    registers,
)
from .builtin import BuiltinHeap
from .compiled import CompiledCore
from .engine.outlines import Outline, walk
from .invariants import require
from .queue import one_item_wave

_HEAD = np.dtype([("count", np.int64), ("first", np.int64)])


@kernel_methods
class BinomialTrees(NamedTuple):
    key: Cells
    child: Cells
    sibling: Cells
    parent: Cells
    keeps_parents: bool  # only a falling key needs them

    @kernel
    def meld(self, root: int, count: int, other: int, other_count: int) -> int:
        """Add two queues, given by their first roots and counts; return the sum's first root."""
        first = last = carry = NONE
        size = 1
        while carry != NONE or (count and other_count):
            digit, carry = carry, NONE
            for _ in range(2):
                if count & size:
                    tree, count = root, count - size
                    if count:
                        root = self.sibling[tree]
                    if digit == NONE:
                        digit = tree
                    else:
                        digit, carry = NONE, self.link(digit, tree, size)
                root, count, other, other_count = other, other_count, root, count
            if digit != NONE:
                first, last = self.append(first, last, digit), digit
            size <<= 1
        if count:
            return self.append(first, last, root)
        return self.append(first, last, other) if other_count else first

    @kernel
    def append(self, first: int, last: int, root: int) -> int:
        """Put a root after the last of a list, and return the list's first."""
        if last == NONE:
            return root
        self.sibling[last] = root
        return first

    @kernel
    def link(self, root: int, other: int, size: int) -> int:
        """Make one tree of two of this size, and return its root."""
        self.key.note(COMPARISON)
        if self.key[other] < self.key[root]:
            root, other = other, root
        if size == 1:
            self.sibling[other] = other
        else:
            largest_child = self.child[root]
            self.sibling[other] = self.sibling[largest_child]
            self.sibling[largest_child] = other
        self.child[root] = other
        self.key.note(LINK)
        if self.keeps_parents:
            self.parent[other] = root
        return root

    @kernel
    def least(self, root: int, count: int) -> tuple[int, int, int]:
        """A root of least key, the root before it, and the size of its tree."""
        best, before_best, size, key = root, NONE, count & -count, self.key[root]
        count -= size
        while count:
            before, root = root, self.sibling[root]
            root_key = self.key[root]
            self.key.note(COMPARISON)
            if root_key < key:
                best, before_best, size, key = root, before, count & -count, root_key
            count &= count - 1
        return best, before_best, size

    @kernel
    def remove_least(self, first: int, count: int) -> tuple[int, int]:
        """Take out a node of least key; return it and the first root of what is left."""
        root, before, size = self.least(first, count)
        if count >= 2 * size:  # a larger tree follows
            first = self.append(first, before, self.sibling[root])
        if size == 1:
            return root, first
        orphan = self.sibling[self.child[root]]
        while self.keeps_parents and self.parent[orphan] != NONE:  # once round the ring
            self.parent[orphan] = NONE
            orphan = self.sibling[orphan]
        return root, self.meld(first, count - size, orphan, size - 1)


def new_trees(n: int, dtype: Any, scratch: Scratch, keeps_parents: bool) -> BinomialTrees:
    child, sibling, parent = (
        cells(scratch.full(dtypes.INT32, size, NONE)) for size in (n, n, n * keeps_parents)
    )
    return BinomialTrees(cells(scratch.full(dtype, n, 0)), child, sibling, parent, keeps_parents)


@kernel_methods
class Nodes(NamedTuple):
    """The binomial queue behind the interface of ``queue.py``.

    ``node_of`` and ``item_at`` are inverse permutations, so an absent item has a free node.
    """

    key: Cells
    node_of: Cells
    item_at: Cells
    trees: BinomialTrees
    head: Any

    @kernel
    def extract_wave(self, slack: Cells, limit: Any, out: Indices) -> int:
        return one_item_wave(self, slack, limit, out)

    @kernel
    def size(self) -> int:
        return self.head.count

    @kernel
    def insert(self, item: int, key: Any) -> None:
        self.key.note(INSERT)
        node, head = self.node_of[item], self.head
        self.key[item] = self.trees.key[node] = key
        head.first = self.trees.meld(head.first, head.count, node, 1)
        head.count += 1

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        self.key.note(DECREASE)
        trees = self.trees
        node = start = self.node_of[item]
        above = trees.parent[node]
        while above != NONE:
            self.key.note(COMPARISON)
            if key >= trees.key[above]:
                break
            trees.key[node] = trees.key[above]
            self.put(self.item_at[above], node)
            node, above = above, trees.parent[above]
        self.key[item] = trees.key[node] = key
        if node != start:
            self.put(item, node)

    @kernel
    def find_min(self) -> int:
        return self.item_at[self.trees.least(self.head.first, self.head.count)[0]]

    @kernel
    def extract_min(self) -> int:
        self.key.note(EXTRACTION)
        node, self.head.first = self.trees.remove_least(self.head.first, self.head.count)
        self.head.count -= 1
        return self.item_at[node]

    @kernel
    def put(self, item: int, node: int) -> None:
        self.item_at[node] = item
        self.node_of[item] = node


def new_nodes(n: int, dtype: Any, scratch: Scratch) -> Nodes:
    def identity() -> Cells:
        vector = scratch.full(dtypes.INT32, n, 0)
        vector << vector.apply("rowindex", 0)
        return cells(vector)

    key = cells(scratch.full(dtype, n, largest(dtype)))
    trees = new_trees(n, dtype, scratch, keeps_parents=True)
    return Nodes(key, identity(), identity(), trees, registers(_HEAD))


class BinomialCore(CompiledCore):
    new_queue = staticmethod(new_nodes)
    queue: Nodes

    def outline(self) -> Outline:
        """A node is a pair of its index and its rank, which says how many children it has."""
        queue, count = self.queue, len(self)
        sibling = queue.trees.sibling.__getitem__

        def children(node: tuple[int, int]) -> Iterable[tuple[int, int]]:
            index, rank = node
            smallest = sibling(queue.trees.child[index]) if rank else NONE
            return zip(walk(smallest, sibling), range(rank), strict=False)

        ranks = [rank for rank in range(count.bit_length()) if count >> rank & 1]
        roots = zip(walk(int(queue.head["first"]), sibling), ranks, strict=False)
        return Outline(roots, children, lambda node: queue.item_at[node[0]])

    def validate(self) -> None:
        """Check the trees' shapes and heap order."""
        items, root, count = [], int(self.queue.head["first"]), len(self)
        for rank in range(count.bit_length()):
            if count >> rank & 1:
                items += self._checked_tree(root, rank, NONE)
                root = self.queue.trees.sibling[root]
        require(sorted(items) == self.keys().to_coo()[0].tolist(), "the trees miss a member")

    def _checked_tree(self, node: int, rank: int, parent: int) -> list[int]:
        """The items in the tree of a node, which must be binomial and of this rank."""
        queue, trees = self.queue, self.queue.trees
        require(node != NONE, "a tree is too small")
        items = [item := queue.item_at[node]]
        require(queue.node_of[item] == node, f"item {item} has the wrong node")
        require(trees.parent[node] == parent, f"item {item} has the wrong parent")
        require(trees.key[node] == queue.key[item], f"the node of item {item} has another key")
        in_order = parent == NONE or trees.key[parent] <= trees.key[node]
        require(in_order, f"heap order fails at item {item}")
        child = trees.child[node]
        for child_rank in range(rank):
            require(child != NONE, "a tree is too small")
            child = trees.sibling[child]
            items += self._checked_tree(child, child_rank, node)
        require(child == trees.child[node], f"the ring below item {item} does not close")
        return items


class BinomialQueue(BuiltinHeap):
    """A binomial queue of the items 0..n-1, held in GraphBLAS vectors.

    ``insert`` takes O(1) amortized time; ``find_min``, ``decrease_key`` and ``extract_min`` take
    O(log n). A queue is for one thread at a time.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    See Also
    --------
    FibonacciHeap : ``decrease_key`` in O(1) amortized time.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> queue = lg.BinomialQueue.from_keys(gb.Vector.from_dense([8, 5, 9]))
    >>> queue.decrease_key(2, 4)
    >>> [queue.extract_min() for _ in range(3)]
    [(2, 4), (1, 5), (0, 8)]
    """

    _lg_core_class = BinomialCore
