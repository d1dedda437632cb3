"""TNTP, of Transportation Networks for Research: links in ``_net``, and places in ``_node``."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ...errors import Advice
from ...graph.columns import Columns
from ...graph.numbering import number_ids
from ..edges import Data, Edges, Options, check_count, check_vertices
from ..guessing.sample import Sample
from ..guessing.vocabulary import words_of
from ..tokens.names import Labels, is_whole, to_whole
from ..tokens.numbers import to_count, typed_cells
from ..tokens.scanning import Pick, Scan
from ..tokens.table import Table, fields_found
from ..tokens.text import Text
from ..tokens.values import column_values
from .places import Places, listed_places, placed

METADATA = re.compile(
    r"^\s*<\s*(NUMBER OF (?:NODES|LINKS|ZONES)|TOTAL OD FLOW)\s*>[ \t]*(\S*)", re.I | re.M
)

ORIGIN = re.compile(r"^[ \t]*origin(?![^\W\d])", re.I | re.M)  # begins a block of a _trips file

_FIRST_THRU = re.compile(r"^\s*<\s*FIRST[ _]THRU[ _]NODE\s*>[ \t]*([^\s~;]*)", re.I | re.M)
_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_NET = re.compile(r"(.*)_net(\.\w+)(?:\.\w+)?", re.IGNORECASE)
_TOP = 10_000  # characters, within which the metadata stand


def _table(text: Text, comment: str) -> Table:
    return Table(replace(text, content=text.content.replace(";", " ")), comment)


def _declared(text: Text) -> list[tuple[int, int]]:
    """The line and the count of the nodes, and those of the links."""
    top, counts = text.content[:_TOP], {}
    for match in METADATA.finditer(top):
        line = top.count("\n", 0, match.start(1)) + 1
        if match[1].upper().endswith("FLOW"):
            continue
        if (count := to_count(match[2])) is None:
            raise text.error(f"<{match[1]}> must be a whole number", line)
        counts[match[1].split()[-1].lower()] = line, count
    if not {"nodes", "links"} <= counts.keys():
        if ORIGIN.search(top):
            network = "the network is in the file whose name ends in _net.tntp"
            advice = Advice(f"read it with read_demand; {network}", network)
            raise text.error("this lists trips, not links", None, advice)
        raise text.error(
            "<NUMBER OF NODES> or <NUMBER OF LINKS> is missing; the network is in the file whose "
            "name ends in _net.tntp"
        )
    return [counts["nodes"], counts["links"]]


def _names(text: Text, width: int) -> list[str]:
    """The columns as the last comment above them has it, or else in the usual order."""
    for _, comment in reversed(list(text.preamble("~<"))):
        for cells in (comment.split("\t"), comment.split(), re.split(r"\s{2,}", comment)):
            names = [name for cell in cells if (name := cell.strip("; "))]
            if len(names) == width and any("length" in words_of(name) for name in names):
                return names
    return _COLUMNS.split()[:width]


def read(text: Text, options: Options) -> Edges:
    (nodes_line, n), (links_line, m) = _declared(text)
    check_vertices(text, nodes_line, n)
    table = _table(text, "[~<]")
    line, first = next(islice(table.rows(), 1), (links_line, _COLUMNS.split()))
    names = _names(text, len(first))
    sample = Sample(names, [], len(first), lambda cause, advice: text.error(cause, line, advice))
    ends = [sample.find(end, "vertex") for end in options.columns or (1, 2)]
    picks: dict[int, Pick] = dict.fromkeys(ends, Scan.integers)
    if options.weight is not False:
        length = next((name for name in names if "length" in words_of(name)), "length")
        picks[sample.find(length if options.weight is None else options.weight, "weight")] = (
            Scan.numbers
        )
    if len(picks) < 2 + (options.weight is not False):
        raise text.error("the two ends and the weight need a column each", line)

    def misfit(fields: list[str]) -> str | None:
        short = len(fields) <= max(picks)
        return f"expected {len(first)} fields, not {fields_found(fields)}" if short else None

    tails, heads, *weights = table.plain(len(first), picks) or map(
        typed_cells,
        table.cells([[column] for column in picks], len(first), misfit),
        (np.int64, np.int64, None),
    )
    check_count(text, links_line, m, len(tails), "links")
    check_vertices(text, nodes_line, n, m)
    labels: Labels
    if all(((end >= 1) & (end <= n)).all() for end in (tails, heads)):
        labels, tails, heads = range(1, n + 1), tails - 1, heads - 1
    else:  # some networks keep the ids of their sources
        labels, (tails, heads) = number_ids([tails, heads])
        check_count(text, nodes_line, n, max(n, len(labels)), "nodes")
    edges = Edges(tails, heads, weights[0] if weights else None, labels, table.error)
    weight = next(iter(list(picks)[2:]), None)
    measures = (at for at in range(len(names)) if at not in picks and sample.may_measure(at))
    edges = replace(
        edges,
        weighed_by=None if weight is None else sample.called(weight),
        passed_over=tuple(map(sample.called, measures)),
        zones=_zones(text, labels),
    )
    columns = {
        sample.called(at): partial(_column, table, len(names), at) for at in range(len(names))
    }
    data = Data(
        Columns(m, columns if options.keep else {}),
        tuple(map(sample.called, ends)),
        edges.weighed_by,
    )
    edges = replace(edges, data=data)
    name = _NET.fullmatch(text.name)
    for part in ("_node", "_nodes"):
        if name and edges.coordinates is None:
            edges = placed(edges, text, name[1], part + name[2], _places)
    return edges


def _column(table: Table, width: int, at: int) -> Any:
    plain = table.plain(width, {at: Scan.numbers})
    return plain[0] if plain else column_values(table.column(at), decimal=".")


def _zones(text: Text, labels: Labels) -> Any:
    """The vertices whose id is below the first that a route may pass through."""
    if (match := _FIRST_THRU.search(text.content, 0, _TOP)) is None:
        return None
    if not (match[1] and is_whole(match[1].lstrip("0") or "0")):
        line = text.content.count("\n", 0, match.start(1)) + 1
        raise text.error("<FIRST THRU NODE> must be a whole number", line)
    first = to_whole(match[1])
    count = bisect_left(labels, first) if first > 1 else 0
    return np.arange(count) if count else None


def _places(text: Text) -> Places:
    ids, x, y = listed_places(_table(text, r"[^\d\s]"))
    header = words_of(next(text.filled_lines("<"), (0, ""))[1])
    northing = [word[:3] in ("y", "lat") for word in header if word[:3] in ("x", "y", "lon", "lat")]
    return (ids, y, x) if northing[:1] == [True] else (ids, x, y)
