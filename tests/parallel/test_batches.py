import io
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from tqdm import tqdm

import lagraph_fib as lg
from lagraph_fib.graph import prepare
from lagraph_fib.grb import Scratch, check_stop
from lagraph_fib.parallel import batches, cluster, processes
from lagraph_fib.parallel.batches import over_batches
from tests.clusters import local_cluster, remove_workers, until
from tests.support import random_sample

G = prepare(random_sample(60, 300, seed=1, directed=True).G)
SOURCES = np.random.default_rng(1).integers(0, G.n, 50)
DEGREES = G.out_degree.to_dense()[SOURCES].tolist()


def degrees(G, batch):
    return G.out_degree[batch].new()


def gathered(work, G=G, **options):
    pairs = list(over_batches(work, G, SOURCES, **options))
    assert np.concatenate([batch for batch, _ in pairs]).tolist() == SOURCES.tolist()
    return [degree for _, answer in pairs for degree in answer.to_dense().tolist()]


def refuse(G, batch):
    raise lg.GraphError("refused")


class Traveller:
    """Work that leaves a line in a file whenever a process unpickles it."""

    def __init__(self, log):
        self.log = log

    def __setstate__(self, state):
        self.__dict__ = state
        with self.log.open("a") as file:
            print(os.getpid(), file=file)

    def __call__(self, G, batch):
        return degrees(G, batch)

    def arrivals(self):
        return self.log.read_text().split()


def die_once(flag, G, batch):
    if batch.tolist() == SOURCES[20:22].tolist() and not flag.exists():
        flag.touch()
        os._exit(1)
    return degrees(G, batch)


@pytest.fixture
def two_threads(monkeypatch):
    monkeypatch.setattr(batches, "thread_count", lambda: 2)


@pytest.mark.parametrize("options", [{}, {"bulk": True}, {"batch_size": 1}, {"batch_size": 7}])
def test_answers_come_in_the_order_of_the_sources(options, two_threads):
    assert gathered(degrees, **options) == DEGREES


def test_no_sources_no_work():
    empty = prepare(lg.Graph.from_edges([], []))
    assert list(over_batches(refuse, empty, SOURCES[:0], progress=True)) == []


def test_threads_only_where_they_help(two_threads):
    def threads(sources, **options):
        pairs = over_batches(lambda G, batch: threading.get_ident(), G, sources, **options)
        return {thread for _, thread in pairs}

    here = threading.get_ident()
    assert threads(SOURCES[:1]) == threads(SOURCES, bulk=True) == {here}
    both = threading.Barrier(2, timeout=60)

    def meet(G, batch):
        both.wait()
        return threading.get_ident()

    calls = [{thread for _, thread in over_batches(meet, G, SOURCES[:2])} for _ in range(2)]
    assert calls[0] == calls[1] > {here}  # the caller and a thread that stays


def test_batches_shrink_as_the_graph_grows():
    assert {len(batch) for batch, _ in over_batches(degrees, G, SOURCES, steps=10**9)} == {1}


def test_few_batches_are_in_flight(two_threads):
    started = []
    pairs = over_batches(lambda G, batch: started.append(batch), G, SOURCES, batch_size=1)
    for done, _ in enumerate(pairs):
        assert len(started) <= done + 4


def test_an_error_stops_the_rest(two_threads):
    started = []

    def work(G, batch):
        started.append(batch)
        refuse(G, batch)

    with pytest.raises(lg.GraphError, match="refused"):
        gathered(work, batch_size=1)
    assert len(started) <= 4


def search_until_stopped(folder, G, batch):
    """The first batch answers once the second is under way, which only a stop can end."""
    if batch[0] == 0:
        until((folder / "started").exists)
        return
    try:
        (folder / "started").touch()
        while True:
            time.sleep(0.001)
            check_stop()
    finally:
        (folder / "stopped").touch()


def leave_early(folder, executor):
    work = partial(search_until_stopped, folder)
    for _ in over_batches(work, G, np.arange(2), executor=executor, batch_size=1):
        break
    until((folder / "stopped").exists)


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_ctrl_c_reaches_every_thread_before_anything_is_freed(two_threads, interruptible):
    both, entries = threading.Barrier(2), []

    def work(G, batch):
        try:
            both.wait()
            if batch[0] == 0:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            while True:
                time.sleep(0.001)
                check_stop()
        finally:
            both.wait()
            entries.append(held.nvals)

    with pytest.raises(KeyboardInterrupt), Scratch() as scratch:  # noqa: PT012
        held = scratch.hold(G.A.dup())
        list(over_batches(work, G, np.arange(G.n), batch_size=1))
    assert entries == [G.A.nvals] * 2


def test_any_value_can_be_shared(two_threads):
    pairs = over_batches(np.multiply, 3, np.arange(5), batch_size=2)
    assert [answer.tolist() for _, answer in pairs] == [[0, 3], [6, 9], [12]]


