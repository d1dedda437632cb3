"""Graphs that several of these tests use."""

import numpy as np

import lagraph_fib as lg


def named(G):
    """The same graph with shuffled integers for names, and those names."""
    names = np.random.default_rng(1).permutation(G.n).tolist()
    names = names[1:] + names[:1] if names == sorted(names) else names
    return lg.Graph(G.A, G.directed, names, named=True), names


def paths(count, size, directed=False):
    """Separate paths, with lengths from 1 to 9."""
    tails = np.flatnonzero(np.arange(count * size) % size < size - 1)
    lengths = np.random.default_rng(1).integers(1, 10, len(tails))
    return lg.Graph.from_edges(tails, tails + 1, lengths, directed=directed)


def paths_of_five(count):
    return paths(count, 5)
