"""Triangles, squares, shared neighbors and the rich club, beside the peers."""

import lagraph_fib as lg

from .common import SIZES, _Ours, _Peers, grid_of
from .peers import GRAPHS, graphblas_algorithms, igraph, networkit, unweighted_networkit


class TriangleCount(_Ours):
    params = grid_of(GRAPHS, ["auto", "cohen", "sandia", "flame"])
    param_names = [*_Ours.param_names, "method"]

    def call(self, G, method):
        return lg.triangle_count(G, method=method)


class TriangleCountPeers(_Peers):
    peers = {
        "networkit": networkit("sparsification", "TriangleEdgeScore"),
        "graphblas-algorithms": graphblas_algorithms("total_triangles"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class Triangles(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.triangles(G)


class TrianglesPeers(_Peers):
    peers = {"igraph": igraph("list_triangles")}
    params = [GRAPHS, SIZES, list(peers)]


class LocalClustering(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.local_clustering(G)


class LocalClusteringPeers(_Peers):
    peers = {
        "igraph": igraph("transitivity_local_undirected", mode="zero"),
        "networkit": networkit("centrality", "LocalClusteringCoefficient", turbo=True),
        "graphblas-algorithms": graphblas_algorithms("clustering"),
    }
    params = [GRAPHS, SIZES, list(peers)]


class SquareClustering(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.square_clustering(G)


class SquareClusteringPeers(_Peers):
    """On the wide graphs they need minutes, or more memory than there is."""

    peers = {
        "networkit": networkit("centrality", "LocalSquareClusteringCoefficient"),
        "graphblas-algorithms": graphblas_algorithms("square_clustering"),
    }
    params = [["path", "grid"], SIZES, list(peers)]


class Jaccard(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.jaccard(G)


def networkit_jaccard(graph):
    from networkit import distance, sparsification

    triangles = sparsification.TriangleEdgeScore(graph).run().scores()
    return distance.JaccardSimilarityAttributizer(graph, triangles).getAttribute()


class JaccardPeers(_Peers):
    peers = {"networkit": (unweighted_networkit, networkit_jaccard)}
    params = [GRAPHS, SIZES, list(peers)]


class RichClub(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.rich_club(G)
