import io
import sys

import graphblas as gb
import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

import lagraph_fib as lg
from lagraph_fib.graph.groups import as_groups
from lagraph_fib.show import places, plotting
from tests.support import graph

SQUARE = "0-1:1 1-2:2 2-3:3 0-3:9 3-3:1"


def draw(G, highlight=None, **options):
    """Vertex v stands at x = v, so that a drawn point tells its vertex."""
    options.setdefault("pos", [(v, v * v) for v in range(G.n)])
    ax = lg.plot(G, highlight, ax=Figure(figsize=(3, 3)).subplots(), **options)
    ax.figure.savefig(io.BytesIO(), format="svg")
    return ax


def layers(ax, kind):
    return [layer for layer in ax.collections if isinstance(layer, kind)]


def edges(*lines):
    return sorted((int(a[0]), int(b[0])) for layer in lines for a, b in layer.get_segments())


def vertices(points):
    return sorted(points.get_offsets()[:, 0].astype(int).tolist())


def test_a_graph_alone():
    ax = draw(graph(SQUARE))
    assert edges(*layers(ax, LineCollection)) == [(0, 1), (0, 3), (1, 2), (2, 3)]
    assert [text.get_text() for text in ax.texts] == list("01231923")
    assert not layers(ax, Quiver)
    assert not draw(graph(SQUARE), labels=False, weights=False).texts


def test_only_one_way_edges_get_arrowheads():
    ax = draw(graph("0>1:2 1>0:2 1>2:3 2>1:4 3>2:0"))
    one_way, two_way, _ = layers(ax, LineCollection)
    assert (edges(one_way), edges(two_way)) == ([(1, 2), (2, 1), (3, 2)], [(0, 1)])
    assert np.sign(layers(ax, Quiver)[0].U).tolist() == [1, -1, -1]


@pytest.mark.parametrize(
    ("highlight", "expected"),
    [
        (lambda G: [0, 3, 2], [(0, 3), (3, 2)]),
        (lambda G: lg.prim(G), [(0, 1), (1, 2), (2, 3)]),
        (lambda G: gb.Matrix.from_coo([0, 2], [1, 3], [True, False], nrows=4), [(0, 1)]),
    ],
)
def test_picked_edges(highlight, expected):
    G = graph(SQUARE)
    top = layers(draw(G, highlight(G)), LineCollection)[-1]
    assert (edges(top), to_hex(top.get_color()[0])) == (expected, plotting.ACCENT)


@pytest.mark.parametrize("members", [{1, 3}, gb.Vector.from_coo([0, 1, 3], [False, True, True])])
def test_picked_vertices(members):
    assert vertices(layers(draw(graph(SQUARE), members), PathCollection)[-1]) == [1, 3]


def test_a_search_shows_its_tree_distances_and_source():
    G = graph("0>1:1 1>2:2 0>2:9 3>0:1")
    ax = draw(G, lg.dijkstra(G, 0, parents=True))
    _, coloured, ringed = layers(ax, PathCollection)
    assert edges(layers(ax, LineCollection)[-1]) == [(0, 1), (1, 2)]
    assert (vertices(coloured), coloured.get_array().tolist()) == ([0, 1, 2], [0, 1, 3])
    assert (vertices(ringed), coloured.colorbar.ax.get_ylabel()) == ([0], "distance")


def test_scores():
    G = graph("0>1:5 1>2:2")
    assert layers(draw(G, G.out_degree), PathCollection)[1].get_array().tolist() == [1, 1, 0]
    lines = layers(draw(G, G.A), LineCollection)[-1]
    assert lines.get_array().tolist() == [2, 5]
    assert lines.get_linewidth()[0] < lines.get_linewidth()[1]


def test_names_are_text_and_key_the_places():
    names = [r"$\nonsense{$", "<b>"]
    ax = draw(lg.Graph(graph("0-1"), labels=names), pos={"<b>": (5, 6), names[0]: (1, 2)})
    assert [(text.get_text(), *text.xy) for text in ax.texts] == [(names[0], 1, 2), ("<b>", 5, 6)]


@pytest.mark.parametrize("n", [4, 7])  # connected or not: the two layouts
def test_a_layout_is_repeatable_and_keeps_vertices_apart(n):
    G = graph("0-1:0 1-2:-2 2-3:3", n=n)
    first, second = (draw(G, pos=None).collections[2].get_offsets().tolist() for _ in range(2))
    assert first == second
    assert len({tuple(np.round(place, 2)) for place in first}) == n


@pytest.mark.parametrize("n", [0, 1, 3])
def test_no_edges(n):
    G = lg.Graph(gb.Matrix(float, n, n))
    for highlight in (None, [], G.A, G.out_degree):
        assert len(draw(G, highlight, pos=None).texts) == n


def test_a_new_figure_by_default():
    matplotlib.use("agg")
    from matplotlib import pyplot

    figure = lg.plot(graph("0-1")).figure
    assert figure is pyplot.gcf()
    pyplot.close(figure)


@pytest.mark.parametrize(
    ("highlight", "options", "error", "message"),
    [
        ([0, 2], {}, lg.GraphError, "0 -> 2, which G lacks"),
        ([0, 4], {}, IndexError, "out of range"),
        (["a"], {}, TypeError, "G.index"),
        (3.5, {}, TypeError, "not float"),
        (gb.Vector(int, 5), {}, lg.GraphError, "4 vertices"),
        (None, {"pos": [(0, 0)]}, lg.GraphError, "each of the 4"),
        (None, {"pos": [(0, np.nan)] * 4}, lg.GraphError, "finite"),
        (None, {"pos": "spring"}, lg.GraphError, "finite"),
        (None, {"pos": {0: (0, 0)}}, lg.GraphError, "vertex 1"),
    ],
)
def test_misuse_is_refused(highlight, options, error, message):
    with pytest.raises(error, match=message):
        draw(graph(SQUARE), highlight, **options)


