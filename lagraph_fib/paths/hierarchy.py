"""The contraction hierarchy as users hold it. ``hierarchy/`` has the algebra."""

from __future__ import annotations

from typing import Any, cast

from graphblas import Matrix, Vector, binary

from ..errors import GraphError
from ..graph import (
    GraphLike,
    PreparedGraph,
    Vertex,
    Vertices,
    checks,
    prepare,
    refuse_negative_weights,
)
from ..graph.matrices import entries_by_row
from ..graph.wording import counted
from ..grb import entry_point
from ..hierarchy.levels import Levels
from ..search.problem import SHORTEST
from ..search.zones import NO_ZONES, Zoning, checked_zones
from .oracles import oracle
from .oracles.contraction import Contraction, contract
from .oracles.request import TableRequest
from .oracles.searches import Searches
from .result import ShortestPaths
from .route import Route, route_along, route_of, searched_path
from .sssp import best_paths
from .tables import DistanceTable, answered, checked_pairs

PICKLE_VERSION = 2  # version 1 had no rows and no zones


class Hierarchy:
    """A contraction hierarchy: a graph prepared for many questions about distances.

    Each level eliminates an independent set of vertices, by one product over (min, +). The
    questions are then products too. It holds the graph as it is now, and no later edit changes it.
    It pickles, and threads may share it.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        No weight may be negative.
    progress : bool or tqdm
        Show a bar while it is built.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.
        In ``sizes`` each counts twice: as an end and as a start.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight.

    See Also
    --------
    distance_table : Builds one by itself where that pays, and takes any weights.
    pair_distances : The same for pairs.

    Notes
    -----
    Integer distances are exact, and floats agree with ``dijkstra`` to rounding.

    On roads the levels leave a core of at most 1,024 vertices, whose distances are kept as a table.
    On a graph that fills in, such as a social network, they stop when one no longer pays, and each
    question searches the core. Either way it takes at most five times the graph's 16 bytes an edge
    and 8 a vertex, and 16 MiB for the core.

    References
    ----------
    .. [1] R. Geisberger, P. Sanders, D. Schultes and D. Delling, "Contraction hierarchies: faster
       and simpler hierarchical routing in road networks", WEA 2008.
    .. [2] B. Carré, "An algebra for network routing problems", IMA Journal of Applied
       Mathematics 7(3), 1971.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> H = lg.Hierarchy(lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4]))
    >>> H.distance_table([0, 1], [2, 3]).distance.to_dense().tolist()
    [[3, 7], [2, 6]]
    >>> H.shortest_path(0, 3)
    <Route: 0 -> 1 -> 2 -> 3, length 7>
    """

    @entry_point
    def __init__(
        self, G: GraphLike, *, progress: Any = False, no_through: Vertices | None = None
    ) -> None:
        graph = prepare(G, thorough=True)
        refuse_negative_weights(graph, "Hierarchy", "use distance_table or pair_distances")
        zoning = checked_zones(graph, no_through)
        self._adopt(cast(Contraction, contract(zoning.graph(graph), progress)), zoning)

    def _adopt(self, contraction: Contraction, zoning: Zoning) -> None:
        self._contraction, self._zoning, levels = contraction, zoning, contraction.levels
        self._way: Contraction | Searches = contraction
        if not levels.is_tabled and not levels.below_core:  # the core is the whole graph
            self._way = Searches(PreparedGraph(levels.rest, levels.directed, zoning.split_naming()))

    @property
    def sizes(self) -> list[tuple[int, int]]:
        """The vertices and the edges of the graph before each level, and last those of the core."""
        return [(size.vertices, size.edges) for size in self._contraction.levels.sizes]

    @property
    def nbytes(self) -> int:
        """The memory that it holds. The first route and the first ``sssp`` each add an index."""
        return self._contraction.nbytes

    @entry_point
    def level(self, k: int) -> tuple[Matrix, Matrix]:
        """The edges that the vertices of a level had when they were eliminated.

        Parameters
        ----------
        k : int
            From 0, which was eliminated first, to ``len(H.sizes) - 2``.

        Returns
        -------
        up, down : Matrix
            Copies, with a row for each of the level's vertices i: ``up[i, j]`` is the edge i → j,
            and ``down[i, j]`` the edge j → i.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> H = lg.Hierarchy(lg.Graph.from_edges(range(1999), range(1, 2000)))
        >>> up, down = H.level(0)
        >>> up.shape, H.sizes[0]
        ((2000, 2000), (2000, 1999))
        """
        levels = self._contraction.levels
        count = len(levels.below_core)
        if (k := checks.whole_number(k, "k")) >= count:
            raise GraphError(f"there is no level {k}: it has {counted(count, 'level', 'levels')}")
        level = [levels.below_core[count - 1 - k]]
        up, down = (levels.by_vertex(edges, level)[0] for edges in (levels.up, levels.down))
        return self._for_user(up), self._for_user(down)

    def _for_user(self, edges: Matrix) -> Matrix:
        zoning = self._zoning
        if len(zoning.zones):
            *ends, weights = entries_by_row(edges)
            shape = {"nrows": zoning.n, "ncols": zoning.n}
            edges = Matrix.from_coo(
                *map(zoning.original, ends), weights, dup_op=binary.min, **shape
            )
        return zoning.naming.outside(edges)

    @entry_point
    def distance_table(
        self,
        sources: Vertices,
        targets: Vertices | None = None,
        *,
        cutoff: float | None = None,
        progress: Any = False,
        executor: Any = None,
    ) -> DistanceTable:
        """The distance from each of some sources to each of some targets.

        Parameters
        ----------
        sources : list of vertices
            The vertex of each row. The order is kept, and repeats too.
        targets : list of vertices, optional
            The vertex of each column. By default, all.
        cutoff : number, optional
            Leave out the distances that are greater.
        progress : bool or tqdm
            Show a bar.
        executor : concurrent.futures.Executor or distributed.Client, optional
            Where the blocks are computed. By default, on this machine's cores.

        Returns
        -------
        DistanceTable
            A pair without a path has no entry.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> H = lg.Hierarchy(lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4]))
        >>> H.distance_table([0], cutoff=3).distance.to_dicts()
        {0: {0: 0, 1: 1, 2: 3}}
        """
        request = TableRequest.checked(self._zoning, sources, targets, cutoff)
        return answered(request, self._way, None, {"progress": progress, "executor": executor})

    @entry_point
    def pair_distances(
        self,
        origins: Vertices,
        destinations: Vertices,
        *,
        progress: Any = False,
        executor: Any = None,
    ) -> Vector:
        """The distance from each origin to its own destination.

        Parameters
        ----------
        origins, destinations : list of vertices
            Of one length. Pair k goes from ``origins[k]`` to ``destinations[k]``.
        progress : bool or tqdm
            Show a bar.
        executor : concurrent.futures.Executor or distributed.Client, optional
            Where the blocks of pairs are computed. By default, on this machine's cores.

        Returns
        -------
        Vector
            Entry k is the distance of pair k, and is absent if it has no path.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> H = lg.Hierarchy(lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4]))
        >>> H.pair_distances([0, 3, 1], [3, 0, 2]).to_dict()
        {0: 7, 2: 2}
        """
        tails, heads = checked_pairs(self._zoning.naming, origins, destinations)
        ends = self._zoning.pair_starts(tails, heads), heads
        return oracle.paired(self._way, *ends, {"progress": progress, "executor": executor})

    @entry_point
    def shortest_path(self, source: Vertex, target: Vertex) -> Route | None:
        """A shortest path, with no vertex twice.

        Parameters
        ----------
        source, target : vertex

        Returns
        -------
        Route or None
            ``None`` if there is no path.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> H = lg.Hierarchy(lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 2, 5]))
        >>> H.shortest_path("a", "c").vertices, H.shortest_path("c", "a")
        (['a', 'b', 'c'], None)
        """
        zoning, way, index = self._zoning, self._way, self._zoning.naming.index
        ends = zoning.route_ends(index(source, "source"), index(target, "target"))
        if isinstance(way, Searches):
            path = searched_path(way.G, *ends, None, SHORTEST)
            return None if path is None else route_along(way.G, path, zoning)
        found = way.route(*ends)
        return None if found is None else route_of(zoning, *found)

    @entry_point
    def sssp(self, source: Vertices) -> ShortestPaths:
        """The distance to every vertex.

        Parameters
        ----------
        source : Vertices
            The vertex to start from. With several, each vertex gets its distance from the nearest.

        Returns
        -------
        ShortestPaths
            The distances, without parents.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> H = lg.Hierarchy(lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4]))
        >>> H.sssp(1).distance.to_dict()
        {1: 0, 2: 2, 3: 6}
        """
        zoning, way, naming = self._zoning, self._way, self._zoning.naming
        sources = zoning.both(naming.indices(source))
        if isinstance(way, Searches):
            distance, _ = best_paths(way.G, sources, False, SHORTEST)
        else:
            distance = way.distances(sources)
        return ShortestPaths(naming.outside(zoning.joined(distance)), _naming=naming)

    def __repr__(self) -> str:
        sizes, is_tabled = self.sizes, self._contraction.table is not None
        return (
            f"<Hierarchy: {counted(self._zoning.n, 'vertex', 'vertices')}, "
            f"{counted(len(sizes) - 1, 'level', 'levels')}, "
            f"a {'tabled' if is_tabled else 'searched'} core of {sizes[-1][0]:,}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        levels, table = self._contraction.levels, self._contraction.table
        naming, rows, zones = self._zoning
        own = {"version": PICKLE_VERSION, "naming": naming, "table": table}
        return own | {"edge_table": rows, "zones": zones} | levels.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise GraphError("this Hierarchy was stored by a later lagraph_fib; upgrade to open it")
        zoning = Zoning(state["naming"], state.get("edge_table"), state.get("zones", NO_ZONES))
        self._adopt(Contraction(Levels.from_state(state), state["table"]), zoning)
