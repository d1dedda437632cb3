import graphblas as gb
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import lagraph_fib as lg
from tests.heaps.own import Own

KEYS = gb.Vector.from_dense([70, 30, 50, 10, 90])


class Chain(Own):
    def tree_parent(self, item):
        return max(
            (i for i in self.held if self.held[i] < self.held[item]),
            key=self.held.get,
            default=None,
        )


def levels(heap):
    """The level at which each item is drawn."""
    ax = Figure().subplots()
    assert lg.plot(heap, ax=ax) is ax
    ax.figure.draw_without_rendering()
    texts = {text.get_text(): round(text.get_position()[1]) for text in ax.texts}
    return {int(text[1:]): level for text, level in texts.items() if text.startswith("#")}


def test_each_item_is_drawn_at_its_depth():
    assert levels(lg.BinaryHeap.from_keys(KEYS)) == {3: 0, 1: 1, 2: 1, 0: 2, 4: 2}
    assert levels(Own.from_keys(KEYS)) == dict.fromkeys(range(5), 0)
    assert levels(Chain.from_keys(KEYS)) == {3: 0, 1: 1, 2: 2, 0: 3, 4: 4}


@pytest.mark.parametrize("cls", [lg.FibonacciHeap, lg.BinomialQueue, lg.MappingHeap, Chain])
def test_an_empty_heap_has_only_its_title(cls):
    ax = lg.plot(cls(3))
    pyplot.close(ax.figure)
    assert ax.get_title().startswith(f"{cls.__name__}: 0 of 3 items, FP64 keys")
    assert not ax.patches


def test_a_huge_heap_has_a_small_picture():
    heap = lg.FibonacciHeap.from_keys(gb.Vector.from_dense(range(100_000)))
    assert 10 < len(levels(heap)) <= 22
    heap.extract_min()
    assert 0 < len(levels(heap)) <= 22 * 8


def test_parents_in_a_circle_and_options_for_graphs_are_refused():
    class Circle(Own):
        def tree_parent(self, item):
            return (item + 1) % 5

    with pytest.raises(lg.GraphError, match="tree_parent does not lead from item 0 to a root"):
        levels(Circle.from_keys(KEYS))
    with pytest.raises(TypeError, match="no option but ax"):
        lg.plot(Own(1), labels=True)
