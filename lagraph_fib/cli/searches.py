"""The commands for breadth-first and depth-first search."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

import lagraph_fib as lg

from ..grb import where
from .job import Job, values_at
from .messages import counted
from .paths import no_path, reached


def bfs(arguments: Namespace) -> None:
    job = Job(arguments)
    sources = job.sources()
    job.pass_through_zones()
    if len(sources) > 1:
        _from_each(job, sources, arguments)
    elif arguments.target is not None:
        _to_target(job, sources[0], arguments)
    else:
        tree = lg.bfs(
            job.graph,
            sources[0],
            parents=arguments.parents,
            max_level=arguments.max_level,
            method=arguments.method,
            **job.masks,
        )
        vertices, levels = tree.level.to_coo()
        columns = {"vertex": job.names[vertices], "level": levels}
        if arguments.parents:
            columns["parent"] = job.names[values_at(tree.parent, vertices)]
        job.rows(columns)
        job.summary(reached(job, vertices, levels, "at level"))


def _from_each(job: Job, sources: list[int], arguments: Namespace) -> None:
    if arguments.parents or arguments.target is not None:
        raise lg.GraphError("--parents and --target need a single --source")
    levels = lg.multi_source_bfs(job.open_graph, sources)
    if arguments.max_level is not None:
        levels = where(levels, "<=", arguments.max_level).new()
    rows, vertices, values = levels.to_coo()
    job.rows({"source": job.names[sources][rows], "vertex": job.names[vertices], "level": values})
    job.summary(f"{len(sources):,} searches reached {len(values):,} vertices in all")


def _to_target(job: Job, source: int, arguments: Namespace) -> None:
    target = job.vertex(arguments.target)
    path = lg.bidirectional_bfs(job.open_graph, source, target) or []
    if arguments.max_level is not None and len(path) > arguments.max_level + 1:
        path = []
    columns = {"vertex": job.names[path], "level": np.arange(len(path))}
    if arguments.parents:
        columns["parent"] = job.names[path[:1] + path[:-1]]
    job.rows(columns)
    found = f"a path of {counted(len(path) - 1, 'edge')}"
    job.summary(found if path else no_path(job, target, arguments.max_level))


def dfs(arguments: Namespace) -> None:
    job = Job(arguments)
    job.pass_through_zones()
    tree = lg.dfs(job.graph, job.source())
    vertices, preorder = tree.preorder.to_coo()
    vertices = vertices[preorder.argsort()]
    orders = {name: values_at(getattr(tree, name), vertices) for name in ("preorder", "postorder")}
    parents = job.names[values_at(tree.parent, vertices)]
    job.rows({"vertex": job.names[vertices], **orders, "parent": parents})
    job.summary(f"reached {len(vertices):,} of {counted(job.graph.n, 'vertex', 'vertices')}")
