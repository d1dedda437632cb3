"""Work over many sources: in batches, on threads, processes or a Dask cluster, with a bar.

The sources are cut into batches of a few hundredths of a second. Each worker has one batch in
hand and one waiting, and results come back in order. So memory stays bounded, sums are taken in
a fixed order, and stopping early leaves little to wait for.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

import numpy as np

from .. import tuning
from ..grb import Indices, thread_count
from .cluster import Cluster
from .processes import Processes
from .workers import Job, Threads, Workers

Answer = TypeVar("Answer")
Shared = TypeVar("Shared")


def over_batches(
    work: Callable[[Shared, Indices], Answer],
    shared: Shared,
    items: Indices,
    *,
    steps: int = 1,
    executor: Any = None,
    progress: Any = False,
    bulk: bool = False,
    batch_size: int | None = None,
    description: str | None = None,
    unit: str = "source",
) -> Iterator[tuple[Indices, Answer]]:
    """Yield ``(batch, work(shared, batch))`` for consecutive batches of the items, in order.

    Parameters
    ----------
    work : callable
        It must pickle, as must ``shared`` and its answers, and be safe on several threads.
    steps : int
        The size of an item, as ``tuning.search_steps`` counts it.
    executor : concurrent.futures.Executor or distributed.Client, optional
        By default, a thread for each core. Every worker makes its GraphBLAS calls on one thread.
    progress : bool or tqdm
        Whether to show a bar, or a bar of the caller's to advance.
    bulk : bool
        The work is bulk calls that use every core themselves, so it needs no threads.
    batch_size : int, optional
        The most items in a batch. By default a batch takes some 50 ms.
    description, unit : str, optional
        The caption of the bar, and its word for an item.
    """
    job = Job(work, shared)
    with ExitStack() as stack:
        workers: Workers | None = None
        if executor is not None:
            workers = stack.enter_context(_workers_for(executor, job))
        elif not bulk and min(len(items), thread_count()) > 1:
            workers = stack.enter_context(Threads(thread_count(), job))
        advance = stack.enter_context(progress_bar(progress, len(items), description, unit))
        size = batch_size or tuning.batch_size(steps, len(items), workers.count if workers else 1)
        batches = (items[start : start + size] for start in range(0, len(items), size))
        answers = workers.map(batches) if workers else ((b, job(b)) for b in batches)
        for batch, answer in answers:
            advance(len(batch))
            yield batch, answer


@contextmanager
def progress_bar(
    progress: Any, total: int | None, description: str | None, unit: str = "source"
) -> Iterator[Callable[[int], Any]]:
    """The function that reports finished sources, or other units."""
    if hasattr(progress, "update") and hasattr(progress, "reset"):
        progress.reset(total=total)
        yield progress.update
    elif not (progress is None or isinstance(progress, (int, np.bool_))):
        raise TypeError(f"progress must be True, False or a tqdm bar, not {progress!r}")
    elif progress:
        from tqdm import tqdm

        with tqdm(total=total, desc=description, unit=unit) as bar:
            yield bar.update
    else:
        yield lambda done: None


def _workers_for(executor: Any, job: Job) -> Workers:
    distributed = sys.modules.get("distributed")  # not loaded: the caller holds no Client
    if distributed is not None and isinstance(executor, distributed.Client):
        return Cluster(executor, job)
    if isinstance(executor, ThreadPoolExecutor):
        return Threads(executor, job)
    if isinstance(executor, Executor):
        return Processes(executor, job)
    raise TypeError(
        f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}"
    )
