"""Checks a Fibonacci forest against its definition, sharing no code with the operations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..grb import NONE
from .fibonacci_trees import FibonacciTrees


def require(holds: Any, invariant: str) -> None:
    if not holds:
        raise AssertionError(f"the heap is corrupt: {invariant}")


def least_tree_size(rank: int) -> int:
    """F(rank + 2): the fewest items that a tree of this rank can have."""
    size, larger = 1, 2
    for _ in range(rank):
        size, larger = larger, size + larger
    return size


def check_trees(
    trees: FibonacciTrees,
    pooled: list[int],
    owned: set[int],
    *,
    knows_least: bool = True,
    more_rings: Iterable[int] = (),
) -> None:
    """``more_rings`` has an item of each ring of roots but the first."""
    seen: set[int] = set()

    def visit(item: int) -> None:
        require(item in owned, f"item {item} is reachable, but not a member")
        require(item not in seen, f"item {item} is reached twice")
        seen.add(item)

    def ring(first: int) -> list[int]:
        items, item = [], first
        while item != NONE:
            visit(item)
            items.append(item)
            after = trees.right[item]
            require(after in owned and trees.left[after] == item, f"the ring breaks at {item}")
            item = NONE if after == first else after
        return items

    def children_of(item: int, parent: int) -> list[int]:
        require(trees.parent[item] == parent, f"item {item} has the wrong parent")
        if parent == NONE:
            require(not trees.mark[item], f"the root {item} is marked")
        else:
            require(trees.key[parent] <= trees.key[item], f"heap order fails at item {item}")
        children = ring(trees.child[item])
        require(trees.rank[item] == len(children), f"item {item} has the wrong rank")
        # The k-th child had rank k when it was linked, and its mark stands for one loss since.
        linked_ranks = sorted(trees.rank[child] + trees.mark[child] for child in children)
        require(
            all(rank >= k for k, rank in enumerate(linked_ranks)),
            f"a child of item {item} has lost more children than its mark allows",
        )
        return children

    def check_unlinked(item: int) -> None:
        visit(item)
        pointers = trees.parent[item], trees.child[item], trees.left[item]
        clean = pointers == (NONE,) * 3 and not trees.rank[item] and not trees.mark[item]
        require(clean, f"the unlinked item {item} has a pointer, a rank or a mark")

    item = int(trees.head.first_loose)
    while item != NONE:
        check_unlinked(item)
        item = trees.right[item]
    require(len(seen) == trees.head.loose, "the count of loose items is wrong")
    least = int(trees.head.least)
    planted = [(root, NONE) for first in (least, *more_rings) for root in ring(first)]
    for root, _ in planted if knows_least else ():
        require(trees.key[least] <= trees.key[root], f"the root {root} is below the minimum")
    for item, parent in planted:  # grows as it goes: a tree can be n deep
        planted += [(child, item) for child in children_of(item, parent)]
    descendants: Counter[int] = Counter()
    for item, parent in reversed(planted):
        size = 1 + descendants[item]
        require(size >= least_tree_size(trees.rank[item]), f"the tree of {item} is too small")
        descendants[parent] += size
    require(len(seen) == trees.head.count, "the count of items is wrong")
    for item in pooled:
        check_unlinked(item)
    require(seen == owned, f"the members {sorted(owned - seen)[:5]} are not reachable")
