"""GML: nested lists of keys and values. NetworkX's parser refuses the repeats of public files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape

from ..edges import Edges, Options
from ..tokens.text import Text, quoted
from .attributed import Attributed
from .items import Items

OPENING = re.compile(
    r'\s*+(?:(?:#.*|[a-z]\w*+\s++(?:"[^"]*+"|[-+.\d]++))\s++)*+graph\s*\[', re.IGNORECASE
)

_GAP = r"(?:\s++|#.*+)*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(\])|([^\s"\[\]]++){_GAP}(?:(\[)|"([^"]*+)"|([^\s"\[\]]++))|(\S.*)|\Z)'
)
_DEEPEST = 100
_ENTITY = re.compile(r"&#?\w+;")


def _items(text: Text) -> Iterator[tuple[tuple[str, ...], str, str | None, bool, int]]:
    """Each key: the lists around it, its value or ``None``, whether that is text, and its line."""
    content, line, counted = text.content, 1, 0
    path: tuple[str, ...] = ()
    for match in _ITEM.finditer(content):
        closing, key, opening, string, word, stray = match.groups()
        if match.lastindex is None:
            break
        at = match.start(2 if key else match.lastindex)
        line, counted = line + content.count("\n", counted, at), at
        if stray or (closing and not path):
            raise text.error(f"expected a key and a value, not {quoted(stray or closing)}", line)
        if closing:
            path = path[:-1]
        elif opening:
            if len(path) >= _DEEPEST:
                raise text.error(f"lists are nested deeper than the limit of {_DEEPEST}", line)
            yield path, key, None, False, line
            path += (key.lower(),)
        else:
            value = word or _ENTITY.sub(lambda found: unescape(found[0]), string)
            yield path, key, value, not word, line
    if path:
        raise text.error(f"the list {quoted(path[-1])} is not closed; is the file cut short?", line)


def read(text: Text, options: Options) -> Edges:
    found, graph, graphs = Attributed(text), Items([1]), 0
    nodes, edges = found.nodes, found.edges
    for path, key, value, is_text, line in _items(text):
        lower = key.lower()
        if value is None:
            if path == ("graph",) and lower in ("node", "edge"):
                (nodes if lower == "node" else edges).add(line)
            elif not path and lower == "graph" and (graphs := graphs + 1) > 1:
                raise text.error("a second graph begins here; keep one in the file", line)
        elif path == ("graph", "edge"):
            edges.values[key][len(edges.lines) - 1] = value
            if is_text:
                edges.kinds[key] = "text"
        elif path[:2] == ("graph", "node") and (len(path) == 2 or lower in ("x", "y")):
            nodes.values[key].setdefault(len(nodes.lines) - 1, value)
            if is_text:
                nodes.kinds[key] = "text"
        elif path == ("graph",):
            graph.values[key][0] = value
    if not graphs:
        raise text.error("there is no 'graph [' in this file")

    directed = graph.called("directed").get(0, "").lower() in ("1", "true")
    # Gephi marks the edges of a mixed graph. In a file of small letters, Directed is an attribute.
    mark = "directed" if "source" in edges.values else edges.key("directed")
    own = edges.values.pop(mark or "directed", {})
    found.both_ways = [own.get(at, str(int(directed))) == "0" for at in range(len(edges.lines))]
    found.ids = _required(nodes, "id", text)
    ends = (_required(edges, end, text) for end in ("source", "target"))
    found.ends = [end for pair in zip(*ends, strict=True) for end in pair]
    for items in (nodes, edges):  # in the file's order, and without GML's own keys
        items.kinds = {name: items.kinds.get(name, "") for name in items.values}
    return found.as_edges(["label", "name"], directed, options)


def _required(items: Items, name: str, text: Text) -> list[str]:
    """Takes out one of GML's own keys. Keys have a case, so another counts only in its absence."""
    values: dict[int, str] = {}
    while len(values) < len(items.lines):
        if (key := items.key(name)) is None:
            item = next(item for item in range(len(items.lines)) if item not in values)
            raise text.error(f"the list that begins here has no {name}", items.lines[item])
        values = items.values.pop(key) | values
    return [values[item].strip() for item in range(len(items.lines))]
