"""Markov clustering (van Dongen): let a random walk's flow spread, and favour the strong flows.

T is the walk's matrix, with a loop at each vertex and rows that sum to 1. A round is

    T ← T plus.times T      expansion: two steps at once
    T ← T ^ r               inflation: each entry to a power, and the rows scaled to 1 again

with the tiny entries pruned. A row whose flow is spread so thinly that it would lose much of it
recovers its largest entries. In the end each vertex's flow runs to an attractor, and those with
the same attractor form a cluster.
"""

from __future__ import annotations

import math
from typing import Any

from graphblas import Matrix, Vector, binary, monoid, semiring, unary
from graphblas.dtypes import FP64, INT64

from ..errors import Advice, ConvergenceError, GraphError
from ..graph import (
    PreparedGraph,
    checks,
    in_user_indices,
    prepare,
    refuse_negative_weights,
    warn_of_parallel_edges,
)
from ..graph.aliases import GraphLike
from ..graph.indicator import indicator
from ..grb import Indices, Scratch, bulk, entry_point, release, where
from ..grb.memory import require_memory
from ..parallel.blocks import blocks_by_work
from ..structure.components import connected_components
from .engine.level import safe_weights

SETTLED = 1e-8  # the most that a row's focus may change in the last round
TIE = 1e-6  # flows this close are equal
# If pruning leaves a row less than LEAST_KEPT of its flow, it recovers up to RECOVERED entries,
# but none below FAINTEST times its largest.
LEAST_KEPT, RECOVERED, FAINTEST = 0.9, 128, 0.01
BYTES_AN_ENTRY = 64  # in the old T, the blocks of the new, those joined, and their squares


@entry_point
@in_user_indices(of_vertices=True)
def markov_clustering(
    G: GraphLike, *, inflation: float = 2.0, prune: float = 1e-4, max_iter: int = 100
) -> Vector:
    """Split a graph into clusters in which a random walk stays for long.

    Each round squares the walk's matrix and raises its entries to a power [1]_.

    Parameters
    ----------
    G : Graph or matrix
        The walk follows the edges' direction, in proportion to their weights, which must not be
        negative. A vertex without a self-loop gets one as heavy as its heaviest edge.
    inflation : float
        The power, above 1. More gives smaller clusters, in fewer rounds.
    prune : float
        From 0 to 1. A smaller share of a vertex's flow is dropped, but a vertex that would lose
        over a tenth of it keeps up to 128 of its largest shares, down to a hundredth of the first.
        More saves time and memory.
    max_iter : int
        The most rounds.

    Returns
    -------
    Vector
        A full INT64 vector: for each vertex, the smallest index in its cluster.

    Raises
    ------
    NegativeWeightError
        If a weight is negative. To ignore the weights, pass ``G.A.apply("one")``.
    ConvergenceError
        If the flow has not settled in ``max_iter`` rounds.

    See Also
    --------
    leiden, label_propagation

    Notes
    -----
    A row has at most k = max(1 / ``prune``, 128) entries, so a round takes O(n k²) time at worst.
    On a large graph of small diameter, raise ``prune`` or use ``leiden``. Where all vertices look
    alike, as along an unweighted path, rounding decides the clusters.

    References
    ----------
    .. [1] S. van Dongen, "Graph clustering by flow simulation", PhD thesis, University of Utrecht,
       2000.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], directed=False)
    >>> lg.markov_clustering(G).to_dense()
    array([0, 0, 0, 3, 3, 3])
    """
    G = prepare(G, duplicates="sum")
    if not 1 < (inflation := checks.number(inflation, "inflation")) < math.inf:
        raise GraphError(f"inflation must be above 1 and finite, not {inflation}")
    prune = float(checks.number(prune, "prune", 0, 1))
    rounds = checks.whole_number(max_iter, "max_iter", 1)
    refuse_negative_weights(G, "markov_clustering")
    warn_of_parallel_edges(G, "markov_clustering")
    if G.n == 0:
        return Vector(INT64, 0)
    with Scratch() as scratch:
        T = scratch.hold(_walk(G, prune))
        focus = scratch.hold(_focus(T))
        for _ in range(rounds):
            before, T = T, scratch.hold(_next_round(T, float(inflation), prune))
            shift, focus = focus, scratch.hold(_focus(T))
            shift(binary.minus) << focus
            shift << unary.abs(shift)
            # Flow can go round a directed cycle for ever, so T itself need not stand still.
            if bulk.reduce(shift, monoid.max[FP64]) <= SETTLED:
                labels = _clusters(T, G)
                if labels.isequal(scratch.hold(_clusters(before, G))):
                    return labels
            release(before)
            release(shift)
    raise ConvergenceError(
        f"the flow of markov_clustering has not settled in {rounds} rounds",
        _advice=Advice("raise max_iter or inflation", "raise --inflation"),
    )


