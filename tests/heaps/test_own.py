"""A user's heap: what it inherits, where it runs, and what happens if it is wrong."""

import copy
import math
import pickle
import signal
from collections import Counter

import graphblas as gb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.heaps.machine import HeapMachine, MeldableMachine
from tests.heaps.own import Own, Plain, Wrapper, spied
from tests.support import entries, graph, random_sample

OURS = [
    *(lg.FibonacciHeap, lg.BinaryHeap, lg.BinomialQueue),
    *(lg.VacantNodeHeap, lg.GoodBadTreeHeap, lg.OneTreeHeap),
]
DERIVED = [Own, Wrapper, spied(Own), spied(lg.FibonacciHeap), spied(lg.BinaryHeap)]
SPIED = [Own, Wrapper, spied(lg.FibonacciHeap), spied(lg.BinaryHeap), spied(lg.VacantNodeHeap)]
RULES = [("S", ["A", "A"], 1), ("S", [], 10), ("A", [], 3), ("B", ["S"], 2)]
FUNCTIONS = {
    "dijkstra": lambda G, h: entries(lg.dijkstra(G, 0, heap=h).distance),
    "cutoff": lambda G, h: entries(lg.dijkstra(G, 0, cutoff=25, heap=h).distance),
    "target": lambda G, h: lg.dijkstra(G, 0, target=5, heap=h).distance.get(5),
    "textbook": lambda G, h: entries(lg.dijkstra(G, 0, heap=h, shortcuts=False).distance),
    "prim": lambda G, h: lg.prim(G, heap=h).weight,
    "textbook prim": lambda G, h: lg.prim(G, heap=h, shortcuts=False).weight,
    "betweenness": lambda G, h: lg.betweenness(G, [0], heap=h).to_dense().round(6).tolist(),
    "edges": lambda G, h: lg.edge_betweenness(G, [0], heap=h).to_coo()[2].round(6).tolist(),
    "independent set": lambda G, h: entries(lg.maximal_independent_set(G, heap=h)),
    "derivations": lambda G, h: lg.optimum_derivations(RULES, heap=h).cost,
    "algebraic dijkstra": lambda G, h: entries(lg.algebraic.dijkstra(G, 0, heap=h).distance),
    "algebraic prim": lambda G, h: lg.algebraic.prim(G, heap=h).weight,
    "algebraic betweenness": lambda G, h: (
        lg.algebraic.betweenness(G, [0], heap=h).to_dense(0).round(6).tolist()
    ),
    "algebraic set": lambda G, h: entries(lg.algebraic.maximal_independent_set(G, heap=h)),
}


def each(name, classes):
    return pytest.mark.parametrize(name, classes, ids=lambda cls: cls.__name__)


def operations(counts):
    return +Counter({name: counts[name] for name in ("inserts", "decreases", "extractions")})


@pytest.fixture(scope="module")
def G():
    return random_sample(24, 70, seed=3, weights=range(1, 40)).G


@pytest.fixture
def calls():
    Plain.calls.clear()
    return Plain.calls


class OwnMachine(HeapMachine):
    heap_class = Own


class OverriddenMachine(MeldableMachine):
    heap_class = spied(lg.FibonacciHeap)


TestOwn = pytest.mark.slow(OwnMachine.TestCase)
TestOverridden = pytest.mark.slow(OverriddenMachine.TestCase)


@each("cls", [*OURS, lg.MappingHeap])
def test_our_heaps_are_heaps(cls):
    heap = cls(1)
    assert isinstance(heap, lg.Heap)
    with pytest.raises(AttributeError, match="cannot be set"):
        heap.keys = None


@each("cls", [*SPIED, Plain])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_it_runs_in_every_function_and_is_counted_as_a_spy_sees_it(G, calls, name, cls):
    expected = FUNCTIONS[name](G, lg.BinaryHeap)
    with lg.counting() as counts:
        assert FUNCTIONS[name](G, cls) == expected
    assert operations(counts) == calls
    assert calls["extractions"] > 0


class Batched:
    """A plain class with only what the algebraic functions call."""

    def __init__(self, n, dtype):
        self.heap = heap = lg.FibonacciHeap(n, dtype)
        self.push, self.extract_min = heap.push, heap.extract_min
        self.extract_wave, self.delete_many = heap.extract_wave, heap.delete_many

    def __len__(self):
        return len(self.heap)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_plain_class_of_batches_runs_too(G, name):
    with lg.counting() as ours:
        expected = FUNCTIONS[name](G, lg.FibonacciHeap)
    with lg.counting() as theirs:
        assert FUNCTIONS[name](G, Batched) == expected
    if name.startswith("algebraic"):
        assert operations(theirs) == operations(ours)


