import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lagraph_fib import grb
from lagraph_fib.parallel import threads
from lagraph_fib.parallel.threads import on_threads


@pytest.fixture(autouse=True)
def _two_threads(monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: 2)


def test_answers_keep_their_order_and_each_task_has_one_thread():
    answers = on_threads(lambda task: (task, grb.thread_count()), range(9))
    assert answers == [(task, 1) for task in range(9)]


@pytest.mark.parametrize(("tasks", "limit"), [([], None), ([0], None), ([0, 1], 1)])
def test_no_thread_starts_where_one_would_do(tasks, limit):
    here = threading.get_ident()
    assert on_threads(lambda _: threading.get_ident(), tasks, limit) == [here] * len(tasks)


def test_the_first_error_leaves_and_the_waiting_tasks_are_dropped():
    started = []

    def work(task):
        started.append(task)
        raise ValueError("refused")

    with pytest.raises(ValueError, match="refused"):
        on_threads(work, range(50))
    assert len(started) <= 2


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("presses", [1, 2, 5])
def test_no_number_of_ctrl_c_leaves_a_task_running(presses):
    handled, both, events = threading.Semaphore(0), threading.Barrier(2, timeout=60), []

    def handler(number, frame):
        handled.release()
        raise KeyboardInterrupt

    def work(task):
        both.wait()
        if threading.current_thread() is threading.main_thread():
            return
        for _ in range(presses):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            handled.acquire()
        events.append("ended")

    previous = signal.signal(signal.SIGINT, handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            on_threads(work, range(2))
        events.append("left")
        assert signal.getsignal(signal.SIGINT) is handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert events == ["ended", "left"]


def test_the_caller_does_the_tasks_that_a_busy_pool_leaves():
    release, here = threading.Event(), threading.get_ident()
    threads._helpers(1).submit(release.wait)
    try:
        assert on_threads(lambda _: threading.get_ident(), range(5)) == [here] * 5
    finally:
        release.set()


def test_a_pool_that_takes_no_task_leaves_all_to_the_caller(monkeypatch):
    (closed := ThreadPoolExecutor(1)).shutdown()
    monkeypatch.setattr(threads, "_helpers", lambda count: closed)
    assert on_threads(abs, [-1, -2, -3]) == [1, 2, 3]


def test_a_busy_pool_keeps_no_data_of_a_call_that_has_ended():
    release, data = threading.Event(), np.zeros(1)
    threads._helpers(1).submit(release.wait)
    try:
        on_threads(len, [data, data])
        watched = weakref.ref(data)
        del data
        assert watched() is None
    finally:
        release.set()


def test_it_can_be_called_from_another_thread():
    answers = []
    thread = threading.Thread(target=lambda: answers.extend(on_threads(abs, [-1, -2])))
    thread.start()
    thread.join()
    assert answers == [1, 2]


def test_an_answer_is_not_kept_once_it_was_given():
    with threads.TaskGroup(2) as group:
        task = group.submit(np.zeros, 1)
        task.future.result(60)  # as when the caller is the slower
        watched = weakref.ref(group.answer(task))
        threads._helpers(1).submit(int).result(60)  # the pool has let go of it
        del task
        assert watched() is None
