"""The commands that give each vertex, edge or degree a number."""

from __future__ import annotations

import inspect
from argparse import Namespace
from typing import Any

from graphblas import Vector

import lagraph_fib as lg

from ..graph import PreparedGraph
from ..grb import bulk
from .job import Job
from .messages import counted

# Of ``centrality``: the methods whose functions have other names, and the flags passed on to them.
_FUNCTIONS = {"eigenvector": "eigenvector_centrality", "triangle": "triangle_centrality"}
_PARAMETERS = ("alpha", "beta", "normalized", "weighted", "tol", "max_iter")


def _report(job: Job, heading: str, scores: Vector) -> None:
    values = job.vertex_rows(heading, scores)
    if len(values):
        best = int(values.argmax())
        vertex = int(bulk.indices(scores)[best])
        highest = f"the highest is {values[best]:.6g}, at {job.labels[vertex]}"
        job.summary(f"mean {heading} {values.mean():.6g}; {highest}")


def centrality(arguments: Namespace) -> None:
    method = arguments.method
    find: Any = _degree if method == "degree" else getattr(lg, _FUNCTIONS.get(method, method))
    taken = inspect.signature(find).parameters
    given = vars(arguments) | {"weighted": arguments.weighted or None}
    options = {key: given[key] for key in _PARAMETERS if given[key] is not None}
    if refused := [f"--{key.replace('_', '-')}" for key in options if key not in taken]:
        raise lg.GraphError(f"--method {method} takes no {' and no '.join(refused)}")
    job = Job(arguments)
    if "progress" in taken:
        options["progress"] = job.progress
    scores = find(job.graph, **options)
    if isinstance(scores, Vector):
        _report(job, method, scores)
    else:
        hubs, authorities = (score.to_dense(0.0) for score in scores)
        job.rows({"vertex": job.names, "hub": hubs, "authority": authorities})


def _degree(graph: PreparedGraph) -> Vector:
    """The edges at each vertex, in and out."""
    return graph.out_degree.ewise_add(graph.in_degree).new() if graph.directed else graph.out_degree


def betweenness(arguments: Namespace) -> None:
    job = Job(arguments)
    function = lg.edge_betweenness if arguments.edges else lg.betweenness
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
    _report(job, "closeness", lg.closeness(job.graph, progress=job.progress))


def pagerank(arguments: Namespace) -> None:
    job = Job(arguments)
    sources = job.sources()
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
    job.rows({"diameter": [lg.diameter(job.graph)]})
