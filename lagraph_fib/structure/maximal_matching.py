"""A maximal matching, by handshakes (Luby's method on the edges, as in LAGraph).

Every edge has a random score. In a round each free vertex names the free neighbor across its best
edge, and two that name each other are matched. The best edge left always is, and about log n
rounds leave no edge between free vertices.
"""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary
from graphblas.dtypes import INT64

from ..graph import prepare_undirected
from ..grb import Scratch, memory_errors
from .engine.chance import generator
from .engine.degrees import at_tails
from .engine.proposals import proposals, tickets


@memory_errors
def maximal_matching(G: Any, *, seed: int | None = None) -> Vector:
    """Edges of an undirected graph that share no vertex, and to which no other can be added.

    It has at least half the edges of a largest matching. Weights and self-loops are ignored. A
    round takes O(m + n) time, and about log n are needed.

    Parameters
    ----------
    G : Graph or matrix
    seed : int, optional
        Each seed, and ``None`` too, gives the same matching on every run.

    Returns
    -------
    Vector
        INT64: the index of each matched vertex's partner, and no entry for the others.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 2], [1, 4], directed=False)
    >>> lg.maximal_matching(G).to_dict()
    {0: 1, 1: 0, 2: 4, 4: 2}
    """
    G, random = prepare_undirected(G, "maximal_matching", weights=False), generator(seed)
    partner = Vector(INT64, G.n)
    if not G.simple.nvals:
        return partner
    with Scratch() as scratch:
        free = scratch.hold(tickets(G.n, random))
        T = scratch.hold(at_tails(free, G.simple))
        while (named := scratch.hold(proposals(T, free, free))).nvals:
            vertices, wishes = named.to_coo()
            back = scratch.hold(Vector.from_coo(vertices, named[wishes].new().to_dense(), size=G.n))
            back << back.ewise_mult(back.apply("rowindex").new(), binary.eq)  # named(named(v)) = v
            partner(back.V) << named
            back << back.select("==", False)
            free(back.S, replace=True) << free  # without the matched, and those who named none
    return partner
