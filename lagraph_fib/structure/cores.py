"""Core numbers, by peeling.

The k-core is what is left after vertices of degree below k have been removed, again and again.
Level by level, the vertices whose remaining degree is down to the level are peeled, and their
neighbors lose an edge. A degree is never taken below the level, so it ends as the core number.

A wide wave of peeled vertices is one product over (plus, pair), as in LAGraph. A path peels two
vertices a wave, so thin waves go one vertex at a time. A vertex is scanned once for each level up
to its core number, which is at most its degree: linear in all.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, semiring
from graphblas.dtypes import BOOL, INT64
from numpy.typing import NDArray

from ..graph import prepare_undirected, row_counts
from ..grb import Cells, Rows, Scratch, bulk, cells, kernel, memory_errors, rows

# A wave's calls cost about 0.3 ms and up to 2 ns for every vertex of the graph; they save some
# 15 ns on each edge of the wave.
WAVE_EDGES, WAVE_SHARE = 20_000, 1 / 8


@memory_errors
def core_number(G: Any) -> Vector:
    """For each vertex, the largest k such that it is in a subgraph with all degrees at least k.

    The graph must be undirected. Weights and self-loops are ignored. Takes O(m + n) time.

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
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 2, 3], n=5, directed=False)
    >>> lg.core_number(G).to_dense()
    array([2, 2, 2, 1, 0])
    """
    G = prepare_undirected(G, "core_number")
    A, n = G.simple, G.n
    degree = row_counts(A)
    if not A.nvals:
        return degree
    edges, view, wide = rows(A), cells(degree), WAVE_EDGES + WAVE_SHARE * n
    # Peeled vertices are appended to the queue; those from ``done`` on still have their edges.
    remaining, queue = np.arange(n), np.empty(n, np.int64)
    level, done, queued, left = -1, 0, 0, n
    while True:
        level, done, queued, left = _peel_thin(
            edges, view, remaining, queue, level, done, queued, left, wide
        )
        if queued == n:
            return degree
        wave = _peel_wave(A, degree, queue[done:queued], level)
        view.attach()
        done, queued = queued, queued + len(wave)
        queue[done:queued] = wave


def _peel_wave(A: Matrix, degree: Vector, wave: NDArray[np.int64], level: int) -> NDArray[np.int64]:
    """Remove the edges of a wave, and return the vertices that this brings down to the level."""
    with Scratch() as scratch:
        peeled, lost, left = (scratch.vector(kind, degree.size) for kind in (BOOL, INT64, INT64))
        bulk.pattern(peeled, wave)
        lost << peeled.vxm(A, semiring.plus_pair[INT64])
        left << degree.ewise_mult(lost, binary.first)
        left << left.select(">", level)
        left << left.ewise_mult(lost, binary.minus)
        left << binary.max(left, level)
        degree(binary.second) << left
        left << left.select("==", level)
        return bulk.indices(left)


@kernel
def _peel_thin(
    A: Rows,
    degree: Cells,
    remaining: NDArray[np.int64],
    queue: NDArray[np.int64],
    level: int,
    done: int,
    queued: int,
    left: int,
    wide: float,
) -> tuple[int, int, int, int]:
    """Peel until every vertex is queued, or those queued have ``wide`` edges between them."""
    while queued < len(queue) and (queued - done) * level < wide:
        if done < queued:
            for v in A.row(queue[done]):
                before = degree[v]
                if before > level:
                    degree[v] = before - 1
                    if before - 1 == level:
                        queue[queued] = v
                        queued += 1
            done += 1
            continue
        level, scanned, left = level + 1, left, 0
        for place in range(scanned):
            v = remaining[place]
            if degree[v] == level:
                queue[queued] = v
                queued += 1
            elif degree[v] > level:
                remaining[left] = v
                left += 1
    return level, done, queued, left
