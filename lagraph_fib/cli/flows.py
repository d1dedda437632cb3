"""The commands for flows, on a DIMACS problem or on any graph."""

from __future__ import annotations

import math
from argparse import ArgumentTypeError, Namespace
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary

import lagraph_fib as lg

from ..errors import for_shell
from ..graph import prepare
from ..grb import where
from .job import Job, refuse_vertices
from .messages import counted
from .options import number


class _ProblemJob(Job):
    """A DIMACS file, which states the whole problem."""

    def _load(self) -> Any:
        self.problem = lg.read_flow(self._arguments.file, encoding=self._arguments.encoding)
        return self.problem.labels


def _stated(arguments: Namespace, needed: str) -> _ProblemJob:
    refuse_vertices(arguments, f"without {needed}, the file is DIMACS and numbers its vertices")
    try:
        return _ProblemJob(arguments)
    except lg.FormatError as error:
        raise lg.GraphError(
            f"{for_shell(error)}; a file that is not DIMACS needs {needed}"
        ) from None


def max_flow(arguments: Namespace) -> None:
    job: Job
    result: Any
    if arguments.source is None and arguments.target is None:
        job = stated = _stated(arguments, "--source and --target")
        if stated.problem.source is None:
            raise lg.GraphError("this problem has costs and no sink; use min-cost-flow")
        capacity, result = stated.problem.capacity, stated.problem.solve()
    elif arguments.source is None or arguments.target is None:
        raise lg.GraphError("give both --source and --target, or a DIMACS .max file and neither")
    else:
        arguments.duplicates = arguments.duplicates or "sum"  # parallel capacities add up
        job = Job(arguments)
        job.pass_through_zones()
        capacity = job.graph
        result = lg.maximum_flow(capacity, job.source(), job.vertex(arguments.target))
    if arguments.cut:
        crossing = _crossing(prepare(capacity).weights, result.cut)
        arcs = job.edge_rows("capacity", crossing, once=False)
        job.summary(f"a cut of {counted(len(arcs), 'arc')} and capacity {result.value}")
    else:
        arcs = job.edge_rows("flow", result.flow, once=False)
        job.summary(f"a flow of {result.value} on {counted(len(arcs), 'arc')}")


def _crossing(capacity: Matrix, side: Vector) -> Matrix:
    """The arcs that leave one side of a cut."""
    inside = where(side, "!=", False).new()
    outside = Vector(bool, side.size)
    outside(~inside.S) << True
    leaving = inside.diag().mxm(capacity, "any_second").new(capacity.dtype)
    return leaving.mxm(outside.diag(), "any_first").new(capacity.dtype)


def min_cost_flow(arguments: Namespace) -> None:
    job: Job
    result: Any
    arcs: Any
    if (arguments.supply, arguments.capacity, arguments.cost) == (None, None, None):
        job = stated = _stated(arguments, "--supply")
        if stated.problem.cost is None:
            raise lg.GraphError("this problem has a sink and no costs; use max-flow")
        result = stated.problem.solve()
        arcs = [arc for arc in stated.problem.arc_flows(result) if arc[2]]
        job.blocks(["from", "to", "flow"], [list(zip(*arcs, strict=True))] if arcs else [])
    else:
        job, result = _table_flow(arguments)
        arcs = job.edge_rows("flow", result.flow, once=False)
    job.summary(f"flow on {counted(len(arcs), 'arc')}; total cost {result.cost}")


def _table_flow(arguments: Namespace) -> tuple[Job, Any]:
    if arguments.capacity is not None and "-" in (arguments.file, arguments.vertices):
        raise lg.GraphError("--capacity reads the file twice, so it cannot be standard input")
    if arguments.cost is not None and arguments.weight not in (None, arguments.cost):
        raise lg.GraphError(
            "the weights are the costs; give --cost without --weight or --unweighted"
        )
    arguments.weight = arguments.cost or arguments.weight
    arguments.duplicates = arguments.duplicates or "error"  # one arc cannot stand for two costs
    job = Job(arguments)
    job.pass_through_zones()
    cost = job.graph.weights
    if arguments.capacity is None:
        capacity = job.graph.derived(binary.second[float](cost, math.inf).new(), job.graph.directed)
    else:
        capacity = job.read(weight=arguments.capacity)
    supply: list[int | float] = [0] * job.graph.n
    for vertex, amount in arguments.supply or ():
        try:
            supply[job.vertex(vertex)] += number(amount)
        except ArgumentTypeError as error:
            raise lg.GraphError(f"--supply {vertex}: {error}") from None
    return job, lg.min_cost_flow(capacity, cost, np.array(supply))
