"""The edges that leave every fragment, kept by products, and Borůvka's rounds on them.

With M(f, v) true when vertex v is in fragment f, the keys are K⟨¬M⟩ = M min.second A: K(f, v) is
the lightest edge from f to a vertex v outside. In a Borůvka round every fragment takes its least
key, which at least halves the fragments that have one. With S(g, f) true when f went into g, the
new keys are K⟨¬M⟩ = S min.second K.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, semiring
from numpy.typing import NDArray

from ...grb import NONE, Cells, Indices, Scratch, bulk, kernel, largest, new_csr, release, where
from .edges import NOT_SYMMETRIC, Edges, one_each
from .fragments import Fragments, selection


class CutEdges:
    """The keys of some fragments in a graph A. They live until ``scratch`` is emptied.

    Attributes
    ----------
    keys : Matrix
        A row for each fragment.
    least : Vector
        The least key in each row that has one.
    """

    def __init__(self, fragments: Fragments, A: Matrix, scratch: Scratch) -> None:
        self.fragments, self.A, self.scratch = fragments, A, scratch
        self._everyone = scratch.full(bool, A.nrows, True)
        if fragments.are_vertices:
            keys = A
            if scratch.hold(A.diag()).nvals:
                keys = scratch.hold(new_csr(A.dtype, *A.shape))
                keys << A.select("offdiag")
            self._set_keys(keys)
        else:
            members = self._members(fragments.label.vector.to_dense())
            self._relax(members, A, members)

    def boruvka_round(self) -> None:
        """Every fragment takes the lightest edge that leaves it."""
        with Scratch() as scratch:
            least = scratch.full(self.A.dtype, self.fragments.count, largest(self.A.dtype))
            bulk.assign(least, self.least, accum=binary.second[least.dtype])
            self.merge(self.trace(least, None))

    def merge(self, edges: Edges) -> None:
        """Hook the fragments by an edge each, and bring the keys up to date."""
        fragments, old = self.fragments, self.keys
        went_into = self._members(fragments.hook(edges))
        if fragments.count == old.nrows:
            raise RuntimeError(NOT_SYMMETRIC)
        is_first = old.nrows == fragments.n
        members = went_into if is_first else self._members(fragments.label.vector.to_dense())
        self._relax(went_into, old, members)
        if old is not self.A:
            release(old)

    def trace(self, weight: Vector, target: Cells | None) -> Edges:
        """For each fragment an edge of A with its ``weight``, to its ``target`` or to any other."""
        fragments, A = self.fragments, self.A
        with Scratch() as scratch:
            wanted = scratch.hold(scratch.hold(fragments.at_vertices(weight)).diag())
            # tight(u, v) = (A(u, v) == weight(fragment of u))
            tight = scratch.hold(wanted.mxm(A, semiring.any_eq[A.dtype]).new())
            tight << where(tight, "==", True)
            tails, heads, _ = tight.to_coo(values=False, sort=False)
        found = one_each(fragments.count, A)._replace(weights=weight.to_dense())
        ends = tails.view(np.int64), heads.view(np.int64)
        label = fragments.label  # also passed for a target of None, to compile only one kernel
        _first_out(*ends, label, target is None, target or label, found)
        return found

    def _members(self, numbers: NDArray[np.int32]) -> Matrix:
        """True at (numbers[k], k)."""
        shape = self.fragments.count, len(numbers)
        columns = selection(numbers, shape[0])
        members = self.scratch.hold(new_csr(dtypes.BOOL, *shape))
        bulk.transpose(members, columns)
        release(columns)
        return members

    def _relax(self, S: Matrix, K: Matrix, members: Matrix) -> None:
        """keys⟨¬members⟩ = S min.second K"""
        keys, ring = self.scratch.hold(new_csr(K.dtype, S.nrows, K.ncols)), semiring.min_second
        bulk.mxm(keys, S, K, ring[K.dtype], mask=members, structure=True, complement=True)
        self._set_keys(keys)
        release(S)
        release(members)

    def _set_keys(self, keys: Matrix) -> None:
        self.keys, self.least = keys, self.scratch.vector(keys.dtype, keys.nrows)
        bulk.mxv(self.least, keys, self._everyone, semiring.min_first[keys.dtype])


@kernel
def _first_out(
    tails: Indices, heads: Indices, label: Cells, to_any: bool, target: Cells, found: Edges
) -> None:
    """Keep for each fragment the first listed edge that leaves it, for its target or for any."""
    for edge in range(len(tails)):
        own = label[tails[edge]]
        if found.heads[own] == NONE:
            other = label[heads[edge]]
            if other != own and (to_any or other == target[own]):
                found.tails[own], found.heads[own] = tails[edge], heads[edge]
