"""Every public function that takes a graph answers by name what it answers by index.

The functions and their arguments are found from the signatures, so a new one is tried unasked.
"""

import dataclasses
import inspect
from itertools import pairwise

import graphblas as gb
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import lagraph_fib as lg
from tests.support import entries

pytestmark = pytest.mark.filterwarnings("error::lagraph_fib.GraphWarning")

N = 8
TAILS = [0, 1, 2, 3, 4, 5, 6, 7, 0, 0, 1, 2, 4, 5]
HEADS = [1, 2, 3, 4, 5, 6, 7, 0, 2, 5, 3, 6, 6, 7]
WEIGHTS = [12, 5, 9, 14, 3, 8, 11, 20, 19, 31, 13, 27, 10, 17]
NAMES = {"shuffled": [5, 2, 7, 0, 6, 3, 1, 4], "text": [f"town{letter}" for letter in "HCAFBGED"]}

# It has cycles, which they name. Their own tests have their answers by name.
REFUSE_THE_GRAPH = {"topological_order", "project"}


def arguments(names):
    """A value for each parameter that is required or takes vertices."""

    def by_vertex(values):
        return pd.Series(values, pd.Index(list(names))).iloc[::-1]

    return {
        **dict.fromkeys(["source", "root", "vertex"], names[1]),
        **dict.fromkeys(["target", "sink"], names[6]),
        "sources": [names[4], names[1]],
        "origins": [names[4], names[1]],
        "destinations": [names[6], names[0]],
        "personalization": {names[2]: 1, names[5]: 3},
        "heuristic": by_vertex([0, 3, 3, 3, 3, 3, 0, 0]),
        "labels": by_vertex([0, 0, 0, 1, 1, 2, 2, 2]),
        "marked": gb.Matrix.from_coo([0, 2, 0], [5, 6, 2], True, nrows=N, ncols=N),
        "amounts": [2, 3],
        "k": 2,
        "degree": 2,
        "parents": True,
        "seed": 1,
    }


def functions():
    for module in (lg, lg.algebraic):
        for name in sorted(set(module.__all__) - {"plot", "write"}):
            function = getattr(module, name)
            if inspect.isfunction(function) and [*inspect.signature(function).parameters][:1] == [
                "G"
            ]:
                yield pytest.param(function, id=name if module is lg else f"algebraic.{name}")


def graph(names, directed, weights=WEIGHTS):
    labels = None if isinstance(names, range) else names
    G = lg.Graph.from_edges(TAILS, HEADS, weights, directed=directed, labels=labels, keep=True)
    return G if labels is None else G.by_name()


def outcome(function, G, names):
    known = arguments(names)
    options = {
        name: known[name] for name in inspect.signature(function).parameters if name in known
    }
    try:
        return function(G, **options)
    except lg.GraphError as error:
        return error


def spoken(value, names):
    """All that a user can read from an answer, with the vertices in lists as indices."""
    if isinstance(value, (gb.Vector, gb.Matrix)):
        return {place: round(entry, 9) for place, entry in entries(value).items()}
    value = value.tolist() if isinstance(value, np.ndarray) else value
    if isinstance(value, list):
        return [names.index(v) if isinstance(v, (int, str)) else spoken(v, names) for v in value]
    if isinstance(value, tuple):
        return [spoken(part, names) for part in value]
    if isinstance(value, lg.GraphError):
        return type(value), spoken([*value.vertices, *getattr(value, "cycle", ())], names)
    if not dataclasses.is_dataclass(value):
        return value
    fields = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
    found = {name: spoken(getattr(value, name), names) for name in fields}
    for method, ends in [("path_to", [6]), ("paths_to", [6]), ("path", [4, 6])]:
        if hasattr(value, method):
            found[method] = spoken(getattr(value, method)(*(names[end] for end in ends)), names)
    table = value.to_pandas()
    columns = [table.index.get_level_values(level) for level in range(table.index.nlevels)]
    columns += [table["parent"].dropna()] if "parent" in table else []
    return found, [spoken(column.tolist(), names) for column in columns]


@pytest.mark.slow
@pytest.mark.parametrize("function", list(functions()))
@pytest.mark.parametrize("kind", NAMES)
def test_answers_by_name(function, kind):
    names, answered = NAMES[kind], False
    for directed in (True, False):
        named = outcome(function, graph(names, directed), names)
        plain = outcome(function, graph(range(N), directed), range(N))
        assert spoken(named, names) == spoken(plain, range(N))
        answered |= not isinstance(named, Exception) or function.__name__ in REFUSE_THE_GRAPH
        if dataclasses.is_dataclass(named) and kind == "text":
            assert "<td>town" in named._repr_html_()
    assert answered


@pytest.mark.slow
@pytest.mark.parametrize("function", list(functions()))
@pytest.mark.parametrize("weight", [-1, -999, 0])
def test_errors_by_name(function, weight):
    names, weights = NAMES["text"], [weight if w == 9 else w for w in WEIGHTS]
    for directed in (True, False):
        named = outcome(function, graph(names, directed, weights), names)
        if isinstance(named, Exception):
            plain = outcome(function, graph(range(N), directed, weights), range(N))
            assert spoken(named, names) == spoken(plain, range(N))
            assert bool(named.vertices) == ("town" in str(named))


@pytest.mark.parametrize("kind", NAMES)
def test_plots_tables_and_files_by_name(kind, tmp_path):
    names = NAMES[kind]
    G = graph(names, directed=True)
    path = [names[1], names[3], names[4]]
    ax = lg.plot(G, path, pos={v: (k, 0) for k, v in enumerate(names)}, ax=Figure().subplots())
    assert ax.collections[-1].get_offsets()[:, 0].tolist() == [1, 3, 4]
    assert [text.get_text() for text in ax.texts[:N]] == list(map(str, names))
    levels = lg.to_pandas(lg.multi_source_bfs(G, path[:2]), G, sources=path[:2])
    assert (levels[names[1], names[4]], levels[names[3], names[4]]) == (2, 1)
    route = lg.shortest_path(G, names[6], names[1])
    assert route.to_pandas().index.tolist() == list(pairwise(route.vertices))
    lg.write(G, tmp_path / "graph.csv")
    again = lg.read(tmp_path / "graph.csv", named=True)
    assert lg.shortest_path(again, names[6], names[1]).vertices == route.vertices
