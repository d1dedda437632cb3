"""Element calls give the same from Python and from kernels, and fail as exceptions."""

import signal
import threading

import graphblas as gb
import numpy as np
import pytest
from numba.core.errors import TypingError

import lagraph_fib as lg
from lagraph_fib.grb import (
    StopFlag,
    cells,
    full,
    kernel,
    lookup,
    pattern_rows,
    rows,
    sample_entries,
    stop_on,
    values,
    views,
)
from tests.support import entries, graph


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


@pytest.fixture(params=["iterator", "extractElement"])
def either_read(request, monkeypatch):
    monkeypatch.setattr(views, "iterators_see_writes", lambda: request.param == "iterator")


def test_the_probe_notices_an_iterator_that_reads_old_entries(monkeypatch):
    assert views.iterators_see_writes.__wrapped__()
    monkeypatch.setattr(views.Cells, "__getitem__", lambda self, index: 0)
    assert not views.iterators_see_writes.__wrapped__()


def test_algorithms_run_on_either_read(either_read):
    G = graph("0-1:2 1-2:3 0-2:9 3-4:1")
    assert entries(lg.bfs(G, 0).level) == {0: 0, 1: 1, 2: 1}
    assert entries(lg.sssp(G, 0).distance) == {0: 0, 1: 2, 2: 5}


@pytest.mark.parametrize("dtype", [bool, np.int8, float])
def test_one_kernel_walks_the_pattern_of_any_matrix(dtype):
    A = pattern_rows(gb.Matrix.from_coo([0, 0, 1], [1, 2, 0], [1, 0, 1], dtype))
    assert sum_of_columns(A, 0) == sum_of_columns.py_func(A, 0) == 3
    assert len(sum_of_columns.overloads) == 1
    with pytest.raises(TypeError, match="no values"):
        A.value()
    with pytest.raises(TypingError):
        kernel(lambda A: A.value())(A)


@kernel
def sum_of_columns(A, row):
    total = 0
    for column in A.row(row):
        total += column
    return total


@kernel
def entry_or_nine(A, row, column):
    return A.get(row, column, 9)


@BOTH_WAYS
def test_lookups(way):
    A = lookup(gb.Matrix.from_coo([0, 1], [1, 0], [4, 5]))
    assert [way(entry_or_nine)(A, 0, column) for column in (0, 1)] == [9, 4]


@BOTH_WAYS
@pytest.mark.parametrize(
    ("dtype", "value"),
    [(bool, True), ("int8", -7), ("int32", -(2**31)), (int, 2**62 + 1), (float, 0.1)],
)
def test_a_view_sees_later_writes(either_read, way, dtype, value):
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
def test_an_index_out_of_range_raises(either_read, way, index):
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


def test_a_stop_flag_stops_a_kernel():
    flag = StopFlag()
    flag.set()
    with stop_on(flag), pytest.raises(KeyboardInterrupt):
        walk_until_told(rows(gb.Matrix.from_coo([0], [1], [1], nrows=2)), np.zeros(3, int))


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
