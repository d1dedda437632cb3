"""The commands that pick out parts of a graph."""

from ..options import MAX_ITER, SEED, Command, flag, method, methods, number, option, whole_number

COMMANDS = [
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
        "truss",
        "structure.truss",
        "the k-truss: edges that each lie in k - 2 of its triangles",
        "from,to,triangles",
        "cities.tsv --undirected -k 3",
        [option("-k", "--k", type=whole_number, default=3, help="(default: %(default)s)")],
        {"k-truss": {}},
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
