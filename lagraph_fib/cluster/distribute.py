"""Turns a Dask DataFrame of edges into blocks of rows, in two passes over it.

The first checks the columns and counts each vertex's arcs, from which the client cuts the rows into
ranges of equally many. In the second, Dask shuffles the arcs to their ranges, and each range
becomes a matrix. Repeats of an edge have one tail, so they meet in one block. A checksum from the
first pass shows that a block has the right arcs, also when it is built again after a loss.
"""

from __future__ import annotations

import uuid
from collections.abc import Hashable
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import NDArray

from .. import tuning
from ..errors import GraphError, TooLargeError
from ..extras import import_extra
from ..graph import Naming, checks, convert, plain
from ..graph.compaction import MOST_ROWS
from ..graph.edge_list import warn_if_ids
from ..grb import Indices, entry_point, without_cycle
from ..grb.memory import total_memory
from .blocks import combined
from .columns import EdgeColumns
from .graph import DistributedGraph
from .tasks import FAN_IN, await_all, computed, later, merged, task

if TYPE_CHECKING:
    from dask.dataframe import DataFrame
    from distributed import Client

BYTES_A_VERTEX = 9 * (FAN_IN + 1)  # of a merge, in which each vector is a bitmap of 64-bit values
COUNT = np.uint64(2**32 - 1)  # the bits of a tally that count arcs; the others are their checksum


@entry_point
def distribute(
    edges: DataFrame,
    source: Hashable,
    target: Hashable,
    weight: Hashable | None = None,
    *,
    directed: bool = True,
    client: Client | None = None,
    n: int | None = None,
    duplicates: str = "min",
) -> DistributedGraph:
    """Spread a graph over a Dask cluster, as blocks of rows with about equally many entries.

    The matrix never passes through the client. Vectors of length n must fit in the client, the
    scheduler and every worker. Dask reads the table twice, and again if a worker is lost, so its
    files must stay as they are while the graph is in use.

    Parameters
    ----------
    edges : dask.dataframe.DataFrame
        A row for each edge.
    source, target : column name
        The tails and the heads of the edges, as integer indices from 0.
    weight : column name, optional
        The weights, of which +inf is no edge. By default every edge weighs 1.
    directed : bool, default True
        Whether the edges have a direction. List an undirected edge once, either way round.
    client : distributed.Client, optional
        By default, the current one.
    n : int, optional
        The number of vertices. By default, one more than the largest index.
    duplicates : {"min", "max", "sum", "error"}, default "min"
        How a repeated edge is merged. With "sum", the weights become INT64 or FP64.

    Returns
    -------
    DistributedGraph
        The graph that ``Graph.from_edges`` makes of the same columns, once its blocks are built.

    Raises
    ------
    GraphError
        If an end is null, negative or no integer, or a weight is null, NaN or -inf. The message
        names the column.

    Examples
    --------
    >>> import dask.dataframe as dd, lagraph_fib as lg
    >>> edges = dd.read_parquet("links/")  # doctest: +SKIP
    >>> G = lg.distribute(edges, "from", "to", client=client)  # doctest: +SKIP
    >>> scores = lg.pagerank(G, progress=True)  # doctest: +SKIP
    """
    if not plain.is_a(edges, "dask.dataframe", "DataFrame"):
        raise TypeError(
            f"edges must be a Dask DataFrame, as from dask.dataframe.read_parquet, not "
            f"{type(edges).__module__.partition('.')[0]}'s {type(edges).__name__}; for a table "
            "that fits in memory, use Graph.from_table"
        )
    columns = EdgeColumns(source, target, None if weight is False else weight, bool(directed))
    edges = columns.of(edges)
    n = None if n is None else checks.whole_number(n, "n")
    checks.choice(duplicates, convert.DUPLICATES, "duplicates")
    client = _checked_client(client)

    surveys = [later(_surveyed, partition, columns) for partition in edges.to_delayed()]
    survey = computed(client, merged(_together, {None: surveys}))
    threads, memory = client.run_on_scheduler(_capacity)
    memory = min(memory, total_memory()) if memory else total_memory()
    tails, tallies = survey.tallies.to_coo()
    arcs = (tallies & COUNT).astype(np.int64)
    n = _checked_size(n, survey.n, columns, int(arcs.sum()), memory)
    starts = _starts(tails, arcs, tuning.block_count(int(arcs.sum()), threads, memory))

    shuffled = _shuffled(edges, columns, starts, n, survey.weights).to_delayed()
    sums = [int(own.sum()) for own in np.split(tallies, tails.searchsorted(starts[1:]))]
    blocks = client.compute(
        [later(_block, *part, n, duplicates) for part in zip(shuffled, sums, strict=True)]
    )
    try:
        await_all(blocks)
        return DistributedGraph(_blocks=blocks, _bounds=[*starts.tolist(), n], _directed=directed)
    except BaseException:
        for block in blocks:  # a traceback would keep them running
            block.release()
        raise


def _checked_client(client: Any) -> Any:
    distributed = import_extra("distributed", "dask", "distribute")
    if client is None:
        try:
            client = distributed.get_client()
        except ValueError:
            raise GraphError("distribute needs a cluster; start a distributed.Client") from None
    if not isinstance(client, distributed.Client) or client.asynchronous:
        raise TypeError(f"client must be a blocking Dask Client, not {client!r}")
    if client.status == "closed":
        raise GraphError("the Dask Client is closed; start another")
    return client


