"""The interface that every heap class has: one item at a time, and in batches."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from graphblas import Matrix, Vector

from ..errors import GraphError
from ..graph import checks
from ..grb import COMPARISON, CUT, LINK, entry_point, note, uninterrupted
from .core import Core
from .engine.attributes import Unset, yielding_property
from .engine.keys import checked_bound, checked_items, checked_keys, checked_vector, key_type
from .picture import picture_of
from .svg import svg_of
from .witness import ThroughMethods, Witness, wrap_methods

MAX_ITEMS = 2**31 - 1  # pointers are INT32


class Counts(NamedTuple):
    """A Fibonacci heap's work so far. ``cuts`` includes the ``cascading_cuts``."""

    links: int
    cuts: int
    cascading_cuts: int


class Mappings(NamedTuple):
    """A Fibonacci heap's pointers. Column v has a 1 in the row that v points to, or in row v."""

    Parent: Matrix
    Children: Matrix
    Left: Matrix
    Right: Matrix


def checked_capacity(n: Any) -> int:
    if checks.whole_number(n, "n") > MAX_ITEMS:
        raise GraphError(f"a heap holds at most {MAX_ITEMS:,} items, not {n:,}")
    return int(n)


class Heap(ABC):
    """A priority queue of the items 0..n-1: the base class of every heap, and of yours.

    A subclass writes ``__init__(n, dtype)``, which calls this one, and ``__len__``,
    ``__contains__``, ``insert``, ``decrease_key``, ``find_min`` and ``extract_min``. It inherits
    the rest, and runs in every function that takes ``heap=``. Its methods get checked arguments,
    their answers are checked, and ``counting`` counts their calls.

    Parameters
    ----------
    n : int
        The number of possible items, below 2^31.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    Notes
    -----
    A key may be any value of its type but NaN, so none is free to mean "absent". If a subclass has
    a method ``tree_parent(item)``, which gives an item or ``None`` at a root, its drawings show
    those trees. Names that start with ``_lg_`` are taken.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> class ScanHeap(lg.Heap):
    ...     def __init__(self, n, dtype=float):
    ...         super().__init__(n, dtype)
    ...         self.key = gb.Vector(dtype, n)
    ...     def __len__(self):
    ...         return self.key.nvals
    ...     def __contains__(self, item):
    ...         return item in self.key
    ...     def insert(self, item, key):
    ...         self.key[item] = key
    ...     decrease_key = insert
    ...     def find_min(self):
    ...         return min(self.key.to_dict().items(), key=lambda entry: entry[1])
    ...     def extract_min(self):
    ...         item, key = self.find_min()
    ...         del self.key[item]
    ...         return item, key
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 5])
    >>> lg.dijkstra(G, 0, heap=ScanHeap).distance.to_dict()
    {0: 0, 1: 1, 2: 3}
    """

    _lg_core: Core = Unset()  # type: ignore[assignment]
    _lg_batches: Core = Unset()  # type: ignore[assignment]

    def __init__(self, n: int, dtype: Any = float) -> None:
        self._lg_core = Witness(self, checked_capacity(n), key_type(dtype))
        self._lg_batches = ThroughMethods(self, self._lg_core)
        wrap_methods(type(self), Heap)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def __contains__(self, item: Any) -> bool: ...

    @classmethod
    @entry_point
    def from_keys(cls, keys: Vector) -> Self:
        """A heap with an item for each entry of a Vector.

        Parameters
        ----------
        keys : graphblas.Vector
            The key of each item. Its size and type give the heap's ``n`` and ``dtype``.

        Returns
        -------
        heap
            Of the class that this was called on.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap
        <FibonacciHeap: 3 of 3 items, INT64 keys>
        """
        keys = checked_vector(keys)
        heap = cls(keys.size, float if key_type(keys.dtype).np_type.kind == "f" else int)
        batches = heap._lg_batches
        batches.insert_all(checked_keys(keys, batches.n, batches.dtype))
        return heap

    @abstractmethod
    def insert(self, item: int, key: float) -> None:
        """Add an item that is not in the heap.

        Parameters
        ----------
        item : int
            From 0 to n - 1.
        key : number
            Not NaN, and whole if the heap has integer keys.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> heap = lg.FibonacciHeap(3)
        >>> heap.insert(2, 1.5)
        >>> heap.keys.to_dict()
        {2: 1.5}
        """

    @abstractmethod
    def decrease_key(self, item: int, key: float) -> None:
        """Lower the key of an item; an equal key changes nothing.

        Parameters
        ----------
        item : int
            An item in the heap.
        key : number
            Its new key.

        Raises
        ------
        KeyError
            If the item is not in the heap.
        GraphError
            If the new key is greater than the old.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.decrease_key(0, 1)
        >>> heap.find_min()
        (0, 1)
        """

    @abstractmethod
    def find_min(self) -> tuple[int, Any]:
        """An item of least key, which stays in the heap.

        Returns
        -------
        item : int
        key : int or float

        Raises
        ------
        IndexError
            If the heap is empty.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.find_min(), len(heap)
        ((1, 3), 3)
        """

    @abstractmethod
    def extract_min(self) -> tuple[int, Any]:
        """Remove the item that ``find_min`` gives.

        Returns
        -------
        item : int
        key : int or float

        Raises
        ------
        IndexError
            If the heap is empty.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.extract_min(), len(heap)
        ((1, 3), 2)
        """

    @uninterrupted
    def push(self, keys: Vector) -> None:
        """Insert each entry of a Vector, or lower the item's key to it; a larger key is ignored.

        Parameters
        ----------
        keys : graphblas.Vector
            Of size n, with an entry for each item to insert or lower.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.push(gb.Vector.from_coo([0, 2], [1, 9]))
        >>> heap.keys.to_dict()
        {0: 1, 1: 3, 2: 5}
        """
        batches = self._lg_batches
        batches.push(checked_keys(keys, batches.n, batches.dtype))

    @uninterrupted
    def extract_upto(self, bound: float) -> Vector:
        """Remove the items whose key is at most a bound.

        Parameters
        ----------
        bound : number
            The greatest key to remove.

        Returns
        -------
        graphblas.Vector
            The keys of the items that were removed.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.extract_upto(5).to_dict()
        {1: 3, 2: 5}
        """
        batches = self._lg_batches
        bound = checked_bound(bound, batches.dtype)
        return Vector(batches.dtype, batches.n) if bound is None else batches.extract_upto(bound)

    @uninterrupted
    def extract_wave(self, slack: Vector) -> Vector:
        """Remove a wave: the items whose key is within their slack of the least key.

        The slack is additive: an item goes if key <= least + slack. So a wave is final only in a
        search under ``min_plus``. Under another semiring, take the ties for the least key, by
        ``extract_upto(find_min()[1])``. It takes O(len) time besides the removals.

        Parameters
        ----------
        slack : graphblas.Vector
            Of size n. An item without an entry has a slack of 0.

        Returns
        -------
        graphblas.Vector
            The keys of the items that were removed.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.extract_wave(gb.Vector.from_dense([4, 0, 1])).to_dict()
        {0: 7, 1: 3}
        """
        batches = self._lg_batches
        key_type((slack := checked_vector(slack, batches.n)).dtype)
        return batches.extract_wave(slack) if batches else Vector(batches.dtype, batches.n)

    @uninterrupted
    def delete_many(self, items: Vector | Iterable[int]) -> None:
        """Remove several items.

        Parameters
        ----------
        items : graphblas.Vector or list of int
            A Vector stands for the items at which it has entries.

        Raises
        ------
        KeyError
            If an item is not in the heap.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.delete_many([0, 1])
        >>> heap.keys.to_dict()
        {2: 5}
        """
        self._lg_batches.delete_many(checked_items(items, self._lg_batches.n))

    @yielding_property
    @uninterrupted
    def keys(self) -> Vector:
        """A copy of the keys of the items in the heap."""
        return self._lg_core.keys()

    def validate(self) -> None:
        """Check every invariant: of the package's heaps their trees, and of others their answers.

        Raises
        ------
        AssertionError
            With the first invariant that fails.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5])).validate()
        """
        self._lg_core.validate()

    @staticmethod
    def note_work(*, comparisons: int = 0, links: int = 0, cuts: int = 0) -> None:
        """Tell ``counting`` of work that only a heap of your own knows of.

        Parameters
        ----------
        comparisons : int
            Tests of a key against another.
        links, cuts : int
            Trees put under another's root, and subtrees cut off.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> with lg.counting() as counts:
        ...     lg.Heap.note_work(comparisons=1, links=1)
        >>> counts.comparisons, counts.links, counts.cuts
        (1, 1, 0)
        """
        note(COMPARISON, comparisons)
        note(LINK, links)
        note(CUT, cuts)

    def __reduce__(self) -> tuple[Any, ...]:
        # Copies and pickles hold the keys alone: the views hold addresses.
        return type(self).from_keys, (self._lg_core.keys(),)

    def __repr__(self) -> str:
        core = self._lg_core
        return f"<{type(self).__name__}: {len(self):,} of {core.n:,} items, {core.dtype} keys>"

    def _repr_svg_(self) -> str:
        return svg_of(picture_of(self._lg_core, Heap.__repr__(self)))

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x: auto">{self._repr_svg_()}</div>'
