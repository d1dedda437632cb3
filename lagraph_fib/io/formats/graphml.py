"""GraphML, read by Expat as a stream. Entities are refused, and nothing outside is fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from typing import Any
from xml.parsers import expat

import numpy as np

from ..edges import Edges, Options
from ..listing import Listing, lines_of
from ..notes import KEY, Notes
from ..tokens.names import are_tidy, as_declared
from ..tokens.text import BLOCK, Text
from .attributed import Attributed, Items

ROOT = re.compile(r"<(?:!doctype\s+)?(?:\w+:)?graphml\b", re.IGNORECASE)

_DECLARATION = re.compile(r"\s*<\?xml\b[^>]*>", re.IGNORECASE)
_GENERATED = re.compile(r"n\d+(?:::n\d+)*", re.IGNORECASE)  # the ids of igraph and yEd


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.found, self.graph = text, Attributed(text), Items()
        self.keys: dict[str, str | None] = {}  # the name of each; None for a drawing's own
        self.floats: set[str] = set()
        self.directed: list[bool] = []  # for each open graph
        self.graphs: list[bool] = []  # for each outermost one
        self.owners: list[tuple[Items, int]] = []  # the open graphs, nodes and edges
        self.key: dict[str, str] = {}  # the latest
        self.taking: tuple[dict[Any, str], Any] | None = None  # where the characters belong
        self.pieces: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self.refuse_entity
        self.parser.AttlistDeclHandler = self.refuse_entity

    def fail(self, cause: str) -> Exception:
        return self.text.error(cause, self.parser.CurrentLineNumber)

    def refuse_entity(self, name: str, *details: Any) -> None:
        raise self.fail("XML entities and declarations are not read; write out what they stand for")

    def required(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if not attributes.get(name, "").strip():
            raise self.fail(f"this <{tag}> has no {name}")
        return attributes[name].strip()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        attributes = {name.lower(): value for name, value in attributes.items()}
        found, line = self.found, self.parser.CurrentLineNumber
        if tag == "data" and self.owners:
            key = self.required(tag, attributes, "key")
            items, item = self.owners[-1]
            if (name := self.keys.get(key, key)) is not None:
                self.take(items.values[name], item)
        elif tag == "edge" and self.directed:
            found.ends += [self.required(tag, attributes, end) for end in ("source", "target")]
            said = attributes.get("directed", str(self.directed[-1])).lower()
            found.both_ways.append(said not in ("true", "1"))
            self.owners.append((found.edges, found.edges.add(line)))
            if "weight" in attributes:
                found.edges.values["weight"][self.owners[-1][1]] = attributes["weight"]
        elif tag == "node" and self.directed:
            node = found.add_node(self.required(tag, attributes, "id"), line)
            self.owners.append((found.nodes, node))
        elif tag == "graph":
            directed = attributes.get("edgedefault", "").strip().lower() == "directed"
            if not self.directed:
                if self.graphs:
                    raise self.fail("a second graph begins here; keep one in the file")
                self.graphs.append(directed)
            self.directed.append(directed)
            self.owners.append((self.graph, 0))
        elif tag == "key":
            key, self.key = self.required(tag, attributes, "id"), attributes
            drawn = "yfiles.type" in attributes
            self.keys[key] = None if drawn else attributes.get("attr.name", key)
            if attributes.get("attr.type", "").lower() in ("float", "double"):
                self.floats.add(attributes.get("attr.name", key))
        elif tag == "default" and self.key.get("for", "all").lower() in ("edge", "all"):
            self.take(found.edges.defaults, self.key.get("attr.name", self.key.get("id")))
        elif tag == "hyperedge":
            raise self.fail("hyperedges are not supported; list the pairs as edges")
        elif self.owners and self.owners[-1][0] is found.nodes:  # yEd's drawing of a node
            node = self.owners[-1][1]
            if tag == "geometry":
                for axis in "xy":
                    found.nodes.values[axis].setdefault(node, attributes.get(axis, ""))
            elif tag == "nodelabel":
                self.take(found.nodes.values["label"], node)

    def take(self, values: dict[Any, str], place: Any) -> None:
        self.taking, self.pieces = (values, place), []

    def characters(self, piece: str) -> None:
        if self.taking is not None:
            self.pieces.append(piece)

    def end(self, tag: str) -> None:
        if self.taking is not None and (value := "".join(self.pieces).strip()):
            self.taking[0][self.taking[1]] = value
        self.taking = None
        tag = tag.rpartition(":")[2].lower()
        if tag in ("node", "edge", "graph") and self.directed:
            self.owners.pop()
            if tag == "graph":
                self.directed.pop()

    def parse(self) -> None:
        content = self.text.content
        # The text is decoded already, so its declaration is left out, but for the line ends.
        start = declared.end() if (declared := _DECLARATION.match(content)) else 0
        try:
            self.parser.Parse("\n" * content.count("\n", 0, start), False)
            for at in range(start, len(content), 8 * BLOCK):
                self.parser.Parse(content[at : at + 8 * BLOCK], False)
            self.parser.Parse("", True)
        except expat.ExpatError as error:
            cause = f"the XML is malformed or cut short ({expat.ErrorString(error.code)})"
            raise self.text.error(cause, error.lineno) from None
        finally:
            del self.parser  # which holds this object


def read(text: Text, options: Options) -> Edges:
    reader = _Reader(text)
    reader.parse()
    if not reader.graphs:
        raise text.error("there is no <graph> in this XML")
    found, declared = reader.found, set(reader.found.ids)
    for at, end in enumerate(found.ends):
        if end not in declared:  # NetworkX takes these too
            declared.add(end)
            found.add_node(end, found.edges.lines[at // 2])
    names = {}
    if all(map(_GENERATED.fullmatch, found.ids)):
        names = (
            found.nodes.called("name") or found.nodes.called("label") or found.nodes.called("id")
        )
    edges = found.as_edges(names, reader.graphs[0], options, reader.floats)
    notes = Notes().take(reader.graph.values[KEY].get(0, "").split("\n"), text.error)
    return edges.noted(notes if options.weight is None else replace(notes, dtype=None), text)


def write(listing: Listing) -> Iterator[str]:
    graph = listing.graph
    labels = listing.labels() or list(range(graph.n))
    ids = list(map(str, labels))
    if not ("".join(ids).isprintable() and are_tidy(ids) and len({*ids, ""}) > len(ids)):
        ids = [f"n{vertex}" for vertex in range(graph.n)]
    listing = listing.each_edge_once()
    notes = Notes(dtype=listing.notes(listing.written_type()).dtype)
    notes.vertices = None if as_declared(ids) == labels else labels
    weights, xy = listing.weights, graph.coordinates

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    keys = [(KEY, "graph", "string")] * (notes != Notes())
    keys += [(axis, "node", "double") for axis in "xy" if xy is not None]
    if weights is not None:
        keys.append(("weight", "edge", "double" if weights.dtype.kind == "f" else "long"))
    for name, owner, kind in keys:
        yield f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    if said := "\n".join(notes.said()):
        yield f'    <data key="{KEY}">{escape(said, quote=False)}</data>\n'
    cells = np.fromiter(map(escape, ids), object, len(ids))
    inner = np.full(graph.n, "/>", object)
    if xy is not None:
        for vertex in np.flatnonzero(np.isfinite(xy).all(axis=1)):
            x, y = xy[vertex].tolist()
            inner[vertex] = f'><data key="x">{x}</data><data key="y">{y}</data></node>'
    yield from lines_of(cells, inner, template='    <node id="%s"%s')
    rest = "/>" if weights is None else '><data key="weight">%s</data></edge>'
    ends = cells[listing.tails], cells[listing.heads]
    yield from lines_of(*ends, weights, template=f'    <edge source="%s" target="%s"{rest}')
    yield "  </graph>\n</graphml>\n"
