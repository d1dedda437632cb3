"""The commands for shortest paths and assignment."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from itertools import accumulate, pairwise, starmap
from typing import Any

import numpy as np

import lagraph_fib as lg

from ..graph import Naming, label_list
from ..graph.masks import NO_MASKS
from ..paths.assignment import named_assignment
from ..search.problem import posed
from ..search.semirings import MIN_PLUS, SEMIRINGS, PathSemiring
from .job import Job, Output, name_fields, read_sides, values_at
from .messages import counted

_PAIRS_A_BLOCK = 1 << 20  # of an all-pairs result, copied out for printing at a time
_VALUE = {
    "min_plus": "length",
    "max_min": "width",
    "min_max": "heaviest edge",
    "max_times": "reliability",
}
_WORST = {name: f"with {value}" for name, value in _VALUE.items()} | {"min_plus": "at distance"}


def _refuse_semiring(semiring: PathSemiring, option: str) -> None:
    if semiring is not MIN_PLUS:
        raise lg.GraphError(f"{option} adds lengths up, so it takes no --semiring {semiring.name}")


def sssp(arguments: Namespace) -> None:
    job = Job(arguments)
    graph, sources, cutoff = job.graph, job.sources(), arguments.cutoff
    target = None if arguments.target is None else job.vertex(arguments.target)
    source = sources[0] if len(sources) == 1 else sources
    parents = arguments.parents or target is not None
    method, semiring = arguments.method, SEMIRINGS[arguments.semiring]
    if method == "auto":
        # Only Dijkstra's algorithm can stop early, and only without negative lengths.
        is_signed = semiring is MIN_PLUS and (graph.emin or 0) < 0
        method = "sssp" if is_signed or (target is None and cutoff is None) else "dijkstra"
    options = {"target": target, "cutoff": cutoff} if method == "dijkstra" else {}
    if method in ("sssp", "dijkstra"):
        options |= {"semiring": semiring.name, **job.masks, **job.zoning}
    else:
        _refuse_semiring(semiring, f"--method {method}")
        job.pass_through_zones(method)
        graph = job.open_graph
    paths = getattr(lg, method)(graph, source, parents=parents, **options)
    vertices, distances = paths.distance.to_coo()
    if target is not None:
        vertices = np.array(paths.path_to(target) or [], np.int64)
        distances = values_at(paths.distance, vertices)
    if cutoff is not None:
        ends = distances if target is None else distances[-1:].repeat(len(vertices))
        near = ends >= cutoff if semiring.is_max else ends <= cutoff
        vertices, distances = vertices[near], distances[near]
    columns = {"vertex": job.names[vertices], "distance": distances}
    if arguments.parents:
        columns["parent"] = job.names[values_at(paths.parent, vertices)]
    job.rows(columns)
    if target is None:
        job.summary(reached(job, vertices, distances, _WORST[semiring.name], semiring.is_max))
    elif len(vertices):
        edges = counted(len(vertices) - 1, "edge")
        job.summary(f"a path of {edges} and {_VALUE[semiring.name]} {distances[-1]}")
    else:
        job.summary(no_path(job, target, cutoff))


def route(arguments: Namespace) -> None:
    job = Job(arguments)
    source, target = job.source(), job.vertex(arguments.target)
    routes, semiring = _routes(job, source, target, arguments), SEMIRINGS[arguments.semiring]
    weights = posed(job.open_graph, semiring, NO_MASKS)[0].weights
    start = 0 if semiring is MIN_PLUS else semiring.identity(weights.dtype)
    distances = [
        list(accumulate(starmap(weights.get, pairwise(path)), semiring.extend, initial=start))
        for path in routes
    ]
    job.blocks(
        ["route", "vertex", "distance"],
        ([[k + 1] * len(path), job.names[path], distances[k]] for k, path in enumerate(routes)),
    )
    if routes:
        lengths = ", ".join(str(distance[-1]) for distance in distances)
        job.summary(f"{counted(len(routes), 'route')} of {_VALUE[semiring.name]} {lengths}")
    elif arguments.disjoint:
        job.summary(f"no two {arguments.disjoint}-disjoint routes lead to {job.labels[target]}")
    else:
        job.summary(no_path(job, target, None))


def _routes(job: Job, source: int, target: int, arguments: Namespace) -> list[list[int]]:
    graph, semiring = job.open_graph, SEMIRINGS[arguments.semiring]
    if arguments.disjoint:
        _refuse_semiring(semiring, "--disjoint")
        if arguments.k not in (None, 2):
            raise lg.GraphError("--disjoint finds two routes; leave out -k")
        job.pass_through_zones("--disjoint")
        pair = lg.disjoint_paths(graph, source, disjoint=arguments.disjoint).paths_to(target)
        return list(pair or ())
    if arguments.k == 0:
        raise lg.GraphError("-k must be at least 1")
    if arguments.k in (None, 1):
        best = lg.shortest_path(graph, source, target, semiring=semiring.name, **job.zoning)
        return [] if best is None else [best.vertices]
    _refuse_semiring(semiring, "-k")
    routes = lg.k_shortest_paths(graph, source, target, arguments.k, **job.zoning)
    return [found.vertices for found in routes]


def reached(job: Job, vertices: Any, distances: Any, measure: str, is_max: bool = False) -> str:
    summary = f"reached {len(vertices):,} of {counted(job.count, 'vertex', 'vertices')}"
    if not len(vertices):
        return summary
    farthest = distances.argmin() if is_max else distances.argmax()
    name = job.labels[int(vertices[farthest])]
    return f"{summary}; the farthest is {name}, {measure} {distances[farthest]}"


def no_path(job: Job, target: int, bound: Any) -> str:
    within = "" if bound is None else f" within {bound}"
    hint = " (edges are directed; --undirected adds their reverses)" * job.graph.directed
    return f"no path leads to {job.labels[target]}{within}{hint}"


def apsp(arguments: Namespace) -> None:
    job = Job(arguments)
    sources = job.sources() or None
    result = lg.all_pairs_shortest_paths(
        job.graph,
        sources,
        method=arguments.method,
        parents=arguments.parents,
        progress=job.progress,
        semiring=arguments.semiring,
        **job.masks,
        **job.zoning,
    )
    starts = job.names if sources is None else job.names[sources]

    def blocks() -> Iterator[list[Any]]:
        step = max(1, _PAIRS_A_BLOCK // max(1, job.graph.n))
        for first in range(0, len(starts), step):
            rows, ends, distances = result.distance[first : first + step, :].new().to_coo()
            block = [starts[first:][rows], job.names[ends], distances]
            if result.parent is not None:
                block.append(job.names[result.parent[first : first + step, :].new().to_coo()[2]])
            yield block

    job.blocks(["from", "to", "distance"] + ["parent"] * arguments.parents, blocks())
    pairs = (job.count if sources is None else len(sources)) * job.count
    job.summary(f"{result.distance.nvals:,} of {pairs:,} pairs have a path")


def assignment(arguments: Namespace) -> None:
    output = Output(arguments)
    costs = read_sides(arguments)
    sides = (Naming(len(names), label_list(names)) for names in (costs.rows, costs.columns))
    result = named_assignment(costs.matrix, arguments.maximize, *sides)
    rows, columns = result.match.to_coo()
    chosen = costs.matrix.from_coo(
        rows, columns, True, nrows=len(costs.rows), ncols=len(costs.columns)
    )
    paid = costs.matrix.dup(mask=chosen.S).to_coo()[2]
    output.rows(
        {
            "row": name_fields(costs.rows)[rows],
            "column": name_fields(costs.columns)[columns],
            "cost": paid.astype(np.int64) if paid.dtype == bool else paid,
        }
    )
    output.summary(f"matched {counted(len(rows), 'pair')}; total cost {result.cost}")
