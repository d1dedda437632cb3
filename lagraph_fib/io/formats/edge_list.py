"""Edge lists: SNAP's, KONECT's and NetworkX's, and CSV or TSV with named vertices."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import GraphError
from ...graph.numbering import number_ids
from ..edges import Edges, Options, check_vertices
from ..guessing import doubts
from ..guessing.certainty import settled
from ..guessing.columns import choose_columns
from ..guessing.comments import marked_rows, shaped_as
from ..guessing.delimiters import MARKS, open_table
from ..guessing.header import named_ends
from ..guessing.layout import Layout, find_layout
from ..guessing.literals import as_columns
from ..guessing.spellings import has_twins, respelled
from ..guessing.vocabulary import are_timestamps
from ..listing import Listing, lines_of
from ..notes import KEY, LABELS_A_LINE, Notes
from ..tokens.names import Labels, all_spelled, as_fields, is_whole, number_names, unguarded
from ..tokens.numbers import to_weights
from ..tokens.scanning import Pick, Scan
from ..tokens.text import Text
from .table_data import notes_column, read_data, written_data

# KONECT's "% sym unweighted", Network Repository's "% directed", SNAP's "# Undirected graph: ..."
_KIND = re.compile(
    r"(sym|asym|bip|bipartite|directed|undirected)(?:\s+graph\b.*|\s+\w*(?:weighted|signed)"
    r"|\s+(?:positive|dynamic)|)[\s,;]*",
    re.IGNORECASE,
)
# How a table begins that ``write`` gave notes. Its values then cannot mislead the guessing.
_OWN = re.compile(rf"from([,;\t])to\1(?:.*\1{KEY}\n|.*\n# {KEY}: )", re.IGNORECASE)
_LONGEST_CELL = 30_000  # a spreadsheet holds no more


def read(text: Text, options: Options) -> Edges:
    edges, kind = read_pairs(text, options)
    return _two_sided(edges) if kind == "bip" else edges


def _kind(text: Text) -> str:
    kinds = (_KIND.fullmatch(comment) for _, comment in text.preamble(MARKS))
    return next((match[1].lower() for match in kinds if match), "")


def is_declared(text: Text) -> bool:
    """Whether the comments above the rows say that they are edges."""
    said = (named_ends(comment.split()) for _, comment in deque(text.preamble(MARKS), maxlen=1))
    return bool(_kind(text) or _OWN.match(text.content)) or any(said)


def read_pairs(text: Text, options: Options) -> tuple[Edges, str]:
    """The edges with both columns in one set of names, and the kind that a comment declares."""
    notes = Notes.of(text, MARKS)
    kind = _kind(text)
    if (own := _OWN.match(text.content)) and options.header is None:
        options = replace(options, header=True, delimiter=options.delimiter or own[1])
    text, options, settle = as_columns(text, options)
    layout = find_layout(open_table(text, options.delimiter), options)
    if kept := marked_rows(
        layout.body.text, shaped_as(layout.body, layout.sample), options.comments
    ):
        layout = find_layout(
            open_table(replace(text, content=kept.content), options.delimiter), options
        )
    if kind in ("sym", "asym", "bip") and not layout.names:
        layout = _as_konect(layout, text)
    body = layout.body
    if body.text.line > next(text.filled_lines(MARKS), (body.text.line,))[0]:  # below a header
        notes.with_comments(body.text, MARKS)
    if (at := notes_column(layout.names)) is not None:
        notes.take(body.column(at).words, text.error)
    if notes.weighted is not None:
        options = options.noted(notes, layout.names)
        choice = choose_columns(layout.sample, options.columns, options.weight)
        layout = replace(layout, choice=choice)
    literal = str in set(map(type, notes.vertices or ()))
    edges = (not literal and _plain(layout, options)) or _worded(layout, options, literal)
    if not (len(edges.tails) or layout.names or notes != Notes()):
        raise text.error("there are no edges: the file is empty, or holds only comments")
    if notes.vertices is not None:
        edges = edges.among(notes.vertices, "the notes of vertices; add it, or delete them")
    elif layout.declared is not None:
        edges = _on_declared(edges, text, *layout.declared)
    else:
        edges = respelled(edges, options.spelling)
    if options.header is None and not layout.names and body.text.line == text.line:
        doubts.warn_of_numbers_on_top(layout, edges)
    if options.weight is None and not layout.names:
        doubts.warn_of_timestamps(layout)
    if options.decimal is None:
        doubts.warn_of_thousands(layout)
    directed = {"sym": False, "undirected": False, "asym": True, "directed": True}.get(kind)
    edges = replace(edges, directed=notes.directed if directed is None else directed)
    if settle is not None:
        edges = settle(edges)
    else:
        if options.keep:
            edges = replace(edges, data=read_data(layout, edges, notes, options))
        edges = settled(edges, layout.sample, layout.choice, body.column, options)
    return edges.noted(notes, text), kind


def _as_konect(layout: Layout, text: Text) -> Layout:
    """KONECT's first comment stands for a header: the ends, the weight and a time."""
    choice = layout.choice
    unweighted = any(re.fullmatch(r"\w+\s+unweighted", said) for _, said in text.preamble("%"))
    if unweighted and not choice.weight_given and are_timestamps(layout.sample.cells(2)):
        choice = replace(choice, weight=None)  # it leaves the weight blank before a time
    if choice.ends == (0, 1) and layout.width <= 4:
        choice = replace(choice, ends_named=True, other_ends=None, weight_named=True)
    return replace(layout, choice=choice)


