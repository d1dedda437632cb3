"""The interface of the Fibonacci heap and its variants: ``delete``, ``spawn`` and ``meld``."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Self

from graphblas import Vector

from ..errors import GraphError
from ..grb import NONE, bulk, uninterrupted
from .base import Counts
from .builtin import BuiltinHeap, attach
from .core import Core
from .engine.attributes import yielding_property
from .engine.family import Member
from .engine.keys import checked_keys, possible_item
from .fibonacci_trees import FibonacciTrees


class MeldableCore(Core):
    """Heaps that ``spawn`` put on the same vectors are *siblings*."""

    @property
    @abstractmethod
    def member(self) -> Member: ...

    @property
    @abstractmethod
    def trees(self) -> FibonacciTrees: ...

    @abstractmethod
    def delete(self, item: int) -> None: ...

    @abstractmethod
    def spawn(self) -> Self: ...

    @abstractmethod
    def meld_sibling(self, other: Self) -> None: ...

    def counts(self) -> Counts:
        head = self.trees.head
        return Counts(int(head.links), int(head.cuts), int(head.cascades))

    def taken_among(self, items: Vector) -> Vector:
        """The items of a batch that are in this heap or a sibling."""
        return self.member.family.owners_of(items)

    def require_free(self, item: int) -> None:
        super().require_free(item)
        if self.member.family.count > 1 and self.member.family.owner[item] != NONE:
            raise GraphError(f"item {item} is in another heap on the same storage")

    def require_pushable(self, keys: Vector) -> None:
        self.member.among(keys, GraphError)


class MeldableHeap(BuiltinHeap):
    _lg_core: MeldableCore

    @uninterrupted
    def delete(self, item: int) -> None:
        """Remove an item.

        Parameters
        ----------
        item : int
            An item in the heap.

        Raises
        ------
        KeyError
            If the item is not in the heap.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.delete(1)
        >>> heap.find_min()
        (2, 5)
        """
        core = self._lg_core
        core.require_held(item := possible_item(item, core.n))
        core.delete(item)

    @uninterrupted
    def spawn(self) -> Self:
        """Make an empty heap on the same vectors, in O(1). An item is in at most one such heap.

        Returns
        -------
        heap
            Of the same class. ``meld`` joins it to this one without copying.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> other = heap.spawn()
        >>> other.insert(*heap.extract_min())
        >>> len(heap), len(other)
        (2, 1)
        """
        sibling = object.__new__(type(self))
        vars(sibling).update(vars(self))
        attach(sibling, self._lg_core.spawn())
        return sibling

    @uninterrupted
    def meld(self, other: Self) -> None:
        """Move every item of another heap into this one.

        It takes O(1) amortized time for heaps on the same vectors (see ``spawn``). Otherwise the
        items are copied, and none may be in both heaps.

        Parameters
        ----------
        other : heap
            Of the same kind. It is left empty.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> heap = lg.FibonacciHeap(3)
        >>> other = heap.spawn()
        >>> other.insert(2, 1.5)
        >>> heap.meld(other)
        >>> heap.find_min(), len(other)
        ((2, 1.5), 0)
        """
        if not isinstance(other, MeldableHeap) or other._lg_core_class is not self._lg_core_class:
            kinds = type(self).__name__, type(other).__name__
            raise TypeError("only a {} can be melded, not {}".format(*kinds))
        if other is self:
            raise GraphError("a heap cannot be melded with itself")
        ours, theirs = self._lg_core, other._lg_core
        if theirs.member.family is ours.member.family:
            ours.meld_sibling(theirs)
            return
        keys = checked_keys(theirs.keys(), ours.n, ours.dtype)
        for item in bulk.indices(ours.taken_among(keys))[:1]:
            raise GraphError(f"item {item} is in both heaps")
        self.push(keys)
        other.extract_upto(math.inf)

    @yielding_property
    def counts(self) -> Counts:
        """The links, cuts and cascading cuts that this heap has made."""
        return self._lg_core.counts()
