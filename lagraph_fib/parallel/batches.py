"""Work over many sources: in batches, on threads, processes or a Dask cluster, with a bar.

The sources are cut into batches of a few hundredths of a second. Each worker has one batch in
hand and one waiting, and results come back in order. So memory stays bounded, sums are taken in
a fixed order, and stopping early leaves little to wait for.
"""

from __future__ import annotations

import os
import pickle
import sys
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..graph import PreparedGraph
from ..grb import one_thread, thread_count

Answer = TypeVar("Answer")
Sources = NDArray[np.int64]

# A search takes a step for each edge, and its writes to a vertex cost about 16 more.
STEPS_PER_VERTEX = 16
# Some 50 ms of steps: a hundred times a batch's set-up, yet prompt for the bar and for Ctrl-C.
STEPS_PER_BATCH = 1 << 23
# A short job is still cut this finely, so that the workers finish together.
BATCHES_PER_WORKER = 4
# How often a cluster may lose every copy of the graph in one run.
MOST_RESENDS = 3


def over_sources(
    work: Callable[[PreparedGraph, Sources], Answer],
    G: PreparedGraph,
    sources: Sources,
    *,
    executor: Any = None,
    progress: Any = False,
    bulk: bool = False,
    batch_size: int | None = None,
    description: str | None = None,
) -> Iterator[tuple[Sources, Answer]]:
    """Yield ``(batch, work(G, batch))`` for consecutive batches of the sources, in order.

    Parameters
    ----------
    work : callable
        It must pickle, as must its answers, and be safe to call from several threads.
    executor : concurrent.futures.Executor or distributed.Client, optional
        By default, a thread for each core. Every worker makes its GraphBLAS calls on one thread.
    progress : bool or tqdm
        Whether to show a bar, or a bar of the caller's to advance.
    bulk : bool
        The work is bulk calls that use every core themselves, so it needs no threads.
    batch_size : int, optional
        The most sources in a batch. By default a batch reaches about half a million vertices.
    description : str, optional
        The caption of the bar.
    """
    job = _Job(work, G)
    with ExitStack() as stack:
        if executor is None and not bulk and min(len(sources), thread_count()) > 1:
            executor = stack.enter_context(ThreadPoolExecutor(thread_count(), "lagraph_fib"))
        workers = None if executor is None else stack.enter_context(closing(_hire(executor, job)))
        advance = stack.enter_context(progress_bar(progress, len(sources), description))
        size = batch_size or _batch_size(G, len(sources), workers.count if workers else 1)
        batches = (sources[start : start + size] for start in range(0, len(sources), size))
        answers = workers.map(batches) if workers else ((b, work(G, b)) for b in batches)
        for batch, answer in answers:
            advance(len(batch))
            yield batch, answer


