"""How far searches go in a graph, which decides how they are run and how many make a batch."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes, monoid, semiring

from .. import tuning
from ..graph import PreparedGraph, graph_property
from ..grb import Indices, Scratch, bulk, where
from .levels import level_search


class Reach(NamedTuple):
    """What a search finds, on average."""

    vertices: float
    edges: float
    levels: float

    def batching(self, sources: int) -> dict[str, Any]:
        """The options of ``over_batches`` for so many searches."""
        steps = tuning.search_steps(self.vertices, self.edges)
        return {"steps": steps, "bulk": not tuning.source_threads_pay(sources * steps)}


def typical_reach(G: PreparedGraph, sources: Indices) -> Reach:
    """By a sample of many sources, or by the hub for a few. A small job is not worth a look."""
    whole = Reach(G.n, G.edges.nvals, G.n)
    count = tuning.reach_samples(len(sources), whole)
    if count < 2:
        return _from_hub(G) if count else whole
    places = sample_places(count, len(sources))
    found = np.array([_from(G, source) for source in sources[places].tolist()])
    vertices, edges, _ = found.mean(axis=0)
    return Reach(vertices, edges, found[:, 2].max())


def sample_places(count: int, total: int) -> Indices:
    """Positions in a list. Multiples of the golden ratio fall in step with no period of it."""
    return (np.arange(1, count + 1) * 0.6180339887498949 % 1 * total).astype(np.int64)


@graph_property
def _from_hub(G: PreparedGraph) -> Reach:
    with Scratch() as scratch:
        most = G.out_degree.reduce(monoid.max).new()
        return _from(G, int(bulk.indices(scratch.hold(where(G.out_degree, "==", most).new()))[0]))


def _from(G: PreparedGraph, source: int) -> Reach:
    with Scratch() as scratch, level_search(G) as search:
        search.run(np.array([source]))
        level = scratch.hold(search.levels())
        edges = level.inner(G.out_degree, semiring.plus_second[dtypes.INT64]).new().get(0)
        return Reach(search.reached, edges, search.level + 1)
