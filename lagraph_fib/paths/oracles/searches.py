"""Distances by a search from each source, which stops at the cutoff or at the last target."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Matrix, Vector

from ... import tuning
from ...graph import PreparedGraph
from ...graph.masks import NO_MASKS
from ...grb import Indices, Scratch, bulk, release, where
from ...grb.stacks import stacked
from ...search.lengths import has_headroom
from ...search.problem import SHORTEST
from ..dijkstra import Dijkstra
from ..engine.bidirectional_dijkstra import Ends, path_between
from ..engine.ledger import note_rows, note_search
from ..johnson import batching, rows_from, shares_a_kernel
from ..sssp import best_paths, bfs_will_do, needs_bellman_ford
from .oracle import Blocks


class Searches:
    """The weights may have any sign, but a negative one makes each search Bellman-Ford's."""

    def __init__(self, G: PreparedGraph) -> None:
        self.G, self.dtype = G, G.weights.dtype
        self.steps = tuning.search_steps(G.n, G.weights.nvals)  # of a search, for the batches

    def rows(self, sources: int, targets: Indices | None, cutoff: Any) -> Blocks:
        is_shared = takes_one_kernel(self.G, targets, cutoff, [])
        options = batching(self.G, sources) if is_shared else self.batching(sources)
        return Blocks(_rows, (self.G, targets, cutoff, []), options)

    def pairs(self, origins: Indices, destinations: Indices) -> Blocks:
        return Blocks(_pairs, (self.G, origins, destinations), self.batching(len(origins)))

    def batching(self, searches: int) -> dict[str, Any]:
        return {"steps": self.steps, "bulk": not tuning.search_threads_pay(searches, self.steps)}


def distances(
    G: PreparedGraph, source: int, targets: Indices | None, cutoff: Any, reached: list[int]
) -> Vector:
    """The distances from one source: all of them, or those of the targets in their order.

    A search that may stop early adds its size to ``reached``, from which the next ones learn.
    """
    start = np.array([source])
    goals = None if targets is None else np.unique(targets)
    is_whole = cutoff is None and (
        goals is None or tuning.targets_are_everywhere(len(goals), G.n, reached)
    )
    if is_whole or needs_bellman_ford(G, SHORTEST):
        distance, _ = best_paths(G, start, False, SHORTEST)
        if cutoff is not None:
            distance << where(distance, "<=", cutoff)
    else:
        with Dijkstra(G) as search:
            distance = search.settle(start, goals, cutoff).distances()
        reached.append(bulk.nvals(distance))
    note_search(G, bulk.nvals(distance), is_whole and bfs_will_do(G, SHORTEST))
    if targets is None:
        return distance
    wanted = Vector(distance.dtype, len(targets))
    bulk.extract(wanted, distance, targets)
    release(distance)
    return wanted


def takes_one_kernel(
    G: PreparedGraph, targets: Indices | None, cutoff: Any, reached: list[int]
) -> bool:
    """Whether a batch gets whole rows from one kernel, of which the targets' columns are kept."""
    if cutoff is not None or not shares_a_kernel(G):
        return False
    is_whole = targets is None or tuning.targets_are_everywhere(len(targets), G.n, reached)
    return is_whole or tuning.whole_rows_pay(G.n, bulk.nvals(G.weights))


def _rows(job: tuple[PreparedGraph, Indices | None, Any, list[int]], sources: Indices) -> Matrix:
    G, targets = job[:2]
    with Scratch() as scratch:
        if not takes_one_kernel(*job):
            found = [distances(G, source, *job[1:]) for source in sources.tolist()]
            return stacked([scratch.hold(row) for row in found])
        (block,) = rows_from(G, sources, False, SHORTEST)
        note_rows(G, block)
        return block if targets is None else scratch.hold(block)[:, targets].new()


def _pairs(job: tuple[PreparedGraph, Indices, Indices], batch: Indices) -> Vector:
    G, origins, destinations = job[0], job[1][batch], job[2][batch]
    dtype = G.weights.dtype
    result, zero = Vector(dtype, len(batch)), np.zeros(1, dtype.np_type)
    can_meet = has_headroom(G) and not needs_bellman_ford(G, SHORTEST)
    for group in np.split(np.arange(len(batch)), np.flatnonzero(np.diff(origins)) + 1):
        origin = origins[group[:1]]
        if not can_meet or len(group) >= tuning.pairs_per_search():
            with Scratch() as scratch:
                result[group] << scratch.hold(
                    distances(G, origin[0], destinations[group], None, [])
                )
            continue
        for k in group.tolist():
            ends = Ends(origin, zero), Ends(destinations[k : k + 1], zero)
            path, length = path_between(G, *ends, NO_MASKS)
            if path is not None:
                result[k] = length
    return result
