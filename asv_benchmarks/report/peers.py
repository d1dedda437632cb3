"""Our time over each peer's."""

from contextlib import suppress
from functools import cache, partial

import graphblas as gb

import lagraph_fib as lg

from .. import (
    centrality,
    communities,
    components,
    neighborhoods,
    paths,
    peeling,
    ranking,
    routes,
    spanning,
    traversal,
)
from ..common import CORES, FAMILIES, SIZES, web
from .measuring import best_times, print_head, print_row, rounded

GRAPHS = ["uniform", "skewed", "grid", "path"]
PEERS = ["scipy", "igraph", "networkit", "graphblas-algorithms"]
# Our call, and the benchmark that holds the peers' calls.
TASKS = {
    "sssp": (lambda G: lg.sssp(G, 0), paths.SsspPeers),
    "sssp, with parents": (lambda G: lg.sssp(G, 0, parents=True), paths.SsspWithParentsPeers),
    "sssp, on a bare matrix": (lambda G: lg.sssp(G.A, 0), paths.SsspPeers),
    "dijkstra": (lambda G: lg.dijkstra(G, 0), paths.SsspPeers),
    "shortest_path": (routes.ShortestPath().call, routes.ShortestPathPeers),
    "all_pairs_shortest_paths": (paths.Table().call, paths.TablePeers),
    "bfs": (lambda G: lg.bfs(G, 0), traversal.BreadthFirstPeers),
    "minimum_spanning_tree": (lg.minimum_spanning_tree, spanning.SpanningTreePeers),
    "prim": (lg.prim, spanning.SpanningTreePeers),
    "betweenness": (lambda G: lg.betweenness(G, centrality.FEW), centrality.BetweennessPeers),
    "betweenness, unweighted": (
        lambda G: lg.betweenness(G, centrality.FEW, weighted=False),
        centrality.UnweightedBetweennessPeers,
    ),
    "pagerank": (lg.pagerank, ranking.PageRankPeers),
    "connected_components": (lg.connected_components, components.ComponentsPeers),
    "triangle_count": (lg.triangle_count, neighborhoods.TriangleCountPeers),
    "local_clustering": (lg.local_clustering, neighborhoods.LocalClusteringPeers),
    "core_number": (lg.core_number, peeling.CoreNumberPeers),
    "k_truss": (lambda G: lg.k_truss(G, peeling.TRUSS), peeling.TrussPeers),
    "louvain": (lg.louvain, communities.LouvainPeers),
}

FOR_DIRECTED = ("sssp", "dijkstra", "all_pairs", "bfs", "betweenness", "pagerank")


def _on_one_thread(call, G):
    gb.ss.config["nthreads"] = 1
    try:
        return call(G)
    finally:
        gb.ss.config["nthreads"] = CORES


@cache
def _converted(convert, G):
    return convert(G)


def _race(call, rivals, family, G):
    new = lg.Graph(G.A, directed=G.directed)
    call(G)  # loads compiled code and fills the graph's caches
    calls = {
        "ours": partial(call, G),
        "one thread": partial(_on_one_thread, call, G),
        "first": partial(call, new),
    }
    for peer, (convert, rival) in rivals.peers.items():
        if (family, peer) not in rivals.hopeless:
            calls[peer] = partial(rival, _converted(convert, G))
    return best_times(calls, before={"first": new.clear_cache})


def report(tasks):
    """Print the table. Returns, by task and graph, our time over the fastest peer's."""
    graphs = {family: FAMILIES[family](SIZES[-1]) for family in GRAPHS}
    with suppress(NotImplementedError):  # the public graphs are absent
        graphs["web"] = web()
    print_head("Function", "Graph", "ms", "One thread", "First call", *PEERS)
    ratios = {task: {} for task in tasks}
    for task in tasks:
        for family, G in graphs.items():
            if G.directed and not task.startswith(FOR_DIRECTED):
                continue
            seconds = _race(*TASKS[task], family, G)
            ours = seconds["ours"]
            ratios[task][family] = ours / min(seconds[peer] for peer in PEERS if peer in seconds)
            print_row(
                f"`{task}`" if family == GRAPHS[0] else "",
                family,
                rounded(1e3 * ours),
                *(f"{seconds[way] / ours:.1f}×" for way in ("one thread", "first")),
                *(rounded(ours / seconds[peer]) if peer in seconds else "" for peer in PEERS),
            )
    return ratios
