"""The objects that a release stores, and what each holds as plain data."""

import dataclasses
import io
import pickle

import graphblas as gb
import networkx as nx
import numpy as np

import lagraph_fib as lg

SUFFIXES = [
    *(".mtx", ".gr", ".graph", ".e", ".csv", ".tsv", ".txt", ".graphml", ".parquet", ".npz"),
    *(".mtx.gz", ".csv.bz2", ".gr.xz", ".graphml.gz"),
]
TAILS, HEADS = [0, 0, 1, 2, 3], [1, 2, 2, 3, 1]


def graphs():
    def graph(weights, **options):
        return lg.Graph.from_edges(TAILS, HEADS, weights, **options)

    towns = ["Bern", "St. Gallen", "Zürich, HB", '"7"', "alone"]
    return {
        "arcs": graph([2, 7, 0, -1, 2**60 + 1]),
        "floats": graph([0.1, 2e-10, 3.0, 1e300, 4.5], directed=False, n=6),
        "pattern": graph(None, directed=False),
        "narrow": graph(np.array([1, 2, 3, 4, 5], np.int8), directed=False),
        "single": graph(np.array([0.1, 2, 3, 4, 5], np.float32)),
        "towns": graph([5, 3, 8, 1, 2], directed=False, labels=towns),
        "ids": graph([5, 3, 8, 1, 2], labels=[40, 11, 10**11, 7]),
        "digits": graph(None, labels=["3", "1", "02", "0"]),
        "both_ways": lg.Graph.from_edges([0, 1, 1], [1, 0, 1], [4, 4, 9]),
        "edgeless": lg.Graph.from_edges([], [], n=3),
        "named": graph([5, 3, 8, 1, 2], labels=towns, named=True),
        "named_ids": lg.Graph.from_edges([40, 7], [7, 10**11], [1.5, 2], named=True),
        "placed": graph([5, 3, 8, 1, 2], coordinates=[[0, 0], [1.5, 0], [1, 1], [-2, 1e-3]]),
        "merged": lg.Graph(nx.MultiGraph([(0, 1, {"weight": 3}), (0, 1, {"weight": 8})])),
        "closed": graph([2, np.inf, 0, 1, 2]),
        "unsigned": graph(np.array([1, 2, 3, 4, 2**63 - 1], np.uint64)),
    }


def heaps():
    found = {}
    variants = lg.VacantNodeHeap, lg.GoodBadTreeHeap, lg.OneTreeHeap
    for cls in (lg.FibonacciHeap, lg.BinaryHeap, lg.BinomialQueue, lg.MappingHeap, *variants):
        for kind, scale in ((float, 0.5), (int, 2**40)):
            heap = found[f"{cls.__name__}_{kind.__name__}"] = cls(8, kind)
            for item, key in enumerate([5, 3, 9, 1, 7, 3]):
                heap.insert(item, key * scale)
            heap.extract_min()
            heap.decrease_key(2, -scale)
    heap = found["FibonacciHeap_worked"] = lg.FibonacciHeap(200, int)  # trees, a pool and offsets
    for item in range(100):
        heap.insert(item, item * 37 % 101)
    for _ in range(40):
        heap.extract_min()
    heap.increase_all_keys(7)
    heap.push(gb.Vector.from_coo(range(120, 190), range(70), size=200))
    (sibling := heap.spawn()).insert(199, 3)
    return found | {"FibonacciHeap_spawned": sibling}


def results():
    G, named = graphs()["towns"], graphs()["named"]
    return {
        "ShortestPaths": lg.dijkstra(G, 0, parents=True),
        "ShortestPaths_bare": lg.sssp(graphs()["floats"], 1),
        "AllPairs": lg.all_pairs_shortest_paths(G, [2, 0], parents=True),
        "Assignment": lg.assignment(gb.Matrix.from_dense([[4, 1], [2, 6]])),
        "SpanningForest": lg.prim(G),
        "BreadthFirstTree": lg.bfs(G, 0, parents=True),
        "DepthFirstTree": lg.dfs(G, 0),
        "ShortestPaths_named": lg.sssp(named, "Bern", parents=True),
        "Route": lg.shortest_path(named, "Bern", '"7"'),
        "DisjointPaths": lg.disjoint_paths(G, 0),
        "DisjointPaths_vertex": lg.disjoint_paths(named, "Bern", disjoint="vertex"),
        "Branching": lg.maximum_branching(named),
        "MaximumFlow": lg.maximum_flow(named, "Bern", '"7"'),
        "MinCostFlow": lg.min_cost_flow(G, G, np.array([6, 0, -6, 0, 0])),
    }


