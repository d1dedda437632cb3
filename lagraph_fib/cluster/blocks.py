"""What a worker does with a block: an n by n matrix that has only a range of the rows of A."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, Vector, monoid
from graphblas.dtypes import FP64

from ..graph import row_counts
from ..grb import Scratch, keep_bitmap, keep_sparse, where, without_cycle
from ..grb.masking import Mask
from .tasks import task


@task
def product(A: Matrix, u: Vector, op: Any, mask: Mask | None, first: int, is_wide: bool) -> Vector:
    """x ⊕.⊗ A⟨mask⟩, where x has the slice u from the index ``first`` on."""
    x = without_cycle((keep_bitmap if is_wide else keep_sparse)(Vector(u.dtype, A.nrows)))
    x[first : first + u.size] << u
    if mask is not None and not mask.complement:  # as a bitmap, it could hang SuiteSparse
        mask = mask._replace(parent=without_cycle(keep_sparse(mask.parent.dup())))
    return x.vxm(A, op).new(mask=mask and mask.notation)


@task
def transposed_product(A: Matrix, u: Vector, op: Any, mask: Mask | None) -> Vector:
    """u ⊕.⊗ Aᵀ⟨mask⟩, which has entries only at the block's rows."""
    return u.vxm(A.T, op).new(mask=mask and mask.notation)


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
