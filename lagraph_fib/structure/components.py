"""Connected components, each named after its smallest vertex.

This is FastSV (Zhang, Azad and Hu; Algorithm 9 of "LAGraph Algorithms"). The vector f is a
forest in which f(v) ≤ v and every tree lies within one component. A round finds the least label
beside each vertex with one product over (min, second), and hooks the vertex and its root there.

Three things differ from the listing. Because f(v) ≤ v, one ascending pass shortcuts every vertex
all the way to its root, where the listing needs a round for each halving of a long path. A few
edges of each root are enough, as a rule, to make one giant tree whose rows need not be read
(Sutton, Ben-Nun and Barak's Afforest). And once few edges still join two trees, union-find
merges them one at a time, in place of more rounds.
"""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import INT64

from .. import tuning
from ..graph import InBlocks, PreparedGraph, in_user_indices, or_distributed, prepare
from ..graph.aliases import GraphLike
from ..graph.groups import as_groups
from ..graph.masks import MaskLike, masked_copy
from ..grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    entry_point,
    kernel,
    pattern_rows,
    release,
)
from ..heaps.disjoint_sets import DisjointSets

MIN, MAX, ISNE, TIMES = (op[INT64] for op in (binary.min, binary.max, binary.isne, binary.times))


@entry_point
@or_distributed
@in_user_indices(of_vertices=True)
def connected_components(
    G: GraphLike | InBlocks,
    *,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
    progress: Any = False,
) -> Vector:
    """Label each vertex with the smallest index in its component, ignoring direction.

    Parameters
    ----------
    G : Graph, DistributedGraph, or anything that Graph takes
        Weights are ignored. A directed graph gives its weakly connected components.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.
    progress : bool or tqdm
        On a ``DistributedGraph``, show a bar that counts the steps. Other graphs show none.

    Returns
    -------
    Vector
        A full INT64 vector of labels.

    See Also
    --------
    strongly_connected_components

    Notes
    -----
    The method is FastSV [1]_, finished by union-find. It takes O((m + n) log n) time at worst, a
    few passes over the edges as a rule, and O(n) memory.

    References
    ----------
    .. [1] Y. Zhang, A. Azad and Z. Hu, "FastSV: A distributed-memory connected component algorithm
       with fast convergence", SIAM Conference on Parallel Processing for Scientific Computing,
       2020.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([3, 1], [0, 4], n=5)
    >>> lg.connected_components(G).to_dense()
    array([0, 1, 2, 0, 1])
    """
    G, masks = masked_copy(G, mask, edge_mask)
    G = prepare(G)
    if G.n == 0:
        return Vector(INT64, 0)
    with Scratch() as scratch:
        forest = _Forest(G.edges, scratch)
        if tuning.fastsv_pays(G.n, G.edges.nvals):
            _hook_in_rounds(G, forest, scratch)
        else:
            forest.merge(np.arange(G.n))
    return as_groups(masks.inside(forest.f))


def _hook_in_rounds(G: PreparedGraph, forest: _Forest, scratch: Scratch) -> None:
    A, symmetric = G.edges, G.can_pull and not G.directed
    least, greatest, flags = (scratch.vector(INT64, G.n) for _ in range(3))

    def merged(rounds: int) -> bool:
        """Finish by union-find on the flagged rows, if they have few enough edges."""
        bulk.assign(flags, G.out_degree, accum=TIMES)
        edges = bulk.reduce(flags, monoid.plus[INT64])
        if edges > tuning.union_find_edges(G.n, A.nvals, rounds):
            return False
        if edges:
            bulk.select(flags, flags, "!=", 0)
            forest.merge(bulk.indices(flags))
        return True

    # The first round: every vertex is a root, and any lesser neighbour will do.
    bulk.mxv(least, A, forest.f, semiring.ss.any_secondi[INT64])
    bulk.assign(forest.f, least, accum=MIN)
    forest.shortcut()
    if symmetric and (sampled := tuning.afforest_edges(G.n, A.nvals)):
        forest.merge(np.flatnonzero(forest.root == np.arange(G.n)), sampled)
    for rounds in count(1):
        f = forest.f
        if symmetric:  # every edge between trees has an end outside the largest tree
            flags << f.apply(ISNE, right=forest.commonest())
            if merged(rounds):
                return
        bulk.assign(least, f)
        bulk.mxv(least, A, f, semiring.min_second[INT64], accum=MIN)  # least min= A min.second f
        if not symmetric:  # an edge to a greater label is then in its tail's row alone
            bulk.assign(greatest, f)
            bulk.mxv(greatest, A, f, semiring.max_second[INT64], accum=MAX)
        bulk.ewise_mult(flags, least, f if symmetric else greatest, ISNE)
        if merged(rounds + 1):
            return
        if not symmetric:
            bulk.vxm(least, f, A, semiring.min_first[INT64], accum=MIN)
        _hook_roots(cells(f), forest.root, cells(least))  # stochastic hooking
        bulk.assign(f, least, accum=MIN)  # aggressive hooking
        forest.shortcut()


class _Forest:
    """The vector f, and ``root``: f as an index list, when every vertex points at its root."""

    def __init__(self, A: Matrix, scratch: Scratch) -> None:
        self._A, self._scratch = A, scratch
        self.root = np.arange(A.nrows)
        self.f = Vector.from_dense(self.root)

    def commonest(self) -> int:
        """The root of the largest tree, going by a sample. A wrong guess costs only time."""
        sample = self.root[:: max(1, len(self.root) // 256)]
        roots, counts = np.unique(sample, return_counts=True)
        return int(roots[counts.argmax()])

    def shortcut(self) -> None:
        _list_roots(cells(self.f), self.root)
        self._point_at_roots()

    def merge(self, tails: Indices, most: int = NONE) -> None:
        """Merge the trees at both ends of the edges out of ``tails``: ``most`` of each, or all."""
        n = len(self.root)
        trees = DisjointSets(cells(self._scratch.full(INT64, n, NONE)))
        _merge_rows(
            pattern_rows(self._A), tails, most, cells(self.f), trees, self.root, np.full(n, NONE)
        )
        self._point_at_roots()

    def _point_at_roots(self) -> None:
        release(self.f)
        self.f = Vector.from_dense(self.root)


@kernel
def _list_roots(f: Cells, root: Indices) -> None:
    for v in range(len(root)):
        root[v] = v
        root[v] = root[f[v]]


@kernel
def _hook_roots(f: Cells, root: Indices, least: Cells) -> None:
    """f(root) min= least. GraphBLAS leaves an assignment with repeated indices undefined."""
    for v in range(len(root)):
        label = least[v]
        if label < f[root[v]]:
            f[root[v]] = label


@kernel
def _merge_rows(
    A: Rows, tails: Indices, most: int, f: Cells, trees: DisjointSets, root: Indices, first: Indices
) -> None:
    """Unite the trees, then list for each vertex the ``first`` root of its set."""
    for tail in tails:
        own, left = f[tail], most
        for head in A.row(tail):
            other = f[head]
            if other != own:
                ours, theirs = trees.find(own), trees.find(other)
                if ours != theirs:
                    trees.unite(ours, theirs)
            left -= 1
            if left == 0:
                break
    for v in range(len(root)):
        if root[v] == v:
            leader = trees.find(v)
            if first[leader] == NONE:
                first[leader] = v
            root[v] = first[leader]
        else:
            root[v] = root[root[v]]
