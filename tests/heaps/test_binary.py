import pickle

import graphblas as gb
import pytest

import lagraph_fib as lg
from tests.heaps.machine import HeapMachine


class BinaryMachine(HeapMachine):
    heap_class = lg.BinaryHeap


TestAgainstModel = pytest.mark.slow(BinaryMachine.TestCase)


def test_extreme_keys_survive_a_pickle():
    keys = [2**63 - 1, -(2**63), 2**63 - 2, 0]
    heap = pickle.loads(pickle.dumps(lg.BinaryHeap.from_keys(gb.Vector.from_dense(keys))))
    assert [heap.extract_min()[1] for _ in keys] == sorted(keys)


def test_a_heap_of_no_items():
    heap = lg.BinaryHeap(0)
    heap.validate()
    assert len(heap) == 0


@pytest.mark.parametrize(
    ("vector", "value", "message"),
    [("key", -1, "heap order"), ("slot_of", 0, "wrong slot"), ("item_in", 0, "miss a member")],
)
def test_validate_notices_damage(vector, value, message):
    heap = lg.BinaryHeap.from_keys(gb.Vector.from_dense([1, 2, 3, 4]))
    getattr(heap._lg_core.queue, vector)[3] = value
    with pytest.raises(AssertionError, match=message):
        heap.validate()
