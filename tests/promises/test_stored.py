"""What a release wrote or pickled opens whole, and without a warning."""

import json
import pickle
from pathlib import Path

import pytest

import lagraph_fib as lg

from .samples import behaviour, contents

pytestmark = pytest.mark.filterwarnings("error")
HERE = Path(__file__).parent


def stored(kind, view="contents"):
    return [
        pytest.param(release / name, expected, id=f"{release.name}/{name}")
        for release in sorted(HERE.glob("v[0-9]*"))
        for file in release.glob(f"{view}.json")
        for name, expected in json.loads(file.read_text()).items()
        if name.startswith(kind) and expected is not None
    ]


def load(name):
    return pickle.loads((HERE / "v1" / "pickles" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(("path", "expected"), stored("files"))
def test_files_read_as_they_did(path, expected):
    assert contents(lg.read(path)) == expected


@pytest.mark.parametrize(("path", "expected"), stored("pickles"))
def test_pickles_load_and_can_be_stored_again(path, expected):
    loaded = pickle.loads(path.read_bytes())
    assert contents(loaded) == expected
    assert contents(pickle.loads(pickle.dumps(loaded))) == expected
    assert type(loaded).__name__ in repr(loaded)


@pytest.mark.parametrize(("path", "expected"), stored("", "behaviour"))
def test_what_was_stored_behaves_as_it_did(path, expected):
    is_pickle = path.suffix == ".pickle"
    assert behaviour(pickle.loads(path.read_bytes()) if is_pickle else lg.read(path)) == expected


def test_each_class_of_the_last_release_is_stored():
    last = max(HERE.glob("v[0-9]*"), key=lambda folder: int(folder.name[1:]))
    kinds = {type(pickle.loads(file.read_bytes())).__name__ for file in last.glob("pickles/*")}
    assert set(json.loads((last / "interface" / "classes.json").read_text())) - kinds == {
        "counting()",
        "Derivations.tree()",  # stored as Derivation
    }


@pytest.mark.parametrize("cls", ["FibonacciHeap", "BinaryHeap", "BinomialQueue", "MappingHeap"])
def test_a_loaded_heap_works(cls):
    heap = load(f"{cls}_float")
    heap.validate()
    assert [heap.extract_min()[1] for _ in range(len(heap))] == [-0.5, 1.5, 1.5, 2.5, 3.5]


def test_loaded_graphs_and_results_take_and_give_indices():
    assert lg.dijkstra(load("ids"), 0, parents=True).path_to(3) == [0, 2, 3]
    assert load("ShortestPaths").path_to(3) == [0, 2, 3]
    assert load("AllPairs").path(2, 1) == [2, 3, 1]
    assert load("BreadthFirstTree").path_to(1) == [0, 1]
