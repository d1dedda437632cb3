"""The commands that give each vertex, edge or degree a number."""

from __future__ import annotations

import inspect
from argparse import Namespace
from functools import partial
from typing import Any

import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from ..graph import PreparedGraph
from .job import Job
from .messages import counted

# Of ``centrality``: the methods whose functions have other names, and the flags passed on to them.
_FUNCTIONS = {"eigenvector": "eigenvector_centrality", "triangle": "triangle_centrality"}
_PARAMETERS = ("alpha", "beta", "normalized", "weighted", "tol", "max_iter", "sample", "seed")
_LOCAL = ("degree", "triangle")  # the methods that follow no paths


def _report(job: Job, heading: str, scores: Vector) -> None:
    job.vertex_rows(heading, scores)
    _summarize(job, heading, scores)


def _summarize(job: Job, heading: str, scores: Vector) -> None:
    vertices, values = scores.to_coo()
    if len(values):
        best = int(values.argmax())
        vertex = int(vertices[best])
        highest = f"the highest is {values[best]:.6g}, at {job.labels[vertex]}"
        job.summary(f"mean {heading} {values.mean():.6g}; {highest}")


def centrality(arguments: Namespace) -> None:
    functions: dict[str, Any] = {
        method: _degree if method == "degree" else getattr(lg, _FUNCTIONS.get(method, method))
        for method in arguments.method.split(",")
    }
    takes = {method: inspect.signature(find).parameters for method, find in functions.items()}
    given = vars(arguments) | {"weighted": arguments.weighted or None}
    options = {key: given[key] for key in _PARAMETERS if given[key] is not None}
    unused = (key for key in options if not any(key in taken for taken in takes.values()))
    if refused := [f"--{key.replace('_', '-')}" for key in unused]:
        raise lg.GraphError(f"--method {arguments.method} takes no {' and no '.join(refused)}")
    _check_sample(arguments)
    job = Job(arguments)
    if walking := [method for method in functions if method not in _LOCAL]:
        job.pass_through_zones(f"--method {','.join(walking)}")
    options["progress"] = job.progress
    scores: dict[str, Vector] = {}
    for method, find in functions.items():
        found = find(job.graph, **{key: options[key] for key in options if key in takes[method]})
        if isinstance(found, Vector):
            scores[method] = found
        else:
            hubs, authorities = (Vector.from_dense(part.to_dense(0.0)) for part in found)
            scores |= {"hub": hubs, "authority": authorities}
    if len(scores) == 1:
        _report(job, *scores.popitem())
        return
    job.rows({"vertex": job.names} | {name: _cells(score) for name, score in scores.items()})
    for method in functions:
        if method in scores:
            _summarize(job, method, scores[method])


def _cells(score: Vector) -> Any:
    """A cell for each vertex, which is empty if it has no score."""
    vertices, values = score.to_coo()
    cells = np.full(score.size, "", object)
    cells[vertices] = values
    return cells


def _check_sample(arguments: Namespace) -> None:
    if arguments.sample == 0:
        raise lg.GraphError("--sample must be at least 1")
    if arguments.sample is None and arguments.seed is not None:
        raise lg.GraphError("--seed chooses a sample; give --sample too")


def _degree(graph: PreparedGraph) -> Vector:
    """The edges at each vertex, in and out."""
    return graph.out_degree.ewise_add(graph.in_degree).new() if graph.directed else graph.out_degree


def betweenness(arguments: Namespace) -> None:
    _check_sample(arguments)
    function: Any = lg.edge_betweenness if arguments.edges else lg.betweenness
    if arguments.sample is not None:
        if arguments.edges or arguments.source:
            other = "--edges" if arguments.edges else "--source"
            raise lg.GraphError(f"--sample scores vertices from random sources; leave out {other}")
        function = partial(function, sample=arguments.sample, seed=arguments.seed)
    job = Job(arguments)
    job.pass_through_zones()
    scores = function(
        job.graph,
        job.sources() or None,
        normalized=arguments.normalized,
        progress=job.progress,
        **job.masks,
    )
    if arguments.edges:
        values = job.edge_rows("betweenness", scores, once=not job.graph.directed)
        job.summary(f"{counted(len(values), 'edge')}; the highest is {values.max(initial=0):.6g}")
    else:
        _report(job, "betweenness", scores)


def closeness(arguments: Namespace) -> None:
    job = Job(arguments)
    job.pass_through_zones()
    _report(job, "closeness", lg.closeness(job.graph, progress=job.progress))


def pagerank(arguments: Namespace) -> None:
    job = Job(arguments)
    sources = job.sources()
    job.pass_through_zones()
    ranks = lg.pagerank(
        job.graph,
        damping=arguments.damping,
        tol=arguments.tol,
        max_iter=arguments.max_iter,
        iterations=arguments.iterations,
        weighted=arguments.weighted,
        personalization=Vector.from_coo(sources, 1.0, size=job.graph.n) if sources else None,
        sinks=arguments.sinks,
    )
    _report(job, "pagerank", ranks)


def clustering(arguments: Namespace) -> None:
    job = Job(arguments)
    find = lg.square_clustering if arguments.squares else lg.local_clustering
    _report(job, "clustering", find(job.graph))


def cores(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.k is None:
        _report(job, "core", lg.core_number(job.graph))
    else:
        kept = job.edge_rows(None, lg.k_core(job.graph, arguments.k), once=True)
        job.summary(f"the {arguments.k}-core has {counted(len(kept), 'edge')}")


def jaccard(arguments: Namespace) -> None:
    job = Job(arguments)
    values = job.edge_rows("jaccard", lg.jaccard(job.graph), once=True)
    job.summary(f"{counted(len(values), 'edge')}; the highest is {values.max(initial=0):.6g}")


def rich_club(arguments: Namespace) -> None:
    job = Job(arguments)
    degrees, densities = lg.rich_club(job.graph).to_coo()
    job.rows({"degree": degrees, "density": densities})


def diameter(arguments: Namespace) -> None:
    job = Job(arguments)
    job.pass_through_zones()
    job.rows({"diameter": [lg.diameter(job.graph)]})
