import graphblas as gb
import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.grb import Scratch
from lagraph_fib.heaps.binomial import new_trees
from tests.heaps.machine import HeapMachine


class BinomialMachine(HeapMachine):
    heap_class = lg.BinomialQueue


TestAgainstModel = pytest.mark.slow(BinomialMachine.TestCase)


@pytest.mark.parametrize("split", range(17))
def test_melded_queues_give_their_keys_in_order(split):
    keys = np.random.default_rng(split).integers(0, 9, 23).tolist()
    trees, firsts = new_trees(len(keys), int, Scratch(), keeps_parents=False), [0, 0]
    for node, key in enumerate(keys):
        trees.key[node] = key
        side = node >= split
        firsts[side] = trees.meld(firsts[side], node - side * split, node, 1)
    first, taken = trees.meld(firsts[0], split, firsts[1], len(keys) - split), []
    for count in range(len(keys), 0, -1):
        node, first = trees.remove_least(first, count)
        taken.append(node)
    assert sorted(taken) == list(range(len(keys)))
    assert [keys[node] for node in taken] == sorted(keys)


def test_a_queue_of_no_items():
    queue = lg.BinomialQueue(0)
    queue.validate()
    assert len(queue) == 0


@pytest.mark.parametrize(
    ("vector", "node", "value", "message"),
    [("key", 3, -1, "another key"), ("parent", 3, 0, "wrong parent"), ("child", 2, -1, "small")],
)
def test_validate_notices_damage(vector, node, value, message):
    queue = lg.BinomialQueue.from_keys(gb.Vector.from_dense([1, 2, 3, 4]))
    getattr(queue._lg_core.queue.trees, vector)[node] = value
    with pytest.raises(AssertionError, match=message):
        queue.validate()
