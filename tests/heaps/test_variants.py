"""The heaps of Fredman and Tarjan's section 3."""

import copy
import math
import pickle
import random
from xml.etree import ElementTree

import graphblas as gb
import pytest

import lagraph_fib as lg
from lagraph_fib.heaps.good_bad_trees import GoodBadTreeHeap
from lagraph_fib.heaps.one_tree import OneTreeHeap
from lagraph_fib.heaps.vacant_nodes import VacantNodeHeap
from tests.heaps.machine import MeldableMachine
from tests.support import entries, random_sample

VARIANTS = pytest.mark.parametrize("kind", [VacantNodeHeap, GoodBadTreeHeap, OneTreeHeap])


class VacantMachine(MeldableMachine):
    heap_class = VacantNodeHeap


class GoodBadMachine(MeldableMachine):
    heap_class = GoodBadTreeHeap


class OneTreeMachine(MeldableMachine):
    heap_class = OneTreeHeap


TestVacantNodes = pytest.mark.slow(VacantMachine.TestCase)
TestGoodBadTrees = pytest.mark.slow(GoodBadMachine.TestCase)
TestOneTree = pytest.mark.slow(OneTreeMachine.TestCase)


def filled(kind, keys, **options):
    heap = kind(len(keys), int, **options)
    for item, key in enumerate(keys):
        heap.insert(item, key)
    return heap


def styles(heap):
    boxes = ElementTree.fromstring(heap._repr_svg_()).findall("{*}g")
    return [box.get("class").split()[1] for box in boxes]


@pytest.mark.parametrize("kind", [VacantNodeHeap, GoodBadTreeHeap])
def test_deletions_link_nothing_until_find_min(kind):
    heap = filled(kind, range(10, 90, 10))
    for item in range(3):
        heap.delete(item)
    assert (len(heap), heap.counts.links) == (5, 0)
    assert (heap.find_min(), heap.counts.links) == ((3, 40), 3)


@pytest.mark.slow
@VARIANTS
def test_a_long_run_cascades_and_stays_within_the_amortized_bounds(kind):
    n, rng = 1500, random.Random(1)
    keys = {item: rng.randrange(10**9) for item in range(n)}
    heap, decreases = filled(kind, list(keys.values())), 0
    while keys:
        item, key = heap.extract_min()
        assert keys.pop(item) == key <= min(keys.values(), default=key)
        for item in filter(keys.__contains__, rng.sample(range(n), 8)):
            keys[item] -= rng.randrange(10**9)
            heap.decrease_key(item, keys[item])
            decreases += 1
        if len(keys) % 100 == 1:
            heap.delete(keys.popitem()[0])
            heap.validate()
    links, cuts, cascading = heap.counts
    assert 20 < cascading <= cuts - cascading <= decreases + n // 100
    assert links <= 2 * (n + cuts + n * 1.4405 * math.log2(n))


@VARIANTS
def test_it_drives_the_algorithms(kind):
    G, _ = random_sample(60, 240, seed=1, weights=range(1, 30))
    with lg.counting() as counts:
        assert lg.prim(G, heap=kind, shortcuts=False).weight == lg.minimum_spanning_tree(G).weight
    assert counts.extractions == counts.inserts == 60 < counts.links
    assert lg.dijkstra(G, 0, heap=kind).distance.isequal(lg.sssp(G, 0).distance)
    assert lg.algebraic.dijkstra(G, 0, heap=kind).distance.isequal(lg.sssp(G, 0).distance)


@VARIANTS
def test_copies_pickles_and_melds_across_storages(kind):
    heap = filled(kind, [2**63 - 1, 5, -(2**63)])
    heap.delete(1)
    for twin in (copy.deepcopy(heap), pickle.loads(pickle.dumps(heap))):
        assert (type(twin), entries(twin.keys)) == (kind, {0: 2**63 - 1, 2: -(2**63)})
    with pytest.raises(ValueError, match="both"):
        heap.meld(twin)
    with pytest.raises(TypeError, match=kind.__name__):
        heap.meld(lg.FibonacciHeap(3, int))
    other = kind(3, int)
    other.insert(1, 7)
    heap.meld(other)
    assert [heap.extract_min()[0] for _ in range(3)] == [2, 1, 0]
    assert len(other) == len(kind(0)) == 0


@pytest.mark.parametrize(
    ("kind", "style", "count"),
    [(VacantNodeHeap, "vacant", 1), (GoodBadTreeHeap, "bad", 2), (OneTreeHeap, "bad", 2)],
)
def test_drawings_show_what_sets_each_apart(kind, style, count):
    heap = filled(kind, range(9))
    heap.extract_min()
    heap.extract_min()
    assert styles(heap).count(style) == count
    assert styles(kind(2)) == []


def test_vacant_nodes_do_not_pile_up():
    heap = filled(VacantNodeHeap, range(8))
    for turn in range(500):
        heap.delete(1 + turn % 7)
        heap.insert(1 + turn % 7, 1000 - turn)
    heap.validate()
    assert heap._lg_core.queue.item_at.vector.size <= 4 * 8
    assert heap.extract_min() == (0, 0)


def test_a_predicate_deletes_items():
    rng, dead, asked = random.Random(3), set(), []
    keys = [rng.randrange(500) for _ in range(300)]
    heap = filled(VacantNodeHeap, keys, deleted=lambda item: asked.append(item) or item in dead)
    while heap:
        live = {item: key for item, key in enumerate(keys) if item not in dead}
        asked.clear()
        item, key = heap.extract_min()
        assert live.pop(item) == key <= min(live.values(), default=key)
        assert len(asked) == 1
        dead.update([item, *rng.sample(range(300), 4)])
        if item % 9 == 0:
            assert item not in heap
            assert entries(heap.keys).keys() == live.keys() - dead
            assert len(heap) == len(live.keys() - dead)
        heap.validate()
    assert len(dead) == 300
    with pytest.raises(IndexError, match="empty"):
        heap.find_min()


def test_a_copy_keeps_the_predicate():
    twin = pickle.loads(pickle.dumps(filled(VacantNodeHeap, [1, 2, 3], deleted=bool)))
    twin.push(gb.Vector.from_dense([1, 0, 0]))
    assert twin.find_min() == (0, 1)
    with pytest.raises(TypeError, match="deleted must be"):
        VacantNodeHeap(3, deleted={1})


@pytest.mark.parametrize(
    ("kind", "vector", "value", "message"),
    [
        (VacantNodeHeap, "node_of", 0, "wrong node"),
        (GoodBadTreeHeap, "is_bad", True, "bad"),
        (OneTreeHeap, "host", 5, "wrong host"),
    ],
)
def test_validate_notices_damage(kind, vector, value, message):
    heap = filled(kind, range(8))
    getattr(heap._lg_core.queue, vector)[3] = value
    with pytest.raises(AssertionError, match=message):
        heap.validate()