@pytest.mark.parametrize("shortcuts", [False, True])
@pytest.mark.parametrize("weights", [[1], range(99)], ids=["equal", "unequal"])
def test_prim_asks_the_same_of_every_heap(shortcuts, weights):
    G, seen = random_sample(60, 200, seed=1, weights=weights).G, set()
    for cls in (lg.FibonacciHeap, lg.BinaryHeap, Own):
        with lg.counting() as counts:
            lg.prim(G, heap=cls, shortcuts=shortcuts)
        seen.add((counts.inserts, counts.extractions))
    assert seen == {(60, 60)}


def test_a_subclass_of_the_fibonacci_heap_has_the_same_textbook_run(G):
    def work(cls):
        with lg.counting() as counts:
            lg.prim(G, heap=cls, shortcuts=False)
        return counts.comparisons, counts.links, counts.cuts

    assert work(spied(lg.FibonacciHeap)) == work(lg.FibonacciHeap)


@each("cls", SPIED)
def test_batches_are_counted_as_a_spy_sees_them(cls, calls):
    with lg.counting() as counts:
        heap = cls.from_keys(gb.Vector.from_dense([70, 30, 50, 10, 90, 20, 80]))
        heap.push(gb.Vector.from_coo([0, 1], [5, 99], size=7))
        heap.delete_many([0, 3])  # the two least need no decrease
        assert calls == {"inserts": 7, "decreases": 1, "extractions": 2}
        heap.delete_many([4])
        assert entries(heap.extract_upto(20)) == {5: 20}
        assert entries(heap.extract_wave(gb.Vector.from_coo([6], [50]))) == {1: 30, 6: 80}
        with pytest.raises(ValueError, match="already"):
            heap.insert(2, 1)
    assert operations(counts) == calls == {"inserts": 7, "decreases": 3, "extractions": 6}


EXTREMES = {
    float: [-math.inf, -1.5, 0.0, 1e308, math.inf],
    int: [-(2**63), -(2**63) + 1, -1, 2**63 - 2, 2**63 - 1],
}


@each("cls", [Own, spied(lg.FibonacciHeap), *OURS])
@pytest.mark.parametrize("dtype", EXTREMES)
@given(data=st.data())
def test_every_value_is_a_key(cls, dtype, data):
    keys = st.sampled_from(EXTREMES[dtype])
    model, heap = data.draw(st.dictionaries(st.integers(0, 9), keys)), cls(10, dtype)
    for item, key in model.items():
        heap.insert(item, EXTREMES[dtype][-1])
        heap.decrease_key(item, key)
    gone = [item for item in model if data.draw(st.booleans())]
    heap.delete_many(gone)
    model = {item: key for item, key in model.items() if item not in gone}
    assert entries(heap.keys) == model
    bound = data.draw(keys)
    assert entries(heap.extract_upto(bound)) == {i: k for i, k in model.items() if k <= bound}
    rest = sorted(key for key in model.values() if key > bound)
    assert [heap.extract_min()[1] for _ in range(len(heap))] == rest


@each("cls", [Own, Wrapper])
@pytest.mark.parametrize("way", [copy.copy, copy.deepcopy, lambda h: pickle.loads(pickle.dumps(h))])
def test_a_copy_is_a_heap_of_its_own(cls, way):
    heap = cls.from_keys(gb.Vector.from_coo([0, 2], [7, 3], size=4))
    twin = way(heap)
    assert (twin.extract_min(), heap.find_min()) == ((2, 3), (2, 3))
    assert repr(twin) == f"<{cls.__name__}: 1 of 4 items, INT64 keys>"


@each("cls", DERIVED)
def test_its_arguments_are_checked(cls):
    heap = cls(3, int)
    heap.insert(key=np.float32(4), item=np.int64(1))
    for error, call in [
        (IndexError, lambda: heap.insert(3, 0)),
        (TypeError, lambda: heap.insert(0, "0")),
        (ValueError, lambda: heap.insert(0, 0.5)),
        (ValueError, lambda: heap.insert(1, 0)),
        (ValueError, lambda: heap.decrease_key(1, 5)),
        (KeyError, lambda: heap.decrease_key(0, 0)),
    ]:
        with pytest.raises(error):
            call()
    assert list(map(type, heap.extract_min())) == [int, int]
    with pytest.raises(IndexError, match="empty"):
        heap.find_min()


