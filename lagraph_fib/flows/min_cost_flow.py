"""Minimum-cost flow by capacity scaling (Fredman and Tarjan, section 6).

``engine/capacity_scaling.py`` is the algorithm, on integers. This file converts the problem to
integers that cannot overflow, setting aside huge capacities and costs (``engine/fixed_point.py``).
It then checks that those make no difference to the answer, and otherwise tries a wider scale.
"""

from __future__ import annotations

import gc
from dataclasses import dataclass, replace
from typing import Any

from graphblas import Matrix, Vector, binary, dtypes, monoid

from ..errors import NegativeCycleError, UnboundedError
from ..graph import in_user_indices
from ..graph.aliases import GraphLike
from ..graph.layout import Column, Count, Draw, Layout, Value
from ..grb import INT64_MAX, Scratch, entry_point, full, where
from .engine.by_row import FlowByRow, shares_of
from .engine.capacities import listed, unlimited
from .engine.capacity_scaling import Scaling
from .engine.closed_arcs import potentials_with
from .engine.fixed_point import Scale, amount_scales, cost_scales
from .engine.problem import Problem, checked_problem
from .engine.shortest_paths import BOUND


@dataclass(frozen=True, eq=False, repr=False)
class MinCostFlow(FlowByRow):
    """A cheapest flow, and the potentials that prove it so.

    Attributes
    ----------
    cost : int or float
        The sum of flow times cost; an exact ``int`` if capacities, costs and supplies are integers.
    flow : Matrix
        n by n: the amount on each arc that carries any. INT64 if capacities and supplies are
        integers, else FP64.
    potential : Vector
        Full. The reduced cost ``cost[u, v] + potential[u] - potential[v]`` is at least 0 on every
        arc that has residual capacity, and at most 0 on every arc that carries flow.

    See Also
    --------
    min_cost_flow

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> capacity, cost = (lg.Graph.from_edges([0], [1], [weight]) for weight in (5, 2))
    >>> best = lg.min_cost_flow(capacity, cost, [3, -3])
    >>> best.cost, best.flow.to_dicts()
    (6, {0: {1: 3}})
    """

    cost: Any
    flow: Matrix
    potential: Vector

    _layout = Layout(
        (Column("flow", draw=Draw.COLOURS), Column("potential")),
        (Value("cost"), Count("flow", "arc", "arcs")),
        axes=("from", "to"),
    )


@entry_point
@in_user_indices()
def min_cost_flow(capacity: GraphLike, cost: GraphLike, supply: Any = None) -> MinCostFlow:
    """The cheapest flow that meets the supplies and demands.

    Parameters
    ----------
    capacity : Graph or matrix
        Its entries are the arcs, with capacities of at least 0; +inf is no limit. Opposite arcs and
        self-loops are arcs of their own. A Graph brings its labels. If both Graphs have the same
        rows, as ``with_weights`` gives them, each row is an arc with its own capacity and cost.
    cost : Graph or matrix
        Of the same size: the cost of a unit on each arc, of any sign. It is 0 without an entry, and
        +inf closes the arc.
    supply : Vector, array, dict or Series, optional
        Flow out less flow in at each vertex: negative for a demand, and 0 where none is given.

    Returns
    -------
    MinCostFlow
        The total ``.cost``, the ``.flow`` on each arc, and a ``.potential`` that proves it
        cheapest.

    Raises
    ------
    InfeasibleError
        If the supplies do not add up to 0, or cannot get through. Its ``vertices`` are then a set
        whose net supply or demand is more than its edges can carry.
    UnboundedError
        If a cycle of negative cost has no limit. Its ``vertices`` are that cycle.
    OverflowError
        If the total does not fit in INT64, or integer amounts or path costs reach 2^61.

    See Also
    --------
    maximum_flow, read_flow, assignment

    Notes
    -----
    The method is capacity scaling [1]_, with Dijkstra's algorithm on a Fibonacci heap [2]_. It
    takes O(m (m + n log n) log U) time for amounts up to U.

    Floats are solved as integers, in units of a power of two, so the run always ends. Amounts keep
    60 bits of their total, and costs up to 53 bits of the greatest. Float supplies need to balance
    only up to rounding. A huge capacity or cost, such as 10¹⁸ for "no limit" or "never", is set
    aside unless the answer needs it, and so takes no digits from the rest.

    References
    ----------
    .. [1] J. Edmonds and R. M. Karp, "Theoretical improvements in algorithmic efficiency for
       network flow problems", Journal of the ACM 19(2), 1972.
    .. [2] M. L. Fredman and R. E. Tarjan, "Fibonacci heaps and their uses in improved network
       optimization algorithms", 1987.

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> arcs = [0, 0, 1], [1, 2, 2]
    >>> capacity = gb.Matrix.from_coo(*arcs, [2, 9, 2], nrows=3, ncols=3)
    >>> cost = gb.Matrix.from_coo(*arcs, [1, 5, 1], nrows=3, ncols=3)
    >>> best = lg.min_cost_flow(capacity, cost, [3, 0, -3])
    >>> best.cost, best.flow.to_dicts()
    (9, {0: {1: 2, 2: 1}, 1: {2: 2}})
    """
    try:
        return _cheapest(checked_problem(capacity, cost, supply))
    finally:
        gc.collect(1)  # frees the dozens of temporary vectors by arc, which are young objects


