"""Nodes and edges with attributes, as GraphML or GML holds them, and how they become Edges."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ..advice import advise, doubt
from ..edges import Data, Edges, Options
from ..guessing.certainty import settled
from ..guessing.columns import Choice, choose_attribute
from ..tokens.names import number_declared
from ..tokens.numbers import to_number, to_weights
from ..tokens.table import Cells, distinct_values
from ..tokens.text import Text, quoted
from .items import Items
from .node_names import node_names
from .places import known

_AXES = [("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("long", "lat")]


@dataclass
class Attributed:
    text: Text
    nodes: Items = field(default_factory=Items)
    edges: Items = field(default_factory=Items)
    ids: list[str] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)  # two for each edge
    both_ways: list[bool] = field(default_factory=list)

    def add_node(self, id: str, line: int | None) -> int:
        self.ids.append(id)
        return self.nodes.add(line)

    def _node_error(self, node: int, cause: str) -> FormatError:
        return self.text.error(cause, self.nodes.lines[node])

    def _edge_error(self, edge: int, cause: str) -> FormatError:
        return self.text.error(cause, self.edges.lines[edge])

    def as_edges(
        self, naming: list[str], directed: bool, options: Options, floats: Container[str] = ()
    ) -> Edges:
        """``naming`` lists the attributes that replace the ids as labels in this format.

        ``floats`` are the attributes of edges that are declared to be so.
        """
        labels = number_declared(self.ids, self._node_error)
        position = {id: vertex for vertex, id in enumerate(self.ids)}
        ends = np.array([position.get(end, -1) for end in self.ends], np.int64)
        if (ends < 0).any():
            stray = int(ends.argmin())
            raise self._edge_error(stray // 2, f"no node has the id {quoted(self.ends[stray])}")
        edges = Edges(ends[0::2], ends[1::2], None, labels, self._edge_error, directed)
        sample = self.edges.sample(self.text)
        choice = (
            choose_attribute(sample, options.weight, options.direction_column)
            if len(ends)
            else Choice()
        )
        if choice.weight is not None:
            edges = replace(
                edges, weights=self._weights(sample.names[choice.weight], options, floats)
            )
        names = node_names(self.nodes, self.ids, naming, options.names, self.text)
        if names is not self.ids:
            labels = number_declared(names, self._node_error)
        edges = replace(edges, labels=labels, coordinates=self._places())
        if options.keep:
            weight = None if choice.weight is None else sample.names[choice.weight]
            data = Data(self.edges.columns(self.text), weight=weight)
            edges = replace(edges, data=data, vertex_data=self.nodes.columns(self.text))
        both_ways = np.array(self.both_ways, bool)
        options = replace(options, follows_type=False)
        if options.direction is None and both_ways.any():  # the file has said which go both ways
            edges = settled(edges, sample, choice, self._column, options.for_direction(False))
            return edges.mixed(both_ways)
        return settled(edges, sample, choice, self._column, options)

    def _column(self, at: int) -> Cells:
        given = self.edges.called(self.edges.attributes()[at])
        words = [given.get(edge, "") for edge in range(len(self.edges.lines))]
        return Cells(*distinct_values(words), self._edge_error)

    def _weights(self, name: str, options: Options, floats: Container[str]) -> NDArray[Any]:
        values, defaults, count = self.edges.values, self.edges.defaults, len(self.edges.lines)
        given, default = values[name], defaults.get(name, "1")
        # An edge without a weight weighs 1, as in NetworkX. A missing length has no default.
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
