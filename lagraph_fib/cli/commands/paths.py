"""The commands for paths, searches and assignment."""

from ..options import (
    PARENTS,
    TARGET,
    Command,
    flag,
    method,
    methods,
    number,
    option,
    source,
    whole_number,
)

COMMANDS = [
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
]
