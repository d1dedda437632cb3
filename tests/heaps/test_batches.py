"""Wide batches are bulk calls, even through linked trees, and keep the amortized bounds."""

import math

import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from tests.support import entries

HEAPS = [lg.FibonacciHeap, lg.BinaryHeap, lg.BinomialQueue, lg.MappingHeap]


def planted(n, seed=1):
    """A heap whose items are all in trees, and its keys."""
    keys = np.random.default_rng(seed).integers(0, n, n).astype(float)
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(keys))
    model = dict(enumerate(keys.tolist()))
    del model[heap.extract_min()[0]]
    return heap, model


def vector(keys, n):
    return gb.Vector.from_dict(keys, float, size=n)


def test_many_roots_are_linked_in_rounds():
    n = 2**14
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(np.arange(n)[::-1]))
    with lg.counting() as counts:
        assert heap.extract_min() == (n - 1, 0)
    assert counts.links >= n - 15
    assert counts.bulk_calls < 20 * 15
    assert counts.element_calls < n / 20
    heap.validate()


def test_wide_batches_on_trees_make_few_element_calls():
    n, rng = 30_000, np.random.default_rng(2)
    heap, model = planted(n)
    lower = {item: model[item] - rng.integers(0, n) for item in list(model)[::3]}
    gone = list(model)[1::4]
    with lg.counting() as counts:
        heap.push(vector(lower, n))
        model |= lower
        heap.delete_many(gone)
        for item in gone:
            del model[item]
        assert entries(heap.extract_upto(n / 4)) == {v: k for v, k in model.items() if k <= n / 4}
        model = {item: key for item, key in model.items() if key > n / 4}
        least = min(model.values())
        wave = heap.extract_wave(gb.Vector.from_scalar(n / 4, n))
        assert entries(wave) == {v: k for v, k in model.items() if k - n / 4 <= least}
        assert entries(heap.keys) == {v: k for v, k in model.items() if k - n / 4 > least}
    assert heap.counts.cascading_cuts > 100
    assert counts.cuts == heap.counts.cuts
    assert counts.extractions == n - 1 - len(heap)
    assert counts.element_calls < n / 4
    heap.validate()


@pytest.mark.slow
@pytest.mark.parametrize("batch", [3, 40, 600])
def test_batches_keep_the_amortized_bounds(batch):
    n, rng = 6000, np.random.default_rng(batch)
    with lg.counting() as counts:
        heap, model = planted(n)
        for _ in range(min(200, n // batch - 1)):
            items = rng.choice(list(model), batch, replace=False).tolist()
            lower = {item: model[item] - rng.integers(1, n) - rng.random() for item in items}
            heap.push(vector(lower, n))
            model |= lower
            for item in entries(heap.extract_upto(sorted(model.values())[batch // 2])):
                del model[item]
    assert entries(heap.keys) == model
    assert counts.cuts <= 2 * counts.decreases
    # A link removes a tree; inserts, cuts and the children of extracted items add them.
    trees = counts.inserts + counts.cuts + counts.extractions * 1.4405 * math.log2(n)
    assert 0 < counts.links <= trees
    assert counts.element_calls <= 25 * (trees + counts.decreases)
    heap.validate()


@pytest.mark.parametrize("step", ["push", "extract_upto", "find_min"])
def test_thin_batches_do_not_pass_over_a_large_pool_for_ever(step):
    n = 4000
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(np.arange(n, dtype=float)))
    for k in range(100):
        if step == "push":
            heap.push(vector({n - 1: -k}, n))
        elif step == "extract_upto":
            assert entries(heap.extract_upto(k)) == {k: k}
        else:
            assert heap.find_min() == (k, k)
            heap.extract_upto(k)
    assert not len(heap._lg_core.pool)
    heap.validate()


def test_find_min_between_wide_batches_links_nothing_and_agrees_with_extract_min():
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(np.arange(8000) // 1000))
    for _ in range(4):
        assert heap.extract_upto(heap.find_min()[1]).nvals == 1000
    assert heap.counts.links == 0
    assert heap.find_min() == heap.find_min() == heap.extract_min()
    heap.validate()


@pytest.mark.parametrize("cls", HEAPS)
def test_waves_of_extreme_keys_neither_wrap_nor_round(cls):
    low, high = -(2**63), 2**63 - 1
    heap = cls.from_keys(gb.Vector.from_dense([low, -1, 0, high]))
    assert entries(heap.extract_wave(gb.Vector.from_scalar(high, 4))) == {0: low, 1: -1}
    assert entries(heap.extract_wave(gb.Vector.from_dense([0, 0, 0, low]))) == {2: 0}
    heap = cls.from_keys(gb.Vector.from_dense([-math.inf, -math.inf, 1.0]))
    heap.delete_many([2])
    assert entries(heap.extract_wave(gb.Vector(float, 3))) == {0: -math.inf, 1: -math.inf}
    assert heap.extract_wave(gb.Vector(float, 3)).nvals == 0


@pytest.mark.parametrize("cls", HEAPS)
def test_every_heap_counts_its_operations(cls):
    heap = cls(5)
    with lg.counting() as counts:
        heap.push(vector({0: 5, 1: 3, 2: 9}, 5))
        heap.push(vector({0: 6, 2: 1, 3: 4}, 5))
        heap.extract_min()
        heap.extract_upto(4)
    assert (counts.inserts, counts.decreases, counts.extractions) == (4, 1, 3)


@pytest.mark.parametrize("cls", HEAPS)
def test_a_batch_is_only_read(cls):
    batch = vector({0: 5, 1: 3}, 4)
    heap = cls.from_keys(batch)
    heap.push(batch)
    heap.extract_wave(batch)
    assert (entries(batch), len(heap)) == ({0: 5, 1: 3}, 0)
    with pytest.raises(ValueError, match="size 3"):
        heap.extract_wave(gb.Vector(float, 3))
