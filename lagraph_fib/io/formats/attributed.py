"""Nodes and edges with attributes, as GraphML and GML hold them, and how they become Edges."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ..advice import advise, doubt
from ..edges import Edges, Options
from ..guessing.columns import attribute_weight
from ..guessing.header import SAMPLE_ROWS
from ..guessing.sample import Sample
from ..tokens.names import number_declared, tidy
from ..tokens.numbers import to_number, to_weights
from ..tokens.table import Cells, distinct_values
from ..tokens.text import Text, quoted
from .places import known

_AXES = [("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("long", "lat")]


@dataclass
class Items:
    """The nodes or the edges: the line of each, and for each attribute, who has which value."""

    lines: list[int] = field(default_factory=list)
    values: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    defaults: dict[str, str] = field(default_factory=dict)

    def add(self, line: int) -> int:
        self.lines.append(line)
        return len(self.lines) - 1

    def called(self, name: str) -> dict[int, str]:
        """An attribute, in whatever letter case."""
        return next((found for key, found in self.values.items() if key.lower() == name), {})


def distinct_names(names: dict[int, str], ids: list[str]) -> list[str]:
    """Each vertex's name, or else its id. Those who share a name get their ids after it."""
    given = [tidy(names.get(vertex, "")) or id for vertex, id in enumerate(ids)]
    counts = Counter(given)
    return [
        f"{name} ({id})" if counts[name] > 1 else name for name, id in zip(given, ids, strict=True)
    ]


@dataclass
class Attributed:
    text: Text
    nodes: Items = field(default_factory=Items)
    edges: Items = field(default_factory=Items)
    ids: list[str] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)  # two for each edge
    both_ways: list[bool] = field(default_factory=list)

    def add_node(self, id: str, line: int) -> int:
        self.ids.append(id)
        return self.nodes.add(line)

    def _node_error(self, node: int, cause: str) -> FormatError:
        return self.text.error(cause, self.nodes.lines[node])

    def _edge_error(self, edge: int, cause: str) -> FormatError:
        return self.text.error(cause, self.edges.lines[edge])

    def as_edges(
        self, names: dict[int, str], directed: bool, options: Options, floats: Container[str] = ()
    ) -> Edges:
        """``names`` replace the ids as labels. ``floats`` are the attributes declared to be so."""
        labels = number_declared(self.ids, self._node_error)
        if names:
            labels = number_declared(distinct_names(names, self.ids), self._node_error)
        position = {id: vertex for vertex, id in enumerate(self.ids)}
        ends = np.array([position.get(end, -1) for end in self.ends], np.int64)
        if (ends < 0).any():
            stray = int(ends.argmin())
            raise self._edge_error(stray // 2, f"no node has the id {quoted(self.ends[stray])}")
        weights = self._weights(options, floats)
        edges = Edges(ends[0::2], ends[1::2], weights, labels, self._edge_error, directed)
        return replace(edges, coordinates=self._places()).mixed(np.array(self.both_ways, bool))

    def _weights(self, options: Options, floats: Container[str]) -> NDArray[Any] | None:
        values, defaults, count = self.edges.values, self.edges.defaults, len(self.edges.lines)
        names = list({**values, **defaults})
        tops = (
            list(islice(values[name].values(), SAMPLE_ROWS)) or [defaults.get(name, "")]
            for name in names
        )
        rows = list(map(list, zip_longest(*tops, fillvalue="")))
        sample = Sample(
            names, rows, len(names), lambda why, advice: self.text.error(why, None, advice)
        )
        if not count or (column := attribute_weight(sample, options.weight)) is None:
            return None
        name = names[column]
        given, default = values[name], defaults.get(name, "1")
        # An edge without a weight weighs 1, as in NetworkX. One without a length has no such claim.
        lacking = len(given) < count and name not in defaults
        if lacking and options.weight is None and name.lower() not in ("weight", "value"):
            edge = next(edge for edge in range(count) if edge not in given)
            remedy = "confirm that with {}, or use no weights with {}"
            advice = advise(remedy, {"weight": name}, {"weight": False})
            cause = f"this edge has no {quoted(name)}, and is read with the weight 1"
            doubt(self.text.error(cause, self.edges.lines[edge], advice))
        words = [given.get(edge, default) for edge in range(count)]
        weights = to_weights(Cells(*distinct_values(words), self._edge_error), ".", " ")
        return weights.astype(float) if name in floats else weights

    def _places(self) -> NDArray[np.float64] | None:
        for axes in _AXES:
            xy = np.full((len(self.ids), 2), np.nan)
            for axis, name in enumerate(axes):
                for node, word in self.nodes.called(name).items():
                    value = to_number(word) if len(word) < 100 else None
                    xy[node, axis] = np.nan if value is None else value
            if (found := known(xy)) is not None:
                return found
        return None
