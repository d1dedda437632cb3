"""The switches of centrality."""

from functools import partial

import lagraph_fib as lg
from lagraph_fib import tuning

from .graphs import spread
from .searches import part_of
from .trials import Trial


def brandes(sources, weighted):
    return lambda G: lg.betweenness(G, spread(G, sources), weighted=weighted)


def pagerank(G):
    return lg.pagerank(G, max_iter=500)


def by_searches(G):
    with tuning.forced(hierarchy_pays=False):
        return lg.harmonic(G)


part = partial(part_of, n=1500)
by_hops = partial(lg.harmonic, weighted=False)

TRIALS = [
    Trial("brandes_levels", "betweenness", brandes(16, False), "slashdot wiki-vote facebook"),
    Trial("brandes_levels", "weighted betweenness", brandes(4, True), "co-votes cond-mat uniform"),
    Trial("pull_saving", "betweenness", brandes(16, False), "slashdot facebook"),
    Trial("few_sources", "betweenness", brandes(8, False), "facebook wiki-vote slashdot"),
    Trial("wide_collection", "betweenness", brandes(16, True), "nanjing chicago cond-mat"),
    Trial("reach_samples", "betweenness", brandes(16, False), "slashdot facebook"),
    Trial("beaten_edges_pay", "harmonic", by_searches, "cond-mat", make=part),
    Trial("words_pay", "harmonic", by_hops, "facebook wiki-vote"),
    Trial("searches_share_a_kernel", "harmonic", by_searches, "rome", make=part_of),
    Trial("bounds_pay", "diameter", lg.diameter, "rome", make=part),
    Trial("chebyshev_cost", "pagerank", pagerank, "nanjing cond-mat facebook"),
    Trial("pull_saving", "pagerank", pagerank, "web slashdot"),
]