def _batch_size(G: PreparedGraph, sources: int, workers: int) -> int:
    steps = G.edges.nvals + STEPS_PER_VERTEX * G.n
    share = -(-sources // (BATCHES_PER_WORKER * workers)) if workers > 1 else sources
    return max(1, min(STEPS_PER_BATCH // max(steps, 1), share))


@contextmanager
def progress_bar(
    progress: Any, total: int, description: str | None
) -> Iterator[Callable[[int], Any]]:
    """The function that reports finished sources."""
    if hasattr(progress, "update") and hasattr(progress, "reset"):
        progress.reset(total=total)
        yield progress.update
    elif not (progress is None or isinstance(progress, (int, np.bool_))):
        raise TypeError(f"progress must be True, False or a tqdm bar, not {progress!r}")
    elif progress:
        from tqdm import tqdm

        with tqdm(total=total, desc=description, unit="source") as bar:
            yield bar.update
    else:
        yield lambda done: None


@dataclass(frozen=True)
class _Job:
    """What each worker needs once. Dask would look inside a tuple."""

    work: Callable[[PreparedGraph, Sources], Any]
    G: PreparedGraph


def _run(job: _Job, batch: Sources) -> Any:
    with one_thread():
        return job.work(job.G, batch)


def _hire(executor: Any, job: _Job) -> _Workers:
    distributed = sys.modules.get("distributed")  # not loaded: the caller holds no Client
    if distributed is not None and isinstance(executor, distributed.Client):
        return _Cluster(executor, job)
    if isinstance(executor, ThreadPoolExecutor):
        return _Workers(executor, job)
    if isinstance(executor, Executor):
        return _Processes(executor, job)
    raise TypeError(
        f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}"
    )


class _Workers:
    """Threads, which share the graph. Subclasses send it to workers that cannot."""

    def __init__(self, executor: Any, job: _Job) -> None:
        self.executor, self.job = executor, job
        self.count: int = getattr(executor, "_max_workers", None) or os.cpu_count() or 1
        self.pending: deque[tuple[Sources, Any]] = deque()

    def map(self, batches: Iterator[Sources]) -> Iterator[tuple[Sources, Any]]:
        while True:
            for batch in islice(batches, 2 * self.count - len(self.pending)):
                self.pending.append((batch, self.submit(batch)))
            if not self.pending:
                return
            answer = self.oldest_answer()
            yield self.pending.popleft()[0], answer

    def submit(self, batch: Sources) -> Any:
        return self.executor.submit(_run, self.job, batch)

    def oldest_answer(self) -> Any:
        return self.pending[0][1].result()

    def close(self) -> None:
        # A running batch may be reading objects that the caller is about to free.
        for future in [future for _, future in self.pending if not future.cancel()]:
            future.exception()


_kept: dict[str, _Job] = {}  # in a worker process: its latest job


def _run_kept(name: str, pickled_job: bytes | None, batch: Sources) -> bytes | None:
    """The pickled answer, or ``None`` if this process needs the job sent to it."""
    with one_thread():  # also to pickle: in a forked child, OpenMP would wait for lost threads
        job = _kept.get(name)
        if job is None:
            if pickled_job is None:
                return None
            _kept.clear()
            job = _kept[name] = pickle.loads(pickled_job)
        return pickle.dumps(job.work(job.G, batch), pickle.HIGHEST_PROTOCOL)


class _Processes(_Workers):
    """A pool that gives no choice of worker. The job goes with the first batches, or on request."""

    def __init__(self, executor: Any, job: _Job) -> None:
        super().__init__(executor, job)
        self.name = uuid.uuid4().hex
        self.pickled_job = pickle.dumps(job, pickle.HIGHEST_PROTOCOL)
        self.submitted = 0

    def submit(self, batch: Sources) -> Any:
        self.submitted += 1
        enclosed = self.pickled_job if self.submitted <= self.count else None
        return self.executor.submit(_run_kept, self.name, enclosed, batch)

    def oldest_answer(self) -> Any:
        batch, future = self.pending[0]
        if future.result() is None:
            future = self.executor.submit(_run_kept, self.name, self.pickled_job, batch)
        return pickle.loads(future.result())

    def close(self) -> None:
        for _, future in self.pending:
            future.cancel()


class _Cluster(_Workers):
    """Dask's workers. The scheduler reruns a dead one's batches, from another's copy of the job."""

    def __init__(self, client: Any, job: _Job) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a blocking Dask Client; drop asynchronous=True")
        super().__init__(client, job)
        self.count = sum(client.nthreads().values()) or self.count  # none yet: it may scale up
        self.resends = 0
        self.scatter()

    def scatter(self) -> None:
        self.copies = self.executor.scatter(self.job, broadcast=True, hash=False)

    def submit(self, batch: Sources) -> Any:
        return self.executor.submit(_run, self.copies, batch, pure=False)

    def oldest_answer(self) -> Any:
        while True:
            try:
                return super().oldest_answer()
            except CancelledError:  # the last copy died with its worker
                self.resends += 1
                if self.resends > MOST_RESENDS:
                    raise
                self.scatter()
                self.pending = deque((batch, self.submit(batch)) for batch, _ in self.pending)

    def close(self) -> None:
        if self.executor.status == "running":
            self.executor.cancel([self.copies, *(future for _, future in self.pending)])
