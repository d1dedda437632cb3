"""Graphs on which round-by-round methods are slow or run out of memory, and the public ones."""

from functools import cache

import networkx as nx
import numpy as np
import pytest
from graphblas import unary

import lagraph_fib as lg
from tests.support import graphalytics_graph, graphalytics_output


def undirected(tails, heads):
    return lg.Graph.from_edges(tails, heads, directed=False)


def simple(oracle):
    return nx.restricted_view(oracle, [], list(nx.selfloop_edges(oracle))).copy()


def lagraph(data, name):
    """One of LAGraph's test matrices."""
    return lg.read_matrix(data / "lagraph" / f"{name}.mtx")


def path(n, seed=None):
    names = np.arange(n) if seed is None else np.random.default_rng(seed).permutation(n)
    return undirected(names[:-1], names[1:])


def star(n, hub):
    return undirected(np.full(n - 1, hub), np.delete(np.arange(n), hub))


def fan(n, hub):
    """A path, and a hub joined to all of it."""
    rim = np.delete(np.arange(n), hub)
    return undirected(np.r_[np.full(n - 1, hub), rim[:-1]], np.r_[rim, rim[1:]])


def tube(n):
    """A strip of triangles rolled up, so that only the edges at its ends are in fewer than two."""
    v = np.arange(n)
    return undirected(np.r_[v[:-1], v[:-4], v[:-5]], np.r_[v[1:], v[4:], v[5:]])


def chain_of_cycles(k):
    """k directed triangles, each with an arc to the next."""
    v = np.arange(3 * k)
    return lg.Graph.from_edges(np.r_[v, v[2:-1:3]], np.r_[v - v % 3 + (v + 1) % 3, v[3::3]])


NOTHING = [lg.Graph.from_edges([], [], n=n, directed=False) for n in (0, 1, 3)]

# Vertices, lines, largest weak and strong component, triangles, mean clustering.
SNAP = {
    "soc-Slashdot0902.txt.gz": (82_168, 948_464, 82_168, 71_307, 602_592, 0.0603),
    "wiki-Vote.txt.gz": (7_115, 103_689, 7_066, 1_300, 608_389, 0.1409),
    "facebook_combined.txt.gz": (4_039, 88_234, 4_039, None, 1_612_010, 0.6055),
    "email-Eu-core.txt.gz": (1_005, 25_571, 986, 803, 105_461, 0.3994),
    "soc-sign-bitcoinotc.csv.gz": (5_881, 35_592, 5_875, 4_709, 33_493, 0.1775),
}


@cache
def snap(data, name):
    """A SNAP graph, one arc a line, without weights."""
    G = lg.read(data / "snap" / name, directed=True, weight=False)
    return lg.Graph(unary.one[bool](G.A).new())


def graphalytics_cases(algorithm):
    """Parametrize a test by the input, the output and the direction of each validation graph."""
    cases = []
    for short, long in (("dir", "directed"), ("undir", "undirected")):
        own, example = f"{algorithm}/{short}", f"example/example-{long}"
        cases.append((f"{own}-input", f"{own}-output", short == "dir"))
        for suffix in (".e", "-input"):
            cases.append((example + suffix, f"{example}-{algorithm.upper()}", short == "dir"))
    return pytest.mark.parametrize("case", cases, ids=lambda case: case[0])


def graphalytics(data, case):
    """The graph, and the expected value of each vertex in order."""
    source, output, directed = case
    G = graphalytics_graph(data / "graphalytics" / source, directed)
    expected = graphalytics_output(data / "graphalytics" / output)
    assert sorted(expected) == G.labels
    return G, [expected[label] for label in G.labels]
