"""The commands that pick out parts of a graph: trees, sets, components and communities."""

from __future__ import annotations

from argparse import Namespace

import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from .job import Job
from .messages import counted


def mst(arguments: Namespace) -> None:
    job = Job(arguments)
    forest = lg.minimum_spanning_tree(job.undirected(), method=arguments.method)
    edges = len(job.edge_rows("weight", forest.tree))
    trees = counted(job.graph.n - edges, "tree")
    job.summary(f"{counted(edges, 'edge')} in {trees}; total weight {forest.weight}")


def mis(arguments: Namespace) -> None:
    job = Job(arguments)
    chosen = lg.maximal_independent_set(
        job.undirected(), method=arguments.method, seed=arguments.seed
    )
    vertices, member = chosen.to_coo()
    job.rows({"vertex": job.names[vertices[member]]})
    job.summary(f"{member.sum():,} of {counted(job.graph.n, 'vertex', 'vertices')} are in the set")


def _groups(job: Job, heading: str, plural: str, labels: Vector) -> str:
    """Write each vertex's group, named by a vertex, and sum the groups up."""
    groups = labels.to_dense(0)
    job.rows({"vertex": job.names, heading: job.names[groups]})
    sizes = np.bincount(groups)
    largest = counted(sizes.max(initial=0), "vertex", "vertices")
    return f"{counted(len(sizes[sizes > 0]), heading, plural)}; the largest has {largest}"


def components(arguments: Namespace) -> None:
    job = Job(arguments)
    find = lg.strongly_connected_components if arguments.strong else lg.connected_components
    job.summary(_groups(job, "component", "components", find(job.graph)))


def communities(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.method == "louvain":
        labels = lg.louvain(job.undirected(), resolution=arguments.resolution, seed=arguments.seed)
        score = lg.modularity(job.graph, labels, resolution=arguments.resolution)
        quality = f"; modularity {score:.6g}"
    else:
        labels, quality = lg.label_propagation(job.graph, max_iter=arguments.max_iter), ""
    job.summary(_groups(job, "community", "communities", labels) + quality)


def triangles(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.list:
        corners = lg.triangles(job.undirected())
        job.rows(dict(zip("abc", job.names[corners.T], strict=True)))
        job.summary(counted(len(corners), "triangle"))
    else:
        job.rows({"triangles": [lg.triangle_count(job.undirected(), method=arguments.method)]})


def truss(arguments: Namespace) -> None:
    job = Job(arguments)
    kept = job.edge_rows("triangles", lg.k_truss(job.undirected(), arguments.k))
    job.summary(f"the {arguments.k}-truss has {counted(len(kept), 'edge')}")
