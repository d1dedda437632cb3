"""Draws a graph with Matplotlib, and a path, a tree or scores over it."""

from __future__ import annotations

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes
from numpy.typing import NDArray

from ..errors import GraphError
from ..extras import import_extra
from ..graph import PreparedGraph, prepare
from ..graph.layout import Draw
from ..graph.results import Result
from . import display

# Beyond these, text and arrowheads cover each other in a figure of the usual size.
MOST_NAMES, MOST_WEIGHTS, MOST_ARROWS = 40, 40, 300
# NetworkX's layouts are quadratic. At these sizes Kamada-Kawai takes 3 s, and springs 15 s.
MOST_FOR_KAMADA_KAWAI, MOST_FOR_LAYOUT = 400, 2000
EDGE, VERTEX, ACCENT, INK = "#b6bec8", "#8793a0", "#d9480f", "#1f2933"

_import = partial(import_extra, extra="plot", user="plot")


def _no_vertices() -> NDArray[np.int64]:
    return np.empty(0, np.int64)


@dataclass
class _Overlay:
    """What stands out. ``scores`` are those of ``scored`` if it has any, else of the edges."""

    tails: Any = field(default_factory=_no_vertices)
    heads: Any = field(default_factory=_no_vertices)
    picked: Any = field(default_factory=_no_vertices)
    scored: Any = field(default_factory=_no_vertices)
    scores: Any = None
    title: str = "score"


def plot(
    G: Any,
    highlight: Any = None,
    *,
    pos: Any = None,
    ax: Any = None,
    labels: bool | None = None,
    weights: bool | None = None,
    cmap: Any = None,
) -> Any:
    """Draw a graph, with a path, a tree, a set or scores over it. Self-loops are not drawn.

    It takes O(m + n) time with ``pos``, and O(n²) or more to lay a graph out.

    Parameters
    ----------
    G : PreparedGraph, or anything that Graph takes
    highlight : optional
        A list of vertices is a path; a set or a BOOL Vector picks vertices; any other Vector
        colours them. A search's result shows its distances, and its tree if it has parents. A
        ``SpanningForest`` or a BOOL Matrix picks edges; any other Matrix colours them.
    pos : array or dict, optional
        The (x, y) of each vertex: n rows, or a dict by label. Needed beyond 2,000 vertices.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.
    labels, weights : bool, optional
        Whether to write the vertices' names and the edges' weights. By default, if they are few.
    cmap : str or Colormap, optional
        The colours of scores.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from matplotlib.figure import Figure
    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 1, 5], labels=["a", "b", "c"])
    >>> route = lg.dijkstra(G, 0, target=2).path_to(2)
    >>> ax = lg.plot(G, route, ax=Figure().subplots(), weights=False)
    >>> [text.get_text() for text in ax.texts]
    ['a', 'b', 'c']
    """
    G = prepare(G)
    _import("matplotlib")
    overlay = _overlay(G, highlight)
    tails, heads, values, one_way = _edges_once(G)
    xy = _layout(G.n, tails, heads) if pos is None else _positions(G, pos)
    if ax is None:
        ax = _import("matplotlib.pyplot").subplots(figsize=(8, 6), layout="constrained")[1]
    spacing = float(np.clip(60 / np.sqrt(G.n + 1), 0.6, 10))  # a vertex's diameter, in points
    faint = {"color": EDGE, "linewidths": 0.3 + spacing / 10, "zorder": 1}
    for kind, arrows in ((one_way, _has_arrows(G)), (~one_way, False)):
        _draw_edges(ax, xy[tails[kind]], xy[heads[kind]], arrows, **faint)
    ax.scatter(*xy.T, s=(0.8 * spacing) ** 2, color=VERTEX, linewidths=0, zorder=2)
    _draw_overlay(ax, G, overlay, xy, spacing, cmap)
    if labels or (labels is None and G.n <= MOST_NAMES):
        names = [display.name(G.naming.labels, vertex) for vertex in range(G.n)]
        _write(ax, names, xy, xytext=(0, 0.7 * spacing + 3), va="bottom", color=INK, size=9)
    few_weights = len(values) <= MOST_WEIGHTS and G.A.dtype != dtypes.BOOL
    if weights or (weights is None and few_weights):
        along = np.where(one_way, 0.4, 0.5)[:, None]  # off the middle: opposite arcs both show
        places = (1 - along) * xy[tails] + along * xy[heads]
        numbers = [display.number(value, 3) for value in (values * 1).tolist()]
        _write(ax, numbers, places, xytext=(0, 0), va="center", color="#52606d", size=8)
    ax.margins(0.07)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


