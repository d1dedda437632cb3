"""The rest of the catalogue beside its peers, on one graph each."""

from functools import cache, partial

import lagraph_fib as lg

from .. import centrality, communities, flows, matchings, neighborhoods, peeling, ranking
from ..common import FAMILIES
from .measuring import best_times, print_head, print_row, rounded

# Our call, and the benchmark that holds the peers' calls and the greatest size that they can take.
TASKS = {
    "katz": (ranking.Katz().call, ranking.KatzPeers),
    "eigenvector_centrality": (lg.eigenvector_centrality, ranking.EigenvectorPeers),
    "hits": (lg.hits, ranking.HitsPeers),
    "triangle_centrality": (lg.triangle_centrality, ranking.TriangleCentralityPeers),
    "harmonic": (lg.harmonic, centrality.HarmonicPeers),
    "harmonic, unweighted": (partial(lg.harmonic, weighted=False), centrality.HarmonicPeers),
    "eccentricity, unweighted": (
        partial(lg.eccentricity, weighted=False),
        centrality.EccentricityPeers,
    ),
    "diameter, unweighted": (partial(lg.diameter, weighted=False), centrality.DiameterPeers),
    "jaccard": (lg.jaccard, neighborhoods.JaccardPeers),
    "square_clustering": (lg.square_clustering, neighborhoods.SquareClusteringPeers),
    "k_core": (peeling.KCore().call, peeling.KCorePeers),
    "maximum_matching": (lg.maximum_matching, matchings.MaximumMatchingPeers),
    "maximal_matching": (lg.maximal_matching, matchings.MaximalMatchingPeers),
    "coloring": (lg.coloring, matchings.ColoringPeers),
    "leiden": (lg.leiden, communities.LeidenPeers),
    "maximum_flow": (flows.MaximumFlow().call, flows.MaximumFlowPeers),
}


@cache
def _graph(family, n):
    return FAMILIES[family](n)


def report(tasks):
    print_head("Function", "Graph", "Vertices", "ms", "Our time over the peer's")
    for task in tasks:
        call, rivals = TASKS[task]
        (*_, family), (*_, n), _ = rivals.params
        G = _graph(family, n)
        call(G)  # loads compiled code and fills the graph's caches
        calls = {
            peer.split()[0]: partial(rival, convert(G))
            for peer, (convert, rival) in rivals.peers.items()
            if peer.endswith("unweighted") == task.endswith("unweighted")
        }
        seconds = best_times({"ours": partial(call, G), **calls})
        ours = seconds["ours"]
        ratios = ", ".join(f"{peer} {rounded(ours / seconds[peer])}" for peer in calls)
        print_row(f"`{task}`", family, f"{G.n:,}", rounded(1e3 * ours), ratios)
