"""The assignment problem, by the Jonker-Volgenant algorithm.

Each column has a *price*, its dual variable, and each matched row holds a column of least cost plus
price. Augmenting row reduction matches most rows first. Each row that is left runs Dijkstra's
algorithm on the Fibonacci heap, over the reduced costs, as far as the nearest free column (Fredman
and Tarjan, section 4). The rows on that augmenting path move along it, and prices rise just enough
to keep every reduced cost non-negative. Free columns stay at price 0, which makes the result
optimal when there are more columns than rows.

Both stages (``engine/jonker_volgenant.py``) read the *core*: each row's few cheapest entries, which
bulk calls select. They read the other entries only where those could matter.

A huge cost can set a price or a row's least cost though no optimum takes it, and the small costs
beside it then lose their digits, or overflow. Such entries are left out, and the rest solved again.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from .. import tuning
from ..errors import InfeasibleError
from ..graph import Naming, arrays
from ..graph.compaction import has_wide_side, narrowed, sides, widened
from ..graph.layout import Column, Layout, Share, Value
from ..graph.results import Result
from ..graph.wording import counted
from ..grb import Scratch, bulk, entry_point, largest, rows, where
from ..grb.totals import exact_total
from .engine.jonker_volgenant import MATCHED, OVER_BUDGET, OVERFLOW, Solver, new_solver
from .reduced import shift

# Costs are measured from their row's least, and cut off at twice this. Lengths and prices are
# checked against it, so the sum of a length, a cost and a price fits, and a cut-off cost is unused.
ROOM = {dtypes.INT64: 2**61, dtypes.FP64: 2.0**1021}
SAMPLED_ROWS = 32  # enough to estimate the size of the core to within a tenth
# A cost is huge if it is this many times the sum of the matched costs' absolute values.
HUGE = 2**10


@dataclass(frozen=True, eq=False, repr=False)
class Assignment(Result):
    """An optimal matching of rows to columns.

    Attributes
    ----------
    match : Vector
        The column of each matched row.
    cost : int or float
        The sum of the matched entries.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> import numpy as np
    >>> best = lg.assignment(np.array([[4, 1], [2, 0]]), maximize=True)
    >>> best.match.to_dict(), best.cost
    ({0: 0, 1: 1}, 4)
    """

    match: Vector
    cost: Any

    _layout = Layout(
        (Column("match", "column"),), (Share("match", "rows matched"), Value("cost")), axes=("row",)
    )


@entry_point
def assignment(cost: Any, *, maximize: bool = False) -> Assignment:
    """Match the whole of a matrix's shorter side at least cost, by Jonker-Volgenant.

    It takes O(n² log n + nm) time.

    Parameters
    ----------
    cost : graphblas.Matrix, SciPy sparse array, 2-D array or DataFrame
        Of any shape, with costs of any sign. A pair that has no entry, is masked or is +inf
        cannot be matched. False is 0. Of a side too wide to hold each index, such as one of
        2⁶⁰ rows, only those with an entry count; of two equal sides, the one with fewer is then
        the shorter.
    maximize : bool
        Find the greatest total instead. -inf then rules a pair out as well.

    Returns
    -------
    Assignment
        The column of each matched row, and the total cost.

    Raises
    ------
    InfeasibleError
        If the entries do not allow the shorter side to be matched whole.
    OverflowError
        If the total does not fit in INT64, or costs that compete differ by 2^61 or more.

    See Also
    --------
    maximum_matching : The most pairs, whatever they cost.

    References
    ----------
    .. [1] R. Jonker and A. Volgenant, "A shortest augmenting path algorithm for dense and sparse
       linear assignment problems", Computing 38, 1987.
    .. [2] M. Fredman and R. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", JACM 34(3), 1987.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> best = lg.assignment(gb.Matrix.from_dense([[4, 1, 3], [2, 0, 5]]))
    >>> best.match.to_dict(), best.cost
    ({0: 1, 1: 0}, 3)
    """
    if has_wide_side(cost):
        return _compact_assignment(arrays.uncompressed_values(cost, "cost"), maximize)
    return named_assignment(cost, maximize)


def _compact_assignment(cost: Matrix, maximize: bool) -> Assignment:
    row_names, column_names = sides(cost)
    with Scratch() as scratch:
        C = scratch.hold(narrowed(cost, row_names, column_names))
        # Empty places keep the longer side longer, so that the same side is matched whole.
        if cost.nrows < cost.ncols:
            C.resize(C.nrows, max(C.ncols, C.nrows + 1))
        elif cost.nrows > cost.ncols:
            C.resize(max(C.nrows, C.ncols + 1), C.ncols)
        best = named_assignment(C, maximize, row_names, column_names)
        match = widened(scratch.hold(best.match), row_names, values=column_names)
    return Assignment(match, best.cost, _naming=row_names if row_names.is_compacted else None)


class _Cells(Naming):
    """Names an entry by its row and column, for the error about a bad cost."""

    def __init__(self, rows: Naming, columns: Naming) -> None:
        super().__init__(0)
        self.rows, self.columns = rows, columns

    def edge(self, tail: int, head: int) -> str:
        return f"row {self.rows.text(tail)}, column {self.columns.text(head)}"

    def reported(self, vertices: Iterable[int]) -> list[Any]:
        row, column = vertices
        return [int(self.rows.outer(row)), int(self.columns.outer(column))]


def named_assignment(
    cost: Any, maximize: bool, row_names: Naming | None = None, column_names: Naming | None = None
) -> Assignment:
    """``assignment``, with the names that its errors give to rows and columns."""
    with Scratch() as scratch:
        cells = _Cells(row_names, column_names) if row_names and column_names else None
        keep = -math.inf if maximize else None
        matrix = arrays.value_matrix(cost, "cost", keep=keep, naming=cells)
        if matrix is not cost:
            scratch.hold(matrix)
        if maximize and matrix.dtype == dtypes.FP64:
            matrix = scratch.hold(where(matrix, "!=", -math.inf).new())
        height, is_tall = matrix.nrows, matrix.nrows > matrix.ncols
        C = scratch.hold(matrix.T.new()) if is_tall else matrix  # no more rows than columns
        solver, outcome = _matched(C, maximize, scratch)
        while (kept := _without_huge(C, maximize, solver, outcome, scratch)).nvals < C.nvals:
            C = kept
            solver, outcome = _matched(C, maximize, scratch)
        if outcome != MATCHED:
            words = ("column", "row") if is_tall else ("row", "column")
            names = (column_names if is_tall else row_names) or Naming(C.nrows)
            raise _failure(outcome, solver, words, names)
        pairs = bulk.pointers(solver.column_of.vector)
        row, column = pairs[::-1] if is_tall else pairs
        chosen = _entries(matrix, row, column, scratch)
        match = Vector(dtypes.INT64, height)
        bulk.build(match, row, column)
        return Assignment(match, exact_total(chosen, "the total cost"))


def _matched(cost: Matrix, maximize: bool, scratch: Scratch) -> tuple[Solver, int]:
    solver = new_solver(cost.nrows, cost.ncols, cost.dtype, scratch)
    return solver, _solve(solver, _excess(cost, maximize, scratch)) if cost.nrows else MATCHED


def _entries(A: Matrix, row: Any, column: Any, scratch: Scratch) -> Matrix:
    found = scratch.hold(Matrix.from_coo(row, column, 0, A.dtype, nrows=A.nrows, ncols=A.ncols))
    bulk.ewise_mult(found, A, found, binary.first[A.dtype])
    return found


def _without_huge(
    cost: Matrix, maximize: bool, solver: Solver, outcome: int, scratch: Scratch
) -> Matrix:
    """The costs, less any that are not matched and may have spoiled the outcome."""

    def matched_size(A: Matrix, solver: Solver) -> float:
        taken = _entries(A, *bulk.pointers(solver.column_of.vector), scratch)
        return float(scratch.hold(taken.apply("abs").new()).reduce_scalar().new().get(0))

    sign, whole = 1 if maximize else -1, cost.dtype == dtypes.INT64
    if whole and outcome == OVERFLOW:  # find out whether any matching can use a huge gain
        bound = sign * ROOM[cost.dtype] // HUGE
        is_gain = scratch.hold(cost.apply(">=" if maximize else "<=", bound).new(cost.dtype))
        trial, outcome = _matched(is_gain, True, scratch)
        if outcome != MATCHED or matched_size(is_gain, trial):
            return cost
        return scratch.hold(where(cost, "<" if maximize else ">", bound).new())
    if whole or outcome != MATCHED or not cost.nrows:
        return cost
    gain = sign * bulk.reduce(cost, (monoid.max if maximize else monoid.min)[cost.dtype])
    bound = max(gain, bulk.reduce(solver.row_dual.vector, monoid.max[cost.dtype])) / HUGE
    if bound <= matched_size(cost, solver):
        return cost
    return scratch.hold(where(scratch.hold(where(cost, "<", bound).new()), ">", -bound).new())


def _excess(cost: Matrix, maximize: bool, scratch: Scratch) -> Matrix:
    """How much worse each entry is than the best of its row, and if square, of its column too."""
    dtype, excess = cost.dtype, _compressed_like(cost, scratch)
    better, worse = (monoid.max, monoid.min) if maximize else (monoid.min, monoid.max)
    best = cost.reduce_rowwise(better).new()
    difference = semiring.min_minus if maximize else semiring.min_rminus
    bulk.mxm(excess, best.diag(), cost, difference[dtype])
    span = abs(bulk.reduce(cost, worse[dtype]) - bulk.reduce(best, better[dtype]))
    if span >= (cut_off := 2 * ROOM[dtype]):
        excess(scratch.hold(where(excess, "<", 0).new()).S) << cut_off  # these wrapped
        bulk.apply(excess, excess, binary.min[dtype], cut_off)
    elif cost.nrows == cost.ncols:
        best = excess.reduce_columnwise(monoid.min).new()
        bulk.mxm(excess, excess, best.diag(), semiring.min_minus[dtype])
    return excess.wait()


def _compressed_like(A: Matrix, scratch: Scratch) -> Matrix:
    matrix = scratch.hold(Matrix(A.dtype, *A.shape))
    matrix.ss.config.update(format="by_row", sparsity_control="sparse")
    return matrix


def _solve(solver: Solver, excess: Matrix) -> int:
    """Run both stages. Once reads beyond the core have cost as much as a new core, select one."""
    height, unreached, room = excess.nrows, largest(excess.dtype), ROOM[excess.dtype]
    with Scratch() as scratch:
        core = _compressed_like(excess, scratch)
        costs = rows(_select_core(core, solver, excess, excess)), rows(excess)
        solver.reduce_rows(costs[0], height, room)
        budget = height
        while (outcome := solver.augment(costs, height, budget, unreached, room)) == OVER_BUDGET:
            core << excess
            shift(core, (-solver.row_dual.vector).new(), (-solver.price.vector).new())
            costs = rows(_select_core(core, solver, excess, core)), costs[1]
            budget += budget // 2  # so that few cores are selected if none suits the costs
    return outcome


def _select_core(core: Matrix, solver: Solver, excess: Matrix, reduced: Matrix) -> Matrix:
    """The core: the entries of least reduced cost. Also set each row's ``core_limit``."""
    dtype, core_limit, bound = excess.dtype, solver.core_limit, _core_bound(reduced)
    if bound is None:
        bulk.fill(core_limit.vector, largest(dtype))
    else:
        bulk.apply(core_limit.vector, solver.row_dual.vector, binary.plus[dtype], bound)
        bulk.select(core, reduced, "<", bound)
        if reduced is not excess:
            bulk.ewise_mult(core, excess, core, binary.first[dtype])
    core_limit.attach()
    return excess if bound is None else core.wait()