def _edges_once(G: PreparedGraph) -> tuple[Any, Any, Any, NDArray[np.bool_]]:
    """Tails, heads, weights, and which edges go one way. Equal opposite arcs are one edge."""
    A = G.simple
    two_way = A.ewise_mult(A.T, binary.eq).new()
    back = two_way.select("tril").new()
    tails, heads, values = (once := A.dup(mask=~back.V)).to_coo()
    one_way = once.apply("one").new(bool)
    one_way(binary.land) << one_way.ewise_mult(two_way, binary.ne)
    return tails, heads, values, one_way.to_coo()[2]


def _has_arrows(G: PreparedGraph) -> bool:
    return G.directed and G.simple.nvals <= MOST_ARROWS


def _overlay(G: PreparedGraph, highlight: Any) -> _Overlay:
    if highlight is None:
        return _Overlay()
    if isinstance(highlight, Result):
        return _result_overlay(G, highlight)
    if isinstance(highlight, Vector):
        vertices, values = _entries(G, highlight)
        if highlight.dtype == dtypes.BOOL:
            return _Overlay(picked=vertices[values])
        return _Overlay(scored=vertices, scores=values)
    if isinstance(highlight, Matrix):
        tails, heads, values = _entries(G, highlight)
        if highlight.dtype == dtypes.BOOL:
            return _Overlay(tails[values], heads[values])
        order = np.argsort(values)  # the highest are drawn last
        return _Overlay(tails[order], heads[order], scores=values[order])
    if isinstance(highlight, Set):
        return _Overlay(picked=G.naming.indices(highlight, "vertex"))
    if not isinstance(highlight, (list, tuple, range, np.ndarray)):
        raise TypeError(
            "highlight must be a path, a set, a Vector, a Matrix or a result, "
            f"not {type(highlight).__name__}"
        )
    path = G.naming.indices(highlight, "a path's vertex")
    for tail, head in pairwise(path.tolist()):
        if (tail, head) not in G.edges:
            raise GraphError(
                f"the path takes {G.naming.edge(tail, head)}, which G lacks; "
                "to pick vertices, pass a set"
            )
    return _Overlay(path[:-1], path[1:], picked=path if G.n <= MOST_NAMES else _ends(path))


def _ends(path: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.concatenate([path[:1], path[-1:]])


def _result_overlay(G: PreparedGraph, result: Result) -> _Overlay:
    drawn = {c: entries for c, entries in result._layout.present(result).items() if c.draw}
    if not drawn:
        raise TypeError(f"{type(result).__name__} cannot be drawn; pass one path or one Vector")
    overlay = _Overlay()
    for column, entries in drawn.items():
        *ends, values = _entries(G, entries)
        if column.draw is Draw.TREE:
            source = ends[0] == values
            overlay.tails, overlay.heads = values[~source], ends[0][~source]
            overlay.picked = ends[0][source]
        elif isinstance(entries, Matrix):
            overlay.tails, overlay.heads = ends
        else:
            overlay.scored, overlay.scores, overlay.title = ends[0], values, column.heading
    return overlay


def _entries(G: PreparedGraph, result: Vector | Matrix) -> Any:
    if any(size != G.n for size in result.shape):
        raise GraphError(f"the highlight has shape {result.shape}, and G has {G.n:,} vertices")
    *indices, values = result.to_coo()
    return *(index.astype(np.int64) for index in indices), values


def _positions(G: PreparedGraph, pos: Any) -> NDArray[np.float64]:
    if isinstance(pos, Mapping):
        names = range(G.n) if G.naming.labels is None else G.naming.labels
        for name in names:
            if name not in pos:
                raise GraphError(f"pos has no place for the vertex {name!r}")
        pos = [pos[name] for name in names]
    try:
        xy = np.asarray(pos, float) if len(pos) else np.empty((0, 2))
    except (TypeError, ValueError):
        xy = np.empty(0)
    if xy.shape != (G.n, 2) or not np.isfinite(xy).all():
        raise GraphError(f"pos must give a finite (x, y) for each of the {G.n:,} vertices")
    return xy


def _layout(n: int, tails: Any, heads: Any) -> NDArray[np.float64]:
    """The same on every run. Weights play no part, since they may be zero or negative."""
    if n > MOST_FOR_LAYOUT:
        raise GraphError(f"{n:,} vertices are too many to lay out; give their places with pos=")
    nx = _import("networkx")
    _import("scipy")
    graph = nx.empty_graph(n)
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), strict=True))
    if 1 < n <= MOST_FOR_KAMADA_KAWAI and nx.is_connected(graph):
        places = nx.kamada_kawai_layout(graph)
    else:
        places = nx.spring_layout(graph, seed=0, method="energy")
    return np.array([places[vertex] for vertex in range(n)]).reshape(n, 2)


