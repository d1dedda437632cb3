"""Single-source shortest paths: picks BFS, Δ-stepping or Bellman-Ford by the weights."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary

from ..graph import (
    GraphLike,
    InBlocks,
    PreparedGraph,
    Vertices,
    avoids_closed_edges,
    in_user_indices,
    or_distributed,
    prepare,
)
from ..graph.masks import MaskLike, checked_masks
from ..grb import Indices, bulk, entry_point
from ..search.lengths import adds_up_exactly
from ..search.problem import PathProblem, checked_starts, posed
from ..search.semirings import MIN_PLUS, SemiringLike, checked_semiring
from ..search.weighted import WeightedSearch
from ..search.zones import checked_zones
from ..traversal.bfs import levels_from
from .delta_stepping import DeltaStepping
from .dijkstra import Dijkstra
from .engine.negative_cycles import labels_without_cycle
from .result import ShortestPaths, paths_of


@entry_point
@or_distributed
@in_user_indices()
@avoids_closed_edges(lambda G, paths: paths.distance)
def sssp(
    G: GraphLike | InBlocks,
    source: Vertices,
    *,
    parents: bool = False,
    semiring: SemiringLike = "min_plus",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    initial: Any = None,
    no_through: Vertices | None = None,
    progress: Any = False,
) -> ShortestPaths:
    """Shortest paths by the fastest exact method for this graph.

    With a negative weight that is ``bellman_ford``, in O(nm) at worst, and with equal weights
    ``bfs``. Otherwise it is ``delta_stepping``, which hands over to ``dijkstra`` where the weights
    do not suit it: O(m + n log n) at worst. Under another semiring it is ``dijkstra``.

    Parameters
    ----------
    G : Graph, DistributedGraph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex or list of vertices
        With several, each vertex gets its distance from the nearest.
    parents : bool
        Also find the tree of shortest paths, which ``path_to`` needs.
    semiring : semiring or its name
        ``min_plus`` finds the shortest paths, ``max_min`` the widest, ``min_max`` those whose
        heaviest edge is lightest, and ``max_times`` the most reliable, over weights from 0 to 1.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    initial : Vector, dict, Series or number, optional
        The sources' starting values. A source without one has that of a path without edges.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.
    progress : bool or tqdm
        On a ``DistributedGraph``, show a bar that counts the steps. Other graphs show none.

    Returns
    -------
    ShortestPaths
        The distances, and the parents if asked for. An unreached vertex has no entry.

    Raises
    ------
    NegativeCycleError
        If a source can reach one.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    dijkstra : Can stop at a target or a cutoff.
    shortest_path : One route, by bidirectional Dijkstra or A*.
    all_pairs_shortest_paths : A row of distances for each source.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 2, 1], [1, 2, 1, 3], [2, 5, -4, 1])
    >>> paths = lg.sssp(G, 0, parents=True)
    >>> paths.distance.to_dict(), paths.path_to(3)
    ({0: 0, 1: 1, 2: 5, 3: 2}, [0, 2, 1, 3])
    """
    algebra = checked_semiring(semiring)
    G = prepare(G, duplicates=algebra.duplicates)
    starts, zoning = checked_starts(G, source, initial), checked_zones(G, no_through)
    masks, starts = zoning.masks(checked_masks(G, mask, edge_mask)), zoning.starts(starts)
    searched, problem = posed(zoning.graph(G), algebra, masks, starts)
    paths = best_paths(searched, starts.sources, bool(parents), problem)
    return paths_of(zoning, starts.sources, *paths, algebra.mention)


def best_paths(
    G: PreparedGraph, sources: Indices, parents: bool, problem: PathProblem
) -> tuple[Vector, Vector | None]:
    """The distances, and the parents if they are wanted."""
    if needs_bellman_ford(G, problem):
        labels = labels_without_cycle(G, np.unique(sources), problem.initial)
        return labels.distance, labels.parent if parents else None
    if bfs_will_do(G, problem):
        level, parent = levels_from(G, np.unique(sources), parents, problem.masks)
        distance = level if G.weights.dtype == level.dtype else level.dup(G.weights.dtype)
        bulk.apply(distance, distance, binary.times[distance.dtype], G.emin)
        return distance, parent
    with quickest_search(G, parents, problem) as search:
        return search.settle(sources).paths()


def needs_bellman_ford(G: PreparedGraph, problem: PathProblem) -> bool:
    return problem.semiring is MIN_PLUS and (G.emin or 0) < 0


def bfs_will_do(G: PreparedGraph, problem: PathProblem) -> bool:
    return problem.semiring is MIN_PLUS and problem.initial is None and adds_up_exactly(G)


def quickest_search(G: PreparedGraph, parents: bool, problem: PathProblem) -> WeightedSearch:
    if problem.semiring is MIN_PLUS:
        return DeltaStepping(G, None, parents, problem)
    return Dijkstra(G, None, parents, problem=problem)
