"""Graphs for tests: written in a line, drawn by Hypothesis, or read from Graphalytics' files."""

import ast
import re
from typing import NamedTuple

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import lagraph_fib as lg

WEIGHT_TYPES = [np.bool_, np.float32, np.float64] + [
    np.dtype(f"{kind}{size}").type for kind in "iu" for size in (1, 2, 4, 8)
]


def graph(text, n=None, dtype=None):
    """``"0>1:5 1>2:3"`` has arcs, ``"0-1 1-2"`` undirected edges; weights are optional."""
    edges = [re.fullmatch(r"(\d+)[>-](\d+)(?::(.+))?", word).groups() for word in text.split()]
    weights = None
    if any(weight for _, _, weight in edges):
        numbers = [
            float(w) if w in ("inf", "-inf", "nan") else ast.literal_eval(w) for *_, w in edges
        ]
        weights = np.array(numbers, dtype)
    tails, heads = ([int(edge[end]) for edge in edges] for end in (0, 1))
    return lg.Graph.from_edges(tails, heads, weights, n=n, directed=">" in text)


def entries(result):
    """A Vector as {i: value}, or a Matrix as {(i, j): value}."""
    *index, values = (part.tolist() for part in result.to_coo())
    keys = index[0] if len(index) == 1 else zip(*index, strict=True)
    return dict(zip(keys, values, strict=True))


def listed(vector):
    """A Vector as a list, with None where it has no entry."""
    present = entries(vector)
    return [present.get(i) for i in range(vector.size)]


class Sample(NamedTuple):
    """One random graph, built twice from the same edge list."""

    G: "lg.Graph"
    nx: "nx.Graph"


SMALL_INTEGERS = st.integers(0, 6)
QUARTERS = st.integers(0, 24).map(lambda k: k / 4)  # floats whose sums are exact


@st.composite
def samples(draw, *, directed=None, weights=(SMALL_INTEGERS, QUARTERS), min_n=1, max_n=14):
    """Graphs with ties, zeros, loops, repeated edges and disconnected parts.

    ``weights`` lists strategies, of which each graph takes one.
    """
    n = draw(st.integers(min_n, max_n))
    directed = draw(st.booleans()) if directed is None else directed
    weight, end = draw(st.sampled_from(weights)), st.integers(0, max(n - 1, 0))
    m = draw(st.integers(0, 4 * n))
    edges = draw(st.lists(st.tuples(end, end, weight), min_size=m, max_size=m))
    return sample(n, edges or [], directed)


def sample(n, edges, directed):
    oracle = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph)
    for u, v, w in edges:
        oracle.add_edge(u, v, weight=min(w, oracle[u][v]["weight"]) if oracle.has_edge(u, v) else w)
    columns = [[edge[k] for edge in edges] for k in range(3)]
    return Sample(lg.Graph.from_edges(*columns, n=n, directed=directed), oracle)


def random_sample(n, m, seed, *, directed=False, weights=range(20)):
    """A larger seeded graph, with weights drawn from a list."""
    rng = np.random.default_rng(seed)
    columns = [*rng.integers(0, n, (2, m)), rng.choice(weights, m)]
    return sample(n, list(zip(*(c.tolist() for c in columns), strict=True)), directed)


def graphalytics_graph(path, directed):
    """A Graphalytics input: an adjacency list, or the ``.e`` file of a ``.v``/``.e`` pair."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    if path.suffix == ".e":
        labels = sorted(map(int, path.with_suffix(".v").read_text().split()))
        edges = [(int(u), int(v), float(w)) for u, v, w in lines]
    else:
        labels = sorted({int(word) for line in lines for word in line})
        edges = [(int(line[0]), int(v), 1) for line in lines for v in line[1:]]
    tails, heads = ([labels.index(edge[end]) for edge in edges] for end in (0, 1))
    weights = [edge[2] for edge in edges]
    return lg.Graph.from_edges(tails, heads, weights, directed=directed, labels=labels)


def graphalytics_output(path):
    """An expected output as {label: value}."""
    lines = (line.split() for line in path.read_text().splitlines() if line.strip())
    return {int(label): float(value) for label, value in lines}
