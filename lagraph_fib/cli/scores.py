"""The commands that give each vertex a number."""

from __future__ import annotations

from argparse import Namespace

from graphblas import Vector

import lagraph_fib as lg

from .job import Job
from .messages import counted


def _report(job: Job, heading: str, scores: Vector) -> None:
    values = job.vertex_rows(heading, scores)
    if len(values):
        best = int(values.argmax())
        highest = f"the highest is {values[best]:.6g}, at {job.labels[best]}"
        job.summary(f"mean {heading} {values.mean():.6g}; {highest}")


def betweenness(arguments: Namespace) -> None:
    job = Job(arguments)
    function = lg.edge_betweenness if arguments.edges else lg.betweenness
    scores = function(
        job.graph, job.sources() or None, normalized=arguments.normalized, progress=job.progress
    )
    if arguments.edges:
        values = job.edge_rows("betweenness", scores)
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
    _report(job, "clustering", lg.local_clustering(job.graph))


def cores(arguments: Namespace) -> None:
    job = Job(arguments)
    _report(job, "core", lg.core_number(job.undirected()))
