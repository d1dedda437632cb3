"""The quick way of a one-item operation, and where it must give way to the general one."""

import sys

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from tests.support import entries

NAMES = ["FibonacciHeap", "BinaryHeap", "BinomialQueue"]
NAMES += ["VacantNodeHeap", "GoodBadTreeHeap", "OneTreeHeap"]


@pytest.fixture(autouse=True)
def _compiled(force):
    force(python_patience=0)


def used(name, dtype=int, n=80):
    heap = getattr(lg, name)(n, dtype)
    for item in range(50):
        heap.insert(item, 100 + item)
    heap.extract_min()
    return heap


@pytest.mark.parametrize("name", NAMES)
def test_no_python_runs_between_the_writes_of_an_operation(name):
    """So Ctrl-C, which only Python code can raise, finds the heap whole."""
    heap, called = used(name), []
    sys.setprofile(lambda frame, event, _: event == "call" and called.append(frame.f_code.co_name))
    heap.insert(60, 7)
    heap.decrease_key(40, 3)
    answers = 40 in heap, 0 in heap, heap.find_min(), heap.extract_min()
    sys.setprofile(None)
    assert answers == (True, False, (40, 3), (40, 3))
    assert called == ["insert", "decrease_key", *["__contains__"] * 2, "find_min", "extract_min"]
    heap.validate()


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("dtype", [int, float])
def test_a_refused_call_changes_nothing(name, dtype):
    heap = used(name, dtype)
    before = entries(heap.keys)
    for error, method, *arguments in [
        (IndexError, heap.insert, 80, 1),
        (IndexError, heap.insert, -1, 1),
        (TypeError, heap.insert, True, 1),
        (TypeError, heap.insert, 60.0, 1),
        (TypeError, heap.insert, 60, None),
        (ValueError, heap.insert, 60, np.nan),
        (ValueError, heap.insert, 5, 1),
        (OverflowError, heap.insert, 60, 2**63 if dtype is int else 10**400),
        (KeyError, heap.decrease_key, 60, 1),
        (KeyError, heap.decrease_key, 2**70, 1),
        (ValueError, heap.decrease_key, 5, 106),
        (ValueError, heap.decrease_key, 5, float("nan")),
    ]:
        with pytest.raises(error):
            method(*arguments)
    assert [item in heap for item in (np.int8(5), 5.0, "5", -1, 2**70)] == [True] + [False] * 4
    assert entries(heap.keys) == before
    heap.validate()


def test_single_items_see_a_push_a_shift_and_a_meld():
    heap = used("FibonacciHeap")
    heap.push(gb.Vector.from_coo([70], [1], size=80))
    assert (70 in heap, len(heap), heap.extract_min()) == (True, 50, (70, 1))
    (other := heap.spawn()).insert(71, 5)
    other.increase_all_keys(-10)
    assert 71 not in heap
    assert heap.find_min() == (1, 101)
    heap.meld(other)
    other.insert(72, -99)
    heap.decrease_key(71, -6)
    assert (heap.extract_min(), other.extract_min()) == ((71, -6), (72, -99))
    heap.insert(73, 2**63 - 1)
    with pytest.raises(OverflowError):
        heap.increase_all_keys(1)


@pytest.mark.parametrize("cls", [lg.FibonacciHeap, lg.BinaryHeap])
def test_a_scalar_is_an_item_or_a_key(cls):
    heap, one, two = cls(3), gb.Scalar.from_value(1), gb.Scalar.from_value(2)
    heap.insert(one, two)
    assert one in heap
    assert two not in heap
    heap.decrease_key(one, one)
    assert heap.extract_min() == (1, 1)