def test_progress(capsys):
    gathered(degrees)
    assert capsys.readouterr().err == ""
    gathered(degrees, progress=True, description="degrees")
    shown = capsys.readouterr()
    assert "degrees: 100%" in shown.err
    assert shown.out == ""
    with tqdm(file=io.StringIO()) as bar:
        gathered(degrees, progress=bar)
        assert (bar.n, bar.total) == (50, 50)


@pytest.mark.parametrize("option", [{"executor": 4}, {"progress": "yes"}])
def test_bad_options(option):
    with pytest.raises(TypeError, match=f"{next(iter(option))} must be"):
        gathered(degrees, **option)


def test_thread_pool_stays_open():
    with ThreadPoolExecutor(3) as pool:
        assert gathered(degrees, executor=pool) == gathered(degrees, executor=pool) == DEGREES


def square(G, batch):
    return G.A.mxm(G.A, "any_pair").new().nvals


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_process_pools(start, tmp_path):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {start}")
    large = lg.Graph.from_edges(*np.random.default_rng(1).integers(0, 20_000, (2, 200_000)))
    large = prepare(large)
    expected = square(large, None)  # starts OpenMP's threads before the fork
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        work = Traveller(tmp_path / "log")
        assert gathered(work, executor=pool, batch_size=2) == DEGREES
        assert len(work.arrivals()) == len(set(work.arrivals()))
        pairs = over_batches(square, large, SOURCES[:2], executor=pool)
        assert [answer for _, answer in pairs] == [expected] * 2
        with pytest.raises(lg.GraphError, match="refused"):
            gathered(refuse, executor=pool)
        leave_early(tmp_path, pool)
        assert gathered(degrees, executor=pool) == DEGREES


def test_a_process_without_the_graph_asks_for_it(monkeypatch):
    class Forgetful(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            return super().submit(lambda: (processes._kept.clear(), function(*arguments))[1])

    monkeypatch.setattr(batches, "_workers_for", processes.Processes)
    with Forgetful(1) as pool:
        assert gathered(degrees, executor=pool, batch_size=9) == DEGREES


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as client:
        yield client


@pytest.mark.slow
def test_cluster_gets_the_graph_once_a_worker(client, tmp_path):
    work = Traveller(tmp_path / "log")
    assert gathered(work, executor=client, batch_size=2) == DEGREES
    assert sorted(work.arrivals()) == sorted(map(str, client.run(os.getpid).values()))
    with pytest.raises(lg.GraphError, match="refused"):
        gathered(refuse, executor=client)


def test_cluster_keeps_the_graph_when_its_memory_manager_runs(client, tmp_path):
    """Between batches no worker has a task, and the manager drops every spare replica."""
    work, answers = Traveller(tmp_path / "log"), []
    for _, answer in over_batches(work, G, SOURCES, executor=client, batch_size=2):
        until(lambda: not any(client.processing().values()))
        client.amm.run_once()
        until(lambda: all(len(holders) < 2 for holders in client.who_has().values()))
        answers += answer.to_dense().tolist()
    assert answers == DEGREES
    assert sorted(work.arrivals()) == sorted(map(str, client.run(os.getpid).values()))
    until(lambda: not any(client.has_what().values()))  # and every copy is released


@pytest.mark.slow
def test_a_worker_that_joins_gets_the_graph_once(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "RECOUNT_AFTER", 0.01)
    work, answers = Traveller(tmp_path / "log"), []
    with local_cluster(1) as client:
        for _, answer in over_batches(work, G, SOURCES, executor=client, batch_size=2):
            if not answers:
                client.cluster.scale(2)
                client.wait_for_workers(2)
            else:
                until(lambda: len(work.arrivals()) > 1)
            client.amm.run_once()
            answers += answer.to_dense().tolist()
        assert sorted(work.arrivals()) == sorted(map(str, client.run(os.getpid).values()))
    assert answers == DEGREES


def test_cluster_stops_a_batch_that_has_started(client, tmp_path):
    workers = client.run(os.getpid)
    leave_early(tmp_path, client)
    assert gathered(degrees, executor=client) == DEGREES
    assert client.run(os.getpid) == workers


def test_cluster_survives_a_killed_worker(client, tmp_path):
    work = partial(die_once, tmp_path / "died")
    assert gathered(work, executor=client, batch_size=2) == DEGREES
    assert (tmp_path / "died").exists()


def test_cluster_survives_the_loss_of_every_copy():
    """Its workers are threads, so that no process has to start in time."""
    answers = []
    with local_cluster(1, processes=False) as client:
        for _, answer in over_batches(degrees, G, SOURCES, executor=client, batch_size=5):
            if not answers:
                lost = list(client.nthreads())
                client.run_on_scheduler(remove_workers, lost)
                client.cluster.scale(2)
            answers += answer.to_dense().tolist()
        assert not set(lost) & set(client.nthreads())
    assert answers == DEGREES


def test_an_adaptive_cluster_scales_up_from_no_worker():
    with local_cluster(0, processes=False) as client:
        client.cluster.adapt(minimum=0, maximum=1, interval="50ms", wait_count=10**6)
        assert gathered(degrees, executor=client) == DEGREES
