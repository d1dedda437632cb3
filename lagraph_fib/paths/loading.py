"""All-or-nothing assignment: each amount of demand takes one shortest path, and loads its rows.

The pairs that share an origin share one search, and one sweep up its tree (``engine/sweeps.py``).
That gives a row of a matrix F, which has a column for each of the graph's rows. The loads are 1ᵀ·F.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, semiring
from numpy.typing import NDArray

from ..errors import GraphError, InfeasibleError
from ..graph import GraphLike, Vertices, arrays, checks, prepare
from ..graph.plain import summable
from ..graph.rows import required
from ..graph.wording import number
from ..grb import INT64_MAX, Indices, Scratch, bulk, entry_point, full, release
from ..parallel.batches import over_batches
from ..search.zones import checked_zones
from .engine.potentials import searchable
from .engine.sweeps import Sweeps
from .oracles.searches import Searches
from .oracles.trees import Network, Trees
from .tables import checked_pairs


@entry_point
def load_demand(
    G: GraphLike,
    origins: Vertices,
    destinations: Vertices,
    amounts: Any,
    *,
    no_through: Vertices | None = None,
    progress: Any = False,
    executor: Any = None,
) -> Vector:
    """The load on each row when each amount takes one shortest path.

    It takes one search from each distinct origin. The weights may have any sign.

    Parameters
    ----------
    G : GraphLike
        A Graph with rows. The rows of any other input are its edges, in its own order.
    origins, destinations : Vertices
        The two ends of each pair. A pair may be repeated.
    amounts : array_like or number
        How much goes between each pair, from 0 up. A pair with 0 needs no path.
    no_through : Vertices, optional
        The vertices that a path may not cross. By default they are ``G.zones``.
    progress : bool or tqdm
        Show a bar that counts the origins.
    executor : Executor or Dask Client, optional
        Where the searches run. By default they use this process's threads.

    Returns
    -------
    Vector
        An entry for each row: INT64 for integer amounts, and otherwise FP64. The row of an
        undirected edge has the sum of both ways. Of parallel rows, that in ``G.edge_rows`` has all.

    Raises
    ------
    InfeasibleError
        If a pair has no path. Its ``vertices`` are that pair.

    See Also
    --------
    read_demand : Read the pairs and amounts of a TNTP file.
    Graph.with_weights : Weigh the rows by what their loads make them cost.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1], [1, 1, 2], [10, 4, 1], keep=True)
    >>> lg.load_demand(G, [0, 1], [2, 2], [30, 5]).to_dense().tolist()
    [0, 30, 35]
    """
    G = prepare(G, thorough=True, keep=[])
    length = required(G.table, "load_demand").length
    tails, heads = checked_pairs(G.naming, origins, destinations)
    amounts = _checked_amounts(amounts, len(tails))
    zoning = checked_zones(G, no_through)
    searched, _ = searchable(zoning.graph(G))

    pairs = np.flatnonzero((amounts > 0) & (tails != heads))
    pairs = pairs[np.argsort(tails[pairs].astype(np.min_scalar_type(G.n)), kind="stable")]
    tails = tails[pairs]
    firsts = np.flatnonzero(np.diff(tails, prepend=-1))
    demand = zoning.exits(tails[firsts]), np.r_[firsts, len(pairs)], heads[pairs], amounts[pairs]
    job = _Job(Network.of(G, searched, zoning, "load_demand"), length, *demand)

    load = full(amounts.dtype, length, 0)
    options = Searches(searched).batching(len(firsts)) | {
        "progress": progress,
        "executor": executor,
    }
    for _, part in over_batches(_load, job, np.arange(len(firsts)), description="loads", **options):
        bulk.ewise_add(load, load, part, binary.plus[load.dtype])
        release(part)
    return load.dup(name="load")


class _Job(NamedTuple):
    network: Network
    rows: int
    sources: Indices
    first: Indices  # the pairs of source k are first[k] up to first[k + 1]
    ends: Indices
    amounts: NDArray[Any]


def _load(job: _Job, batch: Indices) -> Vector:
    load, found = full(job.amounts.dtype, job.rows, 0), []
    with Scratch() as scratch, Trees(job.network) as trees:
        sweeps = Sweeps(job.network.zoning, load.dtype, scratch)
        for k in batch.tolist():
            source, pairs = job.sources[k], slice(job.first[k], job.first[k + 1])
            tree, distance = trees.grow(source, ends := job.ends[pairs])
            if bulk.nvals(distance) < len(ends):
                raise _no_path(job, source, np.delete(ends, bulk.indices(distance))[0])
            found.append(sweeps.flows(tree, ends, job.amounts[pairs]))
        rows, flows = zip(*found, strict=True)
        F = Matrix.ss.import_csr(  # unsorted, which the product does not mind
            nrows=len(batch),
            ncols=job.rows,
            indptr=np.cumsum([0, *map(len, rows)]),
            col_indices=np.concatenate(rows),
            values=np.concatenate(flows),
        )
        ones, dtype = scratch.full(load.dtype, len(batch), 1), load.dtype
        bulk.vxm(load, ones, scratch.hold(F), semiring.plus_times[dtype], accum=binary.plus[dtype])
    return load


def _no_path(job: _Job, source: int, end: int) -> InfeasibleError:
    naming, crossing = (
        job.network.G.naming,
        " that crosses no zone" * bool(len(job.network.zoning.zones)),
    )
    return InfeasibleError(
        f"there is demand from {naming.text(source)} to {naming.text(end)}, but no path{crossing}; "
        "drop the pairs for which pair_distances has no entry",
        vertices=[source, end],
        _naming=naming,
    )


def _checked_amounts(given: Any, pairs: int) -> NDArray[Any]:
    if np.isscalar(given := checks.unwrapped(given, "amounts")):
        given = np.full(pairs, given)
    elif isinstance(given, Vector):
        given = given.to_dense(0)
    amounts = summable(arrays.weight_array(given, "amounts"), "amounts")
    if len(amounts) != pairs:
        raise GraphError(f"there are {pairs:,} pairs, but {len(amounts):,} amounts")
    for pair in np.flatnonzero(~((amounts >= 0) & (amounts < np.inf)))[:1]:
        cause = f"amounts has {number(amounts[pair])} at position {pair}"
        raise GraphError(f"{cause}; each must be a finite number from 0 up")
    may_wrap = amounts.dtype.kind == "i" and amounts.sum(dtype=float) > INT64_MAX / 2
    if may_wrap and sum(amounts.tolist()) > INT64_MAX:
        raise OverflowError("the amounts sum past INT64; use floats")
    return amounts