def _core_bound(reduced: Matrix) -> Any:
    """The reduced cost below which entries are in the core, or ``None`` if most would be."""
    per_row = tuning.assignment_core()
    if reduced.nvals < 2 * per_row * reduced.nrows:
        return None
    picks = np.random.default_rng(0).integers(0, reduced.nrows, SAMPLED_ROWS)
    with Scratch() as scratch:
        sample = scratch.hold(reduced[picks, :].new()).to_coo(rows=False, columns=False)[2]
    size = per_row * SAMPLED_ROWS
    if len(sample) <= size:
        return None
    above = sample[sample > np.partition(sample, size)[size]]
    is_worthwhile = 2 * len(above) > len(sample) and above.min() < ROOM[reduced.dtype]
    return above.min() if is_worthwhile else None


def _failure(outcome: int, solver: Solver, sides: tuple[str, str], names: Naming) -> Exception:
    row, rivals = f"{sides[0]} {names.text(solver.state['row'])}", int(solver.state["settled"])
    if outcome == OVERFLOW:
        return OverflowError(
            f"the costs that {row} competes over differ by too much for "
            f"{solver.price.vector.dtype}; leave out the pairs that must not match instead of "
            "giving them a huge cost"
        )
    cause = f"{row} has no entry"
    if rivals:
        places = counted(rivals, sides[1], f"{sides[1]}s")
        cause = f"{rivals + 1:,} {sides[0]}s, {row} among them, have entries in only {places}"
    return InfeasibleError(f"not every {sides[0]} can be matched: {cause}; allow more pairs")
