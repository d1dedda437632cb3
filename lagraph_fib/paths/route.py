"""One shortest path between two vertices, in time that depends only on what the search reaches.

Without a heuristic the method is bidirectional Dijkstra (``engine/bidirectional_dijkstra.py``), and
with one it is A* (``engine/a_star.py``). Johnson's reweighting removes any negative weights, and
its result is kept with the graph.
"""

from __future__ import annotations

import operator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import GraphLike, PreparedGraph, Vertex, Vertices, avoids_closed_edges, prepare
from ..graph.edge_table import EdgeTable
from ..graph.layout import Column, Draw, Layout, Value
from ..graph.masks import MaskLike, checked_masks
from ..graph.results import Result, follow_parents
from ..graph.rows import no_row, required
from ..graph.wording import number
from ..grb import NONE, Indices, entry_point, kernel
from ..grb.lookup import Lookup, lookup
from ..search.lengths import has_headroom
from ..search.problem import SHORTEST, PathProblem, Starts, posed
from ..search.semirings import MIN_PLUS, PathSemiring, SemiringLike, checked_semiring
from ..search.zones import Zoning, checked_zones
from .bellman_ford import bellman_ford
from .dijkstra import Dijkstra
from .engine.a_star import a_star_path
from .engine.bidirectional_dijkstra import bidirectional_path
from .engine.heuristics import Estimates
from .engine.potentials import without_negative_weights
from .oracles.choice import hierarchy_for_route, note_route

ENDS_SHOWN = 4  # vertices at each end of a long route's summary


@dataclass(frozen=True, eq=False, repr=False)
class Route(Result):
    """A path between two vertices.

    Attributes
    ----------
    vertices : list
        From the source to the target: names on a named graph, and indices on any other.
    length : int or float
        The sum of its edges' weights.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> lg.shortest_path(lg.Graph.from_edges([0, 1], [1, 2], [5, 3]), 0, 2)
    <Route: 0 -> 1 -> 2, length 8>
    """

    vertices: list[Any]
    length: Any
    _indices: Indices = field(kw_only=True)
    _weights: NDArray[Any] = field(kw_only=True)
    _table: EdgeTable | None = field(default=None, kw_only=True)

    _layout = Layout(
        (Column("_edges", "weight", draw=Draw.PICKS),),
        (Value("length"),),
        axes=("from", "to"),
        path="_indices",
    )

    @property
    def edges(self) -> list[int]:
        """The row of each of its edges, in order. The graph must have rows."""
        return self._rows("route.edges")

    def total(self, column: Any) -> Any:
        """The sum of a column over the route's rows.

        Parameters
        ----------
        column : str or array_like
            The name of a column of ``G.edge_data``, or a value for each row.

        Returns
        -------
        int or float
            The sum, taken from the source on.

        Examples
        --------
        >>> import lagraph_fib as lg, pandas as pd
        >>> df = pd.DataFrame({"u": [1, 1], "v": [2, 2], "minutes": [10, 4], "km": [5, 9]})
        >>> route = lg.shortest_path(lg.Graph.from_table(df, "u", "v", "minutes"), 1, 2)
        >>> route.edges, route.total("km")
        ([1], 9)
        """
        numbers = required(self._table, "total").numbers(column)
        zero = 0.0 if numbers.dtype.kind == "f" else 0
        return reduce(operator.add, numbers[self._rows("total")].tolist(), zero)

    @entry_point
    def _rows(self, purpose: str) -> list[int]:
        path, rows = self._indices, np.empty(len(self._indices) - 1, np.int64)
        _read_along(lookup(required(self._table, purpose).chosen), path, rows)
        for k in np.flatnonzero(rows == NONE)[:1]:
            raise no_row(self._naming_for(0), path[k], path[k + 1])
        return rows.tolist()

    @property
    def _edges(self) -> Matrix:
        ends, n = (self._indices[:-1], self._indices[1:]), self._naming_for(0).n
        return Matrix.from_coo(*ends, self._weights, nrows=n, ncols=n)

    def __repr__(self) -> str:
        names = [self._naming_for(0).text(vertex) for vertex in self._indices]
        if (hidden := len(names) - 2 * ENDS_SHOWN) > 1:
            names[ENDS_SHOWN:-ENDS_SHOWN] = [f"({hidden:,} more)"]
        return f"<Route: {' -> '.join(names)}, length {number(self.length, 12)}>"


