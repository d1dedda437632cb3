"""Fibonacci heaps with vacant nodes (Fredman and Tarjan, 1987, section 3).

A deletion only empties the item's node. When the least node is vacant, ``find_min`` walks down from
the roots, destroys the vacant nodes that it meets, and consolidates the trees below them. A vacant
node keeps its key, so heap order holds throughout. An item can return while its old node is still
in a tree, so the nodes are numbered apart from the items.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from graphblas import Vector, dtypes

from ..grb import (
    EXTRACTION,
    NONE,
    Cells,
    Indices,
    Scratch,
    bulk,
    cells,
    kernel,
    kernel_methods,
    largest,
    live_field,
    registers,
)
from .compiled import VariantCore
from .engine.family import double
from .engine.outlines import Outline, ring_outline
from .fibonacci_trees import FibonacciTrees, new_fibonacci_trees
from .invariants import check_trees, require
from .meldable import MeldableHeap
from .one_item import ADD, Held, operate
from .queue import one_item_wave

_STATE = np.dtype([("held", np.int64)])
_STORE = np.dtype([("first_free", np.int64), ("first_unused", np.int64), ("nodes", np.int64)])


@kernel_methods
class VacantNodes(NamedTuple):
    """The heap as a queue (see ``queue.py``). A driver leaves one node vacant at most."""

    key: Cells
    node_of: Cells
    item_at: Cells  # NONE at a vacant node
    trees: FibonacciTrees
    store: Any  # shared with siblings; destroyed nodes form a list through ``right``
    state: Any

    def spawned(self) -> VacantNodes:
        return self._replace(trees=self.trees.spawned(), state=registers(_STATE))

    @kernel
    def size(self) -> int:
        return self.state.held

    @kernel
    def members(self, out: Indices) -> int:
        count = 0
        for position in range(self.trees.members(out)):
            out[count] = item = self.item_at[out[position]]
            count += item != NONE
        return count

    @kernel
    def insert(self, item: int, key: Any) -> None:
        store, node = self.store, self.store.first_free
        if node == NONE:
            node, store.first_unused = store.first_unused, store.first_unused + 1
        else:
            store.first_free = self.trees.right[node]
        self.key[item], self.node_of[item], self.item_at[node] = key, node, item
        self.trees.plant(node, key)
        self.state.held += 1

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        self.key[item] = key
        self.trees.decrease_key(self.node_of[item], key)

    @kernel
    def find_min(self) -> int:
        if self.item_at[self.trees.head.least] == NONE:
            self.sweep(False)
        return self.item_at[self.trees.head.least]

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
        self.item_at[self.node_of[item]] = NONE
        self.state.held -= 1
        self.key.note(EXTRACTION)

    @kernel
    def meld(self, other: VacantNodes) -> None:
        self.trees.meld(other.trees)
        self.state.held += other.state.held
        other.state.held = 0

    @kernel
    def sweep(self, everywhere: bool) -> None:
        """Destroy the vacant nodes with no item above them, or all, and consolidate the rest."""
        trees = self.trees
        node = trees.open_ring(trees.head.least, NONE)
        while node != NONE:
            is_vacant, after = self.item_at[node] == NONE, trees.right[node]
            if is_vacant or everywhere:
                after = trees.open_ring(trees.child[node], after)
                trees.reset(node)
            if is_vacant:
                trees.right[node], self.store.first_free = self.store.first_free, node
                trees.head.count -= 1
            else:
                trees.consolidate_tree(node)
            node = after
        trees.gather_roots()


def new_vacant_nodes(n: int, dtype: Any, scratch: Scratch) -> VacantNodes:
    key = cells(scratch.full(dtype, n, largest(dtype)))
    node_of, item_at = (cells(scratch.full(dtypes.INT32, size, NONE)) for size in (n, n + 1))
    trees = new_fibonacci_trees(n + 1, dtype, scratch)
    store = registers(_STORE, first_free=NONE, nodes=n + 1)
    return VacantNodes(key, node_of, item_at, trees, store, registers(_STATE))


@kernel
def _operate_if_room(
    held: Held, operation: int, item: int, key: Any, is_checked: bool
) -> tuple[int, Any]:
    """Only Python can make more nodes."""
    store = held.queue.store
    if operation == ADD and store.first_free == NONE and store.first_unused == store.nodes:
        return NONE, key
    return operate(held, operation, item, key, is_checked)


class VacantCore(VariantCore):
    new_queue = staticmethod(new_vacant_nodes)
    operate = staticmethod(_operate_if_room)
    queue: VacantNodes
    deleted: Callable[[int], Any] | None = None

    def ask(self, deleted: Callable[[int], Any] | None) -> None:
        """From now on, an item is deleted if this says so. No kernel can call it."""
        self.deleted, self.allows_direct, self.direct = deleted, deleted is None, None

    @cached_property
    def size(self) -> memoryview:
        return live_field(self.queue.state, "held")

    def __len__(self) -> int:
        if self.deleted is not None:
            self.members()
        return self.size[0]

    def __bool__(self) -> bool:
        if self.deleted is not None:
            self._ask_near_the_roots()
        return self.size[0] > 0

    def spawn(self) -> Self:
        (sibling := super().spawn()).ask(self.deleted)
        return sibling

    def validate(self) -> None:
        """Check the trees, and which item each node holds."""
        queue, trees, owned = self.queue, self.trees, self.member.items()
        outline = ring_outline(trees)
        nodes, most = list(outline.roots), queue.item_at.vector.size
        for node in nodes:  # grows as it goes
            nodes += outline.children(node)
            require(len(nodes) <= most, "a node is reached twice")
        check_trees(trees, [], set(nodes))
        held = {queue.item_at[node]: node for node in nodes if queue.item_at[node] != NONE}
        require(held.keys() == owned, "the nodes miss a member")
        require(len(held) == queue.state["held"], "the count of items is wrong")
        for item, node in held.items():
            require(queue.node_of[item] == node, f"item {item} has the wrong node")
            require(trees.key[node] == queue.key[item], f"the node of item {item} has another key")

    def outline(self) -> Outline:
        return ring_outline(self.trees)._replace(item=self.queue.item_at.__getitem__)

    def holds(self, item: int) -> bool:
        return super().holds(item) and not self._vacate_if_deleted(item)

    def _vacate_if_deleted(self, item: int) -> bool:
        if self.deleted is None or not self.deleted(item):
            return False
        self.delete(item)
        return True

    def members(self) -> Vector:
        members = super().members()
        if self.deleted is None:
            return members
        gone = sum(map(self._vacate_if_deleted, bulk.indices(members).tolist()))
        return super().members() if gone else members

    def taken_among(self, items: Vector) -> Vector:
        for item in bulk.indices(super().taken_among(items)).tolist():
            self.holds(item)
        return super().taken_among(items)

    def _ask_near_the_roots(self) -> None:
        """If the least item is deleted, try the predicate on all that a sweep meets, and sweep."""
        outline, least = self.outline(), int(self.trees.head["least"])

        def is_vacant(node: int) -> bool:
            return (item := outline.item(node)) == NONE or self._vacate_if_deleted(item)

        if least != NONE and is_vacant(least):
            nodes = list(outline.roots)
            for node in nodes:  # grows as it goes
                if is_vacant(node):
                    nodes += outline.children(node)
            self.queue.sweep(False)

    def insert(self, item: int, key: Any) -> None:
        queue, trees, nodes = self.queue, self.trees, self.queue.item_at.vector.size
        if queue.store["first_free"] == NONE and queue.store["first_unused"] == nodes:
            if 2 * (trees.head["count"] - queue.state["held"]) >= nodes:
                queue.sweep(True)  # the deletions have paid for it
            else:
                for pointer in (queue.item_at, trees.parent, trees.child, trees.left, trees.right):
                    double(pointer, NONE)
                for state in (trees.key, trees.rank, trees.mark):
                    double(state, 0)
                queue.store["nodes"] = 2 * nodes
        super().insert(item, key)


class VacantNodeHeap(MeldableHeap):
    """A Fibonacci heap of the items 0..n-1 whose deletions only leave a node vacant.

    ``insert``, ``decrease_key``, ``delete`` and ``meld`` take O(1) amortized time. A ``find_min``
    that destroys l vacant nodes takes O(l (log(n/l) + 1)), and ``extract_min`` is a ``find_min``
    and a deletion. A heap is for one thread at a time.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.
    deleted : callable, optional
        An item for which this gives true is deleted, when the heap next looks at it. ``len`` and
        ``keys`` then look at every item, so test for an empty heap by ``not heap``.

    See Also
    --------
    FibonacciHeap

    References
    ----------
    .. [1] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987, section 3.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> cancelled = set()
    >>> heap = lg.VacantNodeHeap(3, int, deleted=cancelled.__contains__)
    >>> for item, key in enumerate([10, 20, 30]):
    ...     heap.insert(item, key)
    >>> cancelled.update([0, 1])
    >>> heap.find_min(), len(heap)
    ((2, 30), 1)
    """

    _lg_core_class = VacantCore
    _lg_core: VacantCore

    def __init__(
        self, n: int, dtype: Any = float, *, deleted: Callable[[int], Any] | None = None
    ) -> None:
        super().__init__(n, dtype)
        if deleted is not None and not callable(deleted):
            raise TypeError(f"deleted must be a function of an item, not {deleted!r}")
        self._lg_core.ask(deleted)

    def __bool__(self) -> bool:
        return bool(self._lg_core)

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), {"_deleted": self._lg_core.deleted}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._lg_core.ask(state["_deleted"])
