import copy
import math
import pickle
import random

import graphblas as gb
import pytest
from hypothesis.stateful import rule

import lagraph_fib as lg
from lagraph_fib.heaps.disjoint_sets import singletons
from tests.heaps.machine import KEYS, MeldableMachine
from tests.support import entries


class FibonacciMachine(MeldableMachine):
    heap_class = lg.FibonacciHeap

    @rule(delta=KEYS)
    def increase_all_keys(self, delta):
        self.heap.increase_all_keys(delta)
        self.model = {item: key + delta for item, key in self.model.items()}


TestAgainstModel = pytest.mark.slow(FibonacciMachine.TestCase)


@pytest.fixture
def _all_in_bulk(force):
    force(wide_heap_batch=2)


@pytest.mark.usefixtures("_all_in_bulk")
@pytest.mark.slow
class TestInBulkAgainstModel(FibonacciMachine.TestCase):
    pass


def linked_heap(n):
    """One binomial tree of the items 1..n, for n a power of two."""
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(range(n + 1)))
    heap.extract_min()
    return heap


def image(matrix):
    return {column: row for row, column in entries(matrix)}


def test_a_second_loss_cascades():
    heap = linked_heap(64)
    assert heap.counts == (63, 0, 0)
    parent = image(heap.matrices().Parent)
    children = {v: [c for c in parent if parent[c] == v != c] for v in parent}
    inner = next(v for v in children[1] if len(children[v]) >= 2)
    heap.decrease_key(children[inner][0], -1)
    assert heap.counts == (63, 1, 0)
    heap.decrease_key(children[inner][1], -2)
    assert heap.counts == (63, 3, 1)
    assert image(heap.matrices().Parent)[inner] == inner
    heap.validate()


def test_links_and_cuts_stay_within_the_amortized_bounds():
    n, rng = 3000, random.Random(1)
    keys = {item: rng.random() for item in range(n)}
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dict(keys))
    decreases = extractions = 0
    while keys:
        item, key = heap.extract_min()
        assert keys.pop(item) == key
        extractions += 1
        for item in filter(keys.__contains__, rng.sample(range(n), 8)):
            keys[item] -= rng.random()
            heap.decrease_key(item, keys[item])
            decreases += 1
        links, cuts, cascading = heap.counts
        assert cascading <= cuts - cascading <= decreases
        # A link removes a tree; inserts, cuts and an extracted root's children add them.
        assert links <= n + cuts + extractions * 1.4405 * math.log2(n)
    assert heap.counts.cascading_cuts > 100


def test_batches_that_pay_for_their_scan_link_nothing():
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(range(1000)))
    assert [heap.extract_upto(bound).nvals for bound in range(99, 1000, 100)] == [100] * 10
    assert heap.counts.links == 0


def test_thin_batches_fall_back_on_the_trees():
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(range(200)))
    assert [entries(heap.extract_upto(k)) for k in range(200)] == [{k: k} for k in range(200)]
    assert heap.counts.links > 0


def test_deleting_any_but_the_least_links_nothing():
    heap = linked_heap(64)
    links = heap.counts.links
    for item in range(2, 65, 2):
        heap.delete(item)
        heap.validate()
    assert heap.counts.links == links
    assert [heap.extract_min()[0] for _ in range(len(heap))] == list(range(1, 65, 2))


def test_matrices_are_the_papers_mappings():
    heap = linked_heap(64)
    heap.insert(0, 99)
    heap.delete(7)
    parent, child, left, right = map(image, heap.matrices())
    assert all(len(mapping) == 65 for mapping in (parent, child, left, right))
    assert all(left[right[v]] == v and (child[v] == v or parent[child[v]] == v) for v in parent)
    assert parent[7] == child[7] == left[7] == 7


