"""Communities of high modularity, by the Louvain method (Blondel et al.).

A level moves one vertex at a time to the neighbouring community that raises the modularity most.
Then each community is aggregated into one vertex of the next level,

    B ← Sᵀ B S,

until a level gains nothing. Multilevel refinement follows (Rotta and Noack): from the coarsest
level to the finest, vertices may move once more. That corrects early merges that turned out badly,
so the result depends far less on the order of the visits.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from graphblas import Vector

from ..graph import in_user_indices, prepare
from ..graph.aliases import GraphLike
from ..graph.indicator import compact, named_by_least
from ..graph.seeds import generator
from ..grb import Scratch, entry_point
from .engine.level import Labels, Level, as_read, checked_resolution, first_level
from .engine.local_moving import Mover

LEAST_GAIN = 1e-7  # a level that adds no more modularity than this is the last


@entry_point
@in_user_indices(of_vertices=True)
def louvain(
    G: GraphLike, *, weighted: bool = True, resolution: float = 1.0, seed: int | None = None
) -> Vector:
    """Split a graph into communities of high modularity, by the Louvain method.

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
    leiden : Slower, but every community is connected.
    modularity : The score that is raised.

    Notes
    -----
    Each level moves single vertices between communities, and then merges each community into one
    vertex [1]_. At the end the vertices of each level may move once more, from the coarsest level
    to the finest. A level takes O(m + n) time, and the levels shrink fast. Memory is O(m + n).

    References
    ----------
    .. [1] V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of
       communities in large networks", Journal of Statistical Mechanics, 2008.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], directed=False)
    >>> lg.louvain(G).to_dense()
    array([0, 0, 0, 3, 3, 3])
    """
    G = as_read(G, weighted, "louvain")
    resolution, random = checked_resolution(resolution), generator(seed)
    with Scratch() as scratch:
        if (first := first_level(G, "louvain", scratch)) is None:
            return named_by_least(np.arange(G.n))
        mover, labels = Mover(first, resolution, random), None
        for level, community in reversed(list(_levels(first, mover, LEAST_GAIN, scratch))):
            if labels is None:
                labels = community
            else:
                labels = compact(mover.improve(level, labels[community])[0])
        return named_by_least(np.arange(G.n) if labels is None else labels)


def partitions(
    G: GraphLike, resolution: float, seed: int, least_gain: float = LEAST_GAIN
) -> Iterator[Labels]:
    """Each vertex's community after each level that joins any; the singletons if none does."""
    G = prepare(G, duplicates="sum")
    labels = alone = np.arange(G.n)
    with Scratch() as scratch:
        if (first := first_level(G, "louvain", scratch)) is not None:
            mover = Mover(first, resolution, generator(seed))
            for _, community in _levels(first, mover, least_gain, scratch):
                labels = community[labels]
                yield labels
    if labels is alone:
        yield alone


def _levels(
    level: Level, mover: Mover, least_gain: float, scratch: Scratch
) -> Iterator[tuple[Level, Labels]]:
    """Each level that joins vertices, with their communities."""
    level = level.both_ways(scratch)
    while True:
        community, gain = mover.improve(level)
        community = compact(community)
        if community.max() + 1 == level.n:
            return
        yield level, community
        if gain <= least_gain:
            return
        level = level.aggregated(community, scratch)
