"""What stands out in a plot, from whatever was passed as its ``highlight``."""

from __future__ import annotations

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from graphblas import Matrix, dtypes
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import PreparedGraph, arrays, groups, plain, selections
from ..graph.layout import Draw
from ..graph.results import Result
from ..graph.wording import counted, number
from ..grb import INT64_MAX, Indices
from ..paths.route import Route
from . import display


def _no_vertices() -> Indices:
    return np.empty(0, np.int64)


@dataclass
class Overlay:
    """``scores`` are those of ``scored`` if it has any, else of the edges.

    With ``group_names``, each score is a position in that list.
    """

    tails: Any = field(default_factory=_no_vertices)
    heads: Any = field(default_factory=_no_vertices)
    picked: Any = field(default_factory=_no_vertices)
    scored: Any = field(default_factory=_no_vertices)
    scores: Any = None
    title: str = "score"
    is_one_way: bool = False  # the edges have a direction even if the graph's have none
    group_names: list[str] | None = None
    paths: list[tuple[Indices, str]] = field(default_factory=list)  # each with its caption


def overlay_of(G: PreparedGraph, highlight: Any, categories: bool | None) -> Overlay:
    if highlight is None:
        return Overlay()
    if isinstance(highlight, Route):
        return Overlay(paths=[_path(G, highlight)])
    if isinstance(highlight, Result):
        return _of_result(G, highlight)
    if plain.is_graphblas(highlight, 2):
        return _of_edges(*_entries(G, arrays.sparse_matrix(highlight)))
    if isinstance(highlight, Set):
        return Overlay(picked=G.naming.indices(highlight, "vertex"))
    if selections.is_mask(highlight):
        return _of_mask(G, highlight)
    if plain.is_a(highlight, "pandas", "Series") and highlight.index.nlevels == 2:
        return _of_pairs(G, highlight.dropna())
    if isinstance(highlight, (list, tuple, range, np.ndarray)) and categories is None:
        if (listed := _of_list(G, highlight)) is not None:
            return listed
    elif not (isinstance(highlight, (Mapping, list, tuple)) or hasattr(highlight, "dtype")):
        raise TypeError(
            "highlight must be a path, a set, a Vector, a Series, a Matrix or a result, "
            f"not {type(highlight).__name__}"
        )
    return _of_values(G, highlight, categories)


def _of_mask(G: PreparedGraph, mask: Any) -> Overlay:
    if mask.parent.ndim == 1:
        return Overlay(picked=arrays.vertex_set(mask, G.naming, "highlight"))
    tails, heads, _ = arrays.selected_edges(G.edges, mask, G.naming, "the highlight").to_coo()
    return Overlay(tails.astype(np.int64), heads.astype(np.int64))


def _of_list(G: PreparedGraph, items: Any) -> Overlay | None:
    """A path, several paths, or sets of vertices. ``None`` for an array of values."""
    if isinstance(items, np.ndarray):
        is_path = items.dtype.kind not in "bf"
        return Overlay(paths=[_path(G, items)]) if is_path else None
    if len(items) and all(isinstance(item, (list, Route)) for item in items):
        return Overlay(paths=[_path(G, item) for item in items])
    if len(items) and all(isinstance(item, Set) and not G.naming.has(item) for item in items):
        members = [G.naming.indices(item, "vertex") for item in items]
        numbers = np.repeat(np.arange(len(items)), list(map(len, members)))
        return _grouped(np.concatenate(members), numbers, str)
    return Overlay(paths=[_path(G, items)])


def _path(G: PreparedGraph, given: Any) -> tuple[Indices, str]:
    if not isinstance(given, Route):
        path, caption = G.naming.indices(given, "a path's vertex"), ""
    else:
        path, caption = given._indices, f"length {number(given.length)}"
        if given._labels is not None and G.naming.labels is not None:  # G may be a subgraph
            path = np.array([G.naming.find(given._labels[vertex]) for vertex in path], np.int64)
        path = G.naming.by_index().indices(path, "a route's vertex")
    for tail, head in pairwise(path.tolist()):
        if G.entries.get(tail, head) is None:  # under max_min, +inf is an edge
            raise GraphError(
                f"the path takes {G.naming.edge(tail, head)}, which G lacks; to pick vertices, "
                "pass a set, and to colour them, say categories=True or False",
                vertices=[tail, head],
                _naming=G.naming,
            )
    return path, caption or counted(max(len(path) - 1, 0), "edge", "edges")


def _of_values(G: PreparedGraph, given: Any, categories: bool | None) -> Overlay:
    if plain.is_graphblas(given, 1) and given.size != G.naming.size:
        raise GraphError(f"the highlight has size {given.size:,}, and G has {_places(G)}")
    vertices, values = arrays.vertex_entries(given, G.naming, "the highlight", spare=True)
    order = np.argsort(vertices)
    vertices, values = vertices[order], values[order]
    if values.dtype == object:
        values = plain.exact(values.tolist())
    if values.dtype == bool and not categories:
        return Overlay(picked=vertices[values])
    by_vertex = groups.names_groups(given, of_vertices=True) or _names_least_member(G, values)
    if categories is None:
        categories = (
            by_vertex
            or groups.names_groups(given, of_vertices=False)
            or not all(map(plain.is_real, values[:1] if values.dtype != object else values))
            or plain.is_a(getattr(given, "dtype", None), "pandas", "CategoricalDtype")
            or _names_least_member(G, _as_vertices(G, values))
        )
    if categories:
        is_renamed = by_vertex and not G.naming.is_compacted  # else the values are the names
        overlay = _grouped(vertices, values, G.naming.text if is_renamed else str)
    else:
        overlay = Overlay(scored=vertices, scores=plain.real_numbers(values, "scores"))
    if plain.is_a(given, "pandas", "Series") and given.name is not None:
        overlay.title = str(given.name)
    return overlay