def _cheapest(problem: Problem) -> MinCostFlow:
    if problem.capacity.dtype == dtypes.FP64:
        _refuse_unbounded(problem)
    flow, potential = _solve(problem)
    total = problem.total_cost(flow)
    matrix, shares = problem.matrix(flow, binary.plus), None
    if problem.rows is not None:
        arcs, amounts = flow.to_coo()
        tails, heads = (end[arcs] for end in problem.ends)
        shares = shares_of(matrix, tails, heads, problem.rows[arcs], amounts)
    by_row: dict[str, Any] = {
        "_table": problem.table,
        "_parallel": shares,
        "_adds_rows": problem.adds_rows,
    }
    return MinCostFlow(total, matrix, potential, _naming=problem.naming, **by_row)


def _refuse_unbounded(problem: Problem) -> None:
    try:
        problem.potentials(problem.cost.dup(mask=unlimited(problem.capacity).S))
        return
    except NegativeCycleError as error:
        cycle = error.cycle
    _solve(replace(problem, cost=full(dtypes.INT64, problem.cost.size, 0)))  # is there any flow?
    raise UnboundedError(
        f"the cost is unbounded: the cycle {listed([*cycle, cycle[0]], problem.naming, ' -> ')} "
        "has a negative cost, and every edge of it the capacity inf; give one of them a limit",
        vertices=cycle,
        _naming=problem.naming,
    )


class _LimitsMatter(Exception):
    """A capacity that was set aside is a real limit."""


def _solve(problem: Problem) -> tuple[Vector, Vector]:
    """The flow, on the arcs that carry any, and the potentials."""
    for amounts in amount_scales(problem.capacity, problem.supply):
        try:
            for costs in cost_scales(problem.cost, problem.supply.size):
                with Scratch() as scratch:
                    if answer := _attempt(problem, amounts, costs, scratch):
                        return answer
        except _LimitsMatter:
            continue
        raise OverflowError("the costs along a path reach 2^61, too much for INT64; use floats")
    raise OverflowError("the amounts that flow reach 2^61, too much for INT64; use floats")


def _first_potentials(problem: Problem, cost: Vector, uncapped: Vector) -> Vector | None:
    """Potentials under which no arc has a negative reduced cost, if there are any that fit.

    Otherwise they need hold only on the ``uncapped`` arcs, as the scaling can saturate the others.
    """
    for arcs in (cost, cost.dup(mask=uncapped.S)):
        try:
            potential = problem.potentials(arcs)
        except OverflowError:
            continue
        except NegativeCycleError as error:
            if arcs is cost:
                continue
            raise _LimitsMatter from error
        if potential.reduce(monoid.min).new().get(0) > -BOUND:
            return potential
    return None


def _attempt(
    problem: Problem, amounts: Scale, costs: Scale, scratch: Scratch
) -> tuple[Vector, Vector] | None:
    """The answer on one scale; ``None`` if the costs need another."""
    # Rounding up keeps a full arc full, and makes no cycle negative.
    capacity = amounts.to_units(problem.capacity, "ceil")
    cost = costs.to_units(problem.cost, "ceil")
    uncapped, closed = amounts.beyond(problem.capacity), costs.beyond(problem.cost)
    capacity(uncapped.S) << INT64_MAX
    residual = capacity.dup()
    residual(closed.S) << 0
    cost(closed.S) << 0
    start = _first_potentials(problem, cost.dup(mask=residual.V), uncapped)
    if start is None:
        return None
    supply = amounts.to_units(problem.supply, "round")
    solver = Scaling(problem.ends, residual, cost, supply, start, scratch)
    solver.run()

    over, under = (
        where(solver.excess, sign, 0).new().reduce(monoid.plus).new().get(0) for sign in "><"
    )
    if min(over, -under) > amounts.tolerance(problem.slack, supply.size):
        residual = capacity.ewise_mult(solver.flow, binary.minus).new()
        problem.refuse_if_blocked(solver.flow, residual, solver.excess)
        return None
    flow = amounts.from_units(where(solver.flow, ">", 0).new())
    if flow.ewise_mult(uncapped, binary.gt).new().reduce(monoid.lor).new().get(False):
        raise _LimitsMatter
    potential = potentials_with(closed.dup(mask=capacity.V), problem, solver, costs)
    if potential is None:
        return None
    return flow.ewise_mult(problem.capacity, binary.min).new(), potential
