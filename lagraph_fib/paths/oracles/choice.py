"""Whether to search, or to build a hierarchy and keep it with the graph.

A build starts once the searches, those made and those in hand, cost more than a road network of the
graph's size would take. It is given up if it costs as much as they do, and then waits until they
have doubled. So the total stays within about twice that of the better choice.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ... import tuning
from ...graph import PreparedGraph
from ...grb import Indices, Scratch, bulk
from ...search.lengths import has_headroom
from ...search.reach import sample_places
from ..engine.ledger import ledger, note_search
from .contraction import Contraction, contract
from .oracle import Blocks
from .searches import Searches, takes_one_kernel


def remember_matrix(G: PreparedGraph) -> None:
    if ledger(G).basis is None:
        ledger(G).basis = G.given.dup().wait()


def forget_if_edited(G: PreparedGraph) -> None:
    """A search reads the matrix as it is, and a hierarchy does not. So each entry is compared."""
    basis = ledger(G).basis
    if basis is not None and G.may_hide_an_edit and not basis.isequal(G.given):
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
                remember_matrix(G)
                book.hierarchy = built
            else:
                book.least_price = math.inf
        return book.hierarchy


def is_useful(hierarchy: Contraction) -> bool:
    sizes = hierarchy.levels.sizes
    return hierarchy.table is not None or tuning.is_worth_keeping(sizes[0], sizes[-1])


class Job(NamedTuple):
    """Work as searches would do it."""

    blocks: Blocks
    items: Indices
    searches: int
    has_cutoff: bool = False
    shares_a_kernel: bool = False


def table_job(
    way: Searches, sources: Indices, count: int, targets: Indices | None, cutoff: Any
) -> Job:
    blocks, is_shared = (
        way.rows(count, targets, cutoff),
        takes_one_kernel(way.G, targets, cutoff, []),
    )
    return Job(blocks, sources, count, cutoff is not None, is_shared)


def hierarchy_if_it_pays(
    G: PreparedGraph, querying: float, job: Job | None, progress: Any = False
) -> Contraction | None:
    """For a job that costs ``querying`` with a hierarchy. Without a job, only the past counts."""
    book = ledger(G)
    if (G.emin or 0) < 0 or not has_headroom(G) or book.least_price == math.inf:
        return None
    if book.hierarchy is not None:
        pays = job is None or tuning.hierarchy_pays(_cost(G, job, querying), querying)
        return book.hierarchy if pays and is_useful(book.hierarchy) else None
    building = max(tuning.hierarchy_cost(G.n, bulk.nvals(G.weights)), book.least_price)
    spent, price = book.spent, building + querying
    total = spent + (0 if job is None else _cost(G, job, price - spent))
    if not tuning.hierarchy_pays(total, price):
        return None
    return kept_hierarchy(G, progress, tuning.build_budget(total))


def _cost(G: PreparedGraph, job: Job, price: float) -> float:
    """What a job's searches cost. A few are tried, if that may decide, or set a build's budget."""
    edges, samples = bulk.nvals(G.weights), tuning.sampled_searches(job.searches)
    calls = tuning.search_calls(job.shares_a_kernel)
    least, most = (
        tuning.searches_cost(
            job.searches, calls + tuning.search_cost(G.n, edges, reached, False), calls
        )
        for reached in (0, G.n)
    )
    if not samples:
        return least if job.has_cutoff else most
    if most <= price or (price < least and ledger(G).hierarchy is not None):
        return most
    before, cost = ledger(G).spent, 0.0
    for tried, place in enumerate(sample_places(samples, len(job.items)).tolist(), 1):
        with Scratch() as scratch:
            scratch.hold(job.blocks.work(job.blocks.shared, job.items[place : place + 1]))
        cost = tuning.searches_cost(job.searches, (ledger(G).spent - before) / tried, calls)
        if cost * tried > price * samples:  # even if the other samples are short
            break
    return cost


def hierarchy_for_rows(G: PreparedGraph, sources: Indices, progress: Any) -> Contraction | None:
    """For the distances from each of some sources to every vertex."""
    count = len(sources)
    job = table_job(Searches(G), sources, count, None, None)
    querying = tuning.hierarchy_table_cost(count, G.n, G.n)
    return hierarchy_if_it_pays(G, querying, job, progress) if count else None


def hierarchy_for_route(G: PreparedGraph) -> Contraction | None:
    """For route after route, once their searches have cost as much as the build.

    Short routes in a matrix that may be edited are searched, as that is sooner than comparing it.
    """
    if G.may_hide_an_edit:
        if ledger(G).recent < tuning.comparison_cost(bulk.nvals(G.weights)):
            return None
        forget_if_edited(G)
    return hierarchy_if_it_pays(G, 0, None)


def note_route(G: PreparedGraph, vertices: int) -> None:
    """A search would have reached about the square of a route's vertices, in a plane."""
    note_search(G, min(vertices**2, G.n))
