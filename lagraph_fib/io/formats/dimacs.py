"""DIMACS: ``p sp n m`` and a line ``a tail head weight`` an arc, or ``e u v`` an edge."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ...errors import Advice
from ...graph.numbering import number_ids
from ..edges import Edges, Options, check_count, check_range, check_vertices
from ..listing import Listing, lines_of
from ..notes import Notes
from ..tokens.names import Labels
from ..tokens.numbers import to_count, typed_columns
from ..tokens.source import stem_of
from ..tokens.table import Table, fields_found
from ..tokens.text import Text
from .places import Places, listed_places, placed

PROBLEM = re.compile(r"p\s+[a-z]{2,}\s+\d+\s+\d+", re.IGNORECASE)
ARC = re.compile(r"a\s+\d+\s+\d+\s+[-+.\d]\S*", re.IGNORECASE)
MARKS = "cC#%"
_LOWER_TAGS = str.maketrans("PAEN", "paen")


def read(text: Text, options: Options) -> Edges:
    notes = Notes.of(text, MARKS)
    if any(tag in text.content for tag in "PAEN"):
        text = replace(text, content=text.content.translate(_LOWER_TAGS))
    table = Table(text, f"[{MARKS}]|n\\s")  # the n lines name a flow's source and sink
    line, fields = next(table.rows(), (0, [""]))
    sizes, problem = None, "".join(fields[1:2]).lower()
    if fields[0] == "p":
        sizes = [size for size in map(to_count, fields[2:]) if size is not None]
        if len(fields) != 4 or len(sizes) != 2:
            raise text.error(f"expected 'p sp VERTICES ARCS', not {fields_found(fields)}", line)
        if problem == "min":
            advice = Advice("read it with read_flow", "use the command min-cost-flow")
            raise text.error("each arc has a capacity and a cost, not one weight", line, advice)
        check_vertices(text, line, sizes[0])
        table = table.after(line)
    elif not line:
        raise text.error("there is neither a 'p' line nor an arc")

    first = next((fields for _, fields in islice(table.rows(), 1)), ["a", "", "", ""])
    # PACE's .gr files give undirected edges as bare pairs.
    tag = (
        "" if sizes and len(first) == 2 and first[0].isdigit() else "e" if first[0] == "e" else "a"
    )
    table = replace(table, tag=tag)
    weights = None
    if len(first) > 3:
        expected = "a tail, a head and a weight"
        tails, heads, weights = typed_columns(table, [np.int64, np.int64, None], expected)
    else:
        tails, heads = typed_columns(table, [np.int64] * 2, "two vertices, as on the first line")

    labels: Labels
    if sizes is None:
        labels, (tails, heads) = number_ids([tails, heads])
    else:
        n, m = sizes
        if tag != "e" or m != 2 * len(tails):  # colouring files may count both directions
            check_count(text, line, m, len(tails), "arcs")
        check_vertices(text, line, n, len(tails))
        lowest = min(tails.min(initial=1), heads.min(initial=1))
        base = 0 if lowest == 0 and max(tails.max(), heads.max()) != n else 1
        for ends in (tails, heads):
            check_range(ends, base, n, table.error, "vertex")
        labels, tails, heads = range(base, base + n), tails - base, heads - base
    edges = Edges(tails, heads, weights, labels, table.error, None if tag == "a" else False)
    if problem == "max":  # the capacities of parallel arcs add up
        edges = replace(edges, duplicates="sum")
    edges = placed(edges, text, stem_of(text.name), ".co", _places)
    return edges.noted(notes, text)


def _places(text: Text) -> Places:
    """The lines ``v id x y`` of a .co file."""
    return listed_places(Table(replace(text, content=text.content.lower()), "[cp]", tag="v"))


def write(listing: Listing) -> Iterator[str]:
    weights, dtype = listing.weights, listing.written_type()
    if weights is None:
        weights, dtype = np.ones(len(listing.tails), np.int64), "int64"
    yield from listing.notes(dtype).lines("c")
    yield f"p sp {listing.graph.n} {len(weights)}\n"
    yield from lines_of(listing.tails + 1, listing.heads + 1, weights, tag="a ")
