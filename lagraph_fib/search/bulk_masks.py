"""A search's masks in its wide steps. Neither is ever applied to the whole matrix."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from graphblas import Matrix, Vector

from .. import tuning
from ..graph import PreparedGraph
from ..graph.masks import Masks, selected
from ..grb import Indices, Scratch, bulk, new_csr


def can_pull_under(G: PreparedGraph, masks: Masks) -> bool:
    """Whether a search may pull. That takes the transpose, and a pass over the edge mask."""
    edges = bulk.nvals(G.edges)
    if masks.edges and not tuning.masked_pull_pays(edges, bulk.nvals(masks.edges.parent)):
        return False
    return G.pulls(tuning.light_saving(edges))


class BulkMasks:
    def __init__(self, masks: Masks, n: int, scratch: Scratch) -> None:
        self.vertices, self.edges = masks
        self.n, self.scratch = n, scratch

    def bar(self, state: Vector, value: Any) -> None:
        """state⟨¬mask⟩ = value."""
        if self.vertices is not None:
            bulk.fill(state, value, mask=self._barred, structure=True)

    def extract(self, rows: Matrix, A: Matrix, tails: Indices) -> None:
        """rows⟨edge_mask(tails, :)⟩ = A(tails, :)."""
        bulk.resize(rows, len(tails))
        if self.edges is None:
            bulk.extract(rows, A, tails)
            return
        mask = self.edges._replace(parent=self._mask_rows)
        bulk.resize(mask.parent, len(tails))
        bulk.extract(mask.parent, self._by_row, tails)
        bulk.extract(rows, A, tails, **mask.options)

    def pull(self, out: Vector, AT: Matrix, u: Vector, product: Any, heads: Vector) -> None:
        """out⟨heads⟩ = (A⟨edge_mask⟩)ᵀ ⊕.⊗ u."""
        if self.edges is None:
            bulk.mxv(out, AT, u, product, mask=heads, structure=True)
        elif len(at := bulk.indices(heads)):
            with Scratch() as scratch:
                columns = scratch.hold(self.edges.parent[:, at].new())
                mask = self.edges._replace(parent=scratch.hold(columns.T.new()))
                rows = scratch.hold(new_csr(AT.dtype, len(at), self.n))
                bulk.extract(rows, AT, at, **mask.options)
                bulk.mxv(pulled := scratch.vector(u.dtype, len(at)), rows, u, product)
                bulk.assign(out, pulled, at)

    @cached_property
    def _barred(self) -> Vector:
        assert self.vertices is not None
        return self.scratch.hold(selected(self.vertices.opposite()))

    @cached_property
    def _mask_rows(self) -> Matrix:
        return self.scratch.hold(new_csr(self._by_row.dtype, 0, self.n))

    @cached_property
    def _by_row(self) -> Matrix:
        """The edge mask. Each extraction from one that is held by column would read all of it."""
        assert self.edges is not None
        M = self.edges.parent
        if M.ss.config["format"] == "by_row":
            return M
        bulk.assign(copy := self.scratch.hold(new_csr(M.dtype, *M.shape)), M)
        return copy
