"""Dask's workers. The scheduler reruns a dead one's batches, from another's copy of the job."""

from __future__ import annotations

import time
import uuid
from collections import deque
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from ..grb import StopFlag, one_thread, stop_on
from .workers import Job, Workers

# How often a cluster may lose every copy of the job in one run.
MOST_RESENDS = 3
# Seconds between counts of the cluster's threads, which come and go.
RECOUNT_AFTER = 1.0

_running: dict[StopFlag, str] = {}  # in a worker: each batch's flag, and the name of its run


def _run(name: str, job: Job, batch: Any) -> Any:
    flag = StopFlag()
    _running[flag] = name
    try:
        with one_thread(), stop_on(flag):
            return job(batch)
    except KeyboardInterrupt:  # Dask would close the worker
        if not flag.is_set():
            raise
    finally:
        del _running[flag]


def _stop(name: str) -> None:
    for flag, owner in _running.copy().items():
        if owner == name:
            flag.set()


class Cluster(Workers):
    def __init__(self, client: Any, job: Job) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a blocking Dask Client; drop asynchronous=True")
        super().__init__(client, job)
        self.name, self.resends = uuid.uuid4().hex, 0
        self.scatter()

    def scatter(self) -> None:
        # Data alone starts no worker, and times out without one. A task makes an adaptive cluster
        # scale up, waits for as long as that takes, and keeps the worker while its result is held.
        self.summons = self.executor.submit(int, pure=False)
        self.summons.result()
        self.copies = self.executor.scatter(self.job, broadcast=True, hash=False)
        self.recount()

    def recount(self) -> None:
        self.count = sum(self.executor.nthreads().values()) or 1
        self.counted_at = time.monotonic()

    def submit(self, batch: Any) -> Any:
        return self.executor.submit(_run, self.name, self.copies, batch, pure=False)

    def oldest_answer(self) -> Any:
        if time.monotonic() > self.counted_at + RECOUNT_AFTER:
            self.recount()
        while True:
            try:
                return self.pending[0][1].result()
            except CancelledError:  # the last copy died with its worker
                self.resends += 1
                if self.resends > MOST_RESENDS:
                    raise
                self.scatter()
                self.pending = deque((batch, self.submit(batch)) for batch, _ in self.pending)

    def __exit__(self, *exception: Any) -> None:
        if self.executor.status != "running":
            return
        self.executor.cancel([self.summons, self.copies, *(future for _, future in self.pending)])
        if self.pending:  # cancelling does not reach a batch that has started
            with suppress(OSError):
                self.executor.run(_stop, self.name, on_error="ignore")
