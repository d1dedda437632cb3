"""A maximal matching, by proposals (Israeli and Itai).

With U the strict upper triangle of A, each free vertex finds a free neighbour in one product,

    named⟨free⟩ = U any.secondi free,

which reads a row only up to its first free column. A coin toss then makes each vertex a proposer or
a receiver, and each receiver accepts one proposal. When a round has too few edges, or matches too
few of them, the vertices that are left choose one at a time.
"""

from __future__ import annotations

import numpy as np
from graphblas import Matrix, Vector, binary, semiring
from graphblas.dtypes import BOOL, INT64

from .. import tuning
from ..graph import in_user_indices, prepare_undirected
from ..graph.aliases import GraphLike
from ..graph.seeds import generator
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    as_csr,
    bulk,
    cells,
    entry_point,
    keep_bitmap,
    kernel,
    pattern_rows,
    where,
)


@entry_point
@in_user_indices(of_vertices=True)
def maximal_matching(G: GraphLike, *, seed: int | None = None) -> Vector:
    """Edges of an undirected graph that share no vertex, and to which no other can be added.

    It has at least half the edges of a largest matching. It takes O((m + n) log n) time at worst,
    and about one pass over the edges as a rule.

    Parameters
    ----------
    G : Graph or matrix
        Undirected, or directed with a reverse for every arc. Weights and self-loops are ignored.
    seed : int, optional
        Varies the order in which vertices choose. Each seed, and ``None`` too, gives the same
        matching on every run and with any number of threads.

    Returns
    -------
    Vector
        INT64: the index of each matched vertex's partner, and no entry for the others.

    Raises
    ------
    GraphError
        If an arc has no reverse. Pass ``G.to_undirected()``.

    See Also
    --------
    maximum_matching, maximal_independent_set

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 2], [1, 4], directed=False)
    >>> lg.maximal_matching(G).to_dict()
    {0: 1, 1: 0, 2: 4, 4: 2}
    """
    G, random = prepare_undirected(G, "maximal_matching", weights=False), generator(seed)
    A, order = G.simple, np.arange(G.n)
    with Scratch() as scratch:
        partner = scratch.full(INT64, G.n, NONE)
        if tuning.matching_round_pays(G.n, A.nvals, G.n):
            order = _match_in_rounds(A, partner, random)
        if seed is not None:
            random.shuffle(order)
        if A.nvals:
            _match_in_turn(pattern_rows(A), order, cells(partner))
        return where(partner, "!=", NONE).new()


def _match_in_rounds(A: Matrix, partner: Vector, random: np.random.Generator) -> Indices:
    """Return the vertices that may still have a free neighbour after them."""
    with Scratch() as scratch:
        U = scratch.hold(as_csr(A.select("triu", 1).new()))
        free, asking = keep_bitmap(scratch.vector(BOOL, A.nrows)), np.arange(A.nrows)
        named, accepted = (scratch.vector(INT64, A.nrows) for _ in range(2))
        free << True
        while tuning.matching_round_pays(A.nrows, A.nvals, len(asking)):
            named(free.S, replace=True) << U.mxv(free, semiring.ss.any_secondi[INT64])
            asking, asked = bulk.pointers(named)
            asks = random.integers(0, 2, A.nrows, bool)
            heard = asks[asking] & ~asks[asked]
            bulk.build(accepted, asked[heard], asking[heard], binary.min[INT64])  # the least asker
            bulk.build(named, *reversed(bulk.pointers(accepted)))  # and the way back
            accepted << accepted.ewise_add(named, binary.first)
            partner(binary.second) << accepted
            free(~accepted.S, replace=True) << free
            if 8 * named.nvals <= len(asking):  # else there could be more than O(log n) rounds
                break
        return asking


@kernel
def _match_in_turn(A: Rows, order: Indices, partner: Cells) -> None:
    for v in order:
        if partner[v] == NONE:
            for u in A.row(v):
                if partner[u] == NONE:
                    partner[u], partner[v] = v, u
                    break