def test_what_cannot_be_drawn(monkeypatch):
    G = graph(SQUARE)
    with pytest.raises(TypeError, match="AllPairs cannot be drawn"):
        draw(G, lg.all_pairs_shortest_paths(G))
    monkeypatch.setattr(places, "MOST_FOR_LAYOUT", 3)
    with pytest.raises(lg.GraphError, match="pos="):
        draw(G, pos=None)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        lg.plot(G)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def two_towns():
    return lg.Graph(graph("0-1 1-2 3-4", n=6), labels=[50, 40, 30, 20, 10, 0], named=True)


@pytest.mark.parametrize(
    ("highlight", "names"),
    [
        (lg.connected_components, [50, 20, 0]),
        (lambda G: lg.connected_components(G).dup(), [50, 20, 0]),
        (lambda G: lg.to_pandas(lg.louvain(G, seed=0), G), [50, 20, 0]),
        (lambda G: lg.to_pandas(lg.louvain(G, seed=0), G, vertex_values=True), [50, 20, 0]),
        (
            lambda G: as_groups(gb.Vector.from_dense([7, 7, 7, 1, 1, 2]), of_vertices=False),
            [7, 1, 2],
        ),
        (lambda G: pd.Series(list("$__aaa"), G.labels[::-1]), "a_$"),
        (lambda G: pd.Series([3, 3, 3, 1, 1, 2], dtype="category"), [3, 1, 2]),
        (lambda G: dict(zip(G.labels, "aaabbc", strict=True)), "abc"),
        (lambda G: [{20, 10}, {0}, {50, 40, 30}], [2, 0, 1]),
    ],
)
def test_groups_get_a_colour_each_and_a_legend(highlight, names):
    G = two_towns()
    ax = draw(G, highlight(G), pos=np.c_[range(6), range(6)])
    colours = [to_hex(colour) for colour in layers(ax, PathCollection)[-1].get_facecolor()]
    assert [colours.index(colour) for colour in colours] == [0, 0, 0, 3, 3, 5]
    assert legend(ax) == [f"{name} ({size})" for name, size in zip(names, [3, 2, 1], strict=True)]
    assert len(ax.figure.axes) == 1


def test_categories_can_be_asked_for_or_declined():
    G = two_towns()
    assert legend(draw(G, G.out_degree, categories=True, cmap="Set2")) == [
        "1 (4)",
        "2 (1)",
        "0 (1)",
    ]
    assert legend(draw(G, [5, 5, 5, 5, 5, 6], categories=True, cmap="turbo")) == ["5 (5)", "6 (1)"]
    assert len(draw(G, lg.connected_components(G), categories=False).figure.axes) == 2
    many = graph("0-1", n=30)
    assert legend(draw(many, lg.connected_components(many)))[-1] == "11 others (11)"


def test_a_series_is_placed_by_its_index():
    G = two_towns()
    points = layers(draw(G, pd.Series({10: 2.5, 50: 1.5, 0: None}, name="km")), PathCollection)[1]
    assert (vertices(points), points.get_array().tolist()) == ([0, 4], [1.5, 2.5])
    assert points.colorbar.ax.get_ylabel() == "km"
    assert vertices(layers(draw(G, lg.to_pandas(G.out_degree, G) > 1), PathCollection)[-1]) == [1]
    assert edges(layers(draw(G, pd.Series({(20, 10): 3})), LineCollection)[-1]) == [(3, 4)]


def test_routes():
    G = lg.Graph(graph(SQUARE), labels=[3, 2, 1, 0], named=True)
    route = lg.shortest_path(G, 3, 1)
    for shown in (route, route.vertices):
        assert edges(layers(draw(G, shown), LineCollection)[-1]) == [(0, 1), (1, 2)]
    assert edges(layers(draw(G.subgraph([1, 2, 3]), route), LineCollection)[-1]) == [(1, 0), (2, 1)]
    assert legend(draw(G, lg.k_shortest_paths(G, 3, 1, 2))) == ["length 3", "length 12"]


def test_a_large_graph_names_the_ends_of_a_route():
    G = lg.Graph.from_edges(range(60), range(1, 61))
    assert [text.get_text() for text in draw(G, lg.shortest_path(G, 5, 9)).texts] == ["5", "9"]


def test_the_graphs_own_coordinates():
    G = lg.Graph(graph("0>1 1>2"), coordinates={0: (4, 5), 1: (6, 7)})
    with pytest.warns(lg.GraphWarning, match="1 of 3 vertices have no coordinates"):
        ax = draw(G, [0, 1, 2], pos=None)
    assert [tuple(text.xy) for text in ax.texts] == [(4, 5), (6, 7)]


def test_a_flow_shows_its_direction_and_its_cut():
    G = graph("0-1:5 1-2:2")
    ax = draw(G, lg.maximum_flow(G, 2, 0))
    assert np.sign(layers(ax, Quiver)[0].U).tolist() == [-1, -1]
    assert vertices(layers(ax, PathCollection)[-1]) == [2]
