"""Every choice by cost: which of two ways to an answer is quicker, and how much to do at once.

A choice is a function of sizes. It derives its answer when it is called, from the costs of
``grb/costs.py`` in nanoseconds, and from the number of threads. Other numbers in it count calls and
passes. Unless it says so, a choice changes at most which of several right answers comes out.

Each has a switch: ``with forced(name=answer)``. For a choice of a fast path, ``off`` is the answer
that never takes the path, and ``python -m asv_benchmarks.switches`` times the two side by side.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .grb import INT64_MAX, costs, thread_count
from .grb.first_call import python_patience
from .grb.stencil import written_singly
from .grb.switches import choice, force, forced
from .grb.threads import SMALL_TASK

if TYPE_CHECKING:
    from .search.reach import Reach

__all__ = ["force", "forced", "python_patience", "written_singly"]  # grb/ makes the last two

# Any search


@choice(off=0)
def local_reach(n: int) -> int:
    """The most vertices that are sooner listed than picked out of all n."""
    return (costs.ENTRY * n // 2 + costs.NOTATION_CALL) // costs.TRANSPOSE


@choice()
def listed_resets(n: int) -> int:
    """The most vertices that a kernel resets by their list, sooner than Python resets all n."""
    return n // 2 + costs.NOTATION_CALL // costs.ENTRY


@choice(off=0)
def search_task(entries: int) -> float:
    """The least steps for a thread, so that a search's passes over so many entries stay on one.

    Others would save a pass microseconds, and keep it waiting for milliseconds if a core is busy.
    A short pass gets no second thread in any case.
    """
    return min(2 * entries, 40 * costs.THREAD_START / costs.ENTRY) if entries >= 2**15 else 0


@choice(off=False)
def prefetch_pays(n: int) -> bool:
    """Whether a graph has too many rows for the second-level cache."""
    return n >= 2**15


def _push_cost(vertices: float, edges: float) -> float:
    return costs.PUSH * (vertices + edges / 3)  # without weights, an edge costs a third


def _pull_cost(places: float, edges: float) -> float:
    return costs.ENTRY * places / 2 + costs.PULL * edges / 3


@choice(off=0)
def pull_saving(places: float, vertices: float, pushed: float, pulled: float) -> float:
    """What a pull into so many places saves over a push from so many vertices, by their edges."""
    return costs.on_all_threads(_push_cost(vertices, pushed) - _pull_cost(places, pulled))


@choice()
def transpose_cost(n: int, edges: int) -> float:
    """What pulls must save before a directed graph is transposed for them."""
    return costs.NOTATION_CALL + costs.on_all_threads(costs.TRANSPOSE * edges + costs.ENTRY * n)


@choice(off=INT64_MAX)
def wide_level(n: int, pulled: float | None) -> int:
    """The edges from which a level of a breadth-first search is a push, or a pull along so many."""
    edge, calls = costs.ROW_STEP + costs.READ, 20 * costs.CALL  # with temporaries and threads
    push = calls + costs.on_all_threads((costs.ENTRY * 3 / 4 + costs.PUSH * 2 / 3) * n)
    pull = math.inf if pulled is None else calls + costs.on_all_threads(_pull_cost(n, pulled))
    return int(min(costs.break_even(edge, costs.ENTRY / 2, push), pull / edge))


# Shortest paths. Their work is counted in edges.


@choice()
def edges_per_vertex(has_pool: bool) -> int:
    """What a wide step saves on a vertex: its writes, and the cache misses of its row.

    The passes over a pool take most of that back.
    """
    return (1 if has_pool else 6) * costs.WRITE // costs.RELAX


@choice(off=INT64_MAX)
def wide_relaxation(n: int, has_pool: bool) -> int:
    """The work from which a wave or a bucket is relaxed by a product. A pool adds many calls."""
    overhead = (160 if has_pool else 30) * costs.CALL + costs.ENTRY * n / 2
    return int(overhead / (costs.RELAX - costs.PUSH_IN_PLACE))


@choice()
def is_thin_again(work: int, wide: int) -> bool:
    """Whether to leave wide steps after one of this work. Changing over costs a step or two."""
    return 4 * work < wide


@choice()
def rows_per_product(n: int, edges: int, is_scaled: bool) -> int:
    """How many rows a wide step copies at a time: those of about a million edges.

    Rows that are scaled are copied again, so they come in blocks that stay in cache.
    """
    return max(1, 2 ** (17 if is_scaled else 20) * n // max(edges, 1))


@choice()
def sampled_edges(edges: int) -> int:
    """256 give a share of the edges to a few per cent, and each costs as much as searching 170."""
    return min(256, 8 + edges // 512)


@choice()
def bucket_width(median_weight: float, degree: float) -> float:
    """Δ, such that a vertex has about two lighter edges onward. Repeated work then adds a tenth."""
    return 4 * median_weight / max(degree - 1, 1)


@choice()
def bucket_share(wide: int, edges: int) -> float:
    """The part of the edges in a wide bucket. More are relaxed twice; fewer take more passes."""
    return max(1 / 8, 4 * wide / max(edges, 1))


@choice()
def stepping_task(n: int) -> float:
    """The least steps for a thread in wide buckets. Their passes are few, so long ones share."""
    return search_task(n) if n < 2**17 else SMALL_TASK


@choice()
def stepping_budget(n: int, edges: int) -> int:
    """The work after which Δ-stepping gives way to Dijkstra's algorithm."""
    return 3 * (n + edges)


