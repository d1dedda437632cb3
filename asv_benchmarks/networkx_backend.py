"""Calls through NetworkX, end to end: plain, on the backend, and on it with a cached conversion."""

from collections import deque
from collections.abc import Iterator
from itertools import islice

import networkx as nx

from .common import FAMILIES, SCALE, _Benchmark, _Ours, as_scipy

WAYS = ["networkx", "converting", "cached"]


class _ThroughNetworkX(_Benchmark):
    """A subclass gives ``calls = {name: call(G, backend=...)}``."""

    is_directed = False
    param_names = ["graph", "n", "call", "way"]
    track_peak_bytes_beyond_graph = _Ours.track_peak_bytes_beyond_graph

    def setup(self, family, n, call, way):
        G = nx.from_scipy_sparse_array(as_scipy(FAMILIES[family](n)))
        G = G.to_directed() if self.is_directed else G
        *_, G.graph["far"] = nx.single_source_shortest_path_length(G, 0)
        nx.config.warnings_to_ignore.add("cache")

        def run():
            if way != "cached":
                G.__networkx_cache__.clear()
            result = self.calls[call](G, backend="networkx" if way == "networkx" else "lagraph_fib")
            if isinstance(result, Iterator):
                deque(result, maxlen=0)

        self.run = run
        if way != "networkx":
            run()  # loads compiled code


class WholeGraph(_ThroughNetworkX):
    calls = {
        "dijkstra": lambda G, **way: nx.single_source_dijkstra_path_length(G, 0, **way),
        "bellman_ford": lambda G, **way: nx.single_source_bellman_ford_path_length(G, 0, **way),
        "bfs": lambda G, **way: nx.single_source_shortest_path_length(G, 0, **way),
        "spanning_tree": nx.minimum_spanning_tree,
        "pagerank": nx.pagerank,
        "components": nx.connected_components,
        "clustering": nx.clustering,
        "astar": lambda G, **way: nx.astar_path(G, 0, G.graph["far"], **way),
        "simple_paths": lambda G, **way: islice(
            nx.shortest_simple_paths(G, 0, G.graph["far"], "weight", **way), 3
        ),
        "descendants": lambda G, **way: nx.descendants(G, 0, **way),
        "bfs_edges": lambda G, **way: nx.bfs_edges(G, 0, **way),
        "bfs_tree": lambda G, **way: nx.bfs_tree(G, 0, **way),
        "dfs_predecessors": lambda G, **way: nx.dfs_predecessors(G, 0, **way),
        "degree": nx.degree_centrality,
        "independent_set": nx.maximal_independent_set,
        "coloring": nx.greedy_color,
        "katz": lambda G, **way: nx.katz_centrality(G, 0.001, **way),
        "maximum_flow": lambda G, **way: nx.maximum_flow(G, 0, G.graph["far"], "weight", **way),
        "cores": nx.core_number,
        "louvain": lambda G, **way: nx.community.louvain_communities(G, seed=1, **way),
    }
    params = [["grid", "skewed"], [max(16, int(10_000 * SCALE))], list(calls), WAYS]


class OnOurGraph(_Benchmark):
    """NetworkX's functions on a Graph of ours, which needs no conversion."""

    calls = {
        name: WholeGraph.calls[name]
        for name in ("dijkstra", "spanning_tree", "pagerank", "bfs_edges", "bfs_tree")
    }
    params = [["grid", "skewed"], [max(16, int(10_000 * SCALE))], list(calls)]
    param_names = ["graph", "n", "call"]

    def setup(self, family, n, call):
        G = FAMILIES[family](n)

        def run():
            if isinstance(result := self.calls[call](G), Iterator):
                deque(result, maxlen=0)

        self.run = run
        run()  # loads compiled code


class AllSources(_ThroughNetworkX):
    calls = {
        "betweenness": lambda G, **way: nx.betweenness_centrality(G, weight="weight", **way),
        "closeness": nx.closeness_centrality,
        "harmonic": nx.harmonic_centrality,
        "all_pairs": nx.all_pairs_dijkstra_path_length,
    }
    params = [["grid", "skewed"], [max(16, int(500 * SCALE))], list(calls), WAYS]


class Directed(_ThroughNetworkX):
    is_directed = True
    calls = {
        "branching": nx.maximum_branching,
        "min_cost_flow": lambda G, **way: nx.max_flow_min_cost(
            G, 0, G.graph["far"], "weight", **way
        ),
    }
    params = [["grid", "skewed"], [max(16, int(300 * SCALE))], list(calls), WAYS]


class ShortSearches(_Benchmark):
    """Where NetworkX is faster, priority costs only the asking."""

    params = [[max(20, int(12_000 * SCALE))], ["networkx", "lagraph_fib"]]
    param_names = ["n", "priority"]

    def setup(self, n, priority):
        G = nx.gnr_graph(n, 0.5, seed=1)

        def run():
            with nx.config(backend_priority=[priority]):
                for source in range(0, n, 12):
                    nx.single_source_dijkstra_path_length(G, source)

        self.run = run


class Import:
    def timeraw_import_networkx(self):
        return "import networkx"
