"""The base class of the workers that run batches, and the workers that are threads."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

from .threads import TaskGroup


@dataclass(frozen=True)
class Job:
    """What each worker is sent once. It is no tuple, since Dask would look for tasks in one."""

    work: Callable[[Any, Any], Any]
    shared: Any

    def __call__(self, batch: Any) -> Any:
        return self.work(self.shared, batch)


class Workers(ABC):
    """Keeps two batches in flight for each worker. Leaving the block stops those that are left."""

    def __init__(self, executor: Any, job: Job) -> None:
        self.executor, self.job = executor, job
        count = executor if isinstance(executor, int) else getattr(executor, "_max_workers", None)
        self.count: int = count or os.cpu_count() or 1
        self.pending: deque[tuple[Any, Any]] = deque()

    def map(self, batches: Iterator[Any]) -> Iterator[tuple[Any, Any]]:
        while True:
            for batch in islice(batches, max(0, 2 * self.count - len(self.pending))):
                self.pending.append((batch, self.submit(batch)))
            if not self.pending:
                return
            answer = self.oldest_answer()
            yield self.pending.popleft()[0], answer

    @abstractmethod
    def submit(self, batch: Any) -> Any:
        """The future of a batch."""

    @abstractmethod
    def oldest_answer(self) -> Any: ...

    def __enter__(self) -> Self:
        return self

    @abstractmethod
    def __exit__(self, *exception: Any) -> None: ...


class Threads(Workers):
    """Threads that share the job: a user's pool, or so many with the caller's."""

    def __enter__(self) -> Self:
        self.group = TaskGroup(self.executor).__enter__()
        return self

    def submit(self, batch: Any) -> Any:
        return self.group.submit(self.job, batch)

    def oldest_answer(self) -> Any:
        return self.group.answer(self.pending[0][1])

    def __exit__(self, *exception: Any) -> None:
        self.group.__exit__(*exception)
