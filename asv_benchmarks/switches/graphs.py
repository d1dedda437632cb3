"""The graphs on which switches are timed. A real one has its own weights, or none."""

import warnings
from functools import cache, lru_cache

import graphblas as gb
import numpy as np

import lagraph_fib as lg

from ..common import DATA, SIZES, grid, public_graph, skewed, uniform


def _cond_mat():
    if not (file := DATA / "timing/cond-mat-2005.txt.gz").exists():
        raise NotImplementedError(f"{file} is absent")
    table = np.loadtxt(file)
    tails, heads, weights = table[np.isfinite(table[:, 2])].T
    return lg.Graph.from_edges(tails.astype(int), heads.astype(int), weights, directed=False)


def _co_votes():
    """Two voters are the nearer, the more candidates they both voted on."""
    A, _ = matrix_of("wiki-vote", False)
    shared = A.mxm(A.T, gb.semiring.plus_pair[float]).new().select("offdiag").new()
    return lg.Graph(shared.apply("minv").new(), directed=False)


def _road_table():
    """The distances between every eighth junction of Chicago."""
    G = new_graph("chicago", undirected=True)
    places = np.arange(0, G.n, 8)
    table = lg.all_pairs_shortest_paths(G, places).distance[:, places].new()
    return lg.Graph(table.select("offdiag").new()).to_undirected()


def _file(name, **options):
    return lambda: public_graph(name, duplicates="min", **options)


REAL = {
    "nanjing": _file("road/nanjing.txt.gz", directed=False),
    "chicago": _file("road/ChicagoRegional_net.tntp.gz", weight="length"),
    "rome": _file("road/rome99.gr"),
    "sketch": _file("road/ChicagoSketch_net.tntp", weight="length"),
    "cond-mat": _cond_mat,
    "facebook": _file("snap/facebook_combined.txt.gz", directed=False),
    "slashdot": _file("snap/soc-Slashdot0902.txt.gz", directed=True),
    "wiki-vote": _file("snap/wiki-Vote.txt.gz", directed=True),
    "web": _file("timing/web-NotreDame.txt.gz", directed=True),
    "co-votes": _co_votes,  # these two are dense
    "road-table": _road_table,
}
DRAWN = {make.__name__: lambda make=make: make(SIZES[-1]) for make in (uniform, skewed, grid)}


@cache
def matrix_of(name, undirected):
    with warnings.catch_warnings(action="ignore", category=lg.GraphWarning):  # of loops
        G = (REAL | DRAWN)[name]()
    G = G.to_undirected() if undirected else G
    return G.A, G.directed


def new_graph(name, undirected=False):
    """A Graph that has cached nothing yet."""
    A, directed = matrix_of(name, undirected)
    return lg.Graph(A.dup(), directed=directed)


def spread(G, count):
    """Some vertices of the largest strong component, the same at each call."""
    return _giant(G)[:count]


@lru_cache(2)
def _giant(G):
    labels = lg.strongly_connected_components(G.to_scipy()).to_dense()
    giant = np.flatnonzero(labels == np.bincount(labels).argmax())
    return np.random.default_rng(1).permutation(giant)
