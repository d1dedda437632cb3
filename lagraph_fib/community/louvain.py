"""Communities of high modularity, by the Louvain method (Blondel et al.).

A level moves one vertex at a time to the neighboring community that raises the modularity most,
as in Algorithm 15 of "LAGraph Algorithms". Each move depends on the last, so these are element
calls. A vertex is looked at again only when a neighbor has moved to a community other than its
own (Traag, Waltman and van Eck). Then each community becomes one vertex of the next level,

    B ← Sᵀ B S,

until a level gains nothing. On the way back down, each level's vertices may move once more (Rotta
and Noack). That frees the ones that an early merge trapped, so the result depends far less on the
order of the visits. A vertex stays unless a move gains more than rounding could, so equal gains
cannot send it to and fro.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring
from graphblas.dtypes import FP64, INT64
from numpy.typing import NDArray

from ..graph import checks, prepare_undirected
from ..grb import Cells, Rows, Scratch, as_csr, cells, kernel, memory_errors, rows
from .modularity import PLUS_FIRST, PLUS_SECOND, checked_resolution, edge_shares, indicator

# A gain below this share of the vertex's own degree is a tie.
TIE = 1e-12
# A level that adds no more modularity than this is the last.
LEAST_GAIN = 1e-7
# A level ends after this many times its edges have been walked. It takes under ten as a rule, but
# a hub beside a long chain of single moves would be walked once for each.
MOST_PASSES = 64

MIN_SECOND = semiring.min_second[INT64]


@memory_errors
def louvain(G: Any, *, resolution: float = 1.0, seed: int | None = None) -> Vector:
    """Split an undirected graph into communities of high ``modularity``.

    Weights count, and must not be negative. Each level takes O(m + n log n) time, and the levels
    shrink fast. Memory is O(m + n).

    Parameters
    ----------
    G : PreparedGraph or matrix
    resolution : float
        At least 0. Above 1 it favors smaller communities.
    seed : int, optional
        Varies the order in which vertices are visited; different seeds find different local
        optima. Without one, every run gives the same result.

    Returns
    -------
    Vector
        A full INT64 vector: for each vertex, the smallest index in its community.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], directed=False)
    >>> lg.louvain(G).to_dense()
    array([0, 0, 0, 3, 3, 3])
    """
    G = prepare_undirected(G, "louvain")
    resolution = checked_resolution(resolution)
    random = np.random.default_rng(0 if seed is None else checks.whole_number(seed, "seed"))
    with Scratch() as scratch:
        B = scratch.hold(edge_shares(G, "louvain"))
        if not B.nvals:
            return Vector.from_dense(np.arange(G.n)) if G.n else Vector(INT64, 0)
        ladder = list(levels(B, resolution, random, scratch))
        top = ladder[-1][1].ncols if ladder else G.n
        community = scratch.hold(Vector.from_dense(np.arange(top)))
        for B, S in reversed(ladder):
            community = scratch.hold(S.mxv(community, MIN_SECOND).new())
            _move_vertices(B, community, resolution, random)
        S = scratch.hold(indicator(community.to_dense()))
        vertices = scratch.hold(Vector.from_dense(np.arange(G.n)))
        smallest = scratch.hold(S.T.mxv(vertices, MIN_SECOND).new())
        return S.mxv(smallest, MIN_SECOND).new()


def partitions(
    G: Any, resolution: float, seed: int, least_gain: float = LEAST_GAIN
) -> Iterator[NDArray[np.int64]]:
    """Each vertex's community after each level that joins any; the singletons if none does."""
    G, random = prepare_undirected(G, "louvain"), np.random.default_rng(seed)
    labels = alone = np.arange(G.n)
    with Scratch() as scratch:
        B = scratch.hold(edge_shares(G, "louvain"))
        for _, S in levels(B, resolution, random, scratch, least_gain) if B.nvals else ():
            labels = S.to_coo()[1].astype(np.int64)[labels]
            yield labels
    if labels is alone:
        yield alone


def levels(
    B: Matrix,
    resolution: float,
    random: np.random.Generator,
    scratch: Scratch,
    least_gain: float = LEAST_GAIN,
) -> Iterator[tuple[Matrix, Matrix]]:
    """From ``edge_shares`` up, each level that joins vertices: its B, and its indicator S."""
    while True:
        community = scratch.hold(Vector.from_dense(np.arange(B.nrows)))
        gain = _move_vertices(B, community, resolution, random)
        S = scratch.hold(indicator(np.unique(community.to_dense(), return_inverse=True)[1]))
        if S.ncols < S.nrows:
            yield B, S
        if S.ncols == S.nrows or gain <= least_gain:
            return
        with Scratch() as product:
            merged = product.hold(S.T.mxm(B, PLUS_SECOND).new())
            B = scratch.hold(as_csr(merged.mxm(S, PLUS_FIRST).new()))


def _move_vertices(
    B: Matrix, community: Vector, resolution: float, random: np.random.Generator
) -> float:
    """Improve ``community`` by single moves, and return the modularity gained."""
    n = B.nrows
    with Scratch() as scratch:
        degree, volume = scratch.full(FP64, n, 0), scratch.full(FP64, n, 0)
        degree(binary.plus) << B.reduce_rowwise(monoid.plus)
        S = scratch.hold(indicator(community.to_dense(), n))
        volume(binary.plus) << degree.vxm(S, PLUS_FIRST)
        state = cells(community), cells(degree), cells(volume)
        # Roughly by rising degree: a hub that moves early draws unrelated vertices together.
        order = np.argsort(degree.to_dense() * random.uniform(1, 1.25, n), kind="stable")
        queue = order, np.ones(n, bool)
        tally = np.empty(n, np.int64), np.full(n, -1.0)
        return _move(rows(B), *state, resolution, MOST_PASSES * (B.nvals + n), *queue, *tally)


@kernel
def _move(
    B: Rows,
    community: Cells,
    degree: Cells,
    volume: Cells,
    resolution: float,
    steps: int,
    queue: NDArray[np.int64],
    is_queued: NDArray[np.bool_],
    nearby: NDArray[np.int64],
    link: NDArray[np.float64],
) -> float:
    """Move vertices until none gains, and return the modularity gained. B sums to 1.

    ``queue`` is a ring. ``link`` tallies a vertex's weight to each ``nearby`` community, and is
    negative elsewhere. Joining community c is worth 2 (link(c) - γ degree(v) volume(c)).
    """
    n = len(queue)
    front, waiting, gained = 0, n, 0.0
    while waiting and steps > 0:
        v = queue[front]
        front, waiting, is_queued[v] = (front + 1) % n, waiting - 1, False
        home, own = community[v], degree[v]
        nearby[0], link[home], found = home, 0.0, 1
        for u in B.row(v):
            steps -= 1
            if u != v:
                c = community[u]
                if link[c] < 0:
                    nearby[found], link[c] = c, 0.0
                    found += 1
                link[c] += B.value()
        stay = link[home] - resolution * own * (volume[home] - own)
        best, worth, margin = home, stay, TIE * own * max(resolution, 1.0)
        link[home] = -1.0
        for place in range(1, found):
            c = nearby[place]
            join = link[c] - resolution * own * volume[c]
            if join > worth + margin:
                best, worth = c, join
            link[c] = -1.0
        if best == home:
            continue
        gained += 2 * (worth - stay)
        community[v], volume[home], volume[best] = best, volume[home] - own, volume[best] + own
        for u in B.row(v):
            if not is_queued[u] and community[u] != best:
                queue[(front + waiting) % n], is_queued[u] = u, True
                waiting += 1
    return gained
