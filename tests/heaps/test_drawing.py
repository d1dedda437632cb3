import random
from xml.etree import ElementTree

import graphblas as gb
import pytest

import lagraph_fib as lg
from tests.support import entries

HEAPS = pytest.mark.parametrize(
    "name", ["FibonacciHeap", "MappingHeap", "BinaryHeap", "BinomialQueue"]
)


def drawn(heap):
    """The picture as {item: (key, style)}."""
    boxes = ElementTree.fromstring(heap._repr_svg_()).findall("{*}g")
    texts = [[text.text for text in box.findall("{*}text")] for box in boxes]
    return {
        int(item[1:]): (key, box.get("class").split()[1])
        for box, (key, item) in zip(boxes, texts, strict=True)
    }


def parents(heap):
    trees, found = heap._lg_core.outline(), {}
    nodes = [(root, root) for root in trees.roots]
    for node, parent in nodes:
        found[trees.item(node)] = trees.item(parent)
        nodes += [(child, node) for child in trees.children(node)]
    return found


def used_heap(name, n):
    keys = random.Random(1).sample(range(100), n)
    heap = getattr(lg, name).from_keys(gb.Vector.from_dense(keys))
    heap.extract_min()
    return heap


@HEAPS
def test_every_item_is_drawn_with_its_key_under_a_smaller_one(name):
    heap = used_heap(name, 14)
    keys, picture = entries(heap.keys), drawn(heap)
    assert {item: int(key) for item, (key, _) in picture.items()} == keys
    assert [item for item in picture if picture[item][1] == "least"] == [heap.find_min()[0]]
    assert all(keys[parent] <= keys[item] for item, parent in parents(heap).items())
    assert f"{name}: 13 of 14 items" in heap._repr_html_()


@pytest.mark.parametrize("name", ["FibonacciHeap", "MappingHeap"])
def test_the_trees_are_those_of_the_parent_matrix_and_marks_show(name):
    heap = used_heap(name, 34)
    parent = parents(heap)
    assert parent == {v: p for p, v in entries(heap.matrices().Parent) if v in heap}
    grandchild = next(v for v, p in parent.items() if parent[p] != p)
    heap.decrease_key(grandchild, -1)
    assert [v for v, (_, style) in drawn(heap).items() if style == "marked"] == [parent[grandchild]]


def test_drawing_leaves_pooled_loose_and_linked_items_where_they_are():
    heap = lg.FibonacciHeap(5)
    for item in range(4):
        heap.insert(item, item)
    heap.delete(0)
    heap.insert(0, 9)
    heap.push(gb.Vector.from_coo([4], [-1.0]))
    before = (
        heap._lg_core.trees.head.tolist(),
        entries(heap._lg_core.pool.keys),
        entries(heap._lg_core.trees.right.vector),
    )
    assert sorted(drawn(heap)) == [0, 1, 2, 3, 4]
    after = (
        heap._lg_core.trees.head.tolist(),
        entries(heap._lg_core.pool.keys),
        entries(heap._lg_core.trees.right.vector),
    )
    assert before == after


@pytest.mark.parametrize("name", ["FibonacciHeap", "BinaryHeap", "BinomialQueue"])
def test_a_large_heap_has_a_small_picture(name):
    heap = getattr(lg, name).from_keys(gb.Vector.from_dense(range(5000)))
    assert len(heap._repr_svg_()) < 30_000
    heap.extract_min()
    svg = heap._repr_svg_()
    assert len(svg) < 30_000
    assert "least 1; " in svg
    assert f"{len(drawn(heap))} shown" in svg
    assert "folded" in svg


@HEAPS
def test_an_empty_heap_has_only_its_summary(name):
    heap = getattr(lg, name)(3)
    assert drawn(heap) == {}
    assert "0 of 3 items" in heap._repr_svg_()
