"""Connected components, each named after its smallest vertex.

This is FastSV (Zhang, Azad and Hu; Algorithm 9 of "LAGraph Algorithms"). The vector f is a
forest in which f(v) ≤ v and every tree lies within one component. A round finds the least label
beside each vertex with one product over (min, second), and hooks the vertex and its root there.

Two things differ from the listing. Because f(v) ≤ v, one ascending pass shortcuts every vertex
all the way to its root, where the listing needs a round for each halving of a long path. And once
few edges still join two trees, they are merged one at a time rather than by more whole rounds.
"""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import INT64
from numpy.typing import NDArray

from ..graph import prepare
from ..grb import Cells, Rows, Scratch, bulk, cells, kernel, memory_errors, rows

# A round costs about 1 ns an edge, and 20 ns a vertex; merging along one edge costs as much as
# a vertex does. Merging takes over when it is no dearer than the rounds so far, which bounds them.
MERGE_COST = 20
# Vertices looked at to guess the largest tree. A wrong guess costs only time.
SAMPLE = 256


@memory_errors
def connected_components(G: Any) -> Vector:
    """Label each vertex with the smallest index in its component, ignoring direction.

    Takes O((m + n) log n) time at worst, a few passes over the edges as a rule, and O(n) memory.

    Parameters
    ----------
    G : PreparedGraph or matrix

    Returns
    -------
    Vector
        A full INT64 vector.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([3, 1], [0, 4], n=5)
    >>> lg.connected_components(G).to_dense()
    array([0, 1, 2, 0, 1])
    """
    G = prepare(G)
    A, n = G.edges, G.n
    if n == 0:
        return Vector(INT64, 0)
    symmetric = G.can_pull and not G.directed  # finding out would cost more than it saves
    root = np.arange(n)  # f as an index list
    f = Vector.from_dense(root)
    # The first round: every vertex is a root, and any lesser neighbor will do.
    f(binary.min) << A.mxv(f, semiring.ss.any_secondi[INT64])
    _shortcut(f, root)
    with Scratch() as scratch:
        least, greatest, flags = (scratch.vector(INT64, n) for _ in range(3))

        def merged(rounds: int) -> bool:
            """Finish by merging along the rows with a flag, if they are few enough."""
            flags(binary.times) << G.out_degree
            edges = flags.reduce(monoid.plus).get()
            if not _merging_pays(edges, rounds, A):
                return False
            if edges:
                flags << flags.select("!=", 0)
                _merge_rows(rows(A), bulk.indices(flags), cells(f))
                _shortcut(f, root)
            return True

        for rounds in count(1):
            if symmetric:  # every edge between trees has an end outside the largest tree
                flags << binary.isne(f, _commonest(root))
                if merged(rounds - 1):
                    break
            least << f
            least(binary.min) << A.mxv(f, semiring.min_second[INT64])
            greatest << f
            if not symmetric:  # an edge to a greater label is then in its tail's row alone
                greatest(binary.max) << A.mxv(f, semiring.max_second[INT64])
            flags << least.ewise_mult(greatest, binary.isne)
            if merged(rounds):
                break
            if not symmetric:
                least(binary.min) << f.vxm(A, semiring.min_first[INT64])
            _hook_roots(cells(f), root, cells(least))  # stochastic hooking
            f(binary.min) << least  # aggressive hooking
            _shortcut(f, root)
    return f


def _merging_pays(edges: int, rounds: int, A: Matrix) -> bool:
    return bool(MERGE_COST * edges <= rounds * (A.nvals + MERGE_COST * A.nrows))


def _commonest(root: NDArray[np.int64]) -> int:
    """The root of the largest tree, most likely."""
    roots, counts = np.unique(root[:: max(1, len(root) // SAMPLE)], return_counts=True)
    return int(roots[counts.argmax()])


def _shortcut(f: Vector, root: NDArray[np.int64]) -> None:
    """Point every vertex at its root, and leave the roots in an index list."""
    _list_roots(cells(f), root)
    with Scratch() as scratch:
        f << scratch.hold(Vector.from_dense(root))


@kernel
def _list_roots(f: Cells, root: NDArray[np.int64]) -> None:
    for v in range(len(root)):
        root[v] = v
        root[v] = root[f[v]]


@kernel
def _hook_roots(f: Cells, root: NDArray[np.int64], least: Cells) -> None:
    """f(root) min= least. GraphBLAS leaves an assignment with repeated indices undefined."""
    for v in range(len(root)):
        label = least[v]
        if label < f[root[v]]:
            f[root[v]] = label


@kernel
def _find(f: Cells, v: int) -> int:
    """The root above v, halving the path there."""
    while True:
        parent = f[v]
        grandparent = f[parent]
        if grandparent == parent:
            return parent
        f[v] = v = grandparent


@kernel
def _merge_rows(A: Rows, tails: NDArray[np.int64], f: Cells) -> None:
    """Merge the trees at the two ends of every edge out of ``tails``."""
    for tail in tails:
        ours = _find(f, tail)
        for head in A.row(tail):
            theirs = _find(f, head)
            if theirs != ours:
                f[max(ours, theirs)] = min(ours, theirs)
                ours = min(ours, theirs)