@entry_point
@avoids_closed_edges(lambda G, route: route._indices)
def shortest_path(
    G: GraphLike,
    source: Vertex,
    target: Vertex,
    *,
    heuristic: Any = None,
    semiring: SemiringLike = "min_plus",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    no_through: Vertices | None = None,
) -> Route | None:
    """A shortest path from source to target, by bidirectional Dijkstra or, with a heuristic, A*.

    The weights may have any sign.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    source, target : vertex
    heuristic : Vector, array, dict, Series or function of a vertex, optional
        A lower bound on each vertex's distance to the target, for A*; 0 where none is given. It
        need not be consistent. A function is called only for the vertices that are reached.
    semiring : semiring or its name
        ``min_plus`` finds the shortest paths, ``max_min`` the widest, ``min_max`` those whose
        heaviest edge is lightest, and ``max_times`` the most reliable, over weights from 0 to 1.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.

    Returns
    -------
    Route or None
        ``None`` if there is no path.

    Raises
    ------
    NegativeCycleError
        If the source can reach one.
    OverflowError
        If the length does not fit in INT64 or FP64.

    Warns
    -----
    GraphWarning
        If the path that was found shows the heuristic to be too high.

    See Also
    --------
    bidirectional_bfs : A path of fewest edges.
    k_shortest_paths : The next shortest paths too.
    sssp : The paths to every vertex.

    Notes
    -----
    O(m + n log n) in the vertices and edges reached, once the first call on a ``Graph`` has spent
    O(m + n) on what is kept with it. An inconsistent heuristic can make A* scan a vertex up to n
    times.

    Once the searches on one ``Graph`` have cost as much as a ``Hierarchy``, it builds one and keeps
    it, for the calls without a heuristic, a mask or another semiring. Of several shortest paths,
    those may give another.

    With a negative weight the first call also runs ``bellman_ford`` for potentials, and the
    heuristic is not used. If there is a negative cycle out of the source's reach, every call does.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> route = lg.shortest_path(G, 0, 3)
    >>> route.vertices, route.length
    ([0, 1, 2, 3], 7)
    >>> lg.shortest_path(G, 0, 3, heuristic=[6, 6, 4, 0]).length, lg.shortest_path(G, 3, 0)
    (7, None)
    """
    algebra = checked_semiring(semiring)
    G = prepare(G, duplicates=algebra.duplicates)
    is_plain = algebra is MIN_PLUS and heuristic is None and mask is None and edge_mask is None
    source, target = G.naming.index(source, "source"), G.naming.index(target, "target")
    zoning = checked_zones(G, no_through)
    whole, G, (source, target) = G, zoning.graph(G), zoning.route_ends(source, target)
    if is_plain and (hierarchy := hierarchy_for_route(G)) is not None:
        found = hierarchy.route(source, target)
        note_route(G, G.n if found is None else len(found[0]))
        return None if found is None else route_of(zoning, *found)
    masks = zoning.masks(checked_masks(whole, mask, edge_mask))
    if heuristic is not None and algebra is not MIN_PLUS:
        raise GraphError(f"a heuristic bounds a sum of weights; under {algebra.name}, leave it out")
    G, problem = posed(G, algebra, masks, Starts(np.array([source]), None))
    estimates = None if heuristic is None else Estimates(G, heuristic, zoning)
    if not masks.has(target):
        return None
    is_signed = algebra is MIN_PLUS and (G.emin or 0) < 0
    if is_signed or source == target or not has_headroom(G):
        estimates = None  # checked, but of no use
    if not is_signed:
        path = searched_path(G, source, target, estimates, problem)
    elif (reduced := without_negative_weights(G)) is not None:
        path = searched_path(reduced[0], source, target, None, SHORTEST)
    else:
        path = follow_parents(bellman_ford(G, source, parents=True).parent, target)
    if path is None:
        return None
    route = route_along(G, path, zoning, algebra)
    if estimates is not None:
        estimates.warn_if_too_high(np.array(path, np.int64), route._weights)
    return route


def searched_path(
    G: PreparedGraph, source: int, target: int, estimates: Estimates | None, problem: PathProblem
) -> Any:
    if source == target:
        return [source]
    # Two searches meet by the sum of their lengths, which must fit the weights' type.
    if problem.semiring is not MIN_PLUS or not has_headroom(G):
        with Dijkstra(G, None, True, problem=problem) as search:
            _, parent = search.settle(np.array([source]), np.array([target])).paths()
        return follow_parents(parent, target)
    if estimates is None:
        return bidirectional_path(G, source, target, problem.masks)
    return a_star_path(G, source, target, estimates, problem.masks)


def route_along(
    G: PreparedGraph, path: Any, zoning: Zoning, semiring: PathSemiring = MIN_PLUS
) -> Route:
    """The user's route for a path of the split graph G."""
    indices, weights = np.array(path, np.int64), np.empty(len(path) - 1, G.weights.dtype.np_type)
    _read_along(lookup(G.weights), indices, weights)
    identity = semiring.identity(G.weights.dtype)
    length = reduce(semiring.extend, weights.tolist(), identity)  # in a search's order
    return route_of(zoning, indices, weights, length)


def route_of(zoning: Zoning, path: Indices, weights: NDArray[Any], length: Any = None) -> Route:
    """By default its length is the sum of the weights, which must fit their type."""
    if length is None:
        length = (weights.cumsum()[-1] if len(weights) else weights.sum()).item()  # in order
    naming, path = zoning.naming, zoning.original(path)
    vertices = naming.answer(path.tolist()) if naming.named else path.tolist()
    return Route(
        vertices, length, _indices=path, _weights=weights, _naming=naming, _table=zoning.table
    )


@kernel
def _read_along(A: Lookup, path: Indices, entries: NDArray[Any]) -> None:
    for k in range(len(entries)):
        entries[k] = A.get(path[k], path[k + 1], NONE)
