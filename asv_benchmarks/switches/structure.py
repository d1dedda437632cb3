"""The switches of components, triangles, peeling, spanning trees, flows and path queries."""

from functools import partial

import lagraph_fib as lg

from ..common import DATA, public_graph
from ..flows import ends
from ..languages import SAME_GENERATION, by_us
from .trials import Trial

SMALL_FILES = {"miles": "miles/miles-100-d10.tsv", "anaheim": "road/Anaheim_net.tntp"}


def small_graph(name):
    return public_graph(SMALL_FILES[name], duplicates="min").to_undirected()


def labelled_edges(name):
    if not (file := DATA / "cfpq" / f"{name}.txt").exists():
        raise NotImplementedError(f"{file} is absent")
    return lg.read_labelled(file).edges


def between_hubs(G):
    return lg.maximum_flow(G, *ends(G.out_degree.to_dense()))


def same_generation(edges):
    return [by_us(edges, *labels) for labels in SAME_GENERATION.values()]


def closure(G, sources=None):
    return lg.regular_paths({"a": G}, "a+", sources=sources)


def undirected(task, call, **graphs_by_switch):
    return [Trial(switch, task, call, graphs, True) for switch, graphs in graphs_by_switch.items()]


TRIALS = [
    *undirected(
        "components",
        lg.connected_components,
        fastsv_pays="slashdot web cond-mat nanjing",
        afforest_edges="slashdot web cond-mat facebook uniform",
        union_find_edges="nanjing slashdot web cond-mat",
    ),
    *(
        Trial(switch, "strong_components", lg.strongly_connected_components, graphs)
        for switch, graphs in {
            "trimming_pays": "web slashdot",
            "forward_backward_pays": "slashdot web",
        }.items()
    ),
    *undirected(
        "triangles",
        lg.triangle_count,
        degree_ordering_pays="slashdot web wiki-vote skewed",
        bit_packing_pays="co-votes skewed",
    ),
    *undirected("truss_number", lg.truss_number, truss_peeling_pays="cond-mat"),
    *undirected(
        "cores",
        lg.core_number,
        peeling_wide_round="web slashdot nanjing uniform",
        peeling_wide_scan="web slashdot nanjing uniform skewed",
    ),
    *undirected("coloring", lg.coloring, colouring_batches="uniform skewed"),
    *undirected("maximal_matching", lg.maximal_matching, matching_round_pays="uniform skewed"),
    *undirected(
        "independent_set", lg.maximal_independent_set, nearby_tie_heap_size="nanjing web grid"
    ),
    *undirected(
        "mst",
        lg.minimum_spanning_tree,
        forest_filter_pays="road-table co-votes cond-mat uniform",
        hooking_pays="nanjing chicago rome cond-mat",
        word_sort_pays="nanjing chicago rome cond-mat",
    ),
    *undirected(
        "kruskal",
        partial(lg.minimum_spanning_tree, method="kruskal"),
        word_sort_pays="nanjing chicago rome cond-mat",
    ),
    *undirected(
        "prim",
        lg.prim,
        boruvka_round_pays="nanjing chicago rome cond-mat",
    ),
    Trial("prim_keeps_workspace", "prim", lg.prim, "miles anaheim", make=small_graph),
    *undirected("maximum_flow", between_hubs, global_relabel_pull="slashdot cond-mat web uniform"),
    *undirected(
        "label_propagation", lg.label_propagation, label_changes_listed="cond-mat facebook chicago"
    ),
    Trial("pairs_stay_apart", "64 sources", partial(closure, sources=range(64)), "chicago rome"),
    Trial("pairs_bitmap_pays", "512 sources", partial(closure, sources=range(512)), "rome"),
    Trial("pairs_bitmap_pays", "same generation", same_generation, "wine", make=labelled_edges),
]
