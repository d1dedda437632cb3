"""Whether to search, or to build a hierarchy and keep it with the graph.

A build starts once the searches, those made and those in hand, cost more than a road network of the
graph's size would take. It is given up if it costs as much as they do, and then waits until they
have doubled. So the total stays within about twice that of the better choice.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ... import tuning
from ...graph import PreparedGraph
from ...grb import Indices, Scratch, bulk
from ...search.lengths import has_headroom
from ..engine.ledger import ledger
from .contraction import Contraction, contract
from .oracle import Blocks
from .searches import Searches


def forget_if_edited(G: PreparedGraph) -> None:
    """A search reads the matrix as it is, and a hierarchy does not. So each entry is compared."""
    basis = ledger(G).basis
    if basis is not None and G.may_be_edited and not basis.isequal(G.given):
        G.clear_cache()


def kept_hierarchy(G: PreparedGraph, progress: Any, budget: float = math.inf) -> Contraction | None:
    """The graph's hierarchy, built now if it has none, unless that is found not to pay."""
    book = ledger(G)
    with book.lock:
        if book.hierarchy is None and book.least_price < math.inf:
            built = contract(G, progress, budget)
            if built is None:
                book.least_price = 2 * budget
            elif is_useful(built) or (budget == math.inf and len(built.levels.sizes) > 1):
                book.basis, book.hierarchy = G.given.dup(), built
            else:
                book.least_price = math.inf
        return book.hierarchy


def is_useful(hierarchy: Contraction) -> bool:
    sizes = hierarchy.levels.sizes
    return hierarchy.table is not None or tuning.is_worth_keeping(sizes[0], sizes[-1])


def hierarchy_if_it_pays(
    G: PreparedGraph,
    querying: float,
    most: float,
    searching: Callable[[], float] | None = None,
    progress: Any = False,
) -> Contraction | None:
    """For a job that costs ``querying`` with a hierarchy, and at ``most`` so much by searches.

    ``searching`` gives a closer estimate of those, which is worth its samples only near a build.
    """
    book = ledger(G)
    if (G.emin or 0) < 0 or not has_headroom(G):
        return None
    if book.hierarchy is not None:
        spent, price = 0.0, querying
    else:
        building = max(tuning.hierarchy_cost(G.n, bulk.nvals(G.weights)), book.least_price)
        spent, price = book.spent, building + querying
    if not tuning.hierarchy_pays(spent + most, price):
        return None
    total = spent + (most if searching is None else searching())
    if not tuning.hierarchy_pays(total, price):
        return None
    found = kept_hierarchy(G, progress, tuning.build_budget(total))
    return found if found is not None and is_useful(found) else None


def whole_searches(G: PreparedGraph, count: int) -> float:
    """The most that so many searches can cost."""
    return tuning.searches_cost(count, tuning.search_cost(G.n, bulk.nvals(G.weights), G.n, False))


def sampled_cost(searches: Searches, blocks: Blocks, items: Indices, count: int) -> float:
    """What ``count`` searches cost, by those of a few of the items."""
    G, samples = searches.G, tuning.sampled_searches(count)
    if not samples:
        return whole_searches(G, count)
    # Multiples of the golden ratio fall in step with no period of the items.
    places = (np.arange(1, samples + 1) * 0.6180339887498949 % 1 * len(items)).astype(np.int64)
    before = ledger(G).spent
    for place in places.tolist():
        with Scratch() as scratch:
            scratch.hold(blocks.work(blocks.shared, items[place : place + 1]))
    return tuning.searches_cost(count, (ledger(G).spent - before) / samples)


def hierarchy_for_rows(G: PreparedGraph, sources: Indices, progress: Any) -> Contraction | None:
    """For the distances from each of some sources to every vertex."""
    searches, count = Searches(G), len(sources)
    return hierarchy_if_it_pays(
        G,
        tuning.hierarchy_table_cost(count, G.n, G.n),
        whole_searches(G, count),
        lambda: sampled_cost(searches, searches.rows(count, None, None), sources, count),
        progress,
    )


def hierarchy_for_route(G: PreparedGraph) -> Contraction | None:
    """For route after route, once their searches have cost as much as the build."""
    book = ledger(G)
    if book.hierarchy is None:
        return hierarchy_if_it_pays(G, 0, 0) if book.spent else None
    return book.hierarchy if is_useful(book.hierarchy) else None
