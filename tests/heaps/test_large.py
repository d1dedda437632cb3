"""Every operation of the heaps, among batches so large that bulk calls take them by themselves."""

import pickle

import graphblas as gb
import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import lagraph_fib as lg
from tests.support import entries

pytestmark = pytest.mark.slow

N = 3000
SEEDS = st.integers(0, 2**32)


class LargeHeap(RuleBasedStateMachine):
    """The invariant reads only ``len``: a look at the keys would change how they are held."""

    def __init__(self, heap_class):
        super().__init__()
        self.heap_class, self.siblings = heap_class, []

    @initialize(dtype=st.sampled_from([int, float]), spread=st.sampled_from([5000, 20]), seed=SEEDS)
    def start(self, dtype, spread, seed):
        self.dtype, self.spread = dtype, spread
        self.heap, self.model = self.heap_class(N, dtype), {}
        self.push(seed)

    def some(self, seed, items, sizes=(1, 5, 40, 400, 2000)):
        rng = self.rng = np.random.default_rng(seed)
        return rng.permutation(sorted(items))[: rng.choice(sizes)].tolist()

    def keyed(self, items):
        keys = self.rng.integers(-self.spread, self.spread, len(items)).tolist()
        return dict(zip(items, keys, strict=True))

    def vector(self, keys):
        return gb.Vector.from_coo(list(keys), list(keys.values()), self.dtype, size=N)

    def allowed(self):
        return set(range(N)).difference(*(model for _, model in self.siblings))

    def least(self):
        return min(self.model.values(), default=0)

    def take(self, found, expected):
        assert entries(found) == {item: self.model.pop(item) for item in expected}

    def can(self, operation):
        return hasattr(self.heap_class, operation)

    @rule(seed=SEEDS)
    def push(self, seed):
        keys = self.keyed(self.some(seed, self.allowed(), (5, 400, 1000, 2000)))
        self.heap.push(self.vector(keys))
        self.model |= {item: min(key, self.model.get(item, key)) for item, key in keys.items()}

    @rule(seed=SEEDS, lowest=st.booleans())
    def insert(self, seed, lowest):
        free = self.allowed() - self.model.keys()
        for item, key in self.keyed(self.some(seed, free, (1, 1, 33, 400))).items():
            self.model[item] = self.least() - 1 if lowest else key
            self.heap.insert(item, self.model[item])

    @rule(seed=SEEDS)
    def decrease_key(self, seed):
        for item, fall in self.keyed(self.some(seed, self.model, (1, 1, 60))).items():
            self.model[item] -= 2 * abs(fall)
            self.heap.decrease_key(item, self.model[item])

    @precondition(lambda self: self.model)
    @rule()
    def find_min(self):
        item, key = self.heap.find_min()
        assert key == self.model[item] == self.least()

    @rule(count=st.sampled_from([1, 2, 32, 150]), looks=st.booleans())
    def extract_min(self, count, looks):
        for least in sorted(self.model.values())[:count]:
            shown = self.heap.find_min() if looks else None
            item, key = self.heap.extract_min()
            assert (type(item), type(key)) == (int, self.dtype)
            assert key == self.model.pop(item) == least
            assert shown in (None, (item, key))

    @rule(rank=st.sampled_from([0, 3, 50, 600, N]))
    def extract_upto(self, rank):
        bound = max(sorted(self.model.values())[:rank], default=self.least() - 0.5)
        expected = [item for item, key in self.model.items() if key <= bound]
        self.take(self.heap.extract_upto(bound), expected)

    @rule(seed=SEEDS)
    def extract_wave(self, seed):
        slack = {
            item: abs(x) for item, x in self.keyed(self.some(seed, range(N), (9, 999, N))).items()
        }
        least = self.least()
        expected = [item for item, key in self.model.items() if key - slack.get(item, 0) <= least]
        self.take(self.heap.extract_wave(self.vector(slack)), expected)

    @rule(seed=SEEDS)
    def delete_many(self, seed):
        self.heap.delete_many(items := self.some(seed, self.model, (1, 40, 600)))
        for item in items:
            del self.model[item]

    @rule(seed=SEEDS)
    def refuse(self, seed):
        for item in self.some(seed, set(range(N)) - self.model.keys(), [1]):
            with pytest.raises(KeyError):
                self.heap.delete_many([*self.model, item])
            assert item not in self.heap
        for item in self.some(seed, self.model, [1]):
            with pytest.raises(ValueError, match="already"):
                self.heap.insert(item, 0)

    @rule(deep=st.booleans())
    def look(self, deep):
        assert entries(self.heap.keys) == self.model
        if deep:
            self.heap.validate()

    @rule()
    def go_on_with_a_pickle(self):
        """It has no trees and no siblings, so its items are in the pool again."""
        self.teardown()
        self.heap, self.siblings = pickle.loads(pickle.dumps(self.heap)), []

    @precondition(lambda self: self.can("delete"))
    @rule(seed=SEEDS)
    def delete(self, seed):
        for item in self.some(seed, self.model, (1, 20)):
            self.heap.delete(item)
            del self.model[item]

    @precondition(lambda self: self.can("spawn"))
    @rule(seed=SEEDS, then=st.sampled_from(["meld", "go back", "stay"]))
    def spawn_and_fill(self, seed, then):
        if self.model:
            self.find_min()
        least = self.least()
        self.siblings.append((self.heap, self.model))
        self.heap, self.model = self.heap.spawn(), {}
        for item in self.some(seed, self.allowed(), [1]):
            self.heap.insert(item, least - 1)
            self.model[item] = least - 1
        if then != "stay":
            self.switch(-1)
        if then == "meld":
            self.meld_a_sibling(-1)

    @precondition(lambda self: self.siblings)
    @rule(index=SEEDS)
    def switch(self, index):
        self.siblings.append((self.heap, self.model))
        self.heap, self.model = self.siblings.pop(index % (len(self.siblings) - 1))

    @precondition(lambda self: self.siblings)
    @rule(index=SEEDS)
    def meld_a_sibling(self, index):
        other, model = self.siblings[index % len(self.siblings)]
        self.heap.meld(other)
        self.model |= model
        model.clear()
        if self.model:
            self.find_min()

    @precondition(lambda self: self.can("meld"))
    @rule(seed=SEEDS, looks=st.booleans())
    def meld_a_stranger(self, seed, looks):
        keys = self.keyed(self.some(seed, self.allowed() - self.model.keys()))
        other = self.heap_class.from_keys(self.vector(keys))
        if looks and keys:
            other.find_min()
        self.heap.meld(other)
        self.model |= keys
        assert not other

    @precondition(lambda self: self.can("increase_all_keys"))
    @rule(delta=st.integers(-9000, 9000))
    def increase_all_keys(self, delta):
        self.heap.increase_all_keys(delta)
        self.model = {item: key + delta for item, key in self.model.items()}

    @precondition(lambda self: self.can("matrices"))
    @rule()
    def matrices(self):
        pointers = self.heap.matrices()
        assert pointers.Left.isequal(pointers.Right.T)
        for parent, item in entries(pointers.Parent):
            assert parent == item or self.model[parent] <= self.model[item]

    @invariant()
    def lengths_agree(self):
        for heap, model in [(self.heap, self.model), *self.siblings]:
            assert len(heap) == len(model)

    def teardown(self):
        if hasattr(self, "heap"):
            for heap, model in [(self.heap, self.model), *self.siblings]:
                heap.validate()
                assert entries(heap.keys) == model


