"""A peer's algorithm as the (convert, call) that ``_Peers`` takes."""

import lagraph_fib as lg

from .common import as_graphblas_algorithms, as_igraph, as_networkit

GRAPHS = ["path", "grid", "uniform", "skewed"]


def unweighted_networkit(G):
    return as_networkit(G, weighted=False)


def unit_weights(G):
    return lg.Graph(G.A.apply("one").new())


def networkit(module, algorithm, **options):
    def call(graph):
        import networkit

        return getattr(getattr(networkit, module), algorithm)(graph, **options).run()

    return unweighted_networkit, call


def igraph(method, **options):
    return as_igraph, lambda graph: getattr(graph, method)(**options)


def graphblas_algorithms(function, **options):
    def call(graph):
        import graphblas_algorithms

        # A new wrapper each time, since it caches some of its answers.
        return getattr(graphblas_algorithms, function)(as_graphblas_algorithms(graph), **options)

    return unit_weights, call
