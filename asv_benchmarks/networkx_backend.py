"""Calls through NetworkX, end to end: plain, on the backend, and on it with a cached conversion."""

from collections import deque
from collections.abc import Iterator

import networkx as nx

from .common import FAMILIES, SCALE, _Benchmark, _Ours, as_scipy

WAYS = ["networkx", "converting", "cached"]


class _ThroughNetworkX(_Benchmark):
    """A subclass gives ``calls = {name: call(G, backend=...)}``."""

    param_names = ["graph", "n", "call", "way"]
    track_peak_bytes_beyond_graph = _Ours.track_peak_bytes_beyond_graph

    def setup(self, family, n, call, way):
        G = nx.from_scipy_sparse_array(as_scipy(FAMILIES[family](n)))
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
        "cores": nx.core_number,
        "louvain": lambda G, **way: nx.community.louvain_communities(G, seed=1, **way),
    }
    params = [["grid", "skewed"], [max(16, int(10_000 * SCALE))], list(calls), WAYS]


class AllSources(_ThroughNetworkX):
    calls = {
        "betweenness": lambda G, **way: nx.betweenness_centrality(G, weight="weight", **way),
        "closeness": nx.closeness_centrality,
        "all_pairs": nx.all_pairs_dijkstra_path_length,
    }
    params = [["grid", "skewed"], [max(16, int(500 * SCALE))], list(calls), WAYS]


class Import:
    def timeraw_import_networkx(self):
        return "import networkx"
