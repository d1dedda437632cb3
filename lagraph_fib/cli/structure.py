"""The commands that pick out parts of a graph: trees, sets, components and communities."""

from __future__ import annotations

from argparse import Namespace

import numpy as np
from graphblas import Vector

import lagraph_fib as lg

from .job import Job, Output, name_fields, read_sides, values_at
from .messages import counted


def mst(arguments: Namespace) -> None:
    job = Job(arguments)
    forest = lg.minimum_spanning_tree(job.graph, method=arguments.method, **job.masks)
    edges = len(job.edge_rows("weight", forest.tree, once=False))
    trees = counted(job.count - edges, "tree")
    job.summary(f"{counted(edges, 'edge')} in {trees}; total weight {forest.weight}")


def branching(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.root is None:
        found = lg.maximum_branching(job.graph)
    else:
        root = job.vertex(arguments.root)
        found = lg.minimum_arborescence(job.graph, root, maximize=arguments.maximize)
    arcs = len(job.edge_rows("weight", found.tree, once=False))
    trees = counted(job.graph.n - arcs, "tree")
    job.summary(f"{counted(arcs, 'arc')} in {trees}; total weight {found.weight}")


def matching(arguments: Namespace) -> None:
    if arguments.bipartite:
        output, costs = Output(arguments), read_sides(arguments)
        tails, heads = lg.maximum_matching(costs.matrix).to_coo()
        ends = name_fields(costs.rows)[tails], name_fields(costs.columns)[heads]
    else:
        output = job = Job(arguments)
        tails, heads = lg.maximal_matching(job.graph, seed=arguments.seed).to_coo()
        ends = job.names[tails[tails < heads]], job.names[heads[tails < heads]]
    output.rows({"from": ends[0], "to": ends[1]})
    output.summary(f"matched {counted(len(ends[0]), 'pair')}")


def coloring(arguments: Namespace) -> None:
    job = Job(arguments)
    colours = job.vertex_rows("color", lg.coloring(job.graph, seed=arguments.seed))
    job.summary(counted(len(np.unique(colours)), "colour"))


def mis(arguments: Namespace) -> None:
    job = Job(arguments)
    chosen = lg.maximal_independent_set(
        job.graph, method=arguments.method, seed=arguments.seed, **job.masks
    )
    vertices, member = chosen.to_coo()
    job.rows({"vertex": job.names[vertices[member]]})
    job.summary(f"{member.sum():,} of {counted(job.count, 'vertex', 'vertices')} are in the set")


def _groups(job: Job, heading: str, plural: str, labels: Vector) -> str:
    """Write each vertex's group, named by a vertex, and sum the groups up."""
    vertices = np.delete(np.arange(job.graph.n), job.avoided)
    groups = values_at(labels, vertices)
    job.rows({"vertex": job.names[vertices], heading: job.names[groups]})
    sizes = np.bincount(groups)
    largest = counted(sizes.max(initial=0), "vertex", "vertices")
    return f"{counted(len(sizes[sizes > 0]), heading, plural)}; the largest has {largest}"


def components(arguments: Namespace) -> None:
    job = Job(arguments)
    find = lg.strongly_connected_components if arguments.strong else lg.connected_components
    job.summary(_groups(job, "component", "components", find(job.open_graph)))


def communities(arguments: Namespace) -> None:
    job = Job(arguments)
    quality = ""
    if arguments.method == "label_propagation":
        labels = lg.label_propagation(job.graph, max_iter=arguments.max_iter)
    elif arguments.method == "markov":
        labels = lg.markov_clustering(
            job.graph, inflation=arguments.inflation, max_iter=arguments.max_iter
        )
    else:
        find = lg.leiden if arguments.method == "leiden" else lg.louvain
        labels = find(job.graph, resolution=arguments.resolution, seed=arguments.seed)
        score = lg.modularity(job.graph, labels, resolution=arguments.resolution)
        quality = f"; modularity {score:.6g}"
    job.summary(_groups(job, "community", "communities", labels) + quality)


def triangles(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.list:
        corners = lg.triangles(job.graph)
        job.rows(dict(zip("abc", job.names[corners.T], strict=True)))
        job.summary(counted(len(corners), "triangle"))
    else:
        job.rows({"triangles": [lg.triangle_count(job.graph, method=arguments.method)]})


def truss(arguments: Namespace) -> None:
    job = Job(arguments)
    if arguments.numbers:
        numbers = job.edge_rows("truss", lg.truss_number(job.graph), once=True)
        job.summary(f"{counted(len(numbers), 'edge')}; the highest is {numbers.max(initial=0)}")
        return
    kept = job.edge_rows("triangles", lg.k_truss(job.graph, arguments.k), once=True)
    job.summary(f"the {arguments.k}-truss has {counted(len(kept), 'edge')}")
