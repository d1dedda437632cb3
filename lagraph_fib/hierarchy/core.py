"""Crossing the core: by a full table of its distances, if it is small.

The table starts as the closure of the summit, and grows by back substitution. With D the distances
among R, those a level earlier are

    ⎡ D               D min.+ downᵀ          ⎤
    ⎣ up min.+ D      up min.+ D min.+ downᵀ ⎦     with 0 on the diagonal.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

from graphblas import Matrix, Vector, binary, monoid, semiring

from ..grb import Indices, Scratch, bulk, check_stop, full, release, where
from .levels import Levels, all_far, far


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
    dtype, min_plus, D = levels.dtype, semiring.min_plus, _closure(levels.rest)
    for level in levels.in_core:
        check_stop()
        known, new = level.start, level.stop - level.start
        with Scratch() as scratch:
            hold = scratch.hold
            up = hold(levels.up[level, :known].new(name="up"))
            Rows = hold(all_far(dtype, new, known, "Rows"))
            Rows(binary.min) << up.mxm(D, min_plus)
            Columns = hold(all_far(dtype, known, new, "Columns"))
            if not levels.directed:
                Columns << Rows.T
            else:
                down = hold(levels.down[level, :known].new(name="down"))
                Columns(binary.min) << D.mxm(down.T, min_plus)
            Corner = hold(all_far(dtype, new, new, "Corner"))
            Corner(binary.min) << up.mxm(Columns, min_plus)
            Corner.setdiag(0)
            Larger = Matrix(dtype, level.stop, level.stop, name="D")
            Larger.ss.config["format"] = "by_row"
            Larger.ss.concat([[D, Columns], [Rows, Corner]] if known else [[Corner]])
        release(D)
        D = Larger
    return D.wait()


def _closure(A: Matrix) -> Matrix:
    """The fixed point of D = I min A min.+ D, by paths of one more edge at a time."""
    D, Before = (all_far(A.dtype, A.nrows, A.ncols, name) for name in ("D", "Before"))
    D.setdiag(0)
    while not D.isequal(Before):
        check_stop()
        Before << D
        D(binary.min) << A.mxm(Before, semiring.min_plus)
    release(Before)
    return D
