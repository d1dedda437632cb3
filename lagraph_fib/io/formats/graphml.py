"""GraphML, read by Expat as a stream. Entities are refused, and nothing outside is fetched."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from typing import Any
from xml.parsers import expat

import numpy as np
from numpy.typing import NDArray

from ..edges import Edges, Options
from ..listing import Listing, lines_of
from ..notes import KEY, Notes
from ..tokens.names import are_tidy, as_declared
from ..tokens.text import BLOCK, Text
from .attributed import Attributed
from .items import Items
from .places import known
from .printing import headings, printed, refuse_unwritable, renamings

ROOT = re.compile(r"<(?:!doctype\s+)?(?:\w+:)?graphml\b", re.IGNORECASE)

_DECLARATION = re.compile(r"\s*<\?xml\b[^>]*>", re.IGNORECASE)
_GENERATED = re.compile(r"n\d+(?:::n\d+)*", re.IGNORECASE)  # the ids of igraph and yEd
_NAMESPACE = "graphml.graphdrawing.org/xmlns"
_UNBOUND_PREFIX = expat.errors.codes[expat.errors.XML_ERROR_UNBOUND_PREFIX]
_TYPES = {"string": "text", "long": "int", "double": "float", "boolean": "bool"}
_KINDS = _TYPES | {"int": "int", "integer": "int", "float": "float"}
_ARROWS = {(False, True): "->", (True, False): "<-", (True, True): "<->", (False, False): "--"}


@lru_cache(256)
def _split(tag: str) -> tuple[str, str]:
    """The namespace and the name."""
    space, _, name = tag.lower().rpartition(":")
    return space, name


class _UnboundPrefix(Exception):
    """A prefix has no declared namespace, as in a file that was cut together by hand."""


class _Reader:
    def __init__(self, text: Text, keep: bool, namespaces: bool) -> None:
        self.keep = keep
        self.text, self.found, self.graph = text, Attributed(text), Items()
        self.domains = {"node": self.found.nodes, "edge": self.found.edges, "graph": self.graph}
        # For each id, the name in each domain; None for a drawing's own.
        self.keys: dict[str, dict[str, str | None]] = defaultdict(dict)
        self.floats: set[str] = set()  # of edges
        self.namespace: str | None = None  # that of the root
        self.content = 0  # the open elements whose content is no part of the graph's structure
        self.directed: list[bool] = []  # for each open graph
        self.graphs: list[bool] = []  # for each outermost one
        self.owners: list[tuple[str, int]] = []  # the open graphs, nodes and edges
        self.key: tuple[str, str | None] = "all", None  # the domain and name of the latest
        self.defaults: dict[tuple[str, str], str] = {}  # by the same
        self.taking: tuple[dict[Any, str], Any] | None = None  # where the characters belong
        self.untrimmed: dict[int, str] | None = None  # and where they go with their white space
        self.pieces: list[str] = []
        self.parser = expat.ParserCreate(namespace_separator=":" if namespaces else None)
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
        if not (value := attributes.get(name, "").strip()):
            raise self.fail(f"this <{tag}> has no {name}")
        return value

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        space, tag = _split(tag)
        if not "".join(attributes).islower():
            attributes = {name.lower(): value for name, value in attributes.items()} | attributes
        if self.namespace is None or tag == "graphml":
            self.namespace = space
        if self.content or not (space in (self.namespace, "") or space.endswith(_NAMESPACE)):
            self.content += 1
            self.drawing(tag, attributes)
            return
        found, line = self.found, self.parser.CurrentLineNumber
        self.content = int(tag in ("data", "default", "desc", "port"))
        if tag == "data" and self.owners:
            key = self.required(tag, attributes, "key")
            (domain, item), names = self.owners[-1], self.keys.get(key) or {"all": key}
            name = names[domain if domain in names else "all" if "all" in names else min(names)]
            if name is not None:
                items = self.domains[domain]
                self.take(items.values[name], item)
                if self.keep and items.kinds.get(name) == "text":
                    self.untrimmed = items.exact[name]
        elif tag == "edge" and self.directed:
            found.ends += [self.required(tag, attributes, end) for end in ("source", "target")]
            said = attributes.get("directed", str(self.directed[-1])).lower()
            found.both_ways.append(said not in ("true", "1"))
            self.owners.append((tag, found.edges.add(line)))
            if "weight" in attributes:
                found.edges.values["weight"][self.owners[-1][1]] = attributes["weight"]
        elif tag == "node" and self.directed:
            self.owners.append((tag, found.add_node(self.required(tag, attributes, "id"), line)))
        elif tag == "graph":
            directed = attributes.get("edgedefault", "").strip().lower() == "directed"
            if not self.directed:
                if self.graphs:
                    raise self.fail("a second graph begins here; keep one in the file")
                self.graphs.append(directed)
            self.directed.append(directed)
            self.owners.append((tag, 0))
        elif tag == "key":
            key, domain = self.required(tag, attributes, "id"), attributes.get("for", "all").lower()
            name = None if "yfiles.type" in attributes else attributes.get("attr.name", key)
            self.keys[key][domain], self.key = name, (domain, name)
            kind = _KINDS.get(attributes.get("attr.type", "").lower(), "")
            for owner, items in self.domains.items():
                if domain in (owner, "all") and name is not None:
                    items.kinds[name] = kind
            if kind == "float" and domain in ("edge", "all") and name is not None:
                self.floats.add(name)
        elif tag == "default" and self.key[1] is not None:
            self.take(self.defaults, self.key)
        elif tag == "hyperedge":
            raise self.fail("hyperedges are not supported; list the pairs as edges")

    def drawing(self, tag: str, attributes: dict[str, str]) -> None:
        """What yEd's drawing says of a node or an edge."""
        domain, item = self.owners[-1] if self.owners else ("graph", 0)
        values = self.domains[domain].values
        if tag == f"{domain}label" and item not in values["label"]:
            self.take(values["label"], item)
        elif (domain, tag) == ("node", "geometry"):
            for axis in "xy":
                values[axis].setdefault(item, attributes.get(axis, ""))
        elif (domain, tag) == ("edge", "arrows"):
            at_tail, at_head = (
                attributes.get(end, "none") != "none" for end in ("source", "target")
            )
            values["arrows"][item] = _ARROWS[at_tail, at_head]

    def take(self, values: dict[Any, str], place: Any) -> None:
        self.taking, self.pieces, self.untrimmed = (values, place), [], None

    def characters(self, piece: str) -> None:
        if self.taking is not None:
            self.pieces.append(piece)

    def end(self, tag: str) -> None:
        if self.taking is not None and (value := "".join(self.pieces).strip()):
            self.taking[0][self.taking[1]] = value
        if self.untrimmed is not None and self.taking is not None:
            self.untrimmed[self.taking[1]] = "".join(self.pieces)
        self.taking = self.untrimmed = None
        if self.content:
            self.content -= 1
            return
        tag = _split(tag)[1]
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
            if error.code == _UNBOUND_PREFIX:
                raise _UnboundPrefix from None
            cause = f"the XML is malformed or cut short ({expat.ErrorString(error.code)})"
            raise self.text.error(cause, error.lineno) from None
        finally:
            del self.parser  # which holds this object
        for (owner, name), value in self.defaults.items():
            for domain, items in self.domains.items():
                if owner == domain or (owner == "all" and name not in items.defaults):
                    items.defaults[name] = value