def test_meld_across_storages_copies():
    first, second = lg.FibonacciHeap(4), lg.FibonacciHeap(4)
    first.insert(0, 2)
    second.insert(1, 1)
    first.meld(second)
    assert (entries(first.keys), len(second)) == ({0: 2, 1: 1}, 0)
    second.insert(0, 5)
    with pytest.raises(ValueError, match="both"):
        first.meld(second)
    with pytest.raises(ValueError, match="itself"):
        first.meld(first)
    assert (len(first), len(second)) == (2, 1)


@pytest.mark.parametrize(
    ("dtype", "keys"),
    [(int, [-(2**63), 2**60 + 1, 2**63 - 1]), (float, [-math.inf, 1e-300, math.inf])],
)
def test_extreme_keys_are_keys(dtype, keys):
    heap = lg.FibonacciHeap(3, dtype)
    for item in (2, 0, 1):
        heap.insert(item, keys[item])
    assert entries(copy.deepcopy(heap).extract_upto(math.inf)) == dict(enumerate(keys))
    assert entries(pickle.loads(pickle.dumps(heap)).keys) == dict(enumerate(keys))
    assert [heap.extract_min() for _ in keys] == list(enumerate(keys))


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda h: h.insert(3, 1), IndexError),
        (lambda h: h.insert(-1, 1), IndexError),
        (lambda h: h.insert(1.0, 1), TypeError),
        (lambda h: h.insert(1, "1"), TypeError),
        (lambda h: h.insert(1, math.nan), ValueError),
        (lambda h: h.insert(1, 0.5), ValueError),
        (lambda h: h.insert(1, 2**63), OverflowError),
        (lambda h: h.delete(1), KeyError),
        (lambda h: h.delete_many([0, 1]), KeyError),
        (lambda h: h.increase_all_keys(2**63 - 2), OverflowError),
        (lambda h: h.extract_upto(math.nan), ValueError),
        (lambda h: h.push([1]), TypeError),
        (lambda h: h.push(gb.Vector(int, 4)), ValueError),
        (lambda h: h.push(gb.Vector.from_dense([0, 0.5, 1])), ValueError),
        (lambda h: h.push(gb.Vector.from_dense([0, math.nan, 1])), ValueError),
        (lambda h: h.meld(lg.FibonacciHeap(4, int)), ValueError),
        (lambda h: lg.FibonacciHeap(2**31), ValueError),
        (lambda h: lg.FibonacciHeap(2, complex), ValueError),
    ],
)
def test_misuse_is_refused_and_loses_nothing(misuse, error):
    heap = lg.FibonacciHeap(3, int)
    heap.insert(0, 5)
    with pytest.raises(error):
        misuse(heap)
    heap.validate()
    assert entries(heap.keys) == {0: 5}


def test_a_heap_of_nothing():
    heap = lg.FibonacciHeap(0)
    heap.push(gb.Vector(float, 0))
    heap.validate()
    assert (len(heap), heap.extract_upto(1).nvals, heap.matrices().Left.shape) == (0, 0, (0, 0))


@pytest.mark.parametrize(
    ("vector", "item", "value", "message"),
    [
        ("key", 9, -1, "heap order"),
        ("rank", 9, 20, "rank"),
        ("left", 1, 9, "ring"),
        ("mark", 1, True, "marked"),
        ("parent", 9, 9, "parent"),
    ],
)
def test_validate_notices_damage(vector, item, value, message):
    heap = linked_heap(64)
    getattr(heap._lg_core.trees, vector)[item] = value
    with pytest.raises(AssertionError, match=message):
        heap.validate()


def test_disjoint_sets_agree_with_relabelling():
    rng, sets, label = random.Random(2), singletons(60), list(range(60))
    for _ in range(200):
        u, v = rng.sample(range(60), 2)
        assert (sets.find(u) == sets.find(v)) == (label[u] == label[v])
        if label[u] != label[v]:
            sets.unite(sets.find(u), sets.find(v))
            label = [label[u] if old == label[v] else old for old in label]
