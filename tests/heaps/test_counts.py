"""``comparisons`` is what a key that counts its own comparisons would see."""

import random

import graphblas as gb
import pytest

import lagraph_fib as lg
from lagraph_fib.grb import Scratch, interpreted
from lagraph_fib.heaps.queue import open_queue
from tests.heaps.own import Own

NAMES = ["FibonacciHeap", "BinaryHeap", "BinomialQueue"]
NAMES += ["VacantNodeHeap", "GoodBadTreeHeap", "OneTreeHeap"]


class Key(float):
    """Counts its comparisons with other items' keys, which all differ."""

    seen = 0

    def _order(self, other):
        Key.seen += self != other
        return float(self) - float(other)

    def __lt__(self, other):
        return self._order(other) < 0

    def __le__(self, other):
        return self._order(other) <= 0

    def __gt__(self, other):
        return self._order(other) > 0

    def __ge__(self, other):
        return self._order(other) >= 0


class SpiedCells:
    def __init__(self, cells):
        self.cells, self.note = cells, lambda event: None

    def __getitem__(self, item):
        return Key(self.cells[item])

    def __setitem__(self, item, key):
        self.cells[item] = key


def with_spied_keys(record):
    """The same source in plain Python."""
    fields = [
        SpiedCells(field) if name == "key" else with_spied_keys(field) if name == "trees" else field
        for name, field in zip(record._fields, record, strict=True)
    ]
    return interpreted(type(record))(*fields)


def work(heap, take):
    rng, keys = random.Random(1), {}
    for item in range(120):
        keys[item] = rng.random()
        heap.insert(item, Key(keys[item]))
    while len(keys) > 1:
        del keys[take()]
        item = rng.choice(list(keys))
        keys[item] -= rng.random() / 4
        heap.decrease_key(item, Key(keys[item]))


@pytest.mark.parametrize("name", NAMES)
def test_comparisons_are_those_of_the_keys(name, force):
    force(wide_heap_batch=10**6)
    heap = getattr(lg, name)(120)
    with lg.counting() as counts:
        work(heap, lambda: heap.extract_min()[0])
    queue = with_spied_keys(open_queue(getattr(lg, name), 120, gb.dtypes.FP64, Scratch()))
    Key.seen = 0
    work(queue, queue.extract_min)
    assert counts.comparisons == Key.seen > 500


@pytest.mark.parametrize("name", ["FibonacciHeap", "MappingHeap", "BinomialQueue", "OneTreeHeap"])
def test_the_least_of_nine_takes_eight_comparisons(name):
    with lg.counting() as counts:
        getattr(lg, name).from_keys(gb.Vector.from_dense([5, 3, 8, 1, 9, 2, 7, 6, 4])).find_min()
    assert counts.comparisons == 8


def test_bulk_passes_count_a_comparison_for_each_pair(force):
    force(wide_heap_batch=16)
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(range(74)))
    with lg.counting() as counts:
        heap.push(gb.Vector.from_coo(range(20), 99, size=74))
        assert counts.comparisons == 20
        assert heap.extract_upto(9).nvals == 10
        assert counts.comparisons == 20 + 74
        heap.matrices()  # links the 64 into one tree
        assert (counts.links, counts.comparisons) == (63, 20 + 74 + 63)


def test_a_users_heap_reports_its_own_work_and_the_counts_are_a_mapping():
    class Reporting(Own):
        def insert(self, item, key):
            self.note_work(comparisons=3, links=2, cuts=1)
            super().insert(item, key)

    heap = Reporting(2)
    with lg.counting() as counts:
        heap.insert(0, 1.0)
        heap.extract_min()
    assert dict(counts) == {
        **{"inserts": 1, "decreases": 0, "extractions": 1, "comparisons": 3, "links": 2, "cuts": 1},
        **{"bulk_calls": 0, "element_calls": 0},  # the checks of its answers are not its work
    }
    with pytest.raises(KeyError):
        counts["keys"]
