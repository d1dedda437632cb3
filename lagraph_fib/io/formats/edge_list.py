"""Edge lists: SNAP's, KONECT's and NetworkX's, and CSV or TSV with named vertices."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import GraphError
from ..edges import Edges, Options
from ..guessing.delimiters import MARKS, open_table, without_attributes
from ..guessing.doubts import (
    warn_of_hashtags,
    warn_of_header,
    warn_of_matrix,
    warn_of_second_header,
    warn_of_thousands,
)
from ..guessing.header import words_of
from ..guessing.layout import Layout, find_layout
from ..listing import Listing, lines_of
from ..notes import Notes
from ..tokens.names import Labels, as_fields, is_whole, number_ids, number_names, spelled
from ..tokens.numbers import to_weights
from ..tokens.scanning import Scan
from ..tokens.table import Pick
from ..tokens.text import Text

# KONECT's "% sym unweighted", Network Repository's "% directed", SNAP's "# Undirected graph: ..."
_KIND = re.compile(
    r"(sym|asym|bip|bipartite|directed|undirected)(?:\s+graph\b.*|\s+\w*(?:weighted|signed)"
    r"|\s+(?:positive|dynamic)|)[\s,;]*",
    re.IGNORECASE,
)


def read(text: Text, options: Options) -> Edges:
    edges, kind = read_pairs(text, options)
    return _two_sided(edges) if kind == "bip" else edges


def read_pairs(text: Text, options: Options) -> tuple[Edges, str]:
    """The edges with both columns in one set of names, and the kind that a comment declares."""
    notes = Notes.of(text, MARKS)
    kinds = (_KIND.fullmatch(comment) for _, comment in text.preamble(MARKS))
    kind = next((match[1].lower() for match in kinds if match), "")
    attribute = options.weight if isinstance(options.weight, str) else "weight"
    if bare := without_attributes(text, attribute):
        named = isinstance(options.weight, str)
        text, options = bare, replace(options, weight=3 if named else options.weight, header=False)

    layout = find_layout(open_table(text, options.delimiter), options)
    literal = any(isinstance(label, str) for label in notes.vertices or ())
    edges = (not literal and _plain(layout, options)) or _worded(layout, options, literal)
    if not (len(edges.tails) or layout.names or notes != Notes()):
        raise text.error("there are no edges: the file is empty, or holds only comments")
    warn_of_matrix(layout, edges)
    if options.decimal is None:
        warn_of_thousands(layout)
    if notes.vertices is not None:
        edges = edges.among(notes.vertices, "the 'vertices' comments; add it, or delete them")
    directed = {"sym": False, "undirected": False, "asym": True, "directed": True}.get(kind)
    edges = replace(edges, directed=_typed_direction(layout) if directed is None else directed)
    return edges.noted(notes, text), kind


def _plain(layout: Layout, options: Options) -> Edges | None:
    picks: dict[int, Pick] = {layout.tail: Scan.ids, layout.head: Scan.ids}
    if layout.weight is not None:
        picks[layout.weight] = Scan.numbers
    decimal = options.decimal or ("," if layout.body.delimiter == ";" else ".")
    columns = layout.body.plain(layout.width, picks, decimal)
    if columns is None:
        return None
    labels, (tails, heads) = number_ids(columns[:2])
    weights = None if layout.weight is None else columns[2]
    return Edges(tails, heads, weights, labels, layout.body.error)


def _worded(layout: Layout, options: Options, literal: bool) -> Edges:
    body = layout.body
    groups = [[layout.tail, layout.head]] + ([] if layout.weight is None else [[layout.weight]])
    names, *rest = body.cells(groups, layout.width, layout.misfit)
    labels, ends = number_names(names, literal)
    weights = to_weights(rest[0], options.decimal, body.delimiter) if rest else None
    if labels and isinstance(labels[0], str):
        warn_of_hashtags(body, layout.width)
        if options.header is None and not layout.names:
            warn_of_header(layout, labels, ends)
        if layout.names and not literal:
            warn_of_second_header(layout, labels, ends)
    return Edges(ends[0::2], ends[1::2], weights, labels, body.error)


def _typed_direction(layout: Layout) -> bool | None:
    """What Gephi's column Type says."""
    names = [words_of(name) for name in layout.names]
    if ("type",) not in names:
        return None
    column = names.index(("type",))
    kinds = (
        (line, "".join(fields[column : column + 1]).strip().lower())
        for line, fields in layout.body.rows()
    )
    _, first = next(kinds, (0, ""))
    if first not in ("directed", "undirected"):
        return None
    for line, kind in kinds:
        if kind != first:
            cause = f"the column Type mixes {first} and other edges; list each arc, and delete it"
            raise layout.body.text.error(cause, line)
    return first == "directed"


