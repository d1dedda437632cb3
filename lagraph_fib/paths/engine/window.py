"""The shortcut through a graph of high degree and small diameter.

There nearly all distances fall in one narrow window. Let no unscanned vertex be nearer than
*floor*, and call an edge heavy if it weighs at least h. Then no heavy edge that is still to be
relaxed can matter up to *ceiling* = floor + h. So the search settles the window on the light edges
alone, and makes up for the heavy ones by pulling into the few vertices that lie beyond.

Stepping need not scan vertices in order, so it pulls in the window too: a *sweep* is one ``mxv``
over (min, +), which reads memory in order and on every core.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from graphblas import Matrix, Vector, binary, select, semiring

from ...grb import Scratch, bulk, rows
from . import properties

if TYPE_CHECKING:
    from .search import Search

# After its opening, a search of a small world has reached at least this part of the vertices.
SMALL_WORLD_REACH = 1 / 16
# A sweep costs 4 ns an edge, and pushing from scattered rows 50.
PUSH_OVER_SWEEP = 12


def cross(search: Search) -> bool:
    """Take the shortcut if the graph suits it. Return False if the search ran over its budget."""
    G, state, frontier = search.G, search.state, search.frontier
    if not G.can_pull or state["waiting"] < SMALL_WORLD_REACH * G.n:
        return True
    heavy = properties.heavy_weight(G)
    if heavy is None:
        return True
    # The wave in hand came out of the queue with its least key.
    floor = search.key.vector[frontier.wave[: state["wave_end"]]].new().reduce("min").get()
    floor = min(floor, state["horizon"].item())
    ceiling = floor + heavy
    if ceiling >= state["limit"]:
        return True
    sweeps = not search.has_heap and not search.wants_parents
    if sweeps:
        _sweep(search, properties.light_edges_in(G), floor, ceiling)
    else:
        frontier.waiting[: state["waiting"]].sort()  # so that waves read the rows in order
    state["pause"] = ceiling
    if not search.advance(properties.light_edges(G), search.budget):
        return False
    state["pause"] = state["limit"]
    if state["limit"] < ceiling:  # the target lies inside
        return True
    # A vertex at the ceiling counts as beyond it, since a sweep finds only what is below its cap.
    with Scratch() as scratch:
        beyond = scratch.vector(search.dtype, G.n)
        bulk.select(beyond, search.key.vector, select.valuege[search.dtype], ceiling)
        cap = 0 if search.is_integer else np.inf
        if sweeps:
            _sweep(search, G.weights_in, floor, cap, beyond)
        else:
            frontier.pull(rows(G.weights_in), bulk.indices(beyond), cap)
    return True


def _sweep(search: Search, AT: Matrix, floor: Any, cap: Any, heads: Vector | None = None) -> None:
    """Repeat d⟨heads⟩ min= AT min.+ d, for distances below a cap, until pushing is cheaper.

    That does the work of all pending vertices; those that changed last are left pending instead.
    """
    dtype, n, state, frontier = search.dtype, search.G.n, search.state, search.frontier
    smaller, min_plus = binary.min[dtype], semiring.min_plus[dtype]
    swept = n if heads is None else heads.nvals
    with Scratch() as scratch:
        capped, before, pulled = (scratch.vector(dtype, n) for _ in range(3))
        changed = scratch.vector(bool, n)
        capped << search.key.vector.apply(smaller, right=cap)
        while True:
            bulk.assign(before, capped)
            if heads is None:  # in place, which SuiteSparse does only without a mask
                bulk.mxv(capped, AT, before, min_plus, accum=smaller)
            else:
                bulk.mxv(pulled, AT, before, min_plus, mask=heads, structure=True, replace=True)
                bulk.assign(capped, pulled, accum=smaller)
            bulk.ewise_mult(changed, capped, before, binary.lt[dtype])
            bulk.select(changed, changed, select.valueeq[bool], True)
            state["work"] += (n + AT.nvals * swept // n) // PUSH_OVER_SWEEP + 1
            if changed.nvals * PUSH_OVER_SWEEP <= swept or state["work"] >= search.budget:
                break
        bulk.select(pulled, capped, select.valuelt[dtype], cap)
        bulk.assign(search.key.vector, pulled, accum=smaller)
        search.key.attach()
        pending = bulk.indices(changed)
    frontier.queue.clear()
    frontier.is_waiting.fill(False)
    frontier.wave[: len(pending)] = pending
    state["wave_start"], state["wave_end"] = 0, len(pending)
    state["waiting"], state["horizon"] = 0, floor
