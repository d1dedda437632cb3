"""A Hypothesis state machine that holds any heap to a dictionary."""

import graphblas as gb
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from tests.support import entries

N = 48
ITEMS = st.integers(0, N - 1)
KEYS = st.integers(-30, 30)
BATCHES = st.dictionaries(ITEMS, KEYS, max_size=N)


class HeapMachine(RuleBasedStateMachine):
    """The operations that all heaps share. A subclass sets ``heap_class``."""

    heap_class = None

    def vector(self, keys):
        return gb.Vector.from_coo(list(keys), list(keys.values()), self.dtype, size=N)

    def pick(self, index):
        return sorted(self.model)[index % len(self.model)]

    def in_sibling(self, item):
        return False

    def is_taken(self, item):
        return item in self.model

    @initialize(
        dtype=st.sampled_from([int, float]),
        keys=st.lists(KEYS, max_size=N) | st.lists(KEYS, min_size=N // 2, max_size=N),
    )
    def start(self, dtype, keys):
        self.dtype, self.model = dtype, dict(enumerate(keys))
        self.heap = self.heap_class.from_keys(self.vector(self.model))

    @rule(item=ITEMS, key=KEYS)
    def insert(self, item, key):
        if self.is_taken(item):
            with pytest.raises(ValueError, match=f"item {item} is"):
                self.heap.insert(item, key)
        else:
            self.heap.insert(item, key)
            self.model[item] = key

    @precondition(lambda self: self.model)
    @rule(falls=st.lists(st.tuples(ITEMS, st.integers(-2, 40)), min_size=1, max_size=6))
    def decrease_keys(self, falls):
        for index, fall in falls:
            item = self.pick(index)
            if fall < 0:
                with pytest.raises(ValueError, match="cannot decrease"):
                    self.heap.decrease_key(item, self.model[item] - fall)
            else:
                self.model[item] -= fall
                self.heap.decrease_key(item, self.model[item])

    @rule(item=ITEMS)
    def look_up(self, item):
        assert (item in self.heap) == (item in self.model)
        if item not in self.model:
            with pytest.raises(KeyError):
                self.heap.decrease_key(item, -100)

    @rule()
    def extract_min(self):
        if not self.model:
            for operation in (self.heap.find_min, self.heap.extract_min):
                with pytest.raises(IndexError, match="empty"):
                    operation()
            return
        item, key = self.heap.find_min()
        assert self.heap.extract_min() == (item, key)
        assert type(key) is self.dtype
        assert key == min(self.model.values()) == self.model.pop(item)

    @rule(keys=BATCHES)
    def push(self, keys):
        if any(map(self.in_sibling, keys)):
            with pytest.raises(ValueError, match="another heap"):
                self.heap.push(self.vector(keys))
            keys = {item: key for item, key in keys.items() if not self.in_sibling(item)}
        self.heap.push(self.vector(keys))
        self.model |= {item: min(key, self.model.get(item, key)) for item, key in keys.items()}

    @rule(bound=st.integers(-120, 20).map(lambda k: k / 2))
    def extract_upto(self, bound):
        taken = {item: key for item, key in self.model.items() if key <= bound}
        assert entries(self.heap.extract_upto(bound)) == taken
        self.model = {item: key for item, key in self.model.items() if key > bound}

    @rule(items=BATCHES)
    def delete_many(self, items):
        if items.keys() - self.model.keys():
            with pytest.raises(KeyError):
                self.heap.delete_many(self.vector(items))
        self.heap.delete_many(self.vector({item: 0 for item in items if item in self.model}))
        self.model = {item: key for item, key in self.model.items() if item not in items}

    @rule(slack=st.dictionaries(ITEMS, st.integers(0, 25)), is_full=st.booleans())
    def extract_wave(self, slack, is_full):
        slack = {item: slack.get(item, 3) for item in range(N)} if is_full else slack
        least = min(self.model.values(), default=0)
        taken = {item: key for item, key in self.model.items() if key - slack.get(item, 0) <= least}
        assert entries(self.heap.extract_wave(self.vector(slack))) == taken
        self.model = {item: key for item, key in self.model.items() if item not in taken}

    @invariant()
    def agrees_with_the_model(self):
        self.heap.validate()
        assert len(self.heap) == len(self.model)
        assert entries(self.heap.keys) == self.model


class MeldableMachine(HeapMachine):
    """Adds deletion, and a family of heaps on one storage."""

    def __init__(self):
        super().__init__()
        self.siblings = []

    def in_sibling(self, item):
        return any(item in model for _, model in self.siblings)

    def is_taken(self, item):
        return item in self.model or self.in_sibling(item)

    @precondition(lambda self: self.model)
    @rule(index=ITEMS)
    def delete(self, index):
        item = self.pick(index)
        self.heap.delete(item)
        del self.model[item]

    @rule()
    def switch_to_a_spawned_heap(self):
        self.siblings.append((self.heap, self.model))
        self.heap, self.model = self.heap.spawn(), {}

    @precondition(lambda self: self.siblings)
    @rule(index=ITEMS, swap=st.booleans())
    def meld(self, index, swap):
        other, model = self.siblings.pop(index % len(self.siblings))
        assert entries(other.keys) == model
        if swap:
            self.heap, other = other, self.heap
        self.heap.meld(other)
        self.model |= model
        other.validate()
        self.siblings.append((other, {}))