def sides(edges: Edges) -> tuple[list[Any], list[Any], Edges]:
    """The labels of the tails, those of the heads, and the edges as positions in each."""
    (left, (tails,)), (right, (heads,)) = number_ids([edges.tails]), number_ids([edges.heads])
    rows, columns = ([edges.labels[vertex] for vertex in side] for side in (left, right))
    return rows, columns, replace(edges, tails=tails, heads=heads)


def _two_sided(edges: Edges) -> Edges:
    """KONECT numbers each side of a bipartite graph from 1; they become L1, L2, ... and R1, ..."""
    left, right, edges = sides(edges)
    labels = [f"L{label}" for label in left] + [f"R{label}" for label in right]
    return replace(edges, heads=edges.heads + len(left), labels=labels, directed=False)


def write(listing: Listing, delimiter: str) -> Iterator[str]:
    graph = listing.graph
    labels = listing.labels() or list(range(graph.n))
    named = any(isinstance(label, str) for label in labels)
    listing = each_edge_once(listing, named)
    notes = listing.notes(listing.written_type())
    notes.directed = notes.directed if graph.directed else False
    notes.vertices = None if graph.n and _reads_back(listing, labels, named) else labels
    yield from notes.lines("#")
    names = ["from", "to"] if listing.weights is None else ["from", "to", "weight"]
    yield ("# " if delimiter == " " and not named else "") + delimiter.join(names) + "\n"
    cells = spelled_cells(labels, delimiter == " ")
    yield from lines_of(
        cells[listing.tails], cells[listing.heads], listing.weights, delimiter=delimiter
    )


def each_edge_once(listing: Listing, by_appearance: bool = False) -> Listing:
    if not listing.graph.directed:
        listing = listing.only(listing.tails <= listing.heads)
    if not by_appearance:
        return listing
    # In this order the vertices first appear as 0, 1, 2, ..., if they can in any.
    tails, heads = listing.tails, listing.heads
    lower, upper = np.minimum(tails, heads), np.maximum(tails, heads)
    return listing.only(np.lexsort((tails > heads, -lower, tails == heads, upper)))


def spelled_cells(labels: Labels, spaced: bool) -> NDArray[np.object_]:
    """Each label as a field from which the reader can tell it."""
    names = [spelled(label) for label in labels]
    if "" in names or len(set(names)) < len(names):
        raise GraphError(
            "an edge list cannot hold a blank label, or labels that differ only in type, spacing "
            "or accent encoding; use .mtx"
        )
    return as_fields(names, spaced)


def _reads_back(listing: Listing, labels: list[Any], named: bool) -> bool:
    """Whether the edges alone give these labels, in this order."""
    ends = np.column_stack([listing.tails, listing.heads]).ravel()
    if not named:
        return bool(np.bincount(ends, minlength=len(labels)).all()) and labels == sorted(labels)
    steps = np.diff(np.maximum.accumulate(ends), prepend=-1)
    in_order = np.count_nonzero(steps) == len(labels)
    distinct = not {"from", "to"} <= set(labels)  # from the header
    as_spelled = labels == list(map(spelled, labels))
    return in_order and distinct and as_spelled and not all(map(is_whole, labels))
