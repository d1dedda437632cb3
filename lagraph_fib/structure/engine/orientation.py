"""What the triangle algorithms share: each edge once, and masked products over that.

L, the strict lower triangle, holds each edge once, so a triangle i > j > k is the single path
i → j → k that L(i, k) closes. Finding them takes a step for each path of two edges in L. If the
vertices are numbered by falling degree, no row is longer than √(2m), and there are O(m √m) such
paths whatever the hubs (Chiba and Nishizeki). Renumbering is dear, and is done only if it pays.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring, unary
from graphblas.dtypes import BOOL, INT64
from numpy.typing import NDArray

from ...graph import row_counts
from ...grb import Scratch

# Renumbering costs about 50 ns an entry, and a path of two edges 2 ns. It is expected to save
# half of the paths, unless no vertex has more than HUB_DEGREE times the mean degree.
RENUMBERING_PATHS = 50
HUB_DEGREE = 2
# No call can be interrupted, so a product is cut into blocks of rows with about this many steps:
# a second or two of work.
BLOCK_STEPS = 1 << 30

PLUS_PAIR = semiring.plus_pair[INT64]


class Oriented(NamedTuple):
    """The edges of an undirected graph, each pointing to its lesser end."""

    L: Matrix
    order: NDArray[np.int64] | None  # vertex i of L is order[i] of the graph; None: the same
    paths: int  # of two edges

    def restored(self, result: Any) -> Any:
        """A Vector or Matrix over L's vertices, in the graph's own numbering."""
        if self.order is None:
            return result
        rank = np.empty_like(self.order)
        rank[self.order] = np.arange(len(rank))
        with Scratch() as scratch:
            return scratch.hold(result)[rank if result.ndim == 1 else (rank, rank)].new()


def orient(A: Matrix, scratch: Scratch, *, renumber: bool = True, values: bool = False) -> Oriented:
    """Orient a symmetric matrix, dropping its loops. Its values are kept only if asked for."""
    degree = scratch.hold(row_counts(A))
    L = scratch.hold(A.select("tril", -1).new())
    paths = _paths(L, degree)
    has_hubs = degree.reduce(monoid.max).get(0) * A.nrows > HUB_DEGREE * A.nvals
    if not (renumber and has_hubs and paths > RENUMBERING_PATHS * A.nvals):
        return Oriented(L, None, paths)
    L.clear()
    order = np.argsort(-degree.to_dense(), kind="stable")
    with Scratch() as copies:
        if not values:  # a matrix of one value moves faster
            A = copies.hold(unary.one[BOOL](A).new())
        L = scratch.hold(copies.hold(A[order, order].new()).select("tril", -1).new())
    degree << degree[order]
    return Oriented(L, order, _paths(L, degree))


def _paths(L: Matrix, degree: Vector) -> int:
    """Σ in(j) · out(j) over L; a loop counts as an edge in."""
    with Scratch() as scratch:
        out = scratch.hold(row_counts(L))
        through = scratch.hold(degree.ewise_mult(out, binary.minus).new())
        through(binary.times) << out
        return int(through.reduce(monoid.plus).get(0))


def row_blocks(n: int, steps: int, least: int = 1) -> Iterator[slice]:
    blocks = min(n, least + steps // BLOCK_STEPS)
    return (slice(n * k // blocks, n * (k + 1) // blocks) for k in range(blocks))


def masked_product(
    mask: Matrix, left: Matrix, right: Any, steps: int, ring: Any = PLUS_PAIR
) -> Matrix:
    """C⟨mask⟩ = left ⊕.⊗ right, which takes about ``steps`` steps and O(mask) memory."""
    if steps < BLOCK_STEPS:
        return left.mxm(right, ring).new(mask=mask.S)
    with Scratch() as scratch:
        product, tiles = Matrix(INT64, *mask.shape), []
        for block in row_blocks(mask.nrows, steps):
            with Scratch() as copies:
                allowed, factor = (copies.hold(M[block, :].new()) for M in (mask, left))
                tiles.append([scratch.hold(factor.mxm(right, ring).new(mask=allowed.S))])
        product.ss.concat(tiles)
        return product
