"""The user's limit on threads, and Ctrl-C."""

import _thread
import threading

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.centrality.engine import brandes, distances
from tests.centrality.shapes import paths


@pytest.mark.parametrize("name", ["betweenness", "edge_betweenness", "closeness", "harmonic"])
def test_a_context_of_one_thread_starts_no_other(name, monkeypatch, force):
    force(hierarchy_pays=False)
    seen = set()
    for module, work in ((brandes, "_batch_sums"), (distances, "_batch_summaries")):
        monkeypatch.setattr(module, work, noting(getattr(module, work), seen))
    with gb.ss.Context(nthreads=1):
        getattr(lg, name)(paths(1, 500))
    assert seen == {threading.current_thread()}


def noting(work, seen):
    def noted(*arguments):
        seen.add(threading.current_thread())
        return work(*arguments)

    return noted


class InterruptingBar:
    """Presses Ctrl-C at the first batch."""

    done = 0

    def reset(self, total):
        self.total = total

    def update(self, count):
        self.done += count
        if self.done == count:
            _thread.interrupt_main()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["betweenness", "closeness", "eccentricity", "diameter"])
@pytest.mark.parametrize("weighted", [False, True])
def test_ctrl_c_stops_a_run_and_spoils_no_later_one(name, weighted, interruptible):
    n, bar = 3000, InterruptingBar()
    ring = np.arange(n)
    G = lg.Graph.from_edges(ring, (ring + 1) % n, 1 + ring % 2, directed=False)
    with pytest.raises(KeyboardInterrupt):
        getattr(lg, name)(G, weighted=weighted, progress=bar)
    assert bar.done < n / 2
    scores = lg.betweenness(G, 0, weighted=weighted).to_dense()
    assert scores[1] == scores[-1] == n / 2 - 1.5
