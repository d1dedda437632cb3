"""Dask clusters on this machine, and graphs on them."""

import time
from contextlib import contextmanager

import pandas as pd
import pytest

import lagraph_fib as lg
from lagraph_fib import tuning

PATIENCE = 3600  # seconds, in place of each of Dask's limits: a busy machine is no failure


@contextmanager
def local_cluster(workers, **options):
    distributed, dask = pytest.importorskip("distributed"), pytest.importorskip("dask")
    limits = {f"distributed.comm.timeouts.{name}": PATIENCE for name in ("connect", "tcp")}
    with (
        dask.config.set(limits | {"distributed.scheduler.worker-ttl": None}),
        distributed.LocalCluster(
            n_workers=workers,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            **{"threads_per_worker": 1, "memory_limit": 0} | options,
        ) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def until(condition):
    while not condition():
        time.sleep(0.01)


async def remove_workers(addresses, dask_scheduler):
    for address in addresses:
        await dask_scheduler.remove_worker(address, stimulus_id="test")


def table(*columns, parts=3):
    """Tails, heads and any weights, as the columns "from", "to" and "km" of a Dask DataFrame."""
    frame = pd.DataFrame(dict(zip(("from", "to", "km"), columns, strict=False)))
    return pytest.importorskip("dask.dataframe").from_pandas(frame, parts)


def both(client, *columns, blocks=3, **options):
    """The graph of some columns on the cluster, and on one machine."""
    names = ("from", "to", "km")[: len(columns)]
    with tuning.forced(block_count=blocks):
        spread = lg.distribute(table(*columns), *names, client=client, **options)
    return spread, lg.Graph.from_edges(*columns, **options)
