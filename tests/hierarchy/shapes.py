"""Graphs for the hierarchy, and switches that give a small graph each form of one."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import lagraph_fib as lg
from lagraph_fib.paths.engine.ledger import ledger

ALWAYS = {"level_pays": True, "witnesses_pay": True, "levels_may_pay": False}
FORMS = {
    "table alone": {},
    "table by levels": {"summit_vertices": 0},
    "levels and a table": ALWAYS | {"core_vertices": 4, "summit_vertices": 2},
    "levels alone": ALWAYS | {"core_vertices": 0},
    "levels and a search": ALWAYS | {"core_vertices": 0, "level_pays": lambda _, to: to[0] > 3},
    "search alone": {"hierarchy_bytes": 0, "summit_vertices": 0},
}
# For graphs of some dozens of vertices, and more.
CORES = {
    "tabled": ALWAYS | {"core_vertices": 12, "summit_vertices": 6},
    "searched": ALWAYS | {"core_vertices": 0, "level_pays": lambda _, to: to[0] > 15},
}


def roads(side, directed=True, dtype=np.int64, seed=0):
    """A grid that lacks a quarter of its streets. Floats are eighths, whose sums are exact."""
    rng, at = np.random.default_rng(seed), np.arange(side * side).reshape(side, side)
    ends = np.array([np.append(at[:, :-1], at[:-1]), np.append(at[:, 1:], at[1:])])
    ends = ends[:, rng.random(ends.shape[1]) < 0.75]
    if directed:
        ends = np.hstack([ends, ends[::-1, rng.random(ends.shape[1]) < 0.9]])
    weights = rng.integers(1, 200, ends.shape[1]).astype(dtype)
    weights = weights / 8 if weights.dtype.kind == "f" else weights
    return lg.Graph.from_edges(*ends, weights, n=side * side, directed=directed)


def social(n, degree, directed=False):
    rng = np.random.default_rng(n)
    ends = (n * rng.random((2, n * degree)) ** 2).astype(int)
    return lg.Graph.from_edges(*ends, rng.integers(1, 200, n * degree), n=n, directed=directed)


def by_scipy(G, sources=None):
    """Dense, with +inf where there is no path. It does not tell G that it may be edited."""
    tails, heads, weights = G._prepared.weights.to_coo()
    ends = tails.astype(np.int32), heads.astype(np.int32)
    return csgraph.dijkstra(
        sparse.csr_array((weights.astype(float), ends), (G.n, G.n)), indices=sources
    )


def dense(result):
    return result.dup(float).to_dense(np.inf)


def kept(G):
    """The hierarchy that a Graph has built for itself, or None."""
    return ledger(G._prepared).hierarchy
