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

    @invariant()
    def agrees_with_the_model(self):
        self.heap.validate()
        assert len(self.heap) == len(self.model)
        assert entries(self.heap.keys) == self.model
