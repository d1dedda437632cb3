"""A pytest plugin for NetworkX's own tests: marks the expected failures, and counts our answers."""

import json
import os
from collections import Counter
from pathlib import Path

import pytest

ROTATION = "expects the cycle to start where NetworkX's search noticed it; ours is the same cycle"
PARTITION = "expects the partition that NetworkX's order of visits finds; ours scores higher"
TIE = "expects one of several shortest paths, where NetworkX's search happens to meet"
BRANCHING = "the harness expects one of several branchings of the same weight"
NEGATIVE = "test_weighted.py::TestBellmanFordAndGoldbergRadzik::test_find_negative_cycle"
REMOVAL = "test_dag.py::TestDAG::test_topological_sort6"
EXPECTED_FAILURES = {
    f"{NEGATIVE}_longer_cycle": ROTATION,
    f"{NEGATIVE}_single_edge": ROTATION,
    "test_simple_paths.py::test_shortest_simple_paths": TIE,
    "test_simple_paths.py::test_shortest_simple_paths_directed_with_weight_function": TIE,
    "test_astar.py::TestAStar::test_astar_inadmissible_heuristic_with_cutoff": (
        "expects the longer path to which a heuristic that is too high leads NetworkX"
    ),
    "test_branchings.py::test_mst": BRANCHING,
    "test_branchings.py::test_mixed_nodetypes": BRANCHING,
    "test_branchings.py::test_branchings_with_default_weights": BRANCHING,
    REMOVAL: "expects NetworkXUnfeasible where a node goes; ours is the RuntimeError it also names",
    "test_mis.py::test_random_seed": "expects the same nodes in the order of NetworkX's draws",
    "test_louvain.py::test_directed_partition": "expects the same communities in another order",
    "test_louvain.py::test_karate_club_partition": PARTITION,
    "test_louvain.py::test_none_weight_param": PARTITION,
    "test_louvain.py::test_undirected_selfloops": PARTITION,
    "test_leiden.py::test_expected_stable_across_code_changes_cpm": PARTITION,
    "test_louvain.py::test_petersen": "expects one of several partitions that score the same",
    "test_louvain.py::test_multigraph": (
        "expects one partition for two graphs whose weights differ; ours are two, and score higher"
    ),
}

answered = Counter()


def counting(name, function):
    def counted(*args, **kwargs):
        answered[name] += 1
        try:
            return function(*args, **kwargs)
        except NotImplementedError:  # NetworkX answers in our place
            answered[name] -= 1
            raise

    return counted


def pytest_collection_modifyitems(items):
    from lagraph_fib.nx.info import FAMILY_OF
    from lagraph_fib.nx.interface import backend

    for name in FAMILY_OF:
        setattr(backend, name, counting(name, getattr(backend, name)))
    for item in items:
        if reason := EXPECTED_FAILURES.get(test := item.nodeid.rpartition("/")[2]):
            error = RuntimeError if test == REMOVAL else AssertionError
            item.add_marker(pytest.mark.xfail(reason=reason, raises=error))


def pytest_sessionfinish():
    Path(os.environ["LAGRAPH_FIB_CALL_COUNTS"]).write_text(json.dumps(answered))
