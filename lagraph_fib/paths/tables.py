"""Distances between many places: by searches, or by a contraction hierarchy if that is cheaper.

``oracles/`` has the two ways and the choice. Johnson's reweighting first removes any negative
weights, and each block of the answer is shifted back.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import NDArray

from .. import tuning
from ..errors import GraphError
from ..graph import GraphLike, Naming, PreparedGraph, Vertices, checks, prepare
from ..graph.layout import Column, Count, Greatest, Layout, Share
from ..graph.results import Result
from ..graph.rows import required
from ..grb import Indices, entry_point
from ..search.zones import Zoning, checked_zones
from .engine.potentials import searchable
from .engine.sweeps import row_vector
from .oracles import choice, oracle
from .oracles.choice import Job, table_job
from .oracles.oracle import Oracle
from .oracles.request import Along, TableRequest, count_distinct
from .oracles.searches import Searches
from .oracles.trees import Network

METHODS = ("auto", "search", "hierarchy")


@dataclass(frozen=True, eq=False, repr=False)
class DistanceTable(Result):
    """Distances with a row for each source and a column for each target.

    Attributes
    ----------
    distance : Matrix
        Entry (i, j) is the distance from ``sources[i]`` to ``targets[j]``. A pair without a path,
        or beyond the cutoff, has no entry.
    along : Matrix or None
        The sum of the column given as ``along=`` over each of those paths.
    sources, targets : ndarray
        The vertex of each row, and of each column.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> table = lg.distance_table(G, [2, 0], [3, 1])
    >>> table.targets.tolist(), table.distance.to_dicts()
    ([3, 1], {0: {0: 4}, 1: {0: 7, 1: 1}})
    """

    distance: Matrix
    along: Matrix | None = None
    sources: NDArray[Any] = field(kw_only=True)
    targets: NDArray[Any] = field(kw_only=True)
    _rows: Indices = field(kw_only=True)
    _columns: Indices = field(kw_only=True)

    _layout = Layout(
        (Column("distance"), Column("along")),
        (
            Count("sources", "source", "sources"),
            Count("targets", "target", "targets"),
            Share("distance", "pairs reached"),
            Greatest("distance"),
        ),
        axes=("source", "target"),
        rows="_rows",
        heads="_columns",
    )


def answered(
    request: TableRequest, way: Oracle, h: Vector | None, options: dict[str, Any]
) -> DistanceTable:
    """``way`` knows the split graph under the potentials h, if there are any."""
    naming, sources = request.zoning.naming, request.sources
    targets = np.arange(naming.n) if request.targets is None else request.targets
    return DistanceTable(
        *request.matrices(way, h, options),
        sources=naming.answer_array(sources),
        targets=naming.answer_array(targets),
        _rows=sources,
        _columns=targets,
        _naming=Naming(naming.n, naming.labels, naming.says_named),
    )


@entry_point
def distance_table(
    G: GraphLike,
    sources: Vertices,
    targets: Vertices | None = None,
    *,
    cutoff: float | None = None,
    method: str = "auto",
    progress: Any = False,
    executor: Any = None,
    no_through: Vertices | None = None,
    along: Any = None,
) -> DistanceTable:
    """The distance from each of some sources to each of some targets.

    The weights may have any sign. It takes the memory of the answer, and of a few blocks of it.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : list of vertices
        The vertex of each row. The order is kept, and repeats too.
    targets : list of vertices, optional
        The vertex of each column. By default, all.
    cutoff : number, optional
        Leave out the distances that are greater.
    method : {"auto", "search", "hierarchy"}
        Whether to search from each source, or to build a ``Hierarchy`` and keep it with the
        ``Graph`` until that is edited. By default, whichever is cheaper. Floats may differ in
        their last digits. A graph in which no level pays is searched regardless.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where the blocks are computed. By default, on this machine's cores.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.
    along : str or array_like, optional
        A column of ``G.edge_data``, or a value for each row, to sum along each path. That takes
        the paths themselves, so each source is searched, whatever the ``method``.

    Returns
    -------
    DistanceTable
        A pair without a path has no entry.

    Raises
    ------
    NegativeCycleError
        If a source can reach one.
    OverflowError
        If a distance does not fit in INT64 or FP64.
    MemoryError
        If the table cannot fit: before any work, unless there is a cutoff. It is a GraphError too.

    See Also
    --------
    pair_distances : Each origin to its own destination.
    all_pairs_shortest_paths : Paths too, and other semirings.
    Hierarchy : Build it yourself, to store it or to ask for routes.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 2, 5])
    >>> lg.distance_table(G, ["a", "b"], ["c"]).to_pandas()["distance"].to_dict()
    {('a', 'c'): 3, ('b', 'c'): 2}
    """
    keep = along is not None  # the attributes of an input that is no Graph
    graph = prepare(G, thorough=True, keep=keep)
    G, h, zoning = _searched(graph, method, no_through)
    request = TableRequest.checked(zoning, sources, targets, cutoff)
    searches, options = Searches(G), {"progress": progress, "executor": executor}
    if along is not None:
        values = row_vector(required(graph.table, "along=").numbers(along, "along"))
        column = Along(Network.of(graph, G, zoning, "along="), values)
        return answered(replace(request, along=column), searches, h, options)
    starts = np.unique(zoning.exits(request.sources))
    count = len(starts)
    if request.targets is not None and request.goes_backwards(G):
        count = count_distinct(request.targets)
    querying = tuning.hierarchy_table_cost(len(starts), request.width, G.n)
    job = table_job(searches, starts, count, request.targets, request.reduced_cutoff(h))
    way = _chosen(searches, method, querying, job, progress)
    return answered(request, way, h, options)


@entry_point
def pair_distances(
    G: GraphLike,
    origins: Vertices,
    destinations: Vertices,
    *,
    method: str = "auto",
    progress: Any = False,
    executor: Any = None,
    no_through: Vertices | None = None,
) -> Vector:
    """The distance from each origin to its own destination.

    The weights may have any sign.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    origins, destinations : list of vertices
        Of one length. Pair k goes from ``origins[k]`` to ``destinations[k]``.
    method : {"auto", "search", "hierarchy"}
        As for ``distance_table``.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where the blocks of pairs are computed. By default, on this machine's cores.
    no_through : Vertices, optional
        The vertices that a path may start or end at, but not cross. By default, ``G.zones``.

    Returns
    -------
    Vector
        Entry k is the distance of pair k, and is absent if it has no path.

    Raises
    ------
    NegativeCycleError
        If an origin can reach one.
    OverflowError
        If a distance does not fit in INT64 or FP64.

    See Also
    --------
    distance_table : Each source to each target.
    shortest_path : The route of one pair.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> lg.pair_distances(G, [0, 3, 1], [3, 0, 2]).to_dict()
    {0: 7, 2: 2}
    """
    G, h, zoning = _searched(prepare(G, thorough=True), method, no_through)
    tails, heads = checked_pairs(zoning.naming, origins, destinations)
    tails = zoning.pair_starts(tails, heads)
    searches, sharing = Searches(G), np.unique(tails, return_counts=True)[1]
    count = int(np.where(sharing < tuning.pairs_per_search(), sharing, 1).sum())
    job = Job(searches.pairs(tails, heads), np.arange(len(tails)), count)
    way = _chosen(searches, method, tuning.hierarchy_pairs_cost(len(tails)), job, progress)
    distance = oracle.paired(way, tails, heads, {"progress": progress, "executor": executor})
    if h is not None:
        distance << distance.ewise_mult(h[tails].new(), binary.minus)
        distance << distance.ewise_mult(h[heads].new(), binary.plus)
    return distance


def checked_pairs(naming: Naming, origins: Any, destinations: Any) -> tuple[Indices, Indices]:
    tails, heads = naming.indices(origins, "origin"), naming.indices(destinations, "destination")
    if len(tails) != len(heads):
        raise GraphError(
            f"each origin needs one destination, but there are {len(tails):,} and {len(heads):,}; "
            "for each origin to each destination, use distance_table"
        )
    return tails, heads


def _searched(
    G: PreparedGraph, method: str, no_through: Any
) -> tuple[PreparedGraph, Vector | None, Zoning]:
    """The split graph, without negative weights if that can be, and its potentials."""
    checks.choice(method, METHODS)
    choice.forget_if_edited(G)
    zoning = checked_zones(G, no_through)
    searched, h = searchable(zoning.graph(G))
    if searched is not G:
        choice.remember_matrix(G)
    return searched, h, zoning


def _chosen(searches: Searches, method: str, querying: float, job: Job, progress: Any) -> Oracle:
    G = searches.G
    if method == "search" or not job.searches or (G.emin or 0) < 0:
        return searches
    if method == "hierarchy":
        return choice.kept_hierarchy(G, progress) or searches
    return choice.hierarchy_if_it_pays(G, querying, job, progress) or searches
