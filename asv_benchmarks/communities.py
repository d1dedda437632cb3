"""Communities and their scores, beside the peers."""

import numpy as np

import lagraph_fib as lg

from .common import (
    FAMILIES,
    QUICK,
    SIZES,
    _Ours,
    _Peers,
    as_networkit,
    as_scipy,
    grid_of,
    public_graph,
)
from .peers import GRAPHS, igraph, networkit

SNAP = ["email-Eu-core", "facebook_combined", "wiki-Vote", "soc-Slashdot0902"]


class LabelPropagation(_Ours):
    """The peers' label propagation is asynchronous: a different algorithm."""

    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.label_propagation(G, max_iter=10)


class Louvain(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.louvain(G)


class LouvainPeers(_Peers):
    peers = {"networkit": (as_networkit, networkit("community", "PLM", refine=True)[1])}
    params = [GRAPHS, SIZES, list(peers)]


class Modularity(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.modularity(G, np.arange(G.n) // 100)


class LouvainOnSnap:
    """Time and modularity beside NetworkX."""

    params = [SNAP[:1] if QUICK else SNAP, ["lagraph_fib", "networkx"]]
    param_names = ["graph", "library"]
    timeout = 600
    number, repeat, rounds, warmup_time = 1, 1, 1, 0

    def setup(self, name, library):
        self.G = public_graph(f"snap/{name}.txt.gz", directed=False)
        if library == "networkx":
            import networkx as nx

            graph = nx.from_scipy_sparse_array(as_scipy(self.G))
            self.run = lambda: {
                vertex: label
                for label, part in enumerate(nx.community.louvain_communities(graph, seed=1))
                for vertex in part
            }
        else:
            lg.louvain(FAMILIES["path"](16))  # loads compiled code
            self.run = lambda: lg.louvain(self.G)

    def time_run(self, name, library):
        self.run()

    def track_modularity(self, name, library):
        return lg.modularity(self.G, self.run())

    track_modularity.unit = "Q"


class Leiden(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.leiden(G)


class LeidenPeers(_Peers):
    peers = {
        "igraph": igraph("community_leiden", objective_function="modularity", weights="weight"),
        "networkit": (as_networkit, networkit("community", "ParallelLeiden")[1]),
    }
    params = [GRAPHS, SIZES, list(peers)]


class MarkovClustering(_Ours):
    """On a wide graph without clusters the flow fills the memory before it contracts."""

    params = grid_of(["path", "grid"])

    def call(self, G):
        return lg.markov_clustering(G)


class PartitionQuality(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.partition_quality(G, np.arange(G.n) // 100)
