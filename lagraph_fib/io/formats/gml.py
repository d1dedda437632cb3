"""GML: nested lists of keys and values. NetworkX's parser refuses the repeats of public files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape

from ..edges import Edges, Options
from ..tokens.text import Text, quoted
from .attributed import Attributed

OPENING = re.compile(
    r'\s*+(?:(?:#.*|[a-z]\w*+\s++(?:"[^"]*+"|[-+.\d]++))\s++)*+graph\s*\[', re.IGNORECASE
)

_GAP = r"(?:\s++|#.*+)*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(\])|([^\s"\[\]]++){_GAP}(?:(\[)|"([^"]*+)"|([^\s"\[\]]++))|(\S.*)|\Z)'
)
_OWN = ("source", "target")
_DEEPEST = 100
_ENTITY = re.compile(r"&#?\w+;")


def _items(text: Text) -> Iterator[tuple[tuple[str, ...], str, str | None, int]]:
    """Each key: the lists around it, its value or ``None`` for a list, and its line."""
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
            yield path, key, None, line
            path += (key.lower(),)
        else:
            yield path, key, word or _ENTITY.sub(lambda found: unescape(found[0]), string), line
    if path:
        raise text.error(f"the list {quoted(path[-1])} is not closed; is the file cut short?", line)


def read(text: Text, options: Options) -> Edges:
    found, directed, graphs = Attributed(text), False, 0
    nodes, edges = found.nodes, found.edges
    for path, key, value, line in _items(text):
        lower = key.lower()
        if value is None:
            if path == ("graph",) and lower in ("node", "edge"):
                (nodes if lower == "node" else edges).add(line)
            elif not path and lower == "graph" and (graphs := graphs + 1) > 1:
                raise text.error("a second graph begins here; keep one in the file", line)
        elif path == ("graph", "edge"):
            edges.values[lower if lower in (*_OWN, "directed") else key][len(edges.lines) - 1] = (
                value
            )
        elif path[:2] == ("graph", "node") and (len(path) == 2 or lower in ("x", "y")):
            nodes.values[lower].setdefault(len(nodes.lines) - 1, value)
        elif path == ("graph",) and lower == "directed":
            directed = value.lower() in ("1", "true")
    if not graphs:
        raise text.error("there is no 'graph [' in this file")

    def required(key: str, lines: list[int], values: dict[int, str]) -> list[str]:
        for item in range(len(lines)) if len(values) < len(lines) else ():
            if item not in values:
                raise text.error(f"the list that begins here has no {key}", lines[item])
        return [value.strip() for value in values.values()]

    found.ids = required("id", nodes.lines, nodes.values.pop("id", {}))
    ends = (required(end, edges.lines, edges.values.pop(end, {})) for end in _OWN)
    found.ends = [end for pair in zip(*ends, strict=True) for end in pair]
    own = edges.values.pop("directed", {})  # Gephi marks the edges of a mixed graph
    found.both_ways = [own.get(at, str(int(directed))) == "0" for at in range(len(edges.lines))]
    return found.as_edges(nodes.called("label") or nodes.called("name"), directed, options)
