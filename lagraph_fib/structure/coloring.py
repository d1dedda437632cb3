"""A greedy colouring, largest degrees first: a vertex takes the least colour that no neighbour has.

With colour c as the bit 2ᶜ, the colours around each vertex of a batch are one product,

    taken⟨batch⟩ = A bor.band bit,    with every bit of A's entries set,

and the least free one is the lowest zero of that word. The choice is speculative (Gebremedhin and
Manne): neighbours within the batch may choose the same colour, which a second product shows. Those
few then choose one at a time, as do the vertices that need a colour past 63. In a small or sparse
graph all vertices do.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, semiring, unary
from graphblas.dtypes import BOOL, FP64, INT64, UINT64

from .. import tuning
from ..graph import in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike
from ..graph.groups import as_groups
from ..graph.seeds import generator
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    entry_point,
    full,
    keep_bitmap,
    kernel,
    pattern_rows,
    where,
)
from .engine.degrees import simple_degree


@entry_point
@in_user_indices()
def coloring(G: GraphLike, *, seed: int | None = None) -> Vector:
    """Colour the vertices of an undirected graph so that neighbours differ.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.
    seed : int, optional
        Shuffles the vertices of equal degree. Each seed, and ``None`` too, gives the same colours
        on every run and with any number of threads.

    Returns
    -------
    Vector
        A full INT64 vector. The colours are 0, 1, 2, … with none left out.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    maximal_independent_set, maximal_matching

    Notes
    -----
    The colouring is greedy, largest degrees first. So a vertex's colour is at most its degree, but
    there may be more colours than necessary. It takes O(m + n log n) time.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], directed=False)
    >>> lg.coloring(G).to_dense()
    array([1, 2, 0, 1])
    """
    G = prepare_undirected(G, "coloring", weights=False)
    ties = np.arange(G.n) if seed is None else generator(seed).permutation(G.n)
    A = G.simple
    if not A.nvals:
        return full(INT64, G.n, 0)
    order = ties[np.argsort(-simple_degree(G).to_dense()[ties], kind="stable")]
    batches = tuning.colouring_batches(G.n, A.nvals)
    colour = _colour_in_batches(A, order, batches) if batches else color_in_order(A, order)
    return as_groups(colour, of_vertices=False)


def _colour_in_batches(A: Matrix, order: Indices, batches: int) -> Vector:
    colour = full(INT64, A.nrows, NONE)
    with Scratch() as scratch:
        bit, ruled_out = scratch.full(UINT64, A.nrows, 0), np.full(A.nrows + 1, NONE)
        ones = scratch.hold(A.apply(binary.second[UINT64], right=np.uint64(2**64 - 1)).new())
        for batch in np.array_split(order, batches):
            _choose_at_once(ones, np.sort(batch), colour, bit)
            _choose_in_turn(pattern_rows(A), batch, cells(colour), cells(bit), ruled_out)
    return colour


def color_in_order(A: Matrix, order: Indices) -> Vector:
    """The greedy colouring of a symmetric matrix by rows, one vertex after another."""
    colour = full(INT64, A.nrows, NONE)
    _choose_in_turn(pattern_rows(A), order, cells(colour), None, np.full(A.nrows + 1, NONE))
    return colour


def _choose_at_once(A: Matrix, batch: Indices, colour: Vector, bit: Vector) -> None:
    """Colour the vertices of a batch whose first choice no neighbour shares."""
    bor_band = semiring.bor_band[UINT64]
    with Scratch() as scratch:
        members, taken, choice = (scratch.sparse(t, bit.size) for t in (BOOL, UINT64, UINT64))
        bulk.pattern(members, batch)
        taken(members.S) << A.mxv(bit, bor_band)
        choice << taken.apply(binary.plus, right=np.uint64(1))
        choice(binary.band) << taken.apply(unary.bnot)  # ¬taken ∧ (taken + 1); 0 if all are taken
        rivals = keep_bitmap(scratch.hold(choice.dup()))
        taken(members.S) << A.mxv(rivals, bor_band)
        taken << taken.ewise_mult(choice, binary.band)  # not 0 if a neighbour chose alike
        choice(~taken.V, replace=True) << where(choice, "!=", 0)
        bit(binary.second) << choice
        colour(binary.second) << scratch.hold(choice.apply(unary.log2[FP64]).new(INT64))


@kernel
def _choose_in_turn(
    A: Rows, order: Indices, colour: Cells, bit: Cells | None, ruled_out: Indices
) -> None:
    """``ruled_out`` has, for each colour, the last vertex that saw it on a neighbour."""
    for v in order:
        if colour[v] != NONE:
            continue
        for u in A.row(v):
            ruled_out[colour[u]] = v  # NONE marks the spare last place
        least = 0
        while ruled_out[least] == v:
            least += 1
        colour[v] = least
        if bit is not None and least < 64:
            bit[v] = np.uint64(1) << np.uint64(least)
