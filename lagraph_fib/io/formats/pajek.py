"""Pajek: ``*Vertices``, and then sections of arcs, edges, lists of neighbours or a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from html import unescape
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ..edges import Edges, Options, check_count, check_range, check_vertices
from ..guessing.certainty import settled
from ..guessing.columns import choose_attribute
from ..guessing.header import SAMPLE_ROWS
from ..guessing.sample import Sample
from ..tokens import limits
from ..tokens.names import Labels, number_declared
from ..tokens.numbers import is_number, to_count, to_number, to_weights, typed_cells
from ..tokens.ragged import Ragged
from ..tokens.scanning import Pick, Scan
from ..tokens.table import Cells, Table, distinct_values, fields_found
from ..tokens.text import Text, quoted
from .adjacency import from_lists
from .node_names import distinct_names
from .places import known

_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy", "description")
OPENING = re.compile(rf"\*\s*(vertices|network|{'|'.join(_OTHER_DATA)})\b", re.IGNORECASE)

_HEADING = re.compile(r"^[ \t]*\*[ \t]*([A-Za-z]+)(.*)\n?", re.MULTILINE)
# A quote inside a name may have a backslash before it, as from igraph 0.11, or not.
_VERTEX = re.compile(
    r"""(\d{1,20})(?:\s+(?:"((?:[^"\\]|\\.)*+|.*?)"(?!\S)|'(.*?)'(?!\S)|(\S+))(.*))?"""
)
_RELATION = re.compile(r"^[ \t]*\d+:", re.MULTILINE)  # 2: 7 9 is an arc of the second relation
_LABEL = "label"
_DRAWN_LABEL = re.compile(r'(?<!\S)l\s+(?:"([^"]*)"|(\S+))')
_UNBACKED_NAMES = 1 << 20  # once any vertex is named, each costs a Python object
_EDGE_DATA = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


@dataclass(frozen=True)
class _Section:
    kind: str
    sizes: list[str]
    line: int
    body: Text


def _sections(text: Text) -> Iterator[_Section]:
    content, headings = text.content, list(_HEADING.finditer(text.content))
    line, counted = 1, 0
    stops = [heading.start() for heading in headings[1:]] + [len(content)] * bool(headings)
    for heading, stop in zip(headings, stops, strict=True):
        line, counted = line + content.count("\n", counted, heading.start()), heading.start()
        body = replace(text, content=content[heading.end() : stop], line=line + 1)
        yield _Section(heading[1].lower(), heading[2].split(), line, body)


def _network(text: Text) -> Iterator[_Section]:
    """The sections of networks. A project file has others, each with a *Vertices of its own."""
    before, aside = "", False
    for section in _sections(text):
        if section.kind in (*_OTHER_DATA, "network"):
            aside = section.kind != "network"
        elif section.kind == "vertices":
            if before not in _OTHER_DATA or before == "description":
                aside = False
                yield section
        elif section.kind in _EDGE_DATA or not aside:
            yield section
        before = section.kind


def read(text: Text, options: Options) -> Edges:
    if options.weight not in (None, False, _LABEL):
        raise text.error(f"besides their values, Pajek's edges have only a {_LABEL!r} to choose")
    top, parts = None, []
    for section in _network(text):
        if section.kind == "vertices":
            if top is not None:
                raise text.error("a second network begins here; keep one in the file", section.line)
            top = section
        elif top is None:
            raise text.error("*Vertices must come first", section.line)
        else:
            parts.append(section)
    if top is None:
        raise text.error("there is no *Vertices line")
    n, left = (to_count(size) for size in [*top.sizes, "", ""][:2])
    if n is None or (left or 0) > n:
        raise text.error("*Vertices must give the number of vertices", top.line)
    check_vertices(text, top.line, n)
    check_vertices(text, top.line, n, text.content.count("\n") + text.content.count(" "))
    labels, coordinates, base = _vertices(top, n)
    if options.weight == _LABEL and not _DRAWN_LABEL.search("".join(p.body.content for p in parts)):
        raise text.error(f"no edge has a {_LABEL!r}")
    edges = _joined([_edges(part, n, left, base, options) for part in parts], labels)
    return replace(edges, coordinates=coordinates)


def _vertices(section: _Section, n: int) -> tuple[Labels, NDArray[np.float64] | None, int]:
    """The labels, the coordinates, and the first number, which some programs make 0."""
    text, lines, matches = section.body, [], []
    for line, content in text.filled_lines("%#"):
        if (match := _VERTEX.fullmatch(content)) is None:
            raise text.error(f"expected a vertex's number and name, not {quoted(content)}", line)
        lines.append(line)
        matches.append(match)
    numbers = np.array([min(int(match[1]), 2**62) for match in matches], np.int64)
    base = int(0 not in numbers or n in numbers)
    check_range(numbers, base, n, lambda at, cause: text.error(cause, lines[at]), "vertex")
    if not matches:
        return range(1, n + 1), None, base
    if n > max(_UNBACKED_NAMES, limits.VERTICES_PER_ENTRY * len(matches)):
        check_count(text, section.line, n, len(matches), "vertices")
    names: dict[int, str] = {}
    xy = np.full((n, 2), np.nan)
    for line, match, vertex in zip(lines, matches, (numbers - base).tolist(), strict=True):
        if vertex in names:
            raise text.error(f"vertex {match[1]} is listed twice", line)
        name = (match[2] or "").replace('\\"', '"') or match[3] or match[4] or ""
        names[vertex] = unescape(name) if "&#" in name else name
        place = [to_number(word[:100]) for word in (match[5] or "").split()[:2]]
        if len(place) == 2 and None not in place:
            xy[vertex] = place
    ids = list(map(str, range(base, base + n)))
    labels = number_declared(
        distinct_names(names, ids), lambda at, why: text.error(why, section.line)
    )
    xy[:, 1] = 1 - xy[:, 1]  # Pajek draws from the top of a unit square
    return labels, known(xy), base


