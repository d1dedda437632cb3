import math
import pickle
import random

import graphblas as gb
import networkx as nx
import pytest
from hypothesis import settings

import lagraph_fib as lg
from tests.heaps.machine import HeapMachine
from tests.support import entries, random_sample


class MappingMachine(HeapMachine):
    heap_class = lg.MappingHeap


TestAgainstModel = pytest.mark.slow(MappingMachine.TestCase)
TestAgainstModel.settings = settings(max_examples=6, stateful_step_count=20)


def image(matrix):
    return {column: row for row, column in entries(matrix)}


def linked_heap(n):
    """One binomial tree of the items 1..n, for n a power of two."""
    heap = lg.MappingHeap.from_keys(gb.Vector.from_dense(range(n + 1)))
    heap.extract_min()
    return heap


@pytest.mark.slow
def test_it_answers_as_the_fibonacci_heap_does():
    n, rng = 32, random.Random(3)
    keys = gb.Vector.from_dense([rng.random() for _ in range(n)])  # distinct: one right answer
    paper, fast = lg.MappingHeap.from_keys(keys), lg.FibonacciHeap.from_keys(keys)
    for step in range(120):
        item, key = rng.randrange(n), rng.random()
        if step % 6 == 0:
            assert paper.extract_min() == fast.extract_min()
        elif item in fast:
            key = fast.keys.get(item) - key
            paper.decrease_key(item, key)
            fast.decrease_key(item, key)
        else:
            paper.insert(item, key)
            fast.insert(item, key)
        paper.validate()
        assert paper.find_min() == fast.find_min()
        assert entries(paper.keys) == entries(fast.keys)
    assert paper.counts.cascading_cuts > 0


def test_a_second_loss_cascades():
    heap = linked_heap(16)
    assert heap.counts == (15, 0, 0)
    parent = image(heap.Parent)
    children = {v: [c for c in parent if parent[c] == v != c] for v in parent}
    inner = next(v for v in children[1] if len(children[v]) >= 2)
    heap.decrease_key(children[inner][0], -1)
    assert (heap.counts, image(heap.Parent)[inner]) == ((15, 1, 0), 1)
    heap.decrease_key(children[inner][1], -2)
    assert (heap.counts, image(heap.Parent)[inner]) == ((15, 3, 1), inner)
    heap.validate()


def test_the_roots_start_in_one_cycle():
    heap = lg.MappingHeap.from_keys(gb.Vector.from_coo([0, 2, 3], [5, 4, 6], size=4))
    assert image(heap.Right) == {0: 2, 1: 1, 2: 3, 3: 0}
    assert image(heap.Left) == {0: 3, 1: 1, 2: 0, 3: 2}


def test_the_root_list_maps_each_degree_to_its_root():
    heap = linked_heap(5)
    assert image(heap.RootList) == {2: 1, 0: 5}
    assert image(heap.Successor) == {d: d + 1 for d in range(heap.RootList.ncols - 1)}


def test_matrices_are_copies():
    heap = linked_heap(4)
    before = heap.matrices()
    heap.decrease_key(4, -1)
    assert (image(before.Parent)[4], image(heap.matrices().Parent)[4]) == (3, 4)


def test_the_recorder_sees_the_papers_names():
    heap = lg.MappingHeap.from_keys(gb.Vector.from_dense([1, 2, 3]))
    with gb.Recorder() as recorder:
        heap.extract_min()
    products = " ".join(call for call in recorder.data if call.startswith("GrB_mx"))
    for name in ("Children", "Left", "Right", "RootList", "Successor", "AddedRoot", "aRMore"):
        assert name in products


@pytest.mark.parametrize(
    ("dtype", "keys"),
    [
        (int, [-(2**63), 0, 2**60 + 1, 2**60 + 2, 2**63 - 1]),
        (float, [-math.inf, -1.5, 0.0, 1e-300, math.inf]),
    ],
)
def test_extreme_keys_are_keys(dtype, keys):
    heap = lg.MappingHeap(5, dtype)
    for item in (2, 4, 0, 3, 1):
        heap.insert(item, keys[-1])
        heap.decrease_key(item, keys[item])
    assert entries(pickle.loads(pickle.dumps(heap)).keys) == dict(enumerate(keys))
    assert [heap.extract_min() for _ in keys] == list(enumerate(keys))


@pytest.mark.parametrize("n", [0, 1])
def test_the_smallest_heaps(n):
    heap = lg.MappingHeap.from_keys(gb.Vector.from_scalar(2.0, n))
    assert [heap.extract_min() for _ in range(n)] == [(0, 2.0)] * n
    heap.validate()
    assert (len(heap), heap.matrices().Left.shape) == (0, (n, n))


@pytest.mark.parametrize(
    ("name", "index", "value", "message"),
    [
        ("_values", 4, -1, "heap order"),
        ("_degree", 4, 2, "rank"),
        ("_marked", 1, 1, "marked"),
        ("Left", (0, 3), 1, "Left is not a mapping"),
    ],
)
def test_validate_notices_damage(name, index, value, message):
    heap = linked_heap(4)
    getattr(heap._lg_core, name)[index] = value
    with pytest.raises(AssertionError, match=message):
        heap.validate()


@pytest.mark.parametrize("weights", [range(6), [0.0, 0.25, 1.5, 4.0]])
def test_it_drives_dijkstra_and_prim(weights):
    G, oracle = random_sample(14, 30, seed=5, weights=weights)
    found = lg.dijkstra(G, 0, heap=lg.MappingHeap)
    assert entries(found.distance) == nx.single_source_dijkstra_path_length(oracle, 0)
    forest = lg.prim(G, heap=lg.MappingHeap)
    assert forest.weight == nx.minimum_spanning_tree(oracle).size("weight")


def test_it_needs_no_autocompute():
    with gb.config.set(autocompute=False):
        heap = lg.MappingHeap.from_keys(gb.Vector.from_dense(range(0, 90, 10)))
        assert heap.extract_min() == (0, 0)
        heap.decrease_key(6, 25)
        heap.decrease_key(7, 5)
        heap.insert(0, 7)
        heap.validate()
        assert (heap.counts.cascading_cuts, heap._repr_svg_().count("node marked")) == (1, 0)
        assert heap.extract_upto(10).to_dict() == {0: 7, 1: 10, 7: 5}
