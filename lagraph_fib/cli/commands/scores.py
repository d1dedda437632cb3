"""The commands that give each vertex, edge or degree a number."""

from argparse import BooleanOptionalAction

from ..options import (
    AVOID,
    MAX_ITER,
    SEED,
    THROUGH_ZONES,
    Command,
    flag,
    methods,
    number,
    option,
    several_methods,
    source,
    whole_number,
)

CENTRALITIES = (
    "pagerank",
    "betweenness",
    "closeness",
    "harmonic",
    "eccentricity",
    "katz",
    "eigenvector",
    "hits",
    "triangle",
    "degree",
)

SAMPLE = option(
    "--sample", type=whole_number, metavar="N", help="betweenness: estimate it from N sources"
)

COMMANDS = [
    Command(
        "centrality",
        "scores.centrality",
        "any of the centrality scores, or several in one table",
        "vertex, and each method's name; for hits, hub,authority",
        "roads.gr --method katz --alpha 0.05",
        [
            several_methods(*CENTRALITIES),
            option("--alpha", type=number, help="katz: what a step of a walk keeps (default: 0.1)"),
            option("--beta", type=number, help="katz: what each vertex starts with (default: 1)"),
            option(
                "--normalized",
                action=BooleanOptionalAction,
                help="katz (default: on), betweenness (off)",
            ),
            flag("--weighted", "pagerank, katz, eigenvector, hits: follow edges by their weights"),
            option("--tol", type=number, help="the change at which an iteration stops"),
            option("--max-iter", type=whole_number, metavar="N", help="the most steps it takes"),
            SAMPLE,
            SEED,
            THROUGH_ZONES,
        ],
        methods("harmonic", "eccentricity", "katz", "eigenvector", "hits"),
    ),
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
            SAMPLE,
            SEED,
            *AVOID,
            THROUGH_ZONES,
        ],
        {"brandes": {}, "edge-betweenness": {"edges": True}},
    ),
    Command(
        "closeness",
        "scores.closeness",
        "closeness centrality",
        "vertex,closeness",
        "roads.gr",
        [THROUGH_ZONES],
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
            THROUGH_ZONES,
        ],
    ),
    Command(
        "clustering",
        "scores.clustering",
        "local clustering coefficients",
        "vertex,clustering",
        "cities.tsv --undirected",
        [flag("--squares", "count squares in place of triangles")],
        {"lcc": {}},
    ),
    Command(
        "cores",
        "scores.cores",
        "core numbers",
        "vertex,core",
        "cities.tsv --undirected",
        [option("-k", "--k", type=whole_number, help="list the k-core's edges, as from,to")],
        {"k-core": {}},
    ),
    Command(
        "jaccard",
        "scores.jaccard",
        "for each edge, the share of its ends' neighbours that they have in common",
        "from,to,jaccard",
        "cities.tsv --undirected",
    ),
    Command(
        "rich-club",
        "scores.rich_club",
        "the density among the vertices above each degree",
        "degree,density",
        "cities.tsv --undirected",
    ),
]
