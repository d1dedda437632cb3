"""The Fibonacci heap for users. Its workings are in ``fibonacci_core.py``."""

from __future__ import annotations

import math

from ..errors import GraphError
from ..grb import uninterrupted
from .base import Mappings
from .engine.keys import checked_key
from .fibonacci_core import FibonacciCore
from .meldable import MeldableHeap


class FibonacciHeap(MeldableHeap):
    """A Fibonacci heap of the items 0..n-1, held in GraphBLAS vectors.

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
    MappingHeap : The same heap with a matrix for each kind of pointer.
    OneTreeHeap, GoodBadTreeHeap, VacantNodeHeap : Its variants.
    BinaryHeap, BinomialQueue

    References
    ----------
    .. [1] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987.
    .. [2] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", JGAA 28(1), 2024.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> heap = lg.FibonacciHeap(5)
    >>> heap.push(gb.Vector.from_coo([0, 2, 4], [7.0, 3.0, 5.0]))
    >>> heap.decrease_key(0, 1.0)
    >>> heap.extract_min()
    (0, 1.0)
    >>> heap.extract_upto(4.0).to_dict(), len(heap)
    ({2: 3.0}, 1)
    """

    _lg_core_class = FibonacciCore
    _lg_core: FibonacciCore

    @uninterrupted
    def increase_all_keys(self, delta: float) -> None:
        """Add a number to every key.

        For integer keys it takes O(1) amortized time, also among melds, and makes a later look at
        a key cost O(α(n)). Float keys are rewritten by one masked assignment, in O(len), so that a
        key which is inserted later comes back as it was given.

        Parameters
        ----------
        delta : number
            Finite, and of either sign.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.increase_all_keys(10)
        >>> heap.find_min()
        (1, 13)
        """
        if math.isinf(delta := checked_key(delta, self._lg_core.dtype)):
            raise GraphError(f"delta must be finite, not {delta}")
        self._lg_core.increase_all_keys(delta)

    @uninterrupted
    def matrices(self) -> Mappings:
        """Copies of the pointers, as the mapping matrices of Demin, Sirotkin and Moiseev.

        Returns
        -------
        Mappings
            A named tuple of the n by n matrices Parent, Children, Left and Right. Column v has a 1
            in the row that v points to, or in row v if it points to nothing.

        Examples
        --------
        >>> import graphblas as gb, lagraph_fib as lg
        >>> heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.matrices().Parent.diag().to_dict()  # three roots
        {0: 1, 1: 1, 2: 1}
        """
        return self._lg_core.matrices()
