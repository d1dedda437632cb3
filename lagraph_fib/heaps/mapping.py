"""The paper's heap for users. Its algebra is in ``mapping_core.py``."""

from __future__ import annotations

from typing import Any

from .base import Counts, Mappings
from .builtin import BuiltinHeap
from .engine.attributes import yielding_property
from .mapping_core import MappingCore


class MappingHeap(BuiltinHeap):
    """A Fibonacci heap of the items 0..n-1 whose pointers are matrices, as in the paper.

    It is for reading, notebooks and differential tests: every step is a python-graphblas
    expression, which ``graphblas.Recorder`` shows. ``insert`` and ``decrease_key`` change O(1)
    pointers amortized and ``extract_min`` O(log n), but each change costs O(n) on SuiteSparse.
    Expect some ten milliseconds a link or cut, a thousand times slower than ``FibonacciHeap``,
    and keep to a hundred items or so.

    Parameters
    ----------
    n : int
        The number of possible items.
    dtype : type
        ``float`` for FP64 keys, ``int`` for INT64 keys.

    Attributes
    ----------
    Parent, Children, Left, Right : graphblas.Matrix
        The live pointers, n by n. Do not write to them; ``matrices()`` gives copies.
    RootList : graphblas.Matrix
        Maps a degree to the root that the last ``extract_min`` left with that degree.
    Successor : graphblas.Matrix
        Maps a degree to the next.

    See Also
    --------
    FibonacciHeap

    References
    ----------
    .. [1] D. Demin, D. Sirotkin and S. Moiseev, "Linear-algebraic implementation of Fibonacci
       heap", JGAA 28(1), 2024.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> heap = lg.MappingHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
    >>> with gb.Recorder() as recorder:
    ...     heap.extract_min()
    (1, 3)
    >>> heap.Parent[:, 0].new().to_dict()  # item 0 was linked under item 2
    {2: 1}
    >>> any("Parent" in call for call in recorder.data)
    True
    """

    _lg_core_class = MappingCore
    _lg_core: MappingCore

    def __init__(self, n: int, dtype: Any = float) -> None:
        super().__init__(n, dtype)
        core = self._lg_core
        self.Parent, self.Children, self.Left, self.Right = core.pointers()
        self.RootList, self.Successor = core.RootList, core.Successor

    @yielding_property
    def counts(self) -> Counts:
        """The links, cuts and cascading cuts that this heap has made."""
        return self._lg_core.counts()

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
        >>> heap = lg.MappingHeap.from_keys(gb.Vector.from_dense([7, 3, 5]))
        >>> heap.extract_min()
        (1, 3)
        >>> heap.matrices().Parent[:, 0].new().to_dict()  # item 0 was linked under item 2
        {2: 1}
        """
        return Mappings(*(F.dup() for F in self._lg_core.pointers()))
