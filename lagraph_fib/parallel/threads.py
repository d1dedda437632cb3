"""Tasks on threads, which stop together and have ended before the caller goes on.

By default the caller is one of the threads, and the others wait in a pool between calls. A new
thread would take longer to start than a small job takes, and often starts on its parent's core.
The caller takes any task that no other thread has begun, so it never waits for a busy core.

A task reads GraphBLAS objects without the GIL, and its caller frees them as an exception passes.
So no exception may leave while a task runs. Waiting in a ``finally`` is not enough, since a second
Ctrl-C breaks the wait: the signal's exception is held back instead, until the last task has ended.
"""

from __future__ import annotations

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import copy_context
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from ..grb import StopFlag, check_stop, one_thread, stop_on, thread_count

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# In seconds. A wait without a limit ignores interrupt_main, and on Windows it ignores Ctrl-C too.
LONGEST_WAIT = 0.1


def on_threads(
    work: Callable[[Item], Answer], tasks: Iterable[Item], threads: int | None = None
) -> list[Answer]:
    """``[work(task) for task in tasks]``, on the threads that the caller may use, or fewer.

    Each task makes its GraphBLAS calls on its own thread. If one raises, or at Ctrl-C, the others
    stop, and the exception leaves only when none is running.
    """
    tasks = list(tasks)
    count = min(thread_count(), threads or thread_count())
    if min(count, len(tasks)) <= 1:
        return [work(task) for task in tasks]
    with TaskGroup(count) as group:
        return [group.answer(task) for task in [group.submit(work, task) for task in tasks]]


@lru_cache(4)
def _helpers(count: int) -> Executor:
    return ThreadPoolExecutor(count, "lagraph_fib")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_helpers.cache_clear)


class Task(Generic[Answer]):
    future: Future[Answer]

    def __init__(self, call: Callable[[], Answer]) -> None:
        self.call: Any = call  # until it is made: a pool's queue may outlast the caller's data


class TaskGroup:
    """One call's tasks, on a user's pool or so many threads. None runs once the block is left."""

    def __init__(self, threads: Executor | int) -> None:
        self._caller_works = isinstance(threads, int)
        self._pool = _helpers(threads - 1) if isinstance(threads, int) else threads
        self._unclaimed: deque[Task[Any]] = deque()  # by the caller
        self._stop = StopFlag()
        self._running: set[threading.Event] = set()  # on other threads; each is set as it ends
        self._failure: BaseException | None = None  # the first, which stopped the others
        self._interruption: BaseException | None = None
        self._handler: Any = None

    def __enter__(self) -> TaskGroup:
        self._handler = signal.getsignal(signal.SIGINT)
        if callable(self._handler):
            with suppress(ValueError):  # only the main thread gets signals
                signal.signal(signal.SIGINT, self._on_signal)
        return self

    def submit(self, work: Callable[..., Answer], *arguments: Any) -> Task[Answer]:
        task = Task(partial(work, *arguments))
        if self._caller_works:
            self._unclaimed.append(task)
        try:
            task.future = self._pool.submit(copy_context().run, self._run_apart, task)
        except RuntimeError:  # no thread can start, as when Python is shutting down
            if not self._caller_works:
                raise
            task.future = Future()
        return task

    def answer(self, task: Task[Answer]) -> Answer:
        while not (task.future.done() or self._stop.is_set()):
            check_stop()
            if not self._unclaimed:
                wait([task.future], LONGEST_WAIT)
            elif (claimed := self._unclaimed.popleft()).future.cancel():
                claimed.future = Future()
                claimed.future.set_result(self._run(claimed))
        if self._stop.is_set():
            raise self._interruption or self._failure or KeyboardInterrupt
        if self._unclaimed and self._unclaimed[0] is task:  # or its answer would stay in memory
            self._unclaimed.popleft()
        return task.future.result()

    def __exit__(self, *exception: Any) -> None:
        while True:
            try:
                self._stop.set()
                while self._unclaimed:
                    self._unclaimed.pop().call = None
                for ended in self._running.copy():
                    while not ended.wait(LONGEST_WAIT):
                        pass
                break
            except BaseException as error:  # from the handler of another signal
                self._interruption = error
        if signal.getsignal(signal.SIGINT) == self._on_signal:
            with suppress(ValueError):
                signal.signal(signal.SIGINT, self._handler)
        try:
            if self._interruption is not None and self._interruption is not exception[1]:
                raise self._interruption
        finally:  # their tracebacks hold the tasks' memory, in a cycle with this object
            self._interruption = self._failure = None

    def _run_apart(self, task: Task[Any]) -> Any:
        # A task joins ``_running`` and then reads the flag; the caller sets the flag and then reads
        # ``_running``. So the caller sees every task that does not see the flag.
        ended = threading.Event()
        self._running.add(ended)
        try:
            return self._run(task)
        finally:
            self._running.remove(ended)
            ended.set()

    def _run(self, task: Task[Any]) -> Any:
        call, task.call = task.call, None
        try:
            if self._stop.is_set():
                return None
            with one_thread(), stop_on(self._stop):
                return call()
        except BaseException as error:
            if not self._stop.is_set():
                self._failure = error
                self._stop.set()

    def _on_signal(self, number: int, frame: Any) -> None:
        try:
            self._handler(number, frame)
        except BaseException as error:
            self._interruption = error
            self._stop.set()
            if not self._running:
                raise
