"""The switches of breadth-first search, shortest paths and the heap."""

import math
from functools import partial

import numpy as np

import lagraph_fib as lg

from .graphs import new_graph, spread
from .trials import Trial


def from_three(search, **options):
    return lambda G: [search(G, source, **options) for source in spread(G, 3)]


def a_star(G):
    return lg.shortest_path(G, *spread(G, 2), heuristic=lambda vertex: 0)


def table(G):
    return lg.all_pairs_shortest_paths(G, spread(G, 64), method="johnson")


def places(method, sources, targets):
    return lambda G: lg.distance_table(G, spread(G, sources), spread(G, targets), method=method)


def cold_table(G):
    G.clear_cache()
    return places("auto", 500, 500)(G)


def cold_pairs(G):
    G.clear_cache()
    return lg.all_pairs_shortest_paths(G)


def pairs_from_few(G):
    return lg.pair_distances(G, np.repeat(spread(G, 4), 16), spread(G, 64), method="search")


def distances(name):
    """The distances from one vertex, as keys for a heap."""
    return lg.sssp(G := new_graph(name), spread(G, 1)).distance


def halve_a_heap(keys):
    heap = lg.FibonacciHeap.from_keys(keys)
    heap.extract_min()
    return heap.extract_upto(keys.reduce().new().value / keys.nvals)


def planted_heap(name):
    heap = lg.FibonacciHeap.from_keys(distances(name))
    heap.extract_min()
    return heap


def raise_and_empty_a_heap(keys):
    heap = lg.FibonacciHeap.from_keys(keys.dup(int))
    heap.extract_min()
    heap.increase_all_keys(1)
    return heap.extract_upto(math.inf)


def part_of(name, n=250):
    """The vertices nearest to one: few enough for all pairs."""
    G = new_graph(name)
    vertices, levels = lg.bfs(G, spread(G, 1)).level.to_coo()
    near = np.sort(vertices[np.argsort(levels, kind="stable")[:n]])
    return lg.Graph(G.A[near, near].new(), directed=G.directed)


def travel_costs(name):
    """The distances from 800 vertices to 1,600 others."""
    places = spread(G := new_graph(name), 2400)
    return lg.all_pairs_shortest_paths(G, places[:800]).distance[:, places[800:]].new()


bfs, dijkstra, stepping = map(from_three, (lg.bfs, lg.dijkstra, lg.delta_stepping))
widest = from_three(lg.dijkstra, semiring="max_min")
trees = from_three(lg.delta_stepping, parents=True)
johnson = partial(lg.all_pairs_shortest_paths, method="johnson")

TRIALS = [
    Trial("local_reach", "bfs, 3 levels", from_three(lg.bfs, max_level=3), "nanjing web"),
    Trial("written_singly", "bfs", bfs, "nanjing chicago cond-mat"),
    Trial("prefetch_pays", "bfs", bfs, "nanjing web cond-mat"),
    Trial("wide_level", "bfs", bfs, "slashdot web cond-mat"),
    Trial("pull_saving", "bfs", bfs, "slashdot web cond-mat"),
    Trial("prefetch_pays", "dijkstra", dijkstra, "nanjing cond-mat web"),
    Trial("horizon_step", "dijkstra", dijkstra, "nanjing chicago cond-mat"),
    Trial("search_task", "dijkstra", dijkstra, "slashdot web uniform"),
    Trial("wide_relaxation", "dijkstra", dijkstra, "slashdot web co-votes"),
    Trial("wide_relaxation", "delta_stepping", stepping, "slashdot web cond-mat"),
    Trial("heavy_weight", "delta_stepping", stepping, "co-votes road-table uniform"),
    Trial("bottleneck_light_share", "widest", widest, "co-votes road-table uniform"),
    Trial("crowded_heap", "widest", widest, "nanjing cond-mat co-votes uniform"),
    Trial("parent_pull_saving", "parents", trees, "slashdot web cond-mat"),
    Trial("estimates_per_trip", "A*", a_star, "chicago rome"),
    Trial("rows_share_a_kernel", "table", table, "sketch rome chicago"),
    Trial("whole_rows_pay", "table", places("search", 16, 16), "rome"),
    Trial("table_by_bfs_pays", "table", table, "slashdot wiki-vote facebook"),
    Trial(
        "source_threads_pay",
        "bfs table",
        lambda G: lg.multi_source_bfs(G, spread(G, 64)),
        "chicago",
    ),
    Trial("derived_rows_pay", "all pairs", johnson, "rome", make=lambda name: part_of(name, 1000)),
    Trial("hierarchy_pays", "cold table", cold_table, "chicago rome"),
    Trial("summit_vertices", "hierarchy", lg.Hierarchy, "chicago rome"),
    Trial("target_labels_pay", "table", places("hierarchy", 500, 500), "chicago rome"),
    Trial("backward_table_pays", "table", places("search", 64, 4), "chicago rome"),
    Trial("search_threads_pay", "table", places("search", 16, 64), "chicago cond-mat"),
    Trial("targets_are_everywhere", "table", places("search", 16, 64), "slashdot cond-mat chicago"),
    Trial("pairs_per_search", "pairs", pairs_from_few, "chicago rome"),
    Trial("floyd_warshall_pays", "all pairs", cold_pairs, "road-table", make=part_of),
    Trial("assignment_core", "assignment", lg.assignment, "chicago rome", make=travel_costs),
    Trial("wide_heap_batch", "heap", halve_a_heap, "nanjing chicago", make=distances),
    Trial("owner_scan_pays", "heap", lambda heap: heap.keys, "nanjing", make=planted_heap),
    Trial("explicit_keys_pay", "heap", raise_and_empty_a_heap, "rome", make=distances),
]
