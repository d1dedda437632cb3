"""Graphs from tables in memory."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..errors import GraphError
from ..graph import Graph, label_list, plain
from ..grb import entry_point
from .advice import Settings
from .edges import Edges, Options
from .formats.frames import frame_edges
from .guessing.spellings import folded, respelled
from .sides import refuse_pair, two_sided
from .vertices import given_vertices, on_vertices


@entry_point
def from_table(
    table: Any,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    *,
    directed: bool = True,
    duplicates: str,
    spelling: str | None = None,
    two_way: str | int | None = None,
    one_way: str | int | None = None,
    vertices: Any = None,
    bipartite: bool = False,
) -> Graph:
    """What ``Graph.from_table`` does."""
    options = Options(
        weight, (source, target), spelling=spelling, two_way=two_way, one_way=one_way, keep=True
    ).for_direction(bool(directed))
    if plain.is_a(table, "pandas", "DataFrame") and source is None and _is_square(table):
        raise GraphError("this has the same names on both axes; use Graph(table) for a matrix")
    spell = folded if spelling == "loose" else list
    # A list of the vertices settles whether two spellings are two of them.
    spelling = spelling or (None if vertices is None else "exact")

    def arrange(edges: Edges) -> Edges:
        if bipartite:
            return two_sided(respelled(edges, spelling), vertices, spell)
        if vertices is None:
            return edges
        refuse_pair(vertices)
        edges = respelled(edges, spelling)
        return on_vertices(edges, given_vertices(vertices, label_list(edges.labels), spell), spell)

    edges = frame_edges(table, replace(options, follows_type=False), None, _ends_option, arrange)
    if vertices is None and not bipartite:
        edges = respelled(edges, spelling)
    if edges.weights is not None and not edges.weights.flags.owndata:  # the table may be edited
        edges = replace(edges, weights=edges.weights.copy())
    if options.direction is None:
        edges = replace(edges, directed=True)
    return edges.graph(bool(directed), duplicates, True, weight is not None)


def _is_square(table: Any) -> bool:
    names = list(table.columns)
    worded = any(isinstance(name, str) for name in names)
    return worded and len(table) == len(names) and set(table.index) == set(names)


def _ends_option(ends: Any) -> Settings:
    source, target = (..., ...) if ends is ... else ends
    return {"source": source, "target": target}
