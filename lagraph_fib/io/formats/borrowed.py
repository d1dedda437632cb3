"""GEXF and node-link JSON, which NetworkX parses. Their attributes mean what GraphML's do."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from ...errors import FormatError
from ...extras import import_extra
from ..edges import Edges, Options
from ..tokens.text import Text, quoted
from .attributed import Attributed
from .items import Items

GEXF_ROOT = re.compile(r"<(?:\w+:)?gexf\b")
JSON_OBJECT = re.compile(r'\s*\{\s*"')

_DECLARATION = re.compile(r"\A\s*<\?xml\b[^>]*>")  # the text is decoded already
_GEPHI_SPACE = re.compile(r"http://www\.gexf\.net/1\.3\b")  # NetworkX knows it without the www
_PLACE = "\0"  # an edge's place in the file, which NetworkX does not keep


@contextmanager
def _parsing(text: Text, kind: str) -> Iterator[None]:
    """NetworkX checks little, so a fault in the file may show as any exception."""
    try:
        yield
    except (FormatError, MemoryError):
        raise
    except Exception as error:
        fault = f"{error} is missing or unknown" if isinstance(error, KeyError) else error
        line = getattr(error, "lineno", None)
        raise text.error(f"this cannot be read as {kind} ({fault})", line) from None


def read_gexf(text: Text, options: Options) -> Edges:
    nx = import_extra("networkx", "networkx", "reading GEXF")
    if "<!ENTITY" in text.content:
        raise text.error("XML entities are not read; write out what they stand for")
    content = _GEPHI_SPACE.sub("http://gexf.net/1.3", _DECLARATION.sub("", text.content))
    places = count()

    class Reader(nx.readwrite.gexf.GEXFReader):  # type: ignore[name-defined]
        def decode_attr_elements(self, keys: Any, element: Any) -> Any:
            placed = {_PLACE: next(places)} if element.tag.endswith("edge") else {}
            return super().decode_attr_elements(keys, element) | placed

    with _parsing(text, "GEXF's XML"):
        stream = io.BytesIO(content.encode())
        graph = Reader()(stream) if options.keep else nx.read_gexf(stream)
    for attributes in graph.nodes.values():
        attributes.update(attributes.pop("viz", {}).get("position", {}))
    return _edges(graph, text, options)


def read_json(text: Text, options: Options) -> Edges:
    with _parsing(text, "JSON"):
        data = json.loads(text.content)
    lists = {k for k, v in data.items() if isinstance(v, list)} if isinstance(data, dict) else ()
    key = next((key for key in ("edges", "links") if key in lists), None)
    if key is None or "nodes" not in lists:
        cause = 'this JSON is no node-link graph, with the lists "nodes" and "edges" or "links"'
        raise text.error(f"{cause}; export that, or an edge list")
    nx = import_extra("networkx", "networkx", "reading JSON")
    said = data.get("directed")
    if said not in (None, True, False):
        raise text.error(f'"directed" must be true or false, not {quoted(str(said))}')
    with _parsing(text, "node-link JSON"):
        _check_ids(data["nodes"], data[key], text)
        # A multigraph keeps repeated edges, for ``duplicates`` to decide on, unless keys match.
        keys = [link.pop("key", None) for link in data[key]]
        for place, link in enumerate(data[key] if options.keep else ()):
            link[_PLACE] = place
        whole = data | {"directed": said is None or said, "multigraph": True, "graph": {}}
        graph = nx.node_link_graph(whole, edges=key)
    for attributes in graph.nodes.values():
        if isinstance(place := attributes.get("pos"), list):
            attributes.update(zip("xy", place, strict=False))
    for *_, attributes in graph.edges(data=True) if options.keep else ():
        attributes["key"] = keys[attributes[_PLACE]]
    edges = _edges(graph, text, options)
    return replace(edges, directed=None) if said is None and edges.directed else edges


def _check_ids(nodes: list[Any], links: list[Any], text: Text) -> None:
    """NetworkX would merge nodes of one id, and make a new node of an end that has none."""
    ids = {str(node.get("id", at)) for at, node in enumerate(nodes)}
    if len(ids) < len(nodes):
        raise text.error("two nodes have the same id; rename one")
    for end in (str(link[side]) for link in links for side in ("source", "target")):
        if end not in ids:
            raise text.error(f"no node has the id {quoted(end)}")


def _edges(graph: Any, text: Text, options: Options) -> Edges:
    found = Attributed(text)
    for node, attributes in graph.nodes.items():
        _keep(found.nodes, found.add_node(str(node), None), attributes, options.keep)
    edges, last = graph.edges(data=True), None
    if options.keep:
        edges = sorted(edges, key=lambda edge: edge[2][_PLACE])
    for tail, head, attributes in edges:
        place = attributes.pop(_PLACE, None)
        if place is not None and place == last:  # the second arc of GEXF's mutual edge
            found.both_ways[-1] = True
            continue
        last = place
        found.ends += [str(tail), str(head)]
        found.both_ways.append(not graph.is_directed())
        _keep(found.edges, found.edges.add(None), attributes, options.keep)
    for items, key in ((found.nodes, "node_default"), (found.edges, "edge_default")):
        items.exact_defaults = graph.graph.get(key, {})
        items.defaults = {name: str(value) for name, value in items.exact_defaults.items()}
        items.kinds = dict.fromkeys(items.attributes(), "text")
    read = found.as_edges([], graph.is_directed(), options)
    if graph.is_directed() and read.directed is False and options.direction is None:
        return read.with_reverses(np.arange(len(read.tails)))  # all are mutual
    return read


def _keep(items: Items, item: int, attributes: dict[str, Any], exact: bool) -> None:
    for name, value in attributes.items():
        if value is not None:
            items.values[str(name)][item] = str(value)
            if exact:
                items.exact[str(name)][item] = value
