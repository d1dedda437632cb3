"""Communities by label propagation, as LDBC Graphalytics defines it (CDLP).

Each vertex starts with its own index as its label. In each round all vertices at once take the
label that most of their neighbours have, the smallest if several tie. In a directed graph every
arc in or out is a vote, so a neighbour joined both ways has two.

Such rounds end in a fixed point or swing between two states. Both are caught by comparing a
round with the one before last: a vertex can differ from its label of two rounds ago only if a
neighbour just did. So two vectors take turns, a round visits only those vertices, and when there
are none the parity of the rounds left picks the answer.

The votes are the product of A with the labels' indicator matrix. Only the largest entry of each
row is wanted, so the rows are tallied by element calls and the product is never stored.
"""

from __future__ import annotations

import numpy as np
from graphblas import Vector
from graphblas.dtypes import INT64

from .. import tuning
from ..graph import checks, in_user_indices, prepare
from ..graph.aliases import GraphLike
from ..graph.groups import as_groups
from ..grb import Cells, Indices, Rows, cells, entry_point, kernel, pattern_rows, release
from .engine.merged_edges import warn_of_merged_edges

# No graph that fits in memory takes this many rounds to settle.
MOST_ROUNDS = 1 << 62


@entry_point
@in_user_indices(of_vertices=True)
def label_propagation(G: GraphLike, *, max_iter: int = 100) -> Vector:
    """The label of each vertex after ``max_iter`` synchronous rounds of majority voting.

    This is CDLP of LDBC Graphalytics. Each vertex starts with its own index. In each round all take
    the label that most of their neighbours have, the smallest if several tie.

    Parameters
    ----------
    G : Graph or matrix
        In a directed graph every arc in or out is a vote. Weights and self-loops are ignored.
    max_iter : int
        The number of rounds. Labels may swing between two states for ever, which is no error.

    Returns
    -------
    Vector
        A full INT64 vector. A label is a vertex index, though that vertex may have given it up.

    See Also
    --------
    leiden, louvain, markov_clustering

    Notes
    -----
    A round runs on one core and takes O(m + n) time at most, and less as the labels settle. Rounds
    that would only repeat earlier ones are skipped.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 3, 3, 4], [1, 2, 2, 4, 5, 5], directed=False)
    >>> lg.label_propagation(G).to_dense()
    array([0, 0, 0, 3, 3, 3])
    """
    G = prepare(G)
    rounds, n = checks.whole_number(max_iter, "max_iter"), G.n
    warn_of_merged_edges(G, "label_propagation")
    if n == 0:
        return Vector(INT64, 0)
    even, odd = (Vector.from_dense(np.arange(n)) for _ in range(2))
    votes, ballot, called = np.zeros((3, n), np.int64)
    voters, changed = np.arange(n), np.empty(n, np.int64)
    _propagate(
        (pattern_rows(G.edges), pattern_rows(G.AT)),
        2 if G.directed else 1,
        cells(even),
        cells(odd),
        min(rounds, MOST_ROUNDS),
        tuning.label_changes_listed(n),
        (votes, ballot, called, voters, changed),
    )
    release(even if rounds % 2 else odd)
    return as_groups(odd if rounds % 2 else even)


@kernel
def _propagate(
    sides: tuple[Rows, Rows],
    directions: int,
    old: Cells,
    new: Cells,
    rounds: int,
    most_listed: int,
    worklists: tuple[Indices, ...],
) -> None:
    """Run the rounds, the even ones into the vector given as ``old``."""
    votes, ballot, called, voters, changed = worklists
    voting = len(voters)
    for this in range(1, rounds + 1):
        changes = 0
        for place in range(voting):
            v, candidates = voters[place], 0
            for side in range(directions):
                for u in sides[side].row(v):
                    if u != v:
                        label = old[u]
                        if votes[label] == 0:
                            ballot[candidates] = label
                            candidates += 1
                        votes[label] += 1
            winner, most = v, 0
            for entry in range(candidates):
                label = ballot[entry]
                if votes[label] > most or (votes[label] == most and label < winner):
                    winner, most = label, votes[label]
                votes[label] = 0
            if winner != new[v]:
                new[v], changed[changes] = winner, v
                changes += 1
        old, new = new, old
        if this == 1:  # there is no round before last to compare with
            continue
        if changes == 0:
            return
        if changes > most_listed:
            voting = len(voters)
            for v in range(voting):
                voters[v] = v
            continue
        voting = 0
        for place in range(changes):
            for side in range(directions):
                for u in sides[side].row(changed[place]):
                    if called[u] != this:
                        called[u], voters[voting] = this, u
                        voting += 1
