"""Draws a graph with Matplotlib, and routes, a tree, groups or scores over it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from graphblas import binary, dtypes
from numpy.typing import ArrayLike, NDArray

from ..extras import import_extra
from ..graph import GraphLike, PreparedGraph, prepare
from ..graph.matrices import entries_by_row
from ..graph.wording import counted, number
from ..grb import entry_point
from ..heaps.base import Heap
from . import display
from .heap_plot import plot_heap
from .overlay import Overlay, overlay_of
from .places import places_for

# Beyond these, text and arrowheads cover each other in a figure of the usual size.
MOST_NAMES, MOST_WEIGHTS, MOST_ARROWS, MOST_IN_LEGEND = 40, 40, 300, 18
EDGE, VERTEX, ACCENT, INK = "#b6bec8", "#8793a0", "#d9480f", "#1f2933"
_AS_TEXT = {"parse_math": False, "usetex": False}  # a name is text, even with dollar signs

_import = partial(import_extra, extra="plot", user="plot")


@entry_point
def plot(
    G: GraphLike | Heap,
    highlight: object = None,
    *,
    pos: ArrayLike | Mapping[Any, ArrayLike] | None = None,
    ax: Any = None,
    labels: bool | None = None,
    weights: bool | None = None,
    cmap: Any = None,
    categories: bool | None = None,
) -> Any:
    """Draw a graph, with routes, a tree, groups or scores over it; or draw a heap.

    This needs the ``plot`` extra. It takes O(m + n) time if the vertices have positions, and
    O(n²) or more to lay a graph out.

    Parameters
    ----------
    G : GraphLike or Heap
        The graph to draw. Of a heap, the trees are drawn as far as they fit, and only ``ax``
        applies.
    highlight : object, optional
        What to draw over the graph. Its type decides how:

        - A ``Route``, or a list or array of vertices, is a path, whose steps must be edges. A
          list of those gets a colour each, and a legend.
        - A set, or a BOOL Vector or Series, picks vertices.
        - Components, communities, a colouring, a Series or dict of text, or a list of sets are
          groups, with a legend. The 18 largest get a colour each.
        - Any other Vector, Series or dict colours the vertices, with a colour bar.
        - The result of a search colours the vertices by distance, level or preorder. If it has
          parents, it also shows the tree, and a ring round each source.
        - A ``SpanningForest`` or a BOOL Matrix picks edges.
        - A flow sets the colours and widths of its arcs. Rings mark the source's side of a cut.
        - Any other Matrix, or a Series by pairs of vertices, sets the colours and widths of the
          edges, with a colour bar.
    pos : array_like or dict, optional
        The (x, y) of each vertex: n rows, or a dict by label. By default ``G.coordinates``, or
        else a NetworkX layout, for up to 2,000 vertices.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, those of a new figure.
    labels : bool, optional
        Whether to write the names of the vertices. By default they are written for up to 40
        vertices, and beyond that only at the ends of paths.
    weights : bool, optional
        Whether to write the weights of the edges. By default they are written for up to 40 edges.
    cmap : str or matplotlib.colors.Colormap, optional
        The colours of scores or groups. By default ``viridis`` for vertices, ``plasma_r`` for
        edges and ``tab20`` for groups.
    categories : bool, optional
        Whether the values of the vertices name groups, and get a legend in place of a colour bar.
        By default they do if they are text, components, communities or a colouring. If this is
        given, a list holds a value for each vertex, and is not a path.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    See Also
    --------
    to_pandas : Show a result as a table.

    Notes
    -----
    A directed graph of up to 300 arcs gets arrowheads. Two opposite arcs of equal weight are drawn
    as one plain edge. Self-loops are not drawn. Nor are vertices without coordinates, which get a
    warning.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from matplotlib.figure import Figure
    >>> G = lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 1, 5])
    >>> route = lg.shortest_path(G, "a", "c")
    >>> ax = lg.plot(G, route, ax=Figure().subplots(), weights=False)
    >>> [text.get_text() for text in ax.texts]
    ['a', 'b', 'c']
    """
    if isinstance(G, Heap):
        options = highlight, pos, labels, weights, cmap, categories
        if any(option is not None for option in options):
            raise TypeError("the plot of a heap takes no option but ax")
        return plot_heap(G, ax)
    G = prepare(G)
    _import("matplotlib")
    overlay = overlay_of(G, highlight, categories)
    tails, heads, values, one_way = _edges_once(G)
    xy = places_for(G, pos, tails, heads)
    if ax is None:
        ax = _import("matplotlib.pyplot").subplots(figsize=(8, 6), layout="constrained")[1]
    spacing = float(np.clip(60 / np.sqrt(G.n + 1), 0.6, 10))  # a vertex's diameter, in points
    faint = {"color": EDGE, "linewidths": 0.3 + spacing / 10, "zorder": 1}
    for kind, arrows in ((one_way, _has_arrows(G)), (~one_way, False)):
        _draw_edges(ax, xy[tails[kind]], xy[heads[kind]], arrows, **faint)
    ax.scatter(*xy.T, s=(0.8 * spacing) ** 2, color=VERTEX, linewidths=0, zorder=2)
    if overlay.paths:
        _draw_paths(ax, G, overlay.paths, xy, spacing, cmap)
    elif overlay.group_names is not None:
        _draw_groups(ax, overlay, (tails, heads), xy, spacing, cmap)
    else:
        _draw_marks(ax, G, overlay, xy, spacing, cmap)
    written: Any = range(G.n)
    if not labels and (labels is not None or G.n > MOST_NAMES):
        written = [] if labels is not None else sorted(_ends(overlay.paths))
    names = [display.name(G.naming.labels, vertex) for vertex in written]
    above = (0, max(0.7 * spacing, 4) + 3)
    _write(ax, names, xy[list(written)], xytext=above, va="bottom", color=INK, size=9)
    few_weights = len(values) <= MOST_WEIGHTS and G.A.dtype != dtypes.BOOL
    if weights or (weights is None and few_weights):
        along = np.where(one_way, 0.4, 0.5)[:, None]  # off the middle: opposite arcs both show
        places = (1 - along) * xy[tails] + along * xy[heads]
        numbers = [number(value, 3) for value in (values * 1).tolist()]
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
    tails, heads, values = entries_by_row(once := A.dup(mask=~back.V))
    one_way = once.apply("one").new(bool)
    one_way(binary.land) << one_way.ewise_mult(two_way, binary.ne)
    return tails, heads, values, entries_by_row(one_way)[2]


def _has_arrows(G: PreparedGraph) -> bool:
    return G.directed and G.simple.nvals <= MOST_ARROWS


def _ends(paths: list[Any]) -> set[int]:
    return {int(end) for path, _ in paths for end in (*path[:1], *path[-1:])}


def _palette(count: int, cmap: Any) -> Any:
    """Colours that differ, the strong ones first; by default, no grey and at most 18."""
    matplotlib = _import("matplotlib")
    if cmap is None:
        pairs = np.delete(np.reshape(matplotlib.colormaps["tab20"](range(20)), (10, 2, 4)), 7, 0)
        return pairs.transpose(1, 0, 2).reshape(-1, 4)[:count]
    colours = matplotlib.colormaps.get_cmap(cmap)
    is_listed = colours.N <= 20  # as the qualitative maps are
    return colours(np.arange(min(count, colours.N)) if is_listed else np.linspace(0, 1, count))


def _draw_paths(
    ax: Any, G: PreparedGraph, paths: list[Any], xy: Any, spacing: float, cmap: Any
) -> None:
    """The first path is on top and thinnest, so that a shared edge shows every colour."""
    colours = [ACCENT] if len(paths) == 1 else _palette(len(paths), cmap)
    width, entries = 1.2 + spacing / 6 + (G.n > MOST_NAMES), []
    for k, (path, caption) in enumerate(paths):
        colour = colours[k % len(colours)]
        style = {"linewidths": width + 2.5 * min(k, 4), "zorder": 3 - k / len(paths)}
        _draw_edges(ax, xy[path[:-1]], xy[path[1:]], _has_arrows(G), color=colour, **style)
        entries.append((caption, {"color": colour, "linewidth": 3}))
    picked = paths[0][0] if len(paths) == 1 and G.n <= MOST_NAMES else sorted(_ends(paths))
    dot = {"color": ACCENT if len(paths) == 1 else INK, "linewidths": 0, "zorder": 5}
    ax.scatter(*xy[picked].T, s=max(1.2 * spacing, 8) ** 2, **dot)
    if len(paths) > 1:
        _legend(ax, entries[:MOST_IN_LEGEND], None)


def _draw_groups(
    ax: Any, overlay: Overlay, edges: tuple[Any, Any], xy: Any, spacing: float, cmap: Any
) -> None:
    """The largest groups get a colour each, as do the edges within them. The rest stay grey."""
    names, ranks = overlay.group_names or [], overlay.scores
    colours = _palette(len(names), cmap)
    rank = np.full(len(xy), len(colours))
    rank[overlay.scored] = np.minimum(ranks, len(colours))
    inside = (rank[edges[0]] == rank[edges[1]]) & (rank[edges[0]] < len(colours))
    tails, heads = edges[0][inside], edges[1][inside]
    alpha = min(0.6, 1.5 * len(xy) / (len(tails) + 1) + 0.05)  # many would hide the vertices
    tint = {"color": colours[rank[tails]], "alpha": alpha, "linewidths": 0.4 + spacing / 8}
    _draw_edges(ax, xy[tails], xy[heads], False, zorder=1.5, **tint)
    shown = np.flatnonzero(rank < len(colours))
    size = (1.4 * spacing) ** 2
    ax.scatter(*xy[shown].T, s=size, color=colours[rank[shown]], linewidths=0, zorder=4)
    sizes, dot = np.bincount(ranks), {"marker": "o", "linestyle": ""}
    entries = [
        (f"{name} ({size:,})", {"color": colour, **dot})
        for name, size, colour in zip(names[:MOST_IN_LEGEND], sizes, colours, strict=False)
    ]
    if rest := len(names) - len(colours):
        others = f"{counted(rest, 'other', 'others')} ({sizes[len(colours) :].sum():,})"
        entries.append((others, {"color": VERTEX, **dot}))
    _legend(ax, entries, f"{overlay.title} (size)")


def _legend(ax: Any, entries: list[tuple[str, dict[str, Any]]], title: str | None) -> None:
    handles = [_import("matplotlib.lines").Line2D([], [], **style) for _, style in entries]
    beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False, "fontsize": 9}
    legend = ax.legend(handles, [" "] * len(entries), title=title, **beside)
    # Set afterwards, or a name with a leading underscore would be left out.
    for text, (name, _) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=name, **_AS_TEXT)
    legend.get_title().set(**_AS_TEXT)


def _draw_marks(
    ax: Any, G: PreparedGraph, overlay: Overlay, xy: Any, spacing: float, cmap: Any
) -> None:
    starts, ends, width = xy[overlay.tails], xy[overlay.heads], 1.2 + spacing / 6
    arrows = _has_arrows(G) or (overlay.is_one_way and len(starts) <= MOST_ARROWS)
    draw_edges = partial(_draw_edges, ax, starts, ends, arrows)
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
        ax.figure.colorbar(coloured, ax=ax, shrink=0.7).set_label(overlay.title, **_AS_TEXT)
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
            color=style.get("color", INK),  # on a wide line, a head of its colour would not show
            zorder=style["zorder"],
            **head,
        )
    return lines


def _write(ax: Any, texts: list[str], places: Any, **style: Any) -> None:
    halo = [_import("matplotlib.patheffects").withStroke(linewidth=3, foreground="white")]
    style |= {"textcoords": "offset points", "ha": "center", "path_effects": halo, "zorder": 6}
    for text, place in zip(texts, places, strict=True):
        if np.isfinite(place).all():
            ax.annotate(text, place, **_AS_TEXT, **style)
