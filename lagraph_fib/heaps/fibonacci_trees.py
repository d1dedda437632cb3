"""The Fibonacci heap's trees, worked by element calls (Fredman and Tarjan, 1987).

Each of Demin, Sirotkin and Moiseev's mapping matrices has one entry a column, and is held here as
the full vector of those entries' rows: ``parent[v]`` is Parent·e_v. An item has one of two places.

- **Loose**: a root that was never linked. Loose items form a list through ``right`` and have no
  other pointer, so one costs two writes to add and one to take. The least is found by a scan.
- **Planted**: in a heap-ordered tree. Siblings, and the roots, form *rings*: circular lists through
  ``left`` and ``right``. ``head.least`` is the root with the least key.

Each extraction earns credit, which the scans spend. When it runs out, the loose items are planted.
Any set of heap-ordered trees is a valid root list, so the amortized bounds are the textbook's. An
item that is in neither place has no pointer, rank 0 and no mark, and keeps its last key.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes

from ..grb import (
    COMPARISON,
    CUT,
    DECREASE,
    EXTRACTION,
    INSERT,
    LINK,
    NONE,
    Cells,
    Indices,
    Scratch,
    cells,
    deferred,
    kernel,
    kernel_methods,
    largest,
    registers,
)

# Taking an item out of the trees costs about 2 µs in links, and looking at a loose one 15 ns,
# twice in a wave. Half of that ratio may be scanned for each item that a scan takes out.
SCANS_PER_EXTRACTION = 32
MAX_RANK = 46  # a tree of rank k has at least F(k+2) items, and F(48) > 2^31

_PLACES = ["count", "least", "first_loose", "loose", "top_rank", "most_loose"]
_TALLIES = ["credit", "links", "cuts", "cascades"]  # credit: scans paid for and not yet made
_HEAD = np.dtype([(name, np.int64) for name in _PLACES + _TALLIES])


@kernel_methods
class FibonacciTrees(NamedTuple):
    """One heap. Several can share the vectors, each with a head of its own."""

    key: Cells
    parent: Cells
    child: Cells
    left: Cells
    right: Cells
    rank: Cells
    mark: Cells
    by_rank: Indices  # the rank table; empty between operations
    head: Any

    def spawned(self) -> FibonacciTrees:
        return self._replace(head=new_head())

    @kernel
    def size(self) -> int:
        return self.head.count

    @kernel
    def insert(self, item: int, key: Any) -> None:
        if self.key[item] != key:  # a read costs a sixth of a write, and often spares one
            self.key[item] = key
        self.enlist(item)

    @kernel
    def enlist(self, item: int) -> None:
        """Insert an item whose key is in place."""
        self.key.note(INSERT)
        self.adopt(item)

    @kernel
    def plant(self, item: int, key: Any) -> None:
        """The textbook's insertion, as a tree of one."""
        self.key[item] = key
        self.key.note(INSERT)
        self.join(item, item)
        self.add_roots(item)
        self.head.count += 1

    @kernel
    def adopt(self, item: int) -> None:
        self.right[item] = self.head.first_loose
        self.head.first_loose = item
        self.head.loose += 1
        self.head.count += 1

    @kernel
    def decrease_key(self, item: int, key: Any) -> None:
        self.key[item] = key
        self.key.note(DECREASE)
        if self.left[item] != NONE:
            self.restore_order(item)

    @deferred
    @kernel
    def restore_order(self, item: int) -> None:
        """Restore heap order after a planted item's key has decreased."""
        if item == self.head.least:
            return
        key, parent = self.key[item], self.parent[item]
        self.key.note(COMPARISON)
        if parent != NONE and key < self.key[parent]:
            self.cut(item)
        elif parent == NONE and key < self.key[self.head.least]:
            self.head.least = item

    @kernel
    def find_min(self) -> int:
        if self.head.loose > self.head.most_loose:
            self.plant_loose()
        return self.scan()[0]

    @kernel
    def extract_min(self) -> int:
        if self.head.loose > self.head.most_loose:
            self.plant_loose()
        item, before = self.scan()
        self.key.note(EXTRACTION)
        if item == self.head.least:
            self.remove_and_consolidate(item)
        else:
            self.bridge(before, self.right[item])
            self.head.loose -= 1
            self.head.count -= 1
        return item

    @kernel
    def delete(self, item: int) -> None:
        self.key.note(EXTRACTION)
        self.plant_loose()
        if self.parent[item] != NONE:
            self.cut(item)
        if item == self.head.least:
            self.remove_and_consolidate(item)
            return
        self.dissolve(item)  # the least stays, so nothing need be linked

    @kernel
    def dissolve(self, item: int) -> None:
        """Remove a root without consolidating. Its children take its place in the ring."""
        child = self.child[item]
        for _ in range(self.rank[item]):
            self.make_root(child)
            child = self.right[child]
        if child != NONE:
            self.splice(item, child)
        self.join(self.left[item], self.right[item])
        self.reset(item)
        self.head.count -= 1

    @kernel
    def meld(self, other: FibonacciTrees) -> None:
        other.plant_loose()
        if other.head.least != NONE:
            self.add_roots(other.head.least)
        self.head.count += other.head.count
        other.head.count, other.head.least = 0, NONE

    @kernel
    def extract_wave(self, slack: Any, limit: Any, out: Indices) -> int:
        """Take items whose key is at most ``slack.reach(least key, item)``; return how many.

        Without a slack, those are the ties for the least. No key beyond ``limit`` is taken.
        """
        least = self.key[self.scan()[0]]
        self.key.note(COMPARISON)
        if least > limit:
            return 0
        return self.extract_upto(least, slack, limit, out)

    @kernel
    def extract_upto(self, bound: Any, slack: Any, limit: Any, out: Indices) -> int:
        """Take the items with key <= bound, and loose ones within their slack of that."""
        count, kept, item, in_gap = 0, NONE, self.head.first_loose, False
        self.compared(self.head.loose)
        while item != NONE:
            reach = bound if slack is None else min(slack.reach(bound, item), limit)
            taken = self.key[item] <= reach
            if taken:
                out[count] = item
                count += 1
                self.key.note(EXTRACTION)
            else:
                if in_gap:
                    self.bridge(kept, item)
                kept = item
            item, in_gap = self.right[item], taken
        if in_gap:
            self.bridge(kept, NONE)
        self.head.loose -= count
        self.head.count -= count
        while self.head.least != NONE:
            self.key.note(COMPARISON)
            if self.key[self.head.least] > bound:
                break
            out[count] = self.head.least
            self.remove_and_consolidate(self.head.least)
            self.key.note(EXTRACTION)
            count += 1
        self.head.credit += SCANS_PER_EXTRACTION * max(count, 1) - self.head.loose
        if self.head.credit < 0:
            self.head.credit = 0
            self.plant_loose()
        return count

    @kernel
    def members(self, out: Indices) -> int:
        """List the items, the loose ones first and each parent before its children."""
        done, count = self.head.loose, self.list_roots(out)
        while done < count:
            count = self.list_ring(self.child[out[done]], out, count)
            done += 1
        return count

    @kernel
    def list_roots(self, out: Indices) -> int:
        count = self.list_ring(self.head.first_loose, out, 0)
        return self.list_ring(self.head.least, out, count)

    @kernel
    def list_ring(self, first: int, out: Indices, count: int) -> int:
        """Append a ring, or the loose list, to ``out[:count]``; return the new count."""
        item = first
        while item != NONE:
            out[count] = item
            count += 1
            item = self.right[item]
            if item == first:
                break
        return count

    @kernel
    def count_upto(self, bound: Any, most: int, spare: Indices) -> int:
        """How many items have key <= bound, counting no further than ``most``."""
        count, done, listed = 0, 0, self.list_roots(spare)
        while done < listed and count < most:
            if self.key[spare[done]] <= bound:
                count += 1
                listed = self.list_ring(self.child[spare[done]], spare, listed)
            done += 1
        self.compared(done)
        return count

    @kernel
    def set_roots(self, roots: Indices) -> None:
        """Make the ring of roots from trees of different ranks."""
        for root in roots:
            rank = self.rank[root]
            self.by_rank[rank] = root
            self.head.top_rank = max(self.head.top_rank, rank)
        self.gather_roots()

    @kernel
    def clear(self, spare: Indices) -> None:
        """Drop every item, in O(1) each; they are left listed in ``spare``."""
        for position in range(self.head.loose, self.members(spare)):
            self.reset(spare[position])
        self.head.count = self.head.loose = self.head.credit = 0
        self.head.least = self.head.first_loose = NONE

    @kernel
    def scan(self) -> tuple[int, int]:
        """An item of least key, and the loose item before it."""
        best, before_best = self.head.least, NONE
        before, item = NONE, self.head.first_loose
        least = self.key[item if best == NONE else best]
        self.compared(self.head.loose - 1 if best == NONE else self.head.loose)
        while item != NONE:
            key = self.key[item]
            if key <= least:
                best, before_best, least = item, before, key
            before, item = item, self.right[item]
        return best, before_best

    @kernel
    def compared(self, times: int) -> None:
        for _ in range(times):  # this compiles to one addition
            self.key.note(COMPARISON)

    @kernel
    def bridge(self, before: int, after: int) -> None:
        """Make the loose list skip what lies between two of its items."""
        if before == NONE:
            self.head.first_loose = after
        else:
            self.right[before] = after

    @deferred
    @kernel
    def plant_loose(self) -> None:
        """Close the loose list into a ring, and add that to the roots."""
        first = self.head.first_loose
        if first == NONE:
            return
        best = last = first
        item = self.right[first]
        while item != NONE:
            self.left[item] = last
            if self.key[item] < self.key[best]:
                best = item
            last, item = item, self.right[item]
        self.join(last, first)
        self.compared(self.head.loose - 1)
        self.head.first_loose, self.head.loose = NONE, 0
        self.add_roots(best)

    @kernel
    def join(self, before: int, after: int) -> None:
        self.right[before] = after
        self.left[after] = before

    @kernel
    def splice(self, item: int, other: int) -> None:
        """Make one ring of two."""
        ours, theirs = self.right[item], self.left[other]
        self.join(item, other)
        self.join(theirs, ours)

    @kernel
    def unhook(self, item: int) -> int:
        """Make an item a ring of its own; return one of its former siblings, or NONE."""
        after = self.right[item]
        if after == item:
            return NONE
        self.join(self.left[item], after)
        self.join(item, item)
        return after

    @kernel
    def open_ring(self, first: int, rest: int) -> int:
        """Turn a ring, if there is one, into a list that runs on to ``rest``; return its start."""
        if first == NONE:
            return rest
        self.right[self.left[first]] = rest
        return first

    @kernel
    def add_roots(self, best: int) -> None:
        """Splice a ring of roots, given by its least, into ours."""
        least = self.head.least
        if least != NONE:
            self.splice(least, best)
            self.key.note(COMPARISON)
        if least == NONE or self.key[best] < self.key[least]:
            self.head.least = best

    @kernel
    def cut(self, item: int) -> None:
        """Cut an item, and cascade: also cut each ancestor that loses its second child."""
        parent = self.parent[item]
        while True:
            after = self.unhook(item)
            if self.child[parent] == item:
                self.child[parent] = after
            self.rank[parent] -= 1
            self.make_root(item)
            self.add_roots(item)
            self.head.cuts += 1
            self.key.note(CUT)
            item, parent = parent, self.parent[parent]
            if parent == NONE:
                return
            if not self.mark[item]:
                self.mark[item] = True
                return
            self.head.cascades += 1

    @kernel
    def make_root(self, item: int) -> None:
        if self.parent[item] != NONE:
            self.parent[item] = NONE
        if self.mark[item]:
            self.mark[item] = False

    @kernel
    def reset(self, item: int) -> None:
        self.make_root(item)
        self.left[item] = NONE
        if self.child[item] != NONE:
            self.child[item] = NONE
            self.rank[item] = 0

    @deferred
    @kernel
    def remove_and_consolidate(self, root: int) -> None:
        """Remove a root, and consolidate: link the other roots and its children by rank."""
        item = self.right[root]
        while item != root:
            item = self.consolidate_tree(item)
        item = self.child[root]
        for _ in range(self.rank[root]):
            item = self.consolidate_tree(item)
        self.reset(root)
        self.head.count -= 1
        self.gather_roots()

    @kernel
    def consolidate_tree(self, tree: int) -> int:
        """One step of consolidation: link a tree with those of its rank in the rank table.

        The result stays there until ``gather_roots``. Return the tree's former right sibling.
        """
        sibling, rank = self.right[tree], self.rank[tree]
        while self.by_rank[rank] != NONE:
            other = self.by_rank[rank]
            self.by_rank[rank] = NONE
            if self.key[other] < self.key[tree]:
                tree, other = other, tree
            self.link(tree, other, rank)
            rank += 1
        self.by_rank[rank] = tree
        self.head.top_rank = max(self.head.top_rank, rank)
        return sibling

    @kernel
    def link(self, parent: int, item: int, rank: int) -> None:
        self.parent[item] = parent
        if self.mark[item]:
            self.mark[item] = False
        if rank == 0:
            self.child[parent] = item
            self.join(item, item)
        else:
            sibling = self.child[parent]
            self.join(item, self.right[sibling])
            self.join(sibling, item)
        self.rank[parent] = rank + 1
        self.head.links += 1
        self.key.note(LINK)
        self.key.note(COMPARISON)  # the one that chose the parent

    @kernel
    def gather_roots(self) -> None:
        """End a consolidation: empty the rank table into the ring of roots."""
        top = self.head.top_rank
        least = before = self.by_rank[top]  # the ring closes on the highest rank
        roots = 0
        for rank in range(top + 1):
            root = self.by_rank[rank]
            if root == NONE:
                continue
            self.by_rank[rank] = NONE
            self.make_root(root)
            if self.right[before] != root or self.left[root] != before:
                self.join(before, root)
            if rank < top and self.key[root] < self.key[least]:
                least = root
            before, roots = root, roots + 1
        self.compared(roots - 1)
        self.head.least, self.head.top_rank = least, 0


def new_head() -> Any:
    return registers(_HEAD, least=NONE, first_loose=NONE, most_loose=SCANS_PER_EXTRACTION)


def new_fibonacci_trees(n: int, dtype: Any, scratch: Scratch) -> FibonacciTrees:
    def vector(entry: Any, value: Any) -> Cells:
        return cells(scratch.full(entry, n, value))

    parent, child, left, right = (vector(dtypes.INT32, NONE) for _ in range(4))
    key, rank, mark = vector(dtype, largest(dtype)), vector(dtypes.INT8, 0), vector(bool, False)
    by_rank = np.full(MAX_RANK, NONE, np.int64)
    return FibonacciTrees(key, parent, child, left, right, rank, mark, by_rank, new_head())
