"""Reads the trees of each kind of heap for a drawing: lazily, and without changing the heap."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from ...grb import NONE


class Outline(NamedTuple):
    """A forest of nodes. A node is its item, unless the heap has nodes of its own."""

    roots: Iterable[Any]
    children: Callable[[Any], Iterable[Any]] = lambda node: ()
    item: Callable[[Any], int] = int
    marked: Callable[[Any], Any] = lambda node: False


def outline(heap: Any) -> Outline:
    # By name, since the heap classes import this module.
    readers = (_READERS[kind.__name__] for kind in type(heap).__mro__ if kind.__name__ in _READERS)
    return next(readers)(heap)


def _walk(first: int, after: Callable[[int], int]) -> Iterator[int]:
    """A list to its end, or a ring once round."""
    node = first
    while node != NONE:
        yield node
        node = after(node)
        if node == first:
            return


def _fibonacci(heap: Any) -> Outline:
    trees = heap._queue
    right = trees.right.__getitem__
    linked, loose = (_walk(int(trees.head[end]), right) for end in ("least", "first_loose"))
    return Outline(
        chain(linked, loose, heap._pool.ss.iterkeys()),
        lambda item: _walk(trees.child[item], right),
        marked=trees.mark.__getitem__,
    )


def _mapping(heap: Any) -> Outline:
    def image(F: Any, item: int) -> int:
        return int(F[:, item].new().to_coo()[0][0])

    def ring(first: int) -> Iterator[int]:
        return _walk(first, lambda item: image(heap.Right, item))

    return Outline(
        ring(heap._find_min()) if heap else (),
        lambda item: ring(image(heap.Children, item)) if heap._degree.get(item) else (),
        marked=heap._marked.get,
    )


def _binary(heap: Any) -> Outline:
    return Outline(
        range(min(len(heap), 1)),
        lambda slot: range(2 * slot + 1, min(2 * slot + 3, len(heap))),
        heap._queue.item_in.__getitem__,
    )


def _binomial(heap: Any) -> Outline:
    """A node is a pair of its index and its rank, which says how many children it has."""
    queue, count = heap._queue, len(heap)
    sibling = queue.trees.sibling.__getitem__

    def children(node: tuple[int, int]) -> Iterable[tuple[int, int]]:
        index, rank = node
        smallest = sibling(queue.trees.child[index]) if rank else NONE
        return zip(_walk(smallest, sibling), range(rank), strict=False)

    ranks = [rank for rank in range(count.bit_length()) if count >> rank & 1]
    roots = zip(_walk(int(queue.head["first"]), sibling), ranks, strict=False)
    return Outline(roots, children, lambda node: queue.item_at[node[0]])


_READERS: dict[str, Callable[[Any], Outline]] = {
    "FibonacciHeap": _fibonacci,
    "MappingHeap": _mapping,
    "BinaryHeap": _binary,
    "BinomialQueue": _binomial,
    "Heap": lambda heap: Outline(heap.keys.ss.iterkeys()),
}
