"""Shortest paths from many sources (Johnson; Fredman and Tarjan, section 4).

Potentials first remove negative weights and expose any negative cycle. Johnson's algorithm then
runs one search from each source, on every core. Floyd-Warshall works on the whole matrix, which
pays only when the graph is dense and small. On a thin graph a contraction hierarchy (``oracles/``)
gives the rows sooner than either. If the weights are so extreme that potentials or Floyd-Warshall's
sums would not be exact, each source is searched with the original weights.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from .. import tuning
from ..errors import GraphError
from ..graph import GraphLike, PreparedGraph, Vertex, Vertices, checks, in_user_indices, prepare
from ..graph.layout import WITH_PARENTS, Column, Count, Greatest, Layout, Share, Under
from ..graph.masks import NO_MASKS, MaskLike, checked_masks, selected
from ..graph.results import Result
from ..grb import Indices, Scratch, entry_point
from ..grb.memory import require_memory
from ..search.lengths import has_headroom
from ..search.problem import posed
from ..search.semirings import MIN_PLUS, SemiringLike, checked_semiring
from ..search.zones import checked_zones
from .engine import potentials
from .floyd_warshall import closure, floyd_warshall, tight_trees
from .johnson import all_distances, search_each
from .oracles import oracle
from .oracles.choice import forget_if_edited, hierarchy_for_rows
from .reduced import reweighted, shift

METHODS = ("auto", "johnson", "floyd_warshall")


@dataclass(frozen=True, eq=False, repr=False)
class AllPairs(Result):
    """Shortest paths with a row for each source. A pair without a path has no entry.

    Attributes
    ----------
    distance : Matrix
        Entry (k, v) is the distance from ``sources[k]`` to v.
    parent : Matrix or None
        The vertex before each on a shortest path from the row's source, if asked for.
    sources : ndarray
        The vertex of each row.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
    >>> pairs = lg.all_pairs_shortest_paths(G, [1, 2])
    >>> pairs.sources.tolist(), pairs.distance.to_dicts()
    ([1, 2], {0: {1: 0, 2: 2, 3: 6}, 1: {2: 0, 3: 4}})
    """

    distance: Matrix
    parent: Matrix | None = None
    sources: NDArray[Any] = field(kw_only=True)
    _semiring: str | None = field(default=None, kw_only=True)  # its name, unless min_plus

    _layout = Layout(
        (Column("distance"), Column("parent", of_vertices=True)),
        (
            Count("sources", "source", "sources"),
            Share("distance", "pairs reached"),
            Greatest("distance"),
            Under("_semiring"),
            WITH_PARENTS,
        ),
        axes=("source", "vertex"),
        rows="_rows",
    )

    @property
    def _rows(self) -> Indices:
        """The index of each row's vertex."""
        naming = self._naming_for(self.distance.ncols)
        return naming.indices(self.sources) if naming.named else self.sources

    def path(self, u: Vertex, v: Vertex) -> list[Any] | None:
        """A shortest path from u to v. It needs ``parents=True``.

        Parameters
        ----------
        u : vertex
            One of the sources.
        v : vertex
            Where the path ends.

        Returns
        -------
        list of vertices or None
            ``None`` if there is no path.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
        >>> lg.all_pairs_shortest_paths(G, parents=True).path(1, 3)
        [1, 2, 3]
        """
        n = self.distance.ncols
        rows = np.flatnonzero(self._rows == self._naming_for(n).index(u))
        if not len(rows):
            raise GraphError(f"vertex {u!r} is not among the sources")
        # From all sources, a compacted graph's table has each row at its source's index.
        row = rows[0] if self.distance.nrows == len(self.sources) else self.sources[rows[0]]
        with Scratch() as scratch:
            tree = None if self.parent is None else scratch.hold(self.parent[row, :].new())
            return self._path(tree, n, v)


