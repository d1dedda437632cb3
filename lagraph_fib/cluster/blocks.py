"""What a worker does with a block: an n by n matrix that has only a range of the rows of A."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, Vector, monoid
from graphblas.dtypes import FP64

from ..graph import row_counts
from ..grb import Scratch, keep_sparse, where, without_cycle
from ..grb.masking import Mask
from .tasks import task


@task
def product(A: Matrix, u: Vector, first: int | None, op: Any, mask: Mask | None) -> Vector:
    """u ⊕.⊗ A⟨mask⟩, for the slice of u from the row ``first``; without that, u ⊕.⊗ Aᵀ."""
    allowed = None if mask is None else mask.notation
    if first is None:
        return u.vxm(A.T, op).new(mask=allowed)
    x = without_cycle(keep_sparse(Vector(u.dtype, A.nrows)))
    x[first : first + u.size] << u
    return x.vxm(A, op).new(mask=allowed)


@task
def shared(x: Any) -> Any:
    """What every block needs leaves the client once, and each worker fetches it once."""
    return x


@task
def combined(plus: Any, first: Vector, *others: Vector) -> Vector:
    total = first.dup()  # Dask may need its inputs again
    for other in others:
        total(plus) << other
    return total


@task
def degrees(A: Matrix) -> Vector:
    with Scratch() as scratch:
        return where(scratch.hold(row_counts(A)), ">", 0).new()


@task
def strengths(A: Matrix) -> Vector:
    return A.reduce_rowwise(monoid.plus[FP64]).new()


@task
def extreme_edges(A: Matrix) -> Matrix:
    """One of the lightest edges, and one of the heaviest."""
    edges = Matrix(A.dtype, *A.shape)
    for end in (monoid.min, monoid.max) if A.nvals else ():
        by_row = A.reduce_rowwise(end).new()
        weight = by_row.reduce(end).new().value
        tail = int(where(by_row, "==", weight).new().to_coo()[0][0])
        head = int(where(A[tail, :].new(), "==", weight).new().to_coo()[0][0])
        edges[tail, head] = weight
    return edges
