"""Every public algorithm, on every type of weight, answers as it does on INT64 or FP64.

Integer weights include the largest of their type, where INT64 has room for their sums. Float graphs
have edges of +inf as well, which must change nothing but a flow or a file.
"""

from functools import cache, partial

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from tests.catalogue import CALLS, SMALL_CALLS, Inputs, is_same, plain
from tests.support import WEIGHT_TYPES
from tests.workspaces import assert_clean

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::lagraph_fib.GraphWarning")]

SIZES = {"small": (30, 150), "large": (2_000, 40_000)}
KEEP_INFINITY = ("maximum_flow", "min_cost_flow", "read", "load_demand")  # +inf has a row
NOT_GRAPHS = ("sparse_dnn", "optimum_derivations", "to_pandas", "repr")  # +inf is an entry to these


class TypedInputs(Inputs):
    def __init__(self, n, m, drawn_for, dtype, infinite):
        rng, ring, kind = np.random.default_rng(n), np.arange(n), np.dtype(drawn_for).kind
        tails = np.append(ring, (n * rng.random(m) ** 2).astype(int))
        heads = np.append((ring + 1) % n, rng.integers(0, n, m))
        weights = np.ones(n + m, int) if kind == "b" else rng.integers(1, 100, n + m)
        potential = rng.integers(0, 20, n) * (kind in "if")
        signed = weights + potential[tails] - potential[heads]
        if kind in "iu":
            weights[::17] = min(np.iinfo(drawn_for).max, 2**40)
        elif kind == "f":
            weights, signed = weights / 4, signed / 4
        if infinite:
            closed = rng.integers(0, n, (2, n))
            tails, heads = np.append(tails, closed[0]), np.append(heads, closed[1])
            weights, signed = (np.append(w, np.full(n, np.inf)) for w in (weights, signed))
        self.n, self.arcs, self.labels = n, (tails, heads, weights.astype(dtype)), ring % 3
        self.D = self.plain = lg.Graph.from_edges(*self.arcs)
        self.U = self.plain_U = lg.Graph.from_edges(*self.arcs, directed=False)
        self.signed = lg.Graph.from_edges(tails, heads, signed.astype(dtype))

    def each(self, function, *arguments, **options):
        return self.weighted(function, *arguments, **options)

    def undirected(self, function, *arguments, **options):
        return function(self.U, *arguments, **options)


inputs = cache(TypedInputs)


def is_float(dtype):
    return np.dtype(dtype).kind == "f"


def widest(dtype):
    return np.float64 if is_float(dtype) else np.int64


def outcome(call, x):
    """Without the names of types, which some results take from the graph."""

    def untyped(value):
        if not isinstance(value, list):
            return value
        return [untyped(part) for part in value if not isinstance(part, str)]

    with gb.ss.Context(nthreads=1):  # so that ties fall the same way
        return untyped(plain(call(x)))


@pytest.mark.parametrize(
    ("size", "name"),
    [("small", name) for name in CALLS | SMALL_CALLS] + [("large", name) for name in CALLS],
)
def test_the_answer_is_that_of_the_widest_type(size, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call = (CALLS | SMALL_CALLS)[name]
    for dtype in WEIGHT_TYPES:
        infinite = is_float(dtype) and name not in NOT_GRAPHS
        x = inputs(*SIZES[size], dtype, dtype, infinite)
        reference = inputs(*SIZES[size], dtype, widest(dtype), infinite and name in KEEP_INFINITY)
        assert is_same(outcome(call, x), outcome(call, reference)), dtype
        for G in (x.D, x.U, x.signed):
            assert_clean(G)


def heap_after(keys):
    heap = lg.FibonacciHeap.from_keys(keys)
    return heap.extract_upto(1.5), heap.extract_wave(keys), heap.keys


WITH_A_VECTOR = {
    "heuristic": lambda G, v: lg.shortest_path(G, 0, 7, heuristic=v).length,
    "personalization": lambda G, v: lg.pagerank(G, personalization=v),
    "beta": lambda G, v: lg.katz(G, alpha=0.01, beta=v),
    "labels": lambda G, v: lg.modularity(G, v),
    "keys and slack": lambda G, v: heap_after(v),
}


@pytest.mark.parametrize("argument", WITH_A_VECTOR)
@pytest.mark.parametrize("dtype", WEIGHT_TYPES)
def test_a_vector_among_the_arguments_may_have_any_type(argument, dtype):
    G, values = inputs(*SIZES["small"], np.int8, np.int8, False).U, np.arange(30) % 7 % 3
    values = values.astype(dtype)
    if is_float(dtype) and argument in ("heuristic", "keys and slack"):
        values[20] = np.inf
    given, wide = (gb.Vector.from_dense(values.astype(kind)) for kind in (dtype, widest(dtype)))
    call = partial(WITH_A_VECTOR[argument], G)
    assert is_same(outcome(call, given), outcome(call, wide))