def _capacity(dask_scheduler: Any) -> tuple[int, float]:
    """The cluster's threads, and the least memory that one has; 0 if no worker has a limit."""
    workers = dask_scheduler.workers.values()
    shares = [worker.memory_limit / worker.nthreads for worker in workers if worker.memory_limit]
    return sum(worker.nthreads for worker in workers) or 1, min(shares, default=0)


@dataclass(frozen=True)
class _Survey:
    tallies: Vector  # of the arcs that leave each vertex
    n: int
    weights: np.dtype[Any]  # a partition may differ from what Dask says of the table

    def __sizeof__(self) -> int:
        return self.tallies.__sizeof__()


def _tallies(*columns: NDArray[Any]) -> NDArray[np.uint64]:
    """For each arc, a count of 1 under a hash. Neither order nor types change a sum of them."""
    from pandas.util import hash_array

    hashes = np.uint64(0)
    for column in columns:
        hashes = hash_array(hashes ^ column.astype(float).view(np.uint64))
    return np.asarray(hashes & ~COUNT | np.uint64(1))


@task
def _surveyed(partition: Any, columns: EdgeColumns) -> _Survey:
    tails, heads, *weights = columns.arcs(partition)
    tallies = _tallies(tails, heads, *weights)
    by_tail = without_cycle(Vector.from_coo(tails, tallies, size=MOST_ROWS, dup_op=binary.plus))
    n = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
    return _Survey(by_tail, n, weights[0].dtype if weights and n else np.dtype(bool))


@task
def _together(*parts: _Survey) -> _Survey:
    tallies = combined(binary.plus, *(without_cycle(part.tallies) for part in parts))
    weights = reduce(np.promote_types, (part.weights for part in parts))
    return _Survey(tallies, max(part.n for part in parts), weights)


def _checked_size(n: int | None, needed: int, columns: EdgeColumns, arcs: int, room: float) -> int:
    ends = f"the columns {columns.source!r} and {columns.target!r}"
    if n is not None and needed > n:
        raise IndexError(f"vertex {needed - 1} of {ends} is out of range for n={n}")
    size = needed if n is None else n
    if BYTES_A_VERTEX * size > room:
        raise TooLargeError(
            f"vectors of {size:,} vertices take {BYTES_A_VERTEX * size / 2**30:,.1f} GiB, and a "
            f"worker's thread or the client has {room / 2**30:,.1f} GiB; number the vertices of "
            f"{ends} from 0 without gaps, or give each thread more memory"
        )
    if n is None:
        warn_if_ids(needed, arcs, "number them from 0 if they are ids, or pass n= if not")
    return size


def _starts(tails: Indices, arcs: Indices, blocks: int) -> Indices:
    """The first row of each block. A row goes to the block in which its middle arc would lie."""
    middles = np.cumsum(arcs) - arcs / 2
    block = (middles * (blocks / max(arcs.sum(), 1))).astype(np.int64)
    return np.append(0, tails[1:][np.diff(block) > 0].astype(np.int64))


def _shuffled(edges: Any, columns: EdgeColumns, starts: Indices, n: int, weights: Any) -> Any:
    """A table with a partition for each block. Its narrow types make the shuffle smaller."""
    import pandas as pd

    index = np.min_scalar_type(n)
    types = {"tail": index, "head": index, "block": np.min_scalar_type(len(starts))}
    if columns.weight is not None:
        types["weight"] = weights
    meta = pd.DataFrame({name: np.empty(0, dtype) for name, dtype in types.items()})
    # The random name keeps this graph's tasks apart from those of an earlier call.
    arcs = edges.map_partitions(
        _arcs, columns, starts, types, uuid.uuid4().hex, meta=meta, enforce_metadata=False
    )
    divisions = [*range(len(starts)), len(starts)]
    return arcs.set_index("block", divisions=divisions, shuffle_method="p2p")


def _arcs(partition: Any, columns: EdgeColumns, starts: Indices, types: Any, name: str) -> Any:
    import pandas as pd

    tails, heads, *weights = columns.arcs(partition)
    values = [tails, heads, starts.searchsorted(tails, "right") - 1, *weights]
    typed = {key: x.astype(dtype) for (key, dtype), x in zip(types.items(), values, strict=True)}
    return pd.DataFrame(typed, copy=False)


@task
def _block(arcs: Any, tally: int, n: int, duplicates: str) -> Matrix:
    """An n by n matrix with only these rows. It is hypersparse, so the others take no memory."""
    tails, heads = arcs["tail"].to_numpy(np.uint64), arcs["head"].to_numpy(np.uint64)
    weights = arcs["weight"].to_numpy() if "weight" in arcs else None
    if int(_tallies(*(arcs[name].to_numpy() for name in arcs)).sum()) != tally:
        raise GraphError(
            "the table has changed since distribute first read it; it must give the same rows "
            "each time, for as long as the graph is in use"
        )
    built = without_cycle(convert.build(tails, heads, weights, (n, n), duplicates, Naming(n)))
    if duplicates == "sum":  # sums are wide, and blocks without any must have the same type
        built = without_cycle(built.dup(convert.widened(built, Naming(n))))
    return convert.checked_entries(built, Naming(n))