def read(text: Text, options: Options) -> Edges:
    try:
        (reader := _Reader(text, options.keep, namespaces=True)).parse()
    except _UnboundPrefix:  # each prefix then stands for a namespace
        (reader := _Reader(text, options.keep, namespaces=False)).parse()
    if not reader.graphs:
        raise text.error("there is no <graph> in this XML")
    found, declared = reader.found, set(reader.found.ids)
    for at, end in enumerate(found.ends):
        if end not in declared:  # NetworkX takes these too
            declared.add(end)
            found.add_node(end, found.edges.lines[at // 2])
    naming = ["name", "label", "id"] if all(map(_GENERATED.fullmatch, found.ids)) else []
    notes = Notes().take(reader.graph.values[KEY].get(0, "").split("\n"), text.error)
    noted = options.noted(notes, found.edges.values)
    edges = found.as_edges(naming, reader.graphs[0], noted, reader.floats)
    if notes.zones is not None:  # by their ids, whatever names the vertices
        edges, notes.zones = edges.zoned(notes.zones, as_declared(found.ids)), None
    notes.dtype = notes.dtype if options.weight is None else None
    notes.vertices = notes.vertices if options.names is None else None
    return edges.noted(notes, text)


def write(listing: Listing) -> Iterator[str]:
    graph = listing.graph
    labels = listing.labels() or list(range(graph.n))
    ids = list(map(str, labels))
    if not ("".join(ids).isprintable() and are_tidy(ids) and len({*ids, ""}) > len(ids)):
        ids = [f"n{vertex}" for vertex in range(graph.n)]
    listing = listing.each_edge_once()
    notes = Notes(dtype=listing.notes(listing.written_type()).dtype)
    notes.vertices = None if as_declared(ids) == labels else labels
    notes.zones = None if graph.zones is None else listing.zones(as_declared(ids))
    weights, xy = listing.weights, graph.coordinates
    if xy is not None and len(xy) and known(xy.copy()) is None:  # one shared point reads as none
        notes.coordinates = xy.ravel().tolist()
    more_keys, (of_nodes, of_edges) = _data(listing, notes)

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    keys = [(KEY, "graph", "string")] * (notes != Notes())
    keys += [(axis, "node", "double") for axis in "xy" if xy is not None]
    if weights is not None:
        keys.append(("weight", "edge", "double" if weights.dtype.kind == "f" else "long"))
    for name, owner, kind in keys:
        yield f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'
    yield from more_keys
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    if said := "\n".join(notes.said()):
        yield f'    <data key="{KEY}">{escape(said, quote=False)}</data>\n'
    cells = np.fromiter(map(escape, ids), object, len(ids))
    inner = np.full(graph.n, "", object)
    if xy is not None:
        for vertex in np.flatnonzero(np.isfinite(xy).all(axis=1)):
            x, y = xy[vertex].tolist()
            inner[vertex] = f'<data key="x">{x}</data><data key="y">{y}</data>'
    inner = inner if of_nodes is None else inner + of_nodes
    inner = np.array([f">{data}</node>" if data else "/>" for data in inner], object)
    yield from lines_of(cells, inner, template='    <node id="%s"%s')
    rest = '<data key="weight">%s</data>' * (weights is not None) + "%s" * (of_edges is not None)
    rest = f">{rest}</edge>" if rest else "/>"
    ends = cells[listing.tails], cells[listing.heads]
    yield from lines_of(
        *ends, weights, of_edges, template=f'    <edge source="%s" target="%s"{rest}'
    )
    yield "  </graph>\n</graphml>\n"


def _data(listing: Listing, notes: Notes) -> tuple[list[str], list[NDArray[Any] | None]]:
    """The keys of the further data, and the elements of each node and of each edge."""
    xy, of_nodes = listing.graph.coordinates, dict(listing.vertex_data)
    for axis, name in enumerate("" if xy is None else "xy"):
        own = of_nodes.get(name, np.empty(0, object))
        if xy is not None and own.dtype.kind in "fi" and np.array_equal(own, xy[:, axis], True):
            del of_nodes[name]
    domains = {
        "node": (of_nodes, [] if xy is None else ["x", "y"]),
        "edge": (listing.data, [] if listing.weights is None else ["weight"]),
    }
    keys: list[str] = []
    elements: list[NDArray[Any] | None] = []
    taken, types = {*of_nodes, *listing.data}, {kind: name for name, kind in _TYPES.items()}
    for domain, (columns, reserved) in domains.items():
        called, joined = headings(columns, reserved, taken), None
        for name, values in columns.items():
            column, key = printed(values), f"d{len(keys)}"
            words = column.words
            refuse_unwritable(name, words if column.kind == "text" else [], "graphml")
            if column.kind == "text":
                words = [escape(word, quote=False).replace("\r", "&#13;") for word in words]
            declared = f'attr.name="{escape(called[name])}" attr.type="{types[column.kind]}"'
            keys.append(f'  <key id="{key}" for="{domain}" {declared}/>\n')
            cells = column.cells(f'<data key="{key}">{word}</data>' for word in words)
            joined = cells if joined is None else joined + cells
        notes.called |= renamings(called)
        elements.append(joined)
    if keys:
        notes.weighted, notes.duplicates = listing.weights is not None, listing.duplicates
    return keys, elements
