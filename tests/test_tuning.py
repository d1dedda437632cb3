"""The switches themselves, and the small choices that no algorithm's own tests force."""

import re
from pathlib import Path

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib import tuning
from lagraph_fib.grb import costs
from lagraph_fib.grb.switches import OFF
from tests.support import entries, random_sample


def test_a_switch_holds_for_its_block_and_may_read_the_arguments():
    usual = tuning.local_reach(1000)
    with tuning.forced(local_reach=lambda n: n + 1):
        with tuning.forced(local_reach=7):
            assert tuning.local_reach(1000) == 7
        assert tuning.local_reach(1000) == 1001
    assert tuning.local_reach(1000) == usual
    with pytest.raises(KeyError, match="no choice named reach"):
        tuning.force(reach=1)


def test_a_choice_is_derived_when_it_is_called(monkeypatch):
    usual = tuning.wide_relaxation(1000, False)
    monkeypatch.setattr(costs, "CALL", 10 * costs.CALL)
    assert tuning.wide_relaxation(1000, False) > 5 * usual


def test_only_the_policy_reads_the_costs():
    files = Path(lg.__file__).parent.rglob("*.py")
    readers = {file.name for file in files if re.search(r"\bcosts\.[A-Z]", file.read_text("utf-8"))}
    assert readers == {"tuning.py", "stencil.py"}


def keys_in_trees(G):
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(np.arange(2000) % 77))
    heap.extract_min()
    return heap.keys


def a_star(G):
    routes = (lg.shortest_path(G, 0, v, heuristic=lambda _: 0) for v in range(0, G.n, 20))
    return gb.Vector.from_dense([route.length if route else -1 for route in routes])


def table(G):
    return lg.all_pairs_shortest_paths(G, method="johnson").distance


# For each switch, the answer that takes its path, the weights of a graph, and a call.
CASES = {
    "written_singly": (1, range(9), lambda G: lg.bfs(G, 0).level),
    "estimates_per_trip": (24, range(9), a_star),
    "table_by_bfs_pays": (True, [2], table),
    "derived_rows_pay": (True, range(9), table),
    "owner_scan_pays": (True, [1], keys_in_trees),
    "reach_samples": (4, [1], lg.harmonic),
    "source_threads_pay": (True, range(1, 9), lg.harmonic),
    "few_sources": (8, range(1, 9), lambda G: lg.betweenness(G, range(8))),
    "label_changes_listed": (200, range(1, 9), lg.label_propagation),
}


@pytest.mark.parametrize("switch", CASES)
def test_a_path_changes_no_answer(switch):
    on, weights, call = CASES[switch]
    answers = []
    for answer in (on, OFF[switch]):
        with tuning.forced(**{switch: answer}):
            answers.append(entries(call(random_sample(200, 500, 1, weights=weights).G)))
    assert answers[0]
    assert answers[0] == pytest.approx(answers[1], rel=1e-12)
