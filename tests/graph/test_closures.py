"""An edge that is set to +inf behind a large Graph's back is in no answer."""

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.graph import probes
from tests.catalogue import is_same, plain

N, U = probes.SUMMED, 1000  # the edge from U to U + 1 is closed
START, END = U - 2, U + 5

CALLS = {
    "route": lambda G: lg.shortest_path(G, START, END),
    "A*": lambda G: lg.shortest_path(G, START, END, heuristic=lambda vertex: 0),
    "routes": lambda G: [route.length for route in lg.k_shortest_paths(G, START, END, 2)],
    "to a target": lambda G: lg.dijkstra(G, iter([START]), target=END),
    "dijkstra": lambda G: lg.dijkstra(G=G, source=iter([START]), parents=True),
    "sssp": lambda G: lg.sssp(G, START),
    "delta_stepping": lambda G: lg.delta_stepping(G, START),
    "bellman_ford": lambda G: lg.bellman_ford(G, START),
    "both ends": lambda G: lg.bidirectional_bfs(G, U, U + 1),
    "bfs": lambda G: lg.bfs(G, U, parents=True, max_level=1),
    "dfs": lambda G: lg.dfs(G, START),
    "disjoint": lambda G: lg.disjoint_paths(G, START).length,
    "tree": lambda G: lg.minimum_spanning_tree(G).weight,
    "prim": lambda G: lg.prim(G).weight,
    "arborescence": lambda G: lg.minimum_arborescence(G, 0).weight,
}


def roads(dtype, directed, has_closure):
    """A line of light edges, and heavier ones that skip a vertex."""
    tails = np.tile(np.arange(N - 2), 2)
    heads, weights = tails + np.repeat([1, 2], N - 2), np.repeat([1, 3], N - 2).astype(dtype)
    weights[7] = np.inf if has_closure else 1
    return lg.Graph.from_edges(tails, heads, weights, directed=directed).A


@pytest.mark.slow
@pytest.mark.parametrize("has_closure", [False, True], ids=["first", "second"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    ("name", "directed"),
    [(name, False) for name in CALLS]
    + [(name, True) for name in CALLS if name not in ("tree", "prim")],
)
def test_the_answer_is_that_of_a_new_graph(name, directed, dtype, has_closure):
    G, call = lg.Graph(A := roads(dtype, directed, has_closure), directed), CALLS[name]
    before = plain(call(G))
    A[U, U + 1] = np.inf
    if not directed:
        A[U + 1, U] = np.inf
    after = plain(call(G))
    assert is_same(after, plain(call(lg.Graph(A.dup(), directed))))
    assert not is_same(after, before)


def test_a_route_goes_round_the_closed_road():
    G = lg.Graph(roads(float, True, False)).by_name()
    A = G.A
    assert lg.shortest_path(G, START, END).length == 7
    A[U, U + 1] = np.inf
    assert lg.shortest_path(G, START, END).length == 8


def test_a_closure_that_is_known_costs_no_cache():
    G = lg.Graph(roads(float, True, True))
    transpose = G.AT
    assert lg.shortest_path(G, 5, 10).length == 6
    assert lg.sssp(G, 0).distance.get(10) == 11
    assert G.AT is transpose


def test_a_small_matrix_with_a_closed_road_shows_other_edits():
    A = gb.Matrix.from_coo(range(5000), range(1, 5001), np.arange(5000.0), nrows=5001)
    A[7, 8] = np.inf
    G = lg.Graph(A)
    assert G.emax == 4999
    A[20, 21] = 1e6
    assert G.emax == 1e6