def _names_least_member(G: PreparedGraph, values: NDArray[Any]) -> bool:
    """Whether each vertex has the least vertex of its group, as copied components have."""
    if values.dtype.kind not in "iu" or len(values) != G.n:
        return False
    in_range = ((values >= 0) & (values <= np.arange(G.n))).all()
    return bool(in_range and (values[values] == values).all() and len(np.unique(values)) < G.n)


def _as_vertices(G: PreparedGraph, labels: NDArray[Any]) -> Indices:
    """The vertices that the values name, as after ``to_pandas(vertex_values=True)``; or none."""
    if labels.dtype.kind not in "iu" or not all(map(G.naming.has, names := labels.tolist())):
        return _no_vertices()
    return np.array([G.naming.find(name) for name in names], np.int64)


def _grouped(vertices: Indices, values: NDArray[Any], text: Any) -> Overlay:
    """Groups numbered from the largest."""
    members: dict[Any, list[int]] = {}
    for position, value in enumerate(values.tolist()):
        members.setdefault(value, []).append(position)
    ranked = sorted(members, key=lambda value: -len(members[value]))
    ranks = np.empty(len(values), np.int64)
    for rank, value in enumerate(ranked):
        ranks[members[value]] = rank
    names = [display.one_line(text(value)) for value in ranked]
    return Overlay(scored=vertices, scores=ranks, title="group", group_names=names)


def _of_edges(tails: Indices, heads: Indices, values: NDArray[Any]) -> Overlay:
    if values.dtype == bool:
        return Overlay(tails[values], heads[values])
    order = np.argsort(values)  # the highest are drawn last
    return Overlay(tails[order], heads[order], scores=values[order])


def _of_pairs(G: PreparedGraph, series: Any) -> Overlay:
    """A Series with a row an edge, as ``to_pandas`` makes of a Matrix."""
    levels = (series.index.get_level_values(level) for level in (0, 1))
    tails, heads = (np.array([G.naming.find(end) for end in ends], np.int64) for ends in levels)
    overlay = _of_edges(tails, heads, arrays.weight_array(series, "scores"))
    overlay.title = overlay.title if series.name is None else str(series.name)
    return overlay


def _of_result(G: PreparedGraph, result: Result) -> Overlay:
    drawn = {c: entries for c, entries in result._layout.present(result).items() if c.draw}
    if not drawn:
        raise TypeError(f"{type(result).__name__} cannot be drawn; pass one path or one Vector")
    overlay = Overlay()
    for column, entries in drawn.items():
        *ends, values = _entries(G, entries, column.of_vertices)
        chosen = values if entries.dtype == dtypes.BOOL else slice(None)
        if column.draw is Draw.TREE:
            is_root = ends[0] == values
            overlay.tails, overlay.heads = values[~is_root], ends[0][~is_root]
            overlay.picked = ends[0][is_root]
        elif column.draw is Draw.PICKS and isinstance(entries, Matrix):
            overlay.tails, overlay.heads = (end[chosen] for end in ends)
        elif column.draw is Draw.PICKS:
            overlay.picked = ends[0][chosen]
        elif isinstance(entries, Matrix):
            edges = _of_edges(*ends, values)  # type: ignore[call-arg]
            overlay.tails, overlay.heads, overlay.scores = edges.tails, edges.heads, edges.scores
            overlay.title, overlay.is_one_way = column.heading, True
        else:
            overlay.scored, overlay.scores, overlay.title = ends[0], values, column.heading
    if (semiring := getattr(result, "_semiring", None)) is not None:
        # Under min and max a source's value is unbounded, and would flatten the colours.
        is_bounded = ~np.isin(overlay.scores, (np.inf, -np.inf, INT64_MAX, -INT64_MAX - 1))
        overlay.picked = np.union1d(overlay.picked, overlay.scored[~is_bounded])
        overlay.scored, overlay.scores = overlay.scored[is_bounded], overlay.scores[is_bounded]
        overlay.title = f"value under {semiring}"
    return overlay


def _places(G: PreparedGraph) -> str:
    return f"{G.naming.size:,} {'indices' if G.naming.is_compacted else 'vertices'}"


def _entries(G: PreparedGraph, result: Any, of_vertices: bool = False) -> Any:
    if any(size != G.naming.size for size in result.shape):
        raise GraphError(f"the highlight has shape {result.shape}, and G has {_places(G)}")
    G.naming.require_vertices(result, "an entry of the highlight")
    *indices, values = G.naming.inside(result, of_vertices=of_vertices).to_coo()
    return *(index.astype(np.int64) for index in indices), values
