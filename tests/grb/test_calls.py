from concurrent.futures import ThreadPoolExecutor

import graphblas as gb
import numpy as np
import pytest

from lagraph_fib.grb import Scratch, bulk, cells, counting, full, kernel, one_thread, thread_count
from lagraph_fib.grb.status import address, handle
from tests.support import entries


@kernel
def write_one(x):
    x[0] = 1


def test_bulk_calls_follow_mask_accumulator_and_replace():
    A = gb.Matrix.from_coo([0, 0, 1], [1, 2, 2], [1.0, 5.0, 2.0], nrows=3, ncols=3)
    u, w = gb.Vector.from_coo([0, 1], [0.0, 1.0], size=3), gb.Vector.from_dense([9.0, 0.0, 9.0])
    min_plus = gb.semiring.min_plus[float]
    bulk.vxm(w, u, A, min_plus, accum=gb.binary.min[float])
    assert entries(w) == {0: 9, 1: 0, 2: 3}
    bulk.vxm(w, u, A, min_plus, mask=u, structure=True, complement=True, replace=True)
    assert (entries(w), bulk.get(w, 2), bulk.get(w, 0)) == ({2: 3}, 3, None)


def test_index_lists_come_back_sorted():
    rng, w = np.random.default_rng(1), gb.Vector(bool, 10_000)
    A = gb.Matrix.from_coo(
        range(50), rng.permutation(10_000)[:50], True, nrows=10_000, ncols=10_000
    )
    bulk.pattern(w, np.array([*range(50), 3]))
    bulk.vxm(w, w, A, gb.semiring.any_pair[bool])
    assert bulk.indices(w).tolist() == sorted(A.to_coo()[1].tolist())


def test_failures_become_exceptions():
    with pytest.raises(RuntimeError, match="GrB_DIMENSION_MISMATCH"):
        bulk.assign(gb.Vector(int, 2), gb.Vector(int, 3))
    with pytest.raises(IndexError):
        bulk.pattern(gb.Vector(bool, 2), np.array([2]))


def test_scratch_empties_what_it_holds():
    with Scratch() as scratch:
        held = scratch.full(int, 5, 1)
    assert (held.nvals, full(int, 5, 1).nvals) == (0, 5)


def test_running_out_of_memory_is_a_memory_error():
    huge = full(int, 2**55, 0)  # one stored value, which a different write has to expand
    view = cells(full(int, 2, 0))
    misled = view._replace(target=address(handle(huge)))
    misled._owner = huge
    with pytest.raises(MemoryError):
        write_one(misled)
    with pytest.raises(MemoryError):
        cells(full(int, 2**55, 0))


def test_the_recorder_shows_bulk_calls():
    A = gb.Matrix.from_coo([0], [1], [1.0], nrows=2, name="A")
    u, w = gb.Vector.from_coo([0], [0.0], size=2, name="u"), gb.Vector(float, 2, name="w")
    with gb.Recorder() as ours:
        bulk.vxm(w, u, A, gb.semiring.min_plus[float], mask=u, structure=True, complement=True)
    with gb.Recorder() as theirs:
        w(~u.S) << u.vxm(A, gb.semiring.min_plus)
    assert ours.data == theirs.data


def test_counting_covers_notation_kernels_threads_and_nested_blocks():
    x = cells(full(int, 3, 0))
    with counting() as outer:
        x.vector.apply("abs").new()
        with counting() as inner, ThreadPoolExecutor(1) as pool:
            pool.submit(bulk.reduce, x.vector, gb.monoid.min[int]).result()
            write_one(x)
        assert outer.bulk_calls == 2
    write_one(x)
    assert (inner.bulk_calls, inner.element_calls, outer.element_calls) == (1, 1, 1)
    assert "2 bulk calls, 1 element calls" in repr(outer)


def test_a_context_limits_the_threads_and_is_restored():
    before = thread_count()
    with gb.ss.Context(nthreads=5):
        with one_thread():
            with one_thread():
                assert thread_count() == 1
            assert thread_count() == 1
        assert thread_count() == 5
    assert thread_count() == before


@pytest.mark.parametrize("size", [3, 1000])
def test_vectors_and_matrices_print(size):
    v = gb.Vector.from_coo([0, 2], [0.25, np.nan], size=size)
    for shown in (v, v.diag(), v.diag().T):
        assert "0.25" in repr(shown)
        assert "nan" in shown._repr_html_().lower()
