"""The shortest pair of disjoint paths to every vertex, by the Suurballe-Tarjan algorithm.

Reduce the weights by the distances, so that the tree of shortest paths weighs 0. The best pair to v
is then made from its tree path, and from a shortest path in the graph with that tree path reversed.
The length of this second path is the *detour* of v. One run of Dijkstra's algorithm finds all the
detours (``engine/suurballe_tarjan.py``).

For vertex-disjoint paths, each vertex is first split into an entrance and an exit, joined by one
edge.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector, binary, dtypes

from ..graph import GraphLike, PreparedGraph, Vertex, checks, in_user_indices, prepare
from ..graph.layout import Column, Draw, Greatest, Layout, Share
from ..graph.naming import Naming
from ..graph.results import Result
from ..grb import as_csr, bulk, entry_point, where
from ..search.lengths import greatest_distance, has_headroom, overflow_error
from .engine.suurballe_tarjan import Pointers, detours
from .reduced import reweighted
from .sssp import sssp


@dataclass(frozen=True, eq=False, repr=False)
class DisjointPaths(Result):
    """The result of ``disjoint_paths``.

    Attributes
    ----------
    length : Vector
        The least total of two disjoint paths to each vertex. The source has no entry, nor has a
        vertex without such a pair.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> lg.disjoint_paths(lg.Graph.from_edges([0, 0, 1], [1, 2, 2]), 0)
    <DisjointPaths: 1 of 3 vertices with two paths, length up to 3>
    """

    length: Vector
    _pointers: Pointers = field(kw_only=True)

    _layout = Layout(
        (Column("length", draw=Draw.COLOURS),),
        (Share("length", "vertices with two paths"), Greatest("length")),
    )

    def paths_to(self, v: Vertex) -> tuple[list[Any], list[Any]] | None:
        """The two disjoint paths from the source to v.

        Parameters
        ----------
        v : vertex
            Where the paths end.

        Returns
        -------
        tuple of two lists of vertices, or None
            ``None`` if v has no such pair.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3], [1, 2, 5, 4])
        >>> pairs = lg.disjoint_paths(G, 0)
        >>> sorted(pairs.paths_to(2)), pairs.paths_to(3)
        ([[0, 1, 2], [0, 2]], None)
        """
        naming, (root, parent, tail, cause) = self._naming_for(self.length.size), self._pointers
        n = naming.n
        target = vertex = naming.index(v)
        if bulk.get(self.length, int(naming.outer(target))) is None:
            return None
        off_tree, edges = set(), []
        while vertex != root:
            off_tree.add(vertex)
            vertex = bulk.get(cause, vertex)
        for _ in range(2):  # each path enters by the edge off the tree where one is still unused
            vertex = target
            while vertex != root:
                before = bulk.get(tail if vertex in off_tree else parent, vertex)
                off_tree.discard(vertex)
                edges.append((before % n, vertex % n))
                vertex = before
        first, second = _two_paths(edges, root % n, target)
        return naming.answer(first), naming.answer(second)


def _two_paths(edges: list[tuple[int, int]], source: int, target: int) -> list[list[int]]:
    """Split the edges into two paths, without cycles or any edge that is taken both ways."""
    heads, taken = defaultdict(list), set(edges)
    for tail, head in edges:
        if (head, tail) not in taken:
            heads[tail].append(head)
    paths = []
    for _ in range(2):
        path, vertex = {source: None}, source  # an ordered set
        while vertex != target:
            vertex = heads[vertex].pop()
            while vertex in path:
                path.popitem()
            path[vertex] = None
        paths.append(list(path))
    return paths


@entry_point
@in_user_indices()
def disjoint_paths(G: GraphLike, source: Vertex, *, disjoint: str = "edge") -> DisjointPaths:
    """For each vertex, the shortest pair of disjoint paths from the source (Suurballe-Tarjan).

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        Weights may have any sign. The two directions of an undirected edge are one edge.
    source : vertex
    disjoint : {"edge", "vertex"}
        What the paths may not share, their ends aside.

    Returns
    -------
    DisjointPaths
        The least total length of each vertex's pair. ``paths_to`` gives the paths.

    Raises
    ------
    NegativeCycleError
        If the source can reach one.

    See Also
    --------
    k_shortest_paths : The shortest paths to one target, which may overlap.

    Notes
    -----
    O((m + n) log n) time for all vertices together, after one ``sssp``, and O(m + n) memory.

    References
    ----------
    .. [1] J. Suurballe and R. Tarjan, "A quick method for finding shortest pairs of disjoint
       paths", Networks 14(2), 1984.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2, 0, 1], [1, 2, 3, 2, 3], [1, 1, 1, 3, 3])
    >>> pairs = lg.disjoint_paths(G, 0)
    >>> pairs.length.to_dict(), sorted(pairs.paths_to(3))
    ({2: 5, 3: 8}, [[0, 1, 3], [0, 2, 3]])
    """
    G = prepare(G, thorough=True)
    source = G.naming.index(source, "source")
    is_split = checks.choice(disjoint, ("edge", "vertex"), "disjoint") == "vertex"
    tree = sssp(G, source, parents=True)
    distance, parent, root = tree.distance, tree.parent, source
    assert parent is not None
    reduced = reweighted(G, distance)
    if is_split:
        reduced, parent, root = *_split(reduced, parent, source), source + G.n
    detour, pointers = detours(reduced, parent, root)
    detour.resize(G.n)
    del detour[source]
    length = detour.ewise_mult(distance, binary.plus).new().ewise_mult(distance, binary.plus).new()
    if not has_headroom(G):
        _refuse_overflow(G, detour, distance)
    return DisjointPaths(length, _pointers=pointers, _naming=G.naming)


def _split(G: PreparedGraph, parent: Vector, source: int) -> tuple[PreparedGraph, Vector]:
    """The graph and its tree, in which v's edges come in at v and go out from v + n."""
    n, dtype = G.n, G.weights.dtype
    heads, tails = bulk.pointers(parent)
    heads, tails = heads[heads != source], tails[heads != source]
    through = Matrix.from_coo(heads, heads, 0, dtype, nrows=n, ncols=n)
    empty = Matrix(dtype, n, n)
    edges = gb.ss.concat([[empty, through], [G.weights, empty]])
    parent = Vector(dtypes.INT64, 2 * n)
    root = source + n
    bulk.build(parent, np.r_[heads, heads + n, root], np.r_[tails + n, heads, root])
    return PreparedGraph(as_csr(edges), True, Naming(2 * n)).owning(), parent


def _refuse_overflow(G: PreparedGraph, detour: Vector, distance: Vector) -> None:
    """Raise if a length overflowed. Halves are compared, since those cannot overflow.

    A detour at the limit stands for one beyond it.
    """
    limit, half = greatest_distance(G), binary.cdiv[detour.dtype]
    halves = detour.apply(half, right=2).new().ewise_mult(distance, binary.plus[dtypes.FP64]).new()
    beyond = where(halves.apply("abs").new(), ">=", limit / 2).new()
    beyond(binary.first) << where(detour, ">=", limit - 1)
    for vertex in bulk.indices(beyond)[:1]:
        raise overflow_error(G, vertex)
