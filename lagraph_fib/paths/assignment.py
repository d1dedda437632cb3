"""The assignment problem by shortest augmenting paths (Fredman and Tarjan, section 4).

Each column has a price, and every matched row holds a column of least cost plus price. An
unmatched row runs Dijkstra's algorithm on the Fibonacci heap, over what each row would lose by
moving to another column, up to the nearest free column. The rows on that path move along it, and
prices rise just enough to keep every row content. Free columns stay at price 0, which is what
makes the result optimal when there are more columns than rows.

A few bids a row, Jonker and Volgenant's augmenting row reduction, match most rows beforehand.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring
from numpy.typing import NDArray

from ..errors import InfeasibleError
from ..graph import arrays
from ..graph.layout import Column, Layout, Share, Value
from ..graph.results import Result
from ..grb import (
    NONE,
    Cells,
    Rows,
    Scratch,
    as_csr,
    cells,
    kernel,
    kernel_methods,
    largest,
    memory_errors,
    rows,
)
from ..grb.totals import exact_total
from ..heaps.base import checked_capacity
from ..heaps.engine.fibonacci_trees import FibonacciTrees, new_fibonacci_trees

# Costs are measured from their row's least, and cut off at twice this. Lengths and prices are
# checked against it, so the sum of a length, a cost and a price fits, and a cut-off cost is unused.
ROOM = {dtypes.INT64: 2**61, dtypes.FP64: 2.0**1021}
# Each bid reads one row and matches it, where a search late on reads most of them.
BIDDING_ROUNDS, BIDS_PER_ROW = 2, 4
MATCHED, STUCK, OVERFLOW = range(3)


@dataclass(frozen=True, eq=False, repr=False)
class Assignment(Result):
    """An optimal matching of rows to columns.

    Attributes
    ----------
    match : Vector
        The column of each matched row.
    cost : int or float
        The sum of the matched entries.
    """

    match: Vector
    cost: Any

    _layout = Layout(
        (Column("match", "column"),), (Share("match", "rows matched"), Value("cost")), axes=("row",)
    )


@memory_errors
def assignment(cost: Any, *, maximize: bool = False) -> Assignment:
    """Match the whole of a matrix's shorter side at least cost, in O(n² log n + nm).

    Parameters
    ----------
    cost : graphblas.Matrix, SciPy sparse array or 2-D NumPy array
        Of any shape, with costs of any sign. A pair that has no entry, or +inf, cannot be matched.
    maximize : bool
        Find the greatest total instead. -inf then rules a pair out as well.

    Raises
    ------
    InfeasibleError
        If the entries do not allow the shorter side to be matched whole.
    OverflowError
        If the total does not fit in INT64, or costs that compete differ by 2^61 or more.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> best = lg.assignment(gb.Matrix.from_dense([[4, 1, 3], [2, 0, 5]]))
    >>> best.match.to_dict(), best.cost
    ({0: 1, 1: 0}, 3)
    """
    with Scratch() as scratch:
        matrix = arrays.value_matrix(cost, "cost", keep=-math.inf if maximize else None)
        if maximize and matrix.dtype == dtypes.FP64:
            matrix = as_csr(matrix.select("!=", -math.inf).new())
        is_tall = matrix.nrows > matrix.ncols
        wide = as_csr(scratch.hold(matrix.T.new())) if is_tall else matrix
        sides = ("column", "row") if is_tall else ("row", "column")
        pairs = [np.arange(wide.nrows), _solve(wide, maximize, sides, scratch)]
    row, column = pairs[::-1] if is_tall else pairs
    chosen = Matrix.from_coo(row, column, True, nrows=matrix.nrows, ncols=matrix.ncols)
    match = Vector.from_coo(row, column, dtypes.INT64, size=matrix.nrows)
    return Assignment(match, exact_total(matrix.dup(mask=chosen.S), "the total cost"))


def _excess(cost: Matrix, maximize: bool, scratch: Scratch) -> Matrix:
    """How much worse each entry is than the best of its row."""
    best = cost.reduce_rowwise(monoid.max if maximize else monoid.min).new().diag()
    excess = scratch.hold(
        best.mxm(cost, semiring.min_minus if maximize else semiring.min_rminus).new()
    )
    cut_off = 2 * ROOM[cost.dtype]
    excess(scratch.hold(excess.select("<", 0).new()).S) << cut_off  # these wrapped
    excess << excess.apply(binary.min, right=cut_off)
    return as_csr(excess)


def _solve(
    cost: Matrix, maximize: bool, sides: tuple[str, str], scratch: Scratch
) -> NDArray[np.int64]:
    """The column of each row, for a matrix with at least as many columns as rows."""
    (height, width), dtype = cost.shape, cost.dtype
    if not height:
        return np.empty(0, np.int64)
    heap = new_fibonacci_trees(checked_capacity(width), dtype, scratch)
    price, outlay = (cells(scratch.full(dtype, size, 0)) for size in (width, height))
    column_of, row_of, via = (
        cells(scratch.full(int, size, NONE)) for size in (height, width, width)
    )
    settled, spare = np.empty((2, width), np.int64)
    market = _Market(heap, price, outlay, column_of, row_of, via, settled, spare)
    excess = rows(_excess(cost, maximize, scratch))
    outcome, row, rivals = market.match_all(excess, height, largest(dtype), ROOM[dtype])
    if outcome == OVERFLOW:
        raise OverflowError(
            f"the costs that {sides[0]} {row} competes over differ by too much for {dtype}; leave "
            "out the pairs that must not match instead of giving them a huge cost"
        )
    if outcome == STUCK:
        cause = f"{sides[0]} {row} has no entry"
        if rivals:
            cause = (
                f"{rivals + 1} {sides[0]}s, {sides[0]} {row} among them, have entries in only "
                f"{rivals} {sides[1]}{'s' * (rivals > 1)}"
            )
        raise InfeasibleError(f"not every {sides[0]} can be matched: {cause}; allow more pairs")
    return market.column_of.vector.to_dense()


@kernel_methods
class _Market(NamedTuple):
    heap: FibonacciTrees  # of matched columns, by the length of the way to them
    price: Cells  # of each column
    outlay: Cells  # cost plus price, for each matched row
    column_of: Cells
    row_of: Cells
    via: Cells  # the row that would move to each column
    settled: NDArray[np.int64]
    spare: NDArray[np.int64]

    @kernel
    def match_all(self, cost: Rows, height: int, unreached: Any, room: Any) -> tuple[int, int, int]:
        """The outcome, the last row tried, and how many columns its search settled."""
        bids = 0
        for _ in range(BIDDING_ROUNDS):
            for first in range(height):
                bids += BIDS_PER_ROW
                row = first if self.column_of[first] == NONE else NONE
                while row != NONE and bids:
                    row, bids = self.bid(cost, row, room), bids - 1
        for row in range(height):
            if self.column_of[row] == NONE:
                free, length, count = self.search(cost, row, unreached, room)
                if free == NONE and length == unreached:
                    return STUCK, row, count
                if length >= room or not self.raise_prices(count, length, unreached, room):
                    return OVERFLOW, row, count
                self.outlay[row] = length
                while free != NONE:
                    mover = self.via[free]
                    self.row_of[free] = mover
                    self.column_of[mover], free = free, self.column_of[mover]
        return MATCHED, height, 0

    @kernel
    def bid(self, cost: Rows, row: int, room: Any) -> int:
        """Give a row its best column, at the price where its second best would do as well.

        Return the row that this displaces, if the price rose.
        """
        best = runner_up = NONE
        least = second = room
        for column in cost.row(row):
            if cost.value() < second:
                outlay = cost.value() + self.price[column]
                if outlay < least:
                    best, runner_up, least, second = column, best, outlay, least
                elif outlay < second:
                    runner_up, second = column, outlay
        if best == NONE or (runner_up == NONE and self.row_of[best] != NONE):
            return NONE  # no bound on its bid: left to the search
        if self.row_of[best] != NONE and least == second:
            best = runner_up
        loser = self.row_of[best]
        outlay = least if runner_up == NONE else second
        self.price[best] += outlay - least
        self.row_of[best], self.column_of[row], self.outlay[row] = row, best, outlay
        if loser != NONE:
            self.column_of[loser], self.outlay[loser] = NONE, 0
        return loser if outlay > least else NONE

    @kernel
    def search(self, cost: Rows, row: int, unreached: Any, room: Any) -> tuple[int, Any, int]:
        """The nearest free column, its distance, and how many columns were settled on the way."""
        heap, key = self.heap, self.heap.key
        free, bound, count, scanned = NONE, unreached, 0, 0
        here = self.outlay[row]  # 0
        while True:
            base = here - self.outlay[row]
            for column in cost.row(row):
                length = base + cost.value()
                if length >= bound:  # prices only add to it
                    continue
                length = max(length + self.price[column], here)  # rounding must not undercut
                if length >= bound or length >= key[column]:
                    continue
                self.via[column] = row
                if self.row_of[column] == NONE:
                    free, bound = column, length
                elif key[column] != unreached:
                    heap.decrease_key(column, length)
                elif length > here:
                    heap.insert(column, length)
                else:  # a tie with the least key need not pass through the heap
                    key[column], self.settled[count] = length, column
                    count += 1
            if here == bound or (scanned == count and heap.size() == 0):
                return free, bound, count
            if scanned == count:
                nearest = heap.extract_min()
                here = key[nearest]
                if here >= min(bound, room):
                    key[nearest] = unreached
                    return free, min(here, bound), count
                self.settled[count] = nearest
                count += 1
            row = self.row_of[self.settled[scanned]]
            scanned += 1

    @kernel
    def raise_prices(self, count: int, length: Any, unreached: Any, room: Any) -> bool:
        """End a search of this length; return False if a price leaves the room."""
        key, queued = self.heap.key, self.heap.size()
        self.heap.clear(self.spare)
        for position in range(queued):
            key[self.spare[position]] = unreached
        for position in range(count):
            column = self.settled[position]
            rise, key[column] = length - key[column], unreached
            self.price[column] += rise
            self.outlay[self.row_of[column]] += rise
            if self.outlay[self.row_of[column]] >= room:
                return False
        return True