@entry_point
@in_user_indices(rows="sources")
def all_pairs_shortest_paths(
    G: GraphLike,
    sources: Vertices | None = None,
    *,
    method: str = "auto",
    parents: bool = False,
    progress: Any = False,
    executor: Any = None,
    semiring: SemiringLike = "min_plus",
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    no_through: Vertices | None = None,
) -> AllPairs:
    """Shortest paths from each of several sources, by Johnson's algorithm or Floyd-Warshall.

    The weights may have any sign.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    sources : list of vertices, optional
        The vertex for each row of the result. By default, all.
    method : {"auto", "johnson", "floyd_warshall"}
        Johnson's takes O(nm + n² log n) time for all sources, Floyd-Warshall O(n³). Without
        parents, "auto" takes the rows from a contraction hierarchy where that is cheaper still.
    parents : bool
        Also find the trees of shortest paths, which ``path`` needs.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where Johnson's searches run. By default, on a thread for each core.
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
    AllPairs
        The distances, and the parents if asked for, with a row for each source.

    Raises
    ------
    NegativeCycleError
        If the graph has one, whether or not a source reaches it.
    MemoryError
        Before any work, if the result might not fit. It is a GraphError too.

    See Also
    --------
    sssp : The distance from the nearest of the sources.
    multi_source_bfs : The fewest edges from each source.

    References
    ----------
    .. [1] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2], [1, 2, 0], [4, -1, 2])
    >>> pairs = lg.all_pairs_shortest_paths(G, parents=True)
    >>> pairs.distance.to_dense().tolist(), pairs.path(1, 0)
    ([[0, 4, 3], [1, 0, -1], [2, 6, 0]], [1, 2, 0])
    """
    algebra = checked_semiring(semiring)
    G, parents = prepare(G, duplicates=algebra.duplicates, thorough=True), bool(parents)
    forget_if_edited(G)
    listed = np.arange(G.n) if sources is None else G.naming.indices(sources)
    masks, is_sum = checked_masks(G, mask, edge_mask), algebra is MIN_PLUS
    if sources is not None:
        masks.require(G, listed)
    zoning, allowed = checked_zones(G, no_through), masks.vertices
    G, masks, starts = zoning.graph(G), zoning.masks(masks), zoning.exits(listed)
    is_square = sources is None and not len(zoning.zones)
    may_contract = checks.choice(method, METHODS) == "auto"
    if may_contract:
        is_dense = is_sum and tuning.floyd_warshall_pays(G.n, G.weights.nvals, len(starts))
        method = "floyd_warshall" if is_dense and executor is None else "johnson"
    if method == "floyd_warshall" and executor is not None:
        raise GraphError('Floyd-Warshall cannot be spread over an executor; use method="johnson"')
    _require_room(G, len(starts), method, parents)
    if sources is None or method == "floyd_warshall":  # beside n rows, a copy is nothing
        G, problem = posed(masks.applied(G), algebra, NO_MASKS)
    else:
        G, problem = posed(G, algebra, masks)
    h = potentials.potentials(G) if is_sum else None
    is_tame = is_sum and has_headroom(G) and (h is None or potentials.keeps_precision(G, h))
    searched = reweighted(G, h) if h is not None and is_tame else G
    options = {"progress": progress, "executor": executor}
    may_contract &= is_tame and not parents and method == "johnson" and problem.masks is NO_MASKS
    if may_contract and (hierarchy := hierarchy_for_rows(searched, starts, progress)):
        blocks, parent = hierarchy.rows(len(starts), None, None), None
        distance = oracle.table(blocks, hierarchy.dtype, starts, G.n, None, options)
    elif method == "floyd_warshall" and (is_tame or not (is_sum or parents)):
        distance = floyd_warshall(searched, progress) if is_sum else closure(G, algebra, progress)
        if not is_square:
            with Scratch() as scratch:
                distance = scratch.hold(distance)[starts, :].new()
        parent = tight_trees(searched, distance, starts) if parents else None
    elif is_square and not parents and is_tame:
        distance, parent = all_distances(searched, **options), None
    else:
        distance, parent = search_each(searched, starts, parents, problem, **options)
    if h is not None and is_tame:
        shift(distance, (-h[starts].new()).new(), (-h).new())
    for matrix, own in (distance, algebra.identity(distance.dtype)), (parent, None):
        if matrix is not None:
            zoning.joined(matrix, of_vertices=own is None)
            zoning.write_own(matrix, listed, np.arange(zoning.n), own)
            if sources is None and allowed is not None:  # each has a path to itself
                barred = selected(allowed.opposite())
                matrix(barred.diag().S) << Matrix(matrix.dtype, *matrix.shape)
            matrix.ss.config["sparsity_control"] = "auto"
    return AllPairs(
        distance,
        parent,
        sources=zoning.naming.answer_array(listed),
        _semiring=algebra.mention,
        _naming=zoning.naming,
    )


def _require_room(G: PreparedGraph, sources: int, method: str, parents: bool) -> None:
    matrices = 1 + parents + ((G.emin or 0) < 0)  # shifting the distances back takes a copy
    rows = sources * matrices + (G.n if method == "floyd_warshall" else 0)
    remedy = "pass fewer vertices as sources="
    require_memory(
        rows * G.n * oracle.FULL_ENTRY_BYTES,
        f"the paths from {sources:,} sources to {G.n:,} vertices",
        remedy if method == "johnson" else f'use method="johnson", and {remedy}',
    )
