import itertools

import graphblas as gb
import numpy as np
import pytest
from graphblas import Vector, semiring
from graphblas.core.operator import Semiring

import lagraph_fib as lg
from lagraph_fib.cluster import blocks, tasks
from tests.clusters import both
from tests.support import entries

pytestmark = pytest.mark.slow

N = 24
RNG = np.random.default_rng(1)
TAILS, HEADS, WEIGHTS = *RNG.integers(0, N, (2, 90)), RNG.integers(0, 4, 90)
PLACES = RNG.choice(N, 16, replace=False)
U = Vector.from_coo(PLACES, RNG.integers(0, 4, 16), size=N)
M = Vector.from_coo(RNG.choice(N, 14, replace=False), RNG.integers(0, 2, 14), size=N)
BUILT_IN = {
    op.name: op
    for home in (semiring, semiring.ss)
    for name in dir(home)
    if name not in semiring._deprecated
    and isinstance(op := getattr(home, name), Semiring)
    and not op._is_udt
}


@pytest.fixture(scope="module")
def graphs(client):
    return both(client, TAILS, HEADS, WEIGHTS, blocks=7)


def offers(u, A, op):
    """For each column, the products of which ``any`` may take one."""
    singles = (Vector.from_coo([i], [x], u.dtype, size=N) for i, x in entries(u).items())
    return {item for single in singles for item in entries(single.vxm(A, op).new()).items()}


def test_every_built_in_semiring(client):
    G, one = both(client, TAILS, HEADS, WEIGHTS + 1, blocks=2)
    u = (U + 1).new()  # some of them divide
    assert len(BUILT_IN) > 150
    for name, op in BUILT_IN.items():
        found, expected = G.vxm(u, op), u.vxm(one.A, op).new()
        assert found.dtype == expected.dtype, name
        if op.monoid is gb.monoid.any:
            assert set(entries(found)) == set(entries(expected)), name
            assert set(entries(found).items()) <= offers(u, one.A, op), name
        else:
            assert found.isclose(expected, rel_tol=1e-12), name


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint64, np.float32, complex])
def test_the_types_are_those_of_one_machine(graphs, dtype):
    G, one = graphs
    u = U.dup(dtype)
    for op in (semiring.plus_times, semiring.plus_times[np.int8], semiring.lor_land[bool]):
        assert G.vxm(u, op).isequal(u.vxm(one.A, op).new(), check_dtype=True)


@pytest.mark.parametrize(("travels", "wide"), list(itertools.product([False, True], repeat=2)))
def test_each_mask_in_each_place(graphs, force, travels, wide):
    force(mask_travels=travels, slice_is_wide=wide)
    (G, one), empty = graphs, Vector(bool, N)
    for mask in (None, M.S, M.V, ~M.S, ~M.V, empty.S, ~empty.S):
        expected = U.vxm(one.A, semiring.min_plus).new(mask=mask)
        assert entries(G.vxm(U, "min_plus", mask=mask)) == entries(expected)


@pytest.mark.parametrize("wide", [False, True])
def test_a_dense_mask_beside_a_long_row(client, force, wide):
    force(mask_travels=True, slice_is_wide=wide)
    G, _ = both(client, [0] * 600, range(600))
    u, allowed = Vector.from_coo([0], size=600), Vector.from_coo(range(0, 600, 2), size=600)
    assert list(entries(G.vxm(u, "any_pair", mask=allowed.S))) == list(range(0, 600, 2))


def test_each_block_gets_only_its_slice_and_the_merges_form_a_tree(client, monkeypatch):
    G, _ = both(client, range(40), range(40), blocks=20)
    calls, later = [], tasks.later

    def recorded(function, *arguments, **options):
        calls.append((function, arguments))
        return later(function, *arguments, **options)

    monkeypatch.setattr("lagraph_fib.cluster.graph.later", recorded)
    monkeypatch.setattr(tasks, "later", recorded)
    u = Vector.from_coo(range(5, 40), range(5, 40))
    assert entries(G.vxm(u, "plus_times")) == entries(u)
    products = [arguments for function, arguments in calls if function is blocks.product]
    assert [block for block, *_ in products] == G.blocks[2:]
    slices = [list(entries(part).values()) for _, part, *_ in products]
    assert slices == [[5], *([k, k + 1] for k in range(6, 40, 2))]
    merges = [len(arguments) for function, arguments in calls if function is not blocks.product]
    assert max(merges) <= tasks.FAN_IN
    assert sum(merges) - len(merges) == len(products) - 1


def test_the_result_is_an_ordinary_vector_and_the_arguments_stay(graphs):
    (G, one), u = graphs, U.dup()
    result = G.vxm(u * 2, semiring.plus_times, mask=~u.S)
    assert result.isequal((u * 2).vxm(one.A).new(mask=~u.S))
    assert G.vxm(u, "min_plus").ss.nbytes > 0
    assert u.isequal(U)
    assert G.vxm(Vector(float, N), "min_plus").isequal(Vector(float, N), check_dtype=True)


def test_bad_arguments(graphs):
    G, _ = graphs
    with pytest.raises(TypeError, match=r"u must be a graphblas\.Vector"):
        G.vxm(np.ones(N), "min_plus")
    with pytest.raises(lg.GraphError, match="size 3, and the graph has 24 vertices"):
        G.vxm(Vector(int, 3), "min_plus")
    with pytest.raises(lg.GraphError, match="no semiring is named 'best'"):
        G.vxm(U, "best")
    with pytest.raises(TypeError, match="must be a semiring"):
        G.vxm(U, gb.binary.plus)
    with pytest.raises(TypeError, match="mask must be a vector Mask"):
        G.vxm(U, "min_plus", mask=[1, 2])
    with pytest.raises(lg.GraphError, match="mask has the shape"):
        G.vxm(U, "min_plus", mask=Vector(bool, 3).S)
