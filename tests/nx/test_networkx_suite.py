"""NetworkX's own tests, with every call that we can serve sent to the backend."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from lagraph_fib.nx.info import FAMILY_OF

pytestmark = pytest.mark.slow

MODULES = {
    "shortest_paths": "weighted unweighted dense dense_numpy generic astar",
    "tree": "mst branchings",
    "centrality": "betweenness_centrality betweenness_centrality_subset closeness_centrality "
    "degree_centrality harmonic_centrality katz_centrality eigenvector_centrality",
    "flow": "maxflow mincost networksimplex",
    "traversal": "bfs dfs",
    "bipartite": "matching project",
    "coloring": "coloring",
    "../generators": "ego",
    "link_analysis": "pagerank hits",
    "components": "connected weakly_connected strongly_connected biconnected",
    ".": "bridges cluster core dag distance_measures link_prediction matching mis richclub "
    "simple_paths",
    "community": "louvain leiden quality",
}
# With the fallback on, a backend that declined everything would pass. These are about two thirds of
# the calls that NetworkX 3.6 makes; every other function must answer at least once.
LEAST_IN_ALL = 1200
LEAST_CALLS = {
    "average_clustering": 14,
    "bellman_ford_predecessor_and_distance": 20,
    "betweenness_centrality": 45,
    "bfs_edges": 5,
    "closeness_centrality": 14,
    "clustering": 35,
    "connected_components": 6,
    "core_number": 15,
    "dfs_edges": 8,
    "dijkstra_path": 8,
    "edge_betweenness_centrality": 11,
    "floyd_warshall": 0,  # 3.7 has no test of it
    "floyd_warshall_numpy": 6,
    "floyd_warshall_predecessor_and_distance": 8,
    "generic_bfs_edges": 0,  # NetworkX tests it only through bfs_edges
    "johnson": 11,
    "k_truss": 5,
    "louvain_communities": 15,
    "minimum_spanning_edges": 35,
    "minimum_spanning_tree": 11,
    "modularity": 14,
    "pagerank": 13,
    "shortest_path": 20,
    "single_source_bellman_ford": 16,
    "single_source_dijkstra": 6,
    "single_source_shortest_path_length": 17,
    "strongly_connected_components": 8,
    "triangles": 10,
}


@pytest.fixture(scope="module")
def suite(tmp_path_factory):
    folder, package = tmp_path_factory.mktemp("suite"), Path(nx.__file__).parent
    (folder / "pytest.ini").touch()
    files = [
        (package / "algorithms" / family / "tests" / f"test_{module}.py").resolve()
        for family, modules in MODULES.items()
        for module in modules.split()
    ]
    path = filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")])
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "lagraph_fib",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "LAGRAPH_FIB_CALL_COUNTS": str(folder / "counts.json"),
        "PYTHONPATH": os.pathsep.join(path),
        "PYTEST_ADDOPTS": "",
    }
    options = ["-q", "-rxX", "--tb=short", "-p", "suite_plugin", "-p", "no:cacheprovider"]
    options += ["-k", "not arborescence_iterator"]  # slow, and every call is declined
    places = ["-c", "pytest.ini", f"--rootdir={package}", f"--confcutdir={package}"]
    command = [sys.executable, "-m", "pytest", *options, *places, *files]
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (folder / "counts.json").exists(), run.stdout + run.stderr
    return run, json.loads((folder / "counts.json").read_text())


def test_networkx_tests_pass(suite):
    run, _ = suite
    assert run.returncode == 0, run.stdout + run.stderr


def test_enough_calls_reached_the_backend(suite):
    _, calls = suite
    too_few = {
        name: calls.get(name, 0)
        for name in FAMILY_OF
        if calls.get(name, 0) < LEAST_CALLS.get(name, 1)
    }
    assert not too_few
    assert sum(calls.values()) >= LEAST_IN_ALL