def test_an_incomplete_class_is_told_what_it_lacks():
    class Half(Plain, lg.Heap):
        pass

    class Forgetful(Own):
        def __init__(self, n, dtype):
            self.held = {}

    G = graph("0-1:1")
    with pytest.raises(TypeError, match=r"__contains__.*find_min"):
        lg.dijkstra(G, 0, heap=Half)
    Own(1)
    with pytest.raises(TypeError, match=r"Forgetful.__init__ must call super\(\).__init__"):
        lg.dijkstra(G, 0, heap=Forgetful)
    with pytest.raises(TypeError, match="no extract_min, insert, decrease_key"):
        lg.algebraic.prim(G, heap=lambda n, dtype: {})


FAULTS = {  # what becomes of a right answer, and what the user is told
    "out of range": (lambda item, key: (10**6, key), "the items are 0 to"),
    "negative": (lambda item, key: (-1, key), "the items are 0 to"),
    "absent": (lambda item, key: (0, key), "not in the heap|its key is|twice|not due"),
    "item alone": (lambda item, key: item, r"must return \(item, key\)"),
    "nothing": (lambda item, key: None, r"must return \(item, key\)"),
    "float item": (lambda item, key: (item + 0.0, key), r"must return \(item, key\)"),
    "wrong key": (lambda item, key: (item, key + 1), "its key is|not due"),
}


@each("base", [Own, Plain, lg.BinaryHeap])
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("name", ["textbook", "prim", "independent set", "algebraic set"])
def test_a_wrong_answer_is_an_error(G, name, fault, base):
    spoil, told = FAULTS[fault]

    class Wrong(base):
        def extract_min(self):
            return spoil(*super().extract_min())

    with pytest.raises((TypeError, lg.GraphError), match=told):
        FUNCTIONS[name](G, Wrong)


class Greatest(Plain):
    def extract_min(self):
        item = max(self.held, key=self.held.get)
        return item, self.held.pop(item)


class NeverEmpty(Own):
    def __len__(self):
        return len(self.held) + 1


class AlwaysEmpty(Own):
    def __len__(self):
        return 0


class Keeps(lg.BinaryHeap):
    def extract_min(self):
        return self.find_min()


class Loses(Own):
    def insert(self, item, key):
        if item % 2 == 0:
            self.held[item] = key


@each("cls", [Greatest, NeverEmpty, AlwaysEmpty, Keeps, Loses])
@pytest.mark.parametrize("name", ["textbook", "prim", "algebraic dijkstra", "algebraic set"])
def test_a_heap_that_is_none_is_an_error(G, name, cls):
    with pytest.raises(lg.GraphError, match=f"{cls.__name__}|twice"):
        FUNCTIONS[name](G, cls)


@pytest.mark.parametrize(
    ("wave", "told"),
    [
        (lambda heap: [0], "must return a Vector"),
        (lambda heap: gb.Vector(int, 24), "left item 0"),
        (lambda heap: gb.Vector.from_coo([9], [0], size=24), "item 9 .* not due"),
    ],
)
def test_a_wrong_batch_is_an_error(G, wave, told):
    class Wrong(Own):
        def extract_wave(self, slack):
            return wave(self)

    with pytest.raises((TypeError, lg.GraphError), match=told):
        lg.algebraic.dijkstra(G, 0, heap=Wrong)


def test_its_own_batches_and_deletions_may_pass_the_six_methods_by():
    class Quick(Own):
        def push(self, keys):
            self.held |= {i: min(k, self.held.get(i, k)) for i, k in keys.to_dict().items()}

        def delete_many(self, items):
            for item in items:
                del self.held[item]

        def remove(self, item):
            del self.held[item]

    with lg.counting() as counts:
        heap = Quick.from_keys(gb.Vector(int, 5))
        heap.push(gb.Vector.from_dense([7, 3, 5, 1, 9]))
        heap.push(gb.Vector.from_coo([0, 4], [8, 6]))
        heap.delete_many([2])
    assert operations(counts) == {"inserts": 5, "decreases": 1, "extractions": 1}
    heap.remove(3)
    assert heap.extract_min() == (1, 3)
    heap.remove(0)
    assert entries(heap.keys) == {4: 6}
    heap.validate()
    heap.held[2] = 0
    with pytest.raises(AssertionError, match="len of 2"):
        heap.validate()


def test_ctrl_c_stops_a_method_that_never_ends(interruptible):
    class Endless(Own):
        def insert(self, item, key):
            signal.raise_signal(signal.SIGINT)
            steps.append("went on")

    steps = []
    with pytest.raises(KeyboardInterrupt):
        Endless(1).push(gb.Vector.from_dense([1.0]))
    assert steps == []
