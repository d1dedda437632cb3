"""Makes shortest paths countable where edges of length zero form cycles, as undirected ones do.

A path may not repeat a vertex, but round such a cycle it could at no cost. So each *cluster*, a
strong component of the zero edges, is unrolled: a new vertex stands for each simple path inside it.
Edges into the cluster at a lead to the path (a). The path (a … x) leads on to each (a … x y), and
out to x itself, which keeps the edges that leave the cluster. All these steps have length zero, and
they form no cycle. Shortest paths of the new graph are then those of the old, one for one.

Counting simple paths is #P-hard, so there is a limit. Past it the graph is left as it is, and a
search that meets a cycle reports it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ...graph import Naming, PreparedGraph
from ...grb import as_csr
from ...structure.strong_components import strongly_connected_components

MOST_PATHS = 1 << 16  # or n, if that is more: a search then costs at most a few times as much


class Unrolled(NamedTuple):
    """A graph whose first n vertices are the original ones."""

    graph: PreparedGraph
    entrance: NDArray[np.int64]  # for each original vertex, where its paths start
    owner: NDArray[np.int64]  # for each vertex, the original one at which its path ends


def unroll_zero_cycles(G: PreparedGraph) -> Unrolled | None:
    """``None`` if there is no such cycle, or if there are too many paths."""
    if G.emin != 0:
        return None
    zero = G.weights.select("==", 0).new().select("offdiag").new()
    cluster = strongly_connected_components(zero).to_dense()
    inside: dict[int, list[int]] = {}
    for tail, head in zip(*(ends.tolist() for ends in zero.to_coo()[:2]), strict=True):
        if cluster[tail] == cluster[head]:
            inside.setdefault(tail, []).append(head)
    paths = _simple_paths(inside, max(MOST_PATHS, G.n))
    if not paths:
        return None

    last, prefix = np.array(paths).T
    new, is_first = G.n + np.arange(len(paths)), prefix < 0
    owner, entrance = np.concatenate([np.arange(G.n), last]), np.arange(G.n)
    entrance[last[is_first]] = new[is_first]
    tails, heads, weights = G.weights.to_coo()
    kept = cluster[tails] != cluster[heads]  # inside a cluster, no longer edge is ever tight
    tails = np.concatenate([tails[kept].astype(np.int64), G.n + prefix[~is_first], new])
    heads = np.concatenate([entrance[heads[kept]], new[~is_first], last])
    weights = np.pad(weights[kept], (0, len(tails) - kept.sum()))
    A = Matrix.from_coo(tails, heads, weights, nrows=len(owner), ncols=len(owner))
    names: Any = owner if G.naming.labels is None else [G.naming.labels[vertex] for vertex in owner]
    return Unrolled(PreparedGraph(as_csr(A), True, Naming(A.nrows, names)), entrance, owner)


def _simple_paths(inside: dict[int, list[int]], most: int) -> list[tuple[int, int]]:
    """Each path as its last vertex and the position of the rest of it; none if over ``most``."""
    paths: list[tuple[int, int]] = []
    stack = [(vertex, -1) for vertex in inside]
    current, on_path = -1, set[int]()
    while stack:
        vertex, prefix = stack.pop()
        while current != prefix:
            on_path.remove(paths[current][0])
            current = paths[current][1]
        current = len(paths)
        paths.append((vertex, prefix))
        on_path.add(vertex)
        stack += [(head, current) for head in inside[vertex] if head not in on_path]
        if len(paths) + len(stack) > most:
            return []
    return paths
