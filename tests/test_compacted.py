"""Every public function answers on a matrix of 2^60 rows as on the same graph with small indices.

The catalogue's calls run through a stand-in for the package, which makes each one a second time
with its arguments spread over 2^60 indices.
"""

import dataclasses
import inspect
import pickle
from types import SimpleNamespace

import graphblas as gb
import numpy as np
import pytest
from graphblas.core.mask import Mask

import lagraph_fib as lg
from lagraph_fib import lagraph
from tests import catalogue
from tests.catalogue import CALLS, SMALL_CALLS, Inputs, is_same, plain

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::lagraph_fib.GraphWarning")]

N, SIZE = 24, 2**60
SPREAD = SIZE - 1 - (2**55 + 3) * np.arange(N)[::-1]  # no float holds these
VERTEX_ARGUMENTS = {"source", "sources", "src", "target", "sink", "root", "vertex"}
VERTEX_ARGUMENTS |= {"targets", "origins", "destinations"}
VERTEX_FIELDS = {"parent", "origin", "match", "vertices", "sources", "targets"}
GIVE_VERTICES = [
    "connected_components",
    "strongly_connected_components",
    "ConnectedComponents",
    "label_propagation",
    "louvain",
    "leiden",
    "markov_clustering",
    "maximal_matching",
    "maximum_matching",
    "bidirectional_bfs",
    "triangles",
    "topological_order",
]
# These take no matrix, or are held to it in tests/graph/test_compaction.py or in their own tests.
ELSEWHERE = {"optimum_derivations", "read", "repr", "to_pandas", "project", "Hierarchy"}
ALL_CALLS = {name: call for name, call in (CALLS | SMALL_CALLS).items() if name not in ELSEWHERE}


def spread(value, of_vertices=False):
    """An argument or an answer, as it is when vertex v has the index SPREAD[v]."""
    if isinstance(value, lg.Graph):
        assert (value.out_degree + value.in_degree).new().reduce("min").new().value > 0
        return lg.Graph(spread(value.A), value.directed)
    if isinstance(value, Mask):
        return type(value)(spread(value.parent))
    if isinstance(value, (gb.Vector, gb.Matrix)):
        *indices, values = value.to_coo()
        indices = [SPREAD[at] if n == N else at for at, n in zip(indices, value.shape, strict=True)]
        wide = type(value)(value.dtype, *(SIZE if n == N else n for n in value.shape))
        wide.build(*indices, SPREAD[values] if of_vertices else values)
        return wide
    if isinstance(value, dict):
        return {spread(key, isinstance(key, int)): spread(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [spread(item, of_vertices) for item in value]
    if dataclasses.is_dataclass(value):
        return {name: spread(item, name in VERTEX_FIELDS) for name, item in parts(value).items()}
    if of_vertices and value is not None:
        return SPREAD[value] if isinstance(value, np.ndarray) else int(SPREAD[value])
    return value


def parts(result):
    """The public fields and properties."""
    names = [name for name in dir(result) if not name.startswith("_") and hasattr(result, name)]
    return {name: part for name in names if not inspect.ismethod(part := getattr(result, name))}


def opened(answer):
    if isinstance(answer, (list, tuple)):
        return list(map(opened, answer))
    return parts(answer) if dataclasses.is_dataclass(answer) else answer


def expected(name, answer):
    if name in ("rich_club", "load_demand"):  # by degree, and by row
        return answer
    if name == "BreadthFirstSearch":
        return [spread(answer[0].dup(int)), spread(answer[1].dup(int), True)]
    return spread(answer, name in GIVE_VERTICES)


def assert_methods_agree(small, wide):
    """Paths, tables and summaries."""
    if isinstance(small, list) and small:
        assert_methods_agree(small[0], wide[0])
    if not dataclasses.is_dataclass(small):
        return
    wide = pickle.loads(pickle.dumps(wide))
    for method in ("path_to", "paths_to"):
        if hasattr(small, method) and getattr(small, "parent", True) is not None:
            for v in (0, 7, N - 1):
                path = getattr(wide, method)(int(SPREAD[v]))
                assert opened(path) == spread(getattr(small, method)(v), True)
    if isinstance(small, lg.AllPairs) and small.parent is not None:
        assert wide.path(SPREAD[5], SPREAD[9]) == spread(small.path(5, 9), True)
    if not isinstance(small, lg.Route):
        assert repr(wide) == repr(small)
    assert wide._repr_html_().count("<td>") == small._repr_html_().count("<td>")
    table, wanted = wide.to_pandas().reset_index(), small.to_pandas().reset_index()
    assert list(table) == list(wanted)
    for column in wanted:
        cells = wanted[column].dropna().to_numpy()
        if column in {"vertex", "source", "target", "from", "to", "row", "column", *VERTEX_FIELDS}:
            cells = SPREAD[cells.astype(np.int64)]
        assert is_same(table[column].dropna().tolist(), cells.tolist())


def twice(function, made):
    def call(*args, **kwargs):
        small = function(*args, **kwargs)
        given = inspect.signature(function).bind(*args, **kwargs).arguments
        wide = function(**{key: spread(x, key in VERTEX_ARGUMENTS) for key, x in given.items()})
        assert is_same(plain(opened(wide)), plain(expected(function.__name__, small)))
        assert_methods_agree(small, wide)
        made.append(function.__name__)
        return small

    return call


def stand_in(module, made):
    found = {name: getattr(module, name) for name in module.__all__}
    return SimpleNamespace(
        **{name: twice(x, made) if inspect.isfunction(x) else x for name, x in found.items()}
    )


@pytest.mark.parametrize("name", ALL_CALLS)
def test_a_call_on_2_to_the_60_rows(name, monkeypatch):
    inputs, made = Inputs(N, 220), []
    package, classic = stand_in(lg, made), stand_in(lagraph, made)
    package.algebraic = stand_in(lg.algebraic, made)
    monkeypatch.setattr(catalogue, "lg", package)
    monkeypatch.setattr(catalogue, "lagraph", lambda: classic)
    ALL_CALLS[name](inputs)
    assert name.split()[0].rpartition(".")[2] in made