def _draw_overlay(
    ax: Any, G: PreparedGraph, overlay: _Overlay, xy: Any, spacing: float, cmap: Any
) -> None:
    starts, ends, width = xy[overlay.tails], xy[overlay.heads], 1.2 + spacing / 6
    draw_edges = partial(_draw_edges, ax, starts, ends, _has_arrows(G))
    coloured = None
    if len(overlay.scored):
        colours = {"c": overlay.scores, "cmap": cmap or "viridis", "linewidths": 0}
        coloured = ax.scatter(*xy[overlay.scored].T, s=(1.4 * spacing) ** 2, zorder=4, **colours)
        if len(starts):  # an edge of the tree takes the colour of the vertex that it leads to
            reached = overlay.scores[np.searchsorted(overlay.scored, overlay.heads)]
            draw_edges(color=coloured.to_rgba(reached), linewidths=0.8 * width, zorder=3)
    elif overlay.scores is not None and len(starts):
        norm = _import("matplotlib.colors").Normalize()
        share = np.clip(np.ma.filled(norm(np.ma.masked_invalid(overlay.scores)), 1), 0, 1)
        colours = {"array": overlay.scores, "cmap": cmap or "plasma_r"}
        widths = width * (0.6 + 2 * share)
        coloured = draw_edges(linewidths=widths, zorder=1.5, **colours)
    else:
        draw_edges(color=ACCENT, linewidths=width, zorder=3)
    if coloured is not None:
        ax.figure.colorbar(coloured, ax=ax, shrink=0.7, label=overlay.title)
    few = len(overlay.picked) <= MOST_NAMES
    size = max(1.2 * spacing, 8 * few) ** 2
    if coloured is None:
        ax.scatter(*xy[overlay.picked].T, s=size, color=ACCENT, linewidths=0, zorder=5)
    else:  # a ring, which leaves the colour to be seen
        ring = {"facecolors": "none", "edgecolors": ACCENT, "linewidths": 2}
        ax.scatter(*xy[overlay.picked].T, s=2 * size, zorder=5, **ring)


def _draw_edges(ax: Any, starts: Any, ends: Any, arrows: bool, **style: Any) -> Any:
    segments = np.stack([starts, ends], axis=1)
    lines = _import("matplotlib.collections").LineCollection(segments, capstyle="round", **style)
    ax.add_collection(lines, autolim=False)
    if arrows and len(starts):
        step = ends - starts
        direction = step / np.maximum(np.hypot(*step.T), np.finfo(float).tiny)[:, None]
        # An arrow as long as its head is a head alone, of one size whatever the axes' scale.
        head = {"width": 0.01, "headwidth": 9, "headlength": 12, "headaxislength": 10, "scale": 8}
        ax.quiver(
            *(starts + 0.72 * step).T,
            *direction.T,
            units="inches",
            pivot="middle",
            color=style["color"] if "color" in style else lines.to_rgba(style["array"]),
            zorder=style["zorder"],
            **head,
        )
    return lines


def _write(ax: Any, texts: list[str], places: Any, **style: Any) -> None:
    halo = [_import("matplotlib.patheffects").withStroke(linewidth=3, foreground="white")]
    plain = {"parse_math": False, "usetex": False}  # a name is text, even with dollar signs
    style |= {"textcoords": "offset points", "ha": "center", "path_effects": halo, "zorder": 6}
    for text, place in zip(texts, places, strict=True):
        ax.annotate(text, place, **plain, **style)