@choice(off=0)
def heavy_weight(weights: NDArray[Any], degrees: NDArray[Any], mean_degree: float) -> Any:
    """From a sample of edges, the weight from which Δ-stepping puts an edge off; or 0.

    Keeping a share f of the edges leaves a vertex of degree d without a useful one with chance
    about exp(-f·d/2). Its edges are then pulled, and pushed later on. The second round of
    buckets takes passes over the vertices, which cost as much as some seven edges each.
    """
    shares = np.searchsorted(weights, weights) / len(weights)
    work = shares + 2 * np.exp(-np.outer(shares, degrees) / 2).mean(axis=1)
    work[shares * mean_degree > 8] = np.inf  # the light edges stay within O(n) memory
    return weights[work.argmin()].item() if work.min() + 7 / mean_degree < 0.75 else 0


@choice()
def heavy_split(distances: NDArray[Any], heavy: Any, limit: Any) -> Any:
    """The x for which pushing from below x, and pulling into beyond x + heavy, costs least."""
    splits = np.append(distances[distances < limit], limit)
    with np.errstate(over="ignore"):
        pulled = len(distances) - np.searchsorted(distances, splits + heavy, "right")
    pushed = np.searchsorted(distances, splits)
    return splits[(pushed * costs.PUSH_IN_PLACE + pulled * costs.PULL).argmin()].item()


@choice()
def light_saving(edges: int) -> float:
    """What that split saves a search, towards the transpose that its pull needs."""
    return costs.PUSH_IN_PLACE * edges


@choice()
def masked_pull_pays(edges: int, marked: int) -> bool:
    """Whether to pull under an edge mask of so many entries, all of which a pull must read."""
    return 8 * marked < edges


@choice(off=1.0)
def bottleneck_light_share(n: int, edges: int) -> float:
    """The part of the edges that a search under min and max tries first: four a row, or all."""
    return 4 * n / edges if edges > 12 * n else 1.0


@choice()
def bottleneck_pull_pays(reached: int, n: int) -> bool:
    """Whether the other edges are then pulled. The vertices that were missed have the fewest."""
    return 4 * reached > n