def _decimal(layout: Layout, options: Options) -> str:
    return options.decimal or ("," if layout.body.delimiter == ";" else ".")


def _plain(layout: Layout, options: Options) -> Edges | None:
    """The edges, if the ends and the weights are plain numbers."""
    body, decimal = layout.body, _decimal(layout, options)
    picks: dict[int, Pick] = {layout.tail: Scan.ids, layout.head: Scan.ids}
    if layout.weight is not None:
        picks[layout.weight] = Scan.numbers
    columns = body.plain(layout.width, picks, decimal)
    if columns is None:  # there are words, but perhaps only in other columns
        columns = body.numbers(layout.width, picks, decimal)
    if columns is None:
        return None
    labels, (tails, heads) = number_ids(columns[:2])
    weights = None if layout.weight is None else columns[2]
    return Edges(tails, heads, weights, labels, body.error)


def _worded(layout: Layout, options: Options, literal: bool) -> Edges:
    body, groups, weights = layout.body, [[layout.tail, layout.head]], None
    if layout.weight is not None:
        picks: dict[int, Pick] = {layout.weight: Scan.numbers}
        if plain := body.numbers(layout.width, picks, _decimal(layout, options)):
            weights = plain[0]
        else:
            groups.append([layout.weight])
    names, *rest = body.cells(groups, layout.width, layout.misfit)
    labels, ends = number_names(names, literal)
    if rest:
        weights = to_weights(rest[0], options.decimal, body.delimiter)
    if labels and isinstance(labels[0], str):
        if options.header is None and not layout.names:
            doubts.warn_of_header(layout, labels, ends)
        if layout.names and not literal:
            doubts.warn_of_second_header(layout, labels, ends)
    return Edges(ends[0::2], ends[1::2], weights, labels, body.error)


def _on_declared(edges: Edges, text: Text, line: int, n: int) -> Edges:
    """With all the n vertices that the first line counts, if they are numbered."""
    if isinstance(edges.labels[0], str):
        return edges
    check_vertices(text, line, n, len(edges.tails))
    first = int(edges.labels[0] != 0)
    if edges.labels[0] < 0 or edges.labels[-1] >= first + n:
        return edges
    ids = np.asarray(edges.labels) - first
    labels = range(first, first + n)
    return replace(edges, tails=ids[edges.tails], heads=ids[edges.heads], labels=labels)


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
    listing = listing.each_edge_once(by_appearance=named)
    notes = listing.notes(listing.written_type())
    notes.directed = notes.directed if graph.directed else False
    if delimiter != " ":  # a table stays a table of edges
        notes.coordinates = None
    # Coordinates go by the order of the vertices, which must then outlast a change of the rows'.
    evident = graph.n and not (named and notes.coordinates) and _reads_back(listing, labels, named)
    notes.vertices = None if evident else labels
    notes.zones = listing.zones(labels)
    cells = spelled_cells(labels, delimiter == " ")
    columns = {"from": cells[listing.tails], "to": cells[listing.heads], "weight": listing.weights}
    columns = {name: column for name, column in columns.items() if column is not None}
    data = written_data(listing, notes) if listing.data else {}
    columns |= data
    if delimiter == " ":
        yield from notes.lines("#")
    elif in_columns := _as_columns(notes, len(listing.tails), list(data)):
        columns |= in_columns
        notes = Notes()
    names = delimiter.join(as_fields(list(map(unguarded, columns))))  # which guards them again
    yield ("# " if delimiter == " " and not named else "") + names + "\n"
    if delimiter != " ":
        yield from notes.lines("#")
    yield from lines_of(*columns.values(), delimiter=delimiter)


def _as_columns(notes: Notes, rows: int, others: list[str]) -> dict[str, Any]:
    """The notes where other programs pass over them, if the rows are enough to hold them."""
    if not rows:
        return {}
    columns = {}
    is_typed = notes.directed is not None and "type" not in map(str.lower, others)
    if is_typed:  # as Gephi has it
        columns["type"] = np.full(rows, "directed" if notes.directed else "undirected", object)
    a_cell = max(LABELS_A_LINE, -(-len(notes.vertices or ()) // max(rows - 1, 1)))
    rest = replace(notes, directed=None) if is_typed and notes.weighted is None else notes
    if said := list(rest.said("'", a_cell)):
        if others or notes.zones:
            step = -(-len(said) // rows)
            said = [" | ".join(said[at : at + step]) for at in range(0, len(said), step)]
        if len(said) > rows or max(map(len, said)) > _LONGEST_CELL:
            return {}
        columns[KEY] = np.array(said + [""] * (rows - len(said)), object)
    return columns


def spelled_cells(labels: Labels, spaced: bool) -> NDArray[np.object_]:
    """Each label as a field from which the reader can tell it."""
    names = all_spelled(labels)
    if "" in names or len(set(names)) < len(names):
        raise GraphError(
            "an edge list cannot hold a blank label, or labels that differ only in type, spacing "
            "or accent encoding; use .mtx"
        )
    return as_fields(names, spaced)


def _reads_back(listing: Listing, labels: list[Any], named: bool) -> bool:
    """Whether the edges alone give these labels, in this order."""
    if not (in_order := listing.gives_order(labels, named)) or not named:
        return in_order
    distinct = not {"from", "to"} <= set(labels)  # from the header
    as_spelled = labels == all_spelled(labels) and not has_twins(labels)
    return distinct and as_spelled and not any(map(is_whole, labels))
