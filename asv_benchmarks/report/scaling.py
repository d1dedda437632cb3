"""Time and peak memory at ten times the usual size."""

from functools import partial

from scipy.sparse import csgraph

import lagraph_fib as lg

from ..common import FAMILIES, SIZES, as_scipy
from .measuring import best_times, peak_resident_bytes, print_head, print_row

TASKS = {
    "sssp": lambda G: lg.sssp(G, 0),
    "dijkstra": lambda G: lg.dijkstra(G, 0),
    "bfs": lambda G: lg.bfs(G, 0),
    "minimum_spanning_tree": lg.minimum_spanning_tree,
    "prim": lg.prim,
    "betweenness": lambda G: lg.betweenness(G, [0]),
    "maximal_independent_set": lg.maximal_independent_set,
}
SCIPY = {
    "SciPy's Dijkstra": lambda A: csgraph.dijkstra(A, indices=0),
    "SciPy's BFS": lambda A: csgraph.breadth_first_order(A, 0),
}
FOR_DIRECTED = ["sssp", "dijkstra", "bfs", "betweenness"]


def _growth(call, small, large):
    seconds = best_times({"small": partial(call, small), "large": partial(call, large)})
    return f"{seconds['large'] / seconds['small']:.1f}×"


def _cell(call, small, large):
    call(small)  # loads compiled code
    large.clear_cache()  # so that the peak includes the properties that the call caches
    peak = peak_resident_bytes(partial(call, large))
    return f"{_growth(call, small, large)}, {1 + peak / large.A.ss.nbytes:.1f}"


def report(tasks):
    print_head("Graph", "Entries", "MB", *(f"`{task}`" for task in tasks), *SCIPY)
    for family, make in FAMILIES.items():
        small, large = make(SIZES[-1]), make(10 * SIZES[-1])
        copies = as_scipy(small), as_scipy(large)
        print_row(
            family,
            f"{large.A.nvals / 1e6:.0f} million",
            f"{large.A.ss.nbytes / 1e6:,.0f}",
            *(
                _cell(TASKS[task], small, large)
                if task in FOR_DIRECTED or not large.directed
                else ""
                for task in tasks
            ),
            *(_growth(call, *copies) for call in SCIPY.values()),
        )
        large.A.clear()
