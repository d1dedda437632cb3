"""A graph whose matrix is the sum of blocks of rows, A = A₁ ⊕ A₂ ⊕ …, and its one operation:

    u ⊕.⊗ A = (u₁ ⊕.⊗ A₁) ⊕ (u₂ ⊕.⊗ A₂) ⊕ …,   where uₖ is the slice of u at the rows of Aₖ.

Each term is a task beside its block, and the ⊕ between them are a tree of tasks.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, NoReturn

from graphblas import Vector, binary, semiring
from graphblas.dtypes import INT64

from .. import tuning
from ..errors import GraphError
from ..graph import InBlocks, PreparedGraph
from ..graph.masks import MaskLike, checked_masks
from ..graph.plain import is_graphblas
from ..grb import entry_point, without_cycle
from ..grb.masking import Mask
from ..search.semirings import SemiringLike, untyped
from . import algorithms, blocks
from .tasks import computed, later, merged, refuse_cancelled


class DistributedGraph(InBlocks):
    """A graph whose matrix lies on the workers of a Dask cluster. ``distribute`` makes one.

    ``bfs``, ``sssp``, ``pagerank`` and ``connected_components`` take it, and give their usual
    results. Other functions refuse it. The workers keep the blocks until the graph is dropped or
    its client closes. It cannot be pickled.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.distribute(edges, "from", "to", "km")  # doctest: +SKIP
    >>> distance = lg.sssp(G, 0).distance  # doctest: +SKIP
    """

    def __init__(self, *, _blocks: list[Any], _bounds: list[int], _directed: bool) -> None:
        self._blocks, self._rows = _blocks, list(pairwise(_bounds))
        self._client = _blocks[0].client
        # The same vertices, with each block's lightest and heaviest edge. Whatever one machine
        # checks of arguments and weights, it can check on this.
        self._outline = PreparedGraph(self._over_blocks(blocks.extreme_edges), True)
        self._out_degree = self._over_blocks(blocks.degrees)
        self._directed = bool(_directed)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._outline.n

    @property
    def nvals(self) -> int:
        """The number of entries. An undirected edge is two, unless it is a loop."""
        return int(self._out_degree.reduce().new().get(0))

    @property
    def directed(self) -> bool:
        """Whether the edges have a direction."""
        return self._directed

    @property
    def blocks(self) -> list[Any]:
        """The Dask future of each block: an n by n Matrix with a range of the rows, in order."""
        return list(self._blocks)

    @entry_point
    def vxm(self, u: Vector, semiring: SemiringLike, *, mask: MaskLike | None = None) -> Vector:
        """The product u ⊕.⊗ A, as ``u.vxm(A, semiring).new(mask=mask)`` gives it on one machine.

        Parameters
        ----------
        u : Vector
            Of size n. Each block gets the entries at its own rows, and has no task if it gets none.
        semiring : semiring or its name
            Any that is built in.
        mask : vector Mask, optional
            The entries to compute, such as ``~visited.S``.

        Returns
        -------
        Vector
            An ordinary Vector, on the client.

        Examples
        --------
        >>> import graphblas as gb
        >>> u = gb.Vector.from_coo([0], [0], size=G.n)  # doctest: +SKIP
        >>> one_edge_away = G.vxm(u, gb.semiring.min_plus, mask=~u.S)  # doctest: +SKIP
        """
        if not is_graphblas(u, 1):
            raise TypeError(f"u must be a graphblas.Vector, not {type(u).__name__}")
        if u.size != self.n:
            raise GraphError(f"u has the size {u.size:,}, and the graph has {self.n:,} vertices")
        op = untyped(semiring)
        op = semiring if hasattr(semiring, "parent") else op  # it may have a type
        return self._vxm(u if isinstance(u, Vector) else u.new(), op, mask).dup()

    def _vxm(self, u: Vector, op: Any, mask: Any = None, *, transposed: bool = False) -> Vector:
        """The same, and freed as soon as it is dropped. With Aᵀ, each block needs all of u."""
        op = u.vxm(self._outline.A, op).op  # typed
        mask = checked_masks(self._outline, mask, None).vertices
        if not u.nvals:
            return Vector(op.return_type, self.n)
        edges = self._out_degree.inner(u, semiring.plus_first[INT64]).new().get(0)
        travels = mask is not None and tuning.mask_travels(mask.parent.nvals, edges)
        sent = later(blocks.shared, _without_values(mask)) if travels else None
        if transposed:
            whole = later(blocks.shared, u)
            terms = [(block, whole, op, sent) for block in self._blocks]
            w = self._sum(blocks.transposed_product, terms, op.monoid)
        else:
            slices = [
                (block, part, op, sent, first)
                for block, (first, end) in zip(self._blocks, self._rows, strict=True)
                if (part := without_cycle(u[first:end].new())).nvals
            ]
            is_wide = tuning.slice_is_wide(edges / len(slices), self.n)
            w = self._sum(blocks.product, [(*term, is_wide) for term in slices], op.monoid)
        return w if mask is None or travels else without_cycle(w.dup(mask=mask.notation))

    def _over_blocks(self, function: Callable[..., Any]) -> Any:
        """Join what a function finds for the rows of each block."""
        return self._sum(function, [(block,) for block in self._blocks], binary.first)

    def _sum(self, function: Callable[..., Any], terms: list[tuple[Any, ...]], plus: Any) -> Any:
        """⊕ over ``function(*term)``. Each term starts with a block, and runs where that is."""
        if self._client.status == "closed":
            raise GraphError("the Dask Client of this graph is closed, and its blocks are gone")
        refuse_cancelled(*self._blocks)
        holders = self._client.who_has([term[0] for term in terms])
        parts: dict[str | None, list[Any]] = {}
        for term in terms:
            worker = min(holders.get(term[0].key, ()), default=None)
            parts.setdefault(worker, []).append(later(function, *term, near=worker))
        return without_cycle(computed(self._client, merged(partial(blocks.combined, plus), parts)))

    def _algorithm(self, name: str) -> Callable[..., Any]:
        return getattr(algorithms, name)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a DistributedGraph lasts only as long as its cluster; store its table")

    def __repr__(self) -> str:
        return (
            f"<DistributedGraph: {'directed' if self.directed else 'undirected'}, {self.n:,} "
            f"vertices, {self.nvals:,} entries in {len(self._blocks):,} blocks>"
        )


def _without_values(mask: Any) -> Mask:
    """The same mask, as a pattern, which takes at most a byte for each vertex."""
    pattern = without_cycle(Vector(bool, mask.parent.size))
    pattern(mask._replace(complement=False).notation) << True
    return Mask(pattern, True, mask.complement)
