"""Element calls give the same from Python and from kernels, and fail as exceptions."""

import signal
import threading

import graphblas as gb
import numpy as np
import pytest

from lagraph_fib.grb import cells, count_calls, full, kernel, rows, sample_entries, values
from tests.support import entries


@kernel
def swap_ends(x, last):
    x[0], x[last] = x[last], x[0]
    return x[0]


@kernel
def weighted_columns(A, n, out):
    for i in range(n):
        for j in A.row(i):
            out[i] += j * A.value()


@kernel
def walk_until_told(A, flags):
    flags[0] = 1
    while flags[1] == 0:
        for _ in A.row(0):
            flags[2] += 1


BOTH_WAYS = pytest.mark.parametrize(
    "way", [lambda f: f, lambda f: f.py_func], ids=["jit", "python"]
)


@BOTH_WAYS
@pytest.mark.parametrize(
    ("dtype", "value"),
    [(bool, True), ("int8", -7), ("int32", -(2**31)), (int, 2**62 + 1), (float, 0.1)],
)
def test_an_attached_iterator_sees_later_writes(way, dtype, value):
    # SuiteSparse does not promise this, and every kernel relies on it.
    x = cells(full(dtype, 3, 0))
    x[2] = value
    assert way(swap_ends)(x, 2) == value
    assert entries(x.vector) == {0: value, 1: 0, 2: 0}


def test_attach_follows_a_bulk_call():
    x = cells(full(int, 1000, 0))
    x.vector << 5  # one stored value again
    x.attach()[999] = 6
    assert (swap_ends(x, 999), x[999], x[1]) == (6, 5, 5)


@BOTH_WAYS
@pytest.mark.parametrize("index", [3, 2**40])
def test_an_index_out_of_range_raises(way, index):
    x = cells(full(int, 3, 0))
    with pytest.raises(IndexError):
        way(swap_ends)(x, index)
    with pytest.raises(IndexError):
        x[index] = 1


@BOTH_WAYS
@pytest.mark.parametrize("storage", ["hypersparse", "sparse", "bitmap"])
def test_rows_of_any_storage(way, storage):
    A = gb.Matrix.from_coo([1, 1, 3], [2, 4, 1], [0.5, 2.0, 3.0], nrows=6, ncols=6)
    A.ss.config["sparsity_control"] = storage
    out = np.zeros(6)
    way(weighted_columns)(rows(A), 6, out)
    assert out.tolist() == [0, 9, 0, 3, 0, 0]


def test_values_and_samples():
    assert values(gb.Vector.from_coo([7, 2], [1.5, 2.5], size=9))[1] == 1.5
    A = gb.Matrix.from_coo(range(1000), [0] * 1000, range(1000))
    tails, weights = sample_entries(A, 50)
    assert tails == weights
    assert np.diff(sorted([*tails, 1000])).max() < 50


def test_only_views_made_while_counting_count():
    before = cells(full(int, 3, 0))
    with count_calls() as calls:
        swap_ends(before, 2)
        assert calls.total == 0
        swap_ends(cells(before.vector), 2)
    assert calls.total == 5


def test_ctrl_c_stops_a_kernel(interruptible):
    flags, done = np.zeros(3, int), threading.Event()

    def press():  # runs at all only because the kernel releases the GIL
        while not flags[0] and not done.wait(0.01):
            pass
        signal.raise_signal(signal.SIGINT)
        done.wait(60)
        flags[1] = 1

    thread = threading.Thread(target=press)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            walk_until_told(rows(gb.Matrix.from_coo([0], [1], [1], nrows=2)), flags)
        assert flags[1] == 0
    finally:
        done.set()
        thread.join()
