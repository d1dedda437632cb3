"""Crossing the core: by a full table of its distances, if it is small.

With S the distances in the summit, and * for the closure of a triangular matrix, the table is

    D = up* min.+ (S min I) min.+ down*ᵀ

as a matrix's inverse comes from its LU factors. A product by a closure is a sweep over the levels.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring

from ..grb import Indices, Scratch, bulk, check_stop, full, release, small_tasks, where
from ..search.lengths import far
from .levels import Levels, all_far, selection, swept, zeros_at


class Core(Protocol):
    """F and B are the core's columns of labels: of sources, and of targets."""

    def entrances(self, F: Matrix, backwards: bool) -> Matrix:
        """F, perhaps without entries that no shortest path uses."""

    def across(self, F: Matrix, wanted: Indices | None, cutoff: Any) -> Matrix:
        """F min.+ the core's distances, at least in the wanted columns and up to the cutoff."""

    def from_one(self, f: Vector) -> Vector:
        """The same for one label, and all columns."""

    def between(self, F: Matrix, B: Matrix) -> Vector:
        """The diagonal of F min.+ the core's distances min.+ Bᵀ."""


@dataclass(eq=False)
class CoreTable:
    """Its answers are full, with ``far`` or more where there is no path."""

    D: Matrix
    is_symmetric: bool

    def entrances(self, F: Matrix, backwards: bool) -> Matrix:
        """Most entries of a label are reached sooner through the core, from a few of the others."""
        with Scratch() as scratch:
            Best = scratch.hold(self._at(F, F, backwards))
            Best << Best.ewise_mult(F, binary.minus)
            Best << where(Best, "==", 0)
            return F.ewise_mult(Best, binary.first).new(name=F.name)

    def across(self, F: Matrix, wanted: Indices | None, cutoff: Any) -> Matrix:
        Z = all_far(F.dtype, F.nrows, F.ncols, "Z")
        Z(binary.min) << F.mxm(self.D, semiring.min_plus)
        return Z

    def from_one(self, f: Vector) -> Vector:
        z = full(f.dtype, f.size, far(f.dtype))
        bulk.vxm(z, f, self.D, semiring.min_plus[f.dtype], accum=binary.min[f.dtype])
        return z

    def between(self, F: Matrix, B: Matrix) -> Vector:
        with Scratch() as scratch:
            Z = scratch.hold(self._at(F, B, True))
            Z << Z.ewise_mult(F, binary.plus)
            return Z.reduce_rowwise(monoid.min).new()

    def _at(self, Wanted: Matrix, F: Matrix, backwards: bool) -> Matrix:
        """Z⟨Wanted⟩ = F min.+ D, or F min.+ Dᵀ, by a dot product for each entry of the mask."""
        Z = Matrix(F.dtype, *F.shape, name="Z")
        D = self.D.T if backwards or self.is_symmetric else self.D  # dot products read D's rows
        Z(Wanted.S, axb_method="dot") << F.mxm(D, semiring.min_plus)
        return Z


def core_distances(levels: Levels) -> Matrix:
    """The table of a small core, by place."""
    dtype, c = levels.dtype, levels.core
    with Scratch() as scratch, small_tasks():
        hold = scratch.hold
        places = [np.arange(level.start, level.stop) for level in levels.in_core]
        diagonals = [hold(zeros_at(own, own, (c, c), dtype)) for own in places]

        def closure_times(edges: Matrix, X: Matrix) -> Matrix:
            Edges = hold(edges[:c, :c].new())
            rows = [hold(Own.mxm(Edges, semiring.min_second).new()) for Own in diagonals]
            return swept(X, rows, diagonals[:-1])

        St = hold(_closure_transposed(levels.rest))
        St.resize(c, c)
        X = _identity(dtype, c)
        X(binary.min) << St
        X = hold(closure_times(levels.down, X))  # down* min.+ (S min I)ᵀ
        D = all_far(dtype, c, c, "D")
        D << X.T
        release(X)
        D = closure_times(levels.up, D)
        D.name = "D"
        return D.wait()


def _identity(dtype: Any, n: int) -> Matrix:
    Identity = all_far(dtype, n, n, "D")
    Identity(binary.min) << selection(np.arange(n), n, dtype)
    return Identity


def _closure_transposed(A: Matrix) -> Matrix:
    """The fixed point of S = I min A min.+ S. As Sᵀ it takes dot products, which are quicker."""
    St = _identity(A.dtype, A.nrows)
    with Scratch() as scratch:
        Before = scratch.hold(all_far(A.dtype, A.nrows, A.nrows, "Before"))
        while not St.isequal(Before):
            check_stop()
            Before << St
            St(binary.min) << Before.mxm(A.T, semiring.min_plus)  # paths of one more edge
    return St
