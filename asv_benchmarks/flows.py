"""Maximum flow beside SciPy and igraph, and minimum-cost flow beside NetworkX and OR-Tools."""

import graphblas as gb
import numpy as np
from scipy.sparse import csgraph

import lagraph_fib as lg

from .common import DATA, QUICK, SIZES, _Benchmark, _Ours, _Peers, as_igraph, as_scipy, grid_of

GRAPHS = ["grid", "uniform", "skewed"]


def ends(degrees):
    """The two greatest hubs; of equals, the first and the last."""
    source = int(degrees.argmax())
    degrees[source] = -1
    return source, len(degrees) - 1 - int(degrees[::-1].argmax())


class MaximumFlow(_Ours):
    params = grid_of(GRAPHS)

    def call(self, G):
        return lg.maximum_flow(G, *ends(G.out_degree.to_dense()))


def by_scipy(G, source, sink):
    capacity = as_scipy(G).astype(np.int32)
    return lambda: csgraph.maximum_flow(capacity, source, sink)


def by_igraph(G, source, sink):
    graph = as_igraph(G)
    return lambda: graph.maxflow_value(source, sink, "weight")


def by_us(G, source, sink):
    return lambda: lg.maximum_flow(G, source, sink)


def between_hubs(solver):
    return (lambda G: solver(G, *ends(G.out_degree.to_dense()))), (lambda run: run())


class MaximumFlowPeers(_Peers):
    peers = {"scipy": between_hubs(by_scipy), "igraph": between_hubs(by_igraph)}
    params = [GRAPHS, SIZES, list(peers)]


def public_problem(name):
    if not (DATA / "flow" / name).exists():
        raise NotImplementedError(f"{DATA / 'flow' / name} is absent")
    return lg.read_flow(DATA / "flow" / name)


class HardMaximumFlow(_Benchmark):
    """Cherkassky and Goldberg's family, on which Dinic's method and plain push-relabel are slow."""

    solvers = {"lagraph_fib": by_us, "scipy": by_scipy, "igraph": by_igraph}
    params, param_names = [list(solvers)], ["solver"]

    def setup(self, solver):
        problem = public_problem("boost-max_flow6.max" if QUICK else "ak-4102.max")
        self.run = self.solvers[solver](lg.Graph(problem.capacity), problem.source, problem.sink)
        self.run()


def network_simplex(tails, heads, capacity, cost, supply):
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from((v, {"demand": -amount}) for v, amount in enumerate(supply.tolist()))
    arcs = zip(*(part.tolist() for part in (tails, heads, capacity, cost)), strict=True)
    graph.add_edges_from((u, v, {"capacity": limit, "weight": c}) for u, v, limit, c in arcs)
    return lambda: nx.network_simplex(graph)


def or_tools(tails, heads, capacity, cost, supply):
    try:
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
    except ImportError:
        raise NotImplementedError("OR-Tools is not installed") from None

    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacity, cost)
    solver.set_nodes_supplies(np.arange(len(supply)), supply)
    return solver.solve


class MinCostFlow(_Benchmark):
    peers = {"networkx": network_simplex, "ortools": or_tools}
    params, param_names = [["lagraph_fib", *peers]], ["solver"]

    def setup(self, solver):
        problem = public_problem("netgen_8_08a.min" if QUICK else "netgen_8_13a.min.gz")
        if solver in self.peers:
            arcs = (*problem.capacity.to_coo(), problem.cost.to_coo()[2])
            self.run = self.peers[solver](*arcs, problem.supply.to_dense())
        else:
            self.run = problem.solve
            self.run()


class ParallelRoutes(_Benchmark):
    """Routes of two arcs and capacity 1 between one pair of vertices, with 199 costs among them."""

    params, param_names = [[500] if QUICK else [2_000, 8_000]], ["routes"]

    def setup(self, routes):
        n, middles = routes + 2, np.arange(2, routes + 2)
        arcs = np.r_[0 * middles, middles], np.r_[middles, 0 * middles + 1]
        prices = np.random.default_rng(1).integers(1, 101, 2 * routes)
        capacity, cost = (gb.Matrix.from_coo(*arcs, x, nrows=n, ncols=n) for x in (1, prices))
        self.run = lambda: lg.min_cost_flow(capacity, cost, {0: routes, 1: -routes})
        self.run()
