"""Workers that die, runs that are stopped, and clusters that are gone."""

import os
import signal
import threading

import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib import tuning
from tests.clusters import both, local_cluster, remove_workers, table, until
from tests.support import entries

pytestmark = pytest.mark.slow

RNG = np.random.default_rng(1)
COLUMNS = (*RNG.integers(0, 300, (2, 1200)), RNG.integers(0, 9, 1200))
CALLS = {
    "bfs": lambda G, **options: lg.bfs(G, 0, **options).level,
    "sssp": lambda G, **options: lg.sssp(G, 0, **options).distance,
    "pagerank": lambda G, **options: lg.pagerank(G, iterations=4, **options),
    "connected_components": lg.connected_components,
}


class AfterFirstStep:
    """A progress bar that does something once."""

    def __init__(self, action):
        self.actions = [action]

    def reset(self, total):
        pass

    def update(self, steps):
        if self.actions:
            self.actions.pop()()


@pytest.fixture(scope="module")
def processes():
    with local_cluster(2) as client:
        yield client


@pytest.mark.parametrize("name", CALLS)
def test_a_worker_is_killed_during_a_run(processes, name):
    processes.wait_for_workers(2)
    G, one = both(processes, *COLUMNS, blocks=6)
    holder = processes.who_has(G.blocks)[G.blocks[0].key][0]
    victim = processes.run(os.getpid)[holder]
    killer = AfterFirstStep(lambda: os.kill(victim, signal.SIGKILL))
    assert entries(CALLS[name](G, progress=killer)) == pytest.approx(entries(CALLS[name](one)))
    assert holder not in processes.nthreads()


def die_at_reading(frame, number, log):
    with log.open("a") as file:
        file.write("x")
        file.flush()
        if file.tell() == number:
            os.kill(os.getpid(), signal.SIGKILL)
    return frame


@pytest.mark.parametrize("number", [3, 11], ids=["first pass", "shuffle"])
def test_a_worker_is_killed_while_the_table_is_read(processes, tmp_path, number):
    processes.wait_for_workers(2)
    edges, log = table(*COLUMNS, parts=6), tmp_path / "log"
    edges = edges.map_partitions(die_at_reading, number, log, meta=edges._meta)
    G, one = (
        lg.distribute(edges, "from", "to", "km", client=processes),
        lg.Graph.from_edges(*COLUMNS),
    )
    assert log.stat().st_size > 12
    assert G.nvals == one.A.nvals
    assert entries(CALLS["sssp"](G)) == entries(CALLS["sssp"](one))


def lose_every_worker(client):
    lost = list(client.nthreads())
    client.run_on_scheduler(remove_workers, lost)
    client.cluster.scale(len(lost) + 1)


def test_every_worker_is_lost():
    with local_cluster(1, processes=False) as client:
        G, one = both(client, *COLUMNS)
        found = CALLS["sssp"](G, progress=AfterFirstStep(lambda: lose_every_worker(client)))
        assert entries(found) == entries(CALLS["sssp"](one))


def test_a_block_is_not_built_again_from_a_table_that_has_changed(tmp_path):
    dd, file = pytest.importorskip("dask.dataframe"), tmp_path / "edges.csv"
    file.write_text("a,b\n0,1\n1,2\n")
    with local_cluster(1, processes=False) as client:
        G = lg.distribute(dd.read_csv(file, blocksize=None), "a", "b", client=client)
        file.write_text("a,b\n0,2\n1,2\n")
        lose_every_worker(client)
        with pytest.raises(lg.GraphError, match="table has changed"):
            lg.bfs(G, 0)


class Gate:
    """Holds up the workers, which are threads of this process."""

    reached, opened = threading.Event(), threading.Event()

    @staticmethod
    def hold(x):
        Gate.reached.set()
        Gate.opened.wait()
        return x


def tasks_of(client):
    return client.run_on_scheduler(lambda dask_scheduler: set(dask_scheduler.tasks))


def interrupted(call, client, is_under_way):
    """Press Ctrl-C while the call waits for tasks. None of those may be left."""
    before = tasks_of(client)

    def press():
        until(lambda: is_under_way(before))
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as caught:  # which keeps the frames, as a notebook does
        call()
    until(lambda: tasks_of(client) <= before)
    del caught


@pytest.fixture
def gated_client(interruptible):
    Gate.reached.clear()
    Gate.opened.clear()
    with local_cluster(1, processes=False) as client:
        try:
            yield client
        finally:
            Gate.opened.set()


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_cancels_a_run_and_the_graph_stays(gated_client, name):
    client = gated_client
    G, one = both(client, *COLUMNS)
    busy = client.submit(Gate.hold, 0)
    Gate.reached.wait()
    interrupted(lambda: CALLS[name](G), client, lambda before: tasks_of(client) - before)
    Gate.opened.set()
    busy.result()
    assert entries(CALLS[name](G)) == pytest.approx(entries(CALLS[name](one)))


@pytest.mark.parametrize("reading", [1, 2], ids=["first pass", "shuffle"])
def test_ctrl_c_cancels_distribute(gated_client, tmp_path, reading):
    def held(frame):
        with (tmp_path / "log").open("a") as file:
            file.write("x")
            return Gate.hold(frame) if file.tell() == reading else frame

    edges = table(*COLUMNS, parts=1)
    edges = edges.map_partitions(held, meta=edges._meta)
    with tuning.forced(block_count=3):
        interrupted(
            lambda: lg.distribute(edges, "from", "to", client=gated_client),
            gated_client,
            lambda _: Gate.reached.is_set(),
        )


def test_blocks_that_are_gone():
    with local_cluster(1, processes=False) as client:
        G, _ = both(client, *COLUMNS)
        client.cancel(G.blocks)
        with pytest.raises(lg.GraphError, match="call distribute again"):
            lg.bfs(G, 0)
        G, _ = both(client, *COLUMNS)
    with pytest.raises(lg.GraphError, match="closed"):
        lg.bfs(G, 0)
    with pytest.raises(lg.GraphError, match="closed"):
        both(client, *COLUMNS)
