"""Path queries beside multiplying everything in each round, and optimum derivations."""

import numpy as np
from graphblas import Matrix, binary, semiring

import lagraph_fib as lg

from .common import DATA, QUICK, SIZES, _Benchmark, _Ours, grid_of

SAME_GENERATION = {"down": ("sco", "sco_r", "t", "t_r"), "up": ("sco_r", "sco", "t_r", "t")}


def multiply_everything(edges, a, b, c, d):
    """S -> a S b | a b | c S d | c d in Chomsky's form, until a round adds nothing."""
    a, b, c, d = (edges[label] for label in (a, b, c, d))
    known = S, Sb, Sd = [Matrix(bool, *a.shape) for _ in range(3)]
    rules = [(S, a, Sb), (Sb, S, b), (S, a, b), (S, c, Sd), (Sd, S, d), (S, c, d)]
    before = -1
    while before < (before := sum(pairs.nvals for pairs in known)):
        for head, left, right in rules:
            head(binary.any) << left.mxm(right, semiring.any_pair[bool])
    return S


def by_us(edges, a, b, c, d):
    return lg.context_free_paths(edges, f"S -> {a} S {b} | {a} {b} | {c} S {d} | {c} {d}")


class ContextFreePaths(_Benchmark):
    methods = {"lagraph_fib": by_us, "everything": multiply_everything}
    params, param_names = [list(SAME_GENERATION), list(methods)], ["query", "method"]

    def setup(self, query, method):
        file = DATA / "cfpq" / ("skos.txt" if QUICK else "wine.txt")
        if not file.exists():
            raise NotImplementedError(f"{file} is absent")
        edges = lg.read_labelled(file).edges
        self.run = lambda: self.methods[method](edges, *SAME_GENERATION[query])
        self.run()


class RegularPaths(_Ours):
    params = grid_of(["grid", "uniform", "skewed"])

    def call(self, G):
        return lg.regular_paths({"a": G}, "(a a)+", sources=[0, 1, 2])


class OptimumDerivations(_Benchmark):
    params, param_names = [SIZES, ["sum", "max"]], ["n", "combine"]

    def setup(self, n, combine):
        rng = np.random.default_rng(1)
        rules = [(symbol, (), int(rng.integers(1000))) for symbol in range(0, n, 4)]
        rules += [(x, (y, z), w % 256) for x, y, z, w in rng.integers(0, n, (4 * n, 4)).tolist()]
        self.run = lambda: lg.optimum_derivations(rules, combine=combine, terminals=())
        self.run()
