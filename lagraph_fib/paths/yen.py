"""The k shortest loopless paths, by Yen's algorithm with Lawler's partition.

Once a path has been reported, the paths still to come fall into *branches*. A branch holds those
that follow it as far as some vertex, the *spur*, and leave it there. The part up to the spur is the
*root*. The best path of a branch takes one A* search from the spur, which may not enter the root.

The distances to the target in the whole graph give a branch its lower bound, and A* its heuristic.
A branch is searched only when its bound is the least, and only as far as twice that bound's excess
over the shortest path. Most branches are never searched.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from graphblas import binary
from numpy.typing import NDArray

from ..graph import GraphLike, PreparedGraph, Vertex, Vertices, checks, prepare
from ..graph.masks import MaskLike, checked_masks
from ..grb import Cells, Indices, Rows, Scratch, bulk, cells, entry_point, kernel, rows
from ..search.lengths import has_headroom, overflow_error
from ..search.workspace import borrowed
from ..search.zones import Zoning, checked_zones
from .bellman_ford import bellman_ford
from .dijkstra import dijkstra
from .engine.a_star import BEYOND_LIMIT, FOUND, AStar, a_star_scale, new_a_star
from .engine.bidirectional_dijkstra import reverse_of
from .engine.local import Scale
from .reduced import reweighted
from .route import Route, route_along, shortest_path
from .sssp import sssp


@entry_point
def k_shortest_paths(
    G: GraphLike,
    source: Vertex,
    target: Vertex,
    k: int,
    *,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    no_through: Vertices | None = None,
) -> list[Route]:
    """Up to k paths from source to target that repeat no vertex, by Yen's algorithm.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        Weights may have any sign.
    source, target : vertex
    k : int
        The most paths to find.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.

    Returns
    -------
    list of Route
        The shortest first, and fewer than k if there are no more. Paths of equal length come in
        any order.

    Raises
    ------
    NegativeCycleError
        If the source can reach one.

    See Also
    --------
    shortest_path : The first of them alone.
    disjoint_paths : Two paths that share no edge, or no vertex.

    Notes
    -----
    One search of the graph, then at worst one for each vertex of each path: O(kn(m + n log n)).
    Usually there are a few for each path, and they stay near it.

    References
    ----------
    .. [1] J. Y. Yen, "Finding the k shortest loopless paths in a network", Management Science
       17(11), 1971.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> lg.k_shortest_paths(G, 0, 3, 5)
    [<Route: 0 -> 1 -> 2 -> 3, length 7>, <Route: 0 -> 2 -> 3, length 9>]
    """
    G, k = prepare(G, thorough=True), checks.whole_number(k, "k")
    ends = G.naming.index(source, "source"), G.naming.index(target, "target")
    masks = checked_masks(G, mask, edge_mask)
    masks.require(G, np.array(ends[:1]))
    zoning = checked_zones(G, no_through)
    G = zoning.masks(masks).applied(zoning.graph(G))  # the bounds search the whole graph, backwards
    found = loopless_routes(G, *zoning.route_ends(*ends), zoning)
    routes = [route for _, route in zip(range(k), found, strict=False)]
    return sorted(routes, key=lambda route: route.length)  # bounds are summed in another order


class _Branch(NamedTuple):
    """The paths that begin with ``path[: spur + 1]``, and go on to none of ``barred``."""

    bound: Any
    path: Indices
    spur: int
    root_length: Any
    barred: tuple[int, ...]
    is_searched: bool  # then ``path`` is its best, and ``bound`` that path's length


def loopless_routes(
    G: PreparedGraph, source: int, target: int, zoning: Zoning | None = None
) -> Iterator[Route]:
    """Every loopless path between two indices, each found when it is asked for."""
    searched, zoning = G, zoning or Zoning(G.naming)
    if (G.emin or 0) < 0:
        searched = reweighted(G, bellman_ford(G, source).distance)
    scale, reverse = a_star_scale(searched), reverse_of(searched)
    if has_headroom(searched):
        distance = sssp(reverse, target).distance
    else:  # a distance that does not fit is no error unless a path needs it
        distance = dijkstra(reverse, target, cutoff=scale.farthest.item()).distance
    shortest = bulk.get(distance, source)
    if shortest is None:
        if not has_headroom(searched) and (route := shortest_path(G, source, target)):
            yield route_along(G, route._indices, zoning)
        return
    with Scratch() as scratch:
        h = scratch.full(distance.dtype, G.n, scale.unreached)  # the distances to the target
        bulk.assign(h, scratch.hold(distance), accum=binary.second[h.dtype])
        yen = _Yen(searched, cells(h), target, shortest)
        yen.add(_Branch(shortest, np.array([source]), 0, 0, (), source == target))
        while yen.queue:
            branch = yen.queue.pop()[-1]
            if branch.is_searched:
                yield route_along(G, branch.path, zoning)
                yen.split(branch)
            else:
                yen.search(branch)
        if yen.is_cut_short:
            raise overflow_error(G, target)


class _Yen:
    def __init__(self, G: PreparedGraph, h: Cells, target: int, shortest: Any) -> None:
        self.G, self.h, self.target, self.shortest = G, h, target, shortest
        self.scale = a_star_scale(G)
        self.queue: list[tuple[Any, bool, int, _Branch]] = []  # sorted, with the next one last
        self.serial = count()
        self.is_cut_short = False

    def add(self, branch: _Branch) -> None:
        insort(self.queue, (-branch.bound, branch.is_searched, next(self.serial), branch))

    def search(self, branch: _Branch) -> None:
        G, scale, as_length = self.G, self.scale, type(self.scale.step)
        limit = min(branch.bound + max(branch.bound - self.shortest, 0), scale.farthest.item())
        root, barred = branch.path[: branch.spur + 1], np.array(branch.barred, np.int64)
        with borrowed(G, new_a_star, G.n, G.weights.dtype) as search:
            A = rows(G.weights)
            _leave_root(search, A, scale, root, as_length(branch.root_length), barred)
            outcome = search.advance(A, self.h, scale, self.target, as_length(limit))
            if outcome == FOUND:
                path = np.append(root[:-1], search.path_to(self.target))
                length = search.below.key[self.target]
                self.add(branch._replace(bound=length, path=path, is_searched=True))
            elif outcome == BEYOND_LIMIT:
                self.add(branch._replace(bound=search.state["greatest_f"].item()))
            else:
                self.is_cut_short |= bool(search.state["too_long"])

    def split(self, found: _Branch) -> None:
        """Divide the other paths of a branch, whose best was just reported, into new branches."""
        G, path = self.G, found.path
        root_lengths, bounds = np.zeros((2, len(path)), G.weights.dtype.np_type)
        with borrowed(G, new_a_star, G.n, G.weights.dtype) as search:
            _bound_spurs(search, rows(G.weights), self.h, self.scale, path, root_lengths, bounds)
        for spur in np.flatnonzero(bounds[:-1] != self.scale.unreached).tolist():
            if spur >= found.spur:
                barred = (*found.barred * (spur == found.spur), int(path[spur + 1]))
                bound, root_length = max(bounds[spur].item(), found.bound), root_lengths[spur]
                self.add(_Branch(bound, path, spur, root_length, barred, False))


@kernel
def _leave_root(
    search: AStar, A: Rows, scale: Scale, root: Indices, length: Any, barred: Indices
) -> None:
    """Start a search with the spur scanned, but for its edges to the barred vertices."""
    search.restart(scale, False)
    g, spur = search.below.key, root[len(root) - 1]
    for vertex in root:
        search.reach(vertex)
    search.open.stencil.fill(g, root, 0)  # no path beats 0, so none enters the root
    search.open.stencil.fill(g, barred, 0)
    g[spur], search.open.parent[spur] = length, spur
    search.scan(A, spur, scale)
    search.open.stencil.fill(g, barred, scale.unreached)


@kernel
def _bound_spurs(
    search: AStar,
    A: Rows,
    h: Cells,
    scale: Scale,
    path: Indices,
    root_lengths: NDArray[Any],
    bounds: NDArray[Any],
) -> None:
    """For each vertex of a path, its length so far and the least f of an edge that leaves it."""
    search.restart(scale, False)
    for spur in range(len(path) - 1):
        search.reach(path[spur])
        search.below.key[path[spur]] = here = root_lengths[spur]
        bounds[spur] = scale.unreached
        for head in A.row(path[spur]):
            if head == path[spur + 1]:
                root_lengths[spur + 1] = here + A.value()
            elif search.below.key[head] == scale.unreached and h[head] != scale.unreached:
                length = here + min(A.value(), scale.farthest - here)
                bounds[spur] = min(bounds[spur], length + min(h[head], scale.farthest - length))
