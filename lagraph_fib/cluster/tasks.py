"""Tasks on GraphBLAS objects: how they run on a worker, merge in a tree, and are waited for."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import wraps
from typing import Any

from graphblas import Matrix, Vector

from ..errors import GraphError
from ..grb import check_stop, entry_point, one_thread, without_cycle

FAN_IN = 4  # of the tree: a merge holds so many vectors and its own
POLL_SECONDS = 0.5

_finishing = threading.Lock()


def task(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that a worker runs. Dask gives it one thread."""

    @entry_point
    @wraps(function)
    def run(*arguments: Any) -> Any:
        with one_thread():
            with _finishing:  # a block that was read back from disk has work pending
                arguments = tuple(map(_handed_over, arguments))
            return _handed_over(function(*arguments))

    return run


def _handed_over(x: Any) -> Any:
    """Finished, so that threads can share it; and freed at once when Dask spills or drops it."""
    return without_cycle(x.wait()) if isinstance(x, (Matrix, Vector)) else x


def later(function: Callable[..., Any], *arguments: Any, near: str | None = None) -> Any:
    """A call as a ``Delayed``. It runs on the worker ``near``, unless that is lost or busy."""
    import dask

    with dask.annotate(**({"workers": [near], "allow_other_workers": True} if near else {})):
        return dask.delayed(function, pure=False)(*arguments)


def merged(merge: Callable[..., Any], parts: Mapping[str | None, list[Any]]) -> Any:
    """The root of a tree of merges. Each worker's parts come first, so it sends only one."""

    def tree(level: list[Any], worker: str | None) -> Any:
        while len(level) > 1:
            groups = (level[at : at + FAN_IN] for at in range(0, len(level), FAN_IN))
            level = [later(merge, *g, near=worker) if len(g) > 1 else g[0] for g in groups]
        return level[0]

    return tree([tree(own, worker) for worker, own in parts.items()], None)


def computed(client: Any, root: Any) -> Any:
    """The value of a ``Delayed``. An error or Ctrl-C cancels what is left of its tasks."""
    import dask

    # Vectors travel in the tasks, so that the scheduler can run those again after a loss.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 PB"}):
        future = client.compute(root, optimize_graph=False)
    try:
        await_all([future])
        return future.result()
    finally:
        future.release()


def await_all(futures: Iterable[Any]) -> None:
    """Wait without fetching the results, and raise the first error."""
    for future in futures:
        while not future.done():
            check_stop()
            with suppress(TimeoutError, CancelledError):
                future.exception(POLL_SECONDS)
        if future.status == "error":
            future.result()
        refuse_cancelled(future)


def refuse_cancelled(*futures: Any) -> None:
    if any(future.cancelled() for future in futures):
        raise GraphError(
            "the cluster has dropped this graph's blocks, or the data that they are made from; "
            "call distribute again"
        )
