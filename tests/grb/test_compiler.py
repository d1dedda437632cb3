"""The short way from a kernel to machine code gives what Python gives."""

import gc
import math
import pickle
from typing import NamedTuple

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba.core.errors import TypingError

from lagraph_fib.grb import cells, deferred, first_call, full, kernel, kernel_methods


@kernel
def extremes(a, b, c):
    return min(a, b), max(a, b), min(a, b, c), max(a, 0, c)


@given(st.tuples(*[st.floats()] * 3) | st.tuples(*[st.integers(-(2**63), 2**63 - 1)] * 3))
def test_min_and_max_are_pythons(numbers):
    np.testing.assert_array_equal(extremes(*numbers), extremes.py_func(*numbers))


@kernel
def move(target, to, source, at):
    target[to] = source[at]
    return target[to]


@pytest.mark.parametrize(("to", "at"), [(0, 1), (-1, -3), (np.int32(-2), np.uint8(2))])
@pytest.mark.parametrize("make", [lambda: np.zeros(3, bool), lambda: np.zeros(6, np.int32)[::2]])
def test_worklists_are_indexed_as_in_numpy(make, to, at):
    ours, numpys, source = make(), make(), np.array([5, 0, 300])
    assert move(ours, to, source, at) == move.py_func(numpys, to, source, at)
    assert ours.tolist() == numpys.tolist()


@kernel_methods
class Counter(NamedTuple):
    x: object

    @kernel
    def count_at(self, place):
        if place >= 0:
            self.step(place)
        return self.x[0]

    @deferred
    @kernel
    def step(self, place):
        self.x[place] += 1


def test_a_deferred_kernel_is_compiled_when_it_is_reached_and_may_raise():
    counter = Counter(cells(full(int, 2, 0)))
    assert (counter.count_at(-1), len(Counter.step.overloads)) == (0, 0)
    assert (counter.count_at(0), counter.count_at(0), len(Counter.step.overloads)) == (1, 2, 1)
    with pytest.raises(IndexError):
        counter.count_at(2)


def test_precompile_does_not_wait_for_a_deferred_kernel_to_be_reached():
    counter = Counter(cells(full(np.int32, 2, 0)))
    with first_call.compiling_everything():
        counter.count_at(-1)
    assert (numba.typeof(counter), numba.int64) in Counter.step.overloads


def test_a_deferred_compilation_may_be_stopped_and_tried_again(monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    counter = Counter(cells(full(float, 2, 0)))
    counter.count_at(-1)
    with monkeypatch.context() as patch:
        patch.setattr(first_call, "compile_now", stop)
        with pytest.raises(KeyboardInterrupt):
            counter.count_at(0)
    assert counter.count_at(0) == 1


@deferred
@kernel
def deferred_answer():
    return 42


def test_a_deferred_kernel_that_returns_a_value_is_refused():
    with pytest.raises(TypeError, match="deferred_answer is deferred"):
        kernel(lambda: deferred_answer())()


def test_a_kernel_pickles_by_name():
    assert pickle.loads(pickle.dumps(Counter.step)) is Counter.step


@pytest.mark.slow
def test_a_faulty_kernel_gets_numbas_error_and_leaves_the_process_as_it_was():
    with pytest.raises(TypingError, match="no_such_field"):
        kernel(lambda counter: counter.no_such_field)(Counter(1))
    assert gc.isenabled()
    assert numba.njit(lambda x: math.floor(np.median(x)))(np.arange(5.0)) == 2