def others():
    knows = lg.Graph.from_edges(["Ann", "Bo"], ["Bo", "Cy"])
    most = "p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 1 2 1\na 2 3 9\n"
    cheapest = "p min 3 3\nn 1 3\nn 3 -3\na 1 2 1 4 2\na 1 2 0 1 1\na 2 3 0 9 5\n"
    derivations = lg.optimum_derivations([("S", ["A", "A"], 1), ("A", [], 2)])
    return {
        "LabelledGraph": lg.LabelledGraph({"knows": knows, "likes": knows.AT.dup()}),
        "FlowProblem_max": lg.read_flow(io.StringIO(most)),
        "FlowProblem_min": lg.read_flow(io.StringIO(cheapest)),
        "Derivations": derivations,
        "Derivation": derivations.tree("S"),
    }


def errors():
    plain = (lg.GraphError, lg.NegativeWeightError, lg.InfeasibleError, lg.ConvergenceError)
    found = {cls.__name__: cls("the cause") for cls in (*plain, lg.UnboundedError, lg.GraphWarning)}
    found["NegativeCycleError"] = lg.NegativeCycleError("a cycle", [2, 3])
    found["FormatError"] = lg.FormatError("a slip", "roads.csv", 3)
    for name, fail in {
        "unknown_label": lambda: graphs()["named"].index("Thun"),
        "negative_loop": lambda: lg.dijkstra(lg.Graph.from_edges(["a"], ["a"], [-1]), "a"),
        "too_large": lambda: lg.Graph.from_edges([0], [1], n=2**61),
        "with_advice": lambda: lg.prim(graphs()["arcs"]),
    }.items():
        try:
            fail()
        except lg.GraphError as error:
            found[name] = error
    return found


def contents(value):
    """All that a user can read from an object, in the types of JSON."""
    if isinstance(value, (gb.Vector, gb.Matrix)):
        return [value.dtype.name, list(value.shape), *(part.tolist() for part in value.to_coo())]
    if isinstance(value, lg.Graph):
        return {"A": contents(value.A), "directed": value.directed, "labels": value.labels}
    if isinstance(value, Exception):
        places = [getattr(value, name, None) for name in ("cycle", "file", "line")]
        return [type(value).__name__, str(value), *places]
    if isinstance(value, lg.LabelledGraph):
        edges = {label: contents(graph) for label, graph in value.edges.items()}
        return {"edges": edges, "pairs": contents(value.pairs(lg.regular_paths(value, "knows+")))}
    if isinstance(value, lg.FlowProblem):
        return {"labels": value.labels, "flows": contents(value.arc_flows(value.solve()))}
    if isinstance(value, lg.Derivations):
        return {"cost": value.cost, "tree": contents(value.tree("S"))}
    if isinstance(value, (list, tuple)):
        return [contents(part) for part in value]
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        table = value.to_pandas().to_csv(lineterminator="\n")
        return {name: contents(getattr(value, name)) for name in names} | {"table": table}
    if hasattr(value, "extract_min"):
        return {"class": type(value).__name__, "keys": contents(value.keys)}
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value


def behaviour(value):
    """What ``contents`` does not show: later attributes, and the answers of methods."""
    if isinstance(value, lg.Graph):
        return {"named": value.named, "coordinates": contents(value.coordinates)}
    if isinstance(value, Exception):
        return {"vertices": list(value.vertices)}
    if isinstance(value, lg.DisjointPaths):
        end = "Zürich, HB" if value._naming.named else 2
        return {"paths": contents(value.paths_to(end))}
    if hasattr(value, "extract_min"):
        heap = pickle.loads(pickle.dumps(value))
        heap.validate()
        return {"order": [heap.extract_min()[1] for _ in range(len(heap))]}
    return None
