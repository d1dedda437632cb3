"""The table of commands: each one's name, help, example, handler and own options."""

from __future__ import annotations

from argparse import ArgumentTypeError
from dataclasses import dataclass, field
from typing import Any

Option = tuple[tuple[str, ...], dict[str, Any]]


@dataclass(frozen=True)
class Command:
    name: str
    handler: str  # a module of this package, and its function
    summary: str
    columns: str
    example: str  # the arguments after the name
    options: list[Option] = field(default_factory=list)
    aliases: dict[str, dict[str, Any]] = field(default_factory=dict)  # and the defaults they set


def option(*flags: str, **settings: Any) -> Option:
    return flags, settings


def flag(name: str, help: str) -> Option:
    return option(name, action="store_true", help=help)


def whole_number(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise ArgumentTypeError(f"expected a whole number, at least 0, not {word!r}")
    return int(word)


def number(word: str) -> int | float:
    """Whole numbers stay exact."""
    try:
        value = int(word) if word.lstrip("+-").isdigit() else float(word)
    except ValueError:
        value = float("nan")
    if value != value:
        raise ArgumentTypeError(f"expected a number, not {word!r}")
    return value


def method_name(word: str) -> str:
    return word.lower().replace("-", "_")


def method(*choices: str) -> Option:
    settings = {"choices": choices, "default": choices[0], "type": method_name}
    return option("--method", **settings, help="(default: %(default)s)")


def methods(*names: str) -> dict[str, dict[str, Any]]:
    return {name: {"method": method_name(name)} for name in names}


def source(help: str, required: bool = False) -> Option:
    return option("-s", "--source", action="append", metavar="VERTEX", required=required, help=help)


TARGET = option("-t", "--target", metavar="VERTEX", help="list only a shortest path to this vertex")
PARENTS = flag("--parents", "add the column parent: the vertex before each on its path")
SEED = option("--seed", type=whole_number, metavar="N", help="makes random choices repeatable")
MAX_ITER = option(
    "--max-iter", type=whole_number, default=100, metavar="N", help="(default: %(default)s)"
)

COMMANDS = [
    Command("info", "files.info", "size, direction and weights", "property,value", "roads.gr"),
    Command(
        "convert",
        "files.convert",
        "write the graph in another format",
        "",
        "roads.gr roads.mtx.gz",
        [
            option("to", nargs="?", metavar="OUTPUT", help="its suffix gives the format"),
            option(
                "--to",
                dest="to_format",
                metavar="FORMAT",
                help="mtx, dimacs, metis, edgelist, csv or tsv (default: by suffix, or else csv)",
            ),
        ],
    ),
    Command(
        "sssp",
        "paths.sssp",
        "shortest paths from a source",
        "vertex,distance",
        "roads.gr --source 1 --target 12",
        [
            source("where paths start; if given several times, the nearest counts", True),
            TARGET,
            option("--cutoff", type=number, metavar="LENGTH", help="go no farther than this"),
            PARENTS,
            method("auto", "dijkstra", "delta_stepping", "bellman_ford"),
        ],
        methods("dijkstra", "delta-stepping", "bellman-ford"),
    ),
    Command(
        "apsp",
        "paths.apsp",
        "shortest paths between all pairs",
        "from,to,distance",
        "roads.gr --output distances.csv",
        [
            source("only paths from here; may be given several times"),
            PARENTS,
            method("auto", "johnson", "floyd_warshall"),
        ],
        {"all-pairs": {}} | methods("johnson", "floyd-warshall"),
    ),
    Command(
        "assignment",
        "paths.assignment",
        "the cheapest matching of rows to columns",
        "row,column,cost",
        "costs.csv --maximize",
        [flag("--maximize", "find the greatest total instead")],
    ),
    Command(
        "bfs",
        "searches.bfs",
        "breadth-first search: the fewest edges from a source",
        "vertex,level",
        "roads.gr --source 1 --max-level 3",
        [
            source("where to start; several get a search each, and the column source", True),
            TARGET,
            option("--max-level", type=whole_number, metavar="N", help="stop at this level"),
            PARENTS,
            method("auto", "push", "pull"),
        ],
    ),
    Command(
        "dfs",
        "searches.dfs",
        "depth-first search",
        "vertex,preorder,postorder,parent",
        "roads.gr --source 1",
        [source("where to start", True)],
    ),
    Command(
        "mst",
        "structure.mst",
        "a minimum spanning tree or forest",
        "from,to,weight",
        "cities.tsv --undirected",
        [method("auto", "prim", "boruvka", "kruskal", "fredman_tarjan", "cheriton_tarjan")],
        methods("prim", "kruskal", "boruvka"),
    ),
    Command(
        "mis",
        "structure.mis",
        "a maximal independent set",
        "vertex",
        "cities.tsv --undirected",
        [method("greedy", "luby"), SEED],
        {"independent-set": {}},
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
        "components",
        "structure.components",
        "connected components, each named by its first vertex",
        "vertex,component",
        "roads.gr --strong",
        [flag("--strong", "respect the direction of edges")],
        {"wcc": {}, "scc": {"strong": True}},
    ),
    Command(
        "triangles",
        "structure.triangles",
        "count or list triangles",
        "triangles",
        "cities.tsv --undirected --list",
        [flag("--list", "list them, as a,b,c"), method("auto", "cohen", "sandia", "flame")],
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
        "truss",
        "structure.truss",
        "the k-truss: edges that each lie in k - 2 of its triangles",
        "from,to,triangles",
        "cities.tsv --undirected -k 3",
        [option("-k", "--k", type=whole_number, default=3, help="(default: %(default)s)")],
        {"k-truss": {}},
    ),
    Command(
        "cores",
        "scores.cores",
        "core numbers",
        "vertex,core",
        "cities.tsv --undirected",
        aliases={"k-core": {}},
    ),
    Command(
        "communities",
        "structure.communities",
        "communities, by Louvain or label propagation",
        "vertex,community",
        "cities.tsv --undirected --seed 1",
        [
            method("louvain", "label_propagation"),
            option("--resolution", type=number, default=1.0, help="more gives smaller communities"),
            SEED,
            MAX_ITER,
        ],
        methods("louvain", "label-propagation") | {"cdlp": {"method": "label_propagation"}},
    ),
]