def _walk(G: PreparedGraph, prune: float) -> Matrix:
    with Scratch() as scratch:
        T = where(safe_weights(G, scratch), ">", 0).new()
        loop = scratch.full(FP64, G.n, 1)
        loop(binary.second) << T.reduce_rowwise(monoid.max)
        T(binary.first) << scratch.hold(loop.diag())
    _prune(T, prune)
    return T


def _next_round(T: Matrix, inflation: float, prune: float) -> Matrix:
    """A block of rows at a time, since T T can be far larger before it is pruned."""
    with Scratch() as scratch:
        tiles, entries = [], 0
        for block in blocks_by_work(T, T):
            tile = scratch.hold(T[block, :].new())
            tile << tile.mxm(T, semiring.plus_times)  # expansion
            _divide_rows(tile, monoid.max)  # so that no row vanishes in the power
            tile << (tile.ewise_mult(tile) if inflation == 2 else binary.pow(tile, inflation))
            _prune(tile, prune)
            tiles.append([tile])
            entries += tile.nvals
            require_memory(BYTES_AN_ENTRY * entries, "the flow", "raise prune or inflation")
        whole = Matrix(FP64, *T.shape)
        whole.ss.concat(tiles)
        return whole


def _prune(T: Matrix, prune: float) -> None:
    """Drop the shares up to ``prune``, unless a row needs them, and scale the rows to 1."""
    _divide_rows(T, monoid.plus)
    with Scratch() as scratch:
        left = scratch.full(FP64, T.nrows, 0)
        kept = scratch.hold(where(T, ">", prune).new())
        left(binary.plus) << kept.reduce_rowwise(monoid.plus)
        if len(drained := bulk.indices(scratch.hold(where(left, "<", LEAST_KEPT).new()))):
            kept(binary.first) << T.ewise_mult(_largest(T, drained, scratch), binary.first)
        T << kept
    _divide_rows(T, monoid.plus)


def _largest(T: Matrix, rows: Indices, scratch: Scratch) -> Matrix:
    """The places of the largest entries of some rows.

    Of equal ones it takes the first, so that vertices which are alike keep the same neighbours.
    """
    part = scratch.hold(T[rows, :].new())
    _divide_rows(part, monoid.max)
    part << where(part, ">=", FAINTEST)
    columns = scratch.hold(part.ss.sort(binary.gt, values=False)[1])
    columns.resize(len(rows), min(RECOVERED, T.ncols))
    row, _, column = columns.to_coo(columns=False)
    return scratch.hold(Matrix.from_coo(rows[row], column, True, nrows=T.nrows, ncols=T.ncols))


def _divide_rows(T: Matrix, norm: Any) -> None:
    """T = diag(⊕ⱼ T(:, j))⁻¹ T"""
    with Scratch() as scratch:
        D = scratch.hold(scratch.hold(T.reduce_rowwise(norm).new()).diag())
        T << D.mxm(T, semiring.any_rdiv)


def _clusters(T: Matrix, G: PreparedGraph) -> Vector:
    """Join each vertex to the first of those that get most of its flow."""
    with Scratch() as scratch:
        most = scratch.hold(T.dup())
        _divide_rows(most, monoid.max)
        most << where(most, ">=", 1 - TIE)
        first = most.mxv(scratch.full(bool, G.n, True), semiring.ss.min_secondi[INT64]).new()
        joins = scratch.hold(indicator(scratch.hold(first).to_dense(), G.n))
        return connected_components(G.derived(joins, True))


def _focus(T: Matrix) -> Vector:
    """Σⱼ T(i, j)² for each row: 1 / k once its flow is split evenly among k attractors."""
    with Scratch() as scratch:
        return scratch.hold(T.ewise_mult(T).new()).reduce_rowwise(monoid.plus).new()