@pytest.mark.parametrize(
    ("name", "share"),
    [("FibonacciHeap", 4)]
    + [(name, 1 / 10) for name in ("VacantNodeHeap", "GoodBadTreeHeap", "OneTreeHeap")]
    + [("BinaryHeap", 1 / 20), ("BinomialQueue", 1 / 20)],
)
def test_against_a_dictionary(name, share):
    examples = int(share * settings.default.max_examples)
    run_state_machine_as_test(
        lambda: LargeHeap(getattr(lg, name)),
        settings=settings(max_examples=examples, stateful_step_count=30),
    )


def test_a_meld_brings_a_key_below_the_minimum_that_was_found():
    heap = lg.FibonacciHeap(3000, int)
    heap.push(gb.Vector.from_coo(range(2000), range(10, 2010), size=3000))
    assert heap.find_min() == (0, 10)
    (sibling := heap.spawn()).insert(2500, 1)
    assert sibling.find_min() == (2500, 1)
    heap.meld(sibling)
    assert [heap.extract_min(), heap.extract_min()] == [(2500, 1), (0, 10)]


@pytest.mark.parametrize("n", [33, 34, 100, 3000])
def test_the_matrices_of_a_heap_that_was_full_and_has_one_item_left(n):
    heap = lg.FibonacciHeap(n)
    for item in range(n):
        heap.insert(item, item)
    for _ in range(n - 1):
        heap.extract_min()
    identity = {(item, item): 1 for item in range(n)}
    assert [entries(matrix) for matrix in heap.matrices()] == [identity] * 4