def _edges(section: _Section, n: int, left: int | None, base: int, options: Options) -> Edges:
    text, kind = section.body, section.kind
    if kind == "matrix":
        return _matrix(section, n, left)
    if kind in ("arcs", "edges"):
        edges = _pairs(text, options)
        if declared := to_count("".join(section.sizes)):
            check_count(text, section.line, declared, len(edges.tails), kind)
    elif kind in ("arcslist", "edgeslist"):
        body = Ragged(text)
        counts, numbers = body.numbers(whole=True)
        edges = from_lists(body, counts, abs(numbers), ())
    else:
        raise text.error(f"the section *{kind} is not known", section.line)
    for ends in (edges.tails, edges.heads):
        check_range(ends, base, n, edges.error, "vertex")
    directed = kind.startswith("arcs")
    return replace(edges, tails=edges.tails - base, heads=edges.heads - base, directed=directed)


def _pairs(text: Text, options: Options) -> Edges:
    """Two vertices and perhaps a weight on each line, and then how to draw the edge."""
    if ":" in text.content:
        text = replace(text, content=_RELATION.sub("", text.content))
    table = Table(text, "[%#]")
    if '"' not in text.content and options.weight != _LABEL:
        width = len(next(islice(table.rows(), 1), (0, "12"))[1])
        picks: dict[int, Pick] = {0: Scan.integers, 1: Scan.integers}
        if width > 1 and (
            plain := table.plain(width, picks | {2: Scan.numbers} if width > 2 else picks)
        ):
            return Edges(plain[0], plain[1], plain[2] if width > 2 else None, (), table.error)
    rows = [(line, content.split(maxsplit=3)) for line, content in text.filled_lines("%#")]

    def error(row: int, cause: str) -> FormatError:
        return text.error(cause, rows[row][0])

    def column(words: list[str], dtype: Any) -> NDArray[Any]:
        return typed_cells(Cells(*distinct_values(words), error), dtype)

    for line, fields in rows:
        if len(fields) < 2:
            raise text.error(f"expected two vertices, not {fields_found(fields)}", line)
    tails, heads = (column([fields[end] for _, fields in rows], np.int64) for end in (0, 1))
    thirds = ["".join(fields[2:3]) for _, fields in rows]
    given = [word if re.match(r"[-+.]?\d", word) or is_number(word) else "" for word in thirds]
    weights = column([word or "1" for word in given], None) if any(given) else None
    edges = Edges(tails, heads, weights, (), error)
    if options.weight is False or (
        options.weight is None and any(w not in ("", "1") for w in given)
    ):
        return edges
    return _weighed_by_labels(edges, [" ".join(fields[2:]) for _, fields in rows], options)


def _weighed_by_labels(edges: Edges, drawings: list[str], options: Options) -> Edges:
    """The label that is drawn beside an edge is its one attribute."""
    labels = ["".join(m.groups("")) if (m := _DRAWN_LABEL.search(d)) else "" for d in drawings]
    rows = [[label] for label in islice(filter(None, labels), SAMPLE_ROWS)]
    if not rows:
        return edges
    sample = Sample([_LABEL], rows, 1, lambda cause, advice: edges.fault(0, cause, advice))
    choice = choose_attribute(sample, options.weight)
    cells = Cells(*distinct_values([label or "1" for label in labels]), edges.error)
    if choice.weight is not None:
        edges = replace(edges, weights=to_weights(cells, ".", " "))
    return settled(edges, sample, choice, lambda _: cells, options.for_direction(False))


def _matrix(section: _Section, n: int, left: int | None) -> Edges:
    """Of two modes, the rows are the first ``left`` vertices and the columns the others."""
    body = Ragged(section.body)
    counts, numbers = body.numbers(whole=False)
    offset = left if left and len(numbers) != n * n else 0
    check_count(body.text, section.line, (offset or n) * (n - offset), len(numbers), "entries")
    cells = np.flatnonzero(numbers)
    tails, heads = np.divmod(cells, max(n - offset, 1))

    def error(edge: int, cause: str) -> FormatError:
        return body.word_error(counts, cells[edge], cause)

    return Edges(tails, heads + offset, numbers[cells], (), error, False if offset else None)


def _joined(parts: list[Edges], labels: Labels) -> Edges:
    """The sections as one. Where any has weights, the edges of the others weigh 1."""
    none = np.empty(0, np.int64)
    parts = [part for part in parts if len(part.tails)] or parts[-1:]
    if len(parts) < 2:
        part = parts[0] if parts else Edges(none, none, None, (), lambda _, why: FormatError(why))
        return replace(part, labels=labels)
    sizes = [len(part.tails) for part in parts]
    borders = np.cumsum([0, *sizes])

    def error(edge: int, cause: str) -> FormatError:
        at = int(borders.searchsorted(edge, "right")) - 1
        return parts[at].error(edge - borders[at], cause)

    weights = None
    if any(part.weights is not None for part in parts):
        weights = np.concatenate(
            [np.ones_like(part.tails) if part.weights is None else part.weights for part in parts]
        )
    tails, heads = np.concatenate([(part.tails, part.heads) for part in parts], axis=1)
    both_ways = np.repeat([part.directed is False for part in parts], sizes)
    return Edges(tails, heads, weights, labels, error).mixed(both_ways)
