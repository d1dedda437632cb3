"""Distances between many places: by searches, or by a contraction hierarchy if that is cheaper.

``oracles/`` has the two ways and the choice. Johnson's reweighting first removes any negative
weights, and each block of the answer is shifted back.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import NDArray

from .. import tuning
from ..errors import GraphError
from ..graph import GraphLike, Naming, PreparedGraph, Vertices, checks, prepare
from ..graph.layout import Column, Count, Greatest, Layout, Share
from ..graph.results import Result
from ..grb import Indices, Scratch, entry_point, where
from ..search.lengths import has_headroom
from .engine.bidirectional_dijkstra import reverse_of
from .engine.potentials import without_negative_weights
from .oracles import choice, oracle
from .oracles.choice import Job
from .oracles.oracle import Blocks, Oracle
from .oracles.searches import Searches
from .reduced import shift

METHODS = ("auto", "search", "hierarchy")


@dataclass(frozen=True, eq=False, repr=False)
class DistanceTable(Result):
    """Distances with a row for each source and a column for each target.

    Attributes
    ----------
    distance : Matrix
        Entry (i, j) is the distance from ``sources[i]`` to ``targets[j]``. A pair without a path,
        or beyond the cutoff, has no entry.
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
    sources: NDArray[Any] = field(kw_only=True)
    targets: NDArray[Any] = field(kw_only=True)
    _rows: Indices = field(kw_only=True)
    _columns: Indices = field(kw_only=True)

    _layout = Layout(
        (Column("distance"),),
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


@dataclass(frozen=True)
class TableRequest:
    """The checked arguments of a table."""

    naming: Naming
    sources: Indices
    targets: Indices | None
    cutoff: Any

    @staticmethod
    def checked(naming: Naming, sources: Any, targets: Any, cutoff: Any) -> TableRequest:
        rows = naming.indices(sources)
        columns = None if targets is None else naming.indices(targets, "target")
        cutoff = None if cutoff is None else checks.number(cutoff, "cutoff")
        request = TableRequest(naming, rows, columns, None if cutoff == math.inf else cutoff)
        oracle.require_room(len(rows), request.width, request.cutoff)
        return request

    @property
    def width(self) -> int:
        return self.naming.n if self.targets is None else len(self.targets)

    def answer(self, way: Oracle, h: Vector | None, options: dict[str, Any]) -> DistanceTable:
        """``way`` knows the graph under the potentials h, if there are any."""
        naming, sources = self.naming, self.sources
        targets = np.arange(naming.n) if self.targets is None else self.targets
        if isinstance(way, Searches) and self.goes_backwards(way.G):
            back = TableRequest(naming, targets, sources, self.cutoff)
            with Scratch() as scratch:
                turned = None if h is None else scratch.hold((-h).new())
                found = back._distances(Searches(reverse_of(way.G)), turned, options)
                distance = scratch.hold(found).T.new(name="distance")
        else:
            distance = self._distances(way, h, options)
        return DistanceTable(
            distance,
            sources=naming.answer_array(sources),
            targets=naming.answer_array(targets),
            _rows=sources,
            _columns=targets,
            _naming=Naming(naming.n, naming.labels, naming.says_named),
        )

    def goes_backwards(self, G: PreparedGraph) -> bool:
        """Errors are found from the sources, so a graph that may give one is searched forwards."""
        if self.targets is None or (G.emin or 0) < 0 or not has_headroom(G):
            return False
        return tuning.backward_table_pays(*map(_count_distinct, (self.sources, self.targets)))

    def _distances(self, way: Oracle, h: Vector | None, options: dict[str, Any]) -> Matrix:
        distinct, row = np.unique(self.sources, return_inverse=True)
        has_repeats = len(distinct) < len(self.sources)
        sources = distinct if has_repeats else self.sources
        blocks = way.rows(len(sources), self.targets, self.reduced_cutoff(h))
        if h is not None:
            blocks = Blocks(_shifted, (blocks, h, self.targets, self.cutoff), blocks.batching)
        found = oracle.table(blocks, way.dtype, sources, self.width, self.cutoff, options)
        if not has_repeats:
            return found
        with Scratch() as scratch:
            return scratch.hold(found)[row, :].new(name="distance")

    def reduced_cutoff(self, h: Vector | None) -> Any:
        """Potentials lengthen a path by up to their range, so there the cutoff comes afterwards."""
        return self.cutoff if h is None else None


def _count_distinct(vertices: Indices) -> int:
    return len(np.unique(vertices))


def _shifted(job: tuple[Blocks, Vector, Indices | None, Any], sources: Indices) -> Matrix:
    """d(s, t) = the reduced distance - h(s) + h(t)."""
    blocks, h, targets, cutoff = job
    block = blocks.work(blocks.shared, sources)
    with Scratch() as scratch:
        ends = h[sources].new(), h.dup() if targets is None else h[targets].new()
        shift(block, *(scratch.hold((-scratch.hold(end)).new()) for end in ends))
    if cutoff is not None:
        block << where(block, "<=", cutoff)
    return block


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
    G, h, naming = _searched(G, method)
    request = TableRequest.checked(naming, sources, targets, cutoff)
    searches, starts = Searches(G), np.unique(request.sources)
    count = len(starts)
    if request.targets is not None and request.goes_backwards(G):
        count = _count_distinct(request.targets)
    blocks = searches.rows(count, request.targets, request.reduced_cutoff(h))
    querying = tuning.hierarchy_table_cost(len(starts), request.width, G.n)
    job = Job(blocks, starts, count, request.cutoff is not None)
    way = _chosen(searches, method, querying, job, progress)
    return request.answer(way, h, {"progress": progress, "executor": executor})


@entry_point
def pair_distances(
    G: GraphLike,
    origins: Vertices,
    destinations: Vertices,
    *,
    method: str = "auto",
    progress: Any = False,
    executor: Any = None,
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
    G, h, naming = _searched(G, method)
    tails, heads = checked_pairs(naming, origins, destinations)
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


def _searched(G: GraphLike, method: str) -> tuple[PreparedGraph, Vector | None, Naming]:
    """The graph, without negative weights if that can be; its potentials; and the user's naming."""
    checks.choice(method, METHODS)
    graph = prepare(G, thorough=True)
    choice.forget_if_edited(graph)
    reduced = without_negative_weights(graph) if (graph.emin or 0) < 0 else None
    if reduced is None:
        return graph, None, graph.naming
    choice.remember_matrix(graph)
    return *reduced, graph.naming


def _chosen(searches: Searches, method: str, querying: float, job: Job, progress: Any) -> Oracle:
    G = searches.G
    if method == "search" or not job.searches or (G.emin or 0) < 0:
        return searches
    if method == "hierarchy":
        return choice.kept_hierarchy(G, progress) or searches
    return choice.hierarchy_if_it_pays(G, querying, job, progress) or searches
