"""A pytest plugin for NetworkX's own tests: marks the expected failures, and counts our answers."""

import json
import os
from collections import Counter
from pathlib import Path

import pytest

ROTATION = "expects the cycle to start where NetworkX's search noticed it; ours is the same cycle"
PARTITION = "expects the partition that NetworkX's order of visits finds; ours scores higher"
NEGATIVE = "test_weighted.py::TestBellmanFordAndGoldbergRadzik::test_find_negative_cycle"
EXPECTED_FAILURES = {
    f"{NEGATIVE}_longer_cycle": ROTATION,
    f"{NEGATIVE}_single_edge": ROTATION,
    "test_louvain.py::test_karate_club_partition": PARTITION,
    "test_louvain.py::test_none_weight_param": PARTITION,
    "test_louvain.py::test_undirected_selfloops": PARTITION,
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
        if reason := EXPECTED_FAILURES.get(item.nodeid.rpartition("/")[2]):
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))


def pytest_sessionfinish():
    Path(os.environ["LAGRAPH_FIB_CALL_COUNTS"]).write_text(json.dumps(answered))
