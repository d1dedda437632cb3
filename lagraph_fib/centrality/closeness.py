"""Closeness centrality: how near a vertex is to those that can reach it.

If r other vertices reach v, at distances that sum to D, its score is (r/D) · (r/(n - 1)). The
second factor keeps a small component from outscoring a large one. With weights, one search of the
reversed graph gives r and D for its source. No distance is kept beyond its search.

Without weights, 64 searches advance together, each as one bit of a word: the next frontier is
q bor.band A, less the bits that a vertex has seen. Searches that arrive together share the work,
and each adds its term to r and D of every vertex that it reaches.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, select, semiring, unary
from numpy.typing import NDArray

from ..graph import PreparedGraph, graph_property, prepare
from ..grb import Cells, Scratch, as_csr, bulk, cells, full, kernel, memory_errors, values
from ..parallel.batches import Sources, over_sources
from ..paths.engine.search import Search
from .engine.weights import common_length, without_beaten_edges

WORD, WORD_BITS, ALL_BITS = dtypes.UINT64, 64, ~np.uint64(0)


@memory_errors
def closeness(
    G: Any, *, weighted: bool = True, progress: Any = False, executor: Any = None
) -> Vector:
    """For each vertex, the inverse of its mean distance, scaled by the share that can reach it.

    This is NetworkX's ``closeness_centrality``. On a directed graph the distances are those *to*
    the vertex; pass ``G.AT`` for those from it.

    Parameters
    ----------
    G : PreparedGraph, or anything that Graph takes
    weighted : bool
        Whether weights are lengths. None may be negative.
    progress : bool or tqdm
        Show a bar.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where the searches run; by default on every core.

    Returns
    -------
    graphblas.Vector
        A full FP64 vector. A vertex whose distances sum to zero scores 0.

    Notes
    -----
    O(nm + n² log n) time, or O(nm + n²) without weights, and O(n) memory a core.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [1, 3], directed=False)
    >>> lg.closeness(G).to_dense().tolist()
    [0.4, 0.5, 0.2857142857142857]
    """
    G = prepare(G)
    length = common_length(G, weighted, "closeness")
    options = {"executor": executor, "progress": progress, "description": "closeness"}
    if length is None:
        reverse = G.derived(G.AT, directed=True) if G.directed else G
        reverse = without_beaten_edges(reverse, G.n)
        batches = over_sources(_weighted_sums, reverse, np.arange(G.n), **options)
    else:
        batches = over_sources(_level_sums, G, np.arange(G.n), batch_size=WORD_BITS, **options)
    with Scratch() as scratch:
        others, total = scratch.full(dtypes.FP64, G.n, -1), scratch.full(dtypes.FP64, G.n, 0)
        for _, sums in batches:
            for whole, part in zip((others, total), sums, strict=True):
                whole(binary.plus) << part
                part.clear()
        score = Vector.from_scalar(0.0, G.n)
        score(total.V) << (others / total) * (others / float(max(G.n - 1, 1))) / (length or 1.0)
        return score


def _weighted_sums(reverse: PreparedGraph, vertices: Sources) -> tuple[Vector, Vector]:
    """For each of the vertices, how many reach it and the sum of their distances."""
    count, total = (cells(full(dtypes.FP64, reverse.n, 0)) for _ in range(2))
    with Scratch() as scratch:
        search, n = Search(reverse, scratch), reverse.n
        for vertex in vertices.tolist():
            sums = _count_and_sum(search.settle(vertex), n, search.origin, search.unreached)
            count[vertex], total[vertex] = sums
    return count.vector, total.vector


@kernel
def _count_and_sum(distance: Any, n: int, origin: Any, unreached: Any) -> tuple[int, float]:
    count, total = 0, 0.0
    for vertex in range(n):
        length = distance[vertex]
        if length != unreached:
            count, total = count + 1, total + (length - origin)
    return count, total


def _level_sums(G: PreparedGraph, sources: Sources) -> tuple[Vector, Vector]:
    """For each vertex, how many of these sources reach it and the sum of their levels."""
    count, total = (cells(full(dtypes.FP64, G.n, 0)) for _ in range(2))
    bits = np.uint64(1) << np.arange(len(sources), dtype=np.uint64)
    with Scratch() as scratch:
        unseen, frontier = scratch.full(WORD, G.n, ALL_BITS), scratch.sparse(WORD, G.n)
        frontier.build(sources, bits)
        A, level = _all_bits(G), 0
        while bulk.nvals(frontier):
            _add_bit_counts(total, level, bulk.indices(frontier), values(frontier))
            bulk.assign(unseen, frontier, accum=binary.bxor[WORD])
            bulk.vxm(frontier, frontier, A, semiring.bor_band[WORD])
            bulk.ewise_mult(frontier, frontier, unseen, binary.band[WORD])
            bulk.select(frontier, frontier, select.valuene[WORD], 0)
            level += 1
        frontier << unseen.apply(unary.bnot)
        _add_bit_counts(count, 1, bulk.indices(frontier), values(frontier))
    return count.vector, total.vector


@graph_property
def _all_bits(G: PreparedGraph) -> Matrix:
    """The edges, each letting every bit through."""
    return as_csr(G.edges.apply(binary.second[WORD], right=ALL_BITS).new())


@kernel
def _add_bit_counts(total: Cells, factor: int, vertices: NDArray[np.int64], words: Cells) -> None:
    for position, vertex in enumerate(vertices):
        word, bits = words[position], 0
        while word:
            word &= word - np.uint64(1)
            bits += 1
        total[vertex] += factor * bits
