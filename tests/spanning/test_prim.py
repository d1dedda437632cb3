import numpy as np
import pytest

import lagraph_fib as lg
from lagraph_fib.spanning import prim
from lagraph_fib.spanning.forest import spanning_forest
from tests.spanning.oracle import assert_minimum
from tests.support import graph, random_sample


class DictHeap:
    """A user's heap, with no more than Prim's method asks for."""

    extractions = 0

    def __init__(self, n, dtype):
        self.keys = {}

    def __len__(self):
        return len(self.keys)

    def insert(self, item, key):
        assert item not in self.keys
        self.keys[item] = key

    def decrease_key(self, item, key):
        assert key < self.keys[item]
        self.keys[item] = key

    def extract_min(self):
        type(self).extractions += 1
        item = min(self.keys, key=self.keys.get)
        return item, self.keys.pop(item)


@pytest.mark.parametrize("weights", [[-(2**55), 0, 1, 2**55 + 1], np.arange(-9, 99) / 4])
@pytest.mark.parametrize("m", [150, 1200])
def test_a_users_heap(weights, m):
    G, oracle = random_sample(80, m, seed=m, weights=weights)
    assert_minimum(lg.prim(G, heap=DictHeap), oracle)


def test_the_shortcuts_keep_most_vertices_out_of_the_heap(monkeypatch):
    G, oracle = random_sample(300, 700, seed=2, weights=range(1000))

    def extractions(shortcuts):
        monkeypatch.setattr(DictHeap, "extractions", 0)
        forest = spanning_forest(G, "", lambda A: prim.grow_trees(A, DictHeap, shortcuts=shortcuts))
        assert_minimum(forest, oracle)
        return DictHeap.extractions

    assert extractions(False) == lg.prim(G).tree.nvals
    assert 0 < extractions(True) < extractions(False) / 2


@pytest.mark.parametrize("looks", [0, 0.2])
def test_the_waiting_list_can_be_given_up(monkeypatch, looks):
    monkeypatch.setattr(prim, "MOST_LOOKS", looks)
    G, oracle = random_sample(500, 900, seed=3, weights=range(1000))
    assert_minimum(lg.prim(G), oracle)


@pytest.mark.parametrize("heap", ["binary", None, lg.BinaryHeap(3)])
def test_what_is_no_heap_class_is_refused(heap):
    with pytest.raises(TypeError, match="heap must be a class"):
        lg.prim(graph("0-1:1"), heap=heap)