@choice(off=INT64_MAX // 2)
def crowded_heap() -> int:
    """The items, beyond a share of those that wait, from which such a search's horizon retreats."""
    return 64


@choice(off=math.inf)
def horizon_step(delta: float) -> float:
    """How far a heap's horizon moves. Each wave looks at all its loose items, so less than Δ."""
    return delta / 6


@choice()
def pool_steps() -> float:
    """How many such steps the pool's horizon takes at once, as its passes cost less an item."""
    return 3


@choice()
def a_star_step(step: float) -> float:
    """The same for A*. Its vertices leave singly, and so few within the step need no links."""
    return step / 4


@choice(off=0)
def estimates_per_trip() -> int:
    """How many of a Python heuristic's answers cost as much as leaving the kernel for them."""
    return 24


@choice(off=0)
def parent_pull_saving(n: int, edges: int) -> float:
    """What pulling each vertex's parent saves over a search of the tight edges."""
    return costs.ROW_STEP * edges + costs.TRANSPOSE * n


@choice(off=False)
def rows_share_a_kernel(n: int, edges: int) -> bool:
    """Whether a table's searches are one kernel of thin steps, which leaves the GIL to others.

    A search with wide steps makes some 400 calls from Python, and two such wait for each other.
    """
    return (costs.RELAX - costs.PUSH_IN_PLACE) * (n + edges) < 800 * costs.CALL


@choice(off=False)
def table_by_bfs_pays(n: int, edges: int) -> bool:
    """Whether a table over equal weights is quicker by ``bfs``, with its calls from Python."""
    return costs.WRITE * n + costs.ROW_STEP * edges >= 200 * costs.CALL


@choice(off=False)
def derived_rows_pay(n: int) -> bool:
    """Whether all pairs get the rows of an independent set by a product, and not by searches."""
    return n > 1


@choice(off=False)
def floyd_warshall_pays(n: int, edges: int, sources: int) -> bool:
    """Whether n outer products cost less than a search from each source. Both use every core."""
    search = costs.ROW_STEP * edges + 2 * costs.WRITE * n
    return sources * search > n * (costs.ENTRY / 2 * n**2 + 4 * costs.NOTATION_CALL)


@choice(off=INT64_MAX)
def assignment_core() -> int:
    """How many of a row's cheapest entries to read first. At random, k fail with chance 2^-k."""
    return 10


# The contraction hierarchy. A graph's size is its vertices and its edges.


@choice()
def core_vertices() -> int:
    """The most vertices of a core that gets a table, which then takes 8 MiB."""
    return 1024


@choice()
def core_edges() -> int:
    """The most edges on the way to that table. A denser core has too many levels."""
    return 2**17


@choice(off=0)
def summit_vertices() -> int:
    """The last vertices of a small core, which products close sooner than ever thinner levels."""
    return 256


def is_summit(n: int) -> bool:
    return n <= min(summit_vertices(), core_vertices())


def is_near_a_table(n: int, edges: int) -> bool:
    """Whether the levels go on for a table's sake, even if they do not pay."""
    is_sparse = edges <= 48 * n or n <= summit_vertices()  # a denser graph loses few a level
    return n <= 4 * core_vertices() and edges <= core_edges() and is_sparse


@choice()
def hierarchy_bytes(n: int, edges: int) -> int:
    """Five times the graph's size, and as much as a table takes for the levels of the core."""
    return 5 * (8 * n + 16 * edges) + 2**23


@choice()
def most_shortcuts(edges: int) -> int:
    """What one level may add before witnesses are sought. Grids add twice their edges."""
    return 3 * edges + core_edges()


@choice()
def witnesses_pay(before: tuple[int, int], filled: tuple[int, int]) -> bool:
    """Whether a level could still pay, if witnesses took back most of its shortcuts."""
    (n, edges), is_sparse = filled, filled[1] <= 256 * filled[0]
    return is_near_a_table(*before) or (
        is_sparse and search_steps(n, edges) < 1.6 * search_steps(*before)
    )


@choice()
def level_pays(before: tuple[int, int], after: tuple[int, int]) -> bool:
    """Whether a level takes a fiftieth off a search of what is left."""
    return search_steps(*after) < 0.98 * search_steps(*before)


@choice()
def levels_may_pay(paid: tuple[int, int], after: tuple[int, int], tried: int) -> bool:
    """Whether to go on after some that did not. A grid has such pauses, but does not grow."""
    return tried < 3 and search_steps(*after) < 1.02 * search_steps(*paid)


def level_cost(n: int, edges: int) -> float:
    """A level's calls, its passes over the vertices and edges, and the witnesses' dot products."""
    passes = 6 * costs.TRANSPOSE * (n + edges) + 4 * costs.PULL * edges * edges / max(n, 1)
    return 80 * costs.NOTATION_CALL + costs.on_all_threads(passes)


def hierarchy_cost(n: int, edges: int) -> float:
    """What a road network of this size would take: its shrinking levels, and those of the core."""
    core, summit = min(n, core_vertices()), min(n, summit_vertices())
    levels = 6 * math.log2(max(n, 1) / max(summit, 1))
    shrinking = 2.5 * level_cost(n, edges) if n > summit else 0
    table = 2 * costs.TRANSPOSE * core**2 + 40 * costs.NOTATION_CALL
    return shrinking + levels * level_cost(core, min(edges, 16 * core)) + table


def search_cost(n: int, edges: int, reached: int, is_breadth_first: bool) -> float:
    """The steps of a search that reaches so many vertices."""
    steps = search_steps(reached, edges * reached / max(n, 1))
    return 2 * costs.ROW_STEP * steps / (4 if is_breadth_first else 1)


def search_calls(shares_a_kernel: bool = False) -> float:
    """What a search spends in Python besides."""
    return 0 if shares_a_kernel else 16 * costs.NOTATION_CALL


def searches_cost(count: int, each: float, calls: float) -> float:
    """So many searches on all threads. The part of each that is ``calls`` takes turns."""
    calls = min(each, calls)
    return count * (calls + (costs.on_all_threads(each - calls) if count > 1 else each - calls))


@choice(off=False)
def search_threads_pay(searches: int, steps: int) -> bool:
    """Whether searches spend longer in their kernels than in Python, and outweigh the threads."""
    each = costs.ROW_STEP * steps
    return each > search_calls() and searches * each > 3 * costs.THREAD_START


@choice(off=False)
def targets_are_everywhere(targets: int, n: int, reached: list[int]) -> bool:
    """Whether the last target is so late that a whole search, by its quicker ways, costs less.

    ``reached`` is what the job's searches that stopped at their last target have reached.
    """
    return 2 * targets > n or (len(reached) > 1 and 2 * min(reached[-2:]) > n)


@choice(off=False)
def whole_rows_pay(n: int, edges: int) -> bool:
    """Whether a whole search in a shared kernel beats a call from Python that stops halfway."""
    return search_cost(n, edges, n, False) < 2 * search_calls()


@choice()
def comparison_cost(edges: int) -> float:
    """What it costs to see that a matrix has not been edited."""
    return 4 * costs.NOTATION_CALL + costs.on_all_threads(5 * costs.ENTRY * edges)


@choice()
def build_budget(searching: float) -> float:
    """What a build may cost before it is given up."""
    return searching


@choice()
def sampled_searches(searches: int) -> int:
    """How many of a job's searches to try first, to learn how far they go."""
    return min((searches + 12) // 16, 4)


@choice(off=False)
def hierarchy_pays(searching: float, building: float) -> bool:
    """Whether the searches, past and in hand, cost more than the build."""
    return searching > building


@choice()
def is_worth_keeping(graph: tuple[int, int], core: tuple[int, int]) -> bool:
    """Whether searches of a core that has no table save enough to pay for the climbs."""
    return 5 * search_steps(*core) < search_steps(*graph)


def _label_cost() -> float:
    return 400 * costs.PUSH  # some fifty entries, carried through the levels


def _labelled_cost(sources: int, targets: int) -> float:
    entries = sources * (targets + core_vertices())  # each takes the core by some eight entrances
    return (sources + targets) * _label_cost() + 2 * costs.ROW_STEP * entries


def _descent_cost(sources: int, n: int) -> float:
    return sources * (_label_cost() + 5 * costs.PULL * n)


@choice(off=False)
def target_labels_pay(sources: int, targets: int, n: int) -> bool:
    """Whether a table is quicker by the targets' labels, of 50 MB at most, than by descents."""
    return targets <= 2**16 and _labelled_cost(sources, targets) < _descent_cost(sources, n)


def hierarchy_table_cost(sources: int, targets: int, n: int) -> float:
    """A table from a hierarchy that is at hand."""
    is_labelled = target_labels_pay(sources, targets, n)
    work = _labelled_cost(sources, targets) if is_labelled else _descent_cost(sources, n)
    return 240 * costs.NOTATION_CALL + work


def hierarchy_pairs_cost(pairs: int) -> float:
    return 240 * costs.NOTATION_CALL + 2 * pairs * _label_cost()


@choice()
def table_rows(width: int) -> int:
    """The sources of one block, whose full matrices take 16 MiB each."""
    return max(1, 2**21 // max(width, core_vertices(), 1))


@choice()
def pairs_per_block() -> int:
    """As many labels as stay in the caches."""
    return 4096


@choice(off=INT64_MAX)
def pairs_per_search() -> int:
    """The destinations from which an origin gets one search, and not a bidirectional one each."""
    return 4


@choice(off=False)
def backward_table_pays(sources: int, targets: int) -> bool:
    """Whether to search from the targets, which takes a transpose of the graph and of the table."""
    return 2 * targets < sources


# The Fibonacci heap


@choice(off=INT64_MAX)
def wide_heap_batch() -> int:
    """The items from which a batch works the trees in rounds. Taking one out is some 64 writes."""
    return math.ceil(costs.break_even(64 * costs.WRITE, 4 * costs.TRANSPOSE, 100 * costs.CALL))


@choice()
def wave_looks() -> int:
    """How many keys a wave looks at in the time that notation takes to settle one vertex."""
    return 4096


@choice(off=False)
def owner_scan_pays(n: int, items: int) -> bool:
    """Whether a heap's items are sooner picked out of all n than found by walking its trees."""
    return n * costs.ENTRY <= items * 4 * costs.TRANSPOSE


@choice(off=False)
def explicit_keys_pay(operations: int, items: int) -> bool:
    """Whether writing out a heap's implicit keys costs less than so many calls from Python."""
    return operations * costs.CALL >= items * (2 * costs.WRITE + 6 * costs.READ)


# Searches from many sources


def _search_cost(reach: Reach) -> float:
    return costs.ROW_STEP * reach.edges + costs.WRITE * reach.vertices  # without weights


@choice(off=0)
def reach_samples(sources: int, whole: Reach) -> int:
    """How many searches to try beforehand: a sixteenth of the job at most. One is from the hub."""
    sample = 10 * costs.NOTATION_CALL
    count = min(sources // 16, 8, int(sources * _search_cost(whole) / (16 * sample)))
    return count if count > 1 else _search_cost(whole) > 2 * sample


@choice(off=False)
def source_threads_pay(steps: int) -> bool:
    """Whether searches of so many steps in all outweigh handing some to other threads."""
    return steps * costs.ROW_STEP >= 3 * costs.THREAD_START


def search_steps(vertices: float, edges: float) -> int:
    """The size of a search, for ``batch_size``. The writes to a vertex cost about 16 edges."""
    return int(edges + 16 * vertices) + 1


@choice()
def batch_steps() -> int:
    """Some 50 ms of steps: a hundred times a batch's set-up, yet prompt for the bar and Ctrl-C."""
    return 50_000_000 // costs.ROW_STEP


@choice()
def batch_size(steps: int, items: int, workers: int) -> int:
    """The items of a batch. Each worker gets four, to end together, if each is worth a start."""
    worth = items * steps * costs.ROW_STEP // (32 * costs.THREAD_START * workers)
    share = -(-items // (min(max(worth, 1), 4) * workers)) if workers > 1 else items
    return max(1, min(batch_steps() // max(steps, 1), share))


@choice()
def table_batch() -> int:
    """The distances that NetworkX is given at a time: some megabytes, and worth a batch's start."""
    return 2**19


# A graph across a cluster


@choice()
def block_count(entries: int, threads: int, memory: float) -> int:
    """As many blocks for each thread, so few that building one takes a quarter of its memory."""
    most = min(memory / 4 / 100, 2**28)  # a row takes some 100 bytes on its way to an entry
    return threads * max(1, math.ceil(entries / (threads * most)))


@choice()
def mask_travels(mask_entries: int, edges: int) -> bool:
    """Whether a mask goes to the workers. If not, it is applied to what they send back."""
    return mask_entries < edges


@choice(off=False)
def slice_is_wide(edges: float, n: int) -> bool:
    """Whether a block multiplies by a bitmap. Its product is then one too, and needs no sort."""
    return edges > n / 4


# Centrality


@choice(off=0)
def brandes_levels(n: int, reach: Reach, sources: int, weighted: bool, of_edges: bool) -> float:
    """The depth up to which Brandes's sweeps from so many sources are quicker as products.

    Element calls read each edge twice. Products read it more quickly, but spend more on a vertex.
    """
    per_edge = 2 * (costs.ROW_STEP + costs.READ) - costs.PULL * (1 + (weighted or of_edges))
    per_vertex = (1 + weighted) * costs.WRITE
    saving = per_edge * reach.edges - per_vertex * reach.vertices - costs.ENTRY * n
    return (sources * saving - (20 + 70 * weighted) * costs.NOTATION_CALL) / (16 * costs.CALL)


@choice()
def brandes_sources(n: int) -> int:
    """The sources in one product, which holds four matrices of a million places."""
    return max(1, 2**20 // n)


@choice(off=0)
def few_sources() -> int:
    """The most sources that make one batch a thread, and so share its products."""
    return 4 * thread_count()


@choice(off=INT64_MAX)
def wide_collection(n: int) -> int:
    """The dependencies from which two bulk calls add them to the scores sooner than the kernel."""
    return int(16 * costs.CALL + costs.ENTRY * n / 4) // costs.WRITE


@choice(off=False)
def beaten_edges_pay(sources: int, edges: int, two_edge_paths: float) -> bool:
    """Whether looking for edges that a detour beats costs under a tenth of the searches."""
    is_large = sources * edges * costs.RELAX >= 100 * costs.NOTATION_CALL
    steps = two_edge_paths + 10 * costs.TRANSPOSE / costs.RELAX * edges
    return is_large and steps < sources * edges


def _word_cost(n: int, edges: int, reach: Reach) -> float:
    pushed = min(reach.levels, 64) * _push_cost(reach.vertices, reach.edges)
    calls = (reach.levels + 8) * 25 * costs.CALL + costs.ENTRY * n
    return (min(pushed, reach.levels * _pull_cost(4 * n, edges)) + calls) / 64


@choice(off=False)
def words_pay(n: int, edges: int, reach: Reach) -> bool:
    """Whether 64 breadth-first searches are quicker as the bits of a word."""
    return _word_cost(n, edges, reach) < _search_cost(reach)


@choice()
def full_rows_may_pay(reach: Reach, n: int) -> bool:
    """Whether searches go far enough to be replaced by a hierarchy's rows, which cost n each."""
    return 3 * reach.vertices > n


@choice(off=False)
def searches_share_a_kernel(reach: Reach) -> bool:
    """Whether a search costs less than Δ-stepping's calls from Python, which are many if wide."""
    is_wide = costs.ENTRY * reach.edges > 4 * costs.CALL * reach.levels
    return 3 * _search_cost(reach) < (2400 if is_wide else 40) * costs.CALL


def summary_cost(n: int, edges: int, reach: Reach, weighted: bool) -> float:
    """What the eccentricity of one vertex costs by a search."""
    cost = _search_cost(reach)
    return costs.on_all_threads(3 * cost if weighted else min(cost, _word_cost(n, edges, reach)))


def bounding_cost(n: int, edges: int, directed: bool, weighted: bool) -> float:
    """What a round of bounds on the eccentricities costs: its searches, and some 60 calls."""
    search = costs.PULL * edges * (1 if weighted else 0.2) + 2 * costs.WRITE * n
    return (4 if directed else 2) * search + 60 * (costs.NOTATION_CALL + costs.ENTRY * n / 2)


@choice(off=False)
def bounds_pay(n: int, edges: int, round_cost: float) -> bool:
    """Whether a search from every vertex costs more than the first eight rounds of bounds."""
    return n * (costs.RELAX * edges + costs.WRITE * n) > 8 * round_cost


@choice()
def bounding_budget(searches: float, round_cost: float) -> float:
    """What rounds may lose against searches of this cost. The first few seldom close a vertex."""
    return max(searches / 16, min(8 * round_cost, 3 * searches / 4))


@choice()
def diameter_sources() -> int:
    """The first searches between two looks at the diameter's bounds: a word for each thread."""
    return 64 * thread_count()


@choice(off=math.inf)
def chebyshev_cost() -> float:
    """What a step of Chebyshev's recurrence costs, in plain steps."""
    return 1.4


# Components


@choice(off=False)
def fastsv_pays(n: int, edges: int) -> bool:
    """Whether FastSV's rounds cost less than union-find on every edge."""
    return costs.RELAX * edges + 2 * costs.WRITE * n >= 48 * costs.CALL  # six rounds of eight


def _fastsv_round(n: int, edges: int) -> float:
    return costs.on_all_threads(costs.PULL * edges / 2 + costs.ENTRY * n)


@choice(off=0)
def afforest_edges(n: int, edges: int) -> int:
    """How many edges of each root to unite first. That spares a round, for passes over n."""
    return 4 if _fastsv_round(n, edges) > 3 * costs.READ * n else 0


@choice(off=0)
def union_find_edges(n: int, edges: int, rounds: int) -> float:
    """The most edges on which union-find costs no more than FastSV's rounds so far."""
    return rounds * _fastsv_round(n, edges) / costs.RELAX


@choice(off=False)
def trimming_pays(n: int) -> bool:
    """Whether to label the sinks in bulk, if they are a tenth. A search writes each twice."""
    return n / 10 > costs.break_even(2 * costs.WRITE, 10 * costs.ENTRY, 4 * costs.NOTATION_CALL)


@choice(off=False)
def forward_backward_pays(n: int, edges: int, levels: int, pulled: float) -> bool:
    """Whether the giant strong component is still cheaper in bulk, after some backward levels."""
    work = costs.PULL * (2 * edges + pulled / 4) + costs.ENTRY * n * (20 + levels)
    calls = (20 + 6 * levels) * costs.NOTATION_CALL
    return costs.RELAX * edges > costs.on_all_threads(work) + calls


# Triangles and peeling. A path of two edges costs half a PULL, as its rows are mostly in cache.


@choice(off=False)
def degree_ordering_pays(n: int, edges: int, max_degree: int, paths: int) -> bool:
    """Whether to renumber by degree, which saves half the paths if there are hubs."""
    return max_degree * n > 2 * edges and costs.PULL * paths / 4 > 1.5 * costs.TRANSPOSE * edges


@choice(off=False)
def bit_packing_pays(edges: int, paths: int, words: int) -> bool:
    """Whether to count triangles in so many words of bits; with 0 words, whether to pack any."""
    # Packing in vain may lose a sixth of the product's time. Loading the kernel takes 0.1 s.
    return costs.PULL * paths / 2 >= max(6 * costs.PUSH * edges, costs.ROW_STEP * words, 1e8)


@choice(off=False)
def truss_peeling_pays(n: int, edges: int, paths: int, tests: int) -> bool:
    """Whether testing the weak edges' neighbours costs less than counting all supports again."""
    recount = 3 * costs.PULL * paths / 2 + costs.TRANSPOSE * (edges + n)
    return (costs.RELAX + costs.WRITE) * tests <= costs.on_all_threads(recount)


def _peeling_overhead(n: int) -> float:
    return 20 * costs.CALL + costs.on_all_threads(costs.ENTRY * n)  # with temporaries and threads


@choice(off=math.inf)
def peeling_wide_round(n: int) -> float:
    """The edges from which a round of peeling cores is a product."""
    return costs.break_even(costs.ROW_STEP + 2 * costs.READ, costs.PULL, _peeling_overhead(n))


@choice(off=math.inf)
def peeling_wide_scan(n: int) -> float:
    """The remaining vertices from which their least degree is found in bulk."""
    return _peeling_overhead(n) / (2 * costs.READ)


# Colouring, matching and independent sets. These ignore the threads, so that their results do.


@choice(off=0)
def colouring_batches(n: int, edges: int) -> int:
    """How many batches to colour in bulk: enough that a vertex has one neighbour in its own."""
    batches, overhead = edges // n, 12 * costs.NOTATION_CALL + costs.ENTRY * n / 4
    saving = (costs.RELAX - 2 * costs.PULL) * edges - costs.WRITE * n
    return batches if saving > batches * overhead else 0


@choice(off=False)
def matching_round_pays(n: int, edges: int, proposers: int) -> bool:
    """Whether so many vertices propose sooner by a product. A round matches a quarter at best."""
    saving = (costs.RELAX - costs.PULL) * edges / max(n, 1) / 2 - 2 * costs.TRANSPOSE
    return proposers * saving > 4 * (8 * costs.NOTATION_CALL + costs.ENTRY * n)


@choice(off=INT64_MAX // 2)
def nearby_tie_heap_size() -> int:
    """The heap size above which the greedy independent set gives a tie to a vertex in cache."""
    return 32


# Minimum spanning forests


@choice(off=False)
def hooking_pays(n: int, edges: int) -> bool:
    """Whether a Borůvka round goes before Kruskal's sort. It spares most vertices a union."""
    return 3 * costs.WRITE * n + costs.READ * edges > 8 * costs.NOTATION_CALL


@choice(off=False)
def forest_filter_pays(n: int, edges: int) -> bool:
    """Whether the heavy edges outweigh a sample, a selection and a second look at each vertex."""
    overhead = 20 * costs.NOTATION_CALL + 128 * costs.CALL
    return edges - 8 * n > costs.break_even(costs.RELAX, costs.ENTRY, overhead)


@choice()
def forest_light_share(n: int, edges: int) -> float:
    """Three entries a row. With d, e^-d of the rows miss the giant fragment and are read again."""
    return 3 * n / edges


@choice()
def forest_sample(edges: int, share: float) -> int:
    """How many weights to sample. 48 light ones give their share to a seventh."""
    return max(256, min(int(48 / share), edges // 4096))


@choice()
def sorted_heavy_edges(n: int) -> int:
    """The most heavy edges that Prim's or Borůvka's method sorts. So few keep their bounds."""
    return 8 * n


@choice(off=False)
def boruvka_round_pays(trees: int, keys: int, n: int, edges: int) -> bool:
    """Whether a Borůvka round in products costs less than the heap work that it spares Prim."""
    work = keys * (costs.PUSH + costs.PULL) + (3 * edges + 8 * n) * costs.ENTRY
    saved = trees * 3 / 4 * 60 * costs.WRITE  # a quarter remain; 15 links of 4 writes for the rest
    return saved > 100 * costs.NOTATION_CALL + costs.on_all_threads(work)


@choice(off=False)
def prim_keeps_workspace(n: int) -> bool:
    """Whether a graph is too small for any Borůvka round, and keeps Prim's vectors for reuse."""
    return not boruvka_round_pays(n, 0, 0, 0)


@choice()
def fredman_tarjan_heap_size(edges: int, trees: int) -> int:
    """The paper's k = 2^(2m/t), the largest heap with which a pass takes O(m) time."""
    return int(2 ** min(edges / trees, 32))


@choice(off=False)
def word_sort_pays(keys: int) -> bool:
    """Whether packing keys with their positions repays its dozen NumPy calls."""
    return keys > 2**11


# Flows


@choice()
def global_relabel_period(n: int, arcs: int) -> int:
    """The work of push-relabel, in arcs, that costs about as much as a global relabelling."""
    return arcs + 6 * n


@choice(off=(math.inf, 0.0))
def global_relabel_pull(n: int) -> tuple[float, float]:
    """What a wide level costs, in arcs of a thin one: at least, and for each unsearched arc."""
    least = 4 * (costs.CALL + costs.on_all_threads(costs.ENTRY) * n)  # passes over the vertices
    return least / costs.RELAX, costs.on_all_threads(costs.PULL) / costs.RELAX


@choice()
def capacity_scaling_factor() -> int:
    """From one Δ to the next. Each phase undoes some of the last, so 2 takes far more rounds."""
    return 256


# Communities. The first two trade modularity for time, so they do change the partition.


@choice()
def local_moving_least_gain(edges: int) -> float:
    """The modularity that a pass must gain for each edge read, or the next level does better."""
    return 2e-3 / max(edges, 2**20)


@choice()
def leiden_iterations(edges: int) -> int:
    """The second gains most of what the first leaves. A small graph can afford more."""
    return max(2, min(2**20 // edges, 4))


@choice(off=0)
def label_changes_listed(n: int) -> int:
    """The most changed labels whose neighbours are sooner listed than all n vertices polled."""
    return n // 2


# Path queries


@choice(off=False)
def pairs_stay_apart(large: int, small: int) -> bool:
    """Whether passes over a large set of pairs cost more than a call that reads a small one."""
    return large > 8 * small + costs.NOTATION_CALL / (4 * costs.ENTRY)


@choice(off=False)
def pairs_bitmap_pays(n: int, pairs: int) -> bool:
    """Whether pairs get a bitmap, at a byte a cell. A sparse matrix takes 8 a pair."""
    return 16 * pairs > n**2


# Blocks and batches. No call can be interrupted, or asked beforehand what memory it will take.


@choice()
def steps_between_stops(element_calls: int) -> int:
    """How many steps of so many calls a kernel takes before it returns for Ctrl-C."""
    return 500_000_000 // (costs.WRITE * element_calls)  # half a second


@choice()
def masked_block_steps() -> int:
    """The steps of one call of a masked product: a second or two."""
    return 2**30


@choice()
def product_block_steps() -> int:
    """The steps, and so the most entries, of a block of an unmasked product: some 70 MB."""
    return 2**22


@choice()
def join_block_steps() -> int:
    """The same for a product of Boolean pairs: about a second, and 512 MB."""
    return 2**26


@choice()
def dnn_batch_rows(rows: int, width: int) -> int:
    """The rows of a batch: few enough to stay in cache, but worth the five calls of a layer."""
    return max(min(2**19 // width, -(-rows // thread_count())), 16)
