"""The vertices and edges that a call may use: its arguments ``mask`` and ``edge_mask``.

A search reads the masks as it goes. An algorithm that reads the whole graph runs on a copy of
diag(mask) · A⟨edge_mask⟩ · diag(mask), in which the other vertices are isolated, and then drops
those from its answer.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from graphblas import Matrix, Vector, dtypes, semiring, unary
from graphblas.core.mask import Mask as GraphBLASMask

from ..errors import GraphError
from ..grb import Indices, Scratch, bulk, new_csr
from ..grb.masking import Mask, RowMasks
from .convert import first_entry
from .graph import prepare, wrapped
from .plain import is_graphblas
from .prepared import PreparedGraph

MaskLike: TypeAlias = GraphBLASMask | Vector | Matrix  # a BOOL object stands for its value mask

_FEW_SOURCES = 8  # so many are looked up sooner than a mask is applied to them


class Masks(NamedTuple):
    vertices: Mask | None = None
    edges: Mask | None = None

    def __bool__(self) -> bool:
        return self.vertices is not None or self.edges is not None

    def forwards(self) -> RowMasks | None:
        """For a view of the edges out of each vertex."""
        return RowMasks(self.vertices, self.edges, False) if self else None

    def backwards(self) -> RowMasks | None:
        """For a view of the transpose."""
        return RowMasks(self.vertices, self.edges, True) if self else None

    def has(self, vertex: int) -> bool:
        return self.vertices is None or self.vertices.allows(vertex)

    def count(self, n: int) -> int:
        return n if self.vertices is None else bulk.nvals(selected(self.vertices))

    def sources(self, G: PreparedGraph, given: Any) -> Indices:
        """The distinct vertices of an argument, or by default all that may be used."""
        if given is not None:
            return self.require(G, np.unique(G.naming.indices(given)))
        return np.arange(G.n) if self.vertices is None else bulk.indices(selected(self.vertices))

    def require(self, G: PreparedGraph, sources: Indices) -> Indices:
        """The sources, if all are inside the mask."""
        if self.vertices is None:
            return sources
        outside = sources
        if len(sources) > _FEW_SOURCES:
            bulk.pattern(listed := Vector(bool, G.n), sources)
            bulk.assign(listed, listed, **self.vertices.opposite().options, replace=True)
            outside = bulk.indices(listed)
        for source in outside.tolist():
            if not self.has(source):
                cause = f"the source {G.naming.text(source)} is outside the mask"
                raise GraphError(cause, vertices=[source], _naming=G.naming)
        return sources

    def inside(self, answer: Vector) -> Vector:
        """answer⟨mask, replace⟩ = answer."""
        return answer if self.vertices is None else answer.dup(mask=self.vertices.notation)

    def copy_of(self, A: Matrix) -> Matrix:
        """diag(mask) · A⟨edge_mask⟩ · diag(mask)."""
        copy = new_csr(A.dtype, *A.shape)
        with Scratch() as scratch:
            if self.edges is not None:
                bulk.apply(copy, A, unary.identity[A.dtype], **self.edges.options)
                A = copy
            if self.vertices is not None and A.nrows:
                D = scratch.hold(scratch.hold(selected(self.vertices)).diag())
                bulk.mxm(copy, D, A, semiring.any_second[A.dtype])
                bulk.mxm(copy, copy, D, semiring.any_first[A.dtype])
        return copy.wait()

    def applied(self, G: PreparedGraph) -> PreparedGraph:
        """The graph without the masked edges and vertices, at the same indices."""
        if not self:
            return G
        A = G.edges if bulk.nvals(G.edges) == bulk.nvals(G.A) else G.A  # +inf may be an edge
        is_symmetric = not G.directed and (self.edges is None or _is_symmetric(self.edges))
        stated: Any = False if is_symmetric else G.stated or None
        return G.derived(self.copy_of(A), stated).owning()


NO_MASKS = Masks()


def selected(mask: Mask) -> Vector:
    """An entry at each place that a vector mask selects.

    SuiteSparse assigns under a complemented mask by a generic loop, which takes twice as long.
    """
    places = Vector(bool, mask.parent.size)
    with Scratch() as scratch:
        flags = scratch.full(bool, places.size, mask.complement)
        bulk.fill(flags, not mask.complement, mask=mask.parent, structure=mask.structure)
        bulk.select(places, flags, "==", True)
    return places


def checked_masks(G: PreparedGraph, mask: Any, edge_mask: Any) -> Masks:
    if mask is None and edge_mask is None:
        return NO_MASKS
    return Masks(
        _checked(G, mask, 1, "mask", "G.mask(vertices)"),
        _checked(G, edge_mask, 2, "edge_mask", "G.edge_mask(pairs)"),
    )


def masked_copy(G: Any, mask: Any, edge_mask: Any, undirected: str = "") -> tuple[Any, Masks]:
    """A user's graph under its masks. ``undirected`` names an algorithm that needs one such."""
    if mask is None and edge_mask is None:
        return G, NO_MASKS
    whole = prepare(G, thorough=True)
    masks = checked_masks(whole, mask, edge_mask)
    part = masks.applied(whole)
    if undirected and not whole.directed and part.directed:
        tail, head, _ = first_entry(part.edges.dup(mask=~part.AT.S))
        raise GraphError(
            f"edge_mask allows {whole.naming.edge(tail, head)} but not its way back, and "
            f"{undirected} needs an undirected graph; make the mask symmetric, as G.edge_mask does",
            vertices=[tail, head],
            _naming=whole.naming,
        )
    return wrapped(part), masks


def _checked(G: PreparedGraph, given: Any, ndim: int, name: str, maker: str) -> Mask | None:
    if given is None:
        return None
    if is_graphblas(given, ndim) and given.dtype == dtypes.BOOL:
        given = (given if isinstance(given, (Vector, Matrix)) else given.new()).V
    if not isinstance(given, GraphBLASMask) or given.parent.ndim != ndim:
        kind, x = ("vector", "v") if ndim == 1 else ("matrix", "M")
        what = type(given).__name__
        if isinstance(given, GraphBLASMask):
            what = "a matrix Mask, which is for edge_mask" if ndim == 1 else "a vector Mask"
        raise TypeError(
            f"{name} must be a {kind} Mask, such as {x}.S, ~{x}.V or {maker}, not {what}"
        )
    parent, shape = given.parent, (G.naming.size,) * ndim
    if parent.shape != shape:
        raise GraphError(f"{name} has the shape {parent.shape}, and the graph needs {shape}")
    parent = G.naming.inside(parent)
    if parent.dtype._is_udt:  # such entries cannot be copied as numbers
        if not given.structure:
            cause = f"the values of {name} are neither true nor false"
            raise TypeError(f"{cause}; use its structure, .S")
        parent = parent.apply("one").new(bool)
    bulk.finish(parent)
    return Mask(parent, bool(given.structure), bool(given.complement))


def _is_symmetric(mask: Mask) -> bool:
    with Scratch() as scratch:
        pattern = scratch.hold(new_csr(bool, *mask.parent.shape))
        bulk.fill(pattern, True, mask=mask.parent, structure=mask.structure)
        return bool(scratch.hold(pattern.T.new(mask=pattern.S)).nvals == pattern.nvals)
