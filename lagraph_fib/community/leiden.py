"""Connected communities of high modularity, by the Leiden method (Traag, Waltman and van Eck).

It is Louvain's method with a refinement step. After a level's local moving, each community is
refined into connected groups. These groups become the next level's vertices, each starting in its
community, so a part of a community can still leave it as a whole. An iteration ends when each
community is one vertex, and therefore connected. The next iteration starts from its result.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from graphblas import Vector

from .. import tuning
from ..graph import in_user_indices, prepare
from ..graph.aliases import GraphLike
from ..graph.indicator import compact, named_by_least
from ..graph.seeds import generator
from ..grb import Scratch, entry_point
from .engine.level import (
    Labels,
    Level,
    as_read,
    checked_resolution,
    first_level,
    potts_level,
)
from .engine.local_moving import Mover

LEAST_GAIN = 1e-5  # an iteration that adds no more modularity than this is the last


@entry_point
@in_user_indices(of_vertices=True)
def leiden(
    G: GraphLike, *, weighted: bool = True, resolution: float = 1.0, seed: int | None = None
) -> Vector:
    """Split a graph into connected communities of high modularity, by the Leiden method.

    Parameters
    ----------
    G : Graph or matrix
        Directed or undirected. Self-loops count.
    weighted : bool
        Whether weights are strengths, which must not be negative; the parallel edges of a
        multigraph then add up. If not, each pair of adjacent vertices counts 1.
    resolution : float
        At least 0. Above 1 it favours smaller communities.
    seed : int, optional
        Varies the order in which vertices are visited; different seeds find different local optima.
        Each seed, and ``None`` too, gives the same result on every run.

    Returns
    -------
    Vector
        A full INT64 vector: for each vertex, the smallest index in its community.

    Raises
    ------
    NegativeWeightError
        If a weight is negative. To ignore the weights, pass ``weighted=False``.

    See Also
    --------
    louvain, modularity

    Notes
    -----
    The method [1]_ is Louvain's, but merges only connected parts of a community. In a directed
    graph a community is connected if direction is ignored. It goes through the levels twice, or up
    to four times on a small graph, and usually finds a slightly higher modularity than ``louvain``.
    Each level takes O(m + n) time.

    References
    ----------
    .. [1] V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing
       well-connected communities", Scientific Reports 9, 2019.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], directed=False)
    >>> lg.leiden(G).to_dense()
    array([0, 0, 0, 3, 3, 3])
    """
    *_, labels = partitions(as_read(G, weighted, "leiden"), checked_resolution(resolution), seed)
    return named_by_least(labels)


def partitions(
    G: GraphLike, resolution: float, seed: int | None, *, potts: bool = False
) -> Iterator[Labels]:
    """Each vertex's community after each iteration.

    The quality never falls. It is modularity, or else that of the constant Potts model.
    """
    G, random = prepare(G, duplicates="sum"), generator(seed)
    with Scratch() as scratch:
        if potts:
            first, resolution = potts_level(G, resolution, scratch) or (None, resolution)
        else:
            first = first_level(G, "leiden", scratch)
        if first is None:
            yield np.arange(G.n)
            return
        first, labels = first.both_ways(scratch), None
        mover = Mover(first, resolution, random)
        for _ in range(tuning.leiden_iterations(first.B.nvals)):
            labels, gain = _iterate(first, labels, mover)
            yield labels
            if gain <= LEAST_GAIN:
                return


def _iterate(level: Level, community: Labels | None, mover: Mover) -> tuple[Labels, float]:
    """One iteration through the levels: its communities, and the modularity gained."""
    top, gained = np.arange(level.n), 0.0  # each vertex's place in the level
    with Scratch() as scratch:
        while True:
            community, gain = mover.improve(level, community)
            group = compact(mover.refine(level, community))
            gained, count = gained + gain, int(group.max()) + 1
            if count == level.n:  # no two gain by being together
                return top, gained
            start = np.empty(count, np.int64)
            start[group] = community
            level, community, top = level.aggregated(group, scratch), compact(start), group[top]
