"""The Fibonacci heap's trees, worked by bulk calls: many links, cuts or steps in one round.

The vectors are those of ``fibonacci_trees.py``. A set of items is an index list; one ``extract``
follows a pointer from all of them, and one masked ``assign`` sets it. Every round costs in
proportion to its items, and does what that many of the textbook's operations do, so the
potential (roots + 2·marks) pays for it in the same way.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...grb import COMPARISON, CUT, LINK, NONE, Cells, Indices, bulk, keep_sparse, note
from ..fibonacci_trees import FibonacciTrees


def at(items: Indices, n: int) -> Vector:
    """The mask of an index list."""
    bulk.pattern(mask := keep_sparse(Vector(bool, n, name="items")), items)
    return mask


def fill(state: Cells, mask: Vector, value: Any, **how: Any) -> None:
    """state⟨mask⟩ = value."""
    bulk.fill(state.vector, value, mask=mask, structure=True, **how)
    state.attach()


def write(state: Cells, entries: Vector) -> None:
    """state⟨entries⟩ = entries, which SuiteSparse does in place."""
    bulk.assign(state.vector, entries, mask=entries, structure=True)
    state.attach()


class BulkTrees:
    """One operation on many items. Meanwhile the roots are an index list, not a ring."""

    def __init__(self, trees: FibonacciTrees) -> None:
        self.trees, self.n = trees, trees.key.vector.size

    def plant(self, items: Indices) -> None:
        """Add unlinked items whose keys are in place, and consolidate."""
        roots = self._take_roots()
        self.trees.head["count"] += len(items)
        self._consolidate(np.concatenate([roots, items]))

    def restore_order(self, items: Indices) -> None:
        """Cut the items whose keys have decreased below those of their parents."""
        roots, parents = self._take_roots(), self._follow(self.trees.parent, items)
        items, parents = items[parents != NONE], parents[parents != NONE]
        self._consolidate(np.concatenate([roots, self._cut(items[self._below(items, parents)])]))

    def remove(self, items: Indices) -> None:
        """Take items out. Their other children become roots."""
        trees, roots, gone = self.trees, self._take_roots(), at(items, self.n)
        parents = self._follow(trees.parent, items)
        hanging = items[parents != NONE][~self._among(parents[parents != NONE], gone)]
        roots = np.concatenate([roots, self._cut(hanging), self._children(items)])
        roots = roots[~self._among(roots, gone)]
        self._make_roots(at(roots, self.n))
        self._make_roots(gone)
        for state, value in ((trees.child, NONE), (trees.left, NONE), (trees.rank, 0)):
            fill(state, gone, value)
        trees.head["count"] -= len(items)
        self._consolidate(roots)

    def upto(self, bound: Any) -> Indices:
        """The items with key <= bound, or all if that is None. Only their subtrees get a look."""
        roots = self._list_roots()
        found = [roots[self._at_most(roots, bound)]]
        items = first = self._first_children(found[0])
        while len(items):  # one step down and one to the right, from every item at once
            found.append(items[self._at_most(items, bound)])
            below = self._first_children(found[-1])
            items, first = self._next_siblings(items, first)
            items, first = np.concatenate([items, below]), np.concatenate([first, below])
        return np.concatenate(found)

    def _consolidate(self, roots: Indices) -> None:
        """Each round links the roots of one rank in pairs. The winners join the next round."""
        ranks = self._follow(self.trees.rank, roots)
        winners, unpaired, top = roots[:0], [roots[:0]], ranks.max(initial=-1)
        rank = 0
        while rank <= top or len(winners):
            equals = np.concatenate([winners, roots[ranks == rank]])
            paired = len(equals) & ~1
            unpaired.append(equals[paired:])
            winners = (
                self._link(equals[0:paired:2], equals[1:paired:2], rank) if paired else roots[:0]
            )
            rank += 1
        self.trees.set_roots(np.concatenate(unpaired))

    def _link(self, ones: Indices, others: Indices, rank: int) -> Indices:
        trees, swap = self.trees, self._below(others, ones)
        winners, losers = np.where(swap, others, ones), np.where(swap, ones, others)
        self._point(trees.parent, losers, winners)
        if rank == 0:
            self._point(trees.child, winners, losers)
            self._join(losers, losers)
        else:
            before = self._follow(trees.child, winners)
            after = self._follow(trees.right, before)
            self._join(np.concatenate([before, losers]), np.concatenate([losers, after]))
        fill(trees.rank, at(winners, self.n), rank + 1)
        trees.head["links"] += len(losers)
        note(LINK, len(losers))
        return winners

    def _cut(self, items: Indices) -> Indices:
        """Make children roots, and then each parent that has lost two; return them all."""
        trees, roots, first_cuts = self.trees, [items], len(items)
        while len(items):
            parents = self._follow(trees.parent, items)
            self._make_roots(at(items, self.n))
            losses = keep_sparse(Vector(dtypes.INT8, self.n, name="losses"))
            bulk.build(losses, parents, np.ones_like(parents), binary.plus[dtypes.INT8])
            write(trees.rank, self._combined(trees.rank, losses, binary.minus))
            self._close_rings(items, losses)
            inner = self._combined(trees.parent, losses, binary.first)
            bulk.select(inner, inner, "!=", NONE)
            marks = {"mask": inner, "structure": True, "replace": True}
            bulk.ewise_mult(losses, losses, trees.mark.vector, binary.plus[dtypes.INT8], **marks)
            fill(trees.mark, losses, True)
            bulk.select(losses, losses, ">=", 2)
            roots.append(items := bulk.indices(losses))
        cut = np.concatenate(roots)
        trees.head["cuts"] += len(cut)
        trees.head["cascades"] += len(cut) - first_cuts
        note(CUT, len(cut))
        return cut

    def _close_rings(self, items: Indices, parents: Vector) -> None:
        """Bridge each run of siblings that were just cut, which are those without a parent."""
        trees = self.trees
        fill(trees.child, parents, NONE)  # stays so where a whole ring went
        before = self._follow(trees.left, items)
        owners = self._follow(trees.parent, before)
        before, after, owners = (part[owners != NONE] for part in (before, items, owners))
        inside = np.arange(len(after))
        while len(inside):
            after[inside] = self._follow(trees.right, after[inside])
            inside = inside[self._follow(trees.parent, after[inside]) == NONE]
        self._join(before, after)
        self._point(trees.child, owners, after)

    def _children(self, parents: Indices) -> Indices:
        items = first = self._first_children(parents)
        found = [items]
        while len(items):
            items, first = self._next_siblings(items, first)
            found.append(items)
        return np.concatenate(found)

    def _first_children(self, parents: Indices) -> Indices:
        children = self._follow(self.trees.child, parents)
        return children[children != NONE]

    def _next_siblings(self, items: Indices, first: Indices) -> tuple[Indices, Indices]:
        """One step along many rings, each until it is back at its ``first``."""
        after = self._follow(self.trees.right, items)
        return after[after != first], first[after != first]

    def _list_roots(self) -> Indices:
        roots = np.empty(self.trees.head["count"], np.int64)
        return roots[: self.trees.list_roots(roots)]

    def _take_roots(self) -> Indices:
        roots, head = self._list_roots(), self.trees.head
        head["least"], head["first_loose"], head["loose"] = NONE, NONE, 0
        return roots

    def _make_roots(self, items: Vector) -> None:
        fill(self.trees.parent, items, NONE)
        fill(self.trees.mark, items, False)

    def _join(self, before: Indices, after: Indices) -> None:
        self._point(self.trees.right, before, after)
        self._point(self.trees.left, after, before)

    def _point(self, pointer: Cells, items: Indices, targets: Indices) -> None:
        """pointer(items) = targets; of several targets for one item, any."""
        entries = keep_sparse(Vector(dtypes.INT32, self.n, name="targets"))
        bulk.build(entries, items, targets, binary.any[dtypes.INT32])
        write(pointer, entries)

    def _combined(self, state: Cells, entries: Vector, op: Any) -> Vector:
        result = keep_sparse(Vector(state.vector.dtype, self.n, name="entries"))
        bulk.ewise_mult(result, state.vector, entries, op[result.dtype])
        return result

    def _gather(self, vector: Vector, items: Indices) -> Vector:
        entries = Vector(vector.dtype, len(items), name="entries")
        bulk.extract(entries, vector, items)
        return entries

    def _follow(self, pointer: Cells, items: Indices) -> Indices:
        return bulk.pointers(self._gather(pointer.vector, items))[1]

    def _below(self, items: Indices, others: Indices) -> NDArray[np.bool_]:
        """Where key(items) < key(others)."""
        key, is_below = self.trees.key.vector, Vector(bool, len(items), name="is_below")
        ours, theirs = self._gather(key, items), self._gather(key, others)
        bulk.ewise_mult(is_below, ours, theirs, binary.lt[key.dtype])
        note(COMPARISON, len(items))
        return bulk.pointers(is_below)[1] != 0

    def _at_most(self, items: Indices, bound: Any) -> Indices:
        """The positions at which key(items) <= bound."""
        if bound is None:
            return np.arange(len(items))
        note(COMPARISON, len(items))
        keys = self._gather(self.trees.key.vector, items)
        bulk.select(keys, keys, "<=", bound)
        return bulk.indices(keys)

    def _among(self, items: Indices, members: Vector) -> NDArray[np.bool_]:
        is_member = np.zeros(len(items), bool)
        is_member[bulk.indices(self._gather(members, items))] = True
        return is_member
