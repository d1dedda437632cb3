"""The objects that a release stores, and what each holds as plain data."""

import dataclasses

import graphblas as gb
import numpy as np

import lagraph_fib as lg

SUFFIXES = [".mtx", ".gr", ".graph", ".e", ".csv", ".tsv", ".txt", ".mtx.gz", ".csv.bz2", ".gr.xz"]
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
    }


def heaps():
    found = {}
    for cls in (lg.FibonacciHeap, lg.BinaryHeap, lg.BinomialQueue, lg.MappingHeap):
        for kind, scale in ((float, 0.5), (int, 2**40)):
            heap = found[f"{cls.__name__}_{kind.__name__}"] = cls(8, kind)
            for item, key in enumerate([5, 3, 9, 1, 7, 3]):
                heap.insert(item, key * scale)
            heap.extract_min()
            heap.decrease_key(2, -scale)
    return found


def results():
    G = graphs()["towns"]
    return {
        "ShortestPaths": lg.dijkstra(G, 0, parents=True),
        "ShortestPaths_bare": lg.sssp(graphs()["floats"], 1),
        "AllPairs": lg.all_pairs_shortest_paths(G, [2, 0], parents=True),
        "Assignment": lg.assignment(gb.Matrix.from_dense([[4, 1], [2, 6]])),
        "SpanningForest": lg.prim(G),
        "BreadthFirstTree": lg.bfs(G, 0, parents=True),
        "DepthFirstTree": lg.dfs(G, 0),
    }


def errors():
    plain = (lg.GraphError, lg.NegativeWeightError, lg.InfeasibleError, lg.ConvergenceError)
    found = {cls.__name__: cls("the cause") for cls in plain}
    found["NegativeCycleError"] = lg.NegativeCycleError("a cycle", [2, 3])
    found["FormatError"] = lg.FormatError("a slip", "roads.csv", 3)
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
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        table = value.to_pandas().to_csv(lineterminator="\n")
        return {name: contents(getattr(value, name)) for name in names} | {"table": table}
    if hasattr(value, "extract_min"):
        return {"class": type(value).__name__, "keys": contents(value.keys)}
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value
