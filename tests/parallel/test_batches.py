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
from lagraph_fib.parallel import batches
from lagraph_fib.parallel.batches import over_sources
from tests.support import random_sample

G = random_sample(60, 300, seed=1, directed=True).G
SOURCES = np.random.default_rng(1).integers(0, G.n, 50)
DEGREES = G.out_degree.to_dense()[SOURCES].tolist()


def degrees(G, batch):
    return G.out_degree[batch].new()


def gathered(work, G=G, **options):
    pairs = list(over_sources(work, G, SOURCES, **options))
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
        time.sleep(0.01)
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
    empty = lg.Graph.from_edges([], [])
    assert list(over_sources(refuse, empty, SOURCES[:0], progress=True)) == []


def test_threads_only_where_they_help(two_threads):
    def threads(sources, **options):
        pairs = over_sources(lambda G, batch: threading.get_ident(), G, sources, **options)
        return {thread for _, thread in pairs}

    here = threading.get_ident()
    assert threads(SOURCES[:1]) == threads(SOURCES, bulk=True) == {here}
    assert here not in threads(SOURCES)


def test_batches_shrink_as_the_graph_grows(monkeypatch):
    monkeypatch.setattr(batches, "STEPS_PER_BATCH", 1)
    assert {len(batch) for batch, _ in over_sources(degrees, G, SOURCES)} == {1}


def test_few_batches_are_in_flight(two_threads):
    started = []
    pairs = over_sources(lambda G, batch: started.append(batch), G, SOURCES, batch_size=1)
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


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_ctrl_c_stops_the_rest_and_leaves_no_thread(two_threads, interruptible):
    started = []

    def work(G, batch):
        started.append(batch)
        if batch.tolist() == [10]:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.01)

    with pytest.raises(KeyboardInterrupt):
        list(over_sources(work, G, np.arange(G.n), batch_size=1))
    assert len(started) <= 15
    assert not [thread for thread in threading.enumerate() if "lagraph_fib" in thread.name]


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


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_process_pools(start, tmp_path):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {start}")
    large = lg.Graph.from_edges(*np.random.default_rng(1).integers(0, 20_000, (2, 200_000)))
    expected = square(large, None)  # starts OpenMP's threads before the fork
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        work = Traveller(tmp_path / "log")
        assert gathered(work, executor=pool, batch_size=2) == DEGREES
        assert len(work.arrivals()) == len(set(work.arrivals()))
        pairs = over_sources(square, large, SOURCES[:2], executor=pool)
        assert [answer for _, answer in pairs] == [expected] * 2
        with pytest.raises(lg.GraphError, match="refused"):
            gathered(refuse, executor=pool)


def test_a_process_without_the_graph_asks_for_it(monkeypatch):
    class Forgetful(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            return super().submit(lambda: (batches._kept.clear(), function(*arguments))[1])

    monkeypatch.setattr(batches, "_hire", batches._Processes)
    with Forgetful(1) as pool:
        assert gathered(degrees, executor=pool, batch_size=9) == DEGREES


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_cluster_gets_the_graph_once_a_worker(client, tmp_path):
    work = Traveller(tmp_path / "log")
    assert gathered(work, executor=client, batch_size=2) == DEGREES
    assert sorted(work.arrivals()) == sorted(map(str, client.run(os.getpid).values()))
    with pytest.raises(lg.GraphError, match="refused"):
        gathered(refuse, executor=client)


def test_cluster_survives_a_killed_worker(client, tmp_path):
    work = partial(die_once, tmp_path / "died")
    assert gathered(work, executor=client, batch_size=2) == DEGREES
    assert (tmp_path / "died").exists()


def test_cluster_survives_the_loss_of_every_copy(client):
    client.wait_for_workers(2)
    answers = []
    for _, answer in over_sources(degrees, G, SOURCES, executor=client, batch_size=5):
        if not answers:
            client.restart_workers(list(client.nthreads()))
        answers += answer.to_dense().tolist()
    assert answers == DEGREES
