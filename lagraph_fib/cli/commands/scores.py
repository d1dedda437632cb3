"""The commands that give each vertex a number."""

from ..options import MAX_ITER, Command, flag, number, option, source, whole_number

COMMANDS = [
    Command(
        "betweenness",
        "scores.betweenness",
        "betweenness centrality, summed over ordered pairs",
        "vertex,betweenness",
        "roads.gr --edges --normalized",
        [
            flag("--edges", "score edges, as from,to,betweenness"),
            flag("--normalized", "divide by the number of pairs, as NetworkX does"),
            source("count only paths from here; may be given several times"),
        ],
        {"brandes": {}, "edge-betweenness": {"edges": True}},
    ),
    Command(
        "closeness", "scores.closeness", "closeness centrality", "vertex,closeness", "roads.gr"
    ),
    Command(
        "pagerank",
        "scores.pagerank",
        "PageRank",
        "vertex,pagerank",
        "roads.gr --damping 0.9",
        [
            option("--damping", type=number, default=0.85, help="(default: %(default)s)"),
            option("--tol", type=number, default=1e-6, help="the L1 change at which to stop"),
            MAX_ITER,
            option("--iterations", type=whole_number, metavar="N", help="run exactly this many"),
            flag("--weighted", "follow edges in proportion to their weights"),
            source("teleport only to here; may be given several times"),
            option(
                "--sinks",
                choices=("spread", "drop"),
                default="spread",
                help="what becomes of the rank of a vertex without edges out (default: spread)",
            ),
        ],
    ),
    Command(
        "clustering",
        "scores.clustering",
        "local clustering coefficients",
        "vertex,clustering",
        "cities.tsv --undirected",
        aliases={"lcc": {}},
    ),
    Command(
        "cores",
        "scores.cores",
        "core numbers",
        "vertex,core",
        "cities.tsv --undirected",
        aliases={"k-core": {}},
    ),
]
