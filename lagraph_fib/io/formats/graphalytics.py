"""Graphalytics: vertices in ``name.v``, edges in ``name.e``, direction in ``name.properties``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ...graph.numbering import number_ids
from ..edges import Edges, Options
from ..guessing.delimiters import COMMENT
from ..listing import Listing, lines_of
from ..notes import Notes
from ..tokens.names import Labels, number_names
from ..tokens.scanning import Scan
from ..tokens.source import stem_of, suffixes
from ..tokens.table import Table
from ..tokens.text import Text, open_text
from . import edge_list

_DIRECTED = re.compile(r"^([^#\n]*\bdirected[ \t]*=[ \t]*)(true|false)", re.I | re.M)


def _read_vertices(text: Text) -> Labels:
    table = Table(text, COMMENT)
    if plain := table.plain(1, {0: Scan.ids}):
        return number_ids(plain)[0]
    return number_names(table.cells([[0]], 1, lambda fields: None)[0])[0]


def read(text: Text, options: Options) -> Edges:
    stem = stem_of(text.name)
    if suffixes(text.name)[0] == ".v":
        vertex_file: Text | None = text
        if (edge_file := text.beside(stem, ".e", options.encoding)) is None:
            raise text.error(f"this lists only vertices, and {stem}.e is missing")
        text = edge_file
    else:
        vertex_file = text.beside(stem, ".v", options.encoding)
    if vertex_file is None:
        return edge_list.read(text, options)

    vertices = _read_vertices(vertex_file)
    if next(text.filled_lines(), None) is None:
        text = replace(text, content="from to\n")  # a graph without edges
    elif options.header is None:
        options = replace(options, header=False)
    edges = edge_list.read(text, replace(options, spelling="exact"))
    are_same = len(edges.labels) == len(vertices) and list(edges.labels) == list(vertices)
    if (notes := Notes.of(text, "#")).vertices is None and not are_same:
        edges = edges.among(vertices, vertex_file.name).zoned(notes.zones)
    properties = text.beside(stem, ".properties")
    if properties is not None and (said := _DIRECTED.search(properties.content)):
        edges = replace(edges, directed=said[2].lower() == "true")
    return edges


def write(listing: Listing, name: str) -> dict[Path, Iterable[str]]:
    """The three files. Properties that are there already stay, but for the direction."""
    graph = listing.graph
    labels = listing.labels() or list(range(graph.n))
    listing = listing.each_edge_once()
    notes = listing.notes(listing.written_type())
    plain = all(isinstance(label, int) for label in labels) and labels == sorted(labels)
    notes.directed, notes.vertices = None, None if plain else labels
    notes.zones = listing.zones(labels)
    cells = edge_list.spelled_cells(labels, spaced=True)

    stem, packing = stem_of(name), suffixes(name)[1]
    properties, value = Path(f"{stem}.properties"), str(graph.directed).lower()
    old = open_text(properties).content.rstrip("\n") + "\n" if properties.is_file() else ""
    new, found = _DIRECTED.subn(rf"\g<1>{value}", old)
    edges = lines_of(cells[listing.tails], cells[listing.heads], listing.weights)
    return {
        Path(f"{stem}.e{packing}"): chain(notes.lines("#"), edges),
        Path(f"{stem}.v{packing}"): lines_of(cells),
        properties: [new if found else f"{old}graph.{Path(stem).name}.directed = {value}\n"],
    }
